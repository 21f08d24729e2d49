"""current-to-pbest/1 with an archive of replaced parents (Zhang and Sanderson 2009).

The archive lies in the population's own array, from row `archive_start` on, so that a donor is one index.
"""

import numpy as np

from atoll.basics.parameters import Parameter
from atoll.engine.run import Run
from atoll.kernels.arrays import copy_row
from atoll.kernels.compiler import compiled, inlined, kernel
from atoll.kernels.streams import below
from atoll.operators.donors import other_than
from atoll.operators.population import Population, new_population, random_population


def archive_parameter(default: float) -> Parameter:
    return Parameter(default, "Size of the archive of replaced parents, as a multiple of the population.", 0, 10)


@compiled
def population_with_archive(run: Run, size: int, capacity: int) -> tuple[Population, Population]:
    """A random population with room for the archive after it, and room for its trials."""
    return random_population(run, size, capacity), new_population(run, size)


@inlined
def difference_donors(run: Run, size: int, target: int, archive_start: int, archived: int) -> tuple[int, int]:
    """Draw a member other than the target, and a second one that may come from the archive."""
    a = other_than(run, size, target)
    b = below(run, size + archived - 2)
    b += b >= min(a, target)
    b += b >= max(a, target)
    return a, b + (archive_start - size) * (b >= size)


@kernel
def archive_parents(
    run: Run, points: np.ndarray, gain: np.ndarray, size: int, archive_start: int, archived: int, capacity: int
) -> int:
    """Store the parents that were beaten, over random older ones once the archive is full; return its new size."""
    if capacity == 0:
        return 0
    for i in range(size):
        if gain[i] > 0.0:
            slot = archived if archived < capacity else below(run, capacity)
            copy_row(points[archive_start + slot], points[i])
            archived = min(archived + 1, capacity)
    return archived
