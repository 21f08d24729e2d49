"""Merge two islands, or send each island's best round a ring. Rows may be points or genomes."""

from math import inf
from typing import NamedTuple

import numpy as np

from atoll.kernels.arrays import new_integers, new_reals, new_rows
from atoll.kernels.compiler import compiled, inlined, kernel
from atoll.operators.population import Population, copy_member
from atoll.operators.ranking import select_best


class Islands(NamedTuple):
    members: Population
    edges: np.ndarray
    """Island k has the members from edges[k] up to edges[k + 1]."""
    numbers: np.ndarray
    """Each island's first position; a merged island has the lower of its two."""
    spare: Population
    order: np.ndarray


@compiled
def new_islands(size: int, count: int, width: int) -> Islands:
    """`size` blank members in all, shared as evenly as they can be."""
    edges, numbers = new_integers(count + 1), new_integers(count)
    for k in range(count):
        edges[k + 1], numbers[k] = (k + 1) * size // count, k
    members = Population(new_rows(size, width), new_reals(size, inf))
    spare = Population(new_rows(size, width), new_reals(size, inf))
    return Islands(members, edges, numbers, spare, new_integers(size))


@inlined
def island_at(world: Islands, k: int) -> Population:
    start, stop = world.edges[k], world.edges[k + 1]
    return Population(world.members.points[start:stop], world.members.values[start:stop])


@kernel
def _copy_all(target: Population, start: int, source: Population) -> int:
    """Returns the row after the last one written."""
    for i in range(source.values.size):
        copy_member(target, start + i, source, i)
    return start + source.values.size


@kernel
def _copy_best(target: Population, start: int, source: Population, size: int, count: int, order: np.ndarray) -> None:
    select_best(source.values, size, count, order)
    for i in range(count):
        copy_member(target, start + i, source, order[i])


@kernel
def merge(world: Islands, count: int, first: int, second: int, survivors: int) -> None:
    """Replace two of the `count` islands by one that holds their best members. It becomes the last island."""
    pooled = _copy_all(world.spare, 0, island_at(world, first))
    pooled = _copy_all(world.spare, pooled, island_at(world, second))
    number, kept = min(world.numbers[first], world.numbers[second]), 0
    for k in range(count):
        if k != first and k != second:
            world.edges[kept + 1] = _copy_all(world.members, world.edges[kept], island_at(world, k))
            world.numbers[kept] = world.numbers[k]
            kept += 1
    _copy_best(world.members, world.edges[kept], world.spare, pooled, survivors, world.order)
    world.edges[kept + 1], world.numbers[kept] = world.edges[kept] + survivors, number


@kernel
def migrate(world: Islands, count: int, migrants: int) -> None:
    """Copies of each island's best replace the worst of the next. All leave before any arrives."""
    for k in range(count):
        island = island_at(world, k)
        _copy_best(world.spare, (k + 1) % count * migrants, island, island.values.size, migrants, world.order)
    for k in range(count):
        island = island_at(world, k)
        staying = island.values.size - migrants
        select_best(island.values, island.values.size, staying, world.order)
        for i in range(migrants):
            copy_member(island, world.order[staying + i], world.spare, k * migrants + i)
