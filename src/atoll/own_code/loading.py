"""Load a function from a user's Python file, named as `path/to/file.py:function`."""

import ast
import hashlib
import inspect
import sys
import traceback
from functools import cache
from os.path import relpath
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from atoll.basics.digest import syntax_digest
from atoll.basics.errors import InputError, unknown
from atoll.own_code.sibling_modules import find_beside, imported_names, offer
from atoll.own_code.watching.ownership import is_users
from atoll.own_code.watching.reach import reached_from
from atoll.own_code.watching.used_files import HELPER, OUTPUT, WRITTEN, Files, helpers_imported_by
from atoll.own_code.watching.watch import Watch, watching

FORM = "FILE.py:FUNCTION"

_imported: set[Path] = set()
"""The users' modules that have been imported while a file was loaded."""


class _Loaded(NamedTuple):
    module: ModuleType
    files: Files
    was_first: bool
    """No user's module had been imported before, so the watch saw all of this file's."""


def is_reference(name: str) -> bool:
    return ".py:" in name


def from_working_folder(reference: str, folder: Path) -> str:
    """A study names files from its own folder, and jobs from the working folder, which can then be moved."""
    if not is_reference(reference):
        raise InputError(f"{reference!r} names no function; allowed: {FORM}")
    file, name = _split(reference)
    return f"{relpath(folder / file)}:{name}"


def function_name(reference: str) -> str:
    return _split(reference)[1]


def file_of(reference: str) -> Path:
    return Path(_split(reference)[0])


def load_function(reference: str, or_else: tuple[type, ...] = ()) -> Any:
    """`or_else` are the classes whose instances will do as well."""
    file, name = _split(reference)
    module = _load(Path(file).absolute()).module
    found, defined = getattr(module, name, None), vars(module)
    if not callable(found) and not isinstance(found, or_else):
        others = [key for key, value in defined.items() if isinstance(value, or_else)]
        functions = [key for key, value in defined.items() if _is_users_function(value) and key[0] != "_"]
        raise InputError(f"{file}: {unknown('algorithm' if others else 'function', name, others or functions)}")
    return found


def load_value(reference: str) -> Any:
    file, name = _split(reference)
    defined = vars(_load(Path(file).absolute()).module)
    if name not in defined:
        raise InputError(f"{file}: {unknown('name', name, [key for key in defined if key[0] != '_'])}")
    return defined[name]


def _is_users_function(value: Any) -> bool:
    return inspect.isfunction(getattr(value, "py_func", value)) and not str(value.__module__).startswith("atoll.")


def function_digest(reference: str) -> str:
    """Digest the part of its file that the function can depend on."""
    file, name = _split(reference)
    return syntax_digest(reached_from(name, parse(Path(file).absolute())))


def files_loaded_by(reference: str) -> Files:
    """What loading the function's file imports and reads, outside the installed packages."""
    return tuple(file for file in _files_loaded_by(file_of(reference).absolute()) if file[1] not in (WRITTEN, OUTPUT))


@cache
def _files_loaded_by(path: Path) -> Files:
    loaded = _load(path)
    if loaded.was_first:
        return loaded.files
    # Python opens a module only once, so the file is loaded again with the users' modules out of sight.
    hidden = {name: sys.modules.pop(name) for name in _users_modules()}
    try:
        return _execute(path).files
    finally:
        sys.modules.update(hidden | {loaded.module.__name__: loaded.module})


def _users_modules() -> list[str]:
    if not _imported:
        return []
    files = {name: getattr(module, "__dict__", {}).get("__file__") for name, module in list(sys.modules.items())}
    return [name for name, file in files.items() if file and Path(str(file)).resolve() in _imported]


def _split(reference: str) -> tuple[str, str]:
    file, _, name = reference.rpartition(":")
    return file, name.strip()


@cache
def parse(path: Path) -> ast.Module:
    """Read once, so that the code which runs is the code that was digested."""
    try:
        return ast.parse(path.read_bytes(), str(path))
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except (SyntaxError, ValueError) as error:
        raise _failure(path, error) from None


def _execute(path: Path) -> _Loaded:
    from atoll.kernels.cache import bypass_numba_cache

    tree = parse(path)
    module = ModuleType(f"atoll_user_{hashlib.sha256(bytes(path)).hexdigest()[:12]}")
    module.__file__ = str(path)
    # Dataclasses, pickle and numba look a function's module up by name.
    sys.modules[module.__name__] = module
    offer(path.parent)
    for name in imported_names([tree]):
        find_beside(name, path.parent)
    bypass_numba_cache(is_users)
    was_first = not _users_modules()
    helpers = tuple((name, HELPER) for name in helpers_imported_by(str(path)))
    with watching(Watch(helpers)) as watch:
        try:
            exec(compile(tree, str(path), "exec"), vars(module))
        except (Exception, SystemExit) as error:
            raise _failure(path, error) from None
    _imported.update(Path(name).resolve() for name, _ in watch.files() if name.endswith(".py"))
    return _Loaded(module, watch.files(), was_first)


_load = cache(_execute)


def _failure(path: Path, error: BaseException) -> InputError:
    lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(path)]
    line = lines[-1] if lines else getattr(error, "lineno", None)
    cause = " ".join(str(error.msg if isinstance(error, SyntaxError) else error).split())
    return InputError(f"{relpath(path)}{f', line {line}' if line else ''}: {type(error).__name__}: {cause}")
