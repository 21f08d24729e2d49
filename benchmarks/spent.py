"""What the archived runs cost, from their stored seconds, beside what `atoll plan` expects. This makes no run."""

from collections import defaultdict
from pathlib import Path

import numpy as np

from atoll.planning.costs import Costs
from atoll.store.archive import open_archive
from atoll.store.identity import Block, Setup
from atoll.store.resultfile import ResultFile
from atoll.store.revisions import run_key

ARCHIVE = Path(__file__).parents[1] / "reports" / "reference"

Counted = dict[tuple[Setup, str], set[int]]


def spent_on_new_runs(piece: ResultFile, counted: Counted) -> np.ndarray:
    """Runs, evaluations, seconds and expected seconds. A run that several experiments or settings share counts once."""
    is_new, expected, costs = [], 0.0, Costs()
    for block in piece.blocks:
        key = run_key(block.setup)
        for function in block.functions:
            known = counted.setdefault((key, function), set())
            is_new += [run not in known for run in block.runs]
            expected += costs.seconds(Block(block.setup, (function,), tuple(set(block.runs) - known)))
            known.update(block.runs)
    columns = piece.read(["evaluations", "seconds"]).values()
    return np.array([sum(is_new), *(column.values[is_new].sum() for column in columns), expected])


def measure() -> list[dict[str, str]]:
    counted: Counted = {}
    totals: dict[str, np.ndarray] = defaultdict(lambda: np.zeros(4))
    for (study, _), pieces in sorted(open_archive(ARCHIVE).items()):
        for piece in pieces:
            totals[f"`{study}`"] += spent_on_new_runs(piece, counted)
    totals["All"] = np.sum(list(totals.values()), axis=0)
    return [
        {
            "Study": name,
            "Runs": f"{runs:,.0f}",
            "Evaluations, in billions": f"{evaluations / 1e9:.1f}",
            "Core-hours": f"{seconds / 3600:.2f}",
            "Core-hours that `atoll plan` expects": f"{expected / 3600:.2f}",
        }
        for name, (runs, evaluations, seconds, expected) in totals.items()
    ]
