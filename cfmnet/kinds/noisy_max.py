"""`noisy_max`: the leak and each cause that is present yield a state, and the worst wins (Díez 1993; Henrion 1989)."""

from collections.abc import Sequence
from functools import partial
from typing import Annotated, Any

import numpy as np
from pydantic import Discriminator, Tag

from ..core.equation import NoisyMax, Step, printed
from ..core.errors import InputError, KeyedError, under
from ..core.names import listed
from ..core.schema import Figure, Name, Parameter, Part
from .equations.chain import ChainStep
from .equations.ordered import OrderedEquation
from .equations.panel import with_experts
from .equations.slots import ONE_NUMBER, Slot
from .rules import condition


def _form(value: object) -> str:
    by_state = isinstance(value, dict) and not value.keys() & Parameter.model_fields.keys()
    return "<states>" if by_state else "<figure>"


Effect = Annotated[
    Annotated[Figure, Tag("<figure>")] | Annotated[dict[Name, Figure | None], Tag("<states>")], Discriminator(_form)
]


class NoisyMaxFigures(Part):
    """With two states, each figure is the probability of the worse one. With more, it is a mapping by state."""

    leak: Effect | None = None
    """What happens where no cause is present."""
    causes: dict[Name, Effect | None] | None = None
    """For `node=state`, or `node` for `node=yes`: what that cause would bring about alone."""


NoisyMaxKeys = with_experts(
    NoisyMaxFigures, "The leak and each cause that is present yield a state, independently, and the worst wins."
)


