"""What a claim compares: each configuration's values on each function. Lower is better."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from atoll.analysis.agreement import counterparts
from atoll.analysis.evidence import Evidence
from atoll.analysis.published import Entry, Publication, published_label
from atoll.analysis.resamples import Blocks, Cell
from atoll.analysis.samples import CELL, errors_by_cell, last_samples, names_in, select
from atoll.analysis.ties import TWELVE_DIGITS
from atoll.claims.question import Groups, Question, UntestableError

RUN = [*CELL, "run"]


def narrowed(evidence: Evidence, question: Question, dimension: int, labels: Sequence[str] | None = None) -> Evidence:
    """The runs that bear on the question in one dimension: those of everyone that it names, or of these labels."""
    runs = evidence.runs[evidence.runs["dimension"] == dimension]
    present = names_in(runs["label"])
    require(question.labels if labels is None else {"a control": labels}, present, "No runs of")
    wanted = set(question.everyone if labels is None else labels)
    present = [label for label in present if label in wanted]
    found = names_in(runs.loc[runs["label"].isin(present), "function"])
    functions = [name for name in found if name in (question.functions or [name])]
    if not functions:
        raise UntestableError("None of its functions was run.")
    return select(evidence, present, functions, [dimension])


def require(groups: Groups, present: Sequence[str], lack: str) -> None:
    """A claim is about everything that it names, so each pattern needs a match."""
    if missing := [pattern for pattern, labels in groups.items() if set(labels).isdisjoint(present)]:
        raise UntestableError(f"{lack} {', '.join(missing)}.")


def publication_of(evidence: Evidence, question: Question) -> Publication:
    source = {name: question.options.get(f"published_{name}") for name in ("tables", "functions", "prefix")}
    return Publication(evidence.published, **source)


def our_blocks(evidence: Evidence, question: Question) -> Blocks:
    """Our runs, beside any published columns that the claim names as rivals."""
    runs = _measured(evidence, question)
    cells = {(function, label): Cell(np.sort(values)) for (_, function, label), values in errors_by_cell(runs).items()}
    rivals = {label: name for label, name in _columns(evidence, question).items() if label in question.everyone}
    cells |= _published_cells(evidence, question, rivals, at_our_budget=True)
    return _complete(cells, [*names_in(runs["label"]), *rivals], evidence, question)


def published_blocks(evidence: Evidence, question: Question) -> Blocks:
    """The paper's own means, in place of all our runs."""
    if evidence.published is None or question.recorded or question.measure != "error":
        raise UntestableError("The paper prints no such numbers.")
    labels = names_in(evidence.runs["label"])
    names = counterparts(labels, publication_of(evidence, question), question.options.get("published_labels"))
    if len(set(names.values())) < len(labels):
        raise UntestableError("The paper does not print all of these.")
    names |= {label: name for label, name in _columns(evidence, question).items() if label in question.everyone}
    cells = _published_cells(evidence, question, names, at_our_budget=False)
    require({label: [label] for label in labels}, [label for _, label in cells], "Nothing is published for")
    return _complete(cells, list(names), evidence, question)


def _statistic(question: Question) -> str:
    return str(question.options.get("statistic", "mean"))


def _columns(evidence: Evidence, question: Question) -> dict[str, str]:
    names = question.options.get("published_columns", ())
    return {published_label(name): name for name in (publication_of(evidence, question).algorithm(n) for n in names)}


def _published_cells(
    evidence: Evidence, question: Question, names: Mapping[str, str], *, at_our_budget: bool
) -> dict[tuple[str, str], Cell]:
    if not names:
        return {}
    publication, dimension = publication_of(evidence, question), int(evidence.runs["dimension"].iloc[0])
    budget, statistic, cells = evidence.protocol.budgets.get(dimension), _statistic(question), {}
    for function in names_in(evidence.runs["function"]):
        for label, name in names.items():
            entry = publication.find(name, function, dimension, budget, statistic)
            is_usable = entry and entry.text(statistic) and not entry.is_misprint(statistic)
            if entry and is_usable and (entry.evaluations == budget or not at_our_budget):
                cells[function, label] = _published_cell(entry, statistic)
    return cells


def _published_cell(entry: Entry, statistic: str) -> Cell:
    deviation = np.nan if entry.is_misprint("std") or statistic != "mean" else entry.value("std")
    return Cell(np.array([entry.value(statistic)]), deviation / np.sqrt(max(entry.runs, 1)), is_published=True)


def _complete(
    cells: Mapping[tuple[str, str], Cell], order: list[str], evidence: Evidence, question: Question
) -> Blocks:
    present = {label for _, label in cells}
    labels = [label for label in order if label in present]
    require({**question.labels, **question.rivals}, labels, "No comparable results of")
    tolerances = evidence.tolerances if question.measure == "error" and not question.recorded else {}
    rows = [
        [cells[function, label]._replace(tolerance=tolerances.get(function, TWELVE_DIGITS)) for label in labels]
        for function in names_in(evidence.runs["function"])
        if all((function, label) in cells for label in labels)
    ]
    if not rows:
        raise UntestableError("No function has results of all the configurations.")
    return Blocks(labels, rows, _statistic(question))


def _measured(evidence: Evidence, question: Question) -> pd.DataFrame:
    """The runs, with what is compared in place of the error."""
    if not question.recorded:
        return evidence.runs.assign(error=evidence.runs[question.measure].astype(float)).dropna(subset="error")
    traces = evidence.traces()
    if traces.empty or not (recorded := traces["trace"] == question.recorded).any():
        raise UntestableError(f"No run recorded {question.recorded}.")
    samples = traces[recorded]
    if question.islands:
        finals = last_samples(samples)
        return finals.assign(error=finals["value"].astype(float).fillna(np.inf))
    if question.after:
        ends = samples.groupby(RUN, observed=True)["evaluations"].transform("max")
        samples = samples[samples["evaluations"] >= question.after * ends]
    medians = samples.groupby(RUN, observed=True)["value"].median().astype(float)
    return (-medians).fillna(np.inf).rename("error").reset_index()
