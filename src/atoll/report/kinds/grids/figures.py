"""Figures over a grid of parameters."""

import math
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import Normalize
from matplotlib.patches import Rectangle
from matplotlib.ticker import MaxNLocator

from atoll.analysis.ranks import places, rank_blocks
from atoll.basics.wording import counted
from atoll.report.drawing.fitting import figure
from atoll.report.drawing.lettering import SMALL_SIZE, axis_name, printable, text_width, wrap
from atoll.report.drawing.sheet import Sheet
from atoll.report.drawing.styles import BLACK, VERMILION
from atoll.report.kinds.grids.cells import Grid, arrange, grid_scores, holm_grids
from atoll.report.kinds.grids.contention import contention
from atoll.report.options import ALPHA
from atoll.report.settings import PublishedBest, labels_with, published_setting
from atoll.report.view import BLOCK_NAMES, View, at_dimension, joined

_COLOURS = "viridis_r"
_FRAME: dict[str, Any] = {"fill": False, "color": VERMILION, "linewidth": 2}
_THEIRS: dict[str, Any] = {"fill": False, "color": BLACK, "linewidth": 1.1, "linestyle": (0, (2, 1.2))}
_SURFACE_SIZE, _MOST_SURFACE_TICKS, _LONGEST_SURFACE_TICK = 2.3, 5, 6


@figure("Rank landscape")
def rank_landscape(
    sheet: Sheet,
    x: str,
    y: str,
    blocks: str | list[str],
    surface: bool,
    published_best: PublishedBest | None,
    contenders: bool,
) -> None:
    view, choices = sheet.view, [blocks] if isinstance(blocks, str) else blocks
    view.aside("Mean Friedman ranks over the functions; lower is better.")
    tables = {choice: grid_scores(view, x, y, choice) for choice in choices}
    contests = _contests(view, tables.get("mean")) if contenders else {}
    panels = []
    for dimension in view.dimensions:
        for choice in (each for each in choices if dimension in tables[each]):
            scores = tables[choice][dimension]
            title = joined(at_dimension(dimension), f"by {BLOCK_NAMES[choice]}", counted(scores.shape[1], "setting"))
            ranked = places(rank_blocks(scores).mean()).assign(weight="normal")
            if choice == "mean" and dimension in contests:
                ranked.loc[contests[dimension].query("is_contender").index, "weight"] = "bold"
            panels.append((dimension, title, arrange(view, dimension, ranked, x, y)))
    sheet.columns = 2 if surface else min(len(panels), 2)
    shading = _shading([grid for _, _, grid in panels], "mean_rank")
    for dimension, title, grid in panels:
        if surface:
            _surface(sheet, grid, title, x, y, shading)
        form = ".0f" if shading(100) <= 1 else ".1f"
        cells = grid.cells.assign(text=[format(rank, form) for rank in grid.cells["mean_rank"]])
        axes = _heat_map(sheet, grid._replace(cells=cells), title, x, y, "mean_rank", shading)
        published = published_setting(view, published_best, dimension)
        if {x, y} <= published.keys() and labels_with(view, dimension, {name: published[name] for name in (x, y)}):
            column, row = grid.x_values.index(published[x]), grid.y_values.index(published[y])
            axes.add_patch(Rectangle((column - 0.5, row - 0.5), 1, 1, **_THEIRS)).set(clip_on=False, zorder=4)
            sheet.legend["The published best"] = Rectangle((0, 0), 1, 1, **_THEIRS)


def _contests(view: View, means: dict[int, pd.DataFrame] | None) -> dict[int, pd.DataFrame]:
    if means is None:
        view.note("Contenders are marked only in a ranking by means.")
        return {}
    if contests := contention(view, means, ALPHA.default):
        view.note("Bold: a contender, which cannot be told from the best.")
    return contests


@figure("Places over the parameter grid")
def parameter_grid(sheet: Sheet, x: str, y: str, **conventions: Any) -> None:
    grids = holm_grids(sheet.view, x, y, **conventions)
    sheet.columns = min(len(grids), 2)
    shading = _shading(list(grids.values()), "place")
    for dimension, grid in grids.items():
        weights = np.where(grid.cells["significant"], "normal", "bold")
        cells = grid.cells.assign(text=grid.cells["place"].astype(str), weight=weights)
        _heat_map(sheet, grid._replace(cells=cells), at_dimension(dimension), x, y, "place", shading)