class NoisyMaxTable(OrderedEquation):
    """The figures are those of the leak and then of each cause, one for each state but the best."""

    fields = {"noisy_max": (NoisyMaxKeys, "Independent causes, of which the worst wins.")}
    summary = "Noisy-MAX: the leak and each cause that is present act independently, and the worst state wins."
    by_parent = "causes"

    def read_slots(self) -> list[Slot]:
        causes = self._read_causes()
        if len(self.best_to_worst) < 2:
            raise InputError("'noisy_max' needs two states or more.", f"Give {self.name} another.")
        self.parents = tuple(dict.fromkeys(parent for parent, _ in causes))
        self._effects = [np.zeros(self.site.words.size(parent), dtype=int) for parent in self.parents]
        """For each parent and state: the number of its effect, counted from 1; 0 if that state is no cause."""
        for number, (parent, state) in enumerate(causes, 1):
            self._effects[self.parents.index(parent)][state] = number
        present = [self.state_in_words(*cause) for cause in causes]
        slots = self._slots(("leak",), "leak", f"Suppose that none of these holds: {listed(present, 30, '; ')}.")
        for (parent, state), typed, words in zip(causes, causes.values(), present, strict=True):
            name = f"{parent}={self.site.states[parent][state]}"
            slots += self._slots(
                ("causes", typed), name, f"Suppose that {words}, and that nothing else could cause trouble."
            )
        return slots

    def _read_causes(self) -> dict[tuple[str, int], str]:
        """Those that are named; or else, for experts to fill in, every state of a parent but its best."""
        causes: dict[tuple[str, int], str] = {}
        for path, opinion in self.opinions.items():
            for typed in opinion.causes or ():
                with under(*path, "causes", typed):
                    if causes.setdefault(condition(typed, self.site.words), typed) != typed:
                        raise InputError(f"The cause {typed} is spelt in two ways here.", "Keep one.")
        for parent in self.open_parents():
            states = self.site.words.states[parent]
            yes = None if self.site.spec.nodes[parent].ranking or len(states.names) > 2 else states.find("yes")
            worse = [yes] if yes is not None else self.order_of(parent, f"Which states of {parent} are causes?")[1:]
            causes |= {(parent, state): f"{parent}={states.names[state]}" for state in worse}
        if not causes:
            raise InputError(f"No parent of {self.name} has a second state that could be a cause.", "Give one.")
        return causes

    def _slots(self, path: tuple[str, ...], name: str, suppose: str) -> list[Slot]:
        slots, several = [], len(self.best_to_worst) > 2
        for state in self.best_to_worst[1:]:
            word = self.node.states[state]
            question = f"{suppose} How likely is it then that {self.state_in_words(self.name, state)}?"
            slot = Slot(path, name, question, asks=ONE_NUMBER)
            slots.append(slot._replace(path=(*path, word), name=f"{name} -> {word}") if several else slot)
        return slots

    def lookup(self, opinion: Any, slot: Slot) -> tuple[Any, tuple[str, ...]]:
        """In a mapping by state, a state that is left out has the probability 0."""
        several, states = len(self.best_to_worst) > 2, self.site.words.states[self.name]
        path = slot.path[:-1] if several else slot.path
        effect, _ = super().lookup(opinion, slot._replace(path=path))
        if not isinstance(effect, dict):
            if several and effect is not None:
                example = ", ".join(f"{states.names[state]}: 0.1" for state in self.best_to_worst[1:])
                raise KeyedError(
                    f"{self.name} has more than two states, so give a mapping such as {{{example}}}.", path=path
                )
            return effect, path
        with under(*path):
            typed = {states.index(word): word for word in effect}
            numbers = [figure for figure in effect.values() if isinstance(figure, float)]
            if self.best_to_worst[0] in typed and (len(numbers) < len(effect) or abs(sum(numbers) - 1) > 1e-6):
                raise InputError(
                    f"With {states.names[self.best_to_worst[0]]} among them, these must add up to 1.", "Leave it out."
                )
        word = typed.get(states.index(slot.path[-1]) if several else self.best_to_worst[1])
        return (0.0, slot.path) if word is None else (effect[word], (*path, word))

    def put(self, opinion: dict[str, Any], slot: Slot, value: Any, keep: bool = False) -> None:
        """A state that is not answered stays as a blank, since one that is left out would count as 0."""
        super().put(opinion, slot, value, keep)
        if value is not None and len(self.best_to_worst) > 2:
            effect = slot._replace(path=slot.path[:-1]).get(opinion)
            effect |= {state: None for i in self.best_to_worst[1:] if (state := self.node.states[i]) not in effect}

    def check(self, means: np.ndarray) -> None:
        totals = means.reshape(-1, len(self.best_to_worst) - 1).sum(axis=1)
        if totals.max() > 1 + 1e-6:
            path = self.slots[int(totals.argmax()) * (len(self.best_to_worst) - 1)].path[:-1]
            raise KeyedError(
                f"These probabilities add up to {totals.max():.6g}, which is more than 1.", "Lower them.", path=path
            )

    def _alone(self, figures: np.ndarray, number: int) -> np.ndarray:
        """The distribution by rank that the leak, which has number 0, or one cause brings about."""
        count = len(self.best_to_worst) - 1
        worse = figures[number * count : (number + 1) * count]
        total = worse.sum(axis=0, keepdims=True)
        return np.concatenate([np.maximum(1 - total, 0), worse / np.maximum(total, 1)])  # A draw's total may pass 1.

    def _with_parent(self, so_far: np.ndarray, parent: int, figures: np.ndarray, states: np.ndarray) -> np.ndarray:
        """The worse of a state so far and that which one parent brings about."""
        effects = self._effects[parent]
        for state in np.flatnonzero(effects).tolist():
            if (present := states == state).any():
                alone = self._alone(figures, effects[state])
                # Sums of products alone: a difference of cumulative sums would lose the digits of a rare state.
                better = np.concatenate([np.zeros_like(so_far[:1]), np.cumsum(so_far[:-1], axis=0)])
                so_far = np.where(present, so_far * np.cumsum(alone, axis=0) + better * alone, so_far)
        return so_far

    def column(self, figures: np.ndarray, states: np.ndarray) -> np.ndarray:
        by_rank = self._alone(figures, 0)
        for parent, parent_states in enumerate(states):
            by_rank = self._with_parent(by_rank, parent, figures, parent_states)
        return self.in_state_order(by_rank)

    def column_steps(self, figures: Sequence[float], states: Sequence[int], wanted: Sequence[int]) -> list[Step]:
        """A state's probability is that nothing brings about a worse one, less that nothing brings about even this."""
        count, column = len(self.best_to_worst) - 1, self.column_at(figures, states)
        present = [0, *filter(None, (effects[state] for effects, state in zip(self._effects, states, strict=True)))]

        def no_worse_than(rank: int) -> str:
            worse = [list(filter(None, figures[number * count + rank : (number + 1) * count])) for number in present]
            return " x ".join(f"(1 - {' - '.join(map(printed, chances))})" for chances in worse if chances) or "1"

        steps = []
        for state in wanted:
            rank = self.best_to_worst.index(state)
            formula = no_worse_than(rank) + (f" - {no_worse_than(rank - 1)}" if rank else "")
            steps.append((self.node.states[state], f"{formula} = {printed(column[state])}"))
        return steps

    def steps(self) -> list[ChainStep]:
        leak = ChainStep(lambda figures, _: self.in_state_order(self._alone(figures, 0)), None)
        return [leak, *(ChainStep(partial(self._step, i), i) for i in range(len(self.parents)))]

    def _step(self, parent: int, figures: np.ndarray, states: np.ndarray) -> np.ndarray:
        before = np.stack([states[0] == state for state in self.best_to_worst]).astype(float)
        return self.in_state_order(self._with_parent(before, parent, figures, states[1]))

    def as_noisy_max(self, theta: np.ndarray) -> NoisyMax | None:
        """GeNIe's form has one set of figures, and needs a state of each parent that is no cause."""
        if len(self.by_expert) != 1:
            return None
        figures, nothing = self.by_expert[0].at(theta), np.eye(len(self.best_to_worst))[-1]
        alone = [
            np.array([self._alone(figures, n)[::-1] if n else nothing for n in numbers]) for numbers in self._effects
        ]
        if not all((rows[:, -1] == 1).any() for rows in alone):
            return None
        return NoisyMax(self.best_to_worst[::-1], alone, self._alone(figures, 0)[::-1])
