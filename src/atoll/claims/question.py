"""A claim with its patterns resolved, and what can come of it. The planner reads this, so it loads nothing heavy."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

REPRODUCED, PARTLY, NOT_REPRODUCED, INCONCLUSIVE, NOT_TESTABLE = VERDICTS = (
    "reproduced",
    "partly reproduced",
    "not reproduced",
    "inconclusive",
    "not testable",
)
ALL_DIMENSIONS = "all"

Groups = Mapping[str, Sequence[str]]
"""Each pattern, and the labels that it matches."""


@dataclass(frozen=True)
class Question:
    test: str
    labels: Groups = field(default_factory=dict)
    rivals: Groups = field(default_factory=dict)
    functions: Sequence[str] = ()
    """Empty for all."""
    measure: str = "error"
    trace: str = ""
    islands: str = ""
    """The trace whose last values stand for the islands, each of which then counts as a run."""
    place: int = 0
    options: Mapping[str, Any] = field(default_factory=dict)
    after: float = 0.0
    """The share of a run that passes before its trace counts."""
    at_least: int = 0
    fitted_on: Sequence[str] = ()
    """The functions that were used to choose the reading."""
    controls: Groups = field(default_factory=dict)
    """For each label of a table, the other configurations that are held against its column."""
    paired: bool = False
    """Each label meets only the rival in the same position."""
    published_counts: Mapping[str, Mapping[str, Sequence[int]]] = field(default_factory=dict)
    """The paper's wins, ties and losses, by rival and dimension."""
    by: str = "rank_sum"
    percent: float = 0.0

    @property
    def everyone(self) -> list[str]:
        return members(self.labels) + members(self.rivals)

    @property
    def recorded(self) -> str:
        """The trace that it reads, if any."""
        return self.trace or self.islands


class Extent(NamedTuple):
    """How much was run, in words."""

    protocol: str = ""
    shortfall: str = ""
    """What the paper scale has beyond that."""


@dataclass(frozen=True)
class Case:
    """One claim under one reading, at one scale."""

    number: int
    claim: str
    note: str
    reading: str
    """Empty for the study's own."""
    experiment: str
    question: Question
    extents: Mapping[str, Extent]
    """For each dimension that was run, and for ALL_DIMENSIONS; empty if nothing was."""
    control_experiment: str = ""
    """Where a table's controls were run, if not in `experiment`."""
    substituted: str = ""
    is_fitted: bool = False
    is_headline: bool = False
    gist: str = ""
    """The claim as a short clause, for the table of main claims."""
    finding: str = ""
    """A sentence with {} in the place of our number."""
    source: str = ""

    @property
    def experiments(self) -> list[str]:
        """Those whose runs it reads."""
        return list(filter(None, [self.experiment, self.control_experiment])) if self.dimensions else []

    @property
    def dimensions(self) -> list[int]:
        return [int(dimension) for dimension in self.extents if dimension != ALL_DIMENSIONS]

    @classmethod
    def from_json(cls, fields: Mapping[str, Any]) -> "Case":
        extents = {dimension: Extent(*extent) for dimension, extent in fields["extents"].items()}
        converted: dict[str, Any] = {"question": Question(**fields["question"]), "extents": extents}
        return cls(**{**fields, **converted})


class Finding(NamedTuple):
    verdict: str
    evidence: str
    resampled: tuple[str, ...] = ()
    """The verdict in each resample of the runs."""
    rests_on_share: bool = False
    """Whether the verdict comes from the share of resamples, each of which then only holds or fails."""
    control: str = ""
    paper: "Finding | None" = None
    """What the same rule makes of the paper's own numbers."""
    numbers: tuple[Any, ...] = ()
    """What the table of main claims states; `wording` knows their form for each test."""
    distances: tuple[Sequence[float], ...] = ()
    """Of a table with enough runs to match: each column's distance, in the results and in each resample."""


class UntestableError(Exception):
    """The runs, or the published cells, that a claim needs are lacking."""


def members(groups: Groups) -> list[str]:
    return list(dict.fromkeys(label for labels in groups.values() for label in labels))
