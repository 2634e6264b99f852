"""The joint HEP of any set of events that stands in a cut set. docs/methods/combinations.md has the rules."""

import itertools
import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple, TypeVar

from ..core.names import listed
from ..core.notes import Note, Topic
from ..study.evaluation import Evaluation
from ..study.levels import LevelOrAnswers, Link
from .joint_heps import REASONS, Joint, after_failure, in_words, joint_hep, largest, passing_notes
from .set_levels import MOST_ORDERS, Group, SetLevels, Step, set_levels

T = TypeVar("T")
_SPARE_FIGURES = 12
"""How many figures a set keeps beyond the one for each of its events, which their RAW needs."""


class _GroupHep(NamedTuple):
    """The figures of a group, in the order that holds."""

    group: Group
    steps: tuple[Step, ...]
    terms: dict[str, float]
    """By the keys of `REASONS`, or in words for an assessed combination within the group."""


class Factor(NamedTuple):
    """One event in the product of a group's conditional HEPs."""

    event: str
    mean: float
    level: LevelOrAnswers | None
    conditional: float


class WorkedGroup(NamedTuple):
    """The way to the joint HEP of a set's pre-initiators, or of its post-initiators."""

    factors: list[Factor]
    by_levels: float
    decided_by: str
    """A key of `REASONS`, or else it is `within` that decides."""
    within: Joint | None
    """The assessed combination that decides, times the other events' means."""
    joint: float


