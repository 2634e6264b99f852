"""Reading only the edited part of a text gives what reading all of it does."""

import json
import random

from cfmnet.core.errors import InputError
from cfmnet.formats.yaml_reader import parse_yaml

TEXT = """format: 1
tasks:  # Made up
  # The first
  a:
    text: |+
      Two
      lines

    answers:
      hsi: {state: good,
        justification: "Bright: very"}
  b: {hep: 0.1}
  c:
    steps:
    - one
    - two
  ?
    d
  : plain
    words
  e: [x,
    y]

events:
  one: {any: [a]}
  two:
    any: [b]
  three:
"""
LINES = [
    *TEXT.split("\n"),
    *("  new: 1", "    deep: 2", " odd: 3", "top: 4", '  q: "open', '  shut"', "  f: [", "  ]", "---", "...", "\t"),
    *("  g: &x {k: v}", "  h: *x", "  <<: {m: n}", "  i: >", "  j: a\u2028  k: b", "  - item", "  # note", "block:"),
]


def read(text, earlier=None):
    """The document, and all that it says in its order. For a faulty text, only the message."""
    try:
        document = parse_yaml(text, "s.yaml", earlier)
    except InputError as error:
        return None, str(error)
    return document, (json.dumps(document.data), document.lines, document.blocks)


def test_any_edit_of_the_lines_gives_the_data_the_lines_and_the_refusal_of_a_whole_reading():
    rng, taken_over = random.Random(0), 0
    for _ in range(300):
        document = parse_yaml(TEXT, "s.yaml")
        for _ in range(5):
            lines = document.text.split("\n")
            start = rng.randrange(len(lines))
            lines[start : start + rng.choice([0, 0, 1, 1, 3])] = rng.sample(LINES, rng.choice([0, 1, 1, 2]))
            edited, said = read(text := "\n".join(lines), document)
            assert said == read(text)[1], text
            if edited and isinstance(edited.data, dict):
                taken_over += any(edited.data.get(block) is document.data[block] for block in document.blocks)
                document = edited
    assert taken_over > 100


def test_a_draft_is_a_copy_that_parts_aliases():
    for text in ("tasks:\n  a: {hep: 1}\n  b: {hep: 1}\n", "tasks:\n  a: &a {hep: 1}\n  b: *a\n"):
        document = parse_yaml(text, "s.yaml")
        (draft := document.draft())["tasks"]["a"]["hep"] = "0"
        assert (draft["tasks"]["b"], document.data["tasks"]["a"]) == ({"hep": "1"}, {"hep": "1"})
