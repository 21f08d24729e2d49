"""CEC2014, CEC2020 and CEC2022."""

from dataclasses import replace

import numpy as np
import pytest
from reference_points import assert_matches_reference

import atoll
from atoll.problems.cec_forms import cec_problem
from atoll.problems.data import read_numbers
from atoll.problems.suites import cec2022
from atoll.registry import find_suite

FILES_OF_2020 = dict(enumerate([1, 2, 3, 7, 4, 16, 6, 22, 24, 25], 1))
CASES = [
    (year, function, dimension)
    for year, count in ((2014, 30), (2020, 10), (2022, 12))
    for function in range(1, count + 1)
    for dimension in find_suite(f"cec{year}").dimensions
    if (year, function, dimension) not in ((2020, 5, 5), (2020, 7, 5))
]


def origins_of(year, function, dimension):
    file = FILES_OF_2020[function] if year == 2020 else function
    return read_numbers(f"data_{year}/shift_data_{file}.txt")[:, :dimension]


@pytest.mark.parametrize(("year", "function", "dimension"), CASES)
def test_values_match_the_organisers(year, function, dimension):
    problem, origins = atoll.problem(f"cec{year}", function, dimension), origins_of(year, function, dimension)
    assert_matches_reference(problem, year, function, origins)
    assert abs(problem(origins[0]) - problem.optimum_value) < 1e-8


def test_the_usual_biases_of_the_components_would_not_match():
    form = replace(cec2022.TABLE["9"][1], biases=())
    with pytest.raises(AssertionError):
        assert_matches_reference(cec_problem("", form, 2300.0, 10, year=2022, file=9), 2022, 9, origins_of(2022, 9, 10))


def test_cec2020_f5_with_five_variables_is_the_hybrid_on_the_installed_data():
    """The organisers' C package has other data here than their Matlab package, so there are no reference values."""
    x = np.random.default_rng(1).uniform(-20, 20, (9, 5)) + origins_of(2020, 5, 5)[0]
    matrix, order = (read_numbers(f"data_2020/{name}_4_D5.txt") for name in ("M", "shuffle_data"))
    y = ((x - origins_of(2020, 5, 5)[0]) @ matrix.T)[:, order[0].astype(int) - 1]
    v, z = 10 * y[:, 0] + 420.9687462275036, 0.0512 * y[:, 1:3]
    folded = np.where(abs(v) > 500, np.sign(v) * (500 - abs(v) % 500), v)
    schwefel = 418.9828872724338 - folded * np.sin(abs(folded) ** 0.5) + np.maximum(abs(v) - 500, 0) ** 2 / 1e4
    rastrigin = (z**2 - 10 * np.cos(2 * np.pi * z) + 10).sum(1)
    expected = 1700 + schwefel + rastrigin + y[:, 3] ** 2 + 1e6 * y[:, 4] ** 2
    assert atoll.problem("cec2020", 5, 5)(x) == pytest.approx(expected, rel=1e-12)


def test_cec2020_f7_with_five_variables_is_refused():
    with pytest.raises(atoll.InputError, match="function 7 is not defined in dimension 5; allowed: 10, 15, 20"):
        atoll.problem("cec2020", "F7", 5)
