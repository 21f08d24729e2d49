"""Files that invite a wrong answer give the right one, or a refusal."""

import json

import numpy as np
import pytest

from atoll.basics.errors import InputError
from atoll.importing.results import read_results

GOOD_AND_POOR = {"Good": 1.5, "Poor": 3.5}


def means(imported):
    return imported.runs.groupby("label", observed=True)["error"].mean().round(9).to_dict()


@pytest.fixture
def folder(write, tmp_path):
    def read(files, **options):
        for name, content in files.items():
            write(content, name)
        return read_results([tmp_path], **options)

    return read


def with_settings(settings, result):
    rows = [f"{label},F{f},{2 / value:.2f},0.9,{value}" for label, value in GOOD_AND_POOR.items() for f in (1, 2)]
    return "\n".join([f"algorithm,function,{settings},{result}", *rows])


@pytest.mark.parametrize("result", ["best_fitness", "best", "best_value", "Best_Cost", "min_fitness", "final", "gbest"])
@pytest.mark.parametrize("settings", ["F,CR", "f,cr", "F,NP"])
def test_a_setting_is_not_the_error(read, settings, result):
    assert means(read(with_settings(settings, result))) == GOOD_AND_POOR


@pytest.mark.parametrize(("settings", "result"), [("F,CR", "score"), ("f,cr", "quality"), ("mean_F,CR", "out")])
def test_a_setting_is_not_ranked_for_want_of_a_known_heading(read, settings, result):
    with pytest.raises(InputError, match=f"--column error={result}"):
        read(with_settings(settings, result))


STEPS = np.arange(40)
CURVES = {
    "smooth": (5 + 100 / 2.0**STEPS, 1 + 200 * 0.85**STEPS),
    "in steps": (50 - 10 * (STEPS // 15), 90 - 40 * (STEPS // 14)),
    "noisy": (5 + 100 * 0.7**STEPS + STEPS % 2 / 4, 1 + 200 * 0.85**STEPS + STEPS % 3 / 4),
}


@pytest.mark.parametrize("curves", CURVES.values(), ids=CURVES)
@pytest.mark.parametrize("corner", ["", "t", "No"])
def test_curves_are_not_taken_for_functions(read, corner, curves):
    table = f"{corner},Early,Late\n" + "".join(f"{at},{a},{b}\n" for at, a, b in zip(STEPS, *curves, strict=True))
    with pytest.raises(InputError, match="keep improving"):
        read(table)


def test_the_end_of_a_curve_is_its_result(read):
    table = ",Early,Late\n" + "".join(f"{at},{a},{b}\n" for at, a, b in zip(STEPS, *CURVES["in steps"], strict=True))
    assert means(read(table, orientation="checkpoints-by-algorithms")) == {"Early": 30, "Late": 10}


def test_an_orientation_that_fits_no_file_is_noted(read):
    assert "had no effect" in read("Function,A,B\nF1,1,2\n", orientation="checkpoints-by-runs").notes[0]


SHORT_ROWS = {
    "wide": "Function,DE_mean,DE_std,jDE_mean,jDE_std\nF1,12.5,1.5,8.5,0.1\nF2,30.1,45.5,0.9\n",
    "long": "algorithm,function,error,time\nA,F1,1.5,9\nB,F1,7\n",
    "before a remark": "Function,DE,jDE,p,Note\nF1,12.5,1.5,0.1,ok\nF2,30.1,0.9,ok\nF3,1,2,0.3,ok\n",
    "before a class": "Function,DE,jDE,Group\nF1,12.5,1.5,1\nF2,30.1,2\nF3,1.5,2.5,1\n",
    "trailing commas": "Function,A,A_std,B,B_std,\nF1,1.5,1,2.5,1,\nF2,3.5,4.5,1,\nF3,1,2,3,4,\n",
    "LaTeX": "Function & A & A std & B & B std \\\\\nF1 & 1 & 2 & 3 & 4 \\\\\nF2 & 1 & 3 & 4 \\\\\n",
}


@pytest.mark.parametrize("content", SHORT_ROWS.values(), ids=SHORT_ROWS)
def test_a_short_row_is_never_read_shifted(read, content):
    with pytest.raises(InputError, match=r"line 3: \d cells under \d headings"):
        read(content)


def tabular(cell, prose=""):
    return f"{prose}\\begin{{tabular}}{{lrr}}\nFunction & DE & jDE \\\\\nF1 & {cell} & 5.5 \\\\\n\\end{{tabular}}\n"


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        (r"1.2E\textminus{}03", 0.0012),
        (r"\textminus{}450.0", -450),
        (r"\textendash{}4.5", -4.5),
        (r"10\textsuperscript{3}", 1000),
        (r"12\textsubscript{0.3}", 12),
        (r"\scalebox{1}{12.5}", 12.5),
        (r"$1.50e\makebox[0.1cm]{-}03$", 0.0015),
        (r"$1.2\cdot10^{-3}$", 0.0012),
        (r"1.2\footnote{3}", 1.2),
        (r"\cellcolor[gray]{0.9}\num{1.5}", 1.5),
    ],
)
def test_a_latex_cell_is_what_it_prints(read, cell, value):
    assert means(read(tabular(cell), "table.tex")) == {"DE": value, "jDE": 5.5}


