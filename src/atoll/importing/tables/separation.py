"""Separate names from measures. A level may hold either, or both as in `DE_mean`, or names with asides among them."""

import re
from collections import Counter
from itertools import takewhile

from atoll.importing.numerals import rough_value
from atoll.importing.options import RANKED, VALUE_ROLES
from atoll.importing.remedies import column
from atoll.importing.tables.doubts import could_be_name
from atoll.importing.tables.table import ACROSS, DOWN, NAMING, Level, Table
from atoll.importing.vocabulary.affixes import split_names
from atoll.importing.vocabulary.headings import PARAMETER, is_doubtful, is_measure, is_summary, is_vocabulary, measure
from atoll.importing.vocabulary.labels import are_acronyms, kind_of, number_in

_MOST_NAMES = 2000
_SETTING = re.compile(rf"{PARAMETER.pattern}|[a-z]\d?|[a-z]+(_[a-z]+)+")
_WITH_DIMENSION = re.compile(r"(.+?)[ _(-]+(d=?\d+|\d+d)\)?", re.IGNORECASE)


def separate(table: Table, level: Level) -> None:
    """Make the level one of measures, or leave only names in it and move its measures into a level of their own."""
    _drop_ignored(table, level)
    names, is_across = list(filter(None, level.names)), level.side == ACROSS
    if level.role in ("evaluations", "checkpoint") or len(names) > _MOST_NAMES:
        return
    given = [role for role in table.given.values() if role in VALUE_ROLES and is_across]
    # Beside `Run 1` and `Run 2`, or `Iter1` and `Iter2`, any other label is a measure of them.
    for role in ("run", "checkpoint") if level.role in ("", "run", "statistic") and len(given) != 1 else ():
        others = [name for name in names if number_in(role, name) is None]
        unknown = [name for name in others if not (is_measure(name) or is_summary(name))]
        if len(unknown) < len(names) - len(others):
            level.role = role
            _split(table, level, {name: ("", name) for name in others}, "statistic")
            return
    is_long = not is_across and all(table.having(role, side=DOWN) for role in NAMING)
    may_split = level.role in ("", *NAMING) and not is_long
    parts = split_names(names) if may_split and not given else {}
    if not level.role and given and len(table.header) == 1:
        level.role = "statistic" if len(set(given)) == len(given) else ""
    elif not level.role and not parts and _holds_measures(table, level, names):
        level.role = "statistic"
    if level.role == "statistic":
        return
    kept = {*parts, *table.sheet.reading.given_roles(names, *NAMING), *(names if given else ())}
    asides = [name for name in names if name not in kept and _is_aside(table, level, name, is_long)]
    _doubt_asides(table, level, asides, parts)
    _drop(table, level, asides, "skipped the summary row")
    _split(table, level, parts, "statistic")
    _drop_ignored(table, level)
    matches = [match for name in level.names if may_split and is_across and (match := _WITH_DIMENSION.fullmatch(name))]
    if len({match[1] for match in matches}) < len(matches) == len(level.names):
        _split(table, level, {match[0]: (match[1], match[2]) for match in matches}, "dimension")


def _doubt_asides(table: Table, level: Level, asides: list[str], parts: dict[str, tuple[str, str]]) -> None:
    """Refuse to leave out `Target` between two names, `Mean` before them, or `DE_new` beside `DE_mean`."""
    names, affixes = level.names, Counter(affix for _, affix in parts.values())
    doubtful = [label for label, (_, affix) in parts.items() if affixes[affix] == 1 and not is_vocabulary(affix)]
    doubtful += [name for name in asides if could_be_name(table, level, name, asides)]
    if level.side == ACROSS and len(asides) < len(names):
        leading = filter(is_measure, takewhile(asides.__contains__, names))
        doubtful += [name for name in leading if measure(name)[:2] in (("mean", ""), ("median", ""), ("", "error"))]
    if doubtful:
        kept = column(level.role or "algorithm", doubtful[0])
        if level.side == ACROSS:
            results = [name for name in names if name not in parts or measure(parts[name][1]).statistic == "mean"]
            kept = column("error", *(name for name in results if name not in asides), doubtful[0])
        cause = f"{doubtful[0]!r} stands among the results, and may be a name like the others"
        raise table.refusal(cause, column("ignore", doubtful[0]), kept)


