"""The results as they are, and as they might have come out. Along the first axis, entry 0 is the results themselves."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from atoll.analysis.ties import TWELVE_DIGITS, Tolerance, with_ties

RESAMPLES = 500
FEW_RUNS = 5
FEW_FUNCTIONS = 6


class Cell(NamedTuple):
    values: np.ndarray
    """Sorted, so that nothing depends on the order of the runs. A published cell has just its mean or median."""
    standard_error: float = 0.0
    """Of a published mean."""
    is_published: bool = False
    tolerance: Tolerance = TWELVE_DIGITS
    """Within which the values on its function tie."""


class Blocks(NamedTuple):
    labels: list[str]
    cells: list[list[Cell]]
    """A row for each function that all the labels have."""
    statistic: str = "mean"
    """What `draw` gives as the means: those, or the medians."""

    def positions(self, labels: Iterable[str]) -> np.ndarray:
        wanted = set(labels)
        return np.flatnonzero([label in wanted for label in self.labels])


class Drawn(NamedTuple):
    """One function's values, with the cells of all the labels side by side."""

    values: np.ndarray
    picks: np.ndarray
    """For each resample, which of the values stands in each position."""
    starts: np.ndarray
    sizes: np.ndarray
    means: np.ndarray
    """For each resample and label. Those that tie are equal."""
    tolerance: Tolerance

    def picks_of(self, labels: Sequence[int] | np.ndarray) -> np.ndarray:
        return self.picks[:, np.isin(np.repeat(np.arange(len(self.sizes)), self.sizes), labels)]


def generator(dimension: int) -> np.random.Generator:
    """A verdict depends on its own runs alone, and not on the claims before it."""
    return np.random.default_rng(dimension)


def picked(sizes: np.ndarray, random: np.random.Generator) -> np.ndarray:
    """Positions in cells of these sizes that lie side by side, each drawn with replacement from its own cell."""
    picks = (random.random((1 + RESAMPLES, sizes.sum())) * np.repeat(sizes, sizes)).astype(np.intp)
    picks += np.repeat(np.cumsum(sizes) - sizes, sizes)
    picks[0] = np.arange(sizes.sum())
    return picks


def draw(blocks: Blocks, random: np.random.Generator) -> Iterator[Drawn]:
    """One function at a time, since all the resamples of a large grid would not fit in memory."""
    for cells in blocks.cells:
        values, sizes = np.concatenate([cell.values for cell in cells]), np.array([len(cell.values) for cell in cells])
        picks, starts = picked(sizes, random), np.cumsum(sizes) - sizes
        lowest, highest = values[starts], values[starts + sizes - 1]
        with np.errstate(invalid="ignore"):
            means = np.add.reduceat((values / np.repeat(sizes, sizes))[picks], starts, axis=1)
            if blocks.statistic == "median":
                means = np.transpose([np.median(each, axis=1) for each in np.split(values[picks], starts[1:], axis=1)])
        means = np.where(np.isnan(means), np.inf, means).clip(lowest, highest)
        if (errors := np.nan_to_num([cell.standard_error for cell in cells])).any():
            means[1:] += errors * random.standard_normal(means[1:].shape)
            means = np.where(lowest >= 0, np.maximum(means, 0), means)
        means = with_ties(means, cells[0].tolerance, np.fmax(np.abs(means), np.minimum(-lowest, highest)))
        yield Drawn(values, picks, starts, sizes, means, cells[0].tolerance)


def has_few_runs(blocks: Blocks) -> bool:
    """Whether resampling the runs would understate how much they vary."""

    def is_known(cell: Cell) -> bool:
        return not np.isnan(cell.standard_error) if cell.is_published else len(cell.values) >= FEW_RUNS

    # A misprinted deviation here and there does not hide the spread of a published column.
    return any(2 * sum(map(is_known, column)) <= len(column) for column in zip(*blocks.cells, strict=True))


def can_resample(blocks: Blocks) -> bool:
    return not has_few_runs(blocks) or len(blocks.cells) >= FEW_FUNCTIONS


def stacked(by_function: Sequence[np.ndarray], blocks: Blocks) -> np.ndarray:
    """An array of resamples, functions and labels. With few runs the functions are drawn too, alike in every call."""
    values = np.stack(by_function, axis=1)
    if not has_few_runs(blocks):
        return values
    functions = picked(np.array([len(by_function)]), np.random.default_rng(0))
    return values[np.arange(len(values))[:, None], functions]
