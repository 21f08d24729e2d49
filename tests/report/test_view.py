from dataclasses import replace

import pandas as pd
from made_up import evidence_of, published_cell, random_errors, with_publication
from PIL import Image

from atoll.report.catalogue import find_kind
from atoll.report.view import View


def test_a_function_that_one_lacks_is_left_out_aloud(written):
    errors = random_errors("AB")
    del errors["B", 10, "F3"]
    data, latex = written("rank_table", evidence_of(errors), blocks=["mean"])
    assert set(data["block_count"]) == {3}
    assert "some configurations have no value: F3" in latex


def test_published_columns_are_labelled_and_take_part_in_ranks(written):
    data, latex = written("holm_table", with_publication(random_errors("AB")), published_columns=["rival"])
    assert set(data["label"]) == {"A", "B", "Rival (published)"}
    assert "printed values, not our runs" in latex


def test_a_published_column_keeps_its_own_budget_and_loses_its_misprints(written, in_order):
    cells = [published_cell("F1", "X", budget=5, mean="1.0"), published_cell("F2", "X", note="misprint: no", mean="7")]
    evidence = replace(in_order("A", 2), published=pd.concat(cells))
    data, latex = written("mean_table", evidence, published_columns=["X"])
    theirs = data[data["label"] == "X (published)"]
    assert list(theirs["published_budget"]) == [5, 10_000]
    assert list(theirs["mean"].isna()) == [False, True]
    assert "Their budget differs from ours" in latex


def test_results_without_curves_give_a_table_that_says_so(written, in_order):
    data, _ = written("q_test_table", replace(in_order("AB"), curves=pd.DataFrame))
    assert list(data["note"]) == ["These results have no checkpoint curves."]


def test_what_a_footnote_has_no_room_for_goes_to_the_page_but_a_warning_stays(draw):
    errors = random_errors("AB")
    del errors["B", 10, "F3"]
    evidence = evidence_of(errors)
    story = "This experiment has a long story. " * 8
    evidence = replace(evidence, protocol=replace(evidence.protocol, note=story))
    page, caption = draw("rank_intervals", evidence, meanings=["A is one."], note="Mine.", width=8)
    footnote = " ".join(page.texts[-1].get_text().split())
    assert all(words in footnote for words in ("5 runs", "A is one.", "Mine.", "no value: F3"))
    assert (footnote.count("story"), caption.count("story")) == (0, 8)
    assert draw("rank_intervals", evidence, note=story)[0].texts[-1].get_text().count("story") == 8


def test_the_page_gets_the_whole_caption_of_a_figure_that_cut_it(tmp_path):
    evidence = evidence_of(random_errors("AB", 1))
    for meaning, is_cut in (("A is one.", False), ("A is one. " * 40, True)):
        find_kind("convergence").render(evidence, tmp_path / "figure", {"meanings": [meaning]})
        with Image.open(tmp_path / "figure.png") as image:
            assert (meaning.strip() in image.info.get("Description", "")) == is_cut


def test_budgets_in_proportion_to_the_dimension_are_stated_once():
    evidence = evidence_of(random_errors("AB", 1, (10, 30)))
    for budgets, words in (({10: 500, 30: 1500}, "50 D evaluations"), ({10: 500, 30: 900}, "10; 900 at D = 30")):
        stated = replace(evidence, protocol=replace(evidence.protocol, budgets=budgets))
        assert words in View(stated, "", {}).caption()


def test_ranks_are_by_means_unless_five_statistics_are_asked_for(written):
    data, latex = written("rank_table", evidence_of(random_errors("AB")))
    assert set(data["blocks"]) == {"mean"}
    assert "overstate" not in latex
    assert "overstate" in written("rank_table", evidence_of(random_errors("AB")), blocks=["five_statistics"])[1]
