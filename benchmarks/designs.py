"""Does `fit` tell the truth about small and large designs? The campaigns are synthetic.

The true HEPs follow neither the logit link nor the beta scatter that `fit` assumes.
`python -m benchmarks.designs 50` runs 50 campaigns of each design, and lists every design.
"""

import itertools
import os
import sys
import tempfile
import warnings
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.linalg import block_diag
from scipy.special import logit
from statsmodels.genmod.families import Binomial
from statsmodels.genmod.generalized_linear_model import GLM

import cfmnet

from .measure import Row

REPEATS = 6
LAYOUTS = {2: (2,), 4: (2, 2), 7: (3, 3), 12: (3, 4), 162: (2, 3, 3, 3, 3)}
"""The factors' numbers of states, by the number of contexts that are run. Of 3 × 3, two are left unseen."""
TRIALS = (10, 300, 10_000)
EFFECTS = {"no effect": 1.0, "a weak effect": 1.5, "a hundredfold effect": 100.0}
INTERVALS = {"contexts": "contexts' HEPs", "states": "states' HEPs", "ratios": "standardised ratios"}


class Design(NamedTuple):
    """`trials` is for each context. The effect multiplies the HEP in the last state of the first factor."""

    contexts: int
    trials: int
    effect: str
    interaction: bool

    def __str__(self) -> str:
        interaction = ", interaction" if self.interaction else ""
        return f"{self.contexts} contexts of {self.trials:,} trials, {self.effect}{interaction}"


DESIGNS = [
    design
    for design in itertools.starmap(Design, itertools.product(LAYOUTS, TRIALS, EFFECTS, (False, True)))
    if len(LAYOUTS[design.contexts]) > 1 or not design.interaction
]


def rows(repeats: int = REPEATS) -> Iterator[Row]:
    return _summary(_simulate(repeats))


