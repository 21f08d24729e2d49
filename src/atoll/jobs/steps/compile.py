"""Fill the compile cache, so that the jobs that follow do not each compile the same code."""

import os
from collections import defaultdict
from collections.abc import Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

from atoll.basics.children import FORK, end_with_parent
from atoll.jobs.preflight import examine_all
from atoll.own_code.names import algorithm_named
from atoll.store.files import staged
from atoll.store.identity import Block
from atoll.store.revisions import ALGORITHMS, SUITES
from atoll.verifying.fingerprints import check_bits

MOST_PROCESSES = 4


def carry_out(
    target: Path,
    algorithms: Sequence[Mapping[str, Any]],
    problems: Sequence[Mapping[str, Any]],
    own: Mapping[str, Any],
    cores: int,
) -> None:
    """`algorithms` has a block for each algorithm, and `problems` blocks that name every function.

    Checking their fingerprints compiles them, and stops a machine with other bits before it starts any job. `own` has
    the cases in which users' compiled algorithms are examined.
    """
    examine_all(own)
    by_loop: dict[object, list[Block]] = defaultdict(list)
    for block in map(Block.from_json, algorithms):
        by_loop[algorithm_named(block.setup.algorithm).loop].append(block)
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    # Forked processes inherit the imports. What one compiles, the others then load from the cache.
    with ProcessPoolExecutor(min(cores, usable, MOST_PROCESSES), FORK, end_with_parent) as pool:
        # Suites share base functions, so one process takes them all rather than several compiling the same.
        tasks = [pool.submit(check_bits, list(map(Block.from_json, problems)), [SUITES])]
        tasks += [pool.submit(check_bits, blocks, [ALGORITHMS]) for blocks in by_loop.values()]
        for task in tasks:
            task.result()
    with staged(target) as partial:
        partial.touch()
