"""A study's objective with `args`, and with `journal: true`."""

from pathlib import Path

import pytest
from small_study import JDE, build, plan, study_with

import atoll

CODE = """
import os, signal
from functools import cache

@cache
def level():
    return float(open("level.txt").read())

def value(x, centre, scale=1):
    with open("calls", "a") as calls:
        calls.write(".")
    if os.path.getsize("calls") == int(os.environ.get("KILL_AT", 0)):
        os.kill(os.getpid(), signal.SIGKILL)
    return scale * ((x - centre) ** 2).sum() + level()
"""
PROBLEM = {"objective": "own.py:value", "bounds": [-1, 1], "args": [[0.5, 0.25]]}


def study(*problems):
    return study_with(problems=list(problems), functions=None, dimensions=[2], runs=2, budget=50, configurations=[JDE])


@pytest.fixture(autouse=True)
def _files(_working_folder):
    Path("own.py").write_text(CODE)
    Path("level.txt").write_text("0")


def errors():
    return atoll.load_results("results/quick")["error"].tolist()


def killed(monkeypatch):
    monkeypatch.setenv("KILL_AT", "75")
    with pytest.raises(atoll.InputError, match="SIGKILL"):
        build(study(PROBLEM | {"journal": True}))
    assert len(list(Path("results/journals").glob("*.journal"))) == 1


def test_a_killed_run_goes_on_from_its_journal(monkeypatch):
    killed(monkeypatch)
    build(study(PROBLEM | {"journal": True}))
    resumed = errors()
    assert (Path("calls").stat().st_size, list(Path("results/journals").iterdir())) == (101, [])
    assert not plan(study(PROBLEM)).jobs
    Path("results").rename("resumed")
    build(study(PROBLEM))
    assert errors() == resumed


@pytest.mark.parametrize(("file", "text"), [("level.txt", "9"), ("own.py", CODE.replace("+ level()", "+ 9"))])
def test_a_journal_is_not_replayed_after_an_edit(monkeypatch, new_process, file, text):
    killed(monkeypatch)
    Path(file).write_text(text)
    new_process()
    build(study(PROBLEM | {"journal": True}))
    assert (min(errors()) >= 9, Path("calls").stat().st_size) == (True, 175)


def test_one_function_with_other_args_is_another_problem():
    build(study(PROBLEM | {"name": "a"}))
    both = study(PROBLEM | {"name": "a"}, PROBLEM | {"name": "b", "args": [[0.5, 0.25], -1]})
    assert sum(len(block) for job in build(both).jobs.values() for block in job.blocks) == 2
    found = atoll.load_results("results/quick").groupby("function", observed=True)["error"].mean()
    assert found["a"] > 0 > found["b"]


@pytest.mark.parametrize("args", [[], [1, 2, 3]])
def test_args_that_do_not_fit_are_refused(args):
    with pytest.raises(atoll.InputError, match="under args"):
        plan(study(PROBLEM | {"args": args}))
