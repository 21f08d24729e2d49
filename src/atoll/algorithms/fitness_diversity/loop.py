"""Islands that swap members when their values draw together (Weber, Tirronen and Neri 2009), under four searches."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from atoll.algorithms.fitness_diversity.members import (
    Members,
    keep_better,
    new_members,
    part_of,
    reevaluate,
    replace_member,
    swap_members,
)
from atoll.algorithms.fitness_diversity.strategies import breed_by_rank, breed_by_recombination, keep_best_of_both
from atoll.algorithms.fitness_diversity.swarm import fly
from atoll.basics.errors import InputError
from atoll.basics.limits import MAX_DIMENSION, MAX_ISLANDS
from atoll.basics.parameters import Parameter
from atoll.engine.algorithm import Algorithm
from atoll.engine.run import Run, Settings, evaluate, running
from atoll.engine.traces import SAMPLES, record, sample_due
from atoll.kernels.arrays import new_integers, new_reals
from atoll.kernels.compiler import compiled, kernel
from atoll.kernels.streams import shuffle
from atoll.operators.crossover import binomial
from atoll.operators.donors import three_others
from atoll.operators.population import population_parameter, random_population
from atoll.operators.ranking import best_of, worst_of
from atoll.operators.repair import CLIP, repair
from atoll.operators.trial import mutate

SEARCHES = ("ca", "de", "pso", "es")
CA, DE, PSO, ES = range(len(SEARCHES))
# The last has a series for each coordinate, and one sample, at the end of the run.
TRACES = ("best_fitness", "mean_fitness", "fitness_diversity", "best_member")
BEST_FITNESS, MEAN_FITNESS, FITNESS_DIVERSITY, BEST_MEMBER = range(len(TRACES))

ISLAND_PARAMETERS = {
    "islands": Parameter(10, "Populations that evolve side by side.", 1, MAX_ISLANDS),
    "island_size": population_parameter(30, description="Members of each island."),
    "migration": Parameter(True, "Islands swap members; otherwise they are isolated."),
    "threshold": Parameter(0.05, "An island swaps members when its worst and best values are closer than this (γ).", 0),
    "migrants": Parameter(10, "Members that each side gives in a swap.", 1),
}
REEVALUATE = Parameter(True, "Evaluate survivors again in each generation, and average. Only noise makes it useful.")
# What the loop reads for a search that has no such parameter.
_UNUSED = {
    "reevaluate": Parameter(False, ""),
    **dict.fromkeys(("sigma", "pressure", "f", "cr", "phi1", "phi2", "speed_limit"), Parameter(0.0, "")),
}


class World(NamedTuple):
    members: Members
    offspring: Members
    """In a swarm these are the particles, and the members their best points."""
    diversities: np.ndarray
    spare: np.ndarray
    order: np.ndarray


@compiled
def new_world(run: Run, settings: Settings) -> World:
    size = settings.islands * settings.island_size
    first = random_population(run, size)
    members, offspring = new_members(run, first, settings.sigma), new_members(run, first, 0.0)
    return World(members, offspring, new_reals(settings.islands, 0.0), new_reals(2 * size, 0.0), new_integers(2 * size))


@kernel
def _breed(run: Run, settings: Settings, members: Members, offspring: Members) -> None:
    x, size = members.points, members.values.size
    if settings.search == CA:
        breed_by_rank(run, members, offspring, settings.pressure)
    elif settings.search == ES:
        breed_by_recombination(run, members, offspring)
    elif settings.search == PSO:
        fly(run, settings, members, offspring)
    else:
        for i in range(size):
            a, b, c = three_others(run, size, i)
            mutate(offspring.points[i], x[a], (settings.f, x[b], x[c]))
            binomial(run, offspring.points[i], x[i], settings.cr)
    for i in range(size):
        repair(run, offspring.points[i], x[i], CLIP)


@kernel
def _select(settings: Settings, world: World, members: Members, offspring: Members) -> None:
    if settings.search == CA:
        for i in range(members.values.size):
            replace_member(members, i, offspring, i)
    elif settings.search == ES:
        keep_best_of_both(members, offspring, world.spare, world.order)
    else:
        keep_better(members, offspring)


@kernel
def measure_diversities(settings: Settings, world: World) -> None:
    values = world.members.values
    for k in range(settings.islands):
        start, stop = k * settings.island_size, (k + 1) * settings.island_size
        best, worst = values[best_of(values, start, stop)], values[worst_of(values, start, stop)]
        world.diversities[k] = 0.0 if best == worst else worst - best


@kernel
def migrate(run: Run, settings: Settings, world: World) -> None:
    """In turn, each island below the threshold swaps random members with the least diverse of the others."""
    size, diversities = settings.island_size, world.diversities
    for k in range(settings.islands):
        partner = -1
        for other in range(settings.islands):
            if other != k and (partner < 0 or diversities[other] < diversities[partner]):
                partner = other
        if partner >= 0 and diversities[k] < settings.threshold:
            shuffle(run, world.order, size)
            shuffle(run, world.order[size:], size)
            for m in range(settings.migrants):
                ours, theirs = k * size + world.order[m], partner * size + world.order[size + m]
                swap_members(world.members, ours, theirs)
                swap_members(world.offspring, ours, theirs)


@kernel
def _generation(run: Run, settings: Settings, world: World) -> None:
    members, offspring, size = world.members, world.offspring, settings.island_size
    total = members.values.size
    for start in range(0, total, size):
        _breed(run, settings, part_of(members, start, start + size), part_of(offspring, start, start + size))
    evaluated = evaluate(run, offspring.points, total, offspring.values)
    if settings.reevaluate:
        reevaluate(run, members, world.spare)
    # An island that the budget cut short stays as it was.
    for start in range(0, evaluated - size + 1, size):
        _select(settings, world, part_of(members, start, start + size), part_of(offspring, start, start + size))


@kernel
def _trace(run: Run, settings: Settings, world: World) -> None:
    values, size = world.members.values, settings.island_size
    for k in range(settings.islands):
        total = 0.0
        for value in values[k * size : (k + 1) * size]:
            total += value
        record(run, BEST_FITNESS, k, values[best_of(values, k * size, (k + 1) * size)])
        record(run, MEAN_FITNESS, k, total / size)
        record(run, FITNESS_DIVERSITY, k, world.diversities[k])
    if not running(run):
        best = world.members.points[best_of(values, 0, values.size)]
        for j in range(run.dimension):
            record(run, BEST_MEMBER, j, best[j])


@compiled
def _loop(run: Run, settings: Settings) -> None:
    world = new_world(run, settings)
    while True:
        measure_diversities(settings, world)
        if sample_due(run):
            _trace(run, settings, world)
        if not running(run):
            return
        if settings.migration:
            migrate(run, settings, world)
        _generation(run, settings, world)


def _check(parameters: Mapping[str, Any]) -> None:
    migrants, size = parameters["migrants"], parameters["island_size"]
    if parameters["migration"] and parameters["islands"] > 1 and migrants > size:
        raise InputError(f"migrants is {migrants}; allowed: at most island_size, which is {size}")


def on_islands(search: str, title: str, summary: str, own: Mapping[str, Parameter]) -> Algorithm:
    return Algorithm(
        title=title,
        summary=f"{summary}, on islands with fitness-diversity migration (Weber, Tirronen and Neri 2009).",
        loop=_loop,
        parameters={**ISLAND_PARAMETERS, **own},
        members=lambda parameters, dimension: parameters["islands"] * parameters["island_size"],
        fixed={
            "search": Parameter(search, "", choices=SEARCHES),
            **{name: parameter for name, parameter in _UNUSED.items() if name not in own},
        },
        traces=TRACES,
        # The addition makes room for the best member's coordinates.
        series=lambda parameters: parameters["islands"] + MAX_DIMENSION // (SAMPLES * len(TRACES)),
        check=_check,
    )
