"""Result files from elsewhere, as further configurations of an experiment."""

import hashlib
import json
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import cache
from os.path import relpath
from pathlib import Path
from typing import Any

import pandas as pd

from atoll.analysis.evidence import Evidence
from atoll.basics.errors import InputError
from atoll.basics.function_names import find_name, printed_number
from atoll.basics.success import DESIGNS
from atoll.importing.checks import floor_note
from atoll.importing.reading import some
from atoll.importing.remedies import RefusalError, as_keys
from atoll.importing.results import Imported, read_results
from atoll.store.frames import with_zeros
from atoll.study.model import Competitor, Function


def check_competitor(
    written: str | Mapping[str, Any],
    folder: Path,
    functions_in: Mapping[int, Sequence[Function]],
    competition: str | None,
    has_own_sizes: bool,
) -> Competitor:
    """`functions_in` has the experiment's functions in each dimension."""
    cells = [(each.name, dimension) for dimension, found in functions_in.items() for each in found]
    options: dict[str, Any] = {"file": written} if isinstance(written, str) else dict(written)
    options["file"] = relpath(folder / options["file"])
    options |= {"competition": competition} if competition else {}
    imported = _imported(options)
    runs = _shared(imported.runs, [function for function, _ in cells], [0] if has_own_sizes else list(functions_in))
    if has_own_sizes:
        sizes, stated = runs["function"].map(dict(cells)), imported.runs["dimension"][runs.index]
        for function in runs["function"][(stated != 0) & (stated != sizes)]:
            raise InputError(f"{options['file']} has {function} in a dimension other than its own")
        runs = runs.assign(dimension=sizes)
    held = set(zip(runs["function"], runs["dimension"], strict=True))
    if not has_own_sizes and (imported.runs["dimension"] == 0).any():
        raise InputError(f"{options['file']} does not state its dimension; write {{file: ..., dimension: ...}}")
    for function, dimension in cells:
        if (function, dimension) not in held:
            raise InputError(
                f"{options['file']} has no result for {function} at D = {dimension}; allowed: files that cover the"
                " experiment, which `functions`, `without` and `dimensions` can narrow"
            )
    if optima := _check_constrained(options["file"], runs, [each for found in functions_in.values() for each in found]):
        options["optima"] = optima
    frames = imported.runs, imported.curves, imported.traces
    hashes = (pd.util.hash_pandas_object(frame).to_numpy().tobytes() for frame in frames)
    digest = hashlib.sha256(b"".join([*hashes, _caption(imported).encode()])).hexdigest()[:16]
    remarks = (*imported.accounts, *imported.notes)
    return Competitor(options, tuple(imported.runs["label"].cat.categories), digest, remarks)


def _check_constrained(file: str, runs: pd.DataFrame, functions: Sequence[Function]) -> dict[str, float]:
    """Return the best known value of each classic design, since a file gives values there, as the tables do."""
    from atoll.registry import find_suite  # Drawing does without it.

    optima = {}
    for function in (each for each in functions if each.has_constraints):
        own = runs[runs["function"] == function.name]
        if "violation" not in own or own["violation"].isna().any():
            raise InputError(f"{file} has no violations on {function.name}; add a column `violation`, 0 if feasible")
        if function.suite == DESIGNS and (best := find_suite(DESIGNS).functions[function.function].best_known):
            optima[function.name] = best
            if own["error"].min() < best / 2:
                raise InputError(
                    f"{file} has {own['error'].min():g} on {function.name}, whose best known value is {best:g};"
                    " allowed: values, not errors. To name their column, write `columns: {error: HEADING}`"
                )
    return optima


