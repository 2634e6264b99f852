"""Matching the parts of two revisions, and finding where their plain data differ."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from typing import Any, TypeVar

from ..core.names import key
from ..results.differences import Path

T = TypeVar("T", bound=Hashable)
Signs = tuple[Callable[[T], Hashable], Callable[[T], Hashable]]
"""What an old item is known by, and what a new one is."""


def paired(old: Iterable[T], new: Iterable[T], *signs: Signs[T]) -> dict[T, T]:
    """For each old item that has one, its new item. Each sign pairs those that the earlier signs have left."""
    pairs: dict[T, T] = {}
    left, free = list(old), list(new)
    for of_old, of_new in signs:
        if not (left and free):
            break
        waiting: dict[Hashable, list[T]] = {}
        for item in free:
            waiting.setdefault(of_new(item), []).append(item)
        for item in left:
            if alike := waiting.get(of_old(item)):
                pairs[item] = alike.pop(0)
        taken = set(pairs.values())
        left, free = [item for item in left if item not in pairs], [item for item in free if item not in taken]
    return pairs


BY_NAME: tuple[Signs[str], ...] = ((str, str), (key, key))
"""By the exact name, and then in any spelling."""


def aligned(old: Mapping[str, Any], new: Mapping[str, Any]) -> Iterator[tuple[str, Any, Any]]:
    """Each key with its old and its new value, or None. Keys match in any spelling, and the new one holds."""
    pairs = paired(old, new, *BY_NAME)
    before = {pairs[word]: old[word] for word in pairs}
    yield from ((word, before.get(word), value) for word, value in new.items())
    yield from ((word, value, None) for word, value in old.items() if word not in pairs)


def differing(
    old: Any, new: Any, path: Path, is_whole: Callable[[Path], bool] = lambda path: False
) -> Iterator[tuple[Path, Any, Any]]:
    """The innermost keys whose values differ. A mapping that `is_whole` is not looked into."""
    if old == new:
        return
    if isinstance(old, dict) and isinstance(new, dict) and not is_whole(path):
        for word, before, after in aligned(old, new):
            yield from differing(before, after, (*path, str(word)), is_whole)
    else:
        yield path, old, new
