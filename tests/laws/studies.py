"""The strategy for studies. All its numbers are synthetic.

Every study has the tasks a, b, c and d, and the events FIRST, SECOND and THIRD. To add a type of task, add a function
to `TASKS`.
"""

import copy
from dataclasses import dataclass, field, replace

import pandas as pd
import yaml
from hypothesis import strategies as st

import cfmnet

from .models import LARGE, SMALL, Choices, drawing_with, models

LEVELS = ["zero", "low", "moderate", "high", "complete"]
EVENTS = ["FIRST", "SECOND", "THIRD"]
SAMPLES = 10_000
SCREENING = 0.1
CIRCUMSTANCES = {"same_crew": "yes", "close_in_time": "no", "same_place": "no", "extra_cues": "no"}


def _with_model(choose, case):
    if choose.maybe("SPAR-H"):
        stress = {"high": 0.3, "nominal": 0.7} if choose.maybe("unsure answer") else choose.among(["high", "extreme"])
        return {"model": "spar-h-action", "evidence": {"stress": stress}}
    return {"model": "drawn", "evidence": copy.deepcopy(case.evidence)}


def _given_hep(choose, case):
    return {"hep": choose.figure(SMALL + LARGE)}


def _time(choose, case):
    available = choose.among([30, {"median": 40, "error_factor": 1.5}])
    required = {"cue": 5, "act": choose.among([{"median": 12, "error_factor": 2}, {"mean": 18, "sd": 3}])}
    return {"time": {"unit": "minutes", "available": available, "required": required}}


TASKS = {"hep": _given_hep, "model": _with_model, "time": _time}


@dataclass(frozen=True)
class StudyCase:
    """The keys of a study's file, the `ModelCase` that its tasks call "drawn", and the events of some cut sets."""

    keys: dict
    model_case: object = None
    cut_sets: tuple = ()
    features: frozenset = field(default_factory=frozenset)

    def study(self):
        drawn = {"drawn": self.model_case.model()} if self.tasks_with_drawn_model else {}
        return cfmnet.load_study(copy.deepcopy(self.keys), models=drawn)

    def save(self, path):
        """Write the study as an editor would, with its model in a file beside it."""
        keys = copy.deepcopy(self.keys)
        for name in self.tasks_with_drawn_model:
            keys["tasks"][name]["model"] = "drawn.yaml"
        if self.tasks_with_drawn_model:
            self.model_case.model().save(path.with_name("drawn.yaml"))
        path.write_text(yaml.safe_dump(keys, sort_keys=False))

    def cut_set_table(self):
        """Each cut set is one pump that fails with 0.001, and its events at the screening value."""
        rows = [(1e-3 * SCREENING ** len(events), " ".join(["pump", *events])) for events in self.cut_sets]
        return pd.DataFrame(rows, columns=["probability", "events"])

    def evaluate(self, evidence=None, **options):
        if self.cut_sets:
            options = {"cut_sets": self.cut_set_table(), "screening": SCREENING} | options
        return self.study().evaluate(evidence, samples=SAMPLES, **options)

    def edited(self, edit):
        """The same case, after `edit` has changed a copy of its keys in place."""
        keys = copy.deepcopy(self.keys)
        edit(keys)
        return replace(self, keys=keys)

    @property
    def tasks_with_drawn_model(self):
        return [name for name, task in self.keys["tasks"].items() if task.get("model") == "drawn"]


def _task(choose, case, earlier):
    task = choose.among(TASKS.values())(choose, case)
    if "time" not in task and choose.maybe("recovery"):
        task["non_recovery"] = choose.among([0.2, {"mean": 0.1}, {"alpha": 2, "beta": 8}])
    if earlier and choose.maybe("dependence"):
        task["depends_on"] = {"task": choose.among(earlier), "level": choose.among(LEVELS)}
    return task


def _events(choose):
    events = {
        "FIRST": {choose.among(["any", "all"]): ["a", "b"]},
        "SECOND": {"any": choose.among([["c"], ["c", {"all": ["a", "d"]}]])},
        "THIRD": {"any": ["d"]},
    }
    if choose.maybe("floor"):
        events[choose.among(EVENTS)]["floor"] = choose.among([1e-4, 0.02])
    return events


def _combination(choose):
    events = choose.among([EVENTS[:2], EVENTS[1:], EVENTS])
    levels = [dict(CIRCUMSTANCES) if choose.maybe("derived level") else choose.among(LEVELS) for _ in events[1:]]
    return {"events": events, "levels": levels}


@st.composite
def studies(draw, model_cases=None):
    """A `StudyCase`. A law may give a narrower strategy for the model of its tasks."""
    choose = Choices(drawing_with(draw))
    case = draw(models(batches=(0, 0, 0, 1)) if model_cases is None else model_cases)
    tasks = {}
    for name in "abcd":
        tasks[name] = _task(choose, case, list(tasks))
    keys = {"format": 1, "study": "Synthetic", "tasks": tasks, "events": _events(choose)}
    with_drawn_model = [task for task in tasks.values() if task.get("model") == "drawn"]
    if with_drawn_model and "noisy" in case.nodes and choose.maybe("shared node"):
        keys["shared"] = ["noisy"]
    if choose.maybe("independent tasks"):
        keys["independent_tasks"] = True
    if choose.maybe("combination"):
        keys["combinations"] = {"together": _combination(choose)}
    if choose.maybe("minimum joint HEP"):
        keys["minimum_joint_hep"] = 1e-5
    sets = [EVENTS[:1], EVENTS[:2], EVENTS[1:], EVENTS]
    cut_sets = tuple(map(tuple, sets[: choose.among([4, 2, 3])]))
    return StudyCase(keys, case, cut_sets, frozenset(choose.features))
