"""The named mutations and crossovers, against their formulas in plain numpy."""

from collections import Counter
from itertools import permutations, product

import numpy as np
import pytest
from scipy import stats
from watching import batches_of, generations, sphere

from atoll.basics.errors import InputError
from atoll.engine.search import search
from atoll.objectives.functions import own_problem
from atoll.registry import find_algorithm

F = 0.3


def trigonometric(x, i, best, r, s, t):
    p_r, p_s, p_t = sphere(x[[r, s, t]]) / sphere(x[[r, s, t]]).sum()
    moves = (p_s - p_r) * (x[r] - x[s]) + (p_t - p_s) * (x[s] - x[t]) + (p_r - p_t) * (x[t] - x[r])
    return (x[r] + x[s] + x[t]) / 3 + moves


FORMULAS = {
    "rand/1": (3, lambda x, i, best, r, s, t: x[r] + F * (x[s] - x[t])),
    "rand/2": (5, lambda x, i, best, r, s, t, u, v: x[r] + F * (x[s] - x[t] + x[u] - x[v])),
    "best/1": (2, lambda x, i, best, s, t: x[best] + F * (x[s] - x[t])),
    "best/2": (4, lambda x, i, best, s, t, u, v: x[best] + F * (x[s] - x[t] + x[u] - x[v])),
    "current-to-best/1": (2, lambda x, i, best, s, t: x[i] + F * (x[best] - x[i] + x[s] - x[t])),
    "rand-to-best/2": (5, lambda x, i, best, r, s, t, u, v: x[r] + F * (x[best] - x[i] + x[s] - x[t] + x[u] - x[v])),
    "either-or": (3, lambda x, i, best, r, s, t: x[r] + (F + 1) * ((x[s] + x[t]) / 2 - x[r])),
    "trigonometric": (3, trigonometric),
}


def follows(mutation, x, i, trial):
    count, formula = FORMULAS[mutation]
    donors = permutations(set(range(len(x))) - {i}, count)
    mutants = np.array([formula(x, i, sphere(x).argmin(), *chosen) for chosen in donors])
    return (abs(mutants.clip(-1, 1) - trial).max(axis=1) < 1e-12).any()


def first_trials(seeds, **parameters):
    for seed in range(seeds):
        x, trials = batches_of("de", 11, 12, seed=seed, population=6, f=F, repair="clip", **parameters)
        yield from ((x, i, trial) for i, trial in enumerate(trials))


@pytest.mark.parametrize("mutation", FORMULAS)
def test_a_mutation_follows_its_formula(mutation):
    cr = 0 if mutation == "either-or" else 1
    assert all(follows(mutation, *case) for case in first_trials(3, mutation=mutation, cr=cr, rand_probability=0))


@pytest.mark.parametrize("mutation", ["either-or", "trigonometric"])
def test_rand_1_takes_its_share(mutation):
    cases = list(first_trials(30, mutation=mutation, cr=1, rand_probability=0.25))
    classic = sum(follows("rand/1", *case) for case in cases)
    assert classic + sum(follows(mutation, *case) for case in cases) == len(cases)
    assert stats.binomtest(classic, len(cases), 0.25).pvalue > 0.001


def test_current_to_rand_goes_a_uniform_share_of_the_way_without_crossover():
    shares = []
    for x, i, trial in first_trials(20, mutation="current-to-rand/1", cr=0):
        inside = abs(trial) < 1
        for r, s, t in permutations(set(range(6)) - {i}, 3):
            k = ((trial - x[i]) / (x[r] - x[i] + F * (x[s] - x[t])))[inside]
            shares += [k[0]] if np.ptp(k) < 1e-9 else []
    assert len(shares) == 120
    assert stats.kstest(shares, "uniform").pvalue > 0.001


@pytest.mark.parametrize("value", [0.0, np.inf, 1e308])
def test_trigonometric_falls_back_on_the_centroid(value):
    options = {"population": 4, "mutation": "trigonometric", "cr": 1, "rand_probability": 0}
    x, trials = batches_of("de", 5, 8, lambda points: np.full(len(points), value), **options)
    np.testing.assert_allclose(trials, (x.sum(axis=0) - x) / 3)


def from_mutant(dimension, **parameters):
    x, trials = batches_of("de", dimension, 8000, population=4000, **parameters)
    return trials != x


