"""`atoll check` on the usual mistakes."""

import inspect
from pathlib import Path

import pytest
from little_de import write_little
from numba.extending import is_jitted
from working_folder import _working_folder, new_process  # noqa: F401

from atoll import parts
from atoll.cli.main import main
from atoll.own_code.checking import examination
from atoll.own_code.checking.guards import Guards

EVALUATE = "evaluate(run, trials.points, size, trials.values)"
RECORD = "record(run, 3, 0, population.values[0])"


@pytest.fixture
def check(capsys, monkeypatch):
    monkeypatch.setattr(examination, "LEAST_BUDGET", 100)
    monkeypatch.setattr(examination, "SECONDS_WITHOUT_EVALUATING", 0.3)

    def run(*arguments, target="little.py"):
        status = main(["check", target, *arguments, "--dimension", "3"])
        return status, "".join(capsys.readouterr())

    return run


def test_a_sound_algorithm_passes(check):
    write_little()
    assert check() == (0, "No mistake was found in little.py:ALGORITHM, in 1 brief run at D = 3.\n")


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("x[b], x[c]", "x[b], x[size]", "the index 20 is out of range"),
        ("x[b], x[c]", "x[b], x[c / 2]", "an index is a real number"),
        ("copy_member(population, i,", "copy_member(population, i + size,", "copy_member: to is 2"),
        ("three_others(run, size, i)", "three_others(run, size / 2, i)", "size is 10.0; allowed: a whole number"),
        ("three_others(run, size, i)", "three_others(size, i)", "it takes (run, size, target)"),
        ("three_others(run, size, i)", "uniform(run), 1, 2", "uniform is not defined; add it to the names"),
        ("x[a], (scale", "np.zeros(run.dimension), (scale", "base is an array of float64 with shape (3,)"),
        ("x[i], 0.9", "x[i], 1.2", "cr is 1.2"),
        ("trials.points[i], x[i]", "x[i], x[i]", "give it a row of its own"),
        ("settings.f\n", "settings.ff\n", "unknown setting 'ff' (did you mean 'f'?)"),
        (EVALUATE, f"trials.points[0, 1] = 9.0; {EVALUATE}", "outside the box: coordinate x[1] is 9.0"),
        (EVALUATE, f"trials.points[0, 1] = np.empty(1)[0]; {EVALUATE}", "coordinate x[1] is nan"),
        (EVALUATE, f"trials.points[0][:] = 1.0; {EVALUATE}", "padding is no longer zero"),
        (EVALUATE, "run.spent += size", "run.spent cannot be changed"),
        (EVALUATE, "trials.values = x[0]", "a field of a NamedTuple cannot be replaced"),
        (EVALUATE, RECORD, "no sample is due"),
        (RECORD, "record(run, 4, 0, 1.0)", "trace is 4"),
        (RECORD, f"{RECORD}; {RECORD}", "recorded twice"),
        # These work in Python, so it takes the compiler to find them.
        ("(scale_factor(settings)", "(new_population(run, 1).points[0, 0]", "new_population returns an array"),
        ("return SCALE * settings.f", "global SCALE; SCALE = 0.5; return SCALE", "cannot change what lies outside"),
        ("SCALE * settings.f", "np.einsum('->', settings.f)[()]", "numpy.einsum"),
        ("(scale_factor(settings)", "(np.zeros(2)[0]", "only a @compiled function can make an array"),
        ("SCALE * settings.f", "settings.f if settings.f else (1, 2)", "one type"),
        ("(scale_factor(settings)", "(abs(x[a, 0].round())", "knows no `round` of this float64"),
        ("SCALE * settings.f", "np.random.random()", "the seed does not determine the result"),
    ],
)
def test_a_mistake_is_named_with_its_line(check, old, new, words):
    line = write_little(old, new)
    status, said = check()
    assert status == 1
    assert said.startswith(f"atoll: little.py, line {line}: ")
    assert words in said
    assert new.strip() in said


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("@inlined\n", "", "line 18: scale_factor is a plain Python function; mark it"),
        ("generation(run, settings, population, trials)\n\nA", "pass\n\nA", "line 30: this loop never ends"),
        (RECORD, "three_others(run, size, 0)", "recording traces changes the result"),
        ("population, trials = ", "return\n    population, trials = ", "returned without evaluating any point"),
        ('given["size"]', 'given["members"]', "line 38: `members` failed: KeyError: 'members'"),
        ("*POPULATION_TRACES, ", '"a", "b", "c", ', "must start with *POPULATION_TRACES"),
        ('(*POPULATION_TRACES, "first_value")', '"first_value"', "allowed: a tuple of names"),
        ("@compiled\n", "", "loop is search; allowed: a function of (run, settings) that is marked @compiled"),
        ('Parameter(0.5, "Scale factor.", 0, 2)', "0.5", "the parameter f is 0.5; allowed: Parameter("),
        ("Parameter(20,", "Parameter(2,", "the default of size is 2"),
        ('0.5, "Scale factor.", 0, 2', '"big", "Scale factor."', "choices"),
        ("ALGORITHM =", "MINE =", "unknown algorithm 'ALGORITHM'; allowed: MINE"),
    ],
)
def test_a_mistake_of_the_whole_is_named(check, old, new, words):
    write_little(old, new)
    status, said = check()
    assert status != 0
    assert words in said


