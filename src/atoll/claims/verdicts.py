"""The rows of verdicts.csv: each claim, under each reading, in each dimension and in all of them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

from atoll.analysis.evidence import Evidence
from atoll.claims.question import ALL_DIMENSIONS, NOT_TESTABLE, REPRODUCED, VERDICTS, Case, Extent, Finding
from atoll.claims.record import Row
from atoll.claims.rules import decide
from atoll.claims.tables import verdicts_on
from atoll.claims.wording import all_combined, in_a_sentence


def verdict_rows(cases: Sequence[Case], evidence_for: Callable[[Case], Evidence], scale: str) -> Iterator[Row]:
    """A claim's own reading comes before the others."""
    own: dict[tuple[int, str], str] = {}
    for case in cases:
        for dimension, finding in _findings(case, evidence_for, scale).items():
            is_substituted = bool(case.substituted) and finding.verdict != NOT_TESTABLE
            verdict = NOT_TESTABLE if is_substituted else finding.verdict
            if not case.reading:
                own[case.number, dimension] = verdict
            survives = _survives(own.get((case.number, dimension)), verdict) if case.reading else ""
            extent = case.extents.get(dimension, Extent())
            is_summary = dimension == ALL_DIMENSIONS and len(case.dimensions) > 1
            yield Row(
                number=str(case.number),
                claim=case.claim,
                reading=case.reading,
                dimension=dimension,
                verdict=verdict,
                survives=survives,
                evidence=finding.evidence if is_summary else _evidence(finding),
                protocol=extent.protocol,
                shortfall=extent.shortfall,
                note="" if case.question.test == "none" else case.note,
                experiment=case.experiment,
                scale=scale,
                share=_share(finding, REPRODUCED),
                stability="" if finding.rests_on_share else _share(finding, finding.verdict),
                control=finding.control,
                paper_verdict=finding.paper.verdict if finding.paper else "",
                substituted=case.substituted,
                substitute_verdict=finding.verdict if is_substituted else "",
                fitted="yes" if case.is_fitted else "",
                headline="yes" if case.is_headline else "",
                gist=case.gist,
                finding=_what_we_find(case, finding),
                source=case.source,
            )


def _share(finding: Finding, verdict: str) -> str:
    return f"{finding.resampled.count(verdict) / len(finding.resampled):.3f}" if finding.resampled else ""


def _what_we_find(case: Case, finding: Finding) -> str:
    """A number that rests on a stand-in must not pass for the paper's."""
    words = in_a_sentence(case.question.test, finding.numbers, case.finding)
    return f"{case.substituted} {words}".strip() if words and not case.finding else words


def _evidence(finding: Finding) -> str:
    """The paper's own numbers matter where even they do not bear the claim out."""
    if not finding.paper or REPRODUCED in (finding.verdict, finding.paper.verdict):
        return finding.evidence
    return f"{finding.evidence} On the paper's own numbers it is {finding.paper.verdict}."


def overall(findings: Mapping[str, Finding]) -> Finding:
    if len(findings) == 1:
        return next(iter(findings.values()))
    by_verdict = {
        verdict: [dimension for dimension, finding in findings.items() if finding.verdict == verdict]
        for verdict in VERDICTS
    }
    found = {verdict: dimensions for verdict, dimensions in by_verdict.items() if dimensions}
    summary = "; ".join(f"{verdict} at D = {', '.join(dimensions)}" for verdict, dimensions in found.items())
    papers = {dimension: finding.paper for dimension, finding in findings.items() if finding.paper}
    controls = (f"D = {dimension}: {finding.control}" for dimension, finding in findings.items() if finding.control)
    if all(finding.distances for finding in findings.values()):
        outcomes = verdicts_on([column for finding in findings.values() for column in finding.distances])
    else:
        outcomes = all_combined(findings.values())
    return Finding(
        outcomes[0],
        f"{summary[0].upper()}{summary[1:]}.",
        tuple(outcomes[1:]),
        any(finding.rests_on_share for finding in findings.values()),
        " ".join(controls),
        overall(papers) if len(papers) == len(findings) else None,
        tuple(number for finding in findings.values() for number in finding.numbers),
    )


def _findings(case: Case, evidence_for: Callable[[Case], Evidence], scale: str) -> dict[str, Finding]:
    if case.question.test == "none":
        return {ALL_DIMENSIONS: Finding(NOT_TESTABLE, case.note)}
    if not case.dimensions:
        return {ALL_DIMENSIONS: Finding(NOT_TESTABLE, f"It has no runs at the {scale} scale.")}
    evidence = evidence_for(case)
    controls = evidence_for(replace(case, experiment=case.control_experiment)) if case.control_experiment else None
    findings = {str(dimension): decide(evidence, case.question, dimension, controls) for dimension in case.dimensions}
    return findings if case.reading else {ALL_DIMENSIONS: overall(findings), **findings}


def _survives(own: str | None, other: str) -> str:
    if own in (None, NOT_TESTABLE) or other == NOT_TESTABLE:
        return ""
    return "yes" if own == other else "no"
