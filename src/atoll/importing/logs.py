"""The logs of IOHprofiler and of COCO: a file for each function and dimension, with a group of lines for each run."""

import json
import re
import shlex
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from itertools import combinations, pairwise
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from atoll.importing.cells.files import decode, read_bytes
from atoll.importing.cells.sheet import Sheet
from atoll.importing.reading import RECORD, Reading, place, refusal
from atoll.importing.vocabulary.filenames import folder_label
from atoll.importing.vocabulary.labels import read_key

LOG = re.compile(r"(?:IOHprofiler|bbobexp)[^/]*?_f(\d{1,9})(?:_.*?)?_DIM_?(\d{1,6})(?:_i\d+|-\d+)?\.dat")
COMPANION = re.compile(r"(IOHprofiler|bbobexp).*\.(json|info|[citrm]dat)")
# In order of preference. The last line of a run gives its last value, which need not be its best.
_VALUES = ("best-so-far f(x)", "raw_y_best", "raw_y", "best noise-free fitness")
_CONSTANTS = {b"inf": b"Infinity", b"nan": b"NaN"}


class _Run(NamedTuple):
    evaluations: int
    best: float
    line: int


@dataclass
class _Log:
    path: Path
    problem: tuple[str, ...]
    home: Path
    """The folder that one start of an experiment wrote."""
    name: str = ""
    remark: str = ""
    maximises: bool | None = None
    instances: list[str] = field(default_factory=list)
    """Those of the runs that the description lists, which it does when a run has finished."""
    exact: list[tuple[int, float]] = field(default_factory=list)
    """Their evaluations and best values, with all digits."""
    heading: str = ""
    runs: list[_Run] = field(default_factory=list)


def read_logs(paths: list[Path], reading: Reading) -> pd.DataFrame:
    logs = [_read_log(path, reading) for path in paths]
    records, counts = [], Counter[tuple]()
    for label, own in _by_algorithm(logs, reading).items():
        for log in own:
            sheet, (function, dimension) = Sheet(log.path, reading, []), log.problem
            keys = zip(("algorithm", "dimension", "function"), (label, dimension, function), strict=True)
            sample = tuple(read_key(sheet, role, text, 0) for role, text in keys)
            for run in _finished_runs(log, own, reading):
                counts[sample] += 1
                records.append((*sample, counts[sample], run.evaluations, run.best, str(log.path), run.line))
            reading.account(
                [log.path],
                f"{'COCO' if log.path.name.startswith('bbob') else 'IOHprofiler'} logs of {label!r}",
                f"a group of lines for each run; a run's result is its best {log.heading!r}, on whichever instance",
            )
    return pd.DataFrame(records, columns=RECORD)


def _by_algorithm(logs: list[_Log], reading: Reading) -> dict[str, list[_Log]]:
    """Folders that share a name and a problem are batches of one algorithm, or else their own names tell them apart."""
    by_name, by_label = defaultdict(list), defaultdict(list)
    for log in logs:
        by_name[log.name or folder_label(log.home / "log")].append(log)
    for name, own in by_name.items():
        rivals = [(a, b) for a, b in combinations(own, 2) if a.problem == b.problem and a.home != b.home]
        are_batches = all(_are_batches(*pair) for pair in rivals)
        if rivals:
            outcome = "their runs are pooled" if are_batches else "each folder is taken as an algorithm of its own"
            reading.notes.add(
                f"several folders have logs of {name!r}; {outcome}", *(str(log.path) for log in rivals[0])
            )
        folders = Counter(folder_label(home / "log") for home in {log.home for log in own})
        for log in own:
            folder = folder_label(log.home / "log")
            folder = folder if folders[folder] == 1 else f"{log.home.parent.name}/{folder}"
            by_label[name if are_batches else folder].append(log)
    return by_label


def _are_batches(first: _Log, second: _Log) -> bool:
    """Batches have different instances, or are `Good` and `Good-1`, as a second start of a script names its folder."""
    stems = {re.sub(r"-\d+$|_batch\d+of\d+$", "", log.home.name) for log in (first, second)}
    are_disjoint = bool(first.instances) and set(first.instances).isdisjoint(second.instances)
    return first.remark == second.remark and (are_disjoint or (len(stems) == 1 and first.name != "ALG"))


