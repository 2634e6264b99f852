"""YAML into plain data that remembers its lines.

Every scalar stays text, and the schema decides what it means. So `no` is never false, and `1e-5` is a number
wherever one belongs.
"""

import bisect
import contextlib
import itertools
import marshal
import operator
import re
import secrets
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import yaml

from ..core.errors import InputError, KeyPath, PlacedError
from ..core.limits import YAML_ALIAS_VALUES, YAML_DEPTH
from ..core.notes import Note, Topic
from ..core.schema import PackedRows
from ..core.validation import plain_data
from .files import Snapshot

NULLS = frozenset({"", "~", "null", "Null", "NULL"})
LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_RUN_OF_ROWS = re.compile(r"rows:\n(?=( *+))((?:\1- \[.*\]\n){50,}+)")
_SIMPLE_CELL = re.compile(r'\w(?:[\w .=|/+()%<>;-]{0,400}[\w.)%+])?|"[\w .=|/+()%<>;?*:-]{1,400}"')
_DECIMAL_COMMAS = re.compile(r"\[ *\d+,\d+(?:[,;] +\d+(?:,\d+)?)+ *\]")
_ODD_SPACE = "[\u00a0\u2000-\u200a\u202f\u205f\u3000]"
_MISPLACED = re.compile(rf"(?:^[ -]*|[:,\[{{] ?)({_ODD_SPACE})|({_ODD_SPACE})(?:#| *$)|([\u00ad\u200b-\u200f\u2060])")
"""What looks like a space, or like nothing, where YAML takes it for a letter. Text from a web page often has these."""
_OTHER_BREAKS = "\r\x85\u2028\u2029"
"""YAML counts these as the ends of lines too."""
_ONE_A_LINE = "\0"
"""In `Document.lines`, this key under a list has the line of its first item, if each item takes one line."""
_TOO_DEEP = Note(
    Topic.INPUT, f"The file is nested more than {YAML_DEPTH} levels deep, which is the limit.", "Flatten it."
)
_TAGS = {None, "!", *(f"tag:yaml.org,2002:{name}" for name in ("str", "int", "float", "bool", "map", "seq"))}


@dataclass(frozen=True, eq=False)
class Document:
    """A file's data, and the line of each key in it."""

    data: Any
    origin: str
    lines: dict[KeyPath, int] = field(default_factory=dict)
    text: str | None = None
    """The YAML as it was written, comments included."""
    notes: tuple[Note, ...] = ()
    snapshot: Snapshot | None = None
    """The file as it was read, if the data come from one."""
    blocks: tuple[str, ...] = ()
    """The keys at the top whose entries can each be read alone: mappings in block style, in a file without anchors."""

    def draft(self) -> Any:
        """A copy of the data to change. Unlike a deep copy, it parts what an alias has joined."""
        # Text, lists and mappings alone are copied ten times as fast this way.
        return marshal.loads(marshal.dumps(self.data)) if self.blocks else plain_data(self.data)

    def has(self, *keys: str) -> bool:
        """Whether the file has any of these keys at its top, which tells models, studies and assessments apart."""
        return isinstance(self.data, dict) and any(name in self.data for name in keys)

    def _line(self, keys: tuple[str, ...]) -> int | None:
        line = next((self.lines[keys[:n]] for n in range(len(keys), -1, -1) if keys[:n] in self.lines), None)
        if keys and keys[-1].isdecimal() and (first := self.lines.get((*keys[:-1], _ONE_A_LINE))):
            line = first + int(keys[-1])
        return line

    def place(self, path: KeyPath) -> str:
        """The file, and the line of the longest part of the path that it has."""
        keys = tuple(map(str, path))
        if (line := self._line(keys)) is None:
            return f"{self.origin}, at {'.'.join(keys)}" if keys and not self.lines else self.origin
        return f"{self.origin}, line {line}"

    @contextlib.contextmanager
    def blamed(self) -> Iterator[None]:
        """Name the file and line in any input error raised inside."""
        try:
            yield
        except PlacedError:
            raise
        except InputError as error:
            path = getattr(error, "path", ())
            line = self._line(tuple(map(str, path))) or 1
            note = _with_unseen_cause(error.note, self.text or "", line, line + 1)
            raise InputError(note, subject=self.place(path)) from None


