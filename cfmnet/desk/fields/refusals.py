"""Why the study cannot take a field's value, in the words of the page."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ...core.notes import Note
from ..figures import BOXES
from .registry import title

_KEY = re.compile(r"'([a-z][a-z_0-9]*)'")


def refusal(path: Sequence[str], note: Note) -> str:
    """It stands beside its control, so it need not say which task or key it is about."""
    called = title(path)
    words = {path[-1]: called[:1].upper() + called[1:], "non_recovery": "Recovery", **BOXES}

    def in_page_words(text: str) -> str:
        return _KEY.sub(lambda key: f"“{words[key[1]]}”" if words.get(key[1]) else key[0], text)

    subjects = tuple(subject for subject in note.subjects if subject not in path)
    return str(replace(note, problem=in_page_words(note.problem), fix=in_page_words(note.fix), subjects=subjects))
