"""Islands of varying size, whose members each choose an action (Fister et al. 2021)."""

from typing import NamedTuple

import numpy as np

from atoll.parts import (
    Population,
    Run,
    compiled,
    copy_member,
    copy_row,
    inertia,
    inlined,
    kernel,
    new_population,
    random_population,
)

CLONE, REPR, MIGR, REBIRTH, DEATH = range(5)
# A lifetime of 0 is not yet set.
TRAITS = np.dtype([("f", "f8"), ("cr", "f8"), ("age", "i8"), ("lifetime", "f8"), ("leaving", "i8")])
# `planned` is the size that the actions chosen so far will leave; `successes` counts trials that beat their parents.
# `least` is the smallest size since the last sample of the traces.
ISLAND = np.dtype([("start", "i8"), ("size", "i8"), ("planned", "i8"), ("successes", "i8"), ("least", "i8")])
# What a trial is for: its parent's row and island, and the F and CR that made it.
ERRAND = np.dtype([("action", "i8"), ("parent", "i8"), ("island", "i8"), ("f", "f8"), ("cr", "f8")])
MOVE = np.dtype([("member", "i8"), ("destination", "i8")])


class Archipelago(NamedTuple):
    members: Population
    traits: np.ndarray
    islands: np.ndarray
    trials: Population
    errands: np.ndarray
    moves: np.ndarray
    positions: np.ndarray
    survivors: np.ndarray


@compiled
def new_archipelago(run: Run, count: int, size: int, largest: int, f: float, cr: float) -> Archipelago:
    founders, most = random_population(run, count * size), count * largest
    # Newcomers arrive before leavers go, so each island has rows for twice its largest size.
    members, traits, islands = new_population(run, 2 * most), np.zeros(2 * most, TRAITS), np.zeros(count, ISLAND)
    errands, moves = np.zeros(most, ERRAND), np.zeros(most, MOVE)
    trials, positions = new_population(run, most), np.zeros(largest, np.int64)
    world = Archipelago(members, traits, islands, trials, errands, moves, positions, np.zeros(most, np.int64))
    for k in range(count):
        islands[k].start, islands[k].least = 2 * largest * k, size
        for i in range(k * size, (k + 1) * size):
            settle(world, add_row(world, k), founders, i, f, cr)
    return world


@inlined
def add_row(world: Archipelago, island: int) -> int:
    home = world.islands[island]
    home.size += 1
    return home.start + home.size - 1


@inlined
def settle(world: Archipelago, row: int, source: Population, member: int, f: float, cr: float) -> None:
    """Put a newborn in this row."""
    copy_member(world.members, row, source, member)
    traits = world.traits[row]
    traits.f, traits.cr, traits.age, traits.lifetime, traits.leaving = f, cr, 0, 0.0, 0


@inlined
def copy_agent(world: Archipelago, to: int, row: int) -> None:
    copy_member(world.members, to, world.members, row)
    world.traits[to] = world.traits[row]


@kernel
def move_and_bury(world: Archipelago, move_count: int) -> None:
    """Carry out the migrations, then close the gaps that emigrants and the dead leave."""
    for move in world.moves[:move_count]:
        row = add_row(world, move.destination)
        copy_agent(world, row, move.member)
        world.traits[row].leaving = 0
    for island in world.islands:
        row = island.start + island.size - 1
        while island.size > island.planned:
            if world.traits[row].leaving:
                island.size -= 1
                copy_agent(world, row, island.start + island.size)
            row -= 1


@kernel
def all_alike(points: np.ndarray, start: int, stop: int) -> bool:
    for i in range(start + 1, stop):
        for j in range(points.shape[1]):
            if points[i, j] != points[start, j]:
                return False
    return True


@kernel
def total_inertia(world: Archipelago) -> tuple[float, int]:
    """The diversity of all islands as one population, and its number of members. It overwrites the trials."""
    count = 0
    for island in world.islands:
        for row in range(island.start, island.start + island.size):
            copy_row(world.trials.points[count], world.members.points[row])
            count += 1
    return inertia(world.trials.points, count), count
