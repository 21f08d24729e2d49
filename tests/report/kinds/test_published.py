from dataclasses import replace

import numpy as np
import pandas as pd
from made_up import evidence_of, published_cell

NOISE = np.tile([-0.5, 0.5], 15)


def intervals(axes):
    """The ends of each row's interval, which is drawn last."""
    segments = [each for lines in axes.collections for each in lines.get_segments() if len(each)]
    return {y: (low, high) for (low, y), (high, _) in segments}


def test_a_verdict_can_be_read_from_the_interval_and_the_band(draw):
    ours = {
        "F1": 10 + NOISE,
        "F2": 11 + NOISE,
        "F3": 13 + NOISE,
        "F4": 1010 + NOISE,
        "F5": 0 * NOISE,
        "F6": NOISE + 0.5,
    }
    printed = [("10.0", "1.0")] * 3 + [("1.0e3", "1.0")] + [("0", "0")] * 2
    published = pd.concat(
        published_cell(name, mean=mean, std=std) for name, (mean, std) in zip(ours, printed, strict=True)
    )
    page, _ = draw(
        "published_comparison", evidence_of({("A", 10, name): each for name, each in ours.items()}, published)
    )
    (axes,) = page.axes
    ends = intervals(axes)
    assert axes.get_title().endswith("mean distance 0.99: close")  # Of 0, 0.95, 2, 0 and 2.
    # F4 is ten deviations off, but within the printed rounding.
    assert [row for row, (low, high) in ends.items() if -1 <= low <= high <= 1] == [0, 3]
    assert ends[1][0] < 0.95 < ends[1][1] < ends[2][0]
    assert {"both zero", "Ours", "Paper", "1.01e+03", "1.00e+03"} <= {text.get_text() for text in axes.texts}


def test_a_saving_is_consistent_within_one_point(draw):
    errors = {
        (label, 10, name): each for name in ("F1", "F2") for label, each in (("C", 10 + 0 * NOISE), ("A", 5 + NOISE))
    }
    published = pd.concat(
        published_cell(name, fitness_improvement_pct=text) for name, text in (("F1", "49.2"), ("F2", "30.0"))
    )
    page, _ = draw("published_improvement", evidence_of(errors, published), measures=["error"])
    (axes,) = page.axes
    ends = intervals(axes)
    assert 30 < ends[1][0] < 50 < ends[1][1]
    assert [text.get_text() for text in page.legends[0].texts][:2] == ["consistent", "better"]
    assert {"Ours", "Paper", "50.00", "49.20"} <= {text.get_text() for text in axes.texts}


def test_the_comparison_counts_its_verdicts(written, in_order):
    means = {"F1": "2.00", "F2": "50.0", "F3": "-9.00"}
    cells = [published_cell(function, mean=mean, std="1.50") for function, mean in means.items()]
    _, latex = written("published_comparison_table", replace(in_order("A", 4), published=pd.concat(cells)))
    assert "1 undecided, 1 better, 1 worse, 1 not comparable; mean distance " in latex
