"""The four crossovers of chapter 3 of Weber (2010), in place: the mutant becomes the trial and keeps some gene."""

import numpy as np

from atoll.engine.run import Run, Settings
from atoll.kernels.bits import trailing_zeros
from atoll.kernels.compiler import inlined, kernel
from atoll.kernels.streams import COINS, below, coins
from atoll.operators.crossover import binomial

CROSSOVERS = ("binomial", "exponential", "one-point", "n-point")
BINOMIAL, EXPONENTIAL, ONE_POINT, N_POINT = range(len(CROSSOVERS))


@inlined
def exponential_stretch(run: Run, cr: float) -> tuple[int, int]:
    """The first of the mutant's genes and their number. The stretch wraps round, and goes on with probability cr."""
    first, length, heads = below(run, run.dimension), 1, COINS
    while heads == COINS and length < run.dimension:
        heads = trailing_zeros(~coins(run, cr))
        length += heads
    return first, min(length, run.dimension)


@inlined
def keep_stretch(run: Run, trial: np.ndarray, parent: np.ndarray, first: int, length: int) -> None:
    """Take the parent's genes outside the stretch."""
    wrapped = max(first + length - run.dimension, 0)
    for j in range(wrapped, first):
        trial[np.uint64(j)] = parent[np.uint64(j)]
    for j in range(first + length, run.dimension):
        trial[np.uint64(j)] = parent[np.uint64(j)]


@inlined
def exponential(run: Run, trial: np.ndarray, parent: np.ndarray, cr: float) -> None:
    first, length = exponential_stretch(run, cr)
    keep_stretch(run, trial, parent, first, length)


@inlined
def alternate(run: Run, trial: np.ndarray, parent: np.ndarray, cuts: int) -> None:
    """Cut at distinct gaps between genes, all equally likely; the first piece is the parent's."""
    from_parent = run.dimension > 1
    for j in range(run.dimension):
        if j > 0 and cuts > 0 and below(run, run.dimension - j) < cuts:
            from_parent, cuts = not from_parent, cuts - 1
        if from_parent:
            trial[j] = parent[j]


@kernel
def cross(run: Run, settings: Settings, trial: np.ndarray, parent: np.ndarray) -> None:
    """Apply the crossover that the settings `crossover`, `cr` and `crossover_points` describe."""
    if settings.crossover == BINOMIAL:
        binomial(run, trial, parent, settings.cr)
    elif settings.crossover == N_POINT:
        alternate(run, trial, parent, settings.crossover_points)
    elif settings.crossover == EXPONENTIAL:
        exponential(run, trial, parent, settings.cr)
    else:
        for j in range(1 + below(run, run.dimension), run.dimension):
            trial[j] = parent[j]
