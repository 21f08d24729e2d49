"""One reading of some files: what the user has said about them, and what the readers have to tell the user."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import pandas as pd

from atoll.importing.options import Options
from atoll.importing.remedies import RefusalError, Settings, Spelling, printable

# Every reader gives a frame of records, one for each number. A dimension is 0 where the file gives none, evaluations
# are UNKNOWN, and an error is NaN where its cell is missing.
UNKNOWN = -1
PROBLEM = ["dimension", "function"]
SAMPLE = ["label", *PROBLEM]
RUN = [*SAMPLE, "run"]
RECORD = [*RUN, "evaluations", "error", "file", "line"]


class Remarks:
    """What is true of many places is said once."""

    def __init__(self) -> None:
        self._places: dict[str, dict[str, None]] = {}

    def add(self, remark: str, *places: str) -> None:
        self._places.setdefault(remark, {}).update(dict.fromkeys(places))

    def lines(self, shown: int) -> tuple[str, ...]:
        return tuple(
            printable(f"{some(list(places), shown, '; ')}: {remark}" if places else remark)
            for remark, places in self._places.items()
        )


@dataclass
class Reading:
    options: Options
    spell: Spelling
    """How a note writes a setting."""
    accounts: Remarks = field(default_factory=Remarks)
    """How each file was read."""
    notes: Remarks = field(default_factory=Remarks)
    statistics: dict[str, str] = field(default_factory=dict)
    """For each statistic that was read in place of runs, the first file that gave it; "" stands for any other value."""
    renumbered: set[str] = field(default_factory=set)
    """The algorithms whose layout shows that their F1 to F29 are CEC2017's functions without F2."""
    found: set[str] = field(default_factory=set)
    """The headings in the options that some file has."""
    is_oriented: bool = False
    """Whether the option `orientation` applied to some file."""
    is_unlikely: bool = False
    """Whether the numbers speak against what the options say. Such options are obeyed, but never advised."""
    traces: list[pd.DataFrame] = field(default_factory=list)
    """What a competition's score reads of each file, besides its records."""

    def account(self, files: Iterable[object], *parts: str) -> None:
        direction = "higher" if self.options.higher_is_better else "lower"
        self.accounts.add(f"{'; '.join(filter(None, parts))}; {direction} is better", *map(str, files))

    def given_roles(self, present: Iterable[str], *roles: str) -> dict[str, str]:
        """The role that the options give to each of these headings or labels. Case is free where none matches."""
        given, headings = dict[str, str](), list(present)
        for role in roles:
            for wanted in self.options.columns.get(role, ()):
                alike = [heading for heading in headings if heading.casefold() == wanted.casefold()]
                given |= dict.fromkeys([wanted] if wanted in alike else alike, role)
                if alike:
                    self.found.add(wanted)
        return given


def place(path: object, line: int = 0) -> str:
    return printable(f"{path}, line {line}" if line else str(path))


def refusal(path: object, line: int, cause: str, *remedies: Settings) -> RefusalError:
    return RefusalError(f"{place(path, line)}: {cause}", *remedies)


def some(items: Sequence[str], shown: int = 5, separator: str = ", ") -> str:
    """The first few of a list that may be too long for one line."""
    rest = f" and {len(items) - shown:,} more" if len(items) > shown else ""
    return separator.join(items[:shown]) + rest


def quoted(names: Iterable[str], shown: int = 5) -> str:
    return some([repr(name) for name in names], shown)


def describe_problem(dimension: int, function: str) -> str:
    name = f"F{function}" if function.isdecimal() else repr(function)
    return f"{name} at D = {dimension}" if dimension else name


def describe_sample(label: str, dimension: int, function: str) -> str:
    return f"{label!r} on {describe_problem(dimension, function)}"
