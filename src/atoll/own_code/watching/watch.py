"""See which files a user's code really imports and opens, by Python's audit hooks."""

import os
import re
import shutil
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from types import FrameType
from typing import Any
from urllib.parse import unquote, urlsplit

from atoll.own_code.watching.ownership import is_atolls, is_standard, is_users
from atoll.own_code.watching.used_files import (
    ABSENT,
    HELPER,
    LISTED,
    OUTPUT,
    WRITTEN,
    Files,
    content_digest,
    helpers_imported_by,
)

MOST_NAMED = {WRITTEN: 100, OUTPUT: 5, HELPER: 5, LISTED: 5}
"""A simulator may leave a new file behind at every call."""
WRITING_FLAGS = os.O_WRONLY | os.O_CREAT | os.O_TRUNC | os.O_APPEND
SHELL_WORD = re.compile(r"""[^\s"';&|<>()]+""")
NO_FOLDER = -1
"""In place of a folder's descriptor, when a path is relative to the working folder."""

_watches: list["Watch"] = []
_busy = threading.local()


class Watch:
    """`expected` are files that are known already. `inputs` are those that not even the code itself may change."""

    def __init__(self, expected: Files = (), inputs: Iterable[str] = ()) -> None:
        self._root, self._started = Path.cwd(), time.time_ns()
        self._inputs = set(map(self._path, inputs))
        self._states = {path: content_digest(path) for path in self._inputs}
        self._helpers: set[str] = set()
        self._may_write: set[str] = set()
        self._changed: set[str] = set()
        self.expect(expected)

    def expect(self, files: Files) -> None:
        self._states = {self._path(name): state for name, state in files if state != HELPER} | self._states
        self._helpers |= {name for name, state in files if state == HELPER}

    def read(self, path: str, may_write: bool = False) -> None:
        if may_write:
            self._may_write.add(path)
        if path in self._states:
            self._compare(path)
        elif Path(path).is_file():
            is_new = Path(path).stat().st_ctime_ns > self._started and not path.endswith(".py")
            self._states[path] = OUTPUT if is_new else content_digest(path)
            if path.endswith(".py"):
                self._helpers |= helpers_imported_by(path)
        elif not Path(path).exists():
            self._states[path] = ABSENT

    def wrote(self, path: str) -> None:
        if path not in self._inputs:
            self._states[path] = WRITTEN
            self._changed.discard(path)

    def listed(self, path: str) -> None:
        self._states.setdefault(path, LISTED)

    def relies_on(self, helper: str) -> None:
        self._helpers.add(helper)

    def _compare(self, path: str) -> None:
        state = self._states[path]
        if state in MOST_NAMED or state == content_digest(path):
            return
        if path in self._may_write and path not in self._inputs:
            self._states[path] = WRITTEN
        elif state == ABSENT:
            self._states[path] = OUTPUT
        else:
            self._changed.add(path)

    def changed(self) -> list[str]:
        """The files that have not held the same data throughout. A module is read once, so it may be edited."""
        with _unwatched():
            for path in [path for path in self._states if not path.endswith(".py")]:
                self._compare(path)
        return sorted(map(self._name, self._changed))

    def files(self) -> Files:
        gone = [path for path, state in self._states.items() if state in MOST_NAMED and not Path(path).exists()]
        for path in gone:
            del self._states[path]
        found = [(helper, HELPER) for helper in self._helpers]
        found += [(self._name(path), state) for path, state in self._states.items()]
        named = [file for file in found if file[1] not in MOST_NAMED]
        for mark, most in MOST_NAMED.items():
            named += [file for file in found if file[1] == mark][:most]
        return tuple(sorted(named))

    def _path(self, name: str) -> str:
        return os.path.normpath(self._root / name)

    def _name(self, path: str) -> str:
        return os.path.relpath(path, self._root)


@contextmanager
def watching(watch: Watch) -> Iterator[Watch]:
    _install_hook()
    _watches.append(watch)
    try:
        yield watch
    finally:
        _watches.remove(watch)


def _note_helper(name: str) -> None:
    for watch in _watches:
        watch.relies_on(name)


@cache
def _install_hook() -> None:
    """Python cannot remove a hook, so it stays, and does nothing between watches."""
    sys.addaudithook(_hook)


def _hook(event: str, arguments: tuple[Any, ...]) -> None:
    if _watches and event in EVENTS and not getattr(_busy, "is_set", False):
        with _unwatched():
            EVENTS[event](*arguments)


