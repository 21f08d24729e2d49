"""Give each level its role: from an option, else from its heading, else from its labels, else as the one role left."""

import numpy as np

from atoll.importing.options import ORIENTATIONS, RANKED, VALUE_ROLES
from atoll.importing.reading import quoted
from atoll.importing.remedies import RefusalError, column
from atoll.importing.tables.doubts import doubt_settings
from atoll.importing.tables.separation import separate
from atoll.importing.tables.table import ACROSS, DOWN, NAME, NAMING, ORDER, TITLES, Level, Table
from atoll.importing.vocabulary.filenames import Origin
from atoll.importing.vocabulary.headings import is_measure, measure, names_role, sure_role
from atoll.importing.vocabulary.labels import USUAL_DIMENSIONS, are_acronyms, are_whole, counts_up

_LABELS = ("", *NAMING, "dimension", "run", "evaluations", "checkpoint")


def give_roles(table: Table, origin: Origin) -> None:
    _move_corner(table)
    if chosen := [at for at, role in table.given.items() if role in VALUE_ROLES]:
        table.keep(np.isin(table.columns, chosen))
    header = [level for level in table.levels if level.side == ACROSS]
    for levels in ([level for level in table.levels if level not in header], header):
        _drop_idle(table, levels)
        for level in sorted(levels, key=lambda level: not level.role):
            separate(table, level)
        _drop_idle(table, levels)
        for level in levels:
            if not level.role and level.kind != "number" and not table.having(level.kind):
                level.role = level.kind
    if all(level.side == ACROSS for level in table.levels) and table.having(*_LABELS):
        table.levels.append(Level(ORDER, (table.rows + 1).astype(str).astype(object)))
    _orient(table, origin.orientation or table.sheet.reading.options.orientation)
    if not chosen:
        doubt_settings(table)
    _fill_naming(table, origin)
    for level in table.having(""):
        level.role = _remaining_role(table, level)
    label = origin.label if table.having("function") else origin.owner or origin.label
    named = {"algorithm": label, "function": origin.function or origin.label, "dimension": origin.dimension}
    for role, name in named.items():
        if name and not table.having(role):
            table.levels.append(Level(NAME, np.full(len(table.rows), str(name), object), role))


def _move_corner(table: Table) -> None:
    """The corner heads the column below it, unless the labels beside it, or the titles, suit it better."""

    def fit(level: Level) -> int:
        names = level.names[:200]
        kind = "statistic" if 5 * sum(map(is_measure, names)) >= 3 * len(names) else level.kind
        if kind == stub.role or (kind == "number" and stub.role != "algorithm"):
            return 1
        return 0 if not kind and stub.role in NAMING else -1

    stub = table.levels[0]
    # An option that only repeats the corner's word may mean the titles below it.
    may_mean_titles = table.having("", side=TITLES) and sure_role(stub.heading) == stub.role and fit(stub) < 0
    is_in_corner = stub.column == 0 and stub.role and (not stub.is_given or may_mean_titles)
    if not is_in_corner or (len(table.having(*NAMING, side=DOWN)) > 1 and not _is_index(table, stub)):
        return
    lines = zip(table.levels[-len(table.header) :], table.header, strict=True)
    for other in [*table.having("", side=TITLES), *(level for level, cells in lines if cells[0])]:
        if not other.role and (len(other.names) > 1 or fit(stub) < 0) and fit(other) > fit(stub):
            other.role, other.heading, stub.role, stub.heading = stub.role, stub.heading, "", ""
            other.is_given, stub.is_given = stub.is_given, False
            return


def _is_index(table: Table, level: Level) -> bool:
    return level.side == DOWN and level.kind == "number" and not table.divides(table.rows, [level])


def _is_unheaded(level: Level) -> bool:
    return not level.heading or measure(level.heading).quantity == "remark"


def _is_statistic(label: str) -> bool:
    return is_measure(label) and measure(label).statistic in (*RANKED, "spread", "worst")


