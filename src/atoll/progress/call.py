"""Follow one call of Snakemake from its first job to its closing message."""

import platform
import secrets
import shlex
import sys
import time
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from math import inf
from typing import NamedTuple

from atoll.basics.wording import aligned, counted
from atoll.progress.records import FOLDER, Record, duration, forget_past_calls, write_record
from atoll.progress.tally import Tally, Task

SECONDS_BETWEEN_RECORDS = 5
TASKS_PER_SECOND = 5_000
"""An estimate looks at every task, so a call with many is estimated less often."""
LOGS_NAMED = 5
HEADER = ("", "work done", "jobs done", "under way", "waiting", "failed")


class Outline(NamedTuple):
    """What Snakemake has decided to do. Jobs go by its numbers."""

    tasks: Mapping[int, Task]
    cores: int
    """The cores for the jobs that run on this machine."""
    is_finished: Callable[[int], bool]
    on_success: Sequence[str]
    """Lines that tell the user where the outputs are."""


class Call:
    """Snakemake's logger plugin tells it what happens, and shows what it says."""

    def __init__(self, outline: Callable[[], Outline]) -> None:
        self._outline = outline
        self._path = FOLDER.absolute() / f"{secrets.token_hex(8)}.json"
        self._started, self._recorded, self._estimated = time.time(), -inf, -inf
        self._left: float | None = None
        self._logs: dict[int, str] = {}

    def begin(self) -> None:
        """Start counting. Call this once Snakemake knows its jobs."""
        tasks, cores, self._is_finished, self._on_success = self._outline()
        self.tally = Tally(tasks, cores)
        forget_past_calls(self._path.parent)
        self.keep_record()

    def job_started(self, number: int, logs: Sequence[str]) -> None:
        if number in self.tally.tasks:
            self.tally.start(number, time.monotonic())
            self._logs[number] = ", ".join(logs)

    def job_finished(self, number: int) -> None:
        if number in self.tally.tasks:
            self.tally.finish(number, time.monotonic())

    def job_failed(self, number: int) -> None:
        if number in self.tally.tasks:
            self.tally.fail(number, time.monotonic())

    @property
    def share_done(self) -> float:
        return self.tally.share_done()

    @property
    def percent_done(self) -> str:
        return _percent(self.share_done)

    @property
    def headline(self) -> str:
        tally, now = self.tally, time.monotonic()
        if now - self._estimated >= len(tally.tasks) // TASKS_PER_SECOND:
            self._left, self._estimated = tally.seconds_left(now), now
        parts = [f"{len(tally.finished):,} of {counted(len(tally.tasks), 'job')}"]
        if tally.failed:
            parts.append(f"{len(tally.failed):,} failed")
        if len(tally.finished) < len(tally.tasks):
            unknown = "compiling" if tally.is_compiling else "time left not yet known"
            parts.append(unknown if self._left is None else f"about {duration(max(self._left, 1))} left")
        return ", ".join(parts)

    @property
    def time_spent(self) -> str:
        return duration(time.time() - self._started)

    def keep_record(self) -> None:
        """Update the record that `atoll status` reads, if an update is due."""
        if time.monotonic() - self._recorded >= SECONDS_BETWEEN_RECORDS:
            self._catch_up()
            self._write(False, [f"{self.percent_done} of the work is done: {self.headline}.", *self._failures()])

    def end(self) -> list[str]:
        """Record the end of the call, and return the closing message."""
        self._catch_up()
        self.tally.under_way.clear()
        if len(self.tally.finished) == len(self.tally.tasks):
            words = [f"Done in {self.time_spent}.", *self._on_success] if self.tally.tasks else [*self._on_success]
        else:
            words = [f"Stopped after {self.time_spent}, with {self.percent_done} of the work done.", *self._failures()]
            words.append("Finished runs are stored, and the same command makes only the rest.")
        self._write(True, words)
        return words

    def _catch_up(self) -> None:
        # With `--quiet progress`, Snakemake does not announce that a job has finished.
        for number in list(filter(self._is_finished, self.tally.under_way)):
            self.job_finished(number)
        self.tally.look_at_store(time.monotonic())

    def _failures(self) -> Iterator[str]:
        failed = sorted(self.tally.failed)
        for number in failed[:LOGS_NAMED]:
            yield f"Job {number} failed" + (f"; see {self._logs[number]}" if self._logs.get(number) else ".")
        if failed[LOGS_NAMED:]:
            yield f"So did {counted(len(failed) - LOGS_NAMED, 'other')}."

    def _write(self, has_ended: bool, words: list[str]) -> None:
        self._recorded = time.monotonic()
        command = shlex.join(["snakemake", *sys.argv[1:]])
        lines = [*self._table(), *words]
        write_record(self._path, Record(command, platform.node(), self._started, time.time(), has_ended, lines))

    def _table(self) -> list[str]:
        tally, by_study = self.tally, defaultdict[str, set[int]](set)
        for number, task in tally.tasks.items():
            by_study[task.study].add(number)
        rows: list[Sequence[str]] = [HEADER]
        for study, numbers in [*sorted(each for each in by_study.items() if each[0]), (None, set(tally.tasks))]:
            done, busy, failed = (len(numbers & set(each)) for each in (tally.finished, tally.under_way, tally.failed))
            counts = done, busy, len(numbers) - done - busy - failed, failed
            rows.append((study or "total", _percent(tally.share_done(study)), *(f"{count:,}" for count in counts)))
        return [*aligned(rows), ""] if tally.tasks else []


def _percent(share: float) -> str:
    """Rounded down, so that 100 means all."""
    return f"{int(100 * share + 1e-9)} %"
