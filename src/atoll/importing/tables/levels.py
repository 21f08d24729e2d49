"""Split a sheet into its block of numbers and its levels of labels, with the roles that options and headings give."""

import re
from collections import Counter

import numpy as np
import pandas as pd

from atoll.importing.cells.sheet import Row, Sheet
from atoll.importing.numerals import is_missing, is_number, is_value, whole_number
from atoll.importing.options import LABEL_ROLES, ROLES
from atoll.importing.remedies import column
from atoll.importing.tables.header import filled_spans, find_header, placed_headings, tuple_parts
from atoll.importing.tables.table import ACROSS, DOWN, NAMING, TITLES, Level, Table
from atoll.importing.vocabulary.headings import (
    LOOSE,
    SHORT,
    heading_role,
    is_measure,
    is_summary,
    is_violation,
    measure,
    names_role,
    sure_role,
)
from atoll.importing.vocabulary.labels import are_whole, count_in, counts_up, is_function, kind_of, mentioned_dimension

# A state, alone or after its column's heading. `failed` is not one: it often marks a whole run that missed its target.
_UNFINISHED = re.compile(
    r"(?i).*: (running|pending|aborted|crashed|killed|interrupted|unfinished|incomplete|cancell?ed|pruned)"
    r"|(is.?)?(finished|completed?|done): (false|no)|(is.?)?(aborted|crashed|killed|interrupted|pruned): (true|yes)"
)
_DEVIATION = re.compile(r"(\(\s*±?|±)\s*\d[\d.,eE+−-]*\)?\s*[-+=≈]?")


def find_table(sheet: Sheet) -> Table:
    first, last, lead = find_header(sheet)
    above, head = sheet.rows[:first], sheet.rows[first : last + 1]
    body, titles = _body(sheet, head, " ".join(above[-1].filled) if above else "", sheet.rows[last + 1 :])
    header = placed_headings(sheet, head, body)
    if (depth := len(tuple_parts(body[0].cells[0]))) > 1:
        header = [[""] * (depth - 1) + line for line in header]
        body = [Row(row.line, tuple_parts(row.cells[0]) + row.cells[1:]) for row in body]
    if set(titles) == {titles[0]} and titles[0].isidentifier() and titles[0].islower():
        # A lone word below the corner may be pandas' name for the rows, so the corner is no guide.
        header = [["", *line[1:]] for line in header]
    line_names = _take_line_names(header, lead)
    texts = np.array([[row.cell(at) for row in body] for at in range(len(header[0]))], object).T
    names = [list(filter(None, pd.unique(cells)[:2000])) for cells in texts.T]
    # A heading spans columns of numbers only.
    valued = (at for at in range(1, len(names)) if any(map(is_value, names[at])) and not sure_role(header[0][at]))
    start = next(valued, 1)
    for line, filled in zip(header, filled_spans([line[start:] for line in header]), strict=True):
        line[start:] = filled
    title = " ".join([sheet.title, *(cell for row in above[-3:] for cell in row.filled)]).strip()
    table = Table(sheet, head[0].line, title, header, body, texts, *_references(sheet, header), *np.zeros((2, 0), int))
    _stack(table, names)
    dimensions = pd.Series(titles).map({title: mentioned_dimension(title) for title in set(titles)})
    if dimensions.nunique() > 1 and not table.having("dimension"):
        titles = [f"D{each:.0f}" for each in dimensions.ffill()]
    if any(titles):
        table.levels.append(Level(TITLES, np.array(titles, object)[table.rows]))
    for line, name in zip(header, line_names, strict=True):
        role = heading_role(name)[0] if names_role(name) else ""
        role = sheet.reading.given_roles([name], *LABEL_ROLES).get(name, role)
        table.levels.append(Level(ACROSS, np.array(line, object)[table.columns], role, name))
    return table


