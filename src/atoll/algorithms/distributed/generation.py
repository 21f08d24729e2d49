"""A generation of rand/1/bin on islands, with no forced gene, arranged for long points."""

from math import inf
from typing import NamedTuple

import numpy as np

from atoll.algorithms.distributed.islands import Islands
from atoll.basics.parameters import Parameter
from atoll.engine.run import Run, Settings, evaluate
from atoll.kernels.bits import choose
from atoll.kernels.compiler import inlined, kernel
from atoll.kernels.lanes import LANES, fma, maximum, minimum, splat
from atoll.kernels.memory import as_doubles, lane, load, store
from atoll.kernels.streams import COINS, coins
from atoll.operators.donors import three_others
from atoll.operators.population import Population, copy_member
from atoll.operators.repair import CLIP, repair

DECOMPOSITION = {"decomposes": Parameter(False, "Each island changes only its own share of the coordinates.")}
# Islands are evaluated together up to this many coordinates, so that parents and trials stay in the processor's cache.
BATCH_COORDINATES = 2**15


class Limits(NamedTuple):
    """The bounds in four numbers, which spare most trials a pass through `repair`.

    Genes from `safe_low` to `safe_high` are within every coordinate's bounds. Clipping would take all to within `floor`
    and `ceiling`, which are infinite under any other rule.
    """

    safe_low: float
    safe_high: float
    floor: float
    ceiling: float


@kernel
def limits_of(run: Run, rule: int) -> Limits:
    safe_low, safe_high, floor, ceiling = -inf, inf, inf, -inf
    for j in range(run.dimension):
        low, high = as_doubles(run.lower)[j], as_doubles(run.upper)[j]
        safe_low, safe_high = max(safe_low, low), min(safe_high, high)
        floor, ceiling = min(floor, low), max(ceiling, high)
    return Limits(safe_low, safe_high, floor, ceiling) if rule == CLIP else Limits(safe_low, safe_high, -inf, inf)


@inlined
def _bits_below(position: int) -> int:
    return (1 << min(max(position, 0), COINS)) - 1


@inlined
def _make_trial(
    run: Run,
    trial: np.ndarray,
    parent: np.ndarray,
    donors: tuple[np.ndarray, np.ndarray, np.ndarray],
    f: float,
    cr: float,
    genes: tuple[int, int],
    limits: Limits,
) -> bool:
    """Mutate and cross in one pass, from genes[0] to genes[1]. Return whether the trial needs no repair."""
    (base, a, b), lowest, highest = donors, splat(inf), splat(-inf)
    for first in range(0, trial.size, COINS):
        allowed = _bits_below(genes[1] - first) & ~_bits_below(genes[0] - first)
        if allowed == 0:
            for j in range(first, min(first + COINS, trial.size), LANES):
                store(trial, j, load(parent, j))
            continue
        taken = coins(run, cr) & allowed
        # A loop of known length is unrolled.
        for j in range(first, first + COINS, LANES):
            if j == trial.size:
                break
            mutant = fma(f, load(a, j) - load(b, j), load(base, j))
            x = choose(taken, minimum(maximum(mutant, limits.floor), limits.ceiling), load(parent, j))
            store(trial, j, x)
            lowest, highest = minimum(lowest, x), maximum(highest, x)
            taken >>= LANES
    low, high = inf, -inf
    for k in range(LANES):
        low, high = minimum(low, lane(lowest, k)), maximum(high, lane(highest, k))
    return limits.safe_low <= low and high <= limits.safe_high


@kernel
def _make_trials(run: Run, settings: Settings, islands: Islands, k: int, trials: np.ndarray, limits: Limits) -> None:
    x, size = islands.members.points[islands.starts[k] :], islands.starts[k + 1] - islands.starts[k]
    first, stop = 0, run.dimension
    if settings.decomposes:
        # With more islands than coordinates, some share one.
        first = k * run.dimension // settings.islands
        stop = max((k + 1) * run.dimension // settings.islands, first + 1)
    for i in range(size):
        base, a, b = three_others(run, size, i)
        donors = x[base], x[a], x[b]
        if not _make_trial(run, trials[i], x[i], donors, islands.f[k], islands.cr[k], (first, stop), limits):
            repair(run, trials[i], x[i], settings.repair)


@kernel
def evolve_islands(
    run: Run, settings: Settings, islands: Islands, first: int, trials: Population, limits: Limits
) -> None:
    """One generation of the islands from `first` on. A trial wins a tie."""
    members, start, count = islands.members, islands.starts[first], islands.f.size
    for k in range(first, count):
        _make_trials(run, settings, islands, k, trials.points[islands.starts[k] - start :], limits)
        if k + 1 == count or (islands.starts[k + 2] - start) * run.width > BATCH_COORDINATES:
            waiting = islands.starts[k + 1] - start
            for i in range(evaluate(run, trials.points, waiting, trials.values)):
                if trials.values[i] <= members.values[start + i]:
                    copy_member(members, start + i, trials, i)
            start += waiting
