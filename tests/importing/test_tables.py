"""Long and wide tables as spreadsheets, MATLAB and papers write them."""

from math import inf

import pytest

from atoll.basics.errors import InputError
from atoll.importing.results import read_results

WIDE = "Function,DE,jDE\nF1,123,0.5\nF2,1e-08,20\n"
LONG = "algorithm,function,error\nDE,1,123\nDE,2,1e-08\njDE,1,0.5\njDE,2,20\n"
EXPECTED = [("DE", "1", 123.0), ("DE", "2", 1e-8), ("jDE", "1", 0.5), ("jDE", "2", 20.0)]


def rows(imported, columns=("label", "function", "error")):
    return list(imported.runs[list(columns)].itertuples(index=False, name=None))


SILENT = {
    "long": LONG,
    "wide": WIDE,
    "unmarked UTF-16": WIDE.encode("utf-16-le"),
    "unmarked big-endian UTF-16": WIDE.encode("utf-16-be"),
    "UTF-32": WIDE.encode("utf-32"),
    "Cyrillic title in its code page": ("Результаты\n" + WIDE).encode("cp1251"),
    "doubled carriage returns": WIDE.replace("\n", "\r\r\n"),
    "DOS end of file": WIDE + "\x1a",
    "declared separator": "sep=;\nFunction;DE;jDE\nf1;1,23E+02;0,5\nf2;1,00E-08;20\n",
    "quoted decimal commas": 'Function,DE,jDE\n1,"1,23E+02","0,5"\n2,"1,0E-8",20\n',
    "title that names a key": "Function values, 51 runs\nAlgorithm,jSO\nDimension,30\n,,\n" + WIDE,
    "table that starts in B2": ",,,,\n,Function,DE,jDE,\n,F1,123,0.5,\n,F2,1e-8,20,\n",
    "empty corner": "Table 3\n,DE,jDE\nF1,123,0.5\nF2,1e-8,20\n",
    "pandas index": ",function,DE,jDE\n0,1,123,0.5\n1,2,1e-8,20\n",
    "numpy comment": "# algorithm function error\nDE 1.0 123\nDE 2.0 1e-8\njDE 1.0 .5\njDE 2.0 2e1\n",
    "MATLAB display": "  Function   DE    jDE\n  ________   ___   ___\n\n     1     123    0.5\n     2   1e-08   20",
    "Markdown": "| Function | DE | jDE |\n|---|--:|--:|\n| F1 | 123 | 0.5 |\n| F2 | 1e-8 | 20 |\n",
    "LaTeX": "\\begin{tabular}{lrr}\\toprule\nFunction & DE & jDE \\\\ \\midrule\n"
    "$f_{1}$ & 123 & \\textbf{0.5} \\\\\n$f_2$ & $1 \\times 10^{-8}$ & 20 \\\\\n\\end{tabular}\n",
    "a row for each algorithm": "Algorithm,F1,F2\nDE,123,1e-8\njDE,0.5,20\n",
    "a row for each algorithm, empty corner": ",f01,f02\nDE,123,1e-8\njDE,0.5,20\n",
    "header repeated": LONG.replace("jDE,1", "Algorithm,Function,Error\njDE,1"),
    "function numbers with exponents": "function DE jDE\n1.0000000e+00 1.23e+02 0.5\n2E+00 1e-8 20\n",
    "unknown corner": WIDE.replace("Function", "Aufgabe"),
    "short headings": "F,DE,jDE\n1,123,0.5\n2,1e-8,20\n",
}


@pytest.mark.parametrize("content", SILENT.values(), ids=SILENT)
def test_a_dialect_reads_as_the_clean_file(read, content):
    imported = read(content)
    assert rows(imported) == EXPECTED
    assert imported.notes == ()


NOTED = {
    "line 4: skipped the summary row 'Average rank'": WIDE + "Average rank,1.5,1.5\n",
    "line 4: skipped the summary row '+/=/-'": WIDE + "+/=/-,1/0/1,\n",
    "line 6: skipped the summary row 'Total'": LONG + "Total,6,143.5\n",
    "titles not used: 'Hybrid functions'": WIDE.replace("F2", "Hybrid functions,,\nF2"),
    "columns not used: Name, Best": "Function,Name,DE,jDE,Best\n1,Sphere,123,0.5,0.5\n2,Ackley,1e-8,20,1e-8\n",
    "columns not used: Checked": "Function,DE,jDE,Checked\n1,123,0.5,yes\n2,1e-8,20,no\n",
    "columns not used: DE Std, jDE Std": "Function,DE,,jDE,\n,Mean,Std,Mean,Std\n1,123,9,0.5,9\n2,1e-8,9,20,9\n",
    "not used: DE Std, jDE Std": ",DE,,jDE,\nFunction,Mean,Std,Mean,Std\n1,123,9,0.5,9\n2,1e-8,9,20,9\n",
    "not used: DE_sd, jDE_sd": "Function,DE_mean,DE_sd,jDE_mean,jDE_sd\n1,123,9,0.5,9\n2,1e-8,9,20,9\n",
    "rows not used: 'Best', 'Std'": "Function,,DE,jDE\nF1,Best,0,0\n,Mean,123,0.5\n,Std,9,9\nF2,Mean,1e-8,20\n",
    "only the leading number": "Function\tDE\tjDE\n1\t1.23e2 ± 4e1 −\t0.5 (0.1)\n2\t1e-8±0 +\t20≈\n",
}


