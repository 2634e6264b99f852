"""The HEP is worked out again from the printed steps alone. All models that are written here are synthetic."""

import re
from pathlib import Path

import pandas as pd
import pytest

import cfmnet
from cfmnet.desk.worksheet import live
from cfmnet.inference.queries import read_evidence
from cfmnet.kinds import KINDS
from cfmnet.model import opened_of
from tests.laws.models import TARGET_TABLES, models
from tests.laws.support import law
from tests.retracing import NUMBER, agrees, equations, evaluate, parse, retrace
from tests.support import CDM

ECA = "idheas-eca-action"
FITTED_TO_COUNTS = {"Contexts", "Debrief"}
LEVELS = ["good", "fair", "poor"]
UNSURE = {"good": 0.5, "fair": 0.3, "poor": 0.2}


def ranked(states, **table):
    return {"states": states, "ranking": states, **table}


def panel(first, second):
    return {"experts": {"Ann": first | {"weight": 2}, "Bo": second}}


def interpolated(best, *parents):
    return {"best": best, "worst": {"mean": 0.3}, "weights": dict(zip(parents, (1, 2.5), strict=True))}


def by_training(*figures):
    return [{"when": {"training": level}, "probabilities": p} for level, p in zip(LEVELS, figures, strict=True)]


LOADS = {
    "Probabilities": {"probabilities": {"good": 0.7, "fair": 0.2}},
    "Experts": {"experts": [{"good": 0.7, "fair": 0.2}, {"good": 0.5, "fair": 0.25}]},
    "Rules": {"poor": {"all": ["noisy", "training=poor"]}, "fair": {"any": ["noisy", "training=poor"]}},
    "Rows": {
        "rows": [row | {"experience": 9} for row in by_training(*({"good": p, "fair": 0.1} for p in (0.8, 0.6, 0.3)))]
    },
    "NoisyMaxTable": {
        "noisy_max": {
            "leak": {"fair": 0.01, "poor": 1e-6},
            "causes": {"noisy": {"fair": 0.3, "poor": 0.1}, "training=poor": {"poor": 0.4}},
        }
    },
    "RankedTable": {"ranked": {"weights": {"noisy": 1, "training": 2}, "variance": 0.02}},
}
TARGETS = {
    "Branches": {
        "branches": [
            {"when": {"load": "good"}, "hep": 0.001},
            {"when": {"load": ["fair", "poor"], "training": ["good", "fair"]}, "hep": {"mean": 0.02}},
            {"when": {"load": ["fair", "poor"], "training": "poor"}, "hep": 0.3},
        ]
    },
    "Rows": {"rows": by_training({"yes": 0.001}, {"yes": 0.01}, {"yes": 0.2})},
    "Multipliers": {
        "multipliers": {
            "nominal": 0.01,
            "adjust_from": 2,
            "floor": 0.002,
            "factors": {
                "load": {"good": 0.1, "fair": 3, "poor": "certain failure"},
                "training": {"good": 1, "fair": 7, "poor": 150},
            },
        }
    },
    "Weighted": {
        "weighted": {
            "lowest": 0.001,
            "base": {"training=poor": 0.2, "noisy": 0.03},
            "weights": {"load=fair": {"median": 2, "error_factor": 2}, "load=poor": 7},
        }
    },
    "NoisyMaxTable": {"noisy_max": {"leak": 1e-5, "causes": {"load=poor": {"mean": 0.1}, "training=fair": 0.02}}},
    "Interpolate": {
        "interpolate": panel(interpolated(1e-4, "load", "training"), interpolated(1e-3, "training", "load"))
    },
    "RankedTable": {"ranked": {"weights": {"load": 1, "training": 2}, "variance": 0.002}},
}
ANSWERS = {
    "open": {},
    "sure": {"noisy": "yes", "training": "fair", "load": "fair"},
    "unsure": {"noisy": "no", "training": UNSURE},
    "an effect alone": {"load": "fair"},
    "an unsure effect": {"load": UNSURE, "noisy": {"yes": 0.4, "no": 0.6}},
}


