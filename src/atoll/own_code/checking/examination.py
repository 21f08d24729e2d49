"""Run a user's algorithm briefly in the ways that bring out its mistakes.

First it runs in checked mode, where a mistake has a line and can do no harm. Then it is compiled, and runs in a child
process, which may crash or hang.
"""

import ast
import hashlib
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from atoll.basics.errors import InputError
from atoll.basics.parameters import Value
from atoll.engine.algorithm import Algorithm
from atoll.engine.search import Outcome, RunState, search
from atoll.objectives.bounds import check_inside
from atoll.objectives.functions import own_problem
from atoll.own_code.checking.compiling import compile_loop
from atoll.own_code.checking.faults import Fault, Line, fault_at, fault_from
from atoll.own_code.checking.interpreted import interpreted
from atoll.own_code.checking.limits import ChildLost, OutOfTime, in_child, time_limit
from atoll.own_code.compiled_algorithm import LEAVE_BOX, CompiledAlgorithm
from atoll.problems.constraints import Constraints
from atoll.problems.problem import Problem

GENERATIONS, LEAST_BUDGET, MOST_BUDGET = 10, 1500, 30_000
SECONDS_FOR_A_CASE = 10.0
"""Of CPU time. A slow run is cut short, which is no fault."""
SECONDS_WITHOUT_EVALUATING = 3.0
UNREPEATABLE = re.compile(r"(np\.|numpy\.)?random\.\w+|default_rng|(np|numpy)\.empty(_like)?|time\.\w+")
ASKS_FOR_CONSTRAINTS = re.compile(rb"evaluate_constrained|constraint_counts|gradient_repair")
TOO_SLOW = "The algorithm is too slow for a brief run, so it was checked only in part."
OTHER_BITS = (
    "Checked mode and compiled code give different results. If you use ** or the functions of math or numpy, results"
    " may differ between machines too; power, exp, log, sin and cos from atoll.parts never do."
)


class Case(NamedTuple):
    parameters: Mapping[str, Value]
    """All of them."""
    dimension: int
    constrained: bool = False


class _Objective:
    """A rugged bowl on an uneven box, with its centre near a corner so that trials often leave the box."""

    def __init__(self, case: Case) -> None:
        steps, self.is_bounded = np.arange(case.dimension) % 3, not case.parameters.get(LEAVE_BOX)
        self.box = np.column_stack([-4.0 - 2 * steps, 3.0 + 4 * steps])
        self.digest, self.count = hashlib.sha256(), 0
        self.constraints = Constraints() if case.constrained else None

    def __call__(self, points: np.ndarray) -> np.ndarray:
        try:
            check_inside(points, self.box, self.is_bounded, "coordinate x")
        except InputError as error:
            raise Fault(f"a point lies outside the box: {error}") from None
        self.digest.update(points.tobytes())
        self.count += len(points)
        z = points - 0.9 * self.box[:, 1]
        if self.constraints:
            self.constraints.hand_over(np.column_stack([z[:, 0] + 1, z[:, -1] + 0.5, (z * z).sum(axis=1) - 4]), 2)
        return (z * z + 3 * abs(z - np.rint(z))).sum(axis=1)

    def problem(self) -> Problem:
        objective = own_problem(self, self.box, vectorized=True)._objective
        return Problem("bowl", replace(objective, constraints=self.constraints), self.box, None)


class _Run(NamedTuple):
    outcome: Outcome
    digest: str
    """Of every point that was evaluated."""


def cases_around(algorithm: Algorithm, given: Mapping[str, object], dimension: int) -> Iterator[Case]:
    """Each other value of each choice and flag that is not given, since these lead into other branches."""
    for name, parameter in algorithm.parameters.items():
        values = [False, True] if isinstance(parameter.default, bool) else parameter.choices
        for value in (value for value in values if name not in given and value != parameter.default):
            with suppress(InputError):
                yield Case(algorithm.resolve({**given, name: value}), dimension)


def constrained_cases(case: Case, file: Path) -> list[Case]:
    """The case again with constraints, if the file asks for their figures and so has branches that need them."""
    return [case._replace(constrained=True)] if ASKS_FOR_CONSTRAINTS.search(file.read_bytes()) else []


def examine(algorithm: Algorithm, cases: Sequence[Case], file: Path) -> list[str]:
    """Raises a Fault for the first mistake. Returns remarks on what may be one."""
    remarks: list[str] = []
    for case in cases:
        try:
            if isinstance(algorithm, CompiledAlgorithm):
                remarks += _examine_compiled(algorithm, case, file)
            else:
                remarks += _examine_plain(algorithm, case, file)
        except Fault as fault:
            fault.args = (f"{fault}\n{_setting_of(algorithm, case)}",)
            raise
    return list(dict.fromkeys(remarks))


def _examine_plain(algorithm: Algorithm, case: Case, file: Path) -> Iterator[str]:
    try:
        runs = [_limited_run(algorithm, case, traces) for traces in _traces_in_turn(algorithm)]
    except OutOfTime as late:
        if late.stalled:
            raise fault_at(late.line, f"no point was evaluated in {SECONDS_WITHOUT_EVALUATING:g} seconds") from None
        yield TOO_SLOW
        return
    except Exception as error:
        raise fault_from(error) from error
    _compare(runs, file, "Draw from `rng` alone, and keep nothing from one run to the next")
    yield from _thin_traces(algorithm, runs[0].outcome)


