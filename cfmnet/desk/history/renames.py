"""Renaming an event, a task or a combination in a study's data, and telling that one was renamed."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from ...core.errors import InputError
from ...core.names import key
from ...core.validation import plain_data
from ...opened.matching import paired
from ..study_data import ITEMS, Data

_PARTS = ("tasks", "events", "combinations")
"""In the order in which they name each other."""


class Rename(NamedTuple):
    """Without a `new` name, the thing was removed."""

    part: str
    old: str
    new: str | None


def rename(data: Data, part: str, old: str, new: str) -> None:
    """It keeps its place, and everything that names it follows."""
    names = {name for word in _PARTS for name in data.get(word) or {}}
    if new in names - {old}:
        raise InputError(f"The study already has something called {new}.")

    def followed(typed: str) -> str:
        return new if typed == old or (typed not in names and key(typed) == key(old)) else typed

    data[part] = {followed(name): keys for name, keys in data[part].items()}
    for keys in data["events"].values():
        for members, i in member_places(keys):
            members[i] = followed(members[i])
    for keys in data["tasks"].values():
        if keys.get("depends_on"):
            keys["depends_on"]["task"] = followed(keys["depends_on"]["task"])
    for keys in (data.get("combinations") or {}).values():
        keys["events"] = list(map(followed, keys["events"]))
        for level in keys.get("levels") or []:
            if part == "tasks" and isinstance(level, dict) and level.get("answers"):
                level["answers"] = {_of_task(node, followed): state for node, state in level["answers"].items()}
    for keys in data["shared"].values() if isinstance(data.get("shared"), dict) else ():
        if keys and "from" in keys:
            keys["from"] = followed(keys["from"])
    if part != "tasks" and isinstance(held := (data.get("risk_model") or {}).get("held"), dict):
        data["risk_model"]["held"] = {followed(name): value for name, value in held.items()}


def with_renames(data: Data, renames: Iterable[Rename]) -> Data:
    """`data` itself is not changed. What it does not have is passed over."""
    renamed = data
    for part, old, new in renames:
        if new and old in (renamed.get(part) or {}):
            renamed = plain_data(data) if renamed is data else renamed
            rename(renamed, part, old, new)
    return renamed


def renames_between(before: Data, after: Data, known: Sequence[Rename] = ()) -> list[Rename]:
    """What has gone, and under which name it has come again: with the same keys, or by `known` renames either way."""
    renames: list[Rename] = []
    for part in _PARTS:
        old, new = before.get(part) or {}, after.get(part) or {}
        if not (gone := [name for name in old if name not in new]):
            continue
        taken = {name for word in _PARTS for name in before.get(word) or {}}
        come, first_name = [name for name in new if name not in taken], _first_name(part, known)
        pairs = paired(gone, come, (_content(old), _content(new)), (first_name, first_name))
        renames += (found := [Rename(part, name, pairs.get(name)) for name in gone])
        before = with_renames(before, found)
    return renames


def followed_path(path: Sequence[str], renames: Iterable[Rename]) -> list[str] | None:
    """A place in the study after these renames. None if what it belongs to was removed."""
    words = list(path)
    for part, old, new in renames:
        if words[:2] == [part, old]:
            if new is None:
                return None
            words[1] = new
    return words


def belongs_to_something(data: Data, path: Sequence[str]) -> bool:
    """Whether the study has the event, task or combination, if the path names one."""
    return len(path) < 2 or path[0] not in ITEMS or path[1] in (data.get(path[0]) or {})


def member_places(gate: Data) -> Iterator[tuple[list[Any], int]]:
    """Each name in an event's gates, as its list and its position."""
    for members in (gate.get("any") or [], gate.get("all") or []):
        for i, member in enumerate(members):
            yield from member_places(member) if isinstance(member, dict) else [(members, i)]


def _of_task(node: str, followed: Callable[[str], str]) -> str:
    """A level that is given as answers names them as task.node."""
    dots = (i for i, sign in enumerate(node) if sign == "." and followed(node[:i]) != node[:i])
    return next((followed(node[:dot]) + node[dot:] for dot in dots), node)


def _first_name(part: str, renames: Iterable[Rename]) -> Callable[[str], str]:
    """The same for all the names that one thing has had."""
    first: dict[str, str] = {}
    for of_part, old, new in renames:
        if new and of_part == part:
            first[new] = first.get(old, old)
    return lambda name: first.get(name, name)


def _content(items: Mapping[str, Data]) -> Callable[[str], str]:
    """A renamed event gets its old name as `basic_event`."""
    return lambda name: repr({word: value for word, value in items[name].items() if word != "basic_event"})
