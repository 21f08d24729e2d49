"""PMIM (Arellano-Verdejo et al. 2017): islands evolve in rounds, and after each round two of them merge.

The ring island model and the single population that it is compared with are the same loop with other settings.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from atoll.algorithms.pmim.bit_strings import encode, genome_width
from atoll.algorithms.pmim.entropy import bit_entropy
from atoll.algorithms.pmim.genetic import GENETIC_PARAMETERS, breed, draw_genomes
from atoll.algorithms.pmim.island_exchange import Islands, island_at, merge, migrate, new_islands
from atoll.basics.errors import InputError
from atoll.basics.limits import MAX_ISLANDS
from atoll.basics.parameters import Parameter
from atoll.engine.algorithm import Algorithm
from atoll.engine.run import Run, Settings, evaluate, running
from atoll.engine.traces import record, sample_due
from atoll.kernels.arrays import new_reals, new_rows
from atoll.kernels.compiler import compiled, inlined, kernel
from atoll.kernels.streams import below
from atoll.operators.crossover import binomial
from atoll.operators.donors import other_than, three_others
from atoll.operators.population import Population, draw_point, population_parameter
from atoll.operators.ranking import select_best
from atoll.operators.repair import repair, repair_parameter
from atoll.operators.selection import keep_winners
from atoll.operators.trial import mutate

INNER_ALGORITHMS, PAIRINGS, SURVIVORS = ("ga", "de"), ("entropy", "random"), ("one_island", "two_thirds")
GA, LOWEST_ENTROPY, ONE_ISLAND = 0, 0, 0
TRACES = ("entropy", "island_size", "population_size")
ENTROPY, ISLAND_SIZE, POPULATION_SIZE = range(len(TRACES))
LEAST_MEMBERS = 4


@kernel
def _populate(run: Run, settings: Settings, members: Population, points: np.ndarray) -> None:
    if settings.inner == GA:
        draw_genomes(run, settings, members, points)
        return
    for i in range(settings.population):
        draw_point(run, members.points[i])
    evaluate(run, members.points, settings.population, members.values)


@kernel
def _differential_generation(run: Run, settings: Settings, island: Population, trials: Population) -> None:
    x, size = island.points, island.values.size
    for i in range(size):
        trial, (a, b, c) = trials.points[i], three_others(run, size, i)
        mutate(trial, x[a], (settings.f, x[b], x[c]))
        binomial(run, trial, x[i], settings.cr)
        repair(run, trial, x[i], settings.repair)
    evaluate(run, trials.points, size, trials.values)
    keep_winners(island, trials, size)


@kernel
def _generation(run: Run, settings: Settings, world: Islands, count: int, points: np.ndarray) -> None:
    for k in range(count):
        if not running(run):
            return
        if settings.inner == GA:
            breed(run, settings, island_at(world, k), world.spare, points)
        else:
            _differential_generation(run, settings, island_at(world, k), world.spare)


@compiled
def _entropies(run: Run, settings: Settings, world: Islands, count: int) -> np.ndarray:
    """DE's points are coded as the GA would code them."""
    genomes, entropies = world.members.points, new_reals(count, 0.0)
    if settings.inner != GA:
        genomes = new_rows(world.edges[count], genome_width(run, settings.bits))
        for i in range(world.edges[count]):
            encode(run, settings, genomes[i], world.members.points[i])
    for k in range(count):
        entropies[k] = bit_entropy(genomes[world.edges[k] : world.edges[k + 1]], run.dimension * settings.bits)
    return entropies


@compiled
def _trace(run: Run, settings: Settings, world: Islands, count: int) -> None:
    entropies = _entropies(run, settings, world, count)
    for k in range(count):
        record(run, ENTROPY, world.numbers[k], entropies[k])
        record(run, ISLAND_SIZE, world.numbers[k], float(world.edges[k + 1] - world.edges[k]))
    record(run, POPULATION_SIZE, 0, float(world.edges[count]))


