"""The order and the levels in a set of events that has no combination of its own. They depend on no HEP."""

import functools
import itertools
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ..core.errors import KeyedError
from ..core.graphs import find_cycle, reach
from ..core.names import key
from ..study.checked import CheckedStudy
from ..study.kept import Kept
from ..study.levels import Link, derived_link
from ..study.schema import Circumstances

MOST_ORDERS = 720
"""All the orders of six events that come at one time."""
_EVENT_KEYS = {"same_crew": "crew", "same_place": "place", "extra_cues": "own_cue"}
_ON_A_PAGE = {"crew": "the crews", "place": "the places", "own_cue": "a word on its own cue"}


class Step(NamedTuple):
    """An event in its place."""

    event: str
    links: tuple[Link, ...]
    """The one that gives the highest conditional HEP holds. The first event has none."""


class Group(NamedTuple):
    """The pre-initiators of a set, or its post-initiators."""

    events: tuple[str, ...]
    assessed: tuple[str, ...]
    """The assessed combinations within it."""
    orders: tuple[tuple[Step, ...], ...]
    """Several, where events come at one time and their order changes a level."""
    possible_firsts: tuple[str, ...]
    contradictory: tuple[str, ...] = ()
    """The assessed combinations whose orders cannot all hold."""
    has_untried_orders: bool = False
    is_order_free: bool = False
    """Without derived levels, every order that the combinations allow gives the same product."""


class SetLevels:
    """What the study says of how the events of any set depend on each other."""

    def __init__(self, study: CheckedStudy) -> None:
        self._study, self._events = study, study.spec.events
        self._pre_initiators = {name for name, event in self._events.items() if event.kind == "pre-initiator"}
        self._times = {name: event.at for name, event in self._events.items() if event.at is not None}
        self._derived: dict[tuple[str, str, int], Link] = {}
        self._groups: dict[frozenset[str], list[Group]] = {}
        self._fingerprints: dict[tuple[str, ...], Hashable] = {}
        self._by_first: dict[str, list[str]] = {}
        self.named: dict[frozenset[str], str] = {}
        """Each combination by its events, assessed or not."""
        for name, combination in study.combinations.items():
            if (first := self.named.setdefault(frozenset(combination.events), name)) != name:
                raise KeyedError(
                    f"{first} and {name} have the same events, so a cut set could mean either.",
                    "Keep one.",
                    path=("combinations", name),
                )
            if combination.is_assessed:
                self._by_first.setdefault(combination.events[0], []).append(name)

    def groups(self, events: frozenset[str]) -> list[Group]:
        """The pre-initiators, then the others. One that a combination ties to a post-initiator goes with those."""
        if events not in self._groups:
            self._groups[events] = self._grouped(events)
        return self._groups[events]

    def fingerprint(self, events: tuple[str, ...]) -> Hashable:
        """Equal for two studies that give this set the same orders and levels. None if answers bear on a level."""
        if events not in self._fingerprints:
            study, members = self._study, frozenset(events)
            names = filter(None, [self.named.get(members), *self._assessed_within(members)])
            combinations = {name: study.combinations[name] for name in names}
            circumstances = map(study.circumstances.__getitem__, events)
            self._fingerprints[events] = (
                None
                if any(combination.has_changes for combination in combinations.values())
                else (study.spec.dependence, *combinations.items(), *circumstances)
            )
        return self._fingerprints[events]

    def _assessed_within(self, events: frozenset[str]) -> dict[str, tuple[str, ...]]:
        combinations = self._study.combinations
        return {
            name: combinations[name].events
            for event in sorted(events)
            for name in self._by_first.get(event, ())
            if events.issuperset(combinations[name].events)
        }

    def _grouped(self, events: frozenset[str]) -> list[Group]:
        ordered, within = sorted(events), self._assessed_within(events)
        post = {event for event in events if not self._is_pre_initiator(event)}
        if within and len(post) < len(events):
            tied = {event: [e for members in within.values() if event in members for e in members] for event in events}
            post = set(reach(tied, post))
        parts = [event for event in ordered if event not in post], [event for event in ordered if event in post]
        return [
            self._group(tuple(part), tuple(name for name in within if within[name][0] in part))
            for part in parts
            if part
        ]

    def larger_mean_first(self, group: Group, means: Mapping[str, float]) -> tuple[Step, ...]:
        """The order to show where it moves no figure: that of the combinations, then of `at`, then of the means."""
        assessed = () if group.contradictory else group.assessed
        by_mean = sorted(group.events, key=lambda event: -means[event])
        order = next(self._orders(by_mean, self._earlier(group.events, assessed)))
        return tuple(self._steps(order, assessed, derives=False))

    def _is_pre_initiator(self, event: str) -> bool:
        return event in self._pre_initiators

    def _without_time(self, events: Sequence[str]) -> list[str]:
        return [event for event in events if event not in self._pre_initiators and event not in self._times]

    def _earlier(self, events: Sequence[str], assessed: Sequence[str]) -> dict[str, list[str]]:
        """For each event, those that come right before it in these combinations."""
        earlier: dict[str, list[str]] = {event: [] for event in events}
        for name in assessed:
            for before, event in itertools.pairwise(self._study.combinations[name].events):
                earlier[event].append(before)
        return earlier

    def _group(self, events: tuple[str, ...], assessed: tuple[str, ...]) -> Group:
        earlier, combinations = self._earlier(events, assessed), self._study.combinations
        if len(assessed) > 1 and (cycle := find_cycle(earlier)):
            named = tuple(name for name in assessed if len(set(cycle).intersection(combinations[name].events)) > 1)
            unlinked = tuple(Step(event, (Link(None, ""),) if i else ()) for i, event in enumerate(events))
            return Group(events, assessed, (unlinked,), events, contradictory=named, is_order_free=True)
        has_times = not self._without_time(events) and not all(map(self._is_pre_initiator, events))
        derives = has_times and self._study.spec.dependence is not None
        orders = list(itertools.islice(self._orders(events, earlier), MOST_ORDERS + 1 if derives else 1))
        # A combination may still put a post-initiator before the pre-initiators.
        post = [event for event in events if not self._is_pre_initiator(event) and not earlier[event]]
        return Group(
            events,
            assessed,
            orders=tuple(tuple(self._steps(order, assessed, derives)) for order in orders[:MOST_ORDERS]),
            possible_firsts=(*self._next(events, earlier), *self._next(post, earlier)),
            has_untried_orders=len(orders) > MOST_ORDERS,
            is_order_free=not derives,
        )

    def _next(self, left: Sequence[str], earlier: Mapping[str, list[str]]) -> list[str]:
        """The events that may come first among these."""
        ready = [event for event in left if not earlier[event] or set(left).isdisjoint(earlier[event])]
        if not self._pre_initiators.isdisjoint(ready):
            return list(filter(self._is_pre_initiator, ready))
        if self._times.keys().isdisjoint(ready):
            return ready
        soonest = min(self._times[event] for event in ready if event in self._times)
        return [event for event in ready if self._times.get(event, soonest) == soonest]

    def _orders(self, left: Sequence[str], earlier: Mapping[str, list[str]]) -> Iterator[tuple[str, ...]]:
        if len(left) == 1:
            yield (left[0],)
            return
        for first in self._next(left, earlier):
            for rest in self._orders([event for event in left if event != first], earlier):
                yield first, *rest

    def _steps(self, order: Sequence[str], assessed: Sequence[str], derives: bool) -> Iterator[Step]:
        combinations = {name: self._study.combinations[name] for name in assessed}
        post: list[str] = []
        for event in order:
            giving = {
                name: combination for name, combination in combinations.items() if event in combination.events[1:]
            }
            links = []
            for name, combination in giving.items():
                link = combination.links[combination.events.index(event) - 1]
                links.append(link._replace(reason=", ".join(filter(None, [link.reason, f"as assessed in {name}"]))))
            if not self._is_pre_initiator(event):
                if derives and post and not any(post[-1] in combination.events for combination in giving.values()):
                    if not any(link.level == "complete" for link in links):
                        links.append(self._derived_link(post[-1], event, len(post) + 1))
                elif not post and not links and event != order[0]:
                    links.append(Link("zero", "the events before it are pre-initiators"))
                post.append(event)
            if not links and event != order[0]:
                lacking = self._without_time(order) if self._study.spec.dependence else []
                links.append(_without_a_time(lacking[0]) if lacking else Link(None, ""))
            yield Step(event, tuple(links))

    def _derived_link(self, before: str, event: str, place: int) -> Link:
        if (before, event, place) not in self._derived:
            first, second, dependence = self._events[before], self._events[event], self._study.spec.dependence
            assert dependence and first.at is not None and second.at is not None
            circumstances = {
                "same_crew": _are_same(first.crew, second.crew),
                # 0.4 - 0.1 is a little more than 0.3.
                "close_in_time": abs(second.at - first.at) <= dependence.close_within * (1 + 1e-9),
                "same_place": _are_same(first.place, second.place),
                "extra_cues": second.own_cue,
            }
            self._derived[before, event, place] = _link_despite_gaps(tuple(circumstances.items()), place)
        return self._derived[before, event, place]


