"""A synthetic study as it stands late in a project: answered, timed, partly signed off, and with its cut sets."""

import copy
import itertools
import random
from pathlib import Path
from typing import Any

import cfmnet

EVENTS, SETS = 114, 605  # The size of the dependency analysis in OpenPRA's generic MHTGR model.
_TASKS_AN_EVENT = 3
_SCREENING = 0.1
_POSTS = [("control room", "control room"), ("field", "pump house"), ("field", "yard")]


def whole_plant(folder: Path, events: int, *, assessed: bool) -> Path:
    """Its sets of events are `assessed` under `combinations`, or else derived from times, crews and places.

    The first events are the same at any size, so that one answer can be timed in a large study and in a small one.
    """
    keys = cfmnet.load_study("synthetic-plant").to_dict()
    kinds = [task for task in keys["tasks"].values() if "depends_on" not in task]
    tasks = {f"task_{i}": copy.deepcopy(kinds[i % len(kinds)]) for i in range(events * _TASKS_AN_EVENT)}
    for i, task in enumerate(tasks.values()):
        if "time" in task:
            task["time"]["required"]["walk"] = i / 1000
    tasks["task_2"]["answers"]["fitness"] = {"state": "nominal", "justification": "The crews are rested."}
    keys |= {
        "study": f"A synthetic plant with {events} events",
        "text": "Its tasks are those of the bundled plant in turn.",
        "dependence": {"close_within": 15, "unit": "minutes"},
        "tasks": tasks,
        "events": {f"hfe_{i}": _event(i) for i in range(events)},
    }
    sets = _sets(keys["events"])
    keys["combinations"] = {f"set_{i}": _combination(i, names) for i, names in enumerate(sets) if assessed}
    path = folder / f"plant-{events}-{'assessed' if assessed else 'derived'}.yaml"
    cfmnet.load_study(keys).save(path)
    table = folder / f"cut-sets-{events}.csv"
    table.write_text(_cut_sets([*((name,) for name in keys["events"]), *sets]))
    signed = list(keys["events"])[1::3]
    cfmnet.load_study(path).evaluate(cut_sets=table, screening=_SCREENING, attach=True, sign_off=signed, by="A. Reader")
    return path


def _event(number: int) -> dict[str, Any]:
    rng = random.Random(number)
    crew, place = rng.choice(_POSTS)
    return {
        "text": f"The crew fails in action {number}.",
        "any": [f"task_{number * _TASKS_AN_EVENT + i}" for i in range(_TASKS_AN_EVENT)],
        "basic_event": f"SYS-XHE-XM-{number:03}",
        "at": rng.randrange(480),
        "crew": crew,
        "place": place,
        "own_cue": rng.random() < 0.5,
        "justification": "The procedure has these steps.",
    }


def _sets(events: dict[str, Any]) -> list[tuple[str, ...]]:
    """Of two to five events each, in the order of their times. A small study has all that it can have."""
    rng, names = random.Random(0), sorted(events, key=lambda name: events[name]["at"])
    if 2 ** len(names) < SETS:
        return [chosen for size in range(2, 6) for chosen in itertools.combinations(names, size)]
    sets: dict[tuple[str, ...], None] = {}
    while len(sets) < SETS:
        sets[tuple(sorted(rng.sample(names, rng.randint(2, 5)), key=names.index))] = None
    return list(sets)


def _combination(number: int, events: tuple[str, ...]) -> dict[str, Any]:
    rng = random.Random(number)
    levels = [rng.choice(["zero", "low", "moderate", "high"]) for _ in events[1:]]
    return {"events": list(events), "levels": levels, "justification": "Judged from the timeline of the sequence."}


def _cut_sets(sets: list[tuple[str, ...]]) -> str:
    """Ten for each set of events, with different hardware."""
    rng = random.Random(0)
    rows = (
        f"{1e-5 * rng.random() * _SCREENING ** len(events):.4g},PUMP-{rng.randrange(500)} {' '.join(events)}\n"
        for events in sets
        for _ in range(10)
    )
    return "frequency,events\n" + "".join(rows)
