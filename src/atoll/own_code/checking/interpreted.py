"""Checked mode: a user's functions run as plain Python, and the compiled parts that they call are guarded."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from types import CellType, FunctionType, ModuleType
from typing import Any

import numpy as np
from numba.extending import is_jitted

from atoll.basics.errors import InputError, unknown
from atoll.engine.run import Run, Settings
from atoll.own_code.checking.faults import fault_from
from atoll.own_code.checking.guards import Guards
from atoll.own_code.compiled_algorithm import CompiledAlgorithm, check_ending, may_leave_box
from atoll.own_code.watching.ownership import is_users

RUN_FIELDS = ("dimension", "spent", "budget", "best")
# Read as an index, this is out of range.
UNSET_INTEGER = 2**31 - 1


def interpreted(algorithm: CompiledAlgorithm) -> CompiledAlgorithm:
    """It raises a Fault, whose cause is the exception in the user's code."""
    return replace(algorithm, loop=partial(_search, algorithm))


def _search(algorithm: CompiledAlgorithm, run: Run, settings: Settings) -> None:
    loop = _Translator(Guards(run, algorithm.traces, may_leave_box(settings))).translate(algorithm.entry)
    try:
        # Compiled code overflows and divides by zero in silence.
        with np.errstate(all="ignore"):
            loop(_RunFields(run), _Fields(settings, "setting"))
    except Exception as error:
        # Raised by a debugger's `quit`.
        if type(error).__name__ == "BdbQuit":
            raise KeyboardInterrupt from None
        raise fault_from(error) from error
    check_ending(algorithm.title, run, settings)


class _Fields:
    """A record as compiled code sees it. In numpy's own, a field called `size` would be hidden."""

    def __init__(self, record: np.void, what: str = "field") -> None:
        vars(self).update(_record=record, _what=what, _names=record.dtype.names or ())

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return self._record[self._known(name)]

    def __setattr__(self, name: str, value: Any) -> None:
        self._record[self._known(name)] = value

    __getitem__, __setitem__ = __getattr__, __setattr__

    def _known(self, name: str) -> str:
        if name not in self._names:
            advice = ". A new one must be declared under `parameters` in ALGORITHM" * (self._what == "setting")
            raise InputError(f"{unknown(self._what, name, self._names)}{advice}")
        return name

    def __repr__(self) -> str:
        return repr({name: self._record[name].tolist() for name in self._names})


class _RunFields(_Fields):
    def __init__(self, run: Run) -> None:
        vars(self).update(_record=run, _what="field of the run", _names=RUN_FIELDS)

    def __setattr__(self, name: str, value: Any) -> None:
        raise InputError(f"run.{name} cannot be changed; to end a run early, return from the loop")


class _Records(np.ndarray):
    def __getitem__(self, index: Any) -> Any:
        found = super().__getitem__(index)
        return _Fields(found) if isinstance(found, np.void) else found

    def __setitem__(self, index: Any, value: Any) -> None:
        super().__setitem__(index, _plain(value))

    def __iter__(self) -> Iterator[Any]:
        return (self[k] for k in range(len(self)))


def _plain(value: Any) -> Any:
    return value._record if isinstance(value, _Fields) else value


def _zeros(shape: Any, dtype: Any = float) -> np.ndarray:
    array = np.zeros(shape, dtype)
    return array.view(_Records) if array.dtype.names else array


def _empty(shape: Any, dtype: Any = float) -> np.ndarray:
    """Full of values that cause a fault if they are read before they are set."""
    array = _zeros(shape, dtype)
    if array.dtype.kind == "f" or (array.dtype.kind == "i" and array.itemsize >= 4):
        array.fill(np.nan if array.dtype.kind == "f" else UNSET_INTEGER)
    return array


class _Module:
    def __init__(self, module: ModuleType, translator: "_Translator") -> None:
        self.__module, self.__translator = module, translator

    def __getattr__(self, name: str) -> Any:
        vars(self)[name] = self.__translator.translate(getattr(self.__module, name))
        return vars(self)[name]


class _Translator:
    """Makes twins of the user's functions, whose globals hold twins too. The user's module stays as it is."""

    def __init__(self, guards: Guards) -> None:
        self._guards = guards
        self._namespaces: dict[int, dict[str, Any]] = {}

    def translate(self, value: Any) -> Any:
        if value is np.zeros or value is np.empty:
            return _zeros if value is np.zeros else _empty
        if isinstance(value, ModuleType):
            return _Module(value, self)
        if is_jitted(value) and value.__module__.startswith("atoll."):
            return partial(self._call, value)
        function = value.py_func if is_jitted(value) else value
        is_compiled = function is not value
        if isinstance(function, FunctionType) and (is_compiled or is_users(function.__code__.co_filename)):
            return self._twin(function)
        return value

    def _call(self, part: Any, *arguments: Any, **named: Any) -> Any:
        result = self._guards.call(part, *map(_plain, arguments), **{key: _plain(named[key]) for key in named})
        return tuple(map(_number, result)) if type(result) is tuple else _number(result)

    def _twin(self, function: FunctionType) -> FunctionType:
        is_new = id(function.__globals__) not in self._namespaces
        namespace = self._namespaces.setdefault(id(function.__globals__), dict(function.__globals__))
        if is_new:
            namespace |= {name: self.translate(value) for name, value in namespace.items() if name[:2] != "__"}
        closure = tuple(self._cell(cell) for cell in function.__closure__ or ())
        twin = FunctionType(function.__code__, namespace, function.__name__, function.__defaults__, closure)
        twin.__kwdefaults__ = function.__kwdefaults__
        return twin

    def _cell(self, cell: CellType) -> CellType:
        return CellType(self.translate(cell.cell_contents)) if is_jitted(cell.cell_contents) else cell


def _number(value: Any) -> Any:
    """numpy's reals divide by zero as compiled code does."""
    return np.float64(value) if type(value) is float else value
