import numpy as np
import pytest
from scipy.optimize import differential_evolution

import atoll
from atoll.engine.search import search
from atoll.own_code.own_algorithm import own_algorithm
from atoll.registry import find_algorithm

PROBLEM = atoll.problem("cec2017", 1, 10)


def random_search(problem, rng, batch=7):
    while True:
        # An algorithm's own error handling must not swallow the end of the run.
        try:
            problem(rng.uniform(*problem.bounds.T, (batch, problem.dimension)))
        except Exception:
            continue


def scipy_de(problem, rng):
    differential_evolution(problem, problem.bounds, rng=rng, maxiter=10**9, tol=0, x0=problem.x0)


@pytest.mark.parametrize("algorithm", [random_search, scipy_de])
def test_it_is_held_to_the_budget_and_follows_the_seed(algorithm):
    values = []

    def recorded(x):
        values.append(PROBLEM(x))
        return values[-1]

    result = atoll.minimize(recorded, PROBLEM.bounds, algorithm=algorithm, budget=333, seed=1)
    assert (result.nfev, len(values), result.fun) == (333, 333, min(values))
    first, again, other = (
        atoll.minimize(PROBLEM, algorithm=algorithm, budget=333, seed=seed).fun for seed in (1, 1, 2)
    )
    assert first == again != other


def test_its_keyword_defaults_are_its_parameters():
    ends = []
    atoll.minimize(PROBLEM, algorithm=random_search, batch=4, budget=10, callback=lambda now: ends.append(now.nfev))
    assert ends == [4, 8, 10]
    with pytest.raises(atoll.InputError, match="unknown random_search parameter 'bach'"):
        atoll.minimize(PROBLEM, algorithm=random_search, bach=4)


def test_the_objectives_exception_passes_through_it():
    with pytest.raises(ZeroDivisionError):
        atoll.minimize(lambda x: 1 / 0, [(0, 1)], algorithm=random_search)


@pytest.mark.parametrize(
    ("algorithm", "message"),
    [
        (lambda problem, rng: problem(np.full(10, 101)), r"point x\[0\] is 101.0; allowed: from -100.0 to 100.0"),
        (lambda problem, rng: problem(np.zeros(3)), r"shape \(3,\)"),
        (lambda problem, rng: None, "without evaluating any point"),
        (lambda problem: None, r"allowed: \(problem, rng\)"),
    ],
)
def test_a_fault_in_it_is_named(algorithm, message):
    with pytest.raises(atoll.InputError, match=message):
        atoll.minimize(PROBLEM, algorithm=algorithm)


def test_first_points_are_those_of_the_built_in_algorithms():
    seen = {}
    for algorithm in ("de", lambda problem, rng: problem(np.vstack([problem.first_points(n) for n in (3, 27)]))):
        points = seen[algorithm] = []
        objective = lambda x, points=points: points.append(x.tolist()) or 0.0  # noqa: E731
        atoll.minimize(objective, [(-1, 2)] * 9, algorithm=algorithm, budget=30, seed=4, x0=[1] * 9)
    built_in, own = seen.values()
    assert own == built_in
    assert own[0] == [1] * 9


def traced(problem, rng, fault=""):
    points = problem.first_points(10)
    while True:
        problem(points)
        problem.record_population(points)
        problem.record(spent=problem.nfev, pair=[1, 2, 3] if fault == "series" else [1, 2])
        problem.record(**{fault if fault == "undeclared" else "spent": -1})


traced.traces, traced.series = ["spent", "pair", "diversity"], 2


def test_it_records_traces_of_its_own():
    algorithm = own_algorithm(traced)
    rows = search(algorithm, {}, PROBLEM, budget=10_000, key=1, traces=algorithm.traces).traces
    spent, pair, diversity = (rows[rows["trace"] == k] for k in range(3))
    assert spent["value"].tolist() == spent["evaluations"].tolist() == [10, *range(50, 10_001, 50)]
    assert (pair["value"] == pair["series"] + 1).all()
    assert len(pair) == 2 * len(spent)
    de = find_algorithm("de")
    start = search(de, de.resolve({"population": 10}), PROBLEM, budget=10, key=1, traces=["diversity"]).traces
    assert set(diversity["value"]) == {start["value"][0]}


@pytest.mark.parametrize(("fault", "words"), [("series", "which is 2"), ("undeclared", "declare it after")])
def test_a_wrong_trace_is_named(fault, words):
    with pytest.raises(atoll.InputError, match=words):
        search(own_algorithm(traced), {"fault": fault}, PROBLEM, budget=100, key=1, traces=["pair"])
