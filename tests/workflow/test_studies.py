"""The shipped studies, from configuration to figure."""

import pandas as pd
import pytest
from scipy.optimize import minimize
from small_study import ROOT, job_counts, snakemake

import atoll
from atoll.own_code.loading import load_function
from atoll.study.yamlfile import read_yaml

EXAMPLE = ROOT / "examples/own-study"


def test_the_first_paper_at_smoke_scale_makes_its_figures_and_tables(tmp_path):
    output = snakemake(tmp_path, "fister2021", "--config", "scale=smoke", "studies=fister2021")
    reports = tmp_path / "reports/smoke/fister2021"
    assert f"The figures and tables are in {reports}" in output.splitlines()[-2:]
    assert len(output.splitlines()) < 2 * sum(job_counts(output).values())
    for log in (output, next(tmp_path.glob(".snakemake/log/*")).read_text()):
        assert max(map(len, log.splitlines())) <= 400
    for number in (2, 3, 4, 5):
        assert (reports / f"figure-{number}.pdf").read_bytes().startswith(b"%PDF")
        assert (reports / f"figure-{number}.png").read_bytes().startswith(b"\x89PNG")
    for number in (2, 3):
        assert set(pd.read_csv(reports / f"table-{number}.csv")["scale"]) == {"smoke"}
    runs = atoll.load_results(tmp_path / "results")
    assert set(runs["algorithm"]) >= {"gpvajde", "de", "jde", "sade", "lshade", "jso"}
    assert runs["evaluations"].equals(runs["budget"])


def test_the_example_holds_everyone_to_one_budget_and_reports_effect_sizes(tmp_path):
    snakemake(tmp_path, "own-study", "--configfile", str(EXAMPLE / "config.yaml"), "--config", "scale=smoke")
    runs = atoll.load_results(tmp_path / "results")
    assert {"SciPy", "(1+1)-ES", "L-SHADE", "DE F=0.8 CR=0.3"} < set(runs["label"])
    assert set(runs["evaluations"]) == {300}
    reports = tmp_path / "reports/smoke/own-study"
    effects = pd.read_csv(reports / "fitting-effects.csv")
    assert len(effects) == 6
    assert effects["a12"].between(0, 1).all()
    assert (reports / "fitting-ecdf.pdf").read_bytes().startswith(b"%PDF")


def test_the_examples_objective_has_nists_certified_minimum():
    objective = load_function(f"{EXAMPLE}/own.py:onion_growth")
    stated = read_yaml(EXAMPLE / "own-study.yaml")["experiments"]["fitting"]["problems"][0]["optimum"]
    certified = [699.6415127, 5.2771253025, 0.75962938329, 1.2792483859]
    assert objective(certified) == pytest.approx(stated, abs=1e-6)
    assert minimize(objective, certified, method="Nelder-Mead").fun > stated - 1e-6


def test_pycma_runs_as_an_algorithm_of_a_study(tmp_path):
    config = ROOT / "examples/pycma/config.yaml"
    snakemake(tmp_path, "reports/smoke/pycma/effects.csv", "--configfile", str(config), "--config", "scale=smoke")
    runs = atoll.load_results(tmp_path / "results")
    assert runs.groupby("label", observed=True).size().to_dict() == {"IPOP-CMA-ES": 6, "L-SHADE": 6, "L-SRTDE": 6}
    assert set(runs["evaluations"]) == {300}
    assert pd.read_csv(tmp_path / "reports/smoke/pycma/effects.csv")["a12"].between(0, 1).all()
