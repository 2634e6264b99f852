"""A question has one `hep` and one `mean`, wherever it is asked. A study's exports and totals use `mean`."""

import math
from pathlib import Path
from xml.etree import ElementTree

import pandas as pd
from hypothesis import strategies as st
from pgmpy.inference import VariableElimination

import cfmnet

from .models import models
from .studies import EVENTS, PUMP, SAMPLES, studies
from .support import (
    CASES,
    PRINTED,
    SAMPLED,
    close,
    figure_after,
    importance,
    law,
    sampling_error,
    small_case,
    tolerance,
)


def as_cell(answer):
    return ",".join(f"{state}:{p}" for state, p in answer.items()) if isinstance(answer, dict) else answer


@law(models(), examples=7)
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


@law(models(unsure=False), examples=5)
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


@law(models(batches=(1, 2)), examples=5)
def test_a_learned_models_hep_is_its_mean(case):
    result = case.model().assess(case.evidence)
    assert result.hep == close(result.mean, SAMPLED)


def test_three_factors_that_fit_20_of_1000_give_their_mean():
    result = small_case("product").assess({"stress": "high", "hsi": "poor"})
    assert result.hep == close(result.mean, SAMPLED)


@law(studies(), examples=4)
def test_a_studys_exports_and_totals_use_the_mean(case):
    result = case.evaluate(output="events.csv", open_psa="events.xml")
    means, table = result.events["mean"], pd.read_csv("events.csv", index_col="name")
    assert table["mean"][list(map(case.basic_event, EVENTS))].tolist() == close(means[EVENTS].tolist(), 1e-5)
    for event in ElementTree.parse("events.xml").iter("define-basic-event"):
        figures = [float(number.get("value")) for number in event.iter("float")]
        if event.find("histogram") is None:
            mean = figures[0] / sum(figures) if event.find("beta-deviate") is not None else figures[0]
            assert mean == close(table["mean"][event.get("name")], 1e-4)
    at_means = sum(PUMP * math.prod(means[list(events)]) for events in case.cut_sets)
    assert result.cut_sets["at_means"] == close(at_means)


@law(studies(), examples=3)
def test_a_study_gives_one_hep_and_one_mean(case):
    study = case.study()
    first = study.evaluate(samples=SAMPLES).events.loc["FIRST"]
    alone = study.evaluate(event="FIRST", samples=SAMPLES).events.loc["FIRST"]
    assert (alone.hep, alone["mean"]) == (close(first.hep), close(first["mean"]))
    assert study.explain("FIRST").hep == close(first.hep)
    assert study.advise("FIRST", samples=SAMPLES).hep == close(first.hep)
    study.report("report.html", samples=SAMPLES)
    assert figure_after("FIRST", Path("report.html").read_text()) == close(first["mean"], PRINTED)


@law(studies(), st.sampled_from(EVENTS), examples=8)
def test_an_event_has_its_hep_as_a_model_in_pgmpy_and_when_verified(case, event):
    study = case.study()
    keys = study.evaluate(event=event, samples=SAMPLES // 100, verify=True).to_dict()
    result, verified = keys["events"][event], keys["verified"][event]
    model, exact = study.model(event), tolerance(case.model_case)
    assert model.hep() == close(result["hep"], exact)
    if verified["hep"] is not None:
        assert verified["hep"] == close(result["hep"], 1e-6)
    else:  # The tables of a learned model need not give the mean over its posterior.
        assert case.tasks_with_drawn_model and (case.model_case.batches or case.model_case.is_sampled)
        return
    node, state = model.target
    in_pgmpy = VariableElimination(model.network).query([node], show_progress=False)
    assert in_pgmpy.get_value(**{node: state}) == close(result["hep"], 1e-6)


@law(studies(), examples=4)
def test_the_total_fussell_vesely_and_the_adjusted_cut_sets_follow_from_the_joint_heps(case):
    result = case.evaluate(adjusted="adjusted.csv")
    totals = result.cut_sets
    heps = {frozenset([event]): mean for event, mean in result.events["mean"].items()}
    heps |= {frozenset(combination["events"]): combination["joint"] for combination in totals["combinations"]}
    for combination in result.to_dict()["combinations"].values():
        assert heps.get(frozenset(combination["events"]), combination["joint"]) == close(combination["joint"])
    values = {events: PUMP * heps[frozenset(events)] for events in case.cut_sets}
    assert totals["after"] == close(sum(values.values()))
    for event, row in importance(result).items():
        with_the_event = sum(value for events, value in values.items() if event in events)
        assert row["fussell_vesely"] == close(with_the_event / totals["after"])
    assert sorted(pd.read_csv("adjusted.csv").probability) == close(sorted(values.values()), 1e-5)


@law(studies(), examples=3)
def test_the_adjusted_cut_sets_and_our_basic_events_give_the_total(case):
    """As the risk model's own program would work it out, from the names in one file and the figures in the other."""
    total = case.evaluate(adjusted="adjusted.ftc", output="events.bei").cut_sets["after"]
    rows = [line.split(",") for line in Path("events.bei").read_text().splitlines() if line[:1] != "*" and "," in line]
    figures = {"PUMP": PUMP} | {row[0].strip().upper(): float(row[5]) for row in rows}
    listing = "".join(Path("adjusted.ftc").read_text().partition("=")[2].partition("^EOS")[0].upper().split())
    cut_sets = [cut_set.split("*") for cut_set in listing.removesuffix(".").split("+")]
    assert sum(math.prod(figures[name] for name in names) for names in cut_sets) == close(total, 2e-3)


@law(studies(), st.sampled_from(EVENTS[:2]), examples=4)
def test_raw_is_the_total_with_the_event_at_1(case, event):
    result, failed = case.evaluate(), case.evaluate({event: 1})
    ratio = failed.cut_sets["after"] / result.cut_sets["after"]
    assert failed.events["mean"][event] == 1
    assert importance(result)[event]["raw"] == close(ratio, sampling_error(result, failed))


@law(studies(), examples=3)
def test_the_total_of_an_improvement_is_that_of_its_what_if(case):
    case = case.attached()
    result, advice = case.evaluate(), case.study().advise(samples=SAMPLES).to_dict()
    assert advice["improvements"] or "THIRD" not in importance(result) or result.events.floored["THIRD"]
    for improvement in advice["improvements"][:2]:
        what_if = case.evaluate({improvement["node"]: improvement["state"]})
        assert improvement["total"] == close(what_if.cut_sets["after"], sampling_error(result, what_if))
        assert improvement["total"] <= result.cut_sets["after"]


@law(studies(), examples=2)
def test_a_studys_report_shows_the_total(case):
    case = case.attached()
    case.study().report("report.html", samples=SAMPLES)
    shown = figure_after("with dependence", Path("report.html").read_text())
    assert shown == close(case.evaluate().cut_sets["after"], PRINTED)
