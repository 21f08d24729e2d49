import copy
import gc
import pickle
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest
from costly import BOX, Simulator, bits, bowl, one_by_one

import atoll
from atoll.registry import algorithm_names

OPTIONS = {"budget": 400, "seed": 1}


def step(optimizer):
    optimizer.tell([bowl(x) for x in optimizer.ask()])
    return optimizer


def finish(optimizer):
    while not optimizer.done:
        step(optimizer)
    return bits(optimizer.result)


def expected(**options):
    return bits(atoll.minimize(bowl, BOX, **OPTIONS | options))


@pytest.mark.parametrize(
    "options",
    [
        *({"algorithm": name} for name in [*algorithm_names(), one_by_one]),
        {"integrality": True, "cache": True},
        {"x0": [[0, 0, 0], [1, 2, 3]], "target": 1.0, "population_factor": 3},
    ],
)
def test_it_gives_the_bits_of_minimize(options):
    assert finish(atoll.Optimizer(BOX, **OPTIONS | options)) == expected(**options)


@pytest.mark.parametrize("algorithm", ["de", lambda problem, rng: problem(problem.first_points(70))])
@pytest.mark.parametrize("with_journal", [False, True])
def test_it_can_be_pickled_between_any_two_calls(algorithm, with_journal, tmp_path):
    optimizer = atoll.Optimizer(BOX, algorithm=algorithm, budget=400, journal=tmp_path / "j" if with_journal else None)
    while not (optimizer := pickle.loads(pickle.dumps(optimizer))).done:
        points = optimizer.ask()
        optimizer = pickle.loads(pickle.dumps(optimizer))
        optimizer.tell([bowl(x) for x in points])
    assert bits(optimizer.result) == expected(algorithm=algorithm, seed=optimizer.result.seed)


def test_a_copy_goes_its_own_way():
    first = step(atoll.Optimizer(BOX, **OPTIONS))
    second = copy.copy(first)
    second.tell(np.zeros(len(second.ask())))
    assert (finish(first), second.result.fun) == (expected(), 0)


def test_it_goes_on_from_the_journal_of_minimize(tmp_path):
    with pytest.raises(RuntimeError):
        atoll.minimize(Simulator(60), BOX, journal=tmp_path / "j", **OPTIONS)
    optimizer = atoll.Optimizer(BOX, journal=tmp_path / "j", **OPTIONS)
    with pytest.raises(atoll.InputError, match="in use"):
        atoll.Optimizer(BOX, journal=tmp_path / "j", **OPTIONS)
    step(optimizer).close()
    assert (optimizer.done, optimizer.result.nfev) == (False, 108)
    assert finish(atoll.Optimizer(BOX, journal=tmp_path / "j", **OPTIONS)) == expected()


def test_an_old_pickle_cannot_tell_values_for_points_that_the_journal_has_passed(tmp_path):
    optimizer = atoll.Optimizer(BOX, algorithm="de", journal=tmp_path / "j", **OPTIONS)
    points, old = optimizer.ask(), pickle.dumps(optimizer)
    step(optimizer).close()
    with pytest.raises(atoll.InputError, match="gone past"):
        pickle.loads(old).tell(np.zeros(len(points)))


def test_misuse_loses_nothing():
    optimizer = atoll.Optimizer(BOX, **OPTIONS)
    assert optimizer.result is None
    with pytest.raises(atoll.InputError, match=r"Call ask\(\) first"):
        optimizer.tell([1.0])
    points = optimizer.ask()
    values = [bowl(x) for x in points]
    for wrong in (values[1:], [*values, 0.0], 1.0, points, [None] * 54, ["1"] * 54, [1j] * 54, [[1], [1, 2]]):
        with pytest.raises(atoll.InputError, match="allowed"):
            optimizer.tell(wrong)
    points[:] = 0
    assert [bowl(x) for x in optimizer.ask()] == values
    optimizer.tell(values)
    with pytest.raises(atoll.InputError, match=r"Call ask\(\) first"):
        optimizer.tell(values)
    assert (optimizer.result.fun, optimizer.result.nfev, optimizer.result.success) == (min(values), 54, False)
    assert finish(optimizer) == expected()
    for call in (optimizer.ask, lambda: optimizer.tell([1.0])):
        with pytest.raises(atoll.InputError, match="has ended"):
            call()
    with pytest.raises(atoll.InputError, match=r"workers is for atoll\.minimize"):
        atoll.Optimizer(BOX, workers=2)


@pytest.mark.parametrize("algorithm", ["lshade", one_by_one])
def test_a_dropped_optimizer_leaves_no_thread(algorithm):
    gc.collect()
    before = set(threading.enumerate())
    optimizer = step(atoll.Optimizer(BOX, algorithm=algorithm))
    assert set(threading.enumerate()) - before
    del optimizer
    assert not set(threading.enumerate()) - before


def test_a_fault_in_the_algorithm_reaches_the_caller():
    def faulty(problem, rng):
        problem(np.zeros(3))
        raise KeyError("oops")

    with pytest.raises(KeyError, match="oops") as caught:
        step(atoll.Optimizer(BOX, algorithm=faulty))
    assert caught.value.result.fun == 3


def test_the_example_gives_the_same_run_from_separate_processes(tmp_path):
    script = Path(__file__).parents[2] / "examples" / "ask-tell" / "next_round.py"
    rounds = []
    while not rounds or "points" in rounds[-1]:
        rounds.append(subprocess.check_output([sys.executable, script], cwd=tmp_path, text=True))
        for file in tmp_path.glob("round-*-points.csv"):
            np.savetxt(str(file).replace("points.csv", "values.csv"), list(map(bowl, np.loadtxt(file, delimiter=","))))
    result = atoll.minimize(bowl, BOX, algorithm="de", population=10, budget=30, seed=1)
    assert len(rounds) == 4
    assert str(result.x) in rounds[-1]
