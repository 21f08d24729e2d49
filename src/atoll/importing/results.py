"""Result files of any layout, read as one set of runs."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from atoll.basics.competitions import find_competition
from atoll.basics.errors import InputError
from atoll.basics.function_names import spelling
from atoll.basics.wording import counted
from atoll.importing import checks
from atoll.importing.entries.rules import follow, no_traces
from atoll.importing.finding import read_paths
from atoll.importing.options import Options
from atoll.importing.reading import RUN, SAMPLE, UNKNOWN, Reading, describe_problem, refusal, some
from atoll.importing.remedies import RefusalError, Settings, Spelling, as_options, column, merged, printable, tried_out

# A refusal's remedies are tried before they are offered, as long as that reads no more than this.
_MOST_TRIALS, _MOST_BYTES_TRIED = 40, 50_000_000


@dataclass(frozen=True)
class Imported:
    runs: pd.DataFrame
    """As Evidence.runs. Seconds are NaN, and so are evaluations where the files give none."""
    curves: pd.DataFrame
    """As Evidence.curves, for the runs that have more than one checkpoint."""
    notes: tuple[str, ...]
    """All that was skipped, assumed or uneven, a line each. The caller shows them to the user."""
    accounts: tuple[str, ...]
    """How each file was read, a line each. The caller shows these first."""
    statistic: str
    """"mean" or "median": what to take from the runs, to match what the tables of summaries gave."""
    summaries: frozenset[str]
    """The statistics that some files gave in place of runs; "" where a file does not say which."""
    is_negated: bool
    """Higher was better in the files, so the errors are their values negated."""
    traces: pd.DataFrame
    """As Evidence.traces: what the competition's score reads, if one was named."""


