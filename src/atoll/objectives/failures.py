"""A call that raised, in a form that can travel from a worker."""

import pickle
import traceback
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

import cloudpickle


@dataclass(frozen=True)
class Failure:
    error: BaseException
    ends_run: bool

    def __reduce__(self) -> tuple[Any, ...]:
        """It travels as text and bytes. An exception that failed to unpickle on arrival would break the whole pool."""
        return _arrived, (self.ends_run, "".join(traceback.format_exception(self.error)), *_packed(self.error))


class WorkerTraceback(Exception):
    pass


def _arrived(ends_run: bool, frames: str, name: str, text: str, recipes: list[bytes]) -> Failure:
    error = _unpacked(name, text, recipes)
    error.__cause__ = WorkerTraceback(f"\n{frames}")
    return Failure(error, ends_run)


def _packed(error: BaseException) -> tuple[str, str, list[bytes]]:
    """The name, the text, and pickled recipes for the exception, the most faithful first.

    tblib will not do: it loses the text of a UnicodeDecodeError, and fails on an exception that holds a lock.
    """
    kind = type(error)
    attributes = {name: value for name, value in vars(error).items() if _pickled(value)}
    recipes = (
        lambda: error,
        # Pickle calls the class with the exception's args, which suits only a class that passes its arguments on.
        partial(_without_init, kind, error.args if _pickled(error.args) else (str(error),), attributes),
    )
    return kind.__name__, str(error), [data for recipe in recipes if (data := _pickled(recipe))]


def _unpacked(name: str, text: str, recipes: list[bytes]) -> BaseException:
    candidates = []
    for recipe in recipes:
        with suppress(Exception):
            error = pickle.loads(recipe)()
            if type(error).__name__ == name:
                candidates.append((str(error) != text, error))
    if not candidates:
        return RuntimeError(f"the objective raised {name} in a worker: {text}")
    has_other_text, error = min(candidates, key=lambda candidate: candidate[0])
    if has_other_text:
        error.add_note(f"In the worker, its text was: {text}")
    return error


def _pickled(thing: object) -> bytes | None:
    try:
        return cloudpickle.dumps(thing)
    except Exception:
        return None


def _without_init(kind: type[BaseException], args: tuple[Any, ...], attributes: dict[str, Any]) -> BaseException:
    error = kind.__new__(kind)
    error.args = args
    vars(error).update(attributes)
    return error
