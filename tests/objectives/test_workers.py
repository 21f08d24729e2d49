"""A worker cannot import this module, so objectives and their exceptions are local, and travel by value."""

import random
import threading
import warnings

import numpy as np
import pytest
from joblib import parallel_config
from joblib.externals.loky import get_reusable_executor
from scipy import stats

import atoll
from atoll.objectives.workers import _packed, _unpacked


def solve(fun, **options):
    return atoll.minimize(fun, [(0, 1)] * 4, **{"budget": 100, "seed": 1, "workers": 2, **options})


def failure(make_error, **options):
    def objective(x):
        raise make_error()

    with pytest.raises(BaseException) as caught:  # noqa: PT011
        solve(objective, **options)
    return caught.value


def drawing(source, draw):
    return lambda x: draw(source)


def made_at_the_first_call():
    kept = []

    def objective(x):
        if not kept:
            kept.append(np.random.default_rng(0))
        return kept[0].normal()

    return objective


@pytest.mark.parametrize(
    "objective",
    [
        drawing(np.random.default_rng(0), lambda rng: rng.normal()),
        drawing(np.random.default_rng(), lambda rng: rng.spawn(1)[0].normal()),
        drawing(np.random.RandomState(0), lambda rng: rng.normal()),
        drawing(random.Random(0), lambda rng: rng.random()),
        drawing(stats.norm(), lambda distribution: distribution.rvs()),
        drawing(atoll.problem("cec2005", 4, 10), lambda problem: problem(np.ones(10))),
        made_at_the_first_call(),
    ],
)
def test_repeated_draws_get_one_warning(objective):
    with pytest.warns(RuntimeWarning, match="repeats its random draws") as caught:
        solve(objective)
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize(
    "objective",
    [
        lambda x: np.random.default_rng().normal(),
        lambda x: np.random.default_rng(0).normal() + x[0],
        lambda x: np.random.normal() + random.random() + random.SystemRandom().random(),
        drawing(np.random.default_rng(0), lambda unused: 0.0),
        drawing([], lambda calls: calls.append(1) or 0.0),
        drawing(atoll.problem("cec2017", 5, 10), lambda problem: problem(np.ones(10))),
    ],
)
def test_other_objectives_get_none(objective):
    with warnings.catch_warnings(action="error"):
        assert solve(objective).nfev == 100


def test_a_generator_in_an_imported_module_is_noticed(tmp_path, monkeypatch):
    source = "import numpy, time\nrng = numpy.random.default_rng(0)\nnoise = lambda: time.sleep(0.002) or rng.normal()"
    (tmp_path / "simulator.py").write_text(source + "\ndef objective(x): return noise()")
    monkeypatch.syspath_prepend(tmp_path)
    # New workers get the new path.
    get_reusable_executor().shutdown()

    def once_both_have_drawn(now):
        return bool(caught)

    with pytest.warns(RuntimeWarning, match="repeats its random draws") as caught:
        solve(__import__("simulator").objective, budget=50_000, callback=once_both_have_drawn)


def test_an_exception_arrives_as_itself_whatever_its_class_takes():
    class TwoArgumentsError(Exception):
        def __init__(self, code, stage):
            super().__init__(f"code {code} in {stage}")
            self.code = code

    class FormattingError(Exception):
        def __init__(self, code):
            super().__init__(f"code {code}")

    class HoldsLockError(Exception):
        def __init__(self):
            super().__init__("locked")
            self.lock = threading.Lock()

    for make_error in (
        lambda: TwoArgumentsError(7, "meshing"),
        lambda: FormattingError(7),
        HoldsLockError,
        lambda: FileNotFoundError(2, "No such file", "mesh.dat"),
        lambda: KeyError("mesh"),
        lambda: StopIteration("empty"),
        lambda: SystemExit(3),
        lambda: UnicodeDecodeError("utf-8", b"\xff", 0, 1, "invalid start byte"),
    ):
        # Each failure in a real pool would cost a start of new workers.
        error, expected = _unpacked(*_packed(make_error())), make_error()
        assert (type(error), str(error)) == (type(expected), str(expected))
    error = failure(lambda: TwoArgumentsError(7, "meshing"))
    assert (type(error), str(error), error.code) == (TwoArgumentsError, "code 7 in meshing", 7)
    assert "in objective" in str(error.__cause__)
    error = _unpacked(*_packed(ValueError("held", threading.Lock())))
    assert (type(error), "held" in str(error)) == (ValueError, True)


def test_an_exception_that_cannot_travel_gives_its_name_and_text():
    error = failure(lambda: type("SolverError", (Exception,), {"lock": threading.Lock()})("no mesh"))
    assert str(error) == "the objective raised SolverError in a worker: no mesh"


def test_points_as_columns_are_refused_where_the_parts_are_square():
    with pytest.raises(atoll.InputError, match="SciPy passes one in each column"):
        solve(lambda x: x.sum(axis=0), algorithm="de", population=32, budget=64, vectorized=True)


def test_whole_numbers_do_not_depend_on_the_workers():
    one, two = (solve(lambda x: x @ x, integrality=[1, 0, 1, 0], workers=workers) for workers in (1, 2))
    assert one.x.tolist() == two.x.tolist()


@pytest.mark.parametrize("backend", ["threading", "multiprocessing"])
def test_joblibs_other_backends_give_the_same_run(backend):
    with parallel_config(backend):
        assert solve(np.sum).fun == solve(np.sum, workers=1).fun


def test_an_interrupt_keeps_the_parts_that_have_come_back():
    def objective(x):
        if x[0] == 0.5:
            raise KeyboardInterrupt
        return -x[0]

    def one_batch(problem, rng):
        problem(np.tile([[0.1], [0.4], [0.3], [0.5]], 4))

    # In one process, the order in which the parts end is certain.
    with parallel_config("sequential"), pytest.raises(KeyboardInterrupt) as caught:
        solve(objective, algorithm=one_batch)
    assert (caught.value.result.fun, caught.value.result.nfev) == (-0.4, 3)
