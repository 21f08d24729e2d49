"""Run your own algorithm briefly, and report its mistakes with their lines.

It finds what does not compile, an index out of range, a point outside the box, a loop that never evaluates, and a
result that the seed does not determine. A compiled algorithm first runs as plain Python, where print and a debugger
work.
"""

import argparse
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from atoll.basics.errors import InputError
from atoll.basics.limits import MAX_DIMENSION
from atoll.basics.parameters import Parameter

if TYPE_CHECKING:
    from atoll.engine.algorithm import Algorithm

DIMENSIONS = (10, 2, 17)
DIMENSION = Parameter(1, "Variables.", 1, MAX_DIMENSION)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "algorithm", metavar="FILE.py[:NAME]", help="NAME is ALGORITHM by default, and may be a plain Python function"
    )
    parser.add_argument(
        "--set", action="append", default=[], metavar="PARAMETER=VALUE", help="in place of a default; may be repeated"
    )
    parser.add_argument(
        "--dimension", type=int, action="append", metavar="D", help="may be repeated; by default 10, 2 and 17"
    )
    parser.add_argument("--debug", action="store_true", help="open Python's debugger at the mistake")


def run(arguments: argparse.Namespace) -> int:
    from atoll.own_code.checking.examination import Case, cases_around, constrained_cases, examine
    from atoll.own_code.checking.faults import Fault
    from atoll.own_code.loading import file_of
    from atoll.own_code.names import algorithm_named

    reference = _reference(arguments.algorithm)
    algorithm = algorithm_named(reference)
    given = _parameters(algorithm, arguments.set)
    dimensions = [int(DIMENSION.check("--dimension", each)) for each in arguments.dimension or DIMENSIONS]
    cases = [Case(algorithm.resolve(given), dimension) for dimension in dimensions]
    cases += cases_around(algorithm, given, min(dimensions, key=lambda each: abs(each - 5)))
    cases += constrained_cases(cases[0], file_of(reference))
    try:
        remarks = examine(algorithm, cases, file_of(reference))
    except Fault as fault:
        print(f"atoll: {fault}", file=sys.stderr)
        if arguments.debug:
            _debug(fault)
        return 1
    for remark in remarks:
        print(f"Note: {remark}")
    runs = f"{len(cases)} brief run{'s' * (len(cases) > 1)}"
    print(f"No mistake was found in {reference}, in {runs} at D = {', '.join(map(str, dimensions))}.")
    return 0


def _reference(written: str) -> str:
    if ".py:" in written:
        return written
    if not written.endswith(".py"):
        raise InputError(f"{written!r} is no Python file; allowed: FILE.py, or FILE.py:NAME")
    return f"{written}:ALGORITHM"


def _parameters(algorithm: "Algorithm", pairs: Sequence[str]) -> dict[str, object]:
    given: dict[str, object] = {}
    for name, sign, text in (pair.partition("=") for pair in pairs):
        if not sign:
            raise InputError(f"{name!r} sets no parameter; allowed: PARAMETER=VALUE")
        given[name] = text
        if name in algorithm.parameters and not isinstance(algorithm.parameters[name].default, str):
            given[name] = {"true": True, "false": False}.get(text.lower(), text)
            with suppress(ValueError):
                given[name] = float(text)
                given[name] = int(text)
    return given


def _debug(fault: Exception) -> None:
    import pdb

    from atoll.own_code.checking.faults import is_users

    first = step = fault.__cause__.__traceback__ if fault.__cause__ else None
    last = None
    while step:
        last, step = step if is_users(step.tb_frame.f_code.co_filename) else last, step.tb_next
    if last is None:
        print("atoll: this mistake is no exception in your code, so there is nothing to debug", file=sys.stderr)
        return
    # The debugger starts in the innermost frame, which should be the user's.
    last.tb_next = None
    pdb.post_mortem(first)
