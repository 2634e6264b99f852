"""What the tables from a few numbers share: figures that may be uncertain, named, or given by several experts.

With experts, the table is the weighted mean of their tables, and each draw follows one of them throughout the model.
"""

import functools
import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...core.distributions import Choice, Constant
from ...core.errors import InputError, KeyedError, KeyPath, under
from ...core.kind import Basis, Item, Kind, Listing
from ...core.names import listed
from ...core.schema import Parameter
from ...core.tables import Computed, Formula, Request, Table
from ..columns import figure_in_words
from .worked import Column, worked_table


class Slot(NamedTuple):
    """One of the few numbers."""

    path: tuple[str, ...]
    """Its keys within the table, or within one expert's figures."""
    name: str
    question: str
    amount: bool = False
    figures: Sequence[str] = ("",)
    """What a survey asks of it."""


class Step(NamedTuple):
    """One hidden node of a chain. It has the one before it as a parent, and one of the table's parents."""

    column: Column
    """From one expert's figures, and the states of the node before and of that parent."""
    parent: int | None
    """None for the first, which has neither."""


class FewNumbers(Kind):
    """A subclass says which numbers there are, and how a column follows from one expert's."""

    lost_in_export = "tables from a few numbers as such"
    summary: str
    parents: tuple[str, ...]

    def read_slots(self) -> list[Slot]:
        """Set `parents`, and list the numbers."""
        raise NotImplementedError

    def column(self, figures: np.ndarray, states: np.ndarray) -> np.ndarray:
        """The node's probabilities from one expert's figures, in the order of the slots."""
        raise NotImplementedError

    def steps(self) -> list[Step] | None:
        """The same table as a chain, if it factorises. The last step gives the node's own states."""
        return None

    def check(self, means: np.ndarray) -> None:
        """Refuse one expert's figures that cannot hold together."""

    def lookup(self, opinion: Any, slot: Slot) -> tuple[Any, tuple[str, ...]]:
        """A number as an opinion gives it, if it does, and the keys that lead to it."""
        value = getattr(opinion, slot.path[0])
        for word in slot.path[1:]:
            value = value.get(word) if isinstance(value, dict) else None
        return value, slot.path

    # What subclasses use

    @property
    def opinions(self) -> dict[tuple[str, ...], Any]:
        """The table's own keys, and then each expert's, by the path that leads to them."""
        return {(): self.data} | {("experts", name): own for name, own in (self.data.experts or {}).items()}

    def order_of(self, node: str, why: str) -> list[int]:
        """The positions of a node's states, from the best to the worst."""
        if not (ranking := self.site.spec.nodes[node].ranking):
            example = ", ".join(self.site.states[node])
            raise InputError(f"{why} Give {node} a 'ranking' from its best state to its worst, such as [{example}].")
        return list(map(self.site.words.states[node].index, ranking))

    @functools.cached_property
    def own_order(self) -> list[int]:
        """Without a ranking, a node with two states gets worse towards its failure, or towards yes."""
        worse = self.site.words.states[self.name].find("yes") if self.failure is None else self.failure
        if self.node.ranking or worse is None or len(self.node.states) != 2:
            return self.order_of(self.name, f"'{self.key()}' must know which way {self.name} gets worse.")
        return [1 - worse, worse]

    def in_own_order(self, best_first: Sequence[np.ndarray] | np.ndarray) -> np.ndarray:
        """Probabilities by rank as probabilities by state."""
        return np.stack(np.broadcast_arrays(*(best_first[rank] for rank in np.argsort(self.own_order))))

    def state_in_words(self, node: str, state: int) -> str:
        """`Workload is high`."""
        label, name = self.site.kinds[node].label, self.site.states[node][state].replace("_", " ")
        if node == self.name and state == self.failure:
            return "the crew fails"
        return f"the answer to '{label}' is {name}" if name in ("yes", "no") else f"{label} is {name}"

    def weight_slots(self) -> list[Slot]:
        """One weight for each parent that `weights`, or else `parents`, names. Each parent needs a ranking."""
        typed: dict[str, str] = {}
        named = [((*path, "weights", name), name) for path, own in self.opinions.items() for name in own.weights or ()]
        for path, name in named or [((), name) for name in self.node.parents or ()]:
            with under(*path):
                parent = self.site.words.nodes.name(name)
                self.order_of(
                    parent, f"'{self.key()}' must know which states of {parent} are worse, and never guesses."
                )
                if typed.setdefault(parent, name) != name:
                    raise InputError(f"{parent} is spelt in two ways here.", "Keep one.")
        if not typed:
            raise InputError(f"'{self.key()}' needs 'weights' by parent, or the node's 'parents' to ask experts about.")
        self.parents = tuple(typed)
        self.ranks = [np.argsort(self.order_of(parent, "")) for parent in self.parents]
        labels = [self.site.kinds[parent].label for parent in self.parents]
        return [
            Slot(
                ("weights", name),
                f"weight of {parent}",
                f"How much does {label} matter for {self.label}, among {listed(labels)}? Give 1 to the least of them, "
                "2 to one that matters twice as much, and so on; 0 if it does not matter at all.",
                amount=True,
            )
            for (parent, name), label in zip(typed.items(), labels, strict=True)
        ]

    # The table

    def amounts(self) -> Iterable[str]:
        figures = [
            figure
            for opinion in self.opinions.values()
            for figure in (*(getattr(opinion, "weights", None) or {}).values(), getattr(opinion, "variance", None))
        ]
        return [figure for figure in figures if isinstance(figure, str)]

    def build(self) -> Table | Formula:
        self.slots = self.read_slots()
        self._paths: dict[str, KeyPath] = {}
        self._positions: dict[KeyPath, int] = {}
        experts = [path for path in self.opinions if path] or [()]
        if any(self._source_of(path, slot)[0] is None for path in experts for slot in self.slots):
            self.site.missing.add(self.name)
            self.by_expert: list[list[int]] = []
            even = np.full((len(self.node.states),), 1 / len(self.node.states))
            return worked_table(
                self,
                self.parents,
                [self.site.parameters.add(f"{self.name}: stand-in", Constant(0))],
                lambda figures, _: np.multiply.outer(even, np.ones_like(figures[0])),
                lambda _: Table((), even),
            )
        self.by_expert = [[self._position(path, slot) for slot in self.slots] for path in experts]
        for path, positions in zip(experts, self.by_expert, strict=True):
            with under(*path):
                self.check(np.array([self.site.parameters.distributions[i].mean for i in positions]))
        self._choices = self._choice_of_expert()
        positions = [*self._choices, *itertools.chain(*self.by_expert)]
        self.learns_figures = self.failure is not None or any(
            self.site.parameters.distributions[i].uncertain for i in positions
        )
        return worked_table(self, self.parents, positions, self._mean_column, self._chain if self.steps() else None)

    def _source_of(self, expert: tuple[str, ...], slot: Slot) -> tuple[Any, tuple[str, ...]]:
        """An expert's own figure, or else the table's; and the keys that lead to it."""
        for path in (expert, ()):
            figure, keys = self.lookup(self.opinions[path], slot)
            if figure is not None:
                return figure, (*path, *keys)
        return None, ()

    def _position(self, expert: tuple[str, ...], slot: Slot) -> int:
        """Plain probabilities can learn only on the target, as a branch's HEP can."""
        figure, path = self._source_of(expert, slot)
        parameters = self.site.parameters
        if path not in self._positions:
            name = f"{self.name}: {slot.name}" + (f" ({path[1]})" if path[0] == "experts" else "")
            with under(*path):
                if isinstance(figure, str):
                    return parameters.find(figure, slot.amount)
                said = figure if isinstance(figure, Parameter) else Parameter(value=figure)
                said = said.model_copy(update={"source": said.source or self.node.source})
                position = self._positions[path] = parameters.add_given(name, said, slot.amount)
            if self.failure is None and not parameters.distributions[position].uncertain:
                parameters.distributions[position] = Constant(parameters.distributions[position].mean, slot.amount)
            self._paths[name] = ("nodes", self.name, self.key(), *path)
        return self._positions[path]

    def _choice_of_expert(self) -> list[int]:
        """Tables with the same experts share these parameters, whatever order they list them in."""
        weights = {name: own.weight for name, own in (self.data.experts or {}).items()}
        if len(weights) < 2:
            return []
        panel, site = (
            tuple(sorted((name, weight / sum(weights.values())) for name, weight in weights.items())),
            self.site,
        )
        if panel not in site.choices:
            stream = (next(iter(site.choices.values()))[0] if site.choices else len(site.parameters.names),)
            starts = [0.0, *itertools.accumulate(share for _, share in panel)]
            where = f" on {self.name}" if site.choices else ""
            site.choices[panel] = [
                site.parameters.add(f"trust in {name}{where}", Choice(share, start), stream)
                for (name, share), start in zip(panel, starts, strict=False)
            ]
            site.parameters.apart.update(site.choices[panel])
            site.parameters.experts |= dict(zip(site.choices[panel], sorted(weights), strict=True))
        return [site.choices[panel][sorted(weights).index(name)] for name in weights]

    def _mean_column(self, theta: np.ndarray, states: np.ndarray) -> np.ndarray:
        if not (count := len(self._choices)):
            return self.column(theta, states)
        tables = (
            theta[i] * self.column(own, states)
            for i, own in enumerate(np.split(theta[count:], count))
            if theta[i].any()
        )
        return np.asarray(sum(tables))

    def _chain(self, request: Request) -> Table:
        """With experts, a hidden node says whose figures all the steps use."""
        positions = np.array(list(itertools.chain(*self.by_expert))) + request.offset
        chooser: tuple[str, ...] = ()
        if self._choices:
            chooser = (f"{request.node}#expert",)
            choice = Computed.shared(np.array(self._choices) + request.offset, np.zeros(0), lambda theta, _: theta)
            request.helpers[chooser[0]] = choice.table((), request.parameters)
        steps, size = self.steps() or [], len(self.node.states)
        for i, step in enumerate(steps):
            own = () if step.parent is None else (f"{request.node}#{i - 1}", request.parents[step.parent])
            shape = () if step.parent is None else (size, self.site.words.size(self.parents[step.parent]))
            states = np.moveaxis(np.indices(shape), 0, -1) if shape else np.zeros(0, dtype=int)
            by_expert = positions.reshape(len(self.by_expert), *[1] * len(shape), -1)
            parameter = np.broadcast_to(by_expert, (len(by_expert), *shape, by_expert.shape[-1]))
            constants = np.broadcast_to(states, (len(by_expert), *states.shape))
            link = (
                Computed(parameter, constants, step.column)
                if chooser
                else Computed(parameter[0], constants[0], step.column)
            )
            table = link.table((*chooser, *own), request.parameters)
            if i < len(steps) - 1:
                request.helpers[f"{request.node}#{i}"] = table
        return table

    def numbers(self) -> int:
        return len(self.slots)

    # Its words

    def describe(self) -> Listing:
        experts = [path for path in self.opinions if path] or [()]
        rows = [
            [slot.name, *(figure_in_words(self._source_of(path, slot)[0], slot.amount) for path in experts)]
            for slot in self.slots
        ]
        header = [
            "Given as"
            if not path
            else path[1]
            if (weight := self.opinions[path].weight) == 1
            else f"{path[1]} (weight {weight:g})"
            for path in experts
        ]
        panel = " The table is the mean of the experts' tables." if len(experts) > 1 else ""
        return Listing(self.summary + panel, ["Figure", *header], rows)

    def notes(self, basis: Basis) -> list[str]:
        parameters = basis.network.parameters
        if not (basis.interval and parameters.uncertain.any() and self.by_expert):
            return []
        positions = np.array(self.by_expert)
        exact = ~parameters.uncertain[positions].any(axis=0) & (np.ptp(parameters.mean[positions], axis=0) == 0)
        names = [slot.name for slot, fixed in zip(self.slots, exact, strict=True) if fixed]
        if not np.isnan(basis.share[positions]).any():
            return []
        said = [f"The interval takes these figures of {self.name} as exact: {listed(names, 6)}."] if names else []
        return said + basis.equation_note(self.name, positions.ravel().tolist())

    def questions(self) -> Iterator[Item]:
        for slot in self.slots:
            if not isinstance(self.lookup(self.data, slot)[0], str):  # A named parameter is asked under its name.
                path = ("nodes", self.name)
                yield Item(
                    f"{self.name}: {slot.name}",
                    path,
                    slot.question,
                    figures=slot.figures,
                    amount=slot.amount,
                    table=self,
                )

    def figure_paths(self) -> Mapping[str, KeyPath]:
        return self._paths

    def take_answers(
        self, node: dict[str, Any], answers: Mapping[str, Mapping[str, Any]], weights: Mapping[str, float]
    ) -> None:
        """An expert who leaves a figure out gets the table's own, which is the others' pool if it had none."""
        table = node[self.key()]
        experts = table["experts"] = table.get("experts") or {}
        for name in dict.fromkeys(itertools.chain(*answers.values())):
            experts.setdefault(name, {})
            if weights:
                experts[name]["weight"] = weights[name]
        for slot in self.slots:
            said = answers.get(f"{self.name}: {slot.name}", {})
            for name, estimate in said.items():
                self.put(experts[name], slot, estimate.get("value", estimate))
            if said and all(self.get(own, slot) is not None for own in experts.values()):
                self.put(table, slot, None)
            elif said and self.get(table, slot) is None:
                pooled = {name: own | ({"weight": weights[name]} if weights else {}) for name, own in said.items()}
                self.put(table, slot, {"experts": pooled})
            elif all(self.get(own, slot) is None for own in (table, *experts.values())):
                self.put(table, slot, None, keep=True)

    @staticmethod
    def get(opinion: Any, slot: Slot) -> Any:
        """A number in an opinion's plain data, if it is there."""
        for word in slot.path:
            opinion = opinion.get(word) if isinstance(opinion, dict) else None
        return opinion

    def put(self, opinion: dict[str, Any], slot: Slot, value: Any, keep: bool = False) -> None:
        """Set a number in an opinion's plain data. None removes it, unless it is to `keep` its place as a blank."""
        places = [opinion]
        for word in slot.path[:-1]:
            if not isinstance(places[-1].get(word), dict):
                places[-1][word] = {}
            places.append(places[-1][word])
        places[-1][slot.path[-1]] = value
        for place, word in reversed(list(zip(places, slot.path, strict=True))):
            if not keep and place[word] in (None, {}):
                del place[word]


def weighted_mean(weights: np.ndarray, places: Sequence[np.ndarray], states: np.ndarray) -> np.ndarray:
    """The mean of the parents' places. `places` has each parent's place by state."""
    total = sum(weight * own[state] for weight, own, state in zip(weights, places, states, strict=True))
    return np.asarray(total / np.maximum(weights.sum(axis=0), 1e-300))


def check_weights(means: np.ndarray) -> None:
    """A mean needs some weight."""
    if not means.any():
        raise KeyedError("All the weights are 0.", "Give at least one parent a weight above 0.", path=("weights",))
