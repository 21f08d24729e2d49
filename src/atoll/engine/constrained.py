"""For an algorithm that handles constraints in a way of its own: the true figures behind the keys."""

from math import inf, nan

import numpy as np

from atoll.engine.referee import FIGURES, FIGURES_WIDTH, FIRST_CONSTRAINT, RECORD, VALUE, VIOLATION
from atoll.engine.run import Run, evaluate
from atoll.kernels.compiler import inlined, kernel
from atoll.kernels.memory import address_of, as_integers
from atoll.problems.constraints import COLUMNS, INEQUALITIES


@inlined
def constraint_counts(run: Run) -> tuple[int, int]:
    """The inequalities and the equalities. A user's function has none until a call of it has succeeded."""
    if run.referee == 0:
        return 0, 0
    record = as_integers(as_integers(run.referee)[RECORD])
    return record[INEQUALITIES], record[COLUMNS] - record[INEQUALITIES]


@kernel
def evaluate_constrained(run: Run, points: np.ndarray, count: int, values: np.ndarray, figures: np.ndarray) -> int:
    """`evaluate`, which also fills a row of `figures` for each point: its true value, violation and constraints.

    There are at least two columns. Those beyond the last constraint are NaN.
    """
    referee = as_integers(run.referee)
    if run.referee:
        referee[FIGURES], referee[FIGURES_WIDTH] = address_of(figures), figures.shape[1]
    done = evaluate(run, points, count, values)
    if run.referee:
        referee[FIGURES] = 0
    for i in range(done if run.referee else 0, count):
        figures[i, VALUE], figures[i, VIOLATION] = values[i], 0.0 if i < done else inf
        for k in range(FIRST_CONSTRAINT, figures.shape[1]):
            figures[i, k] = nan
    return done
