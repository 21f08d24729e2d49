"""Count a call's jobs by their planned cost, and estimate the time that is left. All times are in seconds.

Each kind of job has its own pace, because the planned cost of a user's code is only a guess. One pace for all, as in
tqdm, would promise seconds for a slow objective that needs hours, once the built-in runs had ended on time.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

COMPILING = "compiling"
"""The kind of task whose time tells nothing of the others', because the cache may be empty or full."""
LEAST_SHARE_LEFT = 0.1
"""A job that runs late is assumed to need this share of its expected time still."""


class Task(NamedTuple):
    """One of Snakemake's jobs."""

    study: str
    kind: str
    """The planned times of one kind are wrong by about the same factor."""
    seconds: float
    is_submitted: bool = False
    """Whether it goes to a cluster, where it may wait for any time before it starts."""
    stored_share: Callable[[], float] = lambda: 0.0
    """Looks up how much of an unfinished job's work is safe already."""


@dataclass
class Pace:
    planned: float = 0.0
    taken: float = 0.0


class Tally:
    def __init__(self, tasks: Mapping[int, Task], cores: int) -> None:
        self.tasks, self._cores = tasks, cores
        self.under_way: dict[int, float] = {}
        """The time at which each running job started, or last stored some runs."""
        self.finished: set[int] = set()
        self.failed: set[int] = set()
        """The jobs whose latest attempt failed."""
        self._shares: dict[int, float] = {}
        self._planned, self._done = defaultdict[str, float](float), defaultdict[str, float](float)
        for task in tasks.values():
            self._planned[task.study] += task.seconds
        self._paces: dict[str, Pace] = defaultdict(Pace)
        self._first_submission: float | None = None

    def start(self, number: int, now: float) -> None:
        self.failed.discard(number)
        self.under_way[number] = now
        if self.tasks[number].is_submitted and self._first_submission is None:
            self._first_submission = now

    def finish(self, number: int, now: float) -> None:
        self.finished.add(number)
        self._advance(number, 1.0, now)
        self.under_way.pop(number, None)

    def fail(self, number: int, now: float) -> None:
        self._advance(number, self.tasks[number].stored_share(), now)
        self.under_way.pop(number, None)
        self.failed.add(number)

    def look_at_store(self, now: float) -> None:
        for number in self.under_way:
            self._advance(number, self.tasks[number].stored_share(), now)

    def share_done(self, study: str | None = None) -> float:
        studies = list(self._planned) if study is None else [study]
        planned = sum(self._planned[each] for each in studies)
        return sum(self._done[each] for each in studies) / planned if planned else 1

    @property
    def is_compiling(self) -> bool:
        return {self.tasks[number].kind for number in self.under_way} == {COMPILING}

    def seconds_left(self, now: float) -> float | None:
        """None until some work has shown how fast this machine or cluster is."""
        telling = [pace for kind, pace in self._paces.items() if kind != COMPILING]
        if not telling and self._first_submission is None:
            return None
        usual = sum(pace.taken for pace in telling) / sum(pace.planned for pace in telling) if telling else 1
        here, queued, delivered = [0.0], 0.0, 0.0
        for number, task in self.tasks.items():
            share = self._shares.get(number, 0)
            if task.is_submitted:
                queued, delivered = queued + task.seconds * (1 - share), delivered + task.seconds * share
            elif number not in self.finished:
                pace = self._paces.get(task.kind)
                factor = pace.taken / pace.planned if pace else usual
                expected = task.seconds * (1 - share) * factor
                spent = now - self.under_way.get(number, now)
                here.append(max(expected - spent, LEAST_SHARE_LEFT * expected))
        left_here = max(sum(here) / self._cores, *here)
        if not queued:
            return left_here
        # Nobody knows how many jobs a cluster will run at once, so it is judged by what it has delivered.
        return left_here + (now - (self._first_submission or 0)) * queued / delivered if delivered else None

    def _advance(self, number: int, share: float, now: float) -> None:
        task, gained = self.tasks[number], share - self._shares.get(number, 0)
        if gained <= 0:
            return
        self._shares[number] = share
        self._done[task.study] += gained * task.seconds
        if number in self.under_way and task.seconds and not task.is_submitted:
            self._paces[task.kind].planned += gained * task.seconds
            self._paces[task.kind].taken += now - self.under_way[number]
            self.under_way[number] = now
