"""Sets a group of configurations against each of its rivals: the tests `better`, `worse` and `level`."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import stats

from atoll.analysis.pairs import holm_adjusted, rank_sum, signed_ranks
from atoll.analysis.resamples import Blocks, Drawn, draw, stacked
from atoll.analysis.ties import with_ties
from atoll.claims.question import Finding, Question, members
from atoll.claims.wording import extent_of, finding_from, standing
from atoll.report.view import listed

ALPHA = 0.05
LEAST_LEVEL_CHANCE = 0.40
NEGLIGIBLE_CHANCES = 0.44, 0.56


class Lead(NamedTuple):
    """The test against each rival: arrays of resamples and rivals."""

    p: np.ndarray
    """With Holm's correction."""
    effect: np.ndarray
    """Positive where we are ahead."""

    @property
    def is_won(self) -> np.ndarray:
        return (self.p < ALPHA) & (self.effect > 0)

    @property
    def is_lost(self) -> np.ndarray:
        return (self.p < ALPHA) & (self.effect < 0)


def ranks_in(drawn: Drawn, blocks: Blocks) -> np.ndarray:
    """Each label's rank by its mean; with a single function, the mean rank of its runs among all the runs."""
    if not _compares_runs(blocks):
        return np.asarray(stats.rankdata(drawn.means, axis=1))
    ranks = stats.rankdata(with_ties(drawn.values, drawn.tolerance)[drawn.picks], axis=1)
    return np.asarray(np.add.reduceat(ranks, drawn.starts, axis=1) / drawn.sizes)


def _compares_runs(blocks: Blocks) -> bool:
    return len(blocks.cells) == 1 and not _has_published(blocks)


def _has_published(blocks: Blocks) -> bool:
    return any(cell.is_published for cell in blocks.cells[0])


def lead_over(ranks: np.ndarray, last: Drawn, blocks: Blocks, ours: np.ndarray, rivals: Sequence[np.ndarray]) -> Lead:
    """For as many resamples as `ranks` has. `last` is read only where it is the one function."""
    tests = []
    for theirs in rivals:
        if _compares_runs(blocks):
            first, second = (last.values[last.picks_of(side)[: len(ranks)]] for side in (ours, theirs))
            p, chance = np.transpose([rank_sum(*pair, last.tolerance) for pair in zip(first, second, strict=True)])
            tests.append((np.nan_to_num(p, nan=1.0), chance - 0.5))
        else:
            tests.append(signed_ranks(*(ranks[..., side].mean(axis=2) for side in (ours, theirs))))
    p, effect = np.transpose(tests, (1, 2, 0))
    return Lead(np.apply_along_axis(holm_adjusted, 1, p), effect)


def can_differ(functions: int, rivals: int) -> bool:
    """Whether winning on every function would be significant."""
    return rivals * 2 * 0.5**functions < ALPHA


def _placements(drawn: Drawn, ours: np.ndarray, theirs: np.ndarray) -> np.ndarray:
    """For each resample and run of ours, the share of their runs that it beats. A tie counts as half."""
    codes = np.unique(with_ties(drawn.values, drawn.tolerance), return_inverse=True)[1]
    first, second, width = codes[drawn.picks_of(ours)], codes[drawn.picks_of(theirs)], codes.max() + 1
    rows = np.arange(len(second))[:, None]
    counts = np.bincount((second + width * rows).ravel(), minlength=width * len(rows)).reshape(-1, width)
    return np.asarray(1 - (counts.cumsum(axis=1) - counts / 2)[rows, first] / second.shape[1])


def _chance(drawn: Drawn, blocks: Blocks, ours: np.ndarray, theirs: np.ndarray) -> np.ndarray:
    """That a run of ours beats one of theirs on this function. Beside published values, means stand in for runs."""
    if _has_published(blocks):
        first, second = drawn.means[:, ours, None], drawn.means[:, None, theirs]
        return np.asarray(((first < second) + (first == second) / 2).mean(axis=(1, 2)))
    return np.asarray(_placements(drawn, ours, theirs).mean(axis=1))


@cache
def _t(size: int) -> float:
    return float(stats.t.isf(ALPHA, size + 1))


def _bounds(*samples: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The 90 % interval of a mean of chances, which independent samples each estimate.

    Each sample gains a win and a loss, as in Agresti and Coull's interval, lest a few like results seem certain.
    """
    padded = [np.pad(sample, ((0, 0), (1, 1)), constant_values=((0, 0), (0, 1))) for sample in samples]
    centre = np.mean([each.mean(axis=1) for each in padded], axis=0)
    variance = np.sum([each.var(axis=1, ddof=1) / each.shape[1] for each in padded], axis=0)
    half = _t(min(sample.shape[1] for sample in samples)) * np.sqrt(variance)
    return np.maximum(centre - half, 0), np.minimum(centre + half, 1)


def against_rivals(blocks: Blocks, question: Question, random: np.random.Generator) -> Finding:
    ours, rivals = blocks.positions(members(question.labels)), list(map(blocks.positions, question.rivals.values()))
    ranks_by_function, chances_by_function = [], []
    for drawn in draw(blocks, random):
        ranks_by_function.append(ranks_in(drawn, blocks))
        chances_by_function.append(np.transpose([_chance(drawn, blocks, ours, theirs) for theirs in rivals]))
    ranks, chances = stacked(ranks_by_function, blocks), stacked(chances_by_function, blocks)
    if _compares_runs(blocks):
        bounds = [_bounds(_placements(drawn, ours, theirs), 1 - _placements(drawn, theirs, ours)) for theirs in rivals]
    else:
        bounds = [_bounds(chances[..., rival]) for rival in range(len(rivals))]
    low, high = np.transpose(bounds, (1, 2, 0))
    lead = lead_over(ranks, drawn, blocks, ours, rivals)
    holds, fails = _outcomes(question.test, lead, low, high)

    our_ranks, standings = ranks[0][:, ours].mean(axis=1), []
    for at, (name, theirs) in enumerate(zip(question.rivals, rivals, strict=True)):
        chance = f"A = {chances[0, :, at].mean():.2f}, {low[0, at]:.2f} to {high[0, at]:.2f}"
        their_ranks, is_clear = ranks[0][:, theirs].mean(axis=1), lead.p[0, at] < ALPHA
        standings.append(standing(name, our_ranks, their_ranks, lead.p[0, at], lead.effect[0, at] * is_clear, chance))
    words = f"{listed(question.labels)}: mean rank {our_ranks.mean():.2f} {extent_of(blocks, question)}"
    words += f", {'; '.join(standings)}."
    if question.test != "level" and (fails[0] & ~lead.is_won[0] & ~lead.is_lost[0]).any():
        words += " The interval of A rules out any but a negligible difference in the claimed direction."
    if not _compares_runs(blocks) and not can_differ(len(blocks.cells), len(rivals)):
        words += " No lead could be significant with so few functions."
    return finding_from(holds.all(axis=1), fails.any(axis=1), words)


def _outcomes(test: str, lead: Lead, low: np.ndarray, high: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Against which rivals the claim holds, and against which it fails."""
    if test == "better":
        return lead.is_won, lead.is_lost | (~lead.is_won & (high < NEGLIGIBLE_CHANCES[1]))
    if test == "worse":
        return lead.is_lost, lead.is_won | (~lead.is_lost & (low > NEGLIGIBLE_CHANCES[0]))
    is_near = low > LEAST_LEVEL_CHANCE
    return is_near & ~lead.is_lost, (lead.is_lost & ~is_near) | (high < LEAST_LEVEL_CHANCE)
