"""A table is read in the one way that is plausible, or refused with an option that settles it."""

import re
import shlex

import pandas as pd
import pytest

from atoll.basics.errors import InputError
from atoll.importing.results import read_results

GOOD_AND_POOR = {"Good": [1.5, 2.5], "Poor": [3.5, 6.5]}


def means(imported):
    cells = imported.runs.groupby(["label", "dimension", "function"], observed=True)["error"].mean()
    return {label: own.tolist() for label, own in cells.groupby("label", observed=True)}


def long(header, template):
    """`template` makes a row of {a}lgorithm, {f}unction and {v}alue; {w} orders the algorithms the other way."""
    cells = [(label, f, value) for label, own in GOOD_AND_POOR.items() for f, value in enumerate(own, 1)]
    return "\n".join([header, *(template.format(a=a, f=f, v=v, w=round(1 / v, 3)) for a, f, v in cells)]) + "\n"


def wide(header, template, *last_rows):
    """{g} and {p} are the results of Good and Poor."""
    rows = (template.format(f=f, g=g, p=p) for f, (g, p) in enumerate(zip(*GOOD_AND_POOR.values(), strict=True), 1))
    return "\n".join([header, *rows, *last_rows]) + "\n"


WITHOUT_OPTIONS = {
    "best beside mean": long("method,function,dims,mean_error,std_error,best_error", "{a},F{f},10,{v},{w},{w}"),
    "best fitness first": long("Algorithm,Function,Best_Fitness,Mean_Fitness", "{a},F{f},{w},{v}"),
    "short words": long("alg,fid,best_err,avg_err,sd", "{a},{f},{w},{v},{w}"),
    "glued words": long("algo,func,bestfit,meanfit,meantime", "{a},{f},{w},{v},{w}"),
    "statistic after quantity": long("alg,f,f_min,f_mean,f_std", "{a},{f},{w},{v},{w}"),
    "units": long("Algorithm,Function,Time (s),Avg. error (log),Std. Dev.", "{a},{f},{w},{v},{w}"),
    "standard error": long("algorithm,function,standard error,average", "{a},{f},{w},{v}"),
    "counts of runs": long("algorithm,function,n,mean", "{a},{f},{v}e1,{v}"),
    "mean evaluations": long("algorithm,function,FEs,mean", "{a},{f},{w}1,{v}"),
    "error_val": long("algorithm,func_id,run_id,error_val", "{a},{f},1,{v}\n{a},{f},2,{v}"),
    "instances": long("alg,fid,inst,best_f", "{a},{f},1,{v}\n{a},{f},2,{v}"),
    "instances and runs": long("alg,fid,iid,run,y", "{a},{f},1,1,{v}\n{a},{f},2,1,{v}"),
    "jMetal": long("Algorithm,Instance,ExecutionId,MetricValue", "{a},{f},1,{v}\n{a},{f},2,{v}"),
    "a run's best": long(
        "optimizer_name,problem_name,seed,best_fitness,mean_fitness", "{a},P{f},7,{v},{w}\n{a},P{f},8,{v},{w}"
    ),
    "initial error": long("model,dataset,initial_error,final_error", "{a},d{f},{w},{v}"),
    "runs with times": long("algorithm,function,loss,seconds", "{a},{f},{v},1\n{a},{f},{v},2"),
    "generations": long("algorithm,function,run,generation,cost", "{a},{f},1,9,{v}\n{a},{f},1,1,99"),
    "melted": long("algorithm,function,variable,value", "{a},{f},time,{w}\n{a},{f},error,{v}"),
    "unknown heading of names": long("Wer,function,error", "{a},{f},{v}"),
    "mean run": long("algorithm,function,run,error", "{a},{f},1,{v}\n{a},{f},2,{v}\n{a},{f},std,0"),
    "average function": long("algorithm,function,mean", "{a},{f},{v}") + "Good,Average,9\nPoor,Average,1\n",
    "prefixes": wide("Function,Mean_Good,Std_Good,Mean_Poor,Std_Poor", "F{f},{g},9,{p},1"),
    "brackets": wide("Function,Good (avg),Good (SR),Poor (avg),Poor (SR)", "F{f},{g},9,{p},1"),
    "long suffixes": wide("Function,Good_error_mean,Good_time_mean,Poor_error_mean,Poor_hits", "F{f},{g},9,{p},1"),
    "times beside": wide("Function,Good,Good_time,Poor,Poor_time", "F{f},{g},9,{p},1"),
    "bare deviations": wide("Function,Good,SE,Poor,SE", "F{f},{g},{f},{p},{f}"),
    "optimum": wide("Function,fmin,Good,Poor", "F{f},0,{g},{p}"),
    "starred optimum": wide("Function,f(x*),Best known,Good,Poor", "F{f},{f}00,{f}00,{g},{p}"),
    "settings": wide("Function,NP,F,CR,elite_share,Good,Poor,Time (s)", "F{f},50,0.5,0.9,0.1,{g},{p},{f}"),
    "bounds": wide("Function,lb,ub,Good,Poor,p-value", "F{f},-{f},{f},{g},{p},0.0{f}"),
    "summary rows": wide(
        "Function,Good,Poor", "F{f},{g},{p}", "Avg. Rank,1,2", "# Wins,2,0", "Friedman test,1,2", "All,2,5"
    ),
    "foreign summary": wide("Funktion,Good,Poor", "F{f},{g},{p}", "Durchschnitt,2.0,5.0", "Platz,1,2"),
    "corner names the header": wide("Algorithm,Good,Poor", "F{f},{g},{p}"),
    "statistics in the rows' names": wide("Function,Good,Poor", "F{f} mean,{g},{p}\nF{f} std,9,1"),
    "statistics under any heading": wide("Function,Index,Good,Poor", "F{f},Best,1,0\n,AVG,{g},{p}\n,STD,9,1"),
    "name in the middle": wide("Function,,Good,,,Poor,\n,Best,Mean,Std,Best,Mean,Std", "F{f},1,{g},9,0,{p},1"),
    "statistic above": wide(",mean,mean,std,std\nalgorithm,Good,Poor,Good,Poor\nfunction,,,,", "{f},{g},{p},9,1"),
    "two lines between spaces": wide("Function Good Poor\nMean Std Mean Std", "F{f} {g} 9 {p} 1"),
    "R": wide('"Good" "Poor"', '"F{f}" {g} {p}'),
    "named functions across": ",Sphere,Ackley\nGood,1.5,2.5\nPoor,3.5,6.5\n",
    "ranks across": "Algorithm,F1,F2,Mean rank,Wins\nOptimum,0,0,,\nGood,1.5,2.5,1,2\nPoor,3.5,6.5,2,0\n",
    "a part for each dimension": "Function,Good,Poor\nD = 10,,\nF1,1.5,3.5\nD = 30,,\nF1,2.5,6.5\n",
    "dimensions in the names": "Function,Good_10D,Good_30D,Poor_10D,Poor_30D\nF1,1.5,2.5,3.5,6.5\n",
    "comparisons": wide("Function,Good,Poor,Improvement (%),Good vs Poor,t-value,R+,z", "F{f},{g},{p},{f},1,2,3,{f}.5"),
    "thresholds": wide("Function,Ideal,Fi*,Accept,MaxIt,Good,Poor", "F{f},{f},{f},{f}.1,{f}0,{g},{p}"),
    "companions": wide("Function,Good,t_Good,Poor,t_Poor,p_Poor", "F{f},{g},9.{f},{p},1.{f},0.0{f}"),
    "capitals": wide("Function,GoodMean,GoodStd,PoorMean,PoorStd", "F{f},{g},9,{p},1"),
    "Greek": wide("Function,Good μ,Good σ,Poor μ,Poor σ", "F{f},{g},9,{p},1"),
    "slashes": wide("Function,Good/Mean,Good/Std,Poor/Mean,Poor/Std", "F{f},{g},9,{p},1"),
    "pandas' second Std": wide("Function,Good,Std,Poor,Std.1", "F{f},{g},9.{f},{p},1.{f}"),
    "Chinese": long("算法,函数,最优值,平均值,标准差", "{a},F{f},{w},{v},{w}"),
    "EvoloPy": long("Optimizer,objfname,ExecutionTime,Iter1,Iter2,Iter3", "{a},F{f},{w},99,{v}1,{v}"),
    "SciPy's result": long("method,func,rep,fun,nit", "{a},{f},1,{v},3\n{a},{f},2,{v},4"),
    "found minimum": long("algorithm,function,fmin", "{a},{f},{v}"),
    "distance to the optimum": long("algorithm,function,f(x)-f(x*)", "{a},{f},{v}"),
    "points": long("algorithm,function,mean_x,f_mean", "{a},{f},{w},{v}"),
    "a seed beside a summary": long("algorithm,function,seed,best,mean,std", "{a},{f},{f}1,{w},{v},9"),
    "checkpoints down": "alg,milestone,F1,F2\nGood,1,1.5,2.5\nGood,0.1,99,99\nPoor,0.1,7,7\nPoor,1,3.5,6.5\n",
    "unnumbered runs": wide("Function,Good,Poor", "\n".join(["F{f},{g},{p}"] * 10)),
    "centred names": wide("Function,,Good,Poor", ",Mean,{g},{p}\nF{f},Std,9,1\n,Rank,1,2"),
    "rows of deviations": wide("Function,Good,Poor", "F{f},{g},{p}\n,(9.0),(1.0)"),
    "functions as titles": wide("Function,Good,Poor", "F{f},,\nBest,1,0\nMean,{g},{p}\nStd,9,1"),
    "algorithms as titles": "Function,Best,Mean\nGood,,\nF1,1,1.5\nF2,1,2.5\nPoor,,\nF1,0,3.5\nF2,0,6.5\n",
    "classes as titles": "algorithm,id,mean\nUnimodal,,\nGood,F1,1.5\nPoor,F1,3.5\nRest,,\nGood,F2,2.5\nPoor,F2,6.5\n",
    "statistics as titles": "Std\nFunction,Good,Poor\nF1,9,1\nF2,9,1\nMean\n"
    + wide("Function,Good,Poor", "F{f},{g},{p}"),
    "dimensions in titles": "For D=10\nFunction,Good,Poor\nF1,1.5,3.5\nFor D=30\nFunction,Good,Poor\nF1,2.5,6.5\n",
    "unknown total across": "Algorithm,F1,F2,Platz\nGood,1.5,2.5,1\nPoor,3.5,6.5,2\n",
    "LaTeX with styles": wide(
        r"\begin{tabular}{l|cc} \hline Function & Good~\cite{a} & Poor \\",
        r"\(f_{{{f}}}\) & \textcolor{{red}}{{\best{{{g}}}}} & {p}{{\scriptsize\textpm 1}}$^{{\dagger}}$ \\",
    ),
    "LaTeX on several lines": wide("Function\n& Good &\nPoor \\\\", "F{f}\n& \\makecell{{{g}\\\\(9)}}\n& {p} \\\\"),
    "jMetal's LaTeX": wide(r"& Good & Poor \\", r"ZDT{f} & \cellcolor{{gray95}}${g}e+00_{{ 9.0e-01}}$ & ${p}$ \\"),
    "Markdown with tuples": long("| | mean | std |", "| ('F{f}', '{a}') | {v} | {w} |"),
    "names in brackets": wide("Function,Mean (Good),Mean (Poor)", "F{f},{g},{p}"),
    "index reset": ",function,mean,mean\nalgorithm,,Good,Poor\n0,F1,1.5,3.5\n1,F2,2.5,6.5\n",
    "one space in a full column": "algorithm  function  error\n" + long("", "     {a}         {f} {v}00")[1:],
    "on its side": "method,Good,Good,Poor,Poor\nfunction,1,2,1,2\nerror,1.5,2.5,3.5,6.5\ntime,9,9,1,1\n",
    "Markdown": wide("| **Function** | Good | Poor |\n|:--|--:|--:|", "| `F{f}` | **{g}** | {p} |"),
    "boxes": wide("╒═╤═╕\n│ Function │ Good │ Poor │", "├─┼─┤\n│ F{f} │ {g} │ {p} │"),
    "dimensions above": ",10D,,30D,\nFunction,Good,Poor,Good,Poor\nF1,1.5,3.5,2.5,6.5\n",
}


