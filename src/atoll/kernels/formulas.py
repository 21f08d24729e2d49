"""Compile a branch-free formula of many numbers, which gives many numbers, for eight points at a time.

As with `lanewise`, the formula runs once, at compile time, on Terms. So it is plain Python, lists and all.
"""

from collections.abc import Callable, Sequence
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from atoll.kernels.compiler import CFunction, caller
from atoll.kernels.lanes import VECTOR
from atoll.kernels.memory import LANES_POINTER, Pointer
from atoll.kernels.terms import WORD, Term

FORMULA = types.void(LANES_POINTER, LANES_POINTER)
call_formula = caller(FORMULA)


def compile_formula(formula: Callable[..., Sequence[Term]], count: int, known_as: Any) -> CFunction:
    """A C function from an array of `count` arguments to an array of results, cached as the function `known_as`."""

    def emit(context: Any, builder: Any, sig: Any, args: Any) -> Any:
        given = (Term(builder, builder.load(builder.gep(args[0], [WORD(k)]), align=8)) for k in range(count))
        for k, result in enumerate(formula(*given)):
            builder.store(result.value, builder.gep(args[1], [WORD(k)]), align=8)
        return context.get_dummy_value()

    apply = intrinsic(lambda _, arguments, results: (FORMULA, emit))

    def function(arguments: Pointer, results: Pointer) -> None:
        apply(arguments, results)

    function.__module__, function.__qualname__ = known_as.__module__, known_as.__qualname__
    return CFunction(function, FORMULA)


def placeholders(count: int) -> list[Term]:
    """Arguments that show the shape of a formula's result, and compile nothing."""
    function = ir.Function(ir.Module(), ir.FunctionType(ir.VoidType(), [VECTOR] * count), "unused")
    builder = ir.IRBuilder(function.append_basic_block())
    return [Term(builder, argument) for argument in function.args]
