"""Tell the files of an entry from the copies and summaries beside them, and refuse to pass over any other results."""

import glob
import re
from collections import Counter, defaultdict
from contextlib import suppress
from fnmatch import fnmatchcase
from pathlib import Path

from atoll.basics.errors import InputError
from atoll.importing.cells.files import JSON, WORKBOOKS
from atoll.importing.cells.sheet import Sheet
from atoll.importing.entries.matrices import Matrix, open_entry_file
from atoll.importing.numerals import is_number
from atoll.importing.reading import Reading, refusal
from atoll.importing.remedies import column, pattern_of
from atoll.importing.tables.stacking import read_table
from atoll.importing.vocabulary.filenames import TEXT_SUFFIXES, Origin, glued_origin, is_generic, named_origin
from atoll.importing.vocabulary.headings import is_vocabulary, words
from atoll.importing.vocabulary.labels import is_function

_DATA = (*TEXT_SUFFIXES, *WORKBOOKS, *JSON, ".mat", ".out", ".res", ".log", "")
_UNREADABLE_DATA = (".npy", ".npz", ".pkl", ".pickle", ".parquet", ".h5", ".rds")
_ARCHIVES = (".zip", ".rar", ".7z", ".tar", ".tgz", ".gz", ".bz2", ".xz")
_PROGRAMS = re.compile(r"(?i)(?<![a-z])(source|codes?|src|software)+(?![a-z])")
_SUMMARY = r"basics|summary|stats?|statistics|(run)?times?|complexity"
_OTHER_CONTENT = re.compile(
    rf"{_SUMMARY}|sol(ution)?s?|conv(ergence)?|cvg|curves?|hist(ory)?|positions?|readme|license|seeds"
)


def entry_files(files: list[Path], loosely: bool) -> dict[Path, Origin]:
    named = {path: origin for path in files if (origin := named_origin(path, loosely))}
    numbered = {origin.label for origin in named.values() if _is_known(origin.function)}
    homes = {path.parent for path, origin in named.items() if origin.function.isdecimal()}
    # Beside numbered functions, `A_v1_30.txt` and `A_v2_30.txt` are on F1 and F2, and `Table_mean_30.txt` is no entry.
    named = {path: origin for path, origin in named.items() if origin.label in numbered or path.parent not in homes}
    rest = [path for path in files if homes and not (path in named and _is_known(named[path].function))]
    glued = {path: origin for path in rest if _is_text(path) and (origin := glued_origin(path))}
    functions = Counter(label for label, _ in {(origin.label, origin.function) for origin in glued.values()})
    named |= {path: origin for path, origin in glued.items() if functions[origin.label] > 1}
    summaries = {path for path, origin in named.items() if re.match(rf"({_SUMMARY})(_|$)", origin.label.lower())}
    owned = {path.parent for path in named.keys() - summaries}
    texts = {origin for path, origin in named.items() if _is_text(path)}
    text_homes = {path.parent for path in named if _is_text(path)}
    binaries = Counter((origin.label, origin.dimension) for path, origin in named.items() if not _is_text(path))
    curves = {origin for path, origin in named.items() if path.name.startswith("M-")}

    def is_extra(path: Path, origin: Origin) -> bool:
        if _names_other_content(f"{origin.tail} {origin.function}") or (path in summaries and path.parent in owned):
            return True
        if _is_text(path):  # Beside `M-7-D-30.txt` with the checkpoints, `N-7-D-30.txt` repeats the final errors.
            return path.name.startswith("N-") and origin in curves
        # A workbook beside text files sums them up, unless its algorithm has such a file for several functions.
        return origin in texts or (path.parent in text_homes and binaries[origin.label, origin.dimension] <= 2)

    return {path: named[path] for path in files if path in named and not is_extra(path, named[path])}


def _is_text(path: Path) -> bool:
    return path.suffix.lower() in TEXT_SUFFIXES


def _is_known(function: str) -> bool:
    return function.isdecimal() or is_function(function)


