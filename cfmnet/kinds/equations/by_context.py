"""What methods such as SPAR-H have in common: an equation gives each context's HEP, and each has a prior of its own.

The priors all stand for the method's error, so those that have not learned are drawn at one quantile.
"""

import functools
import itertools
import math
from collections.abc import Callable, Sequence

import numpy as np

from ...core.distributions import Distribution
from ...core.errors import InputError
from ...core.kind import Kind
from ...core.limits import CONTEXTS, PARENTS
from ...core.names import listed, spelled
from ...core.records import distinct_rows
from ...core.streams import number_of
from ...core.tables import Formula, Link, Recipe, Request, Table, hep_link, hep_table
from .folded_prior import FoldedPrior, possible_contexts

Fold = Callable[[Sequence[np.ndarray]], float]
"""From the probabilities of each factor's states to the mean HEP, where the factors are independent."""
Heps = Callable[[Sequence[np.ndarray]], np.ndarray]
"""From each factor's states, as arrays that broadcast together, to the HEPs."""
USUAL = "no factor stands out"
SHORT_NAMES = "A context's name leaves out the factors that are no or nominal."


def short_name(kind: Kind, parameter: str) -> str:
    """A context's name without the factors that are absent or nominal."""
    usual = {spelled({name: node.assume or "no"}) for name, node in kind.site.spec.nodes.items()}
    return ", ".join(part for part in parameter.split(", ") if part not in usual) or USUAL


def _add_contexts(kind: Kind, names: Sequence[str], priors: Sequence[Distribution]) -> np.ndarray:
    positions = kind.site.parameters.extend(names, priors)
    kind.site.parameters.methods.append(range(positions[0], positions[-1] + 1))
    return positions


def whole_table(kind: Kind, factors: tuple[str, ...], equation: Heps, prior: Callable[[float], Distribution]) -> Table:
    """Every context, each a parameter of the model."""
    shape = tuple(map(kind.site.words.size, factors))
    heps = np.broadcast_to(equation(np.indices(shape, sparse=True)), shape)
    answers = [[f"{node}={state}" for state in kind.site.states[node]] for node in factors]
    names = list(map(", ".join, itertools.product(*answers)))
    positions = _add_contexts(kind, names, list(map(prior, heps.ravel().tolist())))
    return hep_table(factors, positions.reshape(shape), heps, kind.two_state_target())


