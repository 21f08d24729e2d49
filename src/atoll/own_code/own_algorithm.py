"""A user's algorithm in plain Python, held to the same budget and bounds as the built-in ones."""

import inspect
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
from numba.extending import is_jitted
from numpy.typing import ArrayLike

from atoll.basics.errors import InputError, brief, unknown
from atoll.basics.limits import MAX_BUDGET, MAX_ISLANDS
from atoll.basics.parameters import Parameter, Value
from atoll.engine.algorithm import Algorithm
from atoll.engine.constrained import constraint_counts, evaluate_constrained
from atoll.engine.referee import FIRST_CONSTRAINT, LAST_ROWS, VALUE, VIOLATION
from atoll.engine.run import RUN, Run, evaluate
from atoll.engine.traces import record, sample_due
from atoll.kernels.compiler import compiled
from atoll.kernels.memory import as_doubles
from atoll.objectives.bounds import check_inside
from atoll.objectives.functions import doubles_at
from atoll.operators.diversity import POPULATION_TRACES, inertia
from atoll.operators.gradient_repair import gradient_repair
from atoll.operators.population import draw_point
from atoll.own_code.compiled_algorithm import compiled_algorithm
from atoll.own_code.loading import load_function
from atoll.problems.problem import padded_rows

OUTSIDE = -1
COUNT = Parameter(1, "Points.", 0)
STEPS = Parameter(1, "Steps of a repair.", 0, MAX_BUDGET)
SERIES = Parameter(1, "Series of one trace.", 1, MAX_ISLANDS)


class _RunOver(BaseException):
    """Not an Exception, so that the algorithm's own error handling lets it through."""


