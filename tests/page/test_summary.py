"""The committed summaries say what the committed verdicts do, and stay short."""

from small_study import ROOT

from atoll.claims.record import read_rows
from atoll.page.claims import claims_in
from atoll.page.overview import overview
from atoll.page.site import markdown_text
from atoll.page.summary import with_summary

README = (ROOT / "README.md").read_text("utf-8")
REFERENCE = ROOT / "reports" / "reference"


def test_the_readme_has_the_table_of_the_reference_results():
    assert with_summary(README, ROOT) == README, "run python -m atoll.page.summary"
    assert with_summary(README.replace("**not reproduced**", "**reproduced**"), ROOT) == README


def test_the_table_says_what_the_verdicts_do_in_at_most_sixteen_lines():
    lines = [line for path in REFERENCE.glob("*/verdicts.csv") for line in overview(claims_in(read_rows(path)))]
    assert 5 <= len(lines) <= 16
    for line in lines:
        assert f"| {markdown_text(line.says)} | {markdown_text(line.finding)} | **{line.verdict}**" in README


def test_the_evidence_stays_under_six_thousand_words():
    assert len((REFERENCE / "README.md").read_text("utf-8").split()) < 6000
