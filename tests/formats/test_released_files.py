"""Files saved in a released format must keep opening, with the same results. Never edit those in tests/frozen."""

import json
import pickle
from pathlib import Path
from statistics import NormalDist

import jsonschema
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from ruamel.yaml import YAML

import cfmnet
from cfmnet.formats.yaml_reader import parse_yaml
from cfmnet.formats.yaml_writer import dump_yaml
from scripts.write_schemas import KINDS, schema
from tests.support import ROOT

FROZEN = ROOT / "tests" / "frozen"
FILES = sorted([*(ROOT / "models").rglob("*.yaml"), *FROZEN.glob("*.yaml")])


def test_format_1_with_every_kind_of_table(cli):
    model = FROZEN / "format-1-model.yaml"
    assert cli("hep", model, "load=high", "panel=poor", "shift=night")["hep"] == approx((2 + 3) / (10 + 20))
    assert cli("hep", model, "load=low", "panel=good", "shift=day")["hep"] == approx(1e-4)
    assert cli("hep", model)["hep"] == approx(0.0278921716, rel=1e-6)  # As the first release gave it.


def test_format_1_fitted_and_multiplier_models(cli):
    fitted = FROZEN / "format-1-fitted.yaml"
    assert cli("hep", fitted, "board=busy")["hep"] == approx((0.01 * 50 + 2 + 1) / (50 + 20 + 5))
    causes = {one["state"]: one["posterior"] for one in cli("diagnose", fitted, "board=busy")["causes"]}
    assert causes["missed"] == approx((2 + 3 * 2 / 3) / (2 + 3))
    assert cli("hep", FROZEN / "format-1-multipliers.yaml", "stress=high")["hep"] == approx(0.002)


def test_release_0_2_tables_from_a_few_numbers(cli):
    model = FROZEN / "release-0.2-model.yaml"
    assert cli("hep", model, "attention=lost", "readiness=poor")["hep"] == approx(0.25 * 0.1 + 0.75 * 0.4)
    assert cli("hep", model, "load=high", "--target", "attention=lost")["hep"] == approx(1 - 0.99 * 0.9)


def test_release_0_2_weighted_and_fitted_models(cli):
    found = cli("hep", FROZEN / "release-0.2-weighted.yaml", "novel=yes", "light=dark", "noise=yes")
    assert found["hep"] == approx(0.02 * (1 + 2 + 1)) and any("Two sources differ" in note for note in found["notes"])
    found = cli("hep", FROZEN / "release-0.2-fitted.yaml", "board=busy", "shift=night")
    # That release gave 0.0495, under a prior that allowed no large effect. The file holds counts, which are whole.
    assert found["hep"] == approx(0.058, rel=0.06)
    counts = cfmnet.load(FROZEN / "release-0.2-fitted.yaml")._opened.posterior.fitted.records
    assert (counts.failures.tolist(), counts.trials.tolist()) == ([6, 1, 3], [100, 150, 120])


def test_release_0_2_study_and_assessment(cli):
    found = cli("study", FROZEN / "release-0.2-study.yaml")
    first, second, third = 0.1 * (0.02 + 0.001), 0.02 * 0.5 * 0.5, 0.25 * 0.02 + 0.75 * 0.001
    assert [event["mean"] for event in found["events"].values()] == approx([first, second, third], rel=1e-3)
    assert found["combinations"]["both"]["joint"] == approx(first * (1 + second) / 2, rel=1e-3)
    cli("report", FROZEN / "release-0.2-assessment.yaml", "-o", "r.html")
    assert all(words in Path("r.html").read_text() for words in ("A synthetic name", "a question that is gone"))


def test_format_1_study_and_assessment(cli):
    events = cli("study", FROZEN / "format-1-study.yaml")["events"]
    assert events["both"]["hep"] == approx(0.002 * 0.5 * (1 + 6 * 0.01) / 7)
    assert events["lost"]["mean"] == 0.1
    cli("report", FROZEN / "format-1-assessment.yaml", "-o", "r.html")
    page = Path("r.html").read_text()
    assert "A synthetic reason." in page and 'data-figure="hep">0.00200<' in page