@pytest.mark.parametrize(
    "cell",
    [
        *(r"1.20E+02\textsuperscript{1}", r"\sci{1.2}{3}", r"1.2\e{3}", r"\ms{12}{0.3}", r"\rank{1}{12.5}"),
        *(r"\textless{}1e-8", r"\m{}1.5", r"\negative{1.5}", r"$\frac{1}{2}$", r"\shade{25} 150", r"1.5\hspace{1mm}2"),
    ],
)
def test_a_latex_cell_that_could_lose_a_sign_or_join_digits_is_refused(read, cell):
    with pytest.raises(InputError, match=r"line 3: .* is not a number"):
        read(tabular(cell), "table.tex")


def test_a_command_that_the_file_defines_with_a_minus_is_refused(read):
    with pytest.raises(InputError, match="is not a number"):
        read(tabular(r"\n{1.5}", "\\newcommand{\\n}[1]{$-#1$}\n"), "table.tex")


def test_numbers_across_the_header_may_be_settings_or_checkpoints(read):
    assert means(read("Function,25,75\nF1,1.5,3.5\n")) == {"25": 1.5, "75": 3.5}
    with pytest.raises(InputError, match="keep improving"):
        read("Algorithm,Function,0,1,2,3\nGood,F1,99.5,50,9.5,1.5\nPoor,F1,9.5,7,5.5,3.5\n")


READ = {
    "after.tex": tabular(1.5, "Each method was run with the seeds 1 to 25\n" * 110)
    .replace("jDE", "Poor")
    .replace("DE", "Good")
    .replace("5.5", "3.5"),
    "runs.jsonl": "\n".join(json.dumps({"solver": a, "problem": "F1", "error": v}) for a, v in GOOD_AND_POOR.items()),
    "printed.txt": "Func   Good mean   Poor mean   p-value       Verdict\n"
    "F1     1.5e+00     3.5e+00     0.001     Good wins\nF2     1.5e+00     3.5e+00     0.200  a tie (n.s.)\n",
    "numpy.csv": "Function,Good,Poor\nF1,np.float64(1.5),tensor(3.5)\n",
    "index.csv": "index,algorithm,function,result\n0,Good,F1,1\n1,Good,F1,2\n0,Good,F2,1.5\n"
    "0,Poor,F1,3.5\n0,Poor,F2,3.5\n",
    "signs.csv": "Function,Good,,Poor,\nF1,1.5,+,3.5,-\n",
    "short.csv": "Function;Good;Poor\nF1;15E−01;35E−01\n",
}


