"""Share a compiled objective among threads, which need no pickling and wake within microseconds."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache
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
TURN_SECONDS = 0.05
"""About how long the caller stays in compiled code, where it cannot see Ctrl-C."""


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
    def fill(points: np.ndarray, values: np.ndarray, is_done: np.ndarray, counter: np.ndarray, most: int) -> int:
        for count in range(most):
            row = take_next(counter)
            if row >= len(points):
                return count
            values[row] = compiled(points[row])
            is_done[row] = True
        return most

    return njit((POINTS, POINT, types.boolean[::1], types.int64[::1], types.int64), nogil=True)(fill)


@contextmanager
def in_threads(compiled: Any, workers: int) -> Iterator[Batch]:
    """The caller is one of the workers. Each takes the next free point, so none waits for a thread that wakes late."""
    fill, tasks = _filler(compiled), SimpleQueue[Any]()
    helpers = [Thread(target=_help, args=(fill, tasks), daemon=True) for _ in range(workers - 1)]
    for helper in helpers:
        helper.start()
    try:
        yield _Caller(fill, tasks, len(helpers))
    finally:
        for _ in helpers:
            tasks.put(None)
        for helper in helpers:
            helper.join()


def _help(fill: Any, tasks: SimpleQueue[Any]) -> None:
    for arrays, counts in iter(tasks.get, None):
        try:
            counts.put(fill(*arrays, len(arrays[0])))
        except BaseException as error:
            _call_off(*arrays)
            counts.put(error)


def _call_off(points: np.ndarray, values: np.ndarray, is_done: np.ndarray, counter: np.ndarray) -> None:
    counter[0] = len(points)


class _Caller:
    def __init__(self, fill: Any, tasks: SimpleQueue[Any], helpers: int) -> None:
        self._fill, self._tasks, self._helpers = fill, tasks, helpers
        self._turn = 1

    def __call__(self, points: np.ndarray, done: Done) -> np.ndarray:
        values, is_done, counts = np.empty(len(points)), np.zeros(len(points), bool), SimpleQueue[Any]()
        arrays = points, values, is_done, np.zeros(1, np.int64)
        try:
            for _ in range(min(self._helpers, len(points) - 1)):
                self._tasks.put((arrays, counts))
            count = self._own_share(arrays)
            while count < len(points):
                if isinstance(more := counts.get(), BaseException):
                    raise more
                count += more
        except BaseException:
            _call_off(*arrays)
            done.update((row, float(values[row])) for row in np.flatnonzero(is_done).tolist())
            raise
        return values

    def _own_share(self, arrays: tuple[np.ndarray, ...]) -> int:
        """In turns, whose number of points doubles for as long as they are quick."""
        total = 0
        while True:
            start, count = time.perf_counter(), self._fill(*arrays, self._turn)
            total += count
            if count < self._turn:
                return total
            self._turn = 2 * self._turn if time.perf_counter() - start < TURN_SECONDS else 1
