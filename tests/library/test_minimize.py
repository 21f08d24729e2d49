import os
import re
import signal
import subprocess
import sys
import textwrap
from types import FunctionType

import numpy as np
import pytest
from numba import njit
from scipy.optimize import Bounds

import atoll

BOX = [(-5, 5)] * 3


def bowl(x, centre=0.0):
    return (x[0] - centre) * (x[0] - centre) + x[1] * x[1] + x[2] * x[2]


def solve(fun=bowl, bounds=BOX, **options):
    return atoll.minimize(fun, bounds, **{"budget": 600, "seed": 1, **options})


def test_every_form_of_objective_gives_the_same_bits():
    expected = solve(args=(2.0,)).x.tobytes()
    assert solve(njit(bowl), args=2.0).x.tobytes() == expected
    assert solve(lambda x, centre: bowl(x.T, centre), args=(2.0,), vectorized=True).x.tobytes() == expected
    assert solve(lambda x: np.array([bowl(x, 2.0)]), Bounds([-5] * 3, [5] * 3)).x.tobytes() == expected
    # A worker cannot import this module, so the function travels by value.
    by_value = FunctionType(bowl.__code__, {})
    assert solve(by_value, args=(2.0,), workers=2).x.tobytes() == expected


def test_a_numba_objective_runs_with_no_python_in_the_loop():
    objective, weights, calls = njit(lambda x, w: (w * x * x).sum()), np.arange(1.0, 4), []

    def watch(frame, event, argument):
        if frame.f_code.co_name == "each_point":
            calls.append(event)

    sys.setprofile(watch)
    try:
        solve(objective, args=(weights,))
        assert not calls
        solve(objective.py_func, args=(weights,))
        assert calls
    finally:
        sys.setprofile(None)


def test_a_numba_objective_may_write_to_its_arguments():
    @njit
    def counting(x, count):
        count[0] += 1
        return x[0]

    count = np.zeros(1)
    assert solve(counting, args=(count,)).nfev == count[0]


def test_a_benchmark_problem_gives_what_its_python_wrapper_reports():
    problem = atoll.problem("cec2017", "F5", dimension=30)
    result = atoll.minimize(problem, algorithm="gpvajde", budget=3000, seed=1, islands=3)
    assert problem(result.x) == result.fun > problem.optimum_value == 500
    assert problem.bounds.tolist() == [[-100, 100]] * 30
    assert np.abs(atoll.minimize(problem, [(-1, 1)] * 30, budget=3000).x).max() <= 1


class FaultError(Exception):
    pass


def faulty(x):
    if x[0] > 4.5:
        raise FaultError("too far")
    return -x[0]


@pytest.mark.parametrize(("fun", "workers"), [(faulty, 1), (njit(faulty), 1), (lambda x: 1 / 0, 2)])
def test_an_exception_reaches_the_caller_as_itself(fun, workers):
    with pytest.raises(FaultError if workers == 1 else ZeroDivisionError):
        solve(fun, workers=workers)
    assert solve().success


def test_an_objective_may_spoil_or_keep_its_argument():
    kept = []

    def spoiling(x):
        kept.append(x)
        value, x[0] = bowl(x), np.nan
        return value

    assert solve(spoiling).x.tolist() == solve().x.tolist()
    assert len({x[1] for x in kept}) > 100


def test_an_objective_may_itself_minimize():
    result = solve(lambda x: solve(args=x[0], budget=5).fun, [(-9, 9)], budget=20)
    assert result.fun == solve(args=result.x[0], budget=5).fun


def test_x0_is_evaluated_first():
    result = solve(x0=[0, 0, 0], budget=1)
    assert (result.fun, result.nfev) == (0, 1)


def stop_by_raising(now):
    if now.nfev > 100:
        raise StopIteration


@pytest.mark.parametrize("callback", [lambda now: now.nfev > 100, stop_by_raising])
def test_a_callback_can_stop_the_run(callback):
    result = solve(algorithm="de", population=30, callback=callback)
    assert (result.nfev, result.success, result.history.nfev[-1]) == (120, False, 120)


def test_an_exception_in_the_callback_reaches_the_caller():
    with pytest.raises(FaultError):
        solve(callback=lambda now: faulty([9]))


def test_a_progress_bar_only_on_request(capsys):
    solve()
    assert capsys.readouterr().err == ""
    solve(progress=True)
    assert "600/600" in capsys.readouterr().err


def test_an_unseeded_run_can_be_repeated():
    first, second = solve(seed=None), solve(seed=None)
    assert first.fun == solve(seed=first.seed).fun != second.fun


