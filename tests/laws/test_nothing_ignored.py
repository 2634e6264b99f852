"""A column or a record that changed nothing is named in a note."""

import pandas as pd
from hypothesis import strategies as st

import cfmnet

from .models import CONTEXTS, models
from .studies import studies
from .support import CASES, law, said

RECORDS = [
    {"noisy": "yes", "workload": "high", "training": "poor", "failures": 9, "trials": 60},
    {"noisy": "no", "workload": "low", "training": "good", "failures": 0, "trials": 20},
]


def heps(model):
    return [model.hep(evidence) for evidence in ({}, *CONTEXTS)]


@law(models(batches=(0,), learns=True), st.sampled_from(["training", "workload", "noisy"]), examples=5)
def test_a_column_of_records_changes_a_hep_or_is_named(case, column):
    if column not in case.factors or "high" in case.nodes["workload"]:  # Under a rule, one column implies another.
        return
    records = pd.DataFrame(RECORDS)[[*case.factors, "failures", "trials"]]
    with_it, without = case.prior().learn(records), case.prior().learn(records.assign(**{column: None}))
    assert heps(with_it) != heps(without) or column in said(with_it.result)


def test_records_that_do_not_move_a_pifs_table_are_named():
    prior = cfmnet.load(CASES / "pif-table.yaml")
    learned = prior.learn(CASES / "pif-table.csv")
    before, after = (model.posterior("workload", {"noisy": "yes"})["high"] for model in (prior, learned))
    assert after != before or "workload" in said(learned.result)


@law(models(batches=(0,), learns=True), st.sampled_from(CONTEXTS), examples=5)
def test_a_record_changes_its_contexts_hep_or_is_named(case, context):
    prior = case.prior()
    learned = case.learn(prior, [context | {"failures": 7, "trials": 20}])
    assert learned.hep(context) != prior.hep(context) or "changed nothing" in said(learned.result)


@law(models(batches=(0,), learns=True), examples=4)
def test_a_column_that_is_no_node_is_refused_or_named(case):
    records = pd.DataFrame([CONTEXTS[0] | {"weather": "rain", "failures": 1, "trials": 20}])
    model = case.prior()
    for ask in (lambda: model.learn(records).result, lambda: model.score(records), lambda: model.assess_cases(records)):
        try:
            words = said(ask())
        except cfmnet.InputError as error:
            words = str(error)
        assert "weather" in words


@law(studies().filter(lambda case: len(case.cut_sets) == 2), examples=2)
def test_an_event_in_no_cut_set_is_named(case):
    assert "THIRD" in " ".join(line for line in said(case.evaluate()).split(". ") if "cut set" in line)
