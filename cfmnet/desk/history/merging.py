"""Taking one step back in a study that has changed since: a three-way merge of its data, and of its lines."""

import contextlib
from collections.abc import Hashable, Sequence
from difflib import SequenceMatcher
from typing import Any, TypeVar

from ...core.errors import InputError
from ...formats.yaml_patch import patched_document
from ...formats.yaml_reader import Document, parse_yaml
from ...opened.study import BLOCK_DEPTH
from ...results.differences import Path
from ..study_data import ITEMS
from .changed_values import ValueType, value_type
from .losses import place_in_words
from .renames import Rename, belongs_to_something, renames_between, with_renames

T = TypeVar("T", bound=Hashable)
_ABSENT: Any = object()
"""A key that is not there, as against one that has no value."""


class ChangedSinceError(InputError):
    """The place that a step changed has been changed again."""

    def __init__(self, path: Sequence[str]) -> None:
        super().__init__(f"{place_in_words(path)} has changed since.")


def taken_back(before: str, after: str, present: Document, later_renames: list[Rename]) -> Document:
    """The `present` study without the step from the text `before` to the text `after`."""
    if present.text == after:
        return parse_yaml(before, present.origin, present)
    old, new = (parse_yaml(text, present.origin, present).data for text in (before, after))
    wanted, base = with_renames(old, later_renames), with_renames(new, later_renames)
    own_renames = [found for found in renames_between(new, old) if found.new]
    for part, name, _ in own_renames:
        if name not in base[part] or not belongs_to_something(present.data, (part, name)):
            raise ChangedSinceError((part, name))
    data = _merged(with_renames(base, own_renames), wanted, with_renames(present.data, own_renames), ())
    # The old lines have the comments and the layout that the step took away.
    with contextlib.suppress(InputError):
        document = parse_yaml(_merged_lines(after, before, present.text or ""), present.origin, present)
        if repr(document.data) == repr(data):
            return document
    return patched_document(present, data, BLOCK_DEPTH)


def _merged(base: Any, ours: Any, theirs: Any, path: Path) -> Any:
    """Both sides' changes of `base`. Values are compared with the order of their keys, which time steps have."""
    if repr(ours) == repr(base):
        return theirs
    if repr(theirs) in (repr(base), repr(ours)):
        return ours
    sides = [side for side in (base, ours, theirs) if side is not _ABSENT]
    is_item = len(path) == 2 and path[0] in ITEMS
    if all(isinstance(side, dict) and not value_type(path, side) for side in sides):
        if is_item and (len(sides) < 3 or _moves_a_level(base, ours, theirs) or _moves_a_level(base, theirs, ours)):
            raise ChangedSinceError(path)
        return _merged_keys(base, ours, theirs, path)
    if len(sides) == 3 and all(isinstance(side, list) for side in sides):
        if path[-1] == "levels" and len(base) == len(ours) == len(theirs):
            return [_merged(base[i], ours[i], theirs[i], (*path, str(i))) for i in range(len(base))]
        if path[-1] in ("any", "all", "shared") or value_type(path, base) is ValueType.TEXT:
            return _merged_items(base, ours, theirs, path)
    if ours in (base, theirs):  # The keys of a figure may stand in any order.
        return theirs
    if theirs == base:
        return ours
    raise ChangedSinceError(path)


def _merged_keys(base: Any, ours: Any, theirs: Any, path: Path) -> Any:
    is_wanted = _ABSENT not in (ours, theirs)
    base, ours, theirs = ({} if side is _ABSENT else side for side in (base, ours, theirs))
    keys = {}
    for word in _merged_order(list(base), list(ours), list(theirs)):
        value = _merged(base.get(word, _ABSENT), ours.get(word, _ABSENT), theirs.get(word, _ABSENT), (*path, word))
        if value is not _ABSENT:
            keys[word] = value
    return keys if keys or is_wanted else _ABSENT


def _merged_items(base: list[Any], ours: list[Any], theirs: list[Any], path: Path) -> list[Any]:
    """A list whose items come and go one by one."""
    old, mine, other = ({repr(item): item for item in side} for side in (base, ours, theirs))
    if any(item not in mine and item not in other for item in old):  # Each may have made something else of it.
        raise ChangedSinceError(path)
    order, items = _merged_order(list(old), list(mine), list(other)), mine | other
    return [items[item] for item in order if item not in old or (item in mine and item in other)]


def _merged_order(base: list[T], ours: list[T], theirs: list[T]) -> list[T]:
    """All of both sides, in the order of the side that has moved something. The others follow what they followed."""
    common = set(base) & set(ours)
    has_moved = [item for item in base if item in common] != [item for item in ours if item in common]
    order, others = (list(ours), theirs) if has_moved else (list(theirs), ours)
    placed = set(order)
    for i, item in enumerate(others):
        if item not in placed:
            order.insert(order.index(others[i - 1]) + 1 if i else 0, item)
    return order


def _moves_a_level(base: Any, one: Any, other: Any) -> bool:
    """A level that was chosen for two events must not come to stand between others."""
    return bool(one.get("events") != base.get("events") and other.get("levels") != base.get("levels"))


def _merged_lines(base: str, ours: str, theirs: str) -> str:
    """Where both have changed a line, the result is of no use, which the caller finds by reading it."""
    lines = base.splitlines(keepends=True)
    edits = sorted(edit for side in (ours, theirs) for edit in _edits(lines, side.splitlines(keepends=True)))
    merged, position = [], 0
    for start, end, new in edits:
        if start < position:
            return ""
        merged += lines[position:start] + new
        position = end
    return "".join(merged + lines[position:])


def _edits(old: list[str], new: list[str]) -> list[tuple[int, int, list[str]]]:
    """Which old lines give way to which new ones."""
    codes = SequenceMatcher(None, old, new).get_opcodes()
    return [(start, end, new[first:last]) for what, start, end, first, last in codes if what != "equal"]
