"""Tell a sample's runs apart, and find the checkpoint at which each ends."""

import numpy as np
import pandas as pd

from atoll.importing.numerals import whole_number
from atoll.importing.reading import PROBLEM, RUN, SAMPLE, UNKNOWN, describe_sample
from atoll.importing.remedies import column
from atoll.importing.tables.doubts import is_factor, look_like_curves
from atoll.importing.tables.roles import untold_difference
from atoll.importing.tables.table import ACROSS, DOWN, NAMING, Level, Table
from atoll.importing.vocabulary.headings import PARAMETER, heading_role, is_measure, measure
from atoll.importing.vocabulary.labels import kind_of

# In a wide table, fewer rows under one name could be statistics or dimensions that nobody labelled.
_LEAST_UNNUMBERED_RUNS = 10
SOLVED = 1e-8


def settle_runs(table: Table, records: pd.DataFrame) -> pd.DataFrame:
    """`records` has a row for each of the table's cells, with the order of any checkpoints in `evaluations`."""
    keys = records.groupby([*RUN, "evaluations"], sort=False).ngroup().to_numpy()
    has_repeats, progress = keys.max() + 1 < len(keys), table.having("evaluations") or table.having("checkpoint")
    for at in sorted(set(table.unused()) - set(table.given), key=lambda at: len(set(table.texts[:, at]))):
        if _tells_samples_apart(table, at, keys if has_repeats else None):
            raise untold_difference(table, at)
    if has_repeats and not table.having("run"):
        records = _numbered(table, records, keys)
    if progress and records.duplicated(RUN).any():
        _check_progress(table, progress[0], records)
    if progress:
        records = _without_unfinished(table, progress[0], records)
    for at in [] if progress else sorted(set(table.unused()) - set(table.given)):
        if heading_role(table.references[at].removesuffix("s"))[0] == "checkpoint":  # It counts each run's iterations.
            level = Level(DOWN, table.texts[table.rows[records.index], at], column=at)
            counted = records.assign(evaluations=level.mapped(lambda count: whole_number(count) or UNKNOWN, int))
            records = records.loc[_without_unfinished(table, level, counted).index]
    if progress and progress[0].role == "checkpoint":
        is_last = records["evaluations"] == records.groupby(RUN)["evaluations"].transform("max")
        records = records[is_last].assign(evaluations=UNKNOWN)
    return records


def _tells_samples_apart(table: Table, at: int, keys: np.ndarray | None) -> bool:
    """Runs under two population sizes are not one sample, even if no two share a seed. Their times may differ."""
    name, cells = table.references[at], table.texts[table.rows, at]
    quantity, samples = measure(name).quantity, table.having(*NAMING, "dimension")
    is_setting = quantity == "setting" or PARAMETER.fullmatch(name) or heading_role(name)[0] == "algorithm"
    if keys is None or table.groups([], keys, cells).max() == keys.max():
        is_flat = not table.having("evaluations", "checkpoint")
        return bool(is_setting) and is_flat and is_factor(cells, table.groups(samples))
    if quantity == "effort":  # Iterations that all samples share were set.
        return (
            table.groups(samples, cells).max() + 1
            == (table.groups(samples).max() + 1) * len(set(cells))
            > len(set(cells))
        )
    return bool(is_setting) or not (is_measure(name) or kind_of([name]) == "checkpoint" or (at == 0 and name[0] == "#"))


