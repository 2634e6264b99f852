"""The steps from a fitted model's counts to one HEP: each context's weight and HEP, and their sum."""

import math
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

import numpy as np

from ...core.answers import Answers, Unsure
from ...core.distributions import Beta
from ...core.figures import count, figure, without_empty_columns
from ...core.fitted import ContextParts, CountsWorking
from ...core.kind import Listing
from ...core.means import operand
from ...core.names import counted
from ...core.network import Network
from ...sampling.effects import SEED, effect_sizes, expit, one_hot
from .unseen import WithUnseen

if TYPE_CHECKING:
    from .counts import ContextCounts

_MOST_EFFECTS, _MOST_FREQUENCIES = 5, 8
_RULE = "A context's HEP is (failures + experience × prior HEP) / (trials + experience)."
_OPEN_RECORDS = "sampled, with the records that leave a factor open"


class _GivenPrior:
    """One prior HEP and one experience for all contexts."""

    is_sampled, most_rows = False, 8

    def __init__(self, counts: "ContextCounts", network: Network) -> None:
        self._counts, self._network = counts, network

    def steps(self, states: Mapping[str, int], which: str) -> Iterator[tuple[str, str]]:
        hep, experience = self._counts.prior
        how = "the file's figures"
        if self._counts.prior_name == "pooled":
            how += " (unless they were set, the most probable ones of a beta-binomial over all contexts)"
        yield (
            "Prior",
            f"Prior HEP {hep:.6g} and experience {experience:.6g} trials: {how}. An unseen context gets that HEP.",
        )

    def inputs(self, row: int) -> tuple[float, float, float, float] | None:
        """Failures, trials, experience and prior HEP; None where records with an open factor are shared with it."""
        hep, experience = self._counts.prior
        beta = self._network.parameters.distributions[self._counts.positions[row]]
        if not isinstance(beta, Beta):
            return None
        return (
            round(beta.alpha - experience * hep, 6) + 0.0,
            round(beta.alpha + beta.beta - experience, 6),
            experience,
            hep,
        )


class _SampledPrior:
    """The prior `effects`."""

    is_sampled, most_rows = True, 4

    def __init__(self, recipe: WithUnseen, network: Network, shared_rows: set[int]) -> None:
        self._draws, self._seen, self._network, self._shared_rows = recipe.draws, recipe.seen, network, shared_rows
        self._sizes = effect_sizes(list(map(len, recipe.frequencies)))

    def steps(self, states: Mapping[str, int], which: str) -> Iterator[tuple[str, str]]:
        draws, seen = self._draws, self._seen
        yield (
            "Prior",
            "The logit of a context's prior HEP is a base plus the effects of its states. The base, the effects and "
            f"the experience are sampled by Markov chains from all {counted(len(seen.trials), 'context')}: "
            f"{len(draws.base):,} draws, with the fixed seed {SEED}. Each row has the means of its prior HEP and its "
            "experience over those draws, weighted so that the rule gives its mean HEP. An unseen context gets the "
            "mean of its prior HEP, with any open factor at its share of the trials.",
        )
        starts = dict(zip(seen.nodes, np.cumsum([0, *self._sizes]).tolist(), strict=False))
        effects = {
            f"{node}={self._network.states[node][states[node]]}": draws.effects[starts[node] + states[node]].mean()
            for node, size in zip(seen.nodes, self._sizes, strict=True)
            if size and node in states
        }
        if not effects:
            return
        ranked = sorted(effects.items(), key=lambda item: -abs(item[1]))
        terms = [("base", draws.base.mean()), *ranked[:_MOST_EFFECTS]]
        if rest := ranked[_MOST_EFFECTS:]:
            terms.append((counted(len(rest), "other"), sum(effect for _, effect in rest)))
        values = [round(float(value), 3) for _, value in terms]
        named = ", ".join(f"{name} {value:+.3f}" for (name, _), value in zip(terms, values, strict=True))
        logit = " ".join([f"{values[0]:.3f}", *(f"{'−' if v < 0 else '+'} {abs(v):.3f}" for v in values[1:])])
        yield (
            "Effects",
            f"Their means, for {which}: {named}. At these, the prior HEP is 1 / (1 + exp(−({logit}))) = "
            f"{figure(float(expit(np.array(sum(values)))))}. Its mean over the draws differs, since that curve "
            f"is not straight{', and the open factors add their effects' if len(states) < len(seen.nodes) else ''}.",
        )

    def inputs(self, row: int) -> tuple[float, float, float, float] | None:
        """The rule is linear in the draws once each is weighted by 1 / (trials + experience)."""
        if row in self._shared_rows:
            return None
        failures, trials, experience = self._seen.failures[row], self._seen.trials[row], self._draws.experience
        (centres,) = self._draws.centres(one_hot(self._seen.codes[[row]], self._sizes))
        weights = 1 / (trials + experience)
        mean_experience = np.average(experience, weights=weights)
        return failures, trials, float(mean_experience), float(np.average(centres, weights=weights * experience))


