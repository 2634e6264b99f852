"""The Bayesian Interchange Format, .bif."""

import itertools
import math
from urllib.parse import quote, unquote

import numpy as np

from .foreign import OWN_PROPERTY, ForeignNetwork, ForeignNode, LineError, columns_of, floats, not_discrete
from .tokens import C_COMMENTS, Tokens


def read(text: str) -> ForeignNetwork:
    """Variables first, since a table may come before the variables that it names."""
    network = ForeignNetwork()
    tokens = Tokens(text, C_COMMENTS, "(){}[];|,")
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
            family = _names(tokens, ")") or [""]
            tables.append((line, family, _entries(tokens, family[0])))
        else:
            raise tokens.unexpected("'network', 'variable' or 'probability'")
    for line, (name, *parents), entries in tables:
        node = network.find(name, line)
        if node.numbers is not None:
            raise LineError(line, f"{name} has a second table. Remove one.")
        node.line, node.parents = line, parents
        node.numbers = _table(network, node, entries)
    return network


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
    tokens.expect("property")
    words = []
    while not tokens.at("}") and not tokens.skip(";"):
        words.append(tokens.take().text)
    name, _, value = " ".join(words).partition(" ")
    properties[name] = value.removeprefix("=").strip()


def _variable(tokens: Tokens, line: int) -> ForeignNode:
    node = ForeignNode(" ".join(_names(tokens, "{")), line)
    properties: dict[str, str] = {}
    while not tokens.skip("}"):
        if not tokens.skip("type"):
            _property(tokens, properties)
            continue
        if not tokens.skip("discrete"):
            raise not_discrete(line, {node.name: tokens.name()})
        tokens.expect("[")
        count = _names(tokens, "]")
        tokens.expect("{")
        node.states = _names(tokens, "}", spaces=True)
        tokens.skip(";")
        if count != [str(len(node.states))]:
            raise LineError(line, f"{node.name} lists {len(node.states)} states, but declares another number.")
    node.label, node.text = (unquote(properties.get(word, "")) for word in ("label", "text"))
    node.own = properties.get(OWN_PROPERTY, "")
    return node


def _entries(tokens: Tokens, name: str) -> list[tuple[int, list[str] | str, list[str]]]:
    """Each entry's line, its parents' states or its keyword, and its numbers."""
    tokens.expect("{")
    entries: list[tuple[int, list[str] | str, list[str]]] = []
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
                    "define. Save the network with full tables.",
                )
    return entries


def _table(
    network: ForeignNetwork, node: ForeignNode, entries: list[tuple[int, list[str] | str, list[str]]]
) -> np.ndarray:
    shape = network.shape(node)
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
                raise LineError(line, f"{node.name} has a second entry for ({', '.join(states)}). Remove one.")
            values[column] = numbers
    values = np.where(np.isnan(values), default, values)
    if np.isnan(values).any():
        raise LineError(node.line, f"The table of {node.name} leaves out a combination of its parents. Add it.")
    return values


def write(network: ForeignNetwork) -> str:
    """BIF has no escapes, so awkward signs in labels are percent-encoded."""

    def prose(word: str, text: str) -> list[str]:
        return [f'  property {word} = "{quote(text, safe=" ,.?!:()-+=<>")}";'] if text else []

    lines = ["network cfmnet_model {", *prose("label", network.title), "}"]
    for node in network.nodes.values():
        lines += [f"variable {node.name} {{", f"  type discrete [ {len(node.states)} ] {{ {', '.join(node.states)} }};"]
        lines += [*prose("label", node.label), *prose("text", node.text), f'  property position = "{node.centre}";']
        lines += [f'  property {OWN_PROPERTY} = "{node.own}";', "}"] if node.own else ["}"]
    for node in network.nodes.values():
        lines.append(f"probability ( {node.name}{' | ' if node.parents else ''}{', '.join(node.parents)} ) {{")
        cases = itertools.product(*(network.nodes[parent].states for parent in node.parents))
        for case, column in zip(cases, columns_of(node), strict=True):
            lines.append(f"  {'(' + ', '.join(case) + ')' if case else 'table'} {', '.join(column)};")
        lines.append("}")
    return "\n".join(lines) + "\n"