def _finished_runs(log: _Log, peers: list[_Log], reading: Reading) -> list[_Run]:
    """The last run is unfinished if the description does not list it and it stops before the others do."""
    runs, last = list(log.runs), log.runs[-1]
    if len(log.instances) > len(runs):
        raise refusal(log.path, 0, f"holds {len(runs)} of the {len(log.instances)} runs that its description lists")
    ends = {
        run.evaluations for peer in peers if peer.problem[1] == log.problem[1] for run in peer.runs if run is not last
    }
    if any(peer.instances for peer in peers):
        is_unlisted = len(log.instances) < len(runs)
    else:
        sign = reading.options.sign
        is_unlisted = (
            len(ends) == 1 and all(sign * last.best > sign * run.best for run in runs[:-1]) and last.best > 1e-8
        )
    if is_unlisted and last.evaluations < 0.99 * max(ends, default=0):
        reading.notes.add("a run that did not finish is left out", place(log.path, last.line))
        runs.pop()
    return [_Run(*log.exact[at], run.line) if at < len(log.exact) else run for at, run in enumerate(runs)]


def _read_log(path: Path, reading: Reading) -> _Log:
    home = path.absolute().parent
    log = _Log(path, next(LOG.finditer(path.name)).groups(), home.parent if home.name.startswith("data_f") else home)
    for companion in sorted(log.home.glob(f"*_f{log.problem[0]}[._-]*")):
        if COMPANION.fullmatch(companion.name) and companion.suffix == ".json":
            _add_json(log, companion)
        elif COMPANION.fullmatch(companion.name) and companion.suffix == ".info":
            _add_info(log, decode(companion, read_bytes(companion), reading)[0])
    curves = _curves(log, decode(path, read_bytes(path), reading)[0])
    steps = [later.best - earlier.best for curve in curves for earlier, later in pairwise(curve[:-1])]
    if log.maximises is None and any(steps) and (min(steps) >= 0 or max(steps) <= 0):
        log.maximises = max(steps) > 0
    if log.maximises not in (None, reading.options.higher_is_better):
        remedy = {"higher_is_better": log.maximises}
        raise refusal(path, 0, f"this log {'maximises' if log.maximises else 'minimises'}", remedy)
    best = max if reading.options.higher_is_better else min
    log.runs = [curve[-1]._replace(best=best(point.best for point in curve)) for curve in curves]
    return log


def _curves(log: _Log, text: str) -> list[list[_Run]]:
    curves: list[list[_Run]] = []
    at = 0
    for line, content in enumerate(text.split("\n"), 1):
        try:
            if (cells := content.split()) and cells[0][0].isdigit():
                curves[-1].append(_Run(int(float(cells[0])), float(cells[at]), line))
            elif cells:
                headings = content.split("|") if content.startswith("%") else shlex.split(content)
                names = [re.sub(r" - Fopt.*", "", name).strip() for name in headings]
                log.heading = next(name for name in _VALUES if name in names)
                at = names.index(log.heading)
                curves.append([])
        except (ValueError, IndexError, StopIteration, OverflowError):
            raise refusal(log.path, line, f"{content[:60]!r} is neither a header nor a record of a log") from None
    if not any(curves):
        raise refusal(log.path, 0, "this log holds no run")
    return [curve for curve in curves if curve]


def _add_info(log: _Log, text: str) -> None:
    if name := re.search(r"""algId *= *(['"])(.+?)\1""", text):
        log.name = name[2]
    if direction := re.search(r"""maximization *= *['"]?(\w)""", text):
        log.maximises = direction[1] in "Tt1"
    log.remark = "".join(re.findall(r"(?m)^%(.*)", text)[:1]).strip()
    for listed in re.findall(rf"(?m){re.escape(log.path.name)} *,(.*)", text):
        log.instances += re.findall(r"(\d+):\d+\|", listed)


def _add_json(log: _Log, path: Path) -> None:
    try:
        about = json.loads(re.sub(rb"(?<=[ \[-])(inf|nan)\b", lambda word: _CONSTANTS[word[0]], read_bytes(path)))
        log.name = str(about["algorithm"]["name"]).replace("algorithm_name", "")
        log.remark, log.maximises = str(about["algorithm"].get("info")), bool(about["maximization"])
        runs = [run for each in about["scenarios"] if each["path"].endswith(log.path.name) for run in each["runs"]]
        log.instances += [str(run.get("instance")) for run in runs]
        log.exact += [(int(run["evals"]), float(run["best"]["y"])) for run in runs]
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise refusal(path, 0, f"not a description that IOHprofiler writes ({error!r})") from None
