"""Make the run that a request describes, and tell its result: at the end, or so far."""

import math
import time
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from typing import Any

import numpy as np
from scipy.optimize import OptimizeResult

from atoll.basics.errors import InputError
from atoll.basics.wording import counted
from atoll.engine.search import Outcome, RunState, search
from atoll.library.request import Request
from atoll.objectives.integrality import with_integrality
from atoll.objectives.journal import CACHED, FAILED
from atoll.objectives.ledger import NAN, Ledger, TimeUp
from atoll.problems.problem import Problem

TIME_UP = "The time limit was reached."


class Watcher:
    """Looks at a run after each batch. `ending` says why it stopped the run, if it did."""

    def __init__(self, callback: Callable[[OptimizeResult], object] | None, bar: Any, deadline: float) -> None:
        self.callback, self.bar, self.deadline, self.ending = callback, bar, deadline, ""

    def __call__(self, x: np.ndarray, fun: float, nfev: int) -> bool:
        if self.bar is not None:
            self.bar.set_postfix_str(f"best {fun:.6g}", refresh=False)
            self.bar.update(nfev - self.bar.n)
        try:
            is_stopped = self.callback and self.callback(OptimizeResult(x=x, fun=fun, nfev=nfev))
        except StopIteration:
            is_stopped = True
        if is_stopped:
            self.ending = "The callback stopped the run."
        elif time.monotonic() > self.deadline:
            self.ending = TIME_UP
        return bool(self.ending)


class Running:
    def __init__(
        self, request: Request, problem: Problem, ledger: Ledger | None = None, watcher: Watcher | None = None
    ) -> None:
        self._request, self._ledger, self._watcher = request, ledger, watcher
        self._problem = with_integrality(problem, request.whole) if request.whole else problem
        self._state: RunState | None = None

    def to_the_end(self) -> OptimizeResult:
        request = self._request
        try:
            outcome = search(
                request.method,
                request.parameters,
                self._problem,
                budget=request.budget,
                key=request.key,
                checkpoints=_checkpoints(request.budget),
                target=request.target,
                start=request.start,
                observer=self._watcher,
                on_start=lambda state: setattr(self, "_state", state),
            )
        except TimeUp:
            assert self._state
            self._state.count_unfinished_batch()
            outcome, ending = self._state.outcome(), TIME_UP
        except BaseException as error:
            self._attach_result(error)
            raise
        else:
            ending = self._watcher.ending if self._watcher else ""
        return self._result(outcome, *_verdict(outcome, request, ending))

    def so_far(self, message: str) -> OptimizeResult | None:
        outcome = self._state.outcome() if self._state else None
        return self._result(outcome, False, message) if outcome and outcome.nfev else None

    def _attach_result(self, error: BaseException) -> None:
        """The exception goes on, so that a loop over many runs ends. Its traceback shows the best point in full."""
        result = None
        if self._state:
            self._state.count_unfinished_batch()
            cause = "interrupted" if isinstance(error, KeyboardInterrupt) else f"ended by {type(error).__name__}"
            # A run that broke its budget has no result.
            with suppress(InputError):
                result = self.so_far(f"The run was {cause}.")
        own = getattr(error, "result", None)
        name = "result" if own is None or (isinstance(own, OptimizeResult) and "history" in own) else "atoll_result"
        # Unlike setattr, this works on a frozen dataclass too.
        vars(error)[name] = result
        if result is not None:
            vars(error).setdefault("__notes__", []).append(
                f"After {result.nfev:,} evaluations, the best value was {result.fun!r}, at x = {result.x.tolist()}.\n"
                f"This exception's `{name}` has the whole result so far; at a prompt, that is sys.last_value.{name}."
            )

    def _result(self, outcome: Outcome, success: bool, message: str) -> OptimizeResult:
        counts = self._ledger.counts if self._ledger else {FAILED: 0, NAN: outcome.nans, CACHED: 0}
        if counts[FAILED]:
            message += f" {counted(counts[FAILED], 'call')} failed."
        if counts[NAN]:
            message += f" {counted(counts[NAN], 'call')} gave NaN."
        return OptimizeResult(
            x=outcome.x,
            fun=outcome.fun,
            nfev=outcome.nfev,
            nfailed=counts[FAILED],
            nnan=counts[NAN],
            ncached=counts[CACHED],
            success=success,
            message=message,
            seed=self._request.seed,
            history=_history(_checkpoints(self._request.budget), outcome),
        )


@lru_cache(maxsize=16)
def _checkpoints(budget: int) -> np.ndarray:
    """About one percent apart, so that a run that stops early has a full history too."""
    counts = [1]
    while counts[-1] < budget:
        counts.append(counts[-1] + counts[-1] // 100 + 1)
    return np.array(counts[:-1], dtype=np.int64)


def _history(checkpoints: np.ndarray, outcome: Outcome) -> np.ndarray:
    passed = checkpoints < outcome.nfev
    columns = np.append(checkpoints[passed], outcome.nfev), np.append(outcome.curve[passed], outcome.fun)
    return np.rec.fromarrays(columns, dtype=[("nfev", "i8"), ("fun", "f8")])


def _verdict(outcome: Outcome, request: Request, ending: str) -> tuple[bool, str]:
    target, is_spent = request.target, outcome.nfev == request.budget
    if not outcome.fun < math.inf:
        return False, "The objective gave no finite value."
    if target is not None and outcome.fun <= target:
        return True, "The target was reached."
    if ending and not (ending == TIME_UP and is_spent):
        return False, ending
    ending = "The budget was spent" if is_spent else "The algorithm stopped"
    return (True, f"{ending}.") if target is None else (False, f"{ending} before the target was reached.")