def parse_yaml(text: str, origin: str, earlier: Document | None = None) -> Document:
    """One YAML document, within the limits on nesting and aliases.

    Where it can, it reads only what differs from an `earlier` version, and has that one's very objects for the rest.
    """
    with contextlib.suppress(InputError, yaml.YAMLError):  # The plain way below says what is wrong.
        if document := (earlier and _edited(earlier, text, origin)) or _with_runs_of_rows(text, origin):
            return document
    reader = _YamlReader(text)
    try:
        return Document(reader.document(), origin, reader.lines, text, blocks=reader.blocks())
    except InputError as error:
        note = _with_unseen_cause(error.note, text, reader.line, reader.line)
        raise InputError(note, subject=f"{origin}, line {reader.line}") from None
    except yaml.YAMLError as error:
        if "nesting depth" in str(error):  # The parser looks ahead, and can meet its own limit before ours.
            raise InputError(_TOO_DEEP, subject=f"{origin}, line {reader.line}") from None
        raise _syntax_error(error, text, origin) from None


def _edited(old: Document, text: str, origin: str) -> Document | None:
    """A fast way for a text that differs from an old one only within the entries of one of its `blocks`.

    Those entries are read alone, from a key whose line is unchanged. A mark stands in for the key that follows them,
    and the parser must find it beside them, or else the edit reaches further.
    """
    if not old.blocks or not old.text or any(sign in version for version in (old.text, text) for sign in _OTHER_BREAKS):
        return None
    before, after = old.text.split("\n"), text.split("\n")
    same_above = _equal_lines(before, after)
    same_below = _equal_lines(before[same_above:][::-1], after[same_above:][::-1])
    block = max(
        (name for name in old.data if old.lines[name,] <= same_above), key=lambda name: old.lines[name,], default=""
    )
    if block not in old.blocks or before[-1] or after[-1]:
        return None
    names, tops = list(old.data[block]), list(old.data)
    end_of_block = next((old.lines[name,] for name in tops[tops.index(block) + 1 :]), len(before))
    starts = [*(old.lines[block, name] for name in names), end_of_block]
    first, last = bisect.bisect_right(starts, same_above) - 1, bisect.bisect_right(starts, len(before) - same_below)
    if not 0 <= first < last <= len(names):
        return None
    top, bottom, growth = starts[first], starts[last], len(after) - len(before)
    mark, indent = secrets.token_hex(8), re.sub("[^ ].*", "", before[top - 1])
    if before[bottom - 1].startswith(f"{indent} "):  # The key that follows starts further up, with a `?`.
        return None
    reader = _YamlReader("\n".join(["block:", *after[top - 1 : bottom - 1 + growth], f"{indent}{mark}: end\n"]))
    read = reader.document()
    if reader.blocks() != ("block",) or len(read) > 1 or read["block"].pop(mark, None) != "end":
        return None
    kept = list(old.data[block].items())
    entries = [*kept[:first], *read["block"].items(), *kept[last:]]
    if len(dict(entries)) < len(entries):
        return None
    lines = {path: n + growth if n >= bottom else n for path, n in old.lines.items() if not top <= n < bottom}
    lines |= {(block, *path[1:]): n + top - 2 for path, n in reader.lines.items() if path[1:] and path[1] != mark}
    return Document(old.data | {block: dict(entries)}, origin, lines, text, blocks=old.blocks)


def _equal_lines(first: list[str], second: list[str]) -> int:
    """How many they start with."""
    differing = itertools.compress(itertools.count(), map(operator.ne, first, second))
    return next(differing, min(len(first), len(second)))


