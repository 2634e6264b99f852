"""Changed data as YAML that keeps the user's own lines where nothing changed, and the comments in any case.

A key that is removed leaves its comment behind under its name, as `# floor:  # Agreed in May`. If the key comes back,
it takes that place again. Every patch is read back, and is used only if it gives the wanted data.
"""

import contextlib
import itertools
import re
from collections import OrderedDict, defaultdict, deque
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

import yaml

from ..core.errors import InputError, KeyPath
from ..kinds.spec import read_spec
from .yaml_reader import LOADER, Document, parse_yaml
from .yaml_writer import WIDTH, Number, dump_yaml, entry_lines, flow_text, item_lines

_KEY = re.compile(r"""( *)("(?:[^"\\]|\\.)*"|'(?:[^']|'')*'|[^\s#{\[&*?"'-].*?) *:(?= |$)""")
_DASH = re.compile(r" *-(?= |$)")
_OPENS_A_BLOCK = re.compile(r" *(&\S+)? *(#.*)?")
_ALIAS = re.compile(r"[\[{,:-] *\*[\w-]+")
_NUMBER = re.compile(r"[+-]?((0|[1-9]\d*)(\.\d*)?|\.\d+)([eE][+-]?\d+)?", re.ASCII)
Span = tuple[int, int]


def patched_model(old: Document, before: Mapping[str, Any], after: Mapping[str, Any]) -> str:
    """The model `after`, which was `before` when it was read from `old`."""
    # New records are written afresh, and can be many, so the trial leaves them out.
    trial = after
    if after.get("learned") and after["learned"] != before.get("learned"):
        trial = {**after, "learned": []}
        before = {name: None if name == "learned" else value for name, value in before.items()}
    for patch in _patches(old, lambda value: value, 0):
        with contextlib.suppress(InputError, LookupError):
            if read_spec(parse_yaml(patch(before, trial), "").data).plain() == trial:
                return patch(before, after)
    return _afresh(old, after, 0)


def patched_document(old: Document, after: Mapping[str, Any], block_depth: int) -> Document:
    """The document with other data, whose scalars are all text as the reader gives them."""
    # Equal data can still differ in the order of their keys, as when a time step is moved.
    compared = _with_order if after == old.data else lambda data: data
    for patch in _patches(old, _with_numbers, block_depth):
        with contextlib.suppress(InputError, LookupError):
            new = parse_yaml(patch(compared(old.data), compared(after)), old.origin, old)
            if compared(new.data) == compared(after):
                return new
    return parse_yaml(_afresh(old, _with_numbers(after), block_depth), old.origin)


def _patches(old: Document, typed: Callable[[Any], Any], block_depth: int) -> Iterator["_Patch"]:
    """If a change touches what an alias stands for, the second try writes the aliases out."""
    yield _Patch(old, typed, block_depth, keep_aliases=True)
    yield _Patch(old, typed, block_depth, keep_aliases=False)


def _afresh(old: Document, data: Mapping[str, Any], block_depth: int) -> str:
    """For a layout that cannot be cut apart by line. The comments then stand at the top."""
    return "".join(f"{comment}\n" for _, comment in comments_in(old.text or "")) + dump_yaml(data, block_depth)


def _with_order(value: Any) -> Any:
    """Two of these are equal only if their keys stand in the same order."""
    if isinstance(value, dict):
        return OrderedDict((name, _with_order(item)) for name, item in value.items())
    return value


def _with_numbers(value: Any) -> Any:
    if isinstance(value, dict):
        return {_with_numbers(name): _with_numbers(item) for name, item in value.items()}
    if isinstance(value, list):
        return list(map(_with_numbers, value))
    return Number(value) if isinstance(value, str) and _NUMBER.fullmatch(value) else value


class _Part(NamedTuple):
    """A key or a list item in the old text. The comments and empty lines above it belong to it."""

    above: list[str]
    span: Span


