"""Not a speed: how often a learned 90 % interval holds the truth, on random models that mix the ways to learn.

`python -m benchmarks.calibration 40` runs it with 40 models for each feature, in place of 400. The models are those of
tests/laws/models.py, and their truths and records come from tests/laws/truth.py, which does not use cfmnet.
"""

import os
import random
import sys
import tempfile
import traceback
import warnings
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from tests.laws.models import ModelCase, draw_model
from tests.laws.truth import KNOWN_FAMILIES, TARGETS_WITH_A_PRIOR, rank_of_the_truth

from .measure import Row

TRIALS = (10, 200, 5000)
FEATURES: dict[str, Callable[[ModelCase], bool]] = {
    "two kinds of table on the target and a PIF": lambda case: case.target_table not in case.nodes["workload"],
    "a panel of experts": lambda case: "panel" in case.features,
    "a shared parameter": lambda case: "shared parameter" in case.features,
    "open records": lambda case: case.has_open_records,
    "frequencies": lambda case: case.frequencies,
}


class Campaign(NamedTuple):
    """One model, after it has learned from simulated trials."""

    case: ModelCase
    trials: int
    rank: int | None
    """Of the truth: 0 is below the 5th percentile, and 3 above the 95th. None if cfmnet gave no interval."""


def draw_cases(count: int) -> list[ModelCase]:
    """Random models, until each feature has `count`. Each new one has the feature that is rarest so far."""
    among, cases, tally = random.Random(0).choice, [], dict.fromkeys(FEATURES, 0)
    while tally[rarest := min(tally, key=tally.__getitem__)] < count:
        case = draw_model(among, TARGETS_WITH_A_PRIOR, KNOWN_FAMILIES, batches=(1,))
        if FEATURES[rarest](case):
            cases.append(case)
            tally = {feature: tally[feature] + has(case) for feature, has in FEATURES.items()}
    return cases


def run_campaign(number: int, case: ModelCase) -> Campaign:
    rng = np.random.default_rng(number)
    trials = int(rng.choice(TRIALS))
    try:
        return Campaign(case, trials, rank_of_the_truth(case, trials, rng))
    except Exception:  # The other models still count, and each row with this one misses its aim.
        print(f"Model {number}, with {trials} trials: {case.keys}\n{traceback.format_exc()}", file=sys.stderr)
        return Campaign(case, trials, None)


def _row(feature: str, campaigns: list[Campaign]) -> Row:
    ranks = [campaign.rank for campaign in campaigns]
    covered, errors = (ranks.count(1) + ranks.count(2)) / max(len(ranks), 1), ranks.count(None)
    misses = f"truth below in {ranks.count(0)}, above in {ranks.count(3)}" + (f"; {errors} errors" if errors else "")
    job = f"Coverage, {len(ranks)} random models with {feature}"
    return Row(job, misses, "", f"{100 * covered:.1f} %", "85 to 95", 0.85 <= covered <= 0.95 and not errors)


def rows(count: int = 400) -> Iterator[Row]:
    campaigns = [run_campaign(number, case) for number, case in enumerate(draw_cases(count))]
    for feature, has in FEATURES.items():
        yield _row(feature, [campaign for campaign in campaigns if has(campaign.case)])
    across = [campaign for campaign in campaigns if "shared with a PIF" in campaign.case.features]
    yield _row("a parameter on both the target and a PIF", across)
    for trials in TRIALS:
        yield _row(f"{trials:,} trials", [campaign for campaign in campaigns if campaign.trials == trials])


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as cache:  # These posteriors would push the user's own out of the cache.
        os.environ["CFMNET_CACHE"] = cache
        table = list(rows(*map(int, sys.argv[1:])))
    print(*table, sep="\n")
    sys.exit(0 if all(row.met for row in table) else 1)