def _with_runs_of_rows(text: str, origin: str) -> Document | None:
    """A fast way for long tables of records as cfmnet writes them, which the YAML parser takes seconds for.

    Each such table is split by hand. The parser sees one mark in its place, and must find it alone in its list.
    """
    runs: dict[str, PackedRows] = {}

    def set_aside(run: re.Match[str]) -> str:
        indent, mark = run[1], f"rows-{secrets.token_hex(8)}"
        lines = run[2][len(indent) + 3 : -2].split(f"]\n{indent}- [")
        if len({line.count(",") for line in lines}) > 1 or run[2].count(",") != run[2].count(", "):
            return run[0]
        rows = PackedRows(", ".join(lines).split(", "), len(lines))
        if not all(_SIMPLE_CELL.fullmatch(cell) and cell not in NULLS for cell in rows.texts):
            return run[0]
        rows.texts = [cell.strip('"') for cell in rows.texts]
        runs[mark] = rows
        return f"rows:\n{indent}- {mark}" + "\n" * len(lines)

    reader = _YamlReader(_RUN_OF_ROWS.sub(set_aside, text), runs)
    if not runs:
        return None
    data = reader.document()
    return None if runs else Document(data, origin, reader.lines, text)


def _syntax_error(error: yaml.YAMLError, text: str, origin: str) -> InputError:
    mark = getattr(error, "problem_mark", None)
    lines = text.split("\n")
    line = min(mark.line, len(lines) - 1) if mark else text.encode()[: getattr(error, "position", 0)].count(b"\n")
    problem = getattr(error, "problem", None) or getattr(error, "reason", "it cannot be read")
    start = getattr(error, "context_mark", None)
    where = f", in what starts on line {start.line + 1}" if start and start.line < line else ""
    fix = "Check the indentation and the brackets, and put text that has ': ', '?' or '#' in quotes."
    if "\t" in lines[line]:
        fix = "Indent with plain spaces, not with tabs."
    note = Note(Topic.INPUT, f"this is not valid YAML ({problem}{where}).", fix)
    # The parser takes the line with the cause for the start of a text, and stumbles only on a later one.
    first = max((i for i in range(line) if lines[i].partition("#")[0].strip(" ")), default=line)
    note = _with_unseen_cause(note, text, min(first, start.line if start else first) + 1, line + 1)
    return InputError(note, subject=f"{origin}, line {line + 1}")


def _with_unseen_cause(note: Note, text: str, first: int, last: int) -> Note:
    """The note, with a word on the last of these lines that has a character which no editor shows."""
    for number, line in reversed(list(enumerate(text.split("\n", last)[first - 1 : last], first))):
        if match := _MISPLACED.search(line):
            sign, column = match[match.lastindex or 0], match.start(match.lastindex or 0) + 1
            name = f"{unicodedata.name(sign).lower()} (U+{ord(sign):04X})"
            mend = "Replace such characters with plain spaces" if sign.isspace() else "Delete such characters"
            cause = f"Line {number} has an invisible {name} in column {column}, which YAML takes for a letter."
            return replace(note, fix=f"{cause} {mend} first. {note.fix}".strip())
    return note


def _is_misread(key: str, in_braces: bool) -> bool:
    """Whether an odd space hides the end of a key, or indents it, which puts it under another parent than it seems."""
    return not key.isascii() and ((key[0].isspace() and not in_braces) or bool(re.search(f":{_ODD_SPACE}", key)))


