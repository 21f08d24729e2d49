"""Share each batch of a user's objective among processes."""

import os
import pickle
import sys
import traceback
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

import cloudpickle
import numpy as np
from joblib import Parallel, delayed, effective_n_jobs

from atoll.objectives.batches import Batch
from atoll.objectives.repeated_draws import watch_draws

# Evaluations may differ in length, so a worker that is done early should find more to do.
PARTS_PER_WORKER = 4
MARKS_KEPT = 10_000
REPEATED_DRAWS = (
    "the objective repeats its random draws: each worker gets a copy of its generator, and all copies start from the "
    "same state. Use workers=1, or make a new generator in each call, such as numpy.random.default_rng()"
)


@contextmanager
def worker_pool(workers: int) -> Iterator[Callable[[Batch], Batch]]:
    """A way to spread each batch over this many processes, or over one on each core for -1."""
    try:
        # Parts that come back one by one are not lost at Ctrl-C.
        parallel = Parallel(workers, max_nbytes=None, return_as="generator")
    except ValueError:
        # The user has told joblib to use a backend that cannot do that.
        parallel = Parallel(workers, max_nbytes=None)
    with parallel:
        pool = _Pool(parallel, PARTS_PER_WORKER * effective_n_jobs(workers))
        yield lambda batch: partial(pool.evaluate, batch)


class _Pool:
    def __init__(self, parallel: Parallel, parts: int) -> None:
        self.parallel, self.parts = parallel, parts
        self.marks: set[bytes] = set()
        self.has_warned = False

    def evaluate(self, batch: Batch, points: np.ndarray, done: list[float]) -> list[float]:
        parts = np.array_split(points, min(self.parts, len(points)))
        repeats, failure = False, None
        try:
            for values, marks in self.parallel(delayed(_evaluate_part)(batch, part, os.getpid()) for part in parts):
                done.extend(values)
                repeats |= not self.marks.isdisjoint(marks)
                if len(self.marks) < MARKS_KEPT:
                    self.marks |= marks
        except _WorkerError as error:
            failure = error
        if failure is not None:
            # joblib gives the worker's traceback as the cause.
            raise _unpacked(*failure.args) from failure.__cause__
        if repeats and not self.has_warned:
            self.has_warned = True
            warnings.warn(REPEATED_DRAWS, RuntimeWarning, stacklevel=_users_level())
        return done


def _users_level() -> int:
    """The caller's stack level for the user's line. Python shows a warning only once for each line that it names."""
    modules = (frame.f_globals.get("__name__", "") for frame, _ in traceback.walk_stack(sys._getframe(1)))
    return next((level for level, module in enumerate(modules, 1) if not module.startswith("atoll.")), 1)


def _evaluate_part(batch: Batch, points: np.ndarray, caller: int) -> tuple[Any, set[bytes]]:
    if os.getpid() == caller:
        # Where joblib cannot start processes it stays in this one, and nothing is copied.
        return batch(points, []), set()
    with watch_draws(batch) as marks:
        try:
            values = batch(points, [])
        except BaseException as error:
            raise _WorkerError(*_packed(error)) from error
    return values, marks


class _WorkerError(Exception):
    """Carries an exception as text and bytes. One that failed to unpickle on arrival would break the whole pool."""


def _packed(error: BaseException) -> tuple[str, str, list[bytes]]:
    """The name, the text, and pickled recipes for the exception, the most faithful first.

    tblib will not do: it loses the text of a UnicodeDecodeError, and fails on an exception that holds a lock.
    """
    kind = type(error)
    attributes = {name: value for name, value in vars(error).items() if _pickled(value)}
    recipes = (
        lambda: error,
        # Pickle calls the class with the exception's args, which suits only a class that passes its arguments on.
        partial(_without_init, kind, error.args if _pickled(error.args) else (str(error),), attributes),
    )
    return kind.__name__, str(error), [data for recipe in recipes if (data := _pickled(recipe))]


def _unpacked(name: str, text: str, recipes: list[bytes]) -> BaseException:
    candidates = []
    for recipe in recipes:
        with suppress(Exception):
            error = pickle.loads(recipe)()
            if type(error).__name__ == name:
                candidates.append((str(error) != text, error))
    if not candidates:
        return RuntimeError(f"the objective raised {name} in a worker: {text}")
    has_other_text, error = min(candidates, key=lambda candidate: candidate[0])
    if has_other_text:
        error.add_note(f"In the worker, its text was: {text}")
    return error


def _pickled(thing: object) -> bytes | None:
    try:
        return cloudpickle.dumps(thing)
    except Exception:
        return None


def _without_init(kind: type[BaseException], args: tuple[Any, ...], attributes: dict[str, Any]) -> BaseException:
    error = kind.__new__(kind)
    error.args = args
    vars(error).update(attributes)
    return error
