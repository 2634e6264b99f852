"""The strategy for studies. All its numbers are synthetic.

Every study has the events FIRST, SECOND and THIRD, and some cut sets with them. Its tasks a, b, c and d vary. Its task
e is always SPAR-H's, so that there is an answer to change. To add a type of task, add a function to `TASKS`, and to add
a way to share a PIF, one to `SHARING`.
"""

import copy
import math
import zlib
from dataclasses import dataclass, field, replace
from pathlib import Path

import pandas as pd
import yaml
from hypothesis import strategies as st

import cfmnet

from .models import LARGE, SMALL, STATES, Choices, drawing_with, models

LEVELS = ["zero", "low", "moderate", "high", "complete"]
EVENTS = ["FIRST", "SECOND", "THIRD"]
SAMPLES = 10_000
SCREENING = 0.1
HELD = {"FIRST": 0.2, "SECOND": 0.05, "THIRD": 0.5}
HELD_FORMS = ("screening", "one number", "by event", "file")  # With the first, the cut sets are given, not attached.
PUMP = 1e-3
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


def _shared_by_name(choose, case, drawn_tasks):
    return ["noisy"] if drawn_tasks and "noisy" in case.nodes else None


def _shared_definition(choose, case, drawn_tasks):
    high = choose.among([0.3, {"alpha": 2, "beta": 6}])
    return {"workload": {"states": list(STATES["workload"]), "probabilities": {"high": high}}}


def _shared_from_a_task(choose, case, drawn_tasks):
    return {"workload": {"from": choose.among(drawn_tasks)}} if drawn_tasks else None


SHARING = {"shared node": _shared_by_name, "shared definition": _shared_definition, "from": _shared_from_a_task}


def link_to_workload(task, high="moderate"):
    """Have a SPAR-H task's complexity follow the shared workload."""
    task["links"] = {"complexity": {"node": "workload", "states": {"low": "nominal", "high": high}}}


def share_nothing(keys):
    keys.pop("shared", None)
    for task in keys["tasks"].values():
        task.pop("links", None)


def saved_table(table):
    """In the working directory, under a name that no other table has."""
    text = table.to_csv(index=False)
    path = Path(f"table-{zlib.crc32(text.encode()):08x}.csv")
    if not path.exists():
        path.write_text(text)
    return path.name


@dataclass(frozen=True)
class StudyCase:
    """The keys of a study's file, the `ModelCase` that its tasks call "drawn", and the events of some cut sets."""

    keys: dict
    model_case: object = None
    cut_sets: tuple = ()
    features: frozenset = field(default_factory=frozenset)
    held: str = "screening"
    """One of `HELD_FORMS`: how the study learns the values at which the cut sets hold its events."""

    def study(self):
        drawn = {"drawn": self.model_case.model()} if self.tasks_with_drawn_model else {}
        return cfmnet.load_study(self.keys_with_risk_model(), models=drawn)

    def save(self, path):
        """Write the study as an editor would, with its model in a file beside it."""
        keys = self.keys_with_risk_model()
        for name in self.tasks_with_drawn_model:
            keys["tasks"][name]["model"] = "drawn.yaml"
        if self.tasks_with_drawn_model:
            self.model_case.model().save(path.with_name("drawn.yaml"))
        path.write_text(yaml.safe_dump(keys, sort_keys=False))

    def basic_event(self, event):
        return self.keys["events"][event].get("basic_event", event)

    def cut_set_table(self, held=None):
        """Each cut set is one pump, and its events at the `held` values."""
        held = held or (HELD if self.held in ("by event", "file") else dict.fromkeys(EVENTS, SCREENING))
        rows = [
            (PUMP * math.prod(map(held.get, events)), " ".join(["pump", *map(self.basic_event, events)]))
            for events in self.cut_sets
        ]
        return pd.DataFrame(rows, columns=["probability", "events"])

    def keys_with_risk_model(self):
        """The files that they name are written to the working directory."""
        keys = copy.deepcopy(self.keys)
        if self.held == "screening":
            return keys
        if self.held == "file":
            table = pd.DataFrame({"name": map(self.basic_event, HELD), "probability": HELD.values()})
            held = saved_table(table)
        else:
            held = dict(HELD) if self.held == "by event" else SCREENING
        return keys | {"risk_model": {"cut_sets": saved_table(self.cut_set_table()), "held": held}}

    def attached(self):
        """The same case, with its cut sets under `risk_model`."""
        return replace(self, held="one number") if self.held == "screening" else self

    def evaluate(self, evidence=None, **options):
        if self.held == "screening":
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