@pytest.mark.parametrize("kind", KINDS)
def test_the_schemas_are_up_to_date(kind):
    saved = json.loads((ROOT / "schemas" / f"{kind}.schema.json").read_text())
    assert saved == schema(kind), "Run: python scripts/write_schemas.py"
    assert not jsonschema.Draft202012Validator(saved).is_valid({"format": 1, "node": {}})


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_an_editors_yaml_reader_and_the_schema_accept_our_files(path):
    data = json.loads(json.dumps(YAML(typ="safe", pure=True).load(path)))
    jsonschema.validate(data, schema("study" if "tasks" in data else "assessment" if "answers" in data else "model"))


words = st.sampled_from(["yes", "null", "~", "1e-5", "a: b", "# x", "- x", "*x", "'", '"', "---", "é", "%", "x" * 130])


@given(st.lists(st.text() | st.lists(words, max_size=40).map(" ".join), max_size=5))
def test_any_text_is_written_so_that_it_reads_back(texts):
    data = {"limits": texts, "nodes": {f"n{i}": {"text": text, "states": texts} for i, text in enumerate(texts)}}
    assert parse_yaml(dump_yaml(data), "").data == data


def test_models_that_the_first_release_pickled():
    own, asked, fitted, learned = pickle.loads((FROZEN / "release-0.1-models.pickle").read_bytes())
    assert (own.hep(), asked.hep()) == approx((0.0119085570182, 0.90167), rel=1e-4)
    assert (fitted.hep({"board": "busy"}), learned.hep()) == approx((3.5 / 75, 0.0278921716))
    assert pickle.loads(pickle.dumps(asked)).hep() == asked.hep()


@given(st.lists(words | st.sampled_from(["?", "*2.5", "a b", "a, b", "a]", "5-12", "x'"]), min_size=1, max_size=4))
def test_a_long_table_of_records_reads_as_a_short_one_does(cells):
    data = {"learned": [{"rows": [[*cells, str(i)] for i in range(60)], "source": "after"}]}
    document = parse_yaml(dump_yaml(data), "")
    assert document.data == data
    assert [document.place(("learned", 0, *path)) for path in (("rows", 59), ("source",))] == [", line 62", ", line 63"]


def test_files_of_release_0_3(cli):
    high, heps = (0.2 + 3) / (1 + 9), (1 / 106, 3 / 13)
    reading = (1 - high) * heps[0] + high * heps[1]
    model = cfmnet.load(FROZEN / "release-0.3-model.yaml")
    assert (model.hep(), model.hep({"workload": 7.5})) == approx((reading, heps[1]))
    study = cli("study", FROZEN / "release-0.3-study.yaml", "--samples", 1000)
    acting = 0.001 * (1 + high)
    assert [study["events"][name]["mean"] for name in ("reading", "acting")] == approx([reading, acting])
    assert study["combinations"]["hurried"]["joint"] == approx(0.003 * 5 * acting)
    # The same crew, close in time and in another place: high dependence.
    assert study["cut_sets"]["after"] == approx(0.01 * reading * (1 + acting) / 2 + 0.01 * reading)


def test_files_of_release_0_4(cli):
    study = cfmnet.load_study(FROZEN / "release-0.4-study.yaml")
    high = 0.25 * 0.9 / (0.25 * 0.9 + 0.75 * 0.1)
    acting, late = 0.001 * 1.5 * (1 + high) * 0.5, NormalDist().cdf(-2)
    means = study.evaluate(event=["reading", "acting", "restoring"]).events["mean"]
    assert list(means) == approx([0.001 * (1 - high) + 0.1 * high, 1 - (1 - acting) * (1 - late), 0.003 * 0.55])
    assert [finding for finding in study.check().findings if "review" in finding["topic"]] == []
    assert study.to_dict()["events"]["acting"]["assumptions"] == ["The way is lit."]
    assert "Two procedures run at once." in cli.text("show", FROZEN / "release-0.4-model.yaml")