@pytest.mark.parametrize("content", WITHOUT_OPTIONS.values(), ids=WITHOUT_OPTIONS)
def test_one_plausible_reading_needs_no_option(read, content):
    assert means(read(content)) == GOOD_AND_POOR


def settings_in(options):
    """Command-line options as the arguments of read_results."""
    settings, words = {"columns": {}}, iter(shlex.split(options))
    for word in words:
        if word == "--column":
            role, heading = next(words).split("=", 1)
            settings["columns"].setdefault(role, []).append(heading)
        else:
            settings[word[2:].replace("-", "_")] = word == "--higher-is-better" or next(words)
    return settings


SETTLED_BY = {
    "--orientation algorithms-by-functions": ",Bowl,Ridge\nGood,1.5,2.5\nPoor,3.5,6.5\n",
    "--orientation functions-by-algorithms": wide("Good,Poor", "{g},{p}"),
    "--column error=quality": long("algorithm,function,quality", "{a},{f},{v}"),
    "--column 'error=test error'": long("algorithm,function,test error,final error", "{a},{f},{v},{w}"),
    "--column error=mean": long("algorithm,function,mean,error", "{a},{f},{v},{w}"),
    "--column error=best": long("algorithm,function,best,worst", "{a},{f},{v},{w}"),
    "--column error=accuracy": long("algorithm,function,accuracy", "{a},{f},{v}"),
    "--column error=Delta": long("algorithm,function,metric,value", "{a},{f},EP,{w}\n{a},{f},Delta,{v}"),
    "--column error=RMSE": long("algorithm,function,metric,value", "{a},{f},MAE,{w}\n{a},{f},RMSE,{v}"),
    "--column error=EP": long("algorithm,function,metric,value", "{a},{f},IGD,{w}\n{a},{f},EP,{v}"),
    "--column error=Good --column error=Poor": "Standard deviations\n" + wide("Function,Good,Poor", "F{f},{g},{p}"),
    "--column function=which": long("algorithm,which,error", "{a},{f},{v}"),
    "--column 'dimension=#1'": long(",algorithm,function,error", "{f}0,{a},1,{v}"),
    "--column run=attempt": long("algorithm,function,attempt,error", "{a},{f},1,{v}\n{a},{f},2,{v}"),
    "--column algorithm=method": long("solver,method,function,error", "x,{a},{f},{v}"),
    "--column ignore=Mean": wide("Function,Good,Poor,Mean", "F{f},{g},{p},77"),
}


