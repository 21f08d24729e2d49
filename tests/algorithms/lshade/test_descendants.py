"""The rules of NL-SHADE-LBC, LSHADE-SPACMA and LSHADE-cnEpSin, against plain numpy versions of their formulas."""

import numpy as np
import pytest
from compiled import new_state, row

import atoll
from atoll.algorithms.lshade import covariance_model, rotated_crossover
from atoll.algorithms.lshade.lshade_cnepsin import count_generations
from atoll.algorithms.lshade.nl_shade_lbc import biased_mean
from atoll.parts import new_population

N = 10
PROBLEM = atoll.problem("cec2017", 5, N)


def population_of(run, points):
    population = new_population(run, len(points))
    population.points[:, :N], population.values[:] = points, PROBLEM(points)
    return population


def test_nl_shade_lbc_shrinks_along_its_curve():
    ends = []
    atoll.minimize(PROBLEM, algorithm="nl-shade-lbc", budget=20_000, seed=1, callback=lambda now: ends.append(now.nfev))
    spent = np.array(ends[1:-2]) / 20_000
    assert ends[:2] == [230, 460]
    assert np.diff(ends)[1:-1].tolist() == np.round(230 + (4 - 230) * spent ** (1 - spent)).tolist()


def test_nl_shade_lbc_makes_a_trial_again_rather_than_repair_it():
    def share_on_bounds(attempts):
        seen = []
        options = {"vectorized": True, "budget": 1000, "seed": 1, "repair": "clip", "attempts": attempts}
        atoll.minimize(
            lambda x: seen.append(x.copy()) or PROBLEM(x), PROBLEM.bounds, algorithm="nl-shade-lbc", **options
        )
        return (abs(np.concatenate(seen)) == 100).any(axis=1).mean()

    assert share_on_bounds(100) < 0.01 < 0.3 < share_on_bounds(1)


@pytest.mark.parametrize("order", [1.0, 1.5, 3.5])
def test_the_biased_mean(order):
    values, gain = np.array([0.2, 0.9, 0.0, 0.5]), np.array([3.0, 1.0, 0.0, 2.0])
    won = gain > 0
    expected = gain[won] @ values[won] ** order / (gain[won] @ values[won] ** (order - 1.5))
    assert biased_mean.py_func(values, gain, 4, order) == pytest.approx(expected, rel=1e-14)


def test_a_success_with_a_cr_of_zero_makes_the_mean_zero():
    assert biased_mean.py_func(np.array([0.9, 0.0]), np.array([5.0, 1e-9]), 2, 1.2) == 0


def test_spacmas_model_follows_the_equations_of_cma_es():
    memory, rng, size = new_state(PROBLEM), np.random.default_rng(1), 41
    model = covariance_model.new_model.py_func(memory.run, size)
    weights = np.log(size / 2 + 0.5) - np.log(np.arange(1, size // 2 + 1))
    weights /= weights.sum()
    mass = 1 / (weights @ weights)
    cc, cs, c1 = (4 + mass / N) / (N + 4 + 2 * mass / N), (mass + 2) / (N + mass + 5), 2 / ((N + 1.3) ** 2 + mass)
    cmu, damping = (
        2 * (mass - 2 + 1 / mass) / ((N + 2) ** 2 + mass),
        1 + 2 * max(0, np.sqrt((mass - 1) / (N + 1)) - 1) + cs,
    )
    mean, sigma, covariance, pc, ps, held = model.mean[:N].copy(), 0.5, np.eye(N), np.zeros(N), np.zeros(N), set()
    for spread in (0.5, 3, 0.1, 0.1, 1):
        memory.run.spent += size
        points = mean + spread * rng.normal(size=(size, N))
        population = population_of(memory.run, points)
        order = population.values.argsort()
        covariance_model.update_model.py_func(memory.run, model, population, order, size)
        assert covariance_model.renew_axes.py_func(model)

        steps = (points[order[: size // 2]] - mean) / sigma
        shift, (variances, axes) = weights @ steps, np.linalg.eigh(covariance)
        ps = (1 - cs) * ps + np.sqrt(cs * (2 - cs) * mass) * (axes / np.sqrt(variances) @ axes.T @ shift)
        h = ps @ ps / (1 - (1 - cs) ** (2 * memory.run.spent / size)) / N < 2 + 4 / (N + 1)
        pc = (1 - cc) * pc + h * np.sqrt(cc * (2 - cc) * mass) * shift
        rank_one = np.outer(pc, pc) + (1 - h) * cc * (2 - cc) * covariance
        covariance = (1 - c1 - cmu) * covariance + c1 * rank_one + cmu * (steps.T * weights @ steps)
        mean = mean + sigma * shift
        sigma *= np.exp(cs / damping * (np.linalg.norm(ps) / (N**0.5 * (1 - 1 / (4 * N) + 1 / (21 * N**2))) - 1))
        held.add(h)
        assert model.sigma[0] == pytest.approx(sigma, rel=1e-9)
        np.testing.assert_allclose(model.mean[:N], mean, atol=1e-10)
        np.testing.assert_allclose(model.covariance[:, :N], covariance, atol=1e-10)
    assert held == {True, False}
    model.covariance[0, 0] = -1.0
    assert not covariance_model.renew_axes.py_func(model)


@pytest.mark.parametrize(("dimension", "theirs"), [(10, 2163), (30, 2745), (50, 3022), (100, 3401)])
def test_cnepsin_counts_the_generations_that_its_authors_fixed(dimension, theirs):
    assert count_generations.py_func(10_000 * dimension, 18 * dimension, 4) == pytest.approx(theirs, abs=0.6)


def test_cnepsin_crosses_along_the_axes_of_the_bests_neighbours():
    memory, rng = new_state(PROBLEM), np.random.default_rng(1)
    run, points = memory.run, rng.normal(size=(60, N)) @ rng.normal(size=(N, N))
    population, basis = population_of(run, points), rotated_crossover.new_basis.py_func(run, 60)
    assert rotated_crossover.fit_basis.py_func(run, basis, population, 60, 30)
    nearest = np.linalg.norm(points - points[population.values.argmin()], axis=1).argsort()[:30]
    axes = np.linalg.eigh(np.cov(points[nearest].T))[1].T
    whole, counts = axes @ (points[1] - points[0]), []
    for cr in (0.0, 0.5, 1.0):
        trial = row(points[1], run.width)
        rotated_crossover.cross_along_axes.py_func(run, basis, trial, population.points[0], cr)
        kept = axes @ (trial[:N] - points[0]) / whole
        np.testing.assert_allclose(kept, kept.round().clip(0, 1), atol=1e-8)
        counts.append(kept.round().sum())
    assert 1 == counts[0] < counts[1] < counts[2] == N
