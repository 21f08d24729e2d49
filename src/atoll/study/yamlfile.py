"""Read a user's YAML file as plain JSON-like data, or say in one line why not."""

import re
import unicodedata
import warnings
from functools import cache
from math import isfinite
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML, MappingNode, Node, ScalarNode, SequenceNode, YAMLError

from atoll.basics.errors import InputError, brief, located
from atoll.store.files import read_text
from atoll.study.limits import MAX_FILE_BYTES, MAX_FILE_DEPTH, MAX_FILE_VALUES

TAG = "tag:yaml.org,2002:"
UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff]")
TOO_DEEP = f"values nest more than {MAX_FILE_DEPTH} deep, or an alias contains itself"


def read_yaml(path: Path) -> Any:
    with located(path):
        return parse_yaml(read_text(path, MAX_FILE_BYTES))


def parse_yaml(text: str) -> Any:
    """Keys become text and whole numbers become int, so that 1e4 and 10000 are one value."""
    # The parser is slow, so a long flat list is refused before it is read.
    if len(re.findall(r"[\[,]|^[ \t]*- ", text, re.MULTILINE)) > MAX_FILE_VALUES:
        raise InputError(f"too many values; allowed: {MAX_FILE_VALUES:,}")
    yaml = YAML(typ="safe", pure=True)
    try:
        with warnings.catch_warnings(action="ignore"):
            root = yaml.compose(text)
            return None if root is None else _Builder(yaml).build(root, 0)
    except RecursionError:
        raise InputError(TOO_DEEP) from None
    except (YAMLError, AssertionError) as error:  # ruamel asserts on a %YAML directive that it does not know.
        raise InputError(_syntax_message(error) + _invisible_cause(text)) from None


def _syntax_message(error: Exception) -> str:
    mark, problem = getattr(error, "problem_mark", None), getattr(error, "problem", None)
    if mark is None or problem is None:
        return "not valid YAML: " + " ".join(str(error).splitlines()[:1])
    return f"line {mark.line + 1}, column {mark.column + 1}: not valid YAML: {' '.join(problem.split())}"


def _invisible_cause(text: str) -> str:
    """Text copied from a web page may have no-break spaces where YAML needs plain ones."""
    found = re.search(r"(?:^ *|[:-])\u00a0", text, re.MULTILINE)
    return f"; line {len(text[: found.end()].splitlines())} has a no-break space, so retype it" if found else ""


def _refuse(node: Node, problem: str) -> InputError:
    return InputError(f"line {node.start_mark.line + 1}: {problem}")


class _Builder:
    """Builds the data. ruamel's constructor lets a duplicate key pass beside `<<`, and reads the key 0.50 as 0.5."""

    def __init__(self, yaml: YAML) -> None:
        self.constructor = yaml.constructor
        self.values = 0
        # An alias repeats a node, and a long text must not be scanned each time.
        self.scalar, self.text = cache(self._scalar), cache(_text)

    def build(self, node: Node, depth: int) -> Any:
        self.values += 1
        if self.values > MAX_FILE_VALUES:
            raise InputError(f"too many values once aliases are written out; allowed: {MAX_FILE_VALUES:,}")
        if depth > MAX_FILE_DEPTH:
            raise _refuse(node, TOO_DEEP)
        if isinstance(node, SequenceNode):
            return [self.build(item, depth + 1) for item in node.value]
        return self.mapping(node, depth) if isinstance(node, MappingNode) else self.scalar(node)

    def mapping(self, node: Node, depth: int) -> dict[str, Any]:
        own: dict[str, Any] = {}
        for key, value in node.value:
            if not isinstance(key, ScalarNode):
                raise _refuse(key, "a key is a list or a mapping; put text that starts with { or [ in quotes")
            name = self.text(key)
            if name in own:
                raise _refuse(key, f"duplicate key {name!r}")
            own[name] = self.build(value, depth + 1)
        merged = own.pop("<<", [])
        inherited: dict[str, Any] = {}
        for parent in reversed(merged) if isinstance(merged, list) else [merged]:
            if not isinstance(parent, dict):
                raise _refuse(node, f"<< is {brief(parent)}; allowed: a mapping or a list of mappings")
            inherited |= parent
        return inherited | own

    def _scalar(self, node: Node) -> Any:
        kind = str(node.tag).removeprefix(TAG)
        if kind in ("str", "timestamp", "value"):
            return _text(node)
        if kind not in ("int", "float", "bool", "null"):
            raise _refuse(node, f"the tag {node.tag} is not allowed; put text that starts with ! in quotes")
        try:
            value = self.constructor.construct_object(node)
            if kind in ("int", "float") and not isfinite(value):
                raise OverflowError
        except (ValueError, LookupError, OverflowError):
            raise _refuse(node, f"{brief(node.value)} is not a finite number or a truth value") from None
        return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 2**53 else value


def _text(node: Node) -> str:
    if found := UNPRINTABLE.search(node.value):
        raise _refuse(node, f"the character U+{ord(found[0]):04X} is not text")
    return unicodedata.normalize("NFC", node.value)