def _numbered(table: Table, records: pd.DataFrame, keys: np.ndarray) -> pd.DataFrame:
    """Repeated rows are runs if all of an algorithm's functions have equally many, or if checkpoints start again."""
    reading, repeats = table.sheet.reading, pd.Series(keys).groupby(keys)
    rows_are = (reading.options.orientation or "").partition("-")[0]
    sizes, runs = repeats.transform("size"), repeats.cumcount() + 1
    is_even = (sizes.groupby(records["label"]).nunique() == 1).all()
    is_few = table.having(*NAMING, side=ACROSS) and sizes.min() < _LEAST_UNNUMBERED_RUNS
    steps = records.groupby(SAMPLE)["evaluations"].diff()
    if not is_even and (steps < 0).any():
        runs = (~(steps > 0)).groupby([records[key] for key in SAMPLE]).cumsum()
    elif not is_even or (is_few and rows_are != "runs"):
        return records
    reading.is_oriented |= rows_are in ("runs", "checkpoints")
    if rows_are == "checkpoints":
        reading.is_unlikely |= not look_like_curves(table, records["error"].to_numpy(), keys)
        return records[runs == sizes]
    are_runs = rows_are == "runs" or table.having("evaluations", "checkpoint")
    if not are_runs and look_like_curves(table, records["error"].to_numpy(), keys):
        remedies = ({"orientation": f"{noun}-by-algorithms"} for noun in ("checkpoints", "runs"))
        raise table.refusal("the values keep improving as a run's do, so the repeated rows may be no runs", *remedies)
    table.sheet.note(0, "no column numbers the runs, so the rows of one algorithm and function are taken as its runs")
    return records.assign(run=runs)


def _check_progress(table: Table, level: Level, records: pd.DataFrame) -> None:
    """The best value so far cannot worsen, so rows that do may be separate runs, each with its own count."""
    changes = records.sort_values("evaluations", kind="stable").groupby(RUN)[["error", "evaluations"]].diff()
    worsens = (table.sheet.reading.options.sign * changes["error"] > 0) & (changes["evaluations"] > 0)
    line, cause = records["line"][worsens].min(), "a value worsens from one checkpoint to the next"
    table.sheet.reading.is_unlikely |= level.is_given and worsens.mean() > 0.3
    if worsens.mean() > 0.15 and level.side == ACROSS and not level.is_given:
        raise table.sheet.refusal(line, cause, column("error", table.references[table.columns.max()]))
    if worsens.any() and level.side != ACROSS and not level.is_given and not table.having("run"):
        roles = ["evaluations"] if is_factor(level.labels, records["label"].to_numpy()) else ["ignore", "evaluations"]
        raise table.sheet.refusal(line, cause, *(column(role, table.references[level.column]) for role in roles))
    if worsens.any():
        table.sheet.note(line, f"{cause}; the last one is the run's result")


def _without_unfinished(table: Table, level: Level, records: pd.DataFrame) -> pd.DataFrame:
    """A run is unfinished if it stops before most of its algorithm's runs do, with a worse result than theirs."""
    sheet, options = table.sheet, table.sheet.reading.options
    ends = records.sort_values("evaluations", kind="stable").drop_duplicates(RUN, keep="last").sort_index()
    counts, errors, peers = ends["evaluations"], options.sign * ends["error"], [ends["label"], ends["dimension"]]
    usual = counts.groupby(peers).transform(lambda own: own.mode().max())
    is_finished, has_curves = counts == usual, len(ends) < len(records)
    is_short = counts < (0.99 if has_curves else 0.5) * usual
    is_short &= (is_finished.groupby(peers).transform("mean") >= 0.5) & (is_finished.sum() > 2)
    is_short &= ends.groupby(PROBLEM)["evaluations"].transform("max") >= usual
    finished = errors.where(is_finished).groupby([ends[key] for key in SAMPLE])
    is_worse = ~(errors <= finished.transform("min")) if has_curves else errors > finished.transform("max")
    short = ends[is_short & is_worse & (errors.abs() > SOLVED) & (counts != UNKNOWN)]
    if short.empty:
        return records
    is_kept = level.is_given and not options.allow_incomplete
    for run in short.itertuples():
        remark = f"a run of {describe_sample(run.label, run.dimension, run.function)} stops before the others do"
        is_last = has_curves and run.Index == ends.index[ends["label"] == run.label][-1]
        if not (is_last or level.is_given or options.allow_incomplete):
            remedies = {"allow_incomplete": True}, column("evaluations", table.references[level.column])
            raise sheet.refusal(run.line, f"{remark}; leave it out, or rank its last row", *remedies)
        sheet.note(run.line, f"{remark}; {'its last row is its result' if is_kept else 'left out as unfinished'}")
    return records[is_kept | ~pd.MultiIndex.from_frame(records[RUN]).isin(pd.MultiIndex.from_frame(short[RUN]))]
