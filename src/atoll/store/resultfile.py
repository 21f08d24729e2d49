"""The stored format: Parquet with a JSON header. docs/results.md describes it."""

import json
import os
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from atoll.basics.errors import InputError
from atoll.store.columns import FEASIBILITY, FINALS, LISTS, Column, text_to_arrow
from atoll.store.files import staged, unreadable, visible_files
from atoll.store.identity import Block
from atoll.store.uses import Needs, everything_in, needs_by_block

FORMAT = 2
WRITING = {"compression": "zstd", "write_page_checksum": True, "use_dictionary": ["block", "function", "run"]}
ROWS_AT_A_TIME = 1_000
"""Of a file with lists, whose encoding would otherwise take several times their memory."""
REBUILD = "run snakemake again, which rebuilds only what is missing"
REPLACE = "restore it from a copy or from version control, or else delete it and " + REBUILD


class DamagedFileError(InputError):
    """The file was read, and what it holds is wrong."""


@dataclass(frozen=True)
class ResultFile:
    """A file whose header has been read and checked."""

    path: Path
    blocks: tuple[Block, ...]
    header: Mapping[str, Any]

    @classmethod
    def open(cls, path: Path) -> "ResultFile":
        with _reading(path), path.open("rb") as opened:
            metadata = pq.read_metadata(opened).metadata or {}
            if b"atoll" not in metadata:
                raise ValueError("it has no Atoll header")
            if int(metadata[b"atoll.crc32"]) != zlib.crc32(metadata[b"atoll"]):
                raise ValueError("its header fails the checksum")
            header = json.loads(metadata[b"atoll"])
            if header["format"] > FORMAT:
                raise InputError(
                    f"{path} is in result format {header['format']}, and this Atoll reads formats up to {FORMAT};"
                    " upgrade Atoll"
                )
            return cls(path, tuple(map(Block.from_json, header.pop("blocks"))), header)

    def __len__(self) -> int:
        return sum(map(len, self.blocks))

    @property
    def is_archived(self) -> bool:
        """It stands alone, with some curves and traces. Only errors and evaluations are exact."""
        return "kept" in self.header

    @cached_property
    def holdings(self) -> list[Needs]:
        """For each block, the lists that it holds. An experiment's file has none of its own unless it is archived."""
        if "experiment" not in self.header:
            return list(map(everything_in, self.blocks))
        return needs_by_block(self.header["experiment"], self.blocks, self.header.get("kept", ()))

    @property
    def column_names(self) -> list[str]:
        return list(self.header["checksums"])

    @property
    def final_names(self) -> list[str]:
        """The columns with one number for each run."""
        return [name for name in FINALS | FEASIBILITY if name in self.header["checksums"]]

    def read(self, names: Iterable[str]) -> dict[str, Column]:
        with _reading(self.path), self.path.open("rb") as opened:
            file = pq.ParquetFile(opened, page_checksum_verification=True, pre_buffer=False)
            table = file.read(list(names), use_threads=False)
            columns = {name: Column.from_arrow(name, table[name]) for name in names}
            for name, column in columns.items():
                if len(column) != len(self) or column.checksum() != self.header["checksums"][name]:
                    raise ValueError(f"its column {name} fails the checksum")
            return columns


def open_all(paths: Iterable[Path]) -> list[ResultFile]:
    """Every damaged file is named at once."""
    files, damaged = [], {}
    for path in paths:
        try:
            files.append(ResultFile.open(path))
        except DamagedFileError as error:
            damaged[str(path)] = error
    if len(damaged) > 1:
        raise DamagedFileError(f"{len(damaged)} files are damaged: {', '.join(damaged)}. For each, {REPLACE}")
    if damaged:
        raise damaged.popitem()[1]
    return files


def open_collected(path: Path) -> ResultFile:
    file = ResultFile.open(path)
    if "experiment" not in file.header:
        raise InputError(f"{path} is a job's file; collected experiments are in results/<scale>/<study>/")
    return file


def write_results(
    path: Path, blocks: Sequence[Block], columns: Mapping[str, Column], *, compact: bool = False, **header: Any
) -> None:
    """`compact` spends time to save space."""
    has_constraints = "violation" in columns and not np.isnan(columns["violation"].values).all()
    columns = {name: column for name, column in columns.items() if has_constraints or name not in FEASIBILITY}
    checksums = {name: column.checksum() for name, column in columns.items()}
    header = {"format": FORMAT if has_constraints else 1, **header}
    text = json.dumps(
        {**header, "checksums": checksums, "blocks": [block.as_json() for block in blocks]},
        separators=(",", ":"),
    )
    block, function, run, names = row_keys(blocks)
    arrays = {
        "block": Column(block).to_arrow(),
        "function": text_to_arrow(names, function),
        "run": Column(run).to_arrow(),
        **{name: column.to_arrow() for name, column in columns.items()},
    }
    table = pa.Table.from_arrays(list(arrays.values()), list(arrays))
    packing = _packing(columns) if compact else {}
    with (
        staged(path) as partial,
        pq.ParquetWriter(partial, table.schema, **WRITING, **packing) as writer,
    ):
        writer.write_table(table, row_group_size=ROWS_AT_A_TIME if LISTS.keys() & columns.keys() else None)
        writer.add_key_value_metadata({"atoll": text, "atoll.crc32": str(zlib.crc32(text.encode()))})


def _packing(columns: Mapping[str, Column]) -> dict[str, Any]:
    encodings = {
        name if column.offsets is None else f"{name}.list.element": (
            "BYTE_STREAM_SPLIT" if column.values.dtype.kind == "f" else "DELTA_BINARY_PACKED"
        )
        for name, column in columns.items()
        if name != "trace"
    }
    return {"compression_level": 15, "column_encoding": encodings}


def row_keys(blocks: Sequence[Block]) -> tuple[np.ndarray, np.ndarray, np.ndarray, list[str]]:
    """For each row its block, its function and its run; then the names that the functions' codes stand for."""
    codes: dict[str, int] = {}
    functions = [
        np.repeat([codes.setdefault(name, len(codes)) for name in block.functions], len(block.runs)) for block in blocks
    ]
    runs = [np.tile(block.runs, len(block.functions)) for block in blocks]
    numbers = np.repeat(np.arange(len(blocks), dtype="<i4"), [len(block) for block in blocks])
    return numbers, np.concatenate(functions), np.concatenate(runs).astype("<i4"), list(codes)


def result_paths(place: Path) -> list[Path]:
    """The result files in a folder, at any depth, or the one file named."""
    paths = [place] if place.is_file() else visible_files(place, ".parquet")
    if not paths:
        raise InputError(f"{place} holds no result files" if place.exists() else f"{place} does not exist")
    return paths


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError(f"{path} is missing; {REBUILD}") from None
    except MemoryError:
        raise InputError(f"cannot read {path}: there is not enough memory. The file is not at fault") from None
    except (pa.ArrowException, OSError, ValueError, LookupError, TypeError, AttributeError) as error:
        # Arrow raises OSError for a malformed file too, but then with no number from the system.
        if number := getattr(error, "errno", None):
            raise unreadable(path, os.strerror(number)) from None
        cause = "".join(filter(str.isprintable, str(error).partition("\n")[0]))[:120].rstrip(". ")
        raise DamagedFileError(f"{path} is damaged ({cause}); {REPLACE}") from None
