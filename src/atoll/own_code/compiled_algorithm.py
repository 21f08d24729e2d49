"""A user's algorithm that is built from `atoll.parts`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields
from functools import partial
from numbers import Integral
from typing import Any

import numpy as np
from numba.extending import is_jitted

from atoll.basics.errors import InputError, brief, located
from atoll.basics.parameters import Parameter
from atoll.engine.algorithm import Algorithm
from atoll.engine.run import Run, Settings
from atoll.objectives.functions import doubles_at
from atoll.operators.guards import PartMisusedError
from atoll.own_code.checking.compiling import compile_loop
from atoll.own_code.checking.faults import Fault, fault_from

LEAVE_BOX = "leave_box"
FIND_THE_LINE = "To find the line, run `atoll check` on the file, or give checked=True to atoll.minimize"


@dataclass(frozen=True)
class CompiledAlgorithm(Algorithm):
    """Its functions turn the user's mistakes into plain messages."""

    entry: Any = None
    """The user's own loop."""


def compiled_algorithm(declared: Algorithm) -> CompiledAlgorithm:
    with located(f"the algorithm {declared.title}"):
        _check_declaration(declared)
    given = {field.name: getattr(declared, field.name) for field in fields(Algorithm)}
    given |= {name: partial(_ask, name, given[name]) for name in ("members", "series", "check")}
    given |= {"loop": partial(_search, declared.title, declared.loop), "traces": tuple(declared.traces)}
    return CompiledAlgorithm(**given, entry=declared.loop)


def _check_declaration(declared: Algorithm) -> None:
    loop: Any = declared.loop
    if not is_jitted(loop) or loop.py_func.__code__.co_argcount != 2:
        name = getattr(loop, "__name__", brief(loop))
        raise InputError(f"loop is {name}; allowed: a function of (run, settings) that is marked @compiled")
    traces = declared.traces
    if not isinstance(traces, tuple | list) or not all(isinstance(name, str) for name in traces):
        raise InputError(f'traces is {brief(traces)}; allowed: a tuple of names, such as (*POPULATION_TRACES, "mine")')
    if len(set(traces)) < len(traces):
        raise InputError(f"traces is {brief(traces)}; allowed: each name once")
    if not isinstance(declared.parameters, Mapping):
        raise InputError(f"parameters is {brief(declared.parameters)}; allowed: a dict with a Parameter for each name")
    for name, parameter in declared.parameters.items():
        _check_parameter(name, parameter)
    for name in ("members", "series", "check"):
        if not callable(getattr(declared, name)):
            raise InputError(f"{name} is {brief(getattr(declared, name))}; allowed: a function of the parameters")


def _check_parameter(name: object, parameter: object) -> None:
    if not isinstance(name, str) or not name.isidentifier():
        raise InputError(f"a parameter is called {name!r}; allowed: a name of letters, digits and underscores")
    if not isinstance(parameter, Parameter) or not isinstance(parameter.description, str):
        form = 'Parameter(default, "Description.", low, high)'
        raise InputError(f"the parameter {name} is {brief(parameter)}; allowed: {form}")
    if not isinstance(parameter.default, int | float | str):
        raise InputError(f"the default of {name} is {parameter.default!r}; allowed: a number, text or a truth value")
    if isinstance(parameter.default, str) != bool(parameter.choices):
        raise InputError(f"the parameter {name} needs both a text as its default and choices=(...), or neither")
    parameter.check(f"the default of {name}", parameter.default)


def _ask(name: str, function: Callable[..., Any], *arguments: Any) -> Any:
    try:
        answer = function(*arguments)
    except InputError:
        raise
    except Exception as error:
        raise fault_from(error, f"`{name}` failed") from error
    if name == "check":
        return None
    if not isinstance(answer, Integral) or answer < 1:
        raise InputError(f"the algorithm's `{name}` gave {brief(answer)}; allowed: a whole number of at least 1")
    return int(answer)


def _search(title: str, loop: Any, run: Run, settings: Settings) -> None:
    # Finding the type of a run takes as long as thousands of evaluations.
    if not loop.overloads:
        compile_loop(loop, run, settings)
    try:
        loop(run, settings)
    except PartMisusedError as error:
        raise Fault(f"{title} gave {error} an index or an array that does not fit. {FIND_THE_LINE}") from None
    except IndexError:
        raise Fault(f"{title} used an index that is out of range. {FIND_THE_LINE}") from None
    check_ending(title, run, settings)


def may_leave_box(settings: Settings) -> bool:
    """Some published programs evaluate points outside the bounds, and a flag of this name follows them."""
    return LEAVE_BOX in settings.dtype.names and bool(settings[LEAVE_BOX])


def check_ending(title: str, run: Run, settings: Settings) -> None:
    """Refuse a finished run that shows a mistake. These checks cost nothing while it runs."""
    if run["exception"][0]:
        return
    if run["spent"] == 0:
        raise Fault(f"the algorithm {title} returned without evaluating any point")
    if run["samples"] > run["capacity"]:
        raise Fault(f"{title} recorded a trace when no sample was due, or too many series. {FIND_THE_LINE}")
    best, low, high = (doubles_at(int(run[row]), int(run["dimension"])) for row in ("best_point", "lower", "upper"))
    if not ((low <= best) & (best <= high)).all() and np.isfinite(run.best) and not may_leave_box(settings):
        raise Fault(f"the best point of {title} lies outside the bounds. {FIND_THE_LINE}")
