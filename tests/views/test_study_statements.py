"""What a study's report says of shared nodes, drawn parameters and tied events is true of that study."""

import pytest

import cfmnet
from tests.support import write
from tests.views.studies import page_of

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

LINKED = """\
format: 1
shared: {load: {states: [low, high], probabilities: {high: 0.3}}}
tasks:
  a: {model: spar-h-action, links: {stress: {node: load, states: {low: nominal, high: high}}}}
  b: {model: spar-h-action, links: {stress: {node: load, states: {low: nominal, high: high}}}}
events: {e: {any: [a]}, f: {any: [b]}}
"""


def text_of(study):
    return page_of(cfmnet.load_study(write("s.yaml", study)), samples=200).text


def test_a_linked_pif_has_the_link_and_the_shared_definition():
    text = text_of(LINKED)
    for said in (text, str(cfmnet.load_study("s.yaml").model("e").show())):
        assert "It follows the shared load: nominal where that is low, high where that is high." in said
        assert "Probabilities: high 0.3." in said and "must be answered" not in said
    assert "stress=high" in text and "stress=extreme" not in text
    assert "assess them under 'combinations'" in text


def test_an_assessed_pair_is_not_asked_for_again():
    text = text_of(LINKED + "combinations: {heat: {events: [f, e], levels: [low]}}\n")
    assert "use the joint HEP of the combination heat" in text and "assess them" not in text


def test_a_context_that_an_unsure_answer_rules_out_is_not_drawn():
    task = "{model: spar-h-action, answers: {stress: {state: {high: 0.7, extreme: 0.3}}}}"
    text = text_of(f"format: 1\ntasks: {{a: {task}}}\nevents: {{e: {{any: [a]}}}}\n")
    assert "Drawn: spar-h-action (stress=high; stress=extreme)." in text


@pytest.mark.slow
def test_a_fitted_model_draws_its_contexts():
    task = "{model: sacada-action, answers: {action_type: {state: discrete}}}"
    text = text_of(f"format: 1\ntasks: {{a: {task}}}\nevents: {{e: {{any: [a]}}}}\n")
    assert "Drawn: sacada-action (the HEPs of its contexts)." in text


def test_figures_are_short_and_rounded_one_way():
    text = text_of("""\
format: 1
tasks:
  switch: {hep: 0.01}
  check: {hep: 0.05, error_factor: 5, depends_on: {task: switch, level: low}}
  other: {hep: 0.01, recovery: 0.167344690342}
events: {e: {all: [switch, check]}, f: {any: [other]}}
""")
    assert ("0.05047" in text) != ("0.05048" in text)
    assert "1 − 0.16734 = 0.8327" in text
