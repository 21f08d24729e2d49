"""A simulator that counts its calls and can be made to fail, and the bits of a result."""

import numpy as np

BOX = [(-5, 5)] * 3


def bowl(x):
    return float(((x - 1) ** 2).sum())


class Simulator:
    def __init__(self, fails_at=None, error=RuntimeError):
        self.points, self.fails_at, self.error = [], fails_at, error

    def __call__(self, x, *args):
        if len(self.points) == self.fails_at:
            raise self.error("no mesh")
        self.points.append(x.copy())
        return bowl(x)


def bits(result):
    return {name: np.hstack([*value] if name == "constr" else [value]).tobytes() for name, value in result.items()}


def one_by_one(problem, rng):
    while True:
        problem(rng.uniform(*problem.bounds.T))
