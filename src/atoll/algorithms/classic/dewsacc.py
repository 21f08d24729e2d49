"""DEwSAcc (Zamuda et al. 2008): each member adapts its own controls, and varies its own subset of the coordinates."""

from typing import NamedTuple

import numpy as np

from atoll.basics.parameters import Parameter
from atoll.engine.algorithm import Algorithm
from atoll.engine.run import Run, Settings, evaluate, running
from atoll.kernels.arrays import new_integers, new_rows
from atoll.kernels.bits import choose
from atoll.kernels.compiler import compiled, inlined, kernel
from atoll.kernels.lanes import LANES, fma, maximum, minimum, sqrt
from atoll.kernels.maths import exp
from atoll.kernels.memory import load, store
from atoll.kernels.streams import COINS, below, coins, normal, uniform, uniforms
from atoll.operators.diversity import trace_diversity
from atoll.operators.donors import three_others
from atoll.operators.population import Population, copy_member, new_population, population_parameter, random_population
from atoll.operators.ranking import best_of
from atoll.operators.repair import repair, repair_parameter
from atoll.operators.trial import mutate

# A row of controls. RATE is the chance that a coordinate joins the subset, and PERIOD the generations that it lasts.
F, CR, RATE, PERIOD = CONTROLS = range(4)
CONTROL_COUNT = len(CONTROLS)
LOW, HIGH = range(2)
LONGEST_PERIOD = 100.0
STARTS = ("one", "random")
ONE, RANDOM = range(len(STARTS))
RAND_SHARE, BEST_SHARE = 0.5, 0.1


class Habits(NamedTuple):
    """A row for each member. A subset has one bit for each coordinate, COINS to a word."""

    controls: np.ndarray
    trial_controls: np.ndarray
    subsets: np.ndarray
    subset_ages: np.ndarray
    limits: np.ndarray


@compiled
def new_habits(run: Run, size: int, initial_period: int) -> Habits:
    """Controls start anywhere within their limits, unless the period is to start at one generation."""
    limits, controls, words = new_rows(2, LANES), new_rows(size, LANES), -(-run.width // COINS)
    limits[LOW, CR] = limits[LOW, RATE] = 1.0 / run.dimension
    limits[HIGH, F] = limits[HIGH, CR] = limits[HIGH, RATE] = limits[LOW, PERIOD] = 1.0
    limits[HIGH, PERIOD] = LONGEST_PERIOD
    for i in range(size):
        low, high = load(limits[LOW], 0), load(limits[HIGH], 0)
        store(controls[i], 0, fma(uniforms(run), high - low, low))
        if initial_period == ONE:
            controls[i, PERIOD] = 1.0
    return Habits(
        controls, new_rows(size, LANES), new_integers(size * words).reshape(size, words), new_integers(size), limits
    )


@inlined
def _perturb_controls(run: Run, habits: Habits, i: int, tau: float) -> None:
    controls = habits.trial_controls[i]
    for k in range(CONTROL_COUNT):
        controls[k] = normal(run)
    scaled = load(habits.controls[i], 0) * exp(tau * load(controls, 0))
    store(controls, 0, minimum(maximum(scaled, load(habits.limits[LOW], 0)), load(habits.limits[HIGH], 0)))


@inlined
def _age_subset(run: Run, habits: Habits, i: int) -> None:
    controls = habits.trial_controls[i]
    if not 0 < habits.subset_ages[i] < controls[PERIOD]:
        habits.subset_ages[i] = 0
        for word in range(habits.subsets.shape[1]):
            habits.subsets[i, word] = coins(run, controls[RATE])
    habits.subset_ages[i] += 1


@inlined
def _mutate(run: Run, mutant: np.ndarray, x: np.ndarray, i: int, best: int, f: float) -> None:
    (a, b, c), draw = three_others(run, len(x), i), uniform(run)
    if draw < RAND_SHARE:
        mutate(mutant, x[a], (f, x[b], x[c]))
    elif draw < 1.0 - BEST_SHARE:
        mutate(mutant, x[a], ((f + 1) / 2, x[b], x[a]), ((f + 1) / 2, x[c], x[a]))
    else:
        mutate(mutant, x[best], (f, x[a], x[b]))


@inlined
def _cross_within(run: Run, trial: np.ndarray, parent: np.ndarray, cr: float, subset: np.ndarray) -> None:
    forced = below(run, run.dimension)
    for word in range(subset.size):
        kept = (coins(run, cr) | (int(forced // COINS == word) << (forced % COINS))) & subset[word]
        for j in range(word * COINS, min((word + 1) * COINS, trial.size), LANES):
            store(trial, j, choose(kept, load(trial, j), load(parent, j)))
            kept >>= LANES


@kernel
def generation(run: Run, settings: Settings, population: Population, trials: Population, habits: Habits) -> None:
    x, size, tau = population.points, settings.population, settings.learning_factor / sqrt(float(run.dimension))
    best = best_of(population.values, 0, size)
    for i in range(size):
        _perturb_controls(run, habits, i, tau)
        _age_subset(run, habits, i)
        _mutate(run, trials.points[i], x, i, best, habits.trial_controls[i, F])
        _cross_within(run, trials.points[i], x[i], habits.trial_controls[i, CR], habits.subsets[i])
        repair(run, trials.points[i], x[i], settings.repair)
    evaluate(run, trials.points, size, trials.values)
    for i in range(size):
        if trials.values[i] < population.values[i]:
            copy_member(population, i, trials, i)
            store(habits.controls[i], 0, load(habits.trial_controls[i], 0))
    trace_diversity(run, x, size)


@compiled
def _loop(run: Run, settings: Settings) -> None:
    size = settings.population
    population, trials = random_population(run, size), new_population(run, size)
    habits = new_habits(run, size, settings.initial_period)
    trace_diversity(run, population.points, size)
    while running(run):
        generation(run, settings, population, trials, habits)


ALGORITHM = Algorithm(
    title="DEwSAcc",
    summary="DE with log-normal self-adaptation, whose members each vary some coordinates only (Zamuda et al. 2008).",
    loop=_loop,
    parameters={
        "population": population_parameter(100, description="Members of the population; its authors use D."),
        "learning_factor": Parameter(0.2, "The step of self-adaptation, τ, times the square root of D.", 0, 10),
        "initial_period": Parameter(
            "one", "Generations that a first subset lasts: 1 (fitted), or 1 to 100 at random.", choices=STARTS
        ),
        "repair": repair_parameter("midpoint"),
    },
    members=lambda parameters, dimension: parameters["population"],
    traces=("diversity",),
)
