"""What the formats of other tools have in common: nodes with flat tables, on the way in and on the way out."""

import contextlib
import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import parse_qs, urlencode

import numpy as np

from ..core.distributions import Beta
from ..core.errors import InputError, KeyPath
from ..core.graphs import depths
from ..core.kind import NoisyMax
from ..core.limits import MODEL_CELLS, NODES, check_table_size
from ..core.names import counted, listed, spelled, suggestion
from ..core.network import Network
from ..core.notes import Note, Topic
from ..core.schema import FORMAT, Node, Spec
from ..core.tables import Linear, Table
from ..core.wording import either
from ..kinds.writing import noisy_max_keys, plain_table
from .yaml_reader import Document

OWN_PROPERTY = "cfmnet"
"""The user property in which a written node keeps its role, and any name that the format cannot spell."""
BOX = (150, 50)
_WITH_EXPERIENCE = (".net", ".dne")
_ROUNDING = 0.011
_LONGEST_NAME = 30
_KEYWORDS = frozenset(
    "net node potential class continuous decision discrete function instance temporal utility data states label "  # noqa: SIM905
    "position network variable probability property type table default bnet define".split()
)


class LineError(InputError):
    """A fault on a line of another tool's file."""

    def __init__(self, line: int, problem: str | Note, fix: str = "") -> None:
        super().__init__(problem, fix)
        self.line = line


@dataclass
class ForeignNode:
    """A node as other tools keep it."""

    name: str
    line: int = 0
    states: list[str] = field(default_factory=list)
    parents: list[str] = field(default_factory=list)
    numbers: Any = None
    """The table, flat or not, with the last parent changing faster than the first and the node itself fastest.

    A number that is still to be found is NaN.
    """
    label: str = ""
    text: str = ""
    own: str = ""
    state_labels: list[str] = field(default_factory=list)
    centre: tuple[int, int] = (0, 0)
    noisy: NoisyMax | None = None
    """In place of `numbers`. The node's states then run from the worst to the best."""
    experience: Any = None
    """For each column, how many trials its numbers are worth."""


@dataclass
class ForeignNetwork:
    """The nodes of a file, by name."""

    title: str = ""
    nodes: dict[str, ForeignNode] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)
    weights: bool = False
    """Whether the format lets a column be any weights, to be scaled to 1."""
    _cells: int = 0
    _counted: set[str] = field(default_factory=set)

    def add(self, node: ForeignNode) -> None:
        """Take in a node whose name is new and whose states differ."""
        if node.name in self.nodes or not node.name:
            raise LineError(node.line, f"The node '{node.name}' is defined twice, or has no name.", "Rename it.")
        if not node.states or len(set(node.states)) < len(node.states):
            raise LineError(node.line, f"{node.name} needs states that differ from each other.", "Correct them.")
        if len(self.nodes) >= NODES:
            raise LineError(node.line, f"The network passes the limit of {NODES:,} nodes.", "Split it.")
        self.nodes[node.name] = node

    def find(self, name: str, line: int) -> ForeignNode:
        """The node that a line refers to."""
        if name not in self.nodes:
            raise LineError(line, f"'{name[:60]}' is not a node of the network.", suggestion(name, self.nodes))
        return self.nodes[name]

    def shape(self, node: ForeignNode) -> tuple[int, ...]:
        """The axes of a node's table, checked against the limits."""
        if len({node.name, *node.parents}) <= len(node.parents):
            raise LineError(node.line, f"The parents of {node.name} repeat a node, or include itself.", "Correct them.")
        shape = (*(len(self.find(parent, node.line).states) for parent in node.parents), len(node.states))
        try:
            check_table_size(node.name, shape)
        except InputError as error:
            raise LineError(node.line, error.note) from None
        if node.name not in self._counted:
            self._counted.add(node.name)
            self._cells += math.prod(shape)
        if self._cells > MODEL_CELLS:
            raise LineError(node.line, "The tables pass the limit on a model's size here.", "Split the network.")
        return shape

    def certain(self, node: ForeignNode, outcomes: Sequence[str]) -> np.ndarray:
        """The table of a deterministic node, from its state in each column."""
        position = {state: i for i, state in enumerate(node.states)}
        if len(outcomes) != math.prod(self.shape(node)[:-1]) or not position.keys() >= set(outcomes):
            raise LineError(node.line, f"{node.name} needs one of its states for each combination of its parents.")
        return (np.array([position[state] for state in outcomes])[:, None] == np.arange(len(position))).astype(float)


