"""For equations whose node, and often whose parents, have states that run from the best to the worst."""

import functools
from collections.abc import Sequence

import numpy as np

from ...core.answers import Answers, allowed_states
from ...core.distributions import Domain
from ...core.equation import Step, printed
from ...core.errors import InputError, KeyedError, under
from ...core.names import listed
from .equation import Equation
from .slots import ONE_NUMBER, Slot


class OrderedEquation(Equation):
    """An equation that works by rank."""

    by_parent = "weights"
    """The key whose figures name the parents."""

    def leaves_parents_open(self) -> bool:
        return not any(getattr(opinion, self.by_parent) for opinion in self.opinions.values())

    def open_parents(self) -> tuple[str, ...]:
        """Those to ask experts about, if the table names none."""
        if not self.leaves_parents_open():
            return ()
        if not self.node.parents:
            raise InputError(f"'{self.key()}' needs '{self.by_parent}', or the node's 'parents' to ask experts about.")
        if not (parents := self.site.open_parents[self.name]):
            raise InputError(
                f"Without the cognitive nodes, {self.name} has no parent to ask experts about.",
                f"Give {listed(self.node.parents)} the factors that bear on it as 'parents'.",
            )
        return parents

    def order_of(self, node: str, why: str) -> list[int]:
        """The positions of a node's states, from the best to the worst."""
        if not (ranking := self.site.spec.nodes[node].ranking):
            example = ", ".join(self.site.states[node])
            raise InputError(why, f"Give {node} a 'ranking' from its best state to its worst, such as [{example}].")
        return list(map(self.site.words.states[node].index, ranking))

    @functools.cached_property
    def best_to_worst(self) -> list[int]:
        """Without a ranking, a node with two states gets worse towards its failure, or towards yes."""
        worse = self.site.words.states[self.name].find("yes") if self.failure is None else self.failure
        if self.node.ranking or worse is None or len(self.node.states) != 2:
            return self.order_of(self.name, f"'{self.key()}' must know which way {self.name} gets worse.")
        return [1 - worse, worse]

    def in_state_order(self, best_first: Sequence[np.ndarray] | np.ndarray) -> np.ndarray:
        """Probabilities by rank as probabilities by state."""
        return np.stack(np.broadcast_arrays(*(best_first[rank] for rank in np.argsort(self.best_to_worst))))

    def state_in_words(self, node: str, state: int) -> str:
        """`Workload is high`."""
        label, name = self.site.kinds[node].label, self.site.states[node][state].replace("_", " ")
        if node == self.name and state == self.failure:
            return "the crew fails"
        return f"the answer to '{label}' is {name}" if name in ("yes", "no") else f"{label} is {name}"

    def weight_slots(self) -> list[Slot]:
        """One weight for each parent that `weights` names, or else for each open one. Each needs a ranking."""
        typed: dict[str, str] = {}
        named = [
            ((*path, "weights", name), name)
            for path, opinion in self.opinions.items()
            for name in opinion.weights or ()
        ]
        for path, name in named or [((), name) for name in self.open_parents()]:
            with under(*path):
                parent = self.site.words.nodes.name(name)
                self.order_of(
                    parent, f"'{self.key()}' must know which states of {parent} are worse, and never guesses."
                )
                if typed.setdefault(parent, name) != name:
                    raise InputError(f"{parent} is spelt in two ways here.", "Keep one.")
        self.parents = tuple(typed)
        self.ranks = [np.argsort(self.order_of(parent, "")) for parent in self.parents]
        labels = [self.site.kinds[parent].label for parent in self.parents]
        return [
            Slot(
                ("weights", name),
                f"weight of {parent}",
                f"How much does {label} matter for {self.label}, among {listed(labels)}? Give 1 to the least of them, "
                "2 to one that matters twice as much, and so on; 0 if it does not matter at all.",
                Domain.AMOUNT,
                ONE_NUMBER,
            )
            for (parent, name), label in zip(typed.items(), labels, strict=True)
        ]

    def places_in_words(self, places: Sequence[np.ndarray], answers: Answers) -> Step:
        """Where each possible state of each parent lies on the scale from 0 to 1."""
        words = [
            f"{parent}={self.site.states[parent][state]} {printed(by_state[state])}"
            for parent, by_state in zip(self.parents, places, strict=True)
            for state in range(len(by_state))
            if parent not in answers or allowed_states(answers[parent], len(by_state))[state]
        ]
        return "Places", "; ".join(words)


def weighted_mean_step(
    weights: Sequence[float], places: Sequence[np.ndarray], states: Sequence[int], digits: int = 6
) -> tuple[Step, float]:
    """`weighted_mean` for one context, written out, and its result."""
    mean = float(weighted_mean(np.array(weights), places, np.array(states)))
    terms = " + ".join(
        f"{printed(weight, digits)} x {printed(by_state[state], digits)}"
        for weight, by_state, state in zip(weights, places, states, strict=True)
    )
    total = " + ".join(printed(weight, digits) for weight in weights)
    return ("Mean place", f"({terms}) / ({total}) = {printed(mean, digits)}"), mean


def weighted_mean(weights: np.ndarray, places: Sequence[np.ndarray], states: np.ndarray) -> np.ndarray:
    """The mean of the parents' places. `places` has each parent's place by state."""
    total = sum(weight * by_state[state] for weight, by_state, state in zip(weights, places, states, strict=True))
    return np.asarray(total / np.maximum(weights.sum(axis=0), 1e-300))


def check_weights(means: np.ndarray) -> None:
    """A mean needs some weight."""
    if not means.any():
        raise KeyedError("All the weights are 0.", "Give at least one parent a weight above 0.", path=("weights",))
