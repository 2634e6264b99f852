"""Changed data as YAML that keeps the user's own lines where nothing changed, and the comments in any case."""

import contextlib
import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import yaml

from ..core.errors import InputError, KeyPath
from ..kinds.spec import read_spec
from .yaml_reader import LOADER, Document, parse_yaml
from .yaml_writer import Number, as_key, dump_yaml, entry_lines

_KEY = re.compile(r"""( *)("(?:[^"\\]|\\.)*"|'(?:[^']|'')*'|[^\s#{\[&*?-].*?) *:(?= |$)""")
_OPENS_A_BLOCK = re.compile(r" *(&\S+)? *(#.*)?")
_ALIAS = re.compile(r"[\[{,:-] *\*[\w-]+")
_NUMBER = re.compile(r"[+-]?((0|[1-9]\d*)(\.\d*)?|\.\d+)([eE][+-]?\d+)?", re.ASCII)
Span = tuple[int, int]


def patched_model(old: Document, before: Mapping[str, Any], after: Mapping[str, Any]) -> str:
    """The model `after`, which was `before` when it was read from `old`."""
    # New records are written afresh, and can be many, so the trial leaves them out.
    trial = {**after, "learned": []} if after.get("learned") and after["learned"] != before.get("learned") else after
    for patch in _patches(old, lambda value: value, 0):
        with contextlib.suppress(InputError, LookupError):
            if read_spec(parse_yaml(patch(before, trial), "").data).plain() == trial:
                return patch(before, after)
    return _afresh(old, after, 0)


def patched_document(old: Document, after: Mapping[str, Any], block_depth: int) -> Document:
    """The document with other data, whose scalars are all text as the reader gives them."""
    for patch in _patches(old, _with_numbers, block_depth):
        with contextlib.suppress(InputError, LookupError):
            if (new := parse_yaml(patch(old.data, after), old.origin)).data == after:
                return new
    return parse_yaml(_afresh(old, _with_numbers(after), block_depth), old.origin)


def _patches(old: Document, typed: Callable[[Any], Any], block_depth: int) -> Iterator["_Patch"]:
    """If a change touches what an alias stands for, the second try writes the aliases out."""
    yield _Patch(old, typed, block_depth, keep_aliases=True)
    yield _Patch(old, typed, block_depth, keep_aliases=False)


def _afresh(old: Document, data: Mapping[str, Any], block_depth: int) -> str:
    """For a layout that cannot be cut apart by line. The comments then stand at the top."""
    return "".join(f"{comment}\n" for _, comment in _comments(old.text or "")) + dump_yaml(data, block_depth)


def _with_numbers(value: Any) -> Any:
    if isinstance(value, dict):
        return {_with_numbers(name): _with_numbers(item) for name, item in value.items()}
    if isinstance(value, list):
        return list(map(_with_numbers, value))
    return Number(value) if isinstance(value, str) and _NUMBER.fullmatch(value) else value


