"""Find the lines of a table's header, and put each heading above its columns."""

import re
from collections import Counter
from itertools import pairwise

from atoll.importing.cells.sheet import Row, Sheet
from atoll.importing.numerals import is_number, is_value
from atoll.importing.options import LABEL_ROLES
from atoll.importing.vocabulary.headings import is_measure, names_role, sure_role
from atoll.importing.vocabulary.labels import are_whole, counts_up, is_function

_SEARCHED_ROWS = 300


def find_header(sheet: Sheet) -> tuple[int, int, int]:
    """The header's first and last row, and the width of pandas' index if that last row does nothing but name it."""
    rows = sheet.rows[:_SEARCHED_ROWS]
    first = last = _last_row(sheet, rows)
    lead = 0
    if 0 < last < len(rows) - 1 and _names_keys(sheet, rows[last]):
        above, below = rows[last - 1], rows[last + 1]
        shared = (at for at in range(rows[last].width, below.width) if above.cell(at) and is_value(below.cell(at)))
        lead = 0 if any(map(is_measure, rows[last].filled[-1:])) and rows[last].width > 1 else next(shared, 0)
    while first and _is_upper_line(rows[first - 1], rows[first : last + 1], lead):
        first -= 1
    for row in rows[:first]:
        if row.width >= max(rows[last].width, 3) and all(map(is_value, row.cells[1 : row.width])):
            raise sheet.refusal(row.line, f"these results stand above the header on line {rows[first].line}")
    return first, last, lead if first < last else 0


def _last_row(sheet: Sheet, rows: list[Row]) -> int:
    """The header ends with the last line of headings above the first full row of results."""
    widths = Counter(row.width for row in rows if any(map(is_value, row.cells[1:])))
    usual = max(widths, key=lambda width: (widths[width], width), default=1)
    last, width = None, 0
    for at, row in enumerate(rows):
        upper = rows[at - 1] if last == at - 1 else None
        is_title = len(row.filled) == 1 < usual and row.cells[0] and not (upper and names_role(row.cells[0]))
        if not is_title and _holds_headings(sheet, row, upper):
            last, width = at, max(row.width, width if upper else 0)
        elif last is not None and row.width >= usual and 2 * width + 1 >= usual and not is_title:
            return last
    if last is not None and _names_keys(sheet, rows[last]):
        return last
    expected = "the columns algorithm, function and error, a column for each algorithm, or a name like Alg_F_D.txt"
    raise sheet.refusal(0, f"found no header with results below it; expected {expected}")


def _names_keys(sheet: Sheet, row: Row) -> bool:
    """Whether a row has a role's word, or a heading to which an option gives such a role."""
    given = {name.casefold() for role in LABEL_ROLES for name in sheet.reading.options.columns.get(role, ())}
    return any(names_role(cell) or cell.casefold() in given for cell in row.filled)


def _holds_headings(sheet: Sheet, row: Row, upper: Row | None) -> bool:
    """Words are headings. Whole numbers are too, beside a role's word or a blank corner, or below a wider heading."""
    corner, numbers = row.cells[0], [cell for cell in row.cells[1:] if is_value(cell)]
    has_corner = not corner or names_role(corner)
    if not numbers:
        names_index = not corner or _names_keys(sheet, row)
        return not is_number(corner) and (not upper or row.width >= upper.width or names_index)
    if sum(bool(sure_role(cell)) for cell in row.filled) > 1 or sure_role(corner) == "function":
        return not (upper and names_role(upper.cell(1)))
    if not are_whole(numbers):
        return False
    if not upper:
        return has_corner or (len(numbers) > 1 and counts_up(numbers))
    spans = any(right in ("", left) for left, right in pairwise([*upper.cells, ""][1 : row.width]))
    repeats = 1 < len(set(numbers)) < len(numbers) and numbers == list(dict.fromkeys(numbers)) * numbers.count(
        numbers[0]
    )
    return spans and (has_corner or (repeats and not is_function(corner) and not is_number(corner)))


