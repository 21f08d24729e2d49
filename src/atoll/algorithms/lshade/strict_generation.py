"""L-SHADE's generation as its Matlab program has it, which LSHADE-SPACMA and LSHADE-cnEpSin were built on.

A tie keeps the parent, the archive keeps a random subset of old and new, and a memory of CR = 0 is final.
"""

from atoll.algorithms.lshade.generation import SHARED_PARAMETERS, State, archive_capacity, scheduled_size
from atoll.operators.archive import archive_parameter
from atoll.operators.success_history import TERMINAL, lehmer_means
from atoll.parts import Parameter, Run, Settings, below, copy_member, drop_worst, inlined, kernel

LSHADE_PARAMETERS = {
    "population_factor": Parameter(18.0, "The first population is this many times D.", 0, 100_000),
    "elite_share": Parameter(0.11, "Share of the best members that can guide a mutation (p).", 0, 1),
    "archive_rate": archive_parameter(1.4),
    **SHARED_PARAMETERS,
}


@inlined
def learn_f_and_cr(state: State, slot: int, size: int) -> None:
    f, cr = lehmer_means(state.controls, size)
    state.memory.f[slot], state.memory.cr[slot] = f, TERMINAL if state.memory.cr[slot] == TERMINAL else cr


@kernel
def select_strictly_and_shrink(run: Run, settings: Settings, state: State, size: int, archived: int) -> tuple[int, int]:
    """Finish a generation whose gains are measured, and return the new sizes of the population and the archive."""
    population, archive, capacity = state.population, state.first_size, archive_capacity(settings, size)
    offered = archived
    for i in range(size):
        if state.controls.gain[i] > 0.0:
            # Reservoir sampling: every subset of those offered is equally likely to stay.
            place = offered if offered < capacity else below(run, offered + 1)
            if place < capacity:
                copy_member(population, archive + place, population, i)
            copy_member(population, i, state.trials, i)
            offered += 1
    archived, new_size = min(offered, capacity), scheduled_size(run, settings, state.first_size)
    drop_worst(population, size, new_size)
    while archived > archive_capacity(settings, new_size):
        copy_member(population, archive + below(run, archived), population, archive + archived - 1)
        archived -= 1
    return new_size, archived