def test_success_says_whether_the_aim_was_met():
    assert [solve(target=target).success for target in (1.0, -1.0)] == [True, False]
    assert not solve(lambda x: np.nan).success


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"bounds": [(0, 1), (2, 1)]}, "bounds[1] is (2.0, 1.0), which is reversed"),
        ({"bounds": [(0, np.inf)]}, "bounds[0] is (0.0, inf); allowed: finite"),
        ({"bounds": [(0, None)]}, "bounds[0] is (0.0, nan); allowed: finite"),
        ({"bounds": [(-1e308, 1e308)]}, "a finite distance apart"),
        ({"bounds": (-5, 5)}, "bounds have shape (2,)"),
        ({"bounds": []}, "bounds have shape (0,)"),
        ({"bounds": None}, "bounds are missing"),
        ({"algorithm": "L-SHADE"}, "unknown algorithm 'L-SHADE' (did you mean 'lshade'?)"),
        ({"algorithm": "gpvajde", "island": 3}, "unknown gPVajDE parameter 'island' (did you mean 'islands'?)"),
        ({"algorithm": "gpvajde", "islands": 0}, "islands is 0; allowed: a whole number from 1 to 1,000"),
        ({"algorithm": "gpvajde", "max_population": 9}, "max_population is 9; allowed: at least min_population"),
        ({"algorithm": "de", "cr": np.nan}, "cr is nan; allowed: a number from 0 to 1"),
        ({"bounds": [(0, 1)] * 9000}, "L-SHADE would have a population of 162,000"),
        ({"budget": 0}, "budget is 0"),
        ({"budget": 2.5}, "budget is 2.5"),
        ({"seed": "one"}, "seed is 'one'"),
        ({"workers": 0}, "workers (or -1 for all cores) is 0"),
        ({"target": np.nan}, "target is nan"),
        ({"x0": [0, 6, 0]}, "x0[1] is 6.0; allowed: from -5.0 to 5.0"),
        ({"x0": [0]}, "x0 has shape (1,)"),
        ({"callback": 3}, "callback is 3"),
        ({"fun": "sphere"}, "the objective is 'sphere'"),
        ({"fun": lambda x: None}, "the objective returned None"),
        ({"fun": lambda x: x}, "allowed: one real number"),
        ({"fun": lambda x: x.sum(axis=0), "vectorized": True}, "allowed: one real number for each row"),
    ],
)
def test_bad_input_is_refused_by_name(options, message):
    with pytest.raises(atoll.InputError, match=re.escape(message)):
        solve(**options)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("cec2018", 1, 10), "unknown suite 'cec2018'"),
        (("cec2017", 31, 10), "unknown cec2017 function 31"),
        (("cec2017", 1, 20), "cec2017 has no dimension 20; allowed: 10, 30, 50, 100"),
    ],
)
def test_a_problem_that_does_not_exist_is_refused(arguments, message):
    with pytest.raises(atoll.InputError, match=re.escape(message)):
        atoll.problem(*arguments)


def test_ctrl_c_stops_runs_that_would_take_days():
    program = """
        import atoll, numba, signal
        signal.signal(signal.SIGINT, signal.default_int_handler)
        for fun in atoll.problem("cec2017", 5, 10), numba.njit(lambda x: x[0]), lambda x: x[0]:
            atoll.minimize(fun, [(0, 1)] * 10, algorithm="jde", budget=200)
            try:
                print("running", flush=True)
                atoll.minimize(fun, [(0, 1)] * 10, algorithm="jde", budget=10**12)
            except KeyboardInterrupt as interrupt:
                print(interrupt.__traceback__.tb_next.tb_frame.f_code.co_name, flush=True)
    """
    with subprocess.Popen([sys.executable, "-c", textwrap.dedent(program)], stdout=subprocess.PIPE, text=True) as child:
        try:
            for _ in range(3):
                assert child.stdout.readline() == "running\n"
                with pytest.raises(subprocess.TimeoutExpired):
                    child.wait(0.5)
                os.kill(child.pid, signal.SIGINT)
                assert child.stdout.readline() == "minimize\n"
        finally:
            child.kill()


@pytest.mark.parametrize(
    "options", [{"bounds": ([0, 0], [5, 5])}, {"bounds": [(1, 1), (0.5, 1.5)], "integrality": [False, True]}]
)
def test_bounds_that_fix_every_variable_get_a_warning(options):
    with pytest.warns(UserWarning, match="fix every variable") as caught:
        assert solve(np.sum, **options).nfev == 600
    assert caught[0].filename == __file__


def test_bounds_that_leave_a_variable_free_get_none(recwarn):
    assert solve(np.sum, [(1, 1), (0, 1)], budget=720).x[0] == 1
    assert not recwarn


def test_the_progress_bar_is_not_imported_unless_asked_for(monkeypatch):
    """In a notebook without widgets, its import gives a warning."""
    monkeypatch.setitem(sys.modules, "tqdm.auto", None)
    monkeypatch.delitem(sys.modules, "atoll.library.minimize", raising=False)
    assert solve().success
    with pytest.raises(ImportError):
        solve(progress=True)
