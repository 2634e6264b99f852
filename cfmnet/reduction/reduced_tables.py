"""The reduced tables as keys of a model file, with the parameters and the marks that they inherit.

The same reduction in draws of the parameters shows what each new column follows. A column that is a constant or one
parameter is written as that. Any other keeps its value and its variance, and is marked.
"""

from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

import numpy as np

from ..core.distributions import Beta
from ..core.names import key, listed
from ..core.node_removal import remove
from ..core.notes import Note, Topic
from ..core.panels import expert_cases
from ..core.parameters import MARKS
from ..core.tables import Linear, Table, values_of
from ..kinds.writing import by_state, parameter_keys, table_keys
from .removal import Removal

_PROBES = 16
_FEWEST_DRAWS, _MOST_DRAWS = 200, 40_000
_CELLS_IN_ALL, _CELLS_AT_ONCE = 20_000_000, 1_000_000
_LEAST_EXPERIENCE = 0.01

_APPROXIMATE = (
    "A reduction left only a mean and a variance here, without the ties to other numbers. The interval may be too "
    "narrow, and after learning the HEP may differ too. The model before the reduction has the exact figures."
)
_ONLY_MEANS = (
    "A reduction left only the means of uncertain numbers here. The interval is too narrow, and after learning the HEP "
    "may differ too. The model before the reduction has the exact figures."
)


class ReducedTables(NamedTuple):
    """The new keys by node, the parameters to declare for them, and what was lost."""

    tables: dict[str, dict[str, Any]]
    parameters: dict[str, Any]
    notes: list[Note]


def reduced_tables(removal: Removal, absorbed: Collection[str], still_learning: Collection[str]) -> ReducedTables:
    """Write the changed tables and the `absorbed` ones. Those that are `still_learning` keep their priors."""
    names = [name for name in removal.shape.parents if name in removal.changed or name in absorbed]
    if not names:
        return ReducedTables({}, {}, [])
    writer = _Writer(removal, names, removal.parameters_of(still_learning))
    tables = {name: writer.table(name) for name in names}
    notes = []
    if writer.approximate:
        problem = (
            f"Uncertain columns of {listed(writer.approximate, 99)} keep only their means and variances, without the "
            "ties between them or to other tables. An interval that rests on them may be too narrow."
        )
        notes.append(Note(Topic.INTERVAL, problem, "Ask the model before the reduction for it."))
    if writer.only_means:
        problem = (
            f"Uncertain columns of {listed(writer.only_means, 99)} keep only their means, as there are more than two "
            "states and a placeholder among the plain columns. An interval that rests on them is too narrow."
        )
        notes.append(Note(Topic.INTERVAL, problem, "Ask the model before the reduction for it."))
    return ReducedTables(tables, writer.declared, notes)


def is_merged(removal: Removal, name: str) -> bool:
    """Whether some new column of the target is other than one of its old parameters."""
    return bool((_Columns(removal, [name]).followed(name)[0] < 0).any())