@pytest.mark.parametrize(("option", "content"), SETTLED_BY.items(), ids=SETTLED_BY)
def test_a_refusal_prints_the_option_that_settles_it(read, option, content):
    with pytest.raises(InputError, match=re.escape(option)):
        read(content)
    assert means(read(content, **settings_in(option))) == GOOD_AND_POOR


def test_a_column_that_never_changes_is_not_ranked_unasked(read):
    table = "Function,Agents,A,B\n" + "".join(f"F{f},30,{f}.5,{f}.7\n" for f in range(1, 6))
    with pytest.raises(InputError, match="--column ignore=Agents"):
        read(table)
    assert list(means(read(table, columns={"ignore": ["agents"]}))) == ["A", "B"]
    assert list(means(read(table, columns={"error": ["Agents", "B"]}))) == ["Agents", "B"]


def test_runs_with_their_own_costs_are_not_one_curve(read):
    table = "algorithm,function,nfev,error\nA,1,10,1\nA,1,20,5\n"
    with pytest.raises(InputError, match="--column ignore=nfev"):
        read(table)
    assert means(read(table, columns={"ignore": ["nfev"]})) == {"A": [3]}


def test_settings_are_not_pooled_as_runs(read):
    table = "algorithm,popsize,function,seed,error\nDE,10,1,1,1\nDE,10,1,2,3\nDE,50,1,3,5\nDE,50,1,4,7\n"
    with pytest.raises(InputError, match="--column algorithm=algorithm --column algorithm=popsize"):
        read(table)
    found = means(read(table, columns={"algorithm": ["algorithm", "popsize"]}))
    assert found == {"DE popsize=10": [2], "DE popsize=50": [6]}


