"""Problems with constraints, and of different sizes, from a study to its stored runs and its tables."""

import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from small_study import JDE, ROOT, build, plan, planned_runs, stored_files, study_with

import atoll
from atoll.basics.errors import InputError
from atoll.cli.main import main
from atoll.jobs.journals import journaled
from atoll.own_code.watching.watch import Watch
from atoll.perform import measure
from atoll.store.resultfile import ResultFile
from atoll.study.config import read_config
from atoll.study.reader import read_study
from atoll.study.yamlfile import read_yaml

OWN = """
from scipy.optimize import NonlinearConstraint
def cost(x, shift=0):
    return x[..., 0] + x[..., 1] + shift
def product(x):
    return x[..., 0] * x[..., 1]
LIMITS = [NonlinearConstraint(product, 1, 9e9)]
def both(x, shift):
    return cost(x, shift), product(x)
GIVEN = NonlinearConstraint(None, 1, 9e9)
NEVER = [NonlinearConstraint(lambda x: x[0], -float("inf"), -1), NonlinearConstraint(lambda x: x[1], -2, -2)]
def walk(problem, rng):
    problem([[0, 0], [2, 2], [0.5, 0.5]])
    problem([[3, 3], [1, 1.00005], [1, 1]])
    while True:
        problem([4, 4])
"""
PROBLEM = {"objective": "own.py:cost", "bounds": [[0, 4], [0, 4]], "constraints": "own.py:LIMITS", "optimum": 2}
BEAM = {"suite": "designs", "functions": ["welded-beam"]}


@pytest.fixture(autouse=True)
def _own_file():
    Path("own.py").write_text(OWN)


def study_of(*problems, **changes):
    settings = {"problems": list(problems), "functions": None, "dimensions": None, "configurations": [JDE]}
    return study_with(**settings | changes)


def table(name):
    return pd.read_csv(f"reports/quick/small/{name}.csv")


def output(kind, **options):
    return {"kind": kind, "name": kind, "options": options}


def formats():
    return sorted(ResultFile.open(path).header["format"] for path in stored_files())


def test_the_first_success_is_exact_and_the_mean_violation_is_cec2006s():
    never = PROBLEM | {"name": "never", "constraints": "own.py:NEVER", "equality_tolerance": 0.5}
    build(
        study_of(
            PROBLEM,
            never,
            configurations=[{"algorithm": "own.py:walk"}],
            runs=1,
            budget=20,
            outputs=[output("design_table")],
        )
    )
    runs = atoll.load_results("results").set_index("function")
    columns = ["error", "value", "violation", "mean_violation", "first_success", "evaluations"]
    assert runs.loc["cost", columns].tolist() == [0, 2, 0, 0, 5, 20]
    # At (0, 0), g is 1 and |h| is 2, of which the tolerance forgives 0.5.
    assert runs.loc["never", columns].tolist() == [np.inf, np.inf, 2.5, 1.5, np.inf, 20]
    # Its value of 0 lies below the optimum, and stands apart.
    for frame in (runs, table("design_table")):
        np.testing.assert_equal(frame[["value", "infeasible_value"]].to_numpy(), [[2, np.nan], [np.inf, 0]])
    assert "stated optimum" not in str(ResultFile.open(Path("results/quick/small/main.parquet")).header["warnings"])


def test_every_way_to_call_gives_the_same_run_and_a_journal_replays_it():
    simulator = PROBLEM | {"objective": "own.py:both", "constraints": "own.py:GIVEN"}
    for problem in (PROBLEM, simulator):
        found = []
        for keys in ({}, {"vectorized": True}, {"journal": True}, {"journal": True}):
            study = study_of(problem | {"args": [7], "integrality": [True, False]} | keys)
            (block,) = (block for job in plan(study).jobs.values() for block in job.blocks)
            with journaled(block.setup, block.functions[0], 1, Watch(())) as with_journal:
                run = measure(block.setup, block.functions[0], 1, with_journal)
            found.append((run["value"], run["violation"], *run["best_point"]))
        ((value, violation, x, y),) = set(found)
        assert (value, violation, x % 1) == (x + y + 7, 0, 0)
        assert 1 <= x * y < 1.5


def test_an_edit_of_the_constraints_makes_the_runs_again(new_process):
    Path("limits.py").write_text("from scipy.optimize import Bounds\nBOX = Bounds(1, 3)\n")
    study = study_of(PROBLEM | {"constraints": "limits.py:BOX"})
    build(study)
    for text, again in [("Bounds(1, 3)  # A comment.", 0), ("Bounds(2, 3)", 3)]:
        Path("limits.py").write_text(f"from scipy.optimize import Bounds\nBOX = {text}\n")
        new_process()
        assert len(planned_runs(plan(study))) == again