def counts_working(counts: "ContextCounts", network: Network, answers: Answers, parts: ContextParts) -> CountsWorking:
    """The contexts that carry most of the HEP come first, and the unseen ones last."""
    prior: _GivenPrior | _SampledPrior = _GivenPrior(counts, network)
    if counts.joint_prior:
        recipe = network.formulas[network.method.name].recipe
        assert isinstance(recipe, WithUnseen)
        prior = _SampledPrior(recipe, network, counts.joint_prior.shared_rows(recipe.draws))
    *seen, unseen = range(len(parts.weights))
    used = sorted((row for row in seen if parts.weights[row] > 1e-12), key=lambda row: -parts.asked[row])
    shown = used[: prior.most_rows] if len(used) > prior.most_rows + 1 else used
    rest, table = used[len(shown) :], _Table(counts, network, answers, parts, prior)
    rows = [table.seen_row(row) for row in shown]
    rows += [table.row_of_others(rest)] if rest else []
    rows += [table.unseen_row()] if parts.weights[unseen] > 1e-12 else []
    products = " + ".join(row[-1].rpartition(" = ")[2] for row in rows)
    total = f"The products add up: {products} = {figure(parts.asked.sum())}." if len(rows) > 1 else ""
    states = {node: state for node in counts.seen.nodes if isinstance(state := answers.get(node), int)}
    if shown:
        states = dict(zip(counts.seen.nodes, counts.seen.codes[shown[0]].tolist(), strict=True))
    steps = [
        ("Rule", f"{_RULE} {table.weighing()}".strip()),
        *prior.steps(states, "the first row" if shown else "the answers"),
    ]
    if rest and not prior.is_sampled:
        steps.append(("The others", table.counts_of(rest)))
    header = ["Context", "Failures", "Weight", "Its HEP", "Share of its failures", "Product"]
    if len(rows) == 1 and not (table.debrief or table.asks_for_success):
        rows = [[*rows[0][:2], "", rows[0][3], "", ""]]
    return CountsWorking(steps, Listing(total, *without_empty_columns(header, rows)))


