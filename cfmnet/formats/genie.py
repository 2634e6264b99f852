"""GeNIe's .xdsl files."""

import re
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import numpy as np

from ..core.errors import InputError
from .files import xml_safe
from .foreign import BOX, OWN_PROPERTY, ForeignNetwork, ForeignNode, LineError, columns_of, floats, not_discrete
from .xml_tree import line_of, parse_xml

_DISCRETE = ("cpt", "deterministic", "noisymax")
_KIND_NAMES = {"equation": "continuous", "mau": "utility"}
_PYAGRUM = re.compile(r'(?:created by pyAgrum|app="aGrUM) ([\w.]+)')
_REVERSING_PYAGRUM = "3.3.1"


def read(text: str) -> ForeignNetwork:
    """Submodels only group nodes on the screen, so they are flattened."""
    root = parse_xml(text)
    if root.tag != "smile":
        raise LineError(line_of(root), f"This is not a GeNIe file: it starts with <{root.tag[:30]}>, not <smile>.")
    elements = root.findall("nodes/*")
    refused = [e for e in elements if e.tag not in _DISCRETE or e.get("dynamic")]
    if refused:
        kinds = {e.get("id", ""): "dynamic" if e.get("dynamic") else _KIND_NAMES.get(e.tag, e.tag) for e in refused}
        raise not_discrete(line_of(refused[0]), kinds)
    canvas = root.find("extensions/genie")
    shown = {} if canvas is None else {element.get("id"): element for element in canvas.iter("node")}
    network = ForeignNetwork(root.get("id", "") if canvas is None else canvas.get("name", ""))
    for element in elements:
        node = ForeignNode(element.get("id", ""), line_of(element), [s.get("id", "") for s in element.findall("state")])
        node.parents = _words(element, "parents")
        node.own = "".join(p.text or "" for p in element.findall("property") if p.get("id") == OWN_PROPERTY)
        if (box := shown.get(node.name)) is not None:
            node.label, node.text = (box.findtext(tag, "").strip() for tag in ("name", "comment"))
        network.add(node)
    if signed := _PYAGRUM.search(text):
        _undo_pyagrum(network, signed[1])
    for element, node in zip(elements, network.nodes.values(), strict=True):
        if element.tag == "cpt":
            node.numbers = floats(_words(element, "probabilities"), node)
        elif element.tag == "deterministic":
            node.numbers = network.certain(node, _words(element, "resultingstates"))
        else:
            node.numbers = _noisy_max(network, node, element)
    return network


def _undo_pyagrum(network: ForeignNetwork, version: str) -> None:
    """pyAgrum lists a table's parents in the reverse of GeNIe's order. We know that of one version only."""
    several = [node for node in network.nodes.values() if len(node.parents) > 1]
    if several and version != _REVERSING_PYAGRUM:
        raise LineError(
            several[0].line,
            f"pyAgrum {version} wrote this file, and may have listed the parents of {several[0].name} in reverse. "
            "Save the network as .bif or .net instead.",
        )
    for node in several:
        node.parents.reverse()
    if several:
        network.notes.append(f"pyAgrum {version} wrote this file, so each table's parents were read in reverse.")


def _words(element: Element, tag: str) -> list[str]:
    return element.findtext(tag, "").split()


def _noisy_max(network: ForeignNetwork, node: ForeignNode, element: Element) -> np.ndarray:
    """The node takes the strongest of the states that each parent, and the leak, would cause alone.

    Its states run from strongest to absent. <strengths> lists each parent's states in the order of its rows.
    """
    *sizes, count = network.shape(node)
    rows, strengths = floats(_words(element, "parameters"), node), _words(element, "strengths")
    if len(rows) != (sum(sizes) + 1) * count or not np.allclose(rows.reshape(-1, count).sum(axis=1), 1, atol=1e-3):
        raise LineError(node.line, f"{node.name} needs a distribution for each state of each parent, and the leak.")
    rows = rows.reshape(-1, count)
    values, start = rows[-1], 0
    for size in sizes:
        order = strengths[start : start + size] if strengths else list(map(str, range(size)))
        if sorted(order) != sorted(map(str, range(size))):
            raise LineError(node.line, f"The strengths of {node.name} must list each state of each parent once.")
        alone = rows[start : start + size][np.argsort(list(map(int, order)))]
        so_far = values[..., None, :]
        # Sums of products alone: a difference of cumulative sums would lose the digits of a rare state.
        values = so_far * (alone + _weaker(alone)) + _weaker(so_far) * alone
        start += size
    return np.asarray(values)


def _weaker(p: np.ndarray) -> np.ndarray:
    """For each state, the probability of a later one."""
    return np.concatenate([np.cumsum(p[..., :0:-1], axis=-1)[..., ::-1], np.zeros((*p.shape[:-1], 1))], axis=-1)


def write(network: ForeignNetwork) -> str:
    """Parents come before their children, as GeNIe requires."""
    root = Element("smile", version="1.0", id="cfmnet_model", numsamples="10000")
    nodes = SubElement(root, "nodes")
    canvas = SubElement(SubElement(root, "extensions"), "genie", version="1.0", app="cfmnet")
    canvas.set("name", xml_safe(network.title) or "cfmnet model")
    for node in network.nodes.values():
        if len(node.states) < 2:
            raise InputError(
                f"GeNIe needs two states or more, and {node.label} has one. Remove that node, or write a .net file."
            )
        table = SubElement(nodes, "cpt", id=node.name)
        for state in node.states:
            SubElement(table, "state", id=state)
        if node.parents:
            SubElement(table, "parents").text = " ".join(node.parents)
        SubElement(table, "probabilities").text = " ".join(map(" ".join, columns_of(node)))
        if node.own:
            SubElement(table, "property", id=OWN_PROPERTY).text = node.own
        box = SubElement(canvas, "node", id=node.name)
        SubElement(box, "name").text = xml_safe(node.label)
        SubElement(box, "interior", color="e5f6f7")
        SubElement(box, "outline", color="000080")
        SubElement(box, "font", color="000000", name="Arial", size="8")
        corners = (centre + side * size // 2 for side in (-1, 1) for centre, size in zip(node.centre, BOX, strict=True))
        SubElement(box, "position").text = " ".join(map(str, corners))
        if node.text:
            SubElement(box, "comment").text = xml_safe(node.text)
    indent(root, "\t")
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'