class _Patch:
    """Goes down through the mappings and lists that are written as blocks, and writes only the parts that differ."""

    def __init__(self, old: Document, typed: Callable[[Any], Any], block_depth: int, *, keep_aliases: bool) -> None:
        self._old, self._typed, self._block_depth, self._keep_aliases = old, typed, block_depth, keep_aliases

    def __call__(self, before: Mapping[str, Any], after: Mapping[str, Any]) -> str:
        self._lines = (self._old.text or "").rstrip("\n").split("\n")
        return "\n".join([*self._mapping((), (0, len(self._lines)), before, after), ""])

    def _mapping(self, path: KeyPath, span: Span, before: Mapping[str, Any], after: Mapping[str, Any]) -> list[str]:
        has_same_keys = self._keep_aliases and list(before) == list(after)
        return list((self._with_other_values if has_same_keys else self._with_other_keys)(path, span, before, after))

    def _with_other_values(
        self, path: KeyPath, span: Span, before: Mapping[str, Any], after: Mapping[str, Any]
    ) -> Iterator[str]:
        """Only the entries that differ are looked at, so one value changes as quickly in a long file."""
        position = span[0]
        for name, following in itertools.pairwise([*before, None]):
            if name is not None and before[name] != after[name]:
                start = self._old.lines[(*path, name)] - 1
                limit = span[1] if following is None else self._old.lines[(*path, following)] - 1
                end = self._end(start, limit, _indent(self._lines[start]))
                yield from self._lines[position:start]
                yield from self._value((*path, name), (start, end), before[name], after[name])
                position = end
        yield from self._lines[position : span[1]]

    def _with_other_keys(
        self, path: KeyPath, span: Span, before: Mapping[str, Any], after: Mapping[str, Any]
    ) -> Iterator[str]:
        starts = {name: self._old.lines[(*path, name)] - 1 for name in before}
        indent = _indent(self._lines[min(starts.values(), default=span[0])])
        returning = self._traces(span, indent, [name for name in after if name not in before])
        old_names = {} if returning else _renamed(list(before), list(after))
        kept = {old_names.get(name, name) for name in after}
        starts = dict(sorted((starts | returning).items(), key=lambda entry: entry[1]))
        # The comments at the very top belong to the file.
        top = span[0] if path else min(starts.values(), default=0)
        parts, tail = self._parts(starts, (top, span[1]), indent)
        above, left = _comments_above(parts, kept, lambda name: self._trace((*path, name), parts[name], before[name]))
        yield from self._lines[span[0] : top]
        for name in _with_returning(list(after), [name for name in starts if name in after], returning):
            if (old_name := old_names.get(name, name)) not in parts:
                yield from self._new_entry(path, name, after[name], indent)
                continue
            yield from above[old_name]
            if name in returning:
                self._lines[starts[name]] = self._lines[starts[name]].replace("# ", "", 1)
                lines = self._rewritten((*path, name), parts[name].span, None, after[name])
            else:
                lines = self._value((*path, old_name), parts[old_name].span, before[old_name], after[name])
            yield from lines if old_name == name else _with_key(lines, name)
        yield from left + tail

    def _list(self, path: KeyPath, span: Span, before: list[Any], after: list[Any]) -> Iterator[str]:
        starts = self._dashes(span)
        indent = _indent(self._lines[starts[0]])
        parts, tail = self._parts(dict(enumerate(starts)), span, indent)
        sources = _sources(before, after)
        above, left = _comments_above(parts, set(sources), lambda index: self._commented_out(parts[index].span))
        for source, value in zip(sources, after, strict=True):
            if source is None:
                yield from self._new_item(path, value, indent)
            else:
                yield from above[source] + self._value((*path, str(source)), parts[source].span, before[source], value)
        yield from left + tail

    def _value(self, path: KeyPath, span: Span, before: Any, after: Any) -> list[str]:
        """The lines of one key or item, from the key or the dash on."""
        lines, body = self._lines[span[0] : span[1]], (span[0] + 1, span[1])
        if before == after and (self._keep_aliases or not any(map(_ALIAS.search, lines))):
            return lines
        if isinstance(after, Mapping) and after and isinstance(before, Mapping):
            is_block, undashed = self._is_block_mapping(path, span, before), lines[0].replace("-", " ", 1)
            if _DASH.match(lines[0]) and (_KEY.match(undashed) or (is_block and undashed.strip().startswith("#"))):
                self._lines[span[0]] = undashed
                return _with_dash(self._mapping(path, span, before, after), _indent(lines[0]))
            if is_block:
                return [lines[0], *self._mapping(path, body, before, after)]
        are_lists = isinstance(after, list) and after and isinstance(before, list) and before
        if are_lists and _opens_a_block(lines[0]) and len(self._dashes(body)) == len(before):
            return [lines[0], *self._list(path, body, before, after)]
        return self._changed_in_brackets(lines, before, after) or self._rewritten(path, span, before, after)

    def _changed_in_brackets(self, lines: list[str], before: Any, after: Any) -> list[str] | None:
        """Values within `{ }` or `[ ]` change where they stand, unless that costs a comment or overfills a line."""
        text = "\n".join(lines)
        try:
            [[entry]] = (root.value for root in yaml.compose_all(text, LOADER))
        except (yaml.YAMLError, ValueError):  # Such as an alias, whose anchor is elsewhere.
            return None
        node = entry[1] if isinstance(entry, tuple) else entry
        if _ALIAS.search(text) or not _members(node, before, after):
            return None
        changed = text
        for old, value in reversed(list(_changed_nodes(node, before, after))):
            changed = changed[: old.start_mark.index] + flow_text(self._typed(value)) + changed[old.end_mark.index :]
        comments = comments_in(text)
        fits = max(map(len, changed.split("\n"))) <= max(WIDTH, *map(len, lines)) or len(comments) > 1
        return changed.split("\n") if fits and len(comments_in(changed)) == len(comments) else None

    def _rewritten(self, path: KeyPath, span: Span, before: Any, after: Any) -> list[str]:
        """A value written afresh. The comment beside its first line stays there."""
        lines, body = self._lines[span[0] : span[1]], (span[0] + 1, span[1])
        indent, comments = _indent(lines[0]), dict(comments_in("\n".join(lines)))
        beside = f"  {comments.pop(0)}" if 0 in comments else ""
        if _DASH.match(lines[0]):
            first, *rest = self._new_item(path[:-1], after, indent)
        else:
            first, *rest = self._new_entry(path[:-1], str(path[-1]), after, indent)
            only_comments = comments and all(map(_is_comment, lines[1:]))
            if only_comments and isinstance(after, Mapping) and self._traces(body, _indent(lines[1]), list(after)):
                return [f"{' ' * indent}{flow_text(path[-1])}:{beside}", *self._mapping(path, body, {}, after)]
            if not rest and only_comments:
                return [first + beside, *lines[1:]]
            if not rest and self._is_block_mapping(path, span, before):
                return [first + beside, *self._mapping(path, body, before, {})]
        return [*(" " * indent + comment for comment in comments.values()), first + beside, *rest]

    def _new_entry(self, path: KeyPath, name: str, value: Any, indent: int) -> list[str]:
        return entry_lines(name, self._typed(value), indent, self._block_depth - len(path))

    def _new_item(self, path: KeyPath, value: Any, indent: int) -> list[str]:
        return item_lines(self._typed(value), indent, is_row=path[-1] == "rows")

    def _trace(self, path: KeyPath, part: _Part, before: Any) -> list[str]:
        """What a removed key leaves behind: nothing, unless it has comments."""
        lines = self._lines[part.span[0] : part.span[1]]
        has_own_comment = bool(part.above and part.above[-1].strip()) and not isinstance(before, Mapping)
        if not (has_own_comment or comments_in("\n".join(lines))):
            return []
        emptied = self._rewritten(path, part.span, before, None)
        return [line if _is_comment(line) else _as_comment(_without_value(line)) for line in emptied]

    def _traces(self, span: Span, indent: int, names: list[str]) -> dict[str, int]:
        """The line of each of these keys that has left a trace."""
        traces = {}
        for name in names:
            trace = f"{' ' * indent}# {flow_text(name)}:"
            for number in range(*span):
                if self._lines[number] == trace or self._lines[number].startswith(f"{trace}  #"):
                    traces[name] = number
        return traces

    def _commented_out(self, span: Span) -> list[str]:
        """A removed item stays with its comments, which would otherwise seem to speak of the next one."""
        lines = self._lines[span[0] : span[1]]
        return [line if _is_comment(line) else _as_comment(line) for line in lines if comments_in("\n".join(lines))]

    def _parts(self, starts: Mapping[Any, int], span: Span, indent: int) -> tuple[dict[Any, _Part], list[str]]:
        """A block cut at its keys or dashes, and the comments after the last."""
        parts, end, limits = {}, span[0], [*starts.values(), span[1]][1:]
        for (name, start), limit in zip(starts.items(), limits, strict=True):
            above, end = self._lines[end:start], self._end(start, limit, indent)
            parts[name] = _Part(above, (start, end))
        return parts, self._lines[end : span[1]]

    def _end(self, start: int, limit: int, indent: int) -> int:
        """Where a part ends: after its last value, and the comments below that which are indented further."""
        end = limit
        while end > start + 1 and _is_comment(self._lines[end - 1]):
            end -= 1
        for number in range(end, limit):
            if self._lines[number].strip():
                if _indent(self._lines[number]) <= indent:
                    break
                end = number + 1
        return end

    def _dashes(self, span: Span) -> list[int]:
        """The line of each item, if the lines are a block list."""
        filled = [number for number in range(*span) if not _is_comment(self._lines[number])]
        if not (filled and (first := _DASH.match(self._lines[filled[0]]))):
            return []
        return [number for number in filled if (dash := _DASH.match(self._lines[number])) and dash[0] == first[0]]

    def _is_block_mapping(self, path: KeyPath, span: Span, before: Any) -> bool:
        if not (isinstance(before, Mapping) and before and _opens_a_block(self._lines[span[0]])):
            return False
        starts = [self._old.lines.get((*path, name), 0) - 1 for name in before]
        first = next((line for line in self._lines[span[0] + 1 : span[1]] if not _is_comment(line)), "")
        return min(starts) > span[0] and (*path, "<<") not in self._old.lines and bool(_KEY.match(first))


