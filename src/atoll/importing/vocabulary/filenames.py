"""What the name of a file, of its folder or of a sheet says about the results in it."""

import os
import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from atoll.basics.limits import MAX_DIMENSION
from atoll.importing.cells.sheet import Sheet
from atoll.importing.reading import refusal
from atoll.importing.vocabulary.headings import is_measure
from atoll.importing.vocabulary.labels import CONTROL_CHARACTER, function_name, is_function, number_in

TEXT_SUFFIXES = (".txt", ".csv", ".tsv", ".dat")
MEALPY = "_best_fit"

_LABEL = r"(?:(?P<label>.*?[^_ -])[_ -]+)?"
_FUNCTION = r"(?:f|fn|fun|func|function|s|p)?[#_]?(?P<function>\d{1,4})"
_MARKED_FUNCTION = r"(?:f|fn|fun|func|function)[#_-]?(?P<function>\d{1,4})"
_DIMENSION = r"(?:dim|d)[#_-]?(?P<dimension>\d{1,9})"
_BARE_DIMENSION = r"d?(?P<dimension>\d{1,9})d?"
_TAIL = r"[_ -]+(?P<tail>[a-z].*)"
_GLUED = rf"(?P<label>.*[a-z])(?P<function>\d{{1,3}})_{_BARE_DIMENSION}"
# In order of preference.
_ENTRIES = [
    rf"{_LABEL}{_FUNCTION}[_ -]+{_DIMENSION}",
    rf"{_LABEL}{_MARKED_FUNCTION}{_DIMENSION}",
    rf"{_LABEL}{_DIMENSION}[_ -]+{_FUNCTION}",
    rf"{_LABEL}(?P<dimension>\d{{1,9}})d[_ -]+{_FUNCTION}",
    rf"(?P<label>.*?[^_])_+(?P<function>(?!(?:run|seed|trial|dim)_)[^_]+)_+{_BARE_DIMENSION}",
    rf"{_LABEL}{_FUNCTION}[_ -]+{_BARE_DIMENSION}",
    rf"{_LABEL}{_FUNCTION}_min_?ev",
    rf"{_LABEL}cec_?(?:20)?26_sop_{_FUNCTION}",
    r"(?P<label>[mn])(?P<function>\d{1,4})-d(?P<dimension>\d{1,9})",
    rf"{_LABEL}{_MARKED_FUNCTION}[_ -]+{_BARE_DIMENSION}{_TAIL}",
    rf"{_LABEL}{_MARKED_FUNCTION}[_ -]+{_DIMENSION}{_TAIL}",
]
# These fit many other files too, so they count only for a file that holds nothing but numbers.
_LOOSE_ENTRIES = [_GLUED, rf"{_LABEL}{_MARKED_FUNCTION}{_TAIL}", rf"{_LABEL}{_FUNCTION}"]
_SETTING_SUFFIX = re.compile(r"(.*\d)_((?:pop|popsize|np|size|budget|fes|iters?)_?\d+)", re.IGNORECASE)
# Names that say what a file or a folder holds, and not whose it is.
_GENERIC = re.compile(
    r"[mn]|(raw|final|all)?[_ -]?(results?|res|data|outputs?|out|errors?|runs?|logs?)([_ -]?table)?"
    r"|txt|csv|best_fit|cec[_ -]?\d*|f\d+|f|fun|func|function|(sheet|feuil|tabelle|hoja) ?\d+",
    re.IGNORECASE,
)
_USUAL_DIMENSION = re.compile(r"(.+?)[_ -]+(10|20|30|50|100|200|500|1000)")
_DIMENSION_PART = re.compile(r"(?:^|[_ -]+)((?:dim|d)[_=]?\d{1,6}|\d{1,6}-?d(?:im)?)(?=$|[_ -])", re.IGNORECASE)


@dataclass(frozen=True)
class Origin:
    """What stands in for the labels that a file itself lacks."""

    label: str
    function: str = ""
    dimension: int = 0
    tail: str = ""
    """What follows the function in the name, such as `archive_true`. It joins the label if it tells files apart."""
    owner: str = ""
    """The label without the function, where the name holds both."""
    orientation: str | None = None


def named_origin(path: Path, loosely: bool = False) -> Origin | None:
    """From a name such as `Alg_7_30.txt` or `M-7-D-30.txt`; with `loosely`, also from `Alg_7.txt` or `Alg7_30.txt`."""
    if path.suffix.lower() not in (*TEXT_SUFFIXES, ".mat", ".xlsx", ".xls"):
        return None
    patterns = [*_ENTRIES, *_LOOSE_ENTRIES] if loosely else _ENTRIES
    if loosely and (is_function(path.parent.name) or re.fullmatch(r"[A-CE-QS-Z]\d+", path.parent.name)):
        patterns = [*patterns, rf"{_LABEL}(?P<function>{re.escape(path.parent.name)})"]
    return next(filter(None, (_origin(path, pattern) for pattern in patterns)), None)


