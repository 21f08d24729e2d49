"""Hold built-in code to the bits of its revision. Run this module, with or without names, to record new cases."""

import json
import sys
from collections.abc import Collection, Iterable, Iterator

from atoll.basics.errors import InputError
from atoll.registry import algorithm_names, find_suite, suite_names
from atoll.store.identity import Block
from atoll.store.revisions import ALGORITHMS, FINGERPRINTS, PROTOCOL, SUITES, recorded_fingerprints, revision_of
from atoll.verifying import probes

RECORD = "python -m atoll.verifying.fingerprints"
PROBES = {ALGORITHMS: probes.algorithm_probes, SUITES: probes.suite_probes, PROTOCOL: probes.protocol_probes}


def subjects() -> list[tuple[str, str]]:
    """Everything that has a revision, by kind and name."""
    algorithms, suites = [(ALGORITHMS, name) for name in algorithm_names()], [(SUITES, name) for name in suite_names()]
    return [*algorithms, *suites, (PROTOCOL, PROTOCOL)]


def changed_cases(kind: str, name: str, among: Collection[str] | None = None) -> list[str]:
    recorded, cases = recorded_fingerprints(kind, name), PROBES[kind](name)
    wanted = [case for case in recorded if among is None or case in among]
    return [case for case in wanted if case not in cases or cases[case]() != recorded[case]]


def check_bits(blocks: Iterable[Block], kinds: Collection[str] = (ALGORITHMS, SUITES)) -> None:
    """Refuse to make these runs if this machine would not give them the bits that every other machine does."""
    wanted: dict[tuple[str, str], set[str]] = {(PROTOCOL, PROTOCOL): {"streams", "checkpoints"}}
    for block in blocks:
        for kind, name, cases in _cases_behind(block):
            if kind in kinds:
                wanted.setdefault((kind, name), set()).update(cases)
    for (kind, name), among in wanted.items():
        if changed := changed_cases(kind, name, among):
            raise InputError(
                f"{name} does not give the bits recorded for its revision {revision_of(kind, name)} (case"
                f" {changed[0]!r}), so no run was stored. If you have edited Atoll, raise that revision and run"
                f" `{RECORD}`. Otherwise this compiler or processor computes differently: empty the compile cache and"
                " install the versions in envs/requirements.lock"
            )


def _cases_behind(block: Block) -> Iterator[tuple[str, str, list[str]]]:
    setup = block.setup
    if setup.algorithm in algorithm_names():
        choices = [probes.case_name(*parameter) for parameter in setup.parameters]
        traces = [f"trace {name}" for name in setup.sampled]
        yield ALGORITHMS, setup.algorithm, [probes.DEFAULTS, probes.CONSTRAINTS, *choices, *traces]
    if not setup.objective:
        nearest = min(probes.probed_dimensions(find_suite(setup.suite)), key=lambda each: abs(each - setup.dimension))
        yield SUITES, setup.suite, [probes.case_name(function, nearest) for function in block.functions]


def record(names: Collection[str]) -> None:
    """Adds new cases and new revisions. A recorded case is never overwritten within its revision."""
    records = json.loads(FINGERPRINTS.read_bytes())
    for kind, name in (subject for subject in subjects() if not names or subject[1] in names):
        found = {case: probe() for case, probe in PROBES[kind](name).items()}
        if changed := [case for case, old in recorded_fingerprints(kind, name).items() if found.get(case) != old]:
            sys.exit(f"{name} now gives other bits in the case {changed[0]!r}; undo that, or raise its revision")
        records[kind][name] = {"revision": revision_of(kind, name), "cases": found}
    FINGERPRINTS.write_text(json.dumps(records, indent=1, sort_keys=True) + "\n")


if __name__ == "__main__":
    record(sys.argv[1:])
