"""The code that a stored run depends on: its algorithm, its problem, and the protocol that joins them.

Built-in code is known by its revision, which fingerprints.json ties to its bits. Code without fingerprints, such as a
user's own, is known by a digest of its source. A user's runs also list the files that the code used.
"""

import hashlib
import json
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

from atoll.basics.digest import text_digest
from atoll.own_code.loading import files_loaded_by, function_digest, is_reference
from atoll.own_code.watching.earlier_digest import earlier_digest
from atoll.own_code.watching.used_files import MARKS, Files, blind_spots, differences
from atoll.registry import algorithm_digest, algorithm_names, find_algorithm, find_suite, suite_digest
from atoll.store.files import read_bytes
from atoll.store.identity import OwnObjective, Setup

ALGORITHMS, SUITES, PROTOCOL = "algorithms", "suites", "protocol"
PROTOCOL_REVISION = 1
"""Of the random streams, the checkpoints, and the way in which a user's code is called."""
FINGERPRINTS = Path(__file__).with_name("fingerprints.json")
FIRST_REVISION = Path(__file__).with_name("first_revision.json")
"""The source digests under which runs of revision 1 were stored before there were revisions."""
# Users' stored runs have these mixed into their digests, so they can never change.
_OWN_ALGORITHM_SALT, _OWN_OBJECTIVE_SALT = "2751a53a7f500ab7", "2b94e1c63f87982b"
WATCHED = "w"
"""Starts the digest of a user's code whose files are listed with its runs. Earlier releases listed none."""
FILES_NAMED = 3
NO_FILES_LISTED = (
    "An earlier Atoll stored runs of {code} without noting which files it opens during a run. After editing such a"
    " file, add a constant like VERSION = 2 to the code."
)


def revision_of(kind: str, name: str) -> int:
    if kind == PROTOCOL:
        return PROTOCOL_REVISION
    return (find_algorithm(name) if kind == ALGORITHMS else find_suite(name)).revision


def recorded_fingerprints(kind: str, name: str) -> dict[str, str]:
    """The fingerprint of each case, or nothing if none was recorded for today's revision."""
    record = _read(FINGERPRINTS)[kind].get(name, {})
    return record["cases"] if record.get("revision") == revision_of(kind, name) else {}


@cache
def current_code(algorithm: str, suite: str, objective: OwnObjective | None) -> str:
    return _code(algorithm, suite, objective, function_digest, WATCHED)


@cache
def _earlier_code(algorithm: str, suite: str, objective: OwnObjective | None) -> str:
    return _code(algorithm, suite, objective, lambda reference: earlier_digest(reference).text, "")


def _code(algorithm: str, suite: str, objective: OwnObjective | None, digest: Callable[[str], str], mark: str) -> str:
    if is_reference(algorithm):
        searcher = mark + text_digest(f"{digest(algorithm)} {_OWN_ALGORITHM_SALT}")
    else:
        searcher = _revision(ALGORITHMS, algorithm) or algorithm_digest(algorithm)
    if objective:
        data = (hashlib.sha256(read_bytes(Path(file))).hexdigest() for file in objective.data)
        sources = map(digest, filter(None, [objective.source, objective.constraints]))
        problem = mark + text_digest(" ".join([*sources, _OWN_OBJECTIVE_SALT, *data]))
    else:
        problem = _revision(SUITES, suite) or suite_digest(suite)
    return f"{searcher}-{problem}-r{PROTOCOL_REVISION}"


def loaded_files(setup: Setup) -> Files:
    return tuple(sorted({file for reference in setup.own_code for file in files_loaded_by(reference)}))


@cache
def in_revisions(code: str, algorithm: str, suite: str) -> str:
    """Rewrite the digests in an old file's `code` as the revisions that they stand for."""
    owners = (ALGORITHMS, algorithm), (SUITES, suite), (PROTOCOL, PROTOCOL)
    first = _read(FIRST_REVISION)
    parts = zip(code.split("-"), owners, strict=False)
    return "-".join("r1" if part in first[kind].get(name, ()) else part for part, (kind, name) in parts)


