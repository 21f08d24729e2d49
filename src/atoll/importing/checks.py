"""Duplicates, missing cells and unequal sets of functions. Each is refused or noted, with its place."""

import re
from typing import Any

import pandas as pd

from atoll.basics.competitions import CEC2017
from atoll.basics.wording import counted
from atoll.importing.reading import (
    PROBLEM,
    RUN,
    SAMPLE,
    UNKNOWN,
    Reading,
    describe_problem,
    describe_sample,
    place,
    some,
)
from atoll.importing.remedies import RefusalError, without_either

_ALLOW = {"allow_incomplete": True}


def refuse_duplicates(records: pd.DataFrame) -> None:
    """Rows of one run are its checkpoints only if they stand in one file, each with its own count of evaluations."""
    runs = records.groupby(RUN, sort=False, observed=True)
    is_curve = (runs["evaluations"].transform("min") != UNKNOWN) & (runs["file"].transform("first") == records["file"])
    repeated = records.duplicated([*RUN, "evaluations"]) | (records.duplicated(RUN) & ~is_curve)
    if not repeated.any():
        return
    second = records[repeated].iloc[0]
    earlier = records[(records[RUN] == second[RUN]).all(axis=1)]
    same_count = earlier[(earlier["evaluations"] == second["evaluations"]) & (earlier.index != second.name)]
    first = (same_count if len(same_count) else earlier).iloc[0]
    more = f" ({repeated.sum():,} duplicates in all)" if repeated.sum() > 1 else ""
    sheets = [found[1] for each in (first, second) if (found := re.search(r", sheet .(.*).$", each["file"]))]
    cause = f"duplicate result for {_sample(second)}, first given in {_place(first)}{more}"
    advice = "remove one, or tell them apart by algorithm, dimension or run"
    remedies = [{"sheet": sheet} for sheet in sheets] or without_either(first["file"], second["file"])
    raise RefusalError(f"{_place(second)}: {cause}; {advice}", *remedies)


def drop_missing(records: pd.DataFrame, reading: Reading) -> pd.DataFrame:
    """A run whose last value is missing has no result: an earlier checkpoint must not stand in for it."""
    missing = records["error"].isna()
    if not missing.any():
        return records
    cells = [(_place(row), f"no value for {_sample(row)}") for row in records[missing].to_dict("records")]
    if not reading.options.allow_incomplete:
        raise RefusalError(some([": ".join(cell) for cell in cells], 3, "; "), _ALLOW)
    for where, remark in cells:
        reading.notes.add(remark, where)
    runs = records.assign(missing=missing).sort_values("evaluations", kind="stable").groupby(RUN, observed=True)
    return records[~missing & ~runs["missing"].transform("last").reindex(records.index)]


def refuse_missing_violations(finals: pd.DataFrame) -> None:
    """On one problem, every result has a violation or none has."""
    if "violation" in finals:
        is_constrained = finals.groupby(PROBLEM, observed=True)["violation"].transform("count") > 0
        for row in finals[is_constrained & finals["violation"].isna()].head(1).to_dict("records"):
            cause = f"no violation for {_sample(row)}, which others have; write 0 for a feasible result"
            raise RefusalError(f"{_place(row)}: {cause}")


def check_numbering(records: pd.DataFrame, labels: dict[str, str], reading: Reading) -> None:
    """CEC2017's F2 was withdrawn. Some entries leave a gap and some close it, so that their F5 is the others' F6."""
    held = records.drop_duplicates(["label", "function"]).groupby("label", sort=False)["function"].agg(set)
    closed = next((label for label, own in held.items() if CEC2017.is_renumbered(own)), None)
    longer = [label for label, own in held.items() if "30" in own]
    other = min(longer, key=lambda label: "2" in held[label], default=None)
    if closed is None or other is None:
        return
    remark = f"{place(labels[closed])}: {closed!r} numbers its functions 1 to 29, but {other!r} goes on to F30"
    remedies = [{"competition": name} for name in ("cec2017", "cec2024")]
    if "2" not in held[other] or closed in reading.renumbered:
        raise RefusalError(remark, *remedies)
    reading.notes.add(f"{remark}; if these are CEC2017's functions, give {reading.spell(remedies[0])}")


