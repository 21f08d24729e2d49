"""Numbers as they are printed in tables and figures."""

import math
from typing import Any

MISSING = "n/a"
DESIGN_DIGITS = 7
"""Enough to tell one welded beam, 1.724852, from the next."""


def formatted(value: float, form: str) -> str:
    if math.isnan(value):
        return MISSING
    return format(value + 0.0, form).replace("inf", "∞").replace("-", "−")


def scientific(value: float, digits: int = 3) -> str:
    return formatted(value, f".{digits - 1}e")


def in_full(value: float, digits: int) -> str:
    """Without an exponent, as papers print designs, unless the value is tiny or huge. Whole numbers have no point."""
    return formatted(value, f"{'' if value % 1 == 0 else '#'}.{digits}g").removesuffix(".")


def probability(p: float) -> str:
    return formatted(p, ".3f" if p >= 0.001 or p == 0 else ".1e")


def setting(value: Any) -> str:
    """A parameter's value. Whole numbers arrive as floats from a column that has gaps."""
    if isinstance(value, float):
        return formatted(value, ".10g")
    return MISSING if value is None else str(value)
