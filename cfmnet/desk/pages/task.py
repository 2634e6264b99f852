"""A task, as an event's page shows it."""

import html
import re
from collections.abc import Iterable
from functools import cache, lru_cache, partial
from pathlib import Path
from typing import Any

from markupsafe import Markup

from ...constructors import catalogue
from ...core.errors import InputError
from ...core.limits import MODEL_BYTES
from ...core.names import as_typed
from ...formats.bundled import method_of
from ...formats.files import read_bytes
from ...formats.model_file import FOREIGN, YAML
from ...results.conflicts import can_conflict, impossible
from ...results.result import attempt
from ...results.study_record import task_record
from ...study.open_questions import open_questions
from ...study.tasks import DEPENDENCE, Task
from .. import worksheet
from ..task_forms import FORMS, assumed_answers, kind_of
from .shared import at_questions
from .shown import WAITING, Shown

_MOST_FILES = 200


def task_values(shown: Shown, name: str, opened: str | None) -> dict[str, Any]:
    """The values for desk_task.html. `opened` is the question that shows the ways to share or link it."""
    checked, task, keys = shown.checked, shown.checked.tasks[name], shown.file.data["tasks"][name]
    model = shown.study.subject(name) if task.model else None
    record, problem = None, shown.lacks(name)
    if not problem:
        work = partial(attempt, partial(task_record, shown.evaluation, name, model))
        record, problem = shown.in_time(("record", name), work) or (None, WAITING)
    notes = [*task.warnings(), *shown.evaluation.notes_on_task(name)] if record else []
    kind, later = kind_of(keys), checked.resting_on(name)
    values = {
        "name": name,
        "spec": task.spec,
        "kind": kind,
        "model": model,
        "record": record,
        "problem": problem,
        "is_waiting": problem is WAITING,
        "notes": [note.within(name) for note in notes],
        "events": [event for event in checked.spec.events if event in later],
        "earlier": options((other for other in checked.tasks if other not in later), shows="level"),
        "levels": list(DEPENDENCE),
        "form": FORMS[kind].shown(keys) if kind in FORMS else None,
    }
    if not model:
        return values
    sharer = checked.sharers[name]
    return values | {
        "groups": worksheet.groups(model),
        "answers": {node: as_typed(answer) for node, answer in model.network.spell(task.answers).items()},
        "impossible": impossible(model, task.answers),
        "can_conflict": can_conflict(model),
        "fields": partial(shown.field, "tasks", name, "answers"),
        "remarks": {
            **dict.fromkeys(sharer.nodes, "shared by all tasks"),
            **dict.fromkeys(sharer.cut_off, "no effect beside the shared definition"),
            **{node: f"follows the shared {link.shared}" for node, link in sharer.links.items()},
        },
        "marks": dict.fromkeys(open_questions(task), "unanswered") | dict.fromkeys(_unjustified(task), "unjustified"),
        "assumed": assumed_answers(task),
        "sharing": at_questions(shown, name, opened),
    }


def options(names: Iterable[str], shows: str = "") -> Markup:
    """Those of a list that grows with the study. Each answer sends them again, and a template's loop is too slow."""
    return _options(tuple(names), shows)


@lru_cache(maxsize=16)
def _options(names: tuple[str, ...], shows: str) -> Markup:
    attribute = f' data-shows="{shows}"' if shows else ""
    return Markup("".join([f'<option value="{text}"{attribute}>{text}</option>' for text in map(html.escape, names)]))


def _unjustified(task: Task) -> list[str]:
    return [node for node in task.answers if not task.justifications.get(node, "").strip()]


def kinds(shown: Shown) -> dict[str, dict[str, str]]:
    """The ways to a task's HEP, in groups: what each is called in a request, and its label."""
    kinds = {"Without a model": {word: form.label for word, form in FORMS.items()}}
    for name, title in _bundled().items():
        kinds.setdefault(method_of(name), {})[f"model:{name}"] = title
    tasks = shown.study.spec.tasks.values()
    used = [
        f"assessment:{task.assessment}" if task.assessment else f"model:{task.model}"
        for task in tasks
        if task.assessment or task.model
    ]
    near = sorted(path for path in shown.file.path.parent.glob("*") if path.suffix.lower() in (*YAML, *FOREIGN))
    files = [f"{word}:{path.name}" for path in near[:_MOST_FILES] if (word := _holds(path))]
    others = [kind for kind in dict.fromkeys([*used, *files]) if kind.removeprefix("model:") not in _bundled()]
    return kinds | {"Your files": {kind: "{2} ({0})".format(*kind.partition(":")) for kind in others}}


@cache
def _bundled() -> dict[str, str]:
    return catalogue().models


def _holds(path: Path) -> str:
    """`model` or `assessment`, if a file beside the study looks like one."""
    try:
        return _kind_of(path, path.stat().st_mtime_ns)
    except (OSError, InputError):
        return ""


@lru_cache(maxsize=4 * _MOST_FILES)
def _kind_of(path: Path, modified: int) -> str:
    if path.suffix.lower() in FOREIGN:
        return "model"
    match = re.search(rb"(?m)^(nodes|answers):", read_bytes(path, MODEL_BYTES))
    return "" if not match else "model" if match[1] == b"nodes" else "assessment"
