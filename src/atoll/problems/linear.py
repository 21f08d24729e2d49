"""Shifts, scalings and matrix products."""

import numpy as np
from numpy.typing import ArrayLike

from atoll.kernels.lanes import LANES
from atoll.kernels.memory import Pointer, advance, as_integers
from atoll.kernels.tiles import multiply_tile, tallest_tile
from atoll.problems.program import Program, Slots
from atoll.problems.steps import step


def shift(program: Program, x: Slots, origin: ArrayLike, scale: ArrayLike = 1.0) -> Slots:
    """(x - origin) * scale; each is a number or a vector."""
    table = np.empty((len(x), 2))
    table[:, 0], table[:, 1] = origin, scale
    return program.transform(_shift_and_scale, x, table)


def multiply(program: Program, matrix: np.ndarray, x: Slots) -> Slots:
    """matrix @ x. Zeros cost nothing, and most of the CEC matrices are shuffled blocks."""
    groups: dict[bytes, list[int]] = {}
    for row, nonzero in enumerate(matrix != 0):
        groups.setdefault(nonzero.tobytes(), []).append(row)
    tallest = tallest_tile()
    tiles = [tile for rows in groups.values() for tile in np.array_split(rows, -(-len(rows) // tallest))]
    table = np.concatenate([[len(tiles)], *(_pack_tile(matrix, tile) for tile in tiles)], dtype=np.int64)
    return program.call(_multiply, x, program.vector(len(matrix)), table.view(float))


def _pack_tile(matrix: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """The counts of rows and columns, where the rows lie, then where each column lies and the bits of its weights."""
    columns = np.flatnonzero(matrix[rows[0]])
    weights = np.array(matrix[np.ix_(rows, columns)].T, dtype=float, order="C").view(np.int64)
    by_column = np.column_stack([LANES * columns, weights])
    return np.concatenate([[len(rows), len(columns)], LANES * rows, by_column.ravel()])


@step
def _shift_and_scale(z: Pointer, out: Pointer, n: int, table: Pointer) -> None:
    for j in range(n):
        out[j] = (z[j] - table[2 * j]) * table[2 * j + 1]


@step
def _multiply(z: Pointer, out: Pointer, n: int, table: Pointer) -> None:
    tile = advance(table, 1)
    for _ in range(as_integers(table)[0]):
        rows, columns = as_integers(tile)[0], as_integers(tile)[1]
        multiply_tile(z, out, rows, columns, advance(tile, 2))
        tile = advance(tile, 2 + rows + columns * (rows + 1))
