"""Symbolic numbers: arithmetic on a Term emits the LLVM instruction, for one value or for a vector of them.

Only operations that IEEE 754 defines exactly are offered, which is why the bits are the same on every processor.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba.core import cgutils

DOUBLE, WORD = ir.DoubleType(), ir.IntType(64)


def _binary(real: str, whole: str, swap: bool = False) -> Callable[["Term", Any], "Term"]:
    def apply(self: "Term", other: Any) -> "Term":
        operands = (self.value, self.like(other).value)
        instruction = getattr(self.builder, real if self.element == DOUBLE else whole)
        return Term(self.builder, instruction(*(operands[::-1] if swap else operands)))

    return apply


def _comparison(relation: str) -> Callable[["Term", Any], "Term"]:
    def compare(self: "Term", other: Any) -> "Term":
        return Term(self.builder, self.builder.fcmp_ordered(relation, self.value, self.like(other).value))

    return compare


class Term:
    def __init__(self, builder: Any, value: Any) -> None:
        self.builder, self.value = builder, value

    @property
    def element(self) -> Any:
        return getattr(self.value.type, "element", self.value.type)

    def shaped(self, element: Any) -> Any:
        kind = self.value.type
        return ir.VectorType(element, kind.count) if isinstance(kind, ir.VectorType) else element

    def like(self, other: Any) -> "Term":
        """`other` as a Term of this one's type."""
        if isinstance(other, Term):
            return other
        kind, number = self.value.type, float(other) if self.element == DOUBLE else other
        return Term(self.builder, kind([number] * kind.count if isinstance(kind, ir.VectorType) else number))

    def call(self, name: str, *arguments: Any) -> "Term":
        kind = self.value.type
        suffix = f"v{kind.count}f64" if isinstance(kind, ir.VectorType) else "f64"
        prototype = ir.FunctionType(kind, [kind] * len(arguments))
        function = cgutils.get_or_insert_function(self.builder.module, prototype, f"llvm.{name}.{suffix}")
        return Term(self.builder, self.builder.call(function, [self.like(term).value for term in arguments]))

    def bits(self) -> "Term":
        return Term(self.builder, self.builder.bitcast(self.value, self.shaped(WORD)))

    def as_double(self) -> "Term":
        return Term(self.builder, self.builder.bitcast(self.value, self.shaped(DOUBLE)))

    __add__, __radd__ = _binary("fadd", "add"), _binary("fadd", "add", swap=True)
    __sub__, __rsub__ = _binary("fsub", "sub"), _binary("fsub", "sub", swap=True)
    __mul__, __rmul__ = _binary("fmul", "mul"), _binary("fmul", "mul", swap=True)
    __truediv__, __rtruediv__ = _binary("fdiv", "udiv"), _binary("fdiv", "udiv", swap=True)
    __and__, __or__, __xor__ = _binary("", "and_"), _binary("", "or_"), _binary("", "xor")
    __lshift__, __rshift__ = _binary("", "shl"), _binary("", "lshr")
    __lt__, __le__, __gt__, __ge__ = map(_comparison, ("<", "<=", ">", ">="))
    equals = _comparison("==")

    def __neg__(self) -> "Term":
        return Term(self.builder, self.builder.fneg(self.value))

    def __pow__(self, exponent: int) -> "Term":
        """By multiplication, for a whole exponent from 1."""
        if exponent == 1:
            return self
        return self * self ** (exponent - 1) if exponent % 2 else (self * self) ** (exponent // 2)

    def __abs__(self) -> "Term":
        return self.call("fabs", self)

    def __bool__(self) -> bool:
        raise TypeError("a lanewise function cannot branch: use where(condition, a, b)")


def where(condition: Term, if_true: Any, if_false: Any) -> Term:
    """Inside a lanewise function, the value chosen lane by lane."""
    model = Term(condition.builder, condition.shaped(DOUBLE)(None))
    chosen = condition.builder.select(condition.value, model.like(if_true).value, model.like(if_false).value)
    return Term(condition.builder, chosen)
