"""Let a user's file import the modules beside it, and those in the working folder."""

import ast
import sys
from collections.abc import Iterable, Iterator
from importlib import invalidate_caches
from importlib.machinery import ModuleSpec, PathFinder
from os.path import relpath
from pathlib import Path

from atoll.basics.errors import InputError

_offered: dict[str, None] = {}
"""The users' folders that are on sys.path."""


def imported_names(nodes: Iterable[ast.AST]) -> set[str]:
    """Top-level modules, including those whose name is given to import_module as plain text."""
    names: set[str] = set()
    for node in (node for tree in nodes for node in ast.walk(tree)):
        if isinstance(node, ast.Import):
            names.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
            names.add(node.module)
        elif isinstance(node, ast.Call) and ast.unparse(node.func).endswith(("import_module", "__import__")):
            names.update(str(each.value) for each in node.args[:1] if isinstance(each, ast.Constant))
    return {name.partition(".")[0] for name in names}


def find_beside(name: str, folder: Path) -> ModuleSpec | None:
    """The module or package in this folder. One that another of its name would hide is refused."""
    beside, elsewhere = _find(name, [str(folder)]), _find(name, _other_places(folder))
    if beside and (name in sys.builtin_module_names or (elsewhere and elsewhere.origin)):
        if not beside.origin:
            return None
        raise InputError(
            f"{relpath(beside.origin)} has the name of another module, which Python would import; rename it"
        )
    return beside


def offer(folder: Path) -> None:
    """Let imports find this folder's modules, after installed ones and before those of any other user's folder."""
    # A job runs as `python -m atoll`, which looks in the working folder first. Planning has to find the same modules.
    if str(Path.cwd()) not in sys.path:
        sys.path.insert(0, str(Path.cwd()))
    for name in list(_namesakes(folder)):
        del sys.modules[name]
    others = [place for place in _offered if place != str(folder)]
    if str(folder) not in sys.path:
        _offered[str(folder)] = None
    ours = [place for place in (str(folder), *others) if place in _offered]
    sys.path[:] = [*(place for place in sys.path if place not in _offered), *ours]
    invalidate_caches()


def _namesakes(folder: Path) -> Iterator[str]:
    """Modules that came from another user's folder, under a name that this one has too."""
    others = [Path(place) for place in _offered if place != str(folder)]
    for name, module in list(sys.modules.items()):
        top = name.partition(".")[0]
        file = vars(module).get("__file__") if others and hasattr(module, "__dict__") else None
        places = (Path(str(file)), *Path(str(file)).parents) if file else ()
        is_theirs = any(place.parent in others and place.name.partition(".")[0] == top for place in places)
        if is_theirs and _find(top, [str(folder)]):
            yield name


def _other_places(folder: Path) -> list[str]:
    return [place for place in sys.path if place not in _offered and Path(place).resolve() != folder.resolve()]


def _find(name: str, places: list[str]) -> ModuleSpec | None:
    return PathFinder.find_spec(name, places) if name.isidentifier() else None