def _comments_above(
    parts: Mapping[Any, _Part], kept: set[Any], remains: Callable[[Any], list[str]]
) -> tuple[dict[Any, list[str]], list[str]]:
    """The lines above each part that is kept, and those left at the end.

    The comments above a removed part stay, as they may be a heading for those that follow.
    """
    above, left = {}, []
    for name, part in parts.items():
        left += part.above
        if name in kept:
            above[name], left = left, []
        else:
            left += remains(name)
    return above, [line for line in left if line.strip()]


def _renamed(before: list[str], after: list[str]) -> dict[str, str]:
    """The old names of keys that have new ones, where all keys have kept their places."""
    changed = {new: old for new, old in zip(after, before, strict=False) if new != old}
    return changed if len(before) == len(after) and not changed.keys() & set(before) else {}


def _with_returning(names: list[str], old_order: list[str], returning: Mapping[str, int]) -> list[str]:
    """The keys in their new order, except that one that comes back follows the key that it followed before."""
    ordered = [name for name in names if name not in returning]
    for index, name in enumerate(old_order):
        if name in returning:
            ordered.insert(ordered.index(old_order[index - 1]) + 1 if index else 0, name)
    return ordered


def _sources(before: list[Any], after: list[Any]) -> list[int | None]:
    """For each item its old index: it is unchanged, or has moved, or has changed in its place. A new one has None."""
    sources: list[int | None] = [i if before[i : i + 1] == [item] else None for i, item in enumerate(after)]
    unmatched: dict[str, deque[int]] = defaultdict(deque)
    for index in sorted(set(range(len(before))).difference(sources)):
        unmatched[repr(before[index])].append(index)
    for index, item in enumerate(after):
        if sources[index] is None and (equal := unmatched.get(repr(item))):
            sources[index] = equal.popleft()
    free = {index for indices in unmatched.values() for index in indices}
    return [index if source is None and index in free else source for index, source in enumerate(sources)]


