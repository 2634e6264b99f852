"""`weighted`: a base HEP times one plus the weights' excesses, capped at 1, as in IDHEAS-ECA (NUREG-2256)."""

import functools
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np

from ..core import schema
from ..core.answers import Answers
from ..core.distributions import Domain
from ..core.equation import Possible, Step
from ..core.errors import InputError, KeyedError, under
from ..core.estimates import distribution_of
from ..core.figures import without_empty_columns
from ..core.kind import Basis, Listing
from ..core.names import listed
from ..core.notes import Note, Topic
from ..core.parameters import MARKS
from ..core.schema import Amount, Name, Parameter, Part
from .columns import figure_in_words
from .equations.by_context import Fold
from .equations.capped_mean import Chances, capped_mean, either_fails
from .equations.method import Method
from .equations.slots import Slot
from .equations.worked import by_state
from .rules import condition

_LOWEST = 0
"""The row of the lowest HEP among the figures."""


class WeightedKeys(Part):
    """min(1, base * (1 + the sum of (weight - 1))), over the attributes that are present."""

    lowest: schema.Figure
    """The base where no attribute under `base` is present."""
    base: dict[Name, schema.Figure] = {}
    """For `node=state`, or `node` for `node=yes`: its base HEP. Several combine as 1 - the product of (1 - base)."""
    weights: dict[Name, Amount] = {}
    prior: Literal["cni", "none"] = "cni"
    """The uncertainty of each context's HEP."""


class Attribute(NamedTuple):
    """One state of a node that has a figure."""

    name: str
    node: str
    state: int
    is_base: bool
    row: int
    """Of its figure, among the equation's."""
    given: schema.Figure
    marks: Mapping[str, str]
    """For a plain figure that is a placeholder or doubtful: why."""


def _marks(given: schema.Figure) -> dict[str, str]:
    """A parameter's marks are the network's to tell; these are those of a plain `value`."""
    if not isinstance(given, Parameter) or given.value is None:
        return {}
    return {mark: why for mark in MARKS if (why := getattr(given, mark))}


