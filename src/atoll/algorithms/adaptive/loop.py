"""The loop that GADE, JADE, SHADE and the -P variants share: one population, one mutation, one rule for F and CR."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from atoll.algorithms.adaptive.adaptation import HIGHEST_F, LOWEST_F, RULES, draw_controls, learn, new_adaptation
from atoll.basics.errors import InputError
from atoll.basics.parameters import Parameter, Value
from atoll.engine.algorithm import Algorithm
from atoll.engine.run import Run, Settings, evaluate, running
from atoll.engine.traces import record
from atoll.kernels.arrays import new_integers
from atoll.kernels.compiler import compiled, inlined, kernel
from atoll.kernels.streams import below, uniform
from atoll.operators.archive import archive_parameter, archive_parents
from atoll.operators.crossover import binomial
from atoll.operators.diversity import trace_diversity
from atoll.operators.donors import draw_other, three_others
from atoll.operators.population import Population, copy_member, new_population, population_parameter, random_population
from atoll.operators.ranking import select_best
from atoll.operators.repair import repair, repair_parameter
from atoll.operators.success_history import Controls, Memory, measure_gains
from atoll.operators.trial import mutate

MUTATIONS = ("rand", "pbest", "random_pbest")
RAND, PBEST, RANDOM_PBEST = range(len(MUTATIONS))
TRACES = ("diversity", "scale_factor", "crossover_rate")
SCALE_FACTOR, CROSSOVER_RATE = 1, 2
SMALLEST_ELITE = 2
# SaDE keeps the CR of every success of a period.
MOST_TRIALS_IN_A_PERIOD = 10**7

SETTINGS = {
    "adaptation": Parameter("gade", "The rule for F and CR.", choices=RULES),
    "mutation": Parameter("rand", "rand/1, or current-to-pbest/1 with a fixed or a random p.", choices=MUTATIONS),
    "accept_ties": Parameter(False, "A trial as good as its parent replaces it."),
    "population": population_parameter(60),
    "initial_f": Parameter(0.5, "The first centre of the scale factor.", LOWEST_F, 1),
    "initial_cr": Parameter(0.5, "The first centre of the crossover rate.", 0, 1),
    "f_step": Parameter(0.01, "Distance from F to its two neighbours (d1).", 0, HIGHEST_F),
    "cr_step": Parameter(0.01, "Distance from the centre of CR to its two neighbours (d2).", 0, 1),
    "learning_period": Parameter(20, "Generations between updates (LP).", 1, 10**6),
    "learning_rate": Parameter(0.1, "Weight of a generation's successes in the centres of F and CR (c).", 0, 1),
    "memory_size": Parameter(1, "Slots in the memories of F and CR (H).", 1, 10_000),
    "elite_share": Parameter(0.05, "Share of the best members that can guide a mutation (p; SHADE's largest).", 0, 1),
    "archive_rate": archive_parameter(0.0),
    "repair": repair_parameter("clip"),
}


@kernel
def rank_elite(values: np.ndarray, size: int, count: int, order: np.ndarray) -> None:
    """Make order[:count] the best of values[:size], best first; the lower index wins a tie."""
    select_best(values, size, count, order)
    for k in range(1, count):
        member, place = order[k], k
        while place > 0 and _precedes(values, member, order[place - 1]):
            order[place] = order[place - 1]
            place -= 1
        order[place] = member


@inlined
def _precedes(values: np.ndarray, a: int, b: int) -> bool:
    return values[a] < values[b] or (values[a] == values[b] and a < b)


@kernel
def _mutate_randomly(run: Run, x: np.ndarray, mutants: np.ndarray, f: np.ndarray) -> None:
    for i in range(f.size):
        a, b, c = three_others(run, f.size, i)
        mutate(mutants[i], x[a], (f[i], x[b], x[c]))


@kernel
def _mutate_towards_elite(
    run: Run,
    settings: Settings,
    population: Population,
    mutants: np.ndarray,
    f: np.ndarray,
    order: np.ndarray,
    archived: int,
) -> None:
    x, size = population.points, f.size
    largest = max(settings.elite_share * size, SMALLEST_ELITE)
    elite = int(largest + 0.5)
    rank_elite(population.values, size, elite, order)
    for i in range(size):
        if settings.mutation == RANDOM_PBEST:
            elite = int(SMALLEST_ELITE + uniform(run) * (largest - SMALLEST_ELITE) + 0.5)
        guide = order[below(run, elite)]
        a = draw_other(run, size, i)
        # The archive follows the members.
        b = draw_other(run, size + archived, i, a)
        mutate(mutants[i], x[i], (f[i], x[guide], x[i]), (f[i], x[a], x[b]))


@kernel
def _cross_and_repair(run: Run, rule: int, x: np.ndarray, trials: np.ndarray, cr: np.ndarray) -> None:
    for i in range(cr.size):
        binomial(run, trials[i], x[i], cr[i])
        repair(run, trials[i], x[i], rule)


@kernel
def _select(population: Population, trials: Population, controls: Controls, accept_ties: int) -> None:
    for i in range(controls.gain.size):
        if controls.gain[i] > 0.0 or (accept_ties and trials.values[i] == population.values[i]):
            copy_member(population, i, trials, i)


@kernel
def _trace(run: Run, points: np.ndarray, size: int, centres: Memory) -> None:
    if trace_diversity(run, points, size):
        f = cr = 0.0
        for slot in range(centres.f.size):
            f, cr = f + centres.f[slot], cr + centres.cr[slot]
        record(run, SCALE_FACTOR, 0, f / centres.f.size)
        record(run, CROSSOVER_RATE, 0, cr / centres.f.size)


@compiled
def _loop(run: Run, settings: Settings) -> None:
    size, capacity, archived = settings.population, int(settings.archive_rate * settings.population + 0.5), 0
    population, trials = random_population(run, size, capacity), new_population(run, size)
    adaptation, order = new_adaptation(settings), new_integers(size)
    x, controls = population.points, adaptation.controls
    _trace(run, x, size, adaptation.centres)
    while running(run):
        draw_controls(run, settings, adaptation)
        if settings.mutation == RAND:
            _mutate_randomly(run, x, trials.points, controls.f)
        else:
            _mutate_towards_elite(run, settings, population, trials.points, controls.f, order, archived)
        _cross_and_repair(run, settings.repair, x, trials.points, controls.cr)
        evaluate(run, trials.points, size, trials.values)
        successes = measure_gains(controls.gain, population.values, trials.values, size)
        learn(run, settings, adaptation, population.values, successes)
        archived = archive_parents(run, x, controls.gain, size, size, archived, capacity)
        _select(population, trials, controls, settings.accept_ties)
        _trace(run, x, size, adaptation.centres)


def _check_period(parameters: Mapping[str, Any]) -> None:
    trials = parameters["population"] * parameters.get("learning_period", 1)
    if trials > MOST_TRIALS_IN_A_PERIOD:
        raise InputError(f"population × learning_period is {trials:,}; allowed: at most {MOST_TRIALS_IN_A_PERIOD:,}")


def adaptive_de(title: str, summary: str, defaults: Mapping[str, Value], **fixed: Value) -> Algorithm:
    """`defaults` names the SETTINGS that users may change. The others are as `fixed`, or else as declared."""
    chosen = {**defaults, **fixed}
    declared = {**SETTINGS, **{name: replace(SETTINGS[name], default=value) for name, value in chosen.items()}}
    return Algorithm(
        title=title,
        summary=summary,
        loop=_loop,
        parameters={name: declared[name] for name in defaults},
        fixed={name: parameter for name, parameter in declared.items() if name not in defaults},
        members=lambda parameters, dimension: parameters["population"],
        traces=TRACES,
        check=_check_period,
    )
