"""A filled survey into a model's numbers."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from pydantic import ValidationError

from ...core.distributions import Distribution, Domain, Mixture, Normal, Point
from ...core.errors import InputError, at
from ...core.estimates import from_estimate, pool
from ...core.kind import Item, Opinions, TakeAnswers
from ...core.names import UNKNOWN, Names, key, listed
from ...core.notes import Note, Topic
from ...core.numbers import large_number, number, probability
from ...core.schema import Estimate, SignedEstimate
from ...core.sheet import Column, Sheet
from ...kinds.columns import asked_state, distribution
from ...kinds.compiler import Compiled
from .survey import HEADERS, WEIGHT, items
from .survey_columns import expert_columns

_ODDS = re.compile(r"(\S+?)[\s-]*(?:times|x|×)[\s-]*(more|less)(?: likely)?(?: than not.*)?", re.IGNORECASE)
_RATIO = re.compile(r"([\d.,]+)\s*(:|to|in)\s*([\d.,]+)", re.IGNORECASE)
_LEVEL = re.compile(r"p(\d\d?(?:\.\d+)?)|(\d\d?(?:\.\d+)?)_?(?:%|th|th_percentile)|0(\.\d+)")
_FIGURES = {"": "mean", "ef": "error_factor"} | {name: name for name in Estimate.model_fields if name != "quantiles"}
_FAMILIES = Names(["beta", "lognormal", "log-normal"], "a family")
_FAR_APART = 0.25
_FACTOR_APART = 10


class ExpertFit(NamedTuple):
    """One expert's estimate, and how far the fitted distribution misses it: the largest ratio, 1 for a perfect fit."""

    expert: str
    distribution: Distribution
    miss: float


class Elicited(NamedTuple):
    """What the experts said of one probability."""

    name: str
    state: str | None
    answers: dict[str, float]
    pooled: Distribution
    fits: list[ExpertFit]

    @property
    def label(self) -> str:
        """What a table or a picture calls it."""
        return f"{self.name}={self.state}" if self.state else self.name

    @property
    def family(self) -> str | None:
        """Of the experts' distributions; None where all gave plain numbers."""
        return " and ".join(sorted({fit.distribution.family for fit in self.fits} - {"point"})) or None

    @property
    def disagree(self) -> bool:
        """Whether two experts are 0.25 apart, or a factor of ten; on a real number, whether their ranges are apart."""
        if self.pooled.domain is Domain.REAL:
            lows, highs = np.array([fit.distribution.quantiles([0.05, 0.95]) for fit in self.fits]).T
            return bool(lows.max() > highs.min())
        low, high = min(self.answers.values()), max(self.answers.values())
        far = self.pooled.domain is Domain.PROBABILITY and high - low >= _FAR_APART - 1e-12
        return far or (high > 0 and high >= _FACTOR_APART * low * (1 - 1e-12))


class Filled(NamedTuple):
    """The model's new data, and the report on it."""

    data: dict[str, Any]
    results: list[Elicited]
    notes: list[Note]


def answer(text: str) -> float:
    """A probability, a percentage, or odds as in Appendix C of Zwirgmaier et al. (2017)."""
    if odds := _ODDS.fullmatch(text):
        if (times := large_number(odds[1], "how many times")) <= 0:
            raise InputError(f"'{text}' is no valid answer.", "Give a number of times above 0.")
        return (times if odds[2].lower() == "more" else 1) / (times + 1)
    if ratio := _RATIO.fullmatch(text):
        part, other = large_number(ratio[1]), large_number(ratio[3])
        whole = other if ratio[2].lower() == "in" else part + other
        if not 0 < whole >= part:
            raise InputError(f"'{text}' is not a probability.", "Write odds as 3:1, or a frequency as 1 in 100.")
        return part / whole
    return 0.5 if key(text) in ("equally_likely", "even") else probability(text)


