"""Read a study's claims, check them against the whole study, and put each to the experiments of one scale."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from atoll.basics.errors import InputError, located, not_among
from atoll.basics.function_names import find_name
from atoll.claims.question import Case, Groups, Question, members
from atoll.report.catalogue import find_kind
from atoll.report.options import NAME, PUBLISHED_COLUMNS, PUBLISHED_SOURCE, SHARE, TEXT, list_of
from atoll.study.declared_keys import COUNT, record
from atoll.study.model import Experiment
from atoll.study.outputs import Names, names_in
from atoll.study.shortfall import extents
from atoll.study.validation import check_shape
from atoll.study.yamlfile import read_yaml

Written = Mapping[str, Any]
Experiments = Mapping[str, Experiment]


def _options(*names: str, statistics: Sequence[str] = ()) -> dict[str, Any]:
    declared = {**find_kind("published_comparison").options, **PUBLISHED_COLUMNS}
    schemas = {name: declared[name].schema for name in names}
    return record(schemas | ({"statistic": {"enum": list(statistics)}} if statistics else {}))


_FLAG = {"type": "boolean"}
_WORDS = {"claim": TEXT, "test": TEXT, "note": TEXT, "headline": _FLAG, "gist": TEXT, "source": TEXT}
_SCOPE = {
    **_WORDS,
    "experiment": TEXT,
    "labels": list_of(NAME),
    "functions": list_of(NAME),
    "dimensions": list_of(COUNT),
    "substituted": TEXT,
    "fitted": _FLAG,
    "finding": TEXT,
}
_RIVALS = {**_SCOPE, "rivals": list_of(NAME), "options": _options("published_labels", *PUBLISHED_COLUMNS)}
_NEEDED = ("claim", "experiment", "labels")
_MEASURES = {"trace": TEXT, "islands": TEXT, "measure": {"enum": ["error", "evaluations"]}}
_RANKING = {**_RIVALS, **_MEASURES, "after": SHARE}
_DUEL = {"paired": _FLAG, "options": _options("published_labels", *PUBLISHED_COLUMNS, statistics=["mean", "median"])}
_THREE_COUNTS = {"type": "array", "items": {"type": "integer", "minimum": 0}, "minItems": 3, "maxItems": 3}
_BY_DIMENSION = {"type": "object", "additionalProperties": _THREE_COUNTS}
_COUNTS = {
    "published_counts": {"type": "object", "additionalProperties": _BY_DIMENSION, "minProperties": 1},
    "by": {"enum": ["rank_sum", "welch", "means"]},
}
_SAVING = {
    "rivals": list_of(NAME),
    "measure": _MEASURES["measure"],
    "percent": {"type": "number", "exclusiveMinimum": 0},
}
_TABLE = {
    "options": _options("published_labels", *PUBLISHED_SOURCE, statistics=["mean", "median", "std", "range"]),
    "fitted_on": list_of(NAME),
    "controls": list_of(NAME),
    "control_experiment": TEXT,
}
TESTS = {
    **dict.fromkeys(["better", "worse", "level"], record({**_RANKING, **_DUEL}, *_NEEDED, "rivals")),
    "counts": record({**_SCOPE, **_COUNTS}, *_NEEDED, "published_counts"),
    "saving": record({**_SCOPE, **_SAVING}, *_NEEDED, "rivals", "percent"),
    "best": record(_RANKING, *_NEEDED, "rivals"),
    "place": record({**_RIVALS, "place": COUNT}, *_NEEDED, "place"),
    "wins": record({**_RIVALS, "at_least": COUNT}, *_NEEDED, "rivals", "at_least"),
    "solves": record(_SCOPE, *_NEEDED),
    "table": record({**_SCOPE, **_TABLE}, *_NEEDED),
    "none": record(_WORDS, "claim", "note"),
}
_CLAIM = {"type": "object", "properties": {"test": {"enum": list(TESTS)}}, "required": ["test"]}
_READINGS = record({"dimension": COUNT, "experiments": list_of(TEXT)}, "experiments")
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
                _check_experiment(name, full)
                if "dimension" in readings:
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


def _check_experiment(name: str, full: Experiments) -> None:
    _check_among("experiment", [name], full)
    if full[name].has_constraints or full[name].has_own_sizes:
        raise InputError(f"no claim can be tested on {name}, whose problems have constraints or their own dimensions")


def _check(claim: Written, full: Experiments, printed: Sequence[Written] | None) -> None:
    _check_experiment(claim["experiment"], full)
    known = names_in(full[claim["experiment"]])
    _check_among("dimension", claim.get("dimensions", ()), known["dimension"])
    _check_among("trace", [claim[key] for key in ("trace", "islands") if key in claim], known["trace"])
    if len(measures := [key for key in _MEASURES if key in claim]) > 1:
        raise InputError(f"it has both {measures[0]} and {measures[1]}; allowed: one of them")
    if "after" in claim and "trace" not in claim:
        raise InputError("`after` says which part of a trace counts, so it needs `trace`")
    _check_controls(claim, full)
    if claim.get("finding", "{}").count("{}") != 1:
        raise InputError("`finding` needs {} once, in the place of the number that the test computes")
    if claim.get("options", {}).keys() - {"statistic"} or claim["test"] == "table":
        _check_options(claim, known, printed)
    question = _question(claim, known, printed or [])
    _check_sides(question)
    if question.at_least > len(question.functions):
        raise InputError(f"at_least is {question.at_least}, but the claim has {len(question.functions)} functions")
    matches = {
        "labels": question.labels,
        "rivals": question.rivals,
        "functions": {str(pattern): _functions(pattern, known) for pattern in claim.get("functions", ())},
        "fitted_on": {str(pattern): _functions(pattern, known) for pattern in claim.get("fitted_on", ())},
    }
    for key, groups in matches.items():
        for pattern in (pattern for pattern, found in groups.items() if not found):
            what = "label" if key in ("labels", "rivals") else "function"
            others = [name for name in known[what] if key != "rivals" or name not in members(question.labels)]
            raise InputError(f"{key}: {not_among(what, pattern, others)}")
    _check_counts(question, claim.get("dimensions", list(known["dimension"])), known)


def _check_sides(question: Question) -> None:
    single = {"place": ["labels"], "counts": ["labels"], "saving": ["labels", "rivals"]}
    for key in single.get(question.test, ()):
        if len(names := members(getattr(question, key))) > 1:
            what = {"place": "a place", "saving": "a saving"}.get(question.test, question.test)
            raise InputError(f"{key} matches {', '.join(names)}; allowed for {what}: one label")
    ours = len(members(question.labels))
    for pattern, theirs in question.rivals.items():
        if question.paired and ours and len(theirs) not in (0, ours):
            raise InputError(f"paired: labels matches {ours} configurations, but {pattern!r} matches {len(theirs)}")


def _check_counts(question: Question, dimensions: Sequence[object], known: Names) -> None:
    for rival, by_dimension in question.published_counts.items():
        with located(f"published_counts of {rival}"):
            _check_among("label", [rival], known["label"])
            _check_among("dimension", by_dimension, list(map(str, known["dimension"])))
            for dimension in map(str, dimensions):
                if dimension not in by_dimension:
                    raise InputError(f"there are none at D = {dimension}; add them, or name the claim's `dimensions`")
                if (total := sum(by_dimension[dimension])) != len(question.functions):
                    raise InputError(f"they add up to {total}, but the claim has {len(question.functions)} functions")


def _check_controls(claim: Written, full: Experiments) -> None:
    name = claim.get("control_experiment", claim["experiment"])
    _check_experiment(name, full)
    for pattern in claim.get("controls", ()):
        if not _matching(pattern, labels := names_in(full[name])["label"]):
            raise InputError(f"controls: {not_among('label', pattern, labels)}")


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
    counts = {
        str(rival): {str(dimension): each for dimension, each in by_dimension.items()}
        for rival, by_dimension in claim.get("published_counts", {}).items()
    }
    entrants = [*known["label"], *columns]
    rivals = {
        str(pattern): [name for name in _matching(pattern, entrants) if name not in ours]
        for pattern in claim.get("rivals", ["*"] if claim["test"] == "place" else counts)
    }
    # A count of wins means nothing on fewer functions, so that claim lists them all.
    patterns = claim.get("functions", ["*"] if claim["test"] in ("wins", "counts") else ()), claim.get("fitted_on", ())
    functions, fitted_on = (
        list(dict.fromkeys(name for pattern in each for name in _functions(pattern, known))) for each in patterns
    )
    keys = *_MEASURES, "place", "after", "at_least", "paired", "by", "percent"
    rest = {key: claim[key] for key in keys if key in claim}
    return Question(
        claim["test"], labels, rivals, functions, options=options, fitted_on=fitted_on, published_counts=counts, **rest
    )


def _controls(labels: Sequence[str], patterns: Sequence[object], own: Experiment, others: Experiment) -> Groups:
    """Unless patterns name them, a label's controls are the configurations of every other algorithm."""
    ours, theirs = _algorithms(own), _algorithms(others)
    named = [name for pattern in patterns for name in _matching(pattern, theirs)]
    if patterns:
        return {label: [name for name in named if name != label] for label in labels}
    return {label: [name for name in theirs if theirs[name] != ours.get(label)] for label in labels}


