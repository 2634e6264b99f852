"""The numbers behind the tables: each is learned once and drawn once, however many columns it moves."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache, partial

import numpy as np

from .distributions import Choice, Distribution, Domain
from .errors import InputError, under
from .estimates import distribution_of
from .graphs import connected
from .names import Names
from .schema import Parameter
from .streams import QUANTILE, Source
from .streams import Stream as Stream

MARKS = {"placeholder": "a placeholder", "doubt": "a doubtful figure"}
_CACHED_CELLS, _CACHED_ROWS = 5_000_000, 1000


class _RecentDraws:
    """Networks that are built for other evidence, or for an edited study, mostly have the same distributions."""

    def __init__(self) -> None:
        self._kept: OrderedDict[Hashable, np.ndarray] = OrderedDict()
        self._cells, self._lock = 0, threading.Lock()

    def of(self, key: Hashable, make: Callable[[], np.ndarray], *, keep: bool) -> np.ndarray:
        with self._lock:
            if key in self._kept:
                self._kept.move_to_end(key)
                return self._kept[key]
        draws = make()
        with self._lock:
            if keep and key not in self._kept:
                self._kept[key], self._cells = draws, self._cells + len(draws)
            while self._cells > _CACHED_CELLS or len(self._kept) > _CACHED_ROWS:
                self._cells -= len(self._kept.popitem(last=False)[1])
        return draws


_RECENT = _RecentDraws()


def _draws(distribution: Distribution, source: Source, ranked_by: Source | None, samples: int) -> np.ndarray:
    """Sorting the draws and dealing them out by shared ranks is far faster than working out quantiles."""
    draws = distribution.draw_from(source, samples)
    if ranked_by is None:
        return draws
    ranks = _RECENT.of((ranked_by, samples), lambda: ranked_by.generator().permutation(samples), keep=True)
    return np.asarray(np.sort(draws)[ranks])


@dataclass(frozen=True, eq=False)
class Parameters:
    """All parameters of a network. Tables refer to them by position."""

    names: Sequence[str]
    distributions: Sequence[Distribution]
    about: Mapping[int, Parameter] = field(default_factory=dict)
    """What the file says of a parameter: its text, source and form."""
    streams: Mapping[int, Stream] = field(default_factory=dict)
    """Parameters with one stream are drawn together. Any that is not listed has a stream of its own."""
    apart: frozenset[int] = frozenset()
    """Those that keep their own draws when the others' errors are made to go together: mostly, what records touched."""
    experts: Mapping[int, str] = field(default_factory=dict)
    """The parameters that say whether a draw follows an expert, with that expert's name."""
    panels: Sequence[tuple[int, ...]] = ()
    """Those parameters by panel. In each draw, one of a panel is 1 and the others are 0."""
    races: Mapping[int, Stream] = field(default_factory=dict)
    """By the start of a stream: the race that its experts run in, if not the one that all models share."""
    dirichlets: Sequence[tuple[int, ...]] = ()
    """For each uncertain column of more than two states: each state's share of what the earlier states leave."""
    methods: Sequence[range] = ()
    """For each table such as SPAR-H's: its contexts. Their priors stand for one error, that of the method."""
    quantile_streams: Mapping[int, Stream | None] = field(default_factory=dict)
    """The contexts that are not drawn at their method's one quantile, as in a study, and what they follow instead."""

    def __len__(self) -> int:
        return len(self.names)

    @cached_property
    def mean(self) -> np.ndarray:
        """The mean of each."""
        return np.array([distribution.mean for distribution in self.distributions], dtype=float)

    @cached_property
    def uncertain(self) -> np.ndarray:
        """Which parameters are more than a point value."""
        return np.array([distribution.uncertain for distribution in self.distributions], dtype=bool)

    @property
    def caveats(self) -> list[tuple[int, str, str]]:
        """The numbers that a result must name if it leans on them: each one's position, its mark, and why."""
        return [(i, mark, why) for i, said in self.about.items() for mark in MARKS if (why := getattr(said, mark))]

    def stream(self, i: int) -> Stream:
        """Where its draws come from. Parameters with different streams are tied only by an expert or a quantile."""
        return self.streams.get(i, (i,))

    def quantile_stream(self, i: int) -> Stream | None:
        """For a method's context that has not learned: the stream that says at which quantile each draw lies."""
        if i in self.quantile_streams:
            return self.quantile_streams[i]
        first = self.stream(i)[0]
        for contexts in self.methods:
            if first in contexts and i not in self.apart:
                return contexts.start, QUANTILE
        return None

    def source(self, i: int) -> Stream:
        """The same for all parameters of a model that are one source of uncertainty."""
        return self.quantile_stream(i) or self.stream(i)

    def shared_experts(self, stream: Stream) -> set[str]:
        """The experts whom the draws of this stream follow, and whom other models follow with them."""
        return {name for i, name in self.experts.items() if self.stream(i) == stream and stream[0] not in self.races}

    def draw(self, which: Sequence[int], samples: int, seed: int) -> np.ndarray:
        """Draws, one row a parameter. They follow from its stream and the seed, and not from the query."""
        draws = np.empty((len(which), samples))
        alike: dict[Hashable, int] = {}
        for row, i in enumerate(which):
            # Beyond the room that there is, later rows would only push out the earlier ones.
            keep = row < min(_CACHED_CELLS // samples, _CACHED_ROWS)
            stream, quantile = self.stream(i), self.quantile_stream(i)
            # SPAR-H's 19,440 contexts have a few hundred different priors. At one quantile, equal ones are equal.
            if quantile and not keep and (first := alike.setdefault((self.distributions[i], quantile), row)) != row:
                draws[row] = draws[first]
                continue
            source = Source(seed, stream, self.races.get(stream[0], ()))
            key = self.distributions[i], source, Source(seed, quantile) if quantile else None, samples
            draws[row] = _RECENT.of(key, partial(_draws, *key), keep=keep)
        return draws

    def quantiles(self, i: int, levels: Sequence[float]) -> list[float]:
        """Quantiles of one parameter."""
        return list(map(float, self.distributions[i].quantiles(levels)))

    def span(self, i: int) -> list[float]:
        """From 5 to 95 %. The trust in an expert is 0 or 1 in every draw, so only its mean says anything."""
        return [float(self.mean[i])] * 2 if i in self.experts else self.quantiles(i, (0.05, 0.95))

    def replaced(
        self, new: Mapping[int, Distribution], streams: Mapping[int, Stream] | None = None, apart: Iterable[int] = ()
    ) -> "Parameters":
        """The same parameters, some with other distributions."""
        distributions = [new.get(i, old) for i, old in enumerate(self.distributions)]
        return replace(
            self,
            distributions=distributions,
            streams={**self.streams, **(streams or {})},
            apart=self.apart.union(apart),
        )


@lru_cache(maxsize=64)
def _labelled(label: str, parameters: Parameters) -> list[str]:
    """SPAR-H has 19,440 names, and advice on a study includes it in a network for each answer that it tries."""
    return [f"{label}: {name}" for name in parameters.names]


class ParameterList:
    """Collects parameters while tables are built."""

    def __init__(self, start: Parameters | None = None) -> None:
        start = start if start is not None else Parameters([], [])
        self.names, self.distributions = list(start.names), list(start.distributions)
        self._about, self._streams = dict(start.about), dict(start.streams)
        self.apart, self.experts = set(start.apart), dict(start.experts)
        self._panels, self._races = list(start.panels), dict(start.races)
        self.dirichlets, self.methods = list(start.dirichlets), list(start.methods)
        self._declared = Names([], "")

    def declare(self, declared: Mapping[str, Parameter], domains: Iterable[tuple[str, Domain]]) -> None:
        """Start with the parameters that a file lists by name. Those that `domains` leaves out are probabilities."""
        self._declared = Names(list(declared), "a number, or a name under 'parameters'")
        by_position = {self._declared.find(name): domain for name, domain in domains}
        for position, (name, parameter) in enumerate(declared.items()):
            with under("parameters", name):
                self.add_given(name, parameter, by_position.get(position, Domain.PROBABILITY))

    def find(self, name: str, domain: Domain = Domain.PROBABILITY) -> int:
        """The position of a declared parameter."""
        position = self._declared.index(name)
        if (elsewhere := self.distributions[position].domain) is not domain:
            raise InputError(f"{name} is {domain.value} here, and {elsewhere.value} elsewhere.", "Give each its own.")
        return position

    def add_given(self, name: str, said: Parameter, domain: Domain = Domain.PROBABILITY) -> int:
        """Add a parameter as a file gives it, and return its position."""
        position = self.add(name, distribution_of(name, said, domain))
        self._about[position] = said
        return position

    def add(self, name: str, distribution: Distribution, stream: Stream | None = None) -> int:
        """Add a parameter that a method works out, and return its position."""
        if stream:
            self._streams[len(self.names)] = stream
        self.names.append(name)
        self.distributions.append(distribution)
        return len(self.names) - 1

    def add_panel(self, trust: Mapping[str, Choice]) -> list[int]:
        """Add, by name, the parameters that say whom a draw follows. Panels that overlap are one source."""
        positions = [self.add(name, choice) for name, choice in trust.items()]
        self._panels.append(tuple(positions))
        self.apart.update(positions)
        self.experts |= {i: choice.expert for i, choice in zip(positions, trust.values(), strict=True)}
        for group in connected([[self.experts[i] for i in panel] for panel in self._panels]):
            members = [i for k in group for i in self._panels[k]]
            self._streams |= dict.fromkeys(members, (members[0],))
        return positions

    def extend(self, names: Sequence[str], distributions: Sequence[Distribution]) -> np.ndarray:
        """Add many, and return their positions."""
        start = len(self.names)
        self.names += names
        self.distributions += distributions
        return np.arange(start, len(self.names))

    def include(self, label: str, other: Parameters, *, independent: bool = False) -> int:
        """Add another model's parameters under its label, and return the position of the first.

        Its experts are those of the same name in the other models, unless it is to be `independent` of them.
        """
        start = len(self.names)
        self.extend(_labelled(label, other), other.distributions)
        self._about |= {start + i: said for i, said in other.about.items()}
        self._streams |= {start + i: (start + first, *rest) for i, (first, *rest) in other.streams.items()}
        self.apart.update(start + i for i in other.apart)
        self.experts |= {start + i: expert for i, expert in other.experts.items()}
        self._panels += [tuple(start + i for i in panel) for panel in other.panels]
        if independent:
            self._races |= {start + other.stream(i)[0]: (start + 1,) for i in other.experts}
        self.dirichlets += [tuple(start + i for i in shares) for shares in other.dirichlets]
        self.methods += [range(start + contexts.start, start + contexts.stop) for contexts in other.methods]
        return start

    def finish(self) -> Parameters:
        """The collected parameters."""
        return Parameters(
            self.names,
            self.distributions,
            self._about,
            self._streams,
            frozenset(self.apart),
            self.experts,
            self._panels,
            self._races,
            self.dirichlets,
            self.methods,
        )
