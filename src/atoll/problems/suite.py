"""What a suite declares about itself. Nothing here reads data or compiles until a problem is built."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from numbers import Integral
from typing import TYPE_CHECKING

from atoll.basics.competitions import Competition
from atoll.basics.errors import InputError, unknown
from atoll.basics.function_names import spelling

if TYPE_CHECKING:
    from atoll.problems.problem import Problem


@dataclass(frozen=True)
class Function:
    title: str
    group: str = ""
    has_optimum: bool = True
    undefined_in: tuple[int, ...] = ()
    """The suite's dimensions in which this function is not defined."""


@dataclass(frozen=True)
class Suite:
    name: str
    summary: str
    functions: Mapping[str, Function]
    """The functions by name. A numbered function's name is its number as text."""
    dimensions: tuple[int, ...] | range
    build: Callable[[str, int], "Problem"]
    revision: int = 1
    """Identifies the runs stored on it. Raise it when a function's values or bounds change by as much as a bit."""
    competition: Competition | None = None
    """The competition that it was made for, with its budgets, dimensions, checkpoints and threshold."""

    def check_function(self, function: object) -> str:
        """The function's name, from 5, "5", "F5" or "f5"."""
        name = spelling(function)
        if name not in self.functions:
            raise unknown(f"{self.name} function", function, self.functions)
        return name

    def check_dimension(self, dimension: object) -> int:
        if isinstance(dimension, Integral) and not isinstance(dimension, bool) and int(dimension) in self.dimensions:
            return int(dimension)
        raise InputError(f"{self.name} has no dimension {dimension!r}; allowed: {self.allowed_dimensions}")

    @property
    def allowed_dimensions(self) -> str:
        if isinstance(self.dimensions, range):
            return f"{self.dimensions[0]} to {self.dimensions[-1]:,}"
        return ", ".join(map(str, self.dimensions))

    def has(self, function: str, dimension: int) -> bool:
        return dimension in self.dimensions and dimension not in self.functions[function].undefined_in

    def check_problem(self, function: object, dimension: object) -> tuple[str, int]:
        name, size = self.check_function(function), self.check_dimension(dimension)
        if not self.has(name, size):
            others = ", ".join(str(each) for each in self.dimensions if self.has(name, each))
            raise InputError(f"{self.name} function {name} is not defined in dimension {size}; allowed: {others}")
        return name, size

    def problem(self, function: object, dimension: object) -> "Problem":
        name, size = self.check_problem(function, dimension)
        problem = self.build(name, size)
        problem._stream_names = (self.name, name)
        return problem
