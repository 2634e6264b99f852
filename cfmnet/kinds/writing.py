"""Arrays back into the keys of a model file."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..core.equation import NoisyMax
from ..core.network import Network
from ..core.parameters import Parameters
from ..core.schema import Node
from ..core.tables import Table
from .dense_rows import DenseRows, States, combinations
from .spec import table_fields


def without_table(node: Mapping[str, Any]) -> dict[str, Any]:
    """A node's data, less its numbers and its rules."""
    return {word: value for word, value in node.items() if not is_table_key(word)}


def is_table_key(word: str) -> bool:
    """Whether a node's key belongs to its table. Any that is no keyword holds a rule."""
    return word in table_fields() or word not in Node.model_fields


def table_keys(
    name: str,
    parents: Sequence[str],
    states: States,
    columns: Sequence[Mapping[str, Any]],
    words: Mapping[int, Mapping[str, Any]] | None = None,
) -> dict[str, Any]:
    """`probabilities` or `rows`, from the figures by state of each column. `words` has more keys for some rows."""
    if not parents and not words:
        return {"probabilities": dict(columns[0])}
    cases = enumerate(zip(combinations(name, parents, states), columns, strict=True))
    return {
        "rows": [
            {"when": when, "probabilities": dict(column), **(words or {}).get(i, {})} for i, (when, column) in cases
        ]
    }


def plain_table(name: str, table: Table, states: States) -> dict[str, Any]:
    """The keys for a table of plain numbers."""
    if table.parents or table.experience is not None:
        return {"rows": DenseRows(name, table, states)}
    return table_keys(name, (), states, by_state(name, table, states))


def blank_table(name: str, parents: tuple[str, ...], network: Network) -> dict[str, Any]:
    """The keys for a table that lists the numbers still to be found."""
    cases, states = combinations(name, parents, network.states), network.states[name]
    if name == network.outcome and len(states) == 2 and parents:
        return {"branches": [{"when": when, "hep": None} for when in cases]}
    return table_keys(name, parents, network.states, [dict.fromkeys(states[:-1] or states) for _ in cases])


def by_state(name: str, table: Table, states: States) -> list[dict[str, Any]]:
    """Each column of a table as numbers by state."""
    columns = np.minimum(table.values, 1).reshape(-1, len(states[name])).tolist()
    return [dict(zip(states[name], column, strict=True)) for column in columns]


def parameter_keys(parameters: Parameters, position: int) -> dict[str, Any]:
    """One parameter as it is now, which is its posterior if it has learned."""
    said = parameters.about[position].plain() if position in parameters.about else {}
    words = {word: said[word] for word in ("text", "source", "placeholder") if said.get(word)}
    distribution = parameters.distributions[position]
    if not distribution.uncertain:
        return {"value": distribution.mean, **words}
    if distribution.shapes is None:
        return {word: value for word, value in said.items() if value is not None}
    if distribution.mean == 1:
        return {"mean": 1.0, **words}
    return {"alpha": distribution.shapes[0], "beta": distribution.shapes[1], **words}


def noisy_max_keys(
    form: NoisyMax, worst_first: Sequence[str], parents: Sequence[str], states: States
) -> dict[str, Any]:
    """The keys for GeNIe's compact table. A parent without any effect gets a cause of 0, so that its arc stays."""

    def effect(row: np.ndarray) -> Any:
        by_state = dict(zip(worst_first[:-1], row.tolist(), strict=False))
        return by_state if len(by_state) > 1 else float(row[0])

    causes = {}
    for parent, rows in zip(parents, form.alone, strict=True):
        for state in np.flatnonzero(rows[:, :-1].any(axis=1)).tolist() or [0]:
            causes[f"{parent}={states[parent][state]}"] = effect(rows[state])
    return {"ranking": list(worst_first)[::-1], "noisy_max": {"leak": effect(form.leak), "causes": causes}}
