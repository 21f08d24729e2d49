"""A user's own objective under `problems`."""

import inspect
import json
from collections.abc import Mapping
from os.path import relpath
from pathlib import Path
from typing import Any

import numpy as np

from atoll.basics.digest import text_digest
from atoll.basics.errors import InputError, located
from atoll.basics.success import EQUALITY_TOLERANCE
from atoll.basics.wording import counted
from atoll.objectives.bounds import check_bounds
from atoll.objectives.constraints import FORMS, check_constraints
from atoll.objectives.integrality import check_integrality
from atoll.own_code.loading import from_working_folder, function_name, is_reference, load_function, load_value
from atoll.store.identity import OWN_SUITE, OwnObjective
from atoll.study.model import Function


def own_function(written: Mapping[str, Any], folder: Path) -> Function:
    with located("objective"):
        source = from_working_folder(written["objective"], folder)
        function, name = load_function(source), function_name(source)
        _check_signature(function, name, len(written.get("args", ())))
    is_one_pair = not isinstance(written["bounds"][0], list)
    box = check_bounds([written["bounds"]] if is_one_pair else written["bounds"])
    for file in written.get("data", ()):
        if not (folder / file).is_file():
            raise InputError(f"data has {file!r}; allowed: existing files, relative to the study")
    marks = written.get("integrality")
    sized = np.broadcast_to(box, (len(marks), 2)) if is_one_pair and isinstance(marks, list) else box
    optimum = written.get("optimum")
    objective = OwnObjective(
        source,
        bounds=tuple((low, high) for low, high in box.tolist()),
        optimum=None if optimum is None else float(optimum),
        vectorized=written.get("vectorized", False),
        data=tuple(relpath(folder / file) for file in written.get("data", ())),
        integrality=check_integrality(marks, sized) or (),
        args=json.dumps(written.get("args", []), sort_keys=True),
        journal=written.get("journal", False),
        constraints=_constraints(written, folder),
        equality_tolerance=float(written.get("equality_tolerance", EQUALITY_TOLERANCE)),
    )
    shown = str(written.get("name", name))
    # With other arguments or constraints it is another function, which can share an experiment with this one.
    stored = f"{name}-{text_digest(objective.args)[:8]}" if written.get("args") else name
    if objective.constraints:
        stored += "-" + text_digest(f"{function_name(objective.constraints)} {objective.equality_tolerance}")[:8]
    has_optimum, has_constraints = optimum is not None, bool(objective.constraints)
    return Function(shown, OWN_SUITE, stored, shown, "", has_optimum, objective, source, has_constraints)


def _constraints(written: Mapping[str, Any], folder: Path) -> str:
    reference = written.get("constraints", "")
    if not reference and "equality_tolerance" in written:
        raise InputError("equality_tolerance has no effect without the key `constraints`")
    if reference and not is_reference(reference):
        raise InputError(f"constraints is {reference!r}; allowed: FILE.py:NAME, where NAME is {FORMS}")
    return reference and from_working_folder(reference, folder)


def own_size(objective: OwnObjective) -> int | None:
    """Its number of variables, unless it allows any."""
    return next((size for size in (len(objective.bounds), len(objective.integrality)) if size > 1), None)


def check_dimension(name: str, objective: OwnObjective, dimension: int) -> None:
    for key, size in (("bounds", len(objective.bounds)), ("integrality", len(objective.integrality))):
        if size not in (0, 1, dimension):
            raise InputError(
                f"{name} has no dimension {dimension}; allowed: {size}, as in its {key},"
                " or `own` to give each problem its own"
            )


def check_own_constraints(objective: OwnObjective, dimension: int) -> None:
    with located(objective.constraints):
        if not check_constraints(load_value(objective.constraints), dimension):
            raise InputError(f"it holds no constraint; allowed: {FORMS}")


def _check_signature(function: Any, name: str, args: int) -> None:
    try:
        inspect.signature(function).bind("x", *range(args))
    except TypeError:
        allowed = f"x and the {counted(args, 'value')} under args" if args else "(x), or further arguments under args"
        raise InputError(f"{name} takes {inspect.signature(function)}; allowed: {allowed}") from None
    except ValueError:
        pass  # Functions written in C may not tell.