def _members(node: yaml.Node, before: Any, after: Any) -> list[tuple[yaml.Node, Any, Any]]:
    """Each node within brackets, with its old and its new value; none if a member has come, gone or moved."""
    if isinstance(node, yaml.MappingNode) and node.flow_style and isinstance(before, dict) and isinstance(after, dict):
        if [key.value for key, _ in node.value] == list(before) == list(after):
            return [(value, before[key.value], after[key.value]) for key, value in node.value]
    elif isinstance(node, yaml.SequenceNode) and node.flow_style and type(before) is type(after) is list:
        in_place = _sources(before, after) == list(range(len(before)))
        if in_place and len(node.value) == len(before):
            return list(zip(node.value, before, after, strict=True))
    return []


def _changed_nodes(node: yaml.Node, before: Any, after: Any) -> Iterator[tuple[yaml.Node, Any]]:
    """The smallest nodes that differ, in the order of the text, with their new values."""
    if before != after:
        members = _members(node, before, after)
        yield from (change for member in members for change in _changed_nodes(*member)) if members else [(node, after)]


def _opens_a_block(line: str) -> bool:
    head = _KEY.match(line) or _DASH.match(line)
    return bool(head and _OPENS_A_BLOCK.fullmatch(line, head.end()))


def _with_key(lines: list[str], name: str) -> list[str]:
    """The lines of an entry under another name."""
    first = next(number for number, line in enumerate(lines) if not _is_comment(line))
    renamed = _KEY.sub(lambda key: f"{key[1]}{flow_text(name)}:", lines[first], count=1)
    return [*lines[:first], renamed, *lines[first + 1 :]]


def _with_dash(lines: list[str], indent: int) -> list[str]:
    """The lines of a mapping as an item of a list."""
    first = next(number for number, line in enumerate(lines) if _indent(line) > indent)
    return [*lines[:first], f"{' ' * indent}-{lines[first][indent + 1 :]}", *lines[first + 1 :]]


def _without_value(line: str) -> str:
    """A key whose value is null, with its comment."""
    key = _KEY.match(line)
    return key[0] + line[key.end() :].removeprefix(" null") if key else line


def _as_comment(line: str) -> str:
    return f"{' ' * _indent(line)}# {line.lstrip(' ')}"


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip(" "))


def _is_comment(line: str) -> bool:
    return line.strip()[:1] in ("", "#")


def comments_in(text: str) -> list[tuple[int, str]]:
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
