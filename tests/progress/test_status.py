"""`atoll status`, on calls that are made up."""

import time
from pathlib import Path

import pytest
from small_study import JDE, plan, study_with

from atoll.cli.main import main
from atoll.jobs.orders import carry_out
from atoll.progress import call as calls
from atoll.progress.call import Call, Outline
from atoll.progress.records import FOLDER, SILENT_SECONDS, duration, status
from atoll.progress.tally import Task
from atoll.snakemake_glue.outline import stored_share

TASKS = {number: Task("mine", "runs", 100, is_submitted=True) for number in range(4)}


@pytest.fixture
def call(monkeypatch):
    """One job is done, one has failed, one is under way and one waits."""
    monkeypatch.setattr(calls, "SECONDS_BETWEEN_RECORDS", 0)
    call = Call(lambda: Outline(TASKS, 2, lambda number: False, ["Open the page"]))
    call.begin()
    for number in range(3):
        call.job_started(number, [f"logs/{number}.log"])
    call.job_finished(0)
    call.job_failed(1)
    call.keep_record()
    return call


def test_a_call_under_way_shows_its_jobs_and_failures(call, capsys):
    assert main(["status"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert ["mine", "25", "%", "1", "1", "1", "1"] in map(str.split, lines)
    assert lines[-2].startswith("25 % of the work is done: 1 of 4 jobs, 1 failed, about")
    assert lines[-1] == "Job 1 failed; see logs/1.log"


def test_a_silent_call_is_not_said_to_be_at_work(call):
    assert "killed" not in status(FOLDER, time.time())
    assert "probably killed" in status(FOLDER, time.time() + SILENT_SECONDS)


def test_only_a_whole_call_names_the_page(call):
    assert "Open the page" not in call.end()
    assert "Stopped after" in status(FOLDER, time.time())
    for number in TASKS:
        call.job_finished(number)
    assert call.end()[-1] == "Open the page"


def test_a_new_call_forgets_those_that_have_ended_and_keeps_the_living(call):
    def begin_another():
        other = Call(lambda: Outline({}, 1, bool, []))
        other.begin()
        return other

    begin_another().end()
    begin_another()
    assert len(list(FOLDER.iterdir())) == 2
    assert status(FOLDER, time.time()).count("Started at") == 2


@pytest.mark.parametrize("content", [None, b"", b"\xff", b"[1]", b'{"format": 9}'])
def test_without_a_readable_record_it_says_so(capsys, content):
    if content is not None:
        FOLDER.mkdir(parents=True)
        (FOLDER / "call.json").write_bytes(content)
    assert main(["status"]) == 0
    assert "No call of snakemake is recorded" in capsys.readouterr().out


def test_a_jobs_share_is_read_from_the_store():
    (whole,) = plan(study_with(configurations=[JDE], runs=4)).jobs.values()
    (part,) = plan(study_with(configurations=[JDE], runs=1)).jobs.values()
    assert stored_share(whole) == 0
    carry_out(str(Path(whole.folder, "other")), part.order())
    assert stored_share(whole) == 0.25


def test_durations_are_rounded_as_people_say_them():
    assert list(map(duration, [0.2, 99, 100, 3590, 90_000])) == ["0 s", "99 s", "2 min", "1 h 0 min", "25 h 0 min"]
