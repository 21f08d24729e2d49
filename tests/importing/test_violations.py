import numpy as np
import pytest

from atoll.basics.errors import InputError
from atoll.importing.results import read_results

LONG = "algorithm,function,run,error,{}\nA,g01,1,5,0\nB,g01,1,-3,0.5\nA,g02,1,6,0\nB,g02,1,7,0\n"


def read(tmp_path, text, **settings):
    (tmp_path / "runs.csv").write_text(text)
    return read_results([tmp_path / "runs.csv"], **settings).runs


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        *((LONG.format(heading), {}) for heading in ("violation", "constr_violation", "Mean Violation", "maxcv")),
        (LONG.format("CV"), {"violation": ["CV"]}),
        ("function,DE,DE violation,PSO,PSO violation\ng01,5,0,-3,0.5\ng02,6,0,7,0\n", {}),
        (",DE,DE,PSO,PSO\nfunction,mean,violation,mean,violation\ng01,5,0,-3,0.5\ng02,6,0,7,0\n", {}),
    ],
)
def test_an_infeasible_result_keeps_its_violation_and_loses_its_error(tmp_path, text, columns):
    runs = read(tmp_path, text, columns=columns)
    assert runs[["error", "violation"]].to_numpy().tolist() == [[5, 0], [6, 0], [np.inf, 0.5], [7, 0]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (LONG.format("violation").replace("0.5", ""), "line 3: no violation for 'B'"),
        ("function,DE,PSO,violation\ng01,5,-3,0.5\ng02,6,7,0\n", "which column has the violations of 'DE'"),
        ("function,measure,DE,PSO\ng01,mean,5,-3\ng01,violation,0,0.5\n", "read only from columns"),
    ],
)
def test_a_violation_is_never_passed_over(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)
