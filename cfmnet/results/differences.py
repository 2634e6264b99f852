"""One change between two revisions of a study or a model, and its words."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from ..core.names import counted, listed

Path = tuple[str, ...]
_LONGEST_VALUE = 70
_MOST_OF_ONE_TABLE = 6


@dataclass(frozen=True, eq=False)
class Difference:
    """`old` and `new` are plain data, and None where a revision does not have the key."""

    path: Path
    """The keys that lead to it, under the new revision's names."""
    old: Any
    new: Any
    is_text: bool = False
    """Whether it is prose or a name, which moves no figure."""
    table: Path = ()
    """Where it is one figure of a table that may be long: the keys that lead to that table."""

    @property
    def place(self) -> str:
        """Such as `tasks.act.answers.stress`."""
        return ".".join(self.path)

    @property
    def what(self) -> str:
        """Such as `nominal -> high`."""
        old, new = self.old, self.new
        if old is None or new is None:
            return f"added {_short(new)}" if old is None else f"removed {_short(old)}"
        if isinstance(old, list) and isinstance(new, list) and self.path[-1] not in ("levels", "cut_sets"):
            added, removed = [item for item in new if item not in old], [item for item in old if item not in new]
            parts = [
                f"{verb} {listed(map(_short, items), 6)}"
                for verb, items in (("added", added), ("removed", removed))
                if items
            ]
            if parts and not any(isinstance(item, float) for item in (*old, *new)):
                return "; ".join(parts)
        return " -> ".join(_from_first_difference(_spelt(old), _spelt(new)))

    def __str__(self) -> str:
        return f"{self.place}: {self.what}"

    def json_keys(self) -> dict[str, Any]:
        """Its entry under `changes`."""
        return {"place": self.place, "old": self.old, "new": self.new}


def rows_of(differences: Iterable[Difference]) -> Iterator[list[str]]:
    """A place and what changed there. Of a table with many changes, the first few and the count of the others."""
    groups: dict[object, list[Difference]] = {}
    for difference in differences:
        groups.setdefault(difference.table or difference, []).append(difference)
    for group in groups.values():
        shown = group if len(group) <= _MOST_OF_ONE_TABLE + 1 else group[:_MOST_OF_ONE_TABLE]
        yield from ([difference.place, difference.what] for difference in shown)
        if more := len(group) - len(shown):
            yield [".".join(group[0].table), f"and {counted(more, 'more change')}; the JSON has them all"]


def _spelt(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{word}: {_spelt(part)}" for word, part in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(_spelt, value))}]"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.12g}"
    return "?" if value is None else " ".join(str(value).split())


def _short(value: Any) -> str:
    text = _spelt(value)
    return text if len(text) <= _LONGEST_VALUE else f"{text[: _LONGEST_VALUE - 3]}..."


def _from_first_difference(old: str, new: str) -> tuple[str, str]:
    """Two long texts, cut so that the part in which they differ shows."""
    if max(len(old), len(new)) > _LONGEST_VALUE:
        common = next((i for i, (a, b) in enumerate(zip(old, new, strict=False)) if a != b), min(len(old), len(new)))
        if start := old.rfind(" ", 0, max(common - 15, 0)) + 1:
            old, new = f"...{old[start:]}", f"...{new[start:]}"
    return _short(old), _short(new)
