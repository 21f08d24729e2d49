"""One table, from its cells to its records and the account of how it was read."""

from typing import Any

import numpy as np
import pandas as pd

from atoll.importing.cells.sheet import Sheet
from atoll.importing.numerals import is_number, read_numbers, rough_value, whole_number
from atoll.importing.options import RANKED
from atoll.importing.reading import RECORD, SAMPLE, UNKNOWN, quoted, some
from atoll.importing.remedies import column
from atoll.importing.tables.doubts import doubt_numbers, without_totals
from atoll.importing.tables.levels import find_table
from atoll.importing.tables.measures import keep_measure, titled_statistic
from atoll.importing.tables.roles import give_roles
from atoll.importing.tables.runs import settle_runs
from atoll.importing.tables.table import ACROSS, DOWN, NAMING, Table
from atoll.importing.tables.violations import refuse_rows_of_violations, with_violations
from atoll.importing.vocabulary.filenames import Origin
from atoll.importing.vocabulary.headings import measure, statistics_in, sure_role, words
from atoll.importing.vocabulary.labels import count_in, number_in, read_key

_STATISTIC_NAMES = {"mean": "means", "median": "medians", "best": "best values", "worst": "worst values"}


def read_table(sheet: Sheet, origin: Origin) -> pd.DataFrame:
    table = find_table(sheet.without_margin())
    refuse_rows_of_violations(table)
    give_roles(table, origin)
    statistics = keep_measure(table)
    _check_header(table)
    lines = np.array([row.line for row in table.body])
    errors = read_numbers(sheet, table.texts[table.rows, table.columns].tolist(), lines[table.rows])
    errors = without_totals(table, errors)
    keys = [_keys(table, role) for role in ("algorithm", "dimension", "function")]
    doubt_numbers(table, errors)
    fields = *keys, _runs(table), _progress(table), errors, sheet.name, lines[table.rows]
    records = settle_runs(table, with_violations(table, pd.DataFrame(dict(zip(RECORD, fields, strict=True)))))
    _add_notes(table, records)
    if records.groupby(SAMPLE)["run"].nunique().max() > 1 and statistics.isdisjoint(RANKED):
        what = "they are single runs"
    else:
        if not statistics and "error" not in table.given.values():
            statistics = {titled_statistic(table)} - {""}
        # This is put on record so that means are never ranked as medians, nor beside them.
        sheet.reading.statistics = dict.fromkeys(statistics or {""}, sheet.name) | sheet.reading.statistics
        names = " and ".join(_STATISTIC_NAMES.get(name, "not errors") for name in sorted(statistics))
        what = f"they are {names}" if names else "the file does not say which statistic they are"
    encoding = "" if sheet.encoding == "utf_8" else f"the text is in {sheet.encoding}"
    sheet.reading.account([sheet.name], *_describe(table), what, encoding)
    return records


def _check_header(table: Table) -> None:
    """Each column that is ranked needs labels of its own."""
    header, seen = [level for level in table.levels if level.side == ACROSS], dict[str, int]()
    for at, cell in zip(*np.unique(table.columns, return_index=True), strict=True):
        heading, number = " ".join(level.labels[cell] for level in header), table.sheet.margin + at + 1
        names = [level.labels[cell] for level in header if level.role in NAMING]
        if not all(names) or any(name.lower() == sure_role(name) and name != "RUN" for name in names):
            raise table.refusal(f"column {number} holds numbers but has no name", column("ignore", f"#{number}"))
        if (first := seen.setdefault(heading, number)) != number:
            remedies = column("ignore", f"#{number}"), column("ignore", f"#{first}")
            raise table.refusal(f"duplicate heading {heading.strip()!r}, in columns {first} and {number}", *remedies)


def _keys(table: Table, role: str) -> np.ndarray | int:
    """Each cell's algorithm, function, dimension or evaluations. Several levels make one name."""
    if not (levels := table.having(role)):
        return UNKNOWN if role == "evaluations" else 0
    if len(levels) > 1 and role not in NAMING:
        raise table.refusal(f"{len(levels)} columns are given as the {role}; allowed: one")
    order = list(table.given)
    levels.sort(key=lambda level: order.index(level.column) if level.column in order else -1)
    groups, keys = table.groups(levels), []
    for cell in np.unique(groups, return_index=True)[1]:
        parts = [(table.references[level.column], level.labels[cell]) for level in levels if level.labels[cell]]
        is_headed = len(levels) > 1 and role == "algorithm"
        text = " ".join(f"{heading}={part}" if is_headed and is_number(part) else part for heading, part in parts)
        line = table.body[table.rows[cell]].line if levels[0].side == DOWN else table.line
        keys.append(read_key(table.sheet, role, text, line))
    return np.array(keys, object if role in NAMING else np.int64)[groups]


def _runs(table: Table) -> np.ndarray:
    """Runs keep the order of their numbers. Those with other tags are numbered as they appear."""
    levels = table.having("run")
    if len(levels) == 1 and None not in (count_in("run", name) for name in levels[0].names):
        return levels[0].mapped(lambda name: count_in("run", name), np.int64)
    return table.groups(levels) + 1


def _progress(table: Table) -> Any:
    """Each cell's evaluations, or else its checkpoint, which may be a share of the budget."""
    if table.having("evaluations") or not (levels := table.having("checkpoint")):
        return _keys(table, "evaluations")
    return levels[0].mapped(
        lambda name: number_in("checkpoint", name) or whole_number(name) or rough_value(name), float
    )


def _add_notes(table: Table, records: pd.DataFrame) -> None:
    sheet, problems = table.sheet, records[["dimension", "function"]].drop_duplicates()
    unread = [at for at in table.unused() if table.given.get(at) != "violation"]
    if unused := [at for at in unread if any(line[at] for line in table.header)]:
        sheet.note(table.line, f"columns not used: {some(table.named(unused), 12)}")
    for level in table.having("dimension", side=DOWN):
        if problems["dimension"].nunique() > 1 and problems["function"].is_unique:
            remark = "no function has two dimensions, yet each dimension is ranked apart; for one ranking, give"
            sheet.note(0, remark, column("ignore", table.references[level.column]))
    # A name proves nothing: papers on optimisation call an error the "solution accuracy".
    said = f"{sheet.path.stem} {table.title}" if table.having(*NAMING, side=ACROSS) else ""
    scores = [word for word in words(said) if word == "success" or measure(word).quantity == "score"]
    if scores and not sheet.reading.options.higher_is_better:
        sheet.note(0, f"its name or title says {scores[0]!r}; if higher is better, give", {"higher_is_better": True})
    if statistics_in(said) & {"spread", *RANKED} == {"spread"}:
        sheet.note(0, "its name or title speaks of deviations; check that the values are the results")


def _describe(table: Table) -> tuple[str, str]:
    places = []
    for level in table.having(*NAMING, "dimension", "run", "evaluations", "checkpoint"):
        where = f"column {table.references[level.column]!r}" if level.side == DOWN else f"({some(level.names, 3)})"
        places.append(f"{level.role.removesuffix('s')}s {level.side} {where}")
    shape = "a wide table" if table.having(*NAMING, "run", side=ACROSS) else "a long table"
    columns = table.named(table.used())
    rows = [name for level in table.having("statistic") if level.side != ACROSS for name in level.names if name]
    taken = f"values from column{'s' * (len(columns) > 1)} {quoted(columns, 3)}"
    return f"{shape}, with {', '.join(places)}", f"{taken}, in the rows {quoted(rows, 3)}" if rows else taken
