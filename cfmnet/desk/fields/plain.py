"""Fields that stand for one key of the file: prose, names, figures and choices."""

from collections.abc import Callable
from typing import Any

from ...core.errors import InputError
from ...core.names import key
from ...opened.study import OpenStudy
from ..figures import as_amount, as_probability
from ..study_data import Data, one_line, put
from .registry import Field, register

_FIRST = {
    "dependence": "Say first within what time two events are close.",
    "risk_model": "Attach cut sets first.",
}
"""By the part that must be there before any other key of it can be given."""


def one_key(
    pattern: str,
    title: str,
    *,
    to_file: Callable[[str], Any] = str,
    to_page: Callable[[Any], str] = str,
    is_prose: bool = False,
) -> None:
    """Register the field of the key that the pattern leads to. An empty box takes the key away."""
    *parts, word = pattern.split("/")

    def holder(data: Data, names: tuple[str, ...]) -> Data | None:
        starred = iter(names)
        for part in parts:
            if (data := data.get(next(starred) if part == "*" else part)) is None:  # type: ignore[assignment]
                return None
        return data

    def read(study: OpenStudy, *names: str) -> str:
        value = (holder(study.document.data, names) or {}).get(word)
        return to_page(value) if value else ""

    def write(study: OpenStudy, data: Data, text: str, *names: str) -> None:
        if (keys := holder(data, names)) is not None:
            put(keys, word, text and to_file(text))
        elif text:
            raise InputError(_FIRST[parts[0]])

    register(pattern, Field(read, write, title, is_prose))


def _lines(text: str) -> list[str]:
    return [line.strip() for line in text.split("\n") if line.strip()]


def _yes_or_no(value: str) -> str:
    return "yes" if key(value) in ("yes", "true", "on", "y", "t", "1") else "no"


_PROSE = {
    "": {"study": "title", "text": "scope", "source": "source"},
    "events/*/": {
        "text": "what the crew fails to do",
        "success_criteria": "success criteria",
        **{word: word for word in ("cue", "procedure", "analyst", "reviewer", "source", "justification")},
    },
    "tasks/*/": {"text": "what the crew must do", "source": "source", "justification": "justification"},
    "combinations/*/": {"text": "what happens", "source": "source"},
    "dependence/": {"unit": "unit of the events' times"},
    "risk_model/": {"name": "name of the total", "unit": "unit of the total"},
}
for _part, _titles in _PROSE.items():
    for _word, _title in _titles.items():
        one_key(_part + _word, _title, is_prose=True)
for _pattern in ("limits", "assumptions", "events/*/assumptions"):
    one_key(_pattern, _pattern.rpartition("/")[2], to_file=_lines, to_page="\n".join, is_prose=True)

one_key("minimum_joint_hep", "minimum joint HEP", to_file=as_probability)
one_key("independent_tasks", "tasks with one model", to_page=lambda value: _yes_or_no(value).replace("no", ""))
one_key("events/*/floor", "least HEP", to_file=as_probability)
one_key("events/*/at", "time of the cue", to_file=as_amount)
one_key("events/*/crew", "crew", to_file=one_line)
one_key("events/*/place", "place", to_file=one_line)
one_key("events/*/basic_event", "name in the risk model", to_file=one_line)
one_key("events/*/own_cue", "cue of its own", to_page=_yes_or_no)
one_key("risk_model/significant_fussell_vesely", "significant Fussell-Vesely", to_file=as_probability)
one_key("risk_model/significant_raw", "significant RAW", to_file=as_amount)


def _set_kind(study: OpenStudy, data: Data, text: str, event: str) -> None:
    if text != study.spec.events[event].kind:
        put(data["events"][event], "kind", text if text != "post-initiator" else None)


def _set_gate(study: OpenStudy, data: Data, text: str, event: str) -> None:
    keys, kind = data["events"][event], "all" if text == "all" else "any"
    renamed = {kind if word in ("any", "all") else word: value for word, value in keys.items() if value is not None}
    data["events"][event] = renamed if kind in renamed else {kind: [], **renamed}


def _close_within(study: OpenStudy) -> str:
    return (study.document.data.get("dependence") or {}).get("close_within") or ""


def _set_close_within(study: OpenStudy, data: Data, text: str) -> None:
    """Without it no level is derived, and the unit has nothing to belong to."""
    put(data, "dependence", text and {**(data.get("dependence") or {}), "close_within": as_amount(text)})


register("events/*/kind", Field(lambda study, event: study.spec.events[event].kind, _set_kind, "kind"))
register("events/*/gate", Field(lambda study, event: study.checked.gates[event].kind, _set_gate, "any or each task"))
register("dependence/close_within", Field(_close_within, _set_close_within, "close in time"))
