"""Sets a group of configurations against each of its rivals: the tests `better`, `worse` and `level`."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import stats

from atoll.analysis.contenders import WIDENING
from atoll.analysis.resamples import RESAMPLES, Blocks, Drawn, draw, has_few_runs, stacked
from atoll.analysis.ties import with_ties
from atoll.claims.question import Finding, Question, UntestableError, members
from atoll.claims.wording import all_combined, finding_from, percent

TAIL = 0.025
"""What an interval leaves out on each side."""
LEAST_LEVEL_CHANCE = 0.40
LEAST_USEFUL_CHANCE = 0.56
WINS_FOR_A_LOSS = 2


class Duel(NamedTuple):
    """Against one rival. Each array has the results, and then each resample."""

    chance: np.ndarray
    """That a run of ours beats one of theirs, averaged over the functions."""
    low: np.ndarray
    high: np.ndarray
    won: np.ndarray
    lost: np.ndarray
    """The numbers of functions, by their means."""

    def reversed(self) -> "Duel":
        return Duel(1 - self.chance, 1 - self.high, 1 - self.low, self.lost, self.won)

    @property
    def has_the_functions(self) -> np.ndarray:
        return (self.won > 0) & (self.won >= WINS_FOR_A_LOSS * self.lost)

    @property
    def is_surely_behind(self) -> np.ndarray:
        """By the sign test on the means, which a few failed runs can spoil although most runs win."""
        is_significant = stats.binom.cdf(self.won, self.won + self.lost, 0.5) < TAIL
        return np.asarray(is_significant & self.reversed().has_the_functions)


def against_rivals(blocks: Blocks, question: Question, random: np.random.Generator) -> Finding:
    ours, parts = members(question.labels), []
    for name, theirs in question.rivals.items():
        if question.paired:
            duel = _duel(_in_pairs(blocks, ours, theirs), [0], [1], random)
        else:
            duel = _duel(blocks, blocks.positions(ours).tolist(), blocks.positions(theirs).tolist(), random)
        holds, partly, fails = _outcomes(question.test, duel)
        words = _described(name, duel, "pairs" if question.paired else "functions")
        parts.append(finding_from(holds, fails, words, [100 * duel.chance[0]], partly))
    # The claim's number is that against the rival where it is weakest.
    weakest = max if question.test == "worse" else min
    verdict, *resampled = all_combined(parts)
    evidence = " ".join(part.evidence for part in parts)
    return Finding(verdict, evidence, tuple(resampled), numbers=weakest(part.numbers for part in parts))


def _outcomes(test: str, duel: Duel) -> tuple[np.ndarray, np.ndarray | bool, np.ndarray]:
    """Whether the claim holds against this rival, holds in part, and fails."""
    if test == "worse":
        return _outcomes("better", duel.reversed())
    is_behind = duel.is_surely_behind
    if test == "level":
        is_near = duel.low > LEAST_LEVEL_CHANCE
        return is_near & ~is_behind, False, (duel.high < LEAST_LEVEL_CHANCE) | (is_behind & ~is_near)
    holds = (duel.low > 0.5) & duel.has_the_functions
    leads_in_runs = (duel.low > LEAST_USEFUL_CHANCE) & (duel.won > duel.lost)
    partly = leads_in_runs | duel.reversed().is_surely_behind
    return holds, partly, ~holds & ~partly & ((duel.high < LEAST_USEFUL_CHANCE) | is_behind)


def _described(rival: str, duel: Duel, blocks: str) -> str:
    runs = f"{percent(duel.chance[0])} % ({percent(duel.low[0])}–{percent(duel.high[0])})"
    return f"Against {rival}: {runs}, {blocks} {duel.won[0]}:{duel.lost[0]}."


def _in_pairs(blocks: Blocks, ours: Sequence[str], theirs: Sequence[str]) -> Blocks:
    """Each label and its counterpart on each function, as a row of their own."""
    at = {label: position for position, label in enumerate(blocks.labels)}
    pairs = [
        (at[first], at[second]) for first, second in zip(ours, theirs, strict=True) if {first, second} <= at.keys()
    ]
    if not pairs:
        raise UntestableError("No pair has runs on both sides.")
    rows = [[row[first], row[second]] for row in blocks.cells for first, second in pairs]
    return blocks._replace(labels=["ours", "theirs"], cells=rows)


def _duel(blocks: Blocks, ours: list[int], theirs: list[int], random: np.random.Generator) -> Duel:
    is_published = [blocks.cells[0][at].is_published for at in ours + theirs]
    if not is_published[0]:
        # Our runs show the luck of a comparison, even where the paper prints no spread.
        rows = [
            [cell._replace(standard_error=np.nan_to_num(cell.standard_error)) for cell in row] for row in blocks.cells
        ]
        blocks = blocks._replace(cells=rows)
    by_function = []
    for drawn in draw(blocks, random):
        first, second = drawn.means[:, ours, None], drawn.means[:, None, theirs]
        by_means = ((first < second) + (first == second) / 2).mean(axis=(1, 2))
        by_function.append(np.transpose([by_means if any(is_published) else _chance(drawn, ours, theirs), by_means]))
    chances, by_means = np.moveaxis(stacked(by_function, blocks), 2, 0)
    chance = chances.mean(axis=1)
    if has_few_runs(blocks):
        low, high = _interval_over_functions(chances)
    else:
        half = _half_interval(chance, blocks) * (WIDENING if any(is_published) else 1)
        low, high = chance - half, chance + half
    won, lost = np.sum(by_means > 0.5, axis=1), np.sum(by_means < 0.5, axis=1)
    return Duel(chance, low.clip(0, 1), high.clip(0, 1), won, lost)


def _chance(drawn: Drawn, ours: list[int], theirs: list[int]) -> np.ndarray:
    """That a run of ours beats one of theirs on this function, in each resample. A tie counts as half."""
    codes = np.unique(with_ties(drawn.values, drawn.tolerance), return_inverse=True)[1]
    first, second, width = codes[drawn.picks_of(ours)], codes[drawn.picks_of(theirs)], codes.max() + 1
    rows = np.arange(len(second))[:, None]
    counts = np.bincount((second + width * rows).ravel(), minlength=width * len(rows)).reshape(-1, width)
    return np.asarray(1 - (counts.cumsum(axis=1) - counts / 2)[rows, first].mean(axis=1) / second.shape[1])


def _half_interval(chance: np.ndarray, blocks: Blocks) -> float:
    """Student's, with the standard error that the resamples show."""
    sizes = [len(cell.values) for row in blocks.cells for cell in row if not cell.is_published]
    runs = max(min(sizes, default=RESAMPLES), 2)
    return float(stats.t.isf(TAIL, (runs - 1) * len(blocks.cells)) * chance[1:].std() * np.sqrt(runs / (runs - 1)))


def _interval_over_functions(chances: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The functions gain a win and a loss, as in Agresti and Coull's interval, lest a few like results seem certain."""
    padded = np.pad(chances, ((0, 0), (1, 1)), constant_values=((0, 0), (0, 1)))
    half = stats.t.isf(TAIL, padded.shape[1] - 1) * stats.sem(padded, axis=1)
    return padded.mean(axis=1) - half, padded.mean(axis=1) + half
