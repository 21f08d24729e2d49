"""The rows of verdicts.csv, gathered by claim."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby

from atoll.claims.question import ALL_DIMENSIONS, INCONCLUSIVE, NOT_TESTABLE, REPRODUCED
from atoll.claims.record import Row


@dataclass(frozen=True)
class Claim:
    overall: Row
    dimensions: list[Row]
    readings: list[Row]
    """Those that were run."""

    @property
    def finding(self) -> str:
        """What we find, with the reason why a number that looks right does not settle the claim."""
        row = self.overall
        held = ", ".join(each.dimension for each in self.dimensions if each.verdict == REPRODUCED)
        if held and row.verdict != REPRODUCED:
            return f"{row.finding} The claim holds at D = {held}."
        if row.finding and row.verdict == INCONCLUSIVE:
            return f"{row.finding} That could be luck."
        return row.finding or row.evidence

    @property
    def evidence(self) -> list[str]:
        """A line for each dimension."""
        if len(self.dimensions) < 2:
            return [self.overall.evidence]
        is_mixed = len({row.verdict for row in self.dimensions}) > 1
        return [
            f"D = {row.dimension}{f', {row.verdict}' if is_mixed else ''}. {row.evidence}" for row in self.dimensions
        ]

    @property
    def remarks(self) -> str:
        """What a reader must know beside the evidence."""
        row = self.overall
        parts = [
            f"{row.substituted} With our stand-in it is {row.substitute_verdict}." if row.substitute_verdict else "",
            row.note,
            *self.changes,
            f"Short of the paper: {row.shortfall}." if row.shortfall and row.verdict != NOT_TESTABLE else "",
        ]
        return " ".join(filter(None, parts))

    @property
    def changes(self) -> list[str]:
        """A sentence for each other reading that changes the verdict."""
        changed: dict[tuple[str, str], list[str]] = {}
        for row in self.readings:
            if row.survives == "no":
                changed.setdefault((row.reading, row.verdict), []).append(row.dimension)
        return [
            f"With “{reading}”: {verdict} at D = {', '.join(dimensions)}."
            for (reading, verdict), dimensions in changed.items()
        ]


def claims_in(rows: Iterable[Row]) -> list[Claim]:
    claims = []
    for _, (overall, *rest) in groupby(rows, lambda row: row.number):
        run = [row for row in rest if row.dimension != ALL_DIMENSIONS]
        claims.append(Claim(overall, [row for row in run if not row.reading], [row for row in run if row.reading]))
    return claims
