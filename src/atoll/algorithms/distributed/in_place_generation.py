"""A generation of rand/1/exp on islands that touches only the genes that change.

Members become their own trials: a stretch of mutant genes is swapped in, and swapped back if the trial loses.
"""

from math import inf
from typing import NamedTuple

import numpy as np

from atoll.algorithms.distributed.islands import Islands
from atoll.engine.run import Run, Settings
from atoll.kernels.arrays import new_integers
from atoll.kernels.compiler import compiled, inlined, kernel
from atoll.kernels.lanes import fma
from atoll.kernels.memory import as_doubles
from atoll.operators.donors import three_others
from atoll.operators.named_crossovers import exponential_stretch, keep_stretch
from atoll.operators.population import Population, new_population
from atoll.operators.repair import repair


class Patches(NamedTuple):
    """For each member, where its stretch starts and how long it is. Of `trials.points`, only that stretch is kept."""

    first: np.ndarray
    length: np.ndarray
    trials: Population


@compiled
def new_patches(run: Run, size: int) -> Patches:
    return Patches(new_integers(size), new_integers(size), new_population(run, size))


@inlined
def _wrapped(position: int, dimension: int) -> np.uint64:
    return np.uint64(position - dimension if position >= dimension else position)


@kernel
def _make_patches(
    run: Run, settings: Settings, x: np.ndarray, seats: np.ndarray, f: float, cr: float, patches: Patches
) -> None:
    dimension, lower, upper = run.dimension, as_doubles(run.lower), as_doubles(run.upper)
    for seat in range(seats.size):
        member, (r, s, t) = seats[seat], three_others(run, seats.size, seat)
        trial, base, a, b = patches.trials.points[member], x[seats[r]], x[seats[s]], x[seats[t]]
        first, length = exponential_stretch(run, cr)
        patches.first[member], patches.length[member], inside = first, length, True
        for position in range(first, first + length):
            j = _wrapped(position, dimension)
            trial[j] = gene = fma(f, a[j] - b[j], base[j])
            inside &= (lower[j] <= gene) & (gene <= upper[j])
        if not inside:
            keep_stretch(run, trial, x[member], first, length)
            repair(run, trial, x[member], settings.repair)


@inlined
def _swap(x: np.ndarray, patches: Patches, member: int, dimension: int) -> None:
    point, spare, first = x[member], patches.trials.points[member], patches.first[member]
    for position in range(first, first + patches.length[member]):
        j = _wrapped(position, dimension)
        point[j], spare[j] = spare[j], point[j]


@kernel
def apply_patches(run: Run, settings: Settings, islands: Islands, seats: np.ndarray, patches: Patches) -> None:
    """Turn the members into their trials. Here island k is the members seats[starts[k] : starts[k + 1]]."""
    x = islands.members.points
    for k in range(islands.f.size):
        _make_patches(
            run, settings, x, seats[islands.starts[k] : islands.starts[k + 1]], islands.f[k], islands.cr[k], patches
        )
    for member in range(seats.size):
        _swap(x, patches, member, run.dimension)


@kernel
def undo_losers(run: Run, members: Population, patches: Patches) -> None:
    """Restore each parent whose trial was no better, unless the parent's value is infinite."""
    x, values, trial_values = members.points, members.values, patches.trials.values
    for member in range(values.size):
        if trial_values[member] < values[member] or values[member] == inf:
            values[member] = trial_values[member]
        else:
            _swap(x, patches, member, run.dimension)
