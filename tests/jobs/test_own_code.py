from pathlib import Path

import pytest
from small_study import JDE, build, plan, stored_files, study_with

import atoll
from atoll.basics.errors import InputError
from atoll.cli.main import main
from atoll.jobs.evidence import load_evidence
from atoll.own_code.loading import load_function
from atoll.store.columns import Column
from atoll.store.resultfile import open_all, write_results

CODE = '''
import numpy as np

SHIFT = 1.0

def square(x):
    return x * x

def bowl(x):
    """Least at SHIFT."""
    return np.sum(square(x - SHIFT), axis=-1) + 3

def sample(problem, rng, size=7):
    while True:
        problem(rng.uniform(*problem.bounds.T, (size, problem.dimension)))

def stray(problem, rng):
    problem(problem.bounds[:, 1] + 1)
'''
BOWL = {"objective": "own.py:bowl", "bounds": [-2, 2], "optimum": 3}
OWN = {"algorithm": "own.py:sample"}


@pytest.fixture(autouse=True)
def _own_files(_working_folder):
    Path("own.py").write_text(CODE)
    Path("data.txt").write_text("1")


def mixed(objective=BOWL, **changes):
    problems = [{"suite": "cec2017", "functions": [1]}, objective]
    return study_with(**{"problems": problems, "functions": None, "configurations": [JDE, OWN], **changes})


def test_own_code_runs_on_the_same_budget_and_can_be_verified():
    build(mixed(configurations=[JDE, {**OWN, "grid": {"size": [7, 30]}}], budget=1000))
    runs = atoll.load_results("results")
    assert list(runs["label"].unique()) == ["jDE", "sample size=7", "sample size=30"]
    assert (len(runs), set(runs["evaluations"])) == (18, {1000})
    errors = runs[runs["function"] == "bowl"].groupby("algorithm", observed=True)["error"]
    assert 0 <= errors.min()["jde"] < errors.max()["jde"] < min(errors.min()["own.py:sample"], 1)
    assert main(["verify", "results/runs"]) == 0


def test_a_vectorised_objective_with_bounds_for_each_variable_gives_the_same_errors():
    errors = []
    for objective in (BOWL, {**BOWL, "vectorized": True, "bounds": [[-2, 2]] * 10}):
        assert build(mixed(objective)).jobs
        errors.append(atoll.load_results("results")["error"].tolist())
    assert errors[0] == errors[1]


ON_BOWL = {("jde", "bowl"), ("own.py:sample", "bowl")}
BY_SAMPLE = {("own.py:sample", "1"), ("own.py:sample", "bowl")}


@pytest.mark.parametrize(
    ("file", "old", "new", "expected"),
    [
        ("own.py", '"""Least at SHIFT."""', "# A comment.", set()),
        ("own.py", "[:, 1] + 1", "[:, 1] + 2", set()),
        ("own.py", "rng.uniform(*problem.bounds.T,", "rng.uniform(0, 1,", BY_SAMPLE),
        ("own.py", "x * x", "abs(x)", ON_BOWL),
        ("own.py", "SHIFT = 1.0", "SHIFT = 0.5", ON_BOWL),
        ("own.py", "SHIFT = 1.0", "SHIFT = 1.0\nVERSION = 2", ON_BOWL | BY_SAMPLE),
        ("data.txt", "1", "2", ON_BOWL),
    ],
)
def test_an_edit_reruns_only_what_uses_it(file, old, new, expected, new_process):
    study = mixed({**BOWL, "data": ["data.txt"]})
    build(study)
    assert old in Path(file).read_text()
    Path(file).write_text(Path(file).read_text().replace(old, new))
    new_process()
    blocks = [block for job in plan(study).jobs.values() for block in job.blocks]
    assert {(block.setup.algorithm, *block.functions) for block in blocks} == expected


def test_a_function_that_is_reached_without_its_name_counts_too(new_process):
    code = CODE.replace("square(x - SHIFT)", "globals()['square'](x)")
    Path("own.py").write_text(code)
    build(mixed())
    Path("own.py").write_text(code.replace("x * x", "abs(x)"))
    new_process()
    assert plan(mixed()).jobs


def test_a_file_may_define_dataclasses_and_compiled_functions():
    Path("own.py").write_text(
        "import dataclasses, numba\n@dataclasses.dataclass\nclass A:\n    x: 'int'\n"
        "@numba.njit\ndef bowl(x):\n    return 3 + x[0] ** 2\n"
    )
    build(mixed(configurations=[JDE]))
    assert load_function("own.py:A")(1).x == 1
    assert atoll.load_results("results").query("function == 'bowl'")["error"].between(0, 0.1).all()


@pytest.mark.parametrize(
    ("study", "message"),
    [
        (mixed({**BOWL, "objective": "bowl"}), "'bowl' names no function; allowed: FILE.py:FUNCTION"),
        (mixed({**BOWL, "objective": "gone.py:bowl"}), r"cannot read .*gone\.py: No such file"),
        (mixed({**BOWL, "objective": "own.py:bowls"}), r"own\.py: unknown function 'bowls' \(did you mean 'bowl'"),
        (mixed({**BOWL, "objective": "own.py:sample"}), r"sample takes \(problem, rng, size=7\); allowed: \(x\)"),
        (mixed({**BOWL, "bounds": [2, -2]}), r"problems\[1\]: bounds\[0\] is .* reversed"),
        (mixed({**BOWL, "bounds": [1]}), r"problems\[1\]\.bounds is \[1\]; allowed: a \[low, high\] pair"),
        (mixed({**BOWL, "bounds": [[0, 1]] * 3}), "bowl has no dimension 10; allowed: 3"),
        (mixed({**BOWL, "data": ["gone.txt"]}), "data has 'gone.txt'"),
        (mixed({"objective": "own.py:bowl", "bounds": [0, 1]}, target=0.1), "bowl in .* has no known optimum"),
        (mixed(configurations=[{"algorithm": "own.py:bowl"}]), r"bowl takes \(x\); allowed: \(problem, rng\)"),
        (mixed(configurations=[{**OWN, "parameters": {"sise": 1}}]), "unknown sample parameter 'sise'"),
    ],
)
def test_mistakes_are_refused_while_planning(study, message):
    with pytest.raises(InputError, match=rf"^small\.yaml: .*{message}"):
        plan(study)


