"""The constraints of an objective: a row of values for each point, inequalities g <= 0 and then equalities h = 0."""

from collections.abc import Callable
from math import inf

import numpy as np

from atoll.basics.errors import InputError
from atoll.basics.success import EQUALITY_TOLERANCE
from atoll.kernels.compiler import inlined, kernel
from atoll.kernels.memory import Pointer, advance, as_doubles, as_integers

# The record that an objective shares with its caller. ROWS is an address, or 0 if the caller wants only the values.
ROWS, INEQUALITIES, COLUMNS, TOLERANCE = range(4)


class Constraints:
    """A compiled objective writes its rows to record[ROWS], without gaps. One in Python calls `hand_over` instead."""

    def __init__(self, inequalities: int = 0, equalities: int = 0, tolerance: float = EQUALITY_TOLERANCE) -> None:
        self.record = np.array([0, inequalities, inequalities + equalities, 0], np.int64)
        self.record.view(float)[TOLERANCE] = self.tolerance = tolerance
        self.rows = np.empty((0, self.columns))
        """The last that were handed over."""
        self.when_counted: Callable[[], None] = lambda: None

    @property
    def columns(self) -> int:
        return int(self.record[COLUMNS])

    @property
    def inequalities(self) -> int:
        return int(self.record[INEQUALITIES])

    @property
    def equalities(self) -> int:
        return self.columns - self.inequalities

    def hand_over(self, rows: np.ndarray, inequalities: int) -> None:
        """Give the rows of the batch at hand. The first that have columns fix the counts; rows without any are NaN."""
        count, columns = rows.shape
        if columns == 0:
            rows = np.full((count, self.columns), np.nan)
        elif self.columns == 0:
            self.record[[INEQUALITIES, COLUMNS]] = inequalities, columns
            self.when_counted()
        elif (inequalities, columns) != (self.inequalities, self.columns):
            raise InputError(
                f"the constraints gave {inequalities} inequalities and {columns - inequalities} equalities; "
                f"allowed: {self.inequalities} and {self.equalities}, as before"
            )
        self.rows = np.ascontiguousarray(rows, float)
        self.record[ROWS] = self.rows.ctypes.data

    def violations(self, rows: np.ndarray) -> np.ndarray:
        violations = np.empty(len(rows))
        _fill_violations(self.record, np.array(rows, float, order="C"), violations)
        return violations

    def mean_violation(self, row: np.ndarray) -> float:
        """As CEC2006 defines it: an equality that is missed counts with the whole of |h|."""
        g, h = row[: self.inequalities], abs(row[self.inequalities :])
        total = sum(float(miss) for miss in (*g[~(g <= 0)], *h[~(h <= self.tolerance)])) / max(len(row), 1)
        return total if total == total else inf


@inlined
def violation_of(record: Pointer, row: Pointer) -> float:
    """By how much the constraints are missed, in sum. NaN misses by infinitely much."""
    total = 0.0
    for k in range(record[INEQUALITIES]):
        total += 0.0 if row[k] <= 0.0 else row[k]
    for k in range(record[INEQUALITIES], record[COLUMNS]):
        excess = abs(row[k]) - as_doubles(record)[TOLERANCE]
        total += 0.0 if excess <= 0.0 else excess
    return total if total == total else inf


@kernel
def _fill_violations(record: np.ndarray, rows: np.ndarray, violations: np.ndarray) -> None:
    for i in range(len(rows)):
        violations[i] = violation_of(as_integers(record), advance(as_doubles(rows), i * rows.shape[1]))