@cache
def run_key(setup: Setup) -> Setup:
    """The same for setups whose runs have the same bits, however they were written and whatever they traced.

    A user's code must also have found the same in its files, which `serves` checks.
    """
    parameters = dict(setup.parameters)
    if setup.algorithm in algorithm_names():
        algorithm = find_algorithm(setup.algorithm)
        # A parameter is added with a default that keeps the bits of the runs stored without it.
        parameters = {name: each.default for name, each in algorithm.parameters.items()} | parameters
        parameters |= algorithm.without_effect(parameters)
    code = in_revisions(setup.code, setup.algorithm, setup.suite)
    setup = setup._replace(objective=setup.objective and setup.objective._replace(journal=False))
    return setup._replace(parameters=tuple(sorted(parameters.items())), traces=(), code=code, files=())


def settings_of(setup: Setup) -> Setup:
    """The same for setups that differ only in the code that made them."""
    return run_key(setup)._replace(code="")


def serves(stored: Setup, wanted: Setup) -> bool:
    """Whether runs that were made with the same settings also had the code and the files that are wanted."""
    if run_key(stored).code == run_key(wanted).code:
        return not (stored.own_code and differences(stored.files, wanted.files))
    if not _lists_no_files(stored) or wanted.code != current_code(wanted.algorithm, wanted.suite, wanted.objective):
        return False
    return not changes_since(stored, wanted.files)


def changes_since(stored: Setup, loaded: Files = ()) -> list[str]:
    """Say how today's code differs from the code that made these runs. `loaded` are the files that it now loads."""
    code_of = _earlier_code if _lists_no_files(stored) else current_code
    then = in_revisions(stored.code, stored.algorithm, stored.suite).split("-")
    now = code_of(stored.algorithm, stored.suite, stored.objective).split("-")
    parts = zip(_subjects(stored), then, now, strict=False)
    if changes := [_change(subject, old, new) for subject, old, new in parts if old != new]:
        return changes
    if _lists_no_files(stored):
        return _doubts(stored, loaded)
    edited = differences(stored.files, loaded)
    return [f"{_some(edited)} {'have' if edited[1:] else 'has'} changed"] if edited else []


def unwatched(stored: Iterable[Setup]) -> list[str]:
    """Say which edits would not make these runs again. Each kind gets one sentence, however many setups share it."""
    codes: dict[tuple[str, str], set[str]] = defaultdict(set)
    for setup in stored:
        spots = blind_spots(setup.files, lists_data=bool(setup.objective and setup.objective.data))
        for spot in [(NO_FILES_LISTED, "")] if _lists_no_files(setup) else spots:
            codes[spot].update(setup.own_code)
    return sorted(words.format(name=name, code=" or ".join(sorted(code))) for (words, name), code in codes.items())


def _lists_no_files(stored: Setup) -> bool:
    return bool(stored.own_code) and WATCHED not in stored.code


def _doubts(stored: Setup, loaded: Files) -> list[str]:
    """Why runs of an earlier release may be stale, although the digest that it gave their code is the same today."""
    digests = list(map(earlier_digest, stored.own_code))
    data = stored.objective.data if stored.objective else ()
    covered = {Path(file).resolve() for file in data} | {path.resolve() for each in digests for path in each.modules}
    if missed := [name for name, state in loaded if state not in MARKS and Path(name).resolve() not in covered]:
        return [f"an earlier Atoll made them, and did not watch {_some(missed)}"]
    if covered and any(each.uses_numba_cache for each in digests):
        return ["an earlier Atoll made them, and numba's cache=True may have given it old data or an old module"]
    return []


def _some(names: list[str]) -> str:
    return ", ".join(names[:FILES_NAMED]) + (" and other files" if names[FILES_NAMED:] else "")


def _subjects(setup: Setup) -> Iterator[str]:
    yield setup.algorithm
    if setup.objective:
        own = setup.objective
        yield " or ".join(filter(None, [own.source, own.constraints, "its data" * bool(own.data)]))
    else:
        yield f"the suite {setup.suite}"
    yield "Atoll's protocol for a run"


def _change(subject: str, old: str, new: str) -> str:
    if not new.startswith("r"):
        return f"{subject} has been edited"
    if not old.startswith("r"):
        return f"{subject} had unreleased code, whose revision is unknown"
    return f"{subject} was at revision {old[1:]} and is now at revision {new[1:]}"


def _revision(kind: str, name: str) -> str:
    return f"r{revision_of(kind, name)}" if recorded_fingerprints(kind, name) else ""


@cache
def _read(path: Path) -> dict[str, dict[str, Any]]:
    return json.loads(path.read_bytes())
