"""CEC2024's U-score, against the totals on its organisers' slides.

tests/data/cec2024-standings.csv is derived from the six entries' results, read as the organisers' script reads them.
It holds no error, only how each of an entry's 25 runs stands. A number up to 1,000 is the checkpoint at which the run
reached the target. A larger number orders the remaining runs by their final errors.
The entries are in the script's order.
"""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from made_up import evidence_of
from scipy.stats import rankdata

from atoll.analysis.scores import standing
from atoll.basics.competitions import CEC2024

PUBLISHED = {"L-SRTDE": 61_689, "RDE": 56_875, "BlockEA": 45_173, "mLSHADE": 43_218, "jSOa": 34_658, "iEACOP": 30_262}
STANDINGS = pd.read_csv(Path(__file__).parents[1] / "data" / "cec2024-standings.csv")
CHECKPOINTS, RUNS, FAR = 1000, 25, 10**6


def totals(ties):
    """Scores curves that stand as the table says. `ties` is a method of SciPy's `rankdata`."""
    errors, curves = {}, []
    for function, rows in STANDINGS.groupby("function"):
        stands = np.concatenate([np.array(text.split(), int) for text in rows["runs"]])
        order, has_reached = rankdata(stands, ties), stands <= CHECKPOINTS
        # The mean of these lies between 0 and FAR, so it parts the runs as the real target did.
        finals = np.where(has_reached, 0.0, FAR + order)
        steps = np.arange(1, len(stands) + 1)
        paths = np.where(steps >= order[:, None], finals[:, None], 2.0 * FAR)
        for entry, own in zip(rows["entry"], np.split(paths, len(rows)), strict=True):
            errors[entry, 30, f"F{function}"] = own[:, -1]
            index = pd.MultiIndex.from_product([range(1, RUNS + 1), steps], names=["run", "evaluations"])
            curve = pd.DataFrame({"error": own.ravel()}, index).reset_index()
            curves.append(curve.assign(label=entry, dimension=30, function=f"F{function}"))
    evidence = replace(evidence_of(errors), curves=lambda: pd.concat(curves, ignore_index=True), traces=pd.DataFrame)
    return standing(evidence, CEC2024).totals.set_index("label")["score"].to_dict()


def test_the_totals_are_exact_if_a_tie_goes_to_the_earlier_entry_as_in_the_script():
    assert totals("ordinal") == PUBLISHED


def test_splitting_the_ties_changes_no_place_and_no_total_by_more_than_two_in_a_thousand():
    found = totals("dense")
    assert list(found) == list(PUBLISHED)
    assert list(found.values()) == [61_702, 56_823, 45_146, 43_243.5, 34_717.5, 30_243]
    assert found == pytest.approx(PUBLISHED, rel=0.002)
