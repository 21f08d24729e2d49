"""Members that take their own F and CR with them wherever they are copied."""

from typing import NamedTuple

import numpy as np

from atoll.engine.run import Run
from atoll.kernels.arrays import copy_row, new_reals
from atoll.kernels.compiler import compiled, inlined
from atoll.operators.population import new_population, random_population
from atoll.operators.self_adaptation import renew


class Members(NamedTuple):
    points: np.ndarray
    values: np.ndarray
    f: np.ndarray
    cr: np.ndarray


@compiled
def new_members(run: Run, size: int) -> Members:
    points, values = new_population(run, size)
    return Members(points, values, new_reals(size, 0.0), new_reals(size, 0.0))


@compiled
def random_members(run: Run, size: int) -> Members:
    """Each member starts with an F and a CR drawn as jDE draws new ones."""
    points, values = random_population(run, size)
    members = Members(points, values, new_reals(size, 0.0), new_reals(size, 0.0))
    for i in range(size):
        members.f[i], members.cr[i] = renew(run, 0.0, 0.0, 1.0)
    return members


@inlined
def overwrite(target: Members, to: int, source: Members, member: int) -> None:
    copy_row(target.points[to], source.points[member])
    target.values[to], target.f[to], target.cr[to] = source.values[member], source.f[member], source.cr[member]


@inlined
def take_if_better(target: Members, to: int, source: Members, member: int) -> bool:
    """A tie changes nothing."""
    is_better = source.values[member] < target.values[to]
    if is_better:
        overwrite(target, to, source, member)
    return is_better
