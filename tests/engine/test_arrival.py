import numpy as np
import pytest

from atoll.engine.search import search
from atoll.objectives.functions import own_problem
from atoll.own_code.own_algorithm import own_algorithm
from atoll.problems.problem import cube

VALUES = np.array([9, 8, 7, 6, np.nan, 3, 1, 5, 0, 0, 0, 0])


def in_fours(problem, rng):
    for batch in np.arange(12.0).reshape(3, 4, 1):
        problem(batch)


@pytest.mark.parametrize(("target", "arrival", "spent"), [(3, 6, 8), (2, 7, 8), (9, 1, 4), (-1, 0, 12), (None, 0, 12)])
def test_the_arrival_is_the_first_point_of_its_batch_to_meet_the_target(target, arrival, spent):
    problem = own_problem(lambda x: VALUES[int(x[0])], cube(1, 0, 12))
    outcome = search(own_algorithm(in_fours), {}, problem, budget=12, key=1, target=target)
    assert (outcome.arrival, outcome.nfev) == (arrival, spent)
