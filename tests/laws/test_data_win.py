"""With very many trials in a context, its HEP comes to their rate, or the result says that they do not fit."""

from hypothesis import strategies as st

from .models import CONTEXTS, models
from .support import SAMPLED, close, law, said, small_case

TRIALS = 200_000


@law(models(batches=(0, 0, 1), learns=True), st.sampled_from(CONTEXTS), st.sampled_from([0.7, 1.5, 30]), examples=4)
def test_many_trials_bring_the_hep_to_their_rate(case, context, times_the_prior):
    model = case.model()
    rate = min(model.hep(context) * times_the_prior, 0.6)
    learned = case.learn(model, [context | {"failures": round(rate * TRIALS), "trials": TRIALS}])
    if learned.hep(context) != close(rate, SAMPLED):
        assert case.has_equation  # A table with a free HEP for the context can fit any rate.
        assert "conflict" in said(learned.result)


def test_a_leak_follows_100_failures_in_1000_as_a_branch_does():
    alpha, beta = 0.5, 0.5 * (1 - 1e-4) / 1e-4
    assert small_case("far-tail").hep({"a": "no"}) == close((alpha + 100) / (alpha + beta + 1000), SAMPLED)