@pytest.mark.parametrize(
    "names",
    [
        "DE,DE best,DE rand",
        "jDE,rank-jDE",
        "DE_std,DE_adaptive",
        "Standard,Improved",
        "DE,SE,PSO",
        "Mean shift,Max-Min AS",
        "DE,DE_restarts,DE_lo,PSO",
        "PSO,Std-PSO,gbest,GlobalBest",
        "KMeans,GMeans,RUN,Star",
    ],
)
def test_an_algorithm_may_be_named_like_a_statistic(read, names):
    rows = [f"F{f}," + ",".join(f"{f}.{at}" for at, _ in enumerate(names.split(","))) for f in (1, 2)]
    assert list(means(read("\n".join([f"Function,{names}", *rows])))) == names.split(",")


@pytest.mark.parametrize(
    ("heading", "rows"),
    [
        ("seed,F", ["1,0.5", "2,0.5", "3,0.9", "4,0.9"]),
        ("seed,strategy", ["1,best", "2,best", "3,rand", "4,rand"]),
        ("iterations", ["100", "500"]),
    ],
)
def test_rows_under_different_settings_are_not_one_sample(read, heading, rows):
    table = long(f"algorithm,function,{heading},error", "\n".join(f"{{a}},{{f}},{row},{{v}}" for row in rows))
    with pytest.raises(InputError, match=f"--column algorithm={heading.split(',')[-1]}"):
        read(table)


