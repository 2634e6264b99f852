"""`experts`: the weighted mean of several experts' figures, for a node without parents."""

from collections.abc import Iterator
from typing import Annotated, Any

import numpy as np
from pydantic import Discriminator, Field, Tag

from ..core.errors import InputError, under
from ..core.figures import figure
from ..core.kind import Item, Kind, Listing, Opinions
from ..core.names import listed
from ..core.schema import Name, Positive, Probability
from ..core.tables import Table
from .columns import asked_state, distribution, figures_in_words, how_often, marginal

ExpertAnswer = Annotated[
    Annotated[Probability, Tag("<one>")] | Annotated[dict[Name, Probability], Tag("<map>")],
    Discriminator(lambda value: "<map>" if isinstance(value, dict) else "<one>"),
]
ExpertAnswers = Annotated[
    Annotated[list[ExpertAnswer], Field(min_length=1), Tag("<list>")]
    | Annotated[dict[Name, ExpertAnswer], Field(min_length=1), Tag("<map>")],
    Discriminator(lambda value: "<map>" if isinstance(value, dict) else "<list>"),
]


class Experts(Kind):
    """The mean carries no uncertainty, as in Zwirgmaier et al. (2017)."""

    fields = {
        "experts": (
            ExpertAnswers,
            "Each expert's probability of yes (or of the first state), or their probabilities by state.",
        ),
        "weights": (list[Positive], "One weight for each expert."),
    }

    @property
    def _weights(self) -> list[float] | None:
        return getattr(self.node, "weights", None) or None

    def build(self) -> Table:
        return marginal(self, self._mean())

    def _mean(self) -> dict[str, float]:
        states = self.site.words.states[self.name]
        by_expert = self.data if isinstance(self.data, dict) else dict(enumerate(self.data))
        if self._weights and len(self._weights) != len(by_expert):
            raise InputError(f"{self.name} has {len(by_expert)} experts.", "Give as many 'weights'.")
        figures = []
        for expert, answer in by_expert.items():
            given = answer if isinstance(answer, dict) else {states.names[asked_state(states)]: answer}
            with under(expert):
                figures.append(distribution(given, states))
        return dict(zip(states.names, np.average(figures, axis=0, weights=self._weights).tolist(), strict=True))

    def describe(self) -> Listing:
        by_expert = self.data.items() if isinstance(self.data, dict) else [("", answer) for answer in self.data]
        said = [
            f"{expert} {figures_in_words(answer) if isinstance(answer, dict) else f'{answer:.6g}'}".strip()
            for expert, answer in by_expert
        ]
        weights = f", with weights {listed(self._weights, 99)}" if self._weights else ""
        mean = ", ".join(f"{state} {figure(p)}" for state, p in self._mean().items())
        return Listing(f"Experts: {'; '.join(said)}{weights}. Their mean: {mean}.")

    def questions(self) -> Iterator[Item]:
        yield marginal_question(self)


def marginal_question(kind: Kind) -> Item:
    """The question for a node without parents. The answers give it a table of this kind."""
    states = kind.site.words.states[kind.name]
    asked = states.names[asked_state(states)]

    def fill(node: dict[str, Any], opinions: Opinions) -> None:
        for word in (*kind.fields, *Experts.fields):
            node.pop(word, None)
        node["experts"] = {
            expert: figures[asked] if list(figures) == [asked] else dict(figures)
            for expert, figures in opinions.by_expert.items()
        }
        if opinions.weights:
            node["weights"] = opinions.weights

    return Item(kind.name, ("nodes", kind.name), by_state=how_often(kind, kind.node.text), fill=fill)
