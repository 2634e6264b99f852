"""The prior `effects` of a fitted model: from its counts to the sampler, and from the draws to its parameters."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from ...core.distributions import Distribution, Domain, Point
from ...core.fitted import Entries, JointPrior
from ...core.kind import Site
from ...core.network import Network
from ...core.records import Records
from ...core.tables import Formula
from ...sampling import effects as effects_sampler
from ...sampling.accuracy import model_accuracy_notes
from ...sampling.effects import Campaign, EffectDraws, OpenRecords, effect_sizes, one_hot
from .ratios import standardised_ratios
from .unseen import ContextHep, Ratio, WithUnseen, chunks_of, moments, seed_of


class ContextParameters(NamedTuple):
    """The contexts of a model, and the positions of their parameters."""

    seen: Records
    frequencies: Sequence[np.ndarray]
    positions: np.ndarray
    """Of the seen contexts, and then of the average unseen one."""
    beyond: Sequence[Sequence[np.ndarray]]
    beyond_positions: np.ndarray
    """The unseen contexts that open records are shared with: the chances of their states, and their positions."""


class FactorEffects(JointPrior):
    """Factors and contexts are sorted for the sampler, so that the order of a file changes no figure."""

    def __init__(
        self, site: Site, outcome: tuple[str, int], fitted: ContextParameters, hidden: str, independent: bool
    ) -> None:
        (self._node, self._failure), seen = outcome, fitted.seen
        self._fitted, self._hidden, self._independent = fitted, hidden, independent
        self._order = np.argsort(seen.nodes).tolist()
        self._nodes = [seen.nodes[j] for j in self._order]
        self._sizes = effect_sizes(list(map(site.words.size, self._nodes)))
        by_state = [(n, s) for n, size in zip(self._nodes, self._sizes, strict=True) for s in site.states[n][:size]]
        names = [*(f"effect of {node}={state}" for node, state in by_state), "experience of the prior"]
        self._effect_positions = site.parameters.extend(names, [Point(1.0)] * len(names)).tolist()
        self.experience = self._effect_positions[-1]
        ratios = dict(zip(by_state, self._effect_positions, strict=False))
        self.ratios = dict(sorted(ratios.items(), key=lambda item: seen.nodes.index(item[0][0])))
        self._rows = np.lexsort(seen.codes[:, self._order].T)
        self._positions = np.append(fitted.positions[self._rows], fitted.beyond_positions)

    def _design(self) -> np.ndarray:
        seen = one_hot(self._fitted.seen.codes[self._rows][:, self._order], self._sizes)
        beyond = [
            np.concatenate([chances[j][:size] for j, size in zip(self._order, self._sizes, strict=True)])
            for chances in self._fitted.beyond
        ]
        return np.vstack([seen, *beyond])

    def sample(self, counts: np.ndarray, records: Records, entries: Entries) -> dict[str, np.ndarray]:
        """The draws, the settled counts, each context's mean and variance, and the states' ratios."""
        seen, more = self._fitted.seen.take(self._rows), (0, len(self._fitted.beyond))
        failures = np.pad(seen.failures, more) + counts[0, self._positions]
        trials = np.pad(seen.trials, more) + counts[:, self._positions].sum(axis=0)
        campaign = Campaign(self._design(), self._sizes, failures, trials, self._open(records, entries))
        draws = effects_sampler.sample(campaign)
        parts = [moments(*_shapes(campaign, draws, rows)) for rows in chunks_of(len(trials), len(draws.base))]
        rows = np.arange(len(seen.codes))
        shapes = partial(_shapes, campaign, rows=rows)
        ratios = standardised_ratios(seen.codes[:, self._order], self._sizes, trials[rows], draws, shapes)
        return draws._asdict() | {"failures": failures, "trials": trials, "moments": np.hstack(parts), "ratios": ratios}

    def _open(self, records: Records, entries: Entries) -> OpenRecords | None:
        record, parameter, weight = entries
        if not len(record):
            return None
        number = np.zeros(max(parameter.max(), self._positions.max()) + 1, dtype=int)
        number[self._positions] = np.arange(len(self._positions))
        order = np.lexsort((number[parameter], record))
        rows, first, row = np.unique(record, return_index=True, return_inverse=True)
        column = np.arange(len(record)) - first[row]
        contexts = np.repeat(number[parameter[order]][first, None], column.max() + 1, axis=1)
        weights = np.zeros(contexts.shape)
        contexts[row, column], weights[row, column] = number[parameter[order]], weight[order]
        return OpenRecords(contexts, weights, records.failures[rows], records.trials[rows])

    def shared_rows(self, draws: EffectDraws) -> set[int]:
        """The seen contexts that records with an open factor are shared with."""
        return set(self._rows[draws.shared_to[draws.shared_to < len(self._rows)]].tolist())

    def sampled(self, network: Network, arrays: Mapping[str, np.ndarray]) -> Network:
        """All parameters share one stream, and the target's table is built on demand."""
        fitted, name, draws = self._fitted, self._node, EffectDraws(*map(arrays.__getitem__, EffectDraws._fields))
        campaign = Campaign(self._design(), self._sizes, arrays["failures"], arrays["trials"])
        seen = fitted.seen.widened(self._nodes)
        seeds = [*map(seed_of, seen.codes[self._rows]), *range(len(fitted.beyond))]
        new: dict[int, Distribution] = {
            position: ContextHep(
                float(drawn[0]), float(drawn[1]), drawn[2:], partial(_shapes, campaign, draws, row), seeds[row]
            )
            for row, (position, drawn) in enumerate(zip(self._positions.tolist(), arrays["moments"].T, strict=True))
        }
        # The median stands for each: where a state has few failures, a handful of draws would set the mean.
        for position, values in zip(self._effect_positions, [*arrays["ratios"], draws.experience], strict=True):
            new[position] = Ratio(float(np.median(values)), values, Domain.AMOUNT)
        frequencies = [fitted.frequencies[j] for j in self._order]
        unsorted = np.argsort(self._rows)
        settled = seen._replace(failures=campaign.failures[unsorted], trials=campaign.trials[unsorted])
        recipe = WithUnseen(draws, settled, frequencies, fitted.positions, self._failure, self._independent)
        new[int(fitted.positions[-1])] = recipe.average()
        return replace(
            network,
            parameters=network.parameters.replaced(new, dict.fromkeys(new, (int(fitted.positions[0]),)), new),
            tables={node: table for node, table in network.tables.items() if node != name},
            formulas={**network.formulas, name: Formula((self._hidden, *self._nodes), recipe)},
            notes=model_accuracy_notes(float(draws.error)),
        )


def _shapes(campaign: Campaign, draws: EffectDraws, rows: np.ndarray | int) -> tuple[np.ndarray, np.ndarray]:
    """The beta of these contexts in each draw."""
    centres = draws.centres(campaign.design[rows])
    failures, trials = campaign.failures[rows, None], campaign.trials[rows, None]
    if len(draws.shared_to):
        place = np.minimum(np.searchsorted(draws.shared_to, rows), len(draws.shared_to) - 1)
        shared = draws.shared[:, place] * (draws.shared_to[place] == rows)[..., None]
        failures, trials = failures + shared[0], trials + shared[1]
    return draws.experience * centres + failures, draws.experience * (1 - centres) + (trials - failures)