class _Table:
    """The cells of the rows."""

    def __init__(
        self,
        counts: "ContextCounts",
        network: Network,
        answers: Answers,
        parts: ContextParts,
        prior: _GivenPrior | _SampledPrior,
    ) -> None:
        self._counts, self._network, self._parts, self._prior = counts, network, parts, prior
        self._answers = [answers.get(node) for node in counts.seen.nodes]
        self._matching = counts.matching(answers)
        self.debrief = counts.debriefs.get(network.failure[0])
        self.asks_for_success = not self.debrief and network.failure[1] != network.method.failure

    def weighing(self) -> str:
        if all(isinstance(answer, int) for answer in self._answers):
            return ""
        if self._counts.independent:
            weight = "the product of its open factors' frequencies"
        else:
            weight = "its share of the trials that match the answers"
        if any(isinstance(answer, tuple) for answer in self._answers):
            weight += ", times the probabilities of its unsure answers"
        return f"Its weight is {weight}. A name leaves out what is answered, no or nominal."

    def seen_row(self, row: int) -> list[str]:
        seen, hep = self._counts.seen, figure(self._parts.heps[row], 4)
        counts = f"{count(seen.failures[row])} of {count(seen.trials[row])}"
        if inputs := self._prior.inputs(row):
            if not np.isclose(inputs[1], seen.trials[row], 0, 1e-4):
                counts += ", and its share of the records that leave a factor open"
            failures, trials, experience, prior_hep = map(operand, inputs)
            step = f"({failures} + {experience} × {prior_hep}) / ({trials} + {experience}) = {hep}"
        else:
            step = f"{hep}, {_OPEN_RECORDS}"
        # The causes follow from the debriefs, but cannot be retraced from a few of many sampled rows.
        if not self.debrief and (self._matching.sum() == 1 or not self._prior.is_sampled):
            found = (debrief.found_in_words(row) for debrief in self._counts.debriefs.values())
            counts = "; ".join(filter(None, [counts, *found]))
        return [self._name(row), counts, self._weight(row), step, *self._product(row)]

    def row_of_others(self, rows: list[int]) -> list[str]:
        seen, weight = self._counts.seen, self._parts.weights[rows].sum()
        counts = f"{count(seen.failures[rows].sum())} of {count(seen.trials[rows].sum())}"
        how = "sampled, as above" if self._prior.is_sampled else "each as above"
        return [f"{len(rows)} others", counts, figure(weight, 4), how, "", figure(self._parts.asked[rows].sum(), 4)]

    def unseen_row(self) -> list[str]:
        weight, hep = figure(self._parts.weights[-1], 4), figure(self._parts.heps[-1], 4)
        how = "sampled" if self._prior.is_sampled else "the prior HEP"
        if not (self._prior.is_sampled or self._prior.inputs(-1)):
            how = _OPEN_RECORDS
        if self._parts.weights[-1] < 1 - 1e-12:
            weight += ", the rest"
        return ["unseen", "", weight, f"{hep}, {how}", *self._product(-1)]

    def counts_of(self, rows: list[int]) -> str:
        """Contexts with the same counts have the same HEP, so they need no row each."""
        seen, by_counts = self._counts.seen, dict[str, float]()
        for row in rows:
            counts = f"{count(seen.failures[row])} of {count(seen.trials[row])}"
            by_counts[counts] = by_counts.get(counts, 0) + self._parts.weights[row]
        each = "; ".join(f"{counts} ({figure(weight, 4)})" for counts, weight in by_counts.items())
        return f"Their failures, and the weight of all that have those counts: {each}."

    def _name(self, row: int) -> str:
        seen, states = self._counts.seen, self._network.states
        open_states = [
            f"{node}={states[node][code]}"
            for node, code, answer in zip(seen.nodes, seen.codes[row], self._answers, strict=True)
            if not isinstance(answer, int)
        ]
        return self._network.method.short_name(", ".join(open_states)) if open_states else "as answered"

    def _weight(self, row: int) -> str:
        """The formula is left out where the network weighs otherwise, as for factors that have parents."""
        seen, weight = self._counts.seen, self._parts.weights[row]
        unsure: dict[int, Unsure] = {j: a for j, a in enumerate(self._answers) if isinstance(a, tuple)}
        factors = [answer[seen.codes[row, j]] for j, answer in unsure.items()]
        if self._counts.independent:
            tables = [self._network.tables[node] for node in seen.nodes]
            pairs = zip(tables, seen.codes[row], self._answers, strict=True)
            factors += [table.values[code] for table, code, answer in pairs if answer is None and not table.parents]
            terms, value = list(map(operand, factors)), np.prod(factors)
        else:
            alike = self._matching & (seen.codes[:, list(unsure)] == seen.codes[row, list(unsure)]).all(axis=1)
            terms = [*map(operand, factors), f"{count(seen.trials[row])} / {count(seen.trials[alike].sum())}"]
            value = np.prod(factors) * seen.trials[row] / seen.trials[alike].sum()
        formula = " × ".join(terms)
        is_shown = " " in formula and len(terms) <= _MOST_FREQUENCIES and np.isclose(value, weight, 1e-6, 0)
        return f"{formula} = {figure(weight, 4)}" if is_shown else figure(weight, 4)

    def _product(self, row: int) -> tuple[str, str]:
        """The share of a context's failures that have the debriefed state which is asked about, and the product."""
        weight, hep = figure(self._parts.weights[row], 4), figure(self._parts.heps[row], 4)
        if self.asks_for_success:
            return "", f"{weight} × (1 − {hep}) = {figure(float(weight) * (1 - float(hep)), 4)}"
        factors, share = [weight, hep], ""
        if self.debrief:
            share = self.debrief.share_in_words(row, self._network.failure[1])
            factors.append(share.rpartition(" = ")[2])
        return share, f"{' × '.join(factors)} = {figure(math.prod(map(float, factors)), 4)}"
