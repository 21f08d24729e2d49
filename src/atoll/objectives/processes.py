"""Atoll's own worker processes. Each reads the objective once, and stays for the next run."""

import multiprocessing
import os
import pickle
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager
from functools import lru_cache, partial
from pathlib import Path
from types import ModuleType
from typing import Any

import cloudpickle
import numpy as np
from joblib import cpu_count
from joblib.externals.loky import ProcessPoolExecutor
from joblib.externals.loky.backend import resource_tracker

from atoll.basics.errors import InputError
from atoll.objectives.calls import Calls, Reply
from atoll.objectives.ledger import Source
from atoll.objectives.repeated_draws import DrawsWarning, watch_draws
from atoll.objectives.workers import Sharing

IDLE_SECONDS = 300
WATCHED_CALLS = 8
"""In each worker. Watching for repeated draws costs more than a cheap call."""
THREAD_LIMITS = [f"{name}_NUM_THREADS" for name in ("OMP", "OPENBLAS", "MKL", "BLIS", "NUMBA", "NUMEXPR")]

_idle: dict[tuple[Any, ...], tuple[Any, dict[str, Any]]] = {}
"""At most one pool, with the modules that had been loaded when it was last used."""


@contextmanager
def in_processes(calls: Calls, workers: int, is_careful: bool) -> Iterator[Source]:
    # Workers take their folder and their path from the moment when they start.
    key = os.getpid(), workers, Path.cwd(), *sys.path
    with _saved(calls) as path:
        sharing = Sharing(calls, workers, is_careful)
        sharing.task, sharing.on_reply = partial(_call_saved, path), DrawsWarning().look_at
        modules = _loaded_modules()
        executor = _idle_pool(key, modules) or _start(workers)
        try:
            yield partial(sharing.by_executor, executor, is_ours=True)
        finally:
            _idle.clear()
            if sharing.running:
                # loky's own thread fails if it is shut down before it has queued every part.
                while not all(future.running() or future.done() for future in sharing.running):
                    time.sleep(0.001)
                executor.shutdown(kill_workers=True)
            elif multiprocessing.parent_process():
                # A process of multiprocessing waits for its children before it ends.
                executor.shutdown()
            else:
                _idle[key] = executor, modules


@contextmanager
def _saved(calls: Calls) -> Iterator[str]:
    with tempfile.NamedTemporaryFile(prefix="atoll-objective-") as file:
        try:
            cloudpickle.dump(calls, file)
        except (pickle.PicklingError, RuntimeError, TypeError, ValueError) as error:
            raise InputError(
                f"the objective or its args cannot be sent to worker processes ({error}). Open such things inside the "
                "objective, or use threads, as in workers=concurrent.futures.ThreadPoolExecutor(4)"
            ) from error
        file.flush()
        # The tracker deletes the file, which may be large, if this process is killed.
        resource_tracker.register(file.name, "file")
        try:
            yield file.name
        finally:
            resource_tracker.unregister(file.name, "file")


def _loaded_modules() -> dict[str, Any]:
    """By name, each module's spec, which a reload replaces. An ordinary look at it would wake a lazy module."""
    modules = ((name, module) for name, module in sys.modules.copy().items() if issubclass(type(module), ModuleType))
    return {name: object.__getattribute__(module, "__dict__").get("__spec__") for name, module in modules}


def _idle_pool(key: tuple[Any, ...], modules: dict[str, Any]) -> Any:
    executor, earlier = _idle.pop(key, (None, {}))
    # After a reload, its workers would go on with the old code.
    if executor is None or any(modules.get(name, spec) is not spec for name, spec in earlier.items()):
        return None
    try:
        # Ctrl-C at a prompt also reaches idle workers, and ends them.
        executor.submit(bool).result()
    except BrokenExecutor:
        return None
    return executor


def _start(workers: int) -> Any:
    threads = str(max(1, cpu_count() // workers))
    limits = {name: os.environ.get(name, threads) for name in THREAD_LIMITS}
    return ProcessPoolExecutor(
        workers, timeout=IDLE_SECONDS, initializer=_end_with, initargs=(os.getpid(),), env=limits
    )


def _end_with(parent: int) -> None:
    """After a kill, the workers would otherwise stay until they had been idle for long."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


class _Loaded:
    def __init__(self, path: str) -> None:
        self.calls: Calls = pickle.loads(Path(path).read_bytes())
        self.watched = 0


_load = lru_cache(maxsize=1)(_Loaded)


def _call_saved(path: str, points: np.ndarray, is_first_batch: bool) -> Reply:
    loaded = _load(path)
    if loaded.watched == WATCHED_CALLS:
        return loaded.calls(points, is_first_batch)
    loaded.watched += 1
    with watch_draws(loaded.calls, is_fresh_copy=loaded.watched == 1) as marks:
        reply = loaded.calls(points, is_first_batch)
    return reply._replace(marks=frozenset(marks))
