"""Whether the groups differ by more than chance."""

from typing import NamedTuple

import numpy as np

from .groups import Cells

_SURPRISE, _GREAT_SURPRISE = 0.05, 0.01
_MOST_CAMPAIGNS = 20_000


class Check(NamedTuple):
    """Whether one HEP for all crews fits the counts."""

    p_value: float | None
    verdict: str


_ONE_TRIAL = Check(None, "With one trial a group, no check can tell whether one HEP fits all crews.")


def one_hep_check(failures: np.ndarray, trials: np.ndarray, seed: int) -> Check:
    """Posterior predictive check: how often one HEP gives groups that differ as much, by Pearson's statistic."""
    if trials.max() == 1:
        return _ONE_TRIAL
    if failures.sum() in (0, trials.sum()):
        return Check(1.0, "Every trial ended alike, so one HEP fits the counts; they cannot show that crews differ.")

    def scatter(k: np.ndarray) -> np.ndarray:
        rate = k.sum(axis=-1, keepdims=True) / trials.sum()
        return np.asarray(((k - trials * rate) ** 2 / np.maximum(trials * rate * (1 - rate), 1e-300)).sum(axis=-1))

    rng = np.random.default_rng(seed)
    heps = rng.beta(1 + failures.sum(), 1 + (trials - failures).sum(), (_campaigns(len(trials)), 1))
    return _verdict("One HEP for all crews", _p_value(scatter(rng.binomial(trials, heps)), scatter(failures)))


def adjusted_check(cells: Cells, within: str, seed: int) -> Check:
    """The same within scenarios: each keeps its failures, which are dealt at random among its trials."""
    trials = np.bincount(cells.group, cells.trials)
    if trials.max() == 1:
        return _ONE_TRIAL
    rng, count = np.random.default_rng(seed), _campaigns(len(trials))
    # Row 0 is the campaign that was seen.
    excess, variance = np.zeros((1 + count, len(trials))), np.zeros(len(trials))
    cell_scatter = np.zeros(1 + count)
    for scenario in range(cells.scenario.max() + 1):
        group, _, k, n = (values[cells.scenario == scenario] for values in cells)
        rate = k.sum() / n.sum()
        if len(group) > 1 and 0 < rate < 1:
            deviations = np.vstack([k, rng.multivariate_hypergeometric(n, k.sum(), count)]) - n * rate
            excess[:, group] += deviations
            cell_scatter += (deviations**2 / (n * rate * (1 - rate))).sum(axis=1)
            variance[group] += n * rate * (1 - rate) * (n.sum() - n) / (n.sum() - 1)
    if not variance.any():
        return Check(1.0, f"Within each {within} that groups share, every trial ended alike: no difference can show.")
    scatter = (excess**2 / np.maximum(variance, 1e-300)).sum(axis=1)
    p = _p_value(scatter[1:], scatter[0])
    if p >= _SURPRISE and _p_value(cell_scatter[1:], cell_scatter[0]) < _GREAT_SURPRISE:
        return Check(
            p,
            f"No group is clearly better or worse throughout, but the groups differ within some {within}. The ratios "
            f"average that away: look at each {within} alone.",
        )
    return _verdict(f"Within each {within}, one HEP for all crews", p)


def _campaigns(groups: int) -> int:
    return int(np.clip(2e6 // groups, 100, _MOST_CAMPAIGNS))


def _p_value(simulated: np.ndarray, seen: np.ndarray) -> float:
    return float(((simulated >= seen * (1 - 1e-9)).sum() + 1) / (len(simulated) + 1))


def _verdict(claim: str, p: float) -> Check:
    how = f"groups that differ this much in {f'{100 * p:.2g}' if p < 0.99 else '99 to 100'} % of repeated campaigns"
    if p < _SURPRISE:
        return Check(p, f"{claim} does not fit the counts: it gives {how}. The lumped interval is too narrow.")
    return Check(p, f"{claim} fits the counts: it gives {how}. That does not prove that crews are alike.")
