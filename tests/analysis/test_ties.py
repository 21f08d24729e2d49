"""Round-off is no win, and equal results tie whatever the order of the runs and the unit."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from made_up import evidence_of
from scipy import stats

from atoll.analysis.friedman import aligned_friedman
from atoll.analysis.pairs import against_control, rank_sum, signed_rank
from atoll.analysis.ranks import rank_blocks, score_table
from atoll.analysis.samples import summarise
from atoll.analysis.scores import standing
from atoll.analysis.ties import Tolerance, with_ties
from atoll.basics.competitions import CEC2017, CEC2024
from atoll.report.catalogue import find_kind

UNITS = [0.1, 1e-3, 3, 7e-200, 1e150]


def ranks_of(errors, blocks="five_statistics"):
    evidence = evidence_of(errors)
    return rank_blocks(score_table(summarise(evidence.runs), blocks, evidence.tolerances))


def test_the_order_of_the_runs_changes_no_bit():
    random = np.random.default_rng(1)
    runs = evidence_of({("A", 10, f"F{n}"): random.lognormal(0, 5, 25) for n in range(40)}).runs
    pd.testing.assert_frame_equal(summarise(runs), summarise(runs.sample(frac=1, random_state=1)), check_exact=True)


@pytest.mark.parametrize("offset", [0, -3, 1000])
@pytest.mark.parametrize("unit", UNITS)
def test_the_unit_changes_no_rank(unit, offset):
    random = np.random.default_rng(2)
    whole = {(label, 10, f"F{n}"): random.integers(0, 6, 4) + offset for label in "ABCDE" for n in range(30)}
    scaled = {cell: runs * unit for cell, runs in whole.items()}
    pd.testing.assert_frame_equal(ranks_of(scaled), ranks_of(whole))


@pytest.mark.parametrize("unit", UNITS)
def test_the_unit_changes_no_test(unit):
    whole = pd.DataFrame([[8, 7], [65, 67], [27, 28], [25, 26], [67, 69], [76, 78], [88, 89], [21, 22.0]])
    scaled = whole * unit
    # The five differences of 1 share the rank 3; six of the 256 ways to give signs lose no more than one of them.
    assert signed_rank(scaled[0].to_numpy(), scaled[1].to_numpy()) == (2 * 6 / 256, 30 / 36)
    assert aligned_friedman(scaled) == aligned_friedman(whole)


def test_equal_means_of_other_runs_tie():
    runs = evidence_of({("A", 10, "F1"): [0.1, 0.2], ("B", 10, "F1"): [0.15, 0.15]}).runs
    assert list(against_control(summarise(runs), runs, "A", "means", "none", 0.05)["outcome"]) == ["tie"]


def test_real_differences_stay_however_small():
    values = [0, 5e-324, 1e-300, 1, 1 + 1e-11, np.inf]
    ranks = ranks_of({(str(at), 10, "F1"): [value] for at, value in enumerate(values)}, "mean")
    assert list(ranks.iloc[0]) == [1, 2, 3, 4, 5, 6]


def a_lead_of(gap, level, **protocol):
    """On each of eight functions, every run of A is lower than every run of B, by about `gap`."""
    spread = np.linspace(0, gap / 10, 10)
    errors = {(label, 10, f"F{n}"): level + spread + gap * (label == "B") for label in "AB" for n in range(1, 9)}
    evidence = evidence_of(errors)
    return replace(evidence, protocol=replace(evidence.protocol, **protocol))


@pytest.mark.parametrize(
    ("gap", "level", "protocol", "is_win"),
    [
        (1.4e-12, 180.78, {}, False),
        (1e-8, 180.78, {}, True),
        (5e-9, 3.0, {"zero_below": 1e-8}, False),
        (2e-8, 3.0, {"zero_below": 1e-8}, True),
        # These would round to other multiples of 1e-8, and to other numbers of 12 digits.
        (2e-10, 3.00000000490, {"zero_below": 1e-8}, False),
        (2e-13, 1.0000000000049, {}, False),
        (5e-9, 3.0, {"zero_below": 1e-8, "tolerance": 1e-9}, True),
        (1e-5, 3.0, {"zero_below": 1e-8, "tolerance": 1e-4}, False),
        (1e-3, 1e10, {"tolerance": 1e-4}, False),
        (1.4e-12, 180.78, {"zero_below": 1e-8, "tolerance": 0}, True),
    ],
)
def test_every_table_has_the_same_ties(tmp_path, gap, level, protocol, is_win):
    def table(kind, **options):
        find_kind(kind).render(a_lead_of(gap, level, **protocol), tmp_path / kind, options)
        return pd.read_csv(tmp_path / f"{kind}.csv")

    expected = {"better" if is_win else "tie"}
    for test in ("rank_sum", "welch", "means"):
        assert set(table("sign_table", control="A", test=test)["outcome"]) == expected
    assert set(table("signed_rank_table")["outcome"]) == expected
    assert table("win_count_table", control="A")["better"].iloc[-1] == 8 * is_win
    for kind in ("rank_table", "holm_table", "comparison_table"):
        assert table(kind)["mean_rank"].min() == (1 if is_win else 1.5)
    assert table("contenders_table")["contenders"].sum() == (1 if is_win else 2)
    table("mean_table")
    assert (tmp_path / "mean_table.tex").read_text().count(r"\textbf") == (8 if is_win else 16)


def test_zero_below_ties_no_values_of_an_objective():
    evidence = a_lead_of(5e-9, 3.0, zero_below=1e-8)
    evidence = replace(evidence, functions=evidence.functions.assign(has_optimum=[False] + [True] * 7))
    ranks = rank_blocks(score_table(summarise(evidence.runs), "mean", evidence.tolerances))
    assert list(ranks["A"]) == [1] + [1.5] * 7


@pytest.mark.parametrize("competition", [CEC2017, CEC2024])
def test_a_competitions_score_has_no_tolerance(competition):
    totals = standing(a_lead_of(1e-12, 3.0, zero_below=1e-8, tolerance=1.0), competition).totals
    assert list(totals["place"]) == [1, 2]
    assert totals["score"][0] > 1.1 * totals["score"][1]


def test_values_just_the_tolerance_apart_do_not_tie():
    tenths = np.arange(30) / 10
    assert list(with_ties(tenths, Tolerance(0.1))) == list(tenths)
    assert {rank_sum(np.full(5, low), np.full(5, low + 0.1), Tolerance(0.1)).effect for low in tenths} == {1}


def test_a_ranking_ties_a_whole_chain():
    assert list(with_ties(np.array([1.2, 5, 0, 0.6]), Tolerance(1))) == [0, 5, 0, 0]


def wins(first, second):
    """The share of pairs that the first wins by 1 or more, with a half for each tie."""
    gains = second[None] - first[:, None]
    return np.mean((gains >= 1) + (np.abs(gains) < 1) / 2)


@pytest.mark.parametrize(("runs", "shift"), [(6, 1.0), (51, 0.4)])
def test_a_chain_of_runs_hides_no_win(runs, shift):
    random = np.random.default_rng(3)
    first, second = random.normal(0, 1, runs), random.normal(shift, 1, runs)
    expected = stats.permutation_test((first, second), wins, vectorized=False, n_resamples=4000, rng=random)
    p, effect = rank_sum(first, second, Tolerance(1))
    assert effect == pytest.approx(wins(first, second))
    assert effect > 0.55
    assert p == pytest.approx(expected.pvalue, abs=1e-12 if runs < 8 else 0.015)
