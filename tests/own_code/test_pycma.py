"""The example that runs pycma. tests/workflow/test_studies.py runs its study."""

import numpy as np
import pytest
from small_study import ROOT

import atoll
from atoll.own_code.loading import load_function

BOX = np.array([(-5.0, 5.0), (100.0, 300.0), (2.0, 2.5)])
CENTRE = np.array([1.0, 120.0, 2.5])


def batches_of(seed, budget):
    batches = []

    def bowl(points):
        batches.append(points.copy())
        return (((points - CENTRE) / np.ptp(BOX, axis=1)) ** 2).sum(axis=1)

    algorithm = load_function(f"{ROOT}/examples/pycma/ipop.py:ipop_cma_es")
    return atoll.minimize(bowl, BOX, algorithm=algorithm, vectorized=True, budget=budget, seed=seed), batches


def test_it_converges_restarts_with_twice_the_population_and_spends_the_budget(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    result, batches = batches_of(seed=1, budget=2500)
    assert result.x == pytest.approx(CENTRE, abs=1e-3)
    assert list(dict.fromkeys(map(len, batches)))[:3] == [7, 14, 28]
    assert result.nfev == sum(map(len, batches)) == 2500
    assert not list(tmp_path.iterdir())
    assert capsys.readouterr() == ("", "")


def test_the_seed_alone_decides_the_run():
    def points(seed, global_seed):
        np.random.seed(global_seed)
        return np.concatenate(batches_of(seed, budget=200)[1]).tobytes()

    assert points(1, global_seed=1) == points(1, global_seed=2) != points(2, global_seed=1)