@pytest.mark.parametrize(("name", "content"), READ.items(), ids=READ)
def test_an_awkward_table_needs_no_option(read, name, content):
    assert means(read(content, name)) == GOOD_AND_POOR


def test_one_name_above_its_statistics_is_the_algorithm(read):
    assert means(read("Function,Good,\n,Mean,Std\nF1,1.5,9\n")) == {"Good": 1.5}


def test_whole_results_are_no_setting(read):
    table = "instance,Greedy,Tabu,Mine\n" + "".join(f"i{at},{100 + at},9{at}.5,8{at}.5\n" for at in range(6))
    assert list(means(read(table))) == ["Greedy", "Tabu", "Mine"]


def test_rows_of_statistics_are_no_runs(read):
    assert means(read(",Sphere,Ackley\navg,1,2\nstd,9,9\nbest,0,0\n", "Good.csv")) == {"Good": 1.5}


def test_a_table_is_no_matrix_for_its_name_and_trailing_commas(read):
    imported = read("Func.,Best,Worst,Median,Mean,Std\n1,0.5,1.75,1,1.5,0.25,\n", "Good_Table3_D10.csv")
    assert imported.runs["error"].tolist() == [1.5]


def test_a_dimension_for_each_problem_is_noted(read):
    table = "algorithm,problem,dim,mean\nA,spring,3,1.5\nA,vessel,4,2.5\n"
    assert "for one ranking, give --column ignore=dim" in read(table).notes[0]


@pytest.mark.parametrize(
    "content",
    [
        "Function,DE,Target,PSO\nF1,1.5,1.7,2.5\n",
        "Function,DE,PSO,Target\nF1,1.5,2.5,1.7\nF2,3.5,4.5,3.9\n",
        "Function,Good,Poor,Best\nF1,1.5,2.5,0.5\nF2,3.5,4.5,2.5\n",
        "Algorithm,F1,F2\nBest,1.7,2.1\nDE,1.5,2.5\nPSO,4.5,5.5\n",
        "Function,Best,,Good,,Poor,\n,Mean,Std,Mean,Std,Mean,Std\nF1,0.5,1,1.5,1,2.5,1\n",
        "Function,Mean,Std,PSO\nF1,1.5,0.1,2.5\n",
        "Function,DE_mean,DE_std,DE_new,PSO_mean,PSO_std\nF1,1.5,0.1,1.7,2.5,0.1\n",
        "Function,DE,PSO\nSphere,1.5,2.5\nSum,1.7,2.1\nAckley,4.5,5.5\n",
    ],
)
def test_what_could_be_results_is_not_left_out_for_its_name(read, content):
    with pytest.raises(InputError, match="--column ignore="):
        read(content)


def test_a_setting_called_best_is_no_summary(read):
    rows = (f"A,F{function},{pivot},1.5\n" for function in (1, 2) for pivot in ("first", "best"))
    with pytest.raises(InputError, match="--column algorithm=pivot"):
        read("algorithm,function,pivot,error\n" + "".join(rows))


def test_two_tables_side_by_side_are_refused(read):
    with pytest.raises(InputError, match="a second table"):
        read("Function,DE,PSO,,Function,GA\nF1,1.5,2.5,,F11,3.5\nF2,1.5,2.5,,F12,3.5\n")


def matrix(final):
    return "".join(f"{row * final} {row * final} {row * final}\n" for row in range(14, 0, -1))


def entry(pattern, content):
    return {pattern.format(function): content for function in (1, 2, 3)}


ENTRIES = entry("Good_{}_10.txt", matrix(1.5)) | entry("Poor_{}_10.txt", matrix(3.5))


@pytest.mark.parametrize("pattern", ["Best{}_10_np_40.txt", "Best-f{}-10.txt", "Best_F{}_D10.mat"])
def test_an_entry_with_unusual_names_is_ranked(folder, pattern):
    assert means(folder(ENTRIES | entry(pattern, matrix(0.5)))) == {"Best": 0.5} | GOOD_AND_POOR


