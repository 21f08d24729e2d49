"""Find the violation of the constraints that belongs to each result of a table."""

import re

import numpy as np
import pandas as pd

from atoll.importing.numerals import read_numbers
from atoll.importing.remedies import column
from atoll.importing.tables.table import ACROSS, Table
from atoll.importing.vocabulary.headings import is_measure, is_violation, measure


def with_violations(table: Table, records: pd.DataFrame) -> pd.DataFrame:
    """`records` has a row for each cell. An infeasible result becomes the worst that there can be."""
    if not (columns := [at for at, role in table.given.items() if role == "violation"]):
        return records
    partners = np.zeros(len(table.references), int)
    for at in table.used():
        partners[at] = _partner(table, at, columns)
    lines, reading = records["line"].to_numpy(), table.sheet.reading
    texts = table.texts[table.rows, partners[table.columns]].tolist()
    violations = np.maximum(read_numbers(table.sheet, texts, lines), 0)
    names = ", ".join(map(repr, table.named(np.unique(partners[table.columns]))))
    table.sheet.note(0, f"a result is infeasible if its violation, in {names}, is above 0")
    errors = records["error"].mask(violations > 0, reading.options.sign * np.inf)
    return records.assign(violation=violations, error=errors)


def refuse_rows_of_violations(table: Table) -> None:
    """They would be skipped like a row of times, and infeasible results would then be ranked by their values."""
    for name in (name for level in table.levels if level.side != ACROSS for name in level.names[:200]):
        if is_violation(name) and not table.sheet.reading.given_roles([name], "ignore"):
            cause = f"{name!r} labels rows, but violations are read only from columns"
            raise table.refusal(cause, column("ignore", name))


def _partner(table: Table, at: int, columns: list[int]) -> int:
    """In a wide table, `DE violation` belongs to `DE` or `DE error`. A plain violation is preferred to a mean."""
    if len(table.used()) > 1:
        owner = _owner(table.references[at])
        columns = [each for each in columns if owner and _owner(table.references[each]) == owner]
    columns = [each for each in columns if not measure(table.references[each]).statistic] or columns
    if len(columns) == 1:
        return columns[0]
    names = table.named(columns or [each for each, role in table.given.items() if role == "violation"])
    remedies = [column("violation", name) for name in names if columns] or [column("ignore", *names)]
    raise table.refusal(f"nothing says which column has the violations of {table.references[at]!r}", *remedies)


def _owner(heading: str) -> list[str]:
    parts = re.split(r"[\s_.]+", heading)
    return [part for part in parts if not (is_measure(part) or is_violation(part) or part.lower() == "constraint")]
