"""Read an experiment's runs from the files that hold them."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from atoll.basics.errors import InputError
from atoll.own_code.watching.used_files import differences
from atoll.store.columns import FEASIBILITY, FINALS, POINT, TRACES, TYPES, Column
from atoll.store.files import visible_files
from atoll.store.identity import Block, Setup
from atoll.store.resultfile import REBUILD, ResultFile
from atoll.store.uses import CURVES, TIMES, Needs, everything_in, rows_with


def is_made_for(stored: Setup, wanted: Setup) -> bool:
    """A job may find that a user's code opens more files than the plan knew of. These must not have changed since."""
    if stored == wanted:
        return True
    return stored._replace(files=()) == wanted._replace(files=()) and not differences(stored.files, wanted.files)


class Match(NamedTuple):
    file: ResultFile
    ours: np.ndarray
    theirs: np.ndarray
    """The file's row for each of ours."""

    def among(self, usable: np.ndarray) -> "Match":
        """Each of our rows at most once, although a file may hold a run under several labels."""
        ours, first = np.unique(self.ours[usable], return_index=True)
        return Match(self.file, ours, self.theirs[usable][first])


class Finals(NamedTuple):
    columns: dict[str, Column]
    versions: list[dict[str, str]]
    archived: int
    """How many of the rows came from an archive."""


