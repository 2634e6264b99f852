"""The History page: the study's steps and the texts that have left it, newest first."""

import contextlib
import json
from datetime import datetime
from typing import Any

from ..history.going_back import field_of
from ..history.journal import NOT_SAVED, KeptText
from ..history.losses import place_in_words, plainly
from ..history.steps import Step
from .shown import Shown, View

_AT_A_TIME = 40


def history_page(shown: Shown, view: View) -> dict[str, Any]:
    """`q` has the words sought, `step` names one step alone, and `skip` counts the newer entries left out."""
    file, sought = shown.file, view.get("q", "").casefold().split()
    steps, entries = file.history.steps(), []
    texts_of: dict[int, list[KeptText]] = {step.id: [] for step in steps}
    lone_texts: list[KeptText] = []
    for kept in file.history.texts():
        is_of_a_step = kept.step in texts_of and kept.why != NOT_SAVED
        (texts_of[kept.step] if is_of_a_step else lone_texts).append(kept)
    found: list[tuple[Step | None, list[KeptText]]] = [(step, texts_of[step.id]) for step in reversed(steps)]
    found += [(None, [kept]) for kept in lone_texts]
    found.sort(key=lambda entry: -(entry[0] or entry[1][0]).time)
    if "step" in view:
        found = [(step, texts) for step, texts in found if step and str(step.id) == view["step"]]
    found = [entry for entry in found if all(word in _searched(*entry) for word in sought)]
    skip = int(view["skip"]) if view.get("skip", "").isdecimal() else 0
    on_the_page = found[skip : skip + _AT_A_TIME]
    versions = file.history.digests()
    for step, texts in on_the_page:
        entry = step or texts[0]
        entries.append(
            {
                "id": f"step-{step.id}" if step else f"lone-{entry.id}",
                "step": step,
                "when": datetime.fromtimestamp(entry.time).astimezone(),
                "who": _who(entry.tab, file.request.tab),
                "is_present": step is steps[-1],
                "can_take_back": step and step.before in versions,
                "texts": [_shown_text(shown, kept, steps) for kept in texts],
            }
        )
    return {
        "entries": entries,
        "newer": max(skip - _AT_A_TIME, 0) if skip else None,
        "older": skip + _AT_A_TIME if found[skip + _AT_A_TIME :] else None,
        "kept_in": file.history.store.path.name,
    }


def _searched(step: Step | None, texts: list[KeptText]) -> str:
    words = [step.title, *(cell for row in step.rows for cell in row)] if step else []
    return " ".join([*words, *(word for kept in texts for word in (kept.text, kept.why, *kept.path))]).casefold()


def _who(tab: str | None, asking: str) -> str:
    return "outside the desk" if tab is None else "this tab" if tab == asking else "another tab"


def _shown_text(shown: Shown, kept: KeptText, steps: list[Step]) -> dict[str, Any]:
    renames = [rename for step in steps if step.id > kept.step for rename in step.renames]
    place = place_in_words(kept.path) if kept.path else ""
    return {
        "kept": kept,
        "words": _as_typed(kept.text),
        "place": place,
        "has_field": bool(field_of(shown.study, kept, renames)),
    }


def _as_typed(text: str) -> str:
    """A field of several boxes is sent as JSON."""
    with contextlib.suppress(ValueError, RecursionError):
        if isinstance(boxes := json.loads(text), dict) and "form" in boxes:
            return plainly({word: typed for word, typed in boxes.items() if typed})
    return text
