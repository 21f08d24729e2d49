"""Each rule of docs/claims.md, on made-up evidence with a known answer."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from made_up import evidence_of, published_cell, random_errors

from atoll.claims.question import INCONCLUSIVE, NOT_REPRODUCED, NOT_TESTABLE, PARTLY, REPRODUCED, Finding, Question
from atoll.claims.rules import decide
from atoll.claims.verdicts import overall


def ranked(*orders, published=None):
    """Each order, such as "ABC", is one function with its labels from best to worst."""
    errors = {
        (label, 10, f"F{number}"): [1.0 + order.index(label)]
        for number, order in enumerate(orders, 1)
        for label in sorted(order)
    }
    return evidence_of(errors, published)


def ask(evidence, test, labels="A", rivals=(), **more):
    """Each rival is a string of labels."""
    groups = {rival: list(rival) if rival.isupper() else [rival] for rival in rivals}
    return decide(evidence, Question(test, {label: [label] for label in labels}, groups, **more), 10)


def apart(*gaps, runs=25):
    """On each function, B's runs lie this far above A's, which spread over 1."""
    spread = np.linspace(10, 11, runs)
    return evidence_of(
        {(label, 10, f"F{n}"): spread + each for n, gap in enumerate(gaps) for label, each in (("A", 0), ("B", gap))}
    )


@pytest.mark.parametrize(
    ("gaps", "better", "worse", "level"),
    [
        ([2] * 10, REPRODUCED, NOT_REPRODUCED, REPRODUCED),
        ([0.1] * 30, REPRODUCED, NOT_REPRODUCED, REPRODUCED),
        ([0.01] * 30, PARTLY, NOT_REPRODUCED, REPRODUCED),  # Every mean is lower, but the runs hardly differ.
        ([2] * 7 + [-2] * 3, REPRODUCED, NOT_REPRODUCED, REPRODUCED),
        ([2] * 6 + [-2] * 4, PARTLY, NOT_REPRODUCED, REPRODUCED),
        ([2, -2] * 5, NOT_REPRODUCED, NOT_REPRODUCED, REPRODUCED),
        ([0] * 10, NOT_REPRODUCED, NOT_REPRODUCED, REPRODUCED),
        ([0], INCONCLUSIVE, INCONCLUSIVE, INCONCLUSIVE),
        ([2] * 3 + [-2] * 7, NOT_REPRODUCED, REPRODUCED, NOT_REPRODUCED),
    ],
)
def test_better_worse_and_level(gaps, better, worse, level):
    assert [ask(apart(*gaps), test, "A", "B").verdict for test in ("better", "worse", "level")] == [
        better,
        worse,
        level,
    ]


@pytest.mark.parametrize(
    ("orders", "verdict"),
    [
        (["AB"] * 6, REPRODUCED),
        (["AB"] * 4, INCONCLUSIVE),
        (["AB"] * 7 + ["BA"] * 3, INCONCLUSIVE),
        (["BA"] * 6, NOT_REPRODUCED),
        (["BAC"] * 6, PARTLY),
        (["BCAD"] * 6, NOT_REPRODUCED),
    ],
)
def test_with_single_runs_it_takes_many_functions(orders, verdict):
    assert ask(ranked(*orders), "better", "A", sorted(set(orders[0]) - {"A"})).verdict == verdict


def test_the_chance_and_its_interval_are_those_of_the_runs():
    errors = random_errors("AB", functions=12, runs=40)
    beats = np.array([errors["A", 10, f"F{n}"][:, None] < errors["B", 10, f"F{n}"] for n in range(1, 13)])
    # DeLong's variance of each function's share of winning pairs.
    variances = (beats.mean(axis=1).var(axis=1, ddof=1) + beats.mean(axis=2).var(axis=1, ddof=1)) / 40
    half = 196 * np.sqrt(variances.sum()) / 12
    found = ask(evidence_of(errors), "better", "A", "B")
    low, high = map(int, re.search(r"\((\d+)–(\d+)\)", found.evidence).groups())
    assert found.numbers == pytest.approx([100 * beats.mean()])
    assert [low, high] == pytest.approx([100 * beats.mean() - half, 100 * beats.mean() + half], abs=1)


def test_pairs_show_a_lead_that_pooling_hides():
    shifts = {"A": 0, "B": 10, "C": 0.5, "D": 10.5}
    errors = {(label, 10, f"F{n}"): np.linspace(0, 1, 9) + shift for label, shift in shifts.items() for n in range(3)}
    pooled, paired = (ask(evidence_of(errors), "better", "AB", ["CD"], paired=each) for each in (False, True))
    assert pooled.numbers[0] < 70 < 80 < paired.numbers[0]
    assert paired.evidence.endswith("pairs 6:0.")


def test_failures_that_spoil_the_means_are_not_level_although_most_runs_win():
    sides = ("A", [0] * 24 + [1e12]), ("B", [1] * 25)
    evidence = evidence_of({(label, 10, f"F{n}"): runs for n in range(9) for label, runs in sides})
    assert [ask(evidence, test, "A", "B").verdict for test in ("better", "level")] == [NOT_REPRODUCED, INCONCLUSIVE]
    assert ask(evidence, "better", "A", "B", options={"statistic": "median"}).verdict == REPRODUCED


@pytest.mark.parametrize("test", ["better", "counts"])
def test_round_off_is_no_win(test):
    errors = {(label, 10, f"F{n}"): [3 + gap] * 9 for n in range(9) for label, gap in (("A", 0), ("B", 1e-9))}
    keys = {"published_counts": {"B": {"10": [9, 0, 0]}}}
    verdicts = [ask(evidence_of(errors, zero_below=each), test, "A", "B", **keys).verdict for each in (0, 1e-8)]
    assert verdicts == [REPRODUCED, NOT_REPRODUCED]


@pytest.mark.parametrize("by", ["rank_sum", "welch", "means"])
@pytest.mark.parametrize(
    ("ours", "printed", "verdict"),
    [
        ((8, 2, 0), (8, 2, 0), REPRODUCED),
        ((10, 0, 0), (7, 0, 3), REPRODUCED),
        ((8, 2, 0), (10, 0, 0), REPRODUCED),
        ((7, 3, 0), (10, 0, 0), PARTLY),
        ((7, 0, 3), (10, 0, 0), NOT_REPRODUCED),
        ((0, 10, 0), (2, 8, 0), NOT_REPRODUCED),
        ((1, 3, 6), (1, 3, 6), REPRODUCED),
        ((6, 3, 1), (1, 3, 6), NOT_REPRODUCED),
        ((5, 2, 3), (4, 2, 4), REPRODUCED),
        ((2, 2, 6), (4, 2, 4), NOT_REPRODUCED),
    ],
)
def test_counts_keep_the_papers_lead(ours, printed, verdict, by):
    found = ask(apart(*np.repeat([2, 0, -2], ours)), "counts", "A", "B", published_counts={"B": {"10": printed}}, by=by)
    assert found.verdict == verdict
    assert "B {}-{}-{} ({}-{}-{})".format(*ours, *printed) in found.evidence


def test_counts_use_the_papers_own_test_and_need_runs():
    def found(by, runs=25):
        return ask(apart(0.01, runs=runs), "counts", "A", "B", published_counts={"B": {"10": [1, 0, 0]}}, by=by).verdict

    assert [found("means"), found("welch"), found("means", 3)] == [REPRODUCED, NOT_REPRODUCED, INCONCLUSIVE]


@pytest.mark.parametrize(
    ("saved", "spread", "verdict"),
    [
        (41.9, 0.01, REPRODUCED),
        (43.75, 0.01, PARTLY),
        (20, 0.01, PARTLY),
        (0, 0.01, NOT_REPRODUCED),
        (-10, 0.01, NOT_REPRODUCED),
        (41.24, 0.5, INCONCLUSIVE),
    ],
)
def test_a_saving_is_an_amount(saved, spread, verdict):
    evidence = evidence_of(with_means(spread, A=[100 - saved, 200 - 2 * saved], B=[100, 200]))
    found = ask(evidence, "saving", "A", "B", percent=41.24)
    assert (found.verdict, found.numbers) == (verdict, pytest.approx([saved]))


def test_nothing_can_be_saved_of_nothing():
    assert ask(evidence_of(with_means(0, A=[1], B=[0])), "saving", "A", "B", percent=9).verdict == NOT_TESTABLE


@pytest.mark.parametrize("functions", [1, 7])
@pytest.mark.parametrize("test", ["better", "level", "best", "place"])
def test_the_order_of_the_runs_changes_nothing(test, functions):
    errors = random_errors("AB", functions, runs=8)
    reordered = {cell: runs[::-1] if cell[0] == "A" else runs for cell, runs in errors.items()}
    first, second = (ask(evidence_of(each), test, "A", "B", place=1) for each in (errors, reordered))
    assert first == second
    assert len(first.resampled) == 500


def test_islands_count_as_runs_with_their_last_values():
    # By final errors, and by the samples before the last, B is ahead.
    evidence = evidence_of({("A", 10, "F1"): [2, 2], ("B", 10, "F1"): [1, 1]})
    samples = pd.DataFrame(
        {"label": label, "series": island, "evaluations": when, "value": island / 10 + value}
        for label, when, value in (("A", 10, 9.0), ("B", 10, 5.0), ("A", 20, 1.0), ("B", 20, 1.5))
        for island in range(3)
    ).astype({"label": evidence.runs["label"].dtype})
    traces = evidence.runs.drop(columns="evaluations").merge(samples).assign(trace="best_fitness")
    found = ask(replace(evidence, traces=lambda: traces), "better", "A", "B", islands="best_fitness")
    assert found.verdict == REPRODUCED
    assert found.numbers == (100,)


def test_a_lead_in_the_middle_of_a_run_can_be_lost_by_its_end():
    evidence = ranked(*["AB"] * 6)
    values = {"label": list("AAABBB"), "evaluations": [10, 50, 100] * 2, "value": [9, 9, 1, 5, 5, 5]}
    samples = pd.DataFrame(values).assign(trace="spread").astype({"label": evidence.runs["label"].dtype})
    traces = evidence.runs.drop(columns="evaluations").merge(samples)
    evidence = replace(evidence, traces=lambda: traces)
    verdicts = [ask(evidence, "better", "A", "B", trace="spread", after=after).verdict for after in (0, 0.9)]
    assert verdicts == [REPRODUCED, NOT_REPRODUCED]


def test_functions_narrow_the_blocks():
    evidence = ranked(*["AB"] * 6, *["BA"] * 6)
    halves = ([f"F{number}" for number in range(start, start + 6)] for start in (1, 7))
    assert [ask(evidence, "better", "A", "B", functions=half).verdict for half in halves] == [
        REPRODUCED,
        NOT_REPRODUCED,
    ]


def test_fewer_evaluations_and_a_higher_median_of_a_trace_are_better():
    evidence = ranked(*["BA"] * 6)
    runs = evidence.runs.assign(evaluations=np.where(evidence.runs["label"] == "A", 10, 20))
    samples = pd.DataFrame({"label": list("AAABBB"), "trace": "diversity", "value": [2, 2, 0, 1, 1, 99]})
    evidence = replace(evidence, runs=runs, traces=lambda: runs.merge(samples.astype({"label": runs["label"].dtype})))
    for measure in ({"measure": "evaluations"}, {"trace": "diversity"}):
        assert ask(evidence, "better", "A", "B", **measure).verdict == REPRODUCED
        assert ask(evidence, "better", "B", "A", **measure).verdict == NOT_REPRODUCED
    assert ask(evidence, "better", "A", "B", trace="entropy").verdict == NOT_TESTABLE


@pytest.mark.parametrize(
    ("orders", "verdict"),
    [
        (["ACDB"] * 6, REPRODUCED),  # The other label may be last.
        (["ACDB"] * 5, INCONCLUSIVE),  # One run on five functions is too little to resample.
        (["ACDB"] * 6 + ["CADB"] * 5, INCONCLUSIVE),  # First, but not in resamples.
        (["CADB"] * 7, NOT_REPRODUCED),
    ],
)
def test_best(orders, verdict):
    assert ask(ranked(*orders), "best", "AB", ["CD"]).verdict == verdict


def test_a_rival_that_is_far_behind_does_not_make_a_narrow_lead_the_best():
    shifts = {"A": 0, "B": 0.01, "C": 100}
    errors = {(label, 10, f"F{n}"): np.arange(9) + shift for label, shift in shifts.items() for n in range(30)}
    found = ask(evidence_of(errors), "best", "A", ["BC"])
    assert (found.verdict, found.evidence[:15]) == (INCONCLUSIVE, "A takes place 1")
    assert 0.3 < found.resampled.count(REPRODUCED) / 500 < 0.7


def with_means(spread, **means):
    runs = np.linspace(1 - spread, 1 + spread, 9)
    return {(label, 10, f"F{n}"): mean * runs for label, each in means.items() for n, mean in enumerate(each)}


def test_a_place_follows_relative_errors_and_must_hold_in_resamples():
    means = {"A": [9, 9, 0], "B": [8, 8, 100], "C": [10, 10, 50]}
    evidence, noisy = (evidence_of(with_means(spread, **means)) for spread in (0.01, 0.5))
    assert ask(evidence, "place", "A", ["BC"], place=1)[:2] == (
        REPRODUCED,
        "A takes place 1 of 3, with a sum of 1.80 against 2.50 for C.",
    )
    assert ask(evidence, "place", "A", ["BC"], place=2).verdict == NOT_REPRODUCED
    assert [ask(each, "place", "B", ["AC"], place=3).verdict for each in (evidence, noisy)] == [
        REPRODUCED,
        INCONCLUSIVE,
    ]
    assert ask(noisy, "place", "B", ["AC"], place=2).verdict == INCONCLUSIVE


@pytest.mark.parametrize(("third", "verdict"), [(2, REPRODUCED), (1.001, INCONCLUSIVE), (0.5, NOT_REPRODUCED)])
def test_only_sure_wins_count(third, verdict):
    evidence = evidence_of(with_means(0.2, A=[1, 1, 1, 1], B=[2, 2, third, 0.5]))
    assert ask(evidence, "wins", "A", "B", at_least=3).verdict == verdict


def test_the_papers_own_means_are_decided_by_the_same_rule():
    cells = [published_cell(f"F{n}", label, mean=mean) for n in range(1, 7) for label, mean in ("A2", "B1")]
    found = ask(ranked(*["AB"] * 6, published=pd.concat(cells)), "better", "A", "B")
    assert (found.verdict, found.paper.verdict) == (REPRODUCED, NOT_REPRODUCED)
    assert ask(ranked(*["AB"] * 6, published=pd.concat(cells[::2])), "better", "A", "B").paper is None


@pytest.mark.parametrize(
    ("first", "second", "verdict"),
    [
        ([0, 0, 9e-9, 1], [0, 0, 0, 0], REPRODUCED),
        ([0, 0, 1, 1], [0, 0, 0, 0], INCONCLUSIVE),
        ([1, 1, 1, 1], [0, 1, 1, 1], INCONCLUSIVE),
        ([1e-8] * 4, [1, 1, 1, 1], NOT_REPRODUCED),
    ],
)
def test_solves(first, second, verdict):
    errors = {("A", 10, "F1"): first, ("A", 10, "F2"): [1] * 4, ("B", 10, "F1"): [1] * 4, ("B", 10, "F2"): second}
    evidence = evidence_of(errors)
    assert ask(evidence, "solves", "AB").verdict == verdict
    raw = replace(evidence, functions=evidence.functions.assign(has_optimum=False))
    assert ask(raw, "solves", "AB").verdict == NOT_TESTABLE


RUNS = np.linspace(8.5, 11.5, 25)
CELLS = {"=": RUNS, "?": RUNS + 0.85, "x": RUNS + 9, "0": 0 * RUNS}


def columns(**marks):
    """Each character is a cell at a distance of 0, 0.8 or 2, or one that is zero on both sides."""
    printed = {"mean": "10.0", "std": "1.0"}, {"mean": "0", "std": "0"}
    cells = [(label, f"F{n}", mark) for label, each in marks.items() for n, mark in enumerate(each)]
    published = pd.concat(published_cell(name, label, **printed[mark == "0"]) for label, name, mark in cells)
    return evidence_of({(label, 10, name): CELLS[mark] for label, name, mark in cells}, published)


@pytest.mark.parametrize(
    ("marks", "distances", "verdict"),
    [
        ("===x", [0.5], REPRODUCED),
        ("==?x", [0.7], PARTLY),
        ("??000000", [0.8], PARTLY),
        ("=?xx", [1.2], NOT_REPRODUCED),
        ("0000", [], INCONCLUSIVE),
    ],
)
def test_a_table_is_judged_by_the_mean_distance_of_its_informative_cells(marks, distances, verdict):
    found = ask(columns(A=marks), "table")
    assert (found.verdict, found.numbers) == (verdict, pytest.approx(distances))


@pytest.mark.parametrize(
    ("second", "others", "verdict"),
    [("????", "====", REPRODUCED), ("=xxx", "====", PARTLY), ("=xxx", "????", NOT_REPRODUCED)],
)
def test_a_column_that_differs_does_not_hide_among_others(second, others, verdict):
    assert ask(columns(A=others, B=second, C=others, D=others), "table", "ABCD").verdict == verdict


@pytest.mark.parametrize(("last", "verdict"), [("????", REPRODUCED), ("=xxx", PARTLY)])
def test_the_dimensions_of_a_table_combine_as_its_columns_do(last, verdict):
    findings = {str(at): ask(columns(A=marks), "table") for at, marks in enumerate(["====", "====", last])}
    assert overall(findings).verdict == verdict


def test_a_table_needs_ten_runs_to_match():
    evidence = columns(A="====")
    few = replace(evidence, runs=evidence.runs[evidence.runs["run"] % 3 == 1])
    assert ask(few, "table")[:2] == (INCONCLUSIVE, "A: distance 0.00 over 4 functions. A match takes 10 runs.")


def test_the_nearest_other_algorithm_is_named_and_has_no_veto():
    found = ask(columns(A="===?", B="xxxx", C="===="), "table", controls={"A": "BC"})
    assert (found.verdict, found.control) == (REPRODUCED, "Nearest other algorithm: C, at 0.00.")


def test_the_cells_that_chose_a_reading_do_not_count():
    found = ask(columns(A="======xx"), "table", fitted_on=[f"F{n}" for n in range(5)])
    assert found[:2] == (NOT_REPRODUCED, "A: distance 1.33 over 3 functions, far off on F6, F7.")


def test_a_table_at_another_budget_is_not_testable():
    evidence = evidence_of({("A", 10, "F1"): RUNS}, published_cell(mean="10.0", std="1.0", budget=5))
    assert ask(evidence, "table")[:2] == (
        NOT_TESTABLE,
        "No mean is comparable with a published one (different budget).",
    )


@pytest.mark.parametrize(
    ("mean", "budget", "verdict"),
    [("2.0", 10_000, REPRODUCED), ("0.5", 10_000, NOT_REPRODUCED), ("2.0", 5, NOT_TESTABLE)],
)
def test_a_published_rival_counts_only_at_our_budget(mean, budget, verdict):
    published = pd.concat(published_cell(f"F{n}", "Old", mean=mean, budget=budget) for n in range(1, 7))
    evidence = ranked(*"A" * 6, published=published)
    assert ask(evidence, "level", "A", ["Old (published)"], options={"published_columns": ["Old"]}).verdict == verdict


def test_a_claim_needs_runs_of_everything_that_it_names():
    evidence = ranked(*["AB"] * 7)
    assert ask(evidence, "better", "AX", "B")[:2] == (NOT_TESTABLE, "No runs of X.")
    assert ask(evidence, "better", "A", ["B", "X"]).verdict == NOT_TESTABLE
    assert ask(evidence, "better", "A", "B", functions=["F9"]).verdict == NOT_TESTABLE
    assert ask(evidence, "better", "A", ["BX"]).verdict == REPRODUCED


@pytest.mark.parametrize(
    ("verdicts", "expected"),
    [
        ([REPRODUCED, REPRODUCED], REPRODUCED),
        ([REPRODUCED, NOT_REPRODUCED], PARTLY),
        ([REPRODUCED, NOT_REPRODUCED, NOT_REPRODUCED], NOT_REPRODUCED),
        ([PARTLY, NOT_REPRODUCED], NOT_REPRODUCED),
        ([INCONCLUSIVE, NOT_REPRODUCED], NOT_REPRODUCED),
        ([REPRODUCED, INCONCLUSIVE], PARTLY),
        ([PARTLY, INCONCLUSIVE], PARTLY),
        ([INCONCLUSIVE, NOT_TESTABLE], INCONCLUSIVE),
        ([NOT_TESTABLE, NOT_TESTABLE], NOT_TESTABLE),
    ],
)
def test_dimensions_combine(verdicts, expected):
    assert overall({str(at): Finding(verdict, "") for at, verdict in enumerate(verdicts)}).verdict == expected
