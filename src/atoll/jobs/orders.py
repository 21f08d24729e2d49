"""Write and read orders. An order is a file that tells a job what to do, so that a job never reads a study."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from atoll.basics.discovery import import_member
from atoll.basics.errors import InputError
from atoll.store.files import write_if_changed
from atoll.study import paths

Order = Mapping[str, Any]
"""`step` names a module of atoll.jobs.steps; the rest are the arguments of its `carry_out`, after the target."""


def order_file(name: str, order: Order) -> str:
    """Write the order unless it is there already, and return its path."""
    path = paths.ORDER.format(name=name)
    write_if_changed(Path(path), json.dumps(order).encode())
    return path


def read_order(path: Path) -> dict[str, Any]:
    try:
        return json.loads(path.read_bytes())
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read the job's order in {path} ({error}); run snakemake again") from None


def carry_out(target: str, order: Order) -> None:
    arguments = {name: value for name, value in order.items() if name != "step"}
    import_member("atoll.jobs.steps", order["step"], "step").carry_out(Path(target), **arguments)
