"""Say in words which values a JSON Schema accepts, as in "a whole number from 1 to 20"."""

from collections.abc import Mapping
from typing import Any

Schema = Mapping[str, Any]
BOUNDS = {"minimum": "at least", "exclusiveMinimum": "above", "maximum": "at most", "exclusiveMaximum": "below"}


def allowed(schema: Schema) -> str:
    """A schema whose wording cannot be derived gives it as its `$comment`."""
    if "$comment" in schema:
        return schema["$comment"]
    if "enum" in schema:
        return ", ".join(map(str, schema["enum"]))
    kinds = schema.get("type", [])
    return " or ".join(_allowed_of_type(kind, schema) for kind in ([kinds] if isinstance(kinds, str) else kinds))


def _allowed_of_type(kind: str, schema: Schema) -> str:
    if kind == "array":
        items = allowed(schema.get("items", {})) or "values"
        size = "one or more" if schema.get("minItems") else "any number"
        return f"a list of {size}{', without repeats,' if schema.get('uniqueItems') else ''} of: {items}"
    if kind == "object":
        if keys := ", ".join(schema.get("properties", ())):
            return f"a mapping with keys among {keys}"
        return "a mapping with entries" if "minProperties" in schema else "a mapping"
    if kind in ("integer", "number"):
        return _numbers("a whole number" if kind == "integer" else "a number", schema)
    return {"string": "text", "boolean": "true or false", "null": "null"}[kind]


def _numbers(noun: str, schema: Schema) -> str:
    if "minimum" in schema and "maximum" in schema:
        return f"{noun} from {schema['minimum']:,} to {schema['maximum']:,}"
    bounds = " and ".join(f"{words} {schema[key]:,}" for key, words in BOUNDS.items() if key in schema)
    return f"{noun} of {bounds}" if bounds.startswith("at ") else f"{noun} {bounds}".rstrip()