def _algorithms(experiment: Experiment) -> dict[str, str]:
    """By label. Results from elsewhere are each an algorithm of their own."""
    imported = {label: label for competitor in experiment.competitors for label in competitor.labels}
    return imported | {
        label: block.setup.algorithm for label, block in zip(experiment.labels, experiment.blocks, strict=True)
    }


def _cases(
    number: int, claim: Written, readings: Written, full: Experiments, scaled: Experiments, printed: Sequence[Written]
) -> Iterator[Case]:
    words = number, claim["claim"], claim.get("note", "")
    marks = {
        "substituted": claim.get("substituted", ""),
        "is_fitted": claim.get("fitted", "fitted_on" in claim),
        "is_headline": claim.get("headline", False),
        **{key: claim.get(key, "") for key in ("gist", "finding", "source")},
    }
    if claim["test"] == "none":
        yield Case(*words, "", "", Question("none"), {}, **marks)
        return
    own, elsewhere = claim["experiment"], claim.get("control_experiment", "")
    # Patterns are matched in the claim's own experiment, as one for a reading holds the labels of several.
    question = _question(claim, names_in(full[own], scaled.get(own, full[own])), printed)
    labels = members(question.labels)
    if claim["test"] == "table" and (elsewhere or own) in scaled:
        ours, others = scaled.get(own, full[own]), scaled[elsewhere or own]
        question = replace(question, controls=_controls(labels, claim.get("controls", ()), ours, others))
        marks["control_experiment"] = elsewhere
    dimensions = claim.get("dimensions", list(names_in(full[own])["dimension"]))
    asked = [("", own, claim.get("dimensions"))]
    for name in readings["experiments"]:
        repeated = [readings["dimension"]] if "dimension" in readings else names_in(full[name])["dimension"]
        shared = [each for each in dimensions if each in repeated]
        if shared and name != own and _repeats(full[name], question):
            asked.append((full[name].title or name, name, shared))
    for reading, name, wanted in asked:
        found = extents(question, wanted, scaled[name], full[name], full[own]) if name in scaled else {}
        yield Case(*words, reading, name, question, found, **marks)


def _repeats(experiment: Experiment, question: Question) -> bool:
    """Whether a reading's experiment has the configurations that the claim names, and any trace that it reads."""
    known = names_in(experiment)
    present = {*known["label"], *(name for name in members(question.rivals) if name.endswith(" (published)"))}
    has_all = all(present.intersection(group) for group in (*question.labels.values(), *question.rivals.values()))
    return has_all and question.recorded in ("", *known["trace"])
