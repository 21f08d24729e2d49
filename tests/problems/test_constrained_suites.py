import csv
import pickle

import numpy as np
import pytest
from constrained import plain_violations, run
from numpy import pi, sqrt
from reference_points import DATA

import atoll
from atoll.basics.errors import InputError
from atoll.registry import find_suite

PROBLEMS = [(suite, name) for suite in ("cec2006", "designs") for name in find_suite(suite).functions]


def numbers(text):
    return np.array(text.split(), float)


def random_points(problem, count=203):
    return np.random.default_rng(1).uniform(*problem.bounds.T, (count, problem.dimension))


@pytest.mark.parametrize(("suite", "name"), PROBLEMS)
def test_reference_values(suite, name):
    problem = atoll.problem(suite, name)
    with (DATA / f"{suite}.csv").open() as file:
        wanted = str(int(name[1:])) if suite == "cec2006" else name
        rows = [row for row in csv.DictReader(file) if row["function"] == wanted]
    assert len(rows) == 13
    for row in rows:
        x, expected, tolerance = numbers(row["x"]), numbers(f"{row['g']} {row['h']}"), float(row["ctol"])
        assert problem(x) == pytest.approx(float(row["value"]), rel=float(row["rtol"]), abs=0, nan_ok=True), row
        assert problem.constraints(x) == pytest.approx(expected, rel=tolerance, abs=tolerance, nan_ok=True), row
        assert problem.violation(x) == pytest.approx(float(row["violation"]), rel=tolerance, abs=tolerance)
        assert problem.equalities == len(row["h"].split())
        if row["point"] == "opt":
            assert problem(x) == pytest.approx(problem.optimum_value, rel=2e-9, abs=0)


@pytest.mark.parametrize("number", range(1, 25))
def test_cec2006_agrees_with_pygmo(number):
    pygmo, ours = pytest.importorskip("pygmo"), atoll.problem("cec2006", number)
    theirs, points = pygmo.problem(pygmo.cec2006(number)), random_points(ours)
    expected = np.array([theirs.fitness(x) for x in points])
    assert ours.bounds.T.tolist() == np.array(theirs.get_bounds()).tolist()
    np.testing.assert_allclose(ours(points), expected[:, 0], rtol=1e-9)
    # pygmo lists the equalities first.
    rows = np.roll(expected[:, 1:], -theirs.get_nec(), axis=1)
    np.testing.assert_allclose(ours.constraints(points), rows, rtol=1e-9, atol=1e-9)


def plain_beam(h, length, t, b):
    """From the physical quantities, with the load of 6000 lb at 14 in."""
    radius = sqrt(length**2 / 4 + ((h + t) / 2) ** 2)
    moment = 2 * sqrt(2) * h * length * (length**2 / 12 + ((h + t) / 2) ** 2)
    first, second = 6000 / (sqrt(2) * h * length), 6000 * (14 + length / 2) * radius / moment
    shear = sqrt(first**2 + 2 * first * second * length / (2 * radius) + second**2)
    buckling = 4.013 * 30e6 * sqrt(t**2 * b**6 / 36) / 14**2 * (1 - t / 28 * sqrt(30e6 / (4 * 12e6)))
    bar, bending, deflection = (
        0.04811 * t * b * (14 + length),
        6 * 6000 * 14 / b / t**2,
        4 * 6000 * 14**3 / 30e6 / t**3 / b,
    )
    limits = shear - 13600, bending - 30000, h - b, 0.10471 * h**2 + bar - 5, 0.125 - h, deflection - 0.25
    return 1.10471 * h**2 * length + bar, *limits, 6000 - buckling


def plain_beam_2020(h, length, t, b):
    radius = sqrt(length**2 + (h + t) ** 2) / 2
    first = 6000 / (sqrt(2) * h * length)
    second = first * (14 + length / 2) / (2 * radius)
    shear = sqrt(first**2 + first * second * length / radius + second**2)
    cost, _, bending, widths, *_, buckling = plain_beam(h, length, t, b)
    return cost, shear - 13600, bending, widths, 3.2928 / t**2 / b - 0.25, 6000 - (6000 - buckling) * 6 / sqrt(30)


def plain_vessel(shell, head, radius, length):
    cost = (0.6224 * radius + 3.1661 * shell) * shell * length + (1.7781 * head * radius + 19.84 * shell**2) * radius
    volume = pi * radius**2 * (length + 4 / 3 * radius)
    return cost, 0.0193 * radius - shell, 0.00954 * radius - head, 750 * 1728 - volume, length - 240


def plain_spring(wire, coil, turns):
    shear = (4 * coil - wire) * coil / (12566 * wire**3 * (coil - wire)) + 1 / (5108 * wire**2)
    deflection, surge = coil**3 * turns / (71785 * wire**4), 140.45 * wire / (coil**2 * turns)
    return (turns + 2) * coil * wire**2, 1 - deflection, shear - 1, 1 - surge, (wire + coil) / 1.5 - 1


