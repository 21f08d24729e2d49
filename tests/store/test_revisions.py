"""Which stored runs count, and what is said of those that do not."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest
from small_study import JDE, ROOT, build, plan, planned_runs, stored_files, study_with

import atoll
from atoll.basics.errors import InputError
from atoll.basics.parameters import Parameter
from atoll.cli.main import main
from atoll.planning.plan import make_plan
from atoll.registry import algorithm_names, find_algorithm
from atoll.store import revisions
from atoll.store.archive import open_archive
from atoll.study.reader import read_study
from atoll.verifying import probes


def changed_jde(monkeypatch, new_process, **changes):
    monkeypatch.setattr("atoll.algorithms.classic.jde.ALGORITHM", replace(find_algorithm("jde"), **changes))
    new_process()


def test_runs_stored_before_there_were_revisions_are_reused_with_those_of_own_code(capsys):
    """Never remake this folder: it stands for results that users already have."""
    shutil.copytree(Path(__file__).with_name("before-revisions"), ".", dirs_exist_ok=True)
    assert not make_plan([read_study(Path("mixed.yaml"), "quick")]).jobs
    assert main(["verify", "results"]) == 0
    assert "8 of 8 runs" in capsys.readouterr().out


def test_no_committed_run_is_orphaned():
    files = [file for pieces in open_archive(ROOT / "reports/reference").values() for file in pieces]
    assert len(files) > 20
    assert {
        change for file in files for block in file.blocks for change in revisions.changes_since(block.setup)
    } == set()


def test_a_new_revision_makes_its_runs_again_and_says_why(monkeypatch, new_process, capsys):
    build(study_with())
    changed_jde(monkeypatch, new_process, revision=2)
    records = revisions._read(revisions.FINGERPRINTS)["algorithms"]
    monkeypatch.setitem(records, "jde", {**records["jde"], "revision": 2})
    assert {run[0] for run in planned_runs(plan(study_with()))} == {"jde"}
    assert main(["plan", "small.yaml"]) == 0
    printed = capsys.readouterr().out
    assert "Already made: 12 of the 18 runs" in printed
    assert "6 stored runs will be made again, because jde was at revision 1 and is now at revision 2." in printed


def test_an_added_parameter_keeps_the_runs_of_its_default(monkeypatch, new_process):
    build(study_with(configurations=[JDE]))
    changed_jde(monkeypatch, new_process, parameters={**find_algorithm("jde").parameters, "new": Parameter(0, "")})
    assert not build(study_with(configurations=[JDE], outputs=[{"kind": "q_test_table", "name": "q"}])).jobs
    assert plan(study_with(configurations=[JDE], parameters={"new": 1})).jobs


def test_a_machine_with_other_bits_stores_nothing(monkeypatch):
    records = revisions._read(revisions.FINGERPRINTS)["suites"]["cec2017"]["cases"]
    monkeypatch.setitem(records, "5: 10", "another")
    with pytest.raises(
        InputError, match=r"^cec2017 does not give the bits recorded for its revision 1 \(case '5: 10'\)"
    ):
        build(study_with())
    assert not stored_files()


def test_one_island_shares_its_runs_among_migration_rates():
    grid = {"islands": [1, 2], "migration_probability": [0, 0.5]}
    study = study_with(configurations=[{"algorithm": "gpvajde", "grid": grid}], budget=2000)
    assert len(planned_runs(build(study))) == 3 * 6
    runs = atoll.load_results("results")
    assert runs.groupby(["islands", "migration_probability"]).size().tolist() == [6] * 4
    assert main(["verify", "results/quick", "--sample", "24"]) == 0


@pytest.mark.parametrize("name", algorithm_names())
def test_a_parameter_that_is_declared_without_effect_has_none(name):
    algorithm = find_algorithm(name)
    for key in algorithm.parameters:
        for value in [1, algorithm.parameters[key].default]:
            try:
                given = algorithm.resolve({key: value})
            except InputError:
                continue
            if idle := algorithm.without_effect(given):
                assert probes.fingerprint_of_runs(algorithm, given | idle) == probes.fingerprint_of_runs(
                    algorithm, given
                )
    assert not algorithm.without_effect(algorithm.resolve({}))


def test_runs_with_more_traces_serve_those_with_fewer():
    traced = study_with(configurations=[{"algorithm": "gpvajde"}], traces=["diversity", "island_size"])
    build(traced)
    traced["experiments"]["main"]["traces"] = ["island_size"]
    assert not build(traced).jobs
    assert main(["verify", "results/quick"]) == 0
    traced["experiments"]["main"]["traces"] = ["reference_size"]
    assert list(plan(traced).passed_over.values()) == [6]
