"""The names in one cell of a table of cut sets."""

import re
from collections.abc import Iterator
from functools import cache

from .cut_set_names import CutSetNames

_SEPARATOR = re.compile(r"[,;|*&\n\u00d7\u00b7]|_x000[dD]_")
"""The last is how a workbook writes a carriage return."""
_SUCCESS = re.compile(r"(?:[/\\~!\u00ac\u2212\u2013-]|not(?=[\s(]|$))\s*", re.IGNORECASE)
_WRAPPING = "[]{}()'\" \t\r"
_LONGEST_NAME = 8
"""In words."""


class CellReader:
    """Splits cells into names, and puts `/` before each success, however the cell marks it."""

    def __init__(self, names: CutSetNames) -> None:
        self._names = names
        self._literal = cache(self._read_literal)
        self._stands_alone = cache(self._is_whole_name)
        self._separated = [name for name in names.spellings if _SEPARATOR.search(name)]

    def literals(self, cell: str, by_spaces: bool) -> tuple[str, ...]:
        """With `by_spaces`, spaces part the names of a cell that has no other separator."""
        parts = [cell] if cell in self._separated else _SEPARATOR.split(cell)
        if len(parts) == 1 and by_spaces and not all(map(self._stands_alone, parts := cell.split())):
            parts = list(self._spaced(parts))
        return tuple(filter(None, map(self._literal, parts)))

    def _is_whole_name(self, word: str) -> bool:
        """Whether the word means the same whatever follows it."""
        name = self._literal(word).lower().removeprefix("/")
        return name not in ("", "and") and name not in self._names.first_words

    def _spaced(self, words: list[str]) -> Iterator[str]:
        """Each word is a name, unless it marks a success or several words spell a known name."""
        start, mark = 0, ""
        while start < len(words):
            word, end = self._literal(words[start]), start + 1
            if word.lower().removeprefix("/") in self._names.first_words:
                ends = range(min(len(words), start + _LONGEST_NAME), end, -1)
                spelt = (i for i in ends if self._names.knows(self._literal(" ".join(words[start:i])).lstrip("/")))
                end = next(spelt, end)
            if not word and words[start].lower().strip(_WRAPPING) in ("not", "/", "~", "!", "\u00ac"):
                mark = "/"
            elif end > start + 1 or word.lower() != "and":
                yield mark + " ".join(words[start:end])
                mark = ""
            start = end

    def _read_literal(self, text: str) -> str:
        if self._names.knows(text.strip()) and not text.strip().startswith("-"):
            return text.strip()
        name = text.strip(_WRAPPING)
        if not (success := _SUCCESS.match(name)):
            return name
        name = name[success.end() :].strip(_WRAPPING)
        return f"/{name}" if name else ""
