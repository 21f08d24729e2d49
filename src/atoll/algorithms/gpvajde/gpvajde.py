"""gPVajDE (Fister et al. 2021): jDE on a ring of islands whose members age, reproduce, migrate and die."""

from collections.abc import Mapping
from typing import Any

from atoll.algorithms.gpvajde.agents import (
    CLONE,
    DEATH,
    MIGR,
    REBIRTH,
    REPR,
    Archipelago,
    add_row,
    move_and_bury,
    new_archipelago,
    settle,
    total_inertia,
)
from atoll.algorithms.gpvajde.decisions import (
    LIFETIME_RULES,
    NOBODY,
    SIZE_CONTROLS,
    births_allowed,
    cull_to_line,
    decide,
    grow_older,
    reference_size,
)
from atoll.algorithms.gpvajde.neighbourhood import LEAST_MEMBERS, NEIGHBOURHOODS, three_neighbours
from atoll.basics.limits import MAX_ISLANDS
from atoll.operators.self_adaptation import INITIAL_CR, INITIAL_F, RENEWAL, renew
from atoll.parts import (
    Algorithm,
    InputError,
    Parameter,
    Run,
    Settings,
    compiled,
    copy_member,
    draw_point,
    evaluate,
    inlined,
    kernel,
    make_trial,
    population_parameter,
    record,
    repair_parameter,
    running,
    sample_due,
    shuffle,
)

TRACES = ("diversity", "island_size", "reference_size", "member_diversity", "population_size", "least_island_size")
DIVERSITY, ISLAND_SIZE, REFERENCE_SIZE, MEMBER_DIVERSITY, POPULATION_SIZE, LEAST_ISLAND_SIZE = range(len(TRACES))
SCOPES = ("island", "all_islands")
EACH_ISLAND, ALL_ISLANDS = range(len(SCOPES))


@inlined
def make_offspring(run: Run, settings: Settings, world: Archipelago, slot: int, position: int, best: int) -> None:
    errand, x, trial = world.errands[slot], world.members.points, world.trials.points[slot]
    if errand.action == REBIRTH:
        errand.f, errand.cr = settings.initial_f, settings.initial_cr
        draw_point(run, trial)
        return
    island, parent, at = world.islands[errand.island], world.traits[errand.parent], world.positions
    errand.f, errand.cr = renew(run, parent.f, parent.cr, settings.renewal_probability)
    a, b, c = three_neighbours(run, settings.neighbourhood, island.size, position)
    base = best if (errand.action == REPR) != bool(settings.swap_strategies) else island.start + at[a]
    difference = errand.f, x[island.start + at[b]], x[island.start + at[c]]
    make_trial(run, trial, x[errand.parent], errand.cr, settings.repair, x[base], difference)


@kernel
def act(run: Run, settings: Settings, world: Archipelago, k: int, trials: int, moves: int) -> tuple[int, int]:
    """Let each member of island k choose and begin its action; return the new numbers of trials and of moves."""
    island, survey = world.islands[k], grow_older(settings, world, k)
    births, island.successes = births_allowed(run, settings, island.size, island.successes), 0
    cull_to_line(run, settings, world, k)
    shuffle(run, world.positions, island.size)
    for position in range(island.size):
        row = island.start + world.positions[position]
        action, destination = decide(run, settings, world, k, row, survey, births)
        if destination != NOBODY:
            world.islands[destination].planned += 1
        if action == MIGR:
            world.moves[moves].member, world.moves[moves].destination = row, destination
            moves += 1
        if action == MIGR or action == DEATH:  # noqa: SIM109 (numba would search a tuple)
            world.traits[row].leaving = 1
            island.planned -= 1
        else:
            errand = world.errands[trials]
            errand.action, errand.parent, errand.island = action, row, k
            make_offspring(run, settings, world, trials, position, survey.best)
            births -= action == REPR
            trials += 1
    return trials, moves


@inlined
def list_survivors(world: Archipelago, count: int) -> int:
    """Only a CLONE trial that is worse than its parent is lost. Counting is faster than an unpredictable `if`."""
    listed = 0
    for slot in range(count):
        errand, world.survivors[listed] = world.errands[slot], slot
        listed += (errand.action != CLONE) | (world.trials.values[slot] <= world.members.values[errand.parent])
    return listed


@kernel
def place_trials(settings: Settings, world: Archipelago, count: int) -> None:
    for slot in world.survivors[: list_survivors(world, count)]:
        errand, value = world.errands[slot], world.trials.values[slot]
        parent_value = world.members.values[errand.parent]
        world.islands[errand.island].successes += value < parent_value
        if errand.action == CLONE and (value == parent_value or settings.inherit_age):
            copy_member(world.members, errand.parent, world.trials, slot)
            world.traits[errand.parent].f, world.traits[errand.parent].cr = errand.f, errand.cr
        else:
            row = add_row(world, errand.island) if errand.action == REPR else errand.parent
            settle(world, row, world.trials, slot, errand.f, errand.cr)


