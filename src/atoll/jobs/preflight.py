"""Examine users' compiled algorithms before a study's jobs start, in a few of the study's own settings."""

import logging
import sys
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from atoll.basics.errors import InputError
from atoll.own_code.compiled_algorithm import CompiledAlgorithm
from atoll.own_code.loading import file_of, is_reference
from atoll.own_code.names import algorithm_named
from atoll.store.identity import Setup

MOST_CASES = 12
# The examination runs where Snakemake does, which may be a login node.
MOST_COORDINATES = 10**6
log = logging.getLogger("atoll")


def is_own_compiled(algorithm: str) -> bool:
    return is_reference(algorithm) and isinstance(algorithm_named(algorithm), CompiledAlgorithm)


def cases_for(setups: Iterable[Setup]) -> dict[str, list[dict[str, Any]]]:
    """Choose cases for each compiled algorithm. Plain Python ones harm no memory, and may count their runs."""
    found = defaultdict(list)
    for setup in setups:
        found[setup.algorithm].append((setup.dimension, setup.parameters))
    return {name: _covering(name, list(dict.fromkeys(each))) for name, each in found.items() if is_own_compiled(name)}


def _covering(name: str, cases: list[tuple[int, Any]]) -> list[dict[str, Any]]:
    """Enough of the cases to have each dimension, each choice, and the least and the greatest of each number."""
    values = defaultdict(set)
    for key, value in (pair for _, parameters in cases for pair in parameters):
        values[key].add(value)
    wanted: set[object] = {dimension for dimension, _ in cases}
    for key, each in values.items():
        wanted |= {(key, value) for value in each if isinstance(value, str) or value in (min(each), max(each))}
    chosen: list[dict[str, Any]] = []
    for dimension, parameters in sorted(cases, key=lambda case: case[0]):
        is_small = algorithm_named(name).members(dict(parameters), dimension) * dimension <= MOST_COORDINATES
        if wanted & {dimension, *parameters} and (is_small or not chosen):
            wanted -= {dimension, *parameters}
            chosen.append({"parameters": dict(parameters), "dimension": dimension})
    return chosen[:MOST_CASES]


def examine_all(cases: Mapping[str, Sequence[Mapping[str, Any]]]) -> None:
    """Examine each algorithm in its cases, which also puts it into the compile cache."""
    from atoll.own_code.checking.examination import Case, examine

    for name, each in cases.items():
        try:
            remarks = examine(algorithm_named(name), [Case(**case) for case in each], file_of(name))
        except InputError as fault:
            raise InputError(f"{fault}\nNo run was started. `atoll check {file_of(name)}` makes this check.") from None
        for remark in remarks:
            log.info("%s: %s", name, remark)
            print(f"atoll: note: {name}: {remark}", file=sys.stderr)