def _examine_compiled(algorithm: CompiledAlgorithm, case: Case, file: Path) -> Iterator[str]:
    checked = _checked_run(algorithm, case)
    doubt = checked if isinstance(checked, Fault) else None
    stall = checked if isinstance(checked, OutOfTime) and checked.stalled else None
    try:
        state = RunState(_Objective(case).problem(), 1, 0)
        compile_loop(algorithm.entry, state.run, algorithm.settings(case.parameters))
        runs = in_child(
            lambda: [_run(algorithm, case, _Objective(case), each) for each in _traces_in_turn(algorithm)],
            SECONDS_WITHOUT_EVALUATING if stall else 3 * SECONDS_FOR_A_CASE,
        )
    except Fault as fault:
        raise doubt or fault from (doubt or fault).__cause__
    except ChildLost as lost:
        if stall and lost.timed_out:
            raise fault_at(stall.line, "this loop never ends, and evaluates no point") from None
        if not (isinstance(checked, OutOfTime) and lost.timed_out):
            raise doubt or Fault(f"once compiled, {lost}") from None
        yield TOO_SLOW
        return
    _compare(runs, file, "Draw with uniform(run), normal(run) and below(run, n), and make arrays with np.zeros")
    if doubt:
        yield f"{doubt}\nChecked mode had to stop there. Compiled code goes on, perhaps with inf or NaN."
    elif isinstance(checked, _Run) and checked.digest != runs[0].digest:
        yield OTHER_BITS
    yield from _thin_traces(algorithm, runs[0].outcome)


def _checked_run(algorithm: CompiledAlgorithm, case: Case) -> _Run | OutOfTime | Fault:
    """A Fault is returned, not raised, if it comes from something that compiled code may allow."""
    try:
        return _limited_run(interpreted(algorithm), case, algorithm.traces)
    except OutOfTime as late:
        return late
    except Fault as fault:
        cause = fault.__cause__
        if isinstance(cause, InputError) or not isinstance(
            cause, TypeError | AttributeError | ArithmeticError | ValueError
        ):
            raise
        return fault


def _traces_in_turn(algorithm: Algorithm) -> list[tuple[str, ...]]:
    """Two runs show whether the seed repeats, and a third without traces whether recording changes the result."""
    return [algorithm.traces, algorithm.traces, ()] if algorithm.traces else [(), ()]


def _compare(runs: Sequence[_Run], file: Path, advice: str) -> None:
    if runs[0].digest != runs[1].digest:
        raise fault_at(_suspect_in(file), f"the seed does not determine the result. {advice}")
    if runs[0].digest != runs[-1].digest:
        raise Fault("recording traces changes the result; draw no random number and change nothing while you record")


def _run(algorithm: Algorithm, case: Case, objective: _Objective, traces: Sequence[str]) -> _Run:
    members = algorithm.members(case.parameters, case.dimension)
    # Odd, so that the budget ends within a generation.
    budget = min(max(GENERATIONS * members, LEAST_BUDGET), MOST_BUDGET) | 1
    outcome = search(algorithm, case.parameters, objective.problem(), budget=budget, key=1, traces=traces)
    return _Run(outcome, objective.digest.hexdigest())


def _limited_run(algorithm: Algorithm, case: Case, traces: Sequence[str]) -> _Run:
    objective = _Objective(case)
    with time_limit(SECONDS_FOR_A_CASE, SECONDS_WITHOUT_EVALUATING, lambda: objective.count):
        return _run(algorithm, case, objective, traces)


def _thin_traces(algorithm: Algorithm, outcome: Outcome) -> Iterator[str]:
    samples = outcome.traces
    counts = [len(set(samples["evaluations"][samples["trace"] == k])) for k in range(len(algorithm.traces))]
    for name, count in zip(algorithm.traces, counts, strict=True):
        if count == 0:
            yield f"The trace {name} is declared, but was never recorded."
        elif count == 1 and max(counts) > 2:
            yield f"The trace {name} was recorded only once. Ask whether a sample is due just once in a generation."


def _suspect_in(file: Path) -> Line | None:
    """The first call that draws on something other than the seed."""
    calls = (node for node in ast.walk(ast.parse(file.read_bytes())) if isinstance(node, ast.Call))
    found = [
        (".empty" in name, call.lineno) for call in calls if UNREPEATABLE.fullmatch(name := ast.unparse(call.func))
    ]
    return Line(str(file), min(found)[1]) if found else None


def _setting_of(algorithm: Algorithm, case: Case) -> str:
    declared = algorithm.parameters
    changed: list[str] = [f"{key}={value}" for key, value in case.parameters.items() if value != declared[key].default]
    changed += ["two inequalities and an equality"] if case.constrained else []
    return f"This was found at D = {case.dimension}" + (f" with {', '.join(changed)}." if changed else ".")
