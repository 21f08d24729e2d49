"""Keep a record of each call in the working folder, so that `atoll status` can be asked from any terminal."""

import json
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from atoll.basics.errors import InputError
from atoll.store.files import unreadable, visible_files, write_if_changed

FOLDER = Path(".snakemake/atoll/calls")
SILENT_SECONDS = 120
"""A call that has not written for this long is taken for dead. It allows for a network file system and its clocks."""
NO_CALL = (
    "No call of snakemake is recorded in this folder. Calls are recorded if profiles/default/config.yaml has the line\n"
    "`logger: atoll`. `atoll plan` shows the work that remains."
)


class Record(NamedTuple):
    command: str
    host: str
    started: float
    updated: float
    has_ended: bool
    lines: list[str]

    def is_alive(self, now: float) -> bool:
        return not self.has_ended and now - self.updated < SILENT_SECONDS


def write_record(path: Path, record: Record) -> None:
    """Ignore a failure to write: the jobs will report a full disk."""
    with suppress(InputError):
        write_if_changed(path, json.dumps(record._asdict()).encode())


def forget_past_calls(folder: Path) -> None:
    with suppress(InputError, OSError):
        for path, record in _records(folder):
            if not record.is_alive(time.time()):
                path.unlink()


def status(folder: Path, now: float) -> str:
    """Describe each call that is under way, or else the latest one."""
    records = sorted((record for _, record in _records(folder)), key=lambda record: record.started)
    shown = [record for record in records if record.is_alive(now)] or records[-1:]
    return "\n\n".join("\n".join(_described(record, now)) for record in shown) or NO_CALL


def duration(seconds: float) -> str:
    if round(seconds) < 100:
        return f"{round(seconds)} s"
    hours, minutes = divmod(round(seconds / 60), 60)
    return f"{hours:,} h {minutes} min" if hours else f"{minutes} min"


def _records(folder: Path) -> Iterator[tuple[Path, Record]]:
    for path in visible_files(folder, ".json"):
        try:
            record = Record(**json.loads(path.read_bytes()))
        except (FileNotFoundError, ValueError, TypeError):
            continue  # Another call has just removed it, or another version wrote it.
        except OSError as error:
            raise unreadable(path, error.strerror) from None
        yield path, record


def _described(record: Record, now: float) -> Iterator[str]:
    def clock(moment: float) -> str:
        return time.strftime("%Y-%m-%d %H:%M", time.localtime(moment))

    yield record.command
    start = f"Started at {clock(record.started)} on {record.host}"
    if record.has_ended:
        yield f"{start}, and ended at {clock(record.updated)}."
    elif record.is_alive(now):
        yield f"{start}, and last reported {duration(max(now - record.updated, 0))} ago."
    else:
        yield f"{start}, but silent since {clock(record.updated)}, so it was probably killed."
        yield "Its finished runs are stored. To go on, give the same command once with --unlock, then without."
        yield "This is what it last reported:"
    yield ""
    yield from record.lines
