"""`atoll compare`, checked against SciPy."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from atoll.cli.main import main

LABELS = ["DE_best & 50% <b>$x$", "=1+1", "../x"]
CELLS = ["DE_best & 50% <b>$x$", "'=1+1", "../x"]
# By algorithm, function and run.
ERRORS = np.random.default_rng(3).lognormal(0, 1, (3, 8, 9)) * np.array([1, 1.5, 6])[:, None, None]
WIDE = "Function;A;B\nF1;1,0E-09;2,0E-09\nF2;1,5;2,5\nF3;7;\nF4;4;3\nF5;1;2\n"


def compare(*arguments):
    return main(["compare", *map(str, arguments)])


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    """Two algorithms from a long table, and one from a competition folder."""
    folder = tmp_path_factory.mktemp("compare")
    keys = pd.MultiIndex.from_product([LABELS[1:], range(1, 9), range(1, 10)], names=["Algorithm", "Function", "Run"])
    pd.DataFrame({"Error": ERRORS[1:].ravel()}, keys).to_csv(folder / "theirs.csv")
    (folder / "entry").mkdir()
    for function, errors in enumerate(ERRORS[0], 1):
        np.savetxt(folder / "entry" / f"{LABELS[0]}_{function}_30.txt", np.outer(np.arange(14, 0, -1), errors))
    assert compare(folder / "entry", folder / "theirs.csv", "--dimension", 30, "--out", folder / "out") == 0
    return folder / "out"


def test_every_output_is_written(out):
    tables = [
        name + suffix
        for name in ("comparison", "errors", "ranks", "holm", "signed-rank", "signs")
        for suffix in (".csv", ".tex", ".html")
    ]
    expected = {*tables, "critical-difference.pdf", "critical-difference.png", "notes.txt", "index.html"}
    assert {path.name for path in out.iterdir()} == expected


def test_ranks_and_friedman_agree_with_scipy(out):
    means = ERRORS.mean(axis=2)
    ranks = pd.read_csv(out / "ranks.csv").set_index("label").loc[CELLS]
    assert ranks["mean_rank"].tolist() == stats.rankdata(means, axis=0).mean(axis=1).tolist()
    assert ranks["friedman_statistic"].iloc[0] == pytest.approx(stats.friedmanchisquare(*means).statistic)


def test_pairs_agree_with_scipy(out):
    pairs = pd.read_csv(out / "signed-rank.csv").set_index(["first", "second"])
    assert pairs.loc[(CELLS[0], CELLS[1]), "p"] == pytest.approx(stats.wilcoxon(*ERRORS[:2].mean(axis=2)).pvalue)
    signs = pd.read_csv(out / "signs.csv").set_index(["label", "function"])
    lower = (ERRORS[0, 4][:, None] < ERRORS[2, 4]).mean()
    assert signs.loc[(CELLS[2], "F5"), "a12"] == pytest.approx(lower)


def test_labels_stay_text_in_latex(out):
    assert r"DE\_best \& 50\% \textless{}b\textgreater{}\$x\$" in (out / "ranks.tex").read_text()


def test_a_papers_table_is_compared_with_what_was_left_out_on_record(write, tmp_path, capsys):
    options = "--allow-incomplete", "--zero-below", "1e-8", "--control", "b", "--statistic", "median"
    assert compare(write(WIDE), "--out", tmp_path, *options) == 0
    printed = capsys.readouterr()
    assert printed.out == "Mean ranks, by the medians of 4 functions:\n   1.38  A\n   1.62  B\n"
    assert "'B' lacks F3" in printed.err
    assert "'B' lacks F3" in (tmp_path / "notes.txt").read_text()
    assert "B against the others" in (tmp_path / "signs.tex").read_text()


@pytest.mark.parametrize(
    ("options", "rank"), [([], 1.17), (["--zero-below", "1e-8"], 1.33), (["--tolerance", "0.01"], 1.5)]
)
def test_values_within_the_tolerance_tie(write, tmp_path, capsys, options, rank):
    close = "Function,A,B\nF1,300,300.0000000001\nF2,2,2.000000005\nF3,5,5.001\n"
    assert compare(write(close), "--out", tmp_path, *options) == 0
    assert f"{rank:.2f}  A" in capsys.readouterr().out
    assert round(pd.read_csv(tmp_path / "ranks.csv")["mean_rank"].min(), 2) == rank


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (WIDE, [], "line 4: no value for 'B' on F3"),
        ("function,A\n1,2\n", [], "only one algorithm, 'A'"),
        (WIDE, ["--allow-incomplete", "--control", "C"], "unknown control 'C'; allowed: A, B"),
        (WIDE, ["--alpha", "5"], "--alpha is 5"),
        (WIDE, ["--zero-below", "nan"], "zero_below"),
        (WIDE, ["--tolerance", "nan"], "--tolerance is nan"),
    ],
    ids=["missing", "alone", "control", "alpha", "zero", "tolerance"],
)
def test_a_refusal_writes_nothing(write, tmp_path, capsys, content, options, cause):
    assert compare(write(content), "--out", tmp_path / "out", *options) == 2
    assert cause in capsys.readouterr().err
    assert not (tmp_path / "out").exists()


def test_an_input_is_never_overwritten(write, tmp_path, capsys):
    path = write(WIDE, "errors.csv")
    assert compare(path, "--out", tmp_path, "--allow-incomplete") == 2
    assert "would overwrite" in capsys.readouterr().err
    assert path.read_text() == WIDE


def test_a_file_in_place_of_the_folder_is_refused(write, capsys):
    assert compare(write(WIDE), "--out", write("", "out"), "--allow-incomplete") == 2
    assert "cannot write" in capsys.readouterr().err


def test_the_reading_and_the_ranks_are_printed_before_any_table_is_made(write, tmp_path, capsys, monkeypatch):
    printed = []
    monkeypatch.setattr("atoll.importing.comparison.write_comparison", lambda *_: printed.append(capsys.readouterr()))
    table = write("who,which,quality\nWeak,1,0.6\nStrong,1,0.9\n")
    columns = (f"--column={setting}" for setting in ("algorithm=who", "function=which", "error=quality"))
    assert compare(table, "--out", tmp_path / "out", "--higher-is-better", *columns) == 0
    assert printed[0].err.startswith("read: ")
    assert printed[0].out.endswith("1.00  Strong\n   2.00  Weak\n")


def test_the_page_says_how_each_file_was_read(out):
    page = (out / "index.html").read_text()
    assert all(part in page for part in ("theirs.csv: a long table", "row 14 gives the results", "lower is better"))
    assert "<b>$x$" not in page


def test_a_table_that_is_no_longer_made_is_removed(write, tmp_path):
    own = write("my own", "out/score.csv")
    for statistic in ("mean", "median"):
        table = write(f"algorithm,function,{statistic}\nA,F1,1\nA,F2,1\nB,F1,2\nB,F2,2\n")
        assert compare(table, "--out", own.parent) == 0
        assert (own.parent / "comparison.tex").exists() == (statistic == "mean")
    assert own.read_text() == "my own"
