"""Revisions: `diff` has the figures of `study`, finds no change in another spelling, and names true causes."""

import copy

import pytest
from hypothesis import strategies as st

import cfmnet

from .studies import SAMPLES, studies
from .support import SAMPLED, close, law

EDITS = {
    "tasks.e.answers.stress": lambda keys: keys["tasks"]["e"]["evidence"].update(stress="extreme"),
    "tasks.e.answers.fitness": lambda keys: keys["tasks"]["e"]["evidence"].update(fitness="nominal"),
    "tasks.e.recovery": lambda keys: keys["tasks"]["e"].update(recovery=0.5),
    "tasks.a.text": lambda keys: keys["tasks"]["a"].update(text="Reworded."),
    "tasks.b.depends_on": lambda keys: keys["tasks"]["b"].update(depends_on={"task": "e", "level": "high"}),
    "events.SECOND.floor": lambda keys: keys["events"]["SECOND"].update(floor=0.3),
    "events.FIRST.crew": lambda keys: keys["events"]["FIRST"].update(crew="fire brigade"),
    "minimum_joint_hep": lambda keys: keys.update(minimum_joint_hep=0.01),
}


def reversed_keys(value):
    return {word: reversed_keys(value[word]) for word in reversed(value)} if isinstance(value, dict) else value


def figures(case):
    result = case.evaluate()
    return result.events["mean"].to_dict() | {"total": result.cut_sets["after"]}


def moves(old, new):
    result = cfmnet.diff(old.study(), new.study(), samples=SAMPLES).to_dict()
    return result["changes"], result["events"] | {"total": result["total"]}


@law(studies(), examples=3)
def test_another_spelling_is_no_change(case):
    def respell(keys):
        keys.update(reversed_keys(copy.deepcopy(keys)))
        for task in keys["tasks"].values():
            if evidence := task.pop("evidence", None):
                task["answers"] = {node.upper(): {"state": state} for node, state in evidence.items()}
        for event in keys["events"].values():
            kind = "any" if "any" in event else "all"
            event[kind] = [member.upper() if isinstance(member, str) else member for member in event[kind][::-1]]

    changes, found = moves(case.attached(), case.attached().edited(respell))
    assert changes == [] and not any(move["because"] for move in found.values())


@pytest.mark.slow
@law(studies(), st.lists(st.sampled_from(list(EDITS)), min_size=2, max_size=4, unique=True), examples=3)
def test_the_figures_are_those_of_study_and_the_causes_are_true(case, places):
    def with_edits(chosen):
        return case.attached().edited(lambda keys: [EDITS[place](keys) for place in chosen])

    old, new = with_edits([]), with_edits(places)
    before, after, (_, found) = figures(old), figures(new), moves(old, new)
    undone = {place: figures(with_edits([other for other in places if other != place])) for place in places}
    for name, move in found.items():
        assert (move["old"], move["new"]) == (close(before[name]), close(after[name]))
        assert move["because"] or move["old"] == close(move["new"], SAMPLED)
        assert not {"tasks.a.text", "tasks.e.answers.fitness"}.intersection(move["because"])
        for place, without in undone.items():
            if move["without"].get(place) is not None:
                assert move["without"][place] == close(without[name], SAMPLED)
            elif not any(cause.startswith(place) for cause in move["because"]):
                assert without[name] == close(after[name], SAMPLED)