def test_an_unknown_row_below_the_functions_is_refused_if_it_could_be_a_total(read):
    functions = "".join(f"F{f},{f}1.5,{f}2.5,{f}3.5\n" for f in range(1, 5))
    table = f"Function,A,B,C\n{functions}Radar,7,8,9\nBetter than C,3,3,0\nR,1,1,2\n"
    with pytest.raises(InputError, match=r"line 8: 'R' may be a total.*--column ignore=R"):
        read(table)
    imported = read(table, columns={"ignore": ["R"]})
    assert list(imported.runs["function"].cat.categories) == ["1", "2", "3", "4", "Radar"]
    assert "'Radar' is ranked as a function" in " ".join(imported.notes)


def test_a_title_names_the_statistic_and_hints_at_the_direction(read):
    table = wide("Function,Good,Poor", "F{f},{g},{p}")
    assert read(f"Table 2: median errors\n{table}").statistic == "median"
    assert "--higher-is-better" in read(f"Accuracy (%)\n{table}").notes[0]


def test_a_workbook_gives_the_sheet_of_the_statistic_asked_for(tmp_path):
    with pd.ExcelWriter(tmp_path / "book.xlsx") as book:
        for sheet, factor in (("Std", -1), ("Mean", 2), ("Median", 1)):
            (pd.DataFrame(GOOD_AND_POOR, ["F1", "F2"]) * factor).to_excel(book, sheet_name=sheet)
    imported = read_results([tmp_path / "book.xlsx"], statistic="median")
    assert means(imported) == GOOD_AND_POOR
    assert "they are medians" in imported.accounts[0]
    assert means(read_results([tmp_path / "book.xlsx"]))["Good"] == [3, 5]


