"""Runs of users' code as commit 3bab89b stored them. Never remake that folder: users have such results."""

import shutil
from pathlib import Path

import pytest

from atoll.cli.main import main
from atoll.planning.plan import make_plan
from atoll.planning.summary import notes_on
from atoll.study.reader import read_study


@pytest.fixture(autouse=True)
def _stored(_working_folder):
    shutil.copytree(Path(__file__).with_name("before-file-lists"), ".", dirs_exist_ok=True)


def planned():
    plan = make_plan([read_study(Path("study.yaml"), "quick")])
    return {name for job in plan.jobs.values() for name in job.functions.values()}, "\n".join(notes_on(plan))


def test_they_are_reused_unless_they_may_be_stale_and_the_plan_says_why():
    remade, notes = planned()
    assert remade == {"unlisted", "frozen"}
    assert "because an earlier Atoll made them, and did not watch shift.txt." in notes
    assert "because an earlier Atoll made them, and numba's cache=True may have" in notes
    [note] = [line for line in notes.splitlines() if "without noting which files it opens during a run" in line]
    assert "own.py:bowl" in note
    assert "own.py:sample" in note
    assert main(["verify", "results"]) == 0


@pytest.mark.parametrize(("file", "also"), [("helper.py", "bowl"), ("late.py", "bowl"), ("shift.txt", "listed")])
def test_an_edit_that_the_release_noticed_is_still_noticed(file, also):
    Path(file).write_text(Path(file).read_text().replace("\n", "+1\n" if ".py" in file else "0"))
    assert planned()[0] >= {"unlisted", "frozen", also}
