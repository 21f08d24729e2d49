"""Check data against a JSON Schema, and put the first fault in a user's words."""

from collections.abc import Iterable
from typing import Any

from jsonschema import Draft7Validator, ValidationError

from atoll.basics.allowed import Schema, allowed
from atoll.basics.errors import InputError, brief, unknown


def check_shape(value: object, schema: Schema, place: str = "") -> None:
    # A misspelt key also makes a required one missing; the misspelling is the cause.
    faults = sorted(Draft7Validator(schema).iter_errors(value), key=lambda fault: fault.validator == "required")
    if faults:
        raise InputError(_message(faults[0], _key_path(place, faults[0].absolute_path)))


def _message(fault: ValidationError, place: str) -> str:
    schema: Any = fault.schema
    value: Any = fault.instance
    prefix = f"{place}: " if place else ""
    if fault.validator == "additionalProperties":
        known = schema.get("properties", {})
        return prefix + str(unknown("key", next(key for key in value if key not in known), known))
    if fault.validator == "required":
        key = next(key for key in schema["required"] if key not in value)
        return f"{prefix}{key} is missing; allowed: {allowed(schema['properties'][key])}"
    if "propertyNames" in fault.relative_schema_path:
        return f"{prefix}a key is {brief(value)}; allowed: {allowed(schema)}"
    return f"{place or 'the content'} is {brief(value)}; allowed: {allowed(schema)}"


def _key_path(place: str, steps: Iterable[str | int]) -> str:
    for step in steps:
        place += f"[{step}]" if isinstance(step, int) else f".{step if step.isprintable() else repr(step)}"
    return place.removeprefix(".")
