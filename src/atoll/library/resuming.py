"""Open the journal of a call, and hold the call to it."""

import argparse
import hashlib
import os
import warnings
from collections.abc import Callable, Mapping, Set
from dataclasses import fields, is_dataclass, replace
from enum import Enum
from functools import partial
from numbers import Number
from types import SimpleNamespace
from typing import Any

import numpy as np

from atoll.basics.errors import InputError, brief, users_level
from atoll.library.request import Request
from atoll.objectives.journal import Journal


def check_journal(path: Any) -> None:
    if path is not None and not isinstance(path, str | os.PathLike):
        raise InputError(f'journal is {brief(path)}; allowed: the path of a file, such as "run.journal"')


def open_journal(
    request: Request, path: Any, function: Callable[..., Any] | None = None, args: tuple[Any, ...] = ()
) -> tuple[Request, Journal | None]:
    """The request comes back with the journal's seed if it had none. The caller closes the journal."""
    if path is None:
        return request, None
    journal = Journal(path)
    try:
        if not request.has_own_seed:
            request = replace(request, seed=int(journal.settings.get("seed", request.seed)))
        journal.begin(request.settings() | (_about(function, args, journal) if function else {}), len(request.box))
    except BaseException:
        journal.close()
        raise
    return request, journal


def _about(function: Callable[..., Any], args: tuple[Any, ...], journal: Journal) -> dict[str, Any]:
    name = getattr(function, "__name__", type(function).__name__)
    # No refusal, because a user may have mended or wrapped the function since it failed.
    if (earlier := journal.settings.get("objective", name)) != name:
        advice = f"Its values are taken for those of {name}. If the two differ, use a new file"
        warnings.warn(f"the journal {journal.path} was written by {earlier}. {advice}", stacklevel=users_level())
    return {
        "objective": earlier,
        "args": hashlib.sha256(repr(_plain(args)).encode()).hexdigest()[:16] if args else None,
    }


def _plain(value: Any, outer: tuple[int, ...] = ()) -> Any:
    """The numbers and text in a value. Other objects may look different in every process, so they count as equal."""
    if id(value) in outer:
        return None
    inner = partial(_plain, outer=(*outer, id(value)))
    if is_dataclass(value) and not isinstance(value, type):
        return inner({field.name: getattr(value, field.name) for field in fields(value) if field.init})
    if isinstance(value, SimpleNamespace | argparse.Namespace):
        return inner(vars(value))
    if isinstance(value, Mapping | Set):
        return sorted(repr(inner(item)) for item in (value.items() if isinstance(value, Mapping) else value))
    if isinstance(value, list | tuple):
        return list(map(inner, value))
    if hasattr(type(value), "__array__"):
        array = np.asarray(value)
        is_small = array.ndim == 0 or array.dtype.hasobject
        return inner(array.tolist()) if is_small else (array.shape, hashlib.sha256(array.tobytes()).hexdigest())
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Enum):
        return value.name
    return value if isinstance(value, Number | str | bytes) else None
