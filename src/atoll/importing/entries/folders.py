"""Read the entries of the CEC competitions: a file for each algorithm, function and dimension."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from atoll.basics.competitions import ARRIVAL, CEC2024, CHECKPOINT
from atoll.importing.cells.files import open_sheets
from atoll.importing.cells.sheet import Sheet
from atoll.importing.entries.checkpoints import Checkpoints, find_checkpoints
from atoll.importing.entries.matrices import Matrix, has_header, open_entry_file, read_matrix
from atoll.importing.entries.protocols import CEC2022
from atoll.importing.reading import RECORD, UNKNOWN, Reading, refusal
from atoll.importing.tables.stacking import read_table
from atoll.importing.vocabulary.filenames import Origin, folder_label, is_generic
from atoll.importing.vocabulary.labels import USUAL_DIMENSIONS, read_key

INDEX = "atoll-index.csv"
INDEX_COLUMNS = ["file", "algorithm", "function", "dimension", "evaluations"]

# CEC2021 runs each function with and without its bias, shift and rotation.
_TRANSFORMED = re.compile(r"(.+?)_+\(?([01]{3}|basic|(?:_?(?:bias|shift|rot(?:ation)?))+)\)?", re.IGNORECASE)


@dataclass(frozen=True)
class Entry:
    path: Path
    label: str
    function: str
    dimension: int
    budget: int = 0
    """0 for the competitions' own."""
    is_transformed: bool = False


def read_entries(origins: Mapping[Path, Origin], reading: Reading) -> Iterator[pd.DataFrame]:
    for entries in _entries_by_label(origins, reading):
        matrices: dict[Entry, Matrix] = {}
        for entry in entries:
            opened = open_entry_file(entry.path, reading)
            if isinstance(opened, Matrix):
                matrices[entry], opened = opened, []
            for sheet in opened:
                if has_header(sheet):
                    yield read_table(sheet, Origin(entry.label, entry.function, entry.dimension))
                elif entry in matrices:
                    raise sheet.refusal(0, "a second sheet of results for one function; give each a file")
                else:
                    matrices[entry] = read_matrix(sheet)
        if matrices:
            yield from _read_matrices(matrices, reading)


def _read_matrices(matrices: Mapping[Entry, Matrix], reading: Reading) -> Iterator[pd.DataFrame]:
    _refuse_dimension_column(matrices)
    first = next(iter(matrices))
    found = find_checkpoints(list(matrices.values()), reading, first.is_transformed, bool(first.dimension))
    _give_account(list(matrices), found, reading)
    for at, entry in enumerate(matrices):
        entry = replace(entry, dimension=entry.dimension or reading.options.dimension or found.protocol.dimension)
        matrix = found.matrices[at]
        counts = matrix.evaluations or found.protocol.evaluations(entry.dimension, entry.budget)
        # Under a budget of 100, several checkpoints fall on one evaluation.
        last_rows = {count: row for row, count in enumerate(counts)} or {UNKNOWN: -1}
        kept = matrix.part(list(last_rows.values()))
        rows, runs = np.indices(kept.errors.shape)
        yield _records(kept, entry.label, entry.dimension, entry.function, runs + 1, np.array(list(last_rows))[rows])
        if reading.options.competition and found.whole:
            reading.traces += _traces(entry, found.whole[at], found)


def _records(matrix: Matrix, *keys: Any) -> pd.DataFrame:
    fields = (*keys, matrix.errors, matrix.file, matrix.lines)
    return pd.DataFrame(
        {name: np.ravel(own) if np.ndim(own) else own for name, own in zip(RECORD, fields, strict=True)}
    )


def read_whole_suite(sheet: Sheet) -> pd.DataFrame:
    """All of an algorithm's final errors with no header, as organisers gather them. Only an option shows which way."""
    matrix, orientation = read_matrix(sheet), sheet.reading.options.orientation
    name, _, number = sheet.path.stem.rpartition("_")
    has_dimension = bool(name) and number.isdecimal() and int(number) in USUAL_DIMENSIONS
    label, dimension = (name, int(number)) if has_dimension else (sheet.path.stem, 0)
    sheet.reading.is_oriented = True
    sheet.reading.account(
        [sheet.name],
        f"a matrix of {orientation}, with the functions numbered from 1",
        f"the algorithm {label!r}{f' and D = {dimension}' if dimension else ''} from the name",
        "each number is the result of one run",
    )
    rows, columns = np.indices(matrix.errors.shape) + 1
    functions, runs = (rows, columns) if orientation == "functions-by-runs" else (columns, rows)
    return _records(matrix, read_key(sheet, "algorithm", label, 0), dimension, functions.astype(str), runs, UNKNOWN)


def _refuse_dimension_column(matrices: Mapping[Entry, Matrix]) -> None:
    """A column that repeats the dimension in every row of every file is no run."""
    for at in range(min(3, *(matrix.errors.shape[1] - 1 for matrix in matrices.values()))):
        if any(np.ptp(matrix.errors) > 0 for matrix in matrices.values()) and all(
            entry.dimension and len(matrix.errors) > 2 and (matrix.errors[:, at] == entry.dimension).all()
            for entry, matrix in matrices.items()
        ):
            cause = f"column {at + 1} gives the dimension, so the columns are not all runs"
            raise refusal(next(iter(matrices)).path, 0, f"{cause}; add a header, such as function,dimension,error")


