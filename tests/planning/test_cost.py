import json

import pytest

from atoll.engine import cost
from atoll.registry import algorithm_names, find_suite, suite_names


def test_every_algorithm_and_function_is_calibrated():
    functions = [f"{name}/{function}" for name in suite_names() for function in find_suite(name).functions]
    assert set(json.loads(cost.COSTS.read_text())) == {*algorithm_names(), *functions}, "python -m benchmarks.calibrate"


@pytest.mark.parametrize(("dimension", "seconds"), [(2, 5 + 100), (20, 5 + 400), (40, 5 + 1600), (200, 10 + 8000)])
def test_costs_between_and_beyond_the_measured_dimensions(monkeypatch, dimension, seconds):
    monkeypatch.setattr(cost, "_measured", lambda: {"flat": {"100": 5}, "square/1": {"10": 100, "40": 1600}})
    assert cost.estimated_seconds("flat", "square", "1", dimension, 10**9) == pytest.approx(seconds)
