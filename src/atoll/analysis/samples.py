"""Narrows the evidence, and reduces the runs of each cell to summary statistics."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from atoll.analysis.evidence import CELL as CELL
from atoll.analysis.evidence import Evidence
from atoll.analysis.feasibility import is_infeasible, run_keys, with_keys
from atoll.basics.errors import InputError, unknown
from atoll.basics.function_names import spelling

FIVE_STATISTICS = ["best", "worst", "mean", "median", "std"]


def find_name(what: str, value: object, known: Iterable[str]) -> str:
    """The known name that an option means. Case is free where that is unambiguous, as is a function's spelling."""
    names = list(known)
    if str(value) in names:
        return str(value)
    form = spelling if what == "function" else str.casefold
    matches = [name for name in names if form(name) == form(str(value))]
    if len(matches) != 1:
        raise unknown(what, value, names)
    return matches[0]


def names_in(column: pd.Series) -> list[str]:
    """The values that occur in a categorical column, in its order."""
    return list(column.drop_duplicates().sort_values())


def select(
    evidence: Evidence,
    labels: Sequence[object] | None = None,
    functions: Sequence[object] | None = None,
    dimensions: Sequence[int] | None = None,
) -> Evidence:
    """The evidence on these labels, functions and dimensions alone, in the order given. NaN counts as infinity.

    So does the error of an infeasible run.
    """
    orders = {}
    for column, wanted in (("label", labels), ("function", functions)):
        known = names_in(evidence.runs[column])
        orders[column] = list(dict.fromkeys(find_name(column, name, known) for name in wanted)) if wanted else known
    known_dimensions = sorted(evidence.runs["dimension"].unique())
    for dimension in dimensions or ():
        if dimension not in known_dimensions:
            raise unknown("dimension", dimension, known_dimensions)

    def narrow(frame: pd.DataFrame) -> pd.DataFrame:
        keep = np.ones(len(frame), dtype=bool)
        for column in orders.keys() & set(frame.columns):
            ordered = frame[column].astype("category").cat.set_categories(orders[column], ordered=True)
            frame = frame.assign(**{column: ordered})
            keep &= ordered.notna().to_numpy()
        if dimensions and "dimension" in frame:
            keep &= frame["dimension"].isin(dimensions).to_numpy()
        if "error" in frame:
            frame = frame.assign(error=frame["error"].astype(float).fillna(np.inf).mask(is_infeasible(frame), np.inf))
        return frame if keep.all() else frame[keep]

    runs = narrow(evidence.runs)
    if runs.empty:
        raise InputError("no run has these labels, functions and dimensions together")
    return replace(
        evidence,
        runs=runs,
        configurations=narrow(evidence.configurations),
        functions=narrow(evidence.functions),
        curves=lambda: narrow(evidence.curves()),
        traces=lambda: narrow(evidence.traces()),
    )


def summarise(runs: pd.DataFrame) -> pd.DataFrame:
    """dimension, function, label, runs, best, worst, mean, median and std (over n - 1; missing for one run)."""
    # The last bit of a sum depends on the order of its terms.
    runs = runs.filter([*CELL, "error", "violation"]).sort_values("error")
    cells = runs.groupby(CELL, observed=True)["error"]
    summary = cells.agg(runs="size", best="min", worst="max", mean="mean", median="median")
    cell_of_run = cells.ngroup().to_numpy()

    # Squares of errors such as 1e-200 or 1e200 leave the range of a double; scaling by a power of two is exact.
    largest = np.maximum(summary["best"].abs(), summary["worst"].abs()).to_numpy()
    exponents = np.frexp(largest)[1]
    scaled = pd.Series(np.ldexp(runs["error"].to_numpy(), -exponents[cell_of_run]))
    deviations = np.ldexp(scaled.groupby(cell_of_run).std().to_numpy(), exponents)
    summary["std"] = np.where(np.isinf(largest) & (summary["runs"] > 1), np.inf, deviations)

    # Equal runs must tie whatever their number, which a rounded sum does not promise.
    summary["mean"] = summary["mean"].fillna(np.inf).clip(summary["best"], summary["worst"])
    summary["median"] = summary["median"].fillna(np.inf)
    return (with_keys(summary, runs) if "violation" in runs else summary).reset_index()


def budgets_of(evidence: Evidence) -> dict[tuple[int, str], int | None]:
    """By dimension and label: a configuration's own budget, or else the protocol's, or else None."""
    budgets = {}
    for row in evidence.configurations.to_dict("records"):
        own = row.get("budget")
        stated = evidence.protocol.budgets.get(row["dimension"])
        budgets[row["dimension"], row["label"]] = stated if pd.isna(own) else int(own)
    return budgets


def errors_by_cell(runs: pd.DataFrame) -> dict[tuple[int, str, str], np.ndarray]:
    """The final errors, keyed by dimension, function and label."""
    errors = runs["error"].to_numpy()
    return {cell: errors[rows] for cell, rows in runs.groupby(CELL, observed=True).indices.items()}


def keys_by_cell(runs: pd.DataFrame) -> dict[tuple[int, str, str], np.ndarray]:
    """The same for a test of ranks, in which infeasible runs go by their violations."""
    return errors_by_cell(runs.assign(error=run_keys(runs)))


def last_samples(traces: pd.DataFrame) -> pd.DataFrame:
    """The rows from the end of each run."""
    end = traces.groupby([*CELL, "run"], observed=True)["evaluations"].transform("max")
    return traces[traces["evaluations"] == end]


def median_runs(runs: pd.DataFrame) -> pd.DataFrame:
    """dimension, function, label, run: the run of median final error; of two in the middle, the better."""
    ordered = runs.assign(error=run_keys(runs)).sort_values(["error", "run"])
    cells = ordered.groupby(CELL, observed=True)["run"]
    return ordered.loc[(cells.cumcount() == (cells.transform("size") - 1) // 2).to_numpy(), [*CELL, "run"]]
