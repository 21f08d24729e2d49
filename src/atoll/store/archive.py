"""The archive: for each experiment, pieces that hold final errors and the curves and traces in use.

A piece is never rewritten, so the archive can be committed as it grows.
"""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from atoll.basics.competitions import SCHEDULES
from atoll.basics.digest import text_digest
from atoll.own_code.watching.used_files import are_compatible
from atoll.store.columns import Column
from atoll.store.files import visible_files
from atoll.store.gather import Selection
from atoll.store.identity import Block, Setup
from atoll.store.inventory import NOTHING, Home, blocks_of, mask_of
from atoll.store.resultfile import ResultFile, open_all, write_results
from atoll.store.revisions import run_key, serves, settings_of
from atoll.store.uses import CURVES, TIMES, FunctionNames, Needs, Use, Uses, needs_by_block

# Bits kept after the leading one: six digits and three. With sign and exponent they fill whole bytes.
CURVE_BITS, OTHER_BITS = 20, 12
_FRACTION_BITS = 52

Cell = tuple[str, int, str]
"""A label, a dimension and the experiment's name for a function."""


class Stored(NamedTuple):
    """Some runs of one cell."""

    setup: Setup
    function: str
    runs: int
    kept: frozenset[str]

    def is_like(self, other: "Stored") -> bool:
        """Whether both have the same function and settings, whatever code made them."""
        return settings_of(self.setup) == settings_of(other.setup) and self.function == other.function

    def agrees_with(self, other: "Stored") -> bool:
        has_same_code = run_key(self.setup).code == run_key(other.setup).code
        return self.is_like(other) and has_same_code and are_compatible(self.setup.files, other.setup.files)


def first_piece(folder: Path, home: Home) -> Path:
    return folder / home[0] / "data" / f"{home[1]}.parquet"


def open_archive(folder: Path) -> dict[Home, list[ResultFile]]:
    """Each experiment's pieces, oldest first."""
    pieces: dict[Home, list[ResultFile]] = defaultdict(list)
    paths = [path for path in visible_files(folder, ".parquet") if path.relative_to(folder).parts[1:-1] == ("data",)]
    for file in open_all(sorted(paths, key=age)):
        if file.is_archived:
            pieces[file.path.parts[-3], file.path.name.partition(".")[0]].append(file)
    return dict(pieces)


def age(piece: Path) -> tuple[int, str]:
    number = piece.stem.partition(".")[2].partition("-")[0]
    return int(number) if number.isdecimal() else 1, piece.name


def next_piece(folder: Path, home: Home, earlier: Sequence[ResultFile], blocks: Sequence[Block]) -> Path:
    """The digest keeps apart pieces that were added in different clones."""
    first = first_piece(folder, home)
    if not earlier:
        return first
    digest = text_digest(json.dumps([block.as_json() for block in blocks]))[:8]
    return first.with_suffix(f".{age(earlier[-1].path)[0] + 1:03}-{digest}.parquet")


def cells_in(piece: ResultFile) -> Iterator[tuple[Cell, Stored]]:
    """Yield a piece's cells in the order of its rows."""
    return _cells(piece.header["experiment"], piece.blocks, piece.holdings)


def cells_of(pieces: Iterable[ResultFile]) -> dict[Cell, list[Stored]]:
    """Where a label has changed its meaning, only the runs that agree with the latest piece count."""
    cells: dict[Cell, list[Stored]] = defaultdict(list)
    for piece in pieces:
        for cell, stored in cells_in(piece):
            cells[cell].append(stored)
    return {cell: [each for each in found if each.agrees_with(found[-1])] for cell, found in cells.items()}


def not_yet_archived(
    pieces: Sequence[ResultFile], about: Mapping[str, Any], blocks: Sequence[Block], needs: Sequence[Needs]
) -> list[tuple[str, Block]]:
    """The labelled runs of an experiment that its pieces lack, or hold without a list that it needs."""
    cells = cells_of(pieces)
    lacking: dict[tuple[str, Setup], dict[str, int]] = defaultdict(dict)
    for cell, wanted in _cells(about, blocks, needs):
        runs = wanted.runs
        for stored in cells.get(cell, ()):
            has_all = wanted.kept - {TIMES} <= stored.kept and not stored.setup.lacks_points_for(wanted.setup)
            if stored.is_like(wanted) and has_all and serves(stored.setup, wanted.setup):
                runs &= ~stored.runs
        lacking[cell[0], wanted.setup][wanted.function] = runs
    return [(label, block) for (label, setup), masks in lacking.items() for block in blocks_of(setup, masks)]


def write_piece(path: Path, selection: Selection, about: Mapping[str, Any], uses: Uses) -> None:
    kept = [Use(*use) for use in uses if use[0] != TIMES]
    needs, finals = needs_by_block(about, selection.blocks, kept), selection.finals()
    columns = finals.columns | {"seconds": Column(shortened(finals.columns["seconds"].values, OTHER_BITS))}
    count = len(columns["error"])
    if any(use.trace == CURVES for use in kept):
        rows, lists = selection.curves(needs)
        columns |= _as_columns(count, rows, {"curve": shortened(lists["curve"], CURVE_BITS)})
    if any(use.trace != CURVES for use in kept):
        rows, lists = selection.traces(needs)
        # A run's last samples are results, such as a trained player, and stay exact.
        ends = np.zeros(count, int)
        np.maximum.at(ends, rows, lists["trace_evaluations"])
        values, is_last = lists["trace_value"], lists["trace_evaluations"] == ends[rows]
        # So do the errors at a competition's checkpoints, which its score compares.
        is_exact = is_last | (lists["trace"] == _schedule_numbers(selection.blocks)[rows])
        lists["trace_value"] = np.where(is_exact, values, shortened(values, OTHER_BITS))
        columns |= _as_columns(count, rows, lists)
    blocks = selection.as_stored().blocks
    write_results(path, blocks, columns, compact=True, versions=finals.versions, experiment=about, kept=kept)


def shortened(values: np.ndarray, bits: int) -> np.ndarray:
    """Cut towards 0, which keeps the order of values, small whole numbers and infinity."""
    mask = np.uint64(2**64 - 2 ** (_FRACTION_BITS - bits))
    return (values.view("<u8") & mask).view("<f8")


def _schedule_numbers(blocks: Sequence[Block]) -> np.ndarray:
    """For each row, the place of a competition's checkpoints among its traces, or -1."""
    places = [next((at for at, name in enumerate(block.setup.traces) if name in SCHEDULES), -1) for block in blocks]
    return np.repeat(places, list(map(len, blocks)))


def _as_columns(count: int, rows: np.ndarray, lists: Mapping[str, np.ndarray]) -> dict[str, Column]:
    return {name: Column.of_rows(count, rows, values) for name, values in lists.items()}


def _cells(about: Mapping[str, Any], blocks: Sequence[Block], lists: Sequence[Needs]) -> Iterator[tuple[Cell, Stored]]:
    names = FunctionNames(about["functions"])
    for label, block, kept in zip(about["labels"], blocks, lists, strict=True):
        setup, runs = block.setup, mask_of(block.runs)
        for function in block.functions:
            cell = label, setup.dimension, names.of(setup, function)
            yield cell, Stored(setup, function, runs, kept.get(function, NOTHING))
