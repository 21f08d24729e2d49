from atoll.claims.question import INCONCLUSIVE, NOT_REPRODUCED, NOT_TESTABLE, PARTLY, REPRODUCED
from atoll.claims.record import Row
from atoll.page.claims import Claim
from atoll.page.overview import overview

BLANK = Row(*[""] * len(Row._fields))


def claim(number, verdict, readings=(), **fields):
    about = {"claim": f"Claim {number}.", "finding": f"Finding {number}.", "headline": "yes"}
    return Claim(BLANK._replace(number=str(number), verdict=verdict, **(about | fields)), [], list(readings))


def test_main_claims_have_a_line_each_and_minor_ones_none():
    claims = [
        claim(1, REPRODUCED, gist="two islands are best"),
        claim(2, NOT_REPRODUCED, headline=""),
        claim(3, INCONCLUSIVE, gist="jDE wins"),
        claim(4, NOT_TESTABLE, finding="", evidence="No runs."),
    ]
    assert overview(claims) == [
        ("Two islands are best.", "Finding 1.", REPRODUCED, False),
        ("jDE wins.", "Finding 3. That could be luck.", INCONCLUSIVE, False),
        ("Claim 4.", "No runs.", NOT_TESTABLE, False),
    ]


def test_claims_with_one_gist_share_a_line_and_a_verdict():
    claims = [claim(1, REPRODUCED, gist="It wins"), claim(2, NOT_REPRODUCED, gist="It wins")]
    assert overview(claims) == [("It wins.", "Finding 1. Finding 2.", PARTLY, False)]


def test_a_claim_that_holds_in_some_dimensions_names_them():
    rows = [BLANK._replace(dimension=at, verdict=each) for at, each in (("10", PARTLY), ("30", REPRODUCED))]
    (line,) = overview([Claim(claim(1, PARTLY).overall, rows, [])])
    assert line.finding == "Finding 1. The claim holds at D = 30."


def test_without_main_claims_all_are_shown():
    assert len(overview([claim(number, REPRODUCED, headline="", claim="The same.") for number in (1, 2)])) == 2


def test_only_a_reading_that_changes_the_verdict_is_mentioned():
    other = BLANK._replace(reading="Another", verdict=PARTLY, survives="no")
    kept = claim(1, REPRODUCED, [other._replace(verdict=REPRODUCED, survives="yes")])
    changed = claim(2, REPRODUCED, [other._replace(dimension=each) for each in ("30", "50")])
    assert [line.depends_on_reading for line in overview([kept, changed])] == [False, True]
    assert (kept.remarks, changed.remarks) == ("", "With “Another”: partly reproduced at D = 30, 50.")
