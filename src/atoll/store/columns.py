"""Columns as numpy arrays, and their passage to and from Arrow. pyarrow's own conversions would import pandas."""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa

FINALS = {"error": "<f8", "evaluations": "<i8", "seconds": "<f8"}
FEASIBILITY = dict.fromkeys(["value", "violation", "mean_violation", "first_success"], "<f8")
"""A file has these only if some run has constraints, and is then in format 2. They are NaN for the other runs."""
TRACES = {"trace": "<i2", "trace_series": "<i4", "trace_evaluations": "<i8", "trace_value": "<f8"}
POINT = "best_point"
"""A file has this column only if it keeps some run's point."""
LISTS = {"curve": "<f8", **TRACES, POINT: "<f8"}
TYPES = FINALS | FEASIBILITY | LISTS


@dataclass(frozen=True)
class Column:
    """One value for each run or, with `offsets`, a list for each: values[offsets[row] : offsets[row + 1]]."""

    values: np.ndarray
    offsets: np.ndarray | None = None

    @classmethod
    def of(cls, name: str, rows: Sequence[Any]) -> "Column":
        if name not in LISTS:
            return cls(np.array(rows, TYPES[name]))
        return cls(np.concatenate(rows).astype(TYPES[name]), np.cumsum([0, *map(len, rows)], dtype="<i8"))

    @classmethod
    def of_rows(cls, count: int, rows: np.ndarray, values: np.ndarray) -> "Column":
        """Lists from their values, each with its row, in the order of the rows."""
        return cls(values, np.cumsum([0, *np.bincount(rows, minlength=count)], dtype="<i8"))

    def __len__(self) -> int:
        return len(self.values) if self.offsets is None else len(self.offsets) - 1

    def take(self, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The values of these rows, end to end, and how many each row has."""
        if self.offsets is None:
            return self.values[rows], np.ones(len(rows), int)
        starts, lengths = self.offsets[rows], self.offsets[rows + 1] - self.offsets[rows]
        shifts = np.repeat(starts - (np.cumsum(lengths) - lengths), lengths)
        return self.values[np.arange(len(shifts)) + shifts], lengths

    def checksum(self) -> int:
        return zlib.crc32(self.values.data, 0 if self.offsets is None else zlib.crc32(self.offsets.data))

    def to_arrow(self) -> pa.Array:
        values = pa.Array.from_buffers(
            pa.from_numpy_dtype(self.values.dtype), len(self.values), [None, pa.py_buffer(self.values)]
        )
        if self.offsets is None:
            return values
        buffers = [None, pa.py_buffer(self.offsets)]
        return pa.Array.from_buffers(pa.large_list(values.type), len(self), buffers, children=[values])

    @classmethod
    def from_arrow(cls, name: str, chunks: pa.ChunkedArray) -> "Column":
        array = chunks.combine_chunks()
        if name not in LISTS:
            return cls(_view(array, TYPES[name]))
        return cls(_view(array.values, TYPES[name]), _view(array.offsets, "<i8"))


def text_to_arrow(names: Sequence[str], codes: np.ndarray) -> pa.Array:
    encoded = [name.encode() for name in names]
    buffers = [None, pa.py_buffer(np.cumsum([0, *map(len, encoded)], dtype="<i4")), pa.py_buffer(b"".join(encoded))]
    dictionary = pa.Array.from_buffers(pa.string(), len(names), buffers)
    return pa.DictionaryArray.from_arrays(Column(codes.astype("<i4")).to_arrow(), dictionary)


def _view(array: pa.Array, dtype: str) -> np.ndarray:
    if len(array) == 0:
        return np.empty(0, dtype)
    return np.frombuffer(array.buffers()[1], dtype, array.offset + len(array))[array.offset :]
