"""Multiply a vector of Lanes by a tile: a few rows of a matrix that have their zeros in the same columns.

A tile's table lists where its rows lie, and then, for each column, where that lies and its weight in each row.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from atoll.kernels.compiler import has_avx512
from atoll.kernels.lanes import LANES, broadcast, fma
from atoll.kernels.memory import DOUBLE_POINTER
from atoll.kernels.terms import DOUBLE, WORD, Term


def tallest_tile() -> int:
    """A sum takes two registers, of which AVX2 has 16 and AVX-512 has 32. The input and a weight take three more."""
    return 12 if has_avx512() else 6


@intrinsic
def multiply_tile(_: Any, z: Any, out: Any, rows: Any, columns: Any, tile: Any) -> Any:
    """One unrolled loop for each height of tile, so that all the sums stay in registers."""

    def emit(context: Any, builder: Any, sig: Any, args: Any) -> Any:
        source, target, height, width, table = args
        done = builder.append_basic_block()
        switch = builder.switch(height, done)
        for count in range(1, tallest_tile() + 1):
            case = builder.append_basic_block()
            switch.add_case(WORD(count), case)
            builder.position_at_end(case)
            _emit_tile(builder, z.dtype.count, source, target, count, width, table)
            builder.branch(done)
        builder.position_at_end(done)
        return context.get_dummy_value()

    return types.void(z, out, types.int64, types.int64, DOUBLE_POINTER), emit


def _emit_tile(builder: Any, lanes: int, source: Any, target: Any, rows: int, columns: Any, table: Any) -> None:
    vector, eighth = ir.VectorType(DOUBLE, lanes), ir.ArrayType(DOUBLE, lanes // LANES)

    def slot(vectors: Any, entry: Any) -> Any:
        # Counted in eighths of a slot, since an address can scale by 8 but not by 64.
        offset = builder.load(builder.bitcast(entry, WORD.as_pointer()))
        place = builder.gep(builder.bitcast(vectors, eighth.as_pointer()), [offset])
        return builder.bitcast(place, vector.as_pointer())

    sums = [cgutils.alloca_once_value(builder, vector(None)) for _ in range(rows)]
    with cgutils.for_range(builder, columns) as loop:
        column = builder.gep(table, [(Term(builder, loop.index) * (rows + 1) + rows).value])
        coordinate = Term(builder, builder.load(slot(source, column)))
        for row, total in enumerate(sums):
            weight = Term(builder, broadcast(builder, builder.load(builder.gep(column, [WORD(row + 1)])), lanes))
            builder.store(fma(weight, coordinate, Term(builder, builder.load(total))).value, total)
    for row, total in enumerate(sums):
        builder.store(builder.load(total), slot(target, builder.gep(table, [WORD(row)])))
