"""Meet calls that were written for SciPy's optimisers: accept them, or say what Atoll has instead."""

import inspect
import warnings
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from atoll.basics.errors import InputError
from atoll.engine.algorithm import Algorithm

_BUDGET = "use budget, which counts evaluations"
_NO_TOLERANCE = "Atoll has no counterpart: a run ends at its budget, at a target, or when a callback returns True"
_NO_DERIVATIVES = "Atoll has no counterpart, as it uses no derivatives"
ADVICE = {
    "maxiter": f"{_BUDGET}, not generations",
    "maxfun": _BUDGET,
    "maxfev": _BUDGET,
    "rng": "use seed, which takes a number or a numpy Generator",
    "disp": "use progress=True, or a callback",
    "method": "use algorithm",
    "options": "give the algorithm's parameters as keywords of their own",
    "init": "use x0, which puts one point or several in the first population",
    "tol": _NO_TOLERANCE,
    "atol": _NO_TOLERANCE,
    "polish": "Atoll has no counterpart and never polishes; to do so, pass the result's x to scipy.optimize.minimize",
    "updating": "Atoll has no counterpart: each algorithm updates its population as its paper says",
    "jac": _NO_DERIVATIVES,
    "hess": _NO_DERIVATIVES,
    "hessp": _NO_DERIVATIVES,
}
# For these, the counterpart is whichever of these parameters the algorithm has.
PARAMETERS = {
    "popsize": ("population", "population_factor", "island_size", "max_population"),
    "mutation": ("f", "min_f", "max_f", "initial_f"),
    "recombination": ("cr", "initial_cr", "crossover_probability"),
    "strategy": ("mutation", "crossover"),
}


def check_keywords(algorithm: Algorithm, given: Mapping[str, object]) -> None:
    """Refuse SciPy's keywords, other than those that are this algorithm's own parameters."""
    declared, refusals = algorithm.parameters, []
    for name, value in given.items():
        # Our `mutation` is a choice of strategy, and SciPy's a number or a range.
        is_ours = name in declared and not (
            name == "mutation" and declared[name].choices and not isinstance(value, str)
        )
        if not is_ours and (name in ADVICE or name in PARAMETERS):
            what = f"mutation={value!r}" if name in declared else name
            refusals.append(f"{what} is SciPy's keyword; {ADVICE.get(name) or _parameter_advice(algorithm, name)}")
        elif not is_ours and name == "population" and declared.keys() & PARAMETERS["popsize"]:
            # The nearest name would be min_population, which is not what was meant.
            refusals.append(f"unknown parameter 'population'; {_parameter_advice(algorithm, 'popsize')}")
    if refusals:
        raise InputError(". ".join(refusals))


def _parameter_advice(algorithm: Algorithm, keyword: str) -> str:
    declared = algorithm.parameters
    if names := [name for name in PARAMETERS[keyword] if name in declared]:
        described = (f"{name} ({declared[name].description.rstrip('.')})" for name in names)
        return f"for {algorithm.title}, use {' and '.join(described)}"
    in_de = {"popsize": "population", "mutation": "f", "recombination": "cr", "strategy": "mutation and crossover"}
    return f"{algorithm.title} has no counterpart, but algorithm='de' has {in_de[keyword]}"


def further_arguments(function: Callable[..., Any], args: Any) -> tuple[Any, ...]:
    """Anything but a tuple is one argument, as in SciPy's `minimize`, unless the function cannot take just one.

    Then a list or an array holds the arguments, and None stands for none, as in `differential_evolution`.
    """
    if isinstance(args, tuple):
        return args
    is_sequence = isinstance(args, list) or (isinstance(args, np.ndarray) and args.ndim > 0)
    if (args is None or is_sequence) and not _takes(function, 2):
        return () if args is None else tuple(args)
    if is_sequence and _takes(function, 1 + len(args)):
        warnings.warn(
            "args is passed to the objective whole, as one argument, where differential_evolution would pass each of"
            " its items. To say which you mean, write args=(values,) or args=tuple(values)",
            stacklevel=3,
        )
    return (args,)


def check_callback(callback: Any) -> None:
    if callback is None:
        return
    if not callable(callback):
        raise InputError(f"callback is {callback!r}; allowed: a function")
    if not _takes(callback, 1):
        raise InputError(
            f"callback takes {inspect.signature(callback)}; allowed: one argument, which has x, fun and nfev, "
            "like SciPy's intermediate_result"
        )


def _takes(function: Callable[..., Any], count: int) -> bool:
    """False only if the function's signature rules out this many arguments."""
    try:
        # A decorator may change the arguments, so the function inside it is not asked. numba's changes none.
        signature = inspect.signature(getattr(function, "py_func", function), follow_wrapped=False)
    except (TypeError, ValueError):
        return True
    try:
        signature.bind(*range(count))
    except TypeError:
        return False
    return True
