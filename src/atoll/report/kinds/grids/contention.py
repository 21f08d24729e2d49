"""The configurations that cannot be told from the best, for the grid figures and tables alike."""

from collections.abc import Mapping

import pandas as pd

from atoll.analysis.resamples import FEW_FUNCTIONS, FEW_RUNS
from atoll.report.view import View, at_dimension, listed


def contention(view: View, tables: Mapping[int, pd.DataFrame], alpha: float) -> dict[int, pd.DataFrame]:
    """For the dimensions with enough runs and functions to say. `tables` holds each one's means."""
    from atoll.analysis.contenders import contenders  # Only here, since a landscape does without SciPy.

    found = {}
    for dimension, scores in tables.items():
        summary = view.summary[(view.summary["dimension"] == dimension) & view.summary["label"].isin(scores.columns)]
        if len(scores) < FEW_FUNCTIONS or summary["runs"].min() < FEW_RUNS:
            view.note(f"Contenders need {FEW_RUNS} runs on each of {FEW_FUNCTIONS} functions.")
            continue
        found[dimension] = contenders(view.evidence.runs, dimension, scores, alpha, view.tolerances)
    if found:
        counts = (
            f"{ranked['is_contender'].sum()} of {len(ranked)}{f' at {at_dimension(dimension)}' * bool(dimension)}"
            for dimension, ranked in found.items()
        )
        view.aside(
            "A contender is a setting whose rank by means cannot be told from the best, given how the runs vary"
            f" (α = {alpha:g}). The contenders number {listed(counts)}."
        )
    return found
