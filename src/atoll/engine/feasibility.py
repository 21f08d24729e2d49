"""The feasibility rules of Deb (2000) in one number, the key, so that an algorithm need not know of constraints.

A feasible point's key is its value. An infeasible point's is its violation times a power of two, which is exact and
lies above every finite feasible key. To make room, the far tails are squeezed: they keep their order, to 47 bits.
Positive keys stay below 2^400, so that squares and sums are finite. A feasible point whose value is +inf or NaN has
no value to go by. It keeps that as its key, and ranks last.
"""

from math import inf

import numpy as np
from numpy.typing import ArrayLike

from atoll.kernels.compiler import inlined, rarely

LARGE, SMALL, SCALE = 2.0**100, 2.0**-100, 2.0**270
SQUEEZE = 5
# Finite feasible keys are below this, and infeasible keys above it.
FRONTIER = 2.0**135


@inlined
def _squeezed(number: float, edge: float) -> float:
    """Bring a positive number 2^SQUEEZE times as near to the edge, in the order of the doubles."""
    start = np.float64(edge).view(np.int64)
    return np.int64(start + ((np.float64(number).view(np.int64) - start) >> SQUEEZE)).view(np.float64)


@inlined
def encode(value: float, violation: float) -> float:
    """One number that sorts feasible points first, by value, and then the others, by violation."""
    if violation <= 0.0:
        return _squeezed(value, LARGE) if rarely(LARGE < value < inf) else value
    if rarely(not SMALL <= violation <= LARGE):
        if not violation < inf:
            # Nothing at all is known of a point whose evaluation failed.
            return _squeezed(inf, LARGE) * SCALE if value < inf else value
        return _squeezed(violation, SMALL if violation < SMALL else LARGE) * SCALE
    return violation * SCALE


def decode(keys: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    """The values and violations. An infeasible point's value is infinity, so that it never looks like progress."""
    keys = np.array(keys, float)
    infeasible = (keys > FRONTIER) & (keys < inf)
    values, violations = np.where(infeasible, inf, keys), np.where(infeasible, keys / SCALE, 0.0)
    _stretch(values, LARGE, (values > LARGE) & (values < inf))
    _stretch(violations, LARGE, violations > LARGE)
    _stretch(violations, SMALL, infeasible & (violations < SMALL))
    # The least violations were rounded down, and must not become 0.
    violations = np.where(infeasible, np.maximum(violations, np.nextafter(0, 1)), violations)
    return values, np.where(np.isnan(keys), inf, violations)


def _stretch(numbers: np.ndarray, edge: float, where: np.ndarray) -> None:
    start, bits = np.float64(edge).view(np.int64), numbers.view(np.int64)
    bits[where] = start + ((bits[where] - start) << SQUEEZE)
