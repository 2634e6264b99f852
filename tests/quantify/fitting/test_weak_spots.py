"""What `fit` says to train next, and its picture of the effects. All counts are synthetic."""

import itertools

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import cfmnet
from tests.support import ROOT

pytestmark = pytest.mark.filterwarnings("ignore:.*(trial failed|without a failure|One context)")


def table(*rows):
    return pd.DataFrame(rows, columns=["scenario", "stress", "failures", "trials"])


CENTRE = table(
    ("leak", "high", 40, 100),
    ("leak", "low", 12, 100),
    ("trip", "high", 6, 100),
    ("trip", "low", 1, 100),
    ("fire", "high", 5, 100),
    ("fire", "low", 2, 100),
    ("flood", "low", 1, 1),
)


def test_the_weakest_have_the_tables_counts_and_the_models_figures():
    model = cfmnet.fit(CENTRE)
    states, contexts = model.result.weakest_states, model.result.weakest_contexts
    assert {"high", "leak"} <= set(states.state) and not {"low", "trip", "fire"} & set(states.state)
    assert states.p05.is_monotonic_decreasing
    for state in states.itertuples():
        rows = CENTRE[CENTRE[state.node] == state.state]
        assert (state.failures, state.trials) == (rows.failures.sum(), rows.trials.sum())
    worst = contexts.iloc[0]
    assert (worst.context, worst.failures, worst.trials) == ({"scenario": "leak", "stress": "high"}, 40, 100)
    assessed = model.assess(worst.context)
    assert [worst.hep, worst.p05, worst.p95] == pytest.approx([assessed.hep, assessed.p05, assessed.p95], rel=0.03)
    assert model.result.to_dict()["weakest_contexts"] == contexts.to_dict("records")
    assert "scenario=leak, stress=high 40 of 100" in " ".join(str(model.result).split())


@pytest.mark.parametrize("options", [{"prior": "flat"}, {"prior": "pooled"}, {"experience": 0.01}])
def test_one_failed_trial_does_not_lead_under_any_prior(options):
    result = cfmnet.fit(CENTRE, **options).result
    assert result.weakest_contexts.failures[0] == 40
    assert "States are not ranked" in str(result)
    with pytest.raises(cfmnet.InputError, match="no effects to draw"):
        result.plot()


@pytest.mark.parametrize("failures", [0, 5, 100])
def test_nothing_stands_out_of_equal_counts(failures):
    result = cfmnet.fit(table(*((*pair, failures, 100) for pair in itertools.product("ab", "xy")))).result
    assert result.weakest_states.empty and result.weakest_contexts.empty
    assert "No state stands out" in str(result) and "No context stands out" in str(result)


def test_the_candidates_hold_the_worst_of_many_contexts():
    rng = np.random.default_rng(0)
    counts = pd.DataFrame(itertools.product("abcdefg", repeat=3), columns=["x", "y", "z"])
    counts["trials"] = rng.integers(1, 200, len(counts))
    counts["failures"] = rng.binomial(counts.trials, rng.beta(1, 6, len(counts)))
    model = cfmnet.fit(counts, prior="pooled")
    prior = model.result.to_dict()
    alpha = prior["prior_hep"] * prior["experience"] + counts.failures
    lows = np.quantile(rng.beta(alpha, prior["experience"] + counts.trials - alpha, (4000, len(counts))), 0.05, axis=0)
    assert model.result.weakest_contexts.p05.tolist() == pytest.approx(sorted(lows, reverse=True)[:20], rel=0.02)


def test_the_picture_has_each_states_ratio_beside_its_name():
    result = cfmnet.fit(CENTRE).result
    [axes] = result._figure(Figure).axes
    names = [label.get_text() for label in axes.get_yticklabels()]
    drawn = {names[int(row)]: ratio for line in axes.lines[1:] for ratio, row in line.get_xydata()}
    assert drawn == {f"{row.node.title()}: {row.state}": row.ratio for row in result.effects.itertuples()}


def test_a_shrunken_ratio_says_so():
    score = cfmnet.load("spar-h-action").score(ROOT / "examples" / "halden.csv", by=["scenario"])
    assert "Shrunken ratio" in str(score) and "Shrunken ratio" in score._figure(Figure).axes[-1].get_xlabel()


def test_counts_that_leave_out_open_records_say_so():
    with pytest.warns(UserWarning, match="unknown factor"):
        result = cfmnet.fit(pd.concat([CENTRE, table(("?", "high", 2, 7))]), prior="pooled").result
    assert "leave out 7 trials with an unknown factor" in str(result)
