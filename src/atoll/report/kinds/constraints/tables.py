"""Tables of success and of the best designs."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from atoll.analysis.feasibility import is_infeasible, run_keys, success_summary
from atoll.analysis.samples import CELL, names_in
from atoll.basics.success import DESIGNS, SUCCESS_ERROR, SUCCESS_SHARE, WITHOUT_FEASIBLE_POINT
from atoll.report.numbers import DESIGN_DIGITS, MISSING, formatted, in_full, scientific
from atoll.report.typesetting.writer import Section, Table, bold_lowest, by_function, table
from atoll.report.view import NothingToShowError, View, listed
from atoll.store.frames import with_infeasible_values_apart


def _violation(violation: float) -> str:
    return scientific(violation) if violation else "0"


_PERCENT = "Percent of the runs"
_MEASURES: dict[str, tuple[Callable[[float], str], str]] = {
    "feasible_rate": (lambda share: formatted(100 * share, ".4g"), f"{_PERCENT} that found a feasible point."),
    "success_rate": (lambda share: formatted(100 * share, ".4g"), f"{_PERCENT} that succeeded."),
    "success_performance": (
        partial(formatted, form=",.0f"),
        "The mean evaluations to a first success, divided by the success rate; ∞: no run succeeded.",
    ),
    "mean_violation": (
        _violation,
        "The runs' mean of the violation, divided by the number of constraints. A missed equality counts in full.",
    ),
}


@table("Feasibility and success")
def success_table(view: View, measures: list[str]) -> Table:
    runs = view.evidence.runs
    if "violation" not in runs or runs["violation"].isna().all():
        raise NothingToShowError("These results have no constraints.")
    view.shows_errors, data = False, success_summary(runs[runs["violation"].notna()])
    if unknown := [name.replace("_", " ") for name in measures if data[name].isna().all()]:
        view.note(f"These results give no {' or '.join(unknown)}.")
    sections = [
        _measure_section(view, cells, name, dimension)
        for dimension, cells in data.groupby("dimension")
        for name in measures
        if cells[name].notna().any()
    ]
    if not sections:
        raise NothingToShowError("These results lack the measures that were asked for.")
    return Table(data[[*CELL, "runs", *measures]], sections)


def _measure_section(view: View, cells: pd.DataFrame, name: str, dimension: int) -> Section:
    (text, note), is_rate = _MEASURES[name], name.endswith("rate")
    if name.startswith("success"):
        note += f" A success is a feasible point within {_success_distance(view)}."
        if cells[name].isna().any():
            note += f" {MISSING}: no optimum is known, or success was not recorded."
    # A mean over different functions could not be compared.
    shared = cells.pivot(index="function", columns="label", values=name).dropna(axis="columns", how="all").dropna()
    shared = shared[~shared.index.isin(_without_feasible_point(view))]
    if is_rate and (left_out := [each for each in names_in(cells["function"]) if each not in shared.index]):
        note += f" The mean leaves out {listed(left_out)}."
    totals = ["Mean", *map(text, shared.mean().reindex(names_in(cells["label"])))]
    differs = cells.groupby("function", observed=True)[name].transform("nunique") > 1
    return by_function(
        cells.assign(score=(-cells[name] if is_rate else cells[name]).where(differs)),
        "label",
        lambda cell: text(getattr(cell, name)),
        "score",
        dimension=dimension,
        subject=name.replace("_", " "),
        totals=[totals] * is_rate,
        note=note,
    )


def _without_feasible_point(view: View) -> pd.Series:
    (suite, name), functions = WITHOUT_FEASIBLE_POINT, view.evidence.functions
    # A study may put a prefix before the name.
    return functions["function"][(functions["suite"] == suite) & functions["function"].str.endswith(name)]


def _success_distance(view: View) -> str:
    is_design = view.evidence.functions["suite"] == DESIGNS
    absolute, relative = f"{SUCCESS_ERROR:g} of the best known value", f"{100 * SUCCESS_SHARE:g} %"
    if is_design.all():
        return f"{relative} of the best known value"
    return f"{absolute}, or {relative} of it in the suite {DESIGNS}" if is_design.any() else absolute


@table("The best designs")
def design_table(view: View) -> Table:
    runs, points = view.evidence.runs, view.evidence.points()
    if "best_point" not in points:
        raise NothingToShowError("These results have no points. On a suite, they need best_points: true.")
    view.shows_errors, digits = False, view.digits or DESIGN_DIGITS
    view.note("The best run of each configuration. The CSV file has every digit; a rounded design may be infeasible.")
    # Without constraints only the error is stored, which is the value unless an optimum is known.
    is_error = runs["function"].isin(view.evidence.functions.query("has_optimum")["function"])
    value = runs.get("value", pd.Series(np.nan, runs.index))
    runs = runs.assign(key=run_keys(runs), value=value.fillna(runs["error"].mask(is_error)))
    # `zero_below` can level errors whose values differ.
    best = runs.sort_values(["key", "value", "run"]).drop_duplicates(CELL).assign(infeasible=is_infeasible)
    best = best.merge(points, "left", [*CELL, "run"]).astype(runs.dtypes[CELL]).sort_values(CELL, ignore_index=True)
    found = [dict(enumerate(point, 1)) if isinstance(point, np.ndarray) else {} for point in best["best_point"]]
    variables = pd.DataFrame(found).add_prefix("x")
    sections = [
        _design_section(cells, variables.loc[cells.index], digits, dimension, function)
        for (dimension, function), cells in best.groupby(["dimension", "function"], observed=True)
    ]
    results = ["value"] if best["value"].notna().all() else ["value", "error"]
    data = with_infeasible_values_apart(best.filter([*CELL, "run", *results, "violation"]))
    return Table(data.join(variables), sections)


def _design_section(cells: pd.DataFrame, variables: pd.DataFrame, digits: int, *about: Any) -> Section:
    """A column for each configuration, since a problem may have many variables."""
    name = "value" if (cells["value"].notna() | cells["infeasible"]).all() else "error"
    # Infeasible values are never bold, and those that are printed alike all are.
    printed = [float(f"{value:.{digits - 1}e}") for value in cells[name].mask(cells["infeasible"])]
    texts = [in_full(getattr(cell, name), digits) + " (infeasible)" * cell.infeasible for cell in cells.itertuples()]
    rows = [[each, *(in_full(x, digits) for x in column)] for each, column in variables.items() if column.count()]
    if "violation" in cells and cells["violation"].notna().any():
        rows.append(["Violation", *map(_violation, cells["violation"])])
    rows.append([name.capitalize(), *bold_lowest(texts, printed)])
    return Section(["", *cells["label"]], rows, *about)
