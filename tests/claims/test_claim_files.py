"""From a claims file, through planning, to verdicts.csv."""

import re
from pathlib import Path

import pandas as pd
import pytest
import yaml
from claimed_study import BEATS, claimed
from made_up import published_cell
from small_study import DE, ROOT, build, write

from atoll.basics.errors import InputError
from atoll.claims.record import read_rows
from atoll.cli.main import main
from atoll.study.reader import read_study

RELEASED = ROOT / "tests" / "data" / "released-claims"
TABLE = {"claim": "It agrees.", "test": "table", "experiment": "main", "labels": ["DE 0.5"]}
COUNTS = {**TABLE, "test": "counts", "published_counts": {"DE 0.8": {10: [1, 1, 0]}}}
SAVING = {**BEATS, "test": "saving", "percent": 50}


@pytest.fixture(autouse=True)
def _working_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def verdicts(study):
    build(study)
    return pd.read_csv("reports/quick/small/verdicts.csv", dtype=str, keep_default_na=False)


@pytest.mark.parametrize(
    ("claim", "message"),
    [
        ({**BEATS, "test": "beter"}, "claims[0].test is 'beter'; allowed: better, worse"),
        ({**BEATS, "experiment": "mian"}, "claims[0]: unknown experiment 'mian'"),
        ({**BEATS, "labels": ["DE 0.5", "jDE*"]}, "labels: unknown label 'jDE*'"),
        ({**BEATS, "rivals": ["DE 0.5"]}, "rivals: unknown label 'DE 0.5'"),
        ({**BEATS, "functions": ["F2?"]}, "functions: unknown function 'F2?'"),
        ({**BEATS, "dimensions": [30]}, "unknown dimension 30"),
        ({**BEATS, "trace": "diversity"}, "unknown trace 'diversity'"),
        ({**BEATS, "islands": "best_fitness"}, "unknown trace 'best_fitness'"),
        ({**BEATS, "place": 1}, "claims[0]: unknown key 'place'"),
        ({**TABLE, "test": "better"}, "rivals is missing"),
        ({**TABLE, "test": "place", "place": 1, "labels": ["DE *"]}, "allowed for a place: one label"),
        ({**BEATS, "after": 0.9}, "it needs `trace`"),
        ({**BEATS, "test": "wins", "at_least": 3}, "at_least is 3, but the claim has 2 functions"),
        ({**TABLE, "controls": ["jDE"]}, "controls: unknown label 'jDE'"),
        ({**TABLE, "control_experiment": "other"}, "unknown experiment 'other'"),
        ({"claim": "No.", "test": "none"}, "note is missing"),
        ({**BEATS, "finding": "It wins 60 % of the runs."}, "`finding` needs {} once"),
        ({**COUNTS, "published_counts": {"DE 0.8": {10: [8, 2, 0]}}}, "add up to 10, but the claim has 2 functions"),
        ({**COUNTS, "published_counts": {"DE 0.8": {30: [1, 1, 0]}}}, "unknown dimension '30'"),
        ({**COUNTS, "published_counts": {"DE 0.8": {}}}, "there are none at D = 10"),
        ({**COUNTS, "published_counts": {"DE *": {10: [1, 1, 0]}}}, "unknown label 'DE *'"),
        ({**COUNTS, "published_counts": {"DE 0.8": {10: [1, 1]}}}, "published_counts"),
        ({**SAVING, "percent": 0}, "percent"),
        (TABLE, "the study has no key `published`"),
    ],
)
def test_a_slip_is_refused_while_planning(claim, message):
    with pytest.raises(InputError, match=f"^claims.yaml: .*{re.escape(message)}"):
        read_study(write(claimed(claim)), "smoke")


