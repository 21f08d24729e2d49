from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from made_up import evidence_of, published_cell, read_published

from atoll.analysis.improvement import improvements
from atoll.report.catalogue import find_kind


def test_a_saving_is_that_of_the_means():
    errors = {("C", 10, "F1"): [1, 9], ("A", 10, "F1"): [2, 2], ("C", 10, "F2"): [-4, -4], ("A", 10, "F2"): [-6, -4]}
    cells = improvements(evidence_of(errors, published_cell(mean="1")), "C", "error")
    assert cells["function"].tolist() == ["F1", "F2", "average"]
    assert cells["saving_pct"].tolist() == pytest.approx([60, 25, 42.5])
    assert set(cells["reason"]) == {"not published"}


def test_the_standard_error_matches_the_spread_over_many_samples():
    random = np.random.default_rng(1)
    shared = random.normal(0, 1, (300, 20))
    runs = {"C": 10 + shared + random.normal(0, 0.5, shared.shape), "A": 7 + shared}
    errors = {(label, 10, f"F{k}"): values[k] for label, values in runs.items() for k in range(300)}
    cells = improvements(evidence_of(errors, published_cell(mean="1")), "C", "error")[:-1]
    assert cells["standard_error"].mean() == pytest.approx(cells["saving_pct"].std(), rel=0.1)


@pytest.mark.parametrize(
    ("printed", "verdict"), [("50.4", "undecided"), ("30.0", "better"), ("70.0", "worse"), ("-50.0", "better")]
)
def test_a_higher_saving_is_better(printed, verdict):
    errors = {("C", 10, "F1"): [10, 10, 10, 10], ("A", 10, "F1"): [4.8, 5, 5, 5.2]}
    cells = improvements(evidence_of(errors, published_cell(fitness_improvement_pct=printed)), "C", "error")
    assert cells["verdict"][0] == verdict


def test_no_saving_is_made_up_against_zero_or_infinity(tmp_path):
    pairs = {"F1": (0, 0), "F2": (0, 1), "F3": (np.inf, 1), "F4": (2, 1)}
    errors = {(label, 10, name): [pair[k]] * 2 for k, label in enumerate("CA") for name, pair in pairs.items()}
    evidence = evidence_of(errors, published_cell(mean="1"))
    find_kind("published_improvement_table").render(evidence, tmp_path / "t", {"measures": ["error"]})
    table = pd.read_csv(tmp_path / "t.csv")
    assert dict(zip(table["function"], table["saving_pct"], strict=True)) == {"F1": 0, "F4": 50, "average": 25}
    assert "infinite or missing: F2, F3." in (tmp_path / "t.tex").read_text()


def like_table_6(functions=10, budget=800_000):
    """Runs that save exactly what the paper's Table 6 prints."""
    published = read_published("arellano2017")
    errors = {(label, 500, f"f{k + 1}"): [1.0] * 10 for label in ("Island", "PMIM") for k in range(functions)}
    evidence = evidence_of(errors, published)
    runs = evidence.runs.copy()
    printed = published[published["table"] == "6"].pivot(index="function", columns="statistic", values="value")
    columns = {"error": "fitness_improvement_pct", "evaluations": "evaluation_saving_pct", "seconds": "time_saving_pct"}
    for column, statistic in columns.items():
        saved = runs["function"].astype(str).map(printed[statistic]).astype(float)
        runs[column] = 100 - saved.where(runs["label"] == "PMIM", 0)
    return replace(evidence, runs=runs, protocol=replace(evidence.protocol, budgets={500: budget}))


@pytest.mark.parametrize(
    ("measure", "average", "printed", "verdicts"),
    [
        ("evaluations", 41.242, 41.24, ("consistent", "consistent")),
        ("error", 24.937, 7.6, ("consistent", "not comparable")),
        ("time", 11.029, 10.81, ("not comparable", "not comparable")),
    ],
)
def test_table_13_follows_from_table_6_only_for_evaluations(measure, average, printed, verdicts):
    *cells, last = improvements(like_table_6(), "Island", measure).itertuples()
    assert [cell.verdict for cell in cells] == [verdicts[0]] * 10
    assert (last.saving_pct, last.published, last.verdict) == (pytest.approx(average), printed, verdicts[1])


def test_other_functions_or_another_budget_are_not_comparable():
    fewer = improvements(like_table_6(functions=9), "Island", "evaluations")
    assert fewer["reason"].tolist() == [""] * 9 + ["other functions"]
    assert set(improvements(like_table_6(budget=1000), "Island", "evaluations")["reason"]) == {"different budget"}