def not_discrete(line: int, kinds: Mapping[str, str]) -> LineError:
    """The refusal of nodes that no discrete Bayesian network has."""
    nodes = listed(f"{name} ({kind} node)" for name, kind in kinds.items())
    return LineError(
        line,
        f"cfmnet reads discrete Bayesian networks alone, and cannot take: {nodes}.",
        "Remove or convert them first.",
    )


def floats(texts: Sequence[str], node: ForeignNode, what: str = "a probability", least: float = 0) -> np.ndarray:
    """The numbers of a table."""
    with contextlib.suppress(ValueError):
        numbers = np.array(texts, dtype=float)
        if ((numbers >= least) & (numbers < 1e300)).all():
            return numbers

    def is_bad(text: str) -> bool:
        try:
            return not least <= float(text) < 1e300
        except ValueError:
            return True

    raise LineError(node.line, f"'{next(filter(is_bad, texts))[:40]}' in the table of {node.name} is not {what}.")


def to_document(network: ForeignNetwork, origin: str, source: str) -> Document:
    """The same network as the data of a model file."""
    if not network.nodes:
        raise LineError(1, "The file holds no node.", "Check that it is a network in the format that its name says.")
    own = {name: parse_qs(node.own) for name, node in network.nodes.items()}
    spelt = _restored(list(network.nodes), [own[name].get("name", [name])[0] for name in network.nodes])
    names = dict(zip(network.nodes, spelt, strict=True))
    states = {names[n]: _restored(node.states, own[n].get("state", [])) for n, node in network.nodes.items()}
    strongest_first = dict(states)
    orders = {
        names[n]: np.argsort(list(map(int, order))).tolist()
        for n, node in network.nodes.items()
        if sorted(order := own[n].get("order", [])) == sorted(map(str, range(len(node.states))))
    }
    states |= {name: [states[name][i] for i in order] for name, order in orders.items()}
    nodes: dict[str, Any] = {}
    lines: dict[KeyPath, int] = {}
    scaled: list[str] = []
    for node in network.nodes.values():
        name, said = names[node.name], {word: values[0] for word, values in own[node.name].items()}
        values = None if node.noisy else _distributions(network, node, scaled)
        keys: dict[str, Any] = {word: said[word] for word in ("role", "failure", "assume") if word in said}
        if node.label not in ("", name, node.name):
            keys["label"] = node.label
        if node.text:
            keys["text"] = node.text
        keys["states"] = states[name]
        parents = tuple(names[parent] for parent in node.parents)
        if values is not None and "stand_in" in said:
            values = np.where(np.isclose(values, 1 / len(node.states)).all(axis=-1, keepdims=True), np.nan, values)
        values = None if values is None else _reordered(values, (*parents, name), orders)
        if node.noisy:
            keys |= noisy_max_keys(
                _noisy_reordered(node.noisy, parents, orders), strongest_first[name], parents, states
            )
        elif values is None or (blank := np.isnan(values).any(axis=-1)).all():
            keys["parents"] = list(parents)
        else:
            values = np.where(blank[..., None], 1 / len(node.states), values) if blank.any() else values
            table = Table(parents, values, None, _experience(node, blank.shape), blank if blank.any() else None)
            keys |= plain_table(name, table, states)
        nodes[name], lines["nodes", name] = keys, node.line
    notes = [
        *network.notes,
        *([Note(Topic.INPUT, f"The weights of {listed(scaled)} were scaled to add up to 1.")] if scaled else []),
    ]
    data = {"format": FORMAT, "title": network.title or source, "source": source, "nodes": nodes}
    return Document(data, origin, lines, notes=tuple(notes))


def _distributions(network: ForeignNetwork, node: ForeignNode, scaled: list[str]) -> np.ndarray | None:
    shape = network.shape(node)
    if node.numbers is None:
        return None
    if np.size(node.numbers) != math.prod(shape):
        raise LineError(
            node.line, f"The table of {node.name} has {np.size(node.numbers)} numbers, but needs {math.prod(shape)}."
        )
    values = np.reshape(node.numbers, shape)
    totals = np.nan_to_num(values.sum(axis=-1, keepdims=True), nan=1)
    worst = float(totals.flat[abs(totals - 1).argmax()])
    if not totals.all() or (abs(worst - 1) > _ROUNDING and not network.weights):
        total = worst if totals.all() else 0
        raise LineError(node.line, f"A column of {node.name} adds up to {total:.6g}, not 1.", "Correct it.")
    if abs(worst - 1) > 1e-4:
        scaled.append(node.name)
    return np.asarray(np.where(abs(totals - 1) < 1e-14, values, values / totals))


