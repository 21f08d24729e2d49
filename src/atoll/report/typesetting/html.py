"""Lays one printed table out as a fragment of HTML, which the page takes in."""

from collections.abc import Sequence
from html import escape

from atoll.basics.wording import one_line
from atoll.report.typesetting.latex import Bold, Rows


def html_table(subject: str, header: Sequence[str], rows: Rows, totals: Rows) -> str:
    lines = [
        '<div class="scroll"><table>',
        f"<caption>{_text(subject)}</caption>" if subject else "",
        f"<thead><tr>{''.join(f'<th>{_text(name)}</th>' for name in header)}</tr></thead>",
        "<tbody>",
        *map(_row, rows),
        "</tbody>",
        *(["<tfoot>", *map(_row, totals), "</tfoot>"] if totals else []),
        "</table></div>",
    ]
    return "".join(f"{line}\n" for line in lines if line)


def html_note(text: str) -> str:
    return f'<p class="note">{_text(text)}</p>\n' if text else ""


def _row(cells: Sequence[str]) -> str:
    return f'<tr><th scope="row">{_text(cells[0])}</th>{"".join(f"<td>{_text(cell)}</td>" for cell in cells[1:])}</tr>'


def _text(text: str) -> str:
    """In ASCII, so that a fragment needs no declared encoding."""
    lines = "<br>".join(escape(one_line(line)) for line in text.split("\n"))
    encoded = lines.encode("ascii", "xmlcharrefreplace").decode()
    return f"<b>{encoded}</b>" if isinstance(text, Bold) else encoded
