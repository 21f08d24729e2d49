"""The migration policy: when islands send, whom they send, and whose place an immigrant takes."""

from typing import NamedTuple

import numpy as np

from atoll.algorithms.distributed.islands import Islands
from atoll.algorithms.distributed.topology import MOST_LINKS, NOWHERE, TOPOLOGIES, destination
from atoll.basics.parameters import Parameter
from atoll.engine.run import Run, Settings
from atoll.kernels.arrays import new_integers, new_reals
from atoll.kernels.compiler import compiled, inlined, kernel
from atoll.kernels.streams import below, normal, uniform
from atoll.operators.population import Population, copy_member, new_population
from atoll.operators.ranking import best_of

EMIGRANTS = ("best", "random")
BEST = 0
REPLACEMENTS = ("random-but-best", "random", "worst")
RANDOM_BUT_BEST, RANDOM, WORST = range(len(REPLACEMENTS))
NOBODY = -1

POLICY = {
    "topology": Parameter(
        "ring", "An island sends to the next, to its four neighbours, or to any.", choices=TOPOLOGIES
    ),
    "migration_interval": Parameter(1, "Generations between chances to migrate.", 1, 10**9),
    "migration_probability": Parameter(0.2, "Probability that an island sends an emigrant at each chance (φ).", 0, 1),
    "emigrant": Parameter("best", "The member of which an island sends a copy.", choices=EMIGRANTS),
    "replacement": Parameter("random-but-best", "The member whose place an immigrant takes.", choices=REPLACEMENTS),
}
INHERITANCE = {
    "inherits_f": Parameter(False, "An immigrant that beats the island's best brings its own island's F."),
    "perturbation": Parameter(0.1, "Standard deviation of the noise added to an inherited F (α).", 0, 2),
}


class Harbour(NamedTuple):
    """For each island: whether it sends, its emigrant and its F on departure. For each member: whether it just came."""

    sends: np.ndarray
    travellers: Population
    f: np.ndarray
    just_came: np.ndarray


@compiled
def new_harbour(run: Run, islands: Islands) -> Harbour:
    count, members = islands.f.size, islands.members.values.size
    return Harbour(new_integers(count), new_population(run, count), new_reals(count, 0.0), new_integers(members))


@kernel
def member_to_replace(run: Run, rule: int, islands: Islands, k: int, just_came: np.ndarray) -> int:
    """Choose a member of island k that has not just arrived. Return NOBODY if there is none."""
    values, start, stop = islands.members.values, islands.starts[k], islands.starts[k + 1]
    spared = best_of(values, start, stop) if rule == RANDOM_BUT_BEST else NOBODY
    worst = NOBODY
    for member in range(start, stop):
        if member != spared and not just_came[member] and (worst == NOBODY or values[member] >= values[worst]):
            worst = member
    if rule == WORST or worst == NOBODY:
        return worst
    while True:
        member = start + below(run, stop - start)
        if member != spared and not just_came[member]:
            return member


@inlined
def _depart(run: Run, settings: Settings, islands: Islands, harbour: Harbour, k: int) -> None:
    members, start, stop = islands.members, islands.starts[k], islands.starts[k + 1]
    emigrant = best_of(members.values, start, stop) if settings.emigrant == BEST else start + below(run, stop - start)
    copy_member(harbour.travellers, k, members, emigrant)
    harbour.f[k] = islands.f[k]


@inlined
def _arrive(run: Run, settings: Settings, islands: Islands, harbour: Harbour, source: int, k: int) -> None:
    if settings.inherits_f:
        best = best_of(islands.members.values, islands.starts[k], islands.starts[k + 1])
        if harbour.travellers.values[source] < islands.members.values[best]:
            islands.f[k] = harbour.f[source] + settings.perturbation * normal(run)
    member = member_to_replace(run, settings.replacement, islands, k, harbour.just_came)
    if member != NOBODY:
        copy_member(islands.members, member, harbour.travellers, source)
        harbour.just_came[member] = 1


@kernel
def migrate(run: Run, settings: Settings, islands: Islands, harbour: Harbour, count: int) -> None:
    """Migrate among the first `count` islands. All emigrants leave before any arrives, so none travels twice."""
    for k in range(count):
        harbour.sends[k] = uniform(run) < settings.migration_probability
        if harbour.sends[k]:
            _depart(run, settings, islands, harbour, k)
    for k in range(count):
        for link in range(MOST_LINKS if harbour.sends[k] else 0):
            target = destination(run, settings.topology, count, k, link)
            if target != NOWHERE:
                _arrive(run, settings, islands, harbour, k, target)
    for member in range(harbour.just_came.size):
        harbour.just_came[member] = 0
