"""One file of an entry as a matrix of numbers, without its titles, captions and footer."""

import io
import re
from dataclasses import dataclass
from itertools import pairwise, takewhile
from pathlib import Path

import numpy as np

from atoll.importing.cells.files import open_sheets, read_bytes
from atoll.importing.cells.sheet import Row, Sheet
from atoll.importing.entries.protocols import LAYOUTS
from atoll.importing.numerals import DECIMAL_MARKS, is_number, is_value, read_numbers
from atoll.importing.options import ROLES
from atoll.importing.reading import Reading, refusal
from atoll.importing.vocabulary.headings import is_measure, measure, names_role, sure_role
from atoll.importing.vocabulary.labels import counts_up, kind_of, number_in


@dataclass(frozen=True)
class Matrix:
    file: str
    errors: np.ndarray
    lines: np.ndarray
    """The line of each error."""
    evaluations: list[int] | None = None
    """Given where the rows are captioned with them."""

    def part(self, rows: slice | list[int], columns: slice = slice(None)) -> "Matrix":
        evaluations = self.evaluations and np.array(self.evaluations)[rows].tolist()
        return Matrix(self.file, self.errors[rows, columns], self.lines[rows, columns], evaluations)


def open_entry_file(path: Path, reading: Reading) -> list[Sheet] | Matrix:
    """The competitions since 2024 ask for MAT-files. MATLAB can also write plain text under that name."""
    if path.suffix.lower() != ".mat" or b"\0" not in (data := read_bytes(path))[:256]:
        return open_sheets(path, reading)
    from scipy.io import loadmat

    try:
        variables = loadmat(io.BytesIO(data))
    except Exception as error:  # SciPy has no one exception for a damaged or newer file.
        raise refusal(path, 0, f"not a readable MAT-file ({error}); save it with -v7") from None
    found = [value for value in variables.values() if isinstance(value, np.ndarray) and value.dtype.kind in "fiu"]
    found = [value for value in found if value.ndim == 2 and value.size > 1]
    if len(found) != 1:
        raise refusal(path, 0, f"holds {len(found)} matrices of numbers; save only that of the errors")
    return Matrix(str(path), found[0].astype(float), np.zeros(found[0].shape, dtype=int))


def has_header(sheet: Sheet) -> bool:
    """Whether a file that is named like a matrix is a table: its header names functions, measures or a role."""
    for row, below in pairwise(sheet.rows[:12]):
        headings = row.filled[1:] if row.cells[0] in ("#", "%") and row.width > below.width else row.filled
        if any(map(is_value, headings)) or not any(map(is_number, below.cells)):
            continue
        if len(headings) < 2 or abs(len(headings) - below.width) > 1:
            continue
        is_prose = sheet.separator == " " and len(headings) != below.width
        has_measure = any(is_measure(cell) and not names_role(cell) for cell in headings[1:])
        has_key = any(sure_role(cell) in ("function", "algorithm") for cell in headings)
        is_named = kind_of(headings) in ("function", "algorithm") or sheet.reading.given_roles(headings, *ROLES)
        if not is_prose and (has_measure or is_named or (has_key and sheet.separator != " ")):
            return True
    return False


def read_matrix(sheet: Sheet) -> Matrix:
    rows = _matrix_rows(sheet)
    captions = [" ".join(_caption(row)) for row in rows]
    if all(captions):
        rows = [Row(row.line, _numbers(row)) for row in rows]
    start = min(row.cells.index(row.filled[0]) for row in rows)
    width = max(row.width for row in rows)
    for row in rows:
        if len(row.cells) < width or (row.width < width and len(row.cells) != len(rows[0].cells)):
            full = next(each for each in rows if each.width == width)
            raise sheet.refusal(row.line, f"{row.width} values, but line {full.line} has {width}; cells are missing")
    cells = np.array([row.cells[start:width] for row in rows], object)
    if sheet.separator == "," and sheet.decimal != "." and _are_split_numbers(cells):
        if sheet.decimal is None or cells.shape[1] > 2:
            cause = f"{','.join(cells[0, :2])!r} is ambiguous: the comma may be a decimal mark or separate runs"
            raise sheet.refusal(rows[0].line, cause, *DECIMAL_MARKS)
        cells = cells[:, :1] + "," + cells[:, 1:]
    lines = np.repeat([row.line for row in rows], cells.shape[1])
    errors = read_numbers(sheet, cells.ravel().tolist(), lines).reshape(cells.shape)
    counts = [re.search(r"(?i)(?:fes|evaluations)\s*=?\s*(\d{1,15})$", caption) for caption in captions]
    evaluations = [int(count[1]) for count in counts if count] if all(counts) else None
    return Matrix(sheet.name, errors, lines.reshape(cells.shape), evaluations)


