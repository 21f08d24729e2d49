import numpy as np
import pytest
from numba import njit
from scipy.optimize import rosen

import atoll

BOX = [(-5, 5)] * 2


def solve(fun, bounds=BOX, **options):
    return atoll.minimize(fun, bounds, **{"budget": 400, "seed": 1, **options})


def roots(points):
    """Masked where the first variable is negative, with lower numbers under the mask than anywhere else."""
    return np.ma.sqrt(points[:, 0]) + points[:, 1] ** 2


@pytest.mark.parametrize(
    ("fun", "vectorized"),
    [
        (lambda x: roots(x[None])[0], False),
        (lambda x: roots(x[None]), False),
        (lambda x: [roots(x[None])], False),
        (roots, True),
        (lambda points: roots(points)[:, None], True),
        (lambda points: list(roots(points)), True),
        (lambda points: [roots(x[None]) for x in points], True),
    ],
)
def test_a_masked_value_counts_as_nan(fun, vectorized):
    expected = solve(lambda points: roots(points).filled(np.nan), vectorized=True)
    assert solve(fun, vectorized=vectorized).x.tolist() == expected.x.tolist()
    assert expected.x[0] >= 0


def test_masked_whole_numbers_count_as_nan():
    assert not solve(lambda points: np.ma.masked_all(len(points), int), vectorized=True).success


def test_a_compiled_objective_and_what_it_calls_keep_their_division_checks():
    share = njit(lambda a, b: a // b)
    cost = njit(lambda x: x[1] + share(10, int(x[0] + 5)))
    for call in lambda: solve(cost), lambda: cost(np.array([-4.5, 0])), lambda: share(1, 0):
        with pytest.raises(ZeroDivisionError):
            call()


def test_a_compiled_objective_may_ask_for_numpys_division():
    assert solve(njit(error_model="numpy")(lambda x: -1.0 / max(x[0], 0.0))).fun == -np.inf


@pytest.mark.parametrize("by_columns", [rosen, lambda x: x[0] + x[-1], lambda x: [point.sum() for point in x.T]])
@pytest.mark.parametrize("population", [4, 5, 6])
def test_points_as_columns_are_refused_at_every_population_size(by_columns, population):
    with pytest.raises(atoll.InputError, match="SciPy passes one in each column"):
        solve(by_columns, [(-2, 2)] * 5, algorithm="de", population=population, budget=60, vectorized=True)


@pytest.mark.parametrize("rows", [2, 3])
def test_an_objective_that_unpacks_columns_is_told_why_it_fails(rows):
    def by_columns(points):
        x, y = points
        return x + y

    with pytest.raises(ValueError, match="SciPy passes one in each column"):
        solve(by_columns, algorithm=lambda problem, rng: problem(np.ones((rows, 2))), vectorized=True)


@pytest.mark.parametrize(
    ("by_rows", "first_sizes"),
    [(lambda points: rosen(points.T), [0, 5]), (lambda points: np.apply_along_axis(rosen, 1, points), [0, 4, 1])],
)
def test_the_check_of_a_square_batch_spends_no_evaluation(by_rows, first_sizes):
    options, sizes = {"bounds": [(-2, 2)] * 5, "algorithm": "de", "population": 5, "budget": 60}, []
    result = solve(lambda points: sizes.append(len(points)) or by_rows(points), vectorized=True, **options)
    assert sizes == first_sizes + [5] * 11
    assert result.x.tolist() == solve(rosen, **options).x.tolist()


@pytest.mark.parametrize("budget", [1, 101])
def test_one_number_is_accepted_for_a_batch_of_one(budget):
    options = {"algorithm": "de", "budget": budget}
    result = solve(lambda points: points[:, :1].squeeze(), vectorized=True, **options)
    assert (result.nfev, result.fun) == (budget, solve(lambda x: x[0], **options).fun)


def test_one_number_is_refused_for_a_larger_batch():
    with pytest.raises(atoll.InputError, match="one real number for each row"):
        solve(np.sum, vectorized=True)
