"""What the desk's fields do to a study's data, and how they refuse."""

import json
from pathlib import Path

import pytest

from cfmnet.desk import fields
from cfmnet.desk.study_desk import Desk
from cfmnet.desk.study_file import StudyFile
from tests.support import write

STUDY = """\
# Synthetic
format: 1
tasks:
  open: {model: spar-h-action}
  check: {hep: {median: 0.0020, error_factor: 3.162, family: lognormal, source: A guess}, non_recovery: 0.1}
  in_time: {time: {available: 30, required: 10}}
events:
  cooling: {any: [open]}
  both: {any: [check, in_time]}
combinations:
  pair: {events: [cooling, both], levels: [low], justification: One crew.}
"""
HEP, AVAILABLE = "tasks/check/hep", "tasks/in_time/time/available"


@pytest.fixture
def file():
    write("s.yaml", STUDY)
    return StudyFile(Path("s.yaml"), new=False)


def enter(file, path, value):
    data = file.draft()
    fields.write(file.study, data, path.split("/"), value if isinstance(value, str) else json.dumps(value))
    file.change(data, "a test")
    return fields.read(file.study, path.split("/"))


def test_plain_fields_go_into_the_file_and_out_again(file):
    for path, typed, shown in [
        ("events/both/floor", "1 in 100 000", "1e-5"),
        ("events/both/at", "0", "0"),
        ("events/both/crew", " shift\u00a0 A ", "shift A"),
        ("events/both/own_cue", "no", "no"),
        ("events/both/assumptions", "One.\n\n Two. ", "One.\nTwo."),
        ("dependence/close_within", "1 440", "1440"),
        ("combinations/pair/minimum", "0,01 %", "0.0001"),
        ("minimum_joint_hep", "1E-6", "1e-6"),
    ]:
        assert enter(file, path, typed) == shown
        assert enter(file, path, "") == ""
    assert file.data == StudyFile(Path(write("other.yaml", STUDY)), new=False).data


def test_a_box_that_was_not_touched_keeps_its_spelling_and_the_figure_its_source(file):
    enter(file, HEP, {"form": "lognormal_median", "median": "0.0020", "error_factor": "5,0"})
    assert file.data["tasks"]["check"]["hep"] == {
        "median": "0.0020",
        "error_factor": "5",
        "family": "lognormal",
        "source": "A guess",
    }


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        (HEP, {"form": "point", "value": "5"}, "5 is not a probability"),
        (HEP, {"form": "point", "value": "1:1000"}, "two ways"),
        (HEP, {"form": "point", "value": "1e-999"}, "too small"),
        (HEP, {"form": "beta", "mean": "0.1", "error_factor": "1"}, "Error factor: 1 is too small"),
        (HEP, {"form": "beta", "mean": "0.1", "error_factor": ""}, "Fill in “Error factor”"),
        ("tasks/check/recovery", {"word": "non_recovery", "form": "beta"}, "Fill in “Mean”"),
        (AVAILABLE, {"form": "point", "value": "1:30"}, "two ways"),
        (AVAILABLE, {"form": "point", "value": "1,000"}, "two ways"),
        (AVAILABLE, {"form": "point", "value": "5 %"}, "not a number"),
        (AVAILABLE, {"form": "point", "value": "\u22125"}, "negative"),
        (AVAILABLE, {"form": "lognormal_range", "p05": "30", "p95": "20"}, "“95 %” must be above “5 %”"),
        (AVAILABLE, {"form": "lognormal_median", "median": "3", "error_factor": "2000"}, "“Error factor” must be"),
        ("events/both/floor", "100 %", "“Least HEP” must be below 1"),
        ("tasks/open/answers/stress/state", "high:abc,nominal:0.7", "high: 'abc' is not a probability"),
        ("events/both/basic_event", "cooling", "Give each a “Name in the risk model” of its own"),
        ("risk_model/name", "Core damage", "Attach cut sets first"),
    ],
)
def test_a_refusal_is_in_the_words_of_the_page(file, path, value, words):
    desk, value = Desk(file), value if isinstance(value, str) else json.dumps(value)
    asked = {"path": path.split("/"), "value": value, "was": fields.read(file.study, path.split("/"))}
    said = desk.once(asked, lambda: desk.set_field(asked))["refused"]
    assert words in said and "s.yaml" not in said and "_" not in said
    assert Path("s.yaml").read_text() == STUDY