def read_results(
    paths: Iterable[str | PathLike[str]],
    *,
    spell: Spelling = as_options,
    check: Callable[[Imported, Settings], object] = lambda imported, settings: None,
    **settings: Any,
) -> Imported:
    """Read tables, workbooks and folders of results. Every algorithm in the result has every problem.

    `settings` are the fields of Options, and `spell` writes them in notes. Where the files leave something in doubt,
    a RefusalError offers the settings under which they can be read and `check` raises no InputError.
    """
    files = [Path(path) for path in paths]
    if not files:
        raise InputError("no result files are given")
    for path, count in Counter(path.absolute() for path in files).items():
        if count > 1:
            raise refusal(path, 0, "given twice")

    try:
        return _import(files, Reading(Options(**settings), spell))
    except RefusalError as error:
        first = RefusalError(error.cause, *error.remedies)  # Its traceback would keep the files in memory.
    inside = (file for path in files for file in (path.rglob("*") if path.is_dir() else [path]))
    size = sum(file.stat().st_size for file in inside if file.is_file())
    trials = min(_MOST_TRIALS, _MOST_BYTES_TRIED // (size + 1))
    found: list[pd.DataFrame] = []

    def attempt(remedy: Settings) -> str:
        changed = merged(settings, remedy)
        reading = Reading(Options(**changed), spell)
        imported = _import(files, reading)
        check(imported, changed)
        if reading.is_unlikely:
            raise InputError("the numbers are not what that reading takes them for")
        if "competition" not in remedy and any(map(imported.runs.equals, found)):
            raise InputError("an earlier remedy gives the same reading")
        found.append(imported.runs)
        return _outline(imported.runs)

    raise tried_out(first, attempt, trials)


def _outline(runs: pd.DataFrame) -> str:
    """Enough for a user to tell the right reading from a wrong one."""
    labels, functions = (list(runs[key].cat.categories) for key in ("label", "function"))
    first = describe_problem(runs["dimension"].iloc[0], functions[0])
    sizes = f"{counted(len(functions), 'function')} with {counted(runs['run'].max(), 'value')} each"
    return printable(f"{some(labels, 4)} on {sizes}, starting with {runs['error'].iloc[0]:.6g} on {first}")


def _import(paths: list[Path], reading: Reading) -> Imported:
    options = reading.options
    records = _read(paths, reading)
    if options.statistic is None and "median" in reading.statistics:
        return _import(paths, Reading(replace(options, statistic="median"), reading.spell))
    records["dimension"] = records["dimension"].replace(0, int(options.dimension))
    records["function"] = _one_spelling(records["function"])
    traces = no_traces()
    if options.competition:
        records, traces = follow(find_competition(options.competition), records, reading)
    if options.higher_is_better:
        records["error"] = 0.0 - records["error"]
    if options.zero_below:
        records["error"] = records["error"].mask(records["error"] < options.zero_below, 0.0)
    labels = dict(records.drop_duplicates("label")[["label", "file"]].itertuples(index=False, name=None))
    checks.refuse_duplicates(records)
    checks.note_similar_labels(labels, reading)
    checks.check_numbering(records, labels, reading)
    records = checks.drop_missing(records, reading)
    if records.empty:
        raise refusal(paths[0], 0, "every result is missing")
    records = _in_order(checks.keep_common(records, labels, reading), list(labels))
    finals = records.drop_duplicates(RUN, keep="last")
    checks.refuse_missing_violations(finals)
    checks.note_uneven_runs(finals, reading)
    checks.note_uneven_budgets(finals, reading)
    if floor := checks.floor_note(finals, options.zero_below):
        reading.notes.add(floor)
    runs = finals.filter([*RUN, "error", "evaluations", "violation"]).assign(seconds=np.nan)
    if (runs["evaluations"] == UNKNOWN).any():
        runs["evaluations"] = runs["evaluations"].mask(runs["evaluations"] == UNKNOWN)
    curves = records.loc[records.duplicated(RUN, keep=False), [*RUN, "evaluations", "error"]]
    return Imported(
        runs.reset_index(drop=True),
        curves.reset_index(drop=True),
        reading.notes.lines(3),
        reading.accounts.lines(1),
        options.statistic or "mean",
        frozenset(reading.statistics),
        options.higher_is_better,
        traces,
    )


def _read(paths: list[Path], reading: Reading) -> pd.DataFrame:
    try:
        records = read_paths(paths, reading).reset_index(drop=True)
    except RefusalError as error:
        # A misspelt heading is the likelier cause, but a file not yet read may have it.
        if len(paths) == 1 and (absent := _absent_heading(reading)):
            raise RefusalError(f"{error.cause}; {absent}", *error.remedies) from None
        raise
    if absent := _absent_heading(reading):
        raise InputError(absent)
    if (orientation := reading.options.orientation) and not reading.is_oriented:
        reading.notes.add(f"{reading.spell({'orientation': orientation})} fits none of the files, and had no effect")
    for statistic in sorted(reading.statistics.keys() - {"", "mean", "median"}):
        reading.notes.add(f"its {statistic} values are ranked, not means or medians", reading.statistics[statistic])
    return records


def _absent_heading(reading: Reading) -> str:
    wanted = ((role, heading) for role, headings in reading.options.columns.items() for heading in headings)
    absent = [reading.spell(column(role, heading)) for role, heading in wanted if heading not in reading.found]
    return f"no file has the heading that {absent[0]} names" if absent else ""


def _one_spelling(functions: pd.Series) -> pd.Series:
    """`Ackley` and `ackley` are one function, spelt as it first appears."""
    first: dict[str, str] = {}
    return functions.map({name: first.setdefault(spelling(name), name) for name in functions.unique()})


def _in_order(records: pd.DataFrame, labels: list[str]) -> pd.DataFrame:
    """Numbered functions by number, other names as they appear, and each sample's runs numbered from 1."""
    functions = sorted(records["function"].unique(), key=lambda name: int(name) if name.isdecimal() else np.inf)
    records = records.assign(
        label=pd.Categorical(records["label"], labels, ordered=True),
        function=pd.Categorical(records["function"], functions, ordered=True),
    )
    records["run"] = records.groupby(SAMPLE, observed=True)["run"].rank(method="dense").astype("int64")
    return records.sort_values([*RUN, "evaluations"], kind="stable")