class _YamlReader:
    def __init__(self, text: str, runs: dict[str, PackedRows] | None = None) -> None:
        self._text = text
        self._runs = {} if runs is None else runs
        self._events: Iterator[Any] = yaml.parse(text, LOADER)
        self._anchors: dict[str, tuple[Any, int]] = {}
        self._values = 0
        self._copied = 0
        self.lines: dict[KeyPath, int] = {}
        self.line = 1
        self._blocks: list[str] = []
        self._has_merge = False

    def blocks(self) -> tuple[str, ...]:
        """For `Document.blocks`."""
        return () if self._anchors or self._has_merge else tuple(self._blocks)

    def document(self) -> Any:
        first = None
        for event in self._events:
            if isinstance(event, yaml.NodeEvent):
                value = self._value(event, ())
                if first is not None and value is not None:
                    raise InputError("The file holds a second YAML document.", "Keep one, or remove the '---'.")
                self.lines.setdefault((), event.start_mark.line + 1)  # type: ignore[union-attr]
                first = value if first is None else first
        return first

    def _value(self, event: Any, path: KeyPath) -> Any:
        self.line = event.start_mark.line + 1
        kind, before = type(event), self._values
        if kind is yaml.AliasEvent:
            return self._alias(event.anchor)
        if event.tag not in _TAGS:
            raise InputError(f"The tag {event.tag[:60]} is not allowed.", "Remove it, or put the text in quotes.")
        self._values += 1
        if kind is yaml.ScalarEvent:
            value: Any = None if event.value in NULLS and not event.style and not event.tag else event.value
        elif len(path) >= YAML_DEPTH:
            raise InputError(_TOO_DEEP)
        elif path[-1:] == ("experts",) and _DECIMAL_COMMAS.match(self._text, event.start_mark.index):
            raise InputError(
                "The experts' figures seem to have decimal commas.", "Write them with points, as [0.1, 0.25]."
            )
        else:
            value = self._list(path) if kind is yaml.SequenceStartEvent else self._mapping(path, event.flow_style)
        if event.anchor:
            self._anchors[event.anchor] = value, self._values - before
        return value

    def _alias(self, anchor: str) -> Any:
        if anchor not in self._anchors:
            raise InputError(f"The alias *{anchor} has no finished anchor before it.", "Define it, or quote the text.")
        value, size = self._anchors[anchor]
        self._values += size
        self._copied += size
        if self._copied > YAML_ALIAS_VALUES:
            raise InputError(
                f"Aliases repeat more than {YAML_ALIAS_VALUES:,} values, which is the limit.", "Use fewer."
            )
        return value

    def _list(self, path: KeyPath) -> list[Any] | PackedRows:
        items: list[Any] = []
        first = self.line
        while type(event := next(self._events)) is not yaml.SequenceEndEvent:
            inner = (*path, str(len(items)))
            if (line := event.start_mark.line + 1) != first:
                self.lines[inner] = line
            items.append(self._value(event, inner))
        if len(items) == 1 and isinstance(items[0], str) and items[0] in self._runs:
            self.lines[(*path, _ONE_A_LINE)] = line
            self._values += self._runs[items[0]].codes.size
            return self._runs.pop(items[0])
        return items

    def _mapping(self, path: KeyPath, in_braces: bool) -> dict[str, Any]:
        items: dict[str, Any] = {}
        if len(path) == 1 and not in_braces and not str(path[0]).isdecimal():
            self._blocks.append(str(path[0]))
        while type(event := next(self._events)) is not yaml.MappingEndEvent:
            self.line = event.start_mark.line + 1
            if type(event) is not yaml.ScalarEvent:
                raise InputError("A key must be a plain name.", "Check the brackets here.")
            if not event.style and _is_misread(event.value, in_braces):
                raise InputError("This key cannot be read as it looks.")
            inner = (*path, name := event.value.strip())
            if name in items:
                raise InputError(f"The key '{name}' is repeated; it is first on line {self.lines[inner]}.", "Keep one.")
            self.lines[inner] = self.line
            items[name] = self._value(next(self._events), inner)
        self._has_merge |= "<<" in items
        merged = items.pop("<<", [])
        for defaults in merged if isinstance(merged, list) else [merged]:
            if not isinstance(defaults, dict):
                raise InputError("'<<' takes the alias of a mapping.", "Correct or remove it.")
            items = defaults | items
        return items
