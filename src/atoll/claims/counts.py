"""The test `counts`: our wins, ties and losses by function, beside those that a paper prints."""

import numpy as np

from atoll.analysis.evidence import Evidence
from atoll.analysis.pairs import BETTER, WORSE, against_control
from atoll.analysis.resamples import has_few_runs
from atoll.analysis.samples import summarise
from atoll.claims.blocks import our_blocks
from atoll.claims.question import (
    INCONCLUSIVE,
    NOT_REPRODUCED,
    PARTLY,
    REPRODUCED,
    Finding,
    Question,
    UntestableError,
    members,
)
from atoll.claims.wording import combined

ALPHA = 0.05
SLACK = 0.2
"""The share of the functions by which our lead may fall short of the paper's."""


def counts(evidence: Evidence, question: Question, dimension: int) -> Finding:
    blocks, runs = our_blocks(evidence, question), evidence.runs
    (label,), functions = members(question.labels), len(blocks.cells)
    if functions < len(question.functions):
        raise UntestableError(f"Only {functions} of its {len(question.functions)} functions have results.")
    signs = against_control(summarise(runs), runs, label, question.by, "none", ALPHA, evidence.tolerances)
    verdicts, words, numbers = [], [], []
    for rival, by_dimension in question.published_counts.items():
        if (printed := by_dimension.get(str(dimension))) is None:
            raise UntestableError("The paper has no counts in this dimension.")
        won, lost = (int(((signs["label"] == rival) & (signs["outcome"] == each)).sum()) for each in (BETTER, WORSE))
        verdicts.append(_verdict(won - lost, printed[0] - printed[2], functions))
        words.append(f"{rival} {won}-{functions - won - lost}-{lost} ({'-'.join(map(str, printed))})")
        numbers.append((won, printed[0], functions))
    text = f"Wins-ties-losses, ours (the paper's): {'; '.join(words)}."
    if has_few_runs(blocks):
        return Finding(INCONCLUSIVE, f"{text} There are too few runs to decide.", numbers=tuple(numbers))
    return Finding(combined(verdicts), text, numbers=tuple(numbers))


def _verdict(lead: int, printed: int, functions: int) -> str:
    """A lead is the wins less the losses. A printed loss is kept by losing, and a printed draw by staying near it."""
    if printed == 0:
        return REPRODUCED if abs(lead) <= SLACK * functions else NOT_REPRODUCED
    shortfall = np.sign(printed) * (printed - lead)
    if 2 * shortfall > abs(printed):
        return NOT_REPRODUCED
    return REPRODUCED if shortfall <= SLACK * functions else PARTLY
