"""A plant's study, and its cut sets, as they grow tenfold."""

import json
import random
import tempfile
from collections.abc import Iterator
from pathlib import Path

import cfmnet

from .measure import CFMNET, Row, cold, memory, within


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        large, small = (plant(Path(folder), count) for count in (300, 30))
        whole, tenth = (cold(*CFMNET, "study", path, "--json", repeats=1) for path in (large, small))
        yield within("300 events with 1,000 tasks", whole, "a tenth of that", tenth, 12)
        yield memory("The same", *CFMNET, "study", large)
        yield within("`check` of the same", cold(*CFMNET, "check", large, repeats=1, status=1), "`study`", whole, 2)
        one = [cold(*CFMNET, "study", path, "--event", "hfe_0") for path in (large, small)]
        yield within("One event of the 300", one[0], "one of the 30", one[1], 2)
        for kind in ("xml", "csv"):
            many, few = ([*CFMNET, "study", small, "--cut-sets", _cut_sets(small, n, kind)] for n in (100_000, 10_000))
            yield within(f"100,000 cut sets, {kind}", cold(*many, repeats=1), "10,000", cold(*few, repeats=1), 12)
            yield memory("The same", *many)


def plant(folder: Path, events: int) -> Path:
    """A synthetic study with ten tasks to three events, which are those of the bundled plant in turn."""
    study = cfmnet.load_study("synthetic-plant").to_dict()
    kinds = [task for task in study["tasks"].values() if "depends_on" not in task]
    tasks = {f"task_{i}": json.loads(json.dumps(kinds[i % len(kinds)])) for i in range(events * 10 // 3)}
    for i, task in enumerate(tasks.values()):
        if "time" in task:
            task["time"]["required"]["walk"] = i / 1000
    study |= {"tasks": tasks, "events": {f"hfe_{i}": {"any": list(tasks)[i::events]} for i in range(events)}}
    pairs = [[f"hfe_{i}", f"hfe_{i + 1}"] for i in range(0, events - 1, 3)]
    study["combinations"] = {"_".join(pair): {"events": pair, "levels": ["low"]} for pair in pairs}
    cfmnet.load_study(study).save(path := folder / f"plant{events}.yaml")
    return path


def _cut_sets(study: Path, count: int, kind: str) -> Path:
    """Each has three of 2,000 pieces of hardware, and up to four of 30 events."""
    rng = random.Random(0)
    sets = [
        [*(f"valve_{i}" for i in rng.sample(range(2000), 3)), *(f"hfe_{i}" for i in rng.sample(range(30), i % 5))]
        for i in range(count)
    ]
    if kind == "csv":
        text = "frequency,events\n" + "".join(f"{1e-20 * rng.random():.5g},{' '.join(names)}\n" for names in sets)
    else:
        events = ("".join(f'<basic-event name="{name}"/>\n' for name in names) for names in sets)
        products = "".join(f'<product probability="{1e-20 * rng.random():.5g}">{one}</product>\n' for one in events)
        text = f'<report><results><sum-of-products name="top">{products}</sum-of-products></results></report>'
    (path := study.with_name(f"cut-sets-{count}.{kind}")).write_text(text)
    return path
