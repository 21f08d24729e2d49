"""No kind of output may prefer an infeasible run."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from made_up import evidence_of
from scipy.stats import mannwhitneyu

from atoll.analysis.feasibility import success_summary
from atoll.analysis.ranks import rank_blocks, score_table
from atoll.analysis.samples import median_runs, select, summarise
from atoll.report.catalogue import TABLE, find_kind
from atoll.study.constrained import WITH_CONSTRAINTS

# From the worst to the best. Their errors alone would rank them the other way.
VIOLATIONS = {"far": [7, 8, 9, 6, 5], "near": [1e-9, 4, 2, 3, 1], "once": [0, 0, 0, 0, 90], "poor": [0] * 5}


def evidence(functions=("F1",)):
    errors = {(label, 10, name): at * 10 + np.arange(5) for name in functions for at, label in enumerate(VIOLATIONS)}
    made = evidence_of(errors)
    violations = np.tile(np.concatenate(list(VIOLATIONS.values())), len(functions))
    return replace(made, runs=made.runs.assign(violation=violations))


def render(kind, tmp_path, **options):
    find_kind(kind).render(evidence(("F1", "F2")), tmp_path / kind, options)
    return pd.read_csv(tmp_path / f"{kind}.csv")


@pytest.mark.parametrize(
    ("statistic", "ranks"), [("mean", [4, 3, 2, 1]), ("median", [4, 3, 1, 2]), ("worst", [3, 2, 4, 1])]
)
def test_cells_rank_by_violation_first(statistic, ranks):
    summary = summarise(select(evidence()).runs)
    assert rank_blocks(score_table(summary, statistic)).iloc[0].tolist() == ranks


def test_the_median_run_and_the_rank_sum_test_go_by_violation(tmp_path):
    assert median_runs(select(evidence()).runs).set_index("label")["run"].to_dict()["far"] == 1
    tests = render("sign_table", tmp_path, control="near").query("function == 'F1'").set_index("label")
    assert tests["outcome"].to_dict() == {"far": "better", "once": "tie", "poor": "worse"}
    assert tests["p"]["once"] == pytest.approx(mannwhitneyu([5, 6, 7, 8, 9], [1, 2, 3, 4, 10]).pvalue)


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("kind", sorted(kind for kind in WITH_CONSTRAINTS if find_kind(kind).suffixes == TABLE))
def test_no_table_shows_a_key_or_an_infeasible_error(kind, tmp_path):
    required = {"x": "islands", "y": "rate", "control": "poor"}
    data = render(kind, tmp_path, **{name: required[name] for name in required.keys() & find_kind(kind).options})
    assert not (data.select_dtypes("number").replace(np.inf, 0).abs() > 1e9).any(axis=None)
    if "label" in data:
        assert np.isinf(data[data["label"] == "far"].filter(["best", "mean", "median"])).all(axis=None)


def test_success_performance_is_the_mean_cost_over_the_rate():
    runs = evidence().runs.query("label in ('far', 'once')")
    found = success_summary(runs.assign(first_success=[np.inf] * 5 + [100, 300, np.inf, np.inf, np.inf]))
    measures = found[["feasible_rate", "success_rate", "success_performance"]]
    assert measures.to_numpy().tolist() == [[0, 0, np.inf], [0.8, 0.4, 500]]
