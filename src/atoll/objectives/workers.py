"""Who makes the calls of a batch: this process, an executor, or a function like `map`."""

import time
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
Part = tuple[int, np.ndarray]
"""Some points of a question, after the place of the first."""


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
        self.running: set[Any] = set()
        """The futures whose replies have not been taken."""
        self._is_vectorized, self._workers, self._is_careful = calls.vectorized, workers, is_careful
        self._seconds_each = inf

    def _parts(self, points: np.ndarray) -> Iterator[Part]:
        count = parts = len(points)
        if self._is_vectorized:
            parts = min(count, VECTORIZED_PARTS_PER_WORKER * self._workers)
        elif not self._is_careful and self._seconds_each < PART_SECONDS:
            parts = min(count, self._workers * max(1, ceil(count * self._seconds_each / PART_SECONDS / self._workers)))
        edges = (count * part // parts for part in range(parts + 1))
        return ((start, points[start:end]) for start, end in pairwise(edges))

    def _errand(self, question: Question) -> Callable[[Part], tuple[int, Reply]]:
        # By the calendar's clock, the only one that machines share.
        return partial(_call, self.task, question.is_first_batch, time.time() + question.seconds_left)

    def _take(self, question: Question, start: int, reply: Reply) -> None:
        if reply.answers:
            question.answer(start, reply.answers)
            self._seconds_each = reply.seconds / len(reply.answers)
            self.on_reply(reply)

    def by_executor(self, executor: Any, question: Question, is_ours: bool = False) -> None:
        """Our own executors are shut down when a run fails. A user's gets its waiting parts cancelled."""
        parts, errand = self._parts(question.points), self._errand(question)
        finished, running = SimpleQueue[Any](), self.running

        def hand_out(count: int | None) -> None:
            for part in islice(parts, count):
                running.add(future := executor.submit(errand, part))
                future.add_done_callback(finished.put)

        def take_back() -> None:
            if not is_ours:
                # Dask cancels even a part that has begun or ended, and returns None.
                running.difference_update([each for each in running if not each.done() and each.cancel() is not False])

        try:
            # Parts that waited in a queue would still be started after a kill.
            hand_out(self._workers * (1 if self._is_careful else 2) if is_ours else None)
            while running and (self._is_careful or not question.has_failed):
                if (future := finished.get()) in running:
                    running.remove(future)
                    self._take(question, *future.result())
                if question.is_open:
                    hand_out(1)
                elif question.has_failed:
                    take_back()
        finally:
            take_back()

    def by_map(self, map_like: Callable[..., Iterable[Any]], question: Question) -> None:
        parts = dict(self._parts(question.points))
        results = map_like(self._errand(question), [*parts.items()])
        for start, reply in map(_numbered, results):
            del parts[start]
            self._take(question, start, reply)
            # The calls of a list have all been made, so their values are kept.
            if question.has_failed and not isinstance(results, list):
                return
        if parts:
            raise InputError("workers returned fewer results than it was given; allowed: a function like pool.map")


def _call(task: Task, is_first_batch: bool, deadline: float, part: Part) -> tuple[int, Reply]:
    """The reply names its part, so a map may return them in any order.

    The worker itself keeps the time limit, because a map cannot be told to stop. The first part was handed out in time.
    """
    start, points = part
    return start, Reply([], 0.0) if start and time.time() > deadline else task(points, is_first_batch)


def _numbered(result: Any) -> tuple[int, Reply]:
    if not (isinstance(result, tuple) and isinstance(result[-1], Reply)):
        raise InputError(
            f"workers returned {brief(result)}; allowed: a function that returns results, as pool.map does. "
            "If it returns futures, pass the executor or client itself"
        )
    return result
