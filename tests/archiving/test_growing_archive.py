"""The archive as a second store that grows a piece at a time."""

import shutil
from pathlib import Path

import pandas as pd
import pytest
from small_study import DE, JDE, build, plan, planned_runs, study_with, write

import atoll
from atoll.basics.errors import InputError
from atoll.cli.main import main
from atoll.jobs.evidence import load_evidence
from atoll.jobs.orders import carry_out
from atoll.planning.plan import make_plan
from atoll.study.reader import read_study

FOLDER = Path("reports/reference")
MEANS = {"kind": "summary_table", "name": "errors"}
ON_F1 = {"kind": "q_test_table", "name": "q", "options": {"functions": [1]}}
ON_BOTH = {"kind": "q_test_table", "name": "q"}
CONFIG = ["--config", "studies=small.yaml"]


def pieces():
    return {path: path.read_bytes() for path in FOLDER.rglob("*.parquet")}


def fresh_clone():
    shutil.rmtree("results", ignore_errors=True)


def errors(folder):
    runs = atoll.load_results(folder).astype({"label": str, "function": str})
    return sorted(runs[["label", "function", "run", "error"]].itertuples(index=False))


def test_its_runs_count_for_any_scale_and_study_as_far_as_they_kept_enough():
    build(study_with(outputs=[ON_F1]), scale="reference")
    fresh_clone()
    assert not make_plan([read_study(write(study_with(outputs=[ON_F1]), "other.yaml"), "paper")]).jobs
    assert {run[2:] for run in planned_runs(plan(study_with(runs=4)))} == {("1", 4), ("5", 4)}
    wider = plan(study_with(outputs=[ON_BOTH]))
    assert {run[2] for run in planned_runs(wider)} == {"5"}
    assert list(wider.passed_over.values()) == [9]
    assert len(planned_runs(make_plan([read_study(write(study_with()), "quick")], archive=None))) == 18


@pytest.mark.parametrize("is_copied", [False, True])
def test_no_curve_is_drawn_from_part_of_a_sample(is_copied):
    build(study_with(outputs=[ON_F1]), scale="reference")
    fresh_clone()
    if is_copied:
        shutil.move(FOLDER / "small/data", "results/runs/copied")
    collected = Path("results/quick/small/main.parquet")
    build(study_with(outputs=[ON_F1], runs=4))
    assert load_evidence(collected).curves().groupby("function", observed=True)["run"].nunique().to_dict() == {"F1": 4}
    with pytest.raises(InputError, match="3 of 24 runs' curves are missing, first run 1 of jde on cec2017 function 5"):
        load_evidence(collected, uses=[("", ["jDE"], ["F5"], [10])])
    build(study_with(outputs=[ON_BOTH], runs=4))
    assert load_evidence(collected).curves().groupby("function", observed=True)["run"].nunique().tolist() == [4, 4]


def test_an_experiment_grows_on_fresh_clones_and_nothing_is_rewritten():
    build(study_with(runs=2, outputs=[MEANS]), scale="reference")
    long = study_with(runs=5, outputs=[MEANS])
    while True:
        fresh_clone()
        before, jobs = pieces(), list(plan(long, 3, "paper").jobs.items())
        if not jobs:
            break
        for target, job in jobs[:4]:
            carry_out(target, job.order())
        assert main(["archive", *CONFIG, "scale=paper"]) == 0
        assert before.items() < pieces().items()
        # A piece that leaves gaps changes no output.
        assert main(["redraw", str(FOLDER), *CONFIG]) == 0
        assert set(pd.read_csv(FOLDER / "small/errors.csv")["runs"]) == {2 if jobs[4:] else 5}
    assert len(before) == 3
    archived = errors(FOLDER)
    shutil.rmtree("reports")
    build(long)
    assert archived == errors("results")


def test_the_latest_meaning_of_a_label_is_the_one_that_is_read():
    for population in (10, 12, 10):
        build(study_with(configurations=[DE, {**JDE, "parameters": {"population": population}}]), scale="reference")
        assert errors(FOLDER) == errors("results")
    assert len(pieces()) == 3


def test_times_from_the_archive_serve_its_own_experiment_alone_and_are_marked():
    study = study_with(outputs=[{"kind": "running_time_table", "name": "times"}])
    build(study, scale="reference")
    assert "may be one between machines" in Path(FOLDER, "small/times.tex").read_text()
    fresh_clone()
    assert make_plan([read_study(write(study, "other.yaml"), "quick")]).jobs
    assert not build(study).jobs
    assert "The times of 18 of the 18 runs are the archive" in Path("reports/quick/small/times.tex").read_text()


def test_an_export_is_the_same_whether_or_not_the_archive_supplied_the_runs():
    build(study_with())
    assert main(["export", "results/quick", "--out", "direct"]) == 0
    build(study_with(runs=2), scale="reference")
    fresh_clone()
    build(study_with())
    assert main(["export", "results/quick", "--out", "archived"]) == 0
    direct, archived = (Path(folder, "small/main/iohanalyzer.csv").read_bytes() for folder in ("direct", "archived"))
    assert direct == archived


def test_verify_samples_every_algorithm_and_suite(capsys):
    problems = [{"suite": "cec2017", "functions": [1, 3, 4]}, {"suite": "yao1999", "functions": [1], "prefix": "y"}]
    build(study_with(problems=problems, functions=None, runs=20), scale="reference")
    assert main(["verify", str(FOLDER), "--sample", "1"]) == 0
    assert "covers 2 algorithms and 2 suites.\n4 of 4 runs" in capsys.readouterr().out
