"""What a model holds, how it reduces, and which ones ship."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from ..core.kind import Listing
from ..core.names import counted
from ..core.wording import option
from ..kinds.compiler import Compiled
from ..reduction.arc_reversal import Diagram
from ..reduction.reduced_model import numbers_needed
from ..views.describe import Subject, batch_listing, node_numbers, parameter_listing
from ..views.text import MOST_ROWS, Block, Grid, Lines
from .result import Result


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Catalogue(Result):
    """The title of each bundled model and study, by name."""

    models: dict[str, str]
    studies: dict[str, str]

    def _keys(self) -> dict[str, Any]:
        both = {"models": self.models, "studies": self.studies}
        return {word: [{"name": name, "title": title} for name, title in own.items()] for word, own in both.items()}

    def _blocks(self) -> list[Block]:
        return [Grid(["Model", "Title"], self.models.items()), Grid(["Study", "Title"], self.studies.items())]


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Description(Result):
    """A model's questions, rules, numbers and sources."""

    _model: Subject
    _all: bool

    def _keys(self) -> dict[str, Any]:
        model, spec, parameters = self._model, self._model.spec, self._model.network.parameters
        nodes = [
            {"name": name, "role": node.role, "states": node.states, "parents": model.compiled.causes[name]}
            | {"text": node.text, "source": node.source}
            for name, node in spec.nodes.items()
        ]
        listed = []
        for i, (name, distribution) in enumerate(zip(parameters.names, parameters.distributions, strict=True)):
            alpha, beta = distribution.shapes or (None, None)
            listed.append(
                {"name": name, "mean": distribution.mean, "alpha": alpha, "beta": beta, "family": distribution.family}
            )
            if said := parameters.about.get(i):
                listed[-1] |= {"source": said.source, "placeholder": said.placeholder}
        return {
            "title": model.title,
            "source": spec.source,
            "limits": spec.limits,
            "nodes": nodes,
            "parameters": listed,
        }

    def _blocks(self) -> Iterator[Block]:
        model, spec = self._model, self._model.spec
        asked = f"Asked about: {spec.target}" if spec.target else ""
        yield Lines([model.title, spec.text or "", _source(spec.source), asked])
        for name, node in spec.nodes.items():
            causes = f"Causes: {', '.join(model.compiled.causes[name])}" if model.compiled.causes[name] else ""
            parts = [node.text or "", causes, *self._listing(node_numbers(model, name)), _source(node.source)]
            yield Lines([f"{name} ({node.role}): {', '.join(node.states)}", Lines(parts, indented=True)])
        for listing in (parameter_listing(model), batch_listing(model)):
            if listing.rows:
                yield Lines(list(self._listing(listing)))
        yield Lines([f"Limit: {limit}" for limit in spec.limits])

    def _listing(self, listing: Listing) -> Iterator[Block]:
        yield listing.summary
        shown = listing.rows if self._all else listing.rows[:MOST_ROWS]
        if shown:
            yield Grid(listing.header, shown)
        if len(shown) < len(listing.rows):
            yield f"... and {len(listing.rows) - len(shown)} more rows; {option('all', True)} prints them."


def _source(source: str | None) -> str:
    return f"Source: {source}" if source else ""


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Reduction(Result):
    """The steps of a reduction, and the numbers that it saves."""

    steps: list[str]
    parents: dict[str, list[str]]
    """The reduced network."""
    numbers_before: int
    numbers_after: int
    numbers_to_find: dict[str, int]
    """By node: those of the numbers that the model still lacks."""

    @classmethod
    def _of(cls, old: Compiled, new: Compiled, kept: Diagram | None, steps: Sequence[str], **said: Any) -> "Reduction":
        """`kept` is the reduced structure, where the new model keeps its cognitive nodes beside it."""
        network, parents = new.network, kept.parents if kept else new.causes
        needed, lacking = numbers_needed(network, parents), network.missing - network.defaults.keys()
        return cls(
            steps=list(steps),
            parents={node: list(above) for node, above in parents.items()},
            numbers_before=sum(numbers_needed(old.network, old.causes).values()),
            numbers_after=sum(needed.values()),
            numbers_to_find={node: needed[node] for node in parents if node in lacking},
            **said,
        )

    def _keys(self) -> dict[str, Any]:
        arcs = [[parent, node] for node, parents in self.parents.items() for parent in parents]
        numbers = {word: getattr(self, word) for word in ("numbers_before", "numbers_after", "numbers_to_find")}
        return {"nodes": list(self.parents), "arcs": arcs, "steps": self.steps, **numbers}

    def _blocks(self) -> Iterator[Block]:
        steps = [f"{i}. {step}" for i, step in enumerate(self.steps, 1)]
        yield Lines(steps) if steps else "There is no cognitive node to remove."
        header, rows = ["Node", "Parents"], [[node, ", ".join(above) or "-"] for node, above in self.parents.items()]
        if self.numbers_to_find:
            header.append("Numbers to find")
            rows = [[*row, str(self.numbers_to_find.get(row[0], ""))] for row in rows]
        yield Grid(header, rows)
        needs = (
            f"The network needs {counted(self.numbers_before, 'number')} before the reduction, and "
            f"{self.numbers_after:,} after."
        )
        blank = counted(sum(self.numbers_to_find.values()), "number")
        yield Lines([needs, f"Still to be found: {blank}." if self.numbers_to_find else ""])
