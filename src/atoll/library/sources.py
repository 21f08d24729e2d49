"""Choose who calls the objective of `minimize`."""

import copy
import os
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Any

from numba.extending import is_jitted

from atoll.basics.errors import InputError
from atoll.basics.parameters import Parameter
from atoll.engine.search import noise_of
from atoll.library.request import Request
from atoll.objectives.calls import Calls
from atoll.objectives.functions import batch_problem, own_problem
from atoll.objectives.ledger import Question, Source
from atoll.objectives.threads import gives_a_number, in_threads, without_gil
from atoll.objectives.workers import Sharing, in_this_process
from atoll.problems.problem import Problem

WORKERS = Parameter(1, "Processes.", 1, 4096)


def check_workers(workers: Any) -> Any:
    """A number of workers, an executor, or a function like `map`."""
    if callable(getattr(workers, "submit", workers)):
        return workers
    if workers == -1:
        # joblib takes long to import.
        from joblib import cpu_count

        return cpu_count()
    try:
        return int(WORKERS.check("workers (or -1 for all cores)", workers))
    except InputError as error:
        raise InputError(f"{error}, an executor, or a function like pool.map") from None


@contextmanager
def direct_problem(calls: Calls, request: Request, workers: Any, has_deadline: bool) -> Iterator[Problem | None]:
    """The objective as compiled code can call it, with no ledger between; or None if these options need one."""
    function, args, vectorized = calls.function, calls.args, calls.vectorized
    if isinstance(function, Problem):
        yield function
    elif calls.tolerates_failures or not isinstance(workers, int):
        yield None
    elif has_deadline and not is_jitted(function):
        # Without a ledger, the clock is seen only between batches.
        yield None
    elif workers == 1:
        yield own_problem(function, request.box, args=args, vectorized=vectorized)
    elif not vectorized and (compiled := without_gil(function, args, vectorized)) and gives_a_number(compiled):
        with in_threads(compiled, workers) as batch:
            yield batch_problem(batch, request.box)
    else:
        yield None


@contextmanager
def source_for(calls: Calls, workers: Any, key: int, is_careful: bool) -> Iterator[Source]:
    """Who makes the calls that a ledger asks for."""
    if isinstance(calls.function, Problem):
        yield _built_in_source(calls, key)
    elif not isinstance(workers, int):
        sharing = Sharing(calls, os.cpu_count() or 1, is_careful)
        yield partial(sharing.by_executor if hasattr(workers, "submit") else sharing.by_map, workers)
    elif workers == 1:
        yield partial(in_this_process, calls)
    elif not calls.constraints and (compiled := without_gil(calls.function, calls.args, calls.vectorized)):
        sharing = Sharing(replace(calls, function=compiled, args=()), workers, is_careful)
        threads = ThreadPoolExecutor(workers)
        try:
            yield partial(sharing.by_executor, threads, is_ours=True)
        finally:
            threads.shutdown(cancel_futures=True)
    else:
        with _in_processes(calls, workers, is_careful) as source:
            yield source


@contextmanager
def _in_processes(calls: Calls, workers: int, is_careful: bool) -> Iterator[Source]:
    from joblib.parallel import LokyBackend, Parallel, effective_n_jobs, get_active_backend

    from atoll.objectives.processes import in_processes

    backend = get_active_backend()[0]
    if isinstance(backend, LokyBackend) and effective_n_jobs(workers) > 1:
        with in_processes(calls, workers, is_careful) as source:
            yield source
        return
    # The user has given joblib another backend, or this process is itself a worker.
    returns = "generator" if backend.supports_return_generator else "list"
    with Parallel(workers, max_nbytes=None, return_as=returns) as parallel:
        yield partial(Sharing(calls, workers, is_careful).by_map, partial(_joblib_map, parallel))


def _joblib_map(parallel: Any, task: Callable[..., Any], parts: list[Any]) -> Iterator[Any]:
    from joblib import delayed

    results = iter(parallel(map(delayed(task), parts)))
    try:
        for result in results:  # noqa: UP028 (`yield from` would close them before the warning is silenced)
            yield result
    except GeneratorExit:
        # joblib warns of the tasks that a failed run leaves unused.
        with warnings.catch_warnings(action="ignore"):
            del results
        raise


def _built_in_source(calls: Calls, key: int) -> Source:
    """It gives a noisy problem the noise that each evaluation has in an undisturbed run."""
    problem: Any = copy.copy(calls.function)
    calls = replace(calls, function=problem, vectorized=calls.vectorized or not calls.constraints)

    def with_noise(question: Question) -> None:
        for place, number in enumerate(question.numbers):
            problem._calls = noise_of(key) + number - 1
            if question.is_open:
                question.answer(place, calls(question.points[place, None], is_first_batch=False).answers)

    return with_noise if problem._objective.noisy else partial(in_this_process, calls)
