"""Add any number of weighted differences between rows, eight coordinates at a time."""

from typing import Any

import numpy as np
from numba import types
from numba.core.errors import TypingError
from numba.extending import intrinsic

from atoll.kernels.compiler import inlined
from atoll.kernels.lanes import fma, lanes_type
from atoll.kernels.memory import load

Difference = tuple[float, np.ndarray, np.ndarray]


@inlined
def _add_difference(genes: Any, j: int, difference: Difference) -> Any:
    weight, a, b = difference
    return fma(weight, load(a, j) - load(b, j), genes)


@intrinsic
def add_differences(typing: Any, genes: Any, j: Any, differences: Any) -> Any:
    """These eight genes plus each of the differences, in order. Unlike a loop, it lets their types differ."""
    if not all(isinstance(each, types.BaseTuple) and len(each) == 3 for each in differences):
        raise TypingError("a difference is written as (weight, row, row)")
    adder = typing.resolve_value_type(_add_difference)
    calls = [adder.get_call_type(typing, (lanes_type, types.int64, each), {}) for each in differences]

    def emit(context: Any, builder: Any, sig: Any, args: Any) -> Any:
        total = args[0]
        for k, call in enumerate(calls):
            total = context.get_function(adder, call)(builder, (total, args[1], builder.extract_value(args[2], k)))
        return total

    return lanes_type(lanes_type, types.int64, differences), emit
