"""Claims about where a configuration stands, which must hold in resamples: the tests `best`, `place` and `wins`."""

import numpy as np
import pandas as pd
from scipy import stats

from atoll.analysis.contenders import margins
from atoll.analysis.ranks import relative_errors
from atoll.analysis.resamples import Blocks, Drawn, can_resample, draw, has_few_runs, stacked
from atoll.analysis.ties import with_ties, without_round_off
from atoll.claims.question import INCONCLUSIVE, NOT_REPRODUCED, REPRODUCED, Finding, Question, UntestableError, members
from atoll.claims.wording import percent
from atoll.report.view import listed

ALPHA = 0.05
SURE_SHARE, RARE_SHARE = 0.975, 0.025


def _by_share(holds: np.ndarray, blocks: Blocks, words: str, number: str, *, is_refuted: bool) -> Finding:
    """`holds` is for the results and each resample."""
    share = holds[1:].mean()
    if not can_resample(blocks):
        return _finding(INCONCLUSIVE, holds, f"{words} There are too few runs and functions to decide.", number)
    if holds[0] and share >= SURE_SHARE:
        return _finding(REPRODUCED, holds, words, number)
    if not holds[0] and share <= RARE_SHARE and is_refuted:
        return _finding(NOT_REPRODUCED, holds, words, number)
    doubt = "Luck could explain the gap." if share <= RARE_SHARE else f"It holds in {percent(share)} % of resamples."
    return _finding(INCONCLUSIVE, holds, f"{words} {doubt}", number)


def _finding(verdict: str, holds: np.ndarray, words: str, number: object) -> Finding:
    resampled = tuple(np.where(holds[1:], REPRODUCED, NOT_REPRODUCED).tolist())
    return Finding(verdict, words, resampled, rests_on_share=True, numbers=(number,))


def _sure(statements: np.ndarray) -> int:
    """How many of the columns hold in nearly all resamples, with Bonferroni's correction for their number."""
    return int(np.sum(statements[1:].mean(axis=0) >= 1 - ALPHA / statements.shape[1]))


def best(blocks: Blocks, question: Question, random: np.random.Generator) -> Finding:
    ranks = stacked([_ranks(drawn, blocks).astype(np.float32) for drawn in draw(blocks, random)], blocks)
    ours, means = blocks.positions(members(question.labels)), ranks.mean(axis=1, dtype=float)
    theirs = np.setdiff1d(np.arange(len(blocks.labels)), ours)
    champion, rival = ours[means[0, ours].argmin()], theirs[means[0, theirs].argmin()]
    words = (
        f"{blocks.labels[champion]} takes place {1 + np.sum(means[0] < means[0, champion])} of {len(blocks.labels)},"
        f" with mean rank {means[0, champion]:.2f} against {means[0, rival]:.2f} for {blocks.labels[rival]}."
    )
    holds = means[:, ours].min(axis=1) < means[:, theirs].min(axis=1)
    # Among many near equals each is seldom first, so it takes more than that to rule ours out.
    is_refuted = bool(np.all((means[0] - means[0].min() > margins(means, ALPHA))[ours]))
    return _by_share(holds, blocks, words, blocks.labels[means[0].argmin()], is_refuted=is_refuted)


def _ranks(drawn: Drawn, blocks: Blocks) -> np.ndarray:
    """Each label's rank by its mean; with a single function, the mean rank of its runs among all the runs."""
    if len(blocks.cells) > 1 or any(cell.is_published for cell in blocks.cells[0]):
        return np.asarray(stats.rankdata(drawn.means, axis=1))
    ranks = stats.rankdata(with_ties(drawn.values, drawn.tolerance)[drawn.picks], axis=1)
    return np.asarray(np.add.reduceat(ranks, drawn.starts, axis=1) / drawn.sizes)


def place(blocks: Blocks, question: Question, random: np.random.Generator) -> Finding:
    blocks = blocks._replace(cells=[row for row in blocks.cells if min(cell.values[0] for cell in row) >= 0])
    if not blocks.cells:
        raise UntestableError("Negative values have no relative errors.")
    shares = [relative_errors(pd.DataFrame(drawn.means)).to_numpy() for drawn in draw(blocks, random)]
    sums = stacked(shares, blocks).sum(axis=1)
    sums, (ours,) = without_round_off(sums, sums), blocks.positions(members(question.labels))
    rivals = np.delete(sums, ours, axis=1)
    ahead, behind = rivals < sums[:, [ours]], rivals > sums[:, [ours]]
    holds = (ahead.sum(axis=1) == question.place - 1) & (ahead | behind).all(axis=1)
    # Among many near equals every place is rare, so it takes rivals that are surely on one side to rule a place out.
    is_refuted = not _sure(ahead) < question.place <= len(blocks.labels) - _sure(behind)
    nearest = min(np.delete(np.arange(len(blocks.labels)), ours), key=lambda at: abs(sums[0, at] - sums[0, ours]))
    number = f"{sums[0, ours]:.2f} against {sums[0, nearest]:.2f} for {blocks.labels[nearest]}"
    words = f"{blocks.labels[ours]} takes place {1 + ahead[0].sum()} of {len(blocks.labels)}, with a sum of {number}."
    return _by_share(holds, blocks, words, number, is_refuted=is_refuted)


def wins(blocks: Blocks, question: Question, random: np.random.Generator) -> Finding:
    if len(blocks.cells) < (wanted := len(question.functions)):
        raise UntestableError(f"Only {len(blocks.cells)} of its {wanted} functions have results.")
    ours = blocks.positions(members(question.labels))
    means = np.stack([drawn.means for drawn in draw(blocks, random)], axis=1)
    is_won = means[..., ours].max(axis=2) < np.delete(means, ours, axis=2).min(axis=2)
    # Equal configurations win half of the functions by luck, so each win and each loss must be sure.
    won, lost = (_sure(side) * (not has_few_runs(blocks)) for side in (is_won, ~is_won))
    is_refuted = len(blocks.cells) - lost < question.at_least
    verdict = REPRODUCED if won >= question.at_least else NOT_REPRODUCED if is_refuted else INCONCLUSIVE
    words = f"It has a lower mean than {listed(question.rivals)} on {is_won[0].sum()} of {len(blocks.cells)} functions"
    words += f", surely on {won}."
    return _finding(verdict, is_won.sum(axis=1) >= question.at_least, words, is_won[0].sum())
