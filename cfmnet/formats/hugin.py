"""HUGIN's .net files."""

import math

from .foreign import BOX, METADATA_PROPERTY, ForeignNetwork, ForeignNode, LineError, floats, nested, not_discrete
from .tokens import Tokens, quoted

_OTHER_KINDS = ("continuous", "decision", "utility", "function", "instance", "temporal")


def read(text: str) -> ForeignNetwork:
    """A net, or a single class without instances. Columns are weights, as they are to HUGIN."""
    tokens = Tokens(text, r"%[^\n]*+", "(){}=;|,")
    network = ForeignNetwork(weights=True)
    refused: dict[str, str] = {}
    first = 0
    potentials = []
    if in_class := tokens.skip("class"):
        network.title = tokens.name()
        tokens.expect("{")
    while not (tokens.skip("}") if in_class else tokens.done):
        line = tokens.next.line
        tokens.skip("discrete")
        if tokens.skip("net"):
            network.title = " ".join(_attributes(tokens).get("label", []))
        elif tokens.skip("node"):
            network.add(_node(tokens.name(), line, _attributes(tokens)))
        elif tokens.skip("potential"):
            potentials.append((line, *_family(tokens), _attributes(tokens)))
        elif kind := next(filter(tokens.skip, _OTHER_KINDS), None):
            tokens.skip("node")
            refused[tokens.name()], first = kind, first or line
            if kind in ("instance", "temporal"):
                break
            _attributes(tokens)
        elif in_class:
            tokens.name()
            tokens.expect("=")
            tokens.values()
        else:
            raise tokens.unexpected("'node' or 'potential'")
    if refused:
        raise not_discrete(first, refused)
    if not tokens.done:
        raise tokens.unexpected("the end of the file after one class")
    given = set()
    for line, name, parents, attributes in potentials:
        node = network.find(name, line)
        if name in given:
            raise LineError(line, f"{name} has a second potential.", "Remove one.")
        given.add(name)
        node.line, node.parents = line, parents
        if "data" in attributes:
            node.numbers = floats(attributes["data"], node)
            node.experience = floats(attributes.get("experience", []), node, "an experience count", -math.inf)
        elif attributes.get("model_data"):
            raise LineError(line, f"The table of {name} is an expression.", "Have HUGIN generate it, and save again.")
    return network


def _attributes(tokens: Tokens) -> dict[str, list[str]]:
    tokens.expect("{")
    attributes = {}
    while not tokens.skip("}"):
        name = tokens.name()
        tokens.expect("=")
        attributes[name] = _expression(tokens) if name == "model_data" else tokens.values()
    return attributes


def _expression(tokens: Tokens) -> list[str]:
    words = []
    while not tokens.skip(";"):
        words += [token.text for token in [tokens.take()] if token.kind != "sign"]
    return words


def _family(tokens: Tokens) -> tuple[str, list[str]]:
    tokens.expect("(")
    name, parents = tokens.name(), []
    if tokens.skip("|"):
        while not tokens.at(")"):
            parents.append(tokens.name())
    tokens.expect(")")
    return name, parents


def _node(name: str, line: int, attributes: dict[str, list[str]]) -> ForeignNode:
    states = attributes.get("states", [])
    values = attributes.get("state_values", [])
    if not all(states) or not states:
        if attributes.get("subtype") == ["interval"]:
            values = [f"{low} to {high}" for low, high in zip(values, values[1:], strict=False)]
        elif attributes.get("subtype") == ["boolean"]:
            values = ["false", "true"]
        states = values or [state or f"state{i}" for i, state in enumerate(states)]
    label, text, metadata = ("".join(attributes.get(word, [])) for word in ("label", "HR_Desc", METADATA_PROPERTY))
    return ForeignNode(name, line, states, label=label, text=text, metadata=metadata)


def write(network: ForeignNetwork) -> str:
    """HUGIN counts y upwards, and takes any text as a state."""
    lines = ["net", "{", f"    node_size = ({BOX[0]} {BOX[1]});", f"    label = {_string(network.title)};", "}"]
    bottom = max(node.centre[1] for node in network.nodes.values()) + BOX[1]
    for node in network.nodes.values():
        lines += ["", f"node {node.name}", "{", f"    label = {_string(node.label)};"]
        lines.append(f"    position = ({node.centre[0] - BOX[0] // 2} {bottom - node.centre[1]});")
        plain = all(_string(state) == f'"{state}"' for state in node.state_labels)
        lines.append(f"    states = ({' '.join(map(quoted, node.state_labels if plain else node.states))});")
        lines += [
            f"    {word} = {_string(v)};"
            for word, v in (("HR_Desc", node.text), (METADATA_PROPERTY, node.metadata))
            if v
        ]
        lines.append("}")
    for node in network.nodes.values():
        family = f"{node.name} | {' '.join(node.parents)}" if node.parents else node.name
        lines += ["", f"potential ({family})", "{", f"    data = {nested(node.numbers, ' ')};"]
        if node.experience is not None:
            lines.append(f"    experience = {nested(node.experience, ' ')};")
        lines.append("}")
    return "\n".join(lines) + "\n"


def _string(text: str) -> str:
    """Some readers of the format know no escaped quote."""
    return quoted(text.replace('"', "'"))
