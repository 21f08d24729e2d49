"""Folders in the layout of the CEC competitions."""

import numpy as np
import pytest

from atoll.basics.errors import InputError
from atoll.importing.results import read_results

ERRORS = np.outer(np.arange(14, 0, -1), [0.5, 1.25, 300.0])
EVALUATIONS = [1000, 2000, 3000, 5000, *range(10_000, 100_001, 10_000)]
NAME = "my_alg_F5_10.txt"


def text(matrix=ERRORS, separator=" ", captions=None):
    lines = [separator.join(f"{value:.7e}" for value in row) for row in matrix]
    if captions is not None:
        lines = [f"{caption}{separator}{line}" for caption, line in zip(captions, lines, strict=True)]
    return "\n".join(lines) + "\n"


DIALECTS = {
    "plain": text(),
    "MATLAB ascii": "".join(f"   {line}\r\n" for line in text(separator="   ").splitlines()),
    "trailing commas": text(separator=",").replace("\n", ",\n"),
    "decimal commas and spaces": text().replace(".", ","),
    "title and comment": "Results for F5, D = 10\n% 3 runs\n\n" + text(separator="\t"),
    "captions": "F5 , Run 1, Run 2, Run 3\n" + text(ERRORS, ", ", [f"Errors when FEs = {n} " for n in EVALUATIONS]),
    "column of evaluations": "FES Run1 Run2 Run3\n" + text(captions=EVALUATIONS),
    "column of fractions": text(captions=np.divide(EVALUATIONS, 100_000)),
    "pandas": ",0,1,2\n" + text(ERRORS, ",", range(14)),
    "R": '"","V1","V2","V3"\n' + text(ERRORS, ",", [f'"{row}"' for row in range(1, 15)]),
    "numbered runs": "1;2;3\n" + text(separator=";"),
    "a row for each run": text(ERRORS.T),
}


@pytest.mark.parametrize("content", DIALECTS.values(), ids=DIALECTS)
def test_a_dialect_gives_the_matrix(read, content):
    imported = read(content, NAME)
    assert imported.runs.iloc[:, :6].to_numpy().tolist() == [
        ["my_alg", 10, "5", run, error, 100_000] for run, error in enumerate([0.5, 1.25, 300], 1)
    ]
    assert imported.curves["error"].tolist() == ERRORS.T.ravel().tolist()
    assert imported.curves["evaluations"].tolist() == EVALUATIONS * 3


def test_fourteen_runs_are_told_from_fourteen_checkpoints(read):
    square = np.outer(np.arange(14, 0, -1), np.arange(1, 15))
    assert read(text(square), NAME).runs["error"].tolist() == list(range(1, 15))
    assert read(text(square.T), NAME).runs["error"].tolist() == list(range(1, 15))


def test_cec2013_has_eleven_checkpoints(read):
    assert read(text(ERRORS[3:, :1]), NAME).curves["evaluations"].tolist() == [1000, *EVALUATIONS[4:]]


REFUSED = {
    "13 rows of 3 values": text(ERRORS[:13]),
    "line 14: 2 values, but line 1 has 3": text().rsplit(" ", 1)[0],
    "line 14: no value for 'my_alg' on F5 at D = 10": text().replace("5.0000000e-01", "NaN"),
    "line 1: '#REF!' is not a number": text().replace("7.0000000e+00", "#REF!"),
    "line 1: '7,0000000e.00' is ambiguous": text(ERRORS[:, :1]).replace(".", ","),
    "holds no matrix": "to do\n",
}


@pytest.mark.parametrize(("cause", "content"), REFUSED.items(), ids=REFUSED)
def test_a_damaged_matrix_is_refused(read, cause, content):
    with pytest.raises(InputError, match=f"{NAME}.*{cause}"):
        read(content, NAME)


def test_the_decimal_option_settles_a_single_run(read):
    assert read(text(ERRORS[:, :1]).replace(".", ","), NAME, decimal=",").runs["error"].tolist() == [0.5]


def test_an_earlier_checkpoint_never_stands_in_for_a_missing_result(read):
    imported = read(text().replace("5.0000000e-01", "NaN"), NAME, allow_incomplete=True)
    assert imported.runs["error"].tolist() == [1.25, 300]
    assert len(imported.curves) == 28


def test_a_rising_error_is_noted(read):
    assert "line 2: an error rises" in read(text(ERRORS[::-1] + 0.5), NAME).notes[0]


def test_a_folder_is_read_to_any_depth_and_strays_are_noted(write, tmp_path):
    for function in (1, 3, 4, 10):
        write(text(), f"one/A_{function}_30.txt")
        write(text(ERRORS * function), f"two/deeper/B_30_{function}.txt")
    write("Our results", "one/readme.md")
    imported = read_results([tmp_path])
    first_runs = imported.runs.query("label == 'B' and run == 1")
    assert first_runs[["function", "dimension", "error"]].to_numpy().tolist() == [
        [str(function), 30, function / 2] for function in (1, 3, 4, 10)
    ]
    assert "one/readme.md" in imported.notes[0]
    assert "dimension first" in imported.notes[1]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("A_f01_10.txt", text(), "A_f01_10.txt, line 1: duplicate result .*A_1_10.txt, line 1"),
        ("A_2_10.txt", text(ERRORS[:11]), "A_2_10.txt: 11 checkpoints, but .*A_1_10.txt has 14"),
        ("B_2_10.txt", text(), "'A' lacks F2 at D = 10.*no function is common"),
    ],
    ids=["duplicate", "cut short", "unequal"],
)
def test_files_that_disagree_are_refused(write, tmp_path, name, content, cause):
    write(text(), "A_1_10.txt")
    write(content, name)
    with pytest.raises(InputError, match=cause):
        read_results([tmp_path])


def test_a_label_from_a_file_name_is_legible_text(read):
    assert set(read(text(), "Mu\u0308ller_1_10.txt").runs["label"]) == {"Müller"}
    with pytest.raises(InputError, match="rename the file"):
        read(text(), "A\x1b_1_10.txt")


def test_a_table_is_a_table_whatever_its_name(read, tmp_path):
    assert read("function,A\n1,2\n", "results_2017_30.csv").runs["label"].tolist() == ["A"]


def test_a_folder_without_matrices_is_refused(write, tmp_path):
    write("function,A\n1,2\n")
    with pytest.raises(InputError, match=r"no file named like Alg_F_D.txt; to read tables such as results.csv"):
        read_results([tmp_path])
