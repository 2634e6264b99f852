"""What the walk through the desk knows of its study, and what must hold. It reads the file without cfmnet's help."""

import math
import re
from collections import defaultdict
from fractions import Fraction

from ruamel.yaml import YAML

STUDY = """\
# Synthetic. Kept with: format
format: 1
study: A walk
dependence: {close_within: 30, unit: minutes}
tasks:  # Kept with: tasks
  decide:  # Kept with: tasks decide
    model: spar-h-diagnosis
    answers:
      stress: {state: high, justification: A fire.}
  valves:
    model: spar-h-action
    answers:
      complexity: {state: moderate, justification: Three interlocks.}
    non_recovery: 0.4
  # Kept with: tasks pump
  pump:
    hep: 0.002  # Kept with: tasks pump hep
    text: Start the pump.
  check:
    hep: {mean: 0.02, error_factor: 5, family: lognormal}
  hurry:
    time:
      unit: minutes
      available: 60
      required: {cue: 4, think: {median: 9, error_factor: 2}, walk: 7, act: {mean: 12, sd: 3}}
events:
  bleed:  # Kept with: events bleed
    text: No bleed.  # Kept with: events bleed text
    any: [decide, hurry]
    at: 20  # Kept with: events bleed at
    crew: control room
    place: control room
    own_cue: yes
  feed:
    text: No feed.
    any: [pump, check]
    at: 10
    crew: control room
    place: turbine hall
    own_cue: no
  refill:
    text: No refill.
    any: [valves, check]
    at: 300
    crew: field
    place: yard
    own_cue: yes
combinations:
  sink:  # Kept with: combinations sink
    events: [feed, bleed]
    levels: [low]
    justification: One crew.
risk_model: {cut_sets: c.csv, held: 0.1}
"""
CUT_SETS = "frequency,events\n1e-4,trip*feed*bleed\n2e-5,leak*refill*bleed\n3e-6,fire*refill\n"
NAMES = ("crew", "place")


def parsed(text):
    """Every scalar as text."""
    return YAML(typ="base").load(text)


def first_name(name):
    """The walk renames `pump` to `pump_7`, so a thing can be followed through its names."""
    return re.sub(r"_\d+$", "", name)


def leaves(data, path=()):
    """The study as a set of paths, each with its value. A new name changes only one of them."""
    if isinstance(data, dict):
        names = {((*path, first_name(key), "is called"), key) for key in data if len(path) == 1}
        return names.union(*(leaves(value, (*path, first_name(key))) for key, value in data.items()))
    if isinstance(data, list):
        return set().union(*(leaves(item, (*path, 0 if "any" in path else i)) for i, item in enumerate(data)))
    return {(path, first_name(data))} if data else set()


def at(data, path):
    for key in path:
        data = dict(enumerate(data)).get(int(key)) if isinstance(data, list) else (data or {}).get(key)
    return data


def number(text):
    """A figure as it is typed or filed, or None."""
    try:
        return float(Fraction(text.replace(",", ".").rstrip(" %"))) / (100 if text.endswith("%") else 1)
    except (ValueError, ZeroDivisionError):
        return None


def figures(data):
    """All in a part of the study, but for chances of 0, which the desk may add."""
    return sorted(found for _, value in leaves(data) if (found := number(value)))


def are_close(these, those):
    return len(these) == len(those) and all(
        math.isclose(*pair, rel_tol=1e-5) for pair in zip(these, those, strict=True)
    )


def holds(data, control):
    """Whether the file holds what a control shows."""
    path, shown = control["path"], control["shown"]
    filed = at(data, path)
    if path[-1] == "recovery":
        filed = filed or at(data, [*path[:-1], "non_recovery"])
    if path[-1] == "model":
        return shown == f"model:{filed}" if filed else not shown.startswith("model:")
    if "levels" in path:
        return shown == filed if isinstance(filed, str) else shown in ("", "derived")
    if isinstance(shown, list):
        return are_close(figures(shown), figures(filed))
    if control["is_list"] and filed is None:  # It shows what goes without saying.
        return shown in ("", "any", "post-initiator")
    filed = "\n".join(filed) if isinstance(filed, list) else filed or ""
    return shown.strip() == {"true": "yes", "false": "no"}.get(filed, filed)


class Model:
    """What was entered, and by whom."""

    def __init__(self):
        self.text, self.data = STUDY, parsed(STUDY)
        self.versions = [STUDY]
        self.texts = {}
        """Those that were typed, in their order, each with its typist."""
        self._whole = defaultdict(set)
        self._changes_by = defaultdict(set)
        for path, value in leaves(self.data):
            self.enter(path, value)

    def enter(self, path, typed):
        """A figure or a name was entered whole, for this task or event."""
        self._whole[tuple(map(first_name, path[:2]))].add(number(typed) or typed)

    def is_entered(self, path, value):
        whole = self._whole[path[:2]]
        return value in whole or any(are_close([number(value) or 0], [one]) for one in whole if isinstance(one, float))

    def _may_be_of(self, author, has_come, path, value):
        """Where two tabs are saving, a new text is the change of the one that typed its end."""
        typists = [typist for text, typist in self.texts.items() if has_come and text in value]
        return typists[-1:] in ([], [author])

    def see(self, text, authors, *, is_undo=False):
        """Take in a version of the file that one of the authors has made, and check it."""
        if text == self.text:
            return
        old, self.text, self.data = leaves(self.data), text, parsed(text)
        new = leaves(self.data)
        self.versions.append(text)
        for path, value in new - old:
            if (number(value) or path[-1] in NAMES) and path[0] != "risk_model":
                assert self.is_entered(path, value), f"Nobody entered {value} at {path}."
        changes = {(True, *leaf) for leaf in new - old} | {(False, *leaf) for leaf in old - new}
        for author in authors:
            own = self._changes_by[author]
            foreign = [change for change in changes if (not change[0], *change[1:]) not in own]
            assert not (is_undo and foreign), f"Undo or Redo reversed what its tab never did: {foreign}"
            own |= {change for change in changes if len(authors) == 1 or self._may_be_of(author, *change)}
        for place in re.findall(r"Kept with: (.*)", STUDY):
            is_there = any(list(path[: len(place.split())]) == place.split() for path, _ in new)
            assert f"Kept with: {place}\n" in text or not is_there, f"The comment of {place} is gone."
