"""εDE (Takahama and Sakai 2006): rand/1/exp at an ε level, with gradient repair and the least violating points kept."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from atoll.operators.epsilon_members import (
    VALUE,
    VIOLATION,
    copy_figures,
    epsilon_parameters,
    first_epsilon,
    order_by_violation,
    population_with_figures,
    rank_at,
)
from atoll.parts import (
    POPULATION_TRACES,
    Algorithm,
    InputError,
    Parameter,
    Population,
    Run,
    Settings,
    compiled,
    copy_member,
    epsilon_level,
    evaluate_constrained,
    exponential,
    gradient_repair,
    inlined,
    kernel,
    mutate,
    new_population,
    population_parameter,
    record,
    repair,
    repair_parameter,
    running,
    three_others,
    trace_population,
    uniform,
)

TRACES = (*POPULATION_TRACES, "epsilon")
EPSILON = TRACES.index("epsilon")


class State(NamedTuple):
    population: Population
    """The members, and after them the elites: the least violating points so far."""
    figures: np.ndarray
    trials: Population
    trial_figures: np.ndarray


@kernel
def make_trials(run: Run, settings: Settings, state: State, elites: int) -> None:
    x, trials = state.population.points, state.trials.points
    for i in range(settings.population):
        r1, r2, r3 = three_others(run, settings.population + elites, i)
        mutate(trials[i], x[r1], (settings.f, x[r2], x[r3]))
        exponential(run, trials[i], x[i], settings.cr)
        repair(run, trials[i], x[i], settings.repair)


@compiled
def repair_some(run: Run, settings: Settings, state: State, epsilon: float) -> None:
    """A trial may be repaired if both it and its parent lie outside the ε level."""
    figures = state.trial_figures
    for i in range(settings.population):
        if min(state.figures[i, VIOLATION], figures[i, VIOLATION]) > epsilon and uniform(run) < settings.gradient_rate:
            repaired = gradient_repair(run, state.trials.points[i], settings.gradient_steps, epsilon)
            figures[i, VALUE], figures[i, VIOLATION] = repaired


@inlined
def admit(state: State, row: int, trial: int) -> None:
    copy_member(state.population, row, state.trials, trial)
    copy_figures(state.figures, row, state.trial_figures, trial)


@kernel
def select(state: State, size: int, elites: int, epsilon: float) -> None:
    population, figures, trials, trial_figures = state
    rank_at(epsilon, population, figures, size)
    rank_at(epsilon, trials, trial_figures, size)
    for i in range(size):
        # Between equal violations, the value decides.
        if (trials.values[i], trial_figures[i, VALUE]) < (population.values[i], figures[i, VALUE]):
            admit(state, i, i)
        worst = size
        for row in range(size + 1, size + elites):
            worst = row if figures[row, VIOLATION] > figures[worst, VIOLATION] else worst
        if elites > 0 and trial_figures[i, VIOLATION] < figures[worst, VIOLATION]:
            admit(state, worst, i)


@compiled
def search(run: Run, settings: Settings) -> None:
    size = settings.population
    population, figures = population_with_figures(run, size, settings.elites)
    state = State(population, figures, new_population(run, size), np.zeros((size, 2)))
    order, first = order_by_violation(figures, size), first_epsilon(run, settings, figures, size)
    for k in range(settings.elites):
        copy_member(population, size + k, population, order[k])
        copy_figures(figures, size + k, figures, order[k])
    while True:
        epsilon = epsilon_level(run, first, settings.epsilon_share, settings.epsilon_exponent)
        if trace_population(run, population.points, size):
            record(run, EPSILON, 0, epsilon)
        if not running(run):
            return
        elites = settings.elites if epsilon > 0.0 else 0
        make_trials(run, settings, state, elites)
        evaluate_constrained(run, state.trials.points, size, state.trials.values, state.trial_figures)
        repair_some(run, settings, state, epsilon)
        select(state, size, elites, epsilon)


def check(given: Mapping[str, Any]) -> None:
    if given["elites"] > given["population"]:
        raise InputError(f"elites is {given['elites']}; allowed: at most the population, {given['population']}")


ALGORITHM = Algorithm(
    title="εDE",
    summary="DE for constraints, with a falling ε level and repair along gradients (Takahama and Sakai 2006).",
    loop=search,
    parameters={
        "population": population_parameter(40),
        "f": Parameter(0.7, "The scale factor (F).", 0, 2),
        "cr": Parameter(0.9, "The crossover rate (CR).", 0, 1),
        "elites": Parameter(3, "The least violating points that serve as donors while ε is above 0 (Ne).", 0, 10_000),
        **epsilon_parameters(rank=0.2, share=0.2, exponent=5.0, rate=0.01, steps=3),
        "repair": repair_parameter("midpoint"),
    },
    members=lambda given, dimension: given["population"] + given["elites"],
    traces=TRACES,
    check=check,
)