@pytest.mark.parametrize(
    ("claim", "message"), [({**BEATS, "paired": True}, "but 'DE \\*' matches 2"), (SAVING, "a saving: one label")]
)
def test_pairs_and_savings_need_one_rival_for_a_label(claim, message):
    with pytest.raises(InputError, match=message):
        read_study(write(claimed(claim, configurations=[{**DE, "grid": {"f": [0.5, 0.7, 0.8]}}])), "paper")


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"trace": "diversity", "measure": "error"}, "both trace and measure"),
        ({"trace": "diversity", "islands": "diversity"}, "both trace and islands"),
        ({"islands": "diversity", "options": {"published_columns": ["GADE"]}}, "published columns hold errors"),
    ],
)
def test_a_claim_compares_one_thing(keys, message):
    study = claimed({**BEATS, **keys}, traces=["diversity"])
    with pytest.raises(InputError, match=message):
        read_study(write({**study, "published": str(ROOT / "config/published/leon2016.csv")}), "smoke")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"published_tables": ["99"]}, "unknown published table '99'"),
        ({"published_labels": {"DE 0.5": "GAED"}}, "unknown published algorithm 'GAED'"),
        ({"alpha": 0.5}, "unknown key 'alpha'"),
    ],
)
def test_options_are_checked_against_the_published_file(options, message):
    study = {**claimed({**TABLE, "options": options}), "published": str(ROOT / "config/published/leon2016.csv")}
    with pytest.raises(InputError, match=message):
        read_study(write(study), "smoke")


@pytest.mark.parametrize(
    ("changes", "message"),
    [({"claims": "lost.yaml"}, "claims is 'lost.yaml'"), ({"readings": ["lost.md"]}, "readings is 'lost.md'")],
)
def test_a_missing_file_is_named(changes, message):
    with pytest.raises(InputError, match=message):
        read_study(write(claimed() | changes), "smoke")


def test_no_output_can_take_the_verdicts_file():
    with pytest.raises(InputError, match="two outputs are named 'verdicts'"):
        read_study(write(claimed(outputs=[{"kind": "mean_table", "name": "Verdicts"}])), "smoke")


def test_the_shortfall_is_computed_from_the_two_scales():
    quick = {"runs": 2, "budget": 100, "functions": [1], "dimensions": [10], "parameters": {"cr": 0.1}}
    grid = {**DE, "grid": {"f": [0.5, 0.7, 0.8]}}
    study = claimed(configurations=[grid], dimensions=[10, 30], scales={"quick": {**quick, "grid": {"f": [0.5, 0.8]}}})
    (case,) = read_study(write(study), "quick").cases
    assert case.extents["all"] == (
        "2 runs of 100 evaluations on 1 function",
        "2 of 3 runs; 100 of 200 evaluations; 1 of 2 functions; 2 of 3 configurations; other values of cr;"
        " not run at D = 30",
    )
    (case,) = read_study(write(study), "paper").cases
    assert case.extents["all"] == ("3 runs of 200 evaluations on 2 functions", "")


def test_verdicts_cover_dimensions_readings_and_skipped_experiments():
    def entrants(long, short):
        return [{"label": label, "algorithm": "de", "budget": budget} for label, budget in (("A", long), ("B", short))]

    claim = {**BEATS, "labels": ["A"], "rivals": ["*"], "measure": "evaluations", "test": "worse"}
    study = claimed(
        claim,
        {**claim, "dimensions": [30]},
        {**claim, "experiment": "skipped", "dimensions": [30]},
        readings={"dimension": 10, "experiments": ["same", "reversed", "skipped"]},
        configurations=entrants(200, 100),
        dimensions=[10, 30],
        functions=[1, 3, 4, 5, 6, 7],
        runs=1,
    )
    main = study["experiments"]["main"]
    # A reading's experiment may hold other labels too, which "*" must not reach.
    extra = {"label": "C", "algorithm": "de", "budget": 300}
    study["experiments"] |= {
        "same": {**main, "configurations": [*entrants(200, 100), extra]},
        "reversed": {**main, "title": "Reversed", "configurations": entrants(100, 200)},
        "skipped": {**main, "scales": {"quick": {"skip": True}}},
    }
    assert verdicts(study)[["number", "reading", "dimension", "verdict", "survives"]].to_numpy().tolist() == [
        ["1", "", "all", "reproduced", ""],
        ["1", "", "10", "reproduced", ""],
        ["1", "", "30", "reproduced", ""],
        ["1", "same", "10", "reproduced", "yes"],
        ["1", "Reversed", "10", "not reproduced", "no"],
        ["1", "skipped", "all", "not testable", ""],
        ["2", "", "all", "reproduced", ""],
        ["2", "", "30", "reproduced", ""],
        ["3", "", "all", "not testable", ""],
    ]


