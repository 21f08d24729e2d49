"""Merge the settings of a study, an experiment and a scale. Each remembers the key that set it, for messages."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any, TypeVar

from atoll.basics.allowed import allowed
from atoll.basics.errors import InputError, located, not_among
from atoll.study.declared_keys import PER_DIMENSION, SETTINGS

Item = TypeVar("Item")
MERGED_BY_KEY = ("at_most", "grid", "parameters")


class Settings:
    def __init__(self, place: str, folder: Path, layers: Iterable[tuple[str, Mapping[str, Any]]]) -> None:
        """Each layer is a key path and the mapping found there. Later layers win. Files are named from `folder`."""
        self.place, self.folder = place, folder
        self._values: dict[str, Any] = {}
        self._origins: dict[str, str] = {}
        for path, layer in layers:
            for key in SETTINGS.keys() & layer.keys():
                parts = layer[key].items() if key in MERGED_BY_KEY else [("", layer[key])]
                for part, value in parts:
                    name = f"{key}.{part}" if key in MERGED_BY_KEY else key
                    self._values[name], self._origins[name] = value, f"{path}{name}"

    def fall_back(self, owner: str, values: Mapping[str, Any]) -> None:
        """Use these values for the keys that no layer has set."""
        for key in values.keys() - self._values.keys():
            self._values[key], self._origins[key] = values[key], f"{self.place}: {owner}'s {key}"

    def get(self, key: str, default: Any = None) -> Any:
        return self._values.get(key, default)

    def require(self, key: str) -> Any:
        if key not in self._values:
            raise InputError(f"{self.place}: {key} is missing; allowed: {allowed(SETTINGS[key])}")
        return self._values[key]

    def under(self, key: str) -> dict[str, Any]:
        prefix = f"{key}."
        return {name.removeprefix(prefix): value for name, value in self._values.items() if name.startswith(prefix)}

    def origin(self, key: str) -> str:
        return self._origins.get(key, self.place)

    def blame(self, key: str) -> AbstractContextManager[None]:
        return located(self.origin(key))


class Mentions:
    """Names that a setting mentions. One shared by several experiments need only mean something to one of them."""

    def __init__(self) -> None:
        self._unmet: dict[tuple[str, str, str], dict[str, None]] = {}
        self._met: set[tuple[str, str, str]] = set()

    def add(self, origin: str, what: str, name: str, known: Collection[str]) -> None:
        if name in known:
            self._met.add((origin, what, name))
        else:
            self._unmet.setdefault((origin, what, name), {}).update(dict.fromkeys(known))

    def check(self) -> None:
        for (origin, what, name), known in self._unmet.items():
            if (origin, what, name) not in self._met:
                raise InputError(f"{origin}: {not_among(what, name, known)}")


def in_dimension(value: Any, dimension: int) -> Any:
    """A value that may be written as `10 D`, or as a mapping from dimensions."""
    if isinstance(value, dict):
        if str(dimension) not in value:
            raise InputError(f"no value for dimension {dimension}; it has them for: {', '.join(value) or 'none'}")
        value = value[str(dimension)]
    if isinstance(value, str) and (multiple := re.match(PER_DIMENSION, value)):
        return round(float(multiple[1].replace("_", "")) * dimension, 9)
    return value


def spread(items: Sequence[Item], count: int | None) -> list[Item]:
    """At most `count` of the items, evenly spread from the first to the last."""
    if count is None or count >= len(items):
        return list(items)
    return [items[step * (len(items) - 1) // max(count - 1, 1)] for step in range(count)]
