"""Members that are ranked at an ε level. Each has a row of figures, and its key at the level is its `values` entry."""

from math import inf

import numpy as np

from atoll.basics.parameters import Parameter
from atoll.engine.constrained import constraint_counts, evaluate_constrained
from atoll.engine.run import Run, Settings
from atoll.kernels.compiler import compiled, inlined, kernel
from atoll.operators.epsilon import epsilon_key
from atoll.operators.population import Population, draw_point, new_population
from atoll.operators.ranking import sort_best_first

# The columns of the figures.
VALUE, VIOLATION = 0, 1


def epsilon_parameters(rank: float, share: float, exponent: float, rate: float, steps: int) -> dict[str, Parameter]:
    return {
        "epsilon_rank": Parameter(rank, "ε starts as the violation this far down the first population (θ/N).", 0, 1),
        "epsilon_share": Parameter(share, "Share of the budget after which ε is 0 (Tc/Tmax).", 0, 1),
        "epsilon_exponent": Parameter(exponent, "The greater it is, the sooner ε falls (cp).", 0, 100),
        "gradient_rate": Parameter(rate, "Chance that a trial is repaired along the gradients (Pg).", 0, 1),
        "gradient_steps": Parameter(steps, "The most steps in one such repair (Rg).", 1, 1000),
    }


@compiled
def population_with_figures(run: Run, size: int, spare: int) -> tuple[Population, np.ndarray]:
    """What `random_population` gives, and the figures of its members."""
    population, figures = new_population(run, size + spare), np.zeros((size + spare, 2))
    for i in range(size):
        draw_point(run, population.points[i])
    evaluate_constrained(run, population.points, size, population.values, figures)
    return population, figures


@compiled
def order_by_violation(figures: np.ndarray, size: int) -> np.ndarray:
    order = np.zeros(size, np.int64)
    sort_best_first(figures[:size, VIOLATION].copy(), size, order)
    return order


@compiled
def first_epsilon(run: Run, settings: Settings, figures: np.ndarray, size: int) -> float:
    """It is 0 without equalities, which gives Deb's rules. An infinite violation would never fall, so it is skipped."""
    order, first = order_by_violation(figures, size), 0.0
    for k in range(max(int(settings.epsilon_rank * size + 0.5), 1)):
        if figures[order[k], VIOLATION] < inf:
            first = figures[order[k], VIOLATION]
    return first if constraint_counts(run)[1] > 0 else 0.0


@kernel
def rank_at(epsilon: float, population: Population, figures: np.ndarray, size: int) -> None:
    for i in range(size):
        population.values[i] = epsilon_key(figures[i, VALUE], figures[i, VIOLATION], epsilon)


@inlined
def copy_figures(target: np.ndarray, to: int, source: np.ndarray, member: int) -> None:
    target[to, VALUE], target[to, VIOLATION] = source[member, VALUE], source[member, VIOLATION]
