"""A risk model's cut sets: reading them beside SCRAM, and what they add to the time of a study.

`python -m benchmarks.risk --order-6` also reads the PWR's ten million cut sets, from a temporary file of 3.8 GB.
"""

import argparse
import json
import os
import random
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from unittest.mock import patch

import cfmnet
from tests import pwr

from .measure import CFMNET, Row, cold, memory, within
from .studies import plant
from .whole_plant import EVENTS, SETS

WHAT_IF = "RHR-XHE-XM-OPERATE=0.01"


def rows(order_6: bool = False) -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as temporary, patch.dict(os.environ, CFMNET_CACHE=f"{temporary}/cache"):
        folder = Path(temporary)
        if pwr.PWR.is_dir() and shutil.which("scram"):
            study = _saved(pwr.study_keys(dependence=True), folder / "pwr.yaml")
            yield _reading(study, 4)
            yield _reading(study, 5)
            yield from _once_attached(study, 5)
            if order_6:
                yield _memory_to_read(study, 6)
        else:
            print("The rows on the PWR need SCRAM, and the folder `shared` beside the checkout.", file=sys.stderr)
        yield _derived_combinations(folder)


def _saved(keys: dict[str, Any], path: Path) -> Path:
    cfmnet.load_study(keys).save(path)
    return path


def _report(study: Path, order: int) -> Path:
    return study.with_name(f"order-{order}.xml")


def _totals(*arguments: object) -> dict[str, Any]:
    command = [*CFMNET, "study", *map(str, arguments), "--json"]
    return json.loads(subprocess.run(command, check=True, capture_output=True).stdout)["cut_sets"]


def _reading(study: Path, order: int) -> Row:
    """Our time is that of the whole command, on a file that is not in the cache yet."""
    report = _report(study, order)
    theirs = cold(*pwr.scram_command(order, report), repeats=1)
    ours = cold(*CFMNET, "study", study, "--cut-sets", report, repeats=1)
    count = _totals(study, "--cut-sets", report)["count"]
    return within(f"Reading the PWR's {count:,} cut sets", ours, "SCRAM finds and writes them", theirs, 3)


def _once_attached(study: Path, order: int) -> Iterator[Row]:
    attached = Path(shutil.copy(study, study.with_name("attached.yaml")))
    count = _totals(attached, "--cut-sets", _report(study, order), "--attach")["count"]
    assert _totals(attached)["count"] == count
    for job, what_if in (("A result", []), ("A what-if", [WHAT_IF])):
        ours, without = (cold(*CFMNET, "study", path, *what_if) for path in (attached, study))
        yield within(f"{job} with {count:,} attached", ours, "without cut sets", without, 2)


def _memory_to_read(study: Path, order: int) -> Row:
    report = _report(study, order)
    subprocess.run(pwr.scram_command(order, report), check=True, capture_output=True)
    row = memory("Reading", *CFMNET, "study", study, "--cut-sets", report, aim=500)
    count = _totals(study, "--cut-sets", report)["count"]
    report.unlink()
    return row._replace(job=f"Reading the PWR's {count:,} cut sets, peak memory")


def _derived_combinations(folder: Path) -> Row:
    """A synthetic plant, with one cut set for each of some random sets of two to five events."""
    rng, keys = random.Random(0), cfmnet.load_study(plant(folder, EVENTS)).to_dict()
    del keys["combinations"]
    keys["dependence"] = {"close_within": 15, "unit": "minutes"}
    for event in keys["events"].values():
        crew, place = rng.choice([("control room", "control room"), ("field", "pump house"), ("field", "yard")])
        event.update(at=rng.randrange(480), crew=crew, place=place, own_cue=rng.random() < 0.5)
    sets: set[str] = set()
    while len(sets) < SETS:
        sets.add(" ".join(sorted(rng.sample(list(keys["events"]), rng.randint(2, 5)))))
    table = folder / "sets.csv"
    table.write_text("frequency,events\n" + "".join(f"1e-9,pump {events}\n" for events in sorted(sets)))
    without = _saved(keys, folder / "without.yaml")
    derived = _saved(keys | {"risk_model": {"cut_sets": str(table), "held": 0.1}}, folder / "derived.yaml")
    assert [combination["basis"] for combination in _totals(derived)["combinations"]] == ["derived"] * SETS
    ours, base = (cold(*CFMNET, "study", path, repeats=2) for path in (derived, without))
    return within(f"{EVENTS} events with {SETS} derived combinations", ours, "without them", base, 2)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--order-6", action="store_true", help="also read the PWR's ten million cut sets")
    missed = 0
    for row in rows(parser.parse_args().order_6):
        print(row, flush=True)
        missed += not row.met
    sys.exit(1 if missed else 0)
