"""Compile a user's loop, and put the compiler's pages of complaint into a sentence."""

import linecache
import re
from typing import Any

from numba import typeof

from atoll.engine.run import Run, Settings
from atoll.own_code.checking.faults import NOT_AN_INDEX, Fault, Line, fault_at, undefined
from atoll.own_code.watching.ownership import is_users

COLOUR = re.compile(r"\x1b\[[\d;]*m")
PLACE = re.compile(r'File "([^"\n]+)", line (\d+)|(?: at|Raised from) ([^\n"]+?) \((\d+)\)')
# The first pattern that is found in numba's message explains it.
EXPLANATIONS = {
    r"(run\.\w+ cannot be changed.*)": "{0}",
    r"(\w+ returns an array, so .*)": "{0}",
    r"STORE_GLOBAL|compile-time constants": "compiled code cannot change what lies outside a function, nor use a list"
    " from there. Keep what changes in an array that you pass on, and constants in a tuple",
    r"Unknown attribute '(\w+)' of type Module\(<module '([\w.]+)'": "numba cannot compile {1}.{0}. If no part does"
    " the same, write it out, or write the algorithm in plain Python",
    r"f-strings": "compiled code cannot format numbers; use print with commas, or take this out before a real run",
    r"NRT required|Only accept returning of array": "only a @compiled function can make an array, which arithmetic on"
    " whole rows also does. Make it once beforehand and write a loop, or mark this function @compiled",
    r"Untyped global name 'breakpoint'": "breakpoint() works only in checked mode; take it out before a real run",
    r"Untyped global name '(\w+)'[^\n]*class 'function'": "{0} is a plain Python function; mark it @inlined, @kernel"
    " or @compiled",
    r"Untyped global name '(\w+)'": "compiled code cannot use {0}; of the values outside a function, it can use"
    " numbers, tuples and arrays",
    r"Field '(\w+)' was not found in record": "there is no field {0}; a new setting must be declared under"
    " `parameters` in ALGORITHM",
    r"Cannot unify (.+?) and (.+?) for '([A-Za-z_]\w*)": "{2} is {0} on one path and {1} on another, but compiled"
    " code needs one type for each variable",
    r"Cannot unify|Can't unify": "a value has different types on different paths, but compiled code needs one type",
    r">>> (?:static_)?[gs]etitem\(array\([^)]*\), (?:Uni)?(?:Tuple\([^)]*)?float64": NOT_AN_INDEX,
    r">>> (?:static_)?setitem\(readonly": "an array from outside a function cannot be changed in compiled code;"
    " make it in a @compiled function and pass it on",
    r">>> (\w+)\((.*)\)": "{0} cannot be compiled for these types: {1}",
    r"Unknown attribute '(\w+)' of type (\w+)": "compiled code knows no `{0}` of this {1}",
}


def compile_loop(loop: Any, run: Run, settings: Settings) -> None:
    """Raises a Fault, whose cause is the compiler's own error."""
    try:
        loop.compile((typeof(run), typeof(settings)))
    # For code that it does not expect, numba raises exceptions of many kinds.
    except Exception as error:
        raise _explained(COLOUR.sub("", str(error))) from error


def _explained(complaint: str) -> Fault:
    places = (Line(found[1] or found[3], int(found[2] or found[4])) for found in PLACE.finditer(complaint))
    line = next((place for place in places if is_users(place.file) and linecache.getline(*place)), None)
    if found := re.search(r"name '(\w+)' is not defined", complaint):
        return fault_at(line, undefined(found[1]))
    for pattern, explanation in EXPLANATIONS.items():
        if found := re.search(pattern, complaint):
            return fault_at(line, explanation.format(*found.groups()))
    said = (text.strip() for text in complaint.splitlines() if text.strip() and not text.startswith("Failed in"))
    return fault_at(line, f"this cannot be compiled: {next(said, 'the compiler gave no reason')}")