def _caption(row: Row) -> list[str]:
    """The words before a row's numbers, as in `Run 3:` or `Errors when FEs = 1000`."""
    cells = row.filled
    words = list(takewhile(lambda cell: not is_value(cell), cells))
    is_numbered = words and len(cells) > len(words) + 1 and (words[-1].endswith("=") or cells[len(words)].endswith(":"))
    return cells[: len(words) + 1] if is_numbered else words


def _numbers(row: Row) -> list[str]:
    return row.filled[len(_caption(row)) :]


def _matrix_rows(sheet: Sheet) -> list[Row]:
    """The rows of numbers. Titles above them, and lines such as `Mean Error 1.1` below them, are no part of it."""
    numeric = [row for row in sheet.rows if _holds_numbers(row)]
    statistics = {row.line: caption for row in numeric if is_measure(caption := " ".join(_caption(row)).rstrip(" :="))}
    rows = [row for row in numeric if row.line not in statistics]
    captions = list(statistics.values())
    if not rows and len(set(captions)) == 1 < len(captions) and not measure(captions[0]).is_aside:
        rows = numeric  # Each run's line begins with `Best value`.
    plain = [row for row in rows if not _caption(row)]
    if plain and (len(plain) > 1 or len(rows) == 1):
        rows = [row for row in rows if plain[0].line <= row.line <= plain[-1].line or _is_mistyped(row, plain[0])]
    kinds = {re.sub(r"\d+", "", " ".join(_caption(row))) for row in rows}
    if not rows or (statistics and len(kinds) > 1):
        line, caption = max(statistics.items(), key=lambda each: measure(each[1]).statistic == "mean", default=(0, ""))
        cause = f"{caption!r} is neither a run nor a checkpoint; write statistics as a table with a header"
        raise sheet.refusal(line, cause if caption else "holds no matrix of numbers")
    kept = {row.line for row in rows}
    title = next((" ".join(row.filled) for row in reversed(sheet.rows) if row.line < rows[0].line), "")
    said = measure(re.sub(r"(?i)\b(runs?|trials?)\b", "", title))
    if said.is_pure and (said.quantity == "time" or (said.quantity == "effort" and len(_numbers(rows[0])) == 1)):
        raise sheet.refusal(rows[0].line, f"the numbers are headed {title!r}, so they are not errors")
    if beside := sorted({*statistics, *(row.line for row in sheet.rows if row.line > rows[-1].line)} - kept):
        sheet.note(beside[0], "skipped the lines of text and statistics beside the matrix")
    numbers_runs = counts_up(rows[0].filled) and (
        len(rows) - 1 in LAYOUTS or (len(rows) not in LAYOUTS and rows[0].width > 2)
    )
    return rows[1:] if len(rows) > 2 and numbers_runs else rows


def _is_mistyped(row: Row, sound: Row) -> bool:
    """A row that is as wide as the others is one of them, though its first cell is no number."""
    return len(_caption(row)) == 1 and len(row.filled) == len(sound.filled) > 2


def _holds_numbers(row: Row) -> bool:
    cells = row.filled
    if cells[0].startswith(("#", "%")) and not is_value(cells[0]):
        return False
    numbers_runs = number_in("run", " ".join(cells[-2:])) is not None
    return is_value(cells[-1]) and all(map(is_value, _numbers(row)[-3:])) and not numbers_runs


def _are_split_numbers(cells: np.ndarray) -> bool:
    """`1,23E+02` must not pass for two runs."""
    wholes, fractions = cells[:, ::2].ravel(), cells[:, 1::2].ravel()
    if len(wholes) != len(fractions) or not all(re.fullmatch(r"-?\d+", cell) for cell in wholes):
        return False
    if not all(re.fullmatch(r"\d+([eE][-+]?\d+)?", cell) for cell in fractions):
        return False
    return cells.shape[1] == 2 or any(re.search(r"[eE]|^0\d", cell) for cell in fractions)
