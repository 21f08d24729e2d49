"""CEC2006 by its full protocol, and the CPU time for each evaluation there beside pygmo's."""

from functools import partial

import numpy as np
import pygmo

import atoll
from atoll.engine.search import Outcome, search
from atoll.kernels.streams import stream_key
from atoll.problems.problem import Problem
from atoll.registry import find_algorithm, find_suite
from benchmarks.timing import Row, cpu_seconds

ALGORITHMS = ("epsilon-lshade", "epsilon-de", "lshade", "jde")
RUNS, BUDGET, SUCCESS = 25, 500_000, 1e-4
# The settings of epsilon-lshade were chosen with the main seed 1.
SEED = 2006
PEER_POPULATION, PEER_GENERATIONS = 100, 1000


def one_run(name: str, problem: Problem, number: int, budget: int = BUDGET, target: float | None = None) -> Outcome:
    algorithm, key = find_algorithm(name), stream_key(SEED, *problem._stream_names, problem.dimension, number)
    return search(algorithm, algorithm.resolve({}), problem, budget=budget, key=key, target=target)


def rates(name: str, problems: dict[str, Problem]) -> Row:
    """A run may stop at its first success, which no later point could undo."""
    feasible, successes = 0, {}
    for key, problem in problems.items():
        runs = [one_run(name, problem, k, target=problem.optimum_value + SUCCESS) for k in range(1, RUNS + 1)]
        feasible += sum(run.feasibility.violation == 0 for run in runs)
        successes[key] = sum(run.arrival > 0 for run in runs)
    return {
        "Feasible": f"{100 * feasible / (RUNS * len(problems)):.1f} %",
        "Successful": f"{100 * sum(successes.values()) / (RUNS * len(problems)):.2f} %",
        f"Fewer than {RUNS} successes": ", ".join(f"{key} ({n})" for key, n in successes.items() if n < RUNS),
    }


def nanoseconds(problem: Problem, number: int) -> list[float]:
    """Those of pygmo's sade, which is jDE, and then of each algorithm. Its death penalty is the cheapest it has."""
    sade = pygmo.sade(gen=PEER_GENERATIONS, variant=7, variant_adptv=1, ftol=0, xtol=0, seed=1)
    population, evolved = pygmo.population(pygmo.unconstrain(pygmo.cec2006(number)), PEER_POPULATION, seed=1), []
    seconds = cpu_seconds(lambda: evolved.append(pygmo.algorithm(sade).evolve(population)), 2)
    theirs = seconds / (evolved[0].problem.get_fevals() - PEER_POPULATION)
    # The first of the two runs may compile.
    ours = [cpu_seconds(partial(one_run, name, problem, 1), 2) / BUDGET for name in ALGORITHMS]
    return [1e9 * each for each in (theirs, *ours)]


def speeds(problems: dict[str, Problem]) -> list[Row]:
    theirs, *ours = np.transpose([nanoseconds(problem, k) for k, problem in enumerate(problems.values(), 1)])
    return [
        {
            "ns": f"{each.mean():.0f}",
            "Ratio": f"{theirs.mean() / each.mean():.1f}",
            "Least ratio": f"{(theirs / each).min():.1f} ({list(problems)[(theirs / each).argmin()]})",
        }
        for each in ours
    ]


def measure() -> list[Row]:
    problems = {name: atoll.problem("cec2006", name) for name in find_suite("cec2006").functions}
    solvable = {name: problem for name, problem in problems.items() if name != "g20"}
    return [
        {"Algorithm": f"`{name}`", **rates(name, solvable), **speed}
        for name, speed in zip(ALGORITHMS, speeds(problems), strict=True)
    ]
