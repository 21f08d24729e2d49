"""Make the run that a request describes, so that its result can be had at the end, or so far."""

import math
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import OptimizeResult

from atoll.basics.errors import InputError
from atoll.engine.search import RunState, search
from atoll.library.request import Request
from atoll.library.result import STOPPED, TIME_UP, checkpoints, result_of, verdict
from atoll.objectives.batches import Batch
from atoll.objectives.functions import batch_problem
from atoll.objectives.integrality import with_integrality
from atoll.objectives.ledger import Ledger, TimeUp
from atoll.problems.problem import Problem


@dataclass(frozen=True)
class Watcher:
    """What looks at a run after each batch."""

    callback: Callable[[OptimizeResult], object] | None = None
    bar: Any = None
    deadline: float = math.inf

    @property
    def has_work(self) -> bool:
        return self.callback is not None or self.bar is not None or self.deadline < math.inf

    def look_at(self, now: OptimizeResult) -> str:
        """Why the run must end, or nothing."""
        if self.bar is not None:
            violation = now.get("constr_violation")
            figure = f"violation {violation:.6g}" if violation else f"best {now.fun:.6g}"
            self.bar.set_postfix_str(figure, refresh=False)
            self.bar.update(now.nfev - self.bar.n)
        try:
            if self.callback is not None and self.callback(now):
                return STOPPED
        except StopIteration:
            return STOPPED
        return TIME_UP if time.monotonic() > self.deadline else ""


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
                checkpoints=checkpoints(request.budget),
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
        return result_of(request, outcome, self._ledger, *verdict(request, outcome, self._ending))

    def _follow(self, state: RunState) -> None:
        self._state = state
        if self._ledger and self._ledger.rows and (referee := state.referee):
            self._ledger.rows.best = lambda: (state.best_point(), referee.row)

    def _look(self, x: np.ndarray, fun: float, nfev: int) -> bool:
        now = OptimizeResult(x=x, fun=fun, nfev=nfev)
        if self._state and self._state.referee:
            now.constr_violation = self._state.referee.violation
        self._ending = self._watcher.look_at(now)
        return bool(self._ending)

    def so_far(self, message: str) -> OptimizeResult | None:
        outcome = self._state.outcome() if self._state else None
        return result_of(self._request, outcome, self._ledger, False, message) if outcome and outcome.nfev else None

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