@compiled
def merge_a_pair(run: Run, settings: Settings, world: Islands, count: int) -> None:
    if settings.pairing == LOWEST_ENTROPY:
        select_best(_entropies(run, settings, world, count), count, 2, world.order)
        first, second = world.order[0], world.order[1]
    else:
        first = below(run, count)
        second = other_than(run, count, first)
    pooled = world.edges[first + 1] - world.edges[first] + world.edges[second + 1] - world.edges[second]
    survivors = settings.population // settings.islands if settings.survivors == ONE_ISLAND else 2 * pooled // 3
    merge(world, count, min(first, second), max(first, second), survivors)


@inlined
def _round_goes_on(run: Run, settings: Settings, generation: int, this_round: int, rounds: int) -> bool:
    if settings.generations > 0:
        return running(run) and generation < this_round * settings.generations
    return running(run) and run.spent * rounds < this_round * run.budget


@compiled
def _loop(run: Run, settings: Settings) -> None:
    count, is_genetic = settings.islands, settings.inner == GA
    rounds = count if settings.merging else settings.rounds
    world = new_islands(settings.population, count, genome_width(run, settings.bits) if is_genetic else run.width)
    points = new_rows(settings.population if is_genetic else 0, run.width)
    generation = 0
    for this_round in range(1, rounds + 1):
        while _round_goes_on(run, settings, generation, this_round, rounds):
            # The first population counts as a generation, so that g generations of n members cost g n evaluations.
            if generation == 0:
                _populate(run, settings, world.members, points)
            else:
                _generation(run, settings, world, count, points)
            generation += 1
            if generation == rounds * settings.generations:
                run.stopped = 1
            if sample_due(run):
                _trace(run, settings, world, count)
        if not running(run):
            return
        if settings.merging:
            merge_a_pair(run, settings, world, count)
            count -= 1
        elif count > 1:
            migrate(world, count, settings.migrants)


_SHARED = {
    "population": population_parameter(1000, LEAST_MEMBERS, "Members at the start, on all islands together (n)."),
    "generations": Parameter(
        0, "Generations in a round (m); the run ends with the last round. With 0, rounds share the budget.", 0, 10**9
    ),
    "inner": Parameter("ga", "A genetic algorithm on bit strings, or DE/rand/1/bin.", choices=INNER_ALGORITHMS),
    **GENETIC_PARAMETERS,
    "f": Parameter(0.5, "DE's scale factor.", 0, 2),
    "cr": Parameter(0.9, "DE's crossover rate.", 0, 1),
    "repair": repair_parameter("midpoint"),
}
# What the loop does unless a model declares otherwise: one population, for one round.
_SINGLE = {
    "islands": Parameter(1, ""),
    "rounds": Parameter(1, ""),
    "migrants": Parameter(0, ""),
    "pairing": Parameter(PAIRINGS[0], "", choices=PAIRINGS),
    "survivors": Parameter(SURVIVORS[0], "", choices=SURVIVORS),
}
ISLANDS = Parameter(8, "Islands at the start (k).", 1, MAX_ISLANDS)


def _check(parameters: Mapping[str, Any]) -> None:
    population, islands = parameters["population"], parameters.get("islands", 1)
    if population < LEAST_MEMBERS * islands:
        raise InputError(
            f"population is {population:,}; allowed: at least {LEAST_MEMBERS * islands:,}, "
            f"which is {LEAST_MEMBERS} for each of the {islands:,} islands"
        )
    if parameters.get("migrants", 0) > population // islands:
        raise InputError(
            f"migrants is {parameters['migrants']:,}; allowed: at most {population // islands:,}, the size of an island"
        )


def model(title: str, summary: str, own: Mapping[str, Parameter], *, merging: bool = False) -> Algorithm:
    """An algorithm on this loop, with these parameters besides the shared ones."""
    return Algorithm(
        title=title,
        summary=summary,
        loop=_loop,
        parameters={**own, **_SHARED},
        members=lambda parameters, dimension: parameters["population"],
        fixed={"merging": Parameter(merging, ""), **{name: _SINGLE[name] for name in _SINGLE if name not in own}},
        traces=TRACES,
        check=_check,
    )
