"""The file verdicts.csv."""

import csv
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from atoll.report.text import csv_text, from_csv_text


class Row(NamedTuple):
    """docs/claims.md describes the columns."""

    number: str
    claim: str
    reading: str
    dimension: str
    verdict: str
    survives: str
    evidence: str
    protocol: str
    shortfall: str
    note: str
    experiment: str
    scale: str
    share: str = ""
    stability: str = ""
    control: str = ""
    paper_verdict: str = ""
    substituted: str = ""
    substitute_verdict: str = ""
    fitted: str = ""
    headline: str = ""
    gist: str = ""
    finding: str = ""
    source: str = ""


def write_rows(path: Path, rows: Iterable[Row]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(Row._fields)
        writer.writerows(map(csv_text, row) for row in rows)


def read_rows(path: Path) -> list[Row]:
    with path.open(encoding="utf-8", newline="") as file:
        return [Row(*map(from_csv_text, cells)) for cells in list(csv.reader(file))[1:]]
