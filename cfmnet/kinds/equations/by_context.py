"""What methods such as SPAR-H have in common: an equation gives each context's HEP, and each has a prior of its own."""

import hashlib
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
from ...core.tables import Formula, Link, Recipe, Request, Table, hep_link, hep_table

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


def whole_table(kind: Kind, factors: tuple[str, ...], equation: Heps, prior: Callable[[float], Distribution]) -> Table:
    """Every context, each a parameter of the model."""
    shape = tuple(map(kind.site.words.size, factors))
    heps = np.broadcast_to(equation(np.indices(shape, sparse=True)), shape)
    answers = [[f"{node}={state}" for state in kind.site.states[node]] for node in factors]
    names = list(map(", ".join, itertools.product(*answers)))
    positions = kind.site.parameters.extend(names, list(map(prior, heps.ravel().tolist())))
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
        positions = site.parameters.extend(list(map(self._name, contexts)), list(map(prior, heps)))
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
            positions = [self._mixture(request, context) for context in contexts]
        else:
            heps = self._equation(list(np.array(contexts).T)).tolist()
            positions = [self._parameter(request, context, hep) for context, hep in zip(contexts, heps, strict=True)]
        means = [request.parameters.distributions[position].mean for position in positions]
        return hep_table(open_parents, np.reshape(positions, shape), np.reshape(means, shape), self._failure)

    def _parameter(self, request: Request, context: tuple[int, ...], hep: float) -> int:
        """A context gets the same draws in every query, and in every task of a study."""
        if context in self._position:
            return self._position[context] + request.offset
        return self._new_parameter(request, self._name(context), hep)

    def _mixture(self, request: Request, context: tuple[int, ...]) -> int:
        """One parameter for all the contexts that the folded factors make. Its mean is exact, with what was learned."""
        assert self._fold
        chances = [request.chances.get(i, np.eye(self._sizes[i])[state]) for i, state in enumerate(context)]
        known = list(np.array(list(self._position)).T)
        weights = np.prod([by_state[states] for by_state, states in zip(chances, known, strict=True)], axis=0)
        means = [request.parameters.distributions[i + request.offset].mean for i in self._position.values()]
        hep = float(np.clip(self._fold(chances) + weights @ (means - self._equation(known)), 0, 1))
        return self._new_parameter(request, f"the mean over {len(request.chances)} open factors ({hep:.6g})", hep)

    def _new_parameter(self, request: Request, name: str, hep: float) -> int:
        stream = self._anchor + request.offset, int.from_bytes(hashlib.sha256(name.encode()).digest()[:8])
        return request.parameters.add(name, self._prior(hep), stream)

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
