"""`debrief`: the error modes and causes that the debriefs of failures found, in a model that is fitted to counts."""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, ClassVar

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field

from ..core.answers import Answers
from ..core.distributions import Distribution, Domain, Point
from ..core.errors import InputError, under
from ..core.figures import figure
from ..core.fitted import Support
from ..core.kind import Kind, Listing
from ..core.limits import check_table_size
from ..core.parameters import Stream
from ..core.schema import Count, Name, Part, Positive
from ..core.tables import Computed, Formula, Recipe, Request, Table
from .contexts import Contexts


class DebriefKeys(Part):
    """What the debriefs of failures found, as `cfmnet sacada` writes it."""

    after_success: Name
    """The node's state where the crew did not fail."""
    experience: Positive
    """How many failures the shares over all contexts are worth in any one context."""
    counts: dict[Annotated[int, Field(ge=1)], dict[Name, Count]]
    """For a context, by its number among the target's rows: the failures with each state."""


@dataclass(slots=True, eq=False)
class _Weight(Distribution):
    """A state's weight in one context. Gamma weights, scaled to add up to 1, are a Dirichlet distribution."""

    mean: float
    found: float
    overall: Callable[[int, int], np.ndarray]
    """From a seed and a number of draws to what the state's share over all contexts adds, in each draw."""
    place: tuple[int, int]
    family: ClassVar[str] = "posterior"

    @property
    def domain(self) -> Domain:
        return Domain.AMOUNT

    def draw(self, rng: np.random.Generator, samples: int) -> np.ndarray:
        seed = int(rng.integers(2**32))
        return np.random.default_rng([seed, 1, *self.place]).gamma(self.found + self.overall(seed, samples))

    def quantiles(self, levels: ArrayLike) -> np.ndarray:
        return np.asarray(np.quantile(self.draw(np.random.default_rng(0), 4000), np.asarray(levels)))


@dataclass(eq=False)
class _Shares(Recipe):
    """The weights are many and of no interest in themselves, so they become parameters only when a query needs them."""

    counts: np.ndarray
    experience: float
    failure: int
    after_success: int
    stream: Stream
    factorises = True

    def build(self, request: Request) -> Table:
        totals = self.counts.sum(axis=0)
        stream = (self.stream[0] + request.offset, *self.stream[1:])

        @functools.lru_cache(maxsize=1)
        def all_states(seed: int, samples: int) -> np.ndarray:
            weights = np.random.default_rng(seed).gamma(totals[:, None], size=(len(totals), samples))
            return np.asarray(self.experience * weights / weights.sum(axis=0))

        def overall(state: int, seed: int, samples: int) -> np.ndarray:
            return np.asarray(all_states(seed, samples)[state])

        positions = np.empty(self.counts.shape, dtype=int)
        for (context, state), found in np.ndenumerate(self.counts):
            mean = float(found + self.experience * totals[state] / totals.sum())
            weight = _Weight(mean, float(found), functools.partial(overall, state), (context, state))
            name = f"share of {request.node} in context {context + 1}"
            positions[context, state] = request.parameters.add(name, weight if mean else Point(0.0), stream)
        request.parameters.apart.update(positions.ravel().tolist())
        certain = np.zeros((len(positions), 2, len(totals)))
        certain[:, 1 - self.failure, self.after_success] = 1
        link = Computed(np.broadcast_to(positions[:, None], certain.shape), certain, _column)
        return link.table(request.parents, request.parameters)


def _column(weights: np.ndarray, certain: np.ndarray) -> np.ndarray:
    weights = weights + 1e-300
    return np.where(certain.any(axis=0), certain, np.where(weights > 1e-300, weights, 0) / weights.sum(axis=0))


