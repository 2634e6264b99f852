import datetime
from pathlib import Path

import pytest
import yaml

import cfmnet
from tests.support import ROOT, write

MODEL = """format: 1
# A synthetic model.
nodes:
  workload: {states: [low, high], probabilities: {high: 0.1}}
  alarms:
    role: question
    rows:
      - {when: {workload: low}, probabilities: {yes: 0.1}}
      - {when: {workload: high}, probabilities: {yes: 0.8}}
  failed:
    role: target
    branches:
      - {when: {workload: high}, hep: 0.1}
      - {when: {workload: low}, hep: 0.001}
"""
STUDY = """format: 1
study: Synthetic  # Revision 3
assumptions: [One crew is on shift.]
shared:
  workload: {states: [low, high], probabilities: {high: 0.3}}
  fitness:
tasks:
  read: {model: mode.yaml, text: Read the level.}
  act:
    model: spar-h-action
    answers:
      stress: {state: high, justification: Many alarms.}
    depends_on: {task: earlier, level: low}
  earlier: {hep: 0.004}
  inner: {hep: 0.002, source: Table 1 by Müller}
  witness: {model: mode.yaml, evidence: {alarms: yes}, text: Elsewhere.}
  apart:
    model: spar-h-action
    answers:
      fitness: {state: degraded, justification: Night shift.}
      complexity: {state: high}
events:
  part: {any: [inner], cue: An alarm}
  signed:
    any: [read, act, part]
    success_criteria: Two valves are open.
    assumptions: [The valves work.]
  other: {any: [witness, apart], text: Another event.}
"""


@pytest.fixture
def signed(cli):
    write("mode.yaml", MODEL)
    write("study.yaml", STUDY)
    return cli("study", "study.yaml", "--sign-off", "signed", "--by", "A synthetic name")


def state(path="study.yaml", event="signed"):
    findings = cfmnet.load_study(path).check().findings
    return [f["topic"] for f in findings if f["subject"] == event and "review" in f["topic"]]


def test_a_sign_off_is_written_into_the_file_and_says_what_it_is(signed):
    text = Path("study.yaml").read_text()
    review = yaml.safe_load(text)["events"]["signed"]["review"]
    assert (review["by"], str(review["date"])) == ("A synthetic name", str(datetime.date.today()))
    assert float(review["mean"]) == pytest.approx(signed["events"]["signed"]["mean"], rel=1e-5)
    assert set(STUDY.splitlines()) < set(text.splitlines())
    assert any("not a signature" in note for note in signed["notes"])
    assert (state(), state(event="other")) == ([], ["unreviewed"])


def test_any_change_behind_the_event_makes_it_stale(signed):
    for old, new in [
        ("state: high, just", "state: extreme, just"),
        ("Many alarms.", "Few alarms."),
        ("Read the level.", "Read the pressure."),
        ("Two valves", "Three valves"),
        ("The valves work.", "The valves may stick."),
        ("high: 0.3", "high: 0.30001"),
        ("state: degraded", "state: nominal"),
        ("Night shift.", "Day shift."),
        ("hep: 0.004", "hep: 0.0040001"),
        ("Table 1", "Table 2"),
        ("An alarm", "A call"),
        ("alarms: yes", "alarms: no"),
        ("level: low", "level: zero"),
    ]:
        changed = write("changed.yaml", Path("study.yaml").read_text().replace(old, new))
        review = cfmnet.load_study(changed)._opened.reviews()["signed"]
        assert "has changed since" in review.why_stale, new
    write("mode.yaml", MODEL.replace("hep: 0.001", "hep: 0.0010001"))
    assert state() == ["stale_review"]


