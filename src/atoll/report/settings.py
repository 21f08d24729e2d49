"""The parameters of an output's configurations, and the setting that a publication found best."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from atoll.basics.errors import unknown
from atoll.basics.wording import in_words
from atoll.report.numbers import setting
from atoll.report.view import View, at_dimension, joined

_NOT_PARAMETERS = ["label", "dimension", "algorithm"]

PublishedBest = Mapping[str, Mapping[Any, Any]]
"""By parameter, then by dimension, which may be written as text."""


def check_parameters(view: View, names: Sequence[str]) -> None:
    known = [name for name in view.evidence.configurations if name not in _NOT_PARAMETERS]
    for name in names:
        if name not in known:
            raise unknown("parameter", name, known)


def settings_at(view: View, dimension: int) -> pd.DataFrame:
    """The parameters by label. They stay apart from statistics, since one may well be called p."""
    configurations = view.evidence.configurations.astype({"label": str})
    chosen = configurations[configurations["dimension"] == dimension]
    return chosen.set_index(chosen["label"]).drop(columns=_NOT_PARAMETERS)


def published_setting(view: View, published_best: PublishedBest | None, dimension: int) -> dict[str, str]:
    """The parameters that a publication found best in this dimension, printed as ours are."""
    check_parameters(view, list(published_best or ()))
    return {
        name: setting(value)
        for name, values in (published_best or {}).items()
        for each, value in values.items()
        if int(each) == dimension
    }


def labels_with(view: View, dimension: int, published: Mapping[str, str]) -> list[str]:
    """The configurations that have a published setting. If there is none, the caption says so."""
    settings = settings_at(view, dimension)[list(published)].map(setting)
    labels = [label for label, row in settings.iterrows() if published and row.to_dict() == published]
    if published and not labels:
        words = ", ".join(f"{in_words(name)} {value}" for name, value in published.items())
        view.note(f"The published best was not run: {joined(at_dimension(dimension), words)}.")
    return labels


def varying(settings: pd.DataFrame) -> list[str]:
    """The parameters that take several values."""
    return [name for name in settings if settings[name].dropna().astype(str).nunique() > 1]