def synthetic(load, target):
    nodes = {
        "noisy": ranked(["no", "yes"], role="question", probabilities={"yes": {"mean": 0.2}}),
        "training": ranked(LEVELS, probabilities={"good": 0.6, "fair": 0.3}),
        "load": ranked(LEVELS, **load),
        "failed": {"role": "target", **target},
    }
    return cfmnet.load({"format": 1, "title": "Synthetic", "nodes": nodes})


def report(model, answers):
    model.report("r.html", answers, samples=100)
    return parse(Path("r.html").read_text())


def numbers(text):
    return {float(number) for number in re.findall(rf"(?<![\w.]){NUMBER}", text)}


def retraced_hep(calculation, answers):
    """Every equation holds, every factor of a probability is printed before it is used, and the cases add up."""
    retrace(calculation)
    steps = [row for table in calculation.all("table", "arithmetic") for row in table.rows]
    known = {1.0, *(p for answer in answers.values() if isinstance(answer, dict) for p in answer.values())}
    for label, text in steps:
        if "=" in label and "where" not in label:
            assert numbers(text.rpartition(" = ")[0]) <= known, label
        known |= numbers(text)
    if not (tables := calculation.all("table", "cases")):
        *_, (_, last), (label, hep) = steps
        assert label == "HEP" and float(hep) in outcomes(last)
        return float(hep)
    *cases, (_, hep, _) = tables[0].rows[1:]
    bold = [[cell.text for cell in row.all("b")] for row in tables[0].all("tr")[1:-1]]
    for (_, formula, equation, product, _), (chance, *own_hep) in zip(cases, bold, strict=True):
        if own_hep:
            assert numbers(formula.partition(" = ")[0]) <= known
            assert agrees(evaluate(formula.partition(" = ")[0]), chance)
            assert agrees(float(chance) * float(own_hep[0]), product)
            if ":" in equation:
                assert float(own_hep[0]) in outcomes(equation.rpartition(". ")[0].rpartition(": ")[2])
    assert agrees(sum(float(chance) for chance, *_ in bold), "1.00000")
    assert agrees(sum(float(product) for *_, product, _ in cases), hep)
    return float(hep)


def outcomes(step):
    """What the last step of an equation ends in: its formula's result, the cap, or the figure that it names."""
    if "capped at 1" in step:
        return {1.0}
    return {float(found[-1][1])} if (found := equations(step)) else numbers(step)


def check(model, answers):
    page = report(model, answers)
    calculation = page.one("div", "calculation")
    assert retraced_hep(calculation, answers) == pytest.approx(model.hep(answers), rel=1e-5)
    retrace(page, rel=2e-4)
    return page


def test_every_kind_is_retraced():
    assert {kind.__name__ for kind in KINDS} == {*LOADS, *TARGETS, *FITTED_TO_COUNTS}


PAIRS = list(zip([*LOADS, "Rules"], TARGETS, strict=True))


@pytest.mark.parametrize("load, target", PAIRS)
@pytest.mark.parametrize("sorts", [["open", "sure"], pytest.param(list(ANSWERS)[2:], marks=pytest.mark.slow)])
def test_the_printed_steps_give_the_hep(load, target, sorts):
    model = synthetic(LOADS[load], TARGETS[target])
    for answers in map(ANSWERS.get, sorts):
        if load == "Rules" and answers.get("load") == UNSURE:
            answers = {"load": UNSURE}
        text = check(model, answers).one("div", "calculation").text
        assert "inference" not in text and "by the equation" not in text and "too many" not in text


@pytest.mark.parametrize(
    "answers",
    [{}, {"several_alarms": "yes", "crew_trained": "no"}, {"training": "good"}, {"hsi": {"poor": 0.4, "good": 0.6}}],
)
def test_pifs_behind_questions(answers):
    text = check(cfmnet.load(CDM), answers).one("div", "calculation").text
    assert "too many" not in text and "inference" not in text


