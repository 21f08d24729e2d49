"""Describe the files that a user's code used, as they are stored with its runs, and tell whether they have changed."""

import ast
import hashlib
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from atoll.basics.digest import syntax_digest
from atoll.own_code.sibling_modules import imported_names

Files = tuple[tuple[str, str], ...]
"""Paths from the working folder, each with a digest of its content, ABSENT, or one of the marks."""

ABSENT = "absent"
WRITTEN, OUTPUT, LISTED, HELPER = MARKS = "written", "output", "listed", "helper"
"""For what is not watched. A helper is a program or a compiled library, which opens files out of Python's sight."""
BLIND_SPOTS = {
    OUTPUT: "Atoll cannot watch {name}, because something else wrote it while {code} ran.",
    LISTED: "Atoll cannot watch for new files in the folder {name}, which {code} lists.",
    HELPER: "Atoll cannot see which files {name} reads for {code}. If it reads any of yours, list them under `data`.",
}
COMPILED_READERS = {"cv2", "duckdb", "h5py", "netCDF4", "onnxruntime", "polars", "pyarrow", "tables", "xarray"}
PROCESS_STARTERS = {"dask", "joblib", "multiprocessing", "ray"}


def helpers_imported_by(module: str) -> set[str]:
    """Name the common packages in this file that open files from compiled code or from another process."""
    with suppress(OSError, SyntaxError, ValueError):
        return imported_names([ast.parse(Path(module).read_bytes())]) & (COMPILED_READERS | PROCESS_STARTERS)
    return set()


def content_digest(name: str) -> str:
    try:
        status = Path(name).stat()
        return _digest(name, status.st_ino, status.st_size, status.st_ctime_ns)
    except OSError:
        return ABSENT


@lru_cache(maxsize=100_000)
def _digest(name: str, *version: int) -> str:
    """`version` only keeps the answers for an edited file apart."""
    if name.endswith(".py"):
        with suppress(SyntaxError, ValueError):
            return syntax_digest(ast.parse(Path(name).read_bytes()))
    with Path(name).open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:16]


def differences(stored: Files, wanted: Files = ()) -> list[str]:
    """The files that make stored runs unfit. Those that `wanted` does not name are compared with the disk."""
    used, known = dict(stored), {name: state for name, state in wanted if state not in MARKS}
    watched = {name: state for name, state in stored if state not in MARKS}
    edited = [name for name, state in watched.items() if state != (known.get(name) or content_digest(name))]
    return sorted([*edited, *(known.keys() - used.keys())])


def are_compatible(first: Files, second: Files) -> bool:
    """Whether the files that both used held the same."""
    others = {name: state for name, state in second if state not in MARKS}
    return all(state in MARKS or others.get(name, state) == state for name, state in first)


def blind_spots(files: Files, lists_data: bool) -> Iterator[tuple[str, str]]:
    """Yield the wording and the name of each. A user who lists data has already said what the helpers read."""
    shown = BLIND_SPOTS.keys() - ({HELPER} if lists_data else set())
    return ((BLIND_SPOTS[state], name) for name, state in files if state in shown)
