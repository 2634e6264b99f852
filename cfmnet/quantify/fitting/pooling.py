"""The prior that contexts share, estimated from their counts, and how well each prior predicts."""

import numpy as np

from ...core.progress import steps
from ...sampling.effects import Campaign, quick_sample

FLAT_PRIOR_HEP = 0.0057
FLAT_EXPERIENCE = 0.001
"""The rule of Nelson et al. (2018)."""
_CNI_SHAPE = 0.5
_SHAPE_SPREAD = 1.5
_FOLDS = 5
SPLITS = 20
_RULES = ("flat", "one_rate", "pooled", "effects")


def pooled_prior(
    failures: np.ndarray, trials: np.ndarray, prior_hep: float | None = None, experience: float | None = None
) -> tuple[float, float]:
    """The beta-binomial's most probable mean and experience; either may be fixed.

    Weak priors keep both finite where the counts cannot: Jeffreys' on the mean, and on the shape a lognormal
    around that of a CNI prior. The experience never passes the trials behind it.
    """
    from scipy.special import betaln, expit

    (k, n), times = np.unique([failures[trials > 0], trials[trials > 0]], axis=1, return_counts=True)
    most = np.log(max(float(trials.sum()), 1.0))
    centre, half = np.array([-10.0, most / 2 - 3]), np.array([24.0, most / 2 + 3])
    steps = np.linspace(-1, 1, 9)
    for _ in range(40):
        mean = expit(centre[0] + half[0] * steps)[:, None] if prior_hep is None else np.full((1, 1), prior_hep)
        size = np.exp(np.minimum(centre[1] + half[1] * steps, most)) if experience is None else np.array([experience])
        mean = np.clip(mean, 1e-15, 1 - 1e-15)
        a, b = (mean * size)[..., None], ((1 - mean) * size)[..., None]
        score = (betaln(a + k, b + n - k) - betaln(a, b)) @ times + 0.5 * np.log(mean * (1 - mean))
        score -= 0.5 * (np.log(size * mean * (1 - mean) / _CNI_SHAPE) / _SHAPE_SPREAD) ** 2
        i, j = np.unravel_index(score.argmax(), score.shape)
        centre, half = np.array([np.log(mean[i, 0] / (1 - mean[i, 0])), np.log(size[j])]), half * 0.7
    best_mean, best_size = float(mean[i, 0]), float(f"{size[j]:.4g}")
    if best_mean < 0.9:  # Nearer to 1, four digits could round it up to 1.
        best_mean = float(f"{best_mean:.4g}")
    return prior_hep or best_mean, experience or best_size


def log_loss(failures: np.ndarray, trials: np.ndarray, heps: np.ndarray, least: float = 1e-15) -> float:
    """In nats. An outcome that the HEP rules out counts with the `least` chance."""
    failed, passed = (np.log(np.maximum(chance, least)) for chance in (heps, 1 - heps))
    return 0.0 - float(failures @ failed + (trials - failures) @ passed)


def held_out_losses(
    campaign: Campaign, seed: int, flat_hep: float | None, flat_experience: float | None
) -> tuple[dict[str, float], dict[str, float]]:
    """Each prior's log-loss on held-out trials, and on held-out contexts: over five folds, the mean of 20 splits."""
    rng, failures, trials = np.random.default_rng(seed), campaign.failures, campaign.trials
    on_trials, on_contexts = dict.fromkeys(_RULES, 0.0), dict.fromkeys(_RULES, 0.0)
    folds = []
    for _ in range(SPLITS):
        failed, passed = (rng.multinomial(counts, [1 / _FOLDS] * _FOLDS).T for counts in (failures, trials - failures))
        folds += [(on_trials, k, k + others) for k, others in zip(failed, passed, strict=True)]
    for _ in range(SPLITS):
        fold_of = rng.permutation(len(trials)) % _FOLDS
        folds += [(on_contexts, failures * (fold_of == fold), trials * (fold_of == fold)) for fold in range(_FOLDS)]
    for losses, test_failures, test_trials in steps("Comparing the priors", folds):
        k, n = failures - test_failures, trials - test_trials
        one_rate = (k.sum() + 0.5) / (n.sum() + 1)
        observed_rate = k.sum() / n.sum() if 0 < k.sum() < n.sum() else one_rate
        priors = {"flat": (flat_hep or observed_rate, flat_experience or FLAT_EXPERIENCE), "pooled": pooled_prior(k, n)}
        heps = {name: (mean * size + k) / (size + n) for name, (mean, size) in priors.items()}
        heps["one_rate"] = np.full(len(k), one_rate)
        draws = quick_sample(campaign._replace(failures=k, trials=n))
        alpha = draws.experience * draws.centres(campaign.design) + k[:, None]
        heps["effects"] = (alpha / (draws.experience + n[:, None])).mean(axis=1)
        for name, predicted in heps.items():
            losses[name] += log_loss(test_failures, test_trials, predicted, 1e-300) / SPLITS
    return on_trials, on_contexts
