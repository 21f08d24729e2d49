"""Choose the functions that an experiment runs on, and give them the study's names."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from atoll.basics.errors import InputError, located, not_among
from atoll.basics.function_names import find_name, spelling
from atoll.problems.suite import Suite
from atoll.registry import find_suite
from atoll.study.model import Function
from atoll.study.objectives import own_function
from atoll.study.settings import Mentions, Settings, spread

RANGE = re.compile(r"[Ff]?([0-9]{1,4})\s*[-–]\s*[Ff]?([0-9]{1,4})")


def all_functions(settings: Settings) -> list[Function]:
    problems = settings.require("problems")
    found: dict[str, Function] = {}
    for index, selection in enumerate([{"suite": problems}] if isinstance(problems, str) else problems):
        with located(settings.origin("problems") + ("" if isinstance(problems, str) else f"[{index}]")):
            for function in _selected(selection, settings.folder):
                if spelling(function.name) in found:
                    raise InputError(f"two functions are named {function.name!r}; give one a prefix or another name")
                if _identity(function) in map(_identity, found.values()):
                    name = function.source or f"{function.suite} function {function.function}"
                    raise InputError(f"{name} is listed twice")
                found[spelling(function.name)] = function
    return list(found.values())


def _identity(function: Function) -> tuple[str, str, str]:
    return function.suite, function.function, function.source


def chosen_functions(settings: Settings, preferred: Sequence[object], mentions: Mentions) -> list[Function]:
    """The functions left by `functions`, `without` and `at_most`, in the order of `problems`."""
    functions = {function.name: function for function in all_functions(settings)}
    wanted = [find_name(reference, functions) for reference in _with_ranges(settings.get("functions", functions))]
    for name in wanted:
        if name not in functions:
            raise InputError(f"{settings.origin('functions')}: {not_among('function', name, functions)}")
    unwanted = [find_name(reference, functions) for reference in _with_ranges(settings.get("without", ()))]
    for name in unwanted:
        mentions.add(settings.origin("without"), "function", name, functions)
    names = [name for name in functions if name in wanted and name not in unwanted]
    if not names:
        raise InputError(f"{settings.origin('without')}: no function is left in {settings.place}")
    count = settings.get("at_most.functions", len(names))
    first = [name for name in dict.fromkeys(find_name(reference, names) for reference in preferred) if name in names]
    kept = first[:count] + spread([name for name in names if name not in first], max(count - len(first), 0))
    return [functions[name] for name in names if name in kept]


def _selected(selection: Mapping[str, Any], folder: Path) -> Iterator[Function]:
    if "objective" in selection:
        yield own_function(selection, folder)
        return
    suite = find_suite(selection["suite"])
    listed = selection.get("functions", list(suite.functions))
    if isinstance(listed, dict):
        for name, reference in listed.items():
            yield _named(selection.get("prefix", "") + name, suite, suite.check_function(reference))
    else:
        for function in map(suite.check_function, _with_ranges(listed)):
            yield _named(selection.get("prefix", "F" if function.isdigit() else "") + function, suite, function)


def _named(name: str, suite: Suite, function: str) -> Function:
    declared = suite.functions[function]
    about = declared.title, declared.group, declared.has_optimum
    return Function(name, suite.name, function, *about, has_constraints=declared.has_constraints)


def _with_ranges(references: Iterable[object]) -> Iterator[object]:
    for reference in references:
        ends = RANGE.fullmatch(str(reference))
        if ends and int(ends[1]) <= int(ends[2]):
            yield from range(int(ends[1]), int(ends[2]) + 1)
        else:
            yield reference
