"""A task, as an event's page shows it."""

import re
from functools import cache, lru_cache, partial
from pathlib import Path
from typing import Any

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
from ...study.tasks import DEPENDENCE
from .. import worksheet
from ..task_forms import FORMS
from .shown import Shown

_MOST_FILES = 200


def task_values(shown: Shown, name: str) -> dict[str, Any]:
    """The values for desk_task.html."""
    checked, task, used = shown.checked, shown.checked.tasks[name], shown.study.models.get(name)
    model, keys = shown.study.subject(name) if used else None, shown.file.data["tasks"][name]
    problem = shown.lacks(name)
    record, problem = (None, problem) if problem else attempt(lambda: task_record(shown.evaluation, name, model))
    notes = shown.evaluation.notes_on_task(name) if record else []
    blank_forms = (word for word, form in FORMS.items() if word in keys and keys[word] == form.blank())
    word = task.type.key or next(blank_forms, "")
    word = "assessment" if task.spec.assessment else word
    values = {
        "name": name,
        "spec": task.spec,
        "kind": f"{word}:{keys[word]}" if word in ("assessment", "model") else word,
        "model": model,
        "record": record,
        "problem": problem,
        "notes": notes,
        "events": list(dict.fromkeys(gate.event for gate in checked.gates.values() if name in gate.members)),
        "earlier": [other for other in checked.tasks if name not in checked.behind([other])],
        "levels": list(DEPENDENCE),
        "form": FORMS[word].shown(keys) if word in FORMS else None,
    }
    if not model:
        return values
    return values | {
        "groups": worksheet.groups(model),
        "answers": {node: as_typed(answer) for node, answer in model.network.spell(task.answers).items()},
        "impossible": impossible(model, task.answers),
        "can_conflict": can_conflict(model),
        "fields": partial(shown.field, "tasks", name, "answers"),
        "remarks": {
            **dict.fromkeys(checked.sharers[name].nodes, "shared by all tasks"),
            **dict.fromkeys(checked.sharers[name].cut_off, "no effect beside the shared definition"),
            **{node: f"follows the shared {link.shared}" for node, link in checked.sharers[name].links.items()},
        },
    }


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
