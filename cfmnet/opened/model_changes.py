"""What changed between two models: nodes, states, arcs, figures and texts. No HEP is worked out."""

from collections.abc import Iterator
from functools import lru_cache
from pathlib import PurePath
from typing import Any

import numpy as np

from ..core.names import key, spelled, yes_or_no
from ..core.schema import RULE_MARK, Node, Packed
from ..core.tables import Table
from ..kinds.spec import table_fields
from ..results.differences import Difference, Path
from .matching import aligned, differing
from .model import OpenModel

_PROSE = {"title", "text", "source", "limits", "label", "group", "placeholder", "doubt", "guidance", "digest"}
_IN_ANY_ORDER = {"any", "all", "of", "parents"}
_WRITTEN_OUT = {"rows", "probabilities"}
"""The kinds of table that only list probabilities, so that equal tables are one table, however they are written."""
_ROUNDING = 1e-9


@lru_cache(maxsize=32)
def model_changes(old: OpenModel, new: OpenModel) -> tuple[Difference, ...]:
    """A model that is only spelt another way has none."""
    if old is new:
        return ()
    changes = list(_differences(_outside_nodes(old), _outside_nodes(new), ()))
    names = ({name: name for name in model.compiled.spec.nodes} for model in (old, new))
    for name, before, after in aligned(*names):
        if before and after:
            changes += _node_changes(old, before, new, after)
        else:
            changes.append(Difference(("nodes", name), before and _whole(old, name), after and _whole(new, name)))
    return tuple(sorted(changes, key=lambda change: change.path[0] != "nodes"))


def _outside_nodes(model: OpenModel) -> dict[str, Any]:
    keys = model.compiled.spec.model_dump(exclude_defaults=True, exclude={"format", "nodes"})
    if model.document.snapshot and not model.document.text:
        # Another tool's file has its own name for a source, and for a title if it has none.
        file = PurePath(model.document.origin).name
        keys = {word: value for word, value in keys.items() if value != file}
    batches: dict[str, Any] = {}
    for batch in keys.pop("learned", ()):
        name = batch.pop("source")
        batches[f"{name} ({batch['digest'][:8]})" if name in batches else name] = batch
    return {"parameters": {}, **_normal(keys), "learned": _normal(batches)}


def _node_changes(old: OpenModel, before: str, new: OpenModel, after: str) -> Iterator[Difference]:
    path = ("nodes", after)
    yield from _differences(_described(old, before), _described(new, after), path)
    forms = _forms(old, before), _forms(new, after)
    is_packed = _is_packed(old, before) or _is_packed(new, after)
    cells = _changed_cells(old, before, new, after)
    if cells is not None and (is_packed or forms[0] != forms[1]):
        if not _WRITTEN_OUT.issuperset([*forms[0], *forms[1]]):
            yield Difference((*path, "table"), ", ".join(forms[0]) or None, ", ".join(forms[1]) or None)
        yield from cells
        return
    written = _differences(_table(old, before), _table(new, after), path)
    is_same_table = cells == [] and _WRITTEN_OUT.issuperset(forms[1])
    for change in written:
        is_probability = change.path[-2] in _WRITTEN_OUT or change.path[-1] in _WRITTEN_OUT
        if not (is_same_table and is_probability and _are_numbers([change.old, change.new])):
            yield change


def _node(model: OpenModel, name: str) -> Node:
    return model.compiled.spec.nodes[name]


def _forms(model: OpenModel, name: str) -> list[str]:
    """The keys that hold its table."""
    node = _node(model, name)
    return [word for word in table_fields() if getattr(node, word) is not None] + (["rules"] if node.rules else [])


def _is_packed(model: OpenModel, name: str) -> bool:
    return any(isinstance(getattr(_node(model, name), word), Packed) for word in table_fields())


def _described(model: OpenModel, name: str) -> dict[str, Any]:
    """All but its table, with its arcs whether or not the file lists them."""
    node = _node(model, name)
    keys = _normal(node.model_dump(include=set(Node.model_fields), exclude_defaults=True))
    keys |= {"role": node.role, "states": list(node.states), "parents": list(model.compiled.causes[name])}
    if (failure := getattr(model.compiled.network.kinds.get(name), "failure", None)) is not None:
        keys["failure"] = node.states[failure]
    return dict(keys)


def _table(model: OpenModel, name: str) -> dict[str, Any]:
    keys = _node(model, name).model_dump(exclude=set(Node.model_fields), exclude_defaults=True)
    return dict(_normal({word.removeprefix(RULE_MARK): value for word, value in keys.items()}))


def _whole(model: OpenModel, name: str) -> dict[str, Any]:
    return _described(model, name) | _table(model, name)


