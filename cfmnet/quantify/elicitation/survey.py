"""What experts can be asked about a model, and the blank survey that asks it."""

from ...core.distributions import Domain
from ...core.errors import InputError
from ...core.kind import Item
from ...core.names import Names
from ...kinds.columns import asked_state
from ...kinds.compiler import Compiled

HEADERS = ("node", "state", "figure", "question")
WEIGHT = "weight"
_FIGURES = {"": "", "p05": "Give the 5th percentile.", "p50": "Give the median.", "p95": "Give the 95th percentile."}


def items(model: Compiled) -> list[Item]:
    """What each node's table asks for, and then the parameters that the file lists by name."""
    asked = [item for kind in model.network.kinds.values() for item in kind.questions()]
    for (name, said), distribution in zip(
        model.spec.parameters.items(), model.network.parameters.distributions, strict=False
    ):
        text = said.text or f"The {'probability' if distribution.domain is Domain.PROBABILITY else 'number'} {name}."
        asked.append(Item(name, ("parameters", name), text, domain=distribution.domain))
    return asked


def parameter_items(model: Compiled) -> dict[str, Item]:
    """The uncertain probabilities among them, by name."""
    within = {
        name: Item(name, path)
        for kind in model.network.kinds.values()
        if kind.equation
        for name, path in kind.equation.figure_paths().items()
    }
    return {item.name: item for item in items(model) if not (item.by_state or item.take_answers)} | within


def blank_survey(model: Compiled, experts: int) -> tuple[list[str], list[list[str]]]:
    """A header and rows, with an empty column for each expert."""
    if not isinstance(experts, int) or not 1 <= experts <= 100:
        raise InputError(f"A survey has 1 to 100 experts, not {experts}.")
    rows = []
    for item in items(model):
        states = list(item.by_state)
        if not states:
            rows += [[item.name, "", figure, f"{item.text} {_FIGURES[figure]}".strip()] for figure in item.figures]
        else:
            asked = [states[asked_state(Names(states, ""))]] if len(states) == 2 else states
            rows += [[item.name, state, "", item.by_state[state]] for state in asked]
    rows.append([WEIGHT, "", "", "Optional: each expert's weight. Above, answer as 0.8, 80% or '4 times more likely'."])
    return [*HEADERS, *(f"expert_{i + 1}" for i in range(experts))], [row + [""] * experts for row in rows]
