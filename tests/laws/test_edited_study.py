"""An edited study takes over what is unchanged in the earlier one. Whatever the edit, it equals a fresh load."""

import random
from pathlib import Path

import pytest
from pytest import approx

from cfmnet.core.errors import InputError
from cfmnet.formats.model_file import read_document
from cfmnet.formats.yaml_patch import patched_document
from cfmnet.formats.yaml_reader import parse_yaml
from cfmnet.opened.study import BLOCK_DEPTH, OpenStudy
from cfmnet.opened.study_changes import Revisions, study_changes
from cfmnet.results.result import attempt
from cfmnet.study import kept

MODEL = """
format: 1
nodes:
  workload: {states: [low, high], probabilities: {high: 0.2}}
  hsi: {states: [good, poor], probabilities: {poor: 0.3}}
  failed:
    role: target
    states: ["no", "yes"]
    noisy_max: {leak: LEAK, causes: {workload=high: 0.02, hsi=poor: 0.05}}
"""
STUDY = """
format: 1
minimum_joint_hep: 1e-5
dependence: {close_within: 15}
shared:
  workload: {states: [low, high], probabilities: {high: 0.4}}
tasks:
  a:
    model: model.yaml
    answers:
      hsi: {state: good}
      workload: {state: low}
  b:
    model: model.yaml
    answers:
      hsi: {state: poor, justification: Dim.}
    recovery: 0.9
  c: {model: model.yaml, answers: {}}
  d: {hep: 0.01}
  e: {hep: 0.02, depends_on: {task: d, level: low}}
  f: {hep: 0.003}
events:
  one: {any: [a], at: 5, crew: day, place: room, own_cue: yes}
  two: {any: [b], at: 10, crew: day, place: room, own_cue: no}
  three: {any: [c, d], at: 60, crew: field, place: yard}
  four: {any: [e], at: 70, crew: field, place: yard, own_cue: yes}
  five: {any: [f]}
  six: {any: [four, five], at: 90}
combinations:
  pair: {events: [one, two], levels: [low]}
  late: {events: [two, three], levels: [{answers: {c.hsi: poor}}]}
risk_model:
  cut_sets: cut-sets.csv
  held: {one: 0.1, two: 0.1, three: 0.1, four: 0.1, five: 0.1, six: 0.1}
"""
SETS = ["one", "one two", "one two four", "two three", "one two three", "three four", "one five", "one four", "one six"]


class Edits:
    """Each method that is not private makes one sort of edit, which the study may refuse."""

    def __init__(self, rng, data):
        self._rng, self._data = rng, data

    def _any(self, *choices):
        return self._rng.choice(choices)

    def _one_of(self, part, having=None):
        return self._any(*(keys for keys in self._data[part].values() if having is None or having in keys))

    def _set(self, keys, word, *choices):
        value = self._any(*(choice for choice in choices if choice != keys.get(word)))
        keys.update({word: value}) if value else keys.pop(word)

    def answer(self):
        answers = self._one_of("tasks", "model")["answers"]
        self._set(answers, "hsi", {"state": "good"}, {"state": "poor"}, {"state": {"poor": "0.5"}}, None)

    def shared_answer(self):
        answers = next(iter(self._data["tasks"].values()))["answers"]
        self._set(answers, "workload", {"state": "low"}, {"state": "high", "justification": "Busy."}, None)

    def definition(self):
        self._set(self._data["shared"]["workload"]["probabilities"], "high", "0.1", "0.4", "0.8")

    def figure(self):
        self._set(self._one_of("tasks", "hep"), "hep", "0.001", "0.03", "0.2")

    def source(self):
        self._set(self._one_of("tasks", "hep"), "source", "Synthetic", None)

    def dependence_of_a_task(self):
        self._set(self._one_of("tasks", "depends_on")["depends_on"], "level", "low", "high")

    def member(self):
        self._one_of("events")["any"][0] = self._any(*"abcdef", "five")

    def floor(self):
        self._set(self._one_of("events"), "floor", "0.05", None)

    def level(self):
        self._set(self._data["combinations"]["pair"], "levels", ["zero"], ["high"], ["?"], [{"same_crew": "no"}])

    def order(self):
        self._data["combinations"]["pair"]["events"].reverse()

    def combination(self):
        self._set(self._data["combinations"], "new", {"events": ["one", "four"], "levels": ["high"]}, None)

    def time(self):
        self._set(self._one_of("events"), "at", "1", "10", "65", None)

    def crew(self):
        self._set(self._one_of("events"), "crew", "day", "field", None)

    def place(self):
        self._set(self._one_of("events"), "place", "room", "yard", None)

    def cue(self):
        self._set(self._one_of("events"), "own_cue", "yes", "no", None)

    def kind(self):
        self._set(self._one_of("events"), "kind", "pre-initiator", None)

    def closeness(self):
        self._set(self._data, "dependence", {"close_within": "1"}, {"close_within": "99"}, None)

    def minimum(self):
        self._set(self._data, "minimum_joint_hep", "1e-5", "0.002", None)

    def held_value(self):
        self._set(self._data["risk_model"]["held"], self._any("one", "two", "four"), "0.1", "0.5", None)

    def hardware(self):
        self._set(self._data["risk_model"], "hardware", ["five"], None)

    def new_task(self):
        self._set(self._data["tasks"], "g", {"model": "model.yaml", "answers": {"hsi": {"state": "good"}}}, None)

    def link(self):
        links = ({"hsi": {"node": "workload", "states": {"low": "good", "high": state}}} for state in ("good", "poor"))
        self._set(self._data["tasks"]["a"], "links", *links, None)
        self._data["tasks"]["a"]["answers"].pop("hsi", None)

    def order_of_events(self):
        self._data["events"] = dict(reversed(self._data["events"].items()))

    def threshold(self):
        self._set(self._data["risk_model"], "significant_fussell_vesely", "0.3", None)

    def rename(self):
        old, new = ("three", "third") if "three" in self._data["events"] else ("third", "three")
        self._data["events"][old]["basic_event"] = "three"
        self._data["events"] = {new if name == old else name: keys for name, keys in self._data["events"].items()}
        self._data["combinations"]["late"]["events"][1] = new

    def swap_basic_events(self):
        one, two = self._data["events"]["one"], self._data["events"]["two"]
        one["basic_event"], two["basic_event"] = two.get("basic_event", "two"), one.get("basic_event", "one")

    def model_file(self):
        Path("model.yaml").write_text(MODEL.replace("LEAK", f"{self._rng.uniform(0.001, 0.01):.4f}"))

    def cut_set_file(self):
        rows = (f"{1e-6 * self._rng.random():.3g},pump {events}\n" for events in SETS[: self._any(8, 9)])
        Path("cut-sets.csv").write_text("frequency,events\n" + "".join(rows))


