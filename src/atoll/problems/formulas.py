"""A constrained problem of a fixed size, written as one formula that gives f, the inequalities and the equalities."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np

from atoll.kernels.arrays import aligned_zeros
from atoll.kernels.compiler import CFunction
from atoll.kernels.formulas import call_formula, compile_formula, placeholders
from atoll.kernels.lanes import LANES, rint, splat
from atoll.kernels.memory import (
    Pointer,
    advance,
    as_doubles,
    as_integers,
    as_lanes,
    padded,
    store_first,
    transpose_block,
)
from atoll.kernels.terms import Term
from atoll.problems.constraints import COLUMNS, ROWS, Constraints
from atoll.problems.problem import Objective, Problem, batch_objective, rounded
from atoll.problems.suite import Function, Suite

Values = tuple[Term, list[Term], list[Term]]
ADDRESS, WORKSPACE, RECORD = range(3)


@dataclass(frozen=True)
class Formula:
    values: Callable[..., Values]
    """Its docstring is the problem's title."""
    box: Sequence[tuple[float, float]]
    best_known: float
    whole: Sequence[int]
    """The variables that are rounded to whole numbers, counted from 1."""

    @cached_property
    def _counts(self) -> tuple[int, int]:
        _, g, h = self.values(*placeholders(len(self.box)))
        return len(g), len(h)

    @cached_property
    def _code(self) -> CFunction:
        def in_a_row(*x: Term) -> list[Term]:
            f, g, h = self.values(*(rint(xi) if i in self.whole else xi for i, xi in enumerate(x, 1)))
            return [f, *g, *h]

        return compile_formula(in_a_row, len(self.box), known_as=self.values)

    def problem(self, name: str) -> Problem:
        constraints, flags = Constraints(*self._counts), tuple(i + 1 in self.whole for i in range(len(self.box)))
        workspace = aligned_zeros(LANES * (padded(len(self.box)) + 1 + constraints.columns))
        context = np.array([self._code.address, workspace.ctypes.data, constraints.record.ctypes.data], np.int64)
        objective = Objective(
            _run_formula.address,
            context,
            keep_alive=(workspace, constraints),
            as_evaluated=partial(rounded, flags),
            constraints=constraints,
            integrality=flags,
        )
        return Problem(name, objective, np.array(self.box), self.best_known)


def formula(box: Sequence[tuple[float, float]], best_known: float, whole: Sequence[int] = ()) -> Callable[..., Formula]:
    return partial(Formula, box=box, best_known=best_known, whole=whole)


def suite_of(name: str, summary: str, namespace: dict[str, Any]) -> Suite:
    """The suite of a module's formulas, in their order."""
    formulas = {key.replace("_", "-"): each for key, each in namespace.items() if isinstance(each, Formula)}
    functions = {
        key: Function(
            (each.values.__doc__ or key).rstrip("."),
            dimension=len(each.box),
            has_constraints=True,
            best_known=each.best_known,
        )
        for key, each in formulas.items()
    }
    dimensions = tuple(sorted({len(each.box) for each in formulas.values()}))
    return Suite(name, summary, functions, dimensions, lambda key, _: formulas[key].problem(f"{name} {key}"))


@batch_objective
def _run_formula(context: Pointer, points: Pointer, width: int, count: int, values: Pointer, noise: int) -> int:
    x, record = as_lanes(context[WORKSPACE]), as_integers(context[RECORD])
    results, rows, columns = advance(x, width), as_doubles(record[ROWS]), record[COLUMNS]
    constraints = as_doubles(advance(results, 1))
    for first in range(0, count, LANES):
        for j in range(0, width, LANES):
            transpose_block(advance(points, first * width + j), width, count - first, splat(0.0), advance(x, j), 1)
        call_formula(context[ADDRESS], (x, results))
        store_first(values, first, count - first, results[0])
        for k in range(0, columns if record[ROWS] else 0, LANES):
            # The points have served, so their place takes eight constraints of each.
            transpose_block(advance(constraints, k * LANES), LANES, columns - k, splat(0.0), x, 1)
            for i in range(min(count - first, LANES)):
                store_first(rows, (first + i) * columns + k, columns - k, x[i])
    return 0
