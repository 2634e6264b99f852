import datetime
import hashlib
import html
import re
import shlex
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

from cfmnet.core.figures import figure
from tests.support import BUNDLED, CDM, DATA, ROOT, needed_answers, needs, write


def report(cli, *arguments):
    cli("report", *arguments, "-o", "r.html")
    page = Path("r.html").read_text()
    assert not re.search(r"<(script|link|img|iframe)|(src|href)=|url\(", page)
    return page


def reproduced(cli, page):
    return cli(*shlex.split(html.unescape(re.search('id="command">(.*?)<', page)[1]))[1:])


@pytest.mark.parametrize("name", BUNDLED)
def test_the_reports_command_and_hash_retrace_it(cli, name):
    page = report(cli, name, *needed_answers(name), "--seed", 3)
    found = reproduced(cli, page)
    assert dict(re.findall(r'data-figure="(\w+)">(.*?)<', page)) == {
        k: figure(found[k]) for k in ("hep", "p05", "p50", "p95", "error_factor")
    }
    assert hashlib.sha256((ROOT / "models" / f"{name}.yaml").read_bytes()).hexdigest() in page


def test_what_a_reviewer_needs(cli):
    page = report(cli, CDM, "several_alarms=yes")
    for words in (
        "Reverse attention -&gt; misperceived",
        "The expanded network",
        "PLACEHOLDER",
        "Table 6",
        "0.9; 0.8; 0.9",
        "0.492",
    ):
        assert words in page
    cli("learn", "spar-h-action", DATA / "halden.csv", "-o", "plant.yaml")
    page = report(cli, "plant.yaml")
    for words in ("nominal (assumed)", "halden.csv", "No record has a context that these answers leave possible"):
        assert words in page


def test_a_study(cli):
    page = report(cli, "shared-panel", "hsi=poor")
    means = [figure(event["mean"]) for event in reproduced(cli, page)["events"].values()]
    assert re.findall(r'data-figure="hep">(.*?)<', page) == means
    assert "Model: SPAR-H action" in page and "hsi=poor" in page


def test_text_stays_text(cli):
    markup = "<script>x</script>{{ 7*7 }}"
    keys = f"label: '{markup}', text: '{markup}', source: '{markup}'"
    write(
        "m.yaml",
        f"format: 1\ntitle: '{markup}'\nnodes:\n  '{markup}': {{{keys}}}\n  failed: "
        f"{{role: target, probabilities: {{yes: 0.1}}}}",
    )
    write("a.yaml", f"format: 1\nmodel: m.yaml\nanswers:\n  '{markup}': {{state: yes, justification: '{markup}'}}")
    assert report(cli, "a.yaml").count(html.escape(markup)) > 5


def test_an_assessment_for_another_version_or_model(cli):
    saved = write("a.yaml", f"format: 1\nmodel: {CDM}\nmodel_hash: abc\nanswers:\n  hsi: {{state: poor}}\n")
    assert "another version" in report(cli, CDM, "--assessment", saved)
    assert "a.yaml, line 5" in cli.refuses("report", "spar-h-action", "--assessment", saved, "-o", "other.html")
    assert "two different states" in cli.refuses("report", saved, "hsi=good", "-o", "other.html")


def test_a_share_of_exactly_none_is_not_called_small(cli):
    cli("convert", write("t.csv", "hsi,hep\npoor,0.1\ngood,0\n"), "tree.yaml")
    page = report(cli, "tree.yaml", "hsi=good:0.5")
    assert ">0 %<" in page and "under 1 %" not in page


def words_of(page):
    return " ".join(html.unescape(re.sub(r"(?s)<style.*?</style>|<[^>]+>", " ", page)).split())


def test_spar_h_is_worked_out(cli):
    words = words_of(report(cli, "spar-h-action", "stress=extreme", "procedures=incomplete", "ergonomics=poor"))
    assert "0.001 × 5 × 20 × 10 = 1" in words and "0.001 × 1000 / (0.001 × (1000 - 1) + 1) = 0.50025" in words


def test_the_steps_from_two_tasks_to_their_mean_add_up(cli):
    words = words_of(report(cli, "shared-panel"))
    assert "0.01198 × 0.01191" in words and "read_level fails" in words
    cases = [list(map(float, row)) for row in re.findall(r"hsi=\w+" + r" ([\d.e-]+)" * 5, words)[:2]]
    assert [chance * one * other for chance, one, other, *_ in cases] == pytest.approx([c[-1] for c in cases], rel=1e-3)
    assert sum(case[-1] for case in cases) == pytest.approx(1.58e-4, rel=1e-3)
    terms = [list(map(float, row)) for row in re.findall(r"misperceived: \w+ \S+" + r" ([\d.e-]+)" * 3, words)[:3]]
    assert 1.58e-4 + sum(weight * sd**2 for sd, weight, _ in terms) == pytest.approx(2.38e-4, rel=0.01)


@pytest.mark.slow
def test_a_model_that_has_learned_its_frequencies(cli):
    cli("learn", "spar-h-action", DATA / "halden.csv", "--frequencies", "-o", "plant.yaml")
    words = words_of(report(cli, "plant.yaml"))
    result = words.partition("Networks")[0]
    for said in ("has learned from records", "5 failures in 15 trials", "beta(0.5, 2.4975)", "1 of 4"):
        assert said in result
    assert "taken as nominal" not in words and "(assumed)" not in words


def test_a_model_that_cannot_be_found(cli):
    saved = write("a.yaml", "format: 1\nmodel: gone.yaml\nanswers: {}")
    assert "cfmnet report MODEL --assessment a.yaml" in cli.refuses("report", saved, "-o", "r.html")


@needs("chromium")
@needs("pdftohtml")
@pytest.mark.parametrize("name", ["spar-h-action", CDM, "shared-panel"])
def test_on_paper(cli, page, name):
    report(cli, name, "--analyst", "The analyst")
    page.goto(Path("r.html").resolve().as_uri())
    page.pdf(path="r.pdf", prefer_css_page_size=True)
    zoom = 3
    xml = subprocess.check_output(["pdftohtml", "-xml", "-stdout", "-i", "-zoom", str(zoom), "r.pdf"])
    sheets = ElementTree.fromstring(xml).findall("page")
    texts = [" ".join(" ".join(sheet.itertext()).split()) for sheet in sheets]
    assert f"{datetime.date.today()}" in texts[0] and "The analyst" in texts[0]
    if name == "spar-h-action":  # The picture of its eight PIFs stands on one page.
        [picture] = (text for text in texts if "The reduced network" in text)
        assert "Available time" in picture and "Work processes" in picture and "Action fails" in picture
    for number, (sheet, text) in enumerate(zip(sheets, texts, strict=True), 1):
        width, height = (float(sheet.get(side)) for side in ("width", "height"))
        assert sorted([width / zoom, height / zoom]) == pytest.approx([595, 842], abs=2)
        assert f"Page {number} of {len(sheets)}" in text
        assert all(float(font.get("size")) >= 7 * zoom for font in sheet.iter("fontspec"))
        assert all(float(own.get("left")) + float(own.get("width")) < width - 20 * zoom for own in sheet.iter("text"))
