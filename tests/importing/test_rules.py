"""`atoll compare --competition` on entries as other people write them."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from atoll.cli.main import main
from atoll.importing.results import read_results


def write_finals(path, functions_by_label, dimension=30):
    """A function's error is its number in the file."""
    rows = [(label, dimension, k, run, k) for label, own in functions_by_label.items() for k in own for run in (1, 2)]
    pd.DataFrame(rows, columns=["algorithm", "dimension", "function", "run", "error"]).to_csv(path, index=False)
    return path


def errors_on(imported, function):
    return dict(imported.runs.loc[imported.runs["function"] == function, ["label", "error"]].to_numpy())


def test_both_numberings_of_cec2017_meet(tmp_path):
    file = write_finals(tmp_path / "all.csv", {"Thirty": range(1, 31), "Fewer": range(1, 30)})
    imported = read_results([file], competition="cec2017")
    assert [errors_on(imported, name) for name in ("1", "2", "3", "30")] == [
        {"Thirty": 1, "Fewer": 1},
        {},
        {"Thirty": 3, "Fewer": 2},
        {"Thirty": 30, "Fewer": 29},
    ]
    assert "'Fewer' numbers its functions 1 to 29" in imported.notes[0]
    assert imported.notes[1] == "left out, as CEC2017 does: F2 at D = 30"


def test_cec2020_drops_two_functions_in_one_dimension(tmp_path):
    files = [write_finals(tmp_path / f"{size}.csv", dict.fromkeys("AB", range(1, 11)), size) for size in (5, 10)]
    runs = read_results(files, competition="cec2020").runs
    assert runs.groupby("dimension")["function"].nunique().to_dict() == {5: 8, 10: 10}


def test_other_problems_keep_their_f2(tmp_path):
    file = write_finals(tmp_path / "own.csv", dict.fromkeys("AB", range(1, 6)))
    assert errors_on(read_results([file], competition="cec2026"), "2") == {"A": 2, "B": 2}


def scores(folder, competition):
    assert main(["compare", str(folder), "--competition", competition, "--out", str(folder.parent / "out")]) == 0
    return dict(pd.read_csv(folder.parent / "out" / "score.csv")[["label", "score"]].to_numpy())


def test_cec2022_ranks_by_the_last_row_whatever_stands_for_solved(tmp_path):
    (tmp_path / "in").mkdir()
    for label, solved, counts in (("A", 1e-8, [150_001, 150_002]), ("B", 0, [150_002, 150_003])):
        errors = np.tile([*np.arange(15.5, 1, -1), solved], (2, 1)).T
        np.savetxt(tmp_path / "in" / f"{label}_1_10.txt", np.vstack([errors, counts]))
    assert scores(tmp_path / "in", "cec2022") == {"A": 3.5, "B": 0.5}


def test_every_one_of_a_thousand_checkpoints_counts_in_any_layout(tmp_path):
    """The three differ by single checkpoints, between two of the 14 that the other tables keep."""
    (tmp_path / "in").mkdir()

    def curves(step):
        return np.tile(np.where(np.arange(1, 1001) < step, 7.5, 1.5), (3, 1)).T

    np.savetxt(tmp_path / "in" / "A_CEC26_SOP_F1.txt", np.vstack([[9.5] * 3, curves(552)]))
    np.savetxt(tmp_path / "in" / "B_F1_D30.txt", np.vstack([curves(551), [300_000] * 3]).T)
    np.savetxt(tmp_path / "in" / "C_F1_Min_EV.txt", curves(553))
    assert scores(tmp_path / "in", "cec2024") == {"B": 18, "A": 9, "C": 0}


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("function,A,B\nF1,1,2\nF2,2,1\n", ["cec2020"], "it needs every run"),
        (
            "algorithm,function,run,error\nA,1,1,1\nA,1,2,1\nB,1,1,2\nB,1,2,3\n",
            ["cec2026"],
            "A has only final errors on F1",
        ),
        ("function,A,B\nF1,1,2\n", ["cec2017", "--higher-is-better"], "cec2017 compares errors"),
    ],
)
def test_results_that_have_no_score_are_refused_before_anything_is_written(tmp_path, capsys, text, options, message):
    (tmp_path / "in.csv").write_text(text)
    assert main(["compare", str(tmp_path / "in.csv"), "--out", str(tmp_path / "out"), "--competition", *options]) == 2
    assert message in capsys.readouterr().err
    assert not list(Path(tmp_path / "out").glob("*"))
