"""Matching what users type to the names of nodes and states."""

import difflib
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from .bins import Bins
from .errors import InputError

UNKNOWN = "?"
UNSPECIFIED = "unspecified"
REMARKS = ("text", "note", "notes", "comment", "comments", "remark", "remarks")
"""Headers of columns that hold prose."""
INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060"))
"""For `str.translate`: the signs without width that come with pasted text."""
_SEPARATORS = re.compile(r"[\s_\-\u2010-\u2015]+")
_YES_NO = {"y": "yes", "yes": "yes", "true": "yes", "n": "no", "no": "no", "false": "no"}
_BITS = {"1": "yes", "0": "no", "1.0": "yes", "0.0": "no"}
_NUMBER = re.compile(r"-?\d+(?:[.,]\d+)?(?:[eE][-+]?\d+)?")
_SPELLINGS = {
    answer: [text for text, meant in (_YES_NO | _BITS).items() if meant == answer] for answer in ("yes", "no")
}


def key(name: object) -> str:
    """The form in which names are compared: no letter case, and spaces, `-` and `_` alike."""
    if not (text := str(name)).isascii():
        text = unicodedata.normalize("NFKC", text.translate(INVISIBLE))
    return _SEPARATORS.sub("_", text.strip().casefold())


def yes_or_no(text: object) -> str | None:
    """`yes` or `no` for any of their spellings, otherwise None."""
    return _YES_NO.get(key(text)) or _BITS.get(key(text))


def as_text(value: object) -> str:
    """A cell or an answer as text. A whole number loses the `.0` that spreadsheets and pandas give it."""
    if value is None or (isinstance(value, float) and value != value):
        return ""
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    return str(value).strip()


def _plain_number(text: str) -> str:
    """A number with a decimal point, and a whole one without `.0`. `1.10` and `1.000` may be no decimals, and stay."""
    return re.sub(r"\.00?$", "", text.replace(",", ".")) if _NUMBER.fullmatch(text) else text


def listed(names: Iterable[object], most: int = 12, between: str = ", ") -> str:
    """Names joined by commas, cut short after `most`."""
    items = [str(name) for name in names]
    return between.join(items[:most]) + (f" and {len(items) - most} more" if len(items) > most else "")


def counted(number: float, noun: str) -> str:
    """`1 trial`, `2,099 trials`."""
    return f"{number:,.0f} {noun}{'' if number == 1 else 's'}"


def spelled(answers: Mapping[str, object]) -> str:
    """Answers as users type them: `hsi=poor, workload=high`."""
    return ", ".join(f"{node}={as_typed(answer)}" for node, answer in answers.items())


def as_typed(answer: object) -> str:
    """A state, or an unsure answer as `high:0.3,nominal:0.7`."""
    if isinstance(answer, Mapping):
        return ",".join(f"{state}:{chance:.15g}" for state, chance in answer.items())
    return str(answer)


def suggestion(text: str, names: Iterable[str]) -> str:
    """The nearest name as a question, or else all the names."""
    by_key = {key(name): name for name in names}
    near = difflib.get_close_matches(key(text)[:200], by_key, n=1, cutoff=0.65)
    return f"Did you mean '{by_key[near[0]]}'?" if near else f"Use one of: {listed(by_key.values(), 20) or '(none)'}."


