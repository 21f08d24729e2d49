"""Share a compiled objective among threads, which need no pickling and wake within microseconds."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache, partial
from queue import SimpleQueue
from threading import Thread
from typing import Any

import numpy as np
from numba import NumbaError, njit, types
from numba.extending import is_jitted

from atoll.kernels.atomic import take_next
from atoll.objectives.batches import Batch, Done

POINT, POINTS = types.float64[::1], types.float64[:, ::1]
NOT_FOR_THREADS = ("numba_parallel_for", "PyObject_Call")
"""In the code of a function that has threads of its own, or that goes back to Python."""


def without_gil(function: Callable[..., Any], args: tuple[Any, ...], vectorized: bool) -> Any:
    """`function(x, *args)` as a function of x that threads can run at once, or None if it has to go to processes."""
    if not is_jitted(function):
        return None
    return (_compile if args else _compile_without_args)(function, args, vectorized)


def _compile(function: Callable[..., Any], args: tuple[Any, ...], vectorized: bool) -> Any:
    # numba freezes `args`, so a function that uses them as scratch space does not compile, and no thread shares any.
    def call(x: np.ndarray) -> Any:
        return function(*((x,) + args))  # noqa: RUF005 (numba cannot compile the other form)

    try:
        compiled = njit((POINTS if vectorized else POINT,), nogil=True)(call)
    except (NumbaError, TypeError):
        return None
    code = compiled.inspect_llvm(compiled.signatures[0])
    return None if any(name in code for name in NOT_FOR_THREADS) else compiled


_compile_without_args = lru_cache(maxsize=64)(_compile)


def gives_a_number(compiled: Any) -> bool:
    return isinstance(compiled.nopython_signatures[0].return_type, types.Float | types.Integer)


@lru_cache(maxsize=64)
def _filler(compiled: Any) -> Any:
    def fill(points: np.ndarray, values: np.ndarray, is_done: np.ndarray, counter: np.ndarray) -> int:
        count, row = 0, take_next(counter)
        while row < len(points):
            values[row] = compiled(points[row])
            is_done[row] = True
            count, row = count + 1, take_next(counter)
        return count

    return njit((POINTS, POINT, types.boolean[::1], types.int64[::1]), nogil=True)(fill)


@contextmanager
def in_threads(compiled: Any, workers: int) -> Iterator[Batch]:
    """The caller is one of the workers. Each takes the next free point, so none waits for a thread that wakes late."""
    fill, tasks = _filler(compiled), SimpleQueue[Any]()
    helpers = [Thread(target=_help, args=(fill, tasks), daemon=True) for _ in range(workers - 1)]
    for helper in helpers:
        helper.start()
    try:
        yield partial(_share, fill, tasks, len(helpers))
    finally:
        for _ in helpers:
            tasks.put(None)
        for helper in helpers:
            helper.join()


def _help(fill: Any, tasks: SimpleQueue[Any]) -> None:
    for arrays, counts in iter(tasks.get, None):
        try:
            counts.put(fill(*arrays))
        except BaseException as error:
            _call_off(*arrays)
            counts.put(error)


def _call_off(points: np.ndarray, values: np.ndarray, is_done: np.ndarray, counter: np.ndarray) -> None:
    counter[0] = len(points)


def _share(fill: Any, tasks: SimpleQueue[Any], helpers: int, points: np.ndarray, done: Done) -> np.ndarray:
    values, is_done, counts = np.empty(len(points)), np.zeros(len(points), bool), SimpleQueue[Any]()
    arrays = points, values, is_done, np.zeros(1, np.int64)
    for _ in range(min(helpers, len(points) - 1)):
        tasks.put((arrays, counts))
    try:
        count = fill(*arrays)
        while count < len(points):
            if isinstance(more := counts.get(), BaseException):
                raise more
            count += more
    except BaseException:
        _call_off(*arrays)
        done.update((row, float(values[row])) for row in np.flatnonzero(is_done).tolist())
        raise
    return values
