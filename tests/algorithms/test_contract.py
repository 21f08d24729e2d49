"""What every algorithm promises. A new one is tested here as soon as its file exists."""

import numpy as np
import pytest

import atoll
from atoll.engine.search import search
from atoll.registry import algorithm_names, find_algorithm

pytestmark = pytest.mark.parametrize("name", algorithm_names())
BOX = np.array([(-5.0, 5.0), (0.1, 0.7), (3.0, 3.0), (-1e-3, 1e6), (-9.0, -8.0)])


def sphere(points):
    return (points**2).sum(axis=1)


def watch(name, objective=sphere, box=BOX, **options):
    """The result, with every point that was evaluated and its value."""
    batches = []

    def recorded(points):
        batches.append((points.copy(), objective(points)))
        return batches[-1][1]

    result = atoll.minimize(recorded, box, algorithm=name, vectorized=True, **{"seed": 1, **options})
    return result, *map(np.concatenate, zip(*batches, strict=True))


@pytest.mark.parametrize("budget", [1, 7, 1237, 6001])
def test_spends_exactly_its_budget_inside_the_bounds(name, budget):
    result, points, values = watch(name, budget=budget)
    assert result.nfev == len(points) == budget
    assert ((BOX[:, 0] <= points) & (points <= BOX[:, 1])).all()
    assert result.fun == values.min()
    assert result.x.tolist() == points[values.argmin()].tolist()
    assert result.history.fun.tolist() == np.minimum.accumulate(values)[result.history.nfev - 1].tolist()


@pytest.mark.parametrize("bad", [np.nan, np.inf])
def test_converges_beside_a_region_without_values(name, bad):
    result, points, values = watch(
        name, lambda x: np.where(x[:, 0] > -1, bad, sphere(x + 3)), [(-5, 5)] * 3, budget=30_000
    )
    assert result.fun == np.nanmin(values) < (0.2 if name == "random-search" else 1e-2)
    assert np.isfinite(points).all()


@pytest.mark.parametrize("value", [0.0, np.nan, np.inf, -np.inf, 1e308])
def test_survives_a_flat_objective(name, value):
    result, points, _ = watch(name, lambda x: np.full(len(x), value), budget=5000)
    assert result.nfev == 5000
    assert ((BOX[:, 0] <= points) & (points <= BOX[:, 1])).all()
    np.testing.assert_equal(result.fun, value)


def test_stops_at_the_target_in_one_dimension(name):
    result, _, values = watch(name, box=[(-5, 5)], budget=50_000, target=1e-4)
    assert result.fun <= 1e-4
    assert result.nfev == len(values) < 50_000


def test_the_seed_alone_decides_the_run(name):
    first, again, other = (watch(name, budget=3000, seed=seed)[1] for seed in (1, 1, 2))
    assert first.tobytes() == again.tobytes() != other.tobytes()


def test_tracing_changes_nothing(name):
    algorithm, problem = find_algorithm(name), atoll.problem("cec2017", 5, 10)
    plain, traced = (
        search(algorithm, algorithm.resolve({}), problem, budget=20_000, key=1, traces=traces)
        for traces in ((), algorithm.traces)
    )
    assert plain.x.tobytes() == traced.x.tobytes()
    assert len(plain.traces) == 0
    assert set(traced.traces["trace"]) == set(range(len(algorithm.traces)))
