"""Make stored runs again and compare their bits."""

import random
from collections import defaultdict
from collections.abc import Generator, Mapping, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, as_completed
from math import inf
from multiprocessing import active_children
from pathlib import Path
from typing import NamedTuple

import numpy as np

from atoll.basics.children import FORK, end_with_parent
from atoll.basics.errors import InputError, located
from atoll.perform import measure
from atoll.store.columns import FEASIBILITY, LISTS, POINT, TYPES, Column
from atoll.store.gather import locate
from atoll.store.identity import Block
from atoll.store.resultfile import ResultFile, open_all, result_paths
from atoll.store.revisions import changes_since


class StoredRun(NamedTuple):
    path: Path
    block: Block
    row: int
    """Its place among the block's runs."""
    seconds: float
    exact: Mapping[str, np.ndarray]
    """The stored values that a repeat must give, by column."""


class Sample(NamedTuple):
    runs: list[StoredRun]
    passed_over: list[tuple[str, str]]
    """Each algorithm and suite whose runs all took too long."""


def draw_sample(place: Path, size: int, seed: int | None = None, max_seconds: float = inf) -> Sample:
    """Check every file's checksums, and choose at random among the runs that took at most so many seconds."""
    files = open_all(result_paths(place))
    is_slow = np.concatenate([file.read(["seconds"])["seconds"].values > max_seconds for file in files])
    starts = np.cumsum([0, *map(len, files)])
    chosen: dict[int, list[int]] = defaultdict(list)
    for row in _choose_rows(files, is_slow, size, random.Random(seed)):
        number, row_in_file = locate(starts, row)
        chosen[number].append(row_in_file)
    runs = []
    for number, file in enumerate(files):
        columns = file.read(file.column_names)
        runs += [_stored_run(file, columns, row) for row in chosen[number]]
    found = {(block.setup.algorithm, block.setup.suite) for file in files for block in file.blocks}
    return Sample(runs, sorted(found - {(run.block.setup.algorithm, run.block.setup.suite) for run in runs}))


def _choose_rows(files: Sequence[ResultFile], is_slow: np.ndarray, size: int, chance: random.Random) -> list[int]:
    """A run of each algorithm on each suite, as each version of their code stored it, then others up to the size."""
    kinds: dict[tuple[str, str, str], list[np.ndarray]] = defaultdict(list)
    start = 0
    for block in (block for file in files for block in file.blocks):
        quick = start + np.flatnonzero(~is_slow[start : start + len(block)])
        if len(quick):
            kinds[block.setup.algorithm, block.setup.suite, block.setup.code].append(quick)
        start += len(block)
    rows = {int(block[chance.randrange(len(block))]) for block in map(chance.choice, kinds.values())}
    quick = np.flatnonzero(~is_slow)
    drawn = quick[chance.sample(range(len(quick)), min(size, len(quick)))].tolist()
    others = [row for row in drawn if row not in rows]
    return sorted([*rows, *others[: max(size - len(rows), 0)]])


def _stored_run(file: ResultFile, columns: Mapping[str, Column], row: int) -> StoredRun:
    number, row_in_block = locate(np.cumsum([0, *map(len, file.blocks)]), row)
    names = {"error", "evaluations", POINT, *FEASIBILITY} if file.is_archived else columns.keys() - {"seconds"}
    exact = {name: column.take(np.array([row]))[0] for name, column in columns.items() if name in names}
    return StoredRun(file.path, file.blocks[number], row_in_block, float(columns["seconds"].values[row]), exact)


def repeat_all(runs: Sequence[StoredRun], cores: int) -> Generator[str | None, None, None]:
    """Yield, as each run ends, a line that says how it differs, or None if it does not."""
    earlier_children = set(active_children())
    with ProcessPoolExecutor(min(cores, len(runs)), FORK, end_with_parent) as pool:
        try:
            # The longest go first, so that no core is left alone with one at the end.
            tasks = [pool.submit(_repeat, run) for run in sorted(runs, key=lambda run: -run.seconds)]
            for task in as_completed(tasks):
                yield task.result()
        except BrokenExecutor:
            raise InputError("a process that repeats runs has crashed or was killed") from None
        except BaseException:
            # After Ctrl-C or a refusal, the pool would otherwise finish every run before it closed.
            for child in set(active_children()) - earlier_children:
                child.kill()
            raise


def _repeat(run: StoredRun) -> str | None:
    with located(run.path):
        fresh = measure(run.block.setup, *run.block.at(run.row))
        changes = changes_since(run.block.setup)
    differences = []
    for name, stored in run.exact.items():
        now = np.array(fresh[name], TYPES[name], ndmin=1)
        if stored.tobytes() != now.tobytes() and (name != POINT or len(stored)):
            differences.append(name if name in LISTS else f"{name} was {stored[0].item()!r}, now {now[0].item()!r}")
    if not differences:
        return None
    cause = f" ({' and '.join(changes)})" if changes else ""
    return f"{run.path}: {run.block.describe(run.row)} differs{cause}: {'; '.join(differences)}"
