"""Binomial crossover, in place: the mutant becomes the trial."""

import numpy as np

from atoll.engine.run import Run
from atoll.kernels.bits import choose, count_bits
from atoll.kernels.compiler import inlined
from atoll.kernels.lanes import LANES
from atoll.kernels.memory import load, store
from atoll.kernels.streams import COINS, below, coins

NO_GENE = -1


@inlined
def toss_genes(run: Run, first: int, cr: float, forced: int) -> int:
    """A bit for each of the COINS genes from `first` on, set if the gene comes from the mutant."""
    return coins(run, cr) | (int(np.uint64(forced - first) < np.uint64(COINS)) << (forced % COINS))


@inlined
def count_genes(run: Run, first: int, tosses: int) -> int:
    """The bits that are set, without those of a row's padding."""
    return count_bits(tosses & ((1 << min(run.dimension - first, COINS)) - 1))


@inlined
def mix_genes(run: Run, trial: np.ndarray, parent: np.ndarray, cr: float, forced: int) -> int:
    """Keep each of the mutant's genes with probability cr, and the forced one, unless that is NO_GENE."""
    kept = crossed = 0
    for j in range(0, trial.size, LANES):
        if j % COINS == 0:
            kept = toss_genes(run, j, cr, forced)
            crossed += count_genes(run, j, kept)
        store(trial, j, choose(kept, load(trial, j), load(parent, j)))
        kept >>= LANES
    return crossed


@inlined
def binomial(run: Run, trial: np.ndarray, parent: np.ndarray, cr: float) -> int:
    """Returns how many genes come from the mutant."""
    return mix_genes(run, trial, parent, cr, below(run, run.dimension))
