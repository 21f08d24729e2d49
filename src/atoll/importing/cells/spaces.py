"""Cut text whose cells are separated by spaces, as programs print their tables.

pandas.read_fwf will not do: it misreads frames with several lines of headings, or with spaces in their names.
"""

import re
from collections.abc import Iterator

from atoll.importing.cells.sheet import Row
from atoll.importing.numerals import is_value

_TIE = "\ue000"
"""Stands for a space inside a cell while the line is cut."""
_INNER_SPACE = re.compile(r'"[^"]*"|(?<=\S) *(?:±|\+/-) *|(?<=\d) (?=\([\d±])')
_WORDS, _PIECES = re.compile(r"\S+"), re.compile(r"\S+(?: \S+)*")
_SERIES_FOOTER = re.compile(r"Name: (.+?), (Length: \d+, )?dtype: \w+")


def tightened(line: str) -> str:
    """Tie `mean ± deviation`, `mean (deviation)` and a quoted name together."""
    return _INNER_SPACE.sub(lambda cell: cell[0].replace(" ", _TIE), line) if re.search(r'["±/(]', line) else line


def spaced_rows(text: str) -> tuple[str, Iterator[Row]]:
    """Cut at wide gaps if that gives every line as many cells, else at all spaces, else where the columns line up.

    The separator that is returned is a space unless blank cells kept their places.
    """
    lines = {
        number: tightened(line.expandtabs())
        for number, line in enumerate(text.split("\n"), 1)
        if re.search(r"\w", line)
    }
    table = _padded_lines(lines)
    sample = [lines[number] for number in table[:200]]
    pieces = [_PIECES.findall(line) for line in sample]
    gaps_suffice = bool(sample) and not any(_holds_two_values(piece) for row in pieces for piece in row)
    is_even = gaps_suffice and len(set(map(len, pieces))) == 1
    is_even |= len({len(line.split()) for line in sample}) < 2
    placed = {} if is_even else _placed({number: lines[number] for number in table})
    has_even_words = is_even and len(set(map(len, pieces))) > 1
    cell = _PIECES if gaps_suffice and not has_even_words else _WORDS
    if placed and (footer := _SERIES_FOOTER.fullmatch(lines.get(table[-1] + 1, "").strip())):
        placed[table[0]][-1] = placed[table[0]][-1] or footer[1]
        del lines[table[-1] + 1]
    cut = _PIECES if placed else cell
    rows = (
        Row(number, [each.replace(_TIE, " ").strip('"') for each in placed.get(number) or cut.findall(line)])
        for number, line in lines.items()
    )
    return "" if placed else " ", rows


def _padded_lines(lines: dict[int, str]) -> list[int]:
    """The numbers of the table's lines: from the first to the last that is padded, or as long as one that is."""
    lengths = {len(line) for line in lines.values() if "  " in line}
    padded = [number for number, line in lines.items() if "  " in line or len(line) in lengths]
    padded = [number for number in padded if not _SERIES_FOOTER.match(lines[number])]
    return [number for number in lines if padded and padded[0] <= number <= padded[-1]]


def _holds_two_values(cell: str) -> bool:
    return " " in cell and sum(is_value(word.replace(_TIE, " ")) for word in cell.split()) > 1


def _placed(lines: dict[int, str]) -> dict[int, list[str]]:
    """Each line's cells, between the positions that are blank in all lines; nothing if the columns do not line up."""
    texts = list(lines.values())
    has_values = [any(is_value(word.replace(_TIE, " ")) for word in line.split()[1:]) for line in texts[:12]]
    # pandas ends its header with a line that names the index, and has blanks above the values.
    is_short = [len(line.rstrip()) < len(texts[-1].rstrip()) - 2 for line in texts[:12]]
    index_lines = [at for at in range(1, len(has_values) - 1) if is_short[at] and has_values[at + 1] > has_values[at]]
    start = index_lines[0] + 1 if index_lines else max(1, [*has_values, True].index(True))
    # The name of a line of headings may reach across several columns of the index.
    names = [line.split(" ")[0] for line in texts[: start - 1]] if index_lines else []
    texts[: len(names)] = [" " * len(name) + line[len(name) :] for name, line in zip(names, texts, strict=False)]
    spans = _spans(texts[:start], texts[start:])
    rows = [[line[span].strip() for span in spans] for line in texts]
    for row, name in zip(rows, names, strict=False):
        row[0] = name or row[0]
    is_filled = all(any(row[at] for row in rows[start:]) for at in range(len(spans)))
    if not is_filled or any(_holds_two_values(cell) or "  " in cell for row in rows[start:] for cell in row):
        return {}
    return dict(zip(lines, rows, strict=True))


def _spans(head: list[str], body: list[str]) -> list[slice]:
    """A space inside a name can line up by chance. The piece that it cuts off lacks a heading or lacks values."""

    def is_blank(lines: list[str], span: slice) -> bool:
        return not any(line[span].strip() for line in lines)

    width = max(map(len, head + body))
    positions = zip(*(line.ljust(width) for line in head + body), strict=True)
    shadow = "".join(" " if set(letters) == {" "} else "x" for letters in positions)
    spans: list[slice] = []
    for found in re.finditer("x+", shadow):
        span = slice(*found.span())
        if spans and span.start - spans[-1].stop == 1:
            continues = all(line[span.start - 2] != " " for line in body if line[span].strip())
            if is_blank(body, spans[-1]) or is_blank(body, span) or (is_blank(head, span) and continues):
                span = slice(spans.pop().start, span.stop)
        spans.append(span)
    return spans
