"""A question has one `hep` and one `mean`, wherever it is asked. A study's exports and totals use `mean`."""

import math
from pathlib import Path
from xml.etree import ElementTree

import pandas as pd
from pgmpy.inference import VariableElimination

import cfmnet

from .models import models
from .studies import EVENTS, SAMPLES, studies
from .support import CASES, PRINTED, SAMPLED, close, figure_after, law, small_case


def as_cell(answer):
    return ",".join(f"{state}:{p}" for state, p in answer.items()) if isinstance(answer, dict) else answer


@law(models(), examples=10)
def test_a_model_gives_one_hep_and_one_mean(case):
    model, evidence = case.model(), case.evidence
    hep, result = model.hep(evidence), model.assess(evidence)
    cases = pd.DataFrame([{"training": None} | {node: as_cell(answer) for node, answer in evidence.items()}])
    keys = {"format": 1, "tasks": {"t": {"model": "m", "evidence": evidence}}, "events": {"E": {"any": ["t"]}}}
    event = cfmnet.load_study(keys, models={"m": model}).evaluate(samples=SAMPLES).events.loc["E"]
    heps = {
        "assess": result.hep,
        "heps": model.heps(cases).iloc[0],
        "cases": model.assess_cases(cases).cases.hep.iloc[0],
        "diagnose": model.explain(result.assumed | evidence).hep,
        "study": event.hep,
        "advise": model.advise(evidence, samples=100).hep,
    }
    assert heps == dict.fromkeys(heps, close(hep))
    if result.mean is not None:
        assert event["mean"] == close(result.mean, SAMPLED)


def test_advice_gives_the_hep_with_an_unsure_answer_on_a_rule():
    model, evidence = cfmnet.load(CASES / "then-reduce.yaml"), {"env": {"good": 0.7, "poor": 0.3}}
    assert model.advise(evidence, samples=100).hep == close(model.hep(evidence))


@law(models(unsure=False), examples=8)
def test_an_exported_network_gives_the_hep(case):
    model, evidence = case.model(), case.assumed | case.evidence
    in_pgmpy = VariableElimination(model.network).query(["failed"], evidence, show_progress=False)
    assert in_pgmpy.get_value(failed="yes") == close(model.hep(evidence), 1e-6)
    model.save("exported.xdsl")
    assert cfmnet.load("exported.xdsl", target=model.target).hep(evidence) == close(model.hep(evidence), 1e-6)


@law(models(), examples=3)
def test_a_models_report_shows_the_hep(case):
    model = case.model()
    model.report("report.html", case.evidence, samples=200)
    assert figure_after("HEP", Path("report.html").read_text()) == close(model.hep(case.evidence), PRINTED)


@law(models(batches=(1, 2)), examples=8)
def test_a_learned_models_hep_is_its_mean(case):
    result = case.model().assess(case.evidence)
    assert result.hep == close(result.mean, SAMPLED)


def test_three_factors_that_fit_20_of_1000_give_their_mean():
    result = small_case("product").assess({"stress": "high", "hsi": "poor"})
    assert result.hep == close(result.mean, SAMPLED)


@law(studies(), examples=8)
def test_a_studys_exports_and_totals_use_the_mean(case):
    result = case.evaluate(output="events.csv", open_psa="events.xml")
    means, table = result.events["mean"], pd.read_csv("events.csv", index_col="name")
    assert table["mean"][EVENTS].tolist() == close(means[EVENTS].tolist(), 1e-5)
    for event in ElementTree.parse("events.xml").iter("define-basic-event"):
        figures = [float(number.get("value")) for number in event.iter("float")]
        if event.find("histogram") is None:
            mean = figures[0] / sum(figures) if event.find("beta-deviate") is not None else figures[0]
            assert mean == close(table["mean"][event.get("name")], 1e-4)
    at_means = sum(1e-3 * math.prod(means[list(events)]) for events in case.cut_sets)
    assert result.cut_sets["at_means"] == close(at_means)


@law(studies(), examples=4)
def test_a_study_gives_one_hep_and_one_mean(case):
    study = case.study()
    first = study.evaluate(samples=SAMPLES).events.loc["FIRST"]
    alone = study.evaluate(event="FIRST", samples=SAMPLES).events.loc["FIRST"]
    assert (alone.hep, alone["mean"]) == (close(first.hep), close(first["mean"]))
    assert study.explain("FIRST").hep == close(first.hep)
    assert study.advise("FIRST", samples=SAMPLES).hep == close(first.hep)
    study.report("report.html", samples=SAMPLES)
    assert figure_after("FIRST", Path("report.html").read_text()) == close(first["mean"], PRINTED)