def glued_origin(path: Path) -> Origin | None:
    """From `Alg_v7_30.txt`, if that is function 7 and not a function called `v7`."""
    return _origin(path, _GLUED)


def _origin(path: Path, pattern: str) -> Origin | None:
    stem, setting = suffixed.groups() if (suffixed := _SETTING_SUFFIX.fullmatch(path.stem)) else (path.stem, "")
    match = re.fullmatch(pattern, stem, re.IGNORECASE | re.ASCII)
    parts = match.groupdict("") if match else {}
    if not parts or not 0 < int(parts.get("dimension", 1)) <= MAX_DIMENSION:
        return None
    if CONTROL_CHARACTER.search(path.name):
        raise refusal(path, 0, "the name holds a control character or is not Unicode; rename the file")
    label, tail = parts["label"], parts.get("tail", "")
    if re.search(r"(?i)(^|_)(run|seed|trial|rep)[_-]?\d", tail) or (pattern == _GLUED and is_generic(label)):
        return None
    if tail and (not label or is_generic(label)) and not (is_generic(tail) or is_measure(tail)):
        label, tail = tail, ""
    if not label or (label in ("M", "N") and "-" in path.stem):
        label = folder_label(path)
    if setting:
        label, tail = (label, setting) if pattern == _GLUED else (f"{label}_{setting}", tail)
    dimension = int(parts.get("dimension", 0)) or _folder_dimension(path)
    # macOS stores an accent apart from its letter.
    return Origin(unicodedata.normalize("NFC", label), function_name(parts["function"]), dimension, tail)


def is_generic(name: str) -> bool:
    return _GENERIC.fullmatch(name) is not None or number_in("dimension", name) is not None


def folder_label(path: Path) -> str:
    """The nearest folder above a file whose name could be an algorithm's."""
    parents = Path(os.path.normpath(path.absolute())).parents
    return next((parent.name for parent in parents if parent.name and not is_generic(parent.name)), path.stem)


def _folder_dimension(path: Path) -> int:
    return int(next(filter(None, (number_in("dimension", parent.name) for parent in list(path.parents)[:2])), 0))


def table_origins(sheets: Sequence[Sheet]) -> list[Origin]:
    """A dimension in a name counts only if the names differ in it, since other files may state none."""
    dimensions = [_named_dimension(sheet) for sheet in sheets]
    if len(set(dimensions) - {0}) < 2:
        dimensions = [0] * len(sheets)
    origins = [_table_origin(sheet, dimension) for sheet, dimension in zip(sheets, dimensions, strict=True)]
    entries = [named_origin(sheet.path) for sheet in sheets]
    for at, entry in enumerate(entries):
        if entry and len({other.function for other in entries if other and other.label == entry.label}) > 1:
            origins[at] = entry
    folders = defaultdict(set)
    for sheet, origin in zip(sheets, origins, strict=True):
        folders[origin].add(folder_label(sheet.path))
    have_one_name = len({origin.label for origin in origins}) == 1
    return [
        replace(origin, label=folder_label(sheet.path))
        if len(folders[origin]) > 1 and (is_generic(origin.label) or have_one_name)
        else origin
        for sheet, origin in zip(sheets, origins, strict=True)
    ]


def _marked_stem(path: Path) -> str:
    """A name such as `results-30` is no algorithm's, so its number is a dimension."""
    parts = _USUAL_DIMENSION.fullmatch(path.stem)
    return f"D{parts[2]}" if parts and is_generic(parts[1]) and not is_function(path.stem) else path.stem


def _named_dimension(sheet: Sheet) -> int:
    found = _DIMENSION_PART.search(sheet.title) or _DIMENSION_PART.search(_marked_stem(sheet.path))
    named = number_in("dimension", sheet.title) or (found and number_in("dimension", found[1]))
    return int(named or _folder_dimension(sheet.path))


def _table_origin(sheet: Sheet, dimension: int) -> Origin:
    stem, title = sheet.path.stem, sheet.title
    if stem.endswith(MEALPY) and stem != MEALPY:
        return Origin(stem.removesuffix(MEALPY), orientation="runs-by-functions")
    if dimension:
        stem = _DIMENSION_PART.sub("", _marked_stem(sheet.path)).strip("_ -") or folder_label(sheet.path)
        title = title if is_generic(title) else _DIMENSION_PART.sub("", title).strip("_ -")
    if is_function(title):
        return Origin(stem, function_name(title), dimension)
    if title and not is_generic(title) and not is_measure(title):
        return Origin(title, "", dimension)
    parts = stem.split("_")
    function = next(filter(is_function, parts), "")
    owner = "_".join(part for part in parts if part != function) or folder_label(sheet.path)
    return Origin(stem, function and function_name(function), dimension, owner=owner)
