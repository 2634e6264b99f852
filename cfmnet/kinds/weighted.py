"""`weighted`: a base HEP times one plus the weights' excesses, capped at 1, as in IDHEAS-ECA (NUREG-2256)."""

import functools
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Literal, NamedTuple

import numpy as np

from ..core import schema
from ..core.answers import Answers
from ..core.errors import InputError, KeyedError, KeyPath, under
from ..core.estimates import distribution_of
from ..core.figures import figure, without_empty_columns
from ..core.kind import Basis, Item, Listing
from ..core.names import listed
from ..core.parameters import MARKS
from ..core.schema import Amount, Name, Parameter, Part
from ..core.tables import Formula, Table
from .columns import figure_in_words
from .equations.capped_mean import Chances, capped_mean, either_fails
from .equations.method import Figure, Method, by_level
from .rules import condition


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
    figure: Figure
    given: schema.Figure
    marks: Mapping[str, str]
    """For a plain figure that is a placeholder or doubtful: why."""


class Weighted(Method):
    """Each node is either a base or a weight. A state without a figure counts for nothing."""

    fields = {"weighted": (WeightedKeys, "A base HEP, times one plus what each weight has above 1.")}
    lost_in_export = "the equation as such, or the marks on its placeholders"
    most_listed = 4096
    data: WeightedKeys

    def amounts(self) -> list[str]:
        return [given for given in self.data.weights.values() if isinstance(given, str)]

    def build(self) -> Table | Formula:
        self.start()
        self._lowest, self._lowest_marks = self._read(self.data.lowest, "lowest HEP", ("lowest",))
        if not self._lowest.median:
            raise KeyedError("A lowest HEP of 0 stays 0 whatever multiplies it.", "Give more than 0.", path=("lowest",))
        self._attributes: list[Attribute] = []
        self._levels: dict[str, list[Figure]] = {}
        self._is_base: dict[str, bool] = {}
        for sort in ("base", "weights"):
            for typed, given in getattr(self.data, sort).items():
                self._add(sort, typed, given)
        if not self._attributes:
            raise InputError("'weighted' has no attribute.", "Give some under 'base' or 'weights'.")
        self._medians = {node: np.array([own.median for own in levels]) for node, levels in self._levels.items()}
        if 1 + sum(own.min() - 1 for node, own in self._medians.items() if not self._is_base[node]) <= 0:
            raise KeyedError("The weights below 1 can take the HEP to 0 or less.", "Raise them.", path=("weights",))
        return self.table(tuple(self._levels), self._mean)

    def _add(self, sort: str, typed: str, given: schema.Figure) -> None:
        is_base = sort == "base"
        with under(sort, typed):
            node, state = condition(typed, self.site.words)
            if self._is_base.setdefault(node, is_base) != is_base:
                raise InputError(f"{node} has both a base HEP and a weight.", "Keep one sort, or make it two nodes.")
            if any((one.node, one.state) == (node, state) for one in self._attributes):
                raise InputError(f"{typed} is given twice here.", "Remove one.")
        word = self.site.states[node][state]
        name = node if word == "yes" else f"{node}={word}"
        own, marks = self._read(given, f"{'base HEP' if is_base else 'weight'} of {name}", (sort, typed))
        if is_base and not own.median:
            raise KeyedError(
                "A base HEP of 0 would count as absent.", "Give more than 0, or remove it.", path=(sort, typed)
            )
        self._levels.setdefault(node, [Figure(0.0 if is_base else 1.0)] * self.site.words.size(node))[state] = own
        self._attributes.append(Attribute(name, node, state, is_base, own, given, marks))

    def _read(self, given: schema.Figure, name: str, path: KeyPath) -> tuple[Figure, dict[str, str]]:
        """A `value` with a source or a mark is still a plain number, so each context keeps its own prior."""
        amount = path[0] == "weights"
        if isinstance(given, Parameter) and given.value is not None:
            with under(*path):
                value = distribution_of(name, given, amount).mean
            return Figure(value), {mark: why for mark in MARKS if (why := getattr(given, mark))}
        return self.figure(given, name, path, amount), {}

    # The equation

    def _base_and_sum(self, theta: np.ndarray | None, codes: Sequence[np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
        base, total = np.zeros(()), np.ones(())
        for (node, levels), states in zip(self._levels.items(), codes, strict=True):
            own = self._medians[node][states] if theta is None else by_level(levels, theta, states)
            if self._is_base[node]:
                base = either_fails(base, own)
            else:
                total = total + (own - 1)
        return np.where(base > 0, base, self._lowest.median if theta is None else self._lowest.value(theta)), total

    def heps(self, theta: np.ndarray | None, codes: Sequence[np.ndarray]) -> np.ndarray:
        hep = np.multiply(*self._base_and_sum(theta, codes))
        # Rounding can leave a product that is exactly 1 on paper just below it, and its prior far too sure.
        return np.where(hep > 1 - 1e-12, 1.0, np.maximum(hep, 0))

    def _mean(self, chances: Sequence[np.ndarray]) -> float:
        sorts: tuple[list[Chances], list[Chances]] = [], []
        for (node, medians), own in zip(self._medians.items(), chances, strict=True):
            is_base = self._is_base[node]
            if (values := medians if is_base else medians - 1)[own > 0].any():
                sorts[not is_base].append(Chances(values, own))
        return capped_mean(self._lowest.median, *sorts)

    def badness(self) -> Mapping[str, np.ndarray]:
        return self._medians

    def numbers(self) -> int:
        return 1 + len(self._attributes)

    # Its words

    def _in_play(self, answers: Answers) -> list[tuple[Attribute, float | None]]:
        """The attributes that may be present, each with its stated probability; None where it is unanswered."""
        found: list[tuple[Attribute, float | None]] = []
        for one in self._attributes:
            answer = answers.get(one.node)
            chance = None if answer is None else answer[one.state] if isinstance(answer, tuple) else answer == one.state
            if chance != 0:
                found.append((one, chance))
        return found

    def _uncapped(self, answers: Answers) -> float:
        """The highest product that the answers leave possible."""
        worst = []
        for node, medians in self._medians.items():
            answer = answers.get(node, (1.0,) * len(medians))
            worst.append(np.argmax(np.where(answer, medians, -1)) if isinstance(answer, tuple) else answer)
        return float(np.multiply(*self._base_and_sum(None, list(np.array(worst)))))

    def arithmetic(self, answers: Answers, theta: np.ndarray, hep: float) -> list[tuple[str, str]]:
        value = functools.partial(self.mean_of, theta=theta)
        steps, in_play = [], self._in_play(answers)
        for one, chance in in_play:
            doubt = "" if chance == 1 else ", if present" if chance is None else f", with probability {chance:g}"
            text = f"{value(one.figure):g}{doubt}: {one.name} ({self.site.kinds[one.node].label})"
            steps.append(("Base" if one.is_base else "Weight", text))
        if not any(one.is_base and chance == 1 for one, chance in in_play):
            steps.insert(0, ("Base", f"{value(self._lowest):g}: the lowest HEP, where no base attribute is present"))
        if any(chance != 1 for _, chance in in_play):
            cap = "bites in some" if self._uncapped(answers) > 1 else "bites in none"
            return [*steps, ("Result", f"{figure(hep)}, the mean over all combinations. The cap of 1 {cap} of them")]
        bases, weights = ([value(one.figure) for one, _ in in_play if one.is_base == sort] for sort in (True, False))
        base = float(functools.reduce(either_fails, np.array(bases))) if bases else value(self._lowest)
        if len(bases) > 1:
            steps.insert(len(bases), ("Bases", f"1 - {''.join(f'(1 - {b:g})' for b in bases)} = {base:.6g}"))
        product = base * (1 + sum(weight - 1 for weight in weights))
        excesses = "".join(f" + ({weight:g} - 1)" for weight in weights)
        equation = f"{base:.6g} x (1{excesses}) = {product:.6g}" if weights else f"{base:.6g}"
        steps.append(("Result", equation + (", capped at 1" if product > 1 else ", below the cap of 1")))
        if abs(hep - min(product, 1)) > 1e-4 * hep:
            steps.append(("Learned", f"{figure(hep)}, after the records of this context"))
        return steps

    def effect_of(self, node: str, state: int, theta: np.ndarray) -> str:
        own = next((one for one in self._attributes if (one.node, one.state) == (node, state)), None)
        return f"{'base' if own.is_base else 'weight'} {self.mean_of(own.figure, theta):.4g}" if own else ""

    def notes(self, basis: Basis) -> list[str]:
        in_play = [one for one, _ in self._in_play(basis.answers)]
        marked: dict[tuple[str, str], list[str]] = {}
        sure_base = any(one.is_base and basis.answers.get(one.node) == one.state for one in in_play)
        for name, marks in [
            ("the lowest HEP", {} if sure_base else self._lowest_marks),
            *((one.name, one.marks) for one in in_play),
        ]:
            for mark in marks.items():
                marked.setdefault(mark, []).append(name)
        said = [f"This HEP rests on {MARKS[mark]}, {listed(names, 6)}: {why}" for (mark, why), names in marked.items()]
        by_pif: dict[str, dict[str, None]] = {}
        for one in in_play:
            if one.is_base and (pif := self.site.spec.nodes[one.node].group):
                by_pif.setdefault(pif, {})[one.node] = None
        if several := [f"{pif} ({listed(nodes, 6)})" for pif, nodes in by_pif.items() if len(nodes) > 1]:
            said.append(
                f"Attributes of one base PIF combine here: {'; '.join(several)}. cfmnet takes them as independent "
                "causes, which is on the safe side."
            )
        folded = [node for node in self._levels if node not in basis.network.parents]
        if folded and basis.interval and self.data.prior == "cni":
            said.append(
                f"The {len(folded)} open attributes make too many contexts to draw one by one. The HEP is exact, and "
                "its interval is that of one CNI prior around it."
            )
        if self.learns_figures and basis.interval and (exact := [o.name for o in in_play if o.figure.number is None]):
            said.append(f"The interval takes the figures for these as exact: {listed(exact, 6)}.")
        return said

    def case_caveats(self, may_be: Callable[[str, int], np.ndarray]) -> Iterator[tuple[str, np.ndarray]]:
        for mark, what in MARKS.items():
            if marked := [may_be(one.node, one.state) for one in self._attributes if mark in one.marks]:
                yield f"rests on {what} among its attributes", np.logical_or.reduce(marked)

    def recovery_note(self, answers: Answers) -> str:
        if self._uncapped(answers) <= 1:
            return ""
        return (
            "The recovery is applied to a HEP that is capped at 1. A method that divides by its recovery factor "
            "before the cap, as IDHEAS-ECA does, gets a higher figure."
        )

    def questions(self) -> Iterable[Item]:
        for name, path in self.own.items():
            if path[3] == "lowest":
                yield Item(name, path, "Where nothing stands out, how likely is the crew to fail?")
                continue
            node, state = condition(str(path[-1]), self.site.words)
            where = (
                f"Where {self.site.kinds[node].label} is {self.site.states[node][state]}, and nothing else stands out,"
            )
            ask = "how likely is the crew to fail?" if path[3] == "base" else "by what factor does the HEP change?"
            yield Item(name, path, f"{where} {ask}", amount=path[3] == "weights")

    def describe(self) -> Listing:
        rows = [
            [
                one.name,
                self.site.kinds[one.node].label,
                "base" if one.is_base else "weight",
                figure_in_words(one.figure.median if one.figure.number is None else one.given, not one.is_base),
                " ".join(mark.upper() for mark in one.marks),
                getattr(one.given, "source", None) or self.site.spec.nodes[one.node].source or "",
            ]
            for one in self._attributes
        ]
        summary = (
            "HEP = min(1, base x (1 + the sum of (weight - 1))). Several bases combine as 1 - the product of "
            f"(1 - base); with none, the base is {figure_in_words(self.data.lowest)}. {self.prior_in_words}"
        )
        return Listing(
            summary, *without_empty_columns(["Attribute", "Label", "Sort", "Figure", "Mark", "Source"], rows)
        )
