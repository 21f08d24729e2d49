"""A counter that several threads can share."""

from typing import Any

from numba import types
from numba.extending import intrinsic

from atoll.kernels.terms import WORD


@intrinsic
def take_next(_: Any, counter: Any) -> Any:
    """Return counter[0] and raise it by one. No two threads get the same number."""

    def emit(context: Any, builder: Any, sig: Any, args: Any) -> Any:
        return builder.atomic_rmw(
            "add", context.make_array(counter)(context, builder, args[0]).data, WORD(1), "acq_rel"
        )

    return types.int64(counter), emit
