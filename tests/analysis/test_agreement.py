from dataclasses import replace
from math import comb

import numpy as np
import pandas as pd
import pytest
from made_up import BUDGET, evidence_of, published_cell, read_published
from scipy import stats

from atoll.analysis.agreement import compare, pairings
from atoll.analysis.distance import distance, likeness
from atoll.analysis.published import Publication, rounding
from atoll.basics.errors import InputError

SPREAD = np.linspace(-1.6, 1.6, 25)
"""25 runs with a mean of 0 and a deviation of about 1."""


def judged(errors, statistic="mean", zero_below=0.0, **cell):
    evidence = evidence_of({("A", 10, "F1"): errors}, zero_below=zero_below)
    return compare(evidence, Publication(published_cell(**cell)), statistic).iloc[0]


@pytest.mark.parametrize(("printed", "half"), [("1.23e+02", 0.5), ("-4.42e+04", 50), ("0.10", 0.005), ("0.00e+00", 0)])
def test_rounding_is_half_the_last_digit(printed, half):
    assert rounding(printed) == pytest.approx(half)


@pytest.mark.parametrize("statistic", ["mean", "median"])
@pytest.mark.parametrize(("centre", "verdict"), [(10.2, "consistent"), (8, "better"), (12, "worse")])
def test_verdicts(statistic, centre, verdict):
    assert judged(centre + SPREAD, statistic, mean="10.00", median="10.00", std="1.00")["verdict"] == verdict


def test_the_distance_is_the_gap_less_the_rounding_in_published_deviations():
    cell = judged(11.25 + SPREAD / SPREAD.std(ddof=1), mean="10.0", std="2.0")
    half = stats.t.isf(0.05, 24) / 5
    assert list(cell[["distance", "gap_low", "gap_high"]]) == pytest.approx([0.6, 1.25 - half, 1.25 + half])
    assert list(judged(SPREAD, mean="10.0", std="2.0")[["distance", "offset"]]) == pytest.approx([2, -4.975])


@pytest.mark.parametrize("statistic", ["mean", "median"])
def test_our_spread_does_not_shorten_the_distance(statistic):
    cell = {"mean": "10.00", "median": "10.00", "std": "1.00"}
    cells = [judged(11.5 + width * SPREAD, statistic, **cell) for width in (0, 1, 100)]
    assert [each["distance"] for each in cells] == pytest.approx([1.495] * 3)
    assert [each["verdict"] for each in cells] == ["worse", "worse", "undecided"]


@pytest.mark.parametrize("failure", [1e12, 1e300, np.inf])
@pytest.mark.parametrize("printed", [{"std": "1.00"}, {}])
def test_a_failed_run_puts_a_mean_at_the_largest_distance(failure, printed):
    cell = judged([failure, *(10 + SPREAD)], mean="10.00", **printed)
    assert cell["distance"] == 2
    assert cell["verdict"] in ("undecided", "worse")


@pytest.mark.parametrize("runs", [2, 9])
def test_a_few_runs_show_no_agreement_however_close(runs):
    assert judged([10.0] * runs, mean="10.00", std="1.00")["verdict"] == "undecided"
    assert judged([20.0] * runs, mean="10.00", std="1.00")["verdict"] == "worse"
    assert [likeness(each, runs) for each in (0, 1.5, 1.6)] == ["too few runs", "too few runs", "differs"]


def test_without_a_published_spread_ours_stands_in():
    cells = [judged(centre + SPREAD, mean="10.0") for centre in (10.5, 15)]
    assert [(cell["verdict"], cell["basis"]) for cell in cells] == [
        ("consistent", "our spread"),
        ("worse", "our spread"),
    ]


def test_only_the_printed_rounding_is_forgiven():
    assert judged([400.19] * 25, mean="4.00e+02", std="0.00e+00")["verdict"] == "consistent"
    assert judged([400.19] * 25, mean="4.0000e+02", std="0.00e+00")["verdict"] == "worse"
    assert judged([0.001] * 25, mean="0.00e+00", std="0.00e+00")["verdict"] == "worse"


@pytest.mark.parametrize(
    ("hits", "misses", "verdict"), [(14, 0, "consistent"), (50, 1, "undecided"), (15, 10, "worse")]
)
def test_beside_a_published_deviation_of_zero_the_runs_that_reach_it_are_counted(hits, misses, verdict):
    cell = judged([400] * hits + [1e12] * misses, mean="4.00e+02", std="0.00e+00")
    assert (cell["verdict"], cell["success_rate"]) == (verdict, hits / (hits + misses))


def test_cells_that_are_zero_on_both_sides_are_counted_apart():
    assert judged([0] * 25, mean="0.00e+00", std="0.00e+00")["verdict"] == "both zero"
    assert judged([0] * 24 + [3], "median", median="0", best="0", worst="5.0")["verdict"] == "both zero"
    assert judged([0] * 25, zero_below=1e-8, mean="3.0e-09", std="0")["verdict"] == "both zero"
    assert judged([0] * 24 + [2e-8], zero_below=1e-8, mean="0", std="0")["verdict"] == "both zero"
    assert judged([0] * 25, mean="3.0e-09", std="0")["verdict"] == "better"


