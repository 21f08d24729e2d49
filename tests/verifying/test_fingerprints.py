from dataclasses import replace

import pytest

from atoll.registry import algorithm_names, find_algorithm
from atoll.store.revisions import ALGORITHMS, recorded_fingerprints
from atoll.verifying import probes
from atoll.verifying.fingerprints import PROBES, RECORD, changed_cases, subjects


@pytest.mark.parametrize(("kind", "name"), subjects())
def test_a_revision_keeps_its_bits(kind, name):
    assert recorded_fingerprints(kind, name).keys() >= PROBES[kind](name).keys(), f"record new cases: {RECORD} {name}"
    assert changed_cases(kind, name) == [], f"stored runs are outdated by this: raise the revision, then {RECORD}"


@pytest.mark.parametrize("name", algorithm_names())
def test_every_choice_is_probed_where_it_has_an_effect(name):
    algorithm, recorded = find_algorithm(name), recorded_fingerprints(ALGORITHMS, name)
    for key, parameter in algorithm.parameters.items():
        if isinstance(parameter.default, bool | str):
            others = [digest for case, digest in recorded.items() if case.startswith(f"{key}: ")]
            companions = probes.companions(algorithm, key)
            default = probes.fingerprint_of_runs(algorithm, companions) if companions else recorded[probes.DEFAULTS]
            assert len({default, *others}) == (len(parameter.choices) or 2), key


@pytest.mark.parametrize("name", algorithm_names())
def test_recording_traces_changes_no_result(name):
    algorithm = find_algorithm(name)
    traced = probes.fingerprint_of_runs(algorithm, {}, algorithm.traces)
    assert traced == recorded_fingerprints(ALGORITHMS, name)[probes.DEFAULTS]


def test_a_slightly_different_algorithm_is_noticed(monkeypatch):
    jde = find_algorithm("jde")
    nudged = jde.parameters | {"initial_f": replace(jde.parameters["initial_f"], default=0.5 + 2**-53)}
    monkeypatch.setattr("atoll.algorithms.classic.jde.ALGORITHM", replace(jde, parameters=nudged))
    assert "defaults" in changed_cases(ALGORITHMS, "jde")
