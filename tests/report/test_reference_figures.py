"""The reference figures can be read at a glance: short footnotes, and a heading for every number."""

import re
from pathlib import Path

import pytest
import yaml
from made_up import evidence_of, random_errors

from atoll.analysis import resamples
from atoll.cli.main import main
from atoll.report.catalogue import FIGURE, find_kind
from atoll.report.drawing import fitting

ROOT = Path(__file__).parents[2]
NUMBER = re.compile(r"[-−]?[\d.,]+([kM%]|e.\d+)?|\$.*\$")


def has_numbers(texts):
    return any(NUMBER.fullmatch(text.get_text()) for text in texts)


def unheaded_numbers(page):
    """An axis's label heads the ticks of its whole row or column, and a colour bar's heads the cells of a heat map."""
    has_colour_key = any(bar.get_ylabel() for axes in page.axes for bar in axes.child_axes)
    for axes in (axes for axes in page.axes if axes.axison):
        column = [other for other in page.axes if other.bbox.containsx(axes.bbox.intervalx.mean())]
        row = [other for other in page.axes if other.bbox.containsy(axes.bbox.intervaly.mean())]
        if has_numbers(axes.get_xticklabels()) and not any(other.get_xlabel() for other in column):
            yield "horizontal ticks"
        if (
            axes.yaxis.get_visible()
            and has_numbers(axes.get_yticklabels())
            and not any(other.get_ylabel() for other in row)
        ):
            yield "vertical ticks"
        has_headings = {"Ours", "Paper"} <= {text.get_text() for text in axes.texts}
        if has_numbers(axes.texts) and not (has_colour_key or has_headings):
            yield "cells"
        if any(re.search(r"\([\d.]+\)", text.get_text()) for text in axes.texts):
            yield from [] if "in brackets" in axes.get_xlabel() else ["brackets"]


def figures_of(study):
    experiments = yaml.safe_load(study.read_text("utf-8"))["experiments"].values()
    return [
        output
        for experiment in experiments
        for output in experiment.get("outputs", ())
        if find_kind(output["kind"]).suffixes == FIGURE
    ]


@pytest.mark.parametrize("study", sorted(ROOT.glob("config/studies/*.yaml")), ids=lambda path: path.stem)
def test_a_footnote_has_at_most_two_lines_and_every_number_a_heading(study, monkeypatch, tmp_path):
    found = {}

    def look_at(page, stem, sheet):
        lines = page.texts[-1].get_text().count("\n") + 1 if sheet.footnote else 0
        found[stem.name] = [*unheaded_numbers(page), *([f"{lines} lines"] if lines > 2 else [])]

    monkeypatch.setattr(fitting, "save", look_at)
    monkeypatch.setattr(resamples, "RESAMPLES", 5)
    monkeypatch.chdir(ROOT)
    names = [output["name"] for output in figures_of(study)]
    only = [f"{study.stem}/{name}" for name in names]
    # A few functions give the landscape the same words in a fraction of the time.
    fewer = ["--set", "figure-4.functions=F1,F3,F4,F5,F6,F7"] if study.stem == "fister2021" else []
    assert main(["redraw", "reports/reference", "--out", str(tmp_path), "--only", *only, *fewer]) == 0
    assert found == {name: [] for name in names}


@pytest.mark.parametrize(
    ("kind", "faults"),
    [
        ("convergence", {"horizontal ticks", "vertical ticks"}),
        ("critical_difference", {"horizontal ticks", "brackets"}),
    ],
)
def test_a_missing_heading_is_found(kind, faults, draw):
    page, _ = draw(kind, evidence_of(random_errors("AB")))
    assert not list(unheaded_numbers(page))
    for axes in page.axes:
        axes.set(xlabel="", ylabel="")
    assert set(unheaded_numbers(page)) == faults
