"""The test `table`: how far our runs lie from a published column, and how far another algorithm's do."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from atoll.analysis.agreement import Pairing, counterparts, pairings
from atoll.analysis.distance import DIFFERS, FARTHEST, IS_CLOSE, LEAST_RUNS, MATCHES, distance, likeness, mean_distance
from atoll.analysis.evidence import Evidence
from atoll.analysis.published import Publication
from atoll.analysis.resamples import picked
from atoll.analysis.samples import names_in
from atoll.basics.wording import counted
from atoll.claims.blocks import publication_of
from atoll.claims.question import INCONCLUSIVE, NOT_REPRODUCED, PARTLY, REPRODUCED, Finding, Question, UntestableError
from atoll.claims.wording import combined
from atoll.report.view import listed

_VERDICTS = {MATCHES: REPRODUCED, IS_CLOSE: PARTLY, DIFFERS: NOT_REPRODUCED}
_MOST_NAMED = 2
_NAMES = {"std": "deviation"}


def table(evidence: Evidence, question: Question, random: np.random.Generator, controls: Evidence | None) -> Finding:
    statistic, publication = question.options.get("statistic", "mean"), publication_of(evidence, question)
    columns = counterparts(names_in(evidence.runs["label"]), publication, question.options.get("published_labels"))
    cells = list(pairings(evidence, publication, statistic, columns))
    reasons = Counter(cell.reason for cell in cells if cell.reason)
    cells = [cell for cell in cells if not cell.reason and cell.cell[1] not in question.fitted_on]
    if not cells:
        name, why = _NAMES.get(statistic, statistic), listed(reasons) or "not published"
        raise UntestableError(f"No {name} is comparable with a published one ({why}).")

    words, means, nearest = [], [], []
    for label in dict.fromkeys(cell.cell[2] for cell in cells):
        own = [cell for cell in cells if cell.cell[2] == label]
        distances = np.array([_distance(cell, statistic, random) for cell in own])
        words.append(_described(label, own, distances[:, 0]))
        if not np.isnan((mean := mean_distance(distances))[0]):
            # A resample may leave every cell zero on both sides.
            means.append(np.nan_to_num(mean).tolist())
        if controls:
            nearest += _others(own, controls, question.controls.get(label, ()), publication, statistic)
    runs = min(len(cell.errors) for cell in cells)
    control = "Nearest other algorithm: {1}, at {0:.2f}.".format(*min(nearest)) if nearest else ""
    words += [
        f"Not comparable: {reasons.total()} ({listed(reasons)})." if reasons else "",
        f"A match takes {LEAST_RUNS} runs." if runs < LEAST_RUNS else "",
        control,
    ]
    verdict, *resampled = verdicts_on(means, runs) or [INCONCLUSIVE]
    return Finding(
        verdict,
        " ".join(filter(None, words)),
        tuple(resampled),
        control=control,
        numbers=tuple(mean[0] for mean in means),
        distances=tuple(means) if runs >= LEAST_RUNS else (),
    )


def verdicts_on(columns: Sequence[Sequence[float]], runs: int = LEAST_RUNS) -> list[str]:
    """In the results and in each resample, from the distances of one or more columns."""
    return [_verdict(each, runs) for each in np.transpose(columns)]


def _verdict(columns: np.ndarray, runs: int) -> str:
    """Chance often leaves one of several columns only close, so it is enough that their average matches."""
    found = [likeness(each, runs) for each in columns]
    if likeness(columns.mean(), runs) == MATCHES and DIFFERS not in found:
        return REPRODUCED
    return combined([_VERDICTS.get(each, INCONCLUSIVE) for each in found])


def _described(label: str, cells: Sequence[Pairing], distances: np.ndarray) -> str:
    if not (informative := int(np.sum(~np.isnan(distances)))):
        return f"{label} is zero on both sides."
    far = [cell.cell[1] for cell, each in zip(cells, distances, strict=True) if each == FARTHEST]
    exceptions = f", far off on {listed(far) if len(far) <= _MOST_NAMED else len(far)}" if far else ""
    return f"{label}: distance {np.nanmean(distances):.2f} over {counted(informative, 'function')}{exceptions}."


def _distance(cell: Pairing, statistic: str, random: np.random.Generator | None = None) -> np.ndarray:
    """With resamples if there is a generator."""
    assert cell.printed is not None
    samples = np.sort(cell.errors[picked(np.array([len(cell.errors)]), random)]) if random else cell.errors[None]
    return distance(samples, cell.printed, statistic)


def _others(
    cells: Sequence[Pairing], controls: Evidence, allowed: Sequence[str], publication: Publication, statistic: str
) -> list[tuple[float, str]]:
    """The distance and label of each other configuration that has runs on the same cells of the same column."""
    functions = {cell.cell[1] for cell in cells}
    others = [other for other in names_in(controls.runs["label"]) if other in allowed]
    paired = list(pairings(controls, publication, statistic, dict.fromkeys(others, cells[0].algorithm)))
    found = []
    for other in others:
        theirs = [cell for cell in paired if cell.cell[2] == other and cell.cell[1] in functions and not cell.reason]
        if len(theirs) == len(functions):
            (mean,) = mean_distance(_distance(cell, statistic) for cell in theirs)
            found.append((float(np.nan_to_num(mean)), other))
    return found
