"""The events that a fault tree would wrongly take as independent."""

from collections.abc import Hashable, Iterable, Mapping

from ..core.names import key, listed
from ..core.notes import Note, Topic
from ..study.checked import CheckedStudy
from ..study.events import EventResult

_MOST = 10


def dependence_warnings(study: CheckedStudy, events: Mapping[str, EventResult]) -> list[Note]:
    """Ties through a task or a shared node come first, and then those that equal ratings alone make."""
    named = {*study.tasks, *map(key, study.spec.shared)}
    real = _groups((node, event) for event, result in events.items() for node in result.nodes)
    warnings = []
    for group, nodes in real.items():
        through = [str(node) for node in nodes if node in named or key(node) in named] or nodes
        problem = (
            f"{_joined(group)} depend on each other through {listed(through, 4)}, and the fault tree will not know."
        )
        fix, page_fix = _fix(study, group, "under 'combinations'"), _fix(study, group, "under “Combinations”")
        warnings.append(Note(Topic.DEPENDENCE, problem, fix, page_fix=page_fix))
    by_experts = _groups((expert, event) for event, result in events.items() for expert in sorted(result.experts))
    alike = _groups((parameter, event) for event, result in events.items() for parameter in result.parameters)
    only_alike = [group for group in alike if not any(set(group) <= set(tied) for tied in real)]
    for group, experts in by_experts.items():
        if not any(set(group) <= set(tied) for tied in (*real, *alike)):
            problem = (
                f"{_joined(group)} rest on the same experts ({listed(map(str, experts), 4)}). The fault tree will draw "
                "them apart, which misstates the mean of a cut set that holds several of them."
            )
            warnings.append(Note(Topic.DEPENDENCE, problem))
    order = {event: i for i, event in enumerate(events)}
    only_alike.sort(key=lambda group: (-len(group), [order[event] for event in group]))
    weak = [
        Note(
            Topic.DEPENDENCE,
            f"{_joined(group)} have equal ratings, and so share uncertain parameters of one model. The fault tree will "
            "draw them apart, which lowers the mean of a cut set that holds several of them.",
        )
        for i, group in enumerate(only_alike)
        if not any(set(group) <= set(larger) for larger in only_alike[:i])
    ]
    weak_shown = weak[: max(_MOST - len(warnings), 0)]
    shown = [*warnings[:_MOST], *weak_shown]
    if len(warnings) > _MOST:
        problem = f"{len(warnings) - _MOST} more sets of events depend on each other through tasks, nodes or experts."
        shown.append(Note(Topic.DEPENDENCE, problem))
    if unsaid := len(weak) - len(weak_shown):
        shown.append(Note(Topic.DEPENDENCE, f"{unsaid} more sets of events only have equal ratings."))
    return shown


def _fix(study: CheckedStudy, group: tuple[str, ...], where: str) -> str:
    """What is left to do for tied events, given the combinations among them that the study assesses."""
    assessed = [
        name
        for name, combination in study.combinations.items()
        if combination.is_assessed and set(combination.events) <= set(group)
    ]
    if not assessed:
        return f"Where they stand in one cut set, assess them {where}."
    if len(group) == 2:
        return f"Where they stand in one cut set, use the joint HEP of the combination {assessed[0]}."
    return (
        f"Use the joint HEP of {listed(assessed, 4)}. Where another set of them stands in one cut set, assess it "
        f"{where} too."
    )


def _groups(uses: Iterable[tuple[Hashable, str]]) -> dict[tuple[str, ...], list[Hashable]]:
    """For each set of two or more events: what exactly they have in common."""
    users: dict[Hashable, list[str]] = {}
    for thing, event in uses:
        users.setdefault(thing, []).append(event)
    groups: dict[tuple[str, ...], list[Hashable]] = {}
    for thing, events in users.items():
        if len(events) > 1:
            groups.setdefault(tuple(events), []).append(thing)
    return groups


def _joined(events: tuple[str, ...]) -> str:
    return f"{listed(events[:-1])} and {events[-1]}" if len(events) <= 6 else listed(events, 5)
