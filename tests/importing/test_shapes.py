"""One known set of runs, written by pandas in many shapes, gives the right ranks or a refusal."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from atoll.basics.errors import InputError
from atoll.importing.results import read_results

SUMMARIES = ["min", "mean", "median", "std"]


def joined(table, pattern):
    return table.set_axis([pattern.format(*heading) for heading in table.columns], axis=1)


def with_deviations(runs, algorithm, problem):
    centres, spreads = (
        runs.pivot_table("error", problem, algorithm, name) for name in (runs.attrs["statistic"], "std")
    )
    cells = centres.map("{:.8E} ± ".format) + spreads.map("{:.2E}".format)
    return pd.concat({runs.attrs["statistic"]: cells}, axis=1)


SHAPES = {
    "runs": lambda d, a, f: d,
    "indexed runs": lambda d, a, f: d.set_index([a, *f, "run"]),
    "series": lambda d, a, f: d.groupby([a, *f])["error"].agg(d.attrs["statistic"]),
    "group-by": lambda d, a, f: d.groupby([a, *f])["error"].agg(SUMMARIES),
    "flat group-by": lambda d, a, f: d.groupby([*f, a])["error"].agg(SUMMARIES).reset_index(),
    "described": lambda d, a, f: d.groupby([*f, a])["error"].describe(),
    "two quantities": lambda d, a, f: d.groupby([a, *f])[["time", "error"]].agg(SUMMARIES),
    "stacked": lambda d, a, f: d.groupby([*f, a])["error"].agg(SUMMARIES).stack().unstack(a),
    "pivot": lambda d, a, f: d.pivot_table("error", f, a, d.attrs["statistic"]),
    "pivot across": lambda d, a, f: d.pivot_table("error", a, f, d.attrs["statistic"]),
    "pivot of lists": lambda d, a, f: d.pivot_table(["error", "time"], f, a, d.attrs["statistic"]),
    "pivot with margins": lambda d, a, f: d.pivot_table("error", f, a, d.attrs["statistic"], margins=True),
    "statistics above": lambda d, a, f: d.pivot_table("error", f, a, SUMMARIES),
    "statistics below": lambda d, a, f: d.pivot_table("error", f, a, SUMMARIES).swaplevel(axis=1).sort_index(axis=1),
    "statistics across": lambda d, a, f: d.pivot_table("error", a, f, SUMMARIES),
    "three lines": lambda d, a, f: d.groupby([*f, a])[["error", "time"]].agg(SUMMARIES).unstack(a),
    "runs down": lambda d, a, f: d.pivot_table("error", [*f, "run"], a),
    "runs across": lambda d, a, f: d.pivot_table("error", [a, *f], "run"),
    "suffixes": lambda d, a, f: joined(d.pivot_table("error", f, a, SUMMARIES), "{1}_{0}"),
    "prefixes": lambda d, a, f: joined(d.pivot_table("error", f, a, SUMMARIES), "{0} ({1})"),
    "joined quantities": lambda d, a, f: joined(d.groupby([a, *f])[["time", "error"]].agg(SUMMARIES), "{0}_{1}"),
    "deviations in the cells": with_deviations,
    "samples across": lambda d, a, f: d.pivot_table("error", "run", [a, *f]),
}
WRITERS = {
    "a.csv": lambda table, path: table.to_csv(path),
    "b.csv": lambda table, path: table.to_csv(path, sep=";", decimal=","),
    "a.txt": lambda table, path: path.write_text(table.to_string()),
    "a.tex": lambda table, path: table.to_latex(path),
    "a.xlsx": lambda table, path: table.to_excel(path),
}
ALGORITHMS = [["DE", "jDE", "L-SHADE"], ["Good", "Poor one", "Third"], ["A", "B", "C"]]
FUNCTIONS = [[1, 2, 3, 4], ["F1", "F2", "F7"], ["Ackley", "Schwefel 2.22", "Sphere"], ["bowl", "ridge", "well"]]


def known_runs(algorithms, functions, headings, dimensions, statistic, seed):
    """Distinct eighths in each sample, so that printing changes no rank; the times order the algorithms otherwise."""
    rng = np.random.default_rng(seed)
    keys = list(product(algorithms, dimensions, functions, (1, 2, 3)))
    runs = pd.DataFrame(keys, columns=[headings[0], "dim", headings[1], "run"])
    runs = runs.assign(error=rng.permutation(900)[: len(keys)] * 0.375 - 20, time=rng.integers(1, 99, len(keys)) / 2)
    runs = runs if len(dimensions) > 1 else runs.drop(columns="dim")
    runs.attrs["statistic"] = statistic
    return runs


def mean_ranks(runs, algorithm, problem, statistic):
    scores = runs.groupby([*problem, algorithm], observed=True)["error"].agg(statistic).unstack().round(4)
    return dict(zip(scores.columns, stats.rankdata(scores, axis=1).mean(axis=0).round(9), strict=True))


def check(path, runs, headings, shape):
    problem, statistic = [name for name in ("dim", headings[1]) if name in runs], runs.attrs["statistic"]
    WRITERS[path.name](SHAPES[shape](runs, headings[0], problem), path)
    found = read_results([path], statistic=statistic).runs
    expected = mean_ranks(runs, headings[0], problem, statistic)
    assert mean_ranks(found, "label", ["dimension", "function"], statistic) == expected


@pytest.mark.parametrize("shape", SHAPES)
def test_what_pandas_writes_needs_no_option(tmp_path, shape):
    headings = ("algorithm", "function")
    for at, name in enumerate(WRITERS, len(shape)):
        runs = known_runs(ALGORITHMS[1], FUNCTIONS[at % 4], headings, [10, 30][: 1 + at % 3 // 2], "mean", at)
        check(tmp_path / name, runs, headings, shape)


def test_the_check_fails_where_the_wrong_column_is_called_the_mean(tmp_path, monkeypatch):
    swapped = {"min": "mean", "mean": "min"}
    monkeypatch.setitem(SHAPES, "wrong", lambda *given: SHAPES["group-by"](*given).rename(columns=swapped))
    headings = ("algorithm", "function")
    with pytest.raises(AssertionError):
        check(
            tmp_path / "a.csv",
            known_runs(ALGORITHMS[0], FUNCTIONS[0], headings, [10, 30], "mean", 0),
            headings,
            "wrong",
        )


@settings(derandomize=True, database=None, deadline=None, max_examples=80)
@given(
    st.sampled_from(list(SHAPES)),
    st.sampled_from(list(WRITERS)),
    st.sampled_from(ALGORITHMS),
    st.sampled_from(FUNCTIONS),
    st.tuples(st.sampled_from(["Algorithm", "model", "who"]), st.sampled_from(["func_id", "dataset", "what"])),
    st.sampled_from([[10], [10, 30]]),
    st.sampled_from(["mean", "median"]),
    st.integers(0, 9),
)
def test_any_shape_gives_the_right_ranks_or_a_refusal(
    tmp_path_factory, shape, name, algorithms, functions, headings, dimensions, statistic, seed
):
    runs = known_runs(algorithms, functions, headings, dimensions, statistic, seed)
    try:
        check(tmp_path_factory.getbasetemp() / name, runs, headings, shape)
    except InputError:
        assert {"who", "what"} & set(headings)
