"""RDE's second mutation, which sorts its three donors, and the chance that a trial uses it."""

from typing import NamedTuple

import numpy as np

from atoll.algorithms.lsrtde.front import State
from atoll.operators.rank_draws import draw_by_linear_rank
from atoll.operators.success_history import LARGEST_GAIN, draw_cr, draw_f
from atoll.parts import Run, Settings, below, inlined, kernel, progress, running

FIRST_ORDERED_SHARE = 0.7


class Attempts(NamedTuple):
    """For each place in the front, the last trial that had it as the target, even in an earlier generation."""

    value: np.ndarray
    was_ordered: np.ndarray
    targets: np.ndarray
    """Of the batch that is being made."""


@inlined
def ordered_chance(run: Run, settings: Settings, share: float) -> float:
    """The chance that a trial uses the ordered mutation. It can exceed 1."""
    if progress(run) < settings.ordered_from or not running(run):
        return 0.0
    return share / (1.0 - progress(run)) if settings.ordered_grows else share


@kernel
def ordered_share(attempts: Attempts, standing: np.ndarray, size: int) -> float:
    """The ordered mutation's share of the gains, unless either mutation gained nothing."""
    ordered = plain = 0.0
    for i in range(size):
        gain = min(standing[i] - attempts.value[i], LARGEST_GAIN) if attempts.value[i] < standing[i] else 0.0
        ordered += gain * attempts.was_ordered[i]
        plain += gain * (1.0 - attempts.was_ordered[i])
    return ordered / (ordered + plain) if ordered > 0.0 and plain > 0.0 else FIRST_ORDERED_SHARE


@inlined
def draw_ordered_controls(run: Run, settings: Settings, state: State) -> tuple[float, float]:
    """As in jSO, one further slot holds 0.9 for both."""
    slot = below(run, settings.memory_size + 1)
    f, cr = (state.memory.f[slot], state.memory.cr[slot]) if slot < settings.memory_size else (0.9, 0.9)
    return draw_f(run, f), draw_cr(run, cr)


@inlined
def draw_ordered_donors(run: Run, state: State, size: int, elite: int) -> tuple[int, int, int]:
    """One of the top's elite, one of the front and another of the top, best first. Rank r has the weight size - r."""
    rank = below(run, elite)
    while below(run, size) < rank:
        rank = below(run, elite)
    other = rank
    while other == rank:
        other = min(below(run, size), below(run, size + 1))
    better, worse, values = state.top + min(rank, other), state.top + max(rank, other), state.members.values
    newer = draw_by_linear_rank(run, state.standing, size)
    is_best, is_worst = values[newer] < values[better], values[newer] > values[worse]
    return (
        newer if is_best else better,
        better if is_best else worse if is_worst else newer,
        newer if is_worst else worse,
    )