def _names_other_content(name: str) -> bool:
    return any(map(_OTHER_CONTENT.fullmatch, words(name)))


def refuse_strays(folder: Path, skipped: list[Path], read: dict[Path, Origin | None], reading: Reading) -> None:
    """Refuse to skip what could be the results of an algorithm that was not read."""
    problems = {(origin.label, origin.function) for origin in read.values() if origin}
    functions = Counter(label for label, _ in problems)
    known = "|".join(re.escape(label) for label in sorted(functions, key=len, reverse=True)) or "$^"
    mention = re.compile(rf"(?<![^\W_])({known})(?![^\W_])", re.IGNORECASE)
    homes = {parent for path in read for parent in path.parents}
    families = defaultdict(list)
    for path in skipped:
        families[pattern_of(path.relative_to(folder).as_posix())].append(path)
    strays: dict[str, Path] = {}
    for pattern, (path, *siblings) in families.items():
        name = " ".join([*(parent.name for parent in path.parents if parent not in homes), path.stem])
        has_new_name = not all(map(_says_nothing, words(mention.sub(" ", name))))
        is_for_each_function = len(siblings) + 1 >= max(2, min(functions.values(), default=0))
        if mention.search(name):  # One file such as `DE_overview.txt` is DE's, but several may be a variant's.
            is_suspect = has_new_name and bool(siblings) and not _names_other_content(name)
        elif _names_other_content(name):
            is_suspect = has_new_name and is_for_each_function
        else:
            is_suspect = has_new_name or is_for_each_function or _ranks_others(path, set(functions), reading)
        if path.suffix.lower() in _ARCHIVES:  # Only its name can show that it is a copy, or a program.
            is_program = _PROGRAMS.search(name) and "result" not in name.lower()
            is_suspect = not is_program and (has_new_name or not mention.search(name))
        if is_suspect and (_may_hold_results(path, reading) or _ranks_others(path, set(functions), reading)):
            if any(fnmatchcase(each.relative_to(folder).as_posix(), pattern) for each in read):
                strays |= {glob.escape(each.relative_to(folder).as_posix()): each for each in (path, *siblings)}
            else:
                strays[pattern] = path
    if strays:
        path = next(iter(strays.values()))
        fault = "an archive; unpack" if path.suffix.lower() in _ARCHIVES else "not named like Alg_F_D.txt; rename"
        cause = f"may hold an algorithm's results, but is {fault} it, or leave it out"
        raise refusal(path, 0, cause, column("ignore", *strays))


def _says_nothing(word: str) -> bool:
    is_common = word in ("d", "dim", "t", "tables", "config", "and", "for") or _names_other_content(word)
    return is_common or not word.isalpha() or is_generic(word) or is_vocabulary(word)


def _opened(path: Path, reading: Reading) -> list[Sheet] | Matrix:
    """A look into a file leaves no notes."""
    with suppress(InputError):
        return open_entry_file(path, Reading(reading.options, reading.spell))
    return []


def _may_hold_results(path: Path, reading: Reading) -> bool:
    """Programs and figures have many numbers too, so a file with another suffix needs to have little else."""
    suffix = path.suffix.lower()
    if suffix in (*_ARCHIVES, *_UNREADABLE_DATA) or isinstance(sheets := _opened(path, reading), Matrix):
        return True
    cells = [cell for sheet in sheets for row in sheet.rows[:50] for cell in row.filled]
    return len(cells) > 1 and sum(map(is_number, cells)) >= (0.25 if suffix in _DATA else 0.9) * len(cells)


def _ranks_others(path: Path, labels: set[str], reading: Reading) -> bool:
    """Whether a file is a table that names further algorithms."""
    with suppress(InputError):
        if path.suffix.lower() in (*_DATA, ".tex") and isinstance(sheets := _opened(path, reading), list) and sheets:
            return not set(read_table(sheets[0], Origin(path.name))["label"]) <= {path.name, *labels}
    return False