@pytest.mark.parametrize(
    "files",
    [
        *(entry(name, matrix(0.5)) for name in ("Best_{}.txt", "Best/{}.txt", "Good_v2-{}x10.txt", "New_{}_10.npy")),
        {"results.csv": "Function,Third\nF1,1.5\n"},
    ],
    ids=lambda files: min(files),
)
def test_results_that_cannot_be_read_are_not_skipped(folder, files):
    with pytest.raises(InputError, match="may hold an algorithm's results"):
        folder(ENTRIES | files)


def test_summaries_and_times_beside_entries_are_skipped(folder):
    extras = {
        "results.csv": "Function,Good,Poor\nF1,1.5,3.5\n",
        "complexity.txt": "1.5 2.5\n",
        "x_stat_10.txt": "1 2\n",
    }
    assert means(folder(ENTRIES | extras | entry("Good_{}_10_solution.txt", "1 2 3\n"))) == GOOD_AND_POOR


def test_cec2021s_transformations_make_functions_of_their_own(folder):
    imported = folder({f"Good_({form})_1_10.txt": matrix(1.5) for form in ("000", "110")})
    assert imported.runs["function"].unique().tolist() == ["F1 (000)", "F1 (110)"]


def test_a_column_of_runs_may_have_a_word_after_its_function(folder):
    files = entry("Good_F{}_best_fit.csv", "1\n2\n") | entry("Poor_F{}_best_fit.csv", "3\n4\n")
    assert means(folder(files)) == GOOD_AND_POOR


def test_statistics_below_a_matrix_are_skipped(read):
    imported = read(matrix(1.5) + "\nBest Error 0.1\nWorst Error 9\nMean Error 7\n", "Good_1_10.txt")
    assert means(imported) == {"Good": 1.5}
    assert "skipped" in imported.notes[0]


@pytest.mark.parametrize("statistic", ["Std", "SEM"])
def test_counts_of_evaluations_are_no_errors(read, statistic):
    with pytest.raises(InputError, match=r"they are not errors|neither a run nor a checkpoint"):
        read(f"Mean Fitness\t1.5\n{statistic}\t0.1\nPer-run FES used:\nRun 1\t2500\nRun 2\t2500\n", "Good_1_10.txt")


def test_a_mistyped_last_row_is_no_footer(read):
    with pytest.raises(InputError, match=r"line 17: 'l\.5' is not a number"):
        read(matrix(1.5) + "1.5 1.5 1.5\n" * 2 + "l.5 1.5 1.5\n", "Good_1_10.txt")


def logs(home, name, finals, instances=(1, 2), unfinished=""):
    """A folder as IOHexperimenter writes it, or as COCO does if the name is its default."""
    if name == "ALG":
        data, header = "data_f1/bbobexp_f1_DIM2.dat", "% f evaluations | best noise-free fitness - Fopt (7.9e+01)\n"
        listed = ", ".join(f"{instance}:100|1.0e+00" for instance in instances)
        about = {f"{home}/bbobexp_f1.info": f"funcId = 1, DIM = 2, algId = 'ALG'\n%\n{data}, {listed}\n"}
    else:
        data, header = "data_f1_Bowl/IOHprofiler_f1_DIM2.dat", "evaluations raw_y\n"
        runs = [{"instance": 1, "evals": 100, "best": {"y": final}} for final in finals]
        content = {"algorithm": {"name": name}, "maximization": False, "scenarios": [{"path": data, "runs": runs}]}
        about = {f"{home}/IOHprofiler_f1_Bowl.json": json.dumps(content)}
    text = "".join(f"{header}1 900\n100 {final}\n" for final in finals)
    return about | {f"{home}/{data}": text + (unfinished and header + unfinished)}


@pytest.mark.parametrize("name", ["Good", "ALG"])
def test_a_run_that_its_log_does_not_list_is_left_out(folder, name):
    imported = folder(logs("Good", name, [1, 2], unfinished="1 900\n2 800\n"))
    assert means(imported) == {name: 1.5}
    assert "did not finish" in imported.notes[0]