@pytest.mark.parametrize(("dimension", "cr"), [(10, 0.7), (70, 0.98)])
def test_exponential_crossover_takes_one_stretch_of_geometric_length(dimension, cr):
    taken = from_mutant(dimension, crossover="exponential", cr=cr)
    starts, lengths = taken & ~np.roll(taken, 1, axis=1), taken.sum(axis=1)
    assert (starts.sum(axis=1) == (lengths < dimension)).all()
    assert stats.chisquare(starts.sum(axis=0)).pvalue > 0.001
    shares = np.append((1 - cr) * cr ** np.arange(dimension - 1), cr ** (dimension - 1))
    assert stats.chisquare(np.bincount(lengths)[1:], len(taken) * shares).pvalue > 0.001


def test_one_point_crossover_takes_a_head_of_uniform_length():
    taken = from_mutant(10, crossover="one-point")
    lengths = taken.sum(axis=1)
    assert (taken == (np.arange(10) < lengths[:, None])).all()
    assert set(lengths) == set(range(1, 11))
    assert stats.chisquare(np.bincount(lengths)[1:]).pvalue > 0.001


def test_n_point_crossover_makes_every_set_of_cuts_equally_often():
    taken = from_mutant(7, crossover="n-point", crossover_points=3)
    assert not taken[:, 0].any()
    assert (np.diff(taken).sum(axis=1) == 3).all()
    patterns = Counter(map(tuple, taken))
    assert len(patterns) == 20
    assert stats.chisquare(list(patterns.values())).pvalue > 0.001


@pytest.mark.parametrize(("dimension", "expected"), [(1, [True]), (4, [False, True, False, True])])
def test_n_point_crossover_with_more_cuts_than_gaps(dimension, expected):
    assert (from_mutant(dimension, crossover="n-point", crossover_points=9) == expected).all()


@pytest.mark.parametrize(("accept_ties", "wins"), [(True, np.less_equal), (False, np.less)])
def test_ties(accept_ties, wins):
    def steps(points):
        return np.floor(points[:, 0])

    batches = batches_of("de", 9, 100, steps, population=20, cr=0, accept_ties=accept_ties)
    assert all(((x != trials).sum(axis=1) == 1).all() for x, trials in generations(batches, steps, wins))


def test_two_differences_need_six_members():
    with pytest.raises(InputError, match="population is 5; allowed with rand/2: at least 6"):
        batches_of("de", 2, 10, population=5, mutation="rand/2")


@pytest.mark.parametrize("crossover", ["binomial", "exponential"])
def test_adjacent_donors_differ_and_may_otherwise_be_anyone(crossover):
    triples = [(r, s, t) for r, s, t in product(range(4), repeat=3) if r != s != t]
    options = {"population": 4, "f": F, "cr": 1, "repair": "clip", "donors": "adjacent_differ", "crossover": crossover}
    drawn = []
    for seed in range(150):
        x, trials = batches_of("de", 11, 8, seed=seed, **options)
        mutants = np.array([x[r] + F * (x[s] - x[t]) for r, s, t in triples]).clip(-1, 1)
        distances = abs(mutants - trials[:, None]).max(axis=2)
        assert distances.min(axis=1).max() < 1e-12
        drawn += distances.argmin(axis=1).tolist()
    assert stats.chisquare(np.bincount(drawn, minlength=len(triples))).pvalue > 0.001


def last_population_and_traces(name, traces):
    batches, algorithm = [], find_algorithm(name)

    def recorded(points):
        batches.append(points.copy())
        return sphere(points)

    problem = own_problem(recorded, np.array([(-1.0, 1.0)] * 3), vectorized=True)
    rows = search(algorithm, algorithm.resolve({"population": 12}), problem, budget=60, key=1, traces=traces).traces
    *_, (x, _) = generations([*batches, batches[-1]])
    last = rows[rows["evaluations"] == 60]
    return x, [last["value"][last["trace"] == algorithm.traces.index(trace)] for trace in traces]


@pytest.mark.parametrize("name", ["de", "jde", "sade"])
def test_diversity_is_traced_in_all_and_for_each_member(name):
    x, (total, each) = last_population_and_traces(name, ["diversity", "member_diversity"])
    assert each == pytest.approx([x.var(axis=0).sum()])
    assert total == pytest.approx(12 * each)


def test_members_are_traced():
    x, traced = last_population_and_traces("de", ["member_x", "member_y", "member_value"])
    np.testing.assert_array_equal(traced, [x[:, 0], x[:, 1], sphere(x)])


def test_random_search_draws_uniformly_whatever_it_finds():
    points = np.concatenate(batches_of("random-search", 3, 2000))
    assert stats.kstest(points.ravel(), "uniform", (-1, 2)).pvalue > 0.001
    again = batches_of("random-search", 3, 2000, lambda x: -sphere(x), population=7)
    np.testing.assert_array_equal(np.concatenate(again), points)