def elicit(model: Compiled, sheet: Sheet, named_experts: Sequence[str] = (), family: str | None = None) -> Filled:
    """One row a question, one column an expert. An empty cell is no answer, and an empty row changes nothing."""
    asked = {item.name: item for item in items(model)}
    known = Names([*asked, WEIGHT], "something that experts can be asked in this model")
    named = sheet.match(Names((*HEADERS, "family"), "a column"), ignorable=False)
    experts, notes = expert_columns(sheet.without(named.values()), named_experts)
    if "node" not in named or not experts:
        raise InputError("a survey needs a column 'node', and one named after each expert.", subject=sheet.origin)
    sheet.check(*named.values(), *experts)
    rows: dict[str, list[int]] = {}
    for row, name in enumerate(sheet.convert(named["node"], known.name).tolist()):
        rows.setdefault(name, []).append(row)
    reader = _SurveyReader(sheet, named, experts, family and _FAMILIES.name(family))
    weights = reader.weights(rows.pop(WEIGHT, []) if WEIGHT not in asked else [])
    data, results = model.spec.plain(), []
    for name, its_rows in rows.items():
        read = reader.distribution if asked[name].by_state else reader.parameter
        results += read(asked[name], its_rows, weights, data)
    if not results:
        raise InputError("the survey holds no answer.", "Fill in the experts' columns.", subject=sheet.origin)
    for take_answers, answers in reader.by_table.items():
        node = asked[next(iter(answers))].place(data)
        take_answers(node, answers, weights)
        node["source"] = reader.source({expert: None for said in answers.values() for expert in said})
    notes = [*sheet.notes, *notes]
    if kept := [name for name in rows if name not in {result.name for result in results}]:
        notes.append(Note(Topic.INPUT, f"No expert answered these, so they are unchanged: {listed(kept, 4)}."))
    return Filled(data, results, notes)


class _SurveyReader:
    def __init__(self, sheet: Sheet, named: Mapping[str, Column], experts: Any, family: str | None) -> None:
        self.sheet, self.named, self.experts, self.family = sheet, named, experts, family
        self.by_table: dict[TakeAnswers, dict[str, dict[str, Any]]] = {}
        """For the tables that keep each expert's figures together: the answers, by question and expert."""

    def cell(self, word: str, row: int) -> str:
        column = self.named.get(word)
        return column.cell(row) if column else ""

    def said(self, rows: list[int]) -> list[tuple[int, Column, str]]:
        cells = [(row, column, column.cell(row)) for column in self.experts for row in rows]
        return [cell for cell in cells if cell[2] not in ("", UNKNOWN)]

    def weights(self, rows: list[int]) -> dict[str, float]:
        weights: dict[str, float] = {}
        for row, column, text in self.said(rows):
            with at(self.sheet.place(row, column)):
                weight = number(text.removesuffix("%"), "a weight")
                if weight <= 0 or column.name in weights:
                    raise InputError("Give each expert one weight above 0.", "To leave one out, remove the column.")
                weights[column.name] = weight
        answering = [column for _, column, _ in self.said(list(range(len(self.sheet))))]
        if weights and (unweighted := [column for column in answering if column.name not in weights]):
            raise InputError(
                "give a weight to every expert, or to none.", subject=self.sheet.place(rows[0], unweighted[0])
            )
        return weights

    def source(self, experts: Mapping[str, Any]) -> str:
        return f"Elicited from {listed(experts, 20)} ({self.sheet.name})"

    def distribution(self, item: Item, rows: list[int], weights: Mapping[str, float], data: Any) -> list[Elicited]:
        states = Names(list(item.by_state), f"a state of {item.name}")
        default = states.names[asked_state(states)]
        given: dict[str, dict[str, float]] = {}
        for row, column, text in self.said(rows):
            with at(self.sheet.place(row, column)):
                state = states.name(self.cell("state", row) or default)
                if key(self.cell("figure", row)) not in ("", "mean", "value"):
                    raise InputError(f"{item.name} takes one probability an expert.", "Leave 'figure' empty.")
                if state in given.setdefault(column.name, {}):
                    raise InputError(f"{item.name} is answered twice.", "Remove one of the rows.")
                given[column.name][state] = answer(text)
        if not given:
            return []
        full = {}
        for expert, figures in given.items():
            with at(f"{self.sheet.place(rows[0])}, column '{expert}'"):
                full[expert] = distribution(figures, states)
        used = [weights[expert] for expert in given] if weights else None
        mean = np.average(list(full.values()), axis=0, weights=used).tolist()
        assert item.fill is not None
        item.fill(item.place(data), Opinions(given, used, dict(zip(states.names, mean, strict=True))))
        item.place(data)["source"] = self.source(given)
        shown = [i for i, state in enumerate(states.names) if len(states.names) > 2 or state == default]
        return [
            Elicited(item.name, states.names[i], {e: float(p[i]) for e, p in full.items()}, Point(mean[i]), [])
            for i in shown
        ]

    def parameter(self, item: Item, rows: list[int], weights: Mapping[str, float], data: Any) -> list[Elicited]:
        given: dict[str, dict[Any, Any]] = {}
        for row, column, text in self.said(rows):
            with at(self.sheet.place(row, column)):
                figure, figures = _figure(self.cell("figure", row)), given.setdefault(column.name, {})
                if figure in figures:
                    raise InputError(f"This figure of {item.name} is given twice.", "Remove one of the rows.")
                domain = Domain.AMOUNT if figure in ("error_factor", "alpha", "beta") else item.domain
                figures[figure] = _FAMILIES.name(text) if figure == "family" else _READ[domain](text)
                if family := self.cell("family", row):
                    figures.setdefault("family", _FAMILIES.name(family))
        given = {expert: figures for expert, figures in given.items() if list(figures) != ["family"]}
        if not given:
            return []
        opinions, fits, usual = {}, [], self.family or self._family_of(item, data)
        for expert, figures in given.items():
            with at(f"{self.sheet.place(rows[0])}, column '{expert}'"):
                estimate = _estimate(figures, item.domain, usual if item.domain is Domain.PROBABILITY else None)
                fitted = from_estimate(estimate, item.domain)
            fits.append(ExpertFit(expert, fitted, miss(estimate, fitted)))
            opinions[expert] = estimate.plain()
        if item.take_answers:
            self.by_table.setdefault(item.take_answers, {})[item.name] = opinions
        else:
            weighted = {
                expert: said | ({"weight": weights[expert]} if weights else {}) for expert, said in opinions.items()
            }
            item.put(data, {"experts": weighted, "source": self.source(given)})
        parts, shares = [fit.distribution for fit in fits], [weights.get(expert, 1.0) for expert in given]
        # A table that keeps each expert's figures draws from their mixture, and never from one beta.
        is_mixture = item.take_answers and any(part != parts[0] for part in parts)
        pooled = Mixture.of(parts, shares, item.domain) if is_mixture else pool(parts, shares, item.domain)
        return [Elicited(item.name, None, {fit.expert: fit.distribution.mean for fit in fits}, pooled, fits)]

    @staticmethod
    def _family_of(item: Item, data: Any) -> str | None:
        """New figures keep the family that the model gives the parameter."""
        old = None if item.take_answers else item.place(data, -1).get(item.path[-1])
        return old.get("family") if isinstance(old, dict) else None


