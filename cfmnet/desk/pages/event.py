"""The page of an event, with one of its tasks. It works out nothing of any other event."""

from functools import partial
from typing import Any

from ...results.result import attempt
from ...views.network_picture import event_scene
from .. import figures
from .shown import WAITING, Shown, View
from .task import kinds, options, task_values


def event_page(shown: Shown, view: View) -> dict[str, Any]:
    """The values for desk_event.html. With `network` in the view, the event's is drawn."""
    event = _event(shown, view["event"], is_drawn="network" in view) if "event" in view else None
    task = task_values(shown, view["task"], view.get("link")) if "task" in view else None
    return {"event": event, "task": task, "kinds": kinds(shown), "figures": figures}


def _event(shown: Shown, name: str, *, is_drawn: bool) -> dict[str, Any]:
    checked, members = shown.checked, {}
    result, problem = shown.result(name)
    for member in checked.behind([name]):
        if member in checked.tasks:
            worked = shown.in_time(("task", member), partial(attempt, partial(shown.evaluation.task, member)))
            findings = [finding for finding in shown.findings_of(name) if finding.place[:2] == ("tasks", member)]
            members[member] = {"hep": worked and worked[0] and worked[0].hep, "to_do": shown.to_do(findings, name)}
        elif member != name and member in checked.spec.events:
            within, findings = shown.result(member)[0], shown.findings_of(member)
            members[member] = {"hep": within and within.spread.mean, "to_do": shown.to_do(findings, member)}
    events = list(checked.spec.events)
    place, barred = events.index(name), {*checked.gates[name].members, *checked.resting_on(name)}
    return {
        "name": name,
        "result": result,
        "problem": problem,
        "is_waiting": problem is WAITING,
        "members": members,
        "notes": [note.within(name) for note in result.notes] if result else [],
        "others": {
            title: options(other for other in names if other not in barred)
            for title, names in {"Tasks": checked.tasks, "Events": events}.items()
        },
        "previous": events[place - 1] if place else None,
        "next": next(iter(events[place + 1 :]), None),
        "position": f"{place + 1} of {len(events)}",
        "picture": event_scene(checked, name) if is_drawn else None,
    }
