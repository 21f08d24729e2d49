"""Refuse a reading that the numbers contradict: a setting taken for results, or a curve taken for functions."""

import re
from collections import Counter

import numpy as np
import pandas as pd

from atoll.importing.numerals import is_number, rough_value
from atoll.importing.options import RANKED
from atoll.importing.remedies import column
from atoll.importing.tables.table import ACROSS, DOWN, NAMING, Level, Table
from atoll.importing.vocabulary.headings import PARAMETER, is_doubtful, measure, names_role
from atoll.importing.vocabulary.labels import function_name, kind_of

_LEAST_ROWS = 5
_SETTING = "holds what looks like a setting, and no algorithm's results"
_OPTIMA = ("best", "target", "ideal", "optimal", "actual", "true")
_ASIDE_OR_NAME = re.compile(rf"(?i){'|'.join(_OPTIMA)}|final|max|min|sum|upper|lower|range|score")


def is_factor(cells: np.ndarray, samples: np.ndarray) -> bool:
    """Whether a column divides samples into equal groups of several rows, as a setting that was varied does."""
    sizes = pd.Series(cells).groupby([samples, cells]).size().groupby(level=0).agg(["min", "max", "size"])
    divided = sizes[sizes["size"] > 1]
    return len(divided) > 0 and bool(((divided["min"] == divided["max"]) & (divided["min"] > 1)).all())


def doubt_settings(table: Table) -> None:
    """Under a word that is no known name, a column may describe the problems and hold no algorithm's results."""
    used, header = table.used(), [level for level in table.levels if level.side == ACROSS]
    if len(header) != 1 or len(used) < 2 or header[0].role not in ("", "algorithm"):
        return
    rows, cells = (part[:20_000] for part in np.unique(table.rows, return_index=True))
    keys = table.having("", "function", "dimension", side=DOWN)
    numbers = pd.DataFrame(table.texts[rows][:, used]).map(rough_value)
    names, samples = table.named(used), table.groups(keys)[cells]
    stems = Counter(name.rstrip("0123456789") for name in names)
    unknown = [at for at, name in enumerate(names) if not kind_of([name]) and stems[name.rstrip("0123456789")] == 1]
    if factors := [names[at] for at in unknown if at < len(used) - 2 and is_factor(numbers[at].to_numpy(), samples)]:
        functions = table.named(level.column for level in keys if level.role == "function")
        raise table.refusal(f"{factors[0]!r} {_SETTING}", column("function", *functions, *factors))
    is_whole, counts = (numbers % 1 == 0).all(), numbers.nunique()
    is_constant = (counts == 1) & (counts.max() >= _LEAST_ROWS)
    is_count = is_whole & (len(rows) >= _LEAST_ROWS) & (~is_whole[-2:]).all() & (numbers.abs().max() < 1e9)
    is_count &= (numbers.div(numbers.iloc[:, -1], axis=0) - 1).abs().median() > 0.5  # Results are alike in size.
    is_setting = (is_constant | is_count) & (numbers.abs().min() > 1e-6)
    is_parameter = np.array([PARAMETER.fullmatch(name) is not None for name in names])
    is_setting |= is_parameter & ((~is_parameter).sum() > 1)
    if settings := [names[at] for at in unknown if is_setting[at] and len(names[at]) > 1]:
        raise table.refusal(f"{settings[0]!r} {_SETTING}", column("ignore", *settings), column("error", *names))
    for name in filter(is_doubtful, names):
        table.sheet.note(table.line, f"{name!r} is ranked; if it is no algorithm, give", column("ignore", name))


def doubt_numbers(table: Table, values: np.ndarray) -> None:
    for level in table.having("function", "run"):
        if level.kind == "number" and not level.is_given and not names_role(level.heading):
            _doubt_curves(table, level, values)
        elif level.role == "run" and level.is_given:
            others = table.groups_across(level)
            table.sheet.reading.is_unlikely |= look_like_curves(table, values, others)
    for level in table.having("dimension", side=ACROSS):
        # Errors grow with the dimension. Values below 0, such as Schwefel's, may fall with it.
        is_bare = level.kind == "number" and len(level.names) > 2 and not (level.is_given or level.heading)
        if (
            is_bare
            and level.names == sorted(level.names, key=rough_value)
            and (table.sheet.reading.options.sign * values >= 0).all()
        ):
            _doubt_curves(table, level, values)
    for at in [] if table.given else table.unused():
        if is_number(table.texts[table.rows[0], at]):
            _doubt_unused(table, at, values)


def look_like_curves(table: Table, values: np.ndarray, groups: np.ndarray, role: str = "run") -> bool:
    """Whether the values of each group keep improving, as those of neither runs nor functions do."""
    grouped, count = pd.Series(table.sheet.reading.options.sign * values).groupby(groups), groups.max() + 1
    falls, rises = (np.bincount(groups, direction * grouped.diff() > 0) for direction in (-1, 1))
    if len(values) < 10 * count:
        # All algorithms find the same functions hard, so a few functions may well stand in this order.
        return bool(not rises.any() and falls.sum() >= (4 * count if role == "function" else max(6, count)))
    if ((falls > 0) & (rises == 0)).mean() >= 0.5:
        return True
    # The current value, as against the best so far, falls with some noise.
    places = grouped.cumcount() / grouped.transform("size")
    return bool(rises.any() and grouped.rank(pct=True).corr(places) < -0.7)


