"""`atoll.Optimizer`. The algorithm runs in a thread, whose objective waits until the user tells the values."""

import os
import threading
import weakref
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from queue import SimpleQueue
from typing import Any, cast
from zlib import crc32

import cloudpickle
import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import OptimizeResult

from atoll.basics.errors import InputError, brief
from atoll.engine.algorithm import Algorithm
from atoll.library.request import Request, check_request, find_method, leave_to, warn_about
from atoll.library.resuming import check_journal, open_journal
from atoll.library.running import Running, ledger_problem
from atoll.objectives.batches import as_array
from atoll.objectives.constraints import Constraint, Reading, measure
from atoll.objectives.ledger import Ledger, Question, check_cache

Told = dict[int, tuple[int, float | Reading]]
"""By the number of the evaluation, a checksum of its point, and its value."""
ONLY_FOR_MINIMIZE = ("args", "callback", "checked", "on_error", "progress", "time_limit", "vectorized", "workers")


class _Dropped(BaseException):
    pass


class _Search:
    """Refers to no Optimizer, so that its thread keeps none alive."""

    def __init__(self, request: Request, path: Path | None, cache: bool, told: Told) -> None:
        self._told, self._go_on, self._has_paused = told, SimpleQueue[bool](), threading.Event()
        self._question: Question | None = None
        self._error: BaseException | None = None
        self.result: OptimizeResult | None = None
        self.is_dropped, self.rows = False, request.constraint_rows()
        self.request, self._journal = open_journal(request, path)
        ledger = Ledger(self._answer, self._journal, cache=cache, rows=self.rows)
        self.running = Running(self.request, ledger_problem(request, ledger), ledger)
        self._thread = threading.Thread(target=self._run, name="atoll.Optimizer", daemon=True)
        self._thread.start()

    def question(self) -> Question | None:
        """The points that the algorithm waits for, or None once the run has ended."""
        self._has_paused.wait()
        if self._question is None:
            self._thread.join()
        if self._error:
            raise self._error
        return self._question

    @property
    def is_usable(self) -> bool:
        """A fork leaves the thread behind."""
        return self._thread.is_alive() or self.result is not None

    def go_on(self) -> None:
        self._has_paused.clear()
        self._go_on.put(True)

    def drop(self) -> None:
        self.is_dropped = True
        self._go_on.put(False)
        if self._thread is not threading.current_thread():
            self._thread.join()

    def _run(self) -> None:
        try:
            self.result = self.running.to_the_end()
        except _Dropped:
            pass
        except BaseException as error:
            self._error = error
        finally:
            if self._journal:
                self._journal.close()
            self._question = None
            self._has_paused.set()

    def _answer(self, question: Question) -> None:
        while not all(number in self._told for number in question.numbers):
            self._question = question
            self._has_paused.set()
            if not self._go_on.get():
                raise _Dropped
        checks, values = zip(*(self._told[number] for number in question.numbers), strict=True)
        if list(checks) != _checks(question):
            raise InputError(
                "the algorithm asks for other points than before it was pickled. Perhaps it was edited, or draws random"
                " numbers that do not come from its seed"
            )
        question.answer(0, values)


def _checks(question: Question) -> list[int]:
    return [crc32(point.tobytes()) for point in question.points]


