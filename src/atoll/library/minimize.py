"""`atoll.minimize`."""

import math
import os
import time
from collections.abc import Callable
from contextlib import ExitStack
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import OptimizeResult

from atoll.basics.errors import InputError
from atoll.basics.parameters import Parameter
from atoll.engine.algorithm import Algorithm
from atoll.library.request import check_request, find_method, leave_to, warn_about
from atoll.library.resuming import check_journal, open_journal
from atoll.library.running import Running, Watcher, ledger_problem
from atoll.library.scipy_habits import check_callback, further_arguments
from atoll.library.sources import check_workers, direct_problem, source_for
from atoll.objectives.calls import Calls
from atoll.objectives.ledger import Ledger, check_cache
from atoll.own_code.checking.interpreted import interpreted
from atoll.own_code.compiled_algorithm import CompiledAlgorithm
from atoll.problems.problem import Problem

CHECKED = Parameter(False, "Checked mode.")
ON_ERROR = Parameter("raise", "What a failed call does.", choices=("raise", "worst"))
TIME_LIMIT = Parameter(1.0, "Seconds.", 0)


def minimize(
    fun: Callable[..., Any],
    bounds: Any = None,
    *,
    algorithm: str | Algorithm | Callable[..., Any] = "lshade",
    budget: int | None = None,
    seed: int | np.random.Generator | None = None,
    args: Any = (),
    x0: ArrayLike | None = None,
    integrality: ArrayLike | None = None,
    constraints: Any = None,
    equality_tolerance: float | None = None,
    target: float | None = None,
    callback: Callable[[OptimizeResult], object] | None = None,
    progress: bool = False,
    vectorized: bool = False,
    workers: Any = 1,
    journal: str | os.PathLike[str] | None = None,
    on_error: str | None = None,
    time_limit: float | None = None,
    cache: bool | None = None,
    checked: Any = None,
    **parameters: Any,
) -> OptimizeResult:
    """Minimise `fun` inside a box.

    Args:
        fun: An `atoll.problem`, or a function `fun(x, *args)` of a 1-D array. A numba-compiled function runs with no
            Python in the loop. NaN and masked values count as worse than any number.
        bounds: A (low, high) pair for each variable, or a `scipy.optimize.Bounds`. An `atoll.problem` has its own.
        algorithm: A name from `atoll list algorithms`, the ALGORITHM of a file that `atoll new` has started, or
            your own function `algorithm(problem, rng, ...)`.
        budget: Evaluations to spend; 10,000 for each variable by default.
        seed: The same seed gives the same bits on any machine. A numpy Generator is asked for one, and without
            either, a new one is drawn. The result has the seed that was used.
        args: Further arguments of `fun`.
        x0: A point to put in the first population, or an (n, D) array of several.
        integrality: For each variable, or once for all, whether it takes whole numbers only.
        constraints: SciPy's `NonlinearConstraint`, `LinearConstraint` or `Bounds`, or a list of them. Where the
            function of one is None, `fun` returns its values too, as in `return value, constraint_values`.
        equality_tolerance: How far a constraint with lb == ub may be missed; 1e-4 by default.
        target: Stop after the first batch that holds a value at or below this.
        callback: Called after each batch with the best `x` and `fun` so far and `nfev`. To stop the run, return True or
            raise StopIteration.
        progress: Show a progress bar.
        vectorized: `fun` takes an (n, D) array, a point in each row, and returns n values.
        workers: How many share each batch, or -1 for one on each core; or an executor, or a function like `pool.map`.
            The result is the same for all of these, unless `fun` keeps state between calls.
        journal: A file that records each evaluation. The same call made again goes on where the file ends.
        on_error: With "worst", a call that raises counts as worse than any number. By default it ends the run.
        time_limit: Start no more calls after so many seconds.
        cache: If true, a repeated point gets its earlier value without a call. It still counts against the budget.
        checked: Run your compiled ALGORITHM as plain Python, with every index checked. That is about a thousand times
            as slow, and lets you use `print` and a debugger.
        **parameters: The algorithm's parameters, which `atoll list NAME` shows.

    Returns:
        The best point `x`, its value `fun`, `success`, `message`, `seed`, and `history`: a record array of the best
        `fun` against `nfev`. Of the `nfev` evaluations, `nfailed` raised, `nnan` gave NaN and `ncached` needed no call.
        With constraints, `constr` has the values of each at `x`, and `constr_violation` is 0 if `x` is feasible.

    Raises:
        InputError: An argument is not allowed.
        BaseException: An exception in `fun` or `callback` is raised as itself, and so is Ctrl-C. Its `result` is the
            result so far, or None if no point had been evaluated.
    """
    started = time.monotonic()
    if not callable(fun):
        raise InputError(f"the objective is {fun!r}; allowed: a function or an atoll.problem")
    check_callback(callback)
    method = find_method(algorithm)
    shaping = leave_to(
        method, parameters, integrality=integrality, constraints=constraints, equality_tolerance=equality_tolerance
    )
    checked, journal, on_error, time_limit, cache = leave_to(
        method, parameters, checked=checked, journal=journal, on_error=on_error, time_limit=time_limit, cache=cache
    ).values()
    if checked is not None and CHECKED.check("checked", checked):
        method = _in_checked_mode(method)
    args = further_arguments(fun, args)
    built_in = fun if isinstance(fun, Problem) else None
    if built_in and args:
        raise InputError(f"args are {args!r}; allowed: none, for an atoll.problem")
    request = check_request(
        method, parameters, bounds, built_in, budget=budget, seed=seed, x0=x0, target=target, **shaping
    )
    check_journal(journal)
    workers, cache, deadline = check_workers(workers), check_cache(cache), started + _seconds(time_limit)
    tolerates = on_error is not None and ON_ERROR.check("on_error", on_error) == "worst"
    if built_in and bounds is not None:
        fun = built_in = built_in._within(request.box)
    calls = Calls(fun, args, vectorized, tolerates, request.constraints)
    warn_about(request)

    stack = ExitStack()
    try:
        request, records = open_journal(request, journal, fun, args)
        if records:
            stack.callback(records.close)
        bar = stack.enter_context(_progress_bar(request.budget)) if progress else None
        has_deadline = deadline < math.inf
        needs_ledger = records or cache or shaping["constraints"] or shaping["equality_tolerance"] is not None
        if not needs_ledger and (direct := stack.enter_context(direct_problem(calls, request, workers, has_deadline))):
            return Running(request, direct, watcher=Watcher(callback, bar, deadline)).to_the_end()
        source = stack.enter_context(source_for(calls, workers, request.key, is_careful=bool(records) or has_deadline))
        rows = request.constraint_rows()
        ledger = Ledger(source, records, cache=cache, deadline=deadline, rows=rows)
        return Running(request, ledger_problem(request, ledger, built_in), ledger, Watcher(callback, bar)).to_the_end()
    except BaseException as error:
        # It may have come before the run began, as Ctrl-C may while the objective is compiled.
        if not hasattr(error, "result"):
            vars(error)["result"] = None
        raise
    finally:
        # `with` would throw the exception into each context, and contextlib fails on one that is a frozen dataclass.
        stack.close()


def _seconds(time_limit: float | None) -> float:
    return math.inf if time_limit in (None, math.inf) else float(TIME_LIMIT.check("time_limit", time_limit))


def _in_checked_mode(method: Algorithm) -> Algorithm:
    if not isinstance(method, CompiledAlgorithm):
        raise InputError(f"checked is for the ALGORITHM of a file that `atoll new` has started, not for {method.title}")
    return interpreted(method)


def _progress_bar(budget: int) -> Any:
    # In a notebook without widgets, the mere import gives a warning.
    from tqdm.auto import tqdm

    return tqdm(total=budget, unit=" evaluations")
