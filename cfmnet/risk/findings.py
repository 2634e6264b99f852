"""What a reviewer would find once the cut sets say which events matter."""

import math
from collections.abc import Iterable, Iterator, Sequence

from ..core.figures import figure, percent
from ..core.names import counted, listed
from ..core.notes import Note, Topic
from ..study.checked import CheckedStudy
from ..study.findings import Finding, FindingTopic, from_warning, without_source
from ..study.schema import RiskModel
from .cut_sets import CutSetCombination, Requantified, combination_of, rank
from .importance import Importance, importances
from .total import RiskTotal


def risk_findings(study: CheckedStudy, totals: Requantified) -> Iterator[Finding]:
    """The warning that some combinations are open gives way to a finding for those that could matter."""
    for warning in totals.warnings:
        if warning.topic is not Topic.UNFINISHED:
            yield from_warning(warning, "risk_model", ("risk_model",))
    least = totals.thresholds.significant_fussell_vesely * totals.after
    yield from _open_combinations(totals.open, least, totals.after)
    yield from _lesser_combinations(totals.open, least, totals.after)
    yield from _typed_figures(study, totals.importance)


def risk_findings_on(risk: RiskTotal, thresholds: RiskModel, events: Sequence[str]) -> Iterator[Finding]:
    """Those of `risk_findings` that concern these events, without the work for the others."""
    total, named = risk.total(), set(events)
    sets = [members for members in risk.hardware if len(members) > 1 and not named.isdisjoint(members)]
    combinations = sorted((combination_of(risk, members) for members in sets), key=rank)
    still_open = [combination for combination in combinations if combination.basis == "open"]
    yield from _open_combinations(still_open, thresholds.significant_fussell_vesely * total, total)
    yield from _typed_figures(risk.evaluation.study, importances(risk, thresholds, events))


def no_total(why: Note | None) -> Iterator[Finding]:
    """For cut sets that give no total."""
    if why:
        note = Note(why.topic, f"There is no total. {why}", page_problem=f"There is no total. {why.on_a_page()}")
        yield Finding(FindingTopic.UNFINISHED, "risk_model", note, (("risk_model",),))


def _open_combinations(still_open: Sequence[CutSetCombination], least: float, total: float) -> Iterator[Finding]:
    """One matters if it could add the share of the total that makes an event significant."""
    fix = "Assess it as a combination, or give its events the circumstances from which levels are derived."
    for combination in still_open:
        if combination.would_add > least:
            could_add = _could_add(total, combination.would_add)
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


def _lesser_combinations(still_open: Sequence[CutSetCombination], least: float, total: float) -> Iterator[Finding]:
    """Those that do not matter alone may do so together."""
    lesser = [combination for combination in still_open if combination.would_add <= least]
    if (added := math.fsum(combination.would_add for combination in lesser)) > least:
        problem = (
            f"{counted(len(lesser), 'lesser combination')} are open. None matters alone. {_could_add(total, added)}"
        )
        place = ("risk_model", "open", *lesser[0].events)
        yield Finding(FindingTopic.OPEN_COMBINATION, "risk_model", Note(Topic.DEPENDENCE, problem), (place,))


def _could_add(total: float, added: float) -> str:
    share = f", which is {percent(added / total)} of it" if 0 < added < total else ""
    return f"Complete dependence would add up to {figure(added)} to the total of {figure(total)}{share}."


def _typed_figures(study: CheckedStudy, importance: Iterable[Importance]) -> Iterator[Finding]:
    """A typed HEP needs a source. Times and a recovery are the analyst's own work, so a justification will do."""
    for row in (row for row in importance if row.significant):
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
