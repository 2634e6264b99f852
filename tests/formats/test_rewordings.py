"""A release may reword a bundled model. The assessments that earlier releases saved must still fit it, and only it."""

import csv
import shutil
from pathlib import Path

import pytest

import cfmnet
from cfmnet.desk.server import create_app
from cfmnet.formats.files import text_digest
from cfmnet.formats.rewordings import earlier_digests, rewordings
from cfmnet.formats.yaml_reader import parse_yaml
from tests.support import BUNDLED, ROOT, write

HOME = "http://127.0.0.1:8765"
SAVED = sorted((ROOT / "tests" / "frozen").glob("release-*-spar-h-*-assessment.yaml"))
HASHES = list(csv.DictReader((Path(__file__).parent / "bundled-hashes.csv").read_text().splitlines()))
WORDS = {"title", "text", "label", "source", "limits", "guidance"}


def text_of(name):
    return (ROOT / "models" / f"{name}.yaml").read_text(encoding="utf-8")


def as_in_release_0_3(name):
    text = text_of(name)
    for rewording in rewordings():
        text = text.replace(rewording.after, rewording.before)
    return text


def study_of(assessment, model=None):
    task = {"assessment": str(assessment)} | ({"model": model} if model else {})
    return cfmnet.load_study({"format": 1, "tasks": {"t": task}, "events": {"e": {"any": ["t"]}}})


def loaded_in_worksheet(model, assessment):
    client = create_app([cfmnet.load(model)], 8765).test_client()
    return client.post(f"/{Path(model).stem}/load", base_url=HOME, data=assessment.read_bytes()).json


@pytest.mark.parametrize("name", BUNDLED)
def test_every_hash_that_a_bundled_model_has_had_is_dealt_with(name):
    text, rows = text_of(name), [row for row in HASHES if row["model"] == name]
    assert rows and rows[-1]["sha256"] == text_digest(text), (
        f"{name} has changed. Keep its rows in bundled-hashes.csv, and add one with {text_digest(text)}."
    )
    fitting = {text_digest(text), *earlier_digests(text)}
    assert [row["sha256"] in fitting for row in rows] == [row["fits"] == "yes" for row in rows], (
        "If only words have changed, add them to cfmnet/formats/rewordings.yaml. If a question, a state or a figure "
        "has, earlier assessments no longer fit: set 'fits' to no."
    )


def test_a_rewording_changes_nothing_but_words():
    def without_words(text):
        data = parse_yaml(text, "model").data
        for keys in (data, *data["nodes"].values(), *data.get("parameters", {}).values()):
            for word in WORDS:
                keys.pop(word, None)
        return data

    texts = {name: text_of(name) for name in BUNDLED}
    for model, before, after in rewordings():
        assert texts[model].count(after) == 1
        later, texts[model] = texts[model], texts[model].replace(after, before)
        assert without_words(texts[model]) == without_words(later)


@pytest.mark.parametrize("assessment", SAVED, ids=lambda path: path.stem)
def test_an_assessment_of_an_earlier_release_opens_as_it_did(cli, assessment):
    name, nominal = ("spar-h-action", 0.001) if "action" in assessment.name else ("spar-h-diagnosis", 0.01)
    assert study_of(assessment).evaluate(samples=100).events.hep["e"] == pytest.approx(nominal * 10 * 2)
    assert cli("report", assessment, "-o", "r.html", "--samples", 100)["warnings"] == []
    assert "has changed" not in Path("r.html").read_text(encoding="utf-8")
    assert loaded_in_worksheet(name, assessment)["model_hash"] == text_digest(text_of(name))


@pytest.mark.parametrize(("old", "new"), [("high: 2, extreme", "high: 3, extreme"), ("at least 5 t", "at least 4 t")])
def test_an_edited_copy_is_another_model(cli, old, new):
    assessment = Path(shutil.copy(SAVED[0], "a.yaml"))
    write("copy.yaml", text_of("spar-h-action").replace(old, new))
    with pytest.raises(cfmnet.InputError, match="outdated"):
        study_of(assessment, "copy.yaml").evaluate(samples=100)
    [warning] = cli("report", "copy.yaml", "--assessment", assessment, "-o", "r.html", "--samples", 100)["warnings"]
    assert "The model has changed" in warning
    assert loaded_in_worksheet("copy.yaml", assessment)["model_hash"] in assessment.read_text()


def test_the_other_worksheet_of_the_method_is_another_model():
    with pytest.raises(cfmnet.InputError, match="outdated"):
        study_of(SAVED[0], "spar-h-diagnosis").evaluate(samples=100)


@pytest.mark.filterwarnings("ignore:Assumed where unanswered")
def test_a_model_that_learns_again_keeps_its_assessments_and_its_draws():
    write("old.yaml", as_in_release_0_3("spar-h-action"))
    write("runs.csv", "stress,failures,trials\nhigh,1,40\n")
    old, new = (cfmnet.load(name).learn("runs.csv") for name in ("old.yaml", "spar-h-action"))
    old.save("learned.yaml")
    saved = text_digest(Path("learned.yaml").read_text(encoding="utf-8"))
    write("a.yaml", f"format: 1\nmodel: learned.yaml\nmodel_hash: {saved}\nanswers: {{stress: {{state: high}}}}")
    new.save("learned.yaml")
    assert "guidance" in Path("learned.yaml").read_text(encoding="utf-8")
    assert study_of("a.yaml").evaluate(samples=100).events.hep["e"] == pytest.approx(old.hep({"stress": "high"}))
    assert new.assess(samples=100).samples.tolist() == old.assess(samples=100).samples.tolist()