class BudgetedProblem:
    """What a user's algorithm searches. A call after the run has ended does not return."""

    def __init__(self, run: Run, traces: tuple[str, ...] = (), series: int = 1) -> None:
        self._run, self._traces, self._series, self._is_traced = run, traces, series, bool(run.capacity)
        self._sampled_at, self._recorded = -1, set[str]()
        # Plain views of the record: numpy and numba take microseconds for each use of the record itself.
        record = run.base.view(np.ndarray)
        self._run_bytes, self._spent, self._stopped = record.view(np.uint8), record["spent"], record["stopped"]
        self.dimension, self.budget = int(run.dimension), int(run.budget)
        self.bounds = np.column_stack([self._row(run.start_lower), self._row(run.start_upper)])
        self.bounds.flags.writeable = False
        self.x0 = self._row(run.first_point) if run.first_point else None
        self._bounded = bool(np.isfinite(self._row(run.lower)).all())

    def _row(self, address: int) -> np.ndarray:
        return doubles_at(int(address), self.dimension).copy()

    @property
    def nfev(self) -> int:
        return int(self._spent[0])

    def first_points(self, count: int) -> np.ndarray:
        """The points that the built-in algorithms start this run from, not yet evaluated. A second call goes on."""
        rows = np.zeros((int(COUNT.check("the number of first points", count)), int(self._run.width)))
        _draw_points(self._run_bytes, rows)
        return rows[:, : self.dimension].copy()

    def record(self, **values: ArrayLike) -> None:
        """Offer values for these traces: a number each, or a number for each series. About 200 offers are kept."""
        for name in values:
            if name not in self._traces:
                advice = f'declare it after your function, as in `my_algorithm.traces = ["{name}"]`'
                raise InputError(f"{unknown('trace', name, self._traces)}; {advice}")
        if self._is_sampled():
            for name in (name for name in values if name not in self._recorded):
                for series, value in enumerate(self._each_series(name, values[name])):
                    record(self._run, self._traces.index(name), series, value)
                self._recorded.add(name)

    def record_population(self, points: ArrayLike) -> None:
        """Offer the diversity, member_diversity and population_size of an (n, D) array, as far as they are declared."""
        declared = [name for name in POPULATION_TRACES if name in self._traces]
        if not declared:
            raise InputError(f"record_population needs one of these traces declared: {', '.join(POPULATION_TRACES)}")
        if self._is_sampled():
            rows = np.array(points, dtype=float, order="C")
            if rows.ndim != 2 or rows.shape[1] != self.dimension or not len(rows):
                raise InputError(f"the population has shape {rows.shape}; allowed: (n, {self.dimension})")
            total = inertia(padded_rows(rows, int(self._run.width)), len(rows))
            values = dict(zip(POPULATION_TRACES, (total, total / len(rows), len(rows)), strict=True))
            self.record(**{name: values[name] for name in declared})

    def _is_sampled(self) -> bool:
        """All offers between two evaluations belong to one sample."""
        if self._is_traced and self._sampled_at != self.nfev and _sample_due(self._run_bytes):
            self._sampled_at, self._recorded = self.nfev, set()
        return self._is_traced and self._sampled_at == self.nfev

    def _each_series(self, name: str, given: ArrayLike) -> list[float]:
        values = np.atleast_1d(given)
        if values.dtype.kind not in "biuf" or values.ndim > 1 or len(values) > self._series:
            allowed = f"a number, or as many as `my_algorithm.series` declares, which is {self._series}"
            raise InputError(f"the trace {name} was given {brief(given)}; allowed: {allowed}")
        return values.astype(float).tolist()

    def __call__(self, x: ArrayLike) -> Any:
        points = self._checked(x)
        values = self._evaluate(points.reshape(-1, self.dimension), None)
        return float(values[0]) if points.ndim == 1 else values

    @property
    def equalities(self) -> int:
        """How many of the constraints, counted from the last, are equalities. Ask after the first evaluation."""
        return _constraint_counts(self._run_bytes)[1]

    def evaluate_constrained(self, x: ArrayLike) -> tuple[Any, Any, np.ndarray]:
        """The true value, the violation and the constraints of one point, or an array of each for (n, D) points."""
        points, before = self._checked(x), sum(_constraint_counts(self._run_bytes))
        figures = np.empty((points.size // self.dimension, FIRST_CONSTRAINT + before))
        self._evaluate(points.reshape(-1, self.dimension), figures)
        if (counted := sum(_constraint_counts(self._run_bytes))) > before:
            # A user's constraints are counted during their first call, so there was no room for them.
            last_rows = doubles_at(int(self._run.referee), LAST_ROWS + 1).view(np.int64)[LAST_ROWS]
            figures = np.hstack([figures, doubles_at(int(last_rows), len(figures), counted)])
        found = figures[:, VALUE], figures[:, VIOLATION], figures[:, FIRST_CONSTRAINT:]
        return (float(found[0][0]), float(found[1][0]), found[2][0]) if points.ndim == 1 else found

    def gradient_repair(self, x: ArrayLike, steps: int = 3, epsilon: float = 0.0) -> tuple[np.ndarray, float, float]:
        """The point after Newton's steps towards a violation of at most epsilon, with its value and violation."""
        point = self._checked(x)
        if point.ndim != 1:
            raise InputError(f"gradient_repair was given shape {point.shape}; allowed: one point")
        check_inside(point[None], self.bounds, self._bounded, "the algorithm's point x")
        row = padded_rows(point[None], int(self._run.width))[0]
        value, violation = _repair(self._run_bytes, row, int(STEPS.check("steps", steps)), float(epsilon))
        if self._stopped[0]:
            raise _RunOver
        return row[: self.dimension], value, violation

    def _checked(self, x: ArrayLike) -> np.ndarray:
        if self._stopped[0]:
            raise _RunOver
        points = np.array(x, dtype=float, order="C")
        if points.ndim not in (1, 2) or points.shape[-1] != self.dimension:
            shapes = f"({self.dimension},) or (n, {self.dimension})"
            raise InputError(f"the algorithm asked for the value at shape {points.shape}; allowed: {shapes}")
        return points

    def _evaluate(self, rows: np.ndarray, figures: np.ndarray | None) -> np.ndarray:
        values = np.empty(len(rows))
        evaluated = _evaluate_inside(self._run_bytes, rows, values, figures)
        if evaluated == OUTSIDE:
            check_inside(rows, self.bounds, self._bounded, "the algorithm's point x")
        if evaluated < len(rows):
            raise _RunOver
        return values


@compiled
def _evaluate_inside(run_bytes: np.ndarray, points: np.ndarray, values: np.ndarray, figures: np.ndarray | None) -> int:
    """How many points were evaluated, or OUTSIDE if any lies outside the bounds."""
    run = run_bytes.view(RUN)[0]
    lower, upper = as_doubles(run.lower), as_doubles(run.upper)
    for i in range(len(points)):
        for j in range(run.dimension):
            if not (lower[j] <= points[i, j] <= upper[j] and np.isfinite(points[i, j])):
                return OUTSIDE
    if figures is None:
        return evaluate(run, padded_rows(points, run.width), len(points), values)
    return evaluate_constrained(run, padded_rows(points, run.width), len(points), values, figures)


@compiled
def _constraint_counts(run_bytes: np.ndarray) -> tuple[int, int]:
    return constraint_counts(run_bytes.view(RUN)[0])


@compiled
def _repair(run_bytes: np.ndarray, row: np.ndarray, steps: int, epsilon: float) -> tuple[float, float]:
    return gradient_repair(run_bytes.view(RUN)[0], row, steps, epsilon)


@compiled
def _draw_points(run_bytes: np.ndarray, rows: np.ndarray) -> None:
    for i in range(len(rows)):
        draw_point(run_bytes.view(RUN)[0], rows[i])


@compiled
def _sample_due(run_bytes: np.ndarray) -> bool:
    return sample_due(run_bytes.view(RUN)[0])


class _OwnAlgorithm(Algorithm):
    def settings(self, parameters: Mapping[str, Value]) -> Any:
        return parameters


def is_plain_python(algorithm: Algorithm) -> bool:
    return isinstance(algorithm, _OwnAlgorithm)


def _search(
    function: Callable[..., Any], traces: tuple[str, ...], series: int, run: Run, parameters: Mapping[str, Value]
) -> None:
    with suppress(_RunOver):
        function(BudgetedProblem(run, traces, series), np.random.default_rng(int(run.counter) % 2**64), **parameters)
    if run.spent == 0 and not run.stopped:
        raise InputError(f"the algorithm {_name_of(function)} returned without evaluating any point")


def _name_of(function: Callable[..., Any]) -> str:
    return getattr(function, "__name__", type(function).__name__)


def load_algorithm(reference: str) -> Algorithm:
    """From FILE.py:NAME."""
    return own_algorithm(load_function(reference, or_else=(Algorithm,)))


def own_algorithm(function: Callable[..., Any] | Algorithm) -> Algorithm:
    """From an Algorithm, or from `function(problem, rng, name=default, ...)`.

    Defaults that are numbers, text or flags declare parameters, and the function's attribute `traces` its traces.
    """
    if isinstance(function, Algorithm):
        return compiled_algorithm(function)
    if is_jitted(function):
        raise InputError(
            f"the algorithm {_name_of(function)} is a compiled function; allowed: a plain function of (problem, rng),"
            " or the ALGORITHM of a file that `atoll new` has started"
        )
    signature, name = inspect.signature(function), _name_of(function)
    try:
        taken = signature.bind("problem", "rng").arguments
    except TypeError:
        allowed = "(problem, rng), then parameters with defaults"
        raise InputError(f"the algorithm {name} takes {signature}; allowed: {allowed}") from None
    parameters = {
        argument.name: Parameter(argument.default, f"Argument of {name}.")
        for argument in signature.parameters.values()
        if argument.name not in taken and isinstance(argument.default, bool | int | float | str)
    }
    summary = (inspect.getdoc(function) or name).splitlines()[0]
    traces = _declared_traces(function)
    series = int(SERIES.check(f"{name}.series", getattr(function, "series", 1))) if traces else 1
    loop = partial(_search, function, traces, series)
    return _OwnAlgorithm(name, summary, loop, parameters, lambda *_: 1, traces=traces, series=lambda _: series)


def _declared_traces(function: Callable[..., Any]) -> tuple[str, ...]:
    """A callable object may have an attribute of this name for its own ends."""
    names = getattr(function, "traces", ())
    is_declaration = isinstance(names, tuple | list) and all(isinstance(name, str) for name in names)
    return tuple(dict.fromkeys(names)) if is_declaration else ()
