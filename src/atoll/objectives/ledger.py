"""Answer each batch from the journal, then from the cache, and only then by new calls."""

import time
from collections import Counter
from collections.abc import Callable, Sequence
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


class Question:
    """The points of a batch that need a call. Their answers may be given in any order."""

    def __init__(self, ledger: "Ledger", rows: list[int]) -> None:
        self._ledger, self._rows = ledger, rows
        self.points, self.numbers = ledger.points[rows], [ledger.first + row for row in rows]
        self.is_first_batch = ledger.first == 1

    def answer(self, start: int, answers: Sequence[Answer]) -> None:
        """For the points from `start` on."""
        for place, answer in enumerate(answers, start):
            self._ledger.take(self._rows[place], answer)

    @property
    def is_open(self) -> bool:
        """Whether to start more calls."""
        return not self._ledger.is_late and self._ledger.fatal is None


Source = Callable[[Question], None]


class Ledger:
    """A Batch for one run. `deadline` is a time.monotonic() after which no call is started."""

    def __init__(
        self,
        source: Source,
        journal: Journal | None = None,
        *,
        cache: bool = False,
        tolerates_failures: bool = False,
        deadline: float = inf,
        rows: ConstraintRows | None = None,
    ) -> None:
        self.rows, self._measured = rows, dict[int, Measured]()
        self._source, self._journal, self._tolerates, self._deadline = source, journal, tolerates_failures, deadline
        self._cache: dict[bytes, Entry] | None = {} if cache else None
        self.counts = Counter[str]()
        self.first_error: BaseException | None = None
        self.fatal: BaseException | None = None
        self.is_late = False
        # The batch at hand, and the number of its first evaluation.
        self.points, self.first, self._done = np.empty((0, 0)), 1, Done()
        self._repeats: dict[bytes, list[int]] = {}
        # Until a call succeeds the fault may be the objective's own, and a mended one must not find these failures.
        self._unwritten: list[tuple[int, np.ndarray, Entry]] = []
        self._has_succeeded = False

    def __call__(self, points: np.ndarray, done: Done) -> list[float]:
        self.points, self.first, self._done = points, self.first + len(self.points), done
        for row, entry in (self._journal.look_up(self.first, points) if self._journal else {}).items():
            self._has_succeeded = True
            self._count(row, entry)
        try:
            if len(done) < len(points):
                self._ask([row for row in range(len(points)) if row not in done])
        finally:
            if self.rows and done:
                self.rows.hand_over(points[sorted(done)], [self._measured[row] for row in sorted(done)])
        return [done[row] for row in range(len(points))]

    def _ask(self, rows: list[int]) -> None:
        rows = rows if self._cache is None else self._new_among(rows, self._cache)
        if rows and not self.is_late:
            self._source(Question(self, rows))
        if self.fatal:
            raise self.fatal
        if len(self._done) < len(self.points):
            raise TimeUp
        if self.first_error and not self._has_succeeded and (len(self.points) > 1 or self.first >= LEAST_TRIES):
            self.first_error.add_note(f"All of the first {self.counts[FAILED]:,} calls failed, so the run was stopped.")
            raise self.first_error

    def _new_among(self, rows: list[int], cache: dict[bytes, Entry]) -> list[int]:
        new, self._repeats = [], {}
        for row in rows:
            key = self.points[row].tobytes()
            if key in cache:
                self._record(row, cache[key]._replace(status=CACHED))
            elif key in self._repeats:
                self._repeats[key].append(row)
            else:
                self._repeats[key] = []
                new.append(row)
        return new

    def take(self, row: int, answer: Answer) -> None:
        if not isinstance(answer, Failure):
            value, measured = answer if isinstance(answer, Reading) else (answer, ())
            entry, self._has_succeeded = Entry(OK, float(value), measured), True
        elif self._tolerates and answer.is_tolerable:
            entry, self.first_error = Entry(FAILED, nan), self.first_error or answer.error
        else:
            self.fatal = self.fatal or answer.error
            return
        self._record(row, entry)
        for repeat in self._repeats.get(self.points[row].tobytes(), ()) if self._repeats else ():
            self._record(repeat, entry._replace(status=CACHED))
        self.is_late = time.monotonic() > self._deadline

    def _record(self, row: int, entry: Entry) -> None:
        self._count(row, entry)
        if self._journal:
            self._unwritten.append((self.first + row, self.points[row], entry))
            while self._has_succeeded and self._unwritten:
                self._journal.add(*self._unwritten.pop(0))

    def _count(self, row: int, entry: Entry) -> None:
        status, value, self._measured[row] = entry
        self._done[row] = value
        if status != OK or isnan(value):
            self.counts[NAN if status == OK else status] += 1
        if self._cache is not None:
            self._cache[self.points[row].tobytes()] = entry
