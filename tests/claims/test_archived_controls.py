"""Wrong and broken algorithms from the committed runs must not get a published table."""

from dataclasses import replace

import pytest
from made_up import PUBLISHED
from small_study import ROOT

from atoll.analysis.agreement import compare
from atoll.analysis.published import Publication
from atoll.analysis.samples import summarise
from atoll.claims.question import NOT_REPRODUCED, REPRODUCED, Question
from atoll.claims.rules import decide
from atoll.jobs.evidence import load_evidence


def archived(study, experiment):
    return load_evidence(ROOT / f"reports/reference/{study}/data/{experiment}.parquet", PUBLISHED / f"{study}.csv")


def with_a_failed_run(evidence):
    return replace(
        evidence, runs=evidence.runs.assign(error=evidence.runs["error"].mask(evidence.runs["run"] == 1, 1e12))
    )


@pytest.mark.parametrize(("study", "experiment"), [("leon2016", "dimension-30"), ("zamuda2013", "errors")])
def test_one_failed_run_leaves_no_cell_consistent(study, experiment):
    evidence = archived(study, experiment)
    before, after = (compare(each, Publication(evidence.published)) for each in (evidence, with_a_failed_run(evidence)))
    assert (before["verdict"] == "consistent").sum() > 20
    assert not after["verdict"].isin(["consistent", "both zero"]).any()


@pytest.mark.parametrize(("study", "experiment"), [("zamuda2013", "errors"), ("weber2010", "inheritance")])
def test_half_of_our_runs_agree_with_the_other_half(study, experiment):
    evidence = archived(study, experiment)
    runs = evidence.runs[evidence.runs["run"] <= 50]
    summary = summarise(runs[runs["run"] > 25])
    printed = summary.melt(["label", "function", "dimension", "runs"], ["mean", "std"], "statistic")
    budgets = printed["dimension"].map(evidence.protocol.budgets)
    printed = printed.assign(table="1", algorithm=printed["label"], evaluations=budgets, note="")
    publication = Publication(printed.assign(value=printed["value"].map("{:.2e}".format)))
    cells = compare(replace(evidence, runs=runs[runs["run"] <= 25]), publication)
    assert cells.groupby(["dimension", "label"])["distance"].mean().max() <= 0.5
    assert cells["verdict"].isin(["better", "worse"]).sum() <= 2


def test_plain_de_does_not_pass_for_facpde_with_or_without_a_failed_run():
    evidence = archived("weber2010", "inheritance")
    unrotated = [name for name in evidence.functions["function"] if "rotated" not in name]

    def verdict(runs, label, column="FACPDE"):
        options = {"published_labels": {label: column}, "published_tables": ["PIII-2"]}
        return decide(runs, Question("table", {label: [label]}, functions=unrotated, options=options), 500).verdict

    assert verdict(evidence, "PDE", "PDE") == verdict(evidence, "FACPDE") == REPRODUCED
    assert verdict(with_a_failed_run(evidence), "FACPDE") == NOT_REPRODUCED
    assert verdict(evidence, "DE") == verdict(with_a_failed_run(evidence), "DE") == NOT_REPRODUCED
