import numpy as np
import pandas as pd
import pytest
from made_up import evidence_of, read_published
from scipy import stats

from atoll.basics.errors import InputError
from atoll.report.catalogue import find_kind

# Leon and Xiong (2016), Table 3: unimodal, multimodal and overall. Their JADE-P row is left out, since it counts f21,
# which ties in the printed digits of Table 2.
TABLE_3 = {
    "SaDE-P": [[3, 2, 0], [4, 1, 2], [7, 3, 2]],
    "SHADE-P": [[1, 3, 1], [1, 1, 5], [2, 4, 6]],
    "MDE_pBX-P": [[3, 2, 0], [4, 1, 2], [7, 3, 2]],
    "DE": [[0, 4, 1], [6, 0, 1], [6, 4, 2]],
}


def test_published_means_give_the_published_counts(tmp_path):
    means = read_published("leon2016").query("table == '2' and statistic == 'mean'")
    evidence = evidence_of({(row.algorithm, 10, row.function): [row.value] for row in means.itertuples()})
    evidence.functions["group"] = ["unimodal"] * 5 + ["multimodal"] * 7
    find_kind("win_count_table").render(evidence, tmp_path / "wins", {"control": "GADE"})
    counts = pd.read_csv(tmp_path / "wins.csv").set_index("label")
    for label, published in TABLE_3.items():
        assert counts.loc[label, "group"].tolist() == ["unimodal", "multimodal", "all"]
        assert counts.loc[label, ["better", "tie", "worse"]].to_numpy().tolist() == published
    assert r"SHADE-P & 1 / 3 / 1 & 1 / 1 / 5 & 2 / 4 / 6 \\" in (tmp_path / "wins.tex").read_text()


def test_signs_come_with_totals_and_effect_sizes(written, in_order):
    data, latex = written("sign_table", in_order("ABC", 2), control="B", effect_sizes=True)
    assert r"F1 & (0.008, 0.00) $-$ & (0.008, 1.00) + \\" in latex
    assert r"0 / 0 / 2 & 2 / 0 / 0 \\" in latex
    assert list(data["outcome"]) == ["worse", "better"] * 2


def test_pairs_are_read_side_by_side(written, in_order):
    data, _ = written("signed_rank_table", in_order("ABCD"), first=["A", "D"], second=["B", "C"])
    assert data[["first", "second", "outcome"]].to_numpy().tolist() == [["A", "B", "better"], ["D", "C", "worse"]]
    assert list(data["p"]) == [2 / 2**12] * 2
    with pytest.raises(InputError, match="first has 2 labels and second has 3"):
        written("signed_rank_table", in_order("ABCD"), first=["A", "D"], second=["B", "C", "A"])


def test_published_signs_stand_beside_ours(written, in_order):
    signs = {"A": {"10": "-", "30": "+"}}
    data, latex = written(
        "signed_rank_table", in_order("ABCD"), first=["A", "D"], second=["B", "C"], published_signs=signs
    )
    assert list(data["published_outcome"]) == ["worse", "not tested"]
    assert r"1 / 0 / 1 & 0 / 0 / 1 \\" in latex
    with pytest.raises(InputError, match="first of several pairs"):
        written("signed_rank_table", in_order("ABCD"), published_signs=signs)


def test_the_usual_table_agrees_with_scipy(written):
    random = np.random.default_rng(5)
    shifts = {"A": [3, 0, 0, -3], "B": [0, 0, 0, 0], "C": [3, 3, 0.1, 3]}
    errors = {
        (label, 10, f"F{at}"): random.normal(20 + shift, 1, 12)
        for label, each in shifts.items()
        for at, shift in enumerate(each, 1)
    }
    data, latex = written("comparison_table", evidence_of(errors), control="B")
    rows = {line.partition(" &")[0]: line.removesuffix(r" \\").split(" & ")[1:] for line in latex.splitlines()}
    assert rows["Function"] == ["B", "A", "C"]
    means = np.array([[errors[label, 10, f"F{at}"].mean() for label in "BAC"] for at in range(1, 5)])
    for at, own in enumerate(means, 1):
        for label, mean, cell in zip("BAC", own, rows[f"F{at}"], strict=True):
            runs = errors[label, 10, f"F{at}"]
            p = stats.mannwhitneyu(runs, errors["B", 10, f"F{at}"]).pvalue
            sign = "" if label == "B" else " =" if p >= 0.05 else " +" if mean > own[0] else " $-$"
            text = rf"{mean:.2e}\,$\pm$\,{runs.std(ddof=1):.2e}".replace("e-", "e$-$") + sign
            assert cell == (rf"\textbf{{\boldmath {text}}}" if round(mean, 1) == round(own.min(), 1) else text)
    assert rows["+ / = / $-$"] == ["control", "1 / 2 / 1", "3 / 1 / 0"]
    assert rows["Mean rank"] == [f"{rank:.2f}" for rank in stats.rankdata(means, axis=1).mean(axis=0)]
    assert data.set_index(["function", "label"]).loc[("F4", "A"), "outcome"] == "worse"


def test_means_that_are_printed_alike_are_all_bold(written):
    errors = {("A", 10, "F1"): [100.0, 100.0], ("B", 10, "F1"): [100.01, 100.01], ("C", 10, "F1"): [101.0, 101.0]}
    _, latex = written("comparison_table", evidence_of(errors))
    assert latex.count(r"\textbf{\boldmath 1.00e+02") == latex.count(r"\textbf") == 2
    assert "The control is A, which has the best mean rank." in latex


def test_the_csv_names_the_winner_beside_the_controls_outcome(written, in_order):
    for kind in ("comparison_table", "sign_table"):
        data = written(kind, in_order("ABC", 1), control="B")[0].set_index("label")
        assert data.loc[["A", "C"], ["winner", "outcome"]].to_numpy().tolist() == [["A", "worse"], ["B", "better"]]
    counts = written("win_count_table", in_order("AB"), control="B")[0].iloc[-1]
    assert (counts["control_wins"], counts["label_wins"], counts["worse"]) == (0, 12, 12)
