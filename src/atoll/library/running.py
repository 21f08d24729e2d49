"""Make the run that a request describes, and tell its result: at the end, or so far."""

import math
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from scipy.optimize import OptimizeResult

from atoll.basics.errors import InputError
from atoll.basics.wording import counted
from atoll.engine.search import Feasibility, Outcome, RunState, search
from atoll.library.request import Request
from atoll.objectives.batches import Batch
from atoll.objectives.functions import batch_problem
from atoll.objectives.integrality import with_integrality
from atoll.objectives.journal import CACHED, FAILED
from atoll.objectives.ledger import NAN, Ledger, TimeUp
from atoll.problems.problem import Problem

TIME_UP, STOPPED = "The time limit was reached.", "The callback stopped the run."


@dataclass(frozen=True)
class Watcher:
    """What looks at a run after each batch."""

    callback: Callable[[OptimizeResult], object] | None = None
    bar: Any = None
    deadline: float = math.inf

    @property
    def has_work(self) -> bool:
        return self.callback is not None or self.bar is not None or self.deadline < math.inf


def ledger_problem(request: Request, ledger: Ledger, built_in: Problem | None = None) -> Problem:
    traits: dict[str, Any] = {"constraints": ledger.rows.shared if ledger.rows else None}
    batch: Batch = ledger
    if built_in and (own := built_in._objective).integrality:
        traits |= {"integrality": own.integrality, "as_evaluated": own.as_evaluated}
        batch = lambda points, done: ledger(own.as_evaluated(points), done)  # noqa: E731
    return batch_problem(batch, request.box, bounded=request.bounded, **traits)


class Running:
    def __init__(
        self, request: Request, problem: Problem, ledger: Ledger | None = None, watcher: Watcher | None = None
    ) -> None:
        self._request, self._ledger, self._watcher = request, ledger, watcher or Watcher()
        self._problem = with_integrality(problem, request.whole) if request.whole else problem
        self._rows = ledger.rows if ledger else None
        self._state: RunState | None = None
        self._ending = ""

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
                observer=self._look if self._watcher.has_work else None,
                on_start=self._follow,
            )
        except TimeUp:
            assert self._state
            self._state.count_unfinished_batch()
            outcome, self._ending = self._state.outcome(), TIME_UP
        except BaseException as error:
            self._attach_result(error)
            raise
        return self._result(outcome, *_verdict(outcome, request, self._ending))

    def _follow(self, state: RunState) -> None:
        self._state = state
        if self._rows and (referee := state.referee):
            self._rows.best = lambda: (state.best_point(), referee.row)

    def _look(self, x: np.ndarray, fun: float, nfev: int) -> bool:
        now, (callback, bar, deadline) = OptimizeResult(x=x, fun=fun, nfev=nfev), vars(self._watcher).values()
        if self._state and self._state.referee:
            now.constr_violation = self._state.referee.violation
        if bar is not None:
            violation = now.get("constr_violation")
            bar.set_postfix_str(f"violation {violation:.6g}" if violation else f"best {fun:.6g}", refresh=False)
            bar.update(nfev - bar.n)
        try:
            is_stopped = callback and callback(now)
        except StopIteration:
            is_stopped = True
        self._ending = STOPPED if is_stopped else TIME_UP if time.monotonic() > deadline else ""
        return bool(self._ending)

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
                f"After {result.nfev:,} evaluations, the best value was {result.fun!r}, at x = {result.x.tolist()}."
                f"{' That point is infeasible.' * bool(result.get('constr_violation'))}\n"
                f"This exception's `{name}` has the whole result so far; at a prompt, that is sys.last_value.{name}."
            )

    def _result(self, outcome: Outcome, success: bool, message: str) -> OptimizeResult:
        counts = self._ledger.counts if self._ledger else {FAILED: 0, NAN: outcome.nans, CACHED: 0}
        extras = {}
        if found := outcome.feasibility:
            values = self._rows.values_at_best() if self._rows else [found.constraints]
            extras = {"constr_violation": found.violation, "constr": values}
            if found.violation and found.constraints.size:
                message += f" No feasible point was found. The worst miss is {self._worst_miss(found)}."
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
            **extras,
        )

    def _worst_miss(self, found: Feasibility) -> str:
        first_equality = len(found.constraints) - found.equalities
        misses = found.constraints.copy()
        misses[first_equality:] = abs(misses[first_equality:]) - self._request.equality_tolerance
        # NaN counts as the largest.
        worst = int(misses.argmax())
        if self._rows:
            return self._rows.describe(worst)
        name = f"g{worst + 1}" if worst < first_equality else f"h{worst - first_equality + 1}"
        return f"{name}, which is {found.constraints[worst]:.6g} and should be {'at most ' * (worst < first_equality)}0"


@lru_cache(maxsize=16)
def _checkpoints(budget: int) -> np.ndarray:
    """About one percent apart, so that a run that stops early has a full history too."""
    counts = [1]
    while counts[-1] < budget:
        counts.append(counts[-1] + counts[-1] // 100 + 1)
    return np.array(counts[:-1], dtype=np.int64)


def _history(checkpoints: np.ndarray, outcome: Outcome) -> np.ndarray:
    passed, found = checkpoints < outcome.nfev, outcome.feasibility
    columns = {
        "nfev": np.append(checkpoints[passed], outcome.nfev),
        "fun": np.append(outcome.curve[passed], math.inf if found and found.violation else outcome.fun),
    }
    if found:
        columns["constr_violation"] = np.append(found.curve[passed], found.violation)
    return np.rec.fromarrays(list(columns.values()), dtype=[(name, column.dtype) for name, column in columns.items()])


def _verdict(outcome: Outcome, request: Request, ending: str) -> tuple[bool, str]:
    target, is_spent = request.target, outcome.nfev == request.budget
    is_feasible = not (outcome.feasibility and outcome.feasibility.violation)
    if not outcome.fun < math.inf and (is_feasible or outcome.nans == outcome.nfev):
        return False, "The objective gave no finite value."
    if target is not None and outcome.fun <= target and is_feasible:
        return True, "The target was reached."
    if ending and not (ending == TIME_UP and is_spent):
        return False, ending
    ending = "The budget was spent" if is_spent else "The algorithm stopped"
    return (is_feasible, f"{ending}.") if target is None else (False, f"{ending} before the target was reached.")
