"""Plain data into checked parts, with pydantic's findings put in an analyst's words."""

import os
import typing
from collections.abc import Mapping
from typing import Any, TypeVar

from pydantic import ValidationError

from .errors import InputError, KeyedError, KeyPath
from .limits import YAML_DEPTH
from .names import suggestion
from .notes import Note, Topic
from .schema import FORMAT, RULE_MARK, Node, Part
from .wording import box

P = TypeVar("P", bound=Part)

_EXPECTED = {
    "float_parsing": "a number, written as 0.05 or 5e-2",
    "float_type": "a number",
    "finite_number": "a finite number",
    "int_parsing": "a whole number",
    "int_parsing_size": "a whole number",
    "int_from_float": "a whole number",
    "int_type": "a whole number",
    "bool_parsing": "true or false",
    "bool_type": "true or false",
    "string_type": "a word or a text",
    "string_unicode": "plain text",
    "string_too_short": "a name",
    "string_too_long": "a name of {max_length} characters at most",
    "list_type": "a list, as [a, b]",
    "dict_type": "a mapping, as {{key: value}}",
    "model_type": "a mapping, as {{key: value}}",
    "literal_error": "{expected}",
    "greater_than": "above {gt:g}",
    "greater_than_equal": "{ge:g} or more",
    "less_than": "below {lt:g}",
    "less_than_equal": "{le:g} or less",
}


def validate(kind: type[P], data: object) -> P:
    """Check the form of a model or study, and report the first fault at its key."""
    if not isinstance(data, dict) or "format" not in data:
        raise KeyedError(f"This is not a cfmnet file: it must be a mapping that starts with 'format: {FORMAT}'.")
    version = str(data["format"])
    if version.isdecimal() and len(version) < 9 and int(version) > FORMAT:
        raise KeyedError(
            f"The file has format {version}, and this cfmnet reads format {FORMAT}.",
            "Upgrade cfmnet.",
            path=("format",),
        )
    try:
        return kind.model_validate(data)
    except ValidationError as error:
        faults = error.errors(include_url=False)
        # A misspelt key also shows as a missing one; the misspelling is the better lead.
        raise _explain(kind, next((f for f in faults if f["type"] == "extra_forbidden"), faults[0])) from None


def _explain(kind: type[Part], fault: Mapping[str, Any]) -> KeyedError:
    steps = (step.removeprefix(RULE_MARK) if isinstance(step, str) else step for step in fault["loc"])
    path: KeyPath = tuple(step for step in steps if not (isinstance(step, str) and step[:1] in ("<", "[")))
    word = next((step for step in reversed(path) if isinstance(step, str)), "the file")
    return KeyedError(_note(kind, fault, path, word), path=path)


def _note(kind: type[Part], fault: Mapping[str, Any], path: KeyPath, word: str) -> Note:
    """What is wrong at the key `word`, and the fix."""
    given, bounds, fix = fault["input"], fault.get("ctx", {}), ""
    page_problem = None
    if fault["type"] == "extra_forbidden":
        problem, fix = f"'{word}' is not a key here.", suggestion(word, _keys_at(kind, path[:-1]))
    elif fault["type"] == "missing":
        problem, fix = f"The key '{word}' is missing here.", "Add it."
    elif bounds.get("ge") == 0 and word in ("value", "mean", "median"):  # It may be a multiplier, which can pass 1.
        problem, fix = f"{given} under '{word}' is negative, which this figure cannot be.", "Give 0 or more."
        page_problem = f"{box(word)} cannot be negative, but is {given}."
    elif bounds.get("le") == 1 or (bounds.get("ge") == 0 and isinstance(bounds["ge"], float)):
        problem, fix = f"{given} under '{word}' is not a probability.", "Give a number from 0 to 1."
        page_problem = f"{box(word)} is a probability, and cannot be {given}."
    elif "evidence" in path[-3:-1] and fault["type"] in ("string_type", "float_parsing", "float_type"):
        node = path[path.index("evidence", -3) + 1]
        problem = f"The answer for {node} must be one of its states, or probabilities by state such as {{high: 0.3}}."
        fix = "To add a justification, write it under 'answers'."
    elif path[-2:-1] == ("answers",) and fault["type"] == "model_type":
        state = given if isinstance(given, str) else "..."
        problem = f"Write the answer for {word} as {{state: {state}, justification: ...}}."
    elif fault["type"] in _EXPECTED:
        must = f"must be {_EXPECTED[fault['type']].format(**bounds)}, but is {_in_words(given)}."
        problem, page_problem = f"'{word}' {must}", f"{box(word)} {must}"
    elif fault["type"] == "too_short":
        problem, fix = f"'{word}' is empty.", "Give it at least one entry."
    elif fault["type"] == "too_long":
        problem, fix = (
            f"'{word}' has more than {bounds['max_length']:,} entries, which is the limit.",
            "Split the file.",
        )
    elif fault["type"] == "value_error":
        if isinstance(bounds["error"], InputError):
            return bounds["error"].note
        problem = str(bounds["error"])
    else:
        problem, fix = f"'{word}' cannot be {_in_words(given)}.", "Look its form up in the docs on the format."
    return Note(Topic.INPUT, problem, fix, page_problem=page_problem)


def _in_words(given: object) -> str:
    if given is None or given == "":
        return "empty"
    if isinstance(given, dict):
        return "a mapping"
    return "a list" if isinstance(given, list) else f"'{str(given)[:60]}'"


def _keys_at(kind: type[Part], path: KeyPath) -> list[str]:
    """The keys of the part that a path leads to."""
    for step in path:
        field = kind.model_fields.get(str(step))
        kind = (_part_within(field.annotation) if field else None) or kind
    return ["all", "any", "at_least", "of"] if issubclass(kind, Node) else list(kind.model_fields)


def _part_within(annotation: object) -> type[Part] | None:
    if isinstance(annotation, type) and issubclass(annotation, Part):
        return annotation
    return next(filter(None, map(_part_within, typing.get_args(annotation))), None)


def plain_data(value: Any, depth: int = 0) -> Any:
    """Python's values as a file would hold them. True and False become yes and no."""
    if depth > YAML_DEPTH:
        raise KeyedError(
            f"The data are nested more than {YAML_DEPTH} levels deep, which is the limit.", "Flatten them."
        )
    if hasattr(value, "items"):
        return {str(plain_data(name)): plain_data(item, depth + 1) for name, item in value.items()}
    if hasattr(value, "tolist"):
        return plain_data(value.tolist(), depth + 1)
    if isinstance(value, list | tuple | range):
        return [plain_data(item, depth + 1) for item in value]
    if isinstance(value, bool):
        return "yes" if value else "no"
    return os.fspath(value) if isinstance(value, os.PathLike) else value
