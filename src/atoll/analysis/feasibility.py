"""The order of runs on problems with constraints: by violation first. Every rank and test takes it from here.

An infeasible run's error is infinite, so nothing can take it for a good one. To order such runs among themselves, they
get keys above every feasible error. Keys are only ever compared, and never shown.
"""

import numpy as np
import pandas as pd

from atoll.analysis.evidence import CELL
from atoll.analysis.ties import TWELVE_DIGITS, with_ties

KEYS = {name: f"{name}_key" for name in ("best", "worst", "mean", "median")}
"""The columns of a summary that stand in for these statistics when they are compared."""
_INFEASIBLE = 2.0**900


def is_infeasible(runs: pd.DataFrame) -> pd.Series:
    return runs["violation"] > 0 if "violation" in runs else pd.Series(False, runs.index)


def run_keys(runs: pd.DataFrame) -> pd.Series:
    """Feasible runs come first, by their errors, and then the others, by their violations."""
    if not (infeasible := is_infeasible(runs)).any():
        return runs["error"]
    return runs["error"].mask(infeasible, _INFEASIBLE * _places(runs["violation"].fillna(0), runs["function"]))


def with_keys(summary: pd.DataFrame, runs: pd.DataFrame) -> pd.DataFrame:
    """Add `feasible_runs` and the KEYS to a summary that is indexed by cell.

    A mean goes by the share of infeasible runs, then by their mean violation, and only without any by the errors.
    """
    runs = runs.assign(key=run_keys(runs), infeasible=is_infeasible(runs), violation=runs["violation"].fillna(0))
    cells = runs.sort_values("violation").groupby(CELL, observed=True)
    keys = cells["key"].agg(best_key="min", worst_key="max", median_key="median")
    share = cells["infeasible"].mean()
    functions = share.index.get_level_values("function")
    places = _places(share, functions) + _places(cells["violation"].mean(), functions) / (len(share) + 1)
    keys["mean_key"] = summary["mean"].mask(share > 0, _INFEASIBLE * places)
    return summary.assign(feasible_runs=summary["runs"] - cells["infeasible"].sum()).join(keys)


def compared(summary: pd.DataFrame, statistic: str) -> pd.Series:
    """The column that orders a summary's cells by this statistic."""
    key = KEYS.get(statistic)
    return summary[key] if key in summary else summary[statistic]


def _places(values: pd.Series, functions: pd.Series | pd.Index) -> pd.Series:
    """On each function, from 1. Values that differ only by round-off share a place."""
    by_function = values.astype(float).groupby(functions, observed=True)
    tied = by_function.transform(lambda each: with_ties(each.to_numpy(), TWELVE_DIGITS))
    return tied.groupby(functions, observed=True).rank(method="dense")


def success_summary(runs: pd.DataFrame) -> pd.DataFrame:
    """CEC2006's measures of each cell. Those of success are missing where it is not defined or was not recorded."""
    first = runs.get("first_success", pd.Series(np.nan, runs.index))
    runs = runs.assign(
        feasible=~is_infeasible(runs),
        success=(first < np.inf).astype(float).mask(first.isna()),
        needed=first.where(first < np.inf),
        mean_violation=runs.get("mean_violation", np.nan),
    )
    cells = runs.groupby(CELL, observed=True)
    found = cells.agg(runs=("run", "size"), feasible_rate=("feasible", "mean"), success_rate=("success", "mean"))
    performance = (cells["needed"].mean() / found["success_rate"]).mask(found["success_rate"] == 0, np.inf)
    return found.assign(success_performance=performance, mean_violation=cells["mean_violation"].mean()).reset_index()