def test_two_numberings_of_cec2017_are_never_compared_by_number(write):
    numberings = {"Closed": range(1, 30), "Gap": [1, *range(3, 31)]}
    files = [
        write("function,mean\n" + "".join(f"{f},1.5\n" for f in own), f"{name}.csv") for name, own in numberings.items()
    ]
    with pytest.raises(InputError, match="--competition cec2017"):
        read_results(files, allow_incomplete=True)
    assert len(read_results(files, competition="cec2017", dimension=30).runs) == 2 * 29


def test_three_decimals_do_not_make_the_numbers_of_the_functions_an_algorithm(read):
    assert means(read("dim,which,A,B\n10,1,78.625,1.125\n10,2,3.375,2.875\n")) == {
        "A": [78.625, 3.375],
        "B": [1.125, 2.875],
    }


def test_the_longest_name_before_a_statistic_is_the_algorithm(read):
    table = "Function,DE_best_mean,DE_best_std,DE_rand_mean,DE_rand_std\nF1,1,9,2,0\n"
    assert means(read(table)) == {"DE_best": [1], "DE_rand": [2]}


def test_settings_and_times_beside_one_algorithm_are_no_algorithms(read):
    table = "function,dim,N_init,error_mean,error_median,wall_total\nf1,10,180,0.5,0.4,900\nf2,10,180,2.5,2.1,950\n"
    assert means(read(table, "mine.csv")) == {"mine": [0.5, 2.5]}


MEDIANS = {
    "columns": long("algorithm,function,mean,median", "{a},{f},{w},{v}"),
    "rows": wide("Function,Metric,Good,Poor", "F{f},Mean,9,1\n,Median,{g},{p}"),
    "suffixes": wide("Function,Good_avg,Good_med,Poor_avg,Poor_med", "F{f},9,{g},1,{p}"),
    "quartiles": long("algorithm,function,count,mean,25%,50%", "{a},{f},5,{w},{w},{v}"),
}


@pytest.mark.parametrize("content", MEDIANS.values(), ids=MEDIANS)
def test_the_statistic_asked_for_is_the_one_read(read, content):
    assert means(read(content, statistic="median")) == GOOD_AND_POOR
    by_default = means(read(content))
    assert by_default["Good"] > by_default["Poor"]


@pytest.mark.parametrize(
    ("content", "asked", "remedy"),
    [
        (long("algorithm,function,mean,std", "{a},{f},{v},1"), "median", "--statistic mean"),
        (long("algorithm,function,median", "{a},{f},{v}"), "mean", "--statistic median"),
        (wide("Function,Good,Poor", "F{f},{g} ± 1,{p} ± 1"), "median", "--statistic mean"),
        ("Mean errors\n" + wide("Function,Good,Poor", "F{f},{g},{p}"), "median", "--statistic mean"),
        (wide("Function,Good_std,Poor_std", "F{f},{g},{p}"), None, "no column is headed error"),
        ("algorithm,function,statistic,value\nA,1,mean,1\nB,1,std,1\n", None, "no row is headed error"),
    ],
)
def test_no_statistic_stands_in_for_another(read, content, asked, remedy):
    with pytest.raises(InputError, match=remedy):
        read(content, statistic=asked)


def test_a_table_of_medians_makes_all_files_give_medians(write):
    files = [write("function,median\n1,2\n", "A.csv"), write("function,mean,median\n1,9,1\n", "B.csv")]
    imported = read_results(files)
    assert (imported.statistic, means(imported)) == ("median", {"A": [2], "B": [1]})
    with pytest.raises(InputError, match=r"C\.csv.*gives no median"):
        read_results([files[0], write("function,mean\n1,9\n", "C.csv")])


