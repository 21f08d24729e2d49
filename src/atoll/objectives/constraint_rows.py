"""Hand the values of a user's constraints to the engine, as inequalities g <= 0 and equalities h = 0."""

from collections.abc import Callable, Sequence
from math import isfinite, nan
from typing import NamedTuple

import numpy as np

from atoll.basics.errors import InputError
from atoll.objectives.constraints import Constraint, Measured
from atoll.problems.constraints import Constraints


class _Column(NamedTuple):
    is_equality: bool
    constraint: int
    part: int
    sign: float
    limit: float


class ConstraintRows:
    """For one run. How many values a constraint has is known only once a call has succeeded."""

    def __init__(self, constraints: Sequence[Constraint], tolerance: float) -> None:
        self._constraints, self.shared = constraints, Constraints(tolerance=tolerance)
        self._sizes: list[int] = []
        self._columns: list[_Column] = []
        self._places: list[int] = []
        self._signs, self._signed_limits, self._inequalities = np.empty(0), np.empty(0), 0
        self._measured: dict[bytes, Measured] = {}
        self.best: Callable[[], tuple[np.ndarray, np.ndarray]] = lambda: (np.empty(0), np.empty(0))
        """The run's best point so far, and its row."""

    def admit(self, measured: Sequence[Measured]) -> None:
        """Refuse them all unless each has as many values as the first ever had. A failed call has measured nothing."""
        expected = self._sizes
        for each in filter(None, measured):
            sizes = list(map(len, each))
            if sizes != (expected := expected or sizes):
                raise InputError(f"the constraints gave {sizes} values; allowed: {expected}, as at the first point")
        if expected and not self._sizes:
            self._lay_out(expected)

    def hand_over(self, points: np.ndarray, measured: Sequence[Measured]) -> None:
        """Values that have been admitted."""
        missing = [nan] * sum(self._sizes)
        values = np.array([[value for part in each for value in part] or missing for each in measured])
        with np.errstate(over="ignore"):
            rows = np.ascontiguousarray(values[:, self._places] * self._signs - self._signed_limits)
        # A row cannot be turned back into the user's values exactly, so those of the contenders are kept.
        best = self.best()
        self._measured = {_key(*best): self._of(*best)} | {
            _key(point, row): each for point, row, each in zip(points, rows, measured, strict=True)
        }
        self.shared.hand_over(rows, self._inequalities)

    def _lay_out(self, sizes: list[int]) -> None:
        self._sizes = sizes
        for number, (constraint, size) in enumerate(zip(self._constraints, sizes, strict=True)):
            limits = np.broadcast_to(np.column_stack([constraint.lower, constraint.upper]), (size, 2))
            for part, (low, high) in enumerate(limits.tolist()):
                sides = [(1.0, high)] if low == high else [(-1.0, low), (1.0, high)]
                self._columns += [_Column(low == high, number, part, *side) for side in sides if isfinite(side[1])]
        self._columns.sort(key=lambda column: column.is_equality)
        self._inequalities, starts = sum(not column.is_equality for column in self._columns), np.cumsum([0, *sizes])
        self._places = [starts[column.constraint] + column.part for column in self._columns]
        self._signs = np.array([column.sign for column in self._columns])
        self._signed_limits = np.array([column.limit * column.sign for column in self._columns])

    def _of(self, point: np.ndarray, row: np.ndarray) -> Measured:
        return self._measured.get(_key(point, row), ())

    def values_at_best(self) -> list[np.ndarray]:
        """For each constraint, as its function returned them."""
        return [np.array(part) for part in self._of(*self.best()) or [[nan] * size for size in self._sizes]]

    def describe(self, number: int) -> str:
        """What the constraint in this column asks for, and what it is at the best point."""
        column = self._columns[number]
        name = self._constraints[column.constraint].name
        if self._sizes[column.constraint] > 1:
            name = f"value {column.part} of {name}"
        relation = "" if column.is_equality else "at most " if column.sign > 0 else "at least "
        value = self.values_at_best()[column.constraint][column.part]
        return f"{name}, which is {value:.6g} and should be {relation}{column.limit:.6g}"


def _key(point: np.ndarray, row: np.ndarray) -> bytes:
    return point.tobytes() + row.tobytes()