@contextmanager
def _unwatched() -> Iterator[None]:
    _busy.is_set = True
    try:
        yield
    finally:
        _busy.is_set = False


def _absolute(name: Any) -> str:
    path = Path(os.fsdecode(name)).absolute()
    # Links stay, so that pointing one elsewhere counts as an edit. Only ".." has to follow them.
    return str(path.resolve() if ".." in path.parts else path)


def _tell(method: Callable[..., None], name: Any, **details: bool) -> None:
    """`name` may also be a descriptor or None, which stand for nothing new."""
    if isinstance(name, str | bytes | os.PathLike) and is_users(path := _absolute(name)) and _is_for_the_user():
        for watch in _watches:
            method(watch, path, **details)


def _callers() -> Iterator[FrameType]:
    frame: FrameType | None = sys._getframe()
    while frame:
        if frame.f_code.co_filename != __file__:
            yield frame
        frame = frame.f_back


def _is_for_the_user() -> bool:
    """Not for Atoll's own work, a traceback, or an installed package that reads its settings as it is imported."""
    is_in_package = False
    for frame in _callers():
        file = frame.f_code.co_filename
        if is_users(file):
            return True
        if is_atolls(file):
            return is_in_package
        if frame.f_globals.get("__name__") in ("linecache", "importlib.metadata") or _is_import(frame):
            return False
        is_in_package |= not is_standard(file)
    return True


def _is_import(frame: FrameType) -> bool:
    return frame.f_code.co_name == "<module>" and not frame.f_code.co_filename.startswith("<")


def _on_open(name: Any, mode: str | None, flags: int) -> None:
    if isinstance(name, str) and name.endswith(".pyc") and "__pycache__" in name and is_users(name):
        # Python tells stale bytecode by size and second alone. On this error it reads the source instead.
        raise FileNotFoundError(name)
    if flags & WRITING_FLAGS:
        _tell(Watch.wrote, name)
    else:
        _tell(Watch.read, name, may_write=bool(flags & os.O_RDWR))


def _on_remove(name: Any, folder: int) -> None:
    if folder == NO_FOLDER:
        _tell(Watch.wrote, name)


def _on_rename(old: Any, new: Any, old_folder: int, new_folder: int) -> None:
    _on_remove(old, old_folder)
    _on_remove(new, new_folder)


def _on_database(name: Any) -> None:
    """SQLite also takes an address, such as file:data.db?mode=ro."""
    is_address = isinstance(name, str) and name.startswith("file:")
    _tell(Watch.read, unquote(urlsplit(name).path) if is_address else name, may_write=True)


def _on_listing(name: Any) -> None:
    """Every import lists the folders of sys.path."""
    if not next(_callers()).f_globals.get("__name__", "").startswith(("importlib", "_frozen_importlib")):
        _tell(Watch.listed, "." if name is None else name)


def _on_library(name: Any) -> None:
    """A name without a folder is the system's to find."""
    if name and os.sep in os.fsdecode(name) and is_users(_absolute(name)) and _is_for_the_user():
        _note_helper(f"the library {Path(os.fsdecode(name)).name}")
        _tell(Watch.read, name)


def _on_command(command: Any, folder: Any = None) -> None:
    """A program's own reading cannot be seen. The program and the scripts in its command can be watched."""
    parts = [command] if isinstance(command, str | bytes | os.PathLike) else command
    words = [os.fsdecode(part) for part in parts]
    if isinstance(command, str | bytes) or (words[1:2] == ["-c"] and words[0].endswith("sh")):
        words = SHELL_WORD.findall(words[-1])
    if words and _is_for_the_user():
        _note_helper(f"the program {Path(words[0]).name}")
        for word in [shutil.which(words[0]) or words[0], *words[1:]]:
            path = Path(os.fsdecode(folder or "."), word)
            if os.access(path, os.R_OK if path.suffix in (".py", ".sh") else os.X_OK):
                _tell(Watch.read, path)


EVENTS: dict[str, Callable[..., None]] = {
    "open": _on_open,
    # Only a compiled extension comes with its file. Python's own modules are opened.
    "import": lambda module, file, *_: _on_library(file),
    "ctypes.dlopen": _on_library,
    "sqlite3.connect": _on_database,
    "os.remove": _on_remove,
    "os.rename": _on_rename,
    "os.listdir": _on_listing,
    "os.scandir": _on_listing,
    "subprocess.Popen": lambda program, command, folder, _: _on_command(command, folder),
    "os.system": _on_command,
    "os.fork": lambda: _on_command([sys.executable]),
}
