import hashlib
import html
import re
import shlex
from pathlib import Path

import pytest

from cfmnet.core.figures import figure
from tests.support import BUNDLED, CDM, DATA, ROOT, needed_answers, write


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
        "0.8; 0.9; 0.98",
        "0.492",
    ):
        assert words in page
    cli("learn", "spar-h-action", DATA / "halden.csv", "-o", "plant.yaml")
    page = report(cli, "plant.yaml")
    for words in ("nominal (assumed)", "halden.csv", "1 of 4", "0.214"):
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
    page = report(cli, "tree.yaml", "hsi=good")
    assert ">0 % " in page and "under 1 %" not in page