EDITS = [name for name in vars(Edits) if not name.startswith("_")]


def opened(document, earlier=None):
    return OpenStudy(document, Path(), "study.yaml", {}, earlier)


def start(rng):
    Edits(rng, None).model_file()
    Edits(rng, None).cut_set_file()
    Path("study.yaml").write_text(STUDY)
    return opened(read_document(Path("study.yaml"), "study.yaml"))


def all_it_says(study):
    evaluation = study.evaluation()
    totals, why_not = attempt(lambda: study.totals(study.risk_model(), evaluation))
    if why_not:
        return [], (why_not, attempt(study.total)), study.findings(evaluation, None, why_not)
    figures = [study.total(), totals.after, totals.at_means, *totals.means.values()]
    figures += [figure for row in sorted(totals.importance) for figure in (row.fussell_vesely, row.raw)]
    sets = sorted(totals.combinations)
    figures += [figure for row in sets for figure in (row.joint, row.total, row.would_add)]
    words = [(row.events, row.cut_sets, row.basis, row.how, row.notes) for row in sets]
    return figures, words, study.findings(evaluation, totals)


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in (1, 2))])
def test_after_any_edits_the_total_the_importance_and_the_findings_are_those_of_a_fresh_load(
    seed, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    rng, edits = random.Random(seed), EDITS * (2 if seed else 1)
    study, refused = start(rng), 0
    all_it_says(study)
    for edit in rng.sample(edits, len(edits)):
        getattr(Edits(rng, data := study.document.draft()), edit)()
        text = patched_document(study.document, data, BLOCK_DEPTH).text
        try:
            fresh = opened(parse_yaml(text, "study.yaml"))
        except InputError as error:
            assert attempt(lambda: opened(parse_yaml(text, "study.yaml", study.document), study))[1] == error.note  # noqa: B023
            refused += 1
            continue
        before, study = study, opened(parse_yaml(text, "study.yaml", study.document), study)
        on_events = {event: study.findings_of([event]) for event in study.spec.events}
        on_tasks = {task: study.findings_of([], [task]) for task in study.spec.tasks}
        (figures, *words), (fresh_figures, *fresh_words) = all_it_says(study), all_it_says(fresh)
        assert figures == approx(fresh_figures, rel=1e-12, abs=0), edit
        assert words == fresh_words, edit
        refused += not figures
        for event, findings in on_events.items():
            assert findings == [finding for finding in fresh_words[1] if event in finding.events], edit
        for task, findings in on_tasks.items():
            at_task = [f for f in fresh_words[1] if ("tasks", task) in (place[:2] for place in f.places)]
            assert findings == at_task, edit
        assert repr(study_changes(before, study)) == repr(Revisions(before, fresh).changes), edit
    assert refused < len(edits) / 3


def test_an_answer_leaves_the_other_tasks_and_their_terms_alone(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    before = start(random.Random(0))
    text = STUDY.replace("hsi: {state: good}", "hsi: {state: poor}")
    after = opened(parse_yaml(text, "study.yaml", before.document), before)
    assert [name for name, task in after.checked.tasks.items() if task is not before.checked.tasks[name]] == ["a"]
    old, new = before.risk().joints, after.risk().joints
    assert new["one", "four"] > old["one", "four"] and new["three", "four"] is old["three", "four"]


@pytest.mark.parametrize("change", [lambda path: path.write_text("frequency,events\n1e-6,one\n"), Path.unlink])
def test_a_study_is_not_current_once_its_cut_sets_have_changed(change, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    study = start(random.Random(0))
    assert study.is_current()
    change(Path("cut-sets.csv"))
    assert not study.is_current()


def test_what_is_kept_is_bounded(monkeypatch):
    monkeypatch.setattr(kept, "MOST_KEPT", 5)
    store = kept.Kept()
    for number in range(20):
        assert store.once(number, number.__float__) == store.latest(number, "behind", number.__float__) == number
        assert store.latest("one part", number, number.__float__) == number
    assert len(store) == 10
