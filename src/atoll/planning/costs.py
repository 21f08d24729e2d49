"""Estimate how long runs take. Built-in code has measured costs, and a user's code has stored or declared times."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache

import numpy as np

from atoll.engine.cost import estimated_seconds
from atoll.jobs.preflight import is_own_compiled
from atoll.store.identity import Block, Setup
from atoll.store.resultfile import ResultFile
from atoll.study.model import Experiment

SECONDS_AROUND_A_RUN = 2e-4
PYTHON_SECONDS = 3e-5
"""A guess for one evaluation that passes through a user's own code."""
VARIANT_FACTOR = 2.0
"""A guess for the cost of a user's compiled algorithm, against L-SHADE's."""


class Costs:
    def __init__(self, experiments: Iterable[Experiment] = (), files: Iterable[ResultFile] = ()) -> None:
        self._declared: dict[tuple[object, ...], float] = {}
        for experiment in experiments:
            for setup in (block.setup for block in experiment.blocks if experiment.evaluation_seconds):
                self._declared[_likenesses(setup)[0]] = experiment.evaluation_seconds or 0
        self._timed: dict[tuple[object, ...], np.ndarray] = defaultdict(lambda: np.zeros(2))
        for block, seconds in (timed for file in files for timed in _usual_seconds(file)):
            for likeness in _likenesses(block.setup):
                self._timed[likeness] += len(block) * np.array([seconds, block.setup.budget])

    def seconds(self, block: Block) -> float:
        return self.run_seconds(block) * len(block.runs)

    def run_seconds(self, block: Block) -> float:
        """The time that one seed takes on all the block's functions."""
        setup = block.setup
        if not setup.own_code:
            return _built_in_seconds(setup.algorithm, setup.suite, block.functions, setup.dimension, setup.budget)
        known = self._evaluation_seconds(setup)
        if known is None and not setup.objective and is_own_compiled(setup.algorithm):
            return VARIANT_FACTOR * _built_in_seconds(
                "lshade", setup.suite, block.functions, setup.dimension, setup.budget
            )
        each = PYTHON_SECONDS if known is None else known
        return len(block.functions) * (SECONDS_AROUND_A_RUN + setup.budget * each)

    def _evaluation_seconds(self, setup: Setup) -> float | None:
        likenesses = _likenesses(setup)
        for seconds, evaluations in (self._timed[each] for each in likenesses if each in self._timed):
            return seconds / evaluations
        return self._declared.get(likenesses[0])


def _likenesses(setup: Setup) -> list[tuple[object, ...]]:
    """List the keys under which to look for timed runs that are like these, with the closest match first."""
    dearest = setup.objective.source if setup.objective else setup.algorithm
    pair = dearest, setup.algorithm, setup.suite, setup.dimension
    return [(*pair, setup.code), pair, (dearest, setup.dimension)]


def _usual_seconds(file: ResultFile) -> Iterator[tuple[Block, float]]:
    """Time on the clock where it is known, because an objective that waits for another program uses no CPU time."""
    if any(block.setup.own_code for block in file.blocks):
        usual = file.header.get("usual_seconds")
        if usual is None:
            seconds = file.read(["seconds"])["seconds"].values
            usual = map(np.median, np.split(seconds, np.cumsum(list(map(len, file.blocks)))[:-1]))
        yield from (
            (block, float(each)) for block, each in zip(file.blocks, usual, strict=True) if block.setup.own_code
        )


@cache
def _built_in_seconds(algorithm: str, suite: str, functions: tuple[str, ...], dimension: int, budget: int) -> float:
    return sum(
        SECONDS_AROUND_A_RUN + estimated_seconds(algorithm, suite, name, dimension, budget) for name in functions
    )
