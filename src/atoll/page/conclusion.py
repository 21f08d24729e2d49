"""A study's conclusion. It is composed from the verdicts on its main claims, so it cannot disagree with them."""

from collections import Counter
from collections.abc import Mapping, Sequence

from atoll.basics.wording import counted
from atoll.claims.question import INCONCLUSIVE, NOT_REPRODUCED, NOT_TESTABLE, REPRODUCED, VERDICTS
from atoll.page.claims import Claim

STABLE = 0.9
"""If fewer of the resamples give a verdict, their share is stated with it."""
# The verb, and the word before each of its clauses.
_PHRASES = {
    REPRODUCED: ("confirm", "that"),
    NOT_REPRODUCED: ("contradict the claim", "that"),
    INCONCLUSIVE: ("leave open", "whether"),
    NOT_TESTABLE: ("cannot test", "whether"),
}


def conclusion(claims: Sequence[Claim], gists: Mapping[str, str]) -> list[tuple[str, str, str]]:
    """A sentence for each verdict, as its subject, its verb and the rest. `gists` are by the claims' numbers."""
    main = [claim for claim in claims if claim.overall.headline]
    if claims and not main:
        counts = Counter(claim.overall.verdict for claim in claims)
        tally = _series([f"{counts[verdict]} {verdict}" for verdict in VERDICTS if counts[verdict]])
        return [(f"The study has {counted(len(claims), 'claim')}:", "", f"{tally}.")]
    sentences: list[tuple[str, str, str]] = []
    for verdict, (verb, link) in _PHRASES.items():
        if chosen := [claim for claim in main if _leading_verdict(claim) == verdict]:
            verb += "s" * (verdict == NOT_REPRODUCED and len(chosen) > 1)
            sentences.append(("They" if sentences else "The runs", verb, _clauses(chosen, link, gists)))
    return sentences


def _clauses(claims: Sequence[Claim], link: str, gists: Mapping[str, str]) -> str:
    """A limit that several claims all have is said once, at the end."""
    limits = [_limits(claim) for claim in claims]
    shared = [limit for limit in limits[0] if len(claims) > 1 and all(limit in own for own in limits)]
    clauses = []
    for claim, own in zip(claims, limits, strict=True):
        words = "; ".join(limit for limit in own if limit not in shared)
        clauses.append(f"{link} {_clause(claim, gists)}{f' ({words})' if words else ''}")
    return f"{_series(clauses)}{'; in each case ' * bool(shared)}{' and '.join(shared)}."


def _leading_verdict(claim: Claim) -> str:
    """A claim that holds in some dimensions and is open in the rest is confirmed, with those limits."""
    holds_somewhere = any(row.verdict == REPRODUCED for row in claim.dimensions)
    return REPRODUCED if claim.overall.verdict == INCONCLUSIVE and holds_somewhere else claim.overall.verdict


def _clause(claim: Claim, gists: Mapping[str, str]) -> str:
    gist = gists.get(claim.overall.number, "").strip().removesuffix(".")
    return gist or f"“{claim.overall.claim.strip().removesuffix('.')}”"


def _limits(claim: Claim) -> list[str]:
    row, verdict, limits = claim.overall, _leading_verdict(claim), []
    own = [each.dimension for each in claim.dimensions if each.verdict == verdict]
    if 0 < len(own) < len(claim.dimensions):
        others = [each.dimension for each in claim.dimensions if each.dimension not in own]
        left_open = f", but open at D = {_series(others, ' and ')}" * (verdict == REPRODUCED)
        limits.append(f"at D = {_series(own, ' and ')}{left_open}")
    if row.substitute_verdict:
        limits.append(f"with our substitute it is {row.substitute_verdict}")
    if row.fitted:
        limits.append("with a fitted reading")
    if verdict in (REPRODUCED, NOT_REPRODUCED):
        deciding = [row] if verdict == row.verdict else [each for each in claim.dimensions if each.dimension in own]
        if (share := min((float(each.stability) for each in deciding if each.stability), default=1)) < STABLE:
            limits.append(f"in only {100 * share:.0f} % of resamples")
        if any(each.survives == "no" and each.dimension in own for each in claim.readings):
            limits.append("depending on how the paper is read")
    return limits


def _series(parts: Sequence[str], last: str = ", and ") -> str:
    return last.join(filter(None, [", ".join(parts[:-1]), parts[-1]]))
