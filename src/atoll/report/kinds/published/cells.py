"""The cells that are compared with a publication, as the figures and the tables both present them."""

from collections.abc import Mapping, Sequence

import pandas as pd

from atoll.analysis.agreement import NOT_COMPARABLE, compare
from atoll.analysis.distance import likeness
from atoll.analysis.improvement import improvements
from atoll.analysis.samples import find_name, names_in
from atoll.report.numbers import formatted
from atoll.report.view import NothingToShowError, View, listed


def comparison_of(view: View, statistic: str, published_labels: Mapping[str, str] | None, alpha: float) -> pd.DataFrame:
    """The cells of each label and dimension for which anything is published."""
    cells = compare(view.evidence, view.publication, statistic, published_labels, alpha)
    cells = cells[cells.groupby(["dimension", "label"])["published"].transform("count") > 0]
    if cells.empty:
        raise NothingToShowError(f"No {statistic} is published for these configurations, functions and dimensions.")
    if (cells["basis"] == "range").any():
        view.note("Unprinted deviations are estimated from the best and worst runs.")
    if (cells["basis"] == "our spread").any():
        view.note("Where no spread is published, ours stands in.")
    compared = set(cells["label"])
    if others := [label for label in names_in(view.evidence.runs["label"]) if label not in compared]:
        view.note(f"Nothing is published for {listed(others)}.")
    if dimensions := sorted(set(view.dimensions) - set(cells["dimension"])):
        view.note(f"Nothing is published at D = {listed(dimensions)}.")
    cells = cells.astype({name: view.evidence.runs[name].dtype for name in ("function", "label")})
    return cells.sort_values(["dimension", "label", "function"])


def distance_of(column: pd.DataFrame) -> str:
    """Such as "mean distance 0.29: matches"."""
    if pd.isna(mean := column["distance"].mean()):
        return "nothing to measure"
    return f"mean distance {mean:.2f}: {likeness(mean, column['runs'].min())}"


def coverage(alpha: float) -> str:
    return f"{max(100 - 200 * alpha, 0):g} %"


def percentage(value: float) -> str:
    return formatted(value, ".2f" if abs(value) < 1e4 else ".1e")


def improvements_of(
    view: View, control: str | None, measures: Sequence[str], published_labels: Mapping[str, str] | None, alpha: float
) -> pd.DataFrame:
    """The cells of each measure in turn; `label` and `measure` are ordered categories."""
    labels = names_in(view.evidence.runs["label"])
    control = labels[0] if control is None else find_name("label", control, labels)
    source = view.published_source
    frames = [improvements(view.evidence, control, each, published_labels, alpha, **source) for each in measures]
    if all(frame.empty for frame in frames):
        raise NothingToShowError(f"Nothing has a saving against {control}.")
    cells = pd.concat([frame for frame in frames if not frame.empty], ignore_index=True)
    untested = cells[(cells["verdict"] == NOT_COMPARABLE) & cells["published"].notna()]
    if len(untested):
        view.note(f"Not comparable: {listed(untested['reason'].unique())}.")
    _note_gaps(view, cells[~cells["is_average"]], control, measures)
    order = {"label": labels, "measure": measures}
    cells = cells.astype({name: pd.CategoricalDtype(values, ordered=True) for name, values in order.items()})
    return cells.assign(control=control)


def _note_gaps(view: View, cells: pd.DataFrame, control: str, measures: Sequence[str]) -> None:
    runs = view.evidence.runs
    expected = runs[runs["label"] != control].groupby(["function", "dimension", "label"], observed=True).size()
    for measure in measures:
        found = set(cells.loc[cells["measure"] == measure, expected.index.names].itertuples(index=False, name=None))
        if lacking := dict.fromkeys(cell[0] for cell in expected.index if cell not in found):
            view.note(f"Savings in {measure} are left out where a mean is 0, infinite or missing: {listed(lacking)}.")