@dataclass(eq=False)
class SetHep:
    """A set's joint HEP. All that explains it waits until it is asked for."""

    joint: float
    combination: str | None
    """The study's combination with exactly these events, assessed or not."""
    means: Mapping[str, float]
    _evaluation: Evaluation
    _levels: SetLevels
    _groups: list[_GroupHep]
    _is_assessed: bool = False

    @cached_property
    def events(self) -> tuple[str, ...]:
        """In the order that holds, with the pre-initiators first."""
        return tuple(step.event for steps in self._steps for step in steps)

    @cached_property
    def basis(self) -> Literal["assessed", "derived", "open"]:
        """`open` if any event that needs a level has none, or may have a higher one."""
        if self._is_assessed:
            return "assessed"
        # A level that is open in any order could make that order the highest.
        steps = (step for part in self._groups for order in part.group.orders for step in order)
        return "derived" if all(link.level for step in steps for link in step.links) else "open"

    @cached_property
    def levels(self) -> list[LevelOrAnswers | None]:
        """For each event after the first; None where it is open. The first post-initiator after others has `zero`."""
        return [link.level if link else "zero" for steps in self._steps for link in map(self._link, steps)][1:]

    @property
    def independent(self) -> float:
        """What a fault tree would take."""
        return math.prod(self.means.values())

    @property
    def bound(self) -> float:
        """The most that any levels could give: complete dependence on the event that may come first."""
        firsts = (self.means[event] for part in self._groups for event in part.group.possible_firsts)
        is_one = self._is_assessed or len(self.means) < 2
        return max(self.joint, *firsts, 0.0 if is_one else self._evaluation.study.spec.minimum_joint_hep)

    @property
    def how(self) -> str:
        """How the joint HEP came about, in a sentence."""
        return self._how(on_a_page=False)

    @property
    def page_how(self) -> str:
        """The same for a reader who sees no file."""
        return self._how(on_a_page=True)

    def _how(self, *, on_a_page: bool) -> str:
        parts = []
        for part, steps in zip(self._groups, self._steps, strict=True):
            words = in_words([step.event for step in steps], list(map(self._link, steps)), on_a_page=on_a_page)
            word = largest(part.terms)
            has_level = any(link.level for step in steps for link in step.links)
            reason = REASONS.get(word, word) if has_level or word != "dependence" else "the product of the means"
            parts.append(f"{words}; decided by {reason}" if len(steps) > 1 else words)
        how = "; times, since pre-initiators stand apart, ".join(parts)
        if self.joint > math.prod(max(part.terms.values()) for part in self._groups) * (1 + 1e-9):
            how += f"; raised by {REASONS['network']} between the two"
        return f"{self.basis.capitalize()}: {how}."

    @property
    def worked(self) -> list[WorkedGroup]:
        """The joint HEP is their product, unless what the groups share raises it."""
        groups = []
        for part, steps in zip(self._groups, self._steps, strict=True):
            factors = []
            for step in steps:
                mean, link = self.means[step.event], self._link(step)
                after = after_failure(self._evaluation, step.event, mean, link) if link else mean
                factors.append(Factor(step.event, mean, link.level if link else None, after))
            word = largest(part.terms)
            name = next((name for name in part.group.assessed if word == _within(name)), None)
            within = joint_hep(self._evaluation, name, self.means) if name else None
            groups.append(WorkedGroup(factors, part.terms["dependence"], word, within, part.terms[word]))
        return groups

    @property
    def notes(self) -> list[Note]:
        """What a reader would not expect of it, under the set's name."""
        notes = list(self._shared_parameters())
        for part, steps in zip(self._groups, self._steps, strict=True):
            word, means = largest(part.terms), {step.event: self.means[step.event] for step in steps}
            if len(steps) > 1:
                notes += passing_notes(means, self.joint, word)
            if len(part.group.orders) > 1 and not self._has_larger_mean_first(part, steps):
                problem = (
                    "Some of these events come at one time. Of their orders, the one with the highest joint HEP holds."
                )
                fix = "To settle the order, give each its own"
                notes.append(Note(Topic.DEPENDENCE, problem, f"{fix} 'at'.", page_fix=f"{fix} time."))
        return [note.about(self._name) for note in notes]

    @property
    def warnings(self) -> list[Note]:
        """What may make it too low."""
        warnings = []
        for group in (part.group for part in self._groups):
            if group.contradictory:
                problem = (
                    f"The combinations {listed(group.contradictory)} put their events in orders that contradict each "
                    "other. A set that holds them all gets no levels: only the highest of their joint HEPs, times the "
                    "other events' means."
                )
                warnings.append(
                    Note(Topic.DEPENDENCE, problem, "Put the events in one order, or assess the whole set.")
                )
            if group.has_untried_orders:
                problem = (
                    f"So many of these events come at one time that only {MOST_ORDERS} of their orders were tried."
                )
                note = Note(Topic.DEPENDENCE, problem, "Give each its own 'at'.", page_fix="Give each its own time.")
                warnings.append(note.about(self._name))
        return warnings

    @property
    def _name(self) -> str:
        return self.combination or listed(self.events)

    @cached_property
    def _steps(self) -> list[tuple[Step, ...]]:
        return [
            self._levels.larger_mean_first(part.group, self.means) if part.group.is_order_free else part.steps
            for part in self._groups
        ]

    def _link(self, step: Step) -> Link | None:
        """The link that holds; of equals, one with a level."""
        if len(step.links) < 2:
            return step.links[0] if step.links else None
        mean = self.means[step.event]
        return max(
            step.links, key=lambda link: (after_failure(self._evaluation, step.event, mean, link), bool(link.level))
        )

    def _has_larger_mean_first(self, part: _GroupHep, steps: tuple[Step, ...]) -> bool:
        def means(order: tuple[Step, ...]) -> list[float]:
            return [self.means[step.event] for step in order]

        return means(steps) == max(map(means, part.group.orders))

    def _shared_parameters(self) -> Iterator[Note]:
        """Any level above zero outweighs what shared parameters add."""
        event, levels = self._evaluation.event, dict(zip(self.events[1:], self.levels, strict=True))
        for first, second in itertools.combinations(self.events, 2):
            if levels[second] in (None, "zero") and not event(first).parameters.isdisjoint(event(second).parameters):
                yield Note(
                    Topic.DEPENDENCE,
                    f"{first} and {second} share uncertain parameters of one model. The joint HEP leaves that out: if "
                    "the model's figure is too low for one, it is too low for both.",
                )
                return


def _within(combination: str) -> str:
    return f"the combination {combination}, times the other events' means"


