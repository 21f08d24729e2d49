"""The ε constrained method (Takahama and Sakai 2006): a violation of at most ε counts as none, and ε falls to 0."""

from atoll.engine.feasibility import encode
from atoll.engine.run import Run, progress
from atoll.kernels.compiler import inlined
from atoll.operators.scalars import power


@inlined
def epsilon_key(value: float, violation: float, epsilon: float) -> float:
    """One number that sorts the points within ε first, by value, and then the others, by violation."""
    return encode(value, 0.0 if violation <= epsilon else violation)


@inlined
def epsilon_level(run: Run, first: float, share: float, exponent: float) -> float:
    """From `first` down to 0, which it reaches when this share of the budget is spent."""
    return first * power(1.0 - progress(run) / share, exponent) if first > 0.0 and progress(run) < share else 0.0
