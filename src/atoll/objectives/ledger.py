"""Answer each batch from the journal, then from the cache, and only then by new calls."""

import time
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from math import inf, isnan, nan

import numpy as np

from atoll.basics.parameters import Parameter
from atoll.objectives.batches import Done
from atoll.objectives.calls import Answer
from atoll.objectives.constraint_rows import ConstraintRows
from atoll.objectives.constraints import Measured, Reading
from atoll.objectives.failures import Failure
from atoll.objectives.journal import CACHED, FAILED, OK, Entry, Journal

NAN = "nan"
"""Counted beside the journal's statuses: the calls that returned NaN."""
LEAST_TRIES = 10
"""Before an algorithm that asks for one point at a time is stopped because every call has failed."""


def check_cache(cache: object) -> bool:
    return cache is not None and bool(Parameter(False, "Remember values.").check("cache", cache))


class TimeUp(BaseException):
    pass


@dataclass
class _Batch:
    points: np.ndarray
    first: int
    """The number of its first evaluation."""
    values: Done
    measured: dict[int, Measured] = field(default_factory=dict)

    def open_rows(self) -> list[int]:
        return [row for row in range(len(self.points)) if row not in self.values]


class Question:
    """The points of a batch that need a call. Their answers may be given in any order."""

    def __init__(self, ledger: "Ledger", batch: _Batch, rows: list[int]) -> None:
        self._ledger, self._batch, self._rows = ledger, batch, rows
        self.points, self.numbers = batch.points[rows], [batch.first + row for row in rows]
        self.is_first_batch = batch.first == 1

    def answer(self, start: int, answers: Sequence[Answer]) -> None:
        """For the points from `start` on."""
        for place, answer in enumerate(answers, start):
            self._ledger.take(self._batch, self._rows[place], answer)

    @property
    def seconds_left(self) -> float:
        return self._ledger.deadline - time.monotonic()

    @property
    def has_failed(self) -> bool:
        """Whether a call has raised an exception that ends the run."""
        return self._ledger.fatal is not None

    @property
    def is_open(self) -> bool:
        """Whether to start more calls."""
        return not (self.has_failed or self._ledger.is_late)


Source = Callable[[Question], None]


class Ledger:
    """A Batch for one run. `deadline` is a time.monotonic() after which no call is started."""

    def __init__(
        self,
        source: Source,
        journal: Journal | None = None,
        *,
        cache: bool = False,
        deadline: float = inf,
        rows: ConstraintRows | None = None,
    ) -> None:
        self.rows, self.deadline, self.counts = rows, deadline, Counter[str]()
        self.fatal: BaseException | None = None
        self._source, self._journal = source, journal
        self._cache: dict[bytes, Entry] | None = {} if cache else None
        self._evaluations, self._has_called, self._has_succeeded = 0, False, False
        self._first_error: BaseException | None = None
        # Until a call succeeds the fault may be the objective's own, and a mended one must not find these failures.
        self._unwritten: list[tuple[int, np.ndarray, Entry]] = []

    @property
    def is_late(self) -> bool:
        """Never before the first call, so that even the shortest time limit gives a result, and some progress."""
        return self._has_called and time.monotonic() > self.deadline

    def __call__(self, points: np.ndarray, done: Done) -> list[float]:
        batch = _Batch(points, self._evaluations + 1, done)
        self._evaluations += len(points)
        try:
            self._replay(batch)
            if len(done) < len(points):
                self._complete(batch)
        finally:
            if self.rows and (finished := sorted(done)):
                self.rows.hand_over(points[finished], [batch.measured[row] for row in finished])
        return [done[row] for row in range(len(points))]

    def _replay(self, batch: _Batch) -> None:
        for row, entry in self._journal.look_up(batch.first, batch.points).items() if self._journal else ():
            self._has_succeeded = True
            self._count(batch, row, entry)

    def _complete(self, batch: _Batch) -> None:
        if (rows := self._rows_to_call(batch)) and not self.is_late:
            self._source(Question(self, batch, rows))
        if self._cache:
            for row in batch.open_rows():
                if entry := self._cache.get(batch.points[row].tobytes()):
                    self._record(batch, row, entry._replace(status=CACHED))
        if self.fatal is not None:
            raise self.fatal
        if batch.open_rows():
            raise TimeUp
        has_tried_enough = len(batch.points) > 1 or self._evaluations >= LEAST_TRIES
        if self._first_error is not None and has_tried_enough and not self._has_succeeded:
            self._first_error.add_note(
                f"All of the first {self.counts[FAILED]:,} calls failed, so the run was stopped."
            )
            raise self._first_error

    def _rows_to_call(self, batch: _Batch) -> list[int]:
        """With a cache, only the first row of each new point."""
        if self._cache is None:
            return batch.open_rows()
        first_rows = {batch.points[row].tobytes(): row for row in reversed(batch.open_rows())}
        return sorted(row for point, row in first_rows.items() if point not in self._cache)

    def take(self, batch: _Batch, row: int, answer: Answer) -> None:
        self._has_called = True
        if not isinstance(answer, Failure):
            value, measured = answer if isinstance(answer, Reading) else (answer, ())
            self._has_succeeded = True
            self._record(batch, row, Entry(OK, float(value), measured))
        elif not answer.ends_run:
            if self._first_error is None:
                self._first_error = answer.error
            self._record(batch, row, Entry(FAILED, nan))
        elif self.fatal is None:
            self.fatal = answer.error

    def _record(self, batch: _Batch, row: int, entry: Entry) -> None:
        self._count(batch, row, entry)
        if self._journal:
            self._unwritten.append((batch.first + row, batch.points[row], entry))
            while self._has_succeeded and self._unwritten:
                self._journal.add(*self._unwritten.pop(0))

    def _count(self, batch: _Batch, row: int, entry: Entry) -> None:
        if self.rows:
            # Before the journal has it, where it would end every later run as well.
            self.rows.admit([entry.constraints])
        batch.measured[row], batch.values[row] = entry.constraints, entry.value
        if entry.status != OK:
            self.counts[entry.status] += 1
        elif isnan(entry.value):
            self.counts[NAN] += 1
        if self._cache is not None:
            self._cache[batch.points[row].tobytes()] = entry
