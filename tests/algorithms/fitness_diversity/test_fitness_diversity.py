import numpy as np
import pytest
from compiled import new_settings, new_state

import atoll
from atoll.algorithms.fitness_diversity.loop import TRACES, measure_diversities, migrate, new_world
from atoll.algorithms.fitness_diversity.members import reevaluate
from atoll.algorithms.fitness_diversity.strategies import (
    breed_by_rank,
    breed_by_recombination,
    keep_best_of_both,
    ranked_parent,
)
from atoll.algorithms.fitness_diversity.swarm import fly
from atoll.basics.errors import InputError
from atoll.engine.search import search
from atoll.registry import find_algorithm

NAMES = ["fd-ca", "fd-de", "fd-pso", "fd-es"]


def start(name, problem=None, **parameters):
    state, settings = new_state(problem or atoll.problem("weber2010", "dejong", 16)), new_settings(name, **parameters)
    return state, settings, new_world(state.run, settings)


def batches_of(name, **options):
    batches = []

    def sphere(points):
        batches.append(points.copy())
        return (points**2).sum(axis=1)

    atoll.minimize(sphere, [(-1, 1)] * 3, algorithm=name, vectorized=True, seed=1, **options)
    return batches


def test_a_uniform_island_swaps_whole_members_with_the_least_diverse_other():
    state, settings, world = start("fd-es", islands=4)
    values = world.members.values
    values[:] = np.concatenate([k + np.linspace(0, spread, 30) for k, spread in enumerate([0.5, 0.049, 0.9, 0.06])])
    tagged = [*world.members[2:], world.members.points, *world.offspring]
    for array in tagged:
        array.T[:] = values
    before = values.copy()
    measure_diversities(settings, world)
    np.testing.assert_allclose(world.diversities, [0.5, 0.049, 0.9, 0.06])
    migrate(state.run, settings, world)
    origins = [np.bincount(island, minlength=4).tolist() for island in values.astype(int).reshape(4, 30)]
    assert origins == [[30, 0, 0, 0], [0, 20, 0, 10], [0, 0, 30, 0], [0, 10, 0, 20]]
    assert sorted(values) == sorted(before)
    assert all((values == array.T).all() for array in tagged)


@pytest.mark.parametrize("name", NAMES)
def test_migration_is_the_only_difference_from_isolation(name):
    isolated, never, always = (
        np.concatenate(batches_of(name, budget=3000, **options))
        for options in ({"migration": False, "threshold": 99}, {"threshold": 0}, {"threshold": 99})
    )
    assert isolated.tobytes() == never.tobytes() != always.tobytes()
    assert isolated[:300].tobytes() == always[:300].tobytes()


@pytest.mark.parametrize(("name", "repeats"), [(name, name != "fd-ca") for name in NAMES])
def test_survivors_are_evaluated_again(name, repeats):
    first, _, third = batches_of(name, budget=900)
    assert np.array_equal(first, third) == repeats
    if repeats:
        assert not np.array_equal(first, batches_of(name, budget=900, reevaluate=False)[2])


def test_a_value_is_the_mean_of_all_evaluations():
    state, _, world = start("fd-de", atoll.problem("yao1999", 7, 30), islands=1)
    samples = [world.members.values.copy()]
    for _ in range(5):
        reevaluate(state.run, world.members, world.spare)
        samples.append(world.spare[:30].copy())
    assert np.std(samples, axis=0).min() > 0.01
    np.testing.assert_allclose(world.members.values, np.mean(samples, axis=0), rtol=1e-14)


def test_parents_are_drawn_by_linear_ranking():
    state, ranks = new_state(), np.array([3.0, 0, 4, 1, 2])
    counts = np.bincount([ranked_parent(state.run, ranks, 1.7) for _ in range(20_000)])
    np.testing.assert_allclose(counts / 20_000, (1.7 - 1.4 * ranks / 4) / 5, atol=0.01)


@pytest.mark.parametrize(("name", "sigma", "common_variance"), [("fd-ca", 0.05, 0), ("fd-es", 0.1, 1 / 32)])
def test_steps_change_log_normally_and_then_move_the_point(name, sigma, common_variance):
    state, _, (members, offspring, *_) = start(name, islands=1, island_size=5000)
    members.points[:] = 0
    if name == "fd-ca":
        breed_by_rank(state.run, members, offspring, 1.7)
    else:
        breed_by_recombination(state.run, members, offspring)
    covariance = np.cov(np.log(offspring.steps / sigma).T)
    assert np.log(offspring.steps / sigma).mean() == pytest.approx(0, abs=0.01)
    assert np.diag(covariance).mean() == pytest.approx(1 / 8 + common_variance, abs=0.004)
    assert covariance[np.triu_indices(16, 1)].mean() == pytest.approx(common_variance, abs=0.004)
    assert (offspring.points / offspring.steps).std() == pytest.approx(1, abs=0.01)


def test_a_child_takes_each_coordinate_from_one_of_two_parents():
    state, _, (members, offspring, *_) = start("fd-es", atoll.problem("weber2010", "dejong", 400), islands=1, sigma=0)
    breed_by_recombination(state.run, members, offspring)
    for child in offspring.points:
        inherited = np.sort((child == members.points).sum(axis=1))
        assert inherited[-2:].sum() == 400
        assert inherited[-2] > 150


def test_the_plus_strategy_keeps_the_best_of_parents_and_children():
    _, _, world = start("fd-es", islands=1)
    members, offspring, rng = world.members, world.offspring, np.random.default_rng(1)
    for _ in range(50):
        for group in (members, offspring):
            group.points.T[:] = group.values[:] = rng.integers(0, 40, 30)
        expected = sorted([*members.values, *offspring.values])[:30]
        keep_best_of_both(members, offspring, world.spare, world.order)
        assert sorted(members.values) == expected
        assert (members.values == members.points.T).all()


def test_particles_keep_their_velocity_and_are_pulled_to_both_bests():
    state, settings, (bests, particles, *_) = start("fd-pso", islands=1, island_size=2000, phi1=1, speed_limit=0.3)
    bests.points[:], particles.points[:], particles.steps[:] = 0.5, 0, 0.25
    bests.points[bests.values.argmin()] = -1
    fly(state.run, settings, bests, particles)
    assert (particles.points == particles.steps).all()
    assert particles.steps.mean() == pytest.approx(0.25 + 0.5 / 2 - 2 / 2, abs=0.01)
    assert particles.steps.var() == pytest.approx((0.5**2 + 2**2) / 12, abs=0.01)
    particles.steps[:] = 100
    fly(state.run, settings, bests, particles)
    assert (particles.steps == 0.3 * 10.24).all()


@pytest.mark.parametrize("name", NAMES)
def test_traces_end_with_the_best_member_even_if_the_budget_cuts_a_generation(name):
    algorithm, problem = find_algorithm(name), atoll.problem("weber2010", "dejong", 1000)
    rows = search(algorithm, algorithm.resolve({"islands": 2}), problem, budget=585, key=1, traces=TRACES).traces
    last = rows[rows["evaluations"] == 585]
    best, mean, diversity, member = (last["value"][last["trace"] == k] for k in range(4))
    assert problem(member) == best.min()
    assert ((best < mean) & (mean < best + diversity) & np.isfinite(diversity)).all()


def test_more_migrants_than_members_are_refused():
    with pytest.raises(InputError, match="migrants is 10; allowed: at most island_size, which is 8"):
        batches_of("fd-de", island_size=8)
