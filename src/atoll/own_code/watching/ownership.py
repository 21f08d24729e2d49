"""Tell a user's files from those of Atoll, Python, the installed packages and the system."""

import os
import site
import sys
import sysconfig
from functools import lru_cache
from pathlib import Path

from atoll.basics.digest import PACKAGE

SYSTEM = ("/bin", "/etc", "/lib", "/proc", "/sys", "/usr/bin", "/usr/lib", "/usr/local/lib", "/usr/share")


def _as_prefixes(*folders: str | Path) -> tuple[str, ...]:
    return tuple(f"{os.path.realpath(folder)}{os.sep}" for folder in folders)


_ATOLL, _STANDARD = _as_prefixes(PACKAGE), _as_prefixes(sysconfig.get_path("stdlib"))
_PACKAGES = _as_prefixes(*site.getsitepackages(), site.getusersitepackages())
_PROGRAMS = _as_prefixes(sysconfig.get_path("scripts"), Path(sys.executable).resolve().parent)
_NOT_THE_USERS = (*_ATOLL, *_STANDARD, *_PACKAGES, *_PROGRAMS, *_as_prefixes(*SYSTEM))


@lru_cache(maxsize=10_000)
def _lies_in(file: str, folders: tuple[str, ...]) -> bool:
    return f"{os.path.realpath(file)}{os.sep}".startswith(folders)


def is_users(file: str) -> bool:
    """Code that has no file has a name like <frozen os>."""
    is_installed = f"{os.sep}site-packages{os.sep}" in file or _lies_in(file, _NOT_THE_USERS)
    return not (file.startswith("<") or is_installed)


def is_atolls(file: str) -> bool:
    return not file.startswith("<") and _lies_in(file, _ATOLL)


def is_standard(file: str) -> bool:
    return file.startswith("<") or (_lies_in(file, _STANDARD) and not _lies_in(file, _PACKAGES))
