"""A study's warnings are among its findings, and a sign-off stands until something behind its event changes."""

from pathlib import Path

import cfmnet

from .studies import EVENTS, studies
from .support import law


def stale(study):
    return {finding["subject"] for finding in study.check().findings if finding["topic"] == "stale_review"}


@law(studies(), examples=2)
def test_a_sign_off_outlasts_saving_and_goes_stale_with_the_tasks_behind_its_event(case):
    case.save(Path("study.yaml"))
    study = cfmnet.load_study("study.yaml")
    result = study.evaluate(sign_off=EVENTS, by="A synthetic name")
    texts = [finding["text"] for finding in study.check().findings]
    assert [warning for warning in result.warnings if not any(warning.endswith(text) for text in texts)] == []
    keys = study.to_dict()
    assert stale(cfmnet.load_study(keys)) == set()
    keys["tasks"]["a"]["text"] = "Reworded."

    def holds_a(member):
        if isinstance(member, dict):
            return any(map(holds_a, member.get("any") or member["all"]))
        if member in keys["events"]:
            return holds_a(keys["events"][member])
        earlier = keys["tasks"][member].get("depends_on")
        return member == "a" or bool(earlier and holds_a(earlier["task"]))

    assert stale(cfmnet.load_study(keys)) == set(filter(holds_a, EVENTS))
