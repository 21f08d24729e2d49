"""Arranges ranked configurations over two parameters, for the grid figures and tables alike."""

from numbers import Real
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from atoll.analysis.ranks import places
from atoll.basics.errors import InputError
from atoll.basics.wording import in_words
from atoll.report.numbers import setting
from atoll.report.settings import check_parameters, settings_at, varying
from atoll.report.view import View, listed


class Grid(NamedTuple):
    x_values: list[str]
    y_values: list[str]
    cells: pd.DataFrame
    """The best configuration at each pair of values, by label, with its `column` and `row`."""

    def matrix(self, name: str) -> np.ndarray:
        values = np.full((len(self.y_values), len(self.x_values)), np.nan)
        values[self.cells["row"], self.cells["column"]] = self.cells[name]
        return values


def grid_scores(view: View, x: str, y: str, blocks: str) -> dict[int, pd.DataFrame]:
    """The scores of the configurations that have both parameters."""
    check_parameters(view, [x, y])
    if x == y:
        raise InputError(f"x and y are both {x!r}; they must be two parameters")
    configurations = view.evidence.configurations
    has_both = configurations[[x, y]].notna().all(axis="columns")
    if not has_both.all():
        lacking = listed(configurations["label"][~has_both].unique())
        view.note(f"Left out, since they lack {in_words(x)} or {in_words(y)}: {lacking}.")
    return view.scores(blocks, set(configurations["label"][has_both]))


def arrange(view: View, dimension: int, ranked: pd.DataFrame, x: str, y: str) -> Grid:
    """`ranked` is indexed by label, best first."""
    settings = settings_at(view, dimension).loc[ranked.index]
    (x_values, columns), (y_values, rows) = axis(settings[x]), axis(settings[y])
    cells = ranked.assign(column=columns, row=rows).drop_duplicates(["column", "row"])
    if len(cells) < len(ranked):
        others = [name for name in varying(settings) if name not in (x, y)]
        words = f"all values of {listed(map(in_words, others))}" if others else "its configurations"
        view.note(f"Each cell shows the best over {words}.")
    return Grid(x_values, y_values, cells)


def axis(values: pd.Series) -> tuple[list[str], list[int]]:
    """The distinct values as text, numbers first and in order, and the position of each value among them."""
    texts = [setting(value) for value in values]
    originals = dict(zip(texts, values, strict=True))
    ordered = sorted(
        originals, key=lambda text: (0, originals[text]) if isinstance(originals[text], Real) else (1, text)
    )
    positions = {text: position for position, text in enumerate(ordered)}
    return ordered, [positions[text] for text in texts]


def holm_grids(view: View, x: str, y: str, statistic: str, **conventions: Any) -> dict[int, Grid]:
    """Each dimension's grid, with Holm's test of every configuration against the best."""
    from atoll.analysis.friedman import holm  # Only here, since a landscape does without SciPy.

    view.note(f"Bold: Holm's procedure cannot tell it from place 1 (α = {conventions['alpha']:g}).")
    view.aside(
        f"Places are by mean rank, from {conventions['ranks']} ranks of the {statistic}s, and the tests are"
        f" {conventions['alternative'].replace('_', '-')}."
    )
    grids = {}
    for dimension, scores in grid_scores(view, x, y, statistic).items():
        tests = holm(scores, None, **conventions).set_index("label")
        ranked = places(tests.loc[scores.columns, "mean_rank"]).join(tests[["z", "p", "p_holm", "significant"]])
        grids[dimension] = arrange(view, dimension, ranked, x, y)
    return grids
