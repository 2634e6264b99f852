"""The joint posterior of the parameters that a likelihood ties together."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.errors import InputError
from ...core.limits import BATCHES, JOINT_PARAMETERS
from ...core.panels import expert_cases
from ...core.parameters import Parameters
from ...sampling import tempering
from ...sampling.accuracy import relative_error
from ...sampling.stopping import KEPT_DRAWS, Posterior
from .likelihood import Likelihood

SEED = 0
_GOLDEN = (5**0.5 - 1) / 2


class _IfRight(NamedTuple):
    """The posterior if the panels follow certain experts."""

    rows: list[int]
    """Those of the likelihood's parameters that their equations use."""
    tempered: tempering.Tempered


def general_posterior(likelihood: Likelihood, priors: Parameters) -> list[tuple[np.ndarray, Posterior]]:
    """The positions of the parameters that the records tie, and their posterior; nothing if they tie none.

    Each expert of a panel is sampled alone, and is then trusted as far as their figures predicted the records. A figure
    that their equation does not use keeps its prior.
    """
    used, rng = likelihood.used, np.random.default_rng(SEED)
    trust_rows = [row for row, i in enumerate(used.tolist()) if i in priors.experts]
    free = [row for row, i in enumerate(used.tolist()) if i not in priors.experts and likelihood.learns(i)]
    chances, cases = expert_cases(priors, used[trust_rows].tolist())
    runs = []
    for case in cases:
        fixed = priors.mean[used]
        fixed[trust_rows] = case
        runs.append(_if_right(likelihood, priors, fixed, free, rng, with_evidence=len(cases) > 1))
    rows = sorted({row for run in runs for row in run.rows})
    if not (rows or trust_rows):
        return []
    posteriors = [_with_unused(run, rows, priors, used, case) for run, case in zip(runs, cases, strict=True)]
    evidence = np.array([run.tempered.log_evidence for run in runs]) + np.log(chances)[:, None]
    return [(used[rows + trust_rows], _mixed(posteriors, evidence))]


def bearing_rows(likelihood: Likelihood, theta: np.ndarray, free: Sequence[int]) -> list[int]:
    """Those of the free parameters that move the likelihood, tried at these values."""
    start, rows = likelihood(theta), []
    for row in free:
        moved = theta.copy()
        moved[row] = np.roll(moved[row], 1)
        if not np.allclose(likelihood(moved), start, rtol=1e-13, atol=1e-11):
            rows.append(row)
    return rows


def _if_right(
    likelihood: Likelihood,
    priors: Parameters,
    fixed: np.ndarray,
    free: list[int],
    rng: np.random.Generator,
    with_evidence: bool,
) -> _IfRight:
    def with_rows(rows: Sequence[int], values: np.ndarray) -> np.ndarray:
        theta = np.repeat(fixed[:, None], values.shape[1], axis=1)
        theta[list(rows)] = values
        return theta

    if len(free) > JOINT_PARAMETERS:
        raise InputError(
            f"The records tie {len(free):,} uncertain numbers together, and the limit is {JOINT_PARAMETERS}.",
            "Fill in more of the records, or give some figures as plain numbers.",
        )
    if not (rows := bearing_rows(likelihood, with_rows(free, likelihood.probes(likelihood.used[free])), free)):
        nothing = Posterior(np.zeros(0), np.zeros((0, KEPT_DRAWS)), np.zeros((0, BATCHES)), 0.0)
        return _IfRight([], tempering.Tempered(nothing, np.repeat(likelihood(fixed[:, None]), BATCHES)))
    positions = likelihood.used[rows]
    figures = likelihood.scales_heps(positions)

    def heps(values: np.ndarray) -> np.ndarray:
        """A HEP is about proportional to an equation's figures, unless frequencies or real numbers enter too."""
        if figures.all():
            return values
        return np.vstack([likelihood.some_chances(with_rows(rows, values)), values[figures]])

    target = tempering.Target(
        [priors.distributions[i] for i in positions.tolist()],
        lambda values: likelihood(with_rows(rows, values)),
        heps,
        likelihood.work,
    )
    return _IfRight(rows, tempering.sample(target, rng, with_evidence=with_evidence))


def _with_unused(run: _IfRight, rows: list[int], priors: Parameters, used: np.ndarray, case: np.ndarray) -> Posterior:
    """One case's posterior of all the rows, and then of whom the panels follow."""
    sampled, rng = run.tempered.posterior, np.random.default_rng(SEED)
    mean = np.append(priors.mean[used[rows]], case)
    draws, batch_means = np.repeat(mean[:, None], KEPT_DRAWS, axis=1), np.repeat(mean[:, None], BATCHES, axis=1)
    for k, row in enumerate(rows):
        if row in run.rows:
            j = run.rows.index(row)
            mean[k], draws[k], batch_means[k] = sampled.mean[j], sampled.draws[j], sampled.batch_means[j]
        else:
            draws[k] = priors.distributions[used[row]].quantiles((rng.permutation(KEPT_DRAWS) + 0.5) / KEPT_DRAWS)
    return Posterior(mean, draws, batch_means, sampled.error)


def _mixed(posteriors: Sequence[Posterior], log_weights: np.ndarray) -> Posterior:
    """`log_weights` has each case's posterior probability, up to a factor, as each batch of chains finds it."""
    if len(posteriors) == 1:
        return posteriors[0]
    overall = log_weights.mean(axis=1)
    trust = np.exp(overall - overall.max())
    trust /= trust.sum()
    by_batch = np.exp(log_weights - log_weights.max(axis=0))
    by_batch /= by_batch.sum(axis=0)
    # Evenly spread levels give each case its share of the draws in every batch.
    follows = np.searchsorted(np.cumsum(trust)[:-1], (np.arange(KEPT_DRAWS) * _GOLDEN + 0.5) % 1)
    draws = np.empty_like(posteriors[0].draws)
    for case, posterior in enumerate(posteriors):
        draws[:, follows == case] = posterior.draws[:, follows == case]
    mean = trust @ np.array([posterior.mean for posterior in posteriors])
    batch_means = np.einsum("cb,cpb->pb", by_batch, np.array([posterior.batch_means for posterior in posteriors]))
    trusted = np.flatnonzero(trust > 0.01).tolist()
    errors = [max(posteriors[case].error, relative_error(by_batch[case])) for case in trusted]
    return Posterior(mean, draws, batch_means, max(errors, default=0.0))
