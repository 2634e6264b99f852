"""Plain data as YAML 1.2 that a reviewer can read."""

import json
import re
import textwrap
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any

from .yaml_reader import NULLS

WIDTH = 120
_WORD = re.compile(r"[^\W\d][\w .=|/+()%'<>;-]*(?<! )|0|[1-9]\d{0,14}")
_PROSE = re.compile(r"[^\W\d](?:[^\s:#]|:(?=\S)| (?=[^\s#]))*")
_RESERVED = NULLS | {"true", "True", "TRUE", "false", "False", "FALSE"}


def dump_yaml(data: Mapping[str, Any], block_depth: int = 0) -> str:
    """Short collections on one line, and all else as blocks. Mappings down to `block_depth` are always blocks."""
    return "".join(f"{line}\n" for line in _block(data, 0, depth=block_depth))


class Number(str):
    """A figure that is held as its text, and written without quotes."""


def entry_lines(name: str, value: Any, indent: int, block_depth: int = 0) -> list[str]:
    """One key of a mapping, with its value."""
    return list(_block({name: value}, indent, depth=block_depth))


def item_lines(value: Any, indent: int, *, is_row: bool) -> list[str]:
    """One item of a list, with its dash. A row of a table takes one line, however long."""
    return list(_block([value], indent, is_row))


@lru_cache(maxsize=4096, typed=True)
def _scalar(value: Any) -> str:
    if isinstance(value, str):
        if isinstance(value, Number) or (_WORD.fullmatch(value) and value not in _RESERVED):
            return value
        quoted = json.dumps(value, ensure_ascii=False)
        return "".join(sign if sign.isprintable() else f"\\U{ord(sign):08x}" for sign in quoted)
    if isinstance(value, float):
        return repr(float(value)).removesuffix(".0")
    return json.dumps(value)


def flow_text(value: Any) -> str:
    """A key or a value on one line, in the brackets or quotes that it needs."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_scalar(name)}: {flow_text(item)}" for name, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join([_scalar(item) if type(item) is str else flow_text(item) for item in value]) + "]"
    return _scalar(value)


def _block(value: Any, indent: int, row: bool = False, depth: int = 0) -> Iterator[str]:
    pad = " " * indent
    if isinstance(value, Mapping):
        for name, item in value.items():
            head = f"{pad}{_scalar(name)}:"
            is_block = isinstance(item, Mapping) and item and (depth > 0 or (name == "nodes" and not indent))
            if _is_prose(item):
                yield from _prose(head, item, indent)
            elif not is_block and (line := _one_line(item, WIDTH - len(head), name == "columns")):
                yield f"{head} {line}"
            else:
                yield head
                yield from _block(item, indent + 2, name == "rows", depth - 1)
        return
    for item in value:
        if _is_prose(item):
            yield from _prose(f"{pad}-", item, indent)
        elif line := _one_line(item, WIDTH - indent, row and isinstance(item, list)):
            yield f"{pad}- {line}"
        else:
            first, *rest = _block(item, indent + 2)
            yield f"{pad}- {first[indent + 2 :]}"
            yield from rest


def _is_prose(value: Any) -> bool:
    """Whether folding the value over several lines would keep it as it is."""
    return isinstance(value, str) and value.isprintable() and " ".join(value.split()) == value != ""


def _prose(head: str, text: str, indent: int) -> list[str]:
    if len(head) + len(text) < WIDTH - 2:
        return [f"{head} {text if _PROSE.fullmatch(text) and text not in _RESERVED else _scalar(text)}"]
    lines = textwrap.wrap(text, WIDTH - indent - 2, break_long_words=False, break_on_hyphens=False)
    return [f"{head} >-", *(" " * (indent + 2) + line for line in lines)]


def _one_line(value: Any, room: int, always: bool) -> str | None:
    if not isinstance(value, Mapping | list | tuple) or not value or always:
        return flow_text(value)
    inner = list(value.values() if isinstance(value, Mapping) else value)
    if len(inner) > room // 2 or any(isinstance(item, list | Mapping) and len(item) > room // 2 for item in inner):
        return None
    line = flow_text(value)
    return line if len(line) < room else None