@pytest.mark.parametrize(("code", "cause"), [("x = (", "SyntaxError"), ("import absent", "ModuleNotFoundError")])
def test_a_file_that_cannot_be_loaded_is_named_with_its_line(code, cause):
    Path("own.py").write_text(f"\n{code}\n")
    with pytest.raises(InputError, match=rf"own\.py, line 2: {cause}: "):
        plan(mixed())


def test_an_algorithm_that_leaves_the_bounds_is_named():
    with pytest.raises(
        InputError, match=r"^stray \(own\.py:stray\) on F1 at D = 10, run 1: .* is 101\.0; allowed: from -100"
    ):
        build(mixed(configurations=[{"algorithm": "own.py:stray"}]))


def test_a_file_imports_its_neighbours_and_an_edit_of_one_makes_its_runs_again(new_process):
    Path("model/parts").mkdir(parents=True)
    files = {
        "own.py": "import helper\ndef bowl(x):\n    return helper.size(x)\n",
        "helper.py": "def size(x):\n    from parts.scale import FACTOR\n    return 3 + FACTOR * float(x @ x)\n",
        "parts/scale.py": "FACTOR = 0",
        "unused.py": "",
    }
    for name, text in files.items():
        Path("model", name).write_text(text)
    study = mixed({**BOWL, "objective": "model/own.py:bowl"}, configurations=[JDE])
    build(study)
    assert set(atoll.load_results("results").query("function == 'bowl'")["error"]) == {0}
    for name, text, outdated in [("unused.py", "A = 1", []), ("parts/scale.py", "FACTOR = 10", [3])]:
        Path("model", name).write_text(text)
        new_process()
        assert list(build(study).passed_over.values()) == outdated
    assert atoll.load_results("results").query("function == 'bowl'")["error"].min() > 0


def test_two_folders_may_each_have_a_module_of_one_name():
    for number in (1, 2):
        Path(f"model{number}").mkdir()
        Path(f"model{number}/helper.py").write_text(f"VALUE = {number}")
        Path(f"model{number}/own.py").write_text("import helper\ndef value():\n    return helper.VALUE")
    assert [load_function(f"model{number}/own.py:value")() for number in (1, 2)] == [1, 2]


def test_a_neighbour_that_python_would_pass_over_is_refused():
    Path("numpy.py").write_text("")
    with pytest.raises(InputError, match=r"numpy\.py has the name of another module"):
        plan(mixed())


@pytest.mark.parametrize(("integrality", "whole"), [(True, 10), ([True] * 4 + [False] * 6, 4), (False, 0)])
def test_an_objective_sees_whole_numbers_where_the_study_says_so(integrality, whole):
    Path("own.py").write_text("def bowl(x):\n    return 3 + (x == x.round()).sum()")
    build(mixed({**BOWL, "integrality": integrality}, configurations=[JDE]))
    assert set(atoll.load_results("results").query("function == 'bowl'")["error"]) == {whole}


def test_objectives_of_one_name_share_an_experiment_and_keep_the_runs_that_each_has_alone():
    for name, level in (("a", 1), ("b", 2)):
        Path(f"{name}.py").write_text(f"def f(x):\n    return {level} + abs(x[0]) / 10")
    a, b = ({"objective": f"{name}.py:f", "bounds": [-1, 1], "name": name} for name in "ab")
    outputs = [{"kind": "convergence", "name": "curves"}]
    build(mixed(problems=[b], configurations=[JDE]))
    made = build(mixed(problems=[a, b], configurations=[JDE], outputs=outputs))
    assert [job.functions for job in made.jobs.values()] == [{"own/f": "a"}]
    errors = atoll.load_results("results").groupby("function", observed=True)["error"].max()
    assert errors.round().to_dict() == {"a": 1, "b": 2}
    with pytest.raises(InputError, match=r"a\.py:f is listed twice"):
        plan(mixed(problems=[a, {**a, "name": "again"}]))


@pytest.mark.parametrize(("optimum", "shown"), [(1.5, -0.5), (1 + 1e-9, 0), (1, 0)])
def test_an_error_below_the_stated_optimum_is_shown_with_a_warning(optimum, shown, capsys):
    Path("own.py").write_text("def bowl(x):\n    return 1.0")
    build(mixed(problems=[{**BOWL, "optimum": optimum}], configurations=[JDE], zero_below=1e-8))
    evidence = load_evidence(Path("results/quick/small/main.parquet"))
    assert set(evidence.runs["error"]) == set(evidence.curves()["error"]) == {shown}
    warning = "A run on bowl reached 1, below its stated optimum of 1.5." if shown else ""
    assert evidence.protocol.note == capsys.readouterr().err.removeprefix("atoll: warning: ").strip() == warning


def test_a_stored_run_that_overspent_is_not_collected():
    build(mixed(configurations=[JDE]))
    for file in open_all(stored_files()):
        columns = file.read(file.column_names)
        columns["evaluations"] = Column(6 * columns["evaluations"].values)
        write_results(file.path, file.blocks, columns, versions=file.header["versions"])
    with pytest.raises(InputError, match="spent 1,200 evaluations of a budget of 200"):
        build(mixed(configurations=[JDE]))
