"""Rewrites the summary of the verdicts in Atoll's README. Run it in the repository: python -m atoll.page.summary"""

import re
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

import yaml

from atoll.claims.question import NO_CONTROL, REPRODUCED, VERDICTS
from atoll.claims.record import Row, read_rows
from atoll.page.claims import Claim, claims_in
from atoll.page.conclusion import STABLE
from atoll.page.site import markdown_text

_MARKS = re.compile(r"<!-- /?verdicts -->")


def with_summary(readme: str, root: Path) -> str:
    """The README, with the summary between its two marks made anew from the reference verdicts."""
    papers = {}
    for path in sorted((root / "reports" / "reference").glob("*/verdicts.csv")):
        study = yaml.safe_load((root / "config" / "studies" / f"{path.parent.name}.yaml").read_text("utf-8"))
        papers[study["citation"]] = claims_in(read_rows(path))
    counts = {paper: Counter(claim.overall.verdict for claim in claims) for paper, claims in papers.items()}
    totals = _table(
        ["Claims of", *map(str.capitalize, VERDICTS)],
        ([paper, *(str(count[verdict]) for verdict in VERDICTS)] for paper, count in counts.items()),
    )
    rows = []
    for paper, claims in papers.items():
        main = [claim for claim in claims if claim.overall.headline]
        rows += [["" if at else paper, claim.overall.claim, _verdict(claim)] for at, claim in enumerate(main)]
    before, _, after = _MARKS.split(readme)
    headlines = _table(["Paper", "Main claim", "Verdict"], rows)
    return f"{before}<!-- verdicts -->\n\n{totals}\n\n{headlines}\n\n<!-- /verdicts -->{after}"


def _verdict(claim: Claim) -> str:
    row = claim.overall
    if row.substitute_verdict:
        return f"{row.verdict}; {row.substitute_verdict} with our substitute"
    dimensions: dict[str, list[str]] = {}
    for each in claim.dimensions:
        doubt = f" (only in {share} of resamples)" if (share := _unstable_share(each)) else ""
        dimensions.setdefault(each.verdict, []).append(each.dimension + doubt)
    by_dimension = "; ".join(f"{verdict} at D = {', '.join(found)}" for verdict, found in dimensions.items())
    words = [by_dimension if len(dimensions) > 1 else row.verdict]
    if lacking := [each.dimension for each in claim.dimensions if each.control == NO_CONTROL]:
        words.append(f"with no control at D = {', '.join(lacking)}")
    if row.fitted:
        words.append("with a fitted reading")
    if row.paper_verdict == row.verdict != REPRODUCED:
        words.append("as on the paper's own numbers")
    if share := _unstable_share(row):
        words.append(f"but only in {share} of resamples")
    changes = any(each.survives == "no" for each in claim.readings)
    return ", ".join(words) + "; another reading of the paper changes this" * changes


def _unstable_share(row: Row) -> str:
    return f"{100 * float(row.stability):.0f} %" if row.stability and float(row.stability) < STABLE else ""


def _table(header: list[str], rows: Iterable[list[str]]) -> str:
    lines = [f"| {' | '.join(map(markdown_text, cells))} |" for cells in (header, *rows)]
    return "\n".join([lines[0], "|---" * len(header) + "|", *lines[1:]])


if __name__ == "__main__":
    page = Path("README.md")
    page.write_text(with_summary(page.read_text("utf-8"), Path()), encoding="utf-8", newline="\n")
