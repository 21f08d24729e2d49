import re

import numpy as np
import pytest
from numba import njit
from scipy.optimize import differential_evolution

import atoll
from atoll.engine.search import search
from atoll.objectives.functions import own_problem
from atoll.objectives.integrality import check_integrality, with_integrality
from atoll.own_code.own_algorithm import own_algorithm

BOX = [(-5, 5), (0.3, 7.9), (-5, 5)]
WHOLE = [True, True, False]


def bowl(x):
    return (x[0] + 0.3) * (x[0] + 0.3) + (x[1] - 9) * (x[1] - 9) + (x[2] - 0.25) * (x[2] - 0.25)


def solve(fun=bowl, bounds=BOX, **options):
    return atoll.minimize(fun, bounds, **{"budget": 3000, "seed": 1, "integrality": WHOLE, **options})


def test_it_finds_what_scipy_finds():
    box = [(-5, 5), (0.3, 12.9), (-5, 5)]
    ours, theirs = solve(bowl, box), differential_evolution(bowl, box, integrality=WHOLE, rng=1)
    assert ours.x[:2].tolist() == theirs.x[:2].tolist() == [0, 9]
    assert not np.signbit(ours.x[0])
    assert ours.fun == bowl(ours.x) == pytest.approx(theirs.fun)


def test_objective_and_callback_see_whole_numbers_in_the_bounds():
    seen, reported = [], []
    solve(lambda x: seen.append(x) or bowl(x), callback=lambda now: reported.append(now.x))
    for points in np.array(seen), np.array(reported):
        assert set(points[:, 0]) <= set(range(-5, 6))
        assert set(points[:, 1]) <= set(range(1, 8))
        assert (points[:, 2] % 1 != 0).all()


def test_the_ends_are_drawn_as_often_as_the_middle():
    seen = []
    solve(lambda x: seen.append(x[0]) or 0.0, [(0, 2)], integrality=True, algorithm="de", population=3000)
    assert np.bincount(np.array(seen, int)) == pytest.approx([1000] * 3, abs=100)


def test_every_form_of_objective_gives_the_same_bits():
    expected = solve().x.tobytes()
    assert solve(njit(bowl)).x.tobytes() == expected
    assert solve(lambda x: bowl(x.T), vectorized=True, integrality=np.array([1, 1, 0])).x.tobytes() == expected


def test_without_whole_numbers_the_run_is_as_usual():
    assert solve(integrality=[0, 0, 0]).x.tobytes() == solve(integrality=None).x.tobytes()


def test_a_benchmark_problem_takes_it_too():
    problem = atoll.problem("cec2017", 5, 10)
    result = solve(problem, None, integrality=True)
    assert (result.x % 1 == 0).all()
    assert result.fun == problem(result.x)


def test_x0_is_rounded_like_any_point():
    assert solve(x0=[-5.2, 2.6, 0.4], budget=1).x.tolist() == [-5, 3, 0.4]


def test_numbers_too_large_to_have_halves_stay_in_the_bounds():
    low = 2.0**53
    assert solve(lambda x: x[0], [(low, low + 8)], integrality=True, budget=200).x[0] == low


def test_a_search_reports_the_rounded_point():
    box = np.array(BOX, float)
    problem = with_integrality(own_problem(bowl, box), check_integrality(WHOLE, box))
    algorithm = own_algorithm(lambda problem, rng: problem([0.6, 7.4, 0.6]))
    assert search(algorithm, {}, problem, budget=1, key=0).x.tolist() == [1, 7, 0.6]


def test_an_own_algorithms_parameter_of_this_name_is_its_own():
    def centre(problem, rng, integrality=False):
        problem(np.full(3, 0.5 + integrality))

    assert solve(algorithm=centre, integrality=True).x.tolist() == [1.5] * 3


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"integrality": [True, False]}, "integrality is [True, False]; allowed: true or false for each variable (3 "),
        ({"integrality": [0, 1, 2]}, "integrality is [0, 1, 2]"),
        ({"integrality": "yes"}, "integrality is 'yes'"),
        ({"integrality": [1, [1], 0]}, "integrality is [1, [1], 0]"),
        ({"integrality": [True, None, False]}, "integrality is [True, None, False]"),
        ({"bounds": [(0, 1), (0.2, 0.8), (0, 1)]}, "bounds[1] is (0.2, 0.8), which holds no whole number"),
        ({"x0": [0, 0.4, 0]}, "x0[1] is 0.0; allowed: from 0.3 to 7.9"),
    ],
)
def test_bad_input_is_refused_by_name(options, message):
    with pytest.raises(atoll.InputError, match=re.escape(message)):
        solve(**options)
