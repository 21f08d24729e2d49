"""jDE on a population that halves in stages: the one loop of dynNP-DE, jDE with two strategies, and SPSRDEMMS."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from atoll.algorithms.dynnp.leaders import (
    BEST_PART,
    EXCHANGED,
    LEADER_ROWS,
    LEADER_RULES,
    MAIN,
    MEMBERS,
    appoint,
    migrate_back,
    migrate_out,
)
from atoll.algorithms.dynnp.members import Members, new_members, overwrite, random_members, take_if_better
from atoll.basics.errors import InputError
from atoll.basics.limits import MAX_POPULATION
from atoll.basics.parameters import Parameter, Value
from atoll.engine.algorithm import Algorithm
from atoll.engine.lookahead import Lookahead, lookahead_for, pay_for_first, preview
from atoll.engine.run import Run, Settings, evaluate, running
from atoll.kernels.compiler import inlined, kernel
from atoll.kernels.streams import below, uniform
from atoll.operators.crossover import NO_GENE, mix_genes
from atoll.operators.diversity import POPULATION_TRACES, trace_population
from atoll.operators.donors import three_others
from atoll.operators.population import population_parameter
from atoll.operators.repair import repair, repair_parameter
from atoll.operators.self_adaptation import RENEWAL, renew
from atoll.operators.trial import mutate

SCHEDULES = ("equal_stages", "cumulative")
EQUAL_STAGES, CUMULATIVE = range(len(SCHEDULES))
ROUNDINGS = ("down", "up")
# From this size on, the main part uses rand/1 alone.
LARGE_POPULATION = 100

# The defaults are dynNP-DE's.
PARAMETERS = {
    "population": population_parameter(100, description="Members in the first stage."),
    "stages": Parameter(4, "Stages (p_max); the population halves between one and the next.", 1, 20),
    "min_population": population_parameter(10, description="No halving leaves fewer members than this (NP_min)."),
    "schedule": Parameter(
        "equal_stages",
        "Halve after equal shares of the budget, or when the run's generation count passes budget / (stages NP).",
        choices=SCHEDULES,
    ),
    "rounding": Parameter("down", "Half of 25 members is 12, or 13.", choices=ROUNDINGS),
    "forced_gene": Parameter(True, "Crossover takes at least one gene from the mutant."),
    "best_share": Parameter(0.0, "Share of best/1 among the main part's mutations, once under 100 members.", 0, 1),
    "best_members": Parameter(0, "Members at the end that always use best/1 (NP_best).", 0, MAX_POPULATION),
    "migration_threshold": Parameter(0.5, "How far the best part's leader must move to migrate back (d_ε).", 0),
    "leaders": Parameter(
        "copies", "Each part's best is kept as a copy, or is one of its members.", choices=LEADER_RULES
    ),
    "renewal_probability": RENEWAL,
    "repair": repair_parameter("clip"),
}
BEST_PART_PARAMETERS = ("best_members", "migration_threshold", "leaders")


class Search(NamedTuple):
    members: Members
    trials: Members
    leaders: Members
    lookahead: Lookahead


@kernel
def _make_trials(run: Run, settings: Settings, search: Search, size: int, leader: int, start: int, stop: int) -> None:
    """Make the trials of members `start` to `stop`, who share a leader. Each takes equally many random numbers."""
    members, trials, x = search.members, search.trials, search.members.points
    share = settings.best_share if size < LARGE_POPULATION else 0.0
    for i in range(start, stop):
        trials.f[i], trials.cr[i] = renew(run, members.f[i], members.cr[i], settings.renewal_probability)
        trial, (a, b, c) = trials.points[i], three_others(run, size, i)
        follows = leader == BEST_PART or (share > 0.0 and uniform(run) < share)
        mutate(trial, search.leaders.points[leader] if follows else x[a], (trials.f[i], x[b], x[c]))
        mix_genes(run, trial, x[i], trials.cr[i], below(run, run.dimension) if settings.forced_gene else NO_GENE)
        repair(run, trial, x[i], settings.repair)


@inlined
def _takes_the_lead(search: Search, leader: int, i: int) -> bool:
    """Trial i replaces the leader if it beats both that and its parent."""
    if search.trials.values[i] >= min(search.members.values[i], search.leaders.values[leader]):
        return False
    overwrite(search.leaders, leader, search.trials, i)
    return True


@kernel
def _try_best_part(run: Run, settings: Settings, search: Search, start: int, size: int) -> None:
    """Each trial starts from the leader that the one before left. The guess is that the leader stays."""
    points, values = search.trials.points, search.trials.values
    while start < size:
        stop, position = min(start + search.lookahead.span, size), run.counter
        _make_trials(run, settings, search, size, BEST_PART, start, stop)
        draws_per_trial = (run.counter - position) // (stop - start)
        preview(run, search.lookahead, points[start:], stop - start, values[start:])
        leader_stays = True
        while leader_stays and start < stop:
            pay_for_first(run, search.lookahead, points[start:], values[start:])
            leader_stays = not _takes_the_lead(search, BEST_PART, start)
            start += 1
        # Discarded trials are made again from the same random numbers.
        run.counter -= draws_per_trial * (stop - start)


@kernel
def _generation(run: Run, settings: Settings, search: Search, size: int) -> None:
    members, trials, leaders, split = search.members, search.trials, search.leaders, size - settings.best_members
    if settings.leaders == MEMBERS:
        appoint(leaders, MAIN, members, 0, split)
        appoint(leaders, BEST_PART, members, split, size)
    _make_trials(run, settings, search, size, MAIN, 0, split)
    evaluate(run, trials.points, split, trials.values)
    for i in range(split):
        _takes_the_lead(search, MAIN, i)
    if split < size:
        migrate_out(settings, leaders, members, split, size)
        _try_best_part(run, settings, search, split, size)
    for i in range(size):
        take_if_better(members, i, trials, i)
    if split < size:
        migrate_back(run, settings, leaders, members, split)


@inlined
def _stage_is_over(run: Run, settings: Settings, stage: int, generation: int, size: int) -> bool:
    if settings.schedule == CUMULATIVE:
        return generation > run.budget // (settings.stages * size)
    return run.spent * settings.stages >= stage * run.budget


@kernel
def _halve(members: Members, size: int, half: int) -> None:
    """Member i meets member half + i. One left over has no rival, or, when rounding down, meets the last survivor."""
    for rival in range(half, size):
        take_if_better(members, min(rival - half, half - 1), members, rival)


@kernel
def _evolve(run: Run, settings: Settings, search: Search) -> None:
    members, leaders = search.members, search.leaders
    size, stage, generation = settings.population, 1, 0
    appoint(leaders, MAIN, members, 0, size)
    appoint(leaders, BEST_PART, members, size - settings.best_members, size)
    appoint(leaders, EXCHANGED, members, size - settings.best_members, size)
    trace_population(run, members.points, size)
    while running(run):
        half = (size + settings.rounding) // 2
        may_halve = stage < settings.stages and half >= settings.min_population
        if may_halve and _stage_is_over(run, settings, stage, generation, size):
            _halve(members, size, half)
            size, stage = half, stage + 1
        _generation(run, settings, search, size)
        trace_population(run, members.points, size)
        generation += 1


def _loop(run: Run, settings: Settings) -> None:
    size = settings["population"]
    members = random_members(run, size)
    _evolve(run, settings, Search(members, new_members(run, size), new_members(run, LEADER_ROWS), lookahead_for(run)))


def _check(parameters: Mapping[str, Any]) -> None:
    best_members = parameters.get("best_members", 0)
    for name in ("population", "min_population"):
        if best_members >= parameters[name]:
            raise InputError(f"best_members is {best_members}; allowed: less than {name}, which is {parameters[name]}")


def halving_algorithm(title: str, summary: str, *, without: tuple[str, ...] = (), **defaults: Value) -> Algorithm:
    """A variant with its own defaults. The parameters that it is `without` stay at dynNP-DE's values."""
    declared = {name: replace(each, default=defaults.get(name, each.default)) for name, each in PARAMETERS.items()}
    return Algorithm(
        title=title,
        summary=summary,
        loop=_loop,
        parameters={name: parameter for name, parameter in declared.items() if name not in without},
        fixed={name: PARAMETERS[name] for name in without},
        members=lambda parameters, dimension: parameters["population"],
        traces=POPULATION_TRACES,
        check=_check,
    )
