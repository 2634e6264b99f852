"""What the desk shows of a study. The page itself only asks for this and puts it in place."""

from collections.abc import Callable
from typing import Any, NamedTuple

from ...views.pages import notes_worded_by, render
from ..study_file import StudyFile
from .combination import combination_page, set_page
from .combinations import combinations_page
from .event import event_page
from .findings import findings_page
from .history import history_page
from .overview import overview
from .risk import risk_page
from .shared import shared_page
from .shown import Shown, View
from .start import start_page
from .times import times_page


class Page(NamedTuple):
    """A template, and the function that gives its values."""

    template: str
    values: Callable[[Shown, View], dict[str, Any]]
    link: str = ""
    """The text by which every page leads to it, if they do."""


PAGES = {
    "findings": Page("desk_findings.html", findings_page, "Findings"),
    "shared": Page("desk_shared.html", shared_page, "Shared PIFs"),
    "times": Page("desk_times.html", times_page, "Times, crews and places"),
    "combinations": Page("desk_combination_list.html", combinations_page, "Combinations"),
    "risk": Page("desk_risk.html", risk_page, "Cut sets"),
    "history": Page("desk_history.html", history_page, "History"),
    "set": Page("desk_combination.html", set_page),
    "start": Page("desk_basic_events.html", start_page),
}
"""By the view's key `page`, in the order of the work.

Any other view names an event, a task, both, or a combination; with none, the study.
"""
_LINKS = {name: page.link for name, page in PAGES.items() if page.link}


def reply(file: StudyFile, view: View, patience: float | None = None) -> dict[str, Any]:
    """A view's page and the total for the header. `more` says that some figures took longer than `patience` seconds."""
    shown = Shown(file, patience)
    if file.problem:
        total = "No total, since the file cannot be read."
        return {"view": dict(view), "html": html(shown, view), "total": total, "more": False}
    with notes_worded_by(file.for_the_page):
        page = html(shown, view := nearest(shown, view))
        total = render("desk_total.html", total=shown.total)
    return {"view": view, "html": page, "total": total, "more": shown.more}


def nearest(shown: Shown, view: View) -> dict[str, str]:
    """The view without what the study does not have, and with an event's first task open."""
    spec = shown.study.spec
    if view.get("page") in PAGES:
        return dict(view)
    others = {word: value for word, value in view.items() if word not in ("page", "combination", "event", "task")}
    if view.get("combination") in spec.combinations:
        return others | {"combination": view["combination"]}
    known = {word: view[word] for word in ("event", "task") if view.get(word) in getattr(spec, f"{word}s")}
    if not known:  # The keys of a page that is gone do not pass to the first page.
        return others if others == view else {}
    known |= others
    tasks = shown.checked.members(known["event"]) if "event" in known else []
    return known if "task" in known or not tasks else known | {"task": tasks[0]}


def html(shown: Shown, view: View) -> str:
    """All below the page's header."""
    if shown.file.problem:
        return render("desk_unreadable.html", problem=shown.file.problem, is_gone=not shown.file.path.exists())
    page = _page(view)
    common = {"spec": shown.study.spec, "checked": shown.checked, "view": view, "field": shown.field, "shown": shown}
    links = render("desk_pages.html", pages=_LINKS, view=view, is_first=page.values is overview)
    return links + render(page.template, **common, **page.values(shown, view))


def _page(view: View) -> Page:
    if "page" in view:
        return PAGES[view["page"]]
    if "combination" in view:
        return Page("desk_combination.html", combination_page)
    if "event" in view or "task" in view:
        return Page("desk_event.html", event_page)
    return Page("desk_study.html", overview)
