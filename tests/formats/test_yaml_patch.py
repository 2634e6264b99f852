"""A changed file keeps its comments, and the lines that did not change."""

import json
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cfmnet.formats.yaml_patch import patched_document
from cfmnet.formats.yaml_reader import parse_yaml

STUDY = """\
# 1 at the top
format: 1
minimum_joint_hep: 1e-5  # 2
shared: [ stress ]

tasks:
  # 3 a heading
  open:  # 4
    model: "spar-h-action"
    answers:
      fitness: {state: degraded}  # 5
    text: |
      Öffnen.
      # no comment
  check: &check {hep: 1.0E-2, text: 'Größe', recovery: .5}  # 6
  again: *check
  act:
    evidence:
      noisy: yes  # 7
      tired: no

events:
  cooling:
    floor: 1e-4  # 8
    # 9 above a key
    cue: An alarm
    any:
    - open  # 10
    # 11 above an item
    - check
    - again  # 12
combinations:
  triple:
    levels:
      - low  # 13
      - high  # 14
      - same_crew: yes  # 15
        same_place: no  # 16
  pair:
    levels: [low,   # 17
             high]  # 18
# 19 at the end
"""
GONE = object()


def changed(text, path, value):
    """The text after one change. A function is given the old value."""
    document = parse_yaml(text, "study.yaml")
    holder = after = json.loads(json.dumps(document.data))
    *steps, last = (int(step) if step.isdecimal() else step for step in path.split("."))
    for step in steps:
        holder = holder[step]
    if value is GONE:
        del holder[last]
    else:
        holder[last] = value(holder[last]) if callable(value) else value
    new = patched_document(document, after, 2).text
    assert parse_yaml(new, "").data == after
    return new


def renamed(old, new):
    return lambda keys: {new if name == old else name: value for name, value in keys.items()}


@pytest.mark.parametrize(
    "path, value",
    [
        ("minimum_joint_hep", "1e-5"),
        ("events.cooling.floor", "1e-4"),
        ("events.cooling.cue", "An alarm"),
        ("tasks.open.answers", {"fitness": {"state": "degraded"}}),
        ("tasks.act.evidence.noisy", "yes"),
        ("tasks.act.evidence", {"noisy": "yes", "tired": "no"}),
        ("combinations.triple.levels.2.same_crew", "yes"),
    ],
)
def test_a_cleared_and_retyped_value_keeps_its_comment_and_its_place(path, value):
    cleared = changed(STUDY, path, GONE)
    assert re.findall(r"# \d+", cleared) == re.findall(r"# \d+", STUDY)
    assert changed(cleared, path, value) == STUDY


def test_a_cleared_key_waits_while_its_neighbours_change():
    text = changed(STUDY, "tasks.open.answers", GONE)
    text = changed(changed(text, "tasks.open.model", "other"), "tasks.open.answers", {"fitness": {"state": "unfit"}})
    assert text == STUDY.replace('"spar-h-action"', "other").replace("degraded", "unfit")


@pytest.mark.parametrize(
    "path, value, old, new",
    [
        ("combinations.triple.levels.0", "high", "- low  # 13", "- high  # 13"),
        ("combinations.triple.levels.1", {"same_crew": "no"}, "- high  # 14", "- {same_crew: no}  # 14"),
        ("combinations.triple.levels.2.same_place", "yes", "same_place: no", "same_place: yes"),
        ("combinations.pair.levels.1", "zero", "high]", "zero]"),
        ("events.cooling.floor", "1e-5", "floor: 1e-4", "floor: 1e-5"),
        ("events.cooling.floor", GONE, "floor: 1e-4", "# floor:"),
        ("tasks.act.evidence.tired", GONE, "      tired: no\n", ""),
        ("shared.0", "fitness", "[ stress ]", "[ fitness ]"),
        ("events.cooling.any.0", GONE, "- open", "# - open"),
        ("events.cooling.any.1", GONE, "    - check\n", ""),
        ("events.cooling.any", lambda items: ["act", *items], "    - open", "    - act\n    - open"),
        (
            "events.cooling.any",
            ["check", "open", "again"],
            "    - open  # 10\n    # 11 above an item\n    - check\n",
            "    # 11 above an item\n    - check\n    - open  # 10\n",
        ),
        (
            "tasks.act.evidence",
            {"tired": "no", "noisy": "no"},
            "noisy: yes  # 7\n      tired: no",
            "tired: no\n      noisy: no  # 7",
        ),
        ("tasks", renamed("open", "valves"), "  open:", "  valves:"),
        ("events.cooling", renamed("any", "all"), "any:", "all:"),
        (
            "combinations.pair",
            {"text": "A"},
            "levels: [low,   # 17\n             high]  # 18",
            "# 18\n    text: A  # 17",
        ),
    ],
)
def test_a_change_touches_nothing_else(path, value, old, new):
    assert changed(STUDY, path, value) == STUDY.replace(old, new)


def test_an_alias_keeps_its_value_when_its_anchor_changes():
    expected = STUDY.replace("recovery: .5", "recovery: 0.1")
    expected = expected.replace(" *check", "\n    hep: 1.0E-2\n    text: Größe\n    recovery: .5")
    assert changed(STUDY, "tasks.check.recovery", "0.1") == expected


def collections(value):
    if isinstance(value, dict | list):
        yield value
        for member in value.values() if isinstance(value, dict) else value:
            yield from collections(member)


WORDS = st.sampled_from(["yes", "no", "1e-5", "007", "null", "- a: b # c", "x " * 70 + "x", "*a"]) | st.text(max_size=5)
NAMES = st.sampled_from(["floor", "cue", "answers", "fitness", "noisy", "open", "a b", "1", "a: b"])
VALUES = st.recursive(
    st.none() | WORDS,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(NAMES, inner, max_size=3),
    max_leaves=4,
)


def change_at_random(draw, data):
    holder = draw(st.sampled_from(list(collections(data))))
    members = list(holder.items() if isinstance(holder, dict) else enumerate(holder))
    index = draw(st.integers(0, len(members)))
    action = draw(st.sampled_from(["set", "remove", "rename", "move"])) if index < len(members) else "insert"
    name, value = members.pop(index) if action != "insert" else (None, None)
    if action in ("move", "insert"):
        index = draw(st.integers(0, len(members)))
    if action != "remove":
        name = draw(NAMES) if action in ("rename", "insert") else name
        members.insert(index, (name, draw(VALUES) if action in ("set", "insert") else value))
    holder.clear()
    holder.update(members) if isinstance(holder, dict) else holder.extend(value for _, value in members)


@settings(max_examples=60)
@given(st.data())
def test_any_changes_read_back_as_the_wanted_data_with_every_comment(data):
    document = parse_yaml(STUDY, "")
    for _ in range(4):
        after = json.loads(json.dumps(document.data))
        change_at_random(data.draw, after)
        document = patched_document(document, after, 2)
        assert parse_yaml(document.text, "").data == after
        assert sorted(map(int, re.findall(r"# (\d+)\b(?!:)", document.text))) == list(range(1, 20))
