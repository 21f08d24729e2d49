"""How the rules' outcomes become verdicts, and their numbers words."""

from collections.abc import Collection, Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from atoll.claims.question import INCONCLUSIVE, NOT_REPRODUCED, PARTLY, REPRODUCED, Finding
from atoll.report.numbers import formatted

# For each test, the sentence around its number, unless the claim has its own.
_FINDINGS = {
    **dict.fromkeys(["better", "worse", "level"], "It wins {} of the runs."),
    "counts": "It wins {}.",
    "wins": "It has the lower mean on {}.",
    "solves": "It solves {}.",
    "best": "The best is {}.",
    "place": "Its sum of relative errors is {}.",
    "saving": "It saves {}.",
    "table": "Its distance from the table is {}.",
}
_FORMS = {"table": (".2f", ""), **dict.fromkeys(["wins", "solves"], (".0f", " of the functions"))}


def finding_from(
    holds: ArrayLike, fails: ArrayLike, evidence: str, numbers: Iterable[Any], partly: ArrayLike = False
) -> Finding:
    """From the rule's outcome on the results and on each resample."""
    outcomes = np.broadcast_arrays(fails, holds, partly)
    verdict, *resampled = np.select(outcomes, [NOT_REPRODUCED, REPRODUCED, PARTLY], INCONCLUSIVE).tolist()
    return Finding(verdict, evidence, tuple(resampled), numbers=tuple(numbers))


def combined(verdicts: Collection[str]) -> str:
    """The verdict on a whole, from those on its rivals, columns, dimensions or claims."""
    if len(set(verdicts)) == 1:
        return next(iter(verdicts))
    failures = sum(verdict == NOT_REPRODUCED for verdict in verdicts)
    if REPRODUCED in verdicts and 2 * failures <= len(verdicts):
        return PARTLY
    return NOT_REPRODUCED if failures else PARTLY if PARTLY in verdicts else INCONCLUSIVE


def all_combined(parts: Iterable[Finding]) -> list[str]:
    """In the results and in each resample. If a part has no resamples, the whole has none."""
    return list(map(combined, zip(*((part.verdict, *part.resampled) for part in parts), strict=False)))


def percent(share: float) -> str:
    return f"{100 * share:.0f}"


def in_a_sentence(test: str, numbers: Sequence[Any], template: str = "") -> str:
    """What we find, from the numbers of all the dimensions."""
    return (template or _FINDINGS[test]).replace("{}", _stated(test, numbers)) if numbers else ""


def _stated(test: str, numbers: Sequence[Any]) -> str:
    if test in ("best", "place"):
        *others, last = dict.fromkeys(numbers)
        return f"{', '.join(others)} or {last}" if others else str(last)
    if test == "counts":
        ours, theirs, total = np.sum(numbers, axis=0)
        return f"{ours} of {total} comparisons (the paper: {theirs})"
    form, unit = _FORMS.get(test, (".0f", " %"))
    return " to ".join(dict.fromkeys(formatted(each, form) for each in (min(numbers), max(numbers)))) + unit