def plain_reducer(face, module, teeth, l1, l2, d1, d2):
    pitch, gears = module * teeth, 0.7854 * face * module**2 * (3.3333 * teeth**2 + 14.9334 * teeth - 43.0934)
    shafts = sum(d**2 * (7.4777 * d + 0.7854 * length - 1.508 * face) for d, length in [(d1, l1), (d2, l2)])
    ratios = [
        *(27 / (face * module * pitch), 397.5 / (face * pitch**2)),
        *(1.93 * l1**3 / (pitch * d1**4), 1.93 * l2**3 / (pitch * d2**4)),
        sqrt((745 * l1 / pitch) ** 2 + 16.9e6) / (110 * d1**3),
        sqrt((745 * l2 / pitch) ** 2 + 157.5e6) / (85 * d2**3),
        *(pitch / 40, 5 * module / face, face / (12 * module), (1.5 * d1 + 1.9) / l1, (1.1 * d2 + 1.9) / l2),
    ]
    return gears + shafts, *np.subtract(ratios, 1)


def plain_truss(outer, middle):
    shared = outer * (sqrt(2) * outer + 2 * middle)
    stresses = (sqrt(2) * outer + middle) / shared, middle / shared, 1 / (outer + sqrt(2) * middle)
    return 100 * (sqrt(8) * outer + middle), *(2 * stress - 2 for stress in stresses)


PLAIN_DESIGNS = {
    "welded-beam": plain_beam,
    "welded-beam-cec2020": plain_beam_2020,
    "pressure-vessel": lambda shell, head, *sizes: plain_vessel(shell / 16, head / 16, *sizes),
    "pressure-vessel-continuous": plain_vessel,
    "spring": plain_spring,
    "speed-reducer": plain_reducer,
    "three-bar-truss": plain_truss,
    "cantilever-beam": lambda *x: (0.0624 * sum(x), [61, 37, 19, 7, 1] @ np.power(x, -3) - 1),
    "gear-train": lambda a, b, c, d: [(1 / 6.931 - a * b / (c * d)) ** 2],
}
WHOLE = {"pressure-vessel": [0, 1], "speed-reducer": [2], "gear-train": [0, 1, 2, 3]}


@pytest.mark.parametrize("name", find_suite("designs").functions)
def test_designs_agree_with_plain_numpy(name):
    problem, plain, whole = atoll.problem("designs", name), PLAIN_DESIGNS[name], WHOLE.get(name, [])
    points = random_points(problem)
    found = np.column_stack([problem(points), problem.constraints(points)])
    points[:, whole] = np.rint(points[:, whole])
    np.testing.assert_allclose(found, np.column_stack(plain(*points.T)), rtol=1e-10)


@pytest.mark.parametrize(("suite", "name"), PROBLEMS)
def test_a_batch_or_a_copy_changes_no_bit(suite, name):
    problem = atoll.problem(suite, name)
    points, copy = random_points(problem, 19), pickle.loads(pickle.dumps(problem))
    rows = problem.constraints(points)
    assert [copy(x) for x in points] == problem(points).tolist()
    assert [copy.constraints(x).tolist() for x in points] == rows.tolist()
    assert [copy.violation(x) for x in points] == plain_violations(rows, problem.equalities).tolist()
    assert problem.constraints(points[:0]).shape == rows[:0].shape


@pytest.mark.parametrize("name", find_suite("designs").functions)
def test_a_search_finds_each_optimum_and_nothing_lower(name):
    problem = atoll.problem("designs", name)
    best = min((run("lshade", problem, 100_000, key=key) for key in range(4)), key=lambda outcome: outcome.fun)
    assert best.fun == problem(best.x) == pytest.approx(problem.optimum_value, rel=1e-6, abs=0)
    assert best.feasibility.violation == problem.violation(best.x) == 0
    assert (best.x % 1 == 0)[list(problem.integrality)].all()


def test_an_algorithm_that_looks_ahead_and_an_observer_that_calls_the_problem_change_nothing():
    problem = atoll.problem("cec2006", "g06")
    plain = run("spsrdemms", problem, 3000)
    watched = run("spsrdemms", problem, 3000, observer=lambda *_: problem.violation([[14.095, 0.843]] * 99) is None)
    assert (plain.fun, plain.feasibility.constraints.tolist()) == (
        problem(plain.x),
        problem.constraints(plain.x).tolist(),
    )
    assert plain.x.tolist() == watched.x.tolist()


def test_names_numbers_and_dimensions():
    for same in ("g06", "G06", "g6", 6, "6", "F6"):
        assert repr(atoll.problem("cec2006", same)) == "<Problem cec2006 g06, dimension 2>"
    assert atoll.problem("designs", "speed-reducer", 7).integrality == (False, False, True, *[False] * 4)
    with pytest.raises(InputError, match="g06 has no dimension 10; allowed: 2"):
        atoll.problem("cec2006", 6, 10)
    with pytest.raises(InputError, match="g24"):
        atoll.problem("cec2006", 25)
    with pytest.raises(InputError, match="cec2017 needs a dimension"):
        atoll.problem("cec2017", 5)


def test_every_point_of_a_problem_without_constraints_is_feasible():
    problem = atoll.problem("yao1999", 1, 2)
    assert (problem.violation([1, 2]), problem.constraints([[1, 2]]).shape, problem.equalities) == (0, (1, 0), 0)
