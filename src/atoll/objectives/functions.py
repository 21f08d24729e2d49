"""A user's function as a Problem."""

import ctypes
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache, partial
from math import isnan
from typing import Any

import numpy as np
from numba import NumbaError, carray, cfunc
from numba.extending import is_jitted

from atoll.kernels.compiler import inlined, kernel
from atoll.kernels.interpreter import call_object, check_signals, release_object
from atoll.kernels.memory import Pointer, address_of, as_doubles
from atoll.objectives.batches import Batch, Done, all_points, each_point, first_points
from atoll.problems.problem import OBJECTIVE, Objective, Problem, batch_objective

# The context: what to call and the dimension; room for one point and its value; how many points of an unfinished batch
# were evaluated; then the batch at hand.
CALLABLE, DIMENSION, SCRATCH, DONE, POINTS, WIDTH, COUNT, VALUES = range(8)


def doubles_at(address: int, *shape: int) -> np.ndarray:
    count = shape[0] * (shape[1] if len(shape) > 1 else 1)
    return np.frombuffer(memoryview((ctypes.c_double * count).from_address(address))).reshape(shape)


@kernel
def _keep_best(context: Pointer, points: Pointer, width: int, values: Pointer) -> None:
    """Copy the best of an unfinished batch to the scratch space, before the algorithm frees the batch."""
    if context[DONE] > 0:
        best, scratch = 0, as_doubles(context[SCRATCH])
        for i in range(context[DONE]):
            if values[i] < values[best] or isnan(values[best]):
                best = i
        for j in range(context[DIMENSION]):
            scratch[j] = points[best * width + j]
        scratch[context[DIMENSION]] = values[best]


@inlined
def _ask_python(context: Pointer, points: Pointer, width: int, count: int, values: Pointer) -> int:
    context[POINTS], context[VALUES] = address_of(points), address_of(values)
    context[WIDTH], context[COUNT] = width, count
    returned = call_object(context[CALLABLE])
    release_object(returned)
    return int(returned == 0)


@batch_objective
def _python_objective(context: Pointer, points: Pointer, width: int, count: int, values: Pointer, noise: int) -> int:
    return _ask_python(context, points, width, count, values)


def _numba_objective(function: Callable[..., Any], args: tuple[Any, ...]) -> Any:
    def objective(context: Pointer, points: Pointer, width: int, count: int, values: Pointer, noise: int) -> int:
        point = carray(as_doubles(context[SCRATCH]), context[DIMENSION])
        for i in range(count):
            for j in range(point.size):
                point[j] = points[i * width + j]
            failed = False
            try:
                values[i] = function(*((point,) + args))  # noqa: RUF005 (numba cannot compile the other form)
            except Exception:
                failed = True
            if failed:
                # A C function cannot raise, so the batch is repeated from Python, where the exception is itself.
                return _ask_python(context, points, width, count, values)
            if check_signals() != 0:
                context[DONE] = i + 1
                _keep_best(context, points, width, values)
                return 1
        return 0

    try:
        # With numba's defaults, not our options: a function that is first compiled here inherits them for good.
        return cfunc(OBJECTIVE)(objective)
    except (NumbaError, TypeError):
        # Arguments that numba cannot freeze, or a fault in the function, which a call from Python reports best.
        return _python_objective


@lru_cache(maxsize=64)
def _numba_objective_without_args(function: Callable[..., Any]) -> Any:
    return _numba_objective(function, ())


def _entry_point(function: Callable[..., Any], args: tuple[Any, ...]) -> Any:
    """A C function, with an `address`."""
    if not is_jitted(function):
        return _python_objective
    return _numba_objective(function, args) if args else _numba_objective_without_args(function)


class _PythonSide:
    """Answers the C function's calls. `first_batch` stands in for `batch` at the start of each run."""

    def __init__(self, first_batch: Batch, batch: Batch, dimension: int) -> None:
        self.first_batch, self.batch, self.dimension = first_batch, batch, dimension
        self.context, self.scratch = np.zeros(VALUES + 1, np.int64), np.empty(dimension + 1)
        self.context[:DONE] = id(self), dimension, self.scratch.ctypes.data
        self.start_run()

    def start_run(self) -> None:
        self.is_first, self.context[DONE] = True, 0
        self.finished: tuple[np.ndarray, np.ndarray] | None = None

    def __call__(self) -> None:
        points, width, count, values = self.context[POINTS:].tolist()
        batch, self.is_first = self.first_batch if self.is_first else self.batch, False
        rows, done = doubles_at(points, count, width)[:, : self.dimension], Done()
        try:
            doubles_at(values, count)[:] = batch(rows.copy(), done)
        except BaseException:
            self.finished = rows[sorted(done)], np.array([done[row] for row in sorted(done)])
            raise

    def unfinished_batch(self) -> tuple[np.ndarray, np.ndarray] | None:
        if count := int(self.context[DONE]):
            # Compiled code keeps only the best point, which stands in for the others.
            return np.tile(self.scratch[:-1], (count, 1)), np.full(count, self.scratch[-1])
        return self.finished


def own_problem(
    function: Callable[..., Any], box: np.ndarray, *, args: tuple[Any, ...] = (), vectorized: bool = False
) -> Problem:
    """`box` comes from `check_bounds`."""
    first: Batch = partial(first_points if vectorized else each_point, function, args)
    later: Batch = partial(all_points if vectorized else each_point, function, args)
    entry = _python_objective if vectorized else _entry_point(function, args)
    objective = _objective(entry, _PythonSide(first, later, len(box)))
    return Problem(getattr(function, "__name__", "objective"), objective, box, None)


def batch_problem(batch: Batch, box: np.ndarray, *, bounded: bool = True, **traits: Any) -> Problem:
    """A problem whose values all come from `batch`. `traits` are further fields of its Objective."""
    objective = _objective(_python_objective, _PythonSide(batch, batch, len(box)))
    return Problem("objective", replace(objective, **traits), box, None, bounded=bounded)


def _objective(entry: Any, side: _PythonSide) -> Objective:
    return Objective(
        entry.address, side.context, (entry, side), start_run=side.start_run, unfinished_batch=side.unfinished_batch
    )