def _is_upper_line(row: Row, lower: list[Row], lead: int) -> bool:
    """A line above belongs to the header if headings would repeat without it, or if it names a column or a measure."""
    labels = [cell for cell in row.cells[1:] if cell]
    if not labels or row.line < lower[0].line - 3 or any(is_value(cell) and not are_whole([cell]) for cell in labels):
        return False
    if lead:
        return bool(row.cell(lead)) and sum(map(bool, row.cells[:lead])) <= 1
    width = max(line.width for line in lower)
    lines = filled_spans([[line.cell(at) for at in range(1, width)] for line in lower])
    headings = [heading for heading in zip(*lines, strict=True) if any(heading)]
    named = [heading for heading in headings if not all(map(is_measure, filter(None, heading)))]
    # `DE, Std, jDE, Std` is complete as it stands.
    if len(set(named)) < len(named) or (len(set(headings)) < len(headings) and 2 * len(named) < len(headings)):
        return len(labels) > 1
    if names_role(row.cells[0]):
        return not lower[0].cells[0] or (names_role(lower[0].cells[0]) and row.width == width > 2)
    are_measures = all(is_measure(cell) or sure_role(cell) for cell in labels) and is_measure(labels[-1])
    return not row.cells[0] and are_measures and not any(map(is_measure, lower[0].filled))


def placed_headings(sheet: Sheet, head: list[Row], body: list[Row]) -> list[list[str]]:
    """The header's lines, with a cell for each column even where the file shows no blank ones."""
    lines, widths = [row.cells for row in head], {row.width for row in body[:_SEARCHED_ROWS]}
    if sheet.separator == " " and lines[-1][0] in ("#", "%") and max(widths) < len(lines[-1]):
        lines[-1] = lines[-1][1:]  # numpy writes its header as a comment.
    if sheet.separator == " " and len(lines) == 2 and len(lines[0]) < len(lines[1]):
        # `Function DE jDE` above `Mean Std Mean Std` can be placed if each name has a like share.
        measures = [cell for cell in lines[1] if is_measure(cell)]
        keys = [cell for line in lines for cell in line if names_role(cell) and cell not in measures]
        names = [name for name in lines[0] if name not in keys for _ in set(measures)]
        lines = [keys + names, measures] if len(names) == len(measures) else lines[1:]
        lines = [[""] * (max(widths) - len(line)) + line for line in lines]
    stub = [row.cells[0] for row in body[:_SEARCHED_ROWS]]
    names_rows = counts_up(stub) or not (any(map(is_number, stub)) or names_role(lines[-1][0]))
    if sheet.separator not in (",", "&") and widths == {len(lines[-1]) + 1} and names_rows:
        lines[-1] = ["", *lines[-1]]  # R and pandas write no heading above the names of the rows.
    if len(lines) == 1:
        headings = [tuple_parts(cell) for cell in lines[0]]
        depth = max(map(len, headings))
        lines = [list(line) for line in zip(*([""] * (depth - len(own)) + own for own in headings), strict=True)]
    return [line + [""] * (max(map(len, lines)) - len(line)) for line in lines]


def tuple_parts(cell: str) -> list[str]:
    """pandas' Markdown and flattened frames pack several levels into one cell, such as `('mean', 'DE')`."""
    if not re.fullmatch(r"\(('[^']*'|\d+)(, ('[^']*'|\d+))+\)", cell):
        return [cell]
    return [text or number for text, number in re.findall(r"'([^']*)'|(\d+)", cell)]


def filled_spans(levels: list[list[str]]) -> list[list[str]]:
    """Repeat each label that spans several columns or rows and is written once. The outermost level comes first.

    A label stands at the start of its span, or in the middle of a group such as Best, Mean, Std. In a level that
    repeats its labels elsewhere, a blank is a gap.
    """
    filled = [list(level) for level in levels]
    for depth, level in enumerate(filled[:-1]):
        if "" not in level:
            continue
        counts = Counter(inner := levels[-1] if "" in levels[depth + 1] else levels[depth + 1])
        opening = next((label for label in inner if label and counts[label] > 1), None)
        starts = [at for at, label in enumerate(inner) if label == opening]
        size = min((end - start for start, end in pairwise(starts)), default=0)
        centred = {start: list(filter(None, level[start : start + size])) for start in starts}
        if starts and not level[starts[0]] and all(len(own) == 1 for own in centred.values()):
            for start, own in centred.items():
                level[start : start + size] = own * len(level[start : start + size])
            continue
        within = [at for at in range(1, len(level)) if all(outer[at] == outer[at - 1] for outer in filled[:depth])]
        if not any(level[at] and level[at] == level[at - 1] for at in within):
            for at in within:
                if not level[at] and any(deeper[at] for deeper in levels[depth + 1 :]):
                    level[at] = level[at - 1]
    return filled
