"""The two ε algorithms, and the parts that they are made of."""

from math import inf, nan

import numpy as np
import pytest
from constrained import constrained, joined, plain_violations, run

import atoll
from atoll import parts
from atoll.engine.search import RunState
from atoll.own_code.checking.examination import Case, constrained_cases, examine
from atoll.own_code.checking.interpreted import interpreted
from atoll.own_code.copies import copy_of
from atoll.own_code.loading import load_function
from atoll.own_code.own_algorithm import own_algorithm
from atoll.problems.problem import cube

both = pytest.mark.parametrize("name", ["epsilon-de", "epsilon-lshade"])


@both
@pytest.mark.parametrize("function", ["g03", "g13"])
def test_they_solve_equalities_that_the_rules_alone_do_not(name, function):
    problem = atoll.problem("cec2006", function)

    def successes(algorithm):
        target = problem.optimum_value + 1e-4
        return sum(run(algorithm, problem, 300_000, key=key, target=target).arrival > 0 for key in range(5))

    assert successes(name) == 5
    assert successes("lshade") <= 2


@pytest.mark.parametrize("problem", [("cec2017", 5, 10), ("cec2006", "g07"), ("designs", "pressure-vessel")])
def test_without_equalities_it_is_lshade(problem):
    ours, plain = (run(name, atoll.problem(*problem), 5000) for name in ("epsilon-lshade", "lshade"))
    assert ours.x.tobytes() == plain.x.tobytes()


def awkward(x):
    """Dependent equalities, one without a slope, and a region in which a constraint has no value."""
    circle = x[:, 0] ** 2 + x[:, 1] ** 2 - 5
    return x.sum(axis=1), np.column_stack([np.where(x[:, 1] > 1, nan, -1), circle, 2 * circle, 0 * circle])


@both
@pytest.mark.parametrize("budget", [1, 58, 59, 60, 61, 8000])
def test_repairs_are_paid_for_inside_the_box_and_the_strict_rules_choose_the_result(name, budget):
    log, box = [], np.array([(-3.0, 3.0), (-3.0, 3.0), (4.0, 4.0)])
    problem = constrained(awkward, box, 3, log, integrality=(True, False, False))
    outcome = run(name, problem, budget, {"gradient_rate": 0.5})
    points, values, rows = joined(log)
    assert outcome.nfev == len(points) == budget
    assert ((box[:, 0] <= points) & (points <= box[:, 1])).all()
    assert outcome.x.tolist() == points[np.lexsort((values, plain_violations(rows, 3)))[0]].tolist()
    assert budget < 8000 or outcome.fun == pytest.approx(1, abs=1e-3)


def test_the_level_follows_the_paper():
    problem, log = atoll.problem("cec2006", "g13"), []
    watched = constrained(problem._values_and_rows, problem.bounds, 3, log)
    samples = run("epsilon-de", watched, 20_000, traces=["epsilon"]).traces
    eighth_of_forty = np.sort(problem.violation(log[0][0]))[7]
    assert samples["value"] == pytest.approx(eighth_of_forty * np.maximum(1 - samples["evaluations"] / 4000, 0) ** 5)


def test_keys_compare_as_the_epsilon_level_does():
    ordered = [(-5.0, 0.5), (1.0, 0.0), (2.0, 0.25), (-9.0, 0.75), (-99.0, 3.0), (0.0, inf), (inf, inf)]
    assert (np.diff([parts.epsilon_key(value, violation, 0.5) for value, violation in ordered]) > 0).all()


@pytest.mark.parametrize(("count", "rank", "dimension"), [(1, 1, 3), (9, 9, 11), (4, 2, 5), (7, 3, 3)])
def test_a_step_is_that_of_the_pseudoinverse(count, rank, dimension):
    """Whole coefficients make the differences exact, so that dependent rows stay so."""
    rng = np.random.default_rng(count)
    matrix = rng.integers(-3, 4, (count, rank)) @ rng.integers(-3, 4, (rank, dimension))
    offsets = rng.integers(1, 9, count)

    def linear(x):
        return x[:, 0], np.column_stack([x[:, 0] - 99, x @ matrix.T + offsets])

    problem = constrained(linear, cube(dimension, -64, 64), count)
    state = RunState(problem, 99, 1)
    point = parts.random_population(state.run, 1, 1).points[1]
    figures = parts.gradient_repair(state.run, point, 1, 0.0)
    assert point[:dimension] == pytest.approx(-np.linalg.pinv(matrix) @ offsets, abs=1e-10)
    assert figures == (point[0], problem.violation(point[:dimension]))
    assert state.run.spent == 1 + 1 + dimension + 1


def test_figures_beyond_the_budget_or_the_constraints_say_so():
    state = RunState(atoll.problem("cec2006", "g11"), 1, 1)
    population, figures = parts.new_population(state.run, 2), np.zeros((2, 4))
    population.points[0, 1] = 0.5
    assert parts.evaluate_constrained(state.run, population.points, 2, population.values, figures) == 1
    np.testing.assert_equal(figures, [[0.25, 0.4999, 0.5, nan], [inf, inf, nan, nan]])


@both
def test_a_copy_gives_the_same_bits_with_equalities(name, tmp_path):
    (tmp_path / "mine.py").write_text(copy_of(name, "mine"), "utf-8")
    copy = interpreted(own_algorithm(load_function(f"{tmp_path}/mine.py:ALGORITHM", (parts.Algorithm,))))
    ours, theirs = (run(each, atoll.problem("cec2006", "g05"), 1500, {"gradient_rate": 0.1}) for each in (copy, name))
    assert ours.x.tobytes() == theirs.x.tobytes()


def test_the_check_finds_a_mistake_that_only_constraints_reach(tmp_path):
    file = tmp_path / "mine.py"
    file.write_text(
        copy_of("epsilon-de", "mine").replace("state.trials.points[i], settings", "figures[i], settings"), "utf-8"
    )
    algorithm = own_algorithm(load_function(f"{file}:ALGORITHM", (parts.Algorithm,)))
    with pytest.raises(atoll.InputError, match=r"(?s)gradient_repair: point is .* two inequalities and an equality"):
        examine(algorithm, constrained_cases(Case(algorithm.resolve({}), 10), file), file)


@pytest.mark.parametrize("in_python", [False, True])
def test_a_plain_python_algorithm_gets_the_true_figures_and_repairs(in_python):
    g05 = atoll.problem("cec2006", "g05")

    def algorithm(problem, rng):
        x = problem.first_points(5)
        np.testing.assert_equal(problem.evaluate_constrained(x), (g05(x), g05.violation(x), g05.constraints(x)))
        np.testing.assert_equal(
            problem.evaluate_constrained(x[0]), [each[0] for each in problem.evaluate_constrained(x)]
        )
        assert problem.equalities == 3
        while True:
            point, value, violation = problem.gradient_repair(problem.first_points(1)[0], 10)
            assert (value, violation) == (g05(point), g05.violation(point))

    problem = constrained(g05._values_and_rows, g05.bounds, 3) if in_python else g05
    outcome = run(own_algorithm(algorithm), problem, 500)
    assert (outcome.nfev, outcome.feasibility.violation) == (500, 0)
