"""The algorithms that gPVajDE is compared with."""

import numpy as np
import pytest
from scipy import optimize, stats

import atoll
from atoll.algorithms.classic.sade import learn_share
from atoll.algorithms.lshade.jso import schedule

PROBLEM = atoll.problem("cec2017", 4, 10)


def batch_ends(algorithm, budget):
    ends = []
    atoll.minimize(PROBLEM, algorithm=algorithm, budget=budget, seed=1, callback=lambda now: ends.append(now.nfev))
    return np.array(ends)


@pytest.mark.parametrize(("algorithm", "first"), [("lshade", 180), ("jso", 182)])
def test_the_population_falls_linearly_to_four(algorithm, first):
    ends = batch_ends(algorithm, 20_000)
    assert ends[:2].tolist() == [first, 2 * first]
    assert np.diff(ends)[1:-1].tolist() == np.floor(first + (4 - first) * (ends[1:-2] / 20_000) + 0.5).tolist()


def test_all_start_from_the_same_points():
    names = ["de", "jde", "sade", "lshade", "jso", "gpvajde"]
    assert len({atoll.minimize(PROBLEM, algorithm=name, budget=50, seed=3).fun for name in names}) == 1


def test_jso_schedules():
    expected = [(0.7, 0.7, 0.7), (0.7, 0.7, 0.8), (0.6, 0.7, 0.8), (0.6, 0.7, 1.2), (0, 0.7, 1.2), (0, 1, 1.2)]
    assert [schedule(spent) for spent in (0.1, 0.22, 0.3, 0.45, 0.55, 0.7)] == expected


def test_sade_shares_follow_the_rates_of_success():
    tried, won = np.array([100, 50]), np.array([30, 5])
    assert learn_share(0.5, tried, won) == pytest.approx(0.3 / (0.3 + 0.1))
    assert learn_share(0.4, tried, won) == 0.4


def test_de_is_indistinguishable_from_scipys():
    shared = {"mutation": 0.5, "recombination": 0.9, "updating": "deferred", "vectorized": True, "polish": False}
    start = {"strategy": "rand1bin", "init": "random", "popsize": 3, "maxiter": 59, "tol": 0}
    theirs = [
        optimize.differential_evolution(lambda x: PROBLEM(x.T), PROBLEM.bounds, rng=seed, **shared, **start).fun
        for seed in range(25)
    ]

    def p_value(f):
        options = {"algorithm": "de", "population": 30, "f": f, "repair": "redraw", "budget": 1800}
        return stats.ranksums(theirs, [atoll.minimize(PROBLEM, seed=seed, **options).fun for seed in range(25)]).pvalue

    assert p_value(0.5) > 0.01
    assert p_value(0.6) < 0.01, "the comparison can tell a wrong F"
