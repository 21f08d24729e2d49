"""A refusal carries the settings that would settle it, which are spelt as a command or as a study's keys."""

import glob
import json
import re
import shlex
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from atoll.basics.errors import InputError

Settings = Mapping[str, Any]
"""Values for some fields of Options."""
Spelling = Callable[[Settings], str]

_MOST_OFFERS, _MOST_STEPS = 8, 3


class RefusalError(InputError):
    def __init__(self, cause: str, *remedies: Settings, outcomes: Sequence[str] = ()) -> None:
        """`outcomes` say what each remedy would rank, where it has been tried."""
        self.cause, self.remedies, self.outcomes = printable(cause), remedies, outcomes
        super().__init__(self.in_one_line(as_options))

    def in_one_line(self, spell: Spelling) -> str:
        offers = ", or ".join(map(spell, self.remedies))
        return f"{self.cause}; give {printable(offers)}" if offers else self.cause

    def with_commands(self, spell: Spelling) -> str:
        """The cause, and each command on a line of its own below what it would rank."""
        lines = [self.cause]
        for at, remedy in enumerate(self.remedies):
            lines += [f"To rank {self.outcomes[at]}:" if at < len(self.outcomes) else "To try:", f"  {spell(remedy)}"]
        return "\n".join(lines)


def printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else repr(letter)[1:-1] for letter in text)


def column(role: str, *headings: str) -> Settings:
    return {"columns": {role: list(headings)}}


def pattern_of(name: str) -> str:
    """A pattern for the files whose names differ from this one only in their numbers."""
    return re.sub(r"\d+", "[0-9]*", glob.escape(name))


def without_either(*files: str) -> list[Settings]:
    """Where one algorithm has two unlike sets of files, leaving out either."""
    patterns = dict.fromkeys(pattern_of(Path(file).name) for file in files)
    return [column("ignore", pattern) for pattern in patterns if len(patterns) > 1]


def merged(settings: Settings, changes: Settings) -> dict[str, Any]:
    """The settings with these changes. A heading loses its earlier role."""
    added = changes.get("columns", {})
    named = {heading for headings in added.values() for heading in headings}
    columns = {role: [old for old in own if old not in named] for role, own in settings.get("columns", {}).items()}
    for role, headings in added.items():
        columns[role] = [*columns.get(role, ()), *headings]
    return {**settings, **changes, "columns": {role: own for role, own in columns.items() if own}}


def as_options(settings: Settings) -> str:
    """The settings as options of `atoll compare`, quoted for a shell."""
    words = []
    for key, value in settings.items():
        flag = "--" + key.replace("_", "-")
        if key == "columns":
            flag, value = "--column", [f"{role}={heading}" for role, own in value.items() for heading in own]
        for each in value if isinstance(value, list) else [value]:
            if each is True:
                words.append(flag)
            elif each is not False:
                words += [f"{flag}={each}"] if str(each).startswith("-") else [flag, str(each)]
    return shlex.join(words)


def as_keys(settings: Settings) -> str:
    """The settings as keys of a competitor, in YAML."""
    return ", ".join(f"{key}: {_as_yaml(value)}" for key, value in settings.items() if value != {})


def _as_yaml(value: Any) -> str:
    if isinstance(value, Mapping):
        return f"{{{as_keys(value)}}}"
    if isinstance(value, list):
        return _as_yaml(value[0]) if len(value) == 1 else f"[{', '.join(map(_as_yaml, value))}]"
    is_plain = isinstance(value, str) and re.fullmatch(r"(?!(?i:true|false|null)$)[A-Za-z][\w-]*", value)
    return value if is_plain else json.dumps(value, ensure_ascii=False)


def tried_out(refusal: RefusalError, attempt: Callable[[Settings], str], trials: int) -> RefusalError:
    """The refusal with only the remedies that work. One that meets a further refusal gains that one's remedies.

    `attempt` reads the files and says what they would rank. Where no remedy works, the refusal names the next
    obstacle. Where `trials` are too few to try them all, the untried ones are offered last.
    """
    waiting, tried = deque((remedy, 1) for remedy in refusal.remedies), list[str]()
    working, outcomes, obstacle = list[Settings](), [], ""
    while waiting and len(tried) < trials and len(working) < _MOST_OFFERS:
        remedy, steps = waiting.popleft()
        if (spelt := as_options(remedy)) in tried or not spelt.isprintable():
            continue
        tried.append(spelt)
        try:
            outcomes.append(attempt(remedy))
            working.append(remedy)
        except InputError as further:
            cause, more = (further.cause, further.remedies) if isinstance(further, RefusalError) else (str(further), ())
            if cause != refusal.cause:
                obstacle = obstacle or f"; with that settled, {cause.partition('; ')[0]}"
                waiting.extend((merged(remedy, each), steps + 1) for each in more if steps < _MOST_STEPS)
    untried = [remedy for remedy, steps in waiting if steps == 1 or (steps == 2 and not working)]
    offered = [*working, *untried][:_MOST_OFFERS]
    return RefusalError(refusal.cause + ("" if offered else obstacle), *offered, outcomes=outcomes)
