"""A number that may be uncertain, between the study's file and the boxes of a form."""

import json
from collections.abc import Mapping
from typing import Any, NamedTuple

from ..core.errors import InputError
from ..core.figures import ACROSS_INTERVAL, OVER_MEDIAN
from ..core.names import key
from ..core.numbers import large_number, number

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
_WORDS = ("text", "source", "placeholder", "doubt")


class Form(NamedTuple):
    """One way to give the number."""

    label: str
    boxes: tuple[str, ...]
    family: str | None = None


Forms = Mapping[str, Form]
CHANCES: Forms = {
    "point": Form("A point value", ("value",)),
    "lognormal_mean": Form(f"Lognormal, by its mean; factor = {OVER_MEDIAN}", ("mean", "error_factor"), "lognormal"),
    "lognormal_median": Form(
        f"Lognormal, by its median; factor = {OVER_MEDIAN}", ("median", "error_factor"), "lognormal"
    ),
    "beta": Form(f"Beta, by its mean; factor = {ACROSS_INTERVAL}", ("mean", "error_factor")),
    "cni": Form("Only the mean is known (CNI)", ("mean",)),
}
TIMES: Forms = {
    "point": Form("Fixed", ("value",)),
    "lognormal_median": Form(f"Lognormal, by its median; factor = {OVER_MEDIAN}", ("median", "error_factor")),
    "lognormal_range": Form("Lognormal, by its range", ("p05", "p95")),
    "normal": Form("Normal", ("mean", "sd")),
}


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
    """What the file is to hold; None while all boxes are empty. The old figure's source and marks stay."""
    if boxes.get("form") not in forms:
        return old
    form = forms[boxes["form"]]
    figures = {box: as_number(text) for box in form.boxes if (text := boxes.get(box, "").strip())}
    if not figures:
        return None
    if lacking := [BOXES[box] for box in form.boxes if box not in figures]:
        raise InputError(f"Fill in “{lacking[0]}” too.")
    words = {word: old[word] for word in _WORDS if isinstance(old, dict) and word in old}
    if "value" in figures and not words:
        return figures["value"]
    return figures | ({"family": form.family} if form.family else {}) | words


def parsed(text: str) -> dict[str, str]:
    """The boxes in a field's value, which is JSON."""
    return {str(word): str(value) for word, value in dict(json.loads(text)).items()}


def as_number(text: str) -> str:
    """As it was typed, but with a decimal point."""
    check = large_number if "," in text else number
    check(text)
    return text.strip().replace(",", ".").replace("\u2212", "-")


def as_probability(text: str) -> str:
    """A typed probability, as the file is to hold it."""
    return as_number(text)


def as_amount(text: str) -> str:
    """A typed time or factor, as the file is to hold it."""
    return as_number(text)
