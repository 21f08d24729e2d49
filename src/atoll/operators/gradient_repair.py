"""Move a point towards the feasible region by Newton's steps (Chootinan and Chen 2006; Takahama and Sakai 2006)."""

from math import inf
from typing import NamedTuple

import numpy as np

from atoll.engine.constrained import constraint_counts, evaluate_constrained
from atoll.engine.referee import FIRST_CONSTRAINT, VALUE, VIOLATION
from atoll.engine.run import Run, running
from atoll.kernels.arrays import copy_row, new_reals, new_rows
from atoll.kernels.compiler import compiled, inlined, kernel
from atoll.operators.least_squares import solve_any, solve_independent
from atoll.operators.scalars import bounds, start_bounds

# The difference for a derivative, as a share of the variable's range, and the least as a share of its size.
NUDGE, LEAST_NUDGE = 2.0**-26, 2.0**-40


class _Work(NamedTuple):
    points: np.ndarray
    """Row 0 is the point, and row j + 1 is the point with coordinate j nudged."""
    figures: np.ndarray
    gradients: np.ndarray
    changes: np.ndarray
    """By how much the constraint of each gradient must change."""
    scratch: np.ndarray


@compiled
def gradient_repair(run: Run, point: np.ndarray, steps: int, epsilon: float) -> tuple[float, float]:
    """Take steps until the violation is at most ε, and return the value and violation at which the point ends.

    That costs one evaluation, and D + 1 more for each step.
    """
    rows, (inequalities, equalities) = run.dimension + 1, constraint_counts(run)
    count = inequalities + equalities
    points, figures = new_rows(rows, run.width), np.empty((rows, FIRST_CONSTRAINT + count))
    work = _Work(points, figures, new_rows(count, run.width), new_reals(count, 0.0), new_reals(rows + count, 0.0))
    _take_steps(run, point, work, steps, epsilon)
    return figures[0, VALUE], figures[0, VIOLATION]


@kernel
def _take_steps(run: Run, point: np.ndarray, work: _Work, steps: int, epsilon: float) -> None:
    points, figures, gradients, changes, scratch = work
    for step in range(max(steps, 0) + 1):
        copy_row(points[0], point)
        evaluate_constrained(run, points, 1, scratch, figures)
        if step >= steps or not epsilon < figures[0, VIOLATION] < inf:
            return
        _nudge(run, points)
        evaluate_constrained(run, points[1:], run.dimension, scratch, figures[1:])
        if not running(run):
            return
        # The first attempt spoils the system, so the second sets it up again.
        if not solve_independent(gradients, changes, _linearise(run, work), point, scratch):
            solve_any(gradients, changes, _linearise(run, work), point)
        for j in range(run.width):
            low, high = bounds(run, j)
            point[j] = min(max(point[j], low), high) if abs(point[j]) < inf else points[0, j]


@inlined
def _nudge(run: Run, points: np.ndarray) -> None:
    """Forwards, or backwards at the upper bound."""
    for j in range(run.dimension):
        (low, high), (first_low, first_high), x = bounds(run, j), start_bounds(run, j), points[0, j]
        nudge = max(NUDGE * first_high - NUDGE * first_low, LEAST_NUDGE * abs(x))
        copy_row(points[j + 1], points[0])
        points[j + 1, j] = x + nudge if x + nudge <= high else max(x - nudge, low)


@kernel
def _linearise(run: Run, work: _Work) -> int:
    """Set up an equation for each equality and each violated inequality, and return their number."""
    points, figures = work.points, work.figures
    count, inequalities = 0, constraint_counts(run)[0]
    for k in range(len(work.changes)):
        value = figures[0, FIRST_CONSTRAINT + k]
        if k >= inequalities or value > 0.0:
            for j in range(run.dimension):
                slope = (figures[j + 1, FIRST_CONSTRAINT + k] - value) / (points[j + 1, j] - points[0, j])
                # A fixed variable has no slope, and nor has one whose neighbour failed.
                work.gradients[count, j] = slope if abs(slope) < inf else 0.0
            work.changes[count] = -value
            count += 1
    return count
