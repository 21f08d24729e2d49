"""A path as a target says which scale and which experiments are meant."""

import pytest
from small_study import JDE, job_counts, snakemake, study_with, write

from atoll.cli.main import main

STUDIES = ("--config", "studies=small.yaml")


@pytest.fixture(autouse=True)
def _study(_working_folder):
    study = study_with(outputs=[{"kind": "summary_table", "name": "errors"}], scales={"quick": {"runs": 1}})
    study["experiments"]["other"] = study_with(configurations=[JDE], seed=2)["experiments"]["main"]
    write(study)


@pytest.mark.parametrize(
    ("targets", "scale", "runs"),
    [
        (["reports/paper/small/errors.tex"], "paper", "18"),
        (["./reports/quick/small/errors.csv"], "quick", "6"),
        (["results/paper/small/other.parquet"], "paper", "6"),
        (["reports/reference/small/data/other.parquet"], "reference", "6"),
        (["reports/paper/index.html"], "paper", "24"),
        (["small", "reports/paper/small/errors.tex"], "paper", "24"),
    ],
)
def test_atoll_plan_counts_the_runs_behind_a_path(capsys, targets, scale, runs):
    assert main(["plan", *targets, *STUDIES]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert lines[0] == f"Work that remains at scale {scale}:"
    assert next(line for line in lines if line.startswith("total")).split()[2] == runs


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        (["reports/paper/small/errors.tex", *STUDIES, "scale=quick"], "the scale paper, but this call has quick"),
        (["reports/paper/index.html", "reports/smoke/index.html", *STUDIES], "one call for each scale"),
        (["reports/paper/small/eror.tex", *STUDIES], "did you mean reports/paper/small/errors.tex?"),
        (["reports/paper/mine/errors.tex", *STUDIES], "add --config studies=PATH/mine.yaml"),
    ],
)
def test_a_path_that_cannot_be_made_says_what_to_change(capsys, arguments, advice):
    assert main(["plan", *arguments]) == 2
    assert advice in capsys.readouterr().err


def test_snakemake_takes_the_scale_from_the_path_or_says_why_not():
    output = snakemake(".", "--dry-run", "reports/paper/small/errors.tex", *STUDIES)
    assert job_counts(output)["tables.small.main"] == 1
    assert "small: 18 runs of" in output
    assert "small: make reports/paper/small/errors." in output
    output = snakemake(".", "--dry-run", "reports/paper/small/errors.tex", *STUDIES, "scale=quick", status=1)
    assert "the scale paper, but this call has quick" in output
