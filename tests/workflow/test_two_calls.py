"""Two calls of Snakemake in one folder, which need the same runs."""

import subprocess
import time
from pathlib import Path

import pytest
from small_study import JDE, SNAKEMAKE, snakemake, study_with, write

import atoll

CODE = """
import os, time
from pathlib import Path
from shared import LEVEL

def held(x):
    while "HOLD" in os.environ and len(list(Path("results/runs").glob("*/done"))) and not os.path.exists("go"):
        Path("waiting").touch()
        time.sleep(0.1)
    return LEVEL
"""
STUDY = study_with(
    problems=[{"objective": "model/own.py:held", "bounds": [-1, 1]}], functions=None, configurations=[JDE], runs=2
)


@pytest.fixture(autouse=True)
def _project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("model").mkdir()
    Path("model/own.py").write_text(CODE)
    Path("shared.py").write_text("LEVEL = 1.0")
    for name in ("first.yaml", "second.yaml"):
        write(STUDY, name)


def test_both_finish_when_one_has_made_some_of_the_runs_and_is_making_the_others(monkeypatch):
    config = ("--config", "studies=[first.yaml, second.yaml]", "runs_per_job=1")
    with monkeypatch.context() as holding, Path("log").open("w") as log:
        holding.setenv("HOLD", "1")
        first = subprocess.Popen([*SNAKEMAKE, "first", *config], stdout=log, stderr=log)
    try:
        while not Path("waiting").exists():
            assert first.poll() is None, Path("log").read_text()
            time.sleep(0.1)
        snakemake(".", "second", *config)
    finally:
        Path("go").touch()
        status = first.wait(600)
    assert status == 0, Path("log").read_text()
    assert atoll.load_results("results/quick").groupby("study", observed=True).size().tolist() == [2, 2]


def test_the_plan_finds_the_modules_that_the_workflow_finds():
    """Unlike `python -m atoll`, the command has no working folder on its path, and -P leaves it out too."""
    command = [SNAKEMAKE[0], "-P", "-m", "atoll", "plan", "first.yaml"]
    assert "Already made: 0 of the 2 runs" in subprocess.check_output(command, text=True)
    Path("shared.py").write_text("import benchmarks  # It lies beside the Snakefile, where no job would look.")
    assert "No module named 'benchmarks'" in subprocess.run(command, capture_output=True, text=True).stderr
    assert "No module named 'benchmarks'" in snakemake(".", "-n", "--config", "studies=first.yaml", status=2)