def keep_common(records: pd.DataFrame, labels: dict[str, str], reading: Reading) -> pd.DataFrame:
    """The records of the problems that all the labels have. `labels` gives the first file of each."""
    samples = records.drop_duplicates(SAMPLE)
    problems = {(row.dimension, row.function): row for row in samples.drop_duplicates(PROBLEM).itertuples()}
    held = set(samples[SAMPLE].itertuples(index=False, name=None))
    lacking = {label: [problem for problem in problems if (label, *problem) not in held] for label in labels}
    lacking = {label: absent for label, absent in lacking.items() if absent}
    if not lacking:
        return records

    def gap(label: str, shown: int) -> str:
        names, holder = [describe_problem(*problem) for problem in lacking[label]], problems[lacking[label][0]]
        where = place(holder.file, holder.line)
        return f"{place(labels[label])}: {label!r} lacks {some(names, shown)}, which {holder.label!r} has ({where})"

    left_out = {problem for absent in lacking.values() for problem in absent}
    if len(left_out) == len(problems) or not reading.options.allow_incomplete:
        gaps = some([gap(label, 4) for label in lacking], 2, "; ")
        dimensions = sorted(samples["dimension"].unique().tolist())
        if dimensions[0] == 0 < dimensions[-1]:
            remedies = [{"dimension": each} for each in dimensions[1:]]
            raise RefusalError(f"unequal sets of functions: {gaps}; some files give no dimension", *remedies)
        if len(left_out) == len(problems):
            raise RefusalError(f"unequal sets of functions: {gaps}; no function is common to all algorithms")
        raise RefusalError(f"unequal sets of functions: {gaps}", _ALLOW)
    for label in lacking:
        reading.notes.add(f"{gap(label, len(problems))}; left out for every algorithm")
    return records[~pd.MultiIndex.from_frame(records[PROBLEM]).isin(left_out)]


def note_uneven_runs(finals: pd.DataFrame, reading: Reading) -> None:
    if finals["run"].max() == 1:
        return
    samples = finals.groupby(SAMPLE, sort=False, observed=True).agg(
        runs=("run", "size"), file=("file", "first"), line=("line", "first")
    )
    usual = {}
    for label, own in samples.reset_index().groupby("label", sort=False, observed=True):
        usual[label] = own["runs"].mode().max()
        odd = [
            f"{_place(row)}: {_sample(row)} has {counted(row['runs'], 'run')}"
            for _, row in own[own["runs"] != usual[label]].iterrows()
        ]
        if odd:
            reading.notes.add(f"{some(odd, 3, '; ')}; its usual number is {usual[label]}")
    if len(set(usual.values())) > 1:
        counts = [f"{label!r} has {counted(count, 'run')}" for label, count in usual.items()]
        reading.notes.add(f"the numbers of runs differ: {some(counts, 20)}")


def note_uneven_budgets(finals: pd.DataFrame, reading: Reading) -> None:
    stated = finals[finals["evaluations"] != UNKNOWN]
    for dimension, runs in stated.groupby("dimension"):
        longest = runs.groupby("label", observed=True)["evaluations"].max()
        # An algorithm that works in whole generations stops a little short of its budget.
        if longest.min() < 0.99 * longest.max():
            counts = some([f"{label!r} has {count:,}" for label, count in longest.items()], 12)
            reading.notes.add(
                f"the longest runs{f' at D = {dimension}' if dimension else ''} differ in evaluations: {counts}"
            )


def floor_note(finals: pd.DataFrame, zero_below: float) -> str:
    """Some entries write the threshold itself for a solved run, and then lose to those that write 0."""
    labels = [repr(label) for label in finals.loc[finals["error"] == zero_below, "label"].unique()]
    if not zero_below or not labels:
        return ""
    return (
        f"some errors of {some(labels)} equal the threshold {zero_below:g}, so they are "
        f"not below it and lose to 0; if they stand for solved runs, raise it to {zero_below * 1.0001:g}"
    )


def note_similar_labels(labels: dict[str, str], reading: Reading) -> None:
    first: dict[str, str] = {}
    for label, file in labels.items():
        if (other := first.setdefault(label.casefold(), label)) != label:
            reading.notes.add(
                f"{file}: {label!r} and {other!r} differ only in letter case, and count as two algorithms"
            )


def _place(record: Any) -> str:
    return place(record["file"], record["line"])


def _sample(record: Any) -> str:
    return describe_sample(*(record[key] for key in SAMPLE))
