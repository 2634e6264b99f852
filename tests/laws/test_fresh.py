"""After any edit, a result equals that of a fresh load. A damaged cache entry changes nothing."""

from hypothesis import strategies as st

import cfmnet

from .models import models
from .studies import EVENTS, studies
from .support import PRINTED, close, figure_after, law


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


def test_the_desk_shows_the_means_of_a_fresh_load_after_each_edit(desk):
    """Each study is saved over the last, and then gets one task of another: a small edit is what a cache misses."""

    @law(studies(), studies(), st.sampled_from("abcd"), examples=2)
    def check(case, other, name):
        def take_task(keys):
            keys["tasks"][name] = other.keys["tasks"][name]
            keys.pop("shared", None)

        def change_figures(keys):
            for task in keys["tasks"].values():
                if "time" in task:
                    task["time"]["available"] = 25
                else:
                    task["non_recovery"] = 0.5

        for edited in (case, case.edited(change_figures), case.edited(take_task)):
            page, fresh = desk(edited), cfmnet.load_study("on-the-desk.yaml").evaluate().events
            for event in EVENTS:
                assert figure_after(rf"{event}\D*?", page) == close(fresh["mean"][event], PRINTED)

    check()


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
