"""GeNIe's .xdsl files."""

import re
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import numpy as np

from ..core.equation import NoisyMax
from ..core.errors import InputError
from ..core.notes import Note, Topic
from .files import xml_safe
from .foreign import BOX, METADATA_PROPERTY, ForeignNetwork, ForeignNode, LineError, columns_of, floats, not_discrete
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
        node.metadata = "".join(p.text or "" for p in element.findall("property") if p.get("id") == METADATA_PROPERTY)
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
        elif node.parents and len(node.states) > 1:
            node.noisy = _noisy_max(network, node, element)
        else:
            node.numbers = np.broadcast_to(_noisy_max(network, node, element).leak, network.shape(node))
    return network


def _undo_pyagrum(network: ForeignNetwork, version: str) -> None:
    """pyAgrum lists a table's parents in the reverse of GeNIe's order. We know that of one version only."""
    several = [node for node in network.nodes.values() if len(node.parents) > 1]
    if several and version != _REVERSING_PYAGRUM:
        raise LineError(
            several[0].line,
            f"pyAgrum {version} wrote this file, and may have listed the parents of {several[0].name} in reverse.",
            "Save the network as .bif or .net instead.",
        )
    for node in several:
        node.parents.reverse()
    if several:
        network.notes.append(
            Note(Topic.INPUT, f"pyAgrum {version} wrote this file, so each table's parents were read in reverse.")
        )


def _words(element: Element, tag: str) -> list[str]:
    return element.findtext(tag, "").split()


def _noisy_max(network: ForeignNetwork, node: ForeignNode, element: Element) -> NoisyMax:
    """The node's states run from strongest to absent. <strengths> gives the order of each parent's rows."""
    sizes, count = [len(network.find(parent, node.line).states) for parent in node.parents], len(node.states)
    rows, strengths = floats(_words(element, "parameters"), node), _words(element, "strengths")
    if len(rows) != (sum(sizes) + 1) * count or not np.allclose(rows.reshape(-1, count).sum(axis=1), 1, atol=1e-3):
        raise LineError(node.line, f"{node.name} needs a distribution for each state of each parent, and the leak.")
    if len({node.name, *node.parents}) <= len(node.parents):
        raise LineError(node.line, f"The parents of {node.name} repeat a node, or include itself.", "Correct them.")
    totals = rows.reshape(-1, count).sum(axis=1, keepdims=True)
    rows, alone, start = rows.reshape(-1, count) / np.where(abs(totals - 1) < 1e-14, 1, totals), [], 0
    for size in sizes:
        order = strengths[start : start + size] if strengths else list(map(str, range(size)))
        if sorted(order) != sorted(map(str, range(size))):
            raise LineError(node.line, f"The strengths of {node.name} must list each state of each parent once.")
        alone.append(rows[start : start + size][np.argsort(list(map(int, order)))])
        start += size
    return NoisyMax(range(count), alone, rows[-1])


def _write_noisy_max(table: Element, form: NoisyMax) -> None:
    """Each parent's last row must be a state that causes nothing."""
    orders = [np.argsort(rows[:, -1], kind="stable") for rows in form.alone]
    rows = [*(parent_rows[order] for parent_rows, order in zip(form.alone, orders, strict=True)), form.leak[None]]
    SubElement(table, "strengths").text = " ".join(map(str, np.concatenate(orders).tolist()))
    SubElement(table, "parameters").text = " ".join(map(repr, np.concatenate(rows).ravel().tolist()))


def write(network: ForeignNetwork) -> str:
    """Parents come before their children, as GeNIe requires."""
    root = Element("smile", version="1.0", id="cfmnet_model", numsamples="10000")
    nodes = SubElement(root, "nodes")
    canvas = SubElement(SubElement(root, "extensions"), "genie", version="1.0", app="cfmnet")
    canvas.set("name", xml_safe(network.title) or "cfmnet model")
    for node in network.nodes.values():
        if len(node.states) < 2:
            raise InputError(
                f"GeNIe needs two states or more, and {node.label} has one.", "Remove that node, or write a .net file."
            )
        table = SubElement(nodes, "noisymax" if node.noisy else "cpt", id=node.name)
        for state in node.states:
            SubElement(table, "state", id=state)
        if node.parents:
            SubElement(table, "parents").text = " ".join(node.parents)
        if node.noisy:
            _write_noisy_max(table, node.noisy)
        else:
            SubElement(table, "probabilities").text = " ".join(map(" ".join, columns_of(node)))
        if node.metadata:
            SubElement(table, "property", id=METADATA_PROPERTY).text = node.metadata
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