def test_only_files_with_constraints_are_in_format_2_and_all_verify_and_export(capsys):
    free = {"objective": "own.py:cost", "name": "free", "bounds": [[0, 4]] * 3}
    build(study_of(free, dimensions=[3]))
    assert formats() == [1]
    assert "violation" not in atoll.load_results("results")
    rivals = [JDE, {"algorithm": "de"}]
    study = study_of(free, {"suite": "cec2006", "functions": ["g05", "g24"]}, configurations=rivals)
    assert len(planned_runs(plan(study))) == 15
    build(study)
    assert set(formats()) == {1, 2}
    runs = atoll.load_results("results")
    assert runs.groupby("function", observed=True)["violation"].count().tolist() == [0, 6, 6]
    for run in runs.query("function != 'free'").itertuples():
        problem = atoll.problem("cec2006", run.function)
        value = run.infeasible_value if run.violation else run.value
        assert (value, run.violation) == (problem(run.best_point), problem.violation(run.best_point))
    assert main(["verify", "results", "--cores", "1"]) == 0

    assert main(["export", "results/quick/small/main.parquet", "--out", "out"]) == 0
    assert main(["compare", "out/best_points.csv", "--out", "again", "--column", "ignore=dimension"]) == 0
    rates = pd.read_csv("again/feasibility.csv").groupby("function")["feasible_rate"].mean()
    assert rates.to_dict() == {"g05": 0, "g24": 1}


def test_mean_rates_leave_out_g20_and_say_what_they_leave_out():
    suite = {"suite": "cec2006", "functions": ["g20", "g24"], "prefix": "c-"}
    unknown = {key: value for key, value in PROBLEM.items() if key != "optimum"}
    build(study_of(suite, unknown, runs=1, outputs=[output("success_table")]))
    feasible, success, *_ = Path("reports/quick/small/success_table.tex").read_text().split(r"\caption")[1:]
    assert table("success_table")["feasible_rate"].tolist() == [0, 1, 1]
    assert "Mean & 100" in feasible
    assert "The mean leaves out c-g20." in feasible
    assert "The mean leaves out c-g20, cost." in success


def test_the_best_design_has_the_lowest_value_even_where_errors_count_as_zero():
    build(study_of(PROBLEM, zero_below=10, outputs=[output("design_table")]))
    values = atoll.load_results("results")["value"]
    assert table("design_table")["value"].item() == pytest.approx(values.min(), rel=1e-12)
    assert values.min() < values[0]


def test_a_competitor_needs_violations_and_gives_the_values_of_designs():
    study = study_of(BEAM, competitors=["theirs.csv"], outputs=[output("mean_table"), output("design_table")])
    for text, message in [
        ("value\nX,welded-beam,1.8", "no violations"),
        ("error,violation\nX,welded-beam,0,0", "not errors"),
    ]:
        Path(f"{len(text)}.csv").write_text(f"algorithm,function,{text}\n")
        with pytest.raises(InputError, match=message):
            plan(study_of(BEAM, competitors=[f"{len(text)}.csv"]))
    Path("theirs.csv").write_text("algorithm,function,value,violation\nX,welded-beam,1.724853,0\nY,welded-beam,0.1,2\n")
    build(study)
    assert table("mean_table")["mean"].tolist()[1:] == [1.724853, np.inf]
    assert "1.724853" in Path("reports/quick/small/mean_table.tex").read_text()


@pytest.mark.parametrize(
    ("study", "message"),
    [
        (study_of(BEAM, dimensions=[4]), "has its own dimension; allowed: own"),
        (study_of(BEAM, {"suite": "cec2017"}), "F1 has no dimension of its own"),
        (study_of(PROBLEM | {"constraints": "own.py:LIMIT"}), "unknown name 'LIMIT'"),
        (study_of(PROBLEM | {"constraints": "own.py:product"}), "own.py:product: .* allowed: a NonlinearConstraint"),
        (study_of(BEAM, outputs=[output("q_test_table")]), "q_test_table cannot allow for infeasible runs"),
        (study_of(BEAM, outputs=[output("mean_table", dimensions=[4])]), "dimensions goes by dimension"),
        (study_with(outputs=[output("design_table")]), "add `best_points: true`"),
        (study_of(BEAM, outputs=[output("success_table")], target=1e-8), "can end a run before it succeeds"),
    ],
)
def test_a_mistake_is_refused_before_any_run(study, message):
    with pytest.raises(InputError, match=message):
        plan(study)


def test_the_ready_study_has_cec2006s_protocol():
    assert main(["init", "entry", "--competition", "cec2006"]) == 0
    (experiment,) = read_study(*read_config(Path("entry/config")).studies, "paper").experiments
    assert sum(map(len, experiment.blocks)) == 4 * 24 * 25
    assert {(block.setup.budget, block.setup.target) for block in experiment.blocks} == {(500_000, None)}


def test_the_example_ends_in_a_table_of_designs():
    for name in ("designs", "own-variant"):
        shutil.copytree(ROOT / "examples" / name, name)
    shutil.copy("designs/column.py", ".")
    text = Path("designs/designs.yaml").read_text().replace("../own-variant", "own-variant")
    Path("designs.yaml").write_text(text)
    build(read_yaml(Path("designs.yaml")) | {"scales": {}, "runs": 1, "functions": ["welded-beam", "column"]})
    beam = table("best-designs").set_index(["function", "label"]).loc["welded-beam", "Mine"]
    assert beam["x1":"x4"].tolist() == pytest.approx([0.20573, 3.47049, 9.03662, 0.20573], abs=1e-5)
    latex = Path("reports/quick/small/values.tex").read_text()
    assert "1.724852" in latex
    assert latex.count(r"\caption{Final values") == latex.count(r"\caption") == 1