class SetHeps:
    """A set's order and levels are worked out once, so that its joint HEP under other means is quick."""

    def __init__(self, evaluation: Evaluation) -> None:
        self._evaluation, self._levels = evaluation, set_levels(evaluation.study, evaluation.kept)
        self._figures: dict[tuple[str, ...], dict[Hashable, Any]] = {}
        self._at_present_means: dict[frozenset[str], SetHep] = {}
        self._assessed: dict[tuple[str, tuple[float, ...]], Joint] = {}

    def kept(self, events: tuple[str, ...], what: Hashable, work: Callable[[], T]) -> T:
        """A figure of one set. It outlasts each edit that leaves the set's events and levels as they are."""
        if (figures := self._figures.get(events)) is None:
            figures = self._figures[events] = self._earlier_figures(events)
        figure: T | None = figures.get(what)
        if figure is None:
            if len(figures) > len(events) + _SPARE_FIGURES:
                figures.clear()
            figure = figures[what] = work()
        return figure

    def _earlier_figures(self, events: tuple[str, ...]) -> dict[Hashable, Any]:
        evaluation, levels = self._evaluation, self._levels.fingerprint(events)
        if levels is None:
            return {}
        settings = evaluation.samples, evaluation.seed, evaluation.study.spec.minimum_joint_hep
        return evaluation.kept.latest(("set", events), (settings, levels, *map(evaluation.fingerprint, events)), dict)

    def of(self, events: Iterable[str], means: Mapping[str, float] | None = None) -> SetHep:
        """Of these events, in any order. `means` takes the place of some events' means, and of no other's."""
        members = frozenset(events)
        if members not in self._at_present_means:
            present = {event: self._evaluation.mean(event) for event in sorted(members)}
            self._at_present_means[members] = self._set_hep(members, present, {})
        set_hep = self._at_present_means[members]
        if not means:
            return set_hep
        moved = {event: means[event] for event, mean in set_hep.means.items() if means.get(event, mean) != mean}
        return self._set_hep(members, {**set_hep.means, **moved}, moved) if moved else set_hep

    def _set_hep(self, events: frozenset[str], means: dict[str, float], moved: Mapping[str, float]) -> SetHep:
        name, combinations = self._levels.named.get(events), self._evaluation.study.combinations
        if name and combinations[name].is_assessed:
            joint, (order, links, _) = self._joint(name, means), combinations[name]
            steps = (Step(order[0], ()), *(Step(event, (link,)) for event, link in zip(order[1:], links, strict=True)))
            part = _GroupHep(Group(order, (), (steps,), order[:1]), steps, joint.terms)
            return SetHep(joint.joint, name, means, self._evaluation, self._levels, [part], _is_assessed=True)
        parts = [self._group_hep(group, means, moved) for group in self._levels.groups(events)]
        product = math.prod([max(part.terms.values()) for part in parts])
        if len(parts) > 1 and self._evaluation.are_tied(*(part.group.events for part in parts)):
            product = max(product, self._evaluation.at_means(events, moved))
        return SetHep(product, name, means, self._evaluation, self._levels, parts)

    def _joint(self, name: str, means: Mapping[str, float]) -> Joint:
        key = name, tuple(means[event] for event in self._evaluation.study.combinations[name].events)
        if key not in self._assessed:
            self._assessed[key] = joint_hep(self._evaluation, name, means)
        return self._assessed[key]

    def _group_hep(self, group: Group, means: Mapping[str, float], moved: Mapping[str, float]) -> _GroupHep:
        if len(group.events) == 1:
            return _GroupHep(group, group.orders[0], {"dependence": means[group.events[0]]})
        products = [self._by_levels(order, means) for order in group.orders]
        highest, steps = max(products), group.orders[0]
        if len(products) > 1:
            best = (order for order, p in zip(group.orders, products, strict=True) if p >= highest * (1 - 1e-12))
            steps = max(best, key=lambda order: [means[step.event] for step in order])
        terms, minimum = {"dependence": highest}, self._evaluation.study.spec.minimum_joint_hep
        for name in group.assessed:
            joint = self._joint(name, means)
            others = math.prod([means[event] for event in group.events if event not in joint.combination.events])
            terms[_within(name)] = joint.joint * others
            minimum = min(minimum, joint.joint)
        terms["network"], terms["minimum"] = self._evaluation.at_means(group.events, moved), minimum
        return _GroupHep(group, steps, terms)

    def _by_levels(self, order: tuple[Step, ...], means: Mapping[str, float]) -> float:
        product = 1.0
        for event, links in order:
            mean = means[event]
            highest = mean
            for link in links:
                if link.level:
                    highest = max(highest, after_failure(self._evaluation, event, mean, link))
            product *= highest
        return product
