"""Say which curves, traces and times of a run are read. The archive keeps only these, beside the final errors."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from atoll.store.identity import Block, Setup

CURVES = ""
TIMES = "(seconds)"
Needs = Mapping[str, frozenset[str]]
"""For the functions of one block: names of traces, CURVES or TIMES. A function with none is left out."""


class Use(NamedTuple):
    """The runs whose curves, times or trace something reads."""

    trace: str
    """Its name, CURVES or TIMES."""
    labels: Sequence[str]
    functions: Sequence[str]
    dimensions: Sequence[int]


Uses = Sequence[Sequence[Any]]
"""Each a Use, perhaps as JSON has left it."""


class FunctionNames:
    """What an experiment calls each function. Two objectives may differ only in their source, FILE.py:FUNCTION."""

    def __init__(self, functions: Iterable[Mapping[str, Any]]) -> None:
        self._names = {(each["suite"], each["function"], each.get("source")): each["name"] for each in functions}

    def of(self, setup: Setup, function: str) -> str:
        source = setup.objective.source if setup.objective else None
        # Files of earlier releases give no source.
        return self._names.get((setup.suite, function, source)) or self._names[setup.suite, function, None]

    def of_blocks(self, blocks: Iterable[Block]) -> dict[str, str]:
        """By `suite/function`."""
        return {f"{each.setup.suite}/{name}": self.of(each.setup, name) for each in blocks for name in each.functions}


def needs_by_block(about: Mapping[str, Any], blocks: Sequence[Block], uses: Uses) -> list[Needs]:
    """`about` has the experiment's functions, and the label of each block."""
    names, needs = FunctionNames(about["functions"]), [dict[str, frozenset[str]]() for _ in blocks]
    for trace, labels, functions, dimensions in {(use[0], *map(frozenset, use[1:])) for use in uses}:
        for label, block, found in zip(about["labels"], blocks, needs, strict=True):
            setup = block.setup
            if label in labels and setup.dimension in dimensions and trace in (CURVES, TIMES, *setup.traces):
                for function in (each for each in block.functions if names.of(setup, each) in functions):
                    found[function] = found.get(function, frozenset()) | {trace}
    return list(needs)


def rows_with(trace: str, blocks: Sequence[Block], needs: Sequence[Needs]) -> np.ndarray:
    samples = [
        (trace in found.get(function, ()), len(block.runs))
        for block, found in zip(blocks, needs, strict=True)
        for function in block.functions
    ]
    is_used, sizes = zip(*samples, strict=True)
    return np.repeat(is_used, sizes)


def everything_in(block: Block) -> Needs:
    """What a job stores."""
    return dict.fromkeys(block.functions, frozenset([CURVES, TIMES, *block.setup.listed]))
