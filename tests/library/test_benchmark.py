import copy
import pickle

import numpy as np
import pytest
from joblib import Parallel, delayed
from scipy.optimize import differential_evolution

import atoll
from atoll.objectives.functions import own_problem
from atoll.registry import find_suite, suite_names

COPIERS = [copy.copy, copy.deepcopy, lambda problem: pickle.loads(pickle.dumps(problem))]


@pytest.mark.parametrize("name", suite_names())
def test_a_copy_has_the_same_values_and_goes_on_with_the_same_noise(name):
    suite = find_suite(name)
    function = {"cec2005": 4, "yao1999": 7}.get(name, next(iter(suite.functions)))
    problem = atoll.problem(name, function, next(d for d in suite.dimensions if d >= 4 and suite.has(str(function), d)))
    point = problem.bounds @ [0.3, 0.7]
    problem(point)
    for copier in COPIERS:
        other = copier(problem)
        assert other(point) == problem(point)
        assert (repr(other), other.optimum_value) == (repr(problem), problem.optimum_value)
        assert (other.bounded, other.bounds.tolist()) == (problem.bounded, problem.bounds.tolist())
        assert not other.bounds.flags.writeable


def test_it_gives_the_same_runs_in_other_processes():
    problem = atoll.problem("cec2017", 5, 10)
    there = Parallel(2)(delayed(atoll.minimize)(problem, budget=500, seed=seed) for seed in (1, 2))
    assert [result.fun for result in there] == [atoll.minimize(problem, budget=500, seed=seed).fun for seed in (1, 2)]
    options = {"rng": 1, "maxiter": 2, "popsize": 2, "polish": False, "updating": "deferred"}
    one, two = (differential_evolution(problem, problem.bounds, workers=workers, **options) for workers in (1, 2))
    assert one.fun == two.fun


def test_the_layout_of_the_points_does_not_matter():
    problem, points = atoll.problem("cec2017", 5, 10), np.arange(90).reshape(9, 10)
    expected = [problem(point.tolist()) for point in points]
    for same in points, np.asfortranarray(points, float), points.repeat(2, axis=1)[:, ::2]:
        assert problem(same).tolist() == expected
    assert problem(points[:0]).shape == (0,)


def test_an_exception_passes_through_a_call():
    with pytest.raises(ZeroDivisionError):
        own_problem(lambda x: 1 / 0, np.array([(0.0, 1.0)]))([0.5])
