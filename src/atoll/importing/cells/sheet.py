"""A file, or one sheet of a workbook, as rows of text."""

import re
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from atoll.importing.reading import Reading, place, refusal
from atoll.importing.remedies import RefusalError, Settings

OTHER_ENCODINGS = [{"encoding": name} for name in ("cp1250", "cp1251", "gbk")]
# What other encodings look like as Windows-1252: runs of accented letters, or symbols and unassigned bytes.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f]{3}|[\x80-\x9f£¤¥¦¨ª¬¯´¸¼½¾ƒˆ˜‰]|[^\W\d][³¹¿][^\W\d]|Ã[^\x00-\x7f]")


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @property
    def width(self) -> int:
        """The number of cells up to the last that is filled."""
        width = len(self.cells)
        while width and not self.cells[width - 1]:
            width -= 1
        return width


@dataclass(frozen=True)
class Sheet:
    path: Path
    reading: Reading
    rows: list[Row]
    """Those that hold something, with their cells trimmed."""
    separator: str = ""
    """A space means that a blank cell leaves no trace."""
    encoding: str = "utf_8"
    title: str = ""
    """The sheet's name, where a workbook has several."""
    has_typed_numbers: bool = False
    """The numbers were turned into text here, so their decimal mark is in no doubt."""
    margin: int = 0
    """The number of empty columns that were cut off at the left."""

    def without_margin(self) -> "Sheet":
        """A table may start in any column of a sheet."""
        margin = min((row.cells.index(row.filled[0]) for row in self.rows[:300] if len(row.filled) > 1), default=0)
        rows = (Row(row.line, row.filled if any(row.cells[:margin]) else row.cells[margin:]) for row in self.rows)
        return replace(self, rows=list(rows), margin=margin) if margin else self

    @property
    def name(self) -> str:
        return f"{self.path}, sheet {self.title!r}" if self.title else str(self.path)

    @property
    def decimal(self) -> str | None:
        return "." if self.has_typed_numbers else self.reading.options.decimal

    def refusal(self, line: int, cause: str, *remedies: Settings) -> RefusalError:
        return refusal(self.name, line, cause, *remedies)

    def note(self, line: int, remark: str, advice: Settings | None = None) -> None:
        self.reading.notes.add(f"{remark} {self.reading.spell(advice)}" if advice else remark, place(self.name, line))

    def check_spelling(self, line: int, name: str) -> None:
        """Only names depend on the code page, so only a name can make it matter."""
        if name.isascii() or self.encoding.startswith("utf") or self.reading.options.encoding:
            return
        if _NOT_WESTERN.search(name):
            raise self.refusal(line, f"read as Windows-1252, the file has the garbled name {name!r}", *OTHER_ENCODINGS)
        remark = f"read {name!r} as Windows-1252; if that is misspelt, name the code page, as in"
        self.note(line, remark, OTHER_ENCODINGS[0])
