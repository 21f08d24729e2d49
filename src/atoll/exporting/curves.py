"""Get every curve of an experiment. The archive keeps only some, so its runs may have to be made again."""

import sys
from os.path import abspath
from pathlib import Path

from atoll.basics.errors import InputError
from atoll.basics.wording import counted
from atoll.jobs.job import Job
from atoll.jobs.orders import carry_out
from atoll.planning.costs import Costs
from atoll.store.files import visible_files
from atoll.store.inventory import Inventory, blocks_of
from atoll.store.resultfile import ResultFile, open_all
from atoll.store.revisions import changes_since
from atoll.store.uses import FunctionNames
from atoll.study import paths


def with_every_curve(collected: Path, scratch: Path) -> Path:
    """The file itself, or its like in `scratch`. Runs that only the archive has are made again, and stored."""
    file = ResultFile.open(collected)
    if not file.header.get("archived"):
        return collected
    about, place = file.header["experiment"], Path(abspath(collected))  # noqa: PTH100 (links are not followed)
    if not place.match(f"{about['scale']}/{about['study']}/*"):
        raise InputError(f"{collected} lacks curves, and can get them only in its place, results/<scale>/<study>/")
    store = place.parents[2] / Path(paths.STORE).name
    inventory = Inventory(
        each for each in open_all(visible_files(store, ".parquet")) if "experiment" not in each.header
    )
    lacking = [
        (label, part)
        for label, block in zip(about["labels"], file.blocks, strict=True)
        for part in blocks_of(block.setup, inventory.missing(block, {}))
    ]
    if lacking:
        labels, blocks = zip(*lacking, strict=True)
        if changes := [change for block in blocks for change in changes_since(block.setup)]:
            raise InputError(f"{collected} lacks curves, and {changes[0]}; run snakemake again")
        names = FunctionNames(about["functions"]).of_blocks(blocks)
        job = Job(about["study"], blocks, labels, names, sum(map(Costs().seconds, blocks)), megabytes=0)
        runs = counted(sum(map(len, blocks)), "run")
        print(
            f"atoll: note: making {runs} of the archive again for their curves, about {job.seconds:,.0f} s",
            file=sys.stderr,
        )
        carry_out(str(store / job.name / Path(job.target).name), job.order())
        inventory.add(store / job.name, blocks)
    selection = inventory.select(file.blocks, [{}] * len(file.blocks))
    carry_out(str(scratch / collected.name), {"step": "collect", "runs": selection.as_json(), "about": about})
    return scratch / collected.name
