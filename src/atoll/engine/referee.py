"""Stand between one run and a constrained objective: turn values into keys, and keep the best point's true figures."""

from math import inf, nan

import numpy as np
from numpy.typing import ArrayLike

from atoll.engine.feasibility import encode
from atoll.kernels.compiler import CFunction, inlined, kernel
from atoll.kernels.memory import Pointer, address_of, advance, as_doubles, as_integers, padded
from atoll.problems.constraints import COLUMNS, ROWS, Constraints, violation_of
from atoll.problems.problem import OBJECTIVE, Objective, call_objective

# The context: the objective, its record of constraints, and counts of all points and of those whose value was NaN.
ADDRESS, CONTEXT, RECORD, SEEN, NANS = range(5)
# The best point by the strict rules. The first two are addresses, and the others reals.
BEST_POINT, BEST_ROW, BEST_KEY, BEST_VALUE, BEST_VIOLATION = range(5, 10)
# Unless 0, where an algorithm wants a row of true figures for each point of the batch; and the length of those rows.
FIGURES, FIGURES_WIDTH = range(10, 12)
# The last batch's rows. They outlive the call only if they were handed over.
LAST_ROWS = 12
# A real, the value at or below which a feasible point is a success; and the evaluation of the first, or 0.
GOAL, FIRST_SUCCESS = 13, 14
# The columns of the figures.
VALUE, VIOLATION, FIRST_CONSTRAINT = range(3)


class Referee:
    """An objective of keys, with an `address` and a `context`."""

    def __init__(self, objective: Objective, constraints: Constraints, dimension: int) -> None:
        self.constraints, self.address = constraints, _REFEREE.address
        self.context, self.point = np.zeros(FIRST_SUCCESS + 1, np.int64), np.full(padded(dimension), nan)
        self.context[:SEEN] = objective.address, objective.context.ctypes.data, constraints.record.ctypes.data
        self.context[BEST_POINT] = self.point.ctypes.data
        self._reals = self.context.view(float)
        self._reals[[BEST_KEY, BEST_VALUE, BEST_VIOLATION, GOAL]] = nan, nan, inf, nan
        self._make_row()
        constraints.when_counted = self._make_row

    def _make_row(self) -> None:
        self.row = np.full(self.constraints.columns, nan)
        self.context[BEST_ROW] = self.row.ctypes.data

    @property
    def value(self) -> float:
        return float(self._reals[BEST_VALUE])

    @property
    def violation(self) -> float:
        return float(self._reals[BEST_VIOLATION])

    @property
    def nans(self) -> int:
        return int(self.context[NANS])

    @property
    def first_success(self) -> int:
        return int(self.context[FIRST_SUCCESS])

    def look_out_for(self, goal: float) -> None:
        self._reals[GOAL] = goal

    def take_in(self, points: np.ndarray, values: ArrayLike) -> np.ndarray:
        """The keys of points that were evaluated outside a batch, and whose rows have just been handed over."""
        batch, keys = np.zeros((len(points), len(self.point))), np.array(values, float)
        batch[:, : points.shape[1]] = points
        self.constraints.record[ROWS] = self.constraints.rows.ctypes.data
        _judge(self.context, batch, len(self.point), len(batch), keys)
        self.constraints.record[ROWS] = 0
        return keys


def _referee(context: Pointer, points: Pointer, width: int, count: int, values: Pointer, noise: int) -> int:
    rows = np.empty(count * as_integers(context[RECORD])[COLUMNS])
    return _evaluate_and_judge(context, points, width, count, values, noise, rows)


_REFEREE = CFunction(_referee, OBJECTIVE, allocates=True)


@kernel
def _evaluate_and_judge(
    context: Pointer, points: Pointer, width: int, count: int, values: Pointer, noise: int, rows: np.ndarray
) -> int:
    """A function of its own, so that its caller keeps the rows alive while only their address is in use."""
    record = as_integers(context[RECORD])
    record[ROWS] = address_of(rows)
    failed = call_objective(context[ADDRESS], (as_integers(context[CONTEXT]), points, width, count, values, noise))
    if not failed:
        _judge(context, points, width, count, values)
    record[ROWS] = 0
    return failed


@kernel
def _judge(context: Pointer, points: Pointer, width: int, count: int, values: Pointer) -> None:
    record, reals = as_integers(context[RECORD]), as_doubles(context)
    rows, columns, winner = as_doubles(record[ROWS]), record[COLUMNS], -1
    best = reals[BEST_KEY], reals[BEST_VIOLATION], reals[BEST_VALUE]
    for i in range(count):
        value, violation = values[i], violation_of(record, advance(rows, i * columns))
        if value != value:
            context[NANS] += 1
            # A call that fails before the constraints have been counted has no row to show it.
            violation = violation if columns else inf
        key = values[i] = encode(value, violation)
        if context[FIGURES]:
            figures = advance(as_doubles(context[FIGURES]), i * context[FIGURES_WIDTH])
            figures[VALUE], figures[VIOLATION] = value if value == value else inf, violation
            for k in range(context[FIGURES_WIDTH] - FIRST_CONSTRAINT):
                figures[FIRST_CONSTRAINT + k] = rows[i * columns + k] if k < columns else nan
        # As in a run without constraints, the best starts as NaN, which any number beats.
        contends = not key > best[0] and (key == key or context[SEEN] + i == 0)
        if contends and (key != best[0] or violation < best[1] or (violation == best[1] and value < best[2])):
            best, winner = (key, violation, value), i
            if violation <= 0.0 and value <= reals[GOAL] and not context[FIRST_SUCCESS]:
                context[FIRST_SUCCESS] = context[SEEN] + i + 1
    context[SEEN], context[LAST_ROWS] = context[SEEN] + count, record[ROWS]
    if winner >= 0:
        reals[BEST_KEY], reals[BEST_VIOLATION], reals[BEST_VALUE] = best
        _copy(as_doubles(context[BEST_POINT]), advance(as_doubles(points), winner * width), width)
        _copy(as_doubles(context[BEST_ROW]), advance(rows, winner * columns), columns)


@inlined
def _copy(target: Pointer, source: Pointer, count: int) -> None:
    for k in range(count):
        target[k] = source[k]