def test_a_mistake_in_another_branch_is_found_with_its_setting(check):
    write_little('"f": P', '"odd": Parameter(False, "Goes wrong."), "f": P')
    file = Path("little.py")
    file.write_text(file.read_text().replace("x[c]))", "x[c + 99 * settings.odd]))"))
    assert check()[1].endswith("This was found at D = 3 with odd=True.\n")
    assert check("--set", "odd=false")[0] == 0


@pytest.mark.parametrize(("flag", "status"), [("leave_box", 0), ("other", 1)])
def test_only_the_flag_for_it_lets_a_point_leave_the_box(check, flag, status):
    write_little(EVALUATE, f"trials.points[0, 1] += 20.0 * settings.{flag}; {EVALUATE}")
    file = Path("little.py")
    file.write_text(file.read_text().replace('"f": P', f'"{flag}": Parameter(False, "Strays."), "f": P'))
    assert check()[0] == status


def test_what_only_python_refuses_is_a_note(check):
    write_little("SCALE * settings.f", "min(settings.f, 1 / (SCALE - 1))")
    status, said = check()
    assert status == 0
    assert said.startswith("Note: little.py, line 12: ZeroDivisionError")


@pytest.mark.parametrize(
    ("body", "status", "words"),
    [
        ("problem(rng.uniform(-1, 1, 3))", 0, "No mistake"),
        ("problem(np.random.uniform(-1, 1, 3))", 1, "line 4: the seed does not determine"),
        ("problem(np.full(3, 50.0))", 1, "line 4: the algorithm's point x[0] is 50.0"),
        ("rng.random()", 1, "line 3: no point was evaluated"),
    ],
)
def test_a_plain_python_algorithm_is_checked_too(check, body, status, words):
    Path("own.py").write_text(f"import numpy as np\ndef search(problem, rng):\n    while True:\n        {body}\n")
    found, said = check(target="own.py:search")
    assert found == status
    assert words in said


def test_every_part_that_touches_memory_has_a_guard():
    compiled = {name: getattr(parts, name).py_func for name in parts.__all__ if is_jitted(getattr(parts, name))}
    # The run and real numbers can be neither an index nor an array.
    risky = {
        name
        for name, function in compiled.items()
        for each in inspect.signature(function).parameters.values()
        if each.name not in ("run", "stream") and each.annotation is not float
    }
    assert risky == {name for name in compiled if hasattr(Guards, name)}