class Debrief(Kind):
    """After a failure: the context's own counts, drawn towards the shares over all contexts."""

    fields = {"debrief": (DebriefKeys, "What the debriefs of failures found, as `cfmnet sacada` writes it.")}
    stage = 2
    data: DebriefKeys

    def build(self) -> Formula:
        target = self.site.kinds[self.site.outcome[0]] if self.site.outcome else None
        if not isinstance(target, Contexts):
            raise InputError("'debrief' needs a target with 'contexts'.")
        if self.name in target.fitted.seen.nodes:
            raise InputError(f"{self.name} follows from the target, so it cannot be among the target's columns.")
        self._set_causes(target)
        self._target, self._found = target, self._counts(target)
        with under("after_success"):
            self.after_success = self.site.words.states[self.name].index(self.data.after_success)
        target.fitted.debriefs[self.name] = self
        stream = (0, 1 + list(self.site.spec.nodes).index(self.name))
        recipe = _Shares(self._found, self.data.experience, target.two_state_target(), self.after_success, stream)
        return Formula((target.fitted.hidden, target.name), recipe)

    def support(self, answers: Answers, state: int) -> Support | None:
        """The debriefs that found this state. Where the failure is given, only debriefed failures are trials."""
        match, outcome = self._target.fitted.matching(answers), answers.get(self._target.name)
        contexts, _, trials = self._target.fitted.support(answers)
        found = self._found[:-1][match].sum(axis=0)
        if outcome == self._target.failure:
            trials = int(found.sum())
        elif outcome is not None:
            return None
        found[self.after_success] += trials - found.sum()
        return Support(contexts, int(found[state]), trials)

    def found_in_words(self, context: int) -> str:
        """What a context's own debriefs found; empty if it has none."""
        found = [f"{state} {n:.0f}" for state, n in zip(self.node.states, self._found[context], strict=True) if n]
        return f"{self.name}: {', '.join(found)}" if found else ""

    def share_in_words(self, context: int, state: int) -> str:
        """The step to the share of a context's failures that have this state."""
        found, overall, experience = self._found[context], self._found.sum(axis=0), self.data.experience
        share = (found[state] + experience * overall[state] / overall.sum()) / (found.sum() + experience)
        return (
            f"({found[state]:.0f} + {experience:g} × {overall[state]:.0f} / {overall.sum():.0f}) / "
            f"({found.sum():.0f} + {experience:g}) = {figure(share, 4)}"
        )

    def _set_causes(self, target: Contexts) -> None:
        """An error mode stands between the factors and the failure; an error cause follows from the failure."""
        causes, factors = self.site.causes, target.fitted.seen.nodes
        if self.node.role == "error_mode":
            causes[self.name] = factors
            causes[target.name] = (*(node for node in causes[target.name] if node not in factors), self.name)
        else:
            causes[self.name] = (target.name,)

    def _counts(self, target: Contexts) -> np.ndarray:
        states, contexts = self.site.words.states[self.name], len(target.fitted.seen.trials) + 1
        check_table_size(self.name, (contexts, 2, len(states.names)))
        counts = np.zeros((contexts, len(states.names)))
        for number, by_state in self.data.counts.items():
            with under("counts", number):
                if number > len(target.data.rows):
                    raise InputError(f"There is no context {number}: the target lists {len(target.data.rows)}.")
                for state, count in by_state.items():
                    counts[number - 1, states.index(state)] += count
        if not counts.sum():
            raise InputError(f"The debrief of {self.name} counts no failure.", "Remove the node.")
        return counts

    def numbers(self) -> int:
        return sum(map(len, self.data.counts.values()))

    def describe(self) -> Listing:
        totals = {
            state: sum(counts.get(state, 0) for counts in self.data.counts.values()) for state in self.node.states
        }
        return Listing(
            f"From the debriefs of failures: {', '.join(f'{state} {n}' for state, n in totals.items() if n)}. "
            f"In a context, these shares are worth {self.data.experience:g} failures beside its own: a state's share "
            f"there is (its count + {self.data.experience:g} × its overall share) / (the context's debriefs + "
            f"{self.data.experience:g})."
        )
