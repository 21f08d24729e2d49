"""The sentences that several rules share."""

import numpy as np
from numpy.typing import ArrayLike

from atoll.analysis.resamples import Blocks
from atoll.basics.wording import counted
from atoll.claims.question import INCONCLUSIVE, NOT_REPRODUCED, REPRODUCED, Finding, Question
from atoll.report.numbers import probability


def finding_from(holds: ArrayLike, fails: ArrayLike, evidence: str) -> Finding:
    """From the rule's outcome on the results and on each resample."""
    verdict, *resampled = np.where(fails, NOT_REPRODUCED, np.where(holds, REPRODUCED, INCONCLUSIVE)).tolist()
    return Finding(verdict, evidence, tuple(resampled))


def extent_of(blocks: Blocks, question: Question) -> str:
    measure = question.recorded or ("" if question.measure == "error" else question.measure)
    words = [
        f"by {measure}" if measure else "",
        f"after {100 * question.after:g} % of the run" if question.after else "",
    ]
    if len(blocks.cells) > 1:
        words.append(f"over {counted(len(blocks.cells), 'function')}")
    else:
        values = sum(len(cell.values) for cell in blocks.cells[0])
        words.append(f"among {counted(values, 'island' if question.islands else 'run')}")
    return " ".join(filter(None, words))


def standing(rival: str, ours: np.ndarray, theirs: np.ndarray, p: float, clear_lead: float, more: str = "") -> str:
    """From the ranks on each function. `clear_lead` is 0 unless the test is significant."""
    gains = np.round(theirs - ours, 9)
    lead = clear_lead or round(float(gains.mean()), 9)
    side = "ahead of" if lead > 0 else "behind" if lead < 0 else "level with"
    score = f"won {np.sum(gains > 0)}, lost {np.sum(gains < 0)}, " if len(gains) > 1 else ""
    numbers = "; ".join(filter(None, [f"{theirs.mean():.2f}", f"{score}p = {probability(p)}", more]))
    return f"{'significantly ' if clear_lead else ''}{side} {rival} ({numbers})"