def set_levels(study: CheckedStudy, kept: Kept) -> SetLevels:
    """Those of an earlier version of the study, if they still hold. No answer changes them."""
    behind = study.spec.dependence, study.circumstances, list(study.combinations.items())
    return kept.latest("levels", behind, lambda: SetLevels(study))


def _without_a_time(event: str) -> Link:
    return Link(None, f"{event} has no 'at'", page_reason=f"{event} has no time")


def _are_same(first: str | None, second: str | None) -> bool | None:
    return key(first) == key(second) if first and second and key(first) and key(second) else None


@functools.cache
def _link_despite_gaps(circumstances: tuple[tuple[str, bool | None], ...], place: int) -> Link:
    """A missing circumstance leaves the level open only if it could change it."""
    known = {word: holds for word, holds in circumstances if holds is not None}
    if (link := derived_link(Circumstances(**known), place)).level:
        return link
    missing = [word for word, holds in circumstances if holds is None]
    levels = {
        filled: derived_link(Circumstances(**known, **dict(zip(missing, filled, strict=True))), place).level
        for filled in itertools.product((False, True), repeat=len(missing))
    }
    needed = [
        _EVENT_KEYS[word]
        for i, word in enumerate(missing)
        if any(level != levels[(*filled[:i], True, *filled[i + 1 :])] for filled, level in levels.items())
    ]
    if needed:
        reason = "it cannot be derived without {}".format
        keys, titles = (f"'{word}'" for word in needed), (_ON_A_PAGE[word] for word in needed)
        return Link(None, reason(" and ".join(keys)), page_reason=reason(" and ".join(titles)))
    return Link(levels.popitem()[1], f"the least for event {place} in the sequence, whatever is missing")