def _experience(node: ForeignNode, shape: tuple[int, ...]) -> np.ndarray | None:
    """Zero or less marks a column without experience."""
    if node.experience is None or not np.any(node.experience > 0):
        return None
    if node.experience.size not in (1, math.prod(shape)):
        raise LineError(
            node.line, f"{node.name} has {node.experience.size} experience counts, but needs {math.prod(shape)}."
        )
    return np.asarray(np.maximum(np.resize(node.experience, shape), 0))


def _restored(written: list[str], originals: list[str]) -> list[str]:
    """The names from before the export, unless the user has changed them in the other tool since."""
    if originals == written:
        return written
    return originals if len(set(originals)) == len(originals) and identifiers(originals) == written else written


def identifiers(names: Iterable[str], longest: int = _LONGEST_NAME, hyphens: bool = False) -> list[str]:
    """Distinct names that all four formats accept: ASCII, a letter first, and 30 characters at most."""
    taken: dict[str, None] = {}
    for name in names:
        plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
        plain = re.sub(
            r"(?!\b-\b)\W" if hyphens else r"\W",
            "_",
            plain.replace("<", "lt_").replace(">", "gt_").replace("+", "_plus"),
        )
        plain = f"{plain}_" if plain in _KEYWORDS else plain if plain[:1].isalpha() else f"s{plain}"
        free, count = plain[:longest], 1
        while free in taken:
            count += 1
            free = f"{plain[: longest - 6]}_{count}"
        taken[free] = None
    return list(taken)


def from_model(
    spec: Spec, network: Network, tables: Mapping[str, Table], order: Sequence[str], compact: Mapping[str, NoisyMax]
) -> ForeignNetwork:
    """A model's tables under names that other tools accept, laid out from top to bottom.

    A `compact` node lists its states from the worst to the best, as GeNIe's noisy-MAX must.
    """
    orders = {name: list(form.order) for name, form in compact.items() if list(form.order) != sorted(form.order)}
    names = dict(zip(order, identifiers(order), strict=True))
    depth = depths({name: tables[name].parents for name in order})
    widths, placed = Counter(depth.values()), Counter[int]()
    widest = max(widths.values())
    out = ForeignNetwork(spec.title or "")
    for name in order:
        node, states = spec.nodes.get(name) or Node(), list(network.states[name])
        states = [states[i] for i in orders[name]] if name in orders else states
        spelt = identifiers(states)
        is_target = network.target is not None and name == network.target[0]
        said = {
            "role": "target" if is_target else None if node.role in ("pif", "target") else node.role,
            "failure": network.states[name][network.failure[1]] if is_target else None,
            "stand_in": "yes" if name in network.missing else None,
            "assume": node.assume if name in network.assumed else None,
            "name": name if names[name] != name else None,
            "state": states if spelt != states else None,
            "order": orders.get(name),
        }
        column = placed[depth[name]] + (widest - widths[depth[name]]) / 2
        placed[depth[name]] += 1
        out.nodes[names[name]] = ForeignNode(
            names[name],
            states=spelt,
            parents=[names[parent] for parent in tables[name].parents],
            numbers=None
            if name in compact
            else np.minimum(_reordered(tables[name].values, (*tables[name].parents, name), orders), 1),
            noisy=_noisy_reordered(compact[name], tables[name].parents, orders) if name in compact else None,
            experience=None if name in compact else _worth(tables[name], network),
            label=node.label or name,
            text=node.text or "",
            own=urlencode({word: value for word, value in said.items() if value}, doseq=True),
            state_labels=states,
            centre=(round((column + 0.6) * (BOX[0] + 30)), (2 * depth[name] + 1) * (BOX[1] + 10)),
        )
    return out


def _reordered(values: np.ndarray, family: Sequence[str], orders: Mapping[str, Sequence[int]]) -> np.ndarray:
    """A table with the states of some nodes in another order."""
    for axis, node in enumerate(family):
        if node in orders:
            values = values.take(orders[node], axis)
    return values


