"""A worker cannot import this module, so objectives and their exceptions are local, and travel by value."""

import colorsys
import ctypes
import importlib
import multiprocessing
import os
import random
import signal
import threading
import time
import warnings
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
from joblib import parallel_config
from numba import njit, objmode
from scipy import stats
from scipy.optimize import rosen

import atoll
from atoll.objectives import processes
from atoll.objectives.failures import _packed, _unpacked
from atoll.objectives.threads import without_gil


def solve(fun, **options):
    return atoll.minimize(fun, [(0, 1)] * 4, **{"algorithm": "de", "budget": 100, "seed": 1, "workers": 2, **options})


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

    def once_both_have_drawn(now):
        return bool(caught)

    with pytest.warns(RuntimeWarning, match="repeats its random draws") as caught:
        solve(__import__("simulator").objective, budget=50_000, callback=once_both_have_drawn)


def test_a_generator_that_the_objective_makes_and_keeps_is_noticed():
    with pytest.warns(RuntimeWarning, match="repeats its random draws") as caught:
        solve(made_at_the_first_call(), budget=10**6, callback=lambda now: bool(caught))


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


def test_joblibs_threads_hand_over_each_value_at_once_and_end_quietly():
    calls = []

    def objective(x):
        calls.append(x)
        time.sleep(0.005)
        return 1 / (len(calls) < 4)

    with parallel_config("threading"), warnings.catch_warnings(record=True) as caught, pytest.raises(ZeroDivisionError):
        solve(objective)
    assert (len(calls) < 100, caught) == (True, [])


def test_a_child_process_keeps_no_idle_workers_for_which_it_would_wait(monkeypatch):
    pool = ThreadPoolExecutor(1)
    monkeypatch.setattr(multiprocessing, "parent_process", object)
    monkeypatch.setattr(processes, "_idle", {})
    monkeypatch.setattr(processes, "_start", lambda workers: pool)
    solve(rosen)
    with pytest.raises(RuntimeError, match="after shutdown"):
        pool.submit(bool)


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


def bits(result):
    return result.x.tobytes(), result.history.tobytes(), result.nfailed


def backwards(function, items):
    return map(function, reversed(items))


def test_executors_and_maps_give_the_same_run():
    expected = bits(solve(rosen, workers=1, budget=300))
    with multiprocessing.Pool(2) as pool, ProcessPoolExecutor(2) as forks, ThreadPoolExecutor(3) as threads:
        for workers in (2, pool.map, pool.imap_unordered, forks, forks.map, threads, map, backwards):
            assert bits(solve(rosen, workers=workers, budget=300)) == expected


def test_dask_gives_the_same_run():
    import distributed

    with distributed.Client(n_workers=2, processes=False, dashboard_address=None) as client:
        assert bits(solve(rosen, workers=client)) == bits(solve(rosen, workers=1))
        assert solve(rosen, workers=client, time_limit=0).message == "The time limit was reached."
        with pytest.raises(ZeroDivisionError):
            solve(lambda x: time.sleep(0.01) or 1 / 0, workers=client, time_limit=99)
        with pytest.raises(atoll.InputError, match="pass the executor or client itself"):
            solve(rosen, workers=client.map)


@pytest.mark.parametrize("workers", [lambda function, items: [], lambda function, items: [0.0] * len(items), "2"])
def test_workers_that_do_not_map_are_refused(workers):
    with pytest.raises(atoll.InputError, match=r"pool\.map"):
        solve(rosen, workers=workers)


def test_each_worker_unpickles_the_objective_once(tmp_path):
    def arrive(path):
        with path.open("a") as file:
            file.write(f"{os.getpid()}\n")
        return np.sum

    class Heavy:
        __call__ = staticmethod(np.sum)

        def __reduce__(self):
            return arrive, (tmp_path / "arrivals",)

    solve(Heavy(), budget=2000)
    arrivals = (tmp_path / "arrivals").read_text().split()
    assert 1 <= len(arrivals) == len(set(arrivals)) <= 2


def test_idle_workers_are_used_again_unless_a_module_was_reloaded(monkeypatch):
    pools = []
    monkeypatch.setattr(processes, "_idle", {})
    monkeypatch.setattr(processes, "_start", lambda workers: pools.append(ThreadPoolExecutor(1)) or pools[-1])
    solve(rosen)
    solve(rosen)
    assert len(pools) == 1
    importlib.reload(colorsys)
    solve(rosen)
    assert len(pools) == 2


def test_an_objective_that_cannot_be_sent_is_refused():
    with pytest.raises(atoll.InputError, match="cannot be sent to worker processes"):
        solve(lambda x, lock: 0.0, args=(threading.Lock(),))


def test_a_dead_worker_leaves_the_result_so_far_and_a_working_pool(tmp_path):
    def objective(x):
        return os._exit(1) if (tmp_path / "die").exists() else x @ x

    with pytest.raises(BrokenExecutor) as caught:
        solve(objective, budget=1000, callback=lambda now: (tmp_path / "die").touch())
    assert caught.value.result.fun == solve(lambda x: x @ x, budget=100).fun


@njit
def compiled_bowl(x, centre):
    if x[0] < 0.001 and centre == 0:
        raise ValueError("no mesh")
    return ((x - centre) ** 2).sum()


@pytest.mark.parametrize("options", [{}, {"on_error": "worst"}])
def test_threads_share_a_compiled_objective_without_pickling(options, monkeypatch):
    monkeypatch.setattr("cloudpickle.dump", None)
    one, three = (solve(compiled_bowl, args=(0.7,), workers=workers, budget=300, **options) for workers in (1, 3))
    assert bits(one) == bits(three)


def test_an_exception_in_a_thread_arrives_with_the_result_so_far():
    threads = threading.active_count()
    with pytest.raises(ValueError, match="no mesh") as caught:
        solve(compiled_bowl, args=(0.0,), budget=5000)
    assert caught.value.result.fun == compiled_bowl(caught.value.result.x, 0.0)
    assert threading.active_count() <= threads


def test_ctrl_c_ends_a_compiled_objectives_batch_early(request):
    # A shell's background jobs ignore the signal.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, before))
    send = getattr(ctypes.CDLL(None), "raise")
    wait = ctypes.CDLL(None).usleep
    send.argtypes = wait.argtypes = [ctypes.c_int]
    number = int(signal.SIGINT)

    @njit
    def objective(x):
        wait(5000)
        return send(number) if x[0] == 0 else x[0]

    with pytest.raises(KeyboardInterrupt) as caught:
        solve(objective, x0=[[1] * 4] * 4 + [[0] * 4])
    assert caught.value.result.nfev < 50


def test_code_that_threads_cannot_share_is_left_to_processes():
    def with_scratch(x, scratch):
        scratch[0] = x[0]
        return scratch[0]

    def with_python(x):
        with objmode(value="float64"):
            value = float(x[0])
        return value + 1

    assert without_gil(njit(with_scratch), (np.zeros(1),), vectorized=False) is None
    assert without_gil(njit(with_python), (), vectorized=False) is None
    assert without_gil(njit(lambda x, table: x[0] + table[0]), (np.zeros(1),), vectorized=False)