def read_index(path: Path, reading: Reading) -> dict[Path, Entry]:
    """An export's own record of the names and budgets that file names cannot hold."""
    (sheet,), entries = open_sheets(path, reading), {}
    for position, row in enumerate(sheet.rows):
        if len(row.cells) != len(INDEX_COLUMNS) or (position == 0 and row.cells != INDEX_COLUMNS):
            raise sheet.refusal(row.line, f"expected the columns {', '.join(INDEX_COLUMNS)}")
        if position:
            file = path.parent / Path(row.cells[0]).name
            keys = zip(INDEX_COLUMNS[1:], row.cells[1:], strict=True)
            entries[file] = Entry(file, *(read_key(sheet, role, text, row.line) for role, text in keys))
    return entries


def _entries_by_label(origins: Mapping[Path, Origin], reading: Reading) -> Iterator[list[Entry]]:
    indexed: dict[Path, Entry] = {}
    for folder in dict.fromkeys(path.parent for path in origins):
        if (folder / INDEX).is_file():
            indexed |= read_index(folder / INDEX, reading)
    named = _told_apart({path: origin for path, origin in origins.items() if path not in indexed})
    by_label = defaultdict(list)
    for entry in [*(entry for path, entry in indexed.items() if path in origins), *_untransformed(named)]:
        by_label[entry.label].append(entry)
    for entries in by_label.values():
        yield entries if entries[0].path in indexed else _unswapped(entries, reading)


def _told_apart(origins: Mapping[Path, Origin]) -> list[Entry]:
    """Where two files would give the same sample, their tails name the algorithms, or else their folders do."""
    tails, folders = defaultdict(set), defaultdict(set)
    for path, origin in origins.items():
        tails[replace(origin, tail="")].add(origin.tail)
        if is_generic(origin.label):
            folders[origin].add(folder_label(path))
    by_tail = {origin.label for origin, own in tails.items() if len(own) > 1}
    by_folder = {origin.label for origin, own in folders.items() if len(own) > 1}
    entries = []
    for path, origin in origins.items():
        label = folder_label(path) if origin.label in by_folder else origin.label
        label += f"_{origin.tail}" if origin.tail and origin.label in by_tail else ""
        entries.append(Entry(path, label, origin.function, origin.dimension))
    return entries


def _untransformed(entries: list[Entry]) -> list[Entry]:
    """`DE_(010)_5_10.txt` is DE on a form of F5, whereas `DE_100` beside `DE_110` may be two algorithms."""
    matches = {entry: match for entry in entries if (match := _TRANSFORMED.fullmatch(entry.label))}
    forms = {match[2].lower() for match in matches.values()}
    in_brackets = any(entry.label.endswith(")") for entry in matches)
    if not in_brackets and (len(forms) < 2 or not forms & {"000", "001", "011", "basic"}):
        return entries
    return [
        replace(entry, label=match[1], function=f"F{entry.function} ({match[2].lower()})", is_transformed=True)
        if (match := matches.get(entry))
        else entry
        for entry in entries
    ]


def _unswapped(entries: list[Entry], reading: Reading) -> list[Entry]:
    """Some entrants write Alg_D_F.txt: their "functions" are 10, 30, 50 and their "dimensions" 1, 2, 3, ..."""
    usual_functions = all(entry.function.isdecimal() and int(entry.function) in USUAL_DIMENSIONS for entry in entries)
    if not usual_functions or len({entry.dimension for entry in entries} - USUAL_DIMENSIONS) < 3:
        return entries
    reading.notes.add(f"the files of {entries[0].label!r} are read as Alg_D_F, dimension first", str(entries[0].path))
    return [replace(entry, function=str(entry.dimension), dimension=int(entry.function)) for entry in entries]


def _give_account(entries: list[Entry], found: Checkpoints, reading: Reading) -> None:
    first, protocol = entries[0], found.protocol
    is_assumed = protocol.dimension and not (reading.options.dimension or first.dimension)
    reading.account(
        [entry.path for entry in entries],
        f"a competition entry of {first.label!r}, with a file for each function",
        found.account,
        "" if first.budget or found.matrices[0].evaluations else protocol.budget_note,
        f"D is taken to be {protocol.dimension}" if is_assumed else "",
    )
    is_renumbered = protocol.dimension and CEC2024.is_renumbered([entry.function for entry in entries])
    if is_renumbered and not reading.options.competition:
        reading.renumbered.add(first.label)
        remark = f"{first.label!r} numbers its functions 1 to 29; since 2024 that leaves out CEC2017's F2"
        reading.notes.add(f"{remark}, so its F2 would be F3 in results numbered 1 to 30", str(first.path))


def _traces(entry: Entry, whole: Matrix, found: Checkpoints) -> Iterator[pd.DataFrame]:
    """Every checkpoint at which an error changes, and the counts of evaluations. Records would be too many."""
    schedule, kept = found.protocol.schedule, found.protocol.evaluations(entry.dimension, entry.budget)
    if schedule is None or not kept:
        return
    keys = {"label": entry.label, "dimension": entry.dimension, "function": entry.function, "trace": schedule.trace}
    budget = whole.evaluations[-1 - found.has_counts] if whole.evaluations else kept[-1]
    counts = np.array(schedule.counts(budget, entry.dimension))
    errors = whole.errors[: len(whole.errors) - found.has_counts][-len(counts) :]
    is_kept = np.ones(errors.shape, bool)
    is_kept[1:-1] = errors[1:-1] != errors[:-2]
    rows, columns = np.nonzero(is_kept)
    samples = {"run": columns + 1, "series": CHECKPOINT, "evaluations": counts[rows], "value": errors[is_kept]}
    yield pd.DataFrame(keys | samples)
    if found.has_counts and found.protocol is CEC2022:
        samples = {"run": np.arange(errors.shape[1]) + 1, "series": ARRIVAL, "value": errors[-1]}
        yield pd.DataFrame(keys | samples | {"evaluations": whole.errors[-1].astype(int)})