def _split(table: Table, level: Level, parts: dict[str, tuple[str, str]], role: str) -> None:
    if parts:
        seconds = level.mapped(lambda label: parts.get(label, ("", ""))[1])
        table.levels.append(Level(level.side, seconds, role, level.heading, level.column))
        level.labels = level.mapped(lambda label: parts.get(label, (label, ""))[0])


def _drop_ignored(table: Table, level: Level) -> None:
    names = level.names
    ignored = table.sheet.reading.given_roles([*names, *table.references], "ignore")
    _drop(table, level, [name for name in ignored if name in names], "rows not used:")


def _drop(table: Table, level: Level, names: list[str], remark: str) -> None:
    """Columns that are left out are noted later, all together."""
    for name in names:
        if level.side != ACROSS:
            table.sheet.note(table.line_of(level.labels == name), f"{remark} {name!r}")
        table.keep(level.labels != name)


def _holds_measures(table: Table, level: Level, labels: list[str]) -> bool:
    """Whether labels such as `error, time, quality` say what was measured, and not whose results they are."""
    names = [label for label in labels if not (is_measure(label) or is_summary(label))]
    results = {label: measure(label) for label in labels if is_measure(label) and not measure(label).is_aside}
    kind = kind_of(names)
    if level.side != ACROSS:
        return bool(results) and 5 * len(names) <= 2 * len(labels) and not kind
    if names in ([], ["0"]) or (all(map(table.having, NAMING)) and kind not in ("dimension", "number")):
        return True
    if kind or not results or table.sheet.reading.options.orientation:
        return False
    capitalised = [name for name in names if name[0].isupper() and not PARAMETER.fullmatch(name)]
    centres = [label for label, said in results.items() if said.statistic in RANKED]
    if not capitalised or (centres and len(table.header) > 1) or any(said.quantity for said in results.values()):
        return True
    if not centres or (len(names) > 1 and are_acronyms(names)):
        return False
    if sum(bool(measure(label).statistic) for label in labels) > len(capitalised):
        return True
    cause = f"{centres[0]!r} may hold the results, or sum up the columns beside it"
    raise table.refusal(cause, column("ignore", *results), column("error", centres[0]))


def _is_aside(table: Table, level: Level, name: str, is_long: bool) -> bool:
    """Whether a label among names stands for a summary, an optimum, a time or a setting."""
    quantity = measure(name).quantity if is_measure(name) else ""
    is_headed = level.heading if level.side == ACROSS else table.having("run", side=DOWN)
    if level.role in NAMING and (is_long or is_headed):
        # Under its role's own heading, `Best` and `Target` are names. One run's checkpoint sums up nothing.
        is_total = level.role == "function" or name in ("All", "Total", "TOTAL", "Grand Total", "Overall")
        is_aside = (is_total and is_summary(name, surely=True)) or (quantity == "optimum" and "opt" in name.lower())
        return is_aside and not (table.having("run") and table.having("evaluations"))
    if level.side != ACROSS:
        is_aside = is_summary(name) or quantity in ("optimum", "time", "setting", "effort")
        if is_aside and not level.role and not level.kind and (keys := table.having(*NAMING, side=DOWN)):
            # A label that goes with several functions, as `best` does under `pivot`, sums up none of them.
            return len(set(table.groups(keys)[level.labels == name])) == 1
        return is_aside
    lowered = [label.lower() for label in table.header[-1]]
    if is_measure(name) or is_summary(name):
        return name != "CPU" or "gpu" not in lowered
    if name in ("p", "t", "z", "h", "A12"):
        return {"a", "b", "x", "y", "a11"}.isdisjoint(lowered)
    if not (is_doubtful(name) or _SETTING.fullmatch(name)) or kind_of([name]):
        return False
    cells = table.texts[table.rows, table.columns]
    own = set(cells[level.labels == name])
    is_constant = len(own) == 1 and rough_value(min(own)) > 1e-6 and table.divides(cells, [level])
    is_bound = name.lower() in ("lb", "ub") and {"lb", "ub"} <= set(lowered)
    return is_constant or is_bound or (is_doubtful(name) and lowered.count(name.lower()) > 1)
