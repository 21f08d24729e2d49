"""Collected results as pandas frames. Nothing here loads numba."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property
from os import PathLike
from os.path import normpath
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from atoll.basics.errors import InputError
from atoll.store.archive import age, cells_in, cells_of
from atoll.store.checkpoints import SHARES, checkpoints
from atoll.store.columns import FINALS, POINT
from atoll.store.gather import Selection
from atoll.store.identity import OWN_SUITE, Setup
from atoll.store.resultfile import ResultFile, open_all, result_paths, row_keys
from atoll.store.uses import FunctionNames, Uses, needs_by_block

TEXT_COLUMNS = ("scale", "study", "experiment", "label", "function", "suite", "algorithm")
OWN_COLUMNS = (*TEXT_COLUMNS, "dimension", "run", "budget", *FINALS, POINT)
"""A parameter with one of these names gets a suffix."""


def load_results(folder: str | PathLike[str]) -> pd.DataFrame:
    """Every experiment collected under a folder such as `results/quick`, with a row for each run.

    The columns are scale, study, experiment, label, dimension, function, run, error, evaluations, seconds, suite,
    algorithm, budget, and then the algorithms' parameters. Errors are as stored: `zero_below` is not applied.
    If any run's best point is stored, the column best_point has it as an array, and None for the other runs.
    With constraints there are also value, violation, mean_violation, first_success and infeasible_value. The error and
    the value of an infeasible run are infinite.
    """
    files = [file for file in open_all(result_paths(Path(folder))) if "experiment" in file.header]
    if not files:
        raise InputError(f"{folder} holds no collected experiment; snakemake puts them in results/<scale>/<study>/")
    experiments: dict[Path, list[ResultFile]] = defaultdict(list)
    for file in files:
        experiments[file.path.with_name(file.path.name.partition(".")[0]) if file.is_archived else file.path].append(
            file
        )
    frames = [_of_pieces(found) if found[1:] else Collected(found[0]).tidy() for found in experiments.values()]
    return _joined(frames)


def _of_pieces(pieces: Sequence[ResultFile]) -> pd.DataFrame:
    """Each run once. Where a label has changed its meaning, only the runs that agree with the latest piece count."""
    pieces = sorted(pieces, key=lambda piece: age(piece.path))
    cells, frames = cells_of(pieces), []
    for piece in pieces:
        is_current = [stored in cells[cell] for cell, stored in cells_in(piece)]
        sizes = [stored.runs.bit_count() for _, stored in cells_in(piece)]
        frames.append(Collected(piece).tidy()[np.repeat(is_current, sizes)])
    keys = ["label", "dimension", "function", "run"]
    runs = _joined(frames)
    if POINT in runs:
        runs = runs.sort_values(POINT, key=pd.Series.isna, kind="stable")
    return runs.drop_duplicates(keys).sort_values(keys)


def _joined(frames: Sequence[pd.DataFrame]) -> pd.DataFrame:
    # Categories survive concatenation only where they are the same.
    for name in TEXT_COLUMNS:
        categories = list(dict.fromkeys(value for frame in frames for value in frame[name].cat.categories))
        frames = [frame.assign(**{name: frame[name].cat.set_categories(categories, False)}) for frame in frames]
    runs = pd.concat(frames, ignore_index=True)
    return runs.assign(**{POINT: runs[POINT].where(runs[POINT].notna(), None)}) if POINT in runs else runs


def with_zeros(frame: pd.DataFrame, functions: pd.DataFrame, zero_below: float) -> pd.DataFrame:
    """A function without a known optimum has values, not errors, and they stay.

    So does an error below the optimum that a user has stated, since it shows that optimum to be wrong.
    """
    if not zero_below:
        return frame
    errors, codes = frame["error"], frame["function"].cat.codes
    has_optimum = functions["has_optimum"].to_numpy()[codes]
    is_own = (functions["suite"] == OWN_SUITE).to_numpy()[codes]
    is_zero = has_optimum & (errors < zero_below) & ~(is_own & (errors <= -zero_below))
    return frame.assign(error=errors.mask(is_zero, 0.0))


def with_infeasible_values_apart(runs: pd.DataFrame) -> pd.DataFrame:
    """An infeasible point often lies below the optimum, so its value would win a minimum and flatter a mean."""
    if "violation" not in runs:
        return runs
    values, is_infeasible = runs["value"], runs["violation"] > 0
    return runs.assign(value=values.mask(is_infeasible, np.inf), infeasible_value=values.where(is_infeasible))


def _in_order(values: Sequence[str]) -> pd.Categorical:
    return pd.Categorical(values, list(dict.fromkeys(values)), ordered=True)


class Collected:
    def __init__(self, file: ResultFile, about: Mapping[str, Any] | None = None) -> None:
        """`about` replaces what the file says of its experiment, such as the note."""
        self.file, self.about = file, {**file.header["experiment"], **(about or {})}
        self.setups = [block.setup for block in file.blocks]
        self.labels = _in_order(self.about["labels"])
        self.block_of_row, self._function_of_row, self._run_of_row, self._function_names = row_keys(file.blocks)

    @cached_property
    def functions(self) -> pd.DataFrame:
        frame = pd.DataFrame(self.about["functions"])
        return frame.assign(function=_in_order(list(frame["name"]))).drop(columns="name")[
            ["function", "suite", "title", "group", "has_optimum"]
        ]

    @cached_property
    def keys(self) -> pd.DataFrame:
        """The label, dimension, function and run of each stored row."""
        names = FunctionNames(self.about["functions"])
        places = {each["name"]: place for place, each in enumerate(self.about["functions"])}
        columns = {name: column for column, name in enumerate(self._function_names)}
        codes = np.full((len(self.setups), len(columns)), -1)
        for row, block in enumerate(self.file.blocks):
            for name in block.functions:
                codes[row, columns[name]] = places[names.of(block.setup, name)]
        function = codes[self.block_of_row, self._function_of_row]
        return pd.DataFrame(
            {
                "label": self.labels[self.block_of_row],
                "dimension": np.array([setup.dimension for setup in self.setups])[self.block_of_row],
                "function": pd.Categorical.from_codes(function, dtype=self.functions["function"].dtype),
                "run": self._run_of_row.astype(int),
            }
        )

    def configurations(self) -> pd.DataFrame:
        """A row for each block."""
        fields = [(setup.dimension, setup.algorithm, setup.budget) for setup in self.setups]
        frame = pd.DataFrame(fields, columns=["dimension", "algorithm", "budget"])
        frame.insert(0, "label", self.labels)
        parameters = pd.DataFrame([dict(setup.parameters) for setup in self.setups])
        # Released studies may have a parameter called `value`, which keeps its name unless there are constraints.
        taken = *OWN_COLUMNS, *self.file.final_names
        return frame.join(parameters.rename(columns={name: f"{name}_parameter" for name in taken}))

    def runs(self) -> pd.DataFrame:
        columns = self.file.read(self.file.final_names)
        return self.keys.assign(**{name: column.values for name, column in columns.items()})

    def tidy(self) -> pd.DataFrame:
        blocks = self.configurations().drop(columns=["label", "dimension"])
        blocks.insert(0, "suite", [setup.suite for setup in self.setups])
        place = {"scale": self.about["scale"], "study": self.about["study"], "experiment": self.about["name"]}
        blocks = blocks.assign(**place)
        text = [name for name, column in blocks.items() if pd.api.types.infer_dtype(column) == "string"]
        rows = blocks.astype(dict.fromkeys(text, "category")).take(self.block_of_row).reset_index(drop=True)
        runs = with_infeasible_values_apart(self.runs())
        return pd.concat([rows[list(place)], runs, *self._points(), rows.drop(columns=list(place))], axis=1)

    def points(self) -> pd.DataFrame:
        return pd.concat([self.keys, *self._points()], axis=1)

    def _points(self) -> list[pd.Series]:
        if POINT not in self.file.column_names:
            return []
        values, lengths = self.file.read([POINT])[POINT].take(np.arange(len(self.file)))
        points = [point if len(point) else None for point in np.split(values, np.cumsum(lengths)[:-1])]
        return [pd.Series(points, dtype=object, name=POINT)]

    def require(self, uses: Uses) -> None:
        """Refuse to go on if any of these curves or traces is missing."""
        if uses:
            self._selection.require(needs_by_block(self.about, self.file.blocks, uses))

    def curves(self) -> pd.DataFrame:
        rows, lists = self._selection.curves()
        counts = np.array([checkpoints(setup.budget) for setup in self.setups])[self.block_of_row[rows[:: len(SHARES)]]]
        is_new = (np.diff(counts, prepend=0) > 0).ravel()
        return self._long(rows[is_new], evaluations=counts.ravel()[is_new], error=lists["curve"][is_new])

    def traces(self) -> pd.DataFrame:
        rows, lists = self._selection.traces()
        numbers, series, evaluations, values = lists.values()
        trace = self._trace_names(rows, numbers)
        return self._long(rows, trace=trace, series=series.astype(int), evaluations=evaluations, value=values)

    def _trace_names(self, rows: np.ndarray, numbers: np.ndarray) -> pd.Categorical:
        """A stored trace is numbered among those of its row's setup."""
        names = sorted({name for setup in self.setups for name in setup.listed})
        codes = np.zeros((len(self.setups), len(names) + 1), int)
        for block, setup in enumerate(self.setups):
            for name in setup.listed:
                codes[block, setup.traces.index(name)] = names.index(name)
        return pd.Categorical.from_codes(codes[self.block_of_row[rows], numbers], names)

    def _long(self, rows: np.ndarray, **columns: object) -> pd.DataFrame:
        return self.keys.take(rows).reset_index(drop=True).assign(**columns)

    @cached_property
    def _selection(self) -> Selection:
        file = self.file
        sources = [Path(normpath(file.path.parent / source)) for source in file.header.get("sources", [file.path.name])]
        same_as = [list(map(Setup.from_json, setups)) for setups in file.header.get("same_as", ())]
        return Selection(file.blocks, sources, same_as)
