"""The results of one experiment, in the form that every statistic, figure and table reads."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import pandas as pd

from atoll.analysis.ties import LAST_BITS, Tolerance


@dataclass(frozen=True)
class Protocol:
    """How the results were made. Every figure and table states it."""

    study: str
    experiment: str
    scale: str
    budgets: Mapping[int, int] = field(default_factory=dict)
    """Evaluations allowed to one run, by dimension; empty when unknown."""
    zero_below: float = 0.0
    """Errors under this have been set to 0."""
    note: str = ""
    competition: str = ""
    """The one whose rules the experiment follows."""
    is_as_written: bool = False
    """The scale has changed nothing in the experiment."""
    tolerance: float | None = None
    """Results less than this apart tie. None stands for `zero_below`."""


@dataclass(frozen=True)
class Evidence:
    """`label` names a configuration and `function` a problem. Both are ordered categoricals of text."""

    protocol: Protocol
    runs: pd.DataFrame
    """label, dimension, function, run (from 1), error, evaluations, seconds. Without a known optimum, error is raw."""
    configurations: pd.DataFrame
    """label, dimension, algorithm, and a column for each resolved parameter (missing where it does not apply)."""
    functions: pd.DataFrame
    """function, suite, title, group (such as "hybrid"), has_optimum."""
    curves: Callable[[], pd.DataFrame] = pd.DataFrame
    """label, dimension, function, run, evaluations, error: the best so far at each checkpoint. Read on demand."""
    traces: Callable[[], pd.DataFrame] = pd.DataFrame
    """label, dimension, function, run, trace, series (such as the island, from 0), evaluations, value."""
    published: pd.DataFrame | None = None
    """The study's published values, with the columns of config/published/."""

    @property
    def tolerances(self) -> dict[str, Tolerance]:
        """When the results on each function tie. Like `zero_below` itself, its distance applies only to errors."""
        stated, functions = self.protocol.tolerance, self.functions["function"]
        if stated is not None:
            return dict.fromkeys(functions, Tolerance(stated) if stated else LAST_BITS)
        return {
            function: Tolerance(self.protocol.zero_below if has_optimum else 0.0)
            for function, has_optimum in zip(functions, self.functions["has_optimum"], strict=True)
        }