def test_batches_of_logs_are_pooled(folder):
    assert means(folder(logs("a/Good", "Good", [1, 1]) | logs("a/Good-1", "Good", [2, 2]))) == {"Good": 1.5}


def test_cocos_batches_have_other_instances(folder):
    assert means(folder(logs("one", "ALG", [1, 1]) | logs("two", "ALG", [2, 2], (3, 4)))) == {"ALG": 1.5}


def test_folders_tell_logs_of_one_name_apart(folder):
    assert means(folder(logs("Good", "ALG", [1, 2]) | logs("Poor", "ALG", [3, 4]))) == GOOD_AND_POOR


def test_a_last_run_that_was_cut_short_is_left_out(read):
    rows = [f"1,10,{milestone},{final + 100 - milestone}" for final in (1, 2, 1.5, 9) for milestone in (1, 10, 100)]
    imported = read("\n".join(["funcid,dim,milestone,error", *rows[:-2]]), "Good.csv")
    assert means(imported) == {"Good": 1.5}
    assert "left out as unfinished" in " ".join(imported.notes)


@pytest.mark.parametrize(
    ("heading", "done", "stopped"),
    [
        ("evals", 100, 2),
        ("iterations", 500, 3),
        ("status", "done", "aborted"),
        ("state", "COMPLETE", "PRUNED"),
        ("finished", True, False),
    ],
)
def test_an_unfinished_run_in_a_table_is_not_ranked(read, heading, done, stopped):
    rows = [f"Good,F1,1,{done},1", f"Good,F1,2,{stopped},90", f"Good,F1,3,{done},2", f"Poor,F1,1,{done},3.5"]
    table = "\n".join([f"algorithm,function,run,{heading},error", *rows])
    with pytest.raises(InputError, match=r"line 3: a run .*--allow-incomplete"):
        read(table)
    assert means(read(table, allow_incomplete=True)) == GOOD_AND_POOR


@pytest.mark.parametrize(
    ("stem", "expected"),
    [
        ("resTable-", {("DES", 10), ("DES", 30)}),
        ("results_", {("DES", 10), ("DES", 30)}),
        ("DE-", {("DE-10", 0), ("DE-30", 0)}),
    ],
)
def test_a_number_after_a_name_that_is_no_algorithms_is_a_dimension(write, stem, expected):
    files = [write(f"run,F1,F2\n1,{size},2\n2,3,4\n", f"DES/{stem}{size}.csv") for size in (10, 30)]
    runs = read_results(files).runs
    assert set(zip(runs["label"], runs["dimension"], strict=True)) == expected


def entries(**finals):
    return {
        f"{label}_{function}_10.txt": "".join(f"{final + left} {final + left}\n" for left in range(13, -1, -1))
        for label, final in finals.items()
        for function in (1, 2)
    }


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("jSO.zip", b"PK\x03\x04"),
        ("results.tar.gz", b"\x1f\x8b"),
        ("code and results.rar", b"Rar!"),
        ("jSO.npz", b"PK\x03\x04"),
        ("jSO_1_10.result", "3.5 4.5\n1.5 2.5\n"),
        ("table.tex", "Function & jSO \\\\\nF1 & 0.5 \\\\\nF2 & 0.7 \\\\\n"),
    ],
)
def test_results_in_another_format_are_not_passed_over(folder, name, content):
    files = entries(**GOOD_AND_POOR) | {name: content}
    with pytest.raises(InputError, match=r"may hold an algorithm's results.*--column"):
        folder(files)
    assert means(folder(files, columns={"ignore": [name]})) == GOOD_AND_POOR


def test_copies_and_programs_are_passed_over(folder):
    others = {"Good.zip": b"PK\x03\x04", "SourceCode.zip": b"PK\x03\x04", "solve.m": "x = [ 1 2 3 ];\ny = 4\n"}
    assert means(folder(entries(**GOOD_AND_POOR) | others)) == GOOD_AND_POOR


