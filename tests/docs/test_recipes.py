"""The manual's examples do what their pages say."""

import shlex
from pathlib import Path

import pandas as pd
import pytest
from manual import examples_in
from small_study import build

from atoll.cli.main import main
from atoll.study.yamlfile import parse_yaml


def test_tuning_makes_no_run_on_the_functions_that_are_held_out(capsys):
    (text,) = examples_in("docs/recipes.md", "yaml")
    Path("tuned.yaml").write_text(text)
    for command, runs in zip(examples_in("docs/recipes.md", "sh"), ("1,350", "1,630"), strict=True):
        assert main(["plan", *shlex.split(command)[3:]]) == 0
        assert next(line for line in capsys.readouterr().out.splitlines() if "total" in line).split()[2] == runs

    study = parse_yaml(text)
    tuning, testing = (set(each["functions"]) for each in study["experiments"].values())
    assert not tuning & testing
    build(study | {"runs": 2, "budget": 300}, scale="paper")
    assert {"f", "cr"} <= set(pd.read_csv("reports/paper/small/winners.csv"))
    assert set(pd.read_csv("reports/paper/small/held-out.csv")["function"]) >= {f"F{number}" for number in testing}


def run_examples(page):
    names = {}
    for example in examples_in(page, "python"):
        exec(example, names)
    return names


def test_the_vessel_is_feasible_and_near_the_best_known():
    names = run_examples("docs/constraints.md")
    assert (names["r"].success, names["r"].fun) == (True, names["same"].fun)
    assert 6059.714 < names["r"].fun < 6100


def test_the_examples_for_costly_objectives_agree():
    names = run_examples("docs/costly.md")
    assert names["optimizer"].result.fun == pytest.approx(names["evaluations"]["value"].min())
    assert not names["r"].success


def test_the_first_study_of_the_manual_is_accepted():
    Path("islands.yaml").write_text(examples_in("docs/studies.md", "yaml")[0])
    assert main(["plan", "islands.yaml"]) == 0