def _share(choose, case, keys):
    tasks = keys["tasks"]
    drawn_tasks = [name for name, task in tasks.items() if task.get("model") == "drawn"]
    way = choose.among([*SHARING, None])
    if not (shared := way and SHARING[way](choose, case, drawn_tasks)):
        return
    choose.features.add(way)
    keys["shared"] = shared
    for name, task in tasks.items():
        is_only_follower = name == "e" and not drawn_tasks
        if "workload" in shared and task.get("model") == "spar-h-action" and (is_only_follower or choose.maybe("link")):
            link_to_workload(task, choose.among(["moderate", "high"]))


def _events(choose):
    events = {
        "FIRST": {choose.among(["any", "all"]): ["a", "b"]},
        "SECOND": {"any": choose.among([["c"], ["c", {"all": ["a", "d"]}]])},
        "THIRD": {"any": ["d", "e"]},
    }
    if choose.maybe("basic event"):
        events[choose.among(EVENTS)]["basic_event"] = "OPR-XHE-XM-ACT"
    if choose.among([False, False, True]):
        choose.features.add("pre-initiator")
        events[choose.among(EVENTS)]["kind"] = "pre-initiator"
    if choose.maybe("floor"):
        events[choose.among(EVENTS)]["floor"] = choose.among([1e-4, 0.02])
    return events


def _combination(choose):
    events = choose.among([EVENTS[:2], EVENTS[1:], EVENTS])
    levels = [dict(CIRCUMSTANCES) if choose.maybe("derived level") else choose.among(LEVELS) for _ in events[1:]]
    if events[-1] == "THIRD" and choose.maybe("level as answers"):
        levels[-1] = {"answers": {"e.stress": "extreme"}}
    combination = {"events": events, "levels": levels}
    if choose.maybe("own minimum"):
        combination |= {"minimum": choose.among([0, 1e-4]), "justification": "Synthetic."}
    return combination


def _circumstances(choose):
    """Two events may come at one time, and a circumstance may be missing."""
    circumstances = {
        "at": choose.among([0, 10, 60, 120]),
        "crew": choose.among(["control room", "control room", "field"]),
        "place": choose.among(["control room", "yard"]),
        "own_cue": choose.among(["yes", "no"]),
    }
    circumstances.pop(choose.among([*[None] * 8, *circumstances]), None)
    return circumstances


@st.composite
def studies(draw, model_cases=None):
    """A `StudyCase`. A law may give a narrower strategy for the model of its tasks."""
    choose = Choices(drawing_with(draw))
    case = draw(models(batches=(0, 0, 0, 1)) if model_cases is None else model_cases)
    tasks = {}
    for name in "abcd":
        tasks[name] = _task(choose, case, list(tasks))
    tasks["e"] = {"model": "spar-h-action", "evidence": {"stress": "high"}}
    keys = {"format": 1, "study": "Synthetic", "tasks": tasks, "events": _events(choose)}
    _share(choose, case, keys)
    if choose.maybe("independent tasks"):
        keys["independent_tasks"] = True
    if choose.maybe("combination"):
        keys["combinations"] = {"together": _combination(choose)}
    if choose.maybe("minimum joint HEP"):
        keys["minimum_joint_hep"] = 1e-5
    if choose.maybe("derived dependence"):
        keys["dependence"] = {"close_within": 15, "unit": "minutes"}
        for event in keys["events"].values():
            event.update(_circumstances(choose))
    sets = [EVENTS[:1], EVENTS[:2], EVENTS[1:], EVENTS]
    cut_sets = tuple(map(tuple, sets[: choose.among([4, 2, 3])]))
    return StudyCase(keys, case, cut_sets, frozenset(choose.features), choose.among(HELD_FORMS[::-1]))