def under_10_50_100(good, poor):
    rows = [f"{label},F{f},{cells}" for label, cells in (("Good", good), ("Poor", poor)) for f in (1, 2)]
    return "\n".join(["algorithm,function,10,50,100", *rows])


def test_falling_errors_are_not_taken_for_dimensions(read):
    table = under_10_50_100("90,9,1.5", "20,6,3.5")
    with pytest.raises(InputError, match=r"no dimensions.*algorithms-by-checkpoints.*algorithms-by-dimensions"):
        read(table)
    assert means(read(table, orientation="algorithms-by-checkpoints")) == GOOD_AND_POOR
    assert set(read(table, orientation="algorithms-by-dimensions").runs["dimension"]) == {10, 50, 100}


@pytest.mark.parametrize("cells", ["1.5,9,90", "-4189,-20949,-41898", "0,0,0"])
def test_values_that_dimensions_can_have_are_read_at_once(read, cells):
    assert set(read(under_10_50_100(cells, cells)).runs["dimension"]) == {10, 50, 100}


def test_a_parameter_of_each_function_is_no_algorithm(read):
    with pytest.raises(InputError, match="--column ignore=sigma0"):
        read("Function,sigma0,Good,Poor\nF1,0.3,1.5,3.5\nF2,0.5,1.5,3.5\n")


@pytest.mark.parametrize("meaning", [r"\textendash#1", "#1e-2", "1#1"])
def test_a_papers_own_command_does_not_change_a_number_unseen(read, meaning):
    table = "\\begin{tabular}{lll}\nFunction & Good & Poor \\\\\nF1 & \\own{1.5} & 3.5 \\\\\n\\end{tabular}"
    assert means(read("\\newcommand{\\own}[1]{\\textbf{#1}}\n" + table, "t.tex")) == GOOD_AND_POOR
    with pytest.raises(InputError, match=r"own.* is not a number"):
        read(f"\\newcommand{{\\own}}[1]{{{meaning}}}\n{table}", "t.tex")


def test_an_option_can_name_the_heading_of_titles(read):
    table = "Function,Good,Poor\nSphere\nMean,1,3\nStd,0.2,0.1\nAckley\nMean,2,4\nStd,0.2,0.1\n"
    assert means(read(table, columns={"function": ["Function"]})) == GOOD_AND_POOR


def test_the_mean_of_an_unknown_quantity_comes_before_the_best(read):
    assert means(read("Algorithm,Mean delay,Std,Best\nGood,1.5,0.1,1.2\nPoor,3.5,2.1,0.7\n")) == GOOD_AND_POOR
    with pytest.raises(InputError, match="--column 'error=Mean delay'"):
        read("Function,Algorithm,Mean delay,Std,Best\nF1,Good,1.5,0.1,1.2\nF1,Poor,3.5,2.1,0.7\n")


@pytest.mark.parametrize("total", ["Suma,4.5,10.5,15", "Schnitt,1.5,3.5,5", "Posición,1.1,1.9,3"])
def test_a_total_under_an_unknown_name_is_known_by_its_numbers(read, total):
    imported = read(f"Function,Good,Poor,Slow\nF1,1,3,4\nF2,0.5,5,5\nF3,3,2.5,6\n{total}\n")
    assert means(imported) == GOOD_AND_POOR | {"Slow": 5}
    assert "whose numbers sum up the others" in " ".join(imported.notes)


def test_a_phantom_pads_a_number_but_joins_no_digits(read):
    table = "\\begin{tabular}{lll}\nFunction & Good & Poor \\\\\nF1 & %s & 3.5 \\\\\n\\end{tabular}"
    assert means(read(table % r"\phantom{-0}1.5\phantom{0}", "t.tex")) == GOOD_AND_POOR
    with pytest.raises(InputError, match="is not a number"):
        read(table % r"1.5\phantom{0}2", "t.tex")