def _noisy_reordered(form: NoisyMax, parents: Sequence[str], orders: Mapping[str, Sequence[int]]) -> NoisyMax:
    return form._replace(
        alone=[_reordered(rows, [parent], orders) for rows, parent in zip(form.alone, parents, strict=True)]
    )


def _worth(table: Table, network: Network) -> np.ndarray | None:
    """For each column with a beta or Dirichlet distribution of its own, the sum of its shapes; otherwise 0."""
    worth = table.experience
    if isinstance(table.link, Linear):
        positions, back = np.unique(table.link.parameter, return_inverse=True)
        distributions = [network.parameters.distributions[i] if i >= 0 else None for i in positions.tolist()]
        sums = np.array([one.alpha + one.beta if isinstance(one, Beta) else 0 for one in distributions])
        fixed = np.array([one is None or not one.uncertain for one in distributions])
        worth = np.where(fixed[back], 0 if worth is None else worth, sums[back]).reshape(table.link.parameter.shape)
    return worth if worth is not None and worth.any() else None


def columns_of(node: ForeignNode) -> list[list[str]]:
    """Each column of a table, with every digit."""
    return [list(map(repr, column)) for column in np.reshape(node.numbers, (-1, len(node.states))).tolist()]


def nested(numbers: np.ndarray, separator: str) -> str:
    """An array in brackets, with one level for each axis and one line for each innermost list."""
    array = np.atleast_1d(numbers)
    parts = [f"({separator.join(map(repr, row))})" for row in array.reshape(-1, array.shape[-1]).tolist()]
    between = f"{separator.strip()}\n        "
    for size in reversed(array.shape[:-1]):
        parts = [f"({between.join(parts[i : i + size])})" for i in range(0, len(parts), size)]
    return parts[0]


def losses(spec: Spec, network: Network, ending: str) -> list[Note]:
    """What a model has that another tool's format cannot hold."""
    kept = "the tables have the parameters' means"
    if ending in _WITH_EXPERIENCE:
        kept = (
            "apart from an experience count for each column with a beta distribution; columns that share a "
            "parameter become independent, which narrows intervals"
        )
    general = {
        f"the uncertainty ({kept})": network.parameters.uncertain.any(),
        "the sources and limits": spec.limits or any(node.source for node in spec.nodes.values()),
        "rules and shared parameters as such": spec.parameters,
        "the counts behind the numbers": spec.learned,
        "the cognitive nodes without numbers": network.unquantified,
    }
    of_kinds = {kind.lost_in_export for kind in network.kinds.values()} - {""}
    lost = [what for what in general if general[what] or what in of_kinds] + sorted(of_kinds - general.keys())
    notes = (
        [Note(Topic.EXPORT, f"A {ending} file cannot hold {'; '.join(lost)}.", "Keep the YAML file for those.")]
        if lost
        else []
    )
    if marked := [network.parameters.names[i] for i, _, _ in network.parameters.caveats]:
        notes.append(
            Note(
                Topic.EXPORT,
                "The file does not mark these placeholders or doubtful figures, but its numbers lean on them: "
                f"{listed(marked)}.",
            )
        )
    if network.helpers:
        notes.append(
            Note(
                Topic.EXPORT,
                "The file has nodes named context, which stand for the contexts seen.",
                "Leave them without evidence.",
            )
        )
    return notes


def stand_in_warnings(network: Network) -> list[Note]:
    """What must be said wherever the tables leave cfmnet."""
    warnings = list(network.notes)
    if network.fixed:
        chosen = network.spell({node: state for node, state in network.fixed.items() if state != network.usual(node)})
        how = f" ({spelled(chosen)}, and the rest as assumed)" if chosen else " as assumed"
        warnings.append(
            Note(
                Topic.EXPORT,
                f"The whole table is too large to write out, so {counted(len(network.fixed), 'question')} are "
                f"fixed{how} and left out.",
                f"Name those to keep open with {either('--open', 'open=, in network_for() or save()')}.",
            )
        )
    if missing := [node for node in network.parents if node in network.missing]:
        warnings.append(
            Note(
                Topic.UNFINISHED,
                f"The model has no frequencies or numbers for {listed(missing)}, so each carries a uniform "
                f"placeholder.",
                "Enter evidence on these nodes, or the results mean nothing.",
            )
        )
    return warnings