class Optimizer:
    """The run of `atoll.minimize`, with the calls left to you: `ask` for points, and `tell` their values.

    The arguments are those of `atoll.minimize`. An optimizer can be pickled and copied between any two calls. With a
    `journal`, a new one with the same arguments goes on where the last one was.
    """

    def __init__(
        self,
        bounds: Any,
        *,
        algorithm: str | Algorithm | Callable[..., Any] = "lshade",
        budget: int | None = None,
        seed: int | np.random.Generator | None = None,
        x0: ArrayLike | None = None,
        integrality: ArrayLike | None = None,
        constraints: Any = None,
        equality_tolerance: float | None = None,
        target: float | None = None,
        journal: str | os.PathLike[str] | None = None,
        cache: bool | None = None,
        **parameters: Any,
    ) -> None:
        method = find_method(algorithm)
        for name in sorted(parameters.keys() & ONLY_FOR_MINIMIZE - method.parameters.keys()):
            raise InputError(f"{name} is for atoll.minimize. With an Optimizer, you make the calls yourself")
        shaping = leave_to(
            method, parameters, integrality=integrality, constraints=constraints, equality_tolerance=equality_tolerance
        )
        journal, cache = leave_to(method, parameters, journal=journal, cache=cache).values()
        check_journal(journal)
        request = check_request(method, parameters, bounds, budget=budget, seed=seed, x0=x0, target=target, **shaping)
        warn_about(request)
        self._path, self._cache = None if journal is None else Path(journal).absolute(), check_cache(cache)
        self._told, self._asked = Told(), list[int]()
        self._search: _Search | None = None
        # A pickle names a built-in algorithm, and finds it again.
        self._algorithm, self._request = algorithm, self._start(request).request

    def ask(self) -> np.ndarray:
        """The next points, as an (n, D) array. Until you tell their values, it gives the same points again."""
        if (question := self._current().question()) is None:
            raise InputError("the run has ended, so there are no more points. Look at `done` before you ask")
        self._asked = question.numbers
        return question.points.copy()

    def tell(self, values: ArrayLike, *constraints: ArrayLike) -> None:
        """The values of the points that `ask` gave, in their order. Give NaN for a point that failed.

        For each constraint whose function is None, add its values, with a row for each point.
        """
        search = self._current()
        if (question := search.question()) is None:
            raise InputError("the run has ended, so it takes no more values")
        if self._asked != question.numbers:
            cause = (
                "the journal has gone past the points that were asked for" if self._asked else "no points are waiting"
            )
            raise InputError(f"{cause}. Call ask() first, and then tell() once")
        numbers = _one_for_each(values, len(question.numbers))
        answers = _with_constraints(numbers, question.points, self._request.constraints, constraints)
        if search.rows:
            search.rows.admit([answer.constraints for answer in answers if isinstance(answer, Reading)])
        told = zip(_checks(question), answers, strict=True)
        self._told.update(zip(question.numbers, told, strict=True))
        self._asked = []
        search.go_on()
        search.question()

    @property
    def done(self) -> bool:
        return self._paused().result is not None

    @property
    def result(self) -> OptimizeResult | None:
        """As from `atoll.minimize`. Before the end it is the result so far, or None if no value has been told."""
        search = self._paused()
        return search.result or search.running.so_far("The run has not ended yet.")

    def close(self) -> None:
        """Let go of the journal, so that another run can take it. Dropping the optimizer does the same."""
        if self._search:
            self._search.drop()

    def _start(self, request: Request) -> _Search:
        search = _Search(request, self._path, self._cache, self._told)
        weakref.finalize(self, search.drop)
        search.question()
        self._search = search
        return search

    def _current(self) -> _Search:
        """Where the thread is gone, as after a pickle, a new one is given the values that were told."""
        if self._search and self._search.is_usable:
            return self._search
        return self._start(replace(self._request, method=find_method(self._algorithm), has_own_seed=True))

    def _paused(self) -> _Search:
        """A mere look at a closed optimizer does not take the journal back."""
        search = self._search if self._search and self._search.is_dropped else self._current()
        search.question()
        return search

    def __getstate__(self) -> bytes:
        # Plain pickle fails on the lambdas in a user's algorithm.
        return cloudpickle.dumps(
            vars(self) | {"_search": None, "_request": replace(self._request, method=cast(Any, None))}
        )

    def __setstate__(self, state: bytes) -> None:
        vars(self).update(cloudpickle.loads(state))


def _one_for_each(values: Any, count: int) -> list[float]:
    array = as_array(values)
    if array.dtype.kind not in "fiub":
        raise InputError(f"values are {brief(values)}; allowed: a number for each point, with NaN for one that failed")
    if array.shape not in ((count,), (count, 1)) and not (array.size == count == 1):
        raise InputError(f"values have shape {array.shape}; allowed: ({count},), one for each point that ask() gave")
    return array.astype(float).ravel().tolist()


def _with_constraints(
    values: list[float], points: np.ndarray, constraints: Sequence[Constraint], given: Sequence[ArrayLike]
) -> Sequence[float | Reading]:
    told = [constraint for constraint in constraints if constraint.function is None]
    if len(given) != len(told):
        form = ", ".join(["values", *["constraint_values"] * len(told)])
        raise InputError(f"tell needs the values of each constraint that has no function, and no others: tell({form})")
    if not constraints:
        return values
    tables = [constraint.table(each, len(points), False) for constraint, each in zip(told, given, strict=True)]
    measured = (measure(constraints, point, rows)[0] for point, *rows in zip(points, *tables, strict=True))
    return list(map(Reading, values, measured))
