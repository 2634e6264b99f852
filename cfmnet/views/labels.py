"""The names of nodes, contexts and parameters, in words for a figure."""

import re
from collections.abc import Mapping

from ..core.figures import words

_KEY = r"[^\W\d][\w-]*(?:\.[^\W\d][\w-]*)*"


def in_words(name: str, labels: Mapping[str, str]) -> str:
    """`hsi=very_poor` as `HSI and environment: very poor`. A node that `labels` lacks is called by its name's words."""

    def node(key: str) -> str:
        return labels.get(key) or " – ".join(words(part) for part in key.split("."))

    def part(text: str) -> str:
        key, equals, state = text.partition("=")
        if equals and (key in labels or re.fullmatch(_KEY, key)):
            return f"{node(key)}: {state.replace('_', ' ')}"
        return (
            node(text) if text in labels or (re.fullmatch(_KEY, text) and text.islower() and "-" not in text) else text
        )

    # What stands in brackets, such as the names of a panel's experts, is nobody's key.
    head, bracket, remark = name.partition(" (")
    if "=" in remark:
        head, bracket, remark = name, "", ""
    return "".join(map(part, re.split(r"(, |: | \| )", head))) + bracket + remark
