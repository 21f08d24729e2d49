"""The table of a competition's score."""

from typing import Any

import pandas as pd

from atoll.analysis.scores import NoScoreError, Standing, departures, standing
from atoll.basics.competitions import Competition, find_competition
from atoll.report.numbers import formatted, scientific
from atoll.report.typesetting import writer
from atoll.report.typesetting.writer import Section, Table, bold_lowest, table
from atoll.report.view import NothingToShowError, View, at_dimension

_HALVES = "The lowest SE earns 50 points and the lowest SR 50; the others earn in inverse proportion."
_U_SCORE = (
    "On each function the target is the {target} of all final errors. Runs that reach it are ordered by when they did,"
    " and the others follow by their errors. A run earns a point for each run of another configuration that it beats."
)
_RULES = {
    "cec2017": f"SE adds up the mean errors and SR their ranks, with more weight on higher dimensions. {_HALVES}",
    "cec2020": "SE adds up the best errors, each as a share of the largest on its function, and SR the ranks of the"
    f" mean errors, with more weight on higher dimensions. {_HALVES}",
    "cec2022": "A run earns a point for each run of another configuration that it beats: by a lower error or, if both"
    " solved the function, by fewer evaluations.",
    "cec2024": _U_SCORE,
    "cec2025": _U_SCORE,
    "cec2026": "Every two runs on a function compete for two points: accuracy, for the lower final error, and speed,"
    " for being first at the higher of their final errors.",
}
_HEADINGS = {
    "error_score": "Points\nfor SE",
    "rank_score": "Points\nfor SR",
    "error_sum": "SE",
    "rank_sum": "SR",
    "accuracy": "Accuracy",
    "speed": "Speed",
    "places": "Sum of\nplaces",
}


@table("Competition score")
def competition_score(view: View, competition: str | None, by_function: bool, target: str) -> Table:
    if competition is None:
        raise NothingToShowError("These results follow no competition; name one with the option `competition`.")
    rules = find_competition(competition)
    try:
        found = standing(view.evidence, rules, target)
    except NoScoreError as lack:
        raise NothingToShowError(f"There is no score of {rules.title}: {lack}.") from None
    view.note(f"The score of {rules.title}; higher is better. {_RULES[rules.name].format(target=target)}")
    if found.checkpoints:
        view.note(f"Times are read from {found.checkpoints:,} checkpoints.")
    if unlike := departures(view.evidence, rules):
        view.note(f"Unlike these results, the competition has {unlike}.")
    return _by_function(view, found, rules) if by_function else _totals(view, found, rules)


def _totals(view: View, found: Standing, rules: Competition) -> Table:
    totals, parts = found.totals, found.by_function
    headings = {name: heading for name, heading in _HEADINGS.items() if name in totals}
    if "places" in totals:
        view.note("The sum of places is over the functions, and lower is better.")
    if "score" in parts and len(view.dimensions) > 1:
        for dimension, rows in parts.groupby("dimension"):
            name = f"score_d{dimension}"
            totals = totals.join(rows.groupby("label", observed=True)["score"].sum().rename(name), on="label")
            headings[name] = at_dimension(int(dimension))
    form = ",.1f" if rules.rewards_speed else ".2f"
    scores = bold_lowest([formatted(score, form) for score in totals["score"]], list(totals["place"]))

    def text(name: str, value: float) -> str:
        return scientific(value) if name == "error_sum" else formatted(value, form)

    rows = [
        [row["label"], str(row["place"]), score, *(text(name, row[name]) for name in headings)]
        for row, score in zip(totals.to_dict("records"), scores, strict=True)
    ]
    header = ["Configuration", "Place", "Score", *headings.values()]
    return Table(_named(totals, rules), [Section(header, rows, subject=rules.title)])


def _by_function(view: View, found: Standing, rules: Competition) -> Table:
    order = "place" if rules.rewards_speed else "rank"
    view.note("A cell has the points and the place." if rules.rewards_speed else "A cell has its terms of SE and SR.")

    def text(cell: Any) -> str:
        value = formatted(cell.score, ",.1f") if rules.rewards_speed else scientific(cell.error)
        return f"{value} ({getattr(cell, order):g})"

    sections = [
        writer.by_function(cells, "label", text, order, dimension=int(dimension), subject=f"{rules.title}, by function")
        for dimension, cells in found.by_function.groupby("dimension")
    ]
    return Table(_named(found.by_function, rules), sections)


def _named(frame: pd.DataFrame, rules: Competition) -> pd.DataFrame:
    return frame.assign(competition=rules.name)
