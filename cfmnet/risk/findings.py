"""What a reviewer would find once the cut sets say which events matter."""

import math
from collections.abc import Iterator

from ..core.figures import figure, percent
from ..core.names import counted, listed
from ..core.notes import Note, Topic
from ..study.checked import CheckedStudy
from ..study.findings import Finding, FindingTopic, from_warning, without_source
from .cut_sets import Requantified


def risk_findings(study: CheckedStudy, totals: Requantified) -> Iterator[Finding]:
    """The warning that some combinations are open gives way to a finding for those that could matter."""
    for warning in totals.warnings:
        if warning.topic is not Topic.UNFINISHED:
            yield from_warning(warning, "risk_model", ("risk_model",))
    yield from _open_combinations(totals)
    yield from _typed_figures(study, totals)


def no_total(why: Note | None) -> Iterator[Finding]:
    """For cut sets that give no total."""
    if why:
        note = Note(why.topic, f"There is no total. {why}")
        yield Finding(FindingTopic.UNFINISHED, "risk_model", note, (("risk_model",),))


def _open_combinations(totals: Requantified) -> Iterator[Finding]:
    """One matters if it could add the share of the total that makes an event significant. So may the rest together."""
    least = totals.thresholds.significant_fussell_vesely * totals.after
    fix = "Assess it as a combination, or give its events the circumstances from which levels are derived."
    for combination in totals.open:
        if combination.would_add > least:
            could_add = _could_add(totals, combination.would_add)
            problem = f"These events stand in one cut set, and their dependence is open. {could_add}"
            name, events = combination.combination, combination.events
            place = ("combinations", name, "levels") if name else ("risk_model", "open", *events)
            yield Finding(
                FindingTopic.OPEN_COMBINATION,
                listed(events, 99),
                Note(Topic.DEPENDENCE, problem, fix),
                (place,),
                events,
            )
    lesser = [combination for combination in totals.open if combination.would_add <= least]
    if (added := math.fsum(combination.would_add for combination in lesser)) > least:
        problem = (
            f"{counted(len(lesser), 'lesser combination')} are open. None matters alone. {_could_add(totals, added)}"
        )
        place = ("risk_model", "open", *lesser[0].events)
        yield Finding(FindingTopic.OPEN_COMBINATION, "risk_model", Note(Topic.DEPENDENCE, problem), (place,))


def _could_add(totals: Requantified, added: float) -> str:
    share = f", which is {percent(added / totals.after)} of it" if 0 < added < totals.after else ""
    return f"Complete dependence would add up to {figure(added)} to the total of {figure(totals.after)}{share}."


def _typed_figures(study: CheckedStudy, totals: Requantified) -> Iterator[Finding]:
    """A typed HEP needs a source. Times and a recovery are the analyst's own work, so a justification will do."""
    for row in (row for row in totals.importance if row.significant):
        typed = {}
        for task in (study.tasks[name] for name in study.behind([row.event]) if name in study.tasks):
            is_justified = bool((task.spec.justification or "").strip())
            if called := [name for name, word in without_source(task).items() if word == "hep" or not is_justified]:
                typed[task.name] = f"the {' and '.join(called)} of {task.name}"
        if typed:
            problem = (
                f"It is significant (Fussell-Vesely {figure(row.fussell_vesely)}, RAW {figure(row.raw)}), and rests on "
                f"a typed figure with no source: {listed(typed.values())}."
            )
            note = Note(Topic.SOURCE, problem, "Name the source, or assess the task with a model.")
            places = tuple(("tasks", task, "source") for task in typed)
            yield Finding(FindingTopic.SIGNIFICANT_BUT_TYPED, row.event, note, places, (row.event,))
