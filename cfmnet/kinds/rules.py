"""Rules: a deterministic table from `all`, `any` and `at_least`, each under the name of the state that it decides."""

from collections.abc import Iterator, Mapping

import numpy as np

from ..core.errors import InputError, under
from ..core.kind import Kind, Listing
from ..core.limits import check_table_size
from ..core.names import Vocabulary, listed
from ..core.schema import Node, Rule
from ..core.tables import Table


class Rules(Kind):
    """This kind has no key of its own."""

    lost_in_export = "rules and shared parameters as such"

    @classmethod
    def given(cls, node: Node) -> bool:
        return bool(node.rules)

    def build(self) -> Table:
        return _rule_table(self.name, self.node.rules, self.site.words)

    def numbers(self) -> int:
        return 0

    def describe(self) -> Listing:
        return Listing("; ".join(f"{state} if {_in_words(rule)}" for state, rule in self.node.rules.items()) + ".")


def _rule_table(name: str, rules: Mapping[str, Rule], words: Vocabulary) -> Table:
    """The first rule that holds decides the state; where none does, the node takes the state without a rule."""
    states = words.states[name]
    ruled = [states.index(state) for state in rules]
    rest = [i for i in range(len(states.names)) if i not in ruled]
    if len(rest) != 1 or len(set(ruled)) != len(ruled):
        raise InputError(
            f"Every state of {name} but one needs a rule, and the last takes what is left.",
            f"Without a rule now: {listed(states.names[i] for i in rest) or 'none'}.",
        )
    named: dict[str, None] = {}
    for state, rule in rules.items():
        with under(state):
            named.update(dict.fromkeys(_nodes(rule, words)))
    parents = tuple(named)
    shape = tuple(map(words.size, parents))
    check_table_size(name, (*shape, len(states.names)))
    grid = dict(zip(parents, np.indices(shape, sparse=True), strict=True))
    chosen = np.full(shape, rest[0])
    for position, rule in reversed(list(zip(ruled, rules.values(), strict=True))):
        chosen = np.where(_holds(rule, grid, words), position, chosen)
    return Table(parents, (chosen[..., None] == np.arange(len(states.names))).astype(float))


def _in_words(rule: Rule) -> str:
    """`any of (a, b=poor)`."""
    word, conditions, needed = _parts(rule)
    inner = ", ".join(term if isinstance(term, str) else _in_words(term) for term in conditions)
    return f"{f'at least {needed}' if word == 'of' else word} of ({inner})"


def _parts(rule: Rule) -> tuple[str, list[str | Rule], int]:
    """The key that holds the conditions, the conditions, and how many must hold."""
    given = [word for word in ("all", "any", "of") if getattr(rule, word) is not None]
    if len(given) != 1 or (given == ["of"]) != (rule.at_least is not None) or not getattr(rule, given[0]):
        raise InputError("Write a rule as {all: [a, b]}, {any: [a, b]} or {at_least: 2, of: [a, b, c]}.")
    conditions = getattr(rule, given[0])
    needed = rule.at_least or (len(conditions) if given == ["all"] else 1)
    if needed > len(conditions):
        raise InputError(f"At least {needed} of {len(conditions)} conditions can never hold.", "Lower 'at_least'.")
    return given[0], conditions, needed


def condition(text: str, words: Vocabulary) -> tuple[str, int]:
    """The node and the state's position in `node=state`. `node` alone means `node=yes`."""
    node, equals, state = text.partition("=")
    name = words.nodes.name(node)
    if not equals and words.states[name].find("yes") is None:
        raise InputError(
            f"{name} has no state yes.", f"Say which state counts, as {name}={words.states[name].names[0]}."
        )
    return words.pair(name, state if equals else "yes")


def _nodes(rule: Rule, words: Vocabulary) -> Iterator[str]:
    word, conditions, _ = _parts(rule)
    seen = set()
    for i, term in enumerate(conditions):
        with under(word, i):
            if isinstance(term, Rule):
                yield from _nodes(term, words)
            elif (pair := condition(term, words)) in seen:
                raise InputError(f"The rule lists '{term}' twice.", "Remove one.")
            else:
                seen.add(pair)
                yield pair[0]


def _holds(rule: Rule, grid: Mapping[str, np.ndarray], words: Vocabulary) -> np.ndarray:
    _, conditions, needed = _parts(rule)
    count = np.zeros((), dtype=int)
    for term in conditions:
        if isinstance(term, Rule):
            count = count + _holds(term, grid, words)
        else:
            node, state = condition(term, words)
            count = count + (grid[node] == state)
    return count >= needed
