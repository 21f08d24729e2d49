"""Points with their values, and how a search starts."""

from math import inf
from typing import NamedTuple

import numpy as np

from atoll.basics.limits import MAX_POPULATION
from atoll.basics.parameters import Parameter
from atoll.engine.run import Run, evaluate
from atoll.kernels.arrays import copy_row, new_reals, new_rows
from atoll.kernels.compiler import compiled, inlined, kernel
from atoll.kernels.lanes import LANES, Lanes, fma, minimum
from atoll.kernels.memory import load, store
from atoll.kernels.streams import uniforms


class Population(NamedTuple):
    points: np.ndarray
    values: np.ndarray


def population_parameter(default: int, low: int = 4, description: str = "Members of the population.") -> Parameter:
    return Parameter(default, description, low, MAX_POPULATION)


@compiled
def new_population(run: Run, size: int) -> Population:
    return Population(new_rows(size, run.width), new_reals(size, inf))


@inlined
def random_genes(run: Run, j: int) -> Lanes:
    low, high = load(run.start_lower, j), load(run.start_upper, j)
    return minimum(fma(uniforms(run), high - low, low), high)


@kernel
def draw_point(run: Run, point: np.ndarray) -> None:
    """Draw a point uniformly from the starting box. A run's first calls give the user's starting points, if any."""
    for j in range(0, run.width, LANES):
        drawn = random_genes(run, j)
        store(point, j, load(run.first_point, j) if run.first_point != 0 else drawn)
    run.first_point = run.first_point + 8 * run.width if 0 != run.first_point != run.last_given else 0


@compiled
def random_population(run: Run, size: int, spare: int = 0) -> Population:
    """Drawn and evaluated, with spare rows after. Call it before any other draw, so that all algorithms start alike."""
    population = new_population(run, size + spare)
    for i in range(size):
        draw_point(run, population.points[i])
    evaluate(run, population.points, size, population.values)
    return population


@inlined
def copy_member(target: Population, to: int, source: Population, member: int) -> None:
    copy_row(target.points[to], source.points[member])
    target.values[to] = source.values[member]
