"""How large the laws run, and what counts as equal."""

import html
import os
import re
from pathlib import Path

import pytest
from hypothesis import Phase, given, settings

import cfmnet

SCALE = float(os.environ.get("CFMNET_LAWS_SCALE", 1))
CASES = Path(__file__).parent / "cases"
EXACT = 1e-9
PRINTED = 0.006  # Three digits.
SAMPLED = 0.08  # Two means, each good to 2 %, at three standard errors.


def law(*strategies, examples):
    """Hold a test over what the strategies draw. Shrinking a failure takes minutes, so it must be asked for."""
    phases = [Phase.explicit, Phase.generate, *([Phase.shrink] if os.environ.get("CFMNET_LAWS_SHRINK") else [])]
    sized = settings(max_examples=max(1, round(examples * SCALE)), derandomize=True, phases=phases)
    return lambda test: sized(given(*strategies)(test))


def close(value, tolerance=EXACT):
    return pytest.approx(value, rel=tolerance, abs=1e-15)


def tolerance(case):
    """For two HEPs of a model case that were worked out apart."""
    return SAMPLED if case.is_sampled else EXACT


def assert_same_interval(first, second, percentiles=("p95",)):
    """To within the sampling error of 10,000 draws. The 5th percentile of a CNI prior has one of 10 %."""
    for name in percentiles:
        one, other = first[name], second[name]
        assert (one is None) == (other is None), name
        if one is not None:
            assert one == close(other, 0.6 if name.startswith("p05") else 0.25), name


def importance(result):
    """Of a study's events that stand in its cut sets."""
    return {row["event"]: row for row in result.cut_sets["importance"] if row["fussell_vesely"]}


def sampling_error(*results):
    """How far, as a share, the totals of these results of studies may differ by chance."""
    return EXACT + 5 * sum((each.events.mean_error / each.events["mean"]).sum() for each in results)


def assert_same_totals(first, second, tolerance=EXACT):
    for key in ("count", "at_means", "after"):
        assert second.cut_sets[key] == close(first.cut_sets[key], tolerance), key
    for key in ("fussell_vesely", "raw"):
        one, other = ({event: row[key] for event, row in importance(each).items()} for each in (first, second))
        assert other == close(one, 2 * tolerance), key


def said(result):
    """All that a result says in words."""
    return " ".join([*result.notes, *result.warnings])


def small_case(name):
    """A model of tests/laws/cases, after it has learned the table of the same name if there is one."""
    model, records = cfmnet.load(CASES / f"{name}.yaml"), CASES / f"{name}.csv"
    return model.learn(records) if records.exists() else model


def figure_after(label, page):
    """The first number that a page shows after a label."""
    text = html.unescape(re.sub(r"(?s)<(style|script|svg).*?</\1>|<[^>]+>", " ", page))
    return float(re.search(rf"{label}\s+(\d[\d.]*(?:e-?\d+)?)", text)[1])