def _amount(text: str) -> float:
    if (value := large_number(text)) < 0:
        raise InputError(f"{text} is negative.", "Give 0 or more.")
    return value


_READ: dict[Domain, Callable[[str], float]] = {
    Domain.PROBABILITY: answer,
    Domain.AMOUNT: _amount,
    Domain.REAL: large_number,
}


def _figure(text: str) -> str | float:
    """The name of a figure, or the level of a quantile."""
    if key(text) in _FIGURES:
        return _FIGURES[key(text)]
    if level := _LEVEL.fullmatch(key(text).replace(",", ".")):
        return float(level[3]) if level[3] else round(float(level[1] or level[2]) / 100, 10)
    raise InputError(
        f"'{text}' is not a figure.", "Use mean, sd, median, error_factor, family, or a percentile such as p05."
    )


def _estimate(figures: Mapping[Any, Any], domain: Domain, family: str | None) -> Estimate:
    """One figure alone is the mean of a CNI prior for a probability, and otherwise a plain number."""
    words: dict[str, Any] = {name: value for name, value in figures.items() if isinstance(name, str)}
    if figures.keys() - {"family"} in ({"mean"}, {"value"}):
        words.pop("family", None)
        return Estimate(**words) if domain is Domain.PROBABILITY else SignedEstimate(value=next(iter(words.values())))
    if family and "alpha" not in words:
        words.setdefault("family", family)
    levels = {level: value for level, value in figures.items() if not isinstance(level, str)}
    if list(levels) == [0.5] and "error_factor" in words and "median" not in words:
        words["median"] = levels.pop(0.5)
    elif levels and "median" in words and 0.5 not in levels:
        levels[0.5] = words.pop("median")
    try:
        return SignedEstimate.model_validate(words | ({"quantiles": levels} if levels else {}))
    except ValidationError:
        raise InputError(
            "An error factor must be above 1, and sd, alpha and beta above 0.", "Correct the figure."
        ) from None


def miss(said: Estimate, fitted: Distribution) -> float:
    """The largest ratio between a figure that was given and the fit's own. Of either sign: 1 + the gap in sds."""
    wanted = dict(said.quantiles or {}) | ({0.5: said.median} if said.median else {})
    pairs = list(zip(wanted.values(), fitted.quantiles(list(wanted)).tolist(), strict=True))
    if isinstance(fitted, Normal):
        return 1 + max((abs(given - met) for given, met in pairs), default=0.0) / fitted.sd
    if said.error_factor and fitted.uncertain:
        low, median, high = fitted.quantiles([0.05, 0.5, 0.95])
        pairs.append(
            (said.error_factor, high / median if fitted.family == "lognormal" else math.sqrt(high / max(low, 1e-300)))
        )
    return max((max(a, b) / max(min(a, b), 1e-300) for a, b in pairs), default=1.0)
