"""A study's file as plain data, which the desk's fields and buttons change."""

from collections.abc import Iterable, Mapping
from typing import Any

from ..core.errors import InputError
from ..core.network import Network
from ..inference.queries import answerable
from ..results.result import attempt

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


def one_line(text: str) -> str:
    """A typed name, with single spaces."""
    return " ".join(text.split())


def answer_as_text(state: str | Mapping[str, float] | None) -> Any:
    """A state, or the chances of "not sure", as the file is to hold it."""
    return {name: f"{chance:.15g}" for name, chance in state.items()} if isinstance(state, Mapping) else state


def node_in(network: Network, typed: str) -> str | None:
    """The question that a key of the file stands for, if the network has it."""
    return attempt(lambda: answerable(network, typed))[0]


def key_of(node: str, keys: Iterable[str], network: Network) -> str:
    """A question as these keys spell it; its own name if they lack it."""
    return next((typed for typed in keys if node_in(network, typed) == node), node)
