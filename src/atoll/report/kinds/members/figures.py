"""Figures of a population in the plane of its first two coordinates."""

from itertools import permutations
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from atoll.analysis.samples import CELL
from atoll.basics.wording import counted
from atoll.report.drawing.fitting import figure
from atoll.report.drawing.sheet import Sheet
from atoll.report.drawing.styles import BLACK, BLUE, GREY, VERMILION
from atoll.report.kinds.members.mutations import STEPS, all_mutants
from atoll.report.numbers import formatted, setting
from atoll.report.view import NothingToShowError, View, at_dimension, joined

_PLACE, _VALUE = ["member_x", "member_y"], "member_value"
_MOST_MEMBERS = 8
"""Beyond this, the choices of donors run into tens of thousands, and their marks into one blot."""
_SQUARE: dict[str, Any] = {"least": 1.2, "shaped": True}
_MARKS: dict[str, dict[str, Any]] = {
    "Member": {"marker": "o", "color": BLACK, "markersize": 4},
    "Best member": {"marker": "*", "color": VERMILION, "markersize": 10, "mew": 0},
    "Current member": {"marker": "s", "color": BLACK, "mfc": "none", "markersize": 8},
    "Mutant": {"marker": "o", "color": BLUE, "markersize": 2.5, "mew": 0, "zorder": 1},
    "Earlier member": {"marker": "o", "color": "#bbbbbb", "markersize": 2.5, "mew": 0, "zorder": 1},
}


def _runs(view: View, *, median: bool) -> list[tuple[str, pd.DataFrame]]:
    """Each cell's title and one of its runs, with a row for each member at each sample."""
    traces = view.traces([*_PLACE, _VALUE], median_run=median)
    if not median and traces["run"].nunique() > 1:
        view.note("Only the first run is shown.")
        traces = traces[traces["run"] == traces["run"].min()]
    if max(view.dimensions) > 2:
        view.note("Only the first two coordinates are shown.")
    members = traces.astype({"trace": str}).pivot(
        index=[*CELL, "evaluations", "series"], columns="trace", values="value"
    )
    runs = []
    for (dimension, function, label), rows in members.reset_index().groupby(CELL, observed=True):
        where = view.function_titles[function] if traces["function"].nunique() > 1 else ""
        runs.append((joined(label, where, at_dimension(dimension) if len(view.dimensions) > 1 else ""), rows))
    return runs


def _first_populations(view: View) -> list[tuple[str, pd.DataFrame]]:
    firsts = [
        (title, rows[rows["evaluations"] == rows["evaluations"].min()]) for title, rows in _runs(view, median=False)
    ]
    if max(len(members) for _, members in firsts) > _MOST_MEMBERS:
        raise NothingToShowError(f"This figure is for populations of at most {_MOST_MEMBERS} members.")
    return firsts


def _mark(sheet: Sheet, axes: Axes, name: str, points: Any) -> None:
    axes.plot(*np.reshape(points, (-1, 2)).T, linestyle="", **_MARKS[name])
    sheet.legend[name] = Line2D([], [], linestyle="", **_MARKS[name])


def _mark_members(sheet: Sheet, axes: Axes, members: pd.DataFrame) -> None:
    points = members[_PLACE].to_numpy()
    _mark(sheet, axes, "Member", points)
    _mark(sheet, axes, "Best member", points[members[_VALUE].to_numpy().argmin()])


def _frame(panels: list[Axes]) -> None:
    """Gives square panels one view of all their points, with one unit along both axes."""
    corners = np.vstack([axes.dataLim.get_points() for axes in panels])
    low, high = corners.min(axis=0), corners.max(axis=0)
    reach = 0.54 * (high - low).max() or 1
    for axes in panels:
        x, y = (low + high)[:, None] / 2 + [-reach, reach]
        axes.set(xlim=x, ylim=y)
        axes.locator_params(nbins=6, steps=[1, 2, 5, 10])


def _label(sheet: Sheet, panels: int) -> None:
    sheet.label_edges("First coordinate", ["Second coordinate"] * panels)


