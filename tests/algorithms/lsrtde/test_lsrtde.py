"""The rules of L-SRTDE, RDE26 and RDEx. test_winners.py compares whole runs with their authors'."""

import math

import numpy as np
import pytest
from compiled import new_settings, new_state

import atoll
from atoll.algorithms.lsrtde import front
from atoll.algorithms.lsrtde.ordered import Attempts, draw_ordered_donors, ordered_chance, ordered_share
from atoll.algorithms.lsrtde.steering import steer

PROBLEM = atoll.problem("cec2017", 5, 10)
SIZE = 12


def settings_of(algorithm):
    """With fields as attributes, so that these tests can run the rules as plain Python and compile little."""
    return np.rec.array(np.array([new_settings(algorithm)]))[0]


def started():
    memory = new_state(PROBLEM)
    return memory, front.new_state.py_func(memory.run, settings_of("lsrtde"), SIZE)


def batches_of(algorithm, budget, **parameters):
    batches = []

    def recorded(points):
        batches.append(points.copy())
        return PROBLEM(points)

    atoll.minimize(recorded, PROBLEM.bounds, algorithm=algorithm, vectorized=True, budget=budget, seed=1, **parameters)
    return batches


@pytest.mark.parametrize(("algorithm", "first"), [("lsrtde", 200), ("rde26", 435), ("rdex", 180)])
def test_a_generation_comes_in_batches_and_shrinks_linearly(algorithm, first):
    expected, size = [first], first
    while sum(expected) < 5000:
        expected += [min(16, size - made) for made in range(0, size, 16)]
        size = int(first + (4 - first) * (sum(expected) / 5000))
    *whole, _ = map(len, batches_of(algorithm, 5000))
    assert whole == expected[: len(whole)]
    assert {len(batch) for batch in batches_of(algorithm, 1000, batch=1)[1:]} == {1}


@pytest.mark.parametrize("rate", [0.0, 0.05, 0.3, 1.0])
def test_success_raises_f_and_narrows_the_elite(rate):
    mean_f, elite = steer.py_func(settings_of("lsrtde"), 601, rate)
    assert mean_f == pytest.approx(0.4 + 0.25 * math.tanh(5 * rate), rel=1e-14)
    assert elite == max(2, int(601 * 0.7 * math.exp(-7 * rate)))


def test_successes_replace_the_oldest_of_the_front_and_the_top_keeps_the_best():
    memory, state = started()
    run, members = memory.run, state.members
    before = members.values[:SIZE].copy()
    assert before.tolist() == sorted(before) == members.values[SIZE : 2 * SIZE].tolist()
    state.trials.points[:8, :10] = np.random.default_rng(1).uniform(-20, 20, (8, 10))
    values = PROBLEM(state.trials.points[:8, :10])
    state.parent_values[:8] = values + np.array([5, -1, 0, -1, -1, 2, -1, -1])
    assert front.keep_successes.py_func(run, state, 8, SIZE, SIZE - 1, 0) == 3
    assert members.values[:SIZE].tolist() == [values[2], values[5], *before[2:-1], values[0]]
    assert state.winning_controls.gain[:3] == pytest.approx([5, 0, 2])
    front.merge_into_top.py_func(state, SIZE, 3)
    assert members.values[SIZE : 2 * SIZE].tolist() == sorted([*before, *values[[0, 2, 5]]])[:SIZE]
    assert PROBLEM(members.points[: 2 * SIZE, :10]).tolist() == members.values[: 2 * SIZE].tolist()


def test_ordered_donors_are_two_of_the_top_and_one_of_the_front_best_first():
    memory, state = started()
    state.standing[:] = state.members.values[:SIZE] = state.members.values[:SIZE][::-1] + 1
    drawn = np.array([draw_ordered_donors.py_func(memory.run, state, SIZE, 2) for _ in range(300)])
    assert (np.diff(state.members.values[drawn]) > 0).all()
    assert ((drawn < SIZE).sum(axis=1) == 1).all()
    assert np.isin(drawn, [SIZE, SIZE + 1]).any(axis=1).all()
    assert (drawn < SIZE).any(axis=0).all(), "the front's donor takes each of the three places"


def test_the_ordered_mutation_starts_late_and_follows_its_share_of_the_gains():
    def chance(algorithm, spent):
        memory = new_state(budget=100)
        memory.run.spent = spent
        return ordered_chance.py_func(memory.run, settings_of(algorithm), 0.1)

    assert [chance("rde26", spent) for spent in (59, 60, 80)] == pytest.approx([0, 0.25, 0.5])
    assert [chance("rdex", spent) for spent in (69, 70, 80)] == [0, 0.1, 0.1]
    standing, values = np.full(4, 10.0), np.array([9.0, 7.0, 11.0, np.inf])
    assert ordered_share.py_func(Attempts(values, np.array([1.0, 0, 1, 0]), None), standing, 4) == 0.25
    assert ordered_share.py_func(Attempts(values, np.array([0.0, 0, 1, 1]), None), standing, 4) == 0.7


def test_noise_reaches_the_inherited_coordinates_at_its_scale():
    """Without noise, the coordinates that a first trial inherits are those of a starting point."""

    def distances(**parameters):
        start, *batches = batches_of("rde26", 443, **parameters)
        return abs(batches[0][:, None] - start).min(axis=1)

    assert (distances(perturbation=0) == 0).any()
    assert not (distances(perturbation=1) == 0).any()
    assert ((distances(perturbation=1, perturbation_scale=1e-12) < 1e-7).sum()) > 0
