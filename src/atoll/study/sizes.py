"""Group an experiment's problems by their own numbers of variables."""

from collections.abc import Sequence

from atoll.basics.errors import InputError
from atoll.registry import find_suite
from atoll.study.declared_keys import OWN_SIZES
from atoll.study.model import Function
from atoll.study.objectives import own_size
from atoll.study.settings import Settings


def by_own_size(functions: Sequence[Function], settings: Settings) -> dict[int, list[Function]]:
    """Empty if the experiment has dimensions, or needs them."""
    sizes, dimensions = list(map(_size, functions)), settings.get("dimensions")
    if dimensions != OWN_SIZES and (dimensions or not any(sizes)):
        return {}
    for function in (function for function, size in zip(functions, sizes, strict=True) if not size):
        remedy = "a pair of bounds for each variable" if function.objective else "an experiment with `dimensions`"
        raise InputError(
            f"{settings.origin('dimensions')}: {function.name} has no dimension of its own; give it {remedy}"
        )
    return {size: [each for each in functions if _size(each) == size] for size in sorted(filter(None, sizes))}


def _size(function: Function) -> int | None:
    if function.objective:
        return own_size(function.objective)
    return find_suite(function.suite).functions[function.function].dimension
