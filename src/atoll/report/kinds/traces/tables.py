"""A table in which every island counts as one sample."""

from typing import Any

import numpy as np
import pandas as pd

from atoll.analysis.samples import CELL, last_samples
from atoll.report.numbers import formatted, scientific
from atoll.report.typesetting.writer import Section, Table, table
from atoll.report.view import View

_PUBLISHED = ["published_mean", "published_std", "published_budget"]


def _published(view: View, cells: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for cell in cells.itertuples():
        entry = view.publication.find(cell.label, cell.function, cell.dimension, cell.evaluations_per_island)
        rows.append([entry.value("mean"), entry.value("std"), entry.evaluations] if entry else [np.nan] * 3)
    return pd.DataFrame(rows, cells.index, _PUBLISHED)


def _with_spread(mean: float, std: float) -> str:
    return scientific(mean) + ("" if np.isnan(std) else f" ± {scientific(std, 2)}")


@table("Final values of the islands")
def island_table(view: View, trace: str) -> Table:
    view.note(f"Mean ± standard deviation of {trace} over all islands of all runs.")
    finals = last_samples(view.traces([trace]))
    islands = finals.groupby([*CELL, "run"], observed=True)["series"].transform("size")
    groups = finals.assign(share=finals["evaluations"] // islands).groupby(CELL, observed=True)
    cells = groups["value"].agg(islands="size", mean="mean", std="std")
    cells = cells.assign(evaluations_per_island=groups["share"].max()).reset_index()
    cells = cells.join(_published(view, cells))
    distances = (cells["mean"] - cells["published_mean"]) / cells["published_std"]
    cells["deviations"] = distances.where(cells["published_budget"] == cells["evaluations_per_island"])
    view.note("The distance is ours minus theirs, in published deviations, where the islands' budgets are equal.")
    header = ["Configuration", "Islands", "Budget\neach", "Ours", "Published", "Distance"]
    sections = [
        Section(header, [_row(cell) for cell in rows.itertuples()], dimension, function)
        for (dimension, function), rows in cells.groupby(["dimension", "function"], observed=True)
    ]
    return Table(cells, sections)


def _row(cell: Any) -> list[str]:
    return [
        cell.label,
        str(cell.islands),
        f"{cell.evaluations_per_island:,}",
        _with_spread(cell.mean, cell.std),
        _with_spread(cell.published_mean, cell.published_std),
        formatted(cell.deviations, ".1f"),
    ]
