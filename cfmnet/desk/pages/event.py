"""The page of an event, with one of its tasks."""

from functools import partial
from typing import Any

from ...results.result import attempt
from .. import figures
from .shown import Shown, View, to_do
from .task import kinds, task_values


def event_page(shown: Shown, view: View) -> dict[str, Any]:
    """The values for desk_event.html."""
    event = _event(shown, view["event"]) if "event" in view else None
    task = task_values(shown, view["task"]) if "task" in view else None
    return {"event": event, "task": task, "kinds": kinds(shown), "figures": figures}


def _event(shown: Shown, name: str) -> dict[str, Any]:
    checked, members = shown.checked, {}
    for member in checked.behind([name]):
        if member in checked.tasks:
            result = attempt(partial(shown.evaluation.task, member))[0]
            findings = (finding for finding in shown.findings if finding.place[:2] == ("tasks", member))
            members[member] = {"hep": result and result.hep, "to_do": to_do(findings)}
        elif member != name and member in checked.spec.events:
            row = shown.row(member)
            members[member] = {"hep": row["result"] and row["result"].spread.mean, "to_do": row["to_do"]}
    direct = checked.gates[name].members
    events = [other for other in checked.spec.events if name not in checked.behind([other])]
    others = {"Tasks": list(checked.tasks), "Events": events}
    return shown.row(name) | {
        "members": members,
        "others": {what: [other for other in names if other not in direct] for what, names in others.items()},
    }
