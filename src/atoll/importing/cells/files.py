"""Open text files, workbooks and JSON as sheets."""

import csv
import io
import json
import math
import re
import sys
import unicodedata
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import islice
from pathlib import Path
from typing import Any

import charset_normalizer
import clevercsv
from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

from atoll.importing.cells.latex import is_latex, latex_rows
from atoll.importing.cells.sheet import OTHER_ENCODINGS, Row, Sheet
from atoll.importing.cells.spaces import spaced_rows, tightened
from atoll.importing.numerals import is_number
from atoll.importing.reading import Reading, refusal, some

MAX_FILE_BYTES = 500_000_000
WORKBOOKS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
JSON = (".json", ".jsonl", ".ndjson")

_UNICODE = ["utf_8", "utf_16", "utf_16_le", "utf_16_be", "utf_32"]
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_NOT_TEXT = {
    _WORKBOOK_MARKS: "a workbook or a zip archive; give a workbook its suffix, such as .xlsx, or unpack the archive",
    (b"MATLAB 5.0 MAT-file", b"MATLAB 7.3 MAT-file"): "a MAT-file; write it out with writematrix or writetable",
    (b"%PDF-",): "a PDF; copy the table into a CSV file",
    (b"\x1f\x8b",): "compressed; unpack it",
    (b"PAR1\x15",): "a Parquet file; `atoll export` writes stored results as text",
}
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\x1a"))
_LINE = re.compile(r"[^\0\r\n]*[\r\n][^\0]")
_DECLARATION = re.compile(r'\A(\s*?)"?sep=(.)"?[,;\t]*$', re.IGNORECASE | re.MULTILINE)
_RULE = re.compile(r"[-_=:+ \u2500-\u257f]*")
_BARS = str.maketrans("│┃║", "|||")
_EMPHASIS = re.compile(r"\*\*(.+?)\*\*|`(.+?)`|</?(?:b|strong|em|i|u)>|<br ?/?>")


def open_sheets(path: Path, reading: Reading) -> list[Sheet]:
    """Each visible sheet that holds something. Any other file is its own only sheet."""
    data = read_bytes(path)
    if path.suffix.lower() in WORKBOOKS and data.startswith(_WORKBOOK_MARKS):
        return _workbook_sheets(path, data, reading)
    text, encoding = decode(path, data, reading)
    if path.suffix.lower() in JSON:
        return [Sheet(path, reading, _typed_rows(_json_table(path, text)), encoding=encoding, has_typed_numbers=True)]
    if is_latex(text):
        separator, rows = "&", latex_rows(text)
    else:
        declared = _DECLARATION.match(text)
        text = _DECLARATION.sub(r"\1", text)
        separator = declared[2] if declared else _sniff(_sample(text))
        separator, rows = spaced_rows(text) if separator == " " else (separator, _separated_rows(path, text, separator))
    kept = [row for row in rows if not _RULE.fullmatch("".join(row.cells))]
    return [Sheet(path, reading, kept, separator, encoding)]


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            is_too_large = path.stat().st_size > MAX_FILE_BYTES
            data = b"" if is_too_large else file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise refusal(path, 0, f"cannot be read ({error.strerror})") from None
    if is_too_large or len(data) > MAX_FILE_BYTES:
        raise refusal(path, 0, f"larger than the limit of {MAX_FILE_BYTES // 10**6} MB")
    return data


def decode(path: Path, data: bytes, reading: Reading) -> tuple[str, str]:
    """The text, with a line feed alone at the end of each line, and its encoding."""
    for marks, what in _NOT_TEXT.items():
        if data.startswith(marks):
            raise refusal(path, 0, f"this is {what}")
    code_pages = [reading.options.encoding] if reading.options.encoding else ["cp1252", "latin_1"]
    # The library measures how little a text is like prose. Tables are not, so that only breaks ties.
    matches = charset_normalizer.from_bytes(data, cp_isolation=[*_UNICODE, *code_pages], threshold=math.inf)
    match = min(matches, key=lambda each: (not _LINE.match(str(each)), each.encoding != "utf_8"), default=None)
    if match is None or "\0" in str(match):
        raise refusal(path, 0, "not text in Unicode or in the code page, or cut short", *OTHER_ENCODINGS)
    text = re.sub(r"\r+\n|\r", "\n", str(match))
    text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    if not text.strip():
        raise refusal(path, 0, "the file is empty")
    return text, match.encoding