class _Patch:
    """Goes down through the mappings that have a line for each key, and writes only the entries that differ."""

    def __init__(self, old: Document, typed: Callable[[Any], Any], block_depth: int, *, keep_aliases: bool) -> None:
        self._old, self._typed, self._block_depth, self._keep_aliases = old, typed, block_depth, keep_aliases
        self._lines = (old.text or "").rstrip("\n").split("\n")

    def __call__(self, before: Mapping[str, Any], after: Mapping[str, Any]) -> str:
        return "".join(f"{line}\n" for line in self._mapping((), (0, len(self._lines)), before, after))

    def _mapping(self, path: KeyPath, span: Span, before: Mapping[str, Any], after: Mapping[str, Any]) -> Iterator[str]:
        lines, starts = self._lines, {name: self._old.lines[(*path, name)] - 1 for name in before}
        order = sorted(starts, key=starts.__getitem__)
        indent = _indent(lines[starts[order[0]]])
        # The comments and empty lines above a key belong to it. Those at the very top belong to the file.
        heads = [
            self._above(starts[name], span[0], indent) if path or i else starts[name] for i, name in enumerate(order)
        ]
        heads.append(self._above(span[1], starts[order[-1]] + 1, indent))
        spans = {name: (heads[i], heads[i + 1]) for i, name in enumerate(order)}
        was_called = _renamed(list(before), list(after))
        yield from lines[span[0] : heads[0]]
        # The comments above a removed key stay, as they may be a heading for those that follow.
        left: list[str] = []
        above: dict[str, list[str]] = {}
        for name in order:
            left += lines[spans[name][0] : starts[name]]
            if name in after or name in was_called.values():
                above[name], left = left, []
        for name, value in after.items():
            if (old := was_called.get(name, name)) not in before:
                yield from self._written(path, name, value, indent)
                continue
            yield from above[old]
            own = list(self._entry((*path, old), (starts[old], spans[old][1]), before[old], value))
            if old != name and (key := _KEY.match(own[0])):
                own[0] = f"{key[1]}{as_key(name)}:{own[0][key.end() :]}"
            yield from own
        yield from (line for line in left if line.strip())
        yield from lines[heads[-1] : span[1]]

    def _entry(self, path: KeyPath, span: Span, before: Any, after: Any) -> Iterator[str]:
        own = self._lines[span[0] : span[1]]
        if before == after and (self._keep_aliases or not any(map(_ALIAS.search, own))):
            yield from own
        elif isinstance(after, Mapping) and after and self._is_block(path, span, before):
            yield own[0]
            yield from self._mapping(path, (span[0] + 1, span[1]), before, after)
        else:
            indent = _indent(own[0])
            first, *rest = self._written(path[:-1], str(path[-1]), after, indent)
            comments = dict(_comments("\n".join(own)))
            beside = f"  {comments.pop(0)}" if 0 in comments else ""
            yield from (" " * indent + comment for comment in comments.values())
            yield from [first + beside, *rest]

    def _written(self, path: KeyPath, name: str, value: Any, indent: int) -> list[str]:
        return entry_lines(name, self._typed(value), indent, self._block_depth - len(path))

    def _is_block(self, path: KeyPath, span: Span, before: Any) -> bool:
        key = _KEY.match(self._lines[span[0]])
        if not (isinstance(before, Mapping) and before and key and _OPENS_A_BLOCK.fullmatch(key.string, key.end())):
            return False
        starts = [self._old.lines.get((*path, name), 0) - 1 for name in before]
        first = next((line for line in self._lines[span[0] + 1 : span[1]] if not _is_comment(line)), "")
        return min(starts) > span[0] and (*path, "<<") not in self._old.lines and bool(_KEY.match(first))

    def _above(self, line: int, limit: int, indent: int) -> int:
        while (
            line > limit
            and _is_comment(above := self._lines[line - 1])
            and (not above.strip() or _indent(above) <= indent)
        ):
            line -= 1
        return line


def _renamed(before: list[str], after: list[str]) -> dict[str, str]:
    """The old name of a key that has a new one in the same place."""
    changed = [(new, old) for new, old in zip(after, before, strict=False) if new != old]
    return dict(changed) if len(before) == len(after) and len(changed) == 1 else {}


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip(" "))


def _is_comment(line: str) -> bool:
    return line.strip()[:1] in ("", "#")


def _comments(text: str) -> list[tuple[int, str]]:
    """Each comment with its line. A `#` within a scalar is none."""
    if "#" not in text:
        return []
    signs = list(text)
    with contextlib.suppress(yaml.YAMLError):
        for token in yaml.scan(text, LOADER):
            if isinstance(token, yaml.ScalarToken):
                start, end = token.start_mark.index, token.end_mark.index
                if token.style in ("|", ">"):  # A comment may follow the sign that opens a block of text.
                    start = (text + "\n").index("\n", start)
                signs[start:end] = [sign if sign == "\n" else "x" for sign in text[start:end]]
    pairs = zip(text.split("\n"), "".join(signs).split("\n"), strict=True)
    return [(i, line[masked.index("#") :]) for i, (line, masked) in enumerate(pairs) if "#" in masked]
