"""A pgmpy network as a model's data: a new model, or the changes to one."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..core.errors import InputError
from ..core.graphs import reach
from ..core.names import Names, listed
from ..core.network import Network
from ..core.notes import Note, Topic
from ..core.pgmpy_bridge import Plain, read_pgmpy
from ..core.schema import FORMAT
from ..core.tables import Linear, Table
from ..core.validation import plain_data
from ..kinds.compiler import Compiled
from ..kinds.writing import by_state, parameter_keys, plain_table, table_keys, without_table

_WORDS = ("role", "label", "text", "states")
_SOURCE = "Edited in pgmpy"


def new_model(network: Any, roles: Mapping[Any, str], states: Mapping[Any, Sequence[Any]]) -> dict[str, Any]:
    """Latent nodes become cognitive. `states` is for nodes that no CPD names."""
    given, nodes = _read(network)
    names = Names(list(nodes), "a node of the network")
    for word, by_node in (("role", roles), ("states", states)):
        if not hasattr(by_node, "items"):
            raise InputError(f"Give the {word} of each node in a mapping, by the node's name.")
        for typed, value in by_node.items():
            nodes[names.name(typed)][word] = plain_data(value)
    for name, node in nodes.items():
        if name in given.states:
            node["states"] = list(given.states[name])
        if name not in given.tables or given.parents[name] != given.tables[name].parents:
            node["parents"] = list(given.parents[name])
        if name in given.tables:
            node |= plain_table(name, given.tables[name], given.states)
    return {"format": FORMAT, "nodes": nodes}


def _read(network: Any) -> tuple[Plain, dict[str, dict[str, Any]]]:
    """The network with its names as text, and the words that each node carries."""
    parents, states, tables = read_pgmpy(network, partial=True)
    if len(set(map(str, parents))) < len(parents):
        raise InputError("Two nodes have the same name once it is written as text.", "Rename one.")
    given = Plain(
        {str(node): tuple(map(str, above)) for node, above in parents.items()},
        {str(node): tuple(map(str, names)) for node, names in states.items()},
        {str(node): table._replace(parents=tuple(map(str, table.parents))) for node, table in tables.items()},
    )
    latents, nodes = set(getattr(network, "latents", ())), {}
    for node in dict.fromkeys([*tables, *parents]):
        attributes = {"role": "cognitive" if node in latents else None, **network.nodes[node]}
        nodes[str(node)] = {word: plain_data(attributes[word]) for word in _WORDS if attributes.get(word)}
    return given, nodes


class Changes:
    """The model's data with what was changed in its pgmpy network, and all else as it was."""

    def __init__(self, model: Compiled, network: Network, exported: Mapping[str, Table], edited: Any) -> None:
        self._model, self._network, self._exported = model, network, exported
        self._new, words = _read(edited)
        self.data, self.warnings = model.spec.plain(), list[Note]()
        self._states = {**network.states, **self._new.states}
        self._removed = [node for node in exported if node not in words]
        changed = {node for node in words if self._changed_columns(node) is not False}
        changed |= self._turned_with({*changed, *self._removed}).difference(self._removed)
        self._check({*changed, *self._removed})
        for name in self._removed:
            del self.data["nodes"][name]
        for name, node in words.items():
            if name not in network.helpers:
                self.data["nodes"][name] = self.data["nodes"].get(name, {}) | node
            if name in changed:
                self._rewrite(name)
        for node in self.data["nodes"].values():
            if node.get("parents"):
                node["parents"] = [p for p in node["parents"] if self._name(p) not in self._removed]

    def _name(self, typed: str) -> str:
        nodes = self._network.vocabulary.nodes
        return typed if typed in self._new.parents else nodes.name(typed)

    def _aligned(self, name: str, parents: tuple[str, ...]) -> np.ndarray | None:
        """The new table with its axes and states in the model's order; None if they are not the same ones."""
        table = self._new.tables[name]
        family = (*parents, name)
        if set(table.parents) != set(parents) or any(
            set(self._states[n]) != set(self._network.states[n]) for n in family
        ):
            return None
        values = table.values.transpose([*map(table.parents.index, parents), len(parents)])
        return values[np.ix_(*([self._states[n].index(s) for s in self._network.states[n]] for n in family))]

    def _changed_columns(self, name: str) -> np.ndarray | bool:
        """False if the table is as it was, and True if it has another shape."""
        if name not in self._exported or name not in self._new.tables:
            return True
        old = self._exported[name]
        if (values := self._aligned(name, old.parents)) is None:
            return True
        changed = np.asarray(~np.isclose(values, old.values, rtol=1e-12, atol=0).all(axis=-1))
        return changed if changed.any() else False

    def _turned_with(self, changed: set[str]) -> set[str]:
        """Tables that were exported with an arc reversed only fit together, so they change together."""
        network = self._network
        linked: dict[str, list[str]] = {node: [] for node in self._exported}
        for node, table in self._exported.items():
            for parent in table.parents:
                if node in network.parents[parent]:
                    linked[node].append(parent)
                    linked[parent].append(node)
        self._turned = reach(linked, [node for node in changed if linked.get(node)])
        if self._turned:
            self.warnings.append(
                Note(
                    Topic.METHOD,
                    f"The model gives {listed(sorted(self._turned))} against a causal arc, and pgmpy had them in its "
                    "direction. One of them changed, so all now have pgmpy's plain tables.",
                )
            )
        return self._turned

    def _check(self, changed: set[str]) -> None:
        network = self._network
        fitted = {node for node, parents in network.parents.items() if network.helpers.intersection([node, *parents])}
        if nodes := sorted(changed & fitted):
            raise InputError(
                f"The tables of {listed(nodes)} follow from counts.", "Change the counts, and fit them again."
            )
        if self._model.spec.learned and network.outcome in changed:
            raise InputError(
                f"{network.outcome} has learned from records, which would be counted again on top of the new numbers.",
                "Change the model as it was before learning, and then learn again.",
            )

    def _rewrite(self, name: str) -> None:
        network, node = self._network, self.data["nodes"][name]
        changed = True if name in self._turned else self._changed_columns(name)
        worked_out = (
            name not in self._turned
            and name in network.kinds
            and (equation := network.kinds[name].equation) is not None
            and bool(equation.figure_paths() or equation.learns_figures)
        )
        if worked_out:
            self.warnings.append(
                Note(
                    Topic.INTERVAL,
                    f"The table of {name} no longer follows from a few numbers, and all of it is now point values.",
                )
            )
        elif isinstance(changed, np.ndarray) and changed.ndim and name not in network.missing:
            keys = self._with_columns(name, changed)
            self.data["nodes"][name] = without_table(node) | keys
            self.warnings.append(
                Note(
                    Topic.INTERVAL,
                    f"The changed columns of {name} ({changed.sum():,} of {changed.size:,}) are now point values.",
                )
            )
            return
        node = self.data["nodes"][name] = without_table(node)
        if name in network.states and set(self._states[name]) != set(network.states[name]):
            for word in ("ranking", "assume"):
                node.pop(word, None)
            if kept := {state: text for state, text in node.pop("guidance", {}).items() if state in self._states[name]}:
                node["guidance"] = kept
        if name in self._new.states:
            node["states"] = list(self._states[name])
        node["parents"] = self._causes(name)
        table = self._new.tables.get(name)
        still_blank = table and name in network.missing and np.allclose(table.values, 1 / table.values.shape[-1])
        if table and not (still_blank and table.parents):
            node |= plain_table(name, table, self._states) | {"source": _SOURCE}
        if node["parents"]:
            node.pop("assume", None)

    def _with_columns(self, name: str, changed: np.ndarray) -> dict[str, Any]:
        """The columns that did not change keep their parameters."""
        network, old = self._network.given({}, [name], whole=True), self._exported[name]
        values = self._aligned(name, old.parents)
        assert values is not None
        new = Table(old.parents, values)
        if keys := network.kinds[name].edited(changed, new, _SOURCE):
            return keys
        columns, link = by_state(name, new, network.states), network.tables[name].link
        for i in np.flatnonzero(~changed).tolist():
            if (
                isinstance(link, Linear)
                and len(columns[i]) == 2
                and network.parameters.uncertain[position := link.parameter.flat[i]]
            ):
                state = network.states[name][link.hit.reshape(changed.size, -1)[i].argmax()]
                columns[i] = {state: parameter_keys(network.parameters, int(position))}
        sources = {i: {"source": _SOURCE} for i in np.flatnonzero(changed).tolist()}
        return table_keys(name, old.parents, network.states, columns, sources)

    def _causes(self, name: str) -> list[str]:
        """The new arcs, with each cognitive node kept in the place of the arcs that it carries."""
        causes, hidden = self._model.causes, self._network.unquantified.difference(self._new.parents)
        new, old = self._new.parents[name], causes.get(name, ())
        behind = {node: above if node in hidden else () for node, above in causes.items()}
        carried = {node: reach(behind, [node]) - hidden for node in old if node in hidden}
        kept = [node for node in carried if carried[node] <= set(new)]
        if lost := [node for node in carried if node not in kept]:
            self.warnings.append(
                Note(Topic.METHOD, f"{name} no longer depends on all that {listed(lost)} carried, so that arc is gone.")
            )
        indirect = set().union(*map(carried.__getitem__, kept)).difference(old)
        return [*kept, *(parent for parent in new if parent not in indirect)]
