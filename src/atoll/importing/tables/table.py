"""A table as one list of cells, each with its label in every level."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from atoll.importing.cells.sheet import Row, Sheet
from atoll.importing.remedies import RefusalError, Settings
from atoll.importing.vocabulary.labels import kind_of

# Where a level stands. Each is also how the account of a table words it.
DOWN, ACROSS, TITLES, ORDER, NAME = "down", "across the header", "in titles", "in the rows' order", "from the name"
NAMING = ("algorithm", "function")


@dataclass(eq=False)
class Level:
    side: str
    labels: np.ndarray
    """One for each cell."""
    role: str = ""
    """algorithm, function, dimension, run, evaluations, checkpoint or statistic; empty while it is open."""
    heading: str = ""
    column: int = -1
    is_given: bool = False

    @property
    def names(self) -> list[str]:
        return pd.unique(self.labels).tolist()

    @property
    def kind(self) -> str:
        return kind_of(self.names)

    def mapped(self, meaning: Callable[[str], Any], dtype: type = object) -> np.ndarray:
        """What each cell's label means. Labels repeat, so each is looked at once."""
        codes, names = pd.factorize(self.labels)
        return np.array([meaning(name) for name in names], dtype)[codes]


@dataclass
class Table:
    sheet: Sheet
    line: int
    title: str
    header: list[list[str]]
    body: list[Row]
    texts: np.ndarray
    """The body, by row and column."""
    references: list[str]
    """How an option names each column: by its heading, or as #2 where that is blank or repeated."""
    given: dict[int, str]
    """The roles that options give to columns."""
    rows: np.ndarray
    """Each cell's row of the body."""
    columns: np.ndarray
    levels: list[Level] = field(default_factory=list)

    def having(self, *roles: str, side: str = "") -> list[Level]:
        return [level for level in self.levels if level.role in roles and side in ("", level.side)]

    def keep(self, is_kept: np.ndarray) -> None:
        if not is_kept.any():
            raise self.refusal("no results below the header")
        self.rows, self.columns = self.rows[is_kept], self.columns[is_kept]
        for level in self.levels:
            level.labels = level.labels[is_kept]

    def groups(self, levels: Iterable[Level], *others: np.ndarray) -> np.ndarray:
        """For each cell, a number that it shares with the cells that have the same labels, counted from 0."""
        numbers = np.zeros(len(self.rows), np.int64)
        for labels in (*(level.labels for level in levels), *others):
            codes, names = pd.factorize(labels, use_na_sentinel=False)
            numbers = pd.factorize(numbers * len(names) + codes)[0]
        return numbers

    def groups_across(self, level: Level) -> np.ndarray:
        """The groups of cells that differ in this level alone."""
        return self.groups(other for other in self.levels if other is not level)

    def divides(self, labels: np.ndarray, levels: list[Level]) -> bool:
        """Whether these labels tell apart any cells that the levels do not."""
        return bool(self.groups(levels, labels).max() > self.groups(levels).max())

    def used(self) -> list[int]:
        """The columns that still have cells."""
        return np.unique(self.columns).tolist()

    def unused(self) -> list[int]:
        taken = {*self.used(), *(level.column for level in self.levels)}
        return [at for at in range(len(self.references)) if at not in taken]

    def named(self, columns: Iterable[int]) -> list[str]:
        return [self.references[column] for column in columns]

    def line_of(self, is_meant: np.ndarray) -> int:
        return self.body[self.rows[is_meant.argmax()]].line

    def refusal(self, cause: str, *remedies: Settings) -> RefusalError:
        return self.sheet.refusal(self.line, cause, *remedies)
