"""Draw the members that a mutation combines, with no rejection loop."""

from atoll.engine.run import Run
from atoll.kernels.compiler import inlined
from atoll.kernels.streams import below

DONOR_RULES = ("distinct", "adjacent_differ")
DISTINCT, ADJACENT_DIFFER = range(len(DONOR_RULES))


@inlined
def other_than(run: Run, size: int, taken: int) -> int:
    drawn = below(run, size - 1)
    return drawn + (drawn >= taken)


@inlined
def draw_other(run: Run, size: int, *taken: int) -> int:
    """Draw uniformly from range(size), without the taken. Those may repeat or lie outside the range."""
    drawn = place = below(run, size - _count_below(size, taken))
    # Each pass steps over at least one more of the taken, until none is left at or below the result.
    for _ in range(len(taken)):
        drawn = place + _count_below(drawn + 1, taken)
    return drawn


@inlined
def _count_below(limit: int, taken: tuple[int, ...]) -> int:
    count = 0
    for k in range(len(taken)):
        counts = 0 <= taken[k] < limit
        for earlier in range(k):
            counts &= taken[earlier] != taken[k]
        count += counts
    return count


@inlined
def two_others(run: Run, size: int, target: int) -> tuple[int, int]:
    a = below(run, size - 1)
    b = other_than(run, size - 1, a)
    return a + (a >= target), b + (b >= target)


@inlined
def three_others(run: Run, size: int, target: int) -> tuple[int, int, int]:
    """Three distinct members, none of them the target."""
    a = below(run, size - 1)
    b, c = two_others(run, size - 1, a)
    return a + (a >= target), b + (b >= target), c + (c >= target)


@inlined
def three_donors(run: Run, size: int, target: int, rule: int) -> tuple[int, int, int]:
    """Under ADJACENT_DIFFER the third may be the first, and any may be the target."""
    if rule == DISTINCT:
        return three_others(run, size, target)
    a = below(run, size)
    b = other_than(run, size, a)
    return a, b, other_than(run, size, b)
