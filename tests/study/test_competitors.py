import html
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from small_study import build, plan, study_with

from atoll.basics.errors import InputError
from atoll.jobs.evidence import load_evidence
from atoll.snakemake_glue.invocation import Invocation
from atoll.study import competitors

TABLE = "Algorithm;Function;Run;Error\nTheirs;f1;1;1,0E-09\nTheirs;f1;2;0,5\nTheirs;f5;1;1,5\nTheirs;f5;2;2,5\n"
THEIRS = {"file": "theirs.csv", "dimension": 10}


@pytest.fixture(autouse=True)
def _their_files(_working_folder):
    Path("theirs.csv").write_text(TABLE + "Theirs;f9;1;1,5\nTheirs;f9;2;2,5\n")
    Path("cec").mkdir()
    for function in (1, 5):
        np.savetxt(f"cec/Rival_{function}_10.txt", np.outer(np.arange(14, 0, -1), [100, 200, 300]))


def test_files_are_ranked_and_drawn_beside_our_runs():
    outputs = [
        {"kind": "summary_table", "name": "errors"},
        {"kind": "rank_table", "name": "ranks", "options": {"blocks": ["mean"]}},
        {"kind": "sign_table", "name": "signs", "options": {"control": "Rival"}},
        {"kind": "best_settings_table", "name": "best"},
        {"kind": "convergence", "name": "curves"},
    ]
    build(study_with(competitors=[THEIRS, "cec"], zero_below=1e-8, outputs=outputs))
    errors = pd.read_csv("reports/quick/small/errors.csv").set_index(["label", "function"])["mean"]
    assert errors["Theirs"].to_dict() == {"F1": 0.25, "F5": 2}
    assert errors["Rival"].to_dict() == {"F1": 200, "F5": 200}
    assert pd.read_csv("reports/quick/small/ranks.csv").set_index("label")["mean_rank"]["Theirs"] == 1
    assert "Read from files" in Path("reports/quick/small/ranks.tex").read_text()
    evidence = load_evidence(Path("results/quick/small/main.parquet"))
    curves = competitors.with_competitors(evidence, [THEIRS, {"file": "cec"}]).curves()
    assert curves["label"].value_counts()[["Theirs", "Rival"]].tolist() == [0, 2 * 3 * 14]


def test_the_tolerance_of_a_study_ties_our_runs_with_theirs():
    build(study_with(competitors=[THEIRS], tolerance=1e30, outputs=[{"kind": "rank_table", "name": "ranks"}]))
    assert pd.read_csv("reports/quick/small/ranks.csv")["mean_rank"].nunique() == 1
    assert "less than 1e+30 apart tie" in Path("reports/quick/small/ranks.html").read_text()


def test_the_settings_of_a_reading_apply_and_the_page_says_how_a_file_was_read():
    Path("odd.csv").write_text("who,which,quality,other\nOdd,1,3,9\nOdd,5,4,9\n")
    odd = {"file": "odd.csv", "dimension": 10}
    with pytest.raises(InputError, match=r"columns: \{error: "):
        plan(study_with(competitors=[odd | {"columns": {"algorithm": "who", "function": "which"}}]))
    odd |= {"columns": {"algorithm": "who", "function": "which", "error": "quality"}, "higher_is_better": True}
    build(study_with(competitors=[odd], outputs=[{"kind": "summary_table", "name": "errors"}]))
    errors = pd.read_csv("reports/quick/small/errors.csv").set_index(["label", "function"])["mean"]
    assert errors["Odd"].to_dict() == {"F1": -3, "F5": -4}
    page = html.unescape(Path("reports/quick/index.html").read_text())
    assert all(part in page for part in ("values from column 'quality'", "higher is better", "not used: other"))


def test_a_changed_file_remakes_the_outputs_and_no_run():
    study = study_with(competitors=[THEIRS], outputs=[{"kind": "summary_table", "name": "errors"}])
    before = Invocation(build(study), "quick").order_file("reports/quick/small/errors.csv")
    assert Invocation(plan(study), "quick").order_file("reports/quick/small/errors.csv") == before
    Path("theirs.csv").write_text(TABLE.replace("0,5", "0,6"))
    competitors._read.cache_clear()
    after = Invocation(plan(study), "quick")
    assert after.order_file("reports/quick/small/errors.csv") != before
    assert not after.plan.jobs


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"competitors": ["gone.csv"]}, r"gone\.csv"),
        ({"competitors": ["theirs.csv"]}, "does not state its dimension"),
        ({"competitors": [THEIRS], "functions": [1, 3]}, r"theirs\.csv has no result for F3 at D = 10"),
        ({"competitors": ["cec"], "dimensions": [10, 30]}, "cec has no result for F1 at D = 30"),
        ({"competitors": ["cec"], "configurations": [{"algorithm": "de", "label": "Rival"}]}, "'Rival' is already"),
    ],
)
def test_a_file_that_does_not_fit_is_refused_while_planning(changes, message):
    with pytest.raises(InputError, match=rf"^small\.yaml: experiments\.main\.competitors\[0\]: .*{message}"):
        plan(study_with(**changes))
