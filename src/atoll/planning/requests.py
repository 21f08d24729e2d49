"""List the runs that an experiment needs, and those that the archive lacks."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from atoll.store.archive import next_piece, not_yet_archived
from atoll.store.gather import Selection
from atoll.store.identity import Block
from atoll.store.inventory import Home, Inventory, blocks_of, mask_of
from atoll.store.resultfile import ResultFile
from atoll.store.uses import Needs, Use, needs_by_block
from atoll.study import paths
from atoll.study.model import Experiment, Study
from atoll.study.uses import uses_of


@dataclass(frozen=True)
class Request:
    """Some or all of an experiment's runs."""

    experiment: Experiment
    uses: Sequence[Use]

    @classmethod
    def of(cls, study: Study, experiment: Experiment) -> "Request":
        return cls(experiment, uses_of(study, experiment))

    @property
    def home(self) -> Home:
        return self.experiment.home

    @property
    def blocks(self) -> tuple[Block, ...]:
        return self.experiment.blocks

    @property
    def labelled(self) -> list[tuple[str, Block]]:
        return list(zip(self.experiment.labels, self.blocks, strict=True))

    @cached_property
    def needs(self) -> list[Needs]:
        return needs_by_block(self.experiment.about, self.blocks, self.uses)

    def select(self, inventory: Inventory) -> Selection:
        return inventory.select(self.blocks, self.needs, self.home)

    def beyond(self, pieces: Sequence[ResultFile]) -> "Request":
        """The part that these pieces of the archive lack."""
        return self._narrowed(not_yet_archived(pieces, self.experiment.about, self.blocks, self.needs))

    def within(self, inventory: Inventory) -> "Request":
        """The part that is stored."""
        labelled = []
        for (label, block), needs in zip(self.labelled, self.needs, strict=True):
            missing = inventory.missing(block, needs, self.home)
            stored = {function: mask_of(block.runs) & ~missing.get(function, 0) for function in block.functions}
            labelled += [(label, part) for part in blocks_of(block.setup, stored)]
        return self._narrowed(labelled)

    def in_archive(self, pieces: Sequence[ResultFile], planned: "Piece | None" = None) -> Selection:
        """The reference scale reads an experiment's own pieces alone, so that a redraw gives the same bytes."""
        inventory = Inventory(pieces)
        if planned:
            inventory.add_archived(planned.path, planned.request.blocks, planned.request.needs, self.home)
        return self.select(inventory)

    def _narrowed(self, labelled: Sequence[tuple[str, Block]]) -> "Request":
        labels, blocks = tuple(label for label, _ in labelled), tuple(block for _, block in labelled)
        return Request(replace(self.experiment, labels=labels, blocks=blocks), self.uses)


class Piece(NamedTuple):
    path: Path
    request: Request
    selection: Selection

    def order(self) -> dict[str, Any]:
        about = self.request.experiment.about | {"scale": paths.ARCHIVED_SCALE}
        return {"step": "archive", "runs": self.selection.as_json(), "about": about, "uses": self.request.uses}


def plan_piece(
    request: Request, inventory: Inventory, earlier: Sequence[ResultFile], folder: Path = paths.ARCHIVE
) -> Piece:
    return Piece(next_piece(folder, request.home, earlier, request.blocks), request, request.select(inventory))
