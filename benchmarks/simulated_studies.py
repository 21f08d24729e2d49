"""Studies whose truth is known, at the sizes of the five papers, for benchmarks/verdict_rates.py."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

import atoll
from atoll.analysis.evidence import Evidence, Protocol
from atoll.analysis.samples import errors_by_cell
from atoll.study.published import COLUMNS, read_published

ROOT = Path(__file__).parents[1]
BUDGET = 1000
Random = np.random.Generator
Errors = dict[tuple[int, str], np.ndarray]
"""One algorithm's runs, by dimension and function."""
Source = Callable[[Random], Errors]
"""An algorithm: each call gives new runs of it."""
_STATISTICS = {"mean": np.mean, "median": np.median, "best": np.min, "worst": np.max}


@cache
def _archive(study: str) -> pd.DataFrame:
    runs = atoll.load_results(ROOT / "reports" / "reference" / study)
    return runs[["experiment", "label", "dimension", "function", "error"]]


def archived(study: str, experiment: str, label: str, dimensions: Sequence[int] = (), but: str = "$^") -> Source:
    """Draws from our reference runs, with their failures and ties. `but` matches the functions to leave out."""

    @cache
    def cells() -> Errors:
        runs = _archive(study).query(
            "experiment == @chosen[0] and label == @chosen[1]", local_dict={"chosen": (experiment, label)}
        )
        runs = runs[~runs["function"].astype(str).str.match(but)]
        found = errors_by_cell(runs[runs["dimension"].isin(dimensions)] if dimensions else runs)
        return {(int(dimension), function): errors for (dimension, function, _), errors in found.items()}

    return lambda random: {cell: random.choice(errors, len(errors)) for cell, errors in cells().items()}


def as_printed(study: str, tables: Sequence[str], algorithm: str, functions: Sequence[str] = ()) -> Source:
    """Draws runs that have a paper's means and deviations: gamma ones for a positive mean, and else normal ones."""

    @cache
    def cells() -> list[tuple[int, str, int, float, float]]:
        rows = pd.DataFrame(read_published(ROOT / "config" / "published" / f"{study}.csv"), columns=COLUMNS)
        rows = rows[rows["table"].isin(tables) & (rows["algorithm"] == algorithm)]
        rows = rows[rows["function"].isin(functions)] if functions else rows
        rows = rows.astype({"dimension": int, "runs": int, "value": float})
        wide = rows.pivot(index=["dimension", "function", "runs"], columns="statistic", values="value")
        return list(wide[["mean", "std"]].reset_index().itertuples(index=False, name=None))

    def runs_of(random: Random, runs: int, mean: float, std: float) -> np.ndarray:
        if mean <= 0 or std == 0:
            return random.normal(mean, std, runs)
        # Positive errors cannot spread more than this, although four printed deviations do.
        std = min(std, mean * np.sqrt(runs))
        return random.gamma((mean / std) ** 2, std**2 / mean, runs)

    return lambda random: {(dimension, function): runs_of(random, *rest) for dimension, function, *rest in cells()}


def normal(shifts: Sequence[float] | np.ndarray, runs: int) -> Source:
    """Errors of deviation 1, with a shift for each function."""
    return lambda random: {(10, f"F{at}"): random.normal(10 + shift, 1, runs) for at, shift in enumerate(shifts)}


def changed(source: Source, change: Callable[[np.ndarray], np.ndarray]) -> Source:
    return lambda random: {cell: change(errors) for cell, errors in source(random).items()}


def scaled(source: Source, factors: Mapping[str, float]) -> Source:
    """Multiplies the errors on each function by its own factor."""
    return lambda random: {cell: factors[cell[1]] * errors for cell, errors in source(random).items()}


def table_of(columns: Mapping[str, Errors], zero_below: float, *, has_deviations: bool = True) -> pd.DataFrame:
    """What a paper would print of these runs, to three digits."""
    statistics = _STATISTICS | ({"std": lambda errors: np.std(errors, ddof=1)} if has_deviations else {})
    rows = [
        ("1", algorithm, function, dimension, len(errors), BUDGET, name, f"{of(_zeroed(errors, zero_below)):.2e}", "")
        for algorithm, column in columns.items()
        for (dimension, function), errors in column.items()
        for name, of in statistics.items()
    ]
    return pd.DataFrame(rows, columns=COLUMNS)


def _zeroed(errors: np.ndarray, zero_below: float) -> np.ndarray:
    return np.where(np.abs(errors) < zero_below, 0.0, errors)


def evidence_of(columns: Mapping[str, Errors], zero_below: float, published: pd.DataFrame | None = None) -> Evidence:
    cells = [(label, *cell, errors) for label, column in columns.items() for cell, errors in column.items()]
    labels, dimensions, functions, errors = zip(*cells, strict=True)
    sizes = list(map(len, errors))
    runs = pd.DataFrame(
        {
            "label": pd.Categorical(labels, list(columns), ordered=True).repeat(sizes),
            "dimension": np.repeat(dimensions, sizes),
            "function": pd.Categorical(functions, ordered=True).repeat(sizes),
            "error": _zeroed(np.concatenate(errors), zero_below),
        }
    )
    configurations = runs[["label", "dimension"]].drop_duplicates().assign(algorithm="")
    known = runs[["function"]].drop_duplicates().assign(has_optimum=True)
    protocol = Protocol("", "", "", dict.fromkeys(dimensions, BUDGET), zero_below)
    return Evidence(protocol, runs, configurations, known, published=published)
