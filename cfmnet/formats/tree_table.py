"""A decision tree, from a table with one row a branch."""

from typing import Any

from ..core.errors import InputError, KeyPath
from ..core.names import REMARKS, UNKNOWN, key, nearly, slug, state_names
from ..core.notes import Note, Topic
from ..core.numbers import probability
from ..core.schema import FORMAT
from ..core.sheet import Sheet
from .yaml_reader import Document

HINTS = ("hep", "probability", "source", "placeholder")
_TARGET = "failed"
_ANY = ("", "*", "_", UNKNOWN, "any", "n/a")
_NUMBERING = ("branch", "path", "sequence", "id", "no", "no.", "#", "column_1")
_NOTES = {"source": "source", "placeholder": "placeholder"} | dict.fromkeys(REMARKS, "text")


def tree_document(sheet: Sheet) -> Document:
    """Each column but the HEP is a PIF. An empty cell means that the PIF does not matter on that branch."""
    hep = sheet.find("hep", "probability")
    if hep is None or not len(sheet):
        raise InputError("a decision tree needs a column 'hep', and one row for each branch.", subject=sheet.origin)
    about = {word: column for name, word in _NOTES.items() if (column := sheet.find(name))}
    numbering = [column for column in sheet.columns if key(column.name) in _NUMBERING]
    factors = sheet.without([hep, *about.values(), *numbering]).columns
    sheet.check(*factors)
    nodes: dict[str, Any] = {}
    branches: list[dict[str, Any]] = [{"when": {}} for _ in range(len(sheet))]
    for column in factors:
        if (name := slug(column.name)) in (*nodes, _TARGET) or nearly(name, HINTS):
            raise InputError(
                f"the column '{column.name}' is too like another name.", "Rename it.", subject=sheet.origin
            )
        cells = column.cells()
        spelt = state_names(cell for cell in cells if key(cell) not in _ANY)
        states = list(dict.fromkeys(spelt.values()))
        nodes[name] = {"role": "pif", "states": ["yes", "no"] if set(states) <= {"yes", "no"} else states}
        for branch, cell in zip(branches, cells, strict=True):
            branch["when"] |= {name: spelt[cell]} if cell in spelt else {}
    texts = {word: column.cells() for word, column in about.items()}
    for row, value in enumerate(sheet.convert(hep, probability, float).tolist()):
        remarks = {"source": f"{sheet.name}, row {sheet.rows[row]}"} | {w: t[row] for w, t in texts.items() if t[row]}
        branches[row]["hep"] = {"mean": value, **remarks}
    nodes[_TARGET] = {"role": "target", "branches": branches}
    lines: dict[KeyPath, int] = {("nodes", _TARGET, "branches", str(i)): int(row) for i, row in enumerate(sheet.rows)}
    notes = (
        *sheet.notes,
        *sheet.missing_as_state(factors),
        *(
            Note(Topic.INPUT, f"The column '{column.name}' only numbers the branches, and was left out.")
            for column in numbering
        ),
        Note(
            Topic.METHOD,
            "Each HEP became the mean of a constrained non-informative beta. The PIFs have no frequencies, so a query "
            "must answer them.",
        ),
    )
    data = {"format": FORMAT, "title": f"Decision tree from {sheet.name}", "nodes": nodes}
    return Document(data, sheet.origin, lines, notes=notes)
