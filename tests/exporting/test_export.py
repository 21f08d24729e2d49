"""An export read back gives the same errors, and so the same ranks."""

import csv
import subprocess
import sys
from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from made_up import evidence_of

import atoll
from atoll.cli.main import main
from atoll.exporting.layouts import write_export
from atoll.importing.comparison import as_evidence, ranking
from atoll.importing.results import read_results
from atoll.jobs.evidence import load_evidence
from atoll.store.checkpoints import checkpoints

LABELS = ["DE_best & 50% <b>$x$", "=1+1", "../x", "'=1+1", "de", "DE", "NA", "-", "7", 'a "b", c; d', "Рой", "Total"]
FUNCTIONS = {"F1": "1", "f12": "12", "soco_3": "soco_3", "@a/b": "@a/b", "Mean": "Mean"}
EXPORTS = ["cec", "iohanalyzer.csv"]
STUDY = """
problems: [{suite: cec2017, functions: [1, 5]}]
dimensions: [10]
runs: 3
budget: 2050
target: 150
zero_below: 140
experiments:
  main:
    configurations:
      - {label: "=1+1", algorithm: jde}
      - {label: "../x", algorithm: jde, budget: 50}
"""


def made_up(errors, budget):
    """Each curve falls to its final error by the evaluations that remain."""
    evidence = evidence_of(errors)
    curves = evidence.runs.drop(columns="evaluations").merge(
        pd.Series(np.unique(checkpoints(budget)), name="evaluations"), how="cross"
    )
    return replace(evidence, curves=lambda: curves.assign(error=curves["error"] + (budget - curves["evaluations"])))


def final_errors(runs):
    return {key: list(errors) for key, errors in runs.groupby(["label", "dimension", "function"])["error"]}


@settings(derandomize=True, database=None, deadline=None, max_examples=12)
@example(LABELS, list(FUNCTIONS), [np.inf, 0.0], 100_000)
@given(
    st.lists(st.sampled_from(LABELS), min_size=1, max_size=3, unique=True),
    st.lists(st.sampled_from(list(FUNCTIONS)), min_size=1, max_size=2, unique=True),
    st.lists(st.floats(allow_nan=False), min_size=1, max_size=14),
    st.integers(1, 10**7),
)
def test_errors_and_names_come_back_exactly(tmp_path_factory, labels, functions, values, budget):
    cells = list(product(labels, [30], functions))
    errors = {cell: np.roll(values, position).tolist() for position, cell in enumerate(cells)}
    folder = tmp_path_factory.mktemp("export")
    write_export(made_up(errors, budget), folder / "out")
    expected = {(label, 30, FUNCTIONS[function]): each for (label, _, function), each in errors.items()}
    for name in EXPORTS:
        imported = read_results([folder / "out" / name])
        assert final_errors(imported.runs) == expected
        assert set(imported.runs["evaluations"]) == {budget}
    written = [path.relative_to(folder).as_posix().lower() for path in folder.rglob("*.txt")]
    assert len({path for path in written if path.startswith("out/cec/")}) == len(cells)


def test_the_layouts_are_the_competitions_and_iohanalyzers(tmp_path):
    write_export(made_up({("jDE", 10, "F5"): [0.5, np.nan], ("=1+1", 10, "F5"): [1, 2]}, 100_000), tmp_path)
    spent = np.array([1, 2, 3, 5, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100]) * 1000
    assert np.loadtxt(tmp_path / "cec" / "jDE_5_10.txt").tolist() == [[100_000.5 - each, np.inf] for each in spent]
    with (tmp_path / "iohanalyzer.csv").open() as file:
        header, first, *_, last = csv.reader(file)
    assert header == ["evaluations", "error", "function", "algorithm", "dimension", "run"]
    assert first == ["10", "99990.5", "5", "jDE", "10", "1"]
    assert last == ["100000", "2.0", "5", "'=1+1", "10", "2"]


def test_a_file_lost_from_an_export_is_missed(tmp_path):
    write_export(made_up({("A", 10, "F1"): [1], ("A", 10, "F2"): [1]}, 100), tmp_path)
    (tmp_path / "cec" / "A_2_10.txt").unlink()
    with pytest.raises(atoll.InputError, match=r"A_2_10.txt: listed in atoll-index.csv, but missing"):
        read_results([tmp_path / "cec"])


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    (folder / "tiny.yaml").write_text(STUDY)
    snakemake = [sys.executable, "-m", "snakemake", "--snakefile", Path(__file__).parents[2] / "Snakefile"]
    subprocess.run([*snakemake, "--cores", "1", "--config", "studies=tiny.yaml"], cwd=folder, check=True)
    return folder / "results"


def test_a_study_read_back_has_the_same_ranks(results, tmp_path):
    evidence = load_evidence(results / "quick" / "tiny" / "main.parquet")
    assert (evidence.runs["evaluations"] < 2050)[evidence.runs["label"] == "=1+1"].any(), "a run must reach the target"
    assert main(["export", str(results), "--out", str(tmp_path)]) == 0
    for name in EXPORTS:
        again = as_evidence(read_results([tmp_path / "quick" / "tiny" / "main" / name]), zero_below=140)
        assert final_errors(again.runs) == final_errors(evidence.runs)
        assert ranking(again, "mean") == ranking(evidence, "mean")


def test_an_earlier_export_and_the_jobs_files_are_refused(results, tmp_path, capsys):
    command = ["export", str(results / "quick" / "tiny" / "main.parquet"), "--out", str(tmp_path)]
    assert [main(command), main(command), main(["export", str(results / "runs"), *command[2:]])] == [0, 2, 2]
    exists, jobs = capsys.readouterr().err.splitlines()
    assert "atoll-index.csv exists" in exists
    assert "holds no collected experiment" in jobs