def nearly(text: str, names: Iterable[str]) -> str | None:
    """The name of which `text` looks like a misspelling."""
    typed = re.sub(r"[\W_]", "", key(text))[:200]
    for name in names:
        right = re.sub(r"[\W_]", "", key(name))
        if typed == right and typed:
            return name
        if len(right) < 3 or abs(len(typed) - len(right)) > max(1, len(right) // 3):
            continue
        same = sum(block.size for block in difflib.SequenceMatcher(None, typed, right).get_matching_blocks())
        if max(len(typed), len(right)) - same <= 1 or 2 * same >= 0.82 * (len(typed) + len(right)):
            return name
    return None


def reworded(text: str, name: str) -> bool:
    """Whether one has all the words of the other, as `Time available` or `Stress level` do."""
    typed, right = (set(re.findall(r"[^\W_]+", key(phrase))) for phrase in (text, name))
    return bool(typed and right) and (typed <= right or right <= typed)


def has_words(text: str, sought: str) -> bool:
    """Whether each of the words sought begins a word of the text."""
    return all(re.search(rf"(?<![^\W_]){re.escape(word)}", key(text)) for word in key(sought).split("_"))


class Names:
    """Finds a name in a list however it is typed. An exact match wins, so `a` and `A` can both exist."""

    def __init__(
        self, names: Sequence[str], what: str, owner: str = "", labels: Mapping[str, str] = {}, bins: Bins | None = None
    ) -> None:
        self.bins = bins
        """Where these are the states of a measured factor: which numbers each stands for."""
        self._labels = labels
        """For names that are mere codes: the words that find them too."""
        self.owner = owner
        """The node, where these are its states."""
        self.names = tuple(names)
        self._what = what
        self._exact = {name: i for i, name in enumerate(names)}

    @cached_property
    def _loose(self) -> dict[str, list[int]]:
        loose: dict[str, list[int]] = {}
        for i, name in enumerate(self.names):
            loose.setdefault(key(name), []).append(i)
        for i, name in enumerate(self.names):
            for spelling in _SPELLINGS.get(_YES_NO.get(key(name), ""), ()):
                loose.setdefault(spelling, [i])
        by_label: dict[str, list[int]] = {}
        for name, label in self._labels.items():
            by_label.setdefault(key(label), []).append(self._exact[name])
        return by_label | loose

    @cached_property
    def _numbers(self) -> dict[str, list[int]]:
        """States that are numbers, as they are written and as a spreadsheet or pandas gives them back."""
        numbers: dict[str, list[int]] = {}
        for i, name in enumerate(self.names):
            if self.owner and _NUMBER.fullmatch(name):
                written = _plain_number(name)
                is_thousands = re.fullmatch(r"-?[1-9]\d{0,2},\d{3}", name)
                for spelling in {written} if is_thousands else {written, as_text(float(written))}:
                    numbers.setdefault(spelling, []).append(i)
        return numbers

    def find(self, typed: object) -> int | None:
        """The position of the name, or None."""
        if isinstance(typed, str) and typed in self._exact:
            return self._exact[typed]
        for text in (str(typed), as_text(typed)):
            if text in self._exact:
                return self._exact[text]
        matches = self._loose.get(key(as_text(typed))) or self._numbers.get(_plain_number(as_text(typed)), [])
        return matches[0] if len(matches) == 1 else None

    def index(self, typed: object) -> int:
        """The position of the name; an error that suggests the nearest if there is none."""
        position = self.find(typed)
        if position is None:
            matches = [f"{name} ({label})" for name, label in self._labels.items() if has_words(label, str(typed))]
            hint = f"Did you mean {listed(matches, 6)}?" if matches else suggestion(str(typed), self.names)
            raise InputError(f"'{str(typed)[:80]}' is not {self._what}.", hint)
        return position

    def name(self, typed: object) -> str:
        """The name as the model spells it."""
        return self.names[self.index(typed)]


class Vocabulary:
    """The nodes of a model and the states of each."""

    def __init__(
        self, states: Mapping[str, Sequence[str]], labels: Mapping[str, str] = {}, bins: Mapping[str, Bins | None] = {}
    ) -> None:
        self.nodes = Names(list(states), "a node of the model", labels=labels)
        self.states = {
            node: Names(names, f"a state of {node}", node, bins=bins.get(node)) for node, names in states.items()
        }

    def pair(self, node: object, state: object) -> tuple[str, int]:
        """The node's name and the state's position."""
        name = self.nodes.name(node)
        return name, self.states[name].index(state)

    def size(self, node: str) -> int:
        """How many states the node has."""
        return len(self.states[node].names)


def slug(text: str) -> str:
    """A header or a cell as the name of a node or state. Figures such as `-1` or `5-12` stay as they are."""
    return key(text).replace("=", "_") if text[:1].isalpha() else " ".join(text.casefold().split())


def state_names(cells: Iterable[str]) -> dict[str, str]:
    """The state that each text in a column stands for. Texts that match, with or without a full stop, get one name."""
    texts = {text: text.removesuffix(".") or text for text in cells}
    if all(yes_or_no(bare) or key(bare) == UNSPECIFIED for bare in texts.values()):
        return {text: yes_or_no(bare) or UNSPECIFIED for text, bare in texts.items()}
    first: dict[str, str] = {}
    return {
        text: first.setdefault(key(_plain_number(bare)), key(bare) if bare[0].isalpha() else slug(bare))
        for text, bare in texts.items()
    }


def answer_pair(text: str) -> tuple[str, str]:
    """`hsi=poor` as its node and its state."""
    node, equals, state = text.partition("=")
    if not (node.strip() and equals and state.strip()):
        raise InputError(
            f"'{text[:80]}' is not of the form node=state.", "Write it as in hsi=poor, without spaces around '='."
        )
    return node.strip(), state.strip()


def name_list(given: object) -> list[str]:
    """An argument that takes one name or several."""
    if given is None:
        return []
    return list(map(str, given)) if isinstance(given, Iterable) and not isinstance(given, str) else [str(given)]