def _sample(text: str) -> str:
    """The first lines with every number and word alike, so that only their pattern counts."""
    lines = (line.translate(_BARS).strip(" \n") for line in io.StringIO(text[:200_000]))
    sample = "\n".join(islice((tightened(line) for line in lines if re.search(r"\w", line)), 30))
    sample = re.sub(r'"[^"]*"|[^,;\t| \n"]+', lambda cell: "1" if is_number(cell[0]) else "a", sample)
    sample = re.sub(r" *([,;\t| ]) *", r"\1", sample)
    return re.sub(r"(?m)(?<![^\s;|])1,1(?=[;\t| ])|(?<=[;\t| ])1,1$", "1", sample)  # These are decimal commas.


@lru_cache(64)
def _sniff(sample: str) -> str:
    dialect = clevercsv.Sniffer().detect(sample, delimiters=list(",;\t| "), method="consistency")
    return (dialect and dialect.delimiter) or " "


def _separated_rows(path: Path, text: str, separator: str) -> Iterator[Row]:
    lines: Iterable[str] = io.StringIO(text)
    if separator == "|":
        lines = (_EMPHASIS.sub(r"\1\2", line.translate(_BARS).lstrip(" ").removeprefix("|")) for line in lines)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if reader.line_num > line and any("\n" in cell and cell.count(separator) > 1 for cell in cells):
                raise csv.Error
            # Labels repeat in every row, and one copy of each saves most of the memory.
            yield Row(line, [sys.intern(cell.strip()) for cell in cells])
            line = reader.line_num + 1
    except csv.Error:
        raise refusal(path, line, "a cell runs on into the next rows; is a quotation mark left open?") from None


def _workbook_sheets(path: Path, data: bytes, reading: Reading) -> list[Sheet]:
    wanted = reading.options.sheet
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        if wanted not in (None, *book.sheet_names):
            raise refusal(path, 0, f"has no sheet {wanted!r}; allowed: {some(book.sheet_names, 12)}")
        hidden = [sheet.name for sheet in book.sheets_metadata if sheet.visible != SheetVisibleEnum.Visible]
        names = [wanted] if wanted else [name for name in book.sheet_names if name not in hidden]
        tables = {name: book.get_sheet_by_name(name).to_python(False) for name in names}
    except (CalamineError, OSError) as error:
        raise refusal(path, 0, f"cannot be read as a workbook ({error})") from None
    if hidden and not wanted:
        reading.notes.add(f"hidden sheets not used: {some(hidden, 12)}", str(path))
    tables = {name: table for name, table in tables.items() if any(cell != "" for row in table for cell in row)}
    if not tables:
        raise refusal(path, 0, "the workbook is empty")
    sheets = []
    for name, table in tables.items():
        is_typed = any(isinstance(cell, float) and not cell.is_integer() for row in table for cell in row)
        title = name if wanted or len(tables) > 1 else ""
        sheets.append(Sheet(path, reading, _typed_rows(table), title=title, has_typed_numbers=is_typed))
    return sheets


def _json_table(path: Path, text: str) -> list[list[Any]]:
    """A frame as pandas and mealpy write it: a list of rows, a row on each line, or a column under each heading."""
    try:
        has_row_lines = re.match(r"\s*\{.*\} *\n\s*\{", text)
        content = [json.loads(line) for line in text.split("\n") if line.strip()] if has_row_lines else json.loads(text)
        rows = dict(enumerate(content)) if isinstance(content, list) else {}
        for heading, cells in content.items() if isinstance(content, dict) else ():
            for name, cell in enumerate(cells) if isinstance(cells, list) else cells.items():
                rows.setdefault(name, {})[heading] = cell
        headings = list(dict.fromkeys(heading for row in rows.values() for heading in row))
        table = [["", *headings], *([name, *map(row.get, headings)] for name, row in rows.items())]
    except (ValueError, TypeError, AttributeError, RecursionError):
        table = []
    if not table or any(isinstance(cell, dict) for row in table for cell in row):
        raise refusal(path, 0, "not a table as pandas writes it in JSON; save the results as CSV")
    return table


def _typed_rows(table: list[list[Any]]) -> list[Row]:
    rows = (Row(line, [_as_text(cell) for cell in cells]) for line, cells in enumerate(table, 1))
    return [row for row in rows if not _RULE.fullmatch("".join(row.cells))]


def _as_text(value: object) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return str(int(value))
    return " ".join(str(value).split())
