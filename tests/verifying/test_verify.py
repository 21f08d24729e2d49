"""How `atoll verify` chooses runs and shares them out. The tests of the store show that it finds a changed bit."""

import multiprocessing
import os
import time
from pathlib import Path

import numpy as np
import pytest
from small_study import JDE, build, stored_files, study_with

from atoll.cli.main import main
from atoll.store.columns import Column
from atoll.store.resultfile import ResultFile, write_results
from atoll.verifying import verify


@pytest.fixture
def timed():
    """A file of 18 runs. Those of jDE took 60 s each, and of DE's only the last took under 10 s."""
    build(study_with())
    (file,) = map(ResultFile.open, stored_files())
    algorithms = np.repeat([block.setup.algorithm for block in file.blocks], list(map(len, file.blocks)))
    seconds = np.full(len(file), 60.0)
    seconds[np.flatnonzero(algorithms == "de")[-1]] = 1.0
    write_results(Path("timed.parquet"), file.blocks, file.read(file.column_names) | {"seconds": Column(seconds)})
    return "timed.parquet"


def test_long_runs_are_passed_over_and_an_algorithm_left_without_any_is_named(timed, capsys):
    assert main(["verify", timed, "--max-seconds", "10"]) == 0
    printed = capsys.readouterr().out
    assert "Passed over jde on cec2017" in printed
    assert "Passed over de" not in printed
    assert "1 of 1 runs gave the same bits" in printed


@pytest.mark.parametrize(
    ("option", "value", "words"),
    [
        ("--max-seconds", "0.5", "every run in timed.parquet took more than 0.5 s"),
        ("--max-seconds", "nan", "allowed: a number above 0"),
        ("--cores", "0", "--cores is 0"),
    ],
)
def test_a_call_that_could_repeat_nothing_is_refused(timed, capsys, option, value, words):
    assert main(["verify", timed, option, value]) == 2
    assert words in capsys.readouterr().err


def test_runs_are_repeated_side_by_side_and_a_log_shows_the_progress(monkeypatch, capsys):
    build(study_with(configurations=[JDE]))
    barrier, measure = multiprocessing.get_context("fork").Barrier(2), verify.measure

    def once_two_have_started(*run):
        barrier.wait(60)
        return measure(*run)

    monkeypatch.setattr(verify, "measure", once_two_have_started)
    assert main(["verify", "results/runs", "--sample", "2", "--cores", "2"]) == 0
    assert capsys.readouterr().err.splitlines() == ["Repeated 1 of 2.", "Repeated 2 of 2."]


def interrupt():
    raise KeyboardInterrupt


@pytest.mark.parametrize(("fault", "status"), [(interrupt, 130), (lambda: os._exit(1), 2)])
def test_an_interrupt_or_a_crash_ends_the_other_runs(monkeypatch, fault, status):
    build(study_with(configurations=[JDE], functions=[1], runs=2))

    def measure(setup, function, run):
        if run == 1:
            fault()
        time.sleep(60)
        Path("finished").touch()

    monkeypatch.setattr(verify, "measure", measure)
    assert main(["verify", "results/runs", "--cores", "2"]) == status
    assert not Path("finished").exists()
