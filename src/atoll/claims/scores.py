"""What a claim's configurations score in each block. Lower is better."""

import pandas as pd

from atoll.analysis.evidence import Evidence
from atoll.analysis.published import Publication, with_published
from atoll.analysis.ranks import score_table
from atoll.analysis.samples import CELL, last_samples, names_in, select, summarise
from atoll.claims.question import Groups, Question, UntestableError

RUN = [*CELL, "run"]


def narrowed(evidence: Evidence, question: Question, dimension: int) -> Evidence:
    """The runs that bear on the question in one dimension."""
    runs = evidence.runs[evidence.runs["dimension"] == dimension]
    present = names_in(runs["label"])
    require(question.labels, present, "No runs of")
    functions = [name for name in names_in(runs["function"]) if name in (question.functions or [name])]
    if not functions:
        raise UntestableError("None of its functions was run.")
    wanted = set(question.everyone)
    return select(evidence, [label for label in present if label in wanted], functions, [dimension])


def require(groups: Groups, present: list[str], lack: str) -> None:
    """A claim is about everything that it names, so each pattern needs a match."""
    if missing := [pattern for pattern, labels in groups.items() if set(labels).isdisjoint(present)]:
        raise UntestableError(f"{lack} {', '.join(missing)}.")


def publication_of(evidence: Evidence, question: Question) -> Publication:
    source = {name: question.options.get(f"published_{name}") for name in ("tables", "functions", "prefix")}
    return Publication(evidence.published, **source)


def scores_of(evidence: Evidence, question: Question) -> pd.DataFrame:
    """A column for each configuration. The index is named for what the blocks are: function, run or island."""
    runs = _measured(evidence, question)
    if runs["function"].nunique() == 1:
        scores = runs.pivot(index="run", columns="label", values="error").dropna()
        scores = scores.rename_axis("island" if question.islands else "run")
    else:
        scores = score_table(_summary(runs, evidence, question), "mean").droplevel("statistic")
    scores = scores.set_axis(list(scores.columns), axis="columns")
    require({**question.labels, **question.rivals}, list(scores.columns), "No comparable results of")
    if scores.empty:
        raise UntestableError("No function has results of all the configurations.")
    return scores


def _measured(evidence: Evidence, question: Question) -> pd.DataFrame:
    """The runs, with what is compared in place of the error."""
    if not question.recorded:
        return evidence.runs.assign(error=evidence.runs[question.measure].astype(float)).dropna(subset="error")
    traces = evidence.traces()
    if traces.empty or not (recorded := traces["trace"] == question.recorded).any():
        raise UntestableError(f"No run recorded {question.recorded}.")
    if question.islands:
        finals = last_samples(traces[recorded])
        return finals.assign(run=finals.groupby(["run", "series"]).ngroup(), error=finals["value"])
    medians = traces[recorded].groupby(RUN, observed=True)["value"].median()
    return (-medians).rename("error").reset_index()


def _summary(runs: pd.DataFrame, evidence: Evidence, question: Question) -> pd.DataFrame:
    summary = summarise(runs)
    if columns := question.options.get("published_columns"):
        budgets = dict(evidence.protocol.budgets)
        summary = with_published(summary, publication_of(evidence, question), columns, budgets)
    if "published_table" not in summary:
        return summary
    comparable = summary["published_budget"] == summary["dimension"].map(budgets)
    return summary[summary["published_table"].isna() | comparable]
