"""Netica's .dne files."""

import itertools
import math
import re
from typing import NamedTuple

import numpy as np

from ..core.limits import YAML_DEPTH
from ..core.names import listed
from ..core.notes import Note, Topic
from .foreign import METADATA_PROPERTY, ForeignNetwork, ForeignNode, LineError, floats, nested, not_discrete
from .tokens import C_COMMENTS, Tokens, quoted, unescaped

_UNDEFINED = ("@undef", "*")
_BYTE = re.compile(r"\\([0-9A-F]{2})|\\\n\t*|\\.|.", re.DOTALL)


class _Block(NamedTuple):
    kind: str
    name: str
    line: int
    fields: dict[str, list[str]]
    blocks: list["_Block"]

    def text(self, field: str) -> str:
        return "".join(self.fields.get(field, []))


def read(text: str) -> ForeignNetwork:
    """The nature nodes of the file's network. Constants are notes on the canvas, or serve equations alone."""
    tokens = Tokens(text, C_COMMENTS, "(){}=;,", _unescaped)
    tokens.expect("bnet")
    net = _block(tokens, "bnet", 0)
    if not tokens.done:
        raise tokens.unexpected("the end of the file after one network")
    blocks = [block for block in net.blocks if block.kind in ("node", "param") and block.text("kind") != "CONSTANT"]
    if refused := [(block, kind) for block in blocks if (kind := _refused_kind(block))]:
        raise not_discrete(refused[0][0].line, {block.name: kind for block, kind in refused})
    network = ForeignNetwork(net.text("title") or net.name)
    for block in blocks:
        metadata = "".join(inner.text(METADATA_PROPERTY) for inner in block.blocks if inner.kind == "user")
        states, parents = _states(block), block.fields.get("parents", [])
        network.add(
            ForeignNode(
                block.name, block.line, states, parents, None, block.text("title"), block.text("comment"), metadata
            )
        )
    for block in blocks:
        node = network.nodes[block.name]
        if "probs" in block.fields:
            node.numbers = _numbers(block.fields["probs"], node, "a probability")
            node.experience = np.nan_to_num(_numbers(block.fields.get("numcases", []), node, "an experience count"))
        elif "functable" in block.fields:
            by_number = {f"#{i}": state for i, state in enumerate(node.states)}
            node.numbers = network.certain(node, [by_number.get(word, word) for word in block.fields["functable"]])
        elif "equation" in block.fields:
            raise LineError(node.line, f"{node.name} has an equation but no table.", "Use Equation to Table in Netica.")
    if findings := [block.name for block in blocks if block.fields.keys() & {"evidence", "likelihood"}]:
        network.notes.append(
            Note(
                Topic.INPUT,
                "The findings saved in the file are not applied.",
                f"Give them as evidence: {listed(findings)}.",
            )
        )
    return network


def _numbers(texts: list[str], node: ForeignNode, what: str) -> np.ndarray:
    undefined = [text in _UNDEFINED for text in texts]
    numbers = floats(["0" if text in (*_UNDEFINED, "@imposs") else text for text in texts], node, what)
    return np.where(undefined, math.nan, numbers)


def _unescaped(text: str) -> str:
    """Netica writes any byte as a backslash and two hex digits. Text that starts with FF FE is UTF-16."""
    if "\\" not in text:
        return text
    parts = [(escape[1], escape[0]) for escape in _BYTE.finditer(text)]
    if not text.startswith("\\FF\\FE"):
        return "".join(
            bytes.fromhex(code).decode("cp1252", "replace") if code else unescaped(sign) for code, sign in parts
        )
    content = b"".join(
        bytes.fromhex(code) if code else (unescaped(sign) if sign != "\\r" else "\r").encode("cp1252", "replace")
        for code, sign in parts
    )
    return content.decode("utf-16", "replace").replace("\r\n", "\n")


def _string(text: str) -> str:
    """The file is ASCII, so any other text is written as escaped UTF-16."""
    if text.isascii():
        return quoted(text)
    content = b"\xff\xfe" + text.encode("utf-16-le", "replace")
    return '"' + "".join(chr(byte) if byte < 128 and chr(byte).isalnum() else f"\\{byte:02X}" for byte in content) + '"'


def _block(tokens: Tokens, kind: str, depth: int) -> _Block:
    line = tokens.next.line
    if depth > YAML_DEPTH:
        raise LineError(line, f"The file is nested more than {YAML_DEPTH} levels deep, which is the limit.")
    block = _Block(kind, "" if tokens.at("{") else tokens.name(), line, {}, [])
    tokens.expect("{")
    while not tokens.skip("}"):
        word = tokens.name()
        if tokens.skip("="):
            block.fields[word] = tokens.values()
        else:
            block.blocks.append(_block(tokens, word, depth + 1))
    tokens.skip(";")
    return block


def _refused_kind(block: _Block) -> str | None:
    if block.text("kind") not in ("NATURE", "DISCONNECTED", ""):
        return block.text("kind").lower()
    if block.text("discrete") == "FALSE" and len(block.fields.get("levels", [])) < 2:
        return "continuous"
    return "time-delayed" if set(block.fields.get("delays", [])) - {"0"} else None


def _states(block: _Block) -> list[str]:
    for field in ("states", "statetitles"):
        if any(block.fields.get(field, [])):
            return [state or f"state{i}" for i, state in enumerate(block.fields[field])]
    if levels := [level.replace("INFINITY", "inf") for level in block.fields.get("levels", [])]:
        ranges = [f"{low} to {high}" for low, high in itertools.pairwise(levels)]
        return ranges if block.text("discrete") == "FALSE" else levels
    count = block.text("numstates")
    return [f"state{i}" for i in range(int(count))] if count.isdecimal() and len(count) < 5 else []


def write(network: ForeignNetwork) -> str:
    """Names that Netica cannot spell go into titles."""
    lines = ["// ~->[DNET-1]->~", "", "bnet cfmnet_model {", f"title = {_string(network.title)};", ""]
    lines += ["visual V1 {", "\tdefdispform = LABELBOX;", "\tnodelabeling = TITLE;", "\t};"]
    for height, node in enumerate(network.nodes.values(), 1):
        lines += ["", f"node {node.name} {{", "\tkind = NATURE;", "\tdiscrete = TRUE;", "\tchance = CHANCE;"]
        lines.append(f"\tstates = ({', '.join(node.states)});")
        if node.state_labels != node.states:
            lines.append(f"\tstatetitles = ({', '.join(map(_string, node.state_labels))});")
        lines += [f"\tparents = ({', '.join(node.parents)});", f"\tprobs = {nested(node.numbers, ', ')};"]
        if node.experience is not None:
            counts = nested(node.experience, ", ") if node.parents else repr(float(node.experience))
            lines.append(f"\tnumcases = {counts};")
        lines += [
            f"\t{word} = {_string(text)};" for word, text in (("title", node.label), ("comment", node.text)) if text
        ]
        if node.metadata:
            lines += ["\tuser U1 {", f"\t\t{METADATA_PROPERTY} = {quoted(node.metadata)};", "\t\t};"]
        lines += ["\tvisual V1 {", f"\t\tcenter = {node.centre};", f"\t\theight = {height};", "\t\t};", "\t};"]
    return "\n".join([*lines, "};", ""])
