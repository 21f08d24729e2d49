"""What a second worker gains, beside SciPy; how fast a journal is replayed; and the advice for small budgets."""

import time
import warnings
from collections.abc import Callable
from functools import partial
from math import sin
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
from numba import njit
from scipy.optimize import differential_evolution

import atoll
from benchmarks.timing import Row, whole_suite

BOX = [(-5.0, 5.0)] * 10
POPULATION = 100
REPLAYED = 100_000


def busy(x: np.ndarray, steps: int) -> float:
    total = float(x[0])
    for step in range(steps):
        total = sin(total + step)
    return float((x * x).sum()) + 1e-9 * total


compiled_busy = njit(busy)


def clock_seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def steps_for(function: Any, seconds: float) -> int:
    call = partial(function, np.ones(10), 100_000)
    return round(100_000 * seconds / min(clock_seconds(call) for _ in range(5)))


def frozen(steps: int) -> Any:
    """Without `args`, for which each call of minimize would compile a wrapper."""
    return njit(lambda x: compiled_busy(x, steps))


def by_scipy(function: Any, budget: int, workers: int) -> None:
    size = {"popsize": POPULATION // len(BOX), "maxiter": budget // POPULATION - 1}
    differential_evolution(function, BOX, **size, tol=0, polish=False, updating="deferred", rng=1, workers=workers)


def gain(run: Callable[..., object]) -> str:
    """On the clock, from the least of three turns, so the first start of workers and compiling are left out."""
    one, two = np.min([[clock_seconds(partial(run, workers=workers)) for workers in (1, 2)] for _ in range(3)], axis=0)
    return f"{one / two:.2f}"


def measure() -> list[Row]:
    objectives = {
        "numba, 30 µs": (frozen(steps_for(compiled_busy, 30e-6)), 30_000),
        "numba, 60 µs": (frozen(steps_for(compiled_busy, 60e-6)), 20_000),
        "Python, 1 ms": (partial(busy, steps=steps_for(busy, 1e-3)), 4_000),
    }
    rows = []
    for name, (function, budget) in objectives.items():
        ours = partial(atoll.minimize, function, BOX, budget=budget, seed=1)
        gains = {"jDE": gain(partial(ours, algorithm="jde")), "L-SHADE": gain(ours)}
        rows.append({"Objective": name, **gains, "SciPy": gain(partial(by_scipy, function, budget))})
    return rows


def replay_seconds() -> float:
    with TemporaryDirectory() as folder:
        run = partial(atoll.minimize, np.sum, [(-5, 5)] * 30, budget=REPLAYED, seed=1, journal=Path(folder, "journal"))
        run()
        return min(clock_seconds(run) for _ in range(3))


def small_population_gain(dimension: int, budget: int) -> float:
    """The default's error over that with the advised population: medians of 7 runs, then of CEC2017's functions."""

    def error(problem: Any, **parameters: int) -> float:
        runs = (atoll.minimize(problem, budget=budget, seed=seed, **parameters) for seed in range(7))
        return float(np.median([run.fun for run in runs])) - problem.optimum_value

    with warnings.catch_warnings(action="ignore"):
        problems = whole_suite("cec2017", dimension)
        return float(np.median([error(problem) / error(problem, population_factor=2) for problem in problems]))


if __name__ == "__main__":
    print(f"Replaying {REPLAYED:,} evaluations at D = 30 takes {replay_seconds():.2f} s.")
    for dimension in (10, 30):
        gains = [f"{small_population_gain(dimension, each * dimension):.1f}" for each in (20, 100, 350)]
        print(f"At D = {dimension} and 20, 100 and 350 D evaluations, the advice divides the error by {gains}.")
