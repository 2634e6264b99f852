"""After any edit, a result equals that of a fresh load. A damaged cache entry changes nothing."""

from dataclasses import replace
from pathlib import Path

from hypothesis import strategies as st

import cfmnet

from .models import models
from .studies import EVENTS, SAMPLES, SCREENING, link_to_workload, saved_table, share_nothing, studies
from .support import PRINTED, assert_same_totals, close, figure_after, law, said


def figures(model, evidence):
    result = model.assess(evidence, samples=500)
    return result.hep, result.mean, result.p05, result.p95


@law(models(("branches", "noisy_max", "interpolate", "ranked", "rows")), examples=3)
def test_an_edited_model_equals_a_fresh_load(case):
    model = case.model()
    before = figures(model, case.evidence)  # Fills whatever the model remembers.
    edited = model.with_node("training", probabilities={"good": 0.1, "fair": 0.1})

    def edit(keys):
        keys["nodes"]["training"]["probabilities"] = {"good": 0.1, "fair": 0.1}
        if "large" in keys.get("parameters", {}):
            keys["parameters"]["large"] = {"mean": 0.2}

    if "large" in case.keys.get("parameters", {}):
        edited = edited.with_parameter("large", mean=0.2)
    assert figures(edited, case.evidence) == figures(cfmnet.load(edited.to_dict()), case.evidence)
    if not case.frequencies:  # Else the edit replaces what was learned, and does not come before it.
        assert figures(edited, case.evidence) == figures(case.edited(edit).model(), case.evidence)
    assert figures(model, case.evidence) == before


def assert_fresh(desk, case):
    """Save a study over the one on the desk. Gives the result of a fresh load, which the page must show."""
    page, fresh = desk(case.attached()), cfmnet.load_study("on-the-desk.yaml").evaluate()
    assert figure_after("with dependence", page) == close(fresh.cut_sets["after"], PRINTED)
    for event in EVENTS:
        assert figure_after(rf"{event}\D*?", page) == close(fresh.events["mean"][event], PRINTED)
    return fresh


def test_the_desk_shows_the_means_and_the_total_of_a_fresh_load_after_each_edit(desk):
    """Each study is saved over the last, and then gets one task of another: a small edit is what a cache misses."""

    @law(studies(), studies(), st.sampled_from("abcd"), examples=2)
    def check(case, other, name):
        def take_task(keys):
            keys["tasks"][name] = other.keys["tasks"][name]
            share_nothing(keys)

        def change_figures(keys):
            for task in keys["tasks"].values():
                if "time" in task:
                    task["time"]["available"] = 25
                else:
                    task["non_recovery"] = 0.5

        for edited in (case, case.edited(change_figures), case.edited(take_task)):
            assert_fresh(desk, edited)

    check()


def test_the_desk_follows_an_edited_definition_and_an_edited_link(desk):
    """The tasks' models stay as they are, so a cache that knows a task by its model alone would miss the edit."""

    @law(studies(models(batches=(0,))), examples=1)
    def check(case):
        def sharing(frequency, complexity):
            def edit(keys):
                share_nothing(keys)
                keys["shared"] = {"workload": {"states": ["low", "high"], "probabilities": {"high": frequency}}}
                keys["tasks"]["linked"] = {"model": "spar-h-action"}
                link_to_workload(keys["tasks"]["linked"], complexity)
                keys["events"]["THIRD"] = {"any": ["linked", "e"]}

            return case.edited(edit)

        edits = [(0.2, "moderate"), (0.7, "moderate"), (0.7, "high")]
        first, second, third = (assert_fresh(desk, sharing(*edit)).events.hep["THIRD"] for edit in edits)
        assert first < second < third

    check()


@law(studies(), examples=2)
def test_the_values_that_were_held_on_attaching_outlast_an_edit(case):
    """The cut sets are made from the study's means, and attached without a word on those."""
    case, path = replace(case, held="screening"), Path("plant.yaml")
    case.save(path)
    table = saved_table(case.cut_set_table(case.evaluate().events["mean"].to_dict()))
    cfmnet.load_study(path).evaluate(cut_sets=table, attach=True, samples=SAMPLES)
    risk_model = cfmnet.load_study(path).to_dict()["risk_model"]
    edited = case.edited(lambda keys: keys["tasks"]["e"].update(evidence={"stress": "extreme", "procedures": "poor"}))
    edited = edited.edited(lambda keys: keys["events"]["FIRST"].update(floor=0.5))
    attached = edited.edited(lambda keys: keys.update(risk_model=risk_model))
    assert_same_totals(edited.evaluate(), attached.study().evaluate(samples=SAMPLES), 1e-4)


@law(studies(), examples=2)
def test_a_changed_file_of_cut_sets_is_read_again_and_named(case):
    case, path = replace(case, held="screening"), Path("plant.yaml")
    table = case.cut_set_table()
    case.save(path)
    table.to_csv("cut-sets.csv", index=False)
    cfmnet.load_study(path).evaluate(cut_sets="cut-sets.csv", screening=SCREENING, attach=True, samples=SAMPLES)
    study = cfmnet.load_study(path)
    before = study.evaluate(samples=SAMPLES)
    table.assign(probability=2 * table.probability).to_csv("cut-sets.csv", index=False)
    after = study.evaluate(samples=SAMPLES)
    assert after.cut_sets["after"] == close(2 * before.cut_sets["after"])
    assert "changed" in said(after) and "changed" not in said(before)


def test_a_damaged_cache_entry_changes_nothing(tmp_path, monkeypatch):
    @law(models(("interpolate", "noisy_max", "branches"), batches=(1,)), st.integers(1, 400), examples=3)
    def check(case, place):
        cache = tmp_path / f"cache-{len(list(tmp_path.iterdir()))}"
        monkeypatch.setenv("CFMNET_CACHE", str(cache))
        expected = figures(case.model(), case.evidence)
        for damage in (flip_a_bit, cut_short):
            for entry in cache.glob("*"):
                entry.write_bytes(damage(entry.read_bytes(), place))
                damaged.append(entry)
            assert figures(case.model(), case.evidence) == expected

    def flip_a_bit(content, place):
        """Near the end, where an archive keeps its directory, and in the middle, among the draws."""
        content = bytearray(content)
        content[-place if place % 2 else len(content) // 2] ^= 64
        return content

    def cut_short(content, place):
        return content[:-place]

    damaged = []
    check()
    assert damaged
