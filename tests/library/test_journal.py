import os
import signal
import subprocess
import sys
import time
from argparse import Namespace
from collections import Counter
from dataclasses import make_dataclass
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from costly import BOX, Simulator, bits, bowl, one_by_one

import atoll
from atoll.registry import algorithm_names


@pytest.fixture
def journal(tmp_path):
    return tmp_path / "run.journal"


def solve(fun, bounds=BOX, **options):
    return atoll.minimize(fun, bounds, **{"budget": 400, "seed": 1, **options})


def cut_short(journal, calls=250, **options):
    with pytest.raises(RuntimeError, match="no mesh"):
        solve(Simulator(calls), journal=journal, **options)
    return journal.read_bytes()


def refusal(journal, **options):
    before, simulator = journal.read_bytes(), Simulator()
    with pytest.raises(atoll.InputError, match="left as it is") as caught:
        solve(simulator, journal=journal, **options)
    assert (journal.read_bytes(), simulator.points) == (before, [])
    return str(caught.value)


@pytest.mark.parametrize("algorithm", [*algorithm_names(), one_by_one])
def test_a_resumed_run_is_the_same_run_and_repeats_no_call(journal, algorithm):
    whole, rest = Simulator(), Simulator()
    expected = solve(whole, algorithm=algorithm, budget=900)
    cut_short(journal, 633, algorithm=algorithm, budget=900)
    assert bits(solve(rest, journal=journal, algorithm=algorithm, budget=900)) == bits(expected)
    assert np.array_equal(rest.points, whole.points[633:])


def test_pandas_reads_every_evaluation(journal):
    simulator = Simulator()
    solve(simulator, journal=journal, integrality=[1, 0, 0])
    table = pd.read_csv(journal, comment="#")
    assert list(table) == ["evaluation", "status", "value", "x1", "x2", "x3", "check"]
    assert table["evaluation"].tolist() == list(range(1, 401))
    assert np.allclose(table[["x1", "x2", "x3"]], simulator.points, rtol=1e-12, atol=0)
    assert table["value"].tolist() == pytest.approx(list(map(bowl, simulator.points)), rel=1e-12)


def test_an_objective_that_edits_its_point_does_not_edit_the_journal(journal):
    def shifting(x):
        x -= 1
        return x @ x

    assert bits(solve(shifting, journal=journal)) == bits(solve(shifting, journal=journal)) == bits(solve(shifting))


def test_without_a_seed_the_journals_is_used(journal):
    cut_short(journal, seed=None)
    result = solve(Simulator(), journal=journal, seed=None)
    assert bits(result) == bits(solve(bowl, seed=result.seed))


def test_a_file_that_ends_at_any_byte_is_resumed(journal):
    options = {"algorithm": "de", "population": 4, "budget": 6}
    expected, whole = bits(solve(Simulator(), journal=journal, **options)), journal.read_bytes()
    # Every byte of the title and around each line's end; elsewhere, a sample.
    ends = {place + step for place in range(len(whole)) if whole[place] == ord("\n") for step in (-1, 0, 1, 2)}
    for length in sorted({*range(26), *range(0, len(whole), 17), *ends}):
        journal.write_bytes(whole[:length])
        assert bits(solve(Simulator(), journal=journal, **options)) == expected
        assert journal.read_bytes() == whole


@pytest.mark.parametrize("newline", [b"\r\n", b"\r"])
def test_a_file_that_an_editor_has_saved_is_resumed(journal, newline):
    journal.write_bytes(b"\xef\xbb\xbf" + cut_short(journal).replace(b"\n", newline) + newline)
    rest = Simulator()
    assert bits(solve(rest, journal=journal)) == bits(solve(bowl))
    assert len(rest.points) == 150


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"seed": 2}, "seed = 1, and this run has 2"),
        ({"budget": 500}, "budget = 400"),
        ({"algorithm": "jso"}, "algorithm = 'L-SHADE'"),
        ({"population_factor": 4}, "parameter population_factor"),
        ({"bounds": [(-5, 6)] * 3}, "bounds"),
        ({"integrality": True}, "integrality"),
        ({"x0": [0, 0, 0]}, "x0"),
        ({"args": (np.array([1, 3]), "fine")}, "other args"),
        ({"args": (np.array([1, 2]), "coarse")}, "other args"),
    ],
)
def test_other_settings_are_refused(journal, options, words):
    same = {"args": (np.array([1, 2]), "fine")}
    cut_short(journal, **same)
    assert words in refusal(journal, **same | options)
    assert solve(Simulator(), journal=journal, **same).success


