"""Use a whole number as a row of bits."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from atoll.kernels.lanes import LANES, lanes_type


@intrinsic
def choose(_: Any, bits: Any, if_set: Any, if_clear: Any) -> Any:
    """Lane k comes from `if_set` when bit k is set."""

    def emit(context: Any, builder: Any, sig: Any, args: Any) -> Any:
        mask = builder.bitcast(builder.trunc(args[0], ir.IntType(LANES)), ir.VectorType(ir.IntType(1), LANES))
        return builder.select(mask, args[1], args[2])

    return lanes_type(types.int64, lanes_type, lanes_type), emit


@intrinsic
def count_bits(_: Any, bits: Any) -> Any:
    return types.int64(types.int64), lambda context, builder, sig, args: builder.ctpop(args[0])


@intrinsic
def trailing_zeros(_: Any, bits: Any) -> Any:
    """The position of the lowest bit that is set, or the number of bits if none is."""
    return bits(bits), lambda context, builder, sig, args: builder.cttz(args[0], ir.IntType(1)(0))
