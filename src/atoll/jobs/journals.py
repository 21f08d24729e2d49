"""The journals of a study's unfinished runs. Each is deleted once its run is stored."""

import json
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from atoll.basics.digest import text_digest
from atoll.basics.errors import InputError
from atoll.own_code.watching.used_files import Files, differences
from atoll.own_code.watching.watch import Watch
from atoll.store.files import write_if_changed
from atoll.store.identity import Setup
from atoll.store.revisions import run_key
from atoll.study.paths import JOURNALS

if TYPE_CHECKING:
    from atoll.problems.problem import Problem


def _paths(setup: Setup, function: str, run: int) -> tuple[Path, Path]:
    """The journal, and the list of the files that its calls used. After an edit of the code, a run gets other paths."""
    name = text_digest(json.dumps([run_key(setup).as_json(), setup.files, function, run]))
    return Path(JOURNALS, f"{name}.journal"), Path(JOURNALS, f"{name}.files.json")


def forget(setup: Setup, function: str, run: int) -> None:
    if setup.objective and setup.objective.journal:
        for path in _paths(setup, function, run):
            path.unlink(missing_ok=True)


@contextmanager
def journaled(setup: Setup, function: str, run: int, watch: Watch) -> Iterator["Problem | None"]:
    """The problem for this run, if it keeps a journal."""
    from atoll.objectives.journal import Journal
    from atoll.perform import problem_with_ledger

    if not (setup.objective and setup.objective.journal):
        yield None
        return
    path, list_path = _paths(setup, function, run)
    # A replay opens none of the files that the first calls opened.
    used: Files = tuple(map(tuple, json.loads(list_path.read_bytes()))) if list_path.exists() else ()
    if differences(used) or not list_path.exists():
        forget(setup, function, run)
    else:
        watch.expect(used)

    def before_recording() -> None:
        if changed := watch.changed():
            raise InputError(f"{changed[0]} has changed since the runs were planned; run snakemake again")
        write_if_changed(list_path, json.dumps(watch.files()).encode())

    before_recording()
    # Another call of Snakemake may be making the same run. Its journal then answers every point.
    with closing(Journal(path, waits=True)) as journal:
        constraints = {"constraints": setup.objective.constraints} if setup.objective.constraints else {}
        journal.begin({"objective": function, "seed": setup.seed, "run": run} | constraints, setup.dimension)
        yield problem_with_ledger(setup.objective, setup.dimension, journal, before_recording)
