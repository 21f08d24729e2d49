"""Notice when workers repeat an objective's random draws, because each has a copy of its generator."""

import gc
import pickle
import random
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import lru_cache
from hashlib import sha256
from types import SimpleNamespace
from typing import Any

import cloudpickle
import numpy as np

from atoll.basics.errors import users_level
from atoll.objectives.calls import Reply

# numpy's Generator and RandomState, and so SciPy's distributions, hold a BitGenerator.
GENERATORS = (np.random.BitGenerator, np.random.SeedSequence, random.Random)
COPIED = b"copied"
"""The mark of a generator that came with the objective, and of which every worker therefore has a copy."""
REPEATED_DRAWS = (
    "the objective repeats its random draws: each worker gets a copy of its generator, and all copies start from the "
    "same state. Use workers=1, or make a new generator in each call, such as numpy.random.default_rng()"
)


class DrawsWarning:
    """Warns once in a run."""

    def __init__(self) -> None:
        self._marks, self._has_warned = {COPIED}, False

    def look_at(self, reply: Reply) -> None:
        if not self._has_warned and not self._marks.isdisjoint(reply.marks):
            self._has_warned = True
            warnings.warn(REPEATED_DRAWS, RuntimeWarning, stacklevel=users_level())
        self._marks |= reply.marks


@contextmanager
def watch_draws(objective: object, is_fresh_copy: bool) -> Iterator[set[bytes]]:
    """A set that, at the end, holds a mark for the draws from each generator. Equal marks mean the same draws."""
    marks: set[bytes] = set()
    carried = _carried_by(objective)
    sources = carried | _in_this_process(len(sys.modules))
    before = {key: _state(source) for key, source in sources.items()}
    yield marks
    for key, source in (sources | _carried_by(objective)).items():
        if (after := _state(source)) != before.get(key, b""):
            # A generator that the objective has only just made is known by the state in which it was left.
            marks.add(COPIED if is_fresh_copy and key in carried else sha256(before.get(key, after)).digest())


def _state(source: Any) -> bytes:
    try:
        return pickle.dumps(source.__reduce__()[1:] if isinstance(source, GENERATORS) else source._calls)
    except Exception:
        # Such as random.SystemRandom, which has none.
        return b""


def _sources_among(things: Iterable[Any]) -> dict[int, Any]:
    """Generators and noisy problems, by their ids."""
    # If its module is not imported there is no problem to find, and the worker is spared the import of numba.
    problems = sys.modules.get("atoll.problems.problem")
    kinds = (*GENERATORS, problems.Problem) if problems else GENERATORS
    # isinstance would wake lazy proxies.
    found = (thing for thing in things if issubclass(type(thing), kinds))
    return {id(source): source for source in found if isinstance(source, GENERATORS) or source._objective.noisy}


@lru_cache(maxsize=1)
def _in_this_process(module_count: int) -> dict[int, Any]:
    """Finds the generators that modules make when imported. It is slow, and so is repeated only after an import."""
    return _sources_among(gc.get_objects())


class _Inventory(cloudpickle.Pickler):
    """Lists the objects that travel with an object, and writes nothing."""

    def __init__(self) -> None:
        super().__init__(SimpleNamespace(write=lambda data: None), protocol=5, buffer_callback=lambda buffer: None)
        self.things: list[Any] = []

    def reducer_override(self, thing: Any) -> Any:
        self.things.append(thing)
        return super().reducer_override(thing)


def _carried_by(objective: object) -> dict[int, Any]:
    inventory = _Inventory()
    # In a worker, the objective may have opened something that cannot be pickled.
    with suppress(Exception):
        inventory.dump(objective)
    return _sources_among(inventory.things)