def test_scores_need_the_direction(read):
    table = long("classifier_name,dataset_name,accuracy", "{a},d{f},{v}")
    with pytest.raises(InputError, match="--higher-is-better"):
        read(table)
    imported = read(table, higher_is_better=True)
    assert means(imported) == {"Good": [-1.5, -2.5], "Poor": [-3.5, -6.5]}
    assert imported.accounts[0].endswith("higher is better")
    with pytest.raises(InputError, match="--zero-below is for errors"):
        read(table, higher_is_better=True, zero_below=1e-8)


def test_a_missing_mean_with_its_deviation_is_missing(read):
    table = wide("func_id,Good,Poor", "{f},{g} ± 0.1,{p} ± nan", "3,nan ± nan,nan ± nan")
    with pytest.raises(InputError, match="line 4: no value"):
        read(table)
    assert means(read(table, allow_incomplete=True)) == GOOD_AND_POOR


def test_errors_at_the_threshold_are_noted(read):
    assert "'A' equal the threshold 1e-08" in read("Function,A,B\nF1,1e-8,0\n", zero_below=1e-8).notes[0]


@pytest.mark.parametrize(
    "files",
    [
        {"Good_best_fit.csv": "Bowl,Ridge\n1,2\n2,3\n", "Poor_best_fit.csv": "Bowl,Ridge\n3,6\n4,7\n"},
        {"Good.csv": ",F1,F2\n0,1,2\n1,2,3\n", "Poor.csv": "F1,F2\n3,6\n4,7\n"},
        {"Good.csv": "Run,F1,F2\n1,1,2\n2,2,3\nMean,1.5,2.5\n", "Poor.csv": "Function,1,2\nF1,3,4\nF2,6,7\n"},
        {"F1.csv": "Good,Poor\n1,3\n2,4\n", "F2.csv": "run,Good,Poor\n1,2,6\n2,3,7\n"},
        {"Good/results.csv": "function,mean\n1,1.5\n2,2.5\n", "Poor/results.csv": "function,mean\n1,3.5\n2,6.5\n"},
        {"a_10D.csv": "function,Good,Poor\n1,1.5,3.5\n", "a_30D.csv": "function,Good,Poor\n1,2.5,6.5\n"},
        {"Good/table-30.csv": ",P1,P2\n1,1.5,2.5\n", "Poor/table-30.csv": ",P1,P2\n1,3.5,6.5\n"},
        {"F1.csv": "Iteration,Good,Poor\n1,99,9\n2,1.5,3.5\n", "F2.csv": "Iteration,Good,Poor\n1,99,9\n2,2.5,6.5\n"},
    ],
    ids=["mealpy", "runs down", "numbered runs", "by function", "folders", "dimensions", "one name", "curves"],
)
def test_names_of_files_give_what_their_tables_lack(write, files):
    assert means(read_results([write(content, name) for name, content in files.items()])) == GOOD_AND_POOR


def test_the_account_says_how_a_table_was_read(read):
    (account,) = read(WITHOUT_OPTIONS["prefixes"]).accounts
    for part in (
        "algorithms across the header (Good, Poor)",
        "column 'Function'",
        "'Mean_Good', 'Mean_Poor'",
        "means",
        "lower is better",
    ):
        assert part in account


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ({"error": ["eror"]}, "no file has the heading that --column error=eror names"),
        ({"colour": ["error"]}, "unknown column role 'colour'"),
        ({"error": ["error"], "run": ["error"]}, "two roles"),
    ],
)
def test_a_mistaken_column_option_is_refused(read, columns, cause):
    with pytest.raises(InputError, match=cause):
        read(long("algorithm,function,error", "{a},{f},{v}"), columns=columns)
