"""Figures of our results and savings beside published ones: a row for each function, marked with its verdict."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from atoll.analysis.agreement import BETTER, BOTH_ZERO, CONSISTENT, NOT_COMPARABLE, UNDECIDED, WORSE, tally
from atoll.analysis.samples import names_in
from atoll.report.drawing.fitting import figure
from atoll.report.drawing.lettering import printable
from atoll.report.drawing.sheet import Sheet
from atoll.report.drawing.styles import BLACK, BLUE, GREY, VERMILION
from atoll.report.kinds.published.cells import comparison_of, improvements_of, percentage
from atoll.report.numbers import scientific
from atoll.report.view import at_dimension, joined, listed

# No mark points anywhere, since an error is better to the left and a saving to the right.
_MARKS: dict[str, dict[str, Any]] = {
    CONSISTENT: {"marker": "o", "color": BLACK},
    UNDECIDED: {"marker": "o", "color": "#555555", "markerfacecolor": "white"},
    BETTER: {"marker": "s", "color": BLUE},
    WORSE: {"marker": "D", "color": VERMILION, "markersize": 3.2},
    BOTH_ZERO: {"marker": ".", "color": GREY},
    NOT_COMPARABLE: {"marker": "x", "color": GREY},
}
_PUBLISHED: dict[str, Any] = {"marker": "|", "color": BLACK, "markersize": 7, "linestyle": ""}
_BAND = "#e2e2e2"
_MOST_MARGINS, _MOST_PERCENT = 4, 100
_ROW_HEIGHT, _NUMBER_SIZE, _COLUMN_GAP = 0.118, 6, 0.28


@figure("Comparison with the publication")
def published_comparison(
    sheet: Sheet, statistic: str, published_labels: Mapping[str, str] | None, alpha: float
) -> None:
    view = sheet.view
    cells = comparison_of(view, statistic, published_labels, alpha)
    view.note(
        f"Marks show our {statistic} minus the published one, with its interval. The band is the margin; whatever lies"
        f" beyond {_MOST_MARGINS} margins stays at the edge. The numbers are ours | published."
    )
    if len(reasons := cells.loc[cells["verdict"] == NOT_COMPARABLE, "reason"].unique()):
        view.note(f"Not comparable: {listed(reasons)}.")
    panels = list(cells.groupby(["dimension", "label"], observed=True))
    sheet.columns = 2 if len(panels) in (2, 4) else min(len(panels), 3)
    for (dimension, label), column in panels:
        count = tally(column).iloc[0]
        summary = f"{count[CONSISTENT]} of {count['informative']} consistent, {count[UNDECIDED]} undecided"
        title = joined(label, at_dimension(dimension)), summary if count["informative"] else "no informative cell"
        axes = _panel(sheet, column, title, 1.25)
        axes.axvspan(-1, 1, color=_BAND, linewidth=0, zorder=0)
        axes.axvline(0, color="white", linewidth=1, zorder=1)
        gaps = column[["gap_low", "gap_high"]].assign(mark=column["ours"] - column["published"])
        has_gap = (column["verdict"] != BOTH_ZERO) & column["margin"].notna()
        gaps = gaps.div(column["margin"], axis="index").mask(gaps == 0, 0).where(has_gap, axis="index")
        numbers = [f"{scientific(cell.ours)} | {scientific(cell.published)}" for cell in column.itertuples()]
        _draw_rows(sheet, axes, column, gaps.clip(-_MOST_MARGINS, _MOST_MARGINS), numbers)
        axes.set(xticks=[-4, -1, 0, 1, 4], xlim=(-_MOST_MARGINS - 0.4, _MOST_MARGINS + 0.4))
    sheet.label_edges("Gap, in margins", [""] * len(panels))


@figure("Savings against a control")
def published_improvement(
    sheet: Sheet, control: str | None, measures: list[str], published_labels: Mapping[str, str] | None, alpha: float
) -> None:
    cells = improvements_of(sheet.view, control, measures, published_labels, alpha)
    sheet.view.note(
        "Lines are the intervals, and bands what they must clear to be better or worse. Whatever lies beyond"
        f" {_MOST_PERCENT} % stays at the edge. The numbers are ours | published."
    )
    compared = cells["published"].where(cells["verdict"] != NOT_COMPARABLE)
    places = cells[["gap_low", "gap_high"]].add(compared, axis="index")
    places = places.assign(mark=cells["saving_pct"], published=cells["published"])
    doubt = cells["margin"] + cells["standard_error"] * np.sqrt(cells["runs"])
    places = (
        places.assign(left=compared - doubt, right=compared + doubt).astype(float).clip(-_MOST_PERCENT, _MOST_PERCENT)
    )
    panels = list(cells.groupby(["dimension", "label", "measure"], observed=True))
    sheet.columns = len(names_in(cells["measure"]))
    for (dimension, label, measure), column in panels:
        title = joined(label, at_dimension(dimension)), measure.capitalize()
        axes = _panel(sheet, column, title, 1.4 if sheet.columns > 2 else 2.1)
        axes.axvline(0, color=GREY, linewidth=0.6, zorder=1)
        own, rows = places.loc[column.index], np.arange(len(column))
        axes.hlines(rows, own["left"], own["right"], color=_BAND, linewidth=6, zorder=0)
        axes.plot(own["published"], rows, **_PUBLISHED)
        numbers = [f"{percentage(cell.saving_pct)} | {percentage(cell.published)}" for cell in column.itertuples()]
        _draw_rows(sheet, axes, column, own, numbers)
        # The panels of one measure share a scale.
        alike = places[cells["measure"] == measure]
        low, high = min(alike.min().min(), 0), max(alike.max().max(), 1)
        axes.set_xlim(low - 0.06 * (high - low), high + 0.06 * (high - low))
        axes.locator_params("x", nbins=4)
    sheet.legend["published"] = Line2D([], [], **_PUBLISHED)
    sheet.label_edges("Saved, %", [""] * len(panels))


def _panel(sheet: Sheet, cells: pd.DataFrame, title: tuple[str, str], width: float) -> Axes:
    sheet.column_gap = _COLUMN_GAP
    axes = sheet.panel("", width, max(_ROW_HEIGHT * (len(cells) + 0.4), 0.3), yticks=[], ylim=(len(cells) - 0.3, -0.7))
    sheet.entitle(axes, *title, overhang=0.3 if sheet.fit.width else 0.9)
    return axes


def _draw_rows(sheet: Sheet, axes: Axes, cells: pd.DataFrame, places: pd.DataFrame, numbers: list[str]) -> None:
    """`places` has each cell's `mark`, and its interval from `gap_low` to `gap_high`. Words stand in for no mark."""
    rows = np.arange(len(cells))
    for verdict, mark in _MARKS.items():
        chosen = ((cells["verdict"] == verdict) & places["mark"].notna()).to_numpy()
        if chosen.any():
            own = places[chosen]
            axes.hlines(rows[chosen], own["gap_low"], own["gap_high"], color=mark["color"], linewidth=0.8)
            axes.plot(own["mark"], rows[chosen], linestyle="", **mark)
            sheet.legend[verdict] = Line2D([], [], linestyle="", **mark)
    sheet.legend = {name: sheet.legend[name] for name in _MARKS if name in sheet.legend}
    # Plain text, since a tick for each of a hundred rows takes seconds to draw.
    beside: dict[str, Any] = {"transform": axes.get_yaxis_transform(), "va": "center", "size": _NUMBER_SIZE}
    for row, (cell, mark, number) in enumerate(zip(cells.itertuples(), places["mark"], numbers, strict=True)):
        ink = _MARKS[cell.verdict]["color"]
        axes.text(-0.03, row, printable(cell.function), ha="right", **beside)
        axes.text(1.03, row, number, color=ink, **beside)
        if pd.isna(mark):
            axes.text(0.5, row, _in_words(cell), ha="center", color=ink, **beside)


def _in_words(cell: Any) -> str:
    if cell.verdict == BOTH_ZERO or pd.isna(rate := getattr(cell, "success_rate", None)):
        return str(cell.verdict)
    return f"{cell.verdict}: {rate * cell.runs:.0f} of {cell.runs} runs"