def _simulate(repeats: int) -> pd.DataFrame:
    """One row a check. The largest layout has many intervals in each campaign, and gets a third as many campaigns."""
    campaigns = [
        (design, repeat)
        for design in DESIGNS
        for repeat in range(repeats if design.contexts < max(LAYOUTS) else max(repeats // 3, 1))
    ]
    with ProcessPoolExecutor() as pool:
        checks = [
            (str(design), check, bool(outcome))
            for (design, _), outcomes in zip(campaigns, pool.map(_campaign, *zip(*campaigns, strict=True)), strict=True)
            for check in outcomes
            for outcome in outcomes[check]
        ]
    return pd.DataFrame(checks, columns=["design", "check", "outcome"])


def _summary(checks: pd.DataFrame) -> Iterator[Row]:
    for check, what in INTERVALS.items():
        shares = 100 * checks[checks.check == check].groupby("design").outcome.mean()
        yield Row(f"Coverage of the {what}, overall", "", "", f"{shares.mean():.1f} %", "≥ 85", shares.mean() >= 85)
        below = f"{(shares < 70).sum()} of {len(shares)} designs under 70 %"
        yield Row(f"The worst: {shares.idxmin()}", below, "", f"{shares.min():.0f} %", "≥ 70", shares.min() >= 70)
    found, false_alarms = (checks.outcome[checks.check == check] for check in ("found", "false_alarms"))
    yield Row(
        "Effects that logistic regression finds at four standard errors",
        f"{found.sum():,}",
        f"statsmodels: {len(found):,}",
        f"{100 * found.mean():.1f} %",
        "100",
        found.all(),
    )
    yield Row(
        "States without an effect for which one is called",
        f"{false_alarms.sum():,} of {len(false_alarms):,}",
        "",
        f"{100 * false_alarms.mean():.1f} %",
        "≤ 12",
        false_alarms.mean() <= 0.12,
    )


def _campaign(design: Design, repeat: int) -> dict[str, np.ndarray]:
    """For each check, its outcome for every context or state that it applies to."""
    warnings.simplefilter("ignore")
    rng, sizes = np.random.default_rng([DESIGNS.index(design), repeat]), LAYOUTS[design.contexts]
    truth = _true_heps(design, rng)
    codes = np.array(np.unravel_index(np.sort(rng.choice(truth.size, design.contexts, replace=False)), sizes)).T
    contexts, heps = pd.DataFrame(np.array(list("abcd"))[codes]).add_prefix("f"), truth[tuple(codes.T)]
    failures = rng.binomial(design.trials, heps)
    model = cfmnet.fit(contexts.assign(failures=failures, trials=design.trials))

    states = [(node, state) for node in contexts for state in sorted(set(contexts[node]))]
    by_context = model.assess_cases(contexts, samples=2000).cases
    by_state = pd.DataFrame(
        {"p05": spread.p05, "p95": spread.p95}
        for spread in (model.uncertainty({node: state}, samples=2000) for node, state in states)
    )
    ratios = model.result.effects.set_index(["node", "state"]).loc[states]
    true_ratios = _standardised_ratios(truth, codes)
    called = (ratios.p05 > 1).to_numpy(int) - (ratios.p95 < 1).to_numpy(int)
    scores = _logistic_scores(codes, sizes, failures, design.trials)
    return {
        "contexts": _covered(by_context, heps),
        "states": _covered(by_state, np.array([heps[contexts[node] == state].mean() for node, state in states])),
        "ratios": _covered(ratios, true_ratios),
        "found": (called == np.sign(scores))[abs(scores) >= 4],
        "false_alarms": called[np.isclose(true_ratios, 1, rtol=1e-3)] != 0,
    }


def _covered(intervals: pd.DataFrame, truth: np.ndarray) -> np.ndarray:
    return (intervals.p05.to_numpy() <= truth) & (truth <= intervals.p95.to_numpy())


def _true_heps(design: Design, rng: np.random.Generator) -> np.ndarray:
    """One axis a factor. An interaction scatters the contexts, and leaves the average HEP of every state as it was."""
    sizes, effect = LAYOUTS[design.contexts], EFFECTS[design.effect]
    plain = np.full(sizes, np.exp(rng.uniform(np.log(0.001), np.log(min(0.1, 0.3 / effect)))))
    plain[-1] *= effect
    if not design.interaction:
        return plain
    heps = plain * rng.lognormal(0, 1, sizes)
    for factor in list(range(len(sizes))) * 200:  # Iterative proportional fitting.
        others = tuple(axis for axis in range(len(sizes)) if axis != factor)
        heps = np.minimum(heps * plain.mean(others, keepdims=True) / heps.mean(others, keepdims=True), 0.95)
    return heps


def _standardised_ratios(truth: np.ndarray, codes: np.ndarray) -> np.ndarray:
    """From their definition, for contexts with equal trials."""
    ratios = []
    for factor, size in enumerate(truth.shape):
        moved = [np.where(np.arange(truth.ndim) == factor, state, codes) for state in range(size)]
        log_odds = logit([truth[tuple(contexts.T)].mean() for contexts in moved])
        ratios.append(np.exp(log_odds - log_odds.mean()))
    return np.concatenate(ratios)


def _logistic_scores(codes: np.ndarray, sizes: tuple[int, ...], failures: np.ndarray, trials: int) -> np.ndarray:
    """Each state's distance from its factor's average, in standard errors, by a regression on the main effects."""
    contrasts = [np.vstack([np.eye(size - 1), -np.ones(size - 1)]) for size in sizes]
    columns = [
        np.ones((len(codes), 1)),
        *(contrast[states] for contrast, states in zip(contrasts, codes.T, strict=True)),
    ]
    regression = GLM(np.column_stack([failures, trials - failures]), np.hstack(columns), Binomial()).fit()
    to_states = block_diag(*contrasts)
    variances = np.diag(to_states @ regression.cov_params()[1:, 1:] @ to_states.T)
    return to_states @ regression.params[1:] / np.sqrt(variances)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as cache:
        os.environ["CFMNET_CACHE"] = cache
        simulated = _simulate(int(sys.argv[1]) if sys.argv[1:] else REPEATS)
    by_design = 100 * simulated.pivot_table("outcome", "design", "check", sort=False)
    print(by_design.to_string(float_format="{:.0f}".format, na_rep=""))
    summary = list(_summary(simulated))
    print(*summary, sep="\n")
    sys.exit(0 if all(row.met for row in summary) else 1)