@pytest.mark.parametrize(("note", "content"), NOTED.items(), ids=NOTED)
def test_what_is_left_aside_is_noted(read, note, content):
    imported = read(content)
    assert rows(imported) == EXPECTED
    assert [note in line and "results.csv" in line for line in imported.notes] == [True]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        *[(text, 1234.5) for text in ("1.234,5", "1,234.5", "1 234,5", "1\u202f234,5", "1'234.5", "1.2345D+03")],
        *[(text, -0.0015) for text in ("−1.5E−03", "–1,5e-003", "-1.5×10⁻³", "-1.5 x 10^-3", "-1.5 E-03", "'-.0015")],
        ("1,234E+02", 123.4),
        ("0,123", 0.123),
        ("1.234", 1.234),
        ("1,234,567", 1234567),
        ("10^-8", 1e-8),
        ("１２．５", 12.5),
        ("Inf", inf),
        ("1.#INF", inf),
    ],
)
def test_printed_numbers(read, text, value):
    assert read(f"function;A\n1;{text}\n").runs["error"].tolist() == [value]


REFUSED = {
    "line 2: '1,234' is ambiguous: the comma": "function;A\n1;1,234\n",
    "line 3: '1.234' is ambiguous: the point": "function;A\n1;0,5\n2;1.234\n",
    "line 3: '2.5' has a decimal point, but '0,5' on line 2": "function;A\n1;0,5\n2;2.5\n",
    "line 2: 5 cells under 3 headings; decimal commas": "function,A,B\n1,1,23E+02,4,5E+00\n",
    "line 2: '3.25-' is ambiguous": "function,A\n1,3.25-\n",
    "line 2: '2.5²' is not a number": "function,A\n1,2.5²\n",
    "line 2: '#DIV/0!' is not a number but a spreadsheet's": "function,A\n1,#DIV/0!\n",
    "line 2: '<1e-8' is not a number but a bound": "function,A\n1,<1e-8\n",
    "line 2: '01.05.2024' is not a number; a spreadsheet may have": "function;A\n1;01.05.2024\n",
    "line 1: duplicate heading 'A', in columns 2 and 3": "function,A,A\n1,1,2\n",
    "line 1: both 'error' and 'ERROR' could be the error": "algorithm,function,error,ERROR\nA,1,1,2\n",
    "line 1: no column is headed error": "algorithm,function,quality\nA,1,1\n",
    "line 1: no heading says which labels are the functions": "algorithm,which,error\nA,1,1\n",
    "line 1: column 3 holds numbers but has no name": "function,A,\n1,1,2\n",
    "line 4: duplicate result for 'DE' on F1, first given in .*results.csv, line 2": WIDE + "f1,123,0.5\n",
    "line 6: duplicate result for 'DE' on F1, first given in .*results.csv, line 2": LONG + "DE,F1,7\n",
    "line 1: column 'F' tells apart": "algorithm,function,F,error\nA,1,0.5,1\nA,1,0.9,2\n",
    "line 3: no value for 'jDE' on F2": WIDE.replace("20", "NaN"),
    "line 4: no value for 'DE' on F3": WIDE + "F3\n",
    "line 3: the algorithm is missing": LONG.replace("DE,2,1e", ",2,1e"),
    "line 2: the function is missing": WIDE.replace("F1", "n/a"),
    "'jDE' lacks F2, which 'DE' has .*results.csv, line 3": LONG.replace("jDE,2,20\n", ""),
    "line 2: dimension is '2.5'": "function,dim,A\n1,2.5,1\n",
    "line 4: a second header": WIDE + "Function,jDE,DE\nF3,1,2\n",
    "line 2: a cell runs on": WIDE.replace("F1", '"F1'),
    "line 3: 2 cells under 3 headings": "function A B\n1 2 3\n2 4\n",
    "line 2: .* holds a control character": "algorithm,function,error\n\x1b[1mA,1,1\n",
    "line 1: .*garbled name.*--encoding cp1251": WIDE.replace("jDE", "Рой").encode("cp1251"),
    "not text in Unicode.*or cut short": WIDE.encode("utf-16")[:-3],
    "line 1: no results below the header": "function,A,B\n",
    "found no header": "1,2,3\n4,5,6\n",
    "the file is empty": "\ufeff\r\n",
    "this is a workbook": b"PK\x03\x04\x14\x00",
}


@pytest.mark.parametrize(("cause", "content"), REFUSED.items(), ids=REFUSED)
def test_a_refusal_names_the_file_and_the_cause_in_one_line(read, cause, content):
    with pytest.raises(InputError, match=cause) as refusal:
        read(content)
    assert "results.csv" in str(refusal.value)
    assert str(refusal.value).isprintable()