def circular(mesh):
    setup = SimpleNamespace(mesh=mesh)
    setup.parts = [setup]
    return setup


@pytest.mark.parametrize("kind", [make_dataclass("Setup", ["mesh"]), circular, Namespace, lambda mesh: {mesh}])
def test_args_are_compared_inside_the_usual_containers(journal, kind):
    cut_short(journal, args=(kind(mesh=1),))
    assert "other args" in refusal(journal, args=(kind(mesh=2),))
    assert solve(Simulator(), journal=journal, args=(kind(mesh=1),)).success


def test_a_changed_byte_of_any_record_is_refused(journal):
    whole = cut_short(journal)
    start = whole.index(b"\n100,") + 1
    for place in range(start, whole.index(b"\n101,") + 1):
        journal.write_bytes(whole[:place] + (b"8" if whole[place] == ord("7") else b"7") + whole[place + 1 :])
        assert "damaged" in refusal(journal)


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda lines: lines[:20] + lines[21:], "evaluation 18 is missing"),
        (lambda lines: lines + lines[-1:], "damaged in line 254"),
        (lambda lines: [*lines[:9], lines[9].replace(b",ok,", b",ok,1"), *lines[10:]], "damaged in line 10"),
        (lambda lines: [lines[0], b"# {\n", *lines[2:]], "damaged in line 2"),
        (lambda lines: [lines[0], b"# {}\n", *lines[2:]], "damaged in line 2"),
        (lambda lines: [lines[0].replace(b"1", b"2"), *lines[1:]], "not in format 1"),
        (lambda lines: [b"my thesis"], "does not start as"),
    ],
)
def test_a_damaged_or_foreign_file_is_refused(journal, spoil, words):
    journal.write_bytes(b"".join(spoil(cut_short(journal).splitlines(keepends=True))))
    assert words in refusal(journal)


def test_an_algorithm_with_random_numbers_of_its_own_is_refused(journal):
    def unseeded(problem, rng):
        one_by_one(problem, np.random.default_rng())

    cut_short(journal, algorithm=unseeded)
    assert "another point at evaluation 1" in refusal(journal, algorithm=unseeded)


def test_another_objective_gets_a_warning(journal):
    cut_short(journal)
    with pytest.warns(UserWarning, match="written by Simulator"):
        solve(bowl, journal=journal)


def test_a_second_live_writer_is_refused(journal):
    seen = []
    solve(Simulator(), journal=journal, callback=lambda now: seen.append(refusal(journal)))
    assert "in use by another run" in seen[0]


@pytest.mark.parametrize("path", [True, "missing/run.journal", "."])
def test_a_path_that_cannot_be_a_journal_is_refused(path):
    with pytest.raises(atoll.InputError, match="journal"):
        solve(bowl, journal=path)


def test_a_noisy_benchmark_keeps_its_noise(journal):
    noisy = atoll.problem("cec2005", 4, 10)
    solve(noisy, None, journal=journal, callback=lambda now: now.nfev > 200)
    journal.write_bytes(journal.read_bytes()[:-3000])
    assert bits(solve(noisy, None, journal=journal)) == bits(solve(noisy, None))


SCRIPT = """
import os, sys, time
import atoll

def simulator(x):
    with open("calls", "a") as calls:
        calls.write(f"{x.tolist()}\\n")
    time.sleep(0.002)
    return float(((x - 1) ** 2).sum())

options = {"algorithm": "de", "budget": 400, "seed": 1, "journal": "j", "workers": int(sys.argv[1])}
print(atoll.minimize(simulator, [(-5, 5)] * 3, **options))
"""


@pytest.mark.parametrize("workers", [1, 2])
def test_after_a_kill_only_the_calls_in_progress_are_made_again(tmp_path, workers, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    command, calls = [sys.executable, "-c", SCRIPT, str(workers)], tmp_path / "calls"
    calls.touch()
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        while process.poll() is None and len(calls.read_text().splitlines()) < 150:
            time.sleep(0.005)
        os.kill(process.pid, signal.SIGKILL)
        # This returns only when the workers and their tracker, which share the pipe, have ended too.
        assert process.communicate(timeout=60)[0] == b""
    assert not list(tmp_path.glob("atoll-objective-*"))
    made = Counter(calls.read_text().splitlines())

    def simulator(x):
        made[str(x.tolist())] += 1
        return bowl(x)

    assert bits(solve(simulator, algorithm="de", journal=tmp_path / "j")) == bits(solve(bowl, algorithm="de"))
    assert len(made) == 400 <= made.total() <= 400 + workers
