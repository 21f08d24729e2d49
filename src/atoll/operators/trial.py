"""A mutant as a base point plus weighted differences, and the trial that is made from it."""

import numpy as np

from atoll.engine.run import Run
from atoll.kernels.bits import choose
from atoll.kernels.compiler import inlined
from atoll.kernels.differences import Difference, add_differences
from atoll.kernels.lanes import LANES
from atoll.kernels.memory import load, store
from atoll.kernels.streams import COINS, below
from atoll.operators.crossover import count_genes, toss_genes
from atoll.operators.repair import MIDPOINT, halfway, repair


@inlined
def mutate(mutant: np.ndarray, base: np.ndarray, *differences: Difference) -> None:
    """mutant = base + f (a - b) + ..., for each difference (f, a, b). The mutant may be any of these rows."""
    for j in range(0, mutant.size, LANES):
        store(mutant, j, add_differences(load(base, j), j, differences))


@inlined
def make_trial(
    run: Run, trial: np.ndarray, parent: np.ndarray, cr: float, rule: int, base: np.ndarray, *differences: Difference
) -> int:
    """`mutate`, `binomial` and `repair` in one, returning what `binomial` does.

    The parent lies within the bounds, and the trial is none of the other rows.
    """
    forced, lower, upper = below(run, run.dimension), run.lower, run.upper
    kept = crossed = 0
    for j in range(0, trial.size, LANES):
        if j % COINS == 0:
            kept = toss_genes(run, j, cr, forced)
            crossed += count_genes(run, j, kept)
        old, new = load(parent, j), add_differences(load(base, j), j, differences)
        # The parent's genes need no repair, so it can come before the choice, which has to wait for the tosses.
        new = halfway(new, load(lower, j), load(upper, j), old) if rule == MIDPOINT else new
        store(trial, j, choose(kept, new, old))
        kept >>= LANES
    if rule != MIDPOINT:
        repair(run, trial, parent, rule)
    return crossed