def _shading(grids: list[Grid], name: str) -> Normalize:
    """One scale for all the panels."""
    low, high = pd.concat(grid.cells[name] for grid in grids).agg(["min", "max"])
    return Normalize(low, high) if high > low else Normalize(low - 0.5, high + 0.5)


def _heat_map(sheet: Sheet, grid: Grid, title: str, x: str, y: str, name: str, shading: Normalize) -> Axes:
    """Colours the cells by the column `name`, and writes their `text` in their `weight`."""
    tick_width = max(text_width(printable(value), SMALL_SIZE) for value in grid.x_values) + 0.06
    text_room = max(text_width(text, SMALL_SIZE, "bold") for text in grid.cells["text"]) + 0.02
    count = len(grid.x_values)
    width, height = max(max(0.28, tick_width) * count, 2.1), max(0.2 * len(grid.y_values), 1.8)
    axes = sheet.panel(title, width, height, least=max(text_room * count, 0.16 * count, 1.2))
    width = axes.get_position().width
    edges = (np.arange(len(values) + 1) - 0.5 for values in (grid.x_values, grid.y_values))
    mesh = axes.pcolormesh(*edges, grid.matrix(name), cmap=_COLOURS, norm=shading)
    for cell in grid.cells.itertuples():
        ink = {"color": "white" if shading(getattr(cell, name)) > 0.5 else "black", "weight": cell.weight}
        axes.text(cell.column, cell.row, cell.text, ha="center", va="center", size=SMALL_SIZE, **ink)
        if cell.place == 1:
            axes.add_patch(Rectangle((cell.column - 0.5, cell.row - 0.5), 1, 1, **_FRAME)).set(clip_on=False, zorder=3)
    sheet.legend.setdefault("Our best", Rectangle((0, 0), 1, 1, **_FRAME))
    axes.set_xticks(
        range(len(grid.x_values)), map(printable, grid.x_values), rotation=90 * (width / count < tick_width - 0.01)
    )
    axes.set_yticks(range(len(grid.y_values)), map(printable, grid.y_values))
    axes.set(xlabel=wrap(axis_name(x), width), ylabel=wrap(axis_name(y), height))
    axes.set(xlim=(-0.5, len(grid.x_values) - 0.5), ylim=(-0.5, len(grid.y_values) - 0.5))
    if sheet.is_row_full:
        sheet.colour_bar(axes, mesh, axis_name(name))
    return axes


def _surface(sheet: Sheet, grid: Grid, title: str, x: str, y: str, shading: Normalize) -> None:
    axes: Any = sheet.panel(
        title, _SURFACE_SIZE, _SURFACE_SIZE, least=2.0, shaped=True, projection="3d", computed_zorder=False
    )
    ranks = grid.matrix("mean_rank")
    columns, rows = np.meshgrid(np.arange(len(grid.x_values)), np.arange(len(grid.y_values)))
    if min(ranks.shape) > 1:
        edges = {"edgecolor": "#444444", "linewidth": 0.25, "rstride": 1, "cstride": 1}
        axes.plot_surface(columns, rows, ranks, cmap=_COLOURS, norm=shading, **edges)
    else:
        axes.plot(columns.ravel(), rows.ravel(), ranks.ravel(), color="#444444", marker="o")
    best = grid.cells[grid.cells["place"] == 1]
    axes.scatter(best["column"], best["row"], best["mean_rank"], color=VERMILION, s=14, depthshade=False, zorder=5)
    for axis, values, name in ((axes.xaxis, grid.x_values, x), (axes.yaxis, grid.y_values, y)):
        shown = range(0, len(values), math.ceil(len(values) / _MOST_SURFACE_TICKS))
        axis.set_ticks(shown, [_abridged(values[position]) for position in shown])
        axis.set_label_text(wrap(axis_name(name), 1.7))
        axis.set_rotate_label(True)
    axes.zaxis.set_major_locator(MaxNLocator(4))
    axes.set(xlim=(-0.3, len(grid.x_values) - 0.7), ylim=(-0.3, len(grid.y_values) - 0.7))
    axes.zaxis.set_rotate_label(False)
    axes.set_zlabel("Mean rank", rotation=90, labelpad=0)
    axes.set_zlim(shading.vmin, shading.vmax)
    axes.tick_params(pad=0)
    axes.view_init(elev=26, azim=-128)
    axes.set_box_aspect((4, 4, 2.8), zoom=0.98)


def _abridged(value: str) -> str:
    """A surface has little room; the heat map beside it has the values in full."""
    return printable(value if len(value) <= _LONGEST_SURFACE_TICK else value[: _LONGEST_SURFACE_TICK - 1] + "…")