def _body(sheet: Sheet, head: list[Row], title: str, rows: list[Row]) -> tuple[list[Row], list[str]]:
    """The rows of results, without repeated headers and remarks, and the title of the part that each stands in."""
    headers = [[cell.lower() for cell in row.filled] for row in head]
    corners = {header[0] for header in headers}
    lists_functions = any(is_function(row.cells[0]) for row in rows[:50] if len(row.filled) > 1)
    body, titles, has_parts = [], [], False
    for row in rows:
        opening, *rest = row.filled
        is_lone = not rest and head[0].width > 1 and not is_number(opening)
        if opening.lower() in corners and [cell.lower() for cell in row.filled] in headers:
            continue
        if opening.lower() in corners and sure_role(opening):
            raise sheet.refusal(row.line, f"a second header, unlike that on line {head[0].line}; give each a file")
        is_comment = opening.startswith(("# ", "% ")) and not any(map(is_number, rest))
        if is_comment or (opening[0] in "(±" and all(map(_DEVIATION.fullmatch, row.filled))):
            sheet.note(row.line, "skipped a comment or a row of deviations")
        # Among functions, a function's name alone is no title: its results are missing.
        elif is_lone and not (lists_functions and is_function(opening) and not opening.endswith("s")):
            title, has_parts = opening, True
        else:
            body.append(row)
            titles.append(title)
    if not body:
        raise sheet.refusal(head[0].line, "no results below the header")
    return body, titles if has_parts else [""] * len(body)


def _take_line_names(header: list[list[str]], lead: int) -> list[str]:
    """Take out of the corner the words that say what each line of the header lists, as pandas writes them."""
    index = header.pop()[:lead] if lead else []
    names = [""] * len(header)
    for at, line in enumerate(header):
        if lead or any(lower[0] for lower in header[at + 1 :]):
            names[at] = next(filter(None, line[: lead or 1]), "")
            line[: lead or 1] = [""] * (lead or 1)
    header[-1][:lead] = index
    return names


def _references(sheet: Sheet, header: list[list[str]]) -> tuple[list[str], dict[int, str]]:
    parts = list(zip(*header, strict=True))
    headings = [" ".join(filter(None, own)) for own in parts]
    counts = Counter(headings)
    aliases = [(heading, f"#{sheet.margin + at + 1}", *parts[at]) for at, heading in enumerate(headings)]
    given = sheet.reading.given_roles({alias for own in aliases for alias in own}, *ROLES)
    references = [own[0] if own[0] and own[0].isprintable() and counts[own[0]] == 1 else own[1] for own in aliases]
    roles = {at: role for name, role in given.items() for at, own in enumerate(aliases) if name in own}
    if "violation" not in roles.values():
        roles |= {at: "violation" for at, heading in enumerate(headings) if at not in roles and is_violation(heading)}
    return references, roles


def _stack(table: Table, names: list[list[str]]) -> None:
    """`names` has each column's distinct cells."""
    parts = [set(own) - {""} for own in zip(*table.header, strict=True)]
    used = [at for at, own in enumerate(parts) if own or not all(map(is_missing, names[at]))]
    used = [at for at in used if table.given.get(at) not in ("ignore", "violation")]
    # A level's heading stands in one line of the header; `DE` above `FEs` heads no level.
    headings = {at: min(parts[at], default="") if len(parts[at]) < 2 else table.references[at] for at in used}
    roles = _label_columns(table, headings, names)
    numbers = [at for at in used if at not in roles]
    _check_widths(table, [at for at in numbers if names[at] or measure(headings[at]).quantity != "remark"])
    table.rows = np.repeat(np.arange(len(table.body), dtype=np.int32), len(numbers))
    table.columns = np.tile(np.array(numbers, np.int32), len(table.body))
    for at, labels in zip(roles, filled_spans([table.texts[:, at].tolist() for at in roles]), strict=True):
        level = Level(DOWN, np.array(labels, object)[table.rows], roles[at], headings[at], at, at in table.given)
        table.levels.append(level)
        if not level.role and (
            states := [name for name in names[at] if _UNFINISHED.fullmatch(f"{headings[at]}: {name}")]
        ):
            _leave_out(table, level, states)


def _leave_out(table: Table, level: Level, states: list[str]) -> None:
    is_unfinished, remark = np.isin(level.labels, states), f"a run is marked {states[0]!r} under {level.heading!r}"
    if not table.sheet.reading.options.allow_incomplete:
        remedies = {"allow_incomplete": True}, column("ignore", table.references[level.column])
        raise table.sheet.refusal(table.line_of(is_unfinished), remark, *remedies)
    table.sheet.note(table.line_of(is_unfinished), f"{remark}; such runs are left out")
    table.keep(~is_unfinished)


