"""What a model holds, how it reduces, and which ones ship."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from ..core.errors import InputError
from ..core.kind import Listing
from ..core.names import counted, has_words, key, listed
from ..core.notes import Note
from ..core.schema import Node
from ..core.wording import option
from ..formats.bundled import method_of
from ..kinds.compiler import Compiled
from ..reduction.arc_reversal import Diagram
from ..reduction.reduced_model import numbers_needed
from ..views.describe import by_group, label
from ..views.text import MOST_ROWS, Block, Grid, Lines
from .listings import batch_listing, node_numbers, parameter_listing
from .result import Result
from .subject import Subject


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Catalogue(Result):
    """The title of each bundled model and study, by name."""

    models: dict[str, str]
    studies: dict[str, str]

    def _keys(self) -> dict[str, Any]:
        return {
            "models": [
                {"name": name, "title": title, "method": method_of(name)} for name, title in self.models.items()
            ],
            "studies": [{"name": name, "title": title} for name, title in self.studies.items()],
        }

    def _blocks(self) -> Iterator[Block]:
        for method, models in itertools.groupby(self.models.items(), lambda model: method_of(model[0])):
            yield Grid([method, "Title"], list(models))
        yield Grid(["Study", "Title"], self.studies.items())


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Description(Result):
    """A model's questions, rules, numbers and sources."""

    _model: Subject
    _all: bool
    _find: str | None

    def __post_init__(self) -> None:
        self._sought()

    def _keys(self) -> dict[str, Any]:
        model, spec, parameters = self._model, self._model.spec, self._model.network.parameters
        nodes = [
            {"name": name, "role": node.role, "states": node.states, "parents": model.compiled.causes[name]}
            | {"text": node.text, "source": node.source, "label": label(model, name), "group": node.group}
            | {"guidance": node.guidance}
            for name, node in ((name, spec.nodes[name]) for name in self._sought())
        ]
        entries = []
        for i, (name, distribution) in enumerate(zip(parameters.names, parameters.distributions, strict=True)):
            alpha, beta = distribution.shapes or (None, None)
            entries.append(
                {"name": name, "mean": distribution.mean, "alpha": alpha, "beta": beta, "family": distribution.family}
            )
            if estimate := parameters.about.get(i):
                entries[-1] |= {"source": estimate.source, "placeholder": estimate.placeholder, "doubt": estimate.doubt}
        return {
            "title": model.title,
            "source": spec.source,
            "limits": self._model.limits,
            "nodes": nodes,
            "parameters": entries,
        }

    def _blocks(self) -> Iterator[Block]:
        model, spec = self._model, self._model.spec
        asked = f"Asked about: {spec.target}" if spec.target else ""
        yield Lines([model.title, spec.text or "", _source(spec.source), asked])
        sought = self._sought()
        for group, members in by_group(model, sought).items():
            plain = [
                n for n in members if group and not model.network.kinds[n].written and not model.compiled.causes[n]
            ]
            if group:
                lines = [line for name in plain for line in self._question(name)]
                yield Lines([group, Lines(lines, indented=True)])
            yield from (self._node(name) for name in members if name not in plain)
        if self._find:
            for listing in (node_numbers(model, name) for name in spec.nodes if name not in sought):
                if rows := [row for row in listing.rows if row[0].partition("=")[0] in sought]:
                    yield Grid(listing.header, rows)
            return
        for listing in (parameter_listing(model), batch_listing(model)):
            if listing.rows:
                yield Lines(list(self._listing(listing)))
        yield Lines([f"Limit: {limit}" for limit in self._model.limits])

    def _sought(self) -> list[str]:
        """All nodes; or the one whose name was sought, or else those that have the words."""
        nodes = self._model.spec.nodes
        if not self._find:
            return list(nodes)
        sought = [name for name in nodes if key(name) == key(self._find)] or [
            name
            for name, node in nodes.items()
            if has_words(" ".join(filter(None, [name, node.label, node.text, node.group, *node.states])), self._find)
        ]
        if not sought:
            raise InputError(
                f"No question of the model has the words '{self._find[:80]}'.", "Try fewer or shorter ones."
            )
        return sought

    def _question(self, name: str) -> Iterator[Block]:
        """A node without causes or a table, in brief."""
        node = self._model.spec.nodes[name]
        yield f"{name} ({', '.join(node.states)}): {node.text or label(self._model, name)}"
        if node.guidance:
            yield _guidance(node)

    def _node(self, name: str) -> Block:
        model, node = self._model, self._model.spec.nodes[name]
        causes = f"Causes: {listed(model.compiled.causes[name], 30)}" if model.compiled.causes[name] else ""
        parts: list[Block] = [node.text or "", _guidance(node) if node.guidance else "", causes]
        parts += [*self._listing(node_numbers(model, name)), _source(node.source)]
        return Lines([f"{name} ({node.role}): {', '.join(node.states)}", Lines(parts, indented=True)])

    def _listing(self, listing: Listing) -> Iterator[Block]:
        yield listing.summary
        shown = listing.rows if self._all else listing.rows[:MOST_ROWS]
        if shown:
            yield Grid(listing.header, shown)
        if len(shown) < len(listing.rows):
            yield f"... and {len(listing.rows) - len(shown)} more rows; {option('all', True)} prints them."


def _guidance(node: Node) -> Lines:
    return Lines([f"{state}: {text}" for state, text in node.guidance.items()], indented=True)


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
    def _of(
        cls,
        old: Compiled,
        new: Compiled,
        kept: Diagram | None,
        steps: Sequence[str],
        notes: Sequence[Note],
        warnings: Sequence[Note],
    ) -> "Reduction":
        """`kept` is the reduced structure, where the new model keeps its cognitive nodes beside it."""
        network, parents = new.network, kept.parents if kept else new.causes
        needed, lacking = numbers_needed(network, parents), network.missing - network.defaults.keys()
        return cls(
            steps=list(steps),
            parents={node: list(above) for node, above in parents.items()},
            numbers_before=sum(numbers_needed(old.network, old.causes).values()),
            numbers_after=sum(needed.values()),
            numbers_to_find={node: needed[node] for node in parents if node in lacking},
            _notes=notes,
            _warnings=warnings,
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
