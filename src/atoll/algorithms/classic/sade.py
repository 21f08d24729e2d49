"""SaDE (Qin and Suganthan 2005), without its quasi-Newton local search."""

import numpy as np

from atoll.basics.parameters import Parameter
from atoll.engine.algorithm import Algorithm
from atoll.engine.run import Run, Settings, evaluate, running
from atoll.kernels.arrays import new_integers, new_reals
from atoll.kernels.compiler import compiled, inlined, kernel
from atoll.kernels.streams import normal, uniform
from atoll.operators.crossover import binomial
from atoll.operators.diversity import POPULATION_TRACES, trace_population
from atoll.operators.donors import three_others
from atoll.operators.population import Population, copy_member, new_population, population_parameter, random_population
from atoll.operators.ranking import best_of
from atoll.operators.repair import repair, repair_parameter
from atoll.operators.success_history import draw_cr
from atoll.operators.trial import mutate

RAND, TO_BEST = range(2)


@inlined
def _draw_f(run: Run) -> float:
    f = 0.0
    while not 0.0 < f <= 2.0:
        f = 0.5 + 0.3 * normal(run)
    return f


@kernel
def _make_trials(
    run: Run, rule: int, population: Population, trials: Population, cr: np.ndarray, strategy: np.ndarray, share: float
) -> None:
    x, size = population.points, population.values.size
    best = best_of(population.values, 0, size)
    for i in range(size):
        strategy[i] = RAND if uniform(run) < share else TO_BEST
        trial, f, (a, b, c) = trials.points[i], _draw_f(run), three_others(run, size, i)
        if strategy[i] == RAND:
            mutate(trial, x[a], (f, x[b], x[c]))
        else:
            mutate(trial, x[i], (f, x[best], x[i]), (f, x[b], x[c]))
        binomial(run, trial, x[i], cr[i])
        repair(run, trial, x[i], rule)


@kernel
def _select(
    population: Population, trials: Population, cr: np.ndarray, strategy: np.ndarray, tried: np.ndarray, won: np.ndarray
) -> tuple[float, int]:
    """Count each strategy's trials and wins; return the sum and the number of the winners' CR."""
    total, count = 0.0, 0
    for i in range(cr.size):
        tried[strategy[i]] += 1
        if trials.values[i] <= population.values[i]:
            copy_member(population, i, trials, i)
            won[strategy[i]] += 1
            total, count = total + cr[i], count + 1
    return total, count


@kernel
def learn_share(share: float, tried: np.ndarray, won: np.ndarray) -> float:
    """rand/1's new share, in proportion to the rates of success; unchanged when they cannot be compared."""
    for_rand, for_best = won[RAND] * tried[TO_BEST], won[TO_BEST] * tried[RAND]
    tried[RAND] = tried[TO_BEST] = won[RAND] = won[TO_BEST] = 0
    return for_rand / (for_rand + for_best) if for_rand + for_best > 0 else share


@compiled
def _loop(run: Run, settings: Settings) -> None:
    size = settings.population
    population, trials = random_population(run, size), new_population(run, size)
    cr, strategy, tried, won = new_reals(size, 0.0), new_integers(size), new_integers(2), new_integers(2)
    share, cr_centre, cr_total, cr_count, generation = 0.5, 0.5, 0.0, 0, 0
    trace_population(run, population.points, size)
    while running(run):
        if generation % settings.cr_redraw_period == 0:
            for i in range(size):
                cr[i] = draw_cr(run, cr_centre)
        _make_trials(run, settings.repair, population, trials, cr, strategy, share)
        evaluate(run, trials.points, size, trials.values)
        total, count = _select(population, trials, cr, strategy, tried, won)
        cr_total, cr_count, generation = cr_total + total, cr_count + count, generation + 1
        if generation % settings.cr_learning_period == 0 and cr_count > 0:
            cr_centre, cr_total, cr_count = cr_total / cr_count, 0.0, 0
        if generation % settings.strategy_learning_period == 0:
            share = learn_share(share, tried, won)
        trace_population(run, population.points, size)


ALGORITHM = Algorithm(
    title="SaDE",
    summary="DE that learns CR and the shares of rand/1 and current-to-best/1 (Qin and Suganthan 2005).",
    loop=_loop,
    parameters={
        "population": population_parameter(50),
        "strategy_learning_period": Parameter(50, "Generations between updates of the strategies' shares.", 1, 10**9),
        "cr_learning_period": Parameter(25, "Generations between updates of the mean CR.", 1, 10**9),
        "cr_redraw_period": Parameter(5, "Generations for which a member keeps its CR.", 1, 10**9),
        "repair": repair_parameter("redraw"),
    },
    members=lambda parameters, dimension: parameters["population"],
    traces=POPULATION_TRACES,
)
