"""The algorithms of Weber's thesis, seen from outside."""

from itertools import combinations, groupby, permutations

import numpy as np
import pytest
from scipy import stats
from watching import batches_of, generations, sphere

import atoll
from atoll.basics.errors import InputError
from atoll.engine.search import search
from atoll.registry import find_algorithm

ONE_LOOP = ["pde", "ibdde", "dde", "dde-eepf", "pde-wri", "facpde", "pride", "ercpde", "pacodde", "dersf"]


def clip(mutants):
    return mutants.clip(-1, 1)


def wrap(mutants):
    return (mutants + 1) % 2 - 1


def comes_from(donors, parent, trial, f, repaired=clip):
    """Whether the genes that changed are those of a rand/1 mutant of these donors."""
    mutants = repaired(np.array([base + f * (a - b) for base, a, b in permutations(donors, 3)]))
    return ((abs(mutants - trial) < 1e-12) | (trial == parent)).all(axis=1).any()


def stays_on_its_island(x, trials, f, repaired=clip):
    """For islands of four."""
    others = [[j for j in range(len(x)) if j // 4 == i // 4 and j != i] for i in range(len(x))]
    return all(comes_from(x[others[i]], x[i], trials[i], f, repaired) for i in range(len(x)))


def scale_factors(name, budget, **parameters):
    """A row for each generation and a column for each island."""
    algorithm, problem = find_algorithm(name), atoll.problem("weber2010", "dejong", 20)
    traces = search(algorithm, algorithm.resolve(parameters), problem, budget=budget, key=1, traces=["scale_factor"])
    return traces.traces["value"].reshape(-1, traces.traces["series"].max() + 1)


def test_all_but_soupde_share_one_compiled_loop():
    for name in ONE_LOOP:
        batches_of(name, 2, 1)
    (loop,) = {find_algorithm(name).loop for name in ONE_LOOP}
    assert len(loop.signatures) == 1


@pytest.mark.parametrize("dimension", [5, 75, 3000])
def test_isolated_islands_are_rand_1_bin(dimension):
    points = np.concatenate(batches_of("pde", dimension, 120, population=12, islands=3, migration_probability=0))
    history = list(generations(points.reshape(10, 12, dimension)))
    assert all(stays_on_its_island(x, trials, 0.7) for x, trials in history)
    x, trials = history[0]
    assert stats.binomtest((x != trials).sum(), x.size, 0.3).pvalue > 0.001


def test_islands_repair_by_the_rule_given():
    x, trials = batches_of("pde", 75, 16, population=8, islands=2, repair="toroidal")
    assert stays_on_its_island(x, trials, 0.7, wrap)
    assert not stays_on_its_island(x, trials, 0.7, clip)


def test_ibdde_is_isolated_until_its_interval():
    batches = batches_of("ibdde", 30, 40, population=8, islands=2, migration_interval=3)
    assert [stays_on_its_island(x, trials, 0.7) for x, trials in generations(batches)] == [True, True, True, False]


@pytest.mark.parametrize(
    ("dimension", "shares"),
    [(100, [(0, 20), (20, 40), (40, 60), (60, 80), (80, 100)]), (3, [(0, 1), (0, 1), (1, 2), (1, 2), (2, 3)])],
)
def test_pacodde_changes_only_an_islands_own_coordinates(dimension, shares):
    x, trials = batches_of("pacodde", dimension, 400)
    changed = (x != trials).reshape(5, 40, dimension).any(axis=1)
    assert [np.flatnonzero(row).tolist() for row in changed] == [list(range(*share)) for share in shares]


def test_pride_injects_one_point_into_the_whole_ring():
    assert list(map(len, batches_of("pride", 4, 803))) == [200, 200, 1, 200, 1, 200, 1]


def test_the_second_family_halves_on_schedule_and_spends_the_same():
    sizes = np.array(list(map(len, batches_of("dde-eepf", 2, 20_000))))
    spent_before = np.cumsum(sizes) - sizes
    whole = sizes > 120
    assert set(spent_before[whole] % 200) == {0}
    stages = [next(group) for _, group in groupby(zip(sizes[whole], spent_before[whole], strict=True), lambda p: p[0])]
    assert stages == [(200, 0), (160, 3000), (140, 6000), (130, 9000)]


def test_pde_wri_pays_for_random_points_in_the_second_age():
    sizes = np.array(list(map(len, batches_of("pde-wri", 2, 100_000))))
    injections = np.cumsum(sizes)[sizes == 1]
    assert 60_000 < injections[0] < 61_500
    assert stats.binomtest(len(injections), 2 * 199, 0.5).pvalue > 0.001


def test_dersf_draws_one_scale_factor_in_each_generation():
    factors = scale_factors("dersf", 30_000)
    assert factors.shape == (150, 1)
    assert stats.kstest(factors[:, 0], "uniform", (0.5, 0.5)).pvalue > 0.001


def test_facpde_starts_with_random_scale_factors_and_changes_them_only_by_migration():
    factors = scale_factors("facpde", 4000, population=800, islands=200, migration_probability=0)
    assert (factors == factors[0]).all()
    assert stats.kstest(factors[0], "uniform").pvalue > 0.001


def test_ercpde_draws_a_crossover_rate_for_each_island():
    x, trials = np.concatenate(batches_of("ercpde", 200, 800, population=400, islands=100)).reshape(2, 100, -1)
    assert stats.kstest((x != trials).mean(axis=1), "uniform").pvalue > 0.001


def test_soupde_updates_all_scale_factors_together():
    changed = np.diff(scale_factors("soupde", 12_000, update_probability=0.3), axis=0) != 0
    assert (changed == changed[:, :1]).all()
    assert stats.binomtest(changed[:, 0].sum(), len(changed), 0.3).pvalue > 0.001


@pytest.mark.parametrize("objective", [sphere, lambda points: np.floor(sphere(points))])
def test_soupde_is_strict_toroidal_rand_1_exp(objective):
    fixed = {"population": 8, "islands": 2, "min_f": 0.8, "max_f": 0.8, "cr": 0.8, "shuffle_probability": 0}
    history = list(generations(batches_of("soupde", 13, 160, objective, **fixed), objective, np.less))
    assert all(stays_on_its_island(x, trials, 0.8, wrap) for x, trials in history)
    changed = history[0][0] != history[0][1]
    assert ((changed & ~np.roll(changed, 1, axis=1)).sum(axis=1) == ~changed.all(axis=1)).all()


def soupde_points(box, **parameters):
    batches = []

    def recorded(points):
        batches.append(points.copy())
        return sphere(points)

    atoll.minimize(recorded, box, algorithm="soupde", vectorized=True, seed=1, **parameters)
    return np.concatenate(batches)


@pytest.mark.parametrize("repair", ["toroidal", "midpoint", "clip", "redraw"])
def test_genes_in_the_unit_cube_make_the_same_points_up_to_rounding(repair):
    box = [(-5, 3), (0.1, 0.7), (3, 3), (-9, -8)] * 3
    plain, coded = (soupde_points(box, budget=300, repair=repair, genes=genes) for genes in ("problem", "unit_cube"))
    np.testing.assert_allclose(coded, plain, rtol=0, atol=1e-12)
    assert ((np.array(box)[:, 0] <= coded) & (coded <= np.array(box)[:, 1])).all()


def test_genes_in_the_unit_cube_reach_only_the_points_that_they_code():
    plain, coded = (
        soupde_points([(-3, 4)] * 2, budget=30_000, genes=genes)[-60:] for genes in ("problem", "unit_cube")
    )
    reachable = -3 + 7 * (3 / 7 + np.spacing(3 / 7) * np.arange(-1000, 1001))
    assert np.isin(coded, reachable).all()
    assert not np.isin(plain, reachable).any()


def test_the_unit_cube_neither_bounds_an_unbounded_problem_nor_changes_the_unit_of_diversity():
    algorithm, problem = find_algorithm("soupde"), atoll.problem("cec2005", 7, 10)
    plain, coded = (
        search(algorithm, algorithm.resolve({"genes": genes}), problem, budget=3000, key=1, traces=["diversity"])
        for genes in ("problem", "unit_cube")
    )
    assert coded.x.min() < problem.bounds.min()
    np.testing.assert_allclose(coded.traces["value"], plain.traces["value"])


def test_a_shuffle_deals_the_members_into_other_islands():
    fixed = {"population": 8, "islands": 2, "min_f": 0.8, "max_f": 0.8, "cr": 1, "shuffle_probability": 1}
    first_islands = set()
    for seed in range(8):
        x, trials = list(generations(batches_of("soupde", 9, 24, seed=seed, **fixed), wins=np.less))[1]
        for mates in combinations(range(1, 8), 3):
            order = [0, *mates, *(set(range(1, 8)) - set(mates))]
            first_islands |= {(seed, mates)} if stays_on_its_island(x[order], trials[order], 0.8, wrap) else set()
    assert sorted(seed for seed, _ in first_islands) == list(range(8))
    assert len({mates for _, mates in first_islands}) > 4


@pytest.mark.parametrize(
    ("name", "parameters", "message"),
    [
        ("dde", {"population": 63}, "population is 63; allowed for 16 islands: at least 64"),
        ("soupde", {"population": 11}, "population is 11; allowed for 3 islands: at least 12"),
        ("soupde", {"max_f": 0.05}, "min_f is 0.1; allowed: at most max_f"),
        ("dersf", {"max_f": 0.4}, "min_f is 0.5; allowed: at most max_f"),
        ("dde-eepf", {"islands": 2}, "exploiting_islands is 2; allowed: fewer than islands"),
        ("pde", {"decomposes": True}, "decomposes"),
    ],
)
def test_parameters_that_do_not_fit_are_refused(name, parameters, message):
    with pytest.raises(InputError, match=message):
        batches_of(name, 2, 10, **parameters)


@pytest.mark.parametrize(
    ("name", "mean", "deviation"), [("pde", 1910, 99.4), ("dde-eepf", 1240, 57.4), ("pacodde", 784, 44.8)]
)
def test_rastrigin_in_500_dimensions_ends_near_the_published_mean(name, mean, deviation):
    result = atoll.minimize(atoll.problem("weber2010", "rastrigin", 500), algorithm=name, budget=500_000, seed=1)
    assert abs(result.fun - mean) < 3 * deviation
