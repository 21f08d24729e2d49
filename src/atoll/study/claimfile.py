"""Read a study's claims, check them against the whole study, and put each to the experiments of one scale."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from atoll.claims.question import Case, Question, members
from atoll.errors import InputError
from atoll.report.catalogue import find_kind
from atoll.report.options import NAME, PUBLISHED_COLUMNS, PUBLISHED_SOURCE, TEXT, list_of
from atoll.study.extent import extents
from atoll.study.keys import COUNT, record
from atoll.study.messages import located, not_among
from atoll.study.model import Experiment
from atoll.study.names import find_name
from atoll.study.outputs import Names, names_in
from atoll.study.shape import check_shape
from atoll.study.yamlfile import read_yaml

Written = Mapping[str, Any]
Experiments = Mapping[str, Experiment]


def _options(*names: str) -> dict[str, Any]:
    declared = {**find_kind("published_comparison").options, **PUBLISHED_COLUMNS}
    return record({name: declared[name].schema for name in names})


_WORDS = {"claim": TEXT, "test": TEXT, "note": TEXT}
_SCOPE = {
    **_WORDS,
    "experiment": TEXT,
    "labels": list_of(NAME),
    "functions": list_of(NAME),
    "dimensions": list_of(COUNT),
}
_RIVALS = {**_SCOPE, "rivals": list_of(NAME), "options": _options(*PUBLISHED_COLUMNS)}
_NEEDED = ("claim", "experiment", "labels")
_MEASURES = {"trace": TEXT, "islands": TEXT, "measure": {"enum": ["error", "evaluations"]}}
_RANKING = record({**_RIVALS, **_MEASURES}, *_NEEDED, "rivals")
TESTS = {
    **dict.fromkeys(["better", "worse", "level", "best"], _RANKING),
    "place": record({**_RIVALS, "place": COUNT}, *_NEEDED, "place"),
    "solves": record(_SCOPE, *_NEEDED),
    "table": record({**_SCOPE, "options": _options("statistic", "published_labels", *PUBLISHED_SOURCE)}, *_NEEDED),
    "none": record(_WORDS, "claim", "note"),
}
_CLAIM = {"type": "object", "properties": {"test": {"enum": list(TESTS)}}, "required": ["test"]}
_READINGS = record({"dimension": COUNT, "experiments": list_of(TEXT)}, "dimension", "experiments")
CLAIMS = record({"claims": list_of(_CLAIM, unique=False), "readings": _READINGS}, "claims")


def read_claims(
    path: Path, full: Experiments, scaled: Experiments, printed: Sequence[Written] | None
) -> tuple[Case, ...]:
    """`full` has every experiment at the paper scale, `scaled` those that are run, and `printed` the published rows."""
    written = read_yaml(path)
    with located(path):
        check_shape(written, CLAIMS)
        readings = written.get("readings", {"experiments": []})
        with located("readings"):
            for name in readings["experiments"]:
                _check_among("experiment", [name], full)
                _check_among("dimension", [readings["dimension"]], names_in(full[name])["dimension"])
        cases: list[Case] = []
        for index, claim in enumerate(written["claims"]):
            place = f"claims[{index}]"
            check_shape(claim, TESTS[claim["test"]], place)
            with located(place):
                if claim["test"] != "none":
                    _check(claim, full, printed)
                cases += _cases(index + 1, claim, readings, full, scaled, printed or [])
    return tuple(cases)


def _check(claim: Written, full: Experiments, printed: Sequence[Written] | None) -> None:
    _check_among("experiment", [claim["experiment"]], full)
    known = names_in(full[claim["experiment"]])
    _check_among("dimension", claim.get("dimensions", ()), known["dimension"])
    _check_among("trace", [claim[key] for key in ("trace", "islands") if key in claim], known["trace"])
    if len(measures := [key for key in _MEASURES if key in claim]) > 1:
        raise InputError(f"it has both {measures[0]} and {measures[1]}; allowed: one of them")
    if "options" in claim or claim["test"] == "table":
        _check_options(claim, known, printed)
    question = _question(claim, known, printed or [])
    if claim["test"] == "place" and len(members(question.labels)) > 1:
        raise InputError(f"labels matches {', '.join(members(question.labels))}; allowed for a place: one label")
    matches = {
        "labels": question.labels,
        "rivals": question.rivals,
        "functions": {str(pattern): _functions(pattern, known) for pattern in claim.get("functions", ())},
    }
    for key, groups in matches.items():
        for pattern in (pattern for pattern, found in groups.items() if not found):
            what = "function" if key == "functions" else "label"
            others = [name for name in known[what] if key != "rivals" or name not in members(question.labels)]
            raise InputError(f"{key}: {not_among(what, pattern, others)}")


def _check_options(claim: Written, known: Names, printed: Sequence[Written] | None) -> None:
    if printed is None:
        raise InputError("it needs published values, and the study has no key `published`")
    options = claim.get("options", {})
    if "published_columns" in options and any(claim[key] != "error" for key in _MEASURES if key in claim):
        raise InputError("published columns hold errors, so they do not go with trace, islands or measure: evaluations")
    with located("options"):
        _check_among("label", options.get("published_labels", ()), known["label"])
        functions = [find_name(name, known["function"]) for name in options.get("published_functions", ())]
        _check_among("function", functions, known["function"])
        for table in options.get("published_tables", ()):
            _printed("table", table, printed)
        for algorithm in options.get("published_labels", {}).values():
            _printed("algorithm", algorithm, printed)


def _check_among(what: str, names: Iterable[object], known: Iterable[object]) -> None:
    for name in names:
        if name not in known:
            raise not_among(what, name, known)


def _printed(column: str, name: object, printed: Sequence[Written]) -> str:
    """The name as the published file spells it."""
    known = list(dict.fromkeys(row[column] for row in printed))
    found = [each for each in known if each.lower() == str(name).lower()]
    if not found:
        raise not_among(f"published {column}", name, known)
    return str(name) if str(name) in found else found[0]


def _matching(pattern: object, names: Iterable[str]) -> list[str]:
    """A name matches itself, whatever characters it has."""
    text = str(pattern)
    return [text] if text in names else [name for name in names if fnmatchcase(name, text)]


def _functions(pattern: object, known: Names) -> list[str]:
    return _matching(find_name(pattern, known["function"]), known["function"])


def _question(claim: Written, known: Names, printed: Sequence[Written]) -> Question:
    labels = {str(pattern): _matching(pattern, known["label"]) for pattern in claim["labels"]}
    options, ours = claim.get("options", {}), set(members(labels))
    columns = [f"{_printed('algorithm', name, printed)} (published)" for name in options.get("published_columns", ())]
    entrants = [*known["label"], *columns]
    rivals = {
        str(pattern): [name for name in _matching(pattern, entrants) if name not in ours]
        for pattern in claim.get("rivals", ["*"] if claim["test"] == "place" else [])
    }
    functions = [name for pattern in claim.get("functions", ()) for name in _functions(pattern, known)]
    rest = {key: claim[key] for key in (*_MEASURES, "place") if key in claim}
    return Question(claim["test"], labels, rivals, list(dict.fromkeys(functions)), options=options, **rest)


def _cases(
    number: int, claim: Written, readings: Written, full: Experiments, scaled: Experiments, printed: Sequence[Written]
) -> Iterator[Case]:
    words = number, claim["claim"], claim.get("note", "")
    if claim["test"] == "none":
        yield Case(*words, "", "", Question("none"), {})
        return
    own = claim["experiment"]
    # Patterns are matched in the claim's own experiment, as one for a reading holds the labels of several.
    question = _question(claim, names_in(full[own], scaled.get(own, full[own])), printed)
    dimensions = claim.get("dimensions", list(names_in(full[own])["dimension"]))
    asked = [("", own, claim.get("dimensions"))]
    if readings.get("dimension") in dimensions:
        asked += [(full[name].title or name, name, [readings["dimension"]]) for name in readings["experiments"]]
    for reading, name, wanted in asked:
        found = extents(question, wanted, scaled[name], full[name], full[own]) if name in scaled else {}
        yield Case(*words, reading, name, question, found)