def with_competitors(evidence: Evidence, readings: Sequence[Mapping[str, Any]]) -> Evidence:
    """The evidence with these files' results on its functions and dimensions, and a note that says so."""
    files = [_imported(reading) for reading in readings]
    theirs = [label for file in files for label in file.runs["label"].cat.categories]
    zero_below = evidence.protocol.zero_below if evidence.functions["has_optimum"].any() else 0
    for reading, file in zip(readings, files, strict=True):
        if file.is_negated and zero_below:
            raise InputError(
                f"{reading['file']} holds scores, which zero_below would all count as 0; remove one setting"
            )
    labels = pd.CategoricalDtype([*evidence.runs["label"].cat.categories, *theirs], ordered=True)
    functions, dimensions = evidence.functions["function"], set(evidence.runs["dimension"])

    def joined(ours: pd.DataFrame, *others: pd.DataFrame) -> pd.DataFrame:
        shared = [_shared(frame, list(functions), dimensions).astype({"function": functions.dtype}) for frame in others]
        shared = [_as_errors(frame, reading.get("optima")) for frame, reading in zip(shared, readings, strict=True)]
        # An experiment without constraints has no use for violations, and an infeasible error is infinite already.
        shared = [
            frame if "violation" in ours else frame.drop(columns="violation", errors="ignore") for frame in shared
        ]
        least = evidence.protocol.zero_below if "error" in ours else 0
        zeroed = [with_zeros(frame, evidence.functions, least) for frame in shared if len(frame)]
        return pd.concat([frame.astype({"label": labels}) for frame in (ours, *zeroed)], ignore_index=True)

    rows = [(label, dimension, label) for label in theirs for dimension in sorted(dimensions)]
    configurations = [evidence.configurations, pd.DataFrame(rows, columns=["label", "dimension", "algorithm"])]
    floors = [f"{floor}." for file in files if (floor := floor_note(file.runs, zero_below))]
    opening = f"Read from files, on whatever budget their authors used: {some(theirs, 20)}."
    note = " ".join([opening, *filter(None, map(_caption, files)), *floors])
    return replace(
        evidence,
        protocol=replace(evidence.protocol, note=f"{evidence.protocol.note} {note}".strip()),
        runs=joined(evidence.runs, *(file.runs for file in files)),
        configurations=pd.concat([frame.astype({"label": labels}) for frame in configurations], ignore_index=True),
        curves=cache(lambda: joined(evidence.curves(), *(file.curves for file in files))),
        traces=cache(lambda: joined(evidence.traces(), *(file.traces for file in files))),
    )


def _as_errors(frame: pd.DataFrame, optima: Mapping[str, float] | None) -> pd.DataFrame:
    if not optima or "error" not in frame:
        return frame
    optimum = frame["function"].astype(object).map(optima).astype(float)
    return frame.assign(value=frame["error"].where(optimum.notna()), error=frame["error"] - optimum.fillna(0))


def _caption(file: Imported) -> str:
    """An output takes a table's one value for whatever statistic it shows, so it must say what that value is."""
    labels = some(list(file.runs["label"].cat.categories))
    kinds = " and ".join(f"{name} values" if name else "values" for name in sorted(file.summaries))
    summary = f"Of {labels} there are no runs, only the file's {kinds}, which stand in for every statistic."
    negated = f"Higher is better in the file of {labels}, so its values are negated."
    return " ".join([summary] * bool(kinds) + [negated] * file.is_negated)


def _imported(reading: Mapping[str, Any]) -> Imported:
    try:
        return _read(Path.cwd(), json.dumps(dict(reading), sort_keys=True))
    except RefusalError as refusal:
        # A competitor's results must be complete, and the competition is the experiment's.
        keys = [remedy for remedy in refusal.remedies if not remedy.keys() & {"allow_incomplete", "competition"}]
        raise InputError(RefusalError(refusal.cause, *keys).in_one_line(as_keys)) from None


@cache
def _read(working_folder: Path, reading: str) -> Imported:
    """Several experiments and scales ask for the same file."""
    options = json.loads(reading)
    options.pop("optima", None)
    columns = {
        role: [str(heading) for heading in (given if isinstance(given, list) else [given])]
        for role, given in options.pop("columns", {}).items()
    }
    if "sheet" in options:
        options["sheet"] = str(options["sheet"])
    return read_results([options.pop("file")], spell=as_keys, columns=columns, **options)


def _shared(frame: pd.DataFrame, functions: Sequence[str], dimensions: Collection[int]) -> pd.DataFrame:
    """The rows on the experiment's functions and dimensions, under its names."""
    # The reader has made `f01` into `1`, and the experiment may call its own function `f01` too.
    printed = {printed_number(name): name for name in functions}
    names = {name: find_name(name, functions) for name in frame["function"].unique()}
    names = {name: found if found in functions else printed.get(name, name) for name, found in names.items()}
    renamed = frame.assign(function=frame["function"].astype(object).map(names))
    # Problems of their own sizes all stand under the dimension 0.
    renamed = renamed if any(dimensions) else renamed.assign(dimension=0)
    return renamed[renamed["function"].isin(functions) & renamed["dimension"].isin(dimensions)]
