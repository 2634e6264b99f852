"""Idaho National Laboratory's Generic PWR in ../shared: SCRAM's command for it, and a study of its operator actions."""

import csv
from pathlib import Path
from xml.etree import ElementTree

PWR = Path(__file__).parents[2] / "shared" / "risk-models" / "generic-pwr"


def scram_command(order, report, heps=PWR / "published-heps.xml"):
    """Finds the cut sets of up to `order` events, and writes them to `report`."""
    options = ["--zbdd", "--rare-event", "--probability", "true", "-l", order]
    return list(map(str, ["scram", *options, PWR / "tree.xml", PWR / "hardware.xml", heps, "-o", report]))


def published_heps():
    events = ElementTree.parse(PWR / "published-heps.xml").iter("define-basic-event")
    return {event.get("name"): float(event.find("float").get("value")) for event in events}


def study_keys(*, dependence):
    """Each event is one task with the published HEP. The times, crews and places are synthetic."""
    heps = published_heps()
    keys = {
        "format": 1,
        "tasks": {f"do-{event}": {"hep": hep} for event, hep in heps.items()},
        "events": {event: {"any": [f"do-{event}"]} for event in heps},
    }
    if dependence:
        keys["dependence"] = {"close_within": 15, "unit": "minutes"}
        with (PWR / "circumstances.csv").open(newline="") as table:
            for row in csv.DictReader(table):
                keys["events"][row.pop("event")].update(row, at=float(row["at"]))
    return keys
