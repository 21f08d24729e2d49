"""A user's compiled algorithm in a study."""

import shutil
from pathlib import Path

import pytest
from little_de import write_little
from small_study import JDE, ROOT, build, plan, planned_runs, study_with

import atoll
from atoll.basics.errors import InputError
from atoll.jobs.orders import carry_out
from atoll.own_code.loading import load_function
from atoll.parts import Algorithm
from atoll.snakemake_glue.invocation import Invocation
from atoll.study.yamlfile import read_yaml

LITTLE = {"algorithm": "little.py:ALGORITHM"}


def compile_step(study):
    (step,) = Invocation(plan(study), "quick").steps_of("compile")
    return step


def test_an_edit_makes_its_runs_again_and_no_others(new_process):
    write_little()
    study = study_with(configurations=[JDE, LITTLE | {"grid": {"f": [0.5, 0.8]}}])
    build(study)
    assert list(atoll.load_results("results")["label"].unique()) == ["jDE", "Little f=0.5", "Little f=0.8"]
    for new, again in [("SCALE = 1.0  # A comment.", set()), ("SCALE = 0.9", {"little.py:ALGORITHM"})]:
        write_little("SCALE = 1.0", new)
        new_process()
        assert {run[0] for run in planned_runs(plan(study))} == again


def test_it_is_planned_at_the_engines_speed():
    write_little()
    ours, built_in = (
        sum(each.seconds for each in plan(study_with(configurations=[entry], budget=10**6)).work)
        for entry in (LITTLE, {"algorithm": "lshade"})
    )
    assert built_in <= ours < 3 * built_in


def test_a_mistake_at_one_end_of_a_grid_stops_the_study_before_any_run():
    write_little("x[c]))", "x[c + 99 * (settings.f > 0.85)]))")
    step = compile_step(study_with(configurations=[LITTLE | {"grid": {"f": [0.2, 0.4, 0.6, 0.9]}}]))
    assert [case["parameters"]["f"] for case in step.order["own"]["little.py:ALGORITHM"]] == [0.2, 0.9]
    with pytest.raises(InputError, match=r"(?s)little\.py, line 19: the index.* with f=0\.9\.\nNo run was started"):
        carry_out(step.target, step.order | {"cores": 1})


def test_compiling_is_not_counted_in_a_runs_seconds():
    Path("own.py").write_text(
        "import numba, time\n"
        "def search(problem, rng):\n"
        "    start = time.process_time()\n"
        "    point = numba.njit(lambda x: 0.5 * x)(problem.bounds[:, 0])\n"
        "    open('compiling.txt', 'w').write(repr(time.process_time() - start))\n"
        "    problem(point)\n"
    )
    build(study_with(configurations=[{"algorithm": "own.py:search"}], functions=[1], runs=1))
    assert atoll.load_results("results")["seconds"].item() < 0.5 * float(Path("compiling.txt").read_text())


def test_the_example_makes_its_ablation_and_is_lshade_without_its_changes():
    shutil.copytree(ROOT / "examples/own-variant", ".", dirs_exist_ok=True)
    study = read_yaml(Path("own-variant.yaml"))
    step = compile_step(study | {"runs": 1, "budget": 100})
    carry_out(step.target, step.order | {"cores": 1})
    build(study, scale="smoke")
    errors = atoll.load_results("results").groupby("label", observed=True)["error"].sum()
    assert errors.nunique() == 4
    made = {path.name for path in Path("reports/smoke/small").iterdir()}
    assert {"effects.csv", "population.pdf", "scale-factor.pdf", "complexity.csv"} < made

    variant = load_function("ranked_lshade.py:ALGORITHM", (Algorithm,))
    problem = atoll.problem("cec2017", 5, 10)
    unchanged = atoll.minimize(problem, algorithm=variant, seed=1, ranked=False, curved=False)
    assert unchanged.history.tobytes() == atoll.minimize(problem, algorithm="lshade", seed=1).history.tobytes()
