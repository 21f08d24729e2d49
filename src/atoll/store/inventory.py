"""Find which runs are stored, and where. A set of runs is a bit mask, so that millions stay cheap."""

import re
from bisect import insort
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from atoll.store.gather import Selection
from atoll.store.identity import Block, Setup
from atoll.store.resultfile import ResultFile
from atoll.store.revisions import changes_since, serves, settings_of, unwatched
from atoll.store.uses import TIMES, Needs

Home = tuple[str, str]
"""A study and one of its experiments."""
Masks = dict[str, int]
"""For each function, a set of runs."""
JOB_FOLDER = re.compile("[0-9a-f]{16}")
NOTHING: frozenset[str] = frozenset()
NOT_KEPT = "their files lack curves, traces, times or best points that the study needs"


@cache
def mask_of(runs: tuple[int, ...]) -> int:
    return sum(1 << run for run in runs)


@cache
def runs_in(mask: int) -> tuple[int, ...]:
    return tuple(run for run, bit in enumerate(reversed(f"{mask:b}")) if bit == "1")


def blocks_of(setup: Setup, masks: Masks) -> list[Block]:
    """Functions with the same runs share a block."""
    alike: dict[int, list[str]] = defaultdict(list)
    for function, mask in masks.items():
        alike[mask].append(function)
    return [Block(setup, tuple(functions), runs_in(mask)) for mask, functions in alike.items() if mask]


class Holding(NamedTuple):
    source: Path
    block: Block
    kept: Needs | None = None
    """What an archive kept of these runs. A job keeps everything."""
    home: Home | None = None

    def functions_for(self, wanted: Block, needs: Needs, home: Home | None) -> Sequence[str]:
        if self.kept is None:
            return self.block.functions if set(wanted.setup.traces) <= set(self.block.setup.traces) else ()
        if self.block.setup.lacks_points_for(wanted.setup):
            return ()
        if not needs:
            return self.block.functions
        # Times from the archive's machines must not be set beside those of another experiment's own runs.
        times = {TIMES} if home == self.home else NOTHING
        kept = self.kept
        return [each for each in self.block.functions if needs.get(each, NOTHING) <= kept.get(each, NOTHING) | times]


class Inventory:
    def __init__(self, files: Iterable[ResultFile] = ()) -> None:
        self._held: dict[Setup, list[Holding]] = defaultdict(list)
        self._sources: set[Path] = set()
        for file in files:
            if about := file.header.get("experiment"):
                self.add_archived(file.path, file.blocks, file.holdings, (about["study"], about["name"]))
            else:
                self.add(file.path.parent if JOB_FOLDER.fullmatch(file.path.parent.name) else file.path, file.blocks)

    def add(self, source: Path, blocks: Iterable[Block]) -> None:
        for block in blocks:
            self._insert(Holding(source, block))

    def add_archived(self, source: Path, blocks: Sequence[Block], kept: Sequence[Needs], home: Home) -> None:
        for block, lists in zip(blocks, kept, strict=True):
            self._insert(Holding(source, block, lists, home))

    def missing(self, wanted: Block, needs: Needs, home: Home | None = None) -> Masks:
        return self._find(wanted, needs, home)[1]

    def select(self, blocks: Sequence[Block], needs: Sequence[Needs], home: Home | None = None) -> Selection:
        """Find the files that hold these runs. Runs that no file holds are passed over."""
        found = [self._find(block, each, home)[0] for block, each in zip(blocks, needs, strict=True)]
        sources = {held.source: held.kept is None for holdings in found for held in holdings}
        same_as = [
            sorted({_as_planned(held.block.setup, block.setup) for held in holdings} - {block.setup}, key=repr)
            for block, holdings in zip(blocks, found, strict=True)
        ]
        return Selection(blocks, sorted(sources, key=lambda source: (sources[source], source)), same_as)

    def passed_over(self, unmade: Iterable[Block]) -> Iterator[tuple[str, int]]:
        """Yield each reason why stored runs have to be made again, with the number of those runs."""
        for block in unmade:
            left = dict.fromkeys(block.functions, mask_of(block.runs))
            for held in self._held.get(settings_of(block.setup), ()):
                if count := _take(left, held.block.functions, mask_of(held.block.runs)):
                    yield " and ".join(changes_since(held.block.setup, block.setup.files)) or NOT_KEPT, count

    def unwatched(self, wanted: Iterable[Block]) -> list[str]:
        """Say which edits would go unnoticed, for the stored runs of users' code that are reused."""
        holdings = (held for block in wanted if block.setup.own_code for held in self._find(block, {}, None)[0])
        return unwatched(held.block.setup for held in holdings)

    def has_runs_in(self, source: Path) -> bool:
        return source in self._sources

    def _insert(self, holding: Holding) -> None:
        self._sources.add(holding.source)
        # In this order, runs that are stored later seldom change where an experiment finds its own.
        insort(
            self._held[settings_of(holding.block.setup)],
            holding,
            key=lambda each: (each.kept is None, len(each.block.setup.traces), each.source),
        )

    def _find(self, wanted: Block, needs: Needs, home: Home | None) -> tuple[list[Holding], Masks]:
        missing = dict.fromkeys(wanted.functions, mask_of(wanted.runs))
        suppliers = [
            held
            for held in self._held.get(settings_of(wanted.setup), ())
            if serves(held.block.setup, wanted.setup)
            and _take(missing, held.functions_for(wanted, needs, home), mask_of(held.block.runs))
        ]
        return suppliers, {function: mask for function, mask in missing.items() if mask}


def _as_planned(stored: Setup, wanted: Setup) -> Setup:
    """Leave out the files that only a job sees, so that a step's order is the same before and after that job."""
    return stored._replace(files=wanted.files) if stored.files else stored


def _take(masks: Masks, functions: Iterable[str], runs: int) -> int:
    """Remove these runs of these functions, and say how many there were."""
    count = 0
    for function in functions:
        if common := masks.get(function, 0) & runs:
            masks[function] ^= common
            count += common.bit_count()
    return count
