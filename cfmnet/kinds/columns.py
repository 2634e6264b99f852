"""One column of a table from figures by state. Marginals, branches and rows are all made of these."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..core.distributions import Domain
from ..core.errors import InputError, KeyPath, under
from ..core.estimates import given_as
from ..core.kind import Item, Kind
from ..core.names import Names, listed
from ..core.schema import Figure, Parameter
from ..core.tables import Linear, Table

Figures = Mapping[str, Figure | None]
_SUM_TOLERANCE = 1e-6


class LinearColumn(NamedTuple):
    """A distribution, and how it follows its parameter, which is -1 if it has none."""

    values: np.ndarray
    parameter: int
    hit: np.ndarray
    miss: np.ndarray


def distribution(given: Mapping[str, float], states: Names) -> np.ndarray:
    """Probabilities by state as an array. One state that is left out takes the rest."""
    values = np.full(len(states.names), np.nan)
    for state, p in given.items():
        with under(state):
            if not math.isnan(values[position := states.index(state)]):
                raise InputError(f"The state {states.names[position]} is given twice.", "Remove one.")
        values[position] = p
    absent, total = np.isnan(values), math.fsum(given.values())
    if absent.sum() == 1 and total <= 1 + _SUM_TOLERANCE:
        values[absent] = max(1 - total, 0.0)
    elif abs(total - 1) > _SUM_TOLERANCE:
        left_out = listed(np.array(states.names)[absent])
        fix = f"Give all but one of: {left_out}." if total < 1 and left_out else "Correct them, or leave one state out."
        raise InputError(f"The probabilities add up to {total:.7g}, not 1.", fix)
    values = np.nan_to_num(values)
    return values if abs(values.sum() - 1) < 1e-14 else values / values.sum()


def asked_state(states: Names) -> int:
    """The state of which an expert's single figure is the probability: yes, or else the first."""
    return states.find("yes") or 0


def read_column(kind: Kind, given: Figures, label: str, about: Any) -> LinearColumn | None:
    """None while a number is still to be found. `about` has the column's text and source."""
    states, parameters = kind.site.words.states[kind.name], kind.site.parameters
    for state in given:
        with under(state):
            states.index(state)
    if any(figure is None for figure in given.values()):
        return None
    numbers = {state: figure for state, figure in given.items() if isinstance(figure, float)}
    if len(numbers) == len(given):
        return _of_numbers(kind, distribution(numbers, states), label, about)
    if len(states.names) != 2 or len(given) != 1:
        raise InputError(
            "A parameter can stand for one state of a node with two states.",
            f"Give {kind.name} plain numbers, or the parameter alone.",
        )
    [(state, figure)] = given.items()
    with under(state):
        if isinstance(figure, Parameter):
            inherited = {
                word: getattr(figure, word) or getattr(about, word, None) for word in ("source", "placeholder")
            }
            position = parameters.add_given(label, figure.model_copy(update=inherited))
        else:
            position = parameters.find(str(figure))
    hit, p = np.eye(2)[states.index(state)], parameters.distributions[position].mean
    return LinearColumn(p * hit + (1 - p) * (1 - hit), position, hit, 1 - hit)


def _of_numbers(kind: Kind, values: np.ndarray, label: str, about: Any) -> LinearColumn:
    """Plain numbers are a parameter too if they are HEPs, which can learn, or have experience or a placeholder."""
    placeholder, experience = getattr(about, "placeholder", None), getattr(about, "experience", None)
    # With more than two states, experience makes a Dirichlet distribution, which carries the placeholder itself.
    marked = len(values) == 2 if experience else len(values) > 1 and placeholder
    if kind.failure is None and not marked:
        return LinearColumn(values, -1, values, values)
    state = kind.failure or 0
    p, words = min(float(values[state]), 1.0), {"text": about.text, "source": about.source, "placeholder": placeholder}
    if experience and 0 < p < 1:
        said = Parameter(alpha=experience * p, beta=experience * (1 - p), **words)
    else:
        said = Parameter(value=p, **words)
    return LinearColumn(values, kind.site.parameters.add_given(label, said), *ends_of(values, state))


def ends_of(values: np.ndarray, state: int) -> tuple[np.ndarray, np.ndarray]:
    """Columns where one state is certain, and where it is impossible and the others keep their proportions."""
    hit = np.broadcast_to((np.arange(values.shape[-1]) == state).astype(float), values.shape)
    rest = values * (1 - hit)
    rest = np.where(rest.any(axis=-1, keepdims=True), rest, 1 - hit)
    return hit, rest / rest.sum(axis=-1, keepdims=True)


def assemble(kind: Kind, parents: tuple[str, ...], owner: np.ndarray, columns: Sequence[LinearColumn | None]) -> Table:
    """`owner` says, for each combination of the parents, which of the columns holds there."""
    size = len(kind.node.states)
    stand_in = LinearColumn(even := np.full(size, 1 / size), -1, even, even)
    blank = np.asarray(np.array([column is None for column in columns])[owner])
    if blank.any():
        kind.site.missing.add(kind.name)
    parts = zip(*(column or stand_in for column in columns), strict=True)
    values, parameter, hit, miss = (np.asarray(np.array(part)[owner]) for part in parts)
    link = Linear(parameter, hit, miss) if parameter.max() >= 0 else None
    return Table(parents, values, link, blank=blank if blank.any() else None)


def marginal(kind: Kind, given: Figures) -> Table:
    """A table without parents."""
    return assemble(kind, (), np.zeros((), dtype=int), [read_column(kind, given, kind.name, kind.node)])


def are_plain(figures: Figures) -> bool:
    """Whether they are numbers, or still to be found, as opposed to a parameter."""
    return not any(isinstance(figure, str | Parameter) for figure in figures.values())


def numbers_in(columns: Sequence[Figures], states: int) -> int:
    """How many numbers these columns need. A parameter that several of them name counts once."""
    named = {figure for column in columns for figure in column.values() if isinstance(figure, str)}
    unshared = [column for column in columns if not any(isinstance(figure, str) for figure in column.values())]
    return len(named) + len(unshared) * (states - 1)


def how_often(kind: Kind, text: str | None, where: str = "In such scenarios") -> dict[str, str]:
    """For each state, the question to an expert. A text that is a question already is asked as it stands."""
    if text and text.rstrip().endswith("?"):
        return dict.fromkeys(kind.node.states, text)
    meaning = f" ({text})" if text else ""
    subject = kind.label if kind.label[:2].isupper() else kind.label[:1].lower() + kind.label[1:]
    return {
        state: f"{where}, how often is the {subject} {state.replace('_', ' ')}?{meaning}"
        if state not in ("yes", "no")
        else f"{where}, how often is the answer to '{subject}' {state}?{meaning}"
        for state in kind.node.states
    }


def own_parameter(name: str, questions: Mapping[str, str], path: KeyPath, figures: Figures) -> Iterator[Item]:
    """The question for a parameter that a column gives in place."""
    for state, figure in figures.items():
        if isinstance(figure, Parameter):
            question = questions[Names(list(questions), "").name(state)]
            yield Item(name, (*path, state), f"{question} (the probability of {state})")


def figures_in_words(figures: Figures) -> str:
    """`good 0.7, fair 0.2`."""
    return ", ".join(f"{state} {figure_in_words(value)}" for state, value in figures.items())


def figure_in_words(value: Figure | None, domain: Domain = Domain.PROBABILITY) -> str:
    """A number, a parameter's name, or a parameter as it is given."""
    if value is None:
        return "to be found"
    if isinstance(value, Parameter):
        return given_as(value, domain)
    return value if isinstance(value, str) else f"{value:.6g}"
