"""A model's data with one node or one parameter changed."""

from collections.abc import Mapping
from typing import Any

from ..core.estimates import is_a_form
from ..core.names import Names
from ..core.parameters import MARKS
from ..core.schema import Estimate
from ..core.validation import plain_data
from ..kinds import KINDS
from ..kinds.compiler import Compiled
from ..kinds.writing import is_table_key, without_table
from .elicitation.survey import parameter_items

_FIGURES = (*Estimate.model_fields, "experts", "population")


def with_node(model: Compiled, typed: object, keys: Mapping[str, Any]) -> dict[str, Any]:
    """A new table takes the place of the old one, and of the source that vouched for it."""
    data, keys = model.spec.plain(), plain_data(keys)
    known = model.network.vocabulary.nodes
    name = str(typed) if known.find(typed) is None else known.name(typed)
    node = data["nodes"].get(name, {})
    new_table = [word for word, value in keys.items() if is_table_key(word) and value is not None]
    if new_table:
        node.pop("source", None)
        selected = [kind for kind in KINDS if kind.key() in new_table]
        is_rule = not any(word in kind.fields for kind in KINDS for word in new_table)
        if selected or (is_rule and name in model.spec.nodes and _replaces_rules(model, name, keys)):
            node = without_table(node)
    data["nodes"][name] = _merged(node, keys)
    return data


def _replaces_rules(model: Compiled, name: str, keys: Mapping[str, Any]) -> bool:
    """A node with two states has one rule. With more, a new rule joins the others."""
    node = model.spec.nodes[name]
    return not node.rules or len(keys.get("states") or node.states) == 2


def with_parameter(model: Compiled, typed: object, keys: Mapping[str, Any]) -> dict[str, Any]:
    """New figures join the old ones if they make a distribution together, and otherwise replace them.

    Either way the old source and placeholder are dropped, since they were about the old figures.
    """
    data, keys, items = model.spec.plain(), plain_data(keys), parameter_items(model)
    known = Names(list(items), "")
    if known.find(typed) is None:
        data["parameters"] = data.get("parameters", {}) | {str(typed): _merged({}, keys)}
        return data
    item = items[known.name(typed)]
    old = item.place(data)
    old = old if isinstance(old, dict) else {} if old is None else {"value": old}
    if any(word in _FIGURES and value is not None for word, value in keys.items()):
        together = [word for word in _merged(old, keys) if word in _FIGURES]
        dropped = ("source", *MARKS) if is_a_form(together) else ("source", *MARKS, *_FIGURES)
        old = {word: value for word, value in old.items() if word not in dropped}
    item.place(data, -1)[item.path[-1]] = _merged(old, keys)
    return data


def _merged(old: Mapping[str, Any], keys: Mapping[str, Any]) -> dict[str, Any]:
    """None drops a key."""
    return {word: value for word, value in {**old, **keys}.items() if value is not None}
