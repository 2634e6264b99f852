"""A number that may be uncertain, between the study's file and the boxes of a form."""

import json
import re
from collections.abc import Callable, Mapping
from contextlib import nullcontext
from typing import Any, NamedTuple

from ..core.errors import InputError, at
from ..core.figures import ACROSS_INTERVAL, OVER_MEDIAN
from ..core.names import key
from ..core.numbers import amount, number, probability

AS_IN_THE_FILE = "file"
BOXES = {
    "value": "Value",
    "mean": "Mean",
    "median": "Median",
    "p05": "5 %",
    "p95": "95 %",
    "sd": "Standard deviation",
    "error_factor": "Error factor",
}
_PLAIN = re.compile(r"(0|[1-9]\d*)(\.\d+)?", re.ASCII)
_WITH_COLON = re.compile(r"[\d\s.,]+(:[\d\s.,]+)+")
_WORDS = ("text", "source", "placeholder", "doubt")


def as_probability(text: str) -> str:
    """A typed probability, as the file is to hold it."""
    if _WITH_COLON.fullmatch(text):
        raise InputError(f"'{text[:60]}' can be read in two ways.", "Write a share such as 1/1000, or 0.001.")
    return _plain(text, probability(text, may_be_a_date=False))


def as_amount(text: str) -> str:
    """A typed time, or another number from 0 up, as the file is to hold it."""
    if _WITH_COLON.fullmatch(text):
        raise InputError(f"'{text[:60]}' can be read in two ways.", "Give one number, such as 1.5 or 90.")
    if (value := amount(text)) < 0:
        raise InputError(f"{text} is negative.", "Give 0 or more.")
    return _plain(text, value)


def as_factor(text: str) -> str:
    """A typed error factor or ratio. None runs into the thousands, so a point in it is a decimal point."""
    plain = text if _PLAIN.fullmatch(text) else as_amount(text)
    if number(plain) <= 1:
        raise InputError(f"{text} is too small for this factor.", "Give more than 1.")
    return plain


def _plain(text: str, value: float) -> str:
    """As it was typed if that is plain already, since its last zeros may be meant."""
    if not value and re.match(r"[^eE/]*[1-9]", text) and re.search("[eE^]", text):
        raise InputError(f"{text[:60]} is too small to be told from 0.", "Check the exponent.")
    return text if _PLAIN.fullmatch(text) else f"{abs(value):.15g}".replace("e-0", "e-")


class Form(NamedTuple):
    """One way to give the number."""

    label: str
    boxes: tuple[str, ...]
    family: str | None = None
    read: Callable[[str], str] = as_amount
    """For each box but the error factor's."""


Forms = Mapping[str, Form]
_CHANCES: Forms = {
    "point": Form("A point value", ("value",)),
    "lognormal_mean": Form(f"Lognormal, by its mean; factor = {OVER_MEDIAN}", ("mean", "error_factor"), "lognormal"),
    "lognormal_median": Form(
        f"Lognormal, by its median; factor = {OVER_MEDIAN}", ("median", "error_factor"), "lognormal"
    ),
    "beta": Form(f"Beta, by its mean; factor = {ACROSS_INTERVAL}", ("mean", "error_factor")),
    "cni": Form("Only the mean is known (CNI)", ("mean",)),
}
CHANCES: Forms = {name: form._replace(read=as_probability) for name, form in _CHANCES.items()}


def to_boxes(given: Any, forms: Forms) -> dict[str, str]:
    """The `form`, and the text of each of its boxes."""
    if not isinstance(given, dict):
        return {"form": "point", "value": given or ""}
    figures = {word: value for word, value in given.items() if word not in (*_WORDS, "family") and value is not None}
    family = key(given.get("family") or "").replace("_", "") or None
    for name, form in forms.items():
        if set(figures) == set(form.boxes) and family == form.family:
            return {"form": name, **{box: figures[box] for box in form.boxes}}
    return {"form": AS_IN_THE_FILE, "words": json.dumps(given, ensure_ascii=False).replace('"', "")}


def from_boxes(boxes: Mapping[str, str], forms: Forms, old: Any) -> Any:
    """What the file is to hold; None if the boxes of its form were emptied. The old figure's source and marks stay."""
    if boxes.get("form") not in forms:
        return old
    form, before = forms[boxes["form"]], to_boxes(old, forms)
    typed = {box: text for box in form.boxes if (text := boxes.get(box, "").strip())}
    if not typed and (old is None or boxes["form"] == before["form"]):
        return None
    if lacking := [BOXES[box] for box in form.boxes if box not in typed]:
        raise InputError(f"Fill in “{lacking[0]}” too.")
    figures = {box: text if text == before.get(box) else _read(form, box, text) for box, text in typed.items()}
    if "p05" in figures and number(figures["p95"]) <= number(figures["p05"]):
        raise InputError(f"“{BOXES['p95']}” must be above “{BOXES['p05']}”.", "Correct one of them.")
    words = {word: old[word] for word in _WORDS if isinstance(old, dict) and word in old}
    if "value" in figures and not words:
        return figures["value"]
    return figures | ({"family": form.family} if form.family else {}) | words


def _read(form: Form, box: str, text: str) -> str:
    with at(BOXES[box]) if form.boxes[1:] else nullcontext():
        return as_factor(text) if box == "error_factor" else form.read(text)


def parsed(text: str) -> dict[str, str]:
    """The boxes in a field's value, which is JSON."""
    return {str(word): str(value) for word, value in dict(json.loads(text)).items()}
