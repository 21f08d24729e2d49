"""Find the result files among the paths given, and hand each to the reader of its kind."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from pathlib import Path

import pandas as pd

from atoll.importing.cells.files import WORKBOOKS, open_sheets
from atoll.importing.cells.sheet import Sheet
from atoll.importing.entries.checkpoints import WHOLE_SUITE
from atoll.importing.entries.folders import INDEX, read_entries, read_index, read_whole_suite
from atoll.importing.entries.matrices import has_header
from atoll.importing.entries.selection import entry_files, refuse_strays
from atoll.importing.logs import COMPANION, LOG, read_logs
from atoll.importing.numerals import is_value
from atoll.importing.reading import Reading, quoted, refusal, some
from atoll.importing.remedies import RefusalError
from atoll.importing.tables.stacking import read_table
from atoll.importing.vocabulary.filenames import (
    MEALPY,
    Origin,
    named_origin,
    table_origins,
)
from atoll.importing.vocabulary.headings import is_measure, measure
from atoll.importing.vocabulary.labels import counts_up


@dataclass
class _Found:
    tables: list[Sheet] = field(default_factory=list)
    entries: dict[Path, Origin] = field(default_factory=dict)
    logs: list[Path] = field(default_factory=list)
    whole_suites: list[Sheet] = field(default_factory=list)


def read_paths(paths: list[Path], reading: Reading) -> pd.DataFrame:
    """The algorithms come in the order of the paths, except that loose files of an entry or a log come last."""
    found, order = _Found(), dict[str, int]()
    for position, path in enumerate(paths):
        if path.is_dir():
            order |= dict.fromkeys(map(str, _add_folder(found, path, reading)), position)
        else:
            _add_file(found, path, reading)
            order |= {sheet.name: position for sheet in found.tables if sheet.path == path}
    frames = [*read_entries(found.entries, reading), *map(read_whole_suite, found.whole_suites)]
    frames += [read_logs(found.logs, reading)] if found.logs else []
    for sheet, origin in zip(found.tables, table_origins(found.tables), strict=True):
        try:
            frames.append(read_table(sheet, origin))
        except RefusalError as error:
            others = [other for other in found.tables if other.path == sheet.path and other is not sheet]
            raise RefusalError(error.cause, *error.remedies, *({"sheet": other.title} for other in others)) from None
    records = pd.concat(frames, ignore_index=True)
    return records.sort_values("file", key=lambda files: files.map(order).fillna(len(paths)), kind="stable")


def _add_file(found: _Found, path: Path, reading: Reading) -> None:
    if LOG.fullmatch(path.name):
        found.logs.append(path)
        return
    if COMPANION.fullmatch(path.name):
        raise refusal(path, 0, "this only accompanies an IOHprofiler log; give its folder")
    strict, origin = named_origin(path), named_origin(path, loosely=True)
    if origin and path.suffix.lower() == ".mat":
        found.entries[path] = origin
        return
    sheets = open_sheets(path, reading)
    opening = sheets[0].rows[:20]
    is_bare = all(is_value(cell) for row in opening for cell in row.filled)
    # pandas numbers the columns of a frame from 0, and leaves the corner blank.
    has_numbered_header = bool(opening) and len(opening[0].filled) > 1 and counts_up(opening[0].filled)
    names_function = strict and strict.function.isdecimal() and path.suffix.lower() not in WORKBOOKS
    if opening and is_bare and not has_numbered_header and not names_function:
        if reading.options.orientation in WHOLE_SUITE and not (origin and opening[0].width == 1):
            found.whole_suites += sheets
            return
        if not origin:
            remedies = [{"orientation": way} for way in WHOLE_SUITE]
            raise refusal(path, 0, "found no header, and no function in the file's name", *remedies)
    if origin and (is_bare or (strict and not has_header(sheets[0]))):
        found.entries[path] = origin
    else:
        found.tables += _result_sheets(sheets, reading)


def _result_sheets(sheets: list[Sheet], reading: Reading) -> list[Sheet]:
    """A workbook may have a sheet for each statistic."""
    wanted = ("", reading.options.statistic or "mean")
    titles = [sheet.title for sheet in sheets if is_measure(sheet.title) and len(sheets) > 1]
    others = [title for title in titles if measure(title).is_aside or measure(title).statistic not in wanted]
    if len(others) == len(sheets):
        raise refusal(sheets[0].path, 0, f"no sheet gives the {wanted[1]}", *({"sheet": name} for name in others))
    if others:
        reading.notes.add(f"sheets not used: {quoted(others, 12)}", str(sheets[0].path))
    return [sheet for sheet in sheets if sheet.title not in others]


def _add_folder(found: _Found, folder: Path, reading: Reading) -> list[Path]:
    files = []
    for path in _walk(folder):
        name, ignored = path.relative_to(folder).as_posix(), reading.options.columns.get("ignore", ())
        patterns = [pattern for pattern in ignored if fnmatchcase(name, pattern) or fnmatchcase(path.name, pattern)]
        reading.found.update(patterns)
        if path.name == INDEX:
            for absent in (file for file in read_index(path, reading) if not file.is_file()):
                raise refusal(absent, 0, f"listed in {INDEX}, but missing")
        elif not patterns and not COMPANION.fullmatch(path.name):
            files.append(path)
    logs = [path for path in files if LOG.fullmatch(path.name)]
    tables = [path for path in files if path.stem.endswith(MEALPY) and path.suffix in (".csv", ".xlsx", ".json")]
    tables = [path for path in tables if not named_origin(path, loosely=True)]
    taken = {*logs, *tables}
    rest = [path for path in files if path not in taken]
    entries = entry_files(rest, loosely=False) or ({} if taken else entry_files(rest, loosely=True))
    read, skipped = [*logs, *tables, *entries], [path for path in rest if path not in entries]
    names = [path.relative_to(folder).as_posix() for path in skipped]
    if not read:
        advice = f"; to read tables such as {names[0]}, name the files themselves" if names else ""
        raise refusal(folder, 0, f"holds no file named like Alg_F_D.txt{advice}")
    origins = {path: Origin(path.stem.removesuffix(MEALPY)) for path in tables} | entries
    refuse_strays(folder, skipped, {path: origins.get(path) for path in read}, reading)
    if skipped:
        reading.notes.add(f"skipped, as no algorithm's runs or as a second copy: {some(names, 12)}", str(folder))
    found.logs += logs
    found.entries |= entries
    found.tables += [sheet for path in tables for sheet in open_sheets(path, reading)]
    return read


def _walk(folder: Path) -> Iterator[Path]:
    def refuse(error: OSError) -> None:
        raise refusal(error.filename, 0, f"cannot be read ({error.strerror})")

    visited = set()
    for parent, folders, names in os.walk(folder, onerror=refuse, followlinks=True):
        if (real := Path(parent).resolve()) in visited:
            folders.clear()
            continue
        visited.add(real)
        folders[:] = sorted(name for name in folders if not name.startswith((".", "__MACOSX")))
        yield from (Path(parent, name) for name in sorted(names) if not name.startswith((".", "~$")))
