from pathlib import Path

import pandas as pd
import pytest
from small_study import DE, JDE, ROOT, build, plan, planned_runs, study_with, write

import atoll
from atoll.basics.errors import InputError
from atoll.cli.main import main
from atoll.jobs.evidence import load_evidence
from atoll.jobs.job import START_SECONDS
from atoll.planning.plan import make_plan
from atoll.study.reader import read_study

STUDIES = sorted((ROOT / "config/studies").glob("*.yaml"))


def runs_of(algorithm, f, functions=("1", "5"), runs=(1, 2, 3)):
    return [(algorithm, f, function, run) for function in functions for run in runs]


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, []),
        ({"configurations": [{**JDE, "label": "renamed"}], "runs": 2, "zero_below": 1, "note": "Text."}, []),
        ({"configurations": [{**DE, "parameters": {"population": 10.0, "cr": 0.9}}]}, []),
        ({"configurations": [{**DE, "grid": {"f": [0.5, 0.6, 0.8]}}, JDE]}, runs_of("de", 0.6)),
        ({"configurations": [DE, {**JDE, "parameters": {"population": 11}}]}, runs_of("jde", 0)),
        ({"configurations": [JDE], "runs": 5}, runs_of("jde", 0, runs=(4, 5))),
        ({"configurations": [JDE], "functions": [1, 3, 5]}, runs_of("jde", 0, ["3"])),
        ({"configurations": [JDE], "seed": 2}, runs_of("jde", 0)),
        ({"configurations": [JDE], "budget": 201}, runs_of("jde", 0)),
    ],
)
def test_a_change_plans_the_runs_that_it_affects_and_no_others(changes, expected):
    build(study_with())
    assert planned_runs(plan(study_with(**changes), runs_per_job=2)) == expected


def test_no_packing_and_no_order_of_work_changes_a_result(tmp_path, monkeypatch):
    study, found = study_with(traces=["diversity"]), []
    for runs_per_job, jobs in ((None, 1), (1, 9), (2, 6), (None, None)):
        (tmp_path / str(jobs)).mkdir()
        monkeypatch.chdir(tmp_path / str(jobs))
        if jobs is None:
            build(study_with(traces=["diversity"], functions=[5], runs=2))
        made = build(study, runs_per_job)
        assert jobs in (None, len(made.jobs))
        evidence = load_evidence(tmp_path / str(jobs) / "results/quick/small/main.parquet")
        found.append([evidence.runs.drop(columns="seconds"), evidence.curves(), evidence.traces()])
    for other in found[1:]:
        for expected, frame in zip(found[0], other, strict=True):
            assert len(frame) >= 18
            pd.testing.assert_frame_equal(frame, expected, check_exact=True)


def test_the_first_run_is_the_one_that_the_library_makes():
    build(study_with(seed=7))
    row = atoll.load_results("results").query("label == 'DE 0.8' and function == 'F5' and run == 1").iloc[0]
    problem = atoll.problem("cec2017", 5, 10)
    result = atoll.minimize(problem, algorithm="de", budget=200, seed=7, population=10, f=0.8)
    assert (row["error"], row["evaluations"], row["f"]) == (result.fun - problem.optimum_value, 200, 0.8)


def test_experiments_share_runs_and_each_needs_only_its_own():
    study = study_with()
    study["experiments"]["other"] = study_with(configurations=[JDE], runs=4)["experiments"]["main"]
    made = plan(study)
    assert planned_runs(made) == runs_of("de", 0.5) + runs_of("de", 0.8) + runs_of("jde", 0, runs=(1, 2, 3, 4))
    for experiment, count in zip(made.studies[0].experiments, (18, 8), strict=True):
        assert sum(len(block) for job in made.jobs_for(experiment).values() for block in job.blocks) == count


def test_a_lost_file_is_planned_again_and_nothing_else():
    first = build(study_with(), runs_per_job=1)
    job = list(first.jobs.values())[4]
    next(job.folder.glob("*.parquet")).unlink()
    ((target, again),) = plan(study_with()).jobs.items()
    assert again.blocks == job.blocks
    assert not Path(target).exists()


def test_atoll_plan_counts_what_remains(capsys):
    build(study_with(runs=1))
    assert main(["plan", str(write(study_with())), "--config", "runs_per_job=1"]) == 0
    total = next(line for line in capsys.readouterr().out.splitlines() if line.startswith("total"))
    assert total.split()[1:4] == ["6", "12", "2,400"]


def test_a_row_of_atoll_plan_counts_its_own_runs_although_a_job_is_shared(capsys):
    study = study_with()
    study["experiments"]["other"] = study_with(configurations=[JDE], runs=4)["experiments"]["main"]
    assert main(["plan", str(write(study)), "--config", "scale=paper"]) == 0
    rows = {name: cells for name, *cells in map(str.split, capsys.readouterr().out.splitlines()[3:7])}
    assert {name: cells[:3] for name, cells in rows.items()} == {
        "small": ["1", "20", "4,000"],
        "main": ["1", "18", "3,600"],
        "other": ["1", "8", "1,600"],
        "total": ["1", "20", "4,000"],
    }


def test_too_many_jobs_are_refused():
    with pytest.raises(InputError, match=r"600,000 jobs; allowed: .* raise runs_per_job"):
        plan(study_with(runs=100_000, dimensions=[10, 30]), runs_per_job=1)


def test_requests_follow_the_work_and_grow_on_retry():
    def job(**changes):
        return next(iter(plan(study_with(**changes), runs_per_job=3).jobs.values()))

    small, long, large = job(), job(budget=10**10), job(dimensions=[100], parameters={"population": 100_000})
    assert long.minutes_allowed(1) * 60 > 3 * long.seconds > small.minutes_allowed(1) * 60
    assert large.megabytes_allowed(1) > small.megabytes_allowed(1) + 2 * 8 * 100 * 100_000 / 1e6
    assert small.minutes_allowed(3) == 4 * small.minutes_allowed(1)
    assert small.megabytes_allowed(2) == 2 * small.megabytes_allowed(1)


@pytest.mark.parametrize("path", STUDIES, ids=lambda path: path.stem)
def test_each_paper_packs_into_long_jobs_and_quick_has_every_output(path):
    paper, quick = read_study(path, "paper"), read_study(path, "quick")
    seconds = [job.seconds for job in make_plan([paper]).jobs.values()]
    assert min(seconds) > 20
    assert START_SECONDS * len(seconds) < 0.05 * sum(seconds)
    drawn = {output.name for each in quick.experiments for output in each.outputs}
    kept = [each for each in paper.experiments if each.name in {other.name for other in quick.experiments}]
    assert drawn >= {output.name for each in kept for output in each.outputs if "dimensions" not in output.options}


def test_the_landscape_has_the_papers_52650_runs():
    made = make_plan([read_study(ROOT / "config/studies/fister2021.yaml", "paper")])
    landscape = next(each for each in made.studies[0].experiments if each.name == "landscape")
    assert sum(len(block.runs) for block in landscape.blocks) == 52_650
