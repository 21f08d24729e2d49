"""Tables over a grid of parameters."""

from typing import Any

import numpy as np
import pandas as pd

from atoll.analysis.ranks import places, rank_blocks
from atoll.basics.wording import in_words
from atoll.report.kinds.grids.cells import axis, holm_grids
from atoll.report.kinds.grids.contention import contention
from atoll.report.numbers import MISSING, setting
from atoll.report.settings import PublishedBest, check_parameters, labels_with, published_setting, settings_at, varying
from atoll.report.typesetting.latex import Bold
from atoll.report.typesetting.writer import STAMP, Section, Table, table
from atoll.report.view import BLOCK_NAMES, NothingToShowError, View


def _tidy(view: View, dimension: int, parameters: list[str], ranked: pd.DataFrame) -> pd.DataFrame:
    settings = settings_at(view, dimension).loc[ranked.index, parameters]
    settings = settings.rename(columns={name: f"{name}_parameter" for name in (*STAMP, *ranked.columns)})
    return pd.concat({dimension: settings.join(ranked)}, names=["dimension", "label"]).reset_index()


def _named_or_varying(view: View, parameters: list[str] | None) -> list[str]:
    varied = (name for dimension in view.dimensions for name in varying(settings_at(view, dimension)))
    names = parameters or list(dict.fromkeys(varied))
    check_parameters(view, names)
    return names


@table("The best settings")
def best_settings_table(
    view: View, parameters: list[str] | None, top: int, blocks: str, published_best: PublishedBest | None
) -> Table:
    view.note(f"By mean Friedman rank of the functions' {BLOCK_NAMES[blocks]}.")
    names = _named_or_varying(view, parameters)
    needs_label = not names or view.evidence.configurations["algorithm"].nunique() > 1
    frames, rows = [], []
    for dimension, scores in view.scores(blocks, least=1).items():
        ranked, settings = places(rank_blocks(scores).mean()), settings_at(view, dimension)
        ranked = ranked.assign(tied_with=ranked.groupby("place")["place"].transform("size") - 1)
        ranked["configurations"] = len(ranked)
        frames.append(_tidy(view, dimension, names, ranked.head(top)))
        for row in ranked.head(top).itertuples():
            values = [row.Index] * needs_label + [setting(settings.loc[row.Index, name]) for name in names]
            rows.append([str(dimension or MISSING), *["ours"] * bool(published_best), *values, *_standing(view, row)])
        if published := published_setting(view, published_best, dimension):
            view.note("The rank and place of a published setting are those that it has in our runs.")
            same = ranked[ranked.index.isin(labels_with(view, dimension, published))].head(1)
            values = [next(iter(same.index), MISSING)] * needs_label + [published.get(name, MISSING) for name in names]
            standing = next((_standing(view, row) for row in same.itertuples()), [MISSING, "not run"])
            rows.append([str(dimension or MISSING), "published", *values, *standing])
            theirs = published | {name: next(iter(same[name]), None) for name in ("mean_rank", "place")}
            frames[-1] = frames[-1].assign(**{f"published_{name}": value for name, value in theirs.items()})
    columns = ["Source"] * bool(published_best) + ["Configuration"] * needs_label
    columns += [name.replace("_", "\n") for name in names]
    return Table(pd.concat(frames), [Section(["D", *columns, "Mean\nrank", "Place"], rows)])


def _standing(view: View, row: Any) -> list[str]:
    if row.tied_with:
        view.note("A place marked = is shared; the study's order decides which is listed.")
    return [f"{row.mean_rank:.2f}", f"{row.place}{'=' * bool(row.tied_with)} of {row.configurations}"]


@table("Contenders for the best setting")
def contenders_table(view: View, parameters: list[str] | None, alpha: float) -> Table:
    names = _named_or_varying(view, parameters)
    if not names:
        raise NothingToShowError("No parameter varies.")
    if not (contests := contention(view, view.scores("mean"), alpha)):
        raise NothingToShowError("There are too few runs or functions to name contenders.")
    view.note(
        "A row has the settings with one value, and gives the mean rank and place of their best."
        " First is the share of resampled runs in which one of them has the best mean rank."
    )
    frames, sections = [], []
    for dimension, ranked in contests.items():
        settings = settings_at(view, dimension).loc[ranked.index]
        frame = pd.concat(_by_value(ranked, settings[name]).assign(parameter=name) for name in names)
        frames.append(frame.assign(dimension=dimension).set_index(["dimension", "parameter"]).reset_index())
        rows = [
            [
                in_words(row.parameter),
                row.value,
                f"{row.mean_rank:.1f}",
                str(row.place),
                f"{100 * row.share_first:.1f}",
                f"{row.contenders} of {row.configurations}",
            ]
            for row in frame.itertuples()
        ]
        sections.append(
            Section(["Parameter", "Value", "Mean\nrank", "Place", "First, %", "Contenders"], rows, dimension)
        )
    return Table(pd.concat(frames), sections)


def _by_value(ranked: pd.DataFrame, values: pd.Series) -> pd.DataFrame:
    """A row for each value of one parameter. `ranked` is indexed by label, best first."""
    texts, positions = axis(values)
    groups = ranked.reset_index(names="label").groupby(np.array(positions))
    rows = groups.agg(
        label=("label", "first"),
        mean_rank=("mean_rank", "first"),
        place=("place", "first"),
        share_first=("share_first", "sum"),
        contenders=("is_contender", "sum"),
        configurations=("label", "size"),
    )
    return rows.set_axis(pd.Index(texts, name="value")).reset_index()


@table("Places over the parameter grid")
def parameter_grid_table(view: View, x: str, y: str, **conventions: Any) -> Table:
    frames, sections = [], []
    for dimension, grid in holm_grids(view, x, y, **conventions).items():
        rows = [[value, *[MISSING] * len(grid.x_values)] for value in grid.y_values]
        for cell in grid.cells.itertuples():
            rows[cell.row][cell.column + 1] = str(cell.place) if cell.significant else Bold(cell.place)
        sections.append(Section([y, *grid.x_values], rows, dimension, note=f"Columns: {x}."))
        frames.append(_tidy(view, dimension, [x, y], grid.cells.drop(columns=["column", "row"])))
    return Table(pd.concat(frames), sections)
