"""The test `table`: whether our runs give a published column, and whether another algorithm's would too."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from atoll.analysis.agreement import Pairing, counterparts, pairings
from atoll.analysis.equivalence import judge
from atoll.analysis.evidence import Evidence
from atoll.analysis.published import Publication
from atoll.analysis.resamples import picked
from atoll.analysis.samples import names_in
from atoll.basics.wording import counted
from atoll.claims.blocks import publication_of
from atoll.claims.duels import ALPHA
from atoll.claims.question import NO_CONTROL, Finding, Groups, Question, UntestableError
from atoll.claims.wording import finding_from
from atoll.report.view import listed

LEAST_CONSISTENT, MOST_OFF, TOO_MANY_DIFFERING = 0.75, 0.10, 0.20
_NAMES = {"std": "deviation"}


class Score(NamedTuple):
    """Counts of cells, for the results and for each resample."""

    consistent: np.ndarray
    differing: np.ndarray
    off: np.ndarray
    """Those where our value is beyond the margin. Unlike the differing ones, a wider spread makes them no fewer."""
    informative: np.ndarray
    """Those that are not zero on both sides."""

    @property
    def passes(self) -> np.ndarray:
        enough = self.consistent >= LEAST_CONSISTENT * self.informative
        return (self.informative > 0) & enough & (self.off <= MOST_OFF * self.informative)

    @property
    def fails(self) -> np.ndarray:
        return self.differing > TOO_MANY_DIFFERING * self.informative

    @property
    def merit(self) -> tuple[bool, float]:
        return bool(self.passes[0]), self.consistent[0] / max(self.informative[0], 1)

    def __str__(self) -> str:
        return f"{self.consistent[0]} of {self.informative[0]}"


def _total(scores: Iterable[Score]) -> Score:
    return Score(*np.sum(list(scores), axis=0))


def _score(cells: Iterable[Pairing], statistic: str, random: np.random.Generator | None = None) -> Score:
    """With resamples if there is a generator."""
    scores = []
    for cell in cells:
        assert cell.printed is not None
        samples = np.sort(cell.errors[picked(np.array([len(cell.errors)]), random)]) if random else cell.errors[None]
        found = judge(samples, cell.printed, statistic, ALPHA)
        scores.append(Score(found.agrees, found.differs, found.is_off, ~found.both_zero))
    return _total(scores)


def table(evidence: Evidence, question: Question, random: np.random.Generator, controls: Evidence | None) -> Finding:
    statistic, publication = question.options.get("statistic", "mean"), publication_of(evidence, question)
    name = _NAMES.get(statistic, statistic)
    columns = counterparts(names_in(evidence.runs["label"]), publication, question.options.get("published_labels"))
    cells = list(pairings(evidence, publication, statistic, columns, ALPHA))
    reasons = Counter(cell.reason for cell in cells if cell.reason)
    fitted = [cell for cell in cells if not cell.reason and cell.cell[1] in question.fitted_on]
    cells = [cell for cell in cells if not cell.reason and cell.cell[1] not in question.fitted_on]
    if not cells:
        raise UntestableError(f"No {name} is comparable with a published one ({listed(reasons) or 'not published'}).")

    score = _score(cells, statistic, random)
    consistent, differing, off, informative = (int(each[0]) for each in score)
    undecided = informative - consistent - differing
    words = [f"Consistent with the published {name}s: {score}; different: {differing}; undecided: {undecided}."]
    if off > differing:
        words.append(f"Our value lies beyond the margin in {off}.")
    if informative < len(cells):
        words.append(f"Zero on both sides, and not counted: {len(cells) - informative}.")
    if reasons:
        words.append(f"Not comparable: {reasons.total()} ({listed(reasons)}).")
    if fitted:
        apart = _score(fitted, statistic)
        words.append(f"Not counted, since they were used to choose this reading: {apart} consistent.")

    best = _best_controls(cells, controls, question.controls, publication, statistic) if controls else {}
    control, is_passed = _describe_controls(best, len({cell.cell[2] for cell in cells}), columns)
    found = finding_from(score.passes & (not is_passed), score.fails, " ".join([*words, control]))
    return found._replace(control=control)


def _best_controls(
    cells: Sequence[Pairing], controls: Evidence, allowed: Groups, publication: Publication, statistic: str
) -> dict[str, tuple[str, Score]]:
    """For each of our labels, the other configuration that scores best on the same cells of the same column."""
    best = {}
    for label, column in dict.fromkeys((cell.cell[2], cell.algorithm) for cell in cells):
        functions = {cell.cell[1] for cell in cells if cell.cell[2] == label}
        others = [other for other in names_in(controls.runs["label"]) if other in allowed.get(label, ())]
        found = list(pairings(controls, publication, statistic, dict.fromkeys(others, column), ALPHA))
        scores = {}
        for other in others:
            theirs = [cell for cell in found if cell.cell[2] == other and cell.cell[1] in functions and not cell.reason]
            if len(theirs) == len(functions):
                scores[other] = _score(theirs, statistic)
        if scores:
            best[label] = max(scores.items(), key=lambda each: each[1].merit)
    return best


def _describe_controls(
    best: Mapping[str, tuple[str, Score]], labels: int, columns: Mapping[str, str]
) -> tuple[str, bool]:
    """A sentence, and whether the controls pass as the claim's own columns would."""
    if not best:
        return NO_CONTROL, False
    total = _total(score for _, score in best.values())
    if len(best) == 1:
        words = f"The control, {next(iter(best.values()))[0]}, gets {total}."
    else:
        each = listed(f"{other} {score} against {columns[label]}" for label, (other, score) in best.items())
        words = f"The controls get {total}: {each}."
    if alike := [f"{label} from {other}" for label, (other, score) in best.items() if score.passes[0]]:
        words += f" The table cannot tell {', or '.join(alike)}."
    if len(best) < labels:
        words += f" No control was run for {counted(labels - len(best), 'column')}."
    return words, bool(total.passes[0])
