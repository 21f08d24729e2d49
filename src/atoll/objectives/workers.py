"""Who makes the calls of a batch: this process, an executor, or a function like `map`."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import islice, pairwise
from math import ceil, inf
from queue import SimpleQueue
from typing import Any

import numpy as np

from atoll.basics.errors import InputError, brief
from atoll.objectives.calls import Calls, Reply
from atoll.objectives.ledger import Question

PART_SECONDS = 0.01
"""Long enough that sending a part costs little beside it, and short enough to keep the workers level."""
VECTORIZED_PARTS_PER_WORKER = 4
Task = Callable[..., Reply]


def in_this_process(calls: Calls, question: Question) -> None:
    points = question.points
    for start, part in [(0, points)] if calls.vectorized else enumerate(points[:, None]):
        if question.is_open:
            question.answer(start, calls(part, question.is_first_batch).answers)


class Sharing:
    """Cuts batches into parts for about `workers` workers. The parts never affect a value.

    If `is_careful`, a part is one call, and each call that has begun is awaited, so that none has to be made again.
    """

    def __init__(self, calls: Calls, workers: int, is_careful: bool) -> None:
        self.task: Task = calls
        self.on_reply: Callable[[Reply], None] = lambda reply: None
        self.running: dict[Any, int] = {}
        """The futures whose replies have not been taken, each with its first point."""
        self._is_vectorized, self._workers, self._is_careful = calls.vectorized, workers, is_careful
        self._seconds_each = inf

    def _parts(self, points: np.ndarray) -> Iterator[tuple[int, np.ndarray]]:
        count = parts = len(points)
        if self._is_vectorized:
            parts = min(count, VECTORIZED_PARTS_PER_WORKER * self._workers)
        elif not self._is_careful and self._seconds_each < PART_SECONDS:
            parts = min(count, self._workers * max(1, ceil(count * self._seconds_each / PART_SECONDS / self._workers)))
        edges = (count * part // parts for part in range(parts + 1))
        return ((start, points[start:end]) for start, end in pairwise(edges))

    def _take(self, question: Question, start: int, reply: Reply) -> None:
        question.answer(start, reply.answers)
        self._seconds_each = reply.seconds / len(reply.answers)
        self.on_reply(reply)

    def by_executor(self, executor: Any, question: Question, is_ours: bool = False) -> None:
        """Our own executors are shut down when a run fails. A user's gets its waiting parts cancelled."""
        parts, finished, running = self._parts(question.points), SimpleQueue[Any](), self.running

        def hand_out(count: int | None) -> None:
            for start, points in islice(parts, count):
                future = executor.submit(self.task, points, question.is_first_batch)
                running[future] = start
                future.add_done_callback(finished.put)

        def take_back() -> None:
            for future in [] if is_ours else [future for future in running if future.cancel()]:
                del running[future]

        try:
            # Parts that waited in a queue would still be started after a kill, or after the time limit.
            hand_out(self._workers * (1 if self._is_careful else 2) if is_ours else None)
            while running and (question.is_open or self._is_careful):
                if (future := finished.get()) in running:
                    self._take(question, running.pop(future), future.result())
                if question.is_open:
                    hand_out(1)
                else:
                    take_back()
        finally:
            take_back()

    def by_map(self, map_like: Callable[..., Iterable[Any]], question: Question) -> None:
        parts = dict(self._parts(question.points))
        for start, reply in map(
            _numbered, map_like(partial(_call, self.task, question.is_first_batch), [*parts.items()])
        ):
            del parts[start]
            self._take(question, start, reply)
            if not question.is_open:
                return
        if parts:
            raise InputError("workers returned fewer results than it was given; allowed: a function like pool.map")


def _call(task: Task, is_first_batch: bool, part: tuple[int, np.ndarray]) -> tuple[int, Reply]:
    """The reply names its part, so a map may return them in any order."""
    return part[0], task(part[1], is_first_batch)


def _numbered(result: Any) -> tuple[int, Reply]:
    if not (isinstance(result, tuple) and isinstance(result[-1], Reply)):
        raise InputError(
            f"workers returned {brief(result)}; allowed: a function that returns results, as pool.map does. "
            "If it returns futures, pass the executor or client itself"
        )
    return result
