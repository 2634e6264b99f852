"""A study's file as plain data, which the desk's fields and buttons change."""

from typing import Any

from ..core.errors import InputError

Data = dict[str, Any]
ITEMS = {"events": "event", "tasks": "task", "combinations": "combination"}


def item(data: Data, part: str, name: str) -> Data:
    """One event, task or combination."""
    if name not in data.get(part, {}):
        raise InputError(f"The study no longer has the {ITEMS.get(part, part)} {name}.")
    keys: Data = data[part][name]
    return keys


def put(keys: Data, word: str, value: Any) -> None:
    """An empty value takes its key away."""
    if value:
        keys[word] = value
    else:
        keys.pop(word, None)
