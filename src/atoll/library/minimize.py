"""`atoll.minimize`."""

import math
import secrets
import warnings
from collections.abc import Callable
from contextlib import ExitStack
from functools import lru_cache
from numbers import Real
from types import ModuleType
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import OptimizeResult

from atoll.basics.errors import InputError
from atoll.basics.limits import MAX_BUDGET
from atoll.basics.parameters import Parameter
from atoll.engine.algorithm import Algorithm
from atoll.engine.search import Outcome, RunState, check_size, search
from atoll.kernels.streams import stream_key
from atoll.library.scipy_habits import check_callback, check_keywords, further_arguments
from atoll.objectives.bounds import check_bounds, check_inside, check_start
from atoll.objectives.functions import own_problem
from atoll.objectives.integrality import check_integrality, rounded, whole_bounds, with_integrality
from atoll.own_code.checking.interpreted import interpreted
from atoll.own_code.compiled_algorithm import CompiledAlgorithm
from atoll.own_code.own_algorithm import own_algorithm
from atoll.problems.problem import Problem
from atoll.registry import find_algorithm

BUDGET = Parameter(1, "Evaluations.", 1, MAX_BUDGET)
SEED = Parameter(0, "Main seed.", 0)
CHECKED = Parameter(False, "Checked mode.")
WORKERS = Parameter(1, "Processes.", 1, 4096)
EVALUATIONS_PER_DIMENSION = 10_000
GENERATORS = (np.random.Generator, np.random.RandomState, np.random.BitGenerator, np.random.SeedSequence)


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
    target: float | None = None,
    callback: Callable[[OptimizeResult], object] | None = None,
    progress: bool = False,
    vectorized: bool = False,
    workers: int = 1,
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
        x0: A point to put in the first population.
        integrality: For each variable, or once for all, whether it takes whole numbers only.
        target: Stop after the first batch that holds a value at or below this.
        callback: Called after each batch with the best `x` and `fun` so far and `nfev`. To stop the run, return True or
            raise StopIteration.
        progress: Show a progress bar.
        vectorized: `fun` takes an (n, D) array, a point in each row, and returns n values.
        workers: Processes that share each batch, or -1 for one on each core. Each has a copy of `fun`, so the result
            is the same for any number, unless `fun` keeps state between calls.
        checked: Run your compiled ALGORITHM as plain Python, with every index checked. That is about a thousand times
            as slow, and lets you use `print` and a debugger.
        **parameters: The algorithm's parameters, which `atoll list NAME` shows.

    Returns:
        The best point `x`, its value `fun`, the evaluations spent `nfev`, `success`, `message`, `seed`, and `history`:
        a record array of the best `fun` against `nfev`.

    Raises:
        InputError: An argument is not allowed. An exception in `fun` or `callback` is raised as itself.
        KeyboardInterrupt: After Ctrl-C. Its `result` is the result so far, or None if no point had been evaluated.
    """
    if not callable(fun):
        raise InputError(f"the objective is {fun!r}; allowed: a function or an atoll.problem")
    check_callback(callback)
    method = _method(algorithm)
    if checked is not None and "checked" in method.parameters:
        parameters["checked"] = checked
    elif checked is not None and CHECKED.check("checked", checked):
        method = _in_checked_mode(method)
    if integrality is not None and "integrality" in method.parameters:
        # A user's algorithm with a parameter of this name deals with whole numbers itself.
        parameters["integrality"], integrality = integrality, None
    check_keywords(method, parameters)
    resolved = method.resolve(parameters)
    args = further_arguments(fun, args)
    built_in = fun if isinstance(fun, Problem) else None
    box = check_bounds(built_in.bounds if built_in and bounds is None else bounds)
    bounded = not built_in or built_in.bounded or bounds is not None
    if built_in and args:
        raise InputError(f"args are {args!r}; allowed: none, for an atoll.problem")
    check_size(method, resolved, len(box))
    whole = check_integrality(integrality, box)
    budget = int(BUDGET.check("budget", EVALUATIONS_PER_DIMENSION * len(box) if budget is None else budget))
    workers = -1 if workers == -1 else int(WORKERS.check("workers (or -1 for all cores)", workers))
    if target is not None and (not isinstance(target, Real) or math.isnan(target)):
        raise InputError(f"target is {target!r}; allowed: a number")
    start = None if x0 is None else _start(x0, box, bounded, whole)
    main_seed = _main_seed(seed)
    if bounded:
        _warn_if_all_fixed(whole_bounds(whole, box) if whole else box)

    checkpoints = _checkpoints(budget)
    with ExitStack() as stack:
        if built_in:
            problem = built_in if bounds is None else built_in._within(box)
            problem = with_integrality(problem, whole) if whole else problem
        else:
            spread = None if workers == 1 else stack.enter_context(_worker_pool(workers))
            problem = own_problem(fun, box, args=args, vectorized=vectorized, integrality=whole, spread=spread)
        watcher = _Watcher(callback, stack.enter_context(_progress_bar(budget)) if progress else None)
        states: list[RunState] = []
        try:
            outcome = search(
                method,
                resolved,
                problem,
                budget=budget,
                # As in the first run of a study with this main seed.
                key=stream_key(main_seed, *problem._stream_names, problem.dimension, 1),
                checkpoints=checkpoints,
                target=target,
                start=start,
                observer=watcher if callback or progress else None,
                on_start=states.append,
            )
        except KeyboardInterrupt as interrupt:
            states[0].count_unfinished_batch()
            _attach_result(checkpoints, main_seed, interrupt, states[0].outcome())
            raise
    return _result(checkpoints, main_seed, outcome, *_verdict(outcome, budget, target, watcher.stopped))


def _method(algorithm: object) -> Algorithm:
    if isinstance(algorithm, ModuleType):
        raise InputError(f"algorithm is a module; allowed: one of its algorithms, as in {algorithm.__name__}.ALGORITHM")
    is_own = isinstance(algorithm, Algorithm) or callable(algorithm)
    return own_algorithm(cast(Any, algorithm)) if is_own else find_algorithm(algorithm)


def _in_checked_mode(method: Algorithm) -> Algorithm:
    if not isinstance(method, CompiledAlgorithm):
        raise InputError(f"checked is for the ALGORITHM of a file that `atoll new` has started, not for {method.title}")
    return interpreted(method)


def _start(x0: Any, box: np.ndarray, bounded: bool, integrality: tuple[bool, ...] | None) -> np.ndarray:
    point = check_start(x0, len(box))
    point = rounded(integrality, point) if integrality else point
    check_inside(point[None], box, bounded, "x0")
    return point


def _main_seed(seed: Any) -> int:
    # 53 bits, so that the seed survives being stored as a float.
    if seed is None:
        return secrets.randbits(53)
    if isinstance(seed, GENERATORS):
        return int(np.random.default_rng(seed).integers(2**53))
    try:
        return int(SEED.check("seed", seed))
    except InputError as error:
        raise InputError(f"{error}, or a numpy Generator") from None


def _warn_if_all_fixed(box: np.ndarray) -> None:
    if (box[:, 0] == box[:, 1]).all():
        warnings.warn(
            "the bounds fix every variable, so there is only one point to evaluate. Bounds are a (low, high) pair for "
            "each variable; for a list of lower and a list of upper bounds, pass list(zip(lower, upper))",
            stacklevel=3,
        )


def _worker_pool(workers: int) -> Any:
    # joblib takes long to import.
    from atoll.objectives.workers import worker_pool

    return worker_pool(workers)


def _progress_bar(budget: int) -> Any:
    # In a notebook without widgets, the mere import gives a warning.
    from tqdm.auto import tqdm

    return tqdm(total=budget, unit=" evaluations")


class _Watcher:
    def __init__(self, callback: Callable[[OptimizeResult], object] | None, bar: Any) -> None:
        self.callback, self.bar, self.stopped = callback, bar, False

    def __call__(self, x: np.ndarray, fun: float, nfev: int) -> bool:
        if self.bar is not None:
            self.bar.set_postfix_str(f"best {fun:.6g}", refresh=False)
            self.bar.update(nfev - self.bar.n)
        try:
            self.stopped = bool(self.callback and self.callback(OptimizeResult(x=x, fun=fun, nfev=nfev)))
        except StopIteration:
            self.stopped = True
        return self.stopped


@lru_cache(maxsize=16)
def _checkpoints(budget: int) -> np.ndarray:
    """About one percent apart, so that a run that stops early has a full history too."""
    counts = [1]
    while counts[-1] < budget:
        counts.append(counts[-1] + counts[-1] // 100 + 1)
    return np.array(counts[:-1], dtype=np.int64)


def _result(checkpoints: np.ndarray, seed: int, outcome: Outcome, success: bool, message: str) -> OptimizeResult:
    history = _history(checkpoints, outcome)
    return OptimizeResult(
        x=outcome.x, fun=outcome.fun, nfev=outcome.nfev, success=success, message=message, seed=seed, history=history
    )


def _attach_result(checkpoints: np.ndarray, seed: int, interrupt: Any, outcome: Outcome) -> None:
    """The interrupt goes on, so that a loop over many runs ends. Its traceback shows the best point in full."""
    interrupt.result = None
    if outcome.nfev:
        interrupt.result = _result(checkpoints, seed, outcome, False, "The run was interrupted.")
        interrupt.add_note(
            f"After {outcome.nfev:,} evaluations, the best value was {outcome.fun!r}, at x = {outcome.x.tolist()}.\n"
            "This exception's `result` has the whole result so far; at a prompt, that is sys.last_value.result."
        )


def _history(checkpoints: np.ndarray, outcome: Outcome) -> np.ndarray:
    passed = checkpoints < outcome.nfev
    columns = np.append(checkpoints[passed], outcome.nfev), np.append(outcome.curve[passed], outcome.fun)
    return np.rec.fromarrays(columns, dtype=[("nfev", "i8"), ("fun", "f8")])


def _verdict(outcome: Outcome, budget: int, target: float | None, stopped: bool) -> tuple[bool, str]:
    if not outcome.fun < math.inf:
        return False, "The objective gave no finite value."
    if target is not None and outcome.fun <= target:
        return True, "The target was reached."
    if stopped:
        return False, "The callback stopped the run."
    ending = "The budget was spent" if outcome.nfev == budget else "The algorithm stopped"
    return (True, f"{ending}.") if target is None else (False, f"{ending} before the target was reached.")