def _drop_idle(table: Table, levels: list[Level]) -> None:
    """Drop the open levels that tell no cells apart, such as a function's class, and pandas' numbers for the rows."""
    order = {level: (not _is_index(table, level), level.kind == "function", -at) for at, level in enumerate(levels)}
    down_names = table.having("", "algorithm", side=DOWN)
    for level in sorted(levels, key=order.__getitem__):
        others = [other for other in table.levels if other is not level]
        beside = [other for other in others if other in levels and other.role != "statistic"]
        if level.heading.lower() == "n" and table.having("algorithm") and table.having("function"):
            # An `n` that differs between algorithms is no dimension, but counts their runs.
            is_idle = table.divides(level.labels, table.having("function")) and not table.divides(level.labels, others)
        elif level.role or (not beside and level.side != TITLES) or all(map(_is_statistic, level.names)):
            is_idle = False
        elif level.side == ACROSS and all(is_measure(name) for other in beside for name in other.names):
            # One name above `Mean` and `Std` is the algorithm's, unless a column can give that.
            is_idle = len(level.names) == 1 and any(other.kind in ("", "algorithm") for other in down_names)
        elif _is_index(table, level) and _is_unheaded(level):
            is_numbering = level.names[0] in ("0", "1") or len(level.names) > 9
            is_idle = is_numbering and any(other.side == DOWN for other in beside)
        else:
            has_function = any("function" in (other.role, other.kind) for other in others)
            is_idle = not table.divides(level.labels, others) and (has_function or level.kind != "function")
            is_idle &= level.kind != "dimension" or len(level.names) == 1
        if is_idle:
            levels.remove(level)
            table.levels.remove(level)
            if level.side == TITLES:
                table.sheet.note(0, f"titles not used: {quoted(filter(None, level.names))}")


def _orient(table: Table, orientation: str | None) -> None:
    """An orientation applies to a table with names across its header, if its rows and columns can be what it says."""
    is_counted = (orientation or "").endswith(("checkpoints", "dimensions"))
    header = [level for level in table.having("", side=ACROSS) if _are_dimensions(table, level) == is_counted]
    header = header or table.having("", side=ACROSS) or table.having(*NAMING, "run", side=ACROSS)
    if not orientation or not header:
        return
    down, across = (noun.removesuffix("s") for noun in orientation.split("-by-"))
    rows = [level for role in (down, across, "", *NAMING) for level in table.having(role) if level.side != ACROSS]
    wanted = dict(zip([header[0], *rows[:1]], (across, down), strict=False))
    for level, role in wanted.items():
        is_open = not level.role or (role == "checkpoint" and not sure_role(level.heading))
        is_numbered = level.role == role or (level.kind in ("number", role) and is_open)
        is_taken = any(other not in wanted for other in table.having(role))
        if is_taken or (level.is_given and level.role != role) or not (role in NAMING or is_numbered):
            return
    table.sheet.reading.is_oriented = True
    for level, role in wanted.items():
        level.role, level.is_given = role, True


