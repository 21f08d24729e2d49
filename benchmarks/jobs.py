"""Whole processes: the start and memory of a job, compiling, and a second core."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import chdir
from dataclasses import dataclass
from pathlib import Path

import atoll
from atoll.jobs.job import Job
from atoll.planning.plan import make_plan
from atoll.store.identity import Block
from atoll.study.config import read_config
from benchmarks.processes import ROOT
from benchmarks.timing import Row, figure_row

# Two jobs, each about a fifth as long as those of the paper scale.
TWO_JOBS = """
experiments:
  two: {problems: cec2017, dimensions: [30], runs: 80, budget: 10000 D, configurations: [{algorithm: gpvajde}]}
"""
# A child's peak memory starts at its parent's, so a small process stands between.
LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(time.perf_counter() - start, used.ru_utime + used.ru_stime, used.ru_maxrss / 1024)
"""


@dataclass(frozen=True)
class Usage:
    wall: float
    cpu: float
    megabytes: float


def usage_of(arguments: list[str], folder: Path, **environment: str) -> Usage:
    """Of `python ARGUMENTS`, with all its children."""
    command = [sys.executable, "-c", LAUNCHER, sys.executable, *arguments]
    printed = subprocess.run(command, cwd=folder, env=os.environ | environment, check=True, stdout=subprocess.PIPE)
    return Usage(*map(float, printed.stdout.split()))


def usage_of_job(blocks: list[Block], folder: Path, **environment: str) -> Usage:
    """The command that the workflow's rule runs."""
    names = {f"{block.setup.suite}/{function}": function for block in blocks for function in block.functions}
    job = Job("benchmark", tuple(blocks), ("",) * len(blocks), names, seconds=0, megabytes=0)
    (folder / "order").write_text(json.dumps(job.order()))
    with tempfile.TemporaryDirectory() as results:
        return usage_of(["-m", "atoll", "step", "order", f"{results}/done"], folder, **environment)


def shortened(block: Block, budget: int) -> list[Block]:
    return [Block(block.setup._replace(budget=budget), block.functions, (1,))]


def warm_usage(blocks: list[Block], folder: Path) -> Usage:
    usage_of_job(blocks, folder)
    return usage_of_job(blocks, folder)


def paper_jobs(study: str, empty_folder: Path) -> list[Job]:
    config = read_config(ROOT / "config", given={"scale": "paper"}, only=[study])
    with chdir(empty_folder):
        return list(make_plan(config.read_studies()).jobs.values())


def start_and_memory(folder: Path) -> Iterator[Row]:
    block = next(each for job in paper_jobs("fister2021", folder) for each in job.blocks if each.setup.dimension == 30)
    idle = shortened(block, 1)
    cold, *warm = (usage_of_job(idle, folder, ATOLL_CACHE_DIR=str(folder / "cache")) for _ in range(4))
    yield figure_row("Start of a gPVajDE job on all of CEC2017, cold: compiling", cold.cpu, "s")
    yield figure_row("The same, warm", min(each.cpu for each in warm), "s")
    yield figure_row("Its peak memory, warm", max(each.megabytes for each in warm), "MB")
    blocks = (each for job in paper_jobs("weber2010", folder) for each in job.blocks)
    block = next(each for each in blocks if each.setup.dimension == 1000 and each.setup.algorithm == "pde")
    large = warm_usage(shortened(block, 10_000), folder)
    yield figure_row("Peak memory of a PDE job at n = 1,000", large.megabytes, "MB")


def second_core(folder: Path) -> Iterator[Row]:
    (folder / "scaling.yaml").write_text(TWO_JOBS)
    used = {}
    for cores in (1, 2):
        (work := folder / f"cores-{cores}").mkdir()
        settings = ["scale=paper", f"studies={folder / 'scaling.yaml'}", "runs_per_job=40"]
        command = ["-m", "snakemake", "-s", str(ROOT / "Snakefile"), "--cores", str(cores), "--config", *settings]
        used[cores] = usage_of(command, work)
    overhead = 1 - atoll.load_results(work / "results/paper")["seconds"].sum() / used[2].cpu
    yield figure_row("A study of two jobs, two cores against one", used[1].wall / used[2].wall, "×")
    yield figure_row("Snakemake and start-up, share of its CPU time", 100 * overhead, "%")


def measure() -> list[Row]:
    rows = []
    for group in (start_and_memory, second_core):
        with tempfile.TemporaryDirectory() as folder:
            rows += group(Path(folder))
    return rows
