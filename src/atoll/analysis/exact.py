"""The distributions of rank statistics when nothing differs, given the ties.

SciPy's exact distributions assume that nothing is tied, and its permutation tests list every arrangement, which
is too slow beyond a dozen values. These count instead. Ranks are doubled, which makes average ranks whole numbers.
"""

from functools import lru_cache
from itertools import accumulate, permutations
from math import comb, factorial
from operator import mul

import numpy as np

Doubled = tuple[int, ...]
"""Twice the ranks, in rising order."""
SHUFFLES = 19_999
_MOST_ARRANGEMENTS = 300_000


def two_sided(chances: np.ndarray, observed: int) -> float:
    """Twice the smaller tail."""
    return min(2 * float(min(chances[: observed + 1].sum(), chances[observed:].sum())), 1.0)


@lru_cache(maxsize=1024)
def signed_rank_tails(ranks: Doubled) -> np.ndarray:
    """The chance that the ranks with one sign sum to at most 0, 1, 2 and so on."""
    ways, reach = np.zeros(sum(ranks) + 1), 1
    ways[0] = 1
    for rank in ranks:
        ways[rank : rank + reach] += ways[:reach]
        reach += rank
    return np.cumsum(ways) / 2.0 ** len(ranks)


@lru_cache(maxsize=256)
def rank_sum_chances(ranks: Doubled, size: int) -> np.ndarray:
    """The chance of each sum of `size` of the ranks."""
    ways = np.zeros((size + 1, sum(ranks[-size:]) + 1))
    ways[0, 0] = 1
    for seen, rank in enumerate(ranks):
        fewest, most = max(size - len(ranks) + seen, 0), min(seen + 1, size)
        reach = sum(ranks[seen - most + 1 : seen]) + 1
        ways[fewest + 1 : most + 1, rank : rank + reach] += ways[fewest:most, :reach]
    return ways[size] / ways[size].sum()


@lru_cache(maxsize=16)
def precedence_tails(runs: int, other_runs: int) -> tuple[float, ...]:
    """The chance that at least 0, 1, 2 and so on of the runs lie below the median of other runs of the same source.

    This is beta-binomial. SciPy's takes its tail from 1, so small ones have digits that depend on the processor.
    """
    rising = list(accumulate(range(other_runs + 1, other_runs + 1 + 2 * runs, 2), mul, initial=1))
    ways = [comb(runs, below) * rising[below] * rising[runs - below] for below in range(runs + 1)]
    tails = list(accumulate(reversed(ways)))
    return tuple(tail / tails[-1] for tail in reversed(tails))


def difference_chances(blocks: tuple[Doubled, ...]) -> np.ndarray:
    """The chance of each difference between two configurations' rank sums. The middle entry is that of 0."""
    chances = np.ones(1)
    for ranks in map(np.array, blocks):
        differences = np.subtract.outer(ranks, ranks)[~np.eye(len(ranks), dtype=bool)]
        chances = np.convolve(chances, np.bincount(differences - differences.min()) / len(differences))
    return chances


@lru_cache(maxsize=4)
def rank_sums(blocks: tuple[Doubled, ...], width: int) -> tuple[np.ndarray, np.ndarray, float]:
    """The configurations' rank sums, a row for each outcome; the outcomes' chances; and a chance to add to any tail.

    Where the outcomes are too many to count, they are a seeded sample, and the observed one counts as one more.
    """
    sums: np.ndarray = np.zeros((1, width), dtype=np.int64)
    chances: np.ndarray = np.ones(1)
    for ranks in blocks:
        if len(sums) * factorial(width) > _MOST_ARRANGEMENTS:
            return _shuffled_sums(blocks), np.full(SHUFFLES, 1 / (SHUFFLES + 1)), 1 / (SHUFFLES + 1)
        arrangements = np.array(sorted(set(permutations(ranks))))
        # No statistic asks which configuration has which sum, so sorted sums stand for all their orders.
        outcomes = np.sort((sums[:, None] + arrangements).reshape(-1, width), axis=1)
        sums, outcome = np.unique(outcomes, axis=0, return_inverse=True)
        chances = np.bincount(outcome.ravel(), np.repeat(chances, len(arrangements)) / len(arrangements))
    return sums, chances, 0.0


def _shuffled_sums(blocks: tuple[Doubled, ...]) -> np.ndarray:
    random = np.random.default_rng(0)
    sums = np.zeros((SHUFFLES, len(blocks[0])), dtype=np.int64)
    for ranks in blocks:
        sums += random.permuted(np.broadcast_to(np.array(ranks, dtype=np.int32), sums.shape), axis=1)
    return sums
