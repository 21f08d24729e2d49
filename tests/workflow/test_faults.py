import ctypes
import os
import signal
import subprocess
import time
from pathlib import Path

import pytest
from small_study import JDE, SNAKEMAKE, build, job_counts, snakemake, stored_files, study_with, write

import atoll

CONFIG = ("--config", "studies=small.yaml", "runs_per_job=1")
# With HOLD in its environment, a job that finds as many stored as it says stops in mid-run and gives its process id.
CODE = """
import os, time
from pathlib import Path

def bowl(x):
    if os.environ.get("HOLD") == str(len(list(Path("results/runs").glob("*/*.parquet")))):
        Path("id").write_text(str(os.getpid()))
        Path("id").rename("held")
        time.sleep(600)
    return float(x @ x)
"""
STUDY = study_with(
    problems=[{"objective": "own.py:bowl", "bounds": [-1, 1]}],
    functions=None,
    configurations=[JDE],
    outputs=[{"kind": "summary_table", "name": "errors"}],
)


def held_workflow(stored):
    """Snakemake in a process group of its own, and the id of its worker."""
    options = {"env": os.environ | {"HOLD": str(stored)}, "start_new_session": True}
    with Path("log").open("w") as log:
        process = subprocess.Popen([*SNAKEMAKE, *CONFIG], stdout=log, stderr=log, **options)
    while not Path("held").exists():
        assert process.poll() is None, Path("log").read_text()
        time.sleep(0.1)
    worker = int(Path("held").read_text())
    Path("held").unlink()
    return process, worker


def test_killing_a_worker_and_then_snakemake_loses_no_finished_job(tmp_path, monkeypatch):
    for name in ("undisturbed", "disturbed"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "own.py").write_text(CODE)
        write(STUDY, tmp_path / name / "small.yaml")
    monkeypatch.chdir(tmp_path / "undisturbed")
    build(STUDY)
    monkeypatch.chdir(tmp_path / "disturbed")

    process, worker = held_workflow(stored=1)
    os.kill(worker, signal.SIGKILL)
    assert process.wait() == 1

    process, worker = held_workflow(stored=2)
    process.kill()
    process.wait()
    os.kill(worker, signal.SIGKILL)
    finished = stored_files()
    assert len(finished) == 2

    snakemake(".", "--unlock", *CONFIG)
    assert job_counts(snakemake(".", *CONFIG))["optimise"] == 1
    assert finished.items() < stored_files().items()
    table = "reports/quick/small/errors.csv"
    assert Path(table).read_text() == (tmp_path / "undisturbed" / table).read_text()
    errors = [
        atoll.load_results(tmp_path / name / "results")["error"].tolist() for name in ("undisturbed", "disturbed")
    ]
    assert errors[0] == errors[1]


def obey_permissions():
    """root may write anywhere, unless it gives that right up."""
    drop_from_bounding_set, override_permissions = 24, 1
    if os.geteuid() == 0 and ctypes.CDLL(None).prctl(drop_from_bounding_set, override_permissions, 0, 0, 0) != 0:
        raise PermissionError


@pytest.mark.parametrize(
    ("study", "message"),
    [
        (study_with(dimensions=[11]), "atoll: small.yaml: experiments.main.dimensions: cec2017 has no dimension 11"),
        (study_with(), "atoll: cannot write results/runs/"),
    ],
    ids=["bad input", "unwritable folder"],
)
def test_a_refusal_comes_in_one_line_before_any_job(tmp_path, study, message):
    write(study, tmp_path / "small.yaml")
    (tmp_path / "results").mkdir(mode=0o555)
    output = snakemake(tmp_path, *CONFIG, status=2, preexec_fn=obey_permissions)
    assert output.splitlines()[-1].startswith(message)
    assert "Traceback" not in output
    assert "compile" not in output
    assert not list(tmp_path.glob(".snakemake/locks/*"))