def test_a_change_elsewhere_or_in_spelling_leaves_it_standing(signed):
    text = Path("study.yaml").read_text()
    for old, new in [
        ("Revision 3", "Revision 4"),
        ("study: Synthetic", "study: Renamed"),
        ("Another event.", "Yet another."),
        ("Elsewhere.", "Far away."),
        ("complexity: {state: high}", "complexity: {state: moderate}"),
        ("hep: 0.004", "hep: 4e-3"),
        ("by Müller", "by\u00a0Mu\u0308ller"),
        ("[read, act, part]", "[Part, act, READ]"),
        ("state: high, just", "state: High, just"),
        ("evidence: {alarms: yes}", "answers: {alarms: {state: yes}}"),
        ("cue: An alarm", "cue: An alarm, kind: post-initiator, review: {by: Somebody}"),
        ("tasks:\n", "tasks:\n  first: {model: spar-h-diagnosis}\n"),
    ]:
        assert old in text
        text = text.replace(old, new)
    write("study.yaml", text)
    write("mode.yaml", MODEL.replace("A synthetic model", "A new comment"))
    Path("moved").mkdir()
    cfmnet.load_study("study.yaml").save("moved/study.yaml")
    assert state() == state("moved/study.yaml") == []


def test_a_release_leaves_it_standing_only_if_it_keeps_the_hep(cli, monkeypatch):
    model = (ROOT / "models" / "spar-h-action.yaml").read_text()
    write("study.yaml", "format: 1\ntasks: {act: {model: spar-h-action}}\nevents: {signed: {any: [act]}}")
    cli("study", "study.yaml", "--sign-off", "signed", "--by", "A synthetic name")
    Path("release").mkdir()
    for module in ("formats.bundled", "opened.contents"):
        monkeypatch.setattr(f"cfmnet.{module}.bundled", lambda kind: {"spar-h-action": Path("release/m.yaml")})
    write("release/m.yaml", model.replace("How much stress", "How much strain"))
    assert state() == []
    assert "nominal: 0.001" in model
    write("release/m.yaml", model.replace("nominal: 0.001", "nominal: 0.002"))
    assert state() == ["stale_review"]


def test_a_review_that_is_copied_or_has_no_hash_is_stale():
    write("study.yaml", "format: 1\ntasks: {a: {hep: 0.1}}\nevents: {signed: {any: [a]}}")
    study = cfmnet.load_study("study.yaml")
    study.evaluate(sign_off="signed", by="A synthetic name")
    data = study.to_dict()
    data["events"] |= {"copy": data["events"]["signed"], "typed": {"any": ["a"], "review": {"by": "Somebody"}}}
    assert [state(data, event) for event in data["events"]] == [[], ["stale_review"], ["stale_review"]]


def test_an_event_is_signed_off_beside_unfinished_ones_but_not_unfinished_itself(cli):
    write("study.yaml", "format: 1\ntasks: {a: {hep: 0.1}, b: {}}\nevents: {signed: {any: [a]}, B: {any: [b]}}")
    assert "Give b" in cli.refuses("study", "study.yaml", "--sign-off", "B", "--by", "Somebody")
    assert "Give b" in cli.refuses("study", "study.yaml", "--sign-off", "B", "--by", "Somebody", "--event", "signed")
    assert "--by" in cli.refuses("study", "study.yaml", "--sign-off", "signed")
    assert "--sign-off" in cli.refuses("study", "study.yaml", "--by", "Somebody")
    assert "what-if" in cli.refuses("study", "study.yaml", "signed=0.5", "--sign-off", "signed", "--by", "Somebody")
    assert "bundled" in cli.refuses("study", "synthetic-plant", "--sign-off", "refill", "--by", "Somebody")
    cli("study", "study.yaml", "--sign-off", "signed", "--by", "Null: a, {b} #c")
    assert cfmnet.load_study("study.yaml").to_dict()["events"]["signed"]["review"]["by"] == "Null: a, {b} #c"
    assert state() == []


def test_a_sign_off_keeps_the_file_as_notepad_saved_it(cli):
    before = "\ufeffformat: 1\r\ntasks: {a: {hep: 0.1}}\r\nevents:\r\n  signed:\r\n    any: [a]\r\n".encode()
    Path("study.yaml").write_bytes(before)
    cli("study", "study.yaml", "--sign-off", "signed", "--by", "Somebody")
    assert Path("study.yaml").read_bytes().startswith(before) and state() == []
