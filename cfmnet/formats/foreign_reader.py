"""Another tool's network as the data of a model file."""

import math
from typing import Any
from urllib.parse import parse_qs

import numpy as np

from ..core.errors import KeyPath
from ..core.names import listed
from ..core.notes import Note, Topic
from ..core.schema import FORMAT
from ..core.tables import Table
from ..kinds.writing import noisy_max_keys, plain_table
from .foreign import ForeignNetwork, ForeignNode, LineError, identifiers, noisy_reordered, reordered
from .yaml_reader import Document

_ROUNDING = 0.011


def to_document(network: ForeignNetwork, origin: str, source: str) -> Document:
    """The same network as the data of a model file."""
    if not network.nodes:
        raise LineError(1, "The file holds no node.", "Check that it is a network in the format that its name says.")
    metadata = {name: parse_qs(node.metadata) for name, node in network.nodes.items()}
    spelt = _restored(list(network.nodes), [metadata[name].get("name", [name])[0] for name in network.nodes])
    names = dict(zip(network.nodes, spelt, strict=True))
    states = {names[n]: _restored(node.states, metadata[n].get("state", [])) for n, node in network.nodes.items()}
    strongest_first = dict(states)
    orders = {
        names[n]: np.argsort(list(map(int, order))).tolist()
        for n, node in network.nodes.items()
        if sorted(order := metadata[n].get("order", [])) == sorted(map(str, range(len(node.states))))
    }
    states |= {name: [states[name][i] for i in order] for name, order in orders.items()}
    nodes: dict[str, Any] = {}
    lines: dict[KeyPath, int] = {}
    scaled: list[str] = []
    for node in network.nodes.values():
        name, properties = names[node.name], {word: values[0] for word, values in metadata[node.name].items()}
        values = None if node.noisy else _distributions(network, node, scaled)
        keys: dict[str, Any] = {word: properties[word] for word in ("role", "failure", "assume") if word in properties}
        if node.label not in ("", name, node.name):
            keys["label"] = node.label
        if node.text:
            keys["text"] = node.text
        keys["states"] = states[name]
        parents = tuple(names[parent] for parent in node.parents)
        if values is not None and "stand_in" in properties:
            values = np.where(np.isclose(values, 1 / len(node.states)).all(axis=-1, keepdims=True), np.nan, values)
        values = None if values is None else reordered(values, (*parents, name), orders)
        if node.noisy:
            keys |= noisy_max_keys(noisy_reordered(node.noisy, parents, orders), strongest_first[name], parents, states)
        elif values is None or (blank := np.isnan(values).any(axis=-1)).all():
            keys["parents"] = list(parents)
        else:
            values = np.where(blank[..., None], 1 / len(node.states), values) if blank.any() else values
            table = Table(parents, values, None, _experience(node, blank.shape), blank if blank.any() else None)
            keys |= plain_table(name, table, states)
        nodes[name], lines["nodes", name] = keys, node.line
    notes = [
        *network.notes,
        *([Note(Topic.INPUT, f"The weights of {listed(scaled)} were scaled to add up to 1.")] if scaled else []),
    ]
    data = {"format": FORMAT, "title": network.title or source, "source": source, "nodes": nodes}
    return Document(data, origin, lines, notes=tuple(notes))


def _distributions(network: ForeignNetwork, node: ForeignNode, scaled: list[str]) -> np.ndarray | None:
    shape = network.shape(node)
    if node.numbers is None:
        return None
    if np.size(node.numbers) != math.prod(shape):
        raise LineError(
            node.line, f"The table of {node.name} has {np.size(node.numbers)} numbers, but needs {math.prod(shape)}."
        )
    values = np.reshape(node.numbers, shape)
    totals = np.nan_to_num(values.sum(axis=-1, keepdims=True), nan=1)
    worst = float(totals.flat[abs(totals - 1).argmax()])
    if not totals.all() or (abs(worst - 1) > _ROUNDING and not network.weights):
        total = worst if totals.all() else 0
        raise LineError(node.line, f"A column of {node.name} adds up to {total:.6g}, not 1.", "Correct it.")
    if abs(worst - 1) > 1e-4:
        scaled.append(node.name)
    return np.asarray(np.where(abs(totals - 1) < 1e-14, values, values / totals))


def _experience(node: ForeignNode, shape: tuple[int, ...]) -> np.ndarray | None:
    """Zero or less marks a column without experience."""
    if node.experience is None or not np.any(node.experience > 0):
        return None
    if node.experience.size not in (1, math.prod(shape)):
        raise LineError(
            node.line, f"{node.name} has {node.experience.size} experience counts, but needs {math.prod(shape)}."
        )
    return np.asarray(np.maximum(np.resize(node.experience, shape), 0))


def _restored(written: list[str], originals: list[str]) -> list[str]:
    """The names from before the export, unless the user has changed them in the other tool since."""
    if originals == written:
        return written
    return originals if len(set(originals)) == len(originals) and identifiers(originals) == written else written
