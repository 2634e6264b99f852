"""What one version of a study hands on to the next, so that an edit costs only what it touches."""

import operator
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from ..core.progress import checkpoint

T = TypeVar("T")
MOST_KEPT = 50_000


class Same:
    """Equal only for the very same objects. For mappings and parts of a file, whose own `==` ignores their order."""

    __slots__ = ("_things",)

    def __init__(self, *things: object) -> None:
        self._things = things

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Same) or len(self._things) != len(other._things):
            return False
        return all(map(operator.is_, self._things, other._things))

    def __hash__(self) -> int:
        return hash(tuple(map(id, self._things)))


class Kept:
    """Results by what lies behind them. Nothing is ever marked as outdated: an edit changes what lies behind.

    So `work` may read nothing but what its key or `behind` names. The oldest entries make room for new ones.
    """

    def __init__(self) -> None:
        self._figures: OrderedDict[Hashable, Any] = OrderedDict()
        self._latest: OrderedDict[Hashable, tuple[object, Any]] = OrderedDict()
        self._writing = threading.Lock()

    def __len__(self) -> int:
        return len(self._figures) + len(self._latest)

    def known(self, key: Hashable) -> Any:
        """What `once` has for a key, or None."""
        return self._figures.get(key)

    def once(self, key: Hashable, work: Callable[[], T]) -> T:
        """For what is slow to work out. It outlasts other versions, so that undoing an edit costs nothing."""
        result: T | None = self._figures.get(key)
        if result is None:
            self._put(self._figures, key, result := work())
            checkpoint()
        return result

    def latest(self, part: Hashable, behind: object, work: Callable[[], T]) -> T:
        """For what is quick, but is needed for each of many parts of a study. Only one version of a part is kept."""
        entry = self._latest.get(part)
        if entry is None or entry[0] != behind:
            self._put(self._latest, part, entry := (behind, work()))
        result: T = entry[1]
        return result

    def _put(self, entries: OrderedDict[Hashable, Any], key: Hashable, value: Any) -> None:
        with self._writing:
            entries[key] = value
            if len(entries) > MOST_KEPT:
                entries.popitem(last=False)
