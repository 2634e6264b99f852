"""A study's notes in the words of the desk's pages. They are made once, for the file, and kept with its figures."""

import re
from dataclasses import replace

from ..core.notes import Note, Topic

_OF_THE_FILE = re.compile(r"(?<!\w)'[a-z_]+(:[^']*)?'|\bcfmnet \w|\w\(.*\)|(?<!\w)--[a-z]")
"""A key in quotes, a command, a call or a flag."""
_KEYS = {
    "'hep'": "HEP",
    "'non_recovery'": "non-recovery",
    "'recovery'": "recovery",
    "'floor'": "least HEP (floor)",
}
_FIXES = {
    Topic.TIME: "Under “Given as”, choose a lognormal.",
    Topic.UNSHARED: "If they meet one context, share them on the page of shared PIFs.",
}
"""In place of a fix that tells what to write in the file."""
_PHRASES = {
    "which takes 'family: lognormal'": "which a task's own figure has under “Given as”",
    "take its definition 'from' this task": "let this task's model define it, on the page of shared PIFs",
    "write 'independent_tasks: true'": "let tasks with one model draw its figures apart, on the first page",
    "Remove 'recovery'": "Clear the recovery",
    "Remove 'non_recovery'": "Clear the recovery",
}


def in_page_words(note: Note) -> Note:
    """A fix that the page cannot carry out is left off."""
    problem, fix = note.problem, note.fix
    for of_file, of_page in (_PHRASES | _KEYS).items():
        problem, fix = problem.replace(of_file, of_page), fix.replace(of_file, of_page)
    return replace(note, problem=problem, fix=_FIXES.get(note.topic, "") if _OF_THE_FILE.search(fix) else fix)
