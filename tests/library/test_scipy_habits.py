import inspect
import re

import numpy as np
import pytest
from numba import njit
from scipy.optimize import differential_evolution

import atoll


def solve(fun=np.sum, **options):
    return atoll.minimize(fun, [(0, 1)] * 2, **{"budget": 720, "seed": 1, **options})


@pytest.mark.parametrize("kind", [np.random.default_rng, np.random.RandomState, np.random.PCG64])
def test_a_generator_gives_a_seed_and_moves_on(kind):
    generator = kind(1)
    first, second = solve(seed=generator), solve(seed=generator)
    assert solve(seed=kind(1)).fun == first.fun == solve(seed=first.seed).fun != second.fun


def test_each_of_scipys_keywords_is_taken_or_explained():
    theirs, ours = (inspect.signature(function).parameters for function in (differential_evolution, atoll.minimize))
    for name in theirs.keys() - ours.keys() - {"func"}:
        with pytest.raises(atoll.InputError, match=f"{name} is SciPy's keyword; .*(use |no counterpart)"):
            solve(**{name: theirs[name].default})


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"maxiter": 10}, "use budget"),
        ({"maxiter": 10, "rng": 1}, "not generations. rng is SciPy's keyword; use seed"),
        ({"popsize": 15}, "for L-SHADE, use population_factor"),
        ({"population": 20}, "for L-SHADE, use population_factor"),
        ({"mutation": 0.5}, "L-SHADE has no counterpart, but algorithm='de' has f"),
        ({"mutation": (0.5, 1), "algorithm": "de"}, "mutation=(0.5, 1) is SciPy's keyword; for DE, use f"),
        ({"mutation": "best/3", "algorithm": "de"}, "mutation is 'best/3'; allowed: rand/1"),
        ({"recombination": 0.7, "algorithm": "de"}, "use cr"),
        ({"callback": lambda xk, convergence: None}, "callback takes (xk, convergence); allowed: one argument"),
    ],
)
def test_a_refusal_names_the_counterpart(options, message):
    with pytest.raises(atoll.InputError, match=re.escape(message)):
        solve(**options)


def test_an_own_algorithm_may_use_scipys_names():
    def constant(problem, rng, mutation=0.5, maxiter=1):
        problem(np.full((maxiter, 2), mutation))

    result = solve(algorithm=constant, mutation=0.25, maxiter=3)
    assert (result.fun, result.nfev) == (0.5, 3)


@pytest.mark.parametrize(
    ("fun", "args", "value"),
    [
        (lambda x, a, b: a - b, [5, 2], 3),
        (njit(lambda x, a, b: a - b), np.array([5, 2]), 3),
        (lambda x: 3, None, 3),
        (lambda x: 3, [], 3),
        (lambda x, data: len(data), [5, 2], 2),
        (lambda x, data: data is None, None, 1),
    ],
)
@pytest.mark.filterwarnings("error")
def test_args_are_unpacked_only_if_the_objective_cannot_take_them_whole(fun, args, value):
    assert solve(fun, args=args).fun == value


@pytest.mark.parametrize(
    ("fun", "args", "value"),
    [
        (lambda x, data, other=None: len(data), [5, 2], 2),
        (lambda x, *data: len(data), [5, 2], 1),
        (lambda x, data: len(data), [[5, 2]], 1),
    ],
)
def test_args_that_fit_both_whole_and_unpacked_stay_whole_with_a_warning(fun, args, value):
    with pytest.warns(UserWarning, match=r"passed to the objective whole.*args=tuple\(values\)"):
        assert solve(fun, args=args).fun == value