def _label_columns(table: Table, headings: dict[int, str], names: list[list[str]]) -> dict[int, str]:
    """The columns of labels, each with the role that an option or its heading gives it, if any."""
    is_long = bool(table.given) or any(is_measure(text) and not measure(text).is_aside for text in headings.values())
    is_long &= not {"B", "C"} <= set(headings.values())  # There, `D` is the fourth algorithm.
    roles = {at: role for at, role in table.given.items() if role in LABEL_ROLES}
    claims, is_leading = {}, True
    for at, heading in headings.items():
        role, place = heading_role(heading)
        cells = [name for name in names[at] if not is_missing(name)]
        has_words = bool(cells) and not any(map(is_value, cells))
        labels = [name for name in cells if is_number(name) or not (is_summary(name) or is_measure(name))]
        is_placed = place < LOOSE or is_leading or has_words or (is_long and heading.lower() != "f")
        if at in table.given:
            is_leading &= at in roles
        elif role and is_placed and (has_words if role == "statistic" else _suits(role, heading, labels)):
            claims[at] = role, place
        elif has_words or (is_leading and _numbers_the_rows(table, at, headings, labels)):
            roles[at] = ""
        else:
            is_leading = False
    for at, (role, place) in sorted(claims.items(), key=lambda claim: claim[1][1]):
        holder = next((other for other, its in roles.items() if its == role), None)
        if holder is None or (role == "run" and holder not in table.given):
            roles[at] = role
        elif holder in table.given and {role, heading_role(headings[holder])[0]} == set(NAMING) and is_long:
            roles[at] = heading_role(headings[holder])[0]  # The option makes the two columns change roles.
        elif headings[at].lower().startswith("instance") and are_whole(names[at]):
            roles[at] = "run"
        elif headings[holder] == headings[at] and names[holder] != names[at]:
            raise table.refusal(f"a second table begins in column {table.references[at]}; give each a file")
        elif claims.get(holder) == claims[at] and place < LOOSE and len(names[holder]) != len(names[at]):
            one, other = table.named([holder, at])
            cause = f"both {one!r} and {other!r} could be the {role}"
            raise table.refusal(cause, column(role, one), column(role, other), column(role, one, other))
        elif place < SHORT or at < holder or not are_whole(names[at]):
            roles[at] = ""
    return dict(sorted(roles.items()))


def _suits(role: str, heading: str, labels: list[str]) -> bool:
    """`FEs` can head a mean cost, `f` and `fun` a result, and `RUN` an algorithm."""
    numbers = [label for label in labels if is_number(label)]
    if sure_role(heading) and role != "evaluations" and heading not in ("fun", "RUN"):
        return True
    if role in NAMING:
        return are_whole(numbers) or 2 * len(numbers) < len(labels)
    if role == "checkpoint":
        return bool(numbers)
    return bool(labels) and all(count_in(role, label) is not None for label in labels)


def _numbers_the_rows(table: Table, at: int, headings: dict[int, str], labels: list[str]) -> bool:
    """Whether whole numbers at the left, under no role's heading, are labels such as an index or the functions."""
    heading, numbers = headings[at], [label for label in labels if is_number(label)]
    if at == max(headings) or not are_whole(numbers):
        return False
    if not heading or measure(heading).quantity == "remark":
        return True
    left = {heading_role(text)[0] for other, text in headings.items() if other < at}
    if "function" in (*left, *table.given.values()) or is_measure(heading) or kind_of([heading]):
        return False
    if any(sure_role(text) for other, text in headings.items() if other > at) or 2 * len(numbers) <= len(labels):
        return True
    if len(numbers) > 9 and counts_up(numbers):
        return True
    counts = [whole_number(number) or 0 for number in numbers]
    others = [cell for cell in table.texts[:50, at + 1 :].flat if is_number(cell)]
    return len(counts) > 1 and counts == sorted(counts) and counts[-1] <= 3 * len(counts) + 30 and not are_whole(others)


def _check_widths(table: Table, numbers: list[int]) -> None:
    """A row with a cell too few or too many may have its numbers under the wrong headings."""
    sheet, width = table.sheet, len(table.references)
    if not numbers:
        raise table.refusal("no column holds numbers")
    usual = Counter(len(row.cells) for row in table.body).most_common(1)[0][0]
    for at, row in enumerate(table.body):
        if any(row.cells[width:]):
            advice = "; decimal commas and names with commas need quotation marks" if sheet.separator == "," else ""
            raise sheet.refusal(row.line, f"{row.width} cells under {width} headings{advice}")
        is_short = len(row.cells) < max(numbers[-1] + 1, usual) and not is_value(row.cell(numbers[-1]))
        if is_short and len(row.filled) > 1 and not is_summary(row.filled[0]):
            if not sheet.reading.options.allow_incomplete:
                cause = f"{row.width} cells under {width} headings, and nothing shows which is missing"
                raise sheet.refusal(row.line, cause, {"allow_incomplete": True})
            table.texts[at, numbers] = ""
