"""Write an experiment's best points as a CSV file."""

import sys
from pathlib import Path

import pandas as pd

from atoll.basics.wording import counted, one_line
from atoll.report.text import csv_text
from atoll.store.columns import FEASIBILITY, POINT
from atoll.store.files import staged
from atoll.store.frames import Collected
from atoll.store.resultfile import open_collected

FILE = "best_points.csv"


def write_points(collected: Path, folder: Path) -> None:
    """A row for each run whose point is stored. With no such run there is no file."""
    experiment = Collected(open_collected(collected))
    expected = sum(len(block) for block in experiment.file.blocks if block.setup.keeps_points)
    runs = experiment.tidy()
    runs = runs.dropna(subset=POINT) if POINT in runs else runs[:0]
    if len(runs) < expected:
        print(
            f"atoll: note: {collected} has {counted(expected - len(runs), 'run')} of your own problems with no stored"
            " point. To make them again, add `best_points: true` to the study.",
            file=sys.stderr,
        )
    if len(runs):
        texts = {name: [csv_text(one_line(text)) for text in runs[name]] for name in ("label", "function")}
        feasibility = [name for name in FEASIBILITY if name in experiment.file.column_names]
        keys = runs[["label", "dimension", "function", "run", "error", *feasibility]].assign(**texts)
        points = pd.DataFrame([dict(enumerate(point, 1)) for point in runs[POINT]], runs.index).add_prefix("x")
        with staged(folder / FILE) as partial:
            keys.join(points).to_csv(partial, index=False, lineterminator="\n")
