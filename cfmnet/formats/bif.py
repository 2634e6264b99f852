"""The Bayesian Interchange Format, .bif."""

import itertools
import math
import re
from urllib.parse import quote, unquote

import numpy as np

from .foreign import METADATA_PROPERTY, ForeignNetwork, ForeignNode, LineError, columns_of, floats, not_discrete
from .tokens import C_COMMENTS, Tokens, unescaped

_SIGNS = "(){};|,"
# BIF lets any text stand between its blocks. Text with a brace may be a misspelt block, which must not be passed over.
_REMARK = re.compile(r"(?:(?!\b(?:network|variable)\s+\S+\s*\{|\bprobability\s*\()[^{}])++")
_PROPERTY = re.compile(r'property\s*((?:"(?:[^"\\\n]|\\.)*+"|[^;])*+);')
_DISCRETE = re.compile(r"discrete\b")
_STATES = re.compile(r'\[\s*(\d+)\s*\]\s*\{((?:[^{}"/]|/(?![/*]))*+)\}')
_PLAIN_ROWS = re.compile(r'\{(?:\s*+\([^(){};"]*+\)[-+\d.eE,\s]*+;)++\s*\}')
_ROW = re.compile(r"\(([^)]*+)\)([^;]*+);")
Entry = tuple[int, list[str] | str, list[str]]
"""Its line, its parents' states or its keyword, and its numbers."""


def read(text: str) -> ForeignNetwork:
    """Variables first, since a table may come before the variables that it names."""
    network = ForeignNetwork()
    tokens = Tokens(text, C_COMMENTS, _SIGNS)
    tables = []
    while not tokens.done:
        line = tokens.next.line
        if tokens.skip("network"):
            name = " ".join(_names(tokens, "{"))
            properties: dict[str, str] = {}
            while not tokens.skip("}"):
                _property(tokens, properties)
            network.title = unquote(properties.get("label", "")) or ("" if name == "unknown" else name)
        elif tokens.skip("variable"):
            network.add(_variable(tokens, line))
        elif tokens.skip("probability"):
            tokens.expect("(")
            family, start = _names(tokens, ")") or [""], tokens.next.line
            plain = tokens.raw(_PLAIN_ROWS)
            tables.append((line, family, (plain[0], start) if plain else _entries(tokens, family[0])))
        elif not tokens.raw(_REMARK):
            raise tokens.unexpected("'network', 'variable' or 'probability'")
    for line, (name, *parents), entries in tables:
        node = network.find(name, line)
        if node.numbers is not None:
            raise LineError(line, f"{name} has a second table.", "Remove one.")
        node.line, node.parents = line, parents
        shape = network.shape(node)
        if isinstance(entries, tuple):
            node.numbers = _plain_table(network, node, shape, entries[0])
            if node.numbers is not None:
                continue
            entries = _entries(Tokens("\n" * (entries[1] - 1) + entries[0], C_COMMENTS, _SIGNS), name)
        node.numbers = _table(network, node, shape, entries)
    return network


def _plain_table(network: ForeignNetwork, node: ForeignNode, shape: tuple[int, ...], text: str) -> np.ndarray | None:
    """A fast way for the usual table, with one row for each column. None leaves any other to the careful way."""
    cases, rows = zip(*_ROW.findall(text), strict=True)
    states = [network.nodes[parent].states for parent in node.parents]
    position = {case: i for i, case in enumerate(map(", ".join, itertools.product(*states)))}
    order = [position.get(case, -1) for case in cases]
    if sorted(order) != list(range(math.prod(shape[:-1]))) or {row.count(",") for row in rows} != {shape[-1] - 1}:
        return None
    values = np.empty((len(order), shape[-1]))
    try:
        values[order] = floats(",".join(rows).split(","), node).reshape(values.shape)
    except LineError:
        return None
    return values.reshape(shape)


def _names(tokens: Tokens, end: str, spaces: bool = False) -> list[str]:
    """Names up to a sign. With `spaces`, commas alone separate them where there are any."""
    groups: list[list[str]] = [[]]
    while not tokens.skip(end):
        if tokens.skip(",") or tokens.skip("|"):
            groups.append([])
        else:
            groups[-1].append(tokens.name())
    if spaces and len(groups) > 1:
        return [" ".join(group) for group in groups if group]
    return list(itertools.chain(*groups))


def _property(tokens: Tokens, properties: dict[str, str]) -> None:
    """A property is free text up to its semicolon."""
    if not (match := tokens.raw(_PROPERTY)):
        raise tokens.unexpected("'property', with a semicolon at its end")
    name, value = re.split(r"\s*=\s*|\s+|$", _unquoted(match[1]), maxsplit=1)
    properties[name] = _unquoted(value)


