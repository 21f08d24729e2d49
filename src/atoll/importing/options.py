"""What a user can say about result files. The command line and a study's `competitors` share these settings."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import permutations

from atoll.basics.competitions import find_competition
from atoll.basics.errors import InputError, unknown
from atoll.basics.limits import MAX_DIMENSION
from atoll.basics.parameters import Parameter

RANKED = ("mean", "median")
LABEL_ROLES = ("algorithm", "function", "dimension", "run", "evaluations", "statistic")
VALUE_ROLES = ("error", *RANKED)
ROLES = (*LABEL_ROLES, *VALUE_ROLES, "violation", "ignore")
ORIENTATIONS = tuple(map("-by-".join, permutations(("functions", "algorithms", "runs", "checkpoints"), 2)))
ORIENTATIONS += ("functions-by-dimensions", "algorithms-by-dimensions")

_DIMENSION = Parameter(0, "Dimension of the results whose files give none.", 0, MAX_DIMENSION)
_ZERO_BELOW = Parameter(0.0, "Errors under this count as 0.", 0)


@dataclass(frozen=True)
class Options:
    encoding: str | None = None
    decimal: str | None = None
    dimension: int = 0
    """For the files that state none."""
    columns: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """The headings that have each role. Each applies to the files that have it."""
    orientation: str | None = None
    sheet: str | None = None
    statistic: str | None = None
    """None asks for means, or for medians where a table has no means."""
    higher_is_better: bool = False
    competition: str | None = None
    """The one whose numbering, functions and threshold apply, and whose checkpoints are all kept."""
    zero_below: float = 0.0
    allow_incomplete: bool = False

    def __post_init__(self) -> None:
        _DIMENSION.check("dimension", self.dimension)
        _ZERO_BELOW.check("zero_below", self.zero_below)
        if self.decimal not in (None, ".", ","):
            raise InputError(f"decimal is {self.decimal!r}; allowed: '.' or ','")
        try:
            "a".encode("utf-8" if self.encoding is None else self.encoding)
        except (LookupError, TypeError, ValueError):
            raise InputError(f"unknown encoding {self.encoding!r}; examples: utf-8, cp1250, gbk") from None
        if self.orientation not in (None, *ORIENTATIONS):
            raise unknown("orientation", self.orientation, ORIENTATIONS)
        if self.statistic not in (None, *RANKED):
            raise unknown("statistic", self.statistic, RANKED)
        if self.competition is not None and find_competition(self.competition) and self.higher_is_better:
            raise InputError(f"{self.competition} compares errors, so --higher-is-better cannot be given with it")
        if self.zero_below and self.higher_is_better:
            raise InputError("--zero-below is for errors, and cannot be given with --higher-is-better")
        given: dict[str, str] = {}
        for role, headings in self.columns.items():
            if role not in ROLES:
                raise unknown("column role", role, ROLES)
            for heading in headings:
                if given.setdefault(heading, role) != role:
                    raise InputError(f"the column {heading!r} is given two roles, {given[heading]} and {role}")

    @property
    def sign(self) -> int:
        """The factor that makes lower better."""
        return -1 if self.higher_is_better else 1
