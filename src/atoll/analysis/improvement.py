"""The percentages of error, evaluations and time that configurations save against a control, beside published ones."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from atoll.analysis.agreement import BETTER, NOT_COMPARABLE, WORSE, compare
from atoll.analysis.evidence import Evidence
from atoll.analysis.published import Publication
from atoll.analysis.samples import CELL, summarise

# The column of the runs, and the statistic in the published file.
MEASURES = {
    "error": ("error", "fitness_improvement_pct"),
    "evaluations": ("evaluations", "evaluation_saving_pct"),
    "time": ("seconds", "time_saving_pct"),
}
AVERAGE = "average"
SAVING_MARGIN = 1.0
"""The percentage points by which a saving may miss the published one."""
_PUBLISHED = ["published_table", "published", "p_holm", "verdict", "reason", "note", "gap_low", "gap_high", "margin"]


def savings(runs: pd.DataFrame, control: str, column: str) -> pd.DataFrame:
    """dimension, function, label, run and `saving`, from the runs that share their number with one of the control's.

    A cell's savings average to 100 (1 - its mean / the control's), and spread as that ratio does to first order.
    The mean of each run's own ratio would be biased. Against a mean of 0 there is no saving, unless both are 0.
    """
    pair = ["dimension", "function", "run"]
    values = runs[[*CELL, "run"]].assign(ours=runs[column].astype(float)).dropna()
    is_control = values["label"] == control
    paired = values[~is_control].merge(
        values.loc[is_control, [*pair, "ours"]].rename(columns={"ours": "base"}), on=pair
    )
    means = paired.groupby(CELL, observed=True)[["ours", "base"]].transform("mean")
    residual = means["ours"] * (paired["base"] / means["base"]) - paired["ours"]
    saving = 100 * ((means["base"] - means["ours"] + residual) / means["base"].abs())
    saving = saving.mask((means == 0).all(axis="columns"), 0.0)
    return paired[[*CELL, "run"]].assign(saving=saving)[np.isfinite(saving)]


def averaged(saved: pd.DataFrame) -> pd.DataFrame:
    """Savings of the one function "average", which weighs all functions alike whatever their numbers of runs."""
    means = saved.groupby(CELL, observed=True)["saving"].transform("mean")
    column = ["dimension", "label"]
    centres = saved.assign(centre=means).drop_duplicates(CELL).groupby(column, observed=True)["centre"].mean()
    spreads = saved.assign(saving=saved["saving"] - means).groupby([*column, "run"], observed=True)["saving"].mean()
    spreads -= spreads.groupby(column, observed=True).transform("mean")
    average = spreads.reset_index().join(centres, on=column)
    function = pd.Categorical([AVERAGE] * len(average), ordered=True)
    return average.assign(saving=average["saving"] + average.pop("centre"), function=function)


def improvements(
    evidence: Evidence,
    control: str,
    measure: str,
    labels: Mapping[Any, str] | None = None,
    alpha: float = 0.05,
    tables: Sequence[object] | None = None,
    functions: Mapping[object, object] | None = None,
    prefix: str | None = None,
) -> pd.DataFrame:
    """Each cell's `saving_pct` with its `standard_error`, published value and `verdict`; then the averages'."""
    column, statistic = MEASURES[measure]
    saved = savings(evidence.runs, control, column)
    if saved.empty:
        return pd.DataFrame()
    published = evidence.published
    if published is not None:
        # A published saving is tested as a published mean is.
        published = published.assign(statistic=np.where(published["statistic"] == statistic, "mean", ""))
    cells = _beside(evidence, saved, Publication(published, tables, functions, prefix), labels, alpha)
    averages = _beside(evidence, averaged(saved), Publication(published, tables), labels, alpha)
    _rule_out(averages, ~_spans_the_publication(averages, cells, published), "other functions")
    both = pd.concat([cells.assign(is_average=False), averages.assign(is_average=True)], ignore_index=True)
    _rule_out(both, pd.Series(measure == "time", both.index), "another machine")
    _rule_out(both, both["note"].str.contains("conflict:"), "contradicted by another table")
    return both.assign(measure=measure)


def _beside(
    evidence: Evidence, saved: pd.DataFrame, publication: Publication, labels: Mapping[Any, str] | None, alpha: float
) -> pd.DataFrame:
    runs = saved.rename(columns={"saving": "error"})
    summary = summarise(runs).astype({"function": str, "label": str})
    cells = summary[[*CELL, "runs"]].assign(
        saving_pct=summary["mean"], standard_error=summary["std"] / np.sqrt(summary["runs"])
    )
    as_means = replace(evidence, runs=runs, protocol=replace(evidence.protocol, zero_below=0.0))
    tested = compare(as_means, publication, "mean", labels if publication.algorithms else None, alpha, SAVING_MARGIN)
    cells = cells.merge(tested[[*CELL, *_PUBLISHED]].astype({"dimension": int}), how="left", on=CELL)
    # Unlike an error, a saving is better when it is higher.
    verdicts = cells["verdict"].map(lambda verdict: {BETTER: WORSE, WORSE: BETTER}.get(verdict, verdict)).astype(object)
    return cells.assign(verdict=verdicts).fillna({"verdict": NOT_COMPARABLE, "reason": "not published", "note": ""})


def _spans_the_publication(averages: pd.DataFrame, cells: pd.DataFrame, published: Any) -> pd.Series:
    """Whether each average is over all the functions that are published at its dimension, and no others."""
    printed = published[(published["statistic"] == "mean") & (published["function"] != AVERAGE)]
    counts = printed.groupby(pd.to_numeric(printed["dimension"], errors="coerce"))["function"].nunique()
    ours = cells.groupby(["dimension", "label"])["published"].agg(["size", "count"])
    ours = averages.join(ours, on=["dimension", "label"])
    return (ours["size"] == ours["count"]) & (ours["size"] == ours["dimension"].map(counts))


def _rule_out(cells: pd.DataFrame, which: pd.Series, reason: str) -> None:
    cells.loc[which & (cells["verdict"] != NOT_COMPARABLE), ["p_holm", "verdict", "reason"]] = (
        np.nan,
        NOT_COMPARABLE,
        reason,
    )
