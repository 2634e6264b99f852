"""`diff` on two revisions of a plant's study, against `study` on one."""

import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

import cfmnet

from .measure import CFMNET, Row, cold, within
from .studies import _cut_sets, plant


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        old = plant(Path(folder), 300)
        risk_model = {"cut_sets": _cut_sets(old, 1000, "csv").name, "held": 0.1}
        for cut_sets, more in (("", {}), (", with cut sets", {"risk_model": risk_model})):
            old.write_text(old.read_text() + "".join(f"{word}: {keys}\n" for word, keys in more.items()))
            study = cold(*CFMNET, "study", old, "--json", repeats=1)
            for job, events, tasks in (("5 changed", 5, 1), ("all changed", 300, 1), ("all changed twice", 300, 2)):
                new = _revised(old, events, tasks)
                ours = cold(*CFMNET, "diff", old, new, "--json", repeats=1)
                yield within(f"`diff` on 300 events, {job}{cut_sets}", ours, "`study`", study, 2)


def _revised(path: Path, events: int, tasks: int) -> Path:
    """So many events, each with another recovery on so many of its tasks."""
    keys: dict[str, Any] = cfmnet.load_study(path).to_dict()
    for event in list(keys["events"].values())[:events]:
        for task in map(keys["tasks"].get, event["any"][:tasks]):
            task.pop("non_recovery", None)
            task["recovery"] = 0.37
    (new := path.with_name("revised.yaml")).write_text(yaml.safe_dump(keys, sort_keys=False))
    return new