def _fill_naming(table: Table, origin: Origin) -> None:
    """Open levels become the algorithm and the function if only one way is left."""
    missing = [role for role in NAMING if not table.having(role)]
    numbers = [level for level in table.having("") if level.kind == "number"]
    words = [level for level in table.having("") if level not in numbers]
    has_runs = bool(table.having("run", "checkpoint", "evaluations"))
    has_runs |= table.sheet.reading.options.orientation == "runs-by-algorithms"
    if "function" in missing and origin.function and len(words) < len(missing):
        missing.remove("function")
    if len(missing) == 2:
        # R calls the columns of a bare matrix V1, V2, ...
        is_paired = len(words) == 1 and words[0].names[0] != "V1" and any(level.side != ORDER for level in numbers)
        likely = [level for level in words if is_paired or (level.side == ACROSS and are_acronyms(level.names))]
        if len(likely) == 1:
            words.remove(likely[0])
            likely[0].role = missing.pop(0)
        elif len(table.having("")) == len(table.having("", side=DOWN)) == 1 and not has_runs:
            missing.pop(0)  # The file names the algorithm.
    # Numbers under an unknown heading, to the right of the algorithms, may as well count their runs.
    owners = [] if table.having("run") else table.having("algorithm", side=DOWN)
    numbered = [level for level in numbers if not (owners and level.heading and level.column > owners[0].column)]
    if len(numbered) + len(words) > 1:
        numbered = [level for level in numbered if not _are_dimensions(table, level)]
    is_contested = owners and not all(_are_dimensions(table, level) for level in numbers)
    is_free = len(words) == 1 and (not words[0].kind or any(level.is_given for level in table.having(words[0].kind)))
    if len(missing) == 1 and is_free and not (is_contested and "function" in missing):
        words[0].role = missing.pop()
    elif missing == ["function"] and len(numbered) == 1 and not words:
        numbered[0].role = missing.pop()
    if missing and (words or ("function" in missing and (numbers or not has_runs or len(missing) == 2))):
        raise _open_roles(table, missing)


def _open_roles(table: Table, missing: list[str]) -> RefusalError:
    """The refusal for a table in which nothing settles the algorithms or the functions, with every way to do so."""
    stubs = table.named(level.column for level in table.having("", side=DOWN))
    stubs = stubs or table.named(at for at in table.used()[:2] if are_whole(table.texts[:50, at].tolist()))
    remedies = [column(role, name) for name in stubs for role in missing]
    if len(stubs) > 1:
        remedies += [column(role, *stubs) for role in missing]
    else:
        ways = ORIENTATIONS if table.having("", side=ACROSS) else ["runs-by-algorithms"]
        remedies[:0] = [{"orientation": way} for way in ways]
    sizes = [level.column for level in table.having("dimension", side=DOWN) if not names_role(level.heading)]
    remedies += [column("evaluations", name) for name in table.named(sizes)]
    cause = f"no heading says which labels are the {missing[-1]}s; found {quoted(table.references, 8)}"
    return table.refusal(cause, *remedies)


def _are_dimensions(table: Table, level: Level) -> bool:
    are_usual = set(level.names) <= set(map(str, USUAL_DIMENSIONS))
    return are_usual and level.side == ACROSS and not table.having("dimension")


def _remaining_role(table: Table, level: Level) -> str:
    """Bare numbers that are left over are dimensions, runs or settings. Any other level needs an option."""
    if level.kind == "number":
        if _are_dimensions(table, level):
            return "dimension"
        is_alone = level.side != ACROSS and not table.having(*NAMING, side=DOWN)
        is_counting = _is_unheaded(level) and counts_up(sorted(level.names, key=lambda name: (len(name), name)))
        if (is_alone or is_counting) and not table.having("run"):
            return "run"
        if level.side == ACROSS and not table.having("algorithm"):
            return "algorithm"
    if level.side == DOWN:
        raise untold_difference(table, level.column)
    down = "functions" if table.having("function", side=DOWN) else "algorithms"
    remedies = ({"orientation": f"{down}-by-{noun}"} for noun in ("runs", "checkpoints"))
    raise table.refusal(f"nothing says what the labels {quoted(level.names, 3)} stand for", *remedies)


def untold_difference(table: Table, at: int) -> RefusalError:
    """The refusal for a column in which the rows of one algorithm and function differ."""
    roles = [role for role in ("run", *NAMING) if not table.having(role, side=ACROSS)]
    roles += [role for role in ("dimension", "evaluations") if not table.having(role)]
    owners = {role: [level.column for level in table.having(role, side=DOWN)] for role in roles}
    cause = f"column {table.references[at]!r} tells apart the rows of one algorithm and function, but has no role"
    return table.refusal(cause, *(column(role, *table.named([*own, at])) for role, own in owners.items()))
