"""Three events print on ten A4 pages at most."""

import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

import cfmnet
from tests.support import DATA, needs, write

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
ZOOM = 3
MIXED = """\
format: 1
study: Three events (synthetic)
minimum_joint_hep: 1e-5
risk_model: {cut_sets: c.csv, held: 0.1}
tasks:
  diagnose:
    model: spar-h-diagnosis
    answers: {stress: {state: high}, complexity: {state: {moderate: 0.7, high: 0.3}}}
  act:
    model: spar-h-action
    answers: {stress: {state: high}}
    depends_on: {task: diagnose, level: low}
    recovery: 0.5
  read:
    model: idheas-data-misperceived
    answers: {hsi: {state: good}, workload: {state: high}, training: {state: good}, recovery: {state: yes}}
  open: {model: idheas-eca-action, answers: {c31: {state: yes}}}
  in_time:
    time: {unit: minutes, available: 45, required: {decide: {median: 8, error_factor: 2}, act: {mean: 12, sd: 3}}}
  alarm: {model: centre/detection.yaml}
events:
  feed: {any: [diagnose, act]}
  bleed: {any: [read, open, in_time]}
  cool: {any: [alarm]}
combinations:
  both: {events: [feed, bleed], levels: [moderate]}
"""


def of_the_plant(*events):
    keys = cfmnet.load_study("synthetic-plant").to_dict()
    keys["events"] = {name: keys["events"][name] for name in events}
    used = {task for event in keys["events"].values() for task in event["any"]}
    keys["tasks"] = {name: task for name, task in keys["tasks"].items() if name in used}
    keys["combinations"] = {
        name: own for name, own in keys["combinations"].items() if set(own["events"]) <= set(events)
    }
    return cfmnet.load_study(keys)


def mixed(cli):
    write("c.csv", "frequency,events\n1e-6,a*feed*bleed\n1e-6,b*cool\n1e-7,c*bleed*cool\n1e-6,pipe\n")
    cli("sacada", DATA / "synthetic-sacada.xlsx", "-o", "centre")
    return cfmnet.load_study(write("s.yaml", MIXED))


STUDIES = {
    "heat sink": lambda cli: of_the_plant("auxiliary_feed", "main_feed", "feed_and_bleed"),
    "tube rupture": lambda cli: of_the_plant("isolate_rupture", "end_leak", "refill"),
    "every method": mixed,
}


@pytest.mark.slow
@needs("chromium")
@needs("pdftohtml")
@pytest.mark.parametrize("name", STUDIES)
def test_three_events_print_on_ten_full_pages_at_most(cli, page, name):
    cut_sets = None if name == "every method" else DATA / "synthetic-plant-cut-sets.csv"
    STUDIES[name](cli).report("r.html", cut_sets=cut_sets, samples=1000)
    page.goto(Path("r.html").resolve().as_uri())
    page.pdf(path="r.pdf", prefer_css_page_size=True)
    xml = subprocess.check_output(["pdftohtml", "-xml", "-stdout", "-i", "-zoom", str(ZOOM), "r.pdf"])
    sheets = ElementTree.fromstring(xml).findall("page")
    assert len(sheets) <= 10
    for sheet in sheets:
        width, height = (float(sheet.get(side)) for side in ("width", "height"))
        texts = [text for text in sheet.iter("text") if not "".join(text.itertext()).startswith("Page ")]
        assert sheet is sheets[-1] or max(float(text.get("top")) for text in texts) > 0.7 * height
        assert all(float(font.get("size")) >= 7 * ZOOM for font in sheet.iter("fontspec"))
        assert all(float(text.get("left")) + float(text.get("width")) < width - 35 * ZOOM for text in texts)
