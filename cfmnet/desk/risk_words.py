"""What is said of the risk model names the keys of the study's file. A page has its own words for them."""

import os
import re
from dataclasses import replace
from pathlib import Path

from ..core.notes import Note

_WORDS = {
    "has no 'at'": "has no time",
    "its own 'at'": "its own time",
    "'crew'": "the crews",
    "'place'": "the places",
    "'own_cue'": "a word on its own cue",
    "with 'kind: pre-initiator'": "as pre-initiators, under “Times, crews and places”",
    "an 'error_factor'": "an error factor",
    "start again with a pattern": "add a pattern",
    "as its 'basic_event'": "as its name in the risk model",
    "as an event's 'basic_event'": "as an event's name in the risk model",
    "was fixed under 'held'": "was fixed when they were loaded",
    ", which is written under 'held'": ", and no later edit moves that",
    "'held' names": "The held values are also for",
    " If it is gone, delete the entry.": "",
    "To go on without totals, delete 'risk_model'.": "To go on without totals, unload the cut sets.",
    "Put it back, or correct the path, which starts from the study's folder.": "Put it back, or load it again.",
}
_PATTERNS = {
    r"give it 'basic_event: (.*?)'": r"give it \1 as its name in the risk model",
    r"Give [^.]* again, or load them again on the desk, .*": "Load them again.",
    r"Fix the values with [^,]*, or load the cut sets on the desk\.": "Load the cut sets again to fix the values.",
    r"The study's result lists them all with .*": "Each set's page has its own, and the exported ranking has them all.",
}


def how_in_words(text: str) -> str:
    """A text with the page's words for the file's keys."""
    for keys, words in _WORDS.items():
        text = text.replace(keys, words)
    for pattern, words in _PATTERNS.items():
        text = re.sub(pattern, words, text)
    return text


def in_page_words(note: Note, folder: Path | None = None) -> Note:
    """The same for a note. Files in `folder` go by their names."""
    subjects = tuple(subject.removeprefix(f"{folder}{os.sep}") for subject in note.subjects)
    return replace(note, problem=how_in_words(note.problem), fix=how_in_words(note.fix), subjects=subjects)