class OnDemand(Recipe):
    """For more contexts than can be held. Only those that records speak of are parameters of the model."""

    def __init__(
        self,
        kind: Kind,
        factors: tuple[str, ...],
        equation: Heps,
        prior: Callable[[float], Distribution],
        fold: Fold | None = None,
    ) -> None:
        site = kind.site
        self._fold, self.folds = fold, fold is not None
        self.formula = Formula(factors, self)
        self._equation, self._prior, self._failure = equation, prior, kind.two_state_target()
        self._sizes = [site.words.size(node) for node in factors]
        self._usual = [site.words.states[node].find(site.spec.nodes[node].assume or "no") for node in factors]
        self._answers = [
            ["" if i == usual else f"{node}={state}" for i, state in enumerate(site.states[node])]
            for node, usual in zip(factors, self._usual, strict=True)
        ]
        # The usual context is always there. Its position tells this model's random streams from another's.
        contexts = list(dict.fromkeys([tuple(usual or 0 for usual in self._usual), *self._recorded(kind, factors)]))
        heps = equation(list(np.array(contexts).T)).tolist()
        positions = _add_contexts(kind, list(map(self._name, contexts)), list(map(prior, heps)))
        self._position = dict(zip(contexts, positions.tolist(), strict=True))
        self._anchor = int(positions[0])

    def _recorded(self, kind: Kind, factors: tuple[str, ...]) -> list[tuple[int, ...]]:
        """The contexts that the model's records may belong to."""
        site = kind.site
        with_frequencies = {
            node
            for records, batch in zip(site.records, site.spec.learned, strict=True)
            for node, codes in zip(records.nodes, records.codes.T, strict=True)
            if batch.frequencies and (codes >= 0).any()
        }
        if_open = [
            [usual or 0]
            if site.spec.nodes[node].assume and not site.kinds[node].written and node not in with_frequencies
            else range(size)
            for node, usual, size in zip(factors, self._usual, self._sizes, strict=True)
        ]
        contexts: list[tuple[int, ...]] = []
        for records in site.records:
            for row in records.expanded()[0].widened(factors).codes.tolist():
                choices = [[code] if code >= 0 else states for code, states in zip(row, if_open, strict=True)]
                if len(contexts) + math.prod(map(len, choices)) > CONTEXTS:
                    raise InputError(
                        "The records leave too many factors open to be shared out.", "Fill in more of them."
                    )
                contexts += itertools.product(*choices)
        return contexts

    def _name(self, context: Sequence[int]) -> str:
        return ", ".join(filter(None, map(list.__getitem__, self._answers, context))) or USUAL

    def build(self, request: Request) -> Table:
        open_parents = tuple(request.parents[i] for i in request.open)
        shape = tuple(self._sizes[i] for i in request.open)
        if math.prod(shape) > CONTEXTS or len(shape) > PARENTS:
            raise InputError(
                f"The table of {request.node} is too large to write out: its open factors make {math.prod(shape):,} "
                f"contexts, and the limit is {CONTEXTS:,}.",
                f"Answer more of: {listed(open_parents, 6)}.",
            )
        kept = set(request.open)
        choices = [range(self._sizes[i]) if i in kept else [state or 0] for i, state in enumerate(request.known)]
        contexts = list(itertools.product(*choices))
        if request.chances:
            return self._folded_table(request, open_parents, shape, contexts)
        heps = self._equation(list(np.array(contexts).T)).tolist()
        positions = [self._parameter(request, context, hep) for context, hep in zip(contexts, heps, strict=True)]
        return self._table(request, open_parents, np.reshape(positions, shape))

    def _table(self, request: Request, parents: tuple[str, ...], positions: np.ndarray) -> Table:
        means = [request.parameters.distributions[position].mean for position in positions.ravel().tolist()]
        return hep_table(parents, positions, np.reshape(means, positions.shape), self._failure)

    def _parameter(self, request: Request, context: tuple[int, ...], hep: float) -> int:
        """A context gets the same draws in every query, and in every task of a study."""
        if context in self._position:
            return self._position[context] + request.offset
        return self._new_parameter(request, self._name(context), self._prior(hep))

    def _folded_table(
        self, request: Request, parents: tuple[str, ...], shape: tuple[int, ...], contexts: Sequence[tuple[int, ...]]
    ) -> Table:
        """Where the folded factors may make a context that has learned, a hidden parent says which one, if any."""
        columns = [self._folded_column(request, context) for context in contexts]
        size = max(map(len, columns))
        positions, shares = np.empty((len(columns), size), dtype=int), np.zeros((len(columns), size))
        for row, column in enumerate(columns):
            positions[row], shares[row, : len(column)] = np.resize(list(column), size), list(column.values())
        if size == 1:
            return self._table(request, parents, positions.reshape(shape))
        request.helpers[which := f"{request.node}#context"] = Table(parents, shares.reshape(*shape, size))
        return self._table(request, (*parents, which), positions.reshape(*shape, size))

    def _folded_column(self, request: Request, context: tuple[int, ...]) -> dict[int, float]:
        """The weight of each parameter: each context that has learned, and one for all the others. Means are exact."""
        assert self._fold
        chances = [request.chances.get(i, np.eye(self._sizes[i])[state]) for i, state in enumerate(context)]
        known, positions = list(np.array(list(self._position)).T), np.array(list(self._position.values()))
        weights = np.prod([by_state[states] for by_state, states in zip(chances, known, strict=True)], axis=0)
        weights *= [position + request.offset in request.parameters.apart for position in positions.tolist()]
        learned, rest = positions[weights > 0], max(1 - float(weights.sum()), 0.0)
        column = dict(zip((learned + request.offset).tolist(), weights[weights > 0].tolist(), strict=True))
        if rest < 1e-12:
            return column
        hep = float(np.clip((self._fold(chances) - weights @ self._equation(known)) / rest, 0, 1))
        prior = self._prior(hep)
        if prior.uncertain:
            prior = FoldedPrior(hep, self._prior, functools.partial(self._unlearned_heps, chances, learned))
        name = f"the mean over {len(request.chances)} open factors ({hep:.6g})"
        return {self._new_parameter(request, name, prior): rest, **column}

    def _unlearned_heps(self, chances: Sequence[np.ndarray], learned: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        codes, weights = possible_contexts(chances)
        if len(learned):
            weights = weights * ~np.isin(self._find(codes), learned)
        return self._equation(codes), weights

    def _new_parameter(self, request: Request, name: str, prior: Distribution) -> int:
        stream = self._anchor + request.offset, number_of(name)
        return request.parameters.add(name, prior, stream)

    def columns(self, codes: Sequence[np.ndarray], theta: np.ndarray) -> np.ndarray:
        heps = self._equation(codes)
        # Only the contexts that have learned differ from the equation.
        known = np.array(list(self._position.values()))
        if (theta[known] != self._equation(list(np.array(list(self._position)).T))).any():
            positions = self._find(codes)
            heps = np.where(positions >= 0, theta[positions], heps)
        return np.array([1 - heps, heps] if self._failure else [heps, 1 - heps])

    def link(self, codes: Sequence[np.ndarray]) -> Link:
        positions = self._find(codes)
        if (positions < 0).any():
            raise InputError("A record leaves a factor open that has frequencies.", "Give that factor a column.")
        return hep_link(positions, self._failure)

    def _find(self, codes: Sequence[np.ndarray]) -> np.ndarray:
        first, group = distinct_rows(codes, len(codes[0]))
        contexts = zip(*(column[first].tolist() for column in codes), strict=True)
        return np.asarray(np.array([self._position.get(context, -1) for context in contexts], dtype=int)[group])