def could_be_name(table: Table, level: Level, name: str, asides: list[str]) -> bool:
    """Whether a label such as `Target` or `Best` stands among the names, or has numbers that no optimum has."""
    if not _ASIDE_OR_NAME.fullmatch(name) or (len(table.header) == 1 and table.header[0].count(name) > 1):
        return False
    names, is_own, is_named = level.names, level.labels == name, ~np.isin(level.labels, ["", *asides])
    places = [at for at, other in enumerate(names) if other not in ("", *asides)]
    if len(places) == 1 and measure(names[places[0]]).statistic in RANKED:
        return False  # Beside `Mean delay`, it is a statistic.
    if not places or places[0] < names.index(name) < places[-1]:
        return bool(places)
    groups = table.groups_across(level)
    values = table.sheet.reading.options.sign * pd.Series(table.texts[table.rows, table.columns]).map(rough_value)
    own, best = values[is_own], values.where(is_named).groupby(groups).transform("min")[is_own]
    if "function" in (level.role, level.kind) or best.isna().all() or (own % 1 == 0).all():
        return False
    if level.side == ACROSS and len(table.header) > 1 and len(set(table.columns[is_own])) > 1:
        return True  # It has the same measures as the others.
    lead = own - best if name.lower() != "best" else abs(own - best)
    return own.nunique() > 1 and name.lower() in _OPTIMA and (lead > 0.01 * abs(own)).mean() >= 0.5


def _doubt_curves(table: Table, level: Level, values: np.ndarray) -> None:
    if look_like_curves(table, values, table.groups_across(level), level.role):
        facing = table.having(*NAMING, "run", side=DOWN if level.side == ACROSS else ACROSS)
        remedies = [column(role, table.references[level.column]) for role in ("evaluations", level.role)]
        if facing:
            ways = [(f"{role}s", f"{facing[0].role}s") for role in ("checkpoint", level.role)]
            remedies = [{"orientation": "-by-".join(way[::-1] if level.side == ACROSS else way)} for way in ways]
        raise table.refusal(f"the values keep improving as a run's do, so these may be no {level.role}s", *remedies)


def without_totals(table: Table, values: np.ndarray) -> np.ndarray:
    """Take out of the table, and of its values, the "functions" whose numbers show that they sum up the others."""
    for level in table.having("function"):
        if not table.having("algorithm", side=level.side):
            is_kept = ~np.isin(level.labels, _totals(table, level, values))
            table.keep(is_kept)
            values = values[is_kept]
    return values


def _totals(table: Table, level: Level, values: np.ndarray) -> list[str]:
    """After F1, F2, ..., an unknown name whose numbers could be ranks, counts of wins or means may be a total."""
    names, sheet = level.names, table.sheet
    count = sum(function_name(name).isdecimal() for name in names)
    last = [name for name in names[count:] if not kind_of([name]) and not sheet.reading.given_roles([name], "function")]
    if count < 2 or not 0 < len(last) <= 8 or (level.side == ACROSS and table.given):
        return []
    means = pd.Series(values).groupby([level.labels, table.groups(table.having("algorithm"))]).mean().unstack()
    totals = means.reindex(names[:count]).agg(["mean", "median", "sum"]).to_numpy()
    proven = []
    for name in last:
        own, line = means.loc[name], table.line_of(level.labels == name)
        is_tally = 1 <= own.max() <= max(count, len(own)) and (own.min() >= 1 or (own % 1 == 0).all())
        # Mean ranks add up to the same, whatever was ranked.
        are_ranks = is_tally and len(own) > 2 and own.min() >= 1 and abs(own.mean() - (len(own) + 1) / 2) < 0.006
        if own.nunique() > 1 and (are_ranks or any(np.allclose(own, total, 0.005, 0) for total in totals)):
            sheet.note(line, f"skipped {name!r}, whose numbers sum up the others")
            proven.append(name)
            continue
        if is_tally or any(np.allclose(own, total, 0.01) for total in totals):
            kept = column("error", *table.named(table.used())) if level.side == ACROSS else column("function", name)
            raise sheet.refusal(line, f"{name!r} may be a total, and no function", column("ignore", name), kept)
        sheet.note(line, f"{name!r} is ranked as a function; if it sums up the others, give", column("ignore", name))
    return proven


def _doubt_unused(table: Table, at: int, values: np.ndarray) -> None:
    """An unused column may be the result, beside a setting that is being ranked."""
    name, used, algorithms = table.references[at], table.used(), table.having("algorithm")
    if len(used) > 1 or measure(name).is_aside or abs(values).min() <= 1e-6:
        return
    problems = table.having("function", "dimension") if algorithms and len(algorithms[0].names) > 1 else []
    for levels, scope in ((algorithms, "on every function"), (problems, "for every algorithm")):
        if levels and not table.divides(values, levels) and table.divides(table.texts[table.rows, at], levels):
            cause = f"{table.references[used[0]]!r} is the same {scope}, as a setting would be"
            raise table.refusal(cause, column("error", name), column("error", *table.named(used)))