def _unquoted(text: str) -> str:
    text = text.strip()
    return unescaped(text[1:-1]) if len(text) > 1 and text[0] == text[-1] == '"' else text


def _variable(tokens: Tokens, line: int) -> ForeignNode:
    node = ForeignNode(" ".join(_names(tokens, "{")), line)
    properties: dict[str, str] = {}
    while not tokens.skip("}"):
        if not tokens.skip("type"):
            _property(tokens, properties)
            continue
        if not tokens.raw(_DISCRETE):
            raise not_discrete(line, {node.name: tokens.name()})
        if plain := tokens.raw(_STATES):
            count, listed = plain[1], plain[2].split("," if "," in plain[2] else None)
            node.states = [" ".join(state.split()) for state in listed if state.strip()]
        else:
            count = "".join(_names(tokens, "{")).strip("[]")
            node.states = _names(tokens, "}", spaces=True)
        tokens.skip(";")
        if count != str(len(node.states)):
            raise LineError(line, f"{node.name} lists {len(node.states)} states, but declares another number.")
    node.label, node.text = (unquote(properties.get(word, "")) for word in ("label", "text"))
    node.metadata = properties.get(METADATA_PROPERTY, "")
    return node


def _entries(tokens: Tokens, name: str) -> list[Entry]:
    tokens.expect("{")
    entries: list[Entry] = []
    while not tokens.skip("}"):
        line = tokens.next.line
        if tokens.skip("("):
            entries.append((line, _names(tokens, ")", spaces=True), _names(tokens, ";")))
        elif tokens.at("table") or tokens.at("default"):
            entries.append((line, tokens.name(), _names(tokens, ";")))
        else:
            properties: dict[str, str] = {}
            _property(tokens, properties)
            if "function" in properties:
                raise LineError(
                    line,
                    f"The table of {name} is a function ('{properties['function'][:30]}'), whose meaning BIF does not "
                    "define.",
                    "Save the network with full tables.",
                )
    return entries


def _table(network: ForeignNetwork, node: ForeignNode, shape: tuple[int, ...], entries: list[Entry]) -> np.ndarray:
    positions = [{state: i for i, state in enumerate(network.nodes[parent].states)} for parent in node.parents]
    values, default = np.full(shape, np.nan), np.full(shape[-1], np.nan)
    for line, where, texts in entries:
        numbers = floats(texts, node)
        needed = math.prod(shape) if where == "table" else shape[-1]
        if len(numbers) != needed:
            raise LineError(line, f"This entry of {node.name} has {len(numbers)} numbers, but needs {needed}.")
        if where == "table":
            # In a whole table the node's own state changes slowest.
            values = np.moveaxis(numbers.reshape(shape[-1], *shape[:-1]), 0, -1)
        elif isinstance(where, str):
            default = numbers
        else:
            states = [" ".join(where)] if len(positions) == 1 else where
            if len(states) != len(positions) or any(s not in p for s, p in zip(states, positions, strict=True)):
                raise LineError(line, f"({', '.join(states)[:80]}) are not states of the parents of {node.name}.")
            column = tuple(position[state] for state, position in zip(states, positions, strict=True))
            if not np.isnan(values[column][0]):
                raise LineError(line, f"{node.name} has a second entry for ({', '.join(states)}).", "Remove one.")
            values[column] = numbers
    values = np.where(np.isnan(values), default, values)
    if np.isnan(values).any():
        raise LineError(node.line, f"The table of {node.name} leaves out a combination of its parents.", "Add it.")
    return values


def write(network: ForeignNetwork) -> str:
    """BIF has no escapes, so awkward signs in labels are percent-encoded."""

    def prose(word: str, text: str) -> list[str]:
        return [f'  property {word} = "{quote(text, safe=" ,.?!:()-+=<>")}";'] if text else []

    lines = ["network cfmnet_model {", *prose("label", network.title), "}"]
    for node in network.nodes.values():
        lines += [f"variable {node.name} {{", f"  type discrete [ {len(node.states)} ] {{ {', '.join(node.states)} }};"]
        lines += [*prose("label", node.label), *prose("text", node.text), f'  property position = "{node.centre}";']
        lines += [f'  property {METADATA_PROPERTY} = "{node.metadata}";', "}"] if node.metadata else ["}"]
    for node in network.nodes.values():
        lines.append(f"probability ( {node.name}{' | ' if node.parents else ''}{', '.join(node.parents)} ) {{")
        cases = itertools.product(*(network.nodes[parent].states for parent in node.parents))
        for case, column in zip(cases, columns_of(node), strict=True):
            lines.append(f"  {'(' + ', '.join(case) + ')' if case else 'table'} {', '.join(column)};")
        lines.append("}")
    return "\n".join(lines) + "\n"
