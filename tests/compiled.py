"""What tests need to call compiled operators directly."""

import numpy as np

import atoll
from atoll.engine.search import RunState
from atoll.registry import find_algorithm


def new_state(problem=None, budget=10**6, key=1):
    """Keep the state for as long as its `run` is in use: it owns the memory."""
    return RunState(problem or atoll.problem("cec2017", 5, 10), budget, key)


def new_settings(name, **parameters):
    algorithm = find_algorithm(name)
    return algorithm.settings(algorithm.resolve(parameters))


def row(values, width):
    return np.pad(np.asarray(values, dtype=float), (0, width - len(values)))
