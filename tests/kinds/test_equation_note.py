"""Every table from an equation says when records have narrowed an interval through it. All numbers are synthetic."""

import pandas as pd
import pytest

import cfmnet

HEP, FACTOR = {"mean": 0.01, "error_factor": 3}, {"median": 4, "error_factor": 2}
TABLES = {
    "weighted": {"lowest": HEP, "weights": {"rushed": FACTOR}},
    "multipliers": {"nominal": HEP, "factors": {"rushed": {"yes": FACTOR, "no": 1}}},
    "noisy_max": {"leak": HEP, "causes": {"rushed": 0.1}},
}


@pytest.mark.parametrize("kind", TABLES)
def test_the_note_comes_with_the_records(kind):
    # Other parameters stand first, so that a figure's place in its table is not its place in the model.
    nodes = {"rushed": {"probabilities": {"yes": 0.3}}, "failed": {"role": "target", kind: TABLES[kind]}}
    model = cfmnet.load({"format": 1, "nodes": nodes, "parameters": dict.fromkeys("abc", HEP)})
    model.learn(pd.DataFrame({"rushed": ["yes", "no"], "failures": [3, 1], "trials": [50, 90]}), output="learned.yaml")
    notes = [" ".join(each.assess({"rushed": "yes"}).notes) for each in (model, cfmnet.load("learned.yaml"))]
    assert ["which it takes as true" in text for text in notes] == [False, True]