@figure("Difference vectors")
def difference_vectors(sheet: Sheet) -> None:
    firsts = _first_populations(sheet.view)
    sheet.view.note("A difference vector leads from one member to another. Mutation scales it and adds it to a point.")
    sheet.columns = 2
    for title, members in firsts:
        starts, ends = np.array(list(permutations(members[_PLACE].to_numpy(), 2))).transpose(1, 0, 2)
        between = sheet.panel(joined(title, counted(len(members), "member")), 2.4, 2.4, **_SQUARE)
        around = sheet.panel(f"Their {len(starts)} differences, from one origin", 2.4, 2.4, **_SQUARE)
        arrows: dict[str, Any] = {
            "angles": "xy",
            "scale_units": "xy",
            "scale": 1,
            "width": 0.003,
            "headwidth": 7,
            "headlength": 10,
        }
        for axes, tails, colour in ((between, starts, GREY), (around, 0 * starts, BLUE)):
            axes.quiver(*tails.T, *(ends - starts).T, color=colour, headaxislength=9, **arrows)
            axes.update_datalim(tails + ends - starts)
        _mark(sheet, between, "Member", members[_PLACE].to_numpy())
        _frame([between])
        _frame([around])
    _label(sheet, 2 * len(firsts))


@figure("The mutants of one member")
def mutants(sheet: Sheet) -> None:
    view, panels = sheet.view, []
    firsts = _first_populations(view)
    if "mutation" not in view.evidence.configurations:
        raise NothingToShowError("These configurations have no parameter `mutation`.")
    if (view.evidence.configurations.get("donors", pd.Series()).dropna() != "distinct").any():
        raise NothingToShowError("This figure is for distinct donors.")
    view.note("Each dot is a mutant of the current member, the worst, before crossover and before any repair.")
    sheet.columns = len(firsts) if len(firsts) <= 3 else 3 if len(firsts) in (5, 6, 9) else 4
    configurations = view.evidence.configurations.set_index(["dimension", "label"])
    for title, members in firsts:
        settings = configurations.loc[tuple(members[["dimension", "label"]].iloc[0])]
        points, values = members[_PLACE].to_numpy(), members[_VALUE].to_numpy()
        scheme, target = settings["mutation"], int(values.argmax())
        cloud = all_mutants(scheme, points, values, target, settings["f"], settings["rand_probability"])
        if scheme == "current-to-rand/1":
            view.note(f"{scheme} reaches every point along its rays, which are drawn in {STEPS} steps.")
        size = min(6.4 / sheet.columns - 0.2, 2.4)
        panels.append(axes := sheet.panel(f"{title}, F = {setting(settings['f'])}", size, size, **_SQUARE))
        _mark_members(sheet, axes, members)
        _mark(sheet, axes, "Current member", points[target])
        _mark(sheet, axes, "Mutant", np.unique(cloud, axis=0))
    _frame(panels)
    _label(sheet, len(panels))


@figure("The population during a run")
def population(sheet: Sheet, moments: list[float]) -> None:
    view, count = sheet.view, 0
    sheet.columns = min(len(moments), 3)
    for title, rows in _runs(view, median=True):
        stamps, panels = np.unique(rows["evaluations"]), []
        sheet.end_row()
        for stamp in np.unique([stamps[np.abs(stamps - share * stamps[-1]).argmin()] for share in moments]):
            members = rows[rows["evaluations"] == stamp]
            panels.append(axes := sheet.panel("", 1.8, 1.8, **_SQUARE))
            best = formatted(members[_VALUE].min(), ".3g")
            sheet.entitle(axes, title, f"{counted(stamp, 'evaluation')}, best {best}", overhang=0.2)
            _mark_members(sheet, axes, members)
            _mark(sheet, axes, "Earlier member", rows.loc[rows["evaluations"] < stamp, _PLACE].drop_duplicates())
        _frame(panels)
        count += len(panels)
    _label(sheet, count)
