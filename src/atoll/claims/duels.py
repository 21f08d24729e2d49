"""Sets a group of configurations against each of its rivals, by their ranks in each block."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

from atoll.analysis.pairs import BETTER, WORSE, holm_adjusted, outcome, signed_rank
from atoll.claims.question import Groups

ALPHA = 0.05
_MOST_BLOCKS_FOR_EXACT_P = 200
# Averages of ranks that are equal as fractions must be equal as floats.
_DECIMALS = 9


class Duel(NamedTuple):
    rival: str
    rank: float
    """The rival's, averaged over the blocks."""
    lead: float
    """How much lower ours is."""
    won: int
    lost: int
    p: float
    """With Holm's correction."""
    outcome: str

    @property
    def is_won(self) -> bool:
        return self.outcome == BETTER

    @property
    def is_lost(self) -> bool:
        return self.outcome == WORSE


def group_ranks(ranks: pd.DataFrame, labels: Sequence[str]) -> np.ndarray:
    return ranks.loc[:, ranks.columns.isin(labels)].mean(axis="columns").to_numpy()


def duels(ranks: pd.DataFrame, labels: Sequence[str], rivals: Groups) -> list[Duel]:
    ours = group_ranks(ranks, labels)
    theirs = {name: group_ranks(ranks, group) for name, group in rivals.items()}
    gains = {name: np.round(each - ours, _DECIMALS) for name, each in theirs.items()}
    tests = [signed_rank_on_ties(each) for each in gains.values()]
    adjusted = holm_adjusted(np.array([p for p, _ in tests]))
    return [
        Duel(
            rival=name,
            rank=theirs[name].mean(),
            lead=round(theirs[name].mean() - ours.mean(), _DECIMALS),
            won=int(np.sum(gains[name] > 0)),
            lost=int(np.sum(gains[name] < 0)),
            p=p,
            outcome=outcome(p, advantage, ALPHA),
        )
        for name, p, (_, advantage) in zip(rivals, adjusted, tests, strict=True)
    ]


def can_differ(blocks: int, rivals: int) -> bool:
    """Whether winning every block would be significant."""
    return rivals * 2 * 0.5**blocks < ALPHA


def signed_rank_on_ties(gains: np.ndarray) -> tuple[float, float]:
    """Wilcoxon's two-sided p, and a number with the sign of the side that is ahead.

    Differences of ranks nearly all tie, and the normal approximation would then call five wins of five significant.
    So p counts the ways to give the ranks their signs.
    """
    gains = gains[gains != 0]
    if len(gains) > _MOST_BLOCKS_FOR_EXACT_P:
        return signed_rank(np.zeros(len(gains)), gains)
    doubled = (2 * stats.rankdata(np.abs(gains))).astype(int)
    chances = np.ones(1)
    for rank in doubled:
        chances = (np.pad(chances, (0, rank)) + np.pad(chances, (rank, 0))) / 2
    for_us, against = doubled[gains > 0].sum(), doubled[gains < 0].sum()
    return min(2 * chances[: min(for_us, against) + 1].sum(), 1.0), float(for_us - against)