class _Columns:
    """The new columns of some tables, as functions of the parameters."""

    def __init__(self, removal: Removal, names: Collection[str]) -> None:
        self.removal, self.names = removal, names
        self._sources = removal.touched.union(names)
        self.network = removal.written_out.given({}, sorted(self._sources), whole=True)
        self.parameters = self.network.parameters
        self._tables = {node: self.network.tables[node] for node in self._sources}
        self.used = np.unique([i for table in self._tables.values() if table.link for i in table.link.used()])
        self.used = self.used.astype(int)
        self.means = self._reduced(self._tables)
        # Each expert must be followed in some probe, however little they are trusted.
        trust = np.isin(self.used, list(self.parameters.experts))
        cases = expert_cases(self.parameters, self.used[trust].tolist())[1]
        count = max(_PROBES, 2 * len(cases))
        self._probes = self.parameters.draw(self.used.tolist(), count, 0)
        self._probes[trust] = cases[np.arange(count) % len(cases)].T
        # A plain HEP of a branch can learn later, so the columns that share one must go on sharing it.
        target = self._tables.get(self.network.outcome or "")
        if target and isinstance(target.link, Linear):
            plain = np.isin(self.used, target.link.used()) & ~self.parameters.uncertain[self.used]
            self._probes[plain] = np.random.default_rng(0).uniform(0.05, 0.45, (plain.sum(), count))
        self._probed = self.at(self._probes)

    def _reduced(self, tables: Mapping[str, Table]) -> dict[str, Table]:
        diagram = self.removal.diagram()
        diagram.tables = dict(tables)
        remove(diagram, self.removal.removed)
        return {name: diagram.tables[name] for name in self.names}

    def at(self, theta: np.ndarray) -> dict[str, np.ndarray]:
        """By node: draws, columns and states. `theta` has a row for each parameter in `used`."""
        drawn = {
            node: Table(table.parents, np.moveaxis(table.link.at(values_of(self.used, theta)), -1, 0))
            for node, table in self._tables.items()
            if table.link and len(self.used)
        }
        columns = {}
        for name, table in self._reduced(self._tables | drawn).items():
            shape = self.means[name].values.shape
            values = np.broadcast_to(table.values, (theta.shape[1], *shape))
            columns[name] = values.reshape(theta.shape[1], -1, shape[-1])
        return columns

    def _is_averaged(self) -> bool:
        """Whether the HEP is a posterior mean that the tables at the parameters' means do not give."""
        links = [table.link for table in self._tables.values() if table.link]
        by_table = [np.unique(link.used()) for link in links]
        by_table = [positions[self.parameters.uncertain[positions]].tolist() for positions in by_table]
        sources = [self.parameters.source(i) for positions in by_table for i in positions]
        is_linear = all(isinstance(link, Linear) or link.multilinear for link in links)
        return bool(self.network.learned) and not (is_linear and len(set(sources)) == len(sources))

    def moments(self) -> dict[str, tuple[np.ndarray, np.ndarray]]:
        """By node: each column's values, and their variances; 0 if no uncertain number moves it."""
        cells = len(self.used) + sum(table.values.size for table in (*self._tables.values(), *self.means.values()))
        uncertain = self.parameters.uncertain[self.used].any()
        count = int(np.clip(_CELLS_IN_ALL // cells, _FEWEST_DRAWS, _MOST_DRAWS)) if uncertain else 1
        theta, step = self.parameters.draw(self.used.tolist(), count, 0), max(_CELLS_AT_ONCE // cells, 1)
        first = self.at(theta[:, :1])
        sums = {name: np.zeros((2, *values.shape[1:])) for name, values in first.items()}
        for start in range(0, count, step):
            for name, values in self.at(theta[:, start : start + step]).items():
                offsets = np.where(_same(values, first[name]), 0, values - first[name])
                sums[name] += [offsets.sum(axis=0), (offsets**2).sum(axis=0)]
        moments, is_averaged = {}, self._is_averaged()
        for name, (offset, square) in ((name, both / count) for name, both in sums.items()):
            values = first[name][0] + offset if is_averaged else self.means[name].values.reshape(offset.shape)
            moments[name] = np.clip(values, 0, 1), square - offset**2
        return moments

    def followed(self, name: str) -> tuple[np.ndarray, np.ndarray]:
        """For each column: the parameter that it equals, or -1, and the state whose probability that is."""
        probed = self._probed[name]
        positions, states = np.full((2, probed.shape[1]), -1)
        rows = np.flatnonzero(np.ptp(self._probes, axis=1) > 0)
        if probed.shape[-1] != 2 or not len(rows):
            return positions, states
        rows = rows[np.argsort(self._probes[rows].mean(axis=1))]
        averages = self._probes[rows].mean(axis=1)
        for state in range(2):
            nearest = rows[np.searchsorted((averages[1:] + averages[:-1]) / 2, probed[..., state].mean(axis=0))]
            equal = _same(probed[..., state], self._probes[nearest].T).all(axis=0)
            positions[equal], states[equal] = self.used[nearest[equal]], state
        return positions, states

    def inherited_marks(self) -> dict[str, dict[int, str]]:
        """By node and column: why, if a placeholder or a doubtful figure went into it."""
        marks: dict[str, dict[int, str]] = {name: {} for name in self.names}
        by_reason: dict[str, list[int]] = {}
        for i, _, why in self.parameters.caveats:
            if i in self.used:
                by_reason.setdefault(why, []).append(i)
        for why, which in by_reason.items():
            theta = np.repeat(self.parameters.mean[self.used, None], 2, axis=1)
            rows = np.searchsorted(self.used, which)
            theta[rows, 1] += np.where(theta[rows, 1] < 0.5, 0.25, -0.25)
            reason = f"It is made in part from {self.parameters.names[which[0]]}. {why}"
            for name, (plain, moved) in self.at(theta).items():
                for i in np.flatnonzero(~_same(plain, moved).all(axis=-1)).tolist():
                    marks[name][i] = f"{marks[name].get(i, '')} {reason}".strip()
        return marks


def _same(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """To within rounding."""
    return np.isclose(first, second, rtol=1e-12, atol=1e-15)


class _Writer:
    """Writes new tables, and collects the parameters that they name and the nodes that lose something."""

    def __init__(self, removal: Removal, names: Collection[str], priors: Collection[int]) -> None:
        self._removal, self._priors, self._columns = removal, priors, _Columns(removal, names)
        self._network, self._parameters = self._columns.network, self._columns.parameters
        self._moments, self._marks = self._columns.moments(), self._columns.inherited_marks()
        self._taken = set(map(key, self._network.method.site.spec.parameters))
        self._labels: dict[int, str] = {}
        self.declared: dict[str, Any] = {}
        self.approximate: dict[str, None] = {}
        self.only_means: dict[str, None] = {}

    def table(self, name: str) -> dict[str, Any]:
        """The keys of one node's table."""
        table, states = self._columns.means[name], self._network.states[name]
        means, variances = self._moments[name]
        columns, words = by_state(name, Table(table.parents, means), self._network.states), dict[int, dict[str, Any]]()
        positions, followed_states = self._columns.followed(name)
        is_dirichlet = self._is_dirichlet(name)
        is_constant = (variances.sum(axis=-1) <= 0) | (means.max(axis=-1) >= 1)
        failure = self._network.kinds[name].failure
        # Beside Dirichlet rows, a row of plain numbers cannot carry a mark, and a mark must never be lost.
        holds_variances = failure is not None or not any(is_constant[i] for i in self._marks[name])
        for i, (values, variance) in enumerate(zip(means, variances.sum(axis=-1), strict=True)):
            mark = self._marks[name].get(i)
            if positions[i] >= 0:
                columns[i] = {states[followed_states[i]]: self._label(int(positions[i]), name)}
            elif is_constant[i]:
                words[i] = {"placeholder": mark} if mark else {}
            elif is_dirichlet:
                words[i] = {"experience": _experience(values, variance)}
            elif len(states) == 2:
                state = self._uncertain_state(name, values)
                columns[i] = {states[state]: _beta(values[state], variance / 2, {"placeholder": mark} if mark else {})}
                self.approximate[name] = None
            elif holds_variances:
                # Of the target's column, only the failure state's probability is drawn.
                drawn = slice(None) if failure is None else [failure]
                words[i] = {"placeholder": f"{mark or ''} {_APPROXIMATE}".strip()}
                if (spread := variances[i, drawn].sum()) > 0:
                    words[i]["experience"] = _experience(values[drawn], spread)
                self.approximate[name] = None
            else:
                words[i] = {"placeholder": f"{mark or ''} {_ONLY_MEANS}".strip()}
                self.only_means[name] = None
        words = {i: keys for i, keys in words.items() if keys}
        return table_keys(name, table.parents, self._network.states, columns, words)

    def _is_dirichlet(self, name: str) -> bool:
        """Whether a table only absorbs counts of its states, which `experience` can hold."""
        equation = self._network.kinds[name].equation
        if name in self._removal.changed or (equation and equation.learns_figures) or name == self._network.outcome:
            return False
        positions = self._removal.parameters_of([name])
        distributions = [self._parameters.distributions[i] for i in positions]
        return not self._marks[name] and all(isinstance(each, Beta) or not each.uncertain for each in distributions)

    def _uncertain_state(self, name: str, values: np.ndarray) -> int:
        """A HEP must be written for the failure state, or it cannot learn."""
        failure = self._network.kinds[name].failure
        return int(values.argmin()) if failure is None else failure

    def _label(self, position: int, node: str) -> str:
        """The name under which a parameter is declared."""
        if position not in self._labels:
            named = self._network.method.site.spec.parameters
            label = self._parameters.names[position]
            if position >= len(named):
                label = label if label[0].isalpha() else f"p {label}"
                while key(label) in self._taken:
                    label += " again"
                self._taken.add(key(label))
            self._labels[position] = label
            is_prior = position in self._priors or position not in self._removal.learned_parameters
            if not (is_prior and position < len(named)):
                self.declared[label] = self._keys(position, is_prior)
        if self.declared.get(self._labels[position], {}).get("doubt", "").endswith(_APPROXIMATE):
            self.approximate[node] = None
        return self._labels[position]

    def _keys(self, position: int, is_prior: bool) -> dict[str, Any]:
        """A parameter as the file gave it, or else as the beta that it is, or else as the nearest beta."""
        said = self._parameters.about[position].plain() if position in self._parameters.about else {}
        if is_prior and said:
            return {word: value for word, value in said.items() if value is not None}
        distribution = self._parameters.distributions[position]
        words = {word: said[word] for word in ("text", "source", *MARKS) if said.get(word)}
        is_alone = self._parameters.quantile_stream(position) is None
        if (isinstance(distribution, Beta) and is_alone) or not distribution.uncertain:
            return parameter_keys(self._parameters, position) | words
        if isinstance(distribution, Beta):
            return _beta(distribution.mean, distribution.variance, words)
        return _beta(distribution.mean, float(self._parameters.draw([position], _MOST_DRAWS, 0).var()), words)


def _experience(values: np.ndarray, variance: float) -> float:
    """The trials of the Dirichlet distribution with these means, and this sum of its states' variances."""
    return max(float(values @ (1 - values) / variance) - 1, _LEAST_EXPERIENCE)


def _beta(mean: float, variance: float, words: Mapping[str, str]) -> dict[str, Any]:
    """The keys of the beta with this mean and variance, marked as an approximation."""
    mean = float(np.clip(mean, 1e-200, 1 - 1e-16))
    trials = _experience(np.array([mean]), max(variance, 1e-250))
    doubt = f"{words.get('doubt', '')} {_APPROXIMATE}".strip()
    return {"alpha": mean * trials, "beta": (1 - mean) * trials, **words, "doubt": doubt}
