"""Planning and aggregation at a tenth of the gPVajDE landscape and at all of it, with made-up errors.

Run alone with `python -m benchmarks.planning`.
"""

import json
import tempfile
from collections.abc import Iterator
from contextlib import chdir
from pathlib import Path

import numpy as np

from atoll.planning.plan import make_plan
from atoll.store.checkpoints import SHARES
from atoll.store.columns import TRACES, Column
from atoll.store.resultfile import write_results
from atoll.study.reader import read_study
from atoll.study.yamlfile import read_yaml
from benchmarks.jobs import ROOT, Usage, usage_of
from benchmarks.timing import Row

SNAKEMAKE = ["-m", "snakemake", "-s", str(ROOT / "Snakefile"), "--cores", "1"]
PAPER = ["--config", "scale=paper"]
# 70 of the grid's 702 points.
TENTH = {
    "islands": [1, 2, 4, 6, 9],
    "migration_probability": [0, 0.005],
    "max_population": [20, 40, 60, 80, 100, 130, 170],
}


def write_landscape(path: Path, grid: dict[str, list[float]]) -> None:
    study = read_yaml(ROOT / "config/studies/fister2021.yaml")
    study["experiments"] = {"landscape": study["experiments"]["landscape"] | {"grid": grid}}
    del study["claims"], study["readings"], study["main_figure"], study["glossary"]
    path.write_text(json.dumps(study))


def store_made_up_runs(study: Path) -> int:
    """In the files that the planned jobs would write. Returns the number of runs."""
    chance, total = np.random.default_rng(1), 0
    for job in make_plan([read_study(study, "paper")]).jobs.values():
        rows = sum(map(len, job.blocks))
        columns = {
            "error": Column(chance.lognormal(size=rows)),
            "evaluations": Column(np.ones(rows, "<i8")),
            "seconds": Column(chance.random(rows)),
            "curve": Column(chance.random(rows * len(SHARES)), np.arange(rows + 1) * len(SHARES)),
            **{name: Column(np.empty(0, dtype), np.zeros(rows + 1, "<i8")) for name, dtype in TRACES.items()},
        }
        write_results(job.folder / "runs.parquet", job.blocks, columns, versions=[])
        total += rows
    return total


def row(step: str, size: str, used: Usage) -> Row:
    return {"Step": step, "Size": size, "CPU s": f"{used.cpu:.1f}", "Peak MB": f"{used.megabytes:,.0f}"}


def landscape(folder: Path, grid: dict[str, list[float]]) -> Iterator[Row]:
    study = folder / "landscape.yaml"
    write_landscape(study, grid)
    config = [*PAPER, f"studies={study}"]
    planning = usage_of(["-m", "atoll", "plan", *config], folder)
    dry_run = usage_of([*SNAKEMAKE, "--dry-run", *config], folder)
    with chdir(folder):
        size = f"{store_made_up_runs(study):,} runs"
    yield row("`atoll plan`", size, planning)
    yield row("Dry run", size, dry_run)
    yield row("Aggregation: collect, rank, Fig. 4 and Table 3", size, usage_of([*SNAKEMAKE, *config], folder))
    yield row("A call with nothing to do", size, usage_of([*SNAKEMAKE, *config], folder))


def measure() -> list[Row]:
    rows: list[Row] = []
    for grid in (TENTH, {}):
        with tempfile.TemporaryDirectory() as folder:
            rows += landscape(Path(folder), grid)
    with tempfile.TemporaryDirectory() as folder:
        rows.append(row("Dry run", "every study", usage_of([*SNAKEMAKE, "--dry-run", *PAPER], Path(folder))))
        archive = f"archive={ROOT / 'reports/reference'}"
        used = usage_of([*SNAKEMAKE, "--dry-run", *PAPER, archive], Path(folder))
        rows.append(row("Dry run", "every study, with the archive", used))
    return rows


if __name__ == "__main__":
    for measured in measure():
        print(*measured.values(), sep="\t")