def test_each_case_of_an_unsure_answer_has_spar_hs_equation():
    answers = {"stress": {"extreme": 0.3, "nominal": 0.7}, "procedures": "incomplete", "ergonomics": "poor"}
    page = check(cfmnet.load("spar-h-action"), answers)
    assert "0.001 × 1000 / (0.001 × (1000 - 1) + 1) = 0.50025" in page.one("table", "cases").text
    assert "nominal × product / (nominal × (product - 1) + 1)" in page.text
    assert "learn --frequencies" not in page.text and "does not say how often each state occurs" in page.text
    assert page.one("table", "answers").text.count("no justification") == 3


def test_too_many_cases_are_said_to_be_so():
    attributes = ["c31", "c32", "c33", "c34", "mf2", "sf1"]
    page = check(cfmnet.load(ECA), {name: {"yes": 0.25, "no": 0.75} for name in attributes})
    assert "too many to list" in page.text and "All other cases" in page.text


def test_only_the_attributes_that_were_chosen_are_listed():
    page = check(cfmnet.load(ECA), {"sf3": "trained_infrequent", "c31": "yes", "mf2": {"yes": 0.5, "no": 0.5}})
    [catalogue] = (table for table in page.all("table") if table.rows[0][0] == "Attribute")
    assert [row[0] for row in catalogue.rows[1:]] == ["sf3=trained_infrequent", "c31", "mf2"]


def test_only_the_branch_that_was_taken_is_listed():
    page = check(cfmnet.load("idheas-data-dismissed"), {"valid_alternative_scenario": "no"})
    listed = {table.rows[0][0]: table.rows[1:] for table in page.all("table")}
    assert len(listed["valid_alternative_scenario"]) == len(listed["Parameter"]) == 1
    assert [row[0].split()[0] for row in listed["Node"]] == ["valid_alternative_scenario", "failed"]
    assert "still to be found" not in page.text and "averaged over" not in page.text
    assert "without bearing on this HEP: inappropriate_bias" in page.text


def test_what_lies_behind_an_answer_alone_is_not_listed():
    page = check(cfmnet.load(CDM), {"hsi": "good"})
    assert "0.9; 0.8; 0.9" not in page.text and "poor_high_poor" not in page.text and "good_high_poor" in page.text


@pytest.mark.slow
@law(models(targets=[name for name in TARGET_TABLES if name != "contexts"], batches=(0,)), examples=20)
def test_any_models_steps_give_its_hep(case):
    assert "inference" not in check(case.model(), case.evidence).one("div", "calculation").text


@pytest.mark.filterwarnings("ignore:Assumed where")
def test_a_context_that_has_learned_says_so_in_its_case():
    model = cfmnet.load("spar-h-action").learn(pd.DataFrame({"stress": ["high"], "failures": [1], "trials": [200]}))
    cases = check(model, {"stress": {"high": 0.5, "nominal": 0.5}}).one("table", "cases")
    assert ["Learned" in row[2] for row in cases.rows[1:3]] == [True, False]


def test_the_worksheet_works_out_an_unsure_answer():
    model = cfmnet.load("spar-h-action")
    answers = {"stress": {"extreme": 0.3, "nominal": 0.7}, "procedures": "incomplete", "ergonomics": "poor"}
    subject = opened_of(model).subject
    details = parse(live(subject, read_evidence(subject.network, answers))["details"])
    assert retrace(details.one(id="arithmetic")) == ["0.290075"]
    assert "Adjusted" in details.one(id="cases").text
    assert retraced_hep(details.one(id="cases"), answers) == pytest.approx(0.3 * 0.50025 + 0.7 * 0.2, rel=1e-5)


def test_a_cause_follows_from_the_hep_where_it_holds():
    model = cfmnet.load(CDM)
    table = report(model, {"training": "good"}).one("table", "causes")
    causes = table.all("tr")[1:]
    assert len(retrace(table, rel=2e-4)) == len(causes) > 3
    for cause in causes:
        answers = {"training": "good", cause.attributes["data-node"]: cause.attributes["data-state"]}
        assert agrees(model.hep(answers), re.search(rf"× ({NUMBER})", cause.text)[1])


def test_a_hep_that_has_no_steps_says_so():
    model = synthetic(LOADS["Rules"], TARGETS["Branches"]).with_target("noisy", "yes")
    assert "cannot be written out" in report(model, {"load": "fair"}).one("div", "calculation").text
