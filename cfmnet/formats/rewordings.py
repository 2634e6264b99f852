"""How a model read before a release reworded it, so that the assessments which were saved then still fit."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

from .files import text_digest
from .yaml_reader import parse_yaml

_FILE = Path(__file__).with_suffix(".yaml")


class Rewording(NamedTuple):
    """Lines of a bundled model that changed, while its questions, states and figures did not."""

    model: str
    before: str
    after: str


@cache
def rewordings() -> list[Rewording]:
    """The newest first."""
    entries = parse_yaml(_FILE.read_text(encoding="utf-8"), _FILE.name).data["rewordings"]
    return [Rewording(**entry) for entry in entries]


def earlier_digests(text: str) -> list[str]:
    """The hashes that a model's YAML had before each rewording.

    It goes by the lines and not by the name, so it also holds for a model that a command made from a bundled one. Any
    other edit stays in the text, and so in every hash.
    """
    digests = []
    for rewording in rewordings():
        if rewording.after in text:
            text = text.replace(rewording.after, rewording.before)
            digests.append(text_digest(text))
    return digests