def test_a_substitute_makes_a_claim_not_testable_and_keeps_its_outcome():
    claim = {**TABLE, "test": "solves", "substituted": "The instances are ours."}
    row = verdicts(claimed(claim)).iloc[0]
    assert list(row[["verdict", "substitute_verdict", "share"]]) == ["not testable", "not reproduced", "0.000"]
    assert row["finding"] == "The instances are ours. It solves 0 of the functions."
    assert "The instances are ours. With our stand-in it is not reproduced." in Path(
        "reports/quick/README.md"
    ).read_text("utf-8")


def test_controls_are_other_algorithms_and_may_come_from_another_experiment():
    cells = [published_cell(name, "DE 0.5", runs=3, budget=200, mean="1.0", std="1.0") for name in ("F1", "F5")]
    pd.concat(cells).to_csv("paper.csv", index=False)
    study = claimed(TABLE, {**TABLE, "control_experiment": "other"}, {**TABLE, "controls": ["DE *"]})
    study["experiments"]["other"] = {
        **study["experiments"]["main"],
        "configurations": [{"label": "J", "algorithm": "jde"}],
    }
    assert list(verdicts(study | {"published": "paper.csv"}).query("dimension == 'all'")["control"]) == [
        "",
        "Nearest other algorithm: J, at 2.00.",
        "Nearest other algorithm: DE 0.8, at 2.00.",
    ]


def test_counting_small_errors_as_zero_solves_nothing():
    study = claimed({**TABLE, "test": "solves"}, zero_below=1e30)
    assert set(verdicts(study)["verdict"]) == {"not reproduced"}


def test_the_newer_tests_and_keys_reach_the_verdicts():
    fewer = {**SAVING, "labels": ["A"], "rivals": ["B"], "measure": "evaluations", "finding": "A spares {}."}
    counts = {**COUNTS, "labels": ["A"], "published_counts": {"B": {10: [1, 1, 0]}}, "by": "means"}
    entrants = [{"label": label, "algorithm": "de", "budget": budget} for label, budget in (("A", 100), ("B", 200))]
    study = claimed(
        {**fewer, "source": "Table 1"}, counts, readings={"experiments": ["again"]}, configurations=entrants, runs=5
    )
    study["experiments"]["again"] = {**study["experiments"]["main"], "seed": 2}
    saving, _, again, counted, *_ = verdicts(study).itertuples()
    assert (saving.verdict, saving.finding, saving.source) == ("reproduced", "A spares 50 %.", "Table 1")
    assert (again.reading, again.dimension, again.survives) == ("again", "10", "yes")
    assert "B 0-0-2 (1-1-0)" in counted.evidence


def released(name, folder):
    """The shipped study, with the claims that commit 3bab89b released."""
    text = (ROOT / "config/studies" / f"{name}.yaml").read_text("utf-8")
    text = text.replace("../claims/", f"{RELEASED}/").replace("../published/", f"{ROOT}/config/published/")
    (path := folder / f"{name}.yaml").write_text(text.replace("../../docs/", f"{ROOT}/docs/"), "utf-8")
    return path


@pytest.mark.parametrize("claims", sorted(RELEASED.glob("*.yaml")), ids=lambda path: path.stem)
def test_released_claims_are_still_read(claims, tmp_path):
    cases = read_study(released(claims.stem, tmp_path), "quick").cases
    assert len({case.number for case in cases}) == claims.read_text("utf-8").count("- claim:")


def test_released_claims_are_still_decided(tmp_path):
    arguments = ["redraw", str(ROOT / "reports/reference"), "--out", "out", "--only", "leon2016/verdicts"]
    main([*arguments, "--config", f"studies={released('leon2016', tmp_path)}"])
    rows = [row for row in read_rows(Path("out/leon2016/verdicts.csv")) if row.dimension == "all"]
    assert len(rows) == 13
    assert all(row.finding for row in rows)
    assert [rows[at].verdict for at in (2, 3, 5, 7)] == ["not reproduced", "inconclusive", *["reproduced"] * 2]


@pytest.mark.parametrize("claims", sorted((ROOT / "config/claims").glob("*.yaml")), ids=lambda path: path.stem)
def test_every_shipped_claim_says_where_the_paper_makes_it(claims):
    assert all(claim.get("source") for claim in yaml.safe_load(claims.read_text("utf-8"))["claims"])


def test_every_shipped_claims_file_belongs_to_its_study():
    for claims in (ROOT / "config/claims").glob("*.yaml"):
        text = Path(ROOT, "config/studies", claims.name).read_text("utf-8")
        assert f"\nclaims: ../claims/{claims.name}\n" in text