def _changed_cells(old: OpenModel, before: str, new: OpenModel, after: str) -> list[Difference] | None:
    """The probabilities that differ, at the parameters' means. None unless both tables have the same cells."""
    first, second = old.compiled.network, new.compiled.network
    if before not in first.tables or after not in second.tables or before in first.missing or after in second.missing:
        return None
    table, nodes = second.tables[after], (*second.tables[after].parents, after)
    axes = {key(node): (i, node) for i, node in enumerate((*first.tables[before].parents, before))}
    if set(axes) != set(map(key, nodes)) or second.helpers.intersection(nodes):
        return None
    picks = []
    for node in nodes:
        states = list(map(key, first.states[axes[key(node)][1]]))
        if sorted(states) != sorted(map(key, second.states[node])):
            return None
        picks.append([states.index(key(state)) for state in second.states[node]])
    order = [axes[key(node)][0] for node in nodes]
    was, trials_were = (figures.transpose(order)[np.ix_(*picks)] for figures in _figures(first.tables[before]))
    values, trials = _figures(table)
    moved = ~np.isclose(was, values, rtol=_ROUNDING, atol=1e-15)
    if len(states := list(second.states[after])) == 2:  # One state takes the rest.
        shown = second.kinds[after].failure or 0
        moved[..., shown], moved[..., 1 - shown] = moved.any(axis=-1), False
    path, changes = ("nodes", after, "rows" if table.parents else "probabilities"), []
    for flags, words, figures in (
        (moved, states, (was, values)),
        (trials_were[..., :1] != trials[..., :1], ["experience"], (trials_were, trials)),
    ):
        for *column, last in np.argwhere(flags).tolist():
            when = {node: second.states[node][state] for node, state in zip(table.parents, column, strict=True)}
            place = (*path, *([_case(when)] if when else []), words[last])
            old_figure, new_figure = (float(side[(*column, last)]) for side in figures)
            changes.append(Difference(place, old_figure, new_figure, table=path))
    return changes


def _figures(table: Table) -> tuple[np.ndarray, np.ndarray]:
    """Its probabilities, and for each the trials that its column is worth."""
    trials = np.zeros(()) if table.experience is None else table.experience[..., None]
    return table.values, np.broadcast_to(trials, table.values.shape)


def _case(when: dict[str, Any]) -> str:
    """What names a row of a table, wherever the row stands."""
    states = {node: [state] if isinstance(state, str) else state for node, state in when.items()}
    spelt = {node: "|".join(sorted(map(_state, states[node]), key=key)) for node in sorted(when, key=key)}
    return f"[{spelled(spelt)}]"


def _state(typed: str) -> str:
    return typed if typed[:1].isdigit() else yes_or_no(typed) or typed


def _normal(value: Any) -> Any:
    """Rows go by their case and not by their position, and `{value: 0.1}` is 0.1."""
    if isinstance(value, list):
        if value and all(isinstance(row, dict) and "when" in row for row in value):
            cases = {_case(row["when"]): _normal({k: v for k, v in row.items() if k != "when"}) for row in value}
            if len(cases) == len(value):
                return cases
        return list(map(_normal, value))
    if not isinstance(value, dict):
        return value.strip() if isinstance(value, str) else value
    if list(value) == ["value"]:
        return value["value"]
    if isinstance(value.get("columns"), list) and isinstance(value.get("rows"), list):
        return _normal({k: v for k, v in value.items() if k not in ("columns", "rows")}) | {"rows": _counts(value)}
    return {str(word): _normal(part) for word, part in value.items()}


def _counts(table: dict[str, Any]) -> dict[str, str]:
    columns, counts = table["columns"], dict[str, list[str]]()
    for row in table["rows"]:
        context = _case(dict(zip(columns, row, strict=False)))
        counts.setdefault(context, []).append(" of ".join(row[len(columns) :]))
    return {context: ", ".join(sorted(rows)) for context, rows in counts.items()}


def _differences(old: Any, new: Any, path: Path) -> Iterator[Difference]:
    for place, before, after in differing(_with_both_forms(old, new), _with_both_forms(new, old), path):
        is_text = _is_prose(place, before, after)
        if is_text or _meaning(before, place[-1]) != _meaning(after, place[-1]):
            in_table = next((i for i, word in enumerate(place) if word.startswith("[")), 0)
            yield Difference(place, before, after, is_text, place[:in_table])


def _with_both_forms(value: Any, other: Any) -> Any:
    """A plain figure as `{value: 0.1}`, where the other revision has that form, with a source or a text."""
    if isinstance(value, float) and isinstance(other, dict) and "value" in other:
        return {"value": value}
    if isinstance(value, dict) and isinstance(other, dict) and value != other:
        return {word: _with_both_forms(part, other.get(word)) for word, part in value.items()}
    return value


def _is_prose(path: Path, old: Any, new: Any) -> bool:
    """A node, a state or a parameter may be called `source` too, but holds no text."""
    if path[0] == "nodes" and path[2:3] == ("guidance",):
        return True
    is_by_state = path[-2:-1] in (("probabilities",), ("parameters",))
    return path[-1] in _PROSE and not is_by_state and all(isinstance(side, str | list | None) for side in (old, new))


def _meaning(value: Any, word: str) -> Any:
    """Equal for two spellings of the same names."""
    if isinstance(value, list):
        parts = [_meaning(part, "") for part in value]
        return sorted(parts, key=repr) if word in _IN_ANY_ORDER else parts
    if isinstance(value, dict):
        return sorted(((key(name), _meaning(part, name)) for name, part in value.items()), key=repr)
    if isinstance(value, str) and word not in _PROSE:
        return [key(_state(part.strip())) for part in value.removesuffix("=yes").split("=")]
    return value


def _are_numbers(value: Any) -> bool:
    """Whether it holds plain probabilities alone."""
    if isinstance(value, dict):
        return {"mean", "median", "alpha", "quantiles"}.isdisjoint(value) and _are_numbers(list(value.values()))
    return all(map(_are_numbers, value)) if isinstance(value, list) else isinstance(value, float | None)