@kernel
def trace(run: Run, settings: Settings, world: Archipelago) -> None:
    for island in world.islands:
        island.least = min(island.least, island.size)
    if sample_due(run):
        diversity, members = total_inertia(world)
        record(run, DIVERSITY, 0, diversity)
        record(run, REFERENCE_SIZE, 0, float(reference_size(run, settings)))
        for k in range(settings.islands):
            record(run, ISLAND_SIZE, k, float(world.islands[k].size))
            record(run, LEAST_ISLAND_SIZE, k, float(world.islands[k].least))
            world.islands[k].least = settings.max_population
        record(run, MEMBER_DIVERSITY, 0, diversity / members)
        record(run, POPULATION_SIZE, 0, float(members))


@kernel
def generation(run: Run, settings: Settings, world: Archipelago) -> None:
    for island in world.islands:
        island.planned = island.size
    trials = moves = 0
    for k in range(settings.islands):
        trials, moves = act(run, settings, world, k, trials, moves)
    evaluate(run, world.trials.points, trials, world.trials.values)
    place_trials(settings, world, trials)
    move_and_bury(world, moves)
    trace(run, settings, world)


@compiled
def search(run: Run, settings: Settings) -> None:
    if settings.max_population_of == ALL_ISLANDS:
        settings.max_population //= settings.islands
    size, largest = (settings.min_population + settings.max_population) // 2, settings.max_population
    world = new_archipelago(run, settings.islands, size, largest, settings.initial_f, settings.initial_cr)
    trace(run, settings, world)
    while running(run):
        generation(run, settings, world)


def largest_island(parameters: Mapping[str, Any]) -> int:
    is_shared = parameters["max_population_of"] == SCOPES[ALL_ISLANDS]
    return parameters["max_population"] // (parameters["islands"] if is_shared else 1)


def check(parameters: Mapping[str, Any]) -> None:
    for low, high in (("min_population", "max_population"), ("min_lifetime", "max_lifetime")):
        if parameters[high] < parameters[low]:
            raise InputError(f"{high} is {parameters[high]}; allowed: at least {low}, which is {parameters[low]}")
    islands, least = parameters["islands"], parameters["min_population"]
    if largest_island(parameters) < least:
        raise InputError(
            f"max_population is {parameters['max_population']}; allowed when {islands} islands of at least {least} "
            f"members divide it: at least {islands * least}"
        )


ALGORITHM = Algorithm(
    title="gPVajDE",
    summary="jDE on a ring of islands whose members age, reproduce, migrate and die (Fister et al. 2021).",
    loop=search,
    parameters={
        "islands": Parameter(2, "Islands on the ring (n).", 1, MAX_ISLANDS),
        "migration_probability": Parameter(0.002, "Chance that a good member migrates in a generation (p_m).", 0, 1),
        "min_population": population_parameter(10, LEAST_MEMBERS, "Smallest size of an island (MinNp)."),
        "max_population": population_parameter(150, LEAST_MEMBERS, "Largest size of an island (MaxNp)."),
        "min_lifetime": Parameter(1, "Generations that the worst member lives (MinLT).", 1, 10**9),
        "max_lifetime": Parameter(24, "Generations that the best member lives (MaxLT).", 1, 10**9),
        "size_control": Parameter("nlsr", "Island sizes move about the falling line, or on it.", choices=SIZE_CONTROLS),
        "neighbourhood": Parameter("complete", "Which members of an island may be donors.", choices=NEIGHBOURHOODS),
        "lifetime": Parameter("at_birth", "When a member's lifetime is set.", choices=LIFETIME_RULES),
        "inherit_age": Parameter(False, "A better CLONE trial keeps its parent's age and lifetime."),
        "swap_strategies": Parameter(False, "REPR uses rand/1 and CLONE best/1, instead of the reverse."),
        "initial_f": INITIAL_F,
        "initial_cr": INITIAL_CR,
        "renewal_probability": RENEWAL,
        "repair": repair_parameter("midpoint"),
        "max_population_of": Parameter("island", "Each island has MaxNp, or all islands divide it.", choices=SCOPES),
    },
    members=lambda parameters, dimension: parameters["islands"] * largest_island(parameters),
    traces=TRACES,
    check=check,
    without_effect=lambda parameters: {"migration_probability": 0.0} if parameters["islands"] == 1 else {},
)