@pytest.mark.parametrize(
    ("errors", "by_range", "by_std"), [(SPREAD, 0, 0), (SPREAD / 2, 0, 1), (SPREAD / 9, 0, 2), (SPREAD + 3, 2, 0)]
)
def test_the_range_and_the_deviation_see_different_faults(errors, by_range, by_std):
    evidence = evidence_of({("A", 10, "F1"): errors})
    publication = Publication(published_cell(runs=50, best="-2.00", worst="2.00", mean="0.00", std="0.98"))
    for statistic, expected in (("range", by_range), ("std", by_std)):
        (cell,) = pairings(evidence, publication, statistic, {"A": "A"})
        assert distance(cell.errors[None], cell.printed, statistic) == pytest.approx([expected], abs=0.01)


def test_an_infinite_mean_is_worse():
    assert judged([1, 2, np.inf], mean="1.5", std="1.0")["verdict"] == "worse"


def test_a_missing_deviation_is_estimated_from_the_range():
    # The expected range of 25 normal values is 3.93 deviations.
    assert judged(SPREAD, mean="0.1", best="-2.00", worst="1.93")["published_std"] == pytest.approx(1, abs=0.005)


@pytest.mark.parametrize(
    ("cell", "reason"),
    [
        ({"budget": 2 * BUDGET}, "different budget"),
        ({"budget": ""}, "budget not stated"),
        ({"runs": ""}, "runs not stated"),
        ({"dimension": ""}, "dimension not stated"),
        ({"dimension": 30}, "not published"),
        ({"note": "misprint: impossible"}, "misprint"),
    ],
)
def test_cells_that_are_not_comparable(cell, reason):
    assert list(judged(SPREAD, mean="0.0", std="1.0", **cell)[["verdict", "reason"]]) == ["not comparable", reason]


@pytest.mark.parametrize("runs", [25, 101])
def test_the_p_of_a_median_beyond_all_our_runs_has_every_digit_right(runs):
    # All our runs and half of theirs must come before their median, in a random order of both.
    orders = comb(runs + runs // 2, runs) / comb(2 * runs, runs)
    assert judged(np.arange(runs) + 1.0, "median", median="1000.0", runs=runs)["p"] == 2 * orders


@pytest.mark.parametrize(("runs", "theirs", "below"), [(25, 25, 17), (10, 50, 8), (51, 30, 40)])
def test_the_p_of_a_median_is_beta_binomial(runs, theirs, below):
    p = judged(np.arange(runs) + 1.0, "median", median=f"{below}.500", runs=theirs)["p"]
    assert p == pytest.approx(2 * stats.betabinom.sf(below - 1, runs, (theirs + 1) / 2, (theirs + 1) / 2))


def test_each_configuration_is_held_to_its_own_budget():
    evidence = evidence_of({("A", 10, "F1"): SPREAD, ("B", 10, "F1"): SPREAD})
    evidence = replace(evidence, configurations=evidence.configurations.assign(budget=[BUDGET, BUDGET // 2]))
    cells = compare(evidence, Publication(published_cell(mean="0.0", std="1.0")), labels={"B": "a"})
    assert list(cells["reason"]) == ["", "different budget"]


def test_the_table_with_our_statistic_and_budget_is_chosen():
    tables = [
        published_cell(table="1", median="1.0"),
        published_cell(table="2", mean="1.0", budget=5),
        published_cell(table="3", mean="1.0"),
    ]
    assert Publication(pd.concat(tables)).find("A", "f1", 10, BUDGET, "mean").table == "3"


def test_an_unknown_table_is_refused():
    with pytest.raises(InputError, match="unknown published table 'IX'"):
        Publication(read_published("zamuda2013"), tables=["IX"])


def simulated(shift, draw, columns=40, functions=25, runs=25):
    """The cells of several columns, when ours and the published runs have one distribution but for `shift`."""
    errors, cells = {}, []
    for label in map(str, range(columns)):
        for function in map(str, range(functions)):
            errors[label, 10, function], theirs = draw(size=runs) + shift, draw(size=runs)
            for name, value in (("mean", theirs.mean()), ("std", theirs.std(ddof=1))):
                cells.append(("1", label, function, 10, runs, BUDGET, name, f"{value:.2e}", ""))
    published = pd.DataFrame(cells, columns=published_cell().columns)
    return compare(evidence_of(errors), Publication(published))


def test_faithful_columns_lie_as_far_away_as_chance_puts_them():
    normal = np.random.default_rng(1).normal
    faithful, shifted = (simulated(shift, normal, columns=8) for shift in (0, 2))
    # The mean size of a normal gap between two means of 25 runs.
    assert faithful["distance"].mean() == pytest.approx(np.sqrt(2 / np.pi * 2 / 25), abs=0.03)
    assert (faithful["verdict"] == "consistent").sum() >= 198
    assert (shifted["verdict"] == "worse").sum() >= 198


@pytest.mark.parametrize("ours", ["F5", "f5", "5"])
@pytest.mark.parametrize("other", ["F5", "f5", "5", 5])
def test_every_spelling_of_a_function_finds_its_published_cell(ours, other):
    assert Publication(published_cell(other, mean="1.0")).find("A", ours, 10, BUDGET)
    renamed = Publication(published_cell("Sphere", mean="1.0"), functions={other: "sphere"})
    assert renamed.find("A", ours, 10, BUDGET)
    assert not renamed.find("A", ours.replace("5", "55"), 10, BUDGET)