@dataclass(frozen=True)
class Selection:
    """Blocks of runs, and where to find them. Rows are numbered through the blocks, and an earlier source wins."""

    blocks: Sequence[Block]
    sources: Sequence[Path]
    """Files, or the folders of jobs."""
    same_as: Sequence[Sequence[Setup]] = ()
    """For each block, the other setups under which its runs are stored."""

    @classmethod
    def from_json(cls, fields: Mapping[str, Any]) -> "Selection":
        same_as = [list(map(Setup.from_json, setups)) for setups in fields["same_as"]]
        return cls(list(map(Block.from_json, fields["blocks"])), list(map(Path, fields["sources"])), same_as)

    def as_json(self) -> dict[str, Any]:
        return {
            "blocks": [block.as_json() for block in self.blocks],
            "sources": [source.as_posix() for source in self.sources],
            "same_as": [[setup.as_json() for setup in setups] for setups in self.same_as],
        }

    @cached_property
    def starts(self) -> np.ndarray:
        return np.cumsum([0, *map(len, self.blocks)])

    @cached_property
    def matches(self) -> list[Match]:
        found = (self._match(file) for file in self._files)
        return [match for match in found if len(match.ours)]

    def as_stored(self) -> "Selection":
        """Add the files that users' code opened. The result finds the same runs even after those are edited."""
        stored: list[set[Setup]] = [set() for _ in self.blocks]
        for held in (held for match in self.matches for held in match.file.blocks):
            for number in self._served_by(held.setup):
                if _common_rows(self.blocks[number], held).size:
                    stored[number].add(held.setup)
        blocks = []
        for block, setups in zip(self.blocks, stored, strict=True):
            files = dict(sorted(file for setup in (block.setup, *setups) for file in setup.files))
            blocks.append(replace(block, setup=block.setup._replace(files=tuple(files.items()))))
        same_as = [sorted(setups - {block.setup}, key=repr) for block, setups in zip(blocks, stored, strict=True)]
        return Selection(blocks, [match.file.path for match in self.matches], same_as)

    @property
    def _files(self) -> Iterator[ResultFile]:
        for source in self.sources:
            yield from map(ResultFile.open, visible_files(source, ".parquet") if source.is_dir() else [source])

    @cached_property
    def _wanted(self) -> dict[Setup, list[int]]:
        """The numbers of the blocks that each setup may serve, whatever its files."""
        wanted: dict[Setup, list[int]] = defaultdict(list)
        for number, block in enumerate(self.blocks):
            for setup in {each._replace(files=()) for each in (block.setup, *self._others(number))}:
                wanted[setup].append(number)
        return wanted

    def _others(self, number: int) -> Sequence[Setup]:
        return self.same_as[number] if self.same_as else ()

    def _served_by(self, stored: Setup) -> Iterator[int]:
        for number in self._wanted.get(stored._replace(files=()), ()):
            if any(is_made_for(stored, each) for each in (self.blocks[number].setup, *self._others(number))):
                yield number

    def finals(self) -> Finals:
        values = {name: np.empty(self.starts[-1], dtype) for name, dtype in FINALS.items()}
        values |= {name: np.full(self.starts[-1], np.nan) for name in FEASIBILITY}
        found, archived = np.zeros(self.starts[-1], bool), 0
        versions: list[dict[str, str]] = []
        for match in self.matches:
            file, ours, theirs = match.among(~found[match.ours])
            for name, column in file.read(file.final_names).items():
                values[name][ours] = column.values[theirs]
            found[ours] = True
            archived += len(ours) * file.is_archived
            versions += [each for each in file.header["versions"] if each not in versions]
        self._refuse_missing(~found, "runs")
        return Finals({name: Column(column) for name, column in values.items()} | self._points(), versions, archived)

    def curves(self, needs: Sequence[Needs] | None = None) -> tuple[np.ndarray, dict[str, np.ndarray]]:
        """The values end to end, with the row of each. Those that `needs` names, or else all whole samples."""
        return self._lists([CURVES], ["curve"], needs)

    def traces(self, needs: Sequence[Needs] | None = None) -> tuple[np.ndarray, dict[str, np.ndarray]]:
        """As `curves`. A trace is numbered among those of its row's setup."""
        return self._lists(sorted({name for block in self.blocks for name in block.setup.listed}), list(TRACES), needs)

    def require(self, needs: Sequence[Needs]) -> None:
        for trace in sorted({name for each in needs for names in each.values() for name in names} - {TIMES}):
            self._suppliers(trace, needs)

    def _points(self) -> dict[str, Column]:
        """The column of best points, if any are stored. A run of a user's problem may be older than that."""
        missing = np.repeat([block.setup.keeps_points for block in self.blocks], np.diff(self.starts))
        parts = []
        for match in self.matches:
            if POINT in match.file.column_names and missing[match.ours].any():
                column = match.file.read([POINT])[POINT]
                _, ours, theirs = match.among(missing[match.ours] & (column.take(match.theirs)[1] > 0))
                values, lengths = column.take(theirs)
                parts.append((np.repeat(ours, lengths), values))
                missing[ours] = False
        if not any(len(rows) for rows, _ in parts):
            return {}
        rows, values = map(np.concatenate, zip(*parts, strict=True))
        order = np.argsort(rows, kind="stable")
        return {POINT: Column.of_rows(len(missing), rows[order], values[order])}

    def _match(self, file: ResultFile) -> Match:
        pairs, start = [np.empty((2, 0), int)], 0
        for held in file.blocks:
            for number in self._served_by(held.setup):
                pairs.append(_common_rows(self.blocks[number], held) + np.array([[self.starts[number]], [start]]))
            start += len(held)
        return Match(file, *np.concatenate(pairs, axis=1))

    def _lists(
        self, traces: Sequence[str], names: Sequence[str], needs: Sequence[Needs] | None
    ) -> tuple[np.ndarray, dict[str, np.ndarray]]:
        suppliers = {trace: self._suppliers(trace, needs) for trace in traces}
        parts = [{"row": np.empty(0, int), **{name: np.empty(0, TYPES[name]) for name in names}}]
        for place, match in enumerate(self.matches):
            if taken := {trace: found[place] for trace, found in suppliers.items() if len(found[place].ours)}:
                columns = match.file.read(names)
                parts += [self._take(trace, each, columns) for trace, each in taken.items()]
        joined = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
        order = np.lexsort([joined[name] for name in ("trace_evaluations", "row") if name in joined])
        return joined["row"][order], {name: joined[name][order] for name in names}

    def _suppliers(self, trace: str, needs: Sequence[Needs] | None) -> list[Match]:
        """The part of each match that supplies this list."""
        wanted = rows_with(trace, self.blocks, list(map(everything_in, self.blocks)) if needs is None else needs)
        missing, found = wanted.copy(), []
        for match in self.matches:
            holds = rows_with(trace, match.file.blocks, match.file.holdings)
            found.append(match.among(holds[match.theirs] & missing[match.ours]))
            missing[found[-1].ours] = False
        if needs is not None or not any(match.file.is_archived for match in self.matches):
            self._refuse_missing(missing, f"runs' traces {trace}" if trace else "runs' curves")
        sizes = [len(block.runs) for block in self.blocks for _ in block.functions]
        is_partial = np.repeat(np.add.reduceat(missing, np.cumsum([0, *sizes[:-1]])) > 0, sizes)
        return [match.among(~is_partial[match.ours]) for match in found]

    def _take(self, trace: str, match: Match, columns: Mapping[str, Column]) -> dict[str, np.ndarray]:
        taken = {name: column.take(match.theirs) for name, column in columns.items()}
        lengths = next(iter(taken.values()))[1]
        part = {"row": np.repeat(match.ours, lengths), **{name: values for name, (values, _) in taken.items()}}
        if trace == CURVES:
            if not lengths.all():
                raise InputError(f"{match.file.path} lacks curves that its header lists; delete it and {REBUILD}")
            return part
        keep = part["trace"] == np.repeat(_trace_numbers(trace, match.file.blocks)[match.theirs], lengths)
        part["trace"] = _trace_numbers(trace, self.blocks)[part["row"]]
        return {name: values[keep] for name, values in part.items()}

    def _refuse_missing(self, missing: np.ndarray, what: str) -> None:
        if missing.any():
            number, row = locate(self.starts, int(np.argmax(missing)))
            first = self.blocks[number].describe(row)
            stored = (held.setup for file in self._files for held in file.blocks)
            if edited := [name for setup in stored for name in differences(setup.files)]:
                raise InputError(f"{edited[0]} has changed since runs were made with it; {REBUILD}")
            raise InputError(f"{missing.sum():,} of {len(missing):,} {what} are missing, first {first}; {REBUILD}")


def locate(starts: np.ndarray, row: int) -> tuple[int, int]:
    """The part that holds a row, given where each starts, and the row's place within it."""
    number = int(np.searchsorted(starts, row, side="right")) - 1
    return number, row - int(starts[number])


def _trace_numbers(trace: str, blocks: Sequence[Block]) -> np.ndarray:
    numbers = [block.setup.traces.index(trace) if trace in block.setup.traces else -1 for block in blocks]
    return np.repeat(np.array(numbers, TYPES["trace"]), list(map(len, blocks)))


def _common_rows(first: Block, second: Block) -> np.ndarray:
    functions, runs = _common(first.functions, second.functions), _common(first.runs, second.runs)
    widths = np.array([len(first.runs), len(second.runs)])
    return (functions[:, :, None] * widths[:, None, None] + runs[:, None, :]).reshape(2, -1)


def _common(first: Sequence[object], second: Sequence[object]) -> np.ndarray:
    """The positions in each of the items that both have."""
    places = {item: position for position, item in enumerate(second)}
    pairs = [(position, places[item]) for position, item in enumerate(first) if item in places]
    return np.array(pairs, int).reshape(-1, 2).T
