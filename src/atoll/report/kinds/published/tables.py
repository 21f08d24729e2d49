"""Tables of our results and savings beside published ones."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from atoll.analysis.agreement import BETTER, BOTH_ZERO, CONSISTENT, NOT_COMPARABLE, UNDECIDED, VERDICTS, WORSE
from atoll.analysis.samples import names_in
from atoll.report.kinds.published.cells import comparison_of, coverage, distance_of, improvements_of, percentage
from atoll.report.numbers import MISSING, formatted, scientific
from atoll.report.typesetting.latex import Bold
from atoll.report.typesetting.writer import Section, Table, table
from atoll.report.view import View, listed

_SIGNS = {CONSISTENT: "=", BOTH_ZERO: "=", UNDECIDED: "~", BETTER: "+", WORSE: "−", NOT_COMPARABLE: "?"}


@table("Comparison with the publication")
def published_comparison_table(
    view: View, statistic: str, published_labels: Mapping[str, str] | None, alpha: float
) -> Table:
    view.note(
        f"The gap is ours minus theirs, less the printed rounding, in published deviations; so is its {coverage(alpha)}"
        " interval. A cell is consistent within one deviation. Beyond that it is better or worse, or undecided if the"
        " interval includes 0. The distance is the size of the gap, up to 2."
    )
    cells = comparison_of(view, statistic, published_labels, alpha)
    header = ["Function", f"Our {statistic}", f"Published {statistic}", "Gap", "Interval", "Verdict"]
    blocks = []
    for (dimension, label), column in cells.groupby(["dimension", "label"], observed=True):
        count = column["verdict"].value_counts()
        reasons = column.loc[column["verdict"] == NOT_COMPARABLE].groupby("reason")["function"]
        note = [
            f"Published as {column['published_algorithm'].iloc[0]} in Table",
            f"{listed(column['published_table'].dropna().unique())}:",
            ", ".join(f"{count[verdict]} {verdict}" for verdict in VERDICTS if verdict in count) + ";",
            f"{distance_of(column)}.",
            *(f"{reason.capitalize()}: {listed(functions)}." for reason, functions in reasons),
        ]
        rows = [_row(cell, statistic) for cell in column.itertuples()]
        blocks.append(Section(header, rows, dimension, label, note=" ".join(note)))
    return Table(cells, blocks)


def _row(cell: Any, statistic: str) -> list[str]:
    def with_spread(value: float, std: float) -> str:
        return scientific(value) + (f" ± {scientific(std, 2)}" if statistic == "mean" and not np.isnan(std) else "")

    return [
        cell.function,
        with_spread(cell.ours, cell.ours_std),
        with_spread(cell.published, np.nan if cell.std_from_range else cell.published_std),
        _gap(cell.offset),
        _interval(cell),
        Bold(cell.verdict) if cell.verdict in (BETTER, WORSE) else cell.verdict,
    ]


def _gap(deviations: float) -> str:
    return formatted(deviations, ".1e" if abs(deviations) >= 1000 else ".1f")


def _interval(cell: Any) -> str:
    if not np.isnan(cell.success_rate):
        return f"{cell.success_rate * cell.runs:.0f} of {cell.runs} runs"
    return MISSING if np.isnan(cell.offset_low) else f"{_gap(cell.offset_low)} to {_gap(cell.offset_high)}"


@table("Savings against a control")
def published_improvement_table(
    view: View,
    control: str | None,
    measures: list[str],
    rows: str,
    published_labels: Mapping[str, str] | None,
    alpha: float,
) -> Table:
    cells = improvements_of(view, control, measures, published_labels, alpha)
    view.note(
        f"A saving is 100 (1 − our mean / that of {cells['control'].iloc[0]}) ± its standard error. After the paper's"
        " value: = within one point, + better, − worse, ~ undecided, ? not comparable."
    )
    shown = names_in(cells["measure"])
    header = [text for measure in shown for text in (f"{measure.capitalize()}\nsaved, %", "Paper")]
    if rows == "averages":
        cells = cells[cells["is_average"]]
        blocks = [
            Section(["Configuration", *header], _rows(part.sort_values("label"), "label", shown), dimension)
            for dimension, part in cells.groupby("dimension")
        ]
        return Table(cells, blocks)
    blocks = []
    for (dimension, label), part in cells.groupby(["dimension", "label"], observed=True):
        body, totals = (_rows(part[part["is_average"] == each], "function", shown) for each in (False, True))
        blocks.append(Section(["Function", *header], body, dimension, label, totals))
    return Table(cells, blocks)


def _rows(cells: pd.DataFrame, name: str, measures: list[str]) -> list[list[str]]:
    found = {(getattr(cell, name), cell.measure): cell for cell in cells.itertuples()}
    return [
        [row, *(text for measure in measures for text in _texts(found.get((row, measure))))]
        for row in cells[name].unique()
    ]


def _texts(cell: Any) -> tuple[str, str]:
    if cell is None:
        return MISSING, MISSING
    spread = f" ± {percentage(cell.standard_error)}" if cell.standard_error > 0 else ""
    published = MISSING if pd.isna(cell.published) else f"{percentage(cell.published)} {_SIGNS[cell.verdict]}"
    return percentage(cell.saving_pct) + spread, published
