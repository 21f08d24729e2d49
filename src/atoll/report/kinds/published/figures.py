"""Figures of our results and savings beside published ones: a row for each function, marked with its verdict."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from atoll.analysis.agreement import BETTER, BOTH_ZERO, CONSISTENT, NOT_COMPARABLE, UNDECIDED, WORSE
from atoll.analysis.samples import names_in
from atoll.report.drawing.fitting import figure
from atoll.report.drawing.lettering import printable, text_width
from atoll.report.drawing.sheet import Sheet
from atoll.report.drawing.styles import BLACK, BLUE, GREY, VERMILION
from atoll.report.kinds.published.cells import comparison_of, coverage, distance_of, improvements_of, percentage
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
_MOST_DEVIATIONS, _MOST_PERCENT = 3, 100
_ROW_HEIGHT, _NUMBER_SIZE, _NUMBER_GAP, _COLUMN_GAP = 0.118, 6, 0.08, 0.28


@figure("Comparison with the publication")
def published_comparison(
    sheet: Sheet, statistic: str, published_labels: Mapping[str, str] | None, alpha: float
) -> None:
    view = sheet.view
    cells = comparison_of(view, statistic, published_labels, alpha)
    view.note(f"Lines are {coverage(alpha)} intervals, cut at ±{_MOST_DEVIATIONS}.")
    if len(reasons := cells.loc[cells["verdict"] == NOT_COMPARABLE, "reason"].unique()):
        view.note(f"Not comparable: {listed(reasons)}.")
    panels = list(cells.groupby(["dimension", "label"], observed=True))
    sheet.columns = 2 if len(panels) in (2, 4) else min(len(panels), 3)
    for (dimension, label), column in panels:
        axes = _panel(sheet, column, (joined(label, at_dimension(dimension)), distance_of(column)), 1.25)
        axes.axvspan(-1, 1, color=_BAND, linewidth=0, zorder=0)
        axes.axvline(0, color="white", linewidth=1, zorder=1)
        places = column[["offset", "offset_low", "offset_high"]].set_axis(["mark", "low", "high"], axis="columns")
        places = places.where(column["verdict"] != BOTH_ZERO).clip(-_MOST_DEVIATIONS, _MOST_DEVIATIONS)
        _draw_rows(sheet, axes, column, places)
        _write_numbers(axes, column, column["ours"].map(scientific), column["published"].map(scientific))
        axes.set(
            xticks=range(-_MOST_DEVIATIONS, _MOST_DEVIATIONS + 1),
            xlim=(-_MOST_DEVIATIONS - 0.3, _MOST_DEVIATIONS + 0.3),
        )
    sheet.label_edges(f"Our {statistic} minus the paper's, in its standard deviations", [""] * len(panels))


@figure("Savings against a control")
def published_improvement(
    sheet: Sheet, control: str | None, measures: list[str], published_labels: Mapping[str, str] | None, alpha: float
) -> None:
    cells = improvements_of(sheet.view, control, measures, published_labels, alpha)
    sheet.view.note(f"Lines are {coverage(alpha)} intervals, cut at ±{_MOST_PERCENT} %.")
    compared = cells["published"].where(cells["verdict"] != NOT_COMPARABLE)
    places = pd.DataFrame({"mark": cells["saving_pct"], "published": cells["published"]})
    places = places.assign(low=compared + cells["gap_low"], high=compared + cells["gap_high"])
    places = places.astype(float).clip(-_MOST_PERCENT, _MOST_PERCENT)
    panels = list(cells.groupby(["dimension", "label", "measure"], observed=True))
    sheet.columns = len(names_in(cells["measure"]))
    for (dimension, label, measure), column in panels:
        title = joined(label, at_dimension(dimension)), f"{measure.capitalize()} saved"
        axes = _panel(sheet, column, title, 1.4 if sheet.columns > 2 else 2.1)
        axes.axvline(0, color=GREY, linewidth=0.6, zorder=1)
        own, rows = places.loc[column.index], np.arange(len(column))
        axes.plot(own["published"], rows, **_PUBLISHED)
        _draw_rows(sheet, axes, column, own)
        _write_numbers(axes, column, column["saving_pct"].map(percentage), column["published"].map(percentage))
        # The panels of one measure share a scale.
        alike = places[cells["measure"] == measure]
        low, high = min(alike.min().min(), 0), max(alike.max().max(), 1)
        axes.set_xlim(low - 0.06 * (high - low), high + 0.06 * (high - low))
        axes.locator_params("x", nbins=4)
    sheet.legend["the paper"] = Line2D([], [], **_PUBLISHED)
    sheet.label_edges(f"Saved against {cells['control'].iloc[0]}, %", [""] * len(panels))


def _panel(sheet: Sheet, cells: pd.DataFrame, title: tuple[str, str], width: float) -> Axes:
    sheet.column_gap = _COLUMN_GAP
    axes = sheet.panel("", width, max(_ROW_HEIGHT * (len(cells) + 1.3), 0.3), yticks=[], ylim=(len(cells) - 0.3, -1.6))
    sheet.entitle(axes, *title, overhang=0.3 if sheet.fit.width else 0.9)
    return axes


def _draw_rows(sheet: Sheet, axes: Axes, cells: pd.DataFrame, places: pd.DataFrame) -> None:
    """`places` has each cell's `mark`, and its interval from `low` to `high`. Words stand in for no mark."""
    rows = np.arange(len(cells))
    for verdict, mark in _MARKS.items():
        chosen = ((cells["verdict"] == verdict) & places["mark"].notna()).to_numpy()
        if chosen.any():
            own = places[chosen]
            axes.hlines(rows[chosen], own["low"], own["high"], color=mark["color"], linewidth=0.8)
            axes.plot(own["mark"], rows[chosen], linestyle="", **mark)
            sheet.legend[verdict] = Line2D([], [], linestyle="", **mark)
    sheet.legend = {name: sheet.legend[name] for name in _MARKS if name in sheet.legend}
    # Plain text, since a tick for each of a hundred rows takes seconds to draw.
    beside: dict[str, Any] = {"transform": axes.get_yaxis_transform(), "va": "center_baseline", "size": _NUMBER_SIZE}
    for row, (cell, mark) in enumerate(zip(cells.itertuples(), places["mark"], strict=True)):
        axes.text(-0.03, row, printable(cell.function), ha="right", **beside)
        if pd.isna(mark):
            axes.text(0.5, row, cell.verdict, ha="center", color=_MARKS[cell.verdict]["color"], **beside)


def _write_numbers(axes: Axes, cells: pd.DataFrame, ours: pd.Series, theirs: pd.Series) -> None:
    """Two columns to the right of the panel, each under its heading."""
    inks, edge = [_MARKS[verdict]["color"] for verdict in cells["verdict"]], 0.0
    for heading, numbers in (("Ours", ours), ("Paper", theirs)):
        edge += _NUMBER_GAP + max(text_width(text, _NUMBER_SIZE) for text in {heading, *numbers})
        # In multiples of the panel's width, so that the columns grow with the page.
        x = 1 + edge / axes.get_position().width
        place: dict[str, Any] = {"transform": axes.get_yaxis_transform(), "ha": "right", "va": "center_baseline"}
        axes.text(x, -1, heading, size=_NUMBER_SIZE, weight="bold", **place)
        for row, (number, ink) in enumerate(zip(numbers, inks, strict=True)):
            axes.text(x, row, number, size=_NUMBER_SIZE, color=ink, **place)
