"""The best points of a population's two parts, and how they are exchanged (Zamuda et al. 2013, Section III).

The main part is the members before `split`, and the best part the rest.
"""

from atoll.algorithms.dynnp.members import Members, overwrite, take_if_better
from atoll.engine.run import Run, Settings
from atoll.kernels.compiler import inlined, kernel
from atoll.kernels.memory import as_doubles
from atoll.operators.ranking import best_of

# The rows of `leaders`: each part's best, and the point that last migrated.
MAIN, BEST_PART, EXCHANGED = range(3)
LEADER_ROWS = 3
LEADER_RULES = ("copies", "members")
COPIES, MEMBERS = range(len(LEADER_RULES))


@kernel
def appoint(leaders: Members, leader: int, members: Members, start: int, stop: int) -> None:
    if start < stop:
        overwrite(leaders, leader, members, best_of(members.values, start, stop))


@kernel
def migrate_out(settings: Settings, leaders: Members, members: Members, split: int, size: int) -> None:
    """The main part's leader takes over the best part if it is better."""
    if take_if_better(leaders, BEST_PART, leaders, MAIN):
        overwrite(leaders, EXCHANGED, leaders, MAIN)
        if settings.leaders == MEMBERS:
            overwrite(members, best_of(members.values, split, size), leaders, MAIN)


@inlined
def _distance_ratio(run: Run, leaders: Members) -> float:
    """d, which is 1 for a leader that has not moved. A coordinate exchanged at its lower bound adds nothing."""
    lowest, total = as_doubles(run.start_lower), 0.0
    for j in range(run.dimension):
        before = leaders.points[EXCHANGED, j] - lowest[j]
        if before > 0.0:
            total += (leaders.points[BEST_PART, j] - lowest[j]) / before
    return total / run.dimension


@kernel
def migrate_back(run: Run, settings: Settings, leaders: Members, members: Members, split: int) -> None:
    """The best part's leader replaces the main part's best member if it is better and has moved far."""
    is_better = leaders.values[BEST_PART] < leaders.values[MAIN]
    if is_better and abs(_distance_ratio(run, leaders) - 1.0) > settings.migration_threshold:
        overwrite(members, best_of(members.values, 0, split), leaders, BEST_PART)
        overwrite(leaders, EXCHANGED, leaders, BEST_PART)
