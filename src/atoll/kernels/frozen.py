"""A digest of all that numba freezes into a user's function: its bytecode, and the values of the names that it uses.

The source would not do, because a constant may come from a data file, the environment or a notebook's cell.
"""

import dis
import hashlib
import sys
from collections.abc import Callable, Iterator, Mapping
from types import CodeType, FunctionType, ModuleType
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from numba.core.dispatcher import Dispatcher

from atoll.basics.digest import module_digest

# Their versions are part of every cache entry's name.
LIBRARIES = ("builtins", "cmath", "math", "numba", "numpy", "operator", "_operator")

_first_digests: WeakKeyDictionary[Callable[..., Any], str | None] = WeakKeyDictionary()


class UnknownValueError(Exception):
    """The function depends on something that cannot be described, so its machine code must not be cached."""


def frozen_digest(function: Callable[..., Any], callers: tuple[object, ...] = ()) -> str:
    if function in callers or not isinstance(function, FunctionType):
        raise UnknownValueError
    try:
        digest = _digest(function, (*callers, function))
    except UnknownValueError:
        digest = None
    # Code that was compiled before a value changed keeps the old value, and may be linked into anything later.
    if digest is None or _first_digests.setdefault(function, digest) != digest:
        _first_digests[function] = None
        raise UnknownValueError
    return digest


def class_name(kind: Any) -> str:
    """Of a named tuple. Entries refer to the class by name, so every process must be able to import it."""
    module, name, fields = kind.__module__, kind.__qualname__, (kind._fields, kind._field_defaults)
    if module == "__main__" or getattr(sys.modules.get(module), name, None) is not kind:
        raise UnknownValueError
    return f"{module}.{name}{fields}"


def _digest(function: FunctionType, callers: tuple[object, ...]) -> str:
    codes = list(_codes_in(function.__code__))
    steps = (step for code in codes for step in dis.get_instructions(code))
    names = sorted({step.argval for step in steps if step.opname == "LOAD_GLOBAL"} & function.__globals__.keys())
    attributes = sorted({name for code in codes for name in code.co_names})
    values = [function.__globals__[name] for name in names]
    values += [function.__defaults__, tuple((function.__kwdefaults__ or {}).items())]
    values += [cell.cell_contents for cell in function.__closure__ or ()]
    described = [_described(value, attributes, callers) for value in values]
    return hashlib.sha256(repr([list(map(_bytecode, codes)), names, described]).encode()).hexdigest()


def _codes_in(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _codes_in(constant)


def _bytecode(code: CodeType) -> object:
    constants = [None if isinstance(each, CodeType) else each for each in code.co_consts]
    shape = code.co_argcount, code.co_kwonlyargcount, code.co_flags, code.co_exceptiontable
    return code.co_code, constants, code.co_names, code.co_varnames, shape


def _described(value: Any, attributes: list[str], callers: tuple[object, ...]) -> object:
    """`attributes` are the names that the function might look up in a module."""
    if isinstance(value, np.ndarray | np.generic) and not value.dtype.hasobject:
        return repr(value.dtype), value.shape, value.strides, hashlib.sha256(value.tobytes()).hexdigest()
    if type(value) in (bool, int, float, complex, str, bytes, range, type(None)) or isinstance(value, np.dtype):
        return repr(value)
    if isinstance(value, tuple):
        kind = class_name(type(value)) if hasattr(value, "_fields") else ""
        return kind, [_described(each, attributes, callers) for each in value]
    if isinstance(value, ModuleType):
        if value.__name__.partition(".")[0] in LIBRARIES or value in callers:
            return value.__name__
        used = {name: vars(value)[name] for name in attributes if name in vars(value)}
        return {name: _described(each, attributes, (*callers, value)) for name, each in used.items()}
    return _definition(value, callers)


def _definition(value: Any, callers: tuple[object, ...]) -> object:
    home = "numpy" if isinstance(value, np.ufunc) and vars(np).get(value.__name__) is value else None
    home, name = home or getattr(value, "__module__", None) or "", getattr(value, "__name__", "<unnamed>")
    is_importable = getattr(sys.modules.get(home), name, None) is value
    if is_importable and home.startswith("atoll."):
        guard = getattr(value, "guard", None) or value
        return home, name, module_digest(home, guard.__module__)
    if is_importable and home.partition(".")[0] in LIBRARIES:
        return home, name
    if isinstance(value, Dispatcher):
        if value.overloads and value.py_func not in _first_digests:
            raise UnknownValueError
        return frozen_digest(value.py_func, callers), options_text(value.targetoptions), repr(value.locals)
    if isinstance(value, type) and hasattr(value, "_fields"):
        return class_name(value)
    raise UnknownValueError


def options_text(options: Mapping[str, Any]) -> str:
    return repr(sorted(options.items()))
