"""Batches commute and equal one batch. Saving changes nothing. Reducing keeps all that it does not touch."""

from dataclasses import replace
from pathlib import Path

import cfmnet

from .models import TARGET_TABLES, models
from .studies import SAMPLES, studies
from .support import assert_same_interval, close, law, small_case, tolerance

REDUCIBLE = tuple(table for table in TARGET_TABLES if table != "contexts")


@law(models(batches=(2,)), examples=3)
def test_batches_commute_and_equal_one_batch(case):
    first, second = case.batches
    expected = case.model().assess(case.evidence).to_dict()
    for batches in ((second, first), (first + second,)):
        result = replace(case, batches=batches).model().assess(case.evidence).to_dict()
        assert result["hep"] == close(expected["hep"], max(tolerance(case), 1e-6))
        assert_same_interval(result, expected)


@law(models(), examples=4)
def test_a_saved_model_is_the_same_model(case):
    model = case.model()
    model.save("saved.yaml")
    loaded = cfmnet.load("saved.yaml")
    assert loaded.to_dict() == model.to_dict()
    before, after = (each.assess(case.evidence, samples=500) for each in (model, loaded))
    assert (after.hep, after.mean, after.p05, after.p95) == (before.hep, before.mean, before.p05, before.p95)


@law(studies(), examples=2)
def test_a_saved_study_is_the_same_study(case):
    case = case.attached()
    case.save(Path("study.yaml"))
    Path("elsewhere").mkdir(exist_ok=True)
    cfmnet.load_study("study.yaml").save("elsewhere/study.yaml")
    before, after = case.evaluate(), cfmnet.load_study("elsewhere/study.yaml").evaluate(samples=SAMPLES)
    assert after.cut_sets["after"] == close(before.cut_sets["after"])
    assert after.events.hep.to_dict() == close(before.events.hep.to_dict())
    assert after.events["mean"].to_dict() == close(before.events["mean"].to_dict())


@law(models(REDUCIBLE, batches=(0, 1)), examples=4)
def test_reducing_before_or_after_learning_keeps_the_targets_table(case):
    """Removing `noisy` touches the table of `workload`. With its parents answered, only the target's counts."""
    context = {"workload": "high", "training": "poor"}
    complete = tuple(
        [context | {"failures": record["failures"], "trials": record["trials"]} for record in batch]
        for batch in case.batches
    )
    case = replace(case, batches=complete, frequencies=False)
    if case.assumed:  # A node without frequencies cannot be merged into a table.
        return
    model, reduced_first = case.model(), case.prior().reduce(["noisy"])
    assert model.reduce(["noisy"]).hep() == close(model.hep(), tolerance(case))
    for batch in case.batches:
        reduced_first = case.learn(reduced_first, batch)
    expected = model.assess(context).to_dict()
    for reduced in (model.reduce(["noisy"]), reduced_first):
        result = reduced.assess(context).to_dict()
        assert result["hep"] == close(expected["hep"], tolerance(case))
        assert_same_interval(result, expected)


def test_reducing_a_question_keeps_the_learned_interval():
    model = small_case("then-reduce")
    before, after = (each.assess({"env": "poor"}).to_dict() for each in (model, model.reduce(["noisy"])))
    assert_same_interval(after, before, ("p05", "p95"))
