"""The table of main claims: what a paper says, what we find, and the verdict. All of it comes from verdicts.csv."""

from collections.abc import Sequence
from typing import NamedTuple

from atoll.basics.wording import sentence
from atoll.claims.wording import combined
from atoll.page.claims import Claim


class Line(NamedTuple):
    says: str
    finding: str
    verdict: str
    depends_on_reading: bool


def main_claims(claims: Sequence[Claim]) -> list[Claim]:
    """All of them, if the study marks none."""
    return [claim for claim in claims if claim.overall.headline] or list(claims)


def overview(claims: Sequence[Claim]) -> list[Line]:
    """Main claims that have the same gist share a line."""
    groups: dict[tuple[str, str], list[Claim]] = {}
    for claim in main_claims(claims):
        row = claim.overall
        groups.setdefault((row.gist, "") if row.gist else (row.claim, row.number), []).append(claim)
    return [
        Line(
            _as_sentence(says),
            " ".join(dict.fromkeys(claim.finding for claim in group)),
            combined([claim.overall.verdict for claim in group]),
            any(claim.changes for claim in group),
        )
        for (says, _), group in groups.items()
    ]


def _as_sentence(clause: str) -> str:
    """A name such as jDE keeps its small first letter."""
    text = sentence(clause)
    first = text.partition(" ")[0]
    return text[:1].upper() + text[1:] if first.isalpha() and first.islower() else text
