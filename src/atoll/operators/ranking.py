"""Find the best and the worst among values. The evaluator has already turned NaN into infinity."""

from typing import Any

import numpy as np

from atoll.kernels.compiler import inlined, kernel
from atoll.kernels.lanes import LANES, Lanes, lanewise, splat
from atoll.kernels.memory import lane, load
from atoll.kernels.terms import where

# Comparisons that are kept as the bits of one number.
MARKS = 62
# Up to this many values, comparing every pair in lanes is faster than quicksort, whose branches cannot be predicted.
MOST_TO_COUNT = 400
LANE_NUMBERS = np.arange(float(LANES))


@kernel
def best_of(values: np.ndarray, start: int, stop: int) -> int:
    """The first of the lowest in values[start:stop]."""
    best, lowest = start, values[start]
    for i in range(start + 1, stop):
        if values[i] < lowest:
            best, lowest = i, values[i]
    return best


@kernel
def worst_of(values: np.ndarray, start: int, stop: int) -> int:
    """The last of the highest in values[start:stop]."""
    worst, highest = start, values[start]
    for i in range(start + 1, stop):
        if values[i] >= highest:
            worst, highest = i, values[i]
    return worst


@kernel
def select_best(values: np.ndarray, size: int, count: int, order: np.ndarray) -> None:
    """Make order[:count] the best of values[:size], in no set order; the lower index wins a tie. No full sort."""
    for i in range(size):
        order[i] = i
    start, stop = 0, size
    while start < count < stop:
        split = _partition(values, order, start, stop, count)
        if split < count:
            start = split + 1
        else:
            stop = split


@kernel
def sort_best_first(values: np.ndarray, size: int, order: np.ndarray) -> None:
    """Make order[:size] the indices of values[:size] from best to worst; the lower index wins a tie."""
    unordered = False
    for i in range(size):
        order[i] = i
        unordered |= values[i] != values[i]
    if unordered or not LANES <= size <= MOST_TO_COUNT:
        _quicksort(values, size, order)
        return
    for block in range(0, size, LANES):
        first = min(block, size - LANES)
        ranks = _ranks(values, size, first)
        for k in range(LANES):
            order[np.uint64(int(lane(ranks, k)))] = first + k


@lanewise
def _plus_if_lower(count: Any, other: Any, own: Any) -> Any:
    return where(other < own, count + 1.0, count)


@lanewise
def _plus_if_no_higher(count: Any, other: Any, own: Any) -> Any:
    return where(other <= own, count + 1.0, count)


@lanewise
def _plus_if_ahead(count: Any, other: Any, own: Any, other_place: Any, own_place: Any) -> Any:
    return where((other < own) | (other.equals(own) & (other_place < own_place)), count + 1.0, count)


@inlined
def _ranks(values: np.ndarray, size: int, first: int) -> Lanes:
    """How many values come before each of the eight from `first` on. Two counts hide each other's latency."""
    own, even, odd = load(values, first), splat(0.0), splat(0.0)
    for j in range(1, first, 2):
        even = _plus_if_no_higher(even, values[np.uint64(j - 1)], own)
        odd = _plus_if_no_higher(odd, values[np.uint64(j)], own)
    # Around the eight themselves, and so that both other stretches have an even length.
    near, beyond = first - first % 2, first + LANES + (size - first) % 2
    for j in range(near, beyond):
        odd = _plus_if_ahead(odd, values[np.uint64(j)], own, j - first, load(LANE_NUMBERS, 0))
    for j in range(beyond + 1, size, 2):
        even = _plus_if_lower(even, values[np.uint64(j - 1)], own)
        odd = _plus_if_lower(odd, values[np.uint64(j)], own)
    return even + odd


@kernel
def _quicksort(values: np.ndarray, size: int, order: np.ndarray) -> None:
    """Sort without a stack. A pivot whose right side still waits is marked by inverting its bits."""
    start, stop = 0, size
    while start < size:
        if stop - start > 1:
            stop = _partition(values, order, start, stop, (start + stop) // 2)
            order[stop] = ~order[stop]
            continue
        if stop < size:
            order[stop] = ~order[stop]
        start = stop = stop + 1
        while stop < size and order[stop] >= 0:
            stop += 1


@inlined
def _partition(values: np.ndarray, order: np.ndarray, start: int, stop: int, pivot_at: int) -> int:
    pivot, last = order[pivot_at], stop - 1
    order[pivot_at], limit, split = order[last], values[pivot], start
    # Comparing comes first, since a load may wait for every earlier store whose address is not yet known.
    for first in range(start, last, MARKS):
        end, marks = min(first + MARKS, last), 0
        for i in range(end - 1, first - 1, -1):
            member = order[np.uint64(i)]
            value = values[np.uint64(member)]
            marks = 2 * marks + ((value < limit) | ((value <= limit) & (member < pivot)))
        # Swapping every time avoids a branch that the processor could not predict.
        for i in range(first, end):
            order[np.uint64(i)], order[np.uint64(split)] = order[np.uint64(split)], order[np.uint64(i)]
            split, marks = split + (marks & 1), marks >> 1
    order[last] = order[split]
    order[split] = pivot
    return split
