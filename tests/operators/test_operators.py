from collections import Counter

import numpy as np
import pytest
from compiled import new_state, row
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import atoll
from atoll.algorithms.lshade.generation import State, draw_donors
from atoll.operators import repair
from atoll.operators.crossover import binomial
from atoll.operators.diversity import inertia
from atoll.operators.donors import three_others
from atoll.operators.ranking import select_best
from atoll.operators.self_adaptation import renew
from atoll.operators.success_history import TERMINAL, Controls, draw_f, lehmer_means


def assert_uniform_over(expected, draw):
    seen = Counter(draw() for _ in range(100 * len(expected)))
    assert set(seen) == expected
    assert stats.chisquare(list(seen.values())).pvalue > 1e-3


def test_donors_are_distinct_and_unbiased():
    state, others = new_state(), (0, 1, 3, 4)
    triples = {(a, b, c) for a in others for b in others for c in others if len({a, b, c}) == 3}
    assert_uniform_over(triples, lambda: three_others(state.run, 5, 2))


def test_only_the_last_donor_may_come_from_the_archive():
    state, others = new_state(), (0, 2, 3)
    pairs = {(a, b) for a in others for b in (*others, 10, 11) if a != b}
    arrays = State(0, 0, 0, 0, 0, first_size=10)
    assert_uniform_over(pairs, lambda: draw_donors(state.run, arrays, 1, 4, 2))


def crossed(state, cr):
    trial = np.ones(state.run.width)
    binomial(state.run, trial, np.zeros_like(trial), cr)
    return trial[: state.run.dimension]


def test_binomial_crossover():
    state = new_state(atoll.problem("cec2017", 5, 50))
    assert_uniform_over({(j,) for j in range(50)}, lambda: tuple(np.flatnonzero(crossed(state, 0.0))))
    assert crossed(state, 1.0).all()
    taken = [crossed(state, 0.3).sum() - 1 for _ in range(3000)]
    assert (np.mean(taken), np.var(taken)) == pytest.approx(stats.binom(49, 0.3).stats(), rel=0.08)


@pytest.mark.parametrize(
    ("rule", "expected"),
    [(repair.MIDPOINT, [60, -40, 100, 7]), (repair.CLIP, [100, -100, 100, 7]), (repair.TOROIDAL, [-70, 50, 100, 7])],
)
def test_repair(rule, expected):
    state, trial = new_state(), row([130, -350, 100, 7], 16)
    repair.repair(state.run, trial, row([20] * 10, 16), rule)
    assert trial.tolist() == row(expected, 16).tolist()


@pytest.mark.parametrize("rule", range(len(repair.REPAIRS)))
def test_repair_ends_inside_whatever_the_trial_holds(rule):
    state, trial = new_state(), row([np.nan, np.inf, -np.inf, 1e300, np.nextafter(100, 200)], 16)
    repair.repair(state.run, trial, np.zeros(16), rule)
    assert (np.abs(trial) <= 100).all()


@settings(derandomize=True, deadline=None)
@given(st.lists(st.sampled_from([0.0, 1.0, np.inf]) | st.floats(-9, 9), min_size=1, max_size=90), st.data())
def test_select_best_agrees_with_a_stable_sort(values, data):
    count, order = data.draw(st.integers(0, len(values))), np.zeros(len(values), np.int64)
    select_best(np.array(values), len(values), count, order)
    expected = np.argsort(values, kind="stable")
    assert (set(order[:count]), set(order[count:])) == (set(expected[:count]), set(expected[count:]))


def test_jde_renews_a_tenth_of_its_controls_uniformly():
    state = new_state()
    f, cr = np.array([renew(state.run, 5.0, 5.0, 0.1) for _ in range(20_000)]).T
    assert ((f < 5).mean(), (cr < 5).mean(), ((f < 5) & (cr < 5)).mean()) == pytest.approx((0.1, 0.1, 0.01), rel=0.2)
    assert stats.kstest(f[f < 5], stats.uniform(0.1, 0.9).cdf).pvalue > 1e-3
    assert stats.kstest(cr[cr < 5], "uniform").pvalue > 1e-3


def test_f_is_a_cauchy_deviate_cut_at_zero_and_capped_at_one():
    state, law = new_state(), stats.cauchy(0.3, 0.1)
    f = np.array([draw_f(state.run, 0.3) for _ in range(20_000)])
    assert (f == 1).mean() == pytest.approx(law.sf(1) / law.sf(0), rel=0.1)
    assert stats.kstest(f[f < 1], lambda x: (law.cdf(x) - law.cdf(0)) / (law.cdf(1) - law.cdf(0))).pvalue > 1e-3


def test_lehmer_means():
    f, cr, gain = np.random.default_rng(0).random((3, 21))
    expected = gain @ f**2 / (gain @ f), gain @ cr**2 / (gain @ cr)
    assert lehmer_means(Controls(f, cr, gain), 21) == pytest.approx(expected)
    assert lehmer_means(Controls(f, 0 * cr, gain), 21)[1] == TERMINAL


def test_inertia():
    points = np.random.default_rng(0).normal(50, 1, (12, 16))
    assert inertia(points, 9) == pytest.approx(9 * points[:9].var(axis=0).sum())
    assert inertia(np.full((9, 16), 0.1), 9) == 0
