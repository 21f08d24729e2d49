"""A mistake in a user's code, with the line that it is on."""

import linecache
import re
import traceback
from os.path import relpath
from pathlib import Path
from typing import NamedTuple

from atoll import parts
from atoll.basics.errors import InputError
from atoll.own_code.watching.ownership import is_users


class Line(NamedTuple):
    file: str
    number: int

    def saying(self, message: str) -> str:
        # A notebook's cell has a name but no file.
        file = str(Path(self.file).absolute()) if Path(self.file).is_file() else self.file
        linecache.checkcache(file)
        code = linecache.getline(file, self.number).strip()
        shown = min(relpath(self.file), self.file, key=len)
        return f"{shown}, line {self.number}: {message}" + (f"\n    {code}" if code else "")


class Fault(InputError):
    """The message starts with the user's line, where that is known."""


def fault_at(line: Line | None, message: str) -> Fault:
    return Fault(line.saying(message) if line else message)


def last_line_of(frames: traceback.StackSummary) -> Line | None:
    """Find the innermost line that is in a user's file."""
    return next((Line(frame.filename, frame.lineno or 0) for frame in frames[::-1] if is_users(frame.filename)), None)


def fault_from(error: BaseException, context: str = "") -> Fault:
    """Put an exception from the user's Python code into plain words, with its line."""
    if isinstance(error, InputError):
        cause = str(error)
    elif isinstance(error, NameError) and error.name:
        cause = undefined(error.name)
    elif isinstance(error, IndexError) and (found := re.match(r"index (\S+) is out of .* size (\d+)", str(error))):
        cause = f"the index {found[1]} is out of range, as the array has {found[2]} places"
    elif isinstance(error, IndexError) and "only integers" in str(error):
        cause = NOT_AN_INDEX
    elif isinstance(error, AttributeError) and str(error) == "can't set attribute":
        cause = "a field of a NamedTuple cannot be replaced; keep a number that changes in a variable or in an array"
    else:
        cause = " ".join(f"{type(error).__name__}: {error}".split())
    line = last_line_of(traceback.extract_tb(error.__traceback__))
    return fault_at(line, f"{context}: {cause}" if context else cause)


NOT_AN_INDEX = "an index is a real number here, but must be a whole one; use int(...), or // in place of /"


def undefined(name: str) -> str:
    advice = "; add it to the names that are imported from atoll.parts" if name in parts.__all__ else ""
    return f"{name} is not defined{advice}"
