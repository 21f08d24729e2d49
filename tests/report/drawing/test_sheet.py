"""Figures that are fitted to a paper."""

import re
from xml.etree import ElementTree

import pytest
from awkward import FIGURES, HOSTILE, check_legible, drawn_texts, render
from made_up import random_errors
from PIL import Image

from atoll.basics.errors import InputError
from atoll.report.drawing.fonts import font_families

LABELS = [*HOSTILE[:3], "L-SHADE with a rank-based r1"]


@pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")
@pytest.mark.parametrize("name", FIGURES)
def test_every_kind_fits_one_column_with_its_text_at_full_size(name, monkeypatch):
    errors = random_errors(LABELS, functions=3, runs=2)
    page, texts = drawn_texts(name, errors, monkeypatch, width=3.5, font="serif", title=False, footnote=False)
    assert page.get_figwidth() == 3.5
    assert page.texts == []
    assert min(text.get_fontsize() for text, _ in texts) >= (6 if name.startswith("published") else 7)
    assert {text.get_fontname() for text, _ in texts} == {"STIXGeneral"}
    check_legible(page, texts)


@pytest.mark.parametrize(("width", "font_size"), [(7.16, 10), (3.5, 7)])
def test_the_panels_fill_the_width_at_any_size_of_text(width, font_size, monkeypatch):
    page, texts = drawn_texts("convergence", random_errors("AB", 2), monkeypatch, width=width, font_size=font_size)
    assert page.get_figwidth() == width
    assert {text.get_fontsize() for text, _ in texts if text.get_text() in ("Evaluations", "A")} == {font_size}
    assert page.axes[-1].get_position().x1 > 0.94
    check_legible(page, texts)


def test_a_raised_title_stays_clear_of_larger_text(monkeypatch):
    check_legible(*drawn_texts("critical_difference", random_errors("ABC"), monkeypatch, font_size=14))


def test_a_width_that_cannot_be_met_is_refused_with_one_that_can(monkeypatch):
    errors = random_errors("AB", 2)
    with pytest.raises(InputError, match="width is 2 in, but this figure needs") as refusal:
        drawn_texts("published_comparison", errors, monkeypatch, width=2)
    needed = float(re.search(r"needs (\S+) in", str(refusal.value))[1])
    check_legible(*drawn_texts("published_comparison", errors, monkeypatch, width=needed))


def test_panels_lose_their_titles_but_a_diagram_keeps_its_critical_difference(monkeypatch):
    page, texts = drawn_texts("critical_difference", random_errors("ABC"), monkeypatch, panel_titles=False)
    assert page.axes[0].get_title() == ""
    assert any(re.fullmatch(r"Mean rank, also in brackets \(CD = 1\.\d\d\)", text.get_text()) for text, _ in texts)


def test_the_files_have_the_width_embed_the_font_and_repeat_their_bytes(tmp_path):
    for name in ("first", "second"):
        render("ecdf", random_errors("AB", 1), tmp_path / name, width=3.5, svg=True, title=" ", footnote=False)
    pdf, svg = ((tmp_path / f"first.{suffix}").read_bytes() for suffix in ("pdf", "svg"))
    assert re.search(rb"/MediaBox \[ 0 0 252 ", pdf)
    assert b"/FontFile2" in pdf
    assert b"/Type3" not in pdf
    assert ElementTree.fromstring(svg).get("width") == "252pt"
    assert b"<text" not in svg
    assert svg == (tmp_path / "second.svg").read_bytes()
    with Image.open(tmp_path / "first.png") as image:
        assert image.width == 3.5 * 600
        assert image.info["Title"] == "Targets reached"
        assert "5 runs per function" in image.info["Description"]


def test_a_font_is_found_in_any_case_or_refused():
    assert font_families("dejavu serif") == ("DejaVu Serif", "DejaVu Sans")
    with pytest.raises(InputError, match=r"unknown font 'serf' \(did you mean 'serif'\?\)"):
        font_families("serf")
