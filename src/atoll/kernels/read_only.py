"""Refuse to compile a user's function that writes to a field of the run, such as `run.spent = 0`.

The check goes by types, so it holds whatever the run is called, and in a plain `numba.njit` helper too.
"""

from typing import Any

from numba import types
from numba.core import ir
from numba.core.errors import TypingError
from numba.core.rewrites import Rewrite, register_rewrite

from atoll.kernels.cache import is_ours

# No record of a user's has all of these.
MARKS_OF_A_RUN = {"budget", "spent", "next_checkpoint", "trace_rows"}


class _RefuseWrites(Rewrite):
    """numba shows it each block of each function, once the types are known. It rewrites nothing."""

    def match(self, func_ir: Any, block: Any, typemap: Any, calltypes: Any) -> bool:
        if not is_ours(func_ir.func_id.func):
            for statement in block.body:
                if field := _written_field(statement, typemap):
                    message = f"run.{field} cannot be changed; to end a run early, return from the loop"
                    raise TypingError(message, loc=statement.loc)
        return False


def _written_field(statement: Any, typemap: Any) -> str | None:
    if isinstance(statement, ir.SetAttr) and _is_run(typemap[statement.target.name]):
        return str(statement.attr)
    if isinstance(statement, ir.SetItem | ir.StaticSetItem) and _is_run(run := typemap[statement.target.name]):
        key = (
            statement.index if isinstance(statement, ir.StaticSetItem) else typemap[statement.index.name].literal_value
        )
        return key if isinstance(key, str) else list(run.fields)[key]
    return None


def _is_run(kind: Any) -> bool:
    return isinstance(kind, types.Record) and kind.fields.keys() >= MARKS_OF_A_RUN


def protect_the_run() -> None:
    register_rewrite("after-inference")(_RefuseWrites)