class Weighted(Method):
    """Each node is either a base or a weight. A state without a figure counts for nothing."""

    fields = {"weighted": (WeightedKeys, "A base HEP, times one plus what each weight has above 1.")}
    lost_in_export = "the equation as such, or the marks on its placeholders"
    most_listed = 4096
    data: WeightedKeys

    def read_slots(self) -> list[Slot]:
        self.two_state_target()
        slots = [Slot(("lowest",), "lowest HEP", "Where nothing stands out, how likely is the crew to fail?")]
        self._attributes: list[Attribute] = []
        self._rows: dict[str, np.ndarray] = {}
        """For each node and state, the row of its figure; -1 if it has none."""
        self._is_base: dict[str, bool] = {}
        for sort in ("base", "weights"):
            for typed, given in getattr(self.data, sort).items():
                with under(sort, typed):
                    slots.append(self._add(sort, typed, given, len(slots)))
        if not self._attributes:
            raise InputError("'weighted' has no attribute.", "Give some under 'base' or 'weights'.")
        self.parents = tuple(self._rows)
        return slots

    def _add(self, sort: str, typed: str, given: schema.Figure, row: int) -> Slot:
        is_base = sort == "base"
        node, state = condition(typed, self.site.words)
        if self._is_base.setdefault(node, is_base) != is_base:
            raise InputError(f"{node} has both a base HEP and a weight.", "Keep one sort, or make it two nodes.")
        rows = self._rows.setdefault(node, np.full(self.site.words.size(node), -1))
        if rows[state] >= 0:
            raise InputError(f"{typed} is given twice here.", "Remove one.")
        rows[state] = row
        word = self.site.states[node][state]
        name = node if word == "yes" else f"{node}={word}"
        self._attributes.append(Attribute(name, node, state, is_base, row, given, _marks(given)))
        where = f"Where {self.site.kinds[node].label} is {word}, and nothing else stands out,"
        if is_base:
            return Slot((sort, typed), f"base HEP of {name}", f"{where} how likely is the crew to fail?")
        return Slot((sort, typed), f"weight of {name}", f"{where} by what factor does the HEP change?", Domain.AMOUNT)

    def lookup(self, opinion: Any, slot: Slot) -> tuple[Any, tuple[str, ...]]:
        """A `value` with a source or a mark is still a plain number, so each context keeps its own prior."""
        given, path = super().lookup(opinion, slot)
        if isinstance(given, Parameter) and given.value is not None:
            with under(*path):
                return distribution_of(slot.name, given, slot.domain).mean, path
        return given, path

    def check(self, means: np.ndarray) -> None:
        if not self.medians[_LOWEST]:
            raise KeyedError("A lowest HEP of 0 stays 0 whatever multiplies it.", "Give more than 0.", path=("lowest",))
        for attribute in self._attributes:
            if attribute.is_base and not self.medians[attribute.row]:
                path = self.slots[attribute.row].path
                raise KeyedError("A base HEP of 0 would count as absent.", "Give more than 0, or remove it.", path=path)
        self._medians = {node: self._levels(self.medians, node) for node in self._rows}
        if 1 + sum(levels.min() - 1 for node, levels in self._medians.items() if not self._is_base[node]) <= 0:
            raise KeyedError("The weights below 1 can take the HEP to 0 or less.", "Raise them.", path=("weights",))

    # The equation

    def _levels(self, figures: np.ndarray, node: str) -> np.ndarray:
        """A node's figures by state."""
        levels = figures[self._rows[node]]
        levels[self._rows[node] < 0] = 0.0 if self._is_base[node] else 1.0
        return np.asarray(levels)

    def _base_and_sum(self, figures: np.ndarray, states: Sequence[np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
        base, total = np.zeros(()), np.ones(())
        for node, state in zip(self._rows, states, strict=True):
            level = by_state(self._levels(figures, node) if self.learns_figures else self._medians[node], state)
            if self._is_base[node]:
                base = either_fails(base, level)
            else:
                total = total + (level - 1)
        return np.where(base > 0, base, figures[_LOWEST]), total

    def heps(self, figures: np.ndarray, states: Sequence[np.ndarray]) -> np.ndarray:
        hep = np.multiply(*self._base_and_sum(figures, states))
        # Rounding can leave a product that is exactly 1 on paper just below it, and its prior far too sure.
        return np.where(hep > 1 - 1e-12, 1.0, np.maximum(hep, 0))

    def fold(self) -> Fold:
        return self._mean

    def _mean(self, chances: Sequence[np.ndarray]) -> float:
        bases: list[Chances] = []
        excesses: list[Chances] = []
        for (node, medians), probabilities in zip(self._medians.items(), chances, strict=True):
            sort, values = (bases, medians) if self._is_base[node] else (excesses, medians - 1)
            if values[probabilities > 0].any():
                sort.append(Chances(values, probabilities))
        return capped_mean(float(self.medians[_LOWEST]), bases, excesses)

    def badness(self) -> Mapping[str, np.ndarray]:
        return self._medians

    # Its words

    def _possible(self, answers: Answers) -> list[tuple[Attribute, float | None]]:
        """The attributes that may be present, each with its stated probability; None where it is unanswered."""
        possible: list[tuple[Attribute, float | None]] = []
        for attribute in self._attributes:
            answer = answers.get(attribute.node)
            chance = (
                None
                if answer is None
                else answer[attribute.state]
                if isinstance(answer, tuple)
                else answer == attribute.state
            )
            if chance != 0:
                possible.append((attribute, chance))
        return possible

    def _uncapped(self, answers: Answers) -> float:
        """The highest product that the answers leave possible."""
        worst = []
        for node, medians in self._medians.items():
            answer = answers.get(node, (1.0,) * len(medians))
            worst.append(np.argmax(np.where(answer, medians, -1)) if isinstance(answer, tuple) else answer)
        return float(np.multiply(*self._base_and_sum(self.medians, list(np.array(worst)))))

    def terms(self, answers: Answers, theta: np.ndarray) -> list[Step]:
        means = self.by_expert[0].at(theta).tolist()
        steps, possible = [], self._possible(answers)
        for attribute, chance in possible:
            doubt = "" if chance == 1 else ", if present" if chance is None else f", with probability {chance:g}"
            text = f"{means[attribute.row]:g}{doubt}: {attribute.name} ({self.site.kinds[attribute.node].label})"
            steps.append(("Base" if attribute.is_base else "Weight", text))
        if not any(attribute.is_base and chance == 1 for attribute, chance in possible):
            steps.insert(0, ("Base", f"{means[_LOWEST]:g}: the lowest HEP, where no base attribute is present"))
        return steps

    def mean_in_words(self, answers: Answers) -> str:
        cap = "bites in some" if self._uncapped(answers) > 1 else "bites in none"
        return f"the mean over all combinations. The cap of 1 {cap} of them"

    def hep_steps(self, figures: Sequence[float], states: Sequence[int]) -> list[Step]:
        present = [attribute for attribute, _ in self._possible(dict(zip(self.parents, states, strict=True)))]
        bases = [figures[attribute.row] for attribute in present if attribute.is_base]
        weights = [figures[attribute.row] for attribute in present if not attribute.is_base]
        base, steps = float(functools.reduce(either_fails, np.array(bases))) if bases else figures[_LOWEST], []
        if len(bases) > 1:
            steps.append(("Bases", f"1 - {''.join(f'(1 - {b:g})' for b in bases)} = {base:.6g}"))
        product = base * (1 + sum(weight - 1 for weight in weights))
        excesses = "".join(f" + ({weight:g} - 1)" for weight in weights)
        equation = f"{base:.6g} x (1{excesses}) = {product:.6g}" if weights else f"{base:.6g}"
        steps.append(("Result", equation + (", capped at 1" if product > 1 else ", below the cap of 1")))
        return steps

    def effect_of(self, node: str, state: int, theta: np.ndarray) -> str:
        if node not in self._rows or (row := self._rows[node][state]) < 0:
            return ""
        return f"{'base' if self._is_base[node] else 'weight'} {self.by_expert[0].at(theta)[row]:.4g}"

    def _needs_lowest(self, answers: Answers) -> bool:
        """Whether it may be that no base attribute is present."""
        return not any(
            attribute.is_base and answers.get(attribute.node) == attribute.state for attribute in self._attributes
        )

    def rows_used(self, possible: Possible, theta: np.ndarray) -> list[int]:
        return [i for i, attribute in enumerate(self._attributes) if possible(attribute.node)[attribute.state]]

    def in_play(self, possible: Possible, theta: np.ndarray) -> list[int]:
        by_node = {node: rows[possible(node)] for node, rows in self._rows.items()}
        needs_lowest = all((rows < 0).any() for node, rows in by_node.items() if self._is_base[node])
        in_play = [row for rows in by_node.values() for row in rows.tolist() if row >= 0]
        return [_LOWEST, *in_play] if needs_lowest else in_play

    def notes(self, basis: Basis) -> list[Note]:
        possible = [attribute for attribute, _ in self._possible(basis.answers)]
        marked: dict[tuple[str, str], list[str]] = {}
        for name, marks in [
            ("the lowest HEP", _marks(self.data.lowest) if self._needs_lowest(basis.answers) else {}),
            *((attribute.name, attribute.marks) for attribute in possible),
        ]:
            for mark in marks.items():
                marked.setdefault(mark, []).append(name)
        notes = [
            Note(Topic.SOURCE, f"This HEP rests on {MARKS[mark]}, {listed(names, 6)}: {why}")
            for (mark, why), names in marked.items()
        ]
        by_pif: dict[str, dict[str, None]] = {}
        for attribute in possible:
            if attribute.is_base and (pif := self.site.spec.nodes[attribute.node].group):
                by_pif.setdefault(pif, {})[attribute.node] = None
        if several := [f"{pif} ({listed(nodes, 6)})" for pif, nodes in by_pif.items() if len(nodes) > 1]:
            combined = (
                f"Attributes of one base PIF combine here: {'; '.join(several)}. cfmnet takes them as independent "
                "causes, which is on the safe side."
            )
            notes.append(Note(Topic.METHOD, combined))
        return notes + super().notes(basis)

    def case_caveats(self, may_be: Callable[[str, int], np.ndarray]) -> Iterator[tuple[str, np.ndarray]]:
        for mark, what in MARKS.items():
            if marked := [
                may_be(attribute.node, attribute.state) for attribute in self._attributes if mark in attribute.marks
            ]:
                yield f"rests on {what} among its attributes", np.logical_or.reduce(marked)

    def recovery_note(self, answers: Answers) -> Note | None:
        if self._uncapped(answers) <= 1:
            return None
        return Note(
            Topic.METHOD,
            "The recovery is applied to a HEP that is capped at 1. A method that divides by its recovery factor "
            "before the cap, as IDHEAS-ECA does, gets a higher figure.",
        )

    def describe(self) -> Listing:
        rows = [
            [
                attribute.name,
                self.site.kinds[attribute.node].label,
                "base" if attribute.is_base else "weight",
                figure_in_words(
                    self.medians[attribute.row] if self.is_plain(attribute.row) else attribute.given,
                    self.slots[attribute.row].domain,
                ),
                " ".join(mark.upper() for mark in attribute.marks),
                getattr(attribute.given, "source", None) or self.site.spec.nodes[attribute.node].source or "",
            ]
            for attribute in self._attributes
        ]
        summary = (
            "HEP = min(1, base x (1 + the sum of (weight - 1))). Several bases combine as 1 - the product of "
            f"(1 - base); with none, the base is {figure_in_words(self.data.lowest)}. {self.prior_in_words}"
        )
        return Listing(
            summary, *without_empty_columns(["Attribute", "Label", "Sort", "Figure", "Mark", "Source"], rows)
        )
