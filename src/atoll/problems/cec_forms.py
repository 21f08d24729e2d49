"""The forms that the functions of CEC2014, CEC2017, CEC2020 and CEC2022 take, so that each suite is a table of them.

A base function alone stands for its shifted, scaled and rotated form.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise

import numpy as np

from atoll.problems.composition import compose
from atoll.problems.data import read_numbers
from atoll.problems.functions.multimodal import (
    griewank,
    griewank_rosenbrock,
    katsuura,
    lunacek_funnels,
    modified_schwefel,
    rastrigin,
    ripples,
    schaffer_f7,
    weierstrass,
)
from atoll.problems.functions.smooth import happy_cat, hgbat, rosenbrock
from atoll.problems.linear import multiply, shift
from atoll.problems.problem import Problem, cube
from atoll.problems.program import Program, Slots

Base = Callable[[Program, Slots, Slots], None]
SCALES: dict[Base, float] = {
    rosenbrock: 0.02048,
    griewank_rosenbrock: 0.05,
    rastrigin: 0.0512,
    griewank: 6.0,
    weierstrass: 0.005,
    modified_schwefel: 10.0,
    katsuura: 0.05,
    happy_cat: 0.05,
    hgbat: 0.05,
}


@dataclass(frozen=True)
class Unrotated:
    function: Base


@dataclass(frozen=True)
class Hybrid:
    tenths: Mapping[Base, int]
    """Each block, with its share of the coordinates."""
    uneven: Mapping[int, Sequence[int]] = field(default_factory=dict)
    """The blocks' lengths in the dimensions where the shares are no whole numbers."""

    def blocks(self, dimension: int) -> dict[Base, slice]:
        lengths = self.uneven.get(dimension) or [share * dimension // 10 for share in self.tenths.values()]
        ends = pairwise(accumulate(lengths, initial=0))
        return {function: slice(*pair) for function, pair in zip(self.tenths, ends, strict=True)}


Part = Base | Unrotated | Hybrid


@dataclass(frozen=True)
class Composition:
    parts: Sequence[Part]
    heights: Sequence[float]
    """The factor on each part's value (λ)."""
    widths: Sequence[float]
    """How far each part's weight reaches (σ)."""
    biases: Sequence[float] = ()
    """By default 0, 100, 200 and so on."""


Form = Part | Composition


def cec_problem(name: str, form: Form, bias: float, dimension: int, *, year: int, file: int) -> Problem:
    """`file` is the number in the names of the function's data files."""
    builder = _Builder(f"data_{year}", file, dimension)
    builder.add_form(form)
    return Problem(name, builder.program.objective(bias), cube(dimension, -100, 100), bias)


class _Builder:
    def __init__(self, folder: str, file: int, dimension: int) -> None:
        self.dimension, self.program = dimension, Program(dimension)
        self.origins = read_numbers(f"{folder}/shift_data_{file}.txt")[:, :dimension]
        self.matrices = read_numbers(f"{folder}/M_{file}_D{dimension}.txt").reshape(-1, dimension, dimension)
        self.shuffles = f"{folder}/shuffle_data_{file}_D{dimension}.txt"

    def add_form(self, form: Form) -> None:
        program, origin = self.program, self.origins[0]
        if isinstance(form, Composition):
            parts, table = form.parts, (self.origins, form.heights, form.widths)
            compose(program, *table, lambda k, u, total: self.add(parts[k], k, u, total), form.biases)
        elif isinstance(form, Unrotated):
            form.function(program, shift(program, program.x, origin, SCALES.get(form.function, 1.0)), program.result)
        elif form is lunacek_funnels:
            t = shift(program, program.x, origin, self.lunacek_scales(self.dimension))
            lunacek_funnels(program, t, program.result)
            ripples(program, multiply(program, self.matrices[0], t), program.result)
        else:
            self.add(form, 0, program.move_origin(origin), program.result)

    def add(self, part: Part, k: int, u: Slots, total: Slots) -> None:
        if isinstance(part, Hybrid):
            self.add_hybrid(part.blocks(self.dimension), k, u, total)
        elif isinstance(part, Unrotated):
            scaled = shift(self.program, u, 0.0, SCALES[part.function]) if part.function in SCALES else u
            part.function(self.program, scaled, total)
        else:
            part(self.program, multiply(self.program, SCALES.get(part, 1.0) * self.matrices[k], u), total)

    def add_hybrid(self, blocks: Mapping[Base, slice], k: int, u: Slots, total: Slots) -> None:
        """The shuffle and each block's scale go into the rows of the matrix."""
        orders = read_numbers(self.shuffles).astype(int) - 1
        shuffled = self.matrices[k][orders.reshape(-1, self.dimension)[k]]
        rows = [self.block_rows(function, shuffled, block) for function, block in blocks.items()]
        z = multiply(self.program, np.vstack(rows), u)
        for function, block in blocks.items():
            function(self.program, z[block], total)
            if function is lunacek_funnels:
                ripples(self.program, z[block], total)

    def block_rows(self, function: Base, shuffled: np.ndarray, block: slice) -> np.ndarray:
        length = block.stop - block.start
        if function is schaffer_f7:
            # The organisers' code reads a stale buffer here, and so sees the first coordinates, not its own.
            return shuffled[:length]
        if function is lunacek_funnels:
            return self.lunacek_scales(length)[:, None] * shuffled[block]
        return SCALES.get(function, 1.0) * shuffled[block]

    def lunacek_scales(self, length: int) -> np.ndarray:
        return np.where(self.origins[0, :length] < 0, -0.2, 0.2)
