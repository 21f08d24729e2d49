"""A constrained problem from a vectorised Python function, and Deb's rules written plainly."""

from dataclasses import replace

import numpy as np

from atoll.engine.search import search
from atoll.objectives.functions import own_problem
from atoll.objectives.integrality import with_integrality
from atoll.problems.constraints import Constraints
from atoll.problems.problem import Problem
from atoll.registry import find_algorithm


def constrained(function, box, equalities=0, log=None, integrality=None):
    """`function(points)` gives the values and a row of constraints for each point."""
    shared = Constraints()

    def values_of(points):
        values, rows = function(points)
        shared.hand_over(rows, rows.shape[1] - equalities)
        if log is not None:
            log.append((points.copy(), values, rows))
        return values

    plain = own_problem(values_of, np.array(box, float), vectorized=True)
    plain = with_integrality(plain, integrality) if integrality else plain
    return Problem("constrained", replace(plain._objective, constraints=shared), plain.bounds, None)


def run(algorithm, problem, budget, parameters=None, key=1, **options):
    algorithm = find_algorithm(algorithm) if isinstance(algorithm, str) else algorithm
    return search(algorithm, algorithm.resolve(parameters or {}), problem, budget=budget, key=key, **options)


def joined(log):
    return [np.concatenate(column) for column in zip(*log, strict=True)]


def plain_violations(rows, equalities=0):
    split = rows.shape[1] - equalities
    missed = np.maximum(np.hstack([rows[:, :split], abs(rows[:, split:]) - 1e-4]), 0)
    return sum(np.where(np.isnan(missed), np.inf, missed).T, np.zeros(len(rows)))
