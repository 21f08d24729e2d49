import shutil

from small_study import ROOT

from atoll.claims.question import NOT_REPRODUCED, REPRODUCED
from atoll.claims.record import read_rows, write_rows
from atoll.page.summary import with_summary

README = (ROOT / "README.md").read_text("utf-8")


def test_the_readme_says_what_the_verdicts_do():
    assert with_summary(README, ROOT) == README, "run python -m atoll.page.summary"


def test_a_changed_verdict_changes_the_summary(tmp_path):
    shutil.copytree(ROOT / "config" / "studies", tmp_path / "config" / "studies")
    target = tmp_path / "reports/reference/leon2016/verdicts.csv"
    target.parent.mkdir(parents=True)
    row = read_rows(ROOT / target.relative_to(tmp_path))[0]._replace(claim="It | wins.", headline="yes")
    for verdict, counts in ((REPRODUCED, "1 | 0"), (NOT_REPRODUCED, "0 | 1")):
        write_rows(target, [row._replace(verdict=verdict, stability="0.600")])
        summary = with_summary(README, tmp_path)
        assert f"| Leon and Xiong (2016) | {counts} | 0 | 0 |" in summary
        assert f"| It \\| wins. | {verdict}, but only in 60 % of resamples |" in summary


def test_the_summary_says_when_another_reading_changes_a_verdict(tmp_path):
    shutil.copytree(ROOT / "config" / "studies", tmp_path / "config" / "studies")
    target = tmp_path / "reports/reference/leon2016/verdicts.csv"
    target.parent.mkdir(parents=True)
    row = read_rows(ROOT / target.relative_to(tmp_path))[0]._replace(headline="yes")
    for survives in ("yes", "no"):
        write_rows(target, [row, row._replace(reading="Another", dimension="10", survives=survives)])
        assert ("another reading of the paper changes this" in with_summary(README, tmp_path)) == (survives == "no")


def test_a_narrow_verdict_in_one_dimension_is_marked(tmp_path):
    shutil.copytree(ROOT / "config" / "studies", tmp_path / "config" / "studies")
    target = tmp_path / "reports/reference/leon2016/verdicts.csv"
    target.parent.mkdir(parents=True)
    row = read_rows(ROOT / target.relative_to(tmp_path))[0]._replace(headline="yes", control="", stability="1.000")
    firm = row._replace(dimension="10", verdict=NOT_REPRODUCED)
    narrow = row._replace(dimension="30", verdict=REPRODUCED, stability="0.172")
    write_rows(target, [firm._replace(dimension="all"), firm, narrow])
    words = "not reproduced at D = 10; reproduced at D = 30 (only in 17 % of resamples)"
    assert words in with_summary(README, tmp_path)
