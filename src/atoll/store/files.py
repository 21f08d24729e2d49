"""Read a user's text, and write files so that each appears whole or not at all."""

import json
import os
import secrets
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from atoll.basics.errors import InputError


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None


def read_text(path: Path, most_bytes: int) -> str:
    try:
        with path.open("rb") as file:
            content = file.read(most_bytes + 1)
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}") from None
    if len(content) > most_bytes:
        raise InputError(f"the file is too large; allowed: {most_bytes:,} bytes")
    # YAML tells UTF-8, -16 and -32 apart in the same way as JSON.
    encoding = json.detect_encoding(content)
    try:
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        line = error.object[: error.start].count(b"\n") + 1
        raise InputError(
            f"line {line}: byte 0x{error.object[error.start]:02X} is not {encoding.upper()}; save the file as UTF-8"
        ) from None


def check_writable(path: Path) -> None:
    """Fail before the work, not after it."""
    with _writing(path):
        folder = next(folder for folder in path.absolute().parents if folder.exists())
        tempfile.TemporaryFile(dir=folder).close()


@contextmanager
def staged(path: Path) -> Iterator[Path]:
    """A path of the same name in a hidden folder. On success, every file there moves beside `path`."""
    with _writing(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".partial-", dir=path.parent) as stage:
            yield Path(stage, path.name)
            written = sorted(Path(stage).iterdir())
            for file in written:
                with file.open("r+b") as opened:
                    os.fsync(opened.fileno())
            for file in written:
                file.replace(path.parent / file.name)


def write_if_changed(path: Path, content: bytes) -> None:
    """Write without waiting for the disk. This suits the thousands of small files that can be made again."""
    with _writing(path):
        if not path.exists() or path.read_bytes() != content:
            path.parent.mkdir(parents=True, exist_ok=True)
            partial = path.with_name(f".partial-{secrets.token_hex(8)}")
            partial.write_bytes(content)
            partial.replace(path)


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno else error
        raise InputError(f"cannot write {path}: {cause}. No stored run is harmed; mend that and run again") from None


def visible_files(folder: Path, suffix: str) -> list[Path]:
    """List the files at any depth, in order of name. Hidden folders hold unfinished writes and are passed over."""
    found: list[Path] = []
    for parent, folders, names in os.walk(folder, onerror=_refuse_unreadable, followlinks=True):
        folders[:] = [name for name in folders if not name.startswith(".")]
        found += (Path(parent, name) for name in names if name.endswith(suffix) and not name.startswith("."))
    return sorted(found)


def unreadable(path: object, cause: str | None) -> InputError:
    return InputError(f"cannot read {path}: {cause}. Nothing is known to be wrong with it; mend that and try again")


def _refuse_unreadable(error: OSError) -> None:
    """A folder that is passed over in silence would make its runs count as missing."""
    if not isinstance(error, FileNotFoundError | NotADirectoryError):
        raise unreadable(error.filename, error.strerror)
