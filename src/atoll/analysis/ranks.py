"""Scores and their ranks. A score table has a row per block and a column per configuration; lower is better."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from atoll.analysis.feasibility import compared
from atoll.analysis.samples import FIVE_STATISTICS
from atoll.analysis.ties import TWELVE_DIGITS, Tolerance, with_ties, without_round_off


def score_table(summary: pd.DataFrame, blocks: str, tolerances: Mapping[str, Tolerance] | None = None) -> pd.DataFrame:
    """The scores of one dimension's summary, indexed by statistic and function.

    `blocks` is a statistic or "five_statistics". A block that some configuration lacks is left out. Scores that
    tie, by their function's tolerance, are made equal.
    """
    statistics = [blocks]
    if blocks == "five_statistics":
        # The statistics of a single run are one number, which must not count as several blocks.
        statistics = FIVE_STATISTICS if (summary["runs"] != 1).any() else ["mean"]
    tied = summary.assign(**{name: tied_scores(summary, name, tolerances) for name in statistics})
    wide = tied.pivot(index="function", columns="label", values=statistics)
    scores = pd.concat({name: wide[name] for name in statistics}, names=["statistic"]).dropna()
    return scores.set_axis(pd.Index(list(scores.columns), name="label"), axis="columns")


def tied_scores(summary: pd.DataFrame, statistic: str, tolerances: Mapping[str, Tolerance] | None) -> np.ndarray:
    """A column of one dimension's summary, in which the scores that tie on a function are equal."""
    scores = compared(summary, statistic).to_numpy(float, copy=True)
    best, worst = (summary[name].to_numpy(float) for name in ("best", "worst"))
    # Runs of both signs cancel in a mean, and all runs do in a deviation; their round-off remains.
    cancelled = {"std": np.fmax(-best, worst), "mean": np.fmin(-best, worst), "median": np.fmin(-best, worst)}
    magnitudes = np.fmax(np.abs(scores), cancelled.get(statistic, 0.0))
    for function, rows in summary.groupby("function", observed=True).indices.items():
        scores[rows] = with_ties(scores[rows], tolerances[function] if tolerances else TWELVE_DIGITS, magnitudes[rows])
    return scores


def rank_blocks(scores: pd.DataFrame, ranks: str = "average") -> pd.DataFrame:
    """Ranks from 1. Ties share the "average" or take "dense" ranks; "aligned" ranks run through all the blocks."""
    if ranks != "aligned":
        return scores.rank(axis="columns", method=ranks)
    finite = scores.where(np.isfinite(scores))
    centres = finite.mean(axis="columns").clip(finite.min(axis="columns"), finite.max(axis="columns")).fillna(0)
    # A block that is all tied aligns to exactly 0, however large its scores.
    magnitudes = finite.abs().max(axis="columns").where(finite.nunique(axis="columns") > 1, 0.0)
    aligned = scores.sub(centres, axis="index").to_numpy().ravel()
    aligned = without_round_off(aligned, np.repeat(magnitudes.to_numpy(), scores.shape[1]))
    return pd.DataFrame(pd.Series(aligned).rank().to_numpy().reshape(scores.shape), scores.index, scores.columns)


def relative_errors(scores: pd.DataFrame) -> pd.DataFrame:
    """Each score as a share of the worst in its block, with 0/0 as 0. Blocks with a negative score have no shares."""
    scores = scores[(scores >= 0).all(axis="columns")]
    shares = scores.div(scores.max(axis="columns"), axis="index")
    return shares.mask(np.isinf(scores), 1.0).fillna(0.0)


def places(mean_ranks: pd.Series) -> pd.DataFrame:
    """`mean_rank` and `place` (1 is the best) by label, best first."""
    values = mean_ranks.to_numpy(dtype=float)
    mean_ranks = pd.Series(without_round_off(values, values), mean_ranks.index)
    ranks = pd.DataFrame({"mean_rank": mean_ranks, "place": mean_ranks.rank(method="min").astype(int)})
    return ranks.sort_values("mean_rank", kind="stable")
