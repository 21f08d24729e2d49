"""Print the final results of a table, which may be errors, values or infeasible."""

import math
from typing import Any

from atoll.report.numbers import DESIGN_DIGITS, in_full, scientific
from atoll.report.view import View


class Finals:
    """Making one fits the table's title and caption to what its numbers are."""

    def __init__(self, view: View, usual_digits: int = 3) -> None:
        evidence, self._given, self._usual = view.evidence, view.digits, usual_digits
        self._has_constraints = evidence.has_constraints
        raw = set(evidence.functions.loc[~evidence.functions["has_optimum"].astype(bool), "function"])
        self._designs = raw if evidence.has_constraints or evidence.protocol.own_sizes else set()
        """The functions whose values are printed in full."""
        view.note_raw_values()
        if (name := view.error_name()) == "value" or self._designs:
            view.retitle(view.title.replace("errors", "values" if name == "value" else "results"))

    def _digits(self, cell: Any) -> int:
        return self._given or (DESIGN_DIGITS if cell.function in self._designs else self._usual)

    def _has_infeasible(self, cell: Any) -> bool:
        return self._has_constraints and cell.feasible_runs < cell.runs

    def as_printed(self, cell: Any, score: float) -> float:
        return score if self._has_infeasible(cell) else float(f"{score:.{self._digits(cell) - 1}e}")

    def statistic(self, cell: Any, name: str) -> str:
        """One that depends on an infeasible run gives way to the count of feasible runs."""
        value = getattr(cell, name)
        if value == math.inf and self._has_infeasible(cell):
            return f"{cell.feasible_runs} of {cell.runs} feasible"
        if cell.function not in self._designs:
            return scientific(value, self._digits(cell))
        return scientific(value) if name == "std" else in_full(value, self._digits(cell))

    def mean_and_deviation(self, cell: Any) -> str:
        has_none = math.isnan(cell.std) or self._has_infeasible(cell)
        return self.statistic(cell, "mean") + ("" if has_none else f" ± {self.statistic(cell, 'std')}")
