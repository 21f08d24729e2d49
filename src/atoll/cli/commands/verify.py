"""Make a sample of stored runs again and compare their bits.

The sample has a run of every algorithm on every suite that is found. Every file's checksums are checked as well.
The exit status is 1 if a run differs, and 2 if a file is damaged.
"""

import argparse
import sys
from collections.abc import Iterator
from contextlib import closing
from math import ceil, inf
from pathlib import Path

from atoll.basics.errors import InputError

BAR = "{n} of {total} runs |{bar}| {elapsed}"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="a folder of results, or one result file")
    parser.add_argument("--sample", type=int, default=20, metavar="N", help="the fewest runs to repeat (default: 20)")
    parser.add_argument("--seed", type=int, help="fixes the sample, which otherwise differs from call to call")
    parser.add_argument(
        "--max-seconds", type=float, default=inf, metavar="S", help="pass over runs whose stored time is longer"
    )
    parser.add_argument("--cores", type=int, metavar="N", help="runs to repeat at once (default: one on each core)")


def run(arguments: argparse.Namespace) -> int:
    from joblib import cpu_count

    from atoll.basics.wording import counted
    from atoll.verifying.verify import draw_sample, repeat_all

    cores = cpu_count() if arguments.cores is None else arguments.cores
    for option, count in (("--sample", arguments.sample), ("--cores", cores)):
        if count < 1:
            raise InputError(f"{option} is {count}; allowed: a whole number of at least 1")
    if not arguments.max_seconds > 0:
        raise InputError(f"--max-seconds is {arguments.max_seconds:g}; allowed: a number above 0")
    runs, passed_over = draw_sample(arguments.folder, arguments.sample, arguments.seed, arguments.max_seconds)
    if not runs:
        raise InputError(f"every run in {arguments.folder} took more than {arguments.max_seconds:g} s")
    for algorithm, suite in passed_over:
        print(f"Passed over {algorithm} on {suite}, whose runs all took more than {arguments.max_seconds:g} s.")
    print(f"Repeating {counted(len(runs), 'run')} on {counted(min(cores, len(runs)), 'core')}.", flush=True)
    with closing(repeat_all(runs, cores)) as faults:
        different = _count_with_progress(faults, len(runs))
    algorithms, suites = {run.block.setup.algorithm for run in runs}, {run.block.setup.suite for run in runs}
    print(f"The sample covers {counted(len(algorithms), 'algorithm')} and {counted(len(suites), 'suite')}.")
    print(f"{len(runs) - different} of {len(runs)} runs gave the same bits.")
    return int(different > 0)


def _count_with_progress(faults: Iterator[str | None], total: int) -> int:
    """Print the faults and count them. A terminal gets a bar, and a log gets a line for each tenth of the runs."""
    from tqdm import tqdm

    count = 0
    with tqdm(faults, total=total, disable=None, leave=False, mininterval=0, miniters=1, bar_format=BAR) as bar:
        for done, fault in enumerate(bar, 1):
            if fault:
                bar.write(fault)
                count += 1
            if bar.disable and done % ceil(total / 10) == 0:
                print(f"Repeated {done} of {total}.", file=sys.stderr, flush=True)
    return count