def test_options_settle_what_is_ambiguous(read):
    assert rows(read("function;A\n1;1,234\n", decimal=",")) == [("A", "1", 1.234)]
    assert rows(read("function;A\n1;1,234\n", decimal=".")) == [("A", "1", 1234)]
    assert rows(read("function;A\n1;1.234\n", decimal=",")) == [("A", "1", 1234)]
    assert rows(read("function;Рой\n1;2\n".encode("cp1251"), encoding="cp1251")) == [("Рой", "1", 2)]


def test_options_leave_alone_a_file_that_is_in_no_doubt(read):
    assert rows(read("function,Рой\n1,0.5\n", encoding="cp1251", decimal=",")) == [("Рой", "1", 0.5)]


@pytest.mark.parametrize("option", [{"encoding": "hex"}, {"decimal": ";"}, {"dimension": -1}, {"zero_below": -1}])
def test_bad_options_are_refused_by_name(read, option):
    with pytest.raises(InputError, match=next(iter(option))):
        read(WIDE, **option)


def test_an_assumed_code_page_is_noted(read):
    imported = read("function,Müller\n1,2\n".encode("cp1252"))
    assert rows(imported) == [("Müller", "1", 2)]
    assert "Windows-1252" in imported.notes[0]


def test_one_letter_headings_are_algorithms_unless_they_lead(read):
    assert read("Function,A,B,C,D,E,F\n1,1,2,3,4,5,6\n").runs["label"].tolist() == list("ABCDEF")
    assert rows(read("Function,D,A\n1,30,2\n"), ["label", "dimension", "error"]) == [("A", 30, 2)]


@pytest.mark.parametrize(
    ("content", "errors"),
    [
        ("Func.,Best,Worst,Median,Mean,Std\n1,0,9,2,3,1\n", [3]),
        ("Function,Run 1,Run 2,Mean\n1,2,4,3\n", [2, 4]),
        ("function,seed,error\n1,77,4\n1,0,2\n", [2, 4]),
        ("function,error\n1,2\n1,4\n", [2, 4]),
        ("function,statistic,value\n1,run_01,2\n1,run_02,4\n1,mean,3\n", [2, 4]),
    ],
)
def test_a_table_of_one_algorithm_takes_the_name_of_its_file(read, content, errors):
    assert rows(read(content, "jSO.csv"), ["label", "run", "error"]) == [("jSO", *run) for run in enumerate(errors, 1)]


def test_incomplete_files_keep_what_all_have_and_note_the_rest(read):
    imported = read(WIDE + "F3,7,\n", allow_incomplete=True)
    assert rows(imported) == EXPECTED
    assert "line 4: no value for 'jDE' on F3" in imported.notes[0]
    assert "'jDE' lacks F3" in imported.notes[1]


def test_a_short_sample_is_noted(read):
    imported = read("algorithm,function,run,error\nA,1,1,5\nA,1,2,5\nA,2,2,5\n")
    assert "line 4: 'A' on F2 has 1 run; its usual number is 2" in imported.notes[0]


def test_unequal_budgets_are_noted(read):
    table = "algorithm,function,evaluations,error\nA,1,10000,5\nB,1,{},5\n"
    assert "'A' has 10,000, 'B' has 5,000" in read(table.format(5000)).notes[0]
    assert read(table.format(9950)).notes == ()


def test_rows_with_evaluations_make_curves(read):
    imported = read("algorithm,function,run,evaluations,error\nA,1,1,200,3\nA,1,1,100,8\n")
    assert rows(imported, ["evaluations", "error"]) == [(200, 3)]
    assert imported.curves[["evaluations", "error"]].to_numpy().tolist() == [[100, 8], [200, 3]]


def test_files_meet_on_function_and_dimension(write):
    files = [write("function,A\nAckley,1\nF10,2\nF9,3\n", "a.csv"), write("f,D,B\n9,30,4\n10,30,5\nackley,30,6\n")]
    with pytest.raises(InputError, match="some files give no dimension"):
        read_results(files)
    runs = read_results(files, dimension=30).runs
    assert runs["function"].cat.categories.tolist() == ["9", "10", "Ackley"]
    assert runs["error"].tolist() == [3, 2, 1, 4, 5, 6]
    assert read_results(files[:1]).runs["dimension"].tolist() == [0, 0, 0]


def test_files_that_repeat_or_are_absent_are_refused(write, tmp_path):
    wide, long = write(WIDE, "wide.csv"), write(LONG, "long.csv")
    with pytest.raises(InputError, match=r"long.csv, line 2: duplicate .*wide.csv, line 2 \(4 duplicates"):
        read_results([wide, long])
    with pytest.raises(InputError, match="given twice"):
        read_results([wide, wide])
    with pytest.raises(InputError, match=r"absent.csv: cannot be read"):
        read_results([tmp_path / "absent.csv"])
