"""What a study's report opens with."""

import hashlib
import re
from pathlib import Path

import pytest
from pytest import approx

import cfmnet
from tests.support import small_study, write
from tests.views.studies import TYPED, body, number, page_of, typed_study

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.mark.slow
def test_the_opening(cli):
    typed_study()
    cli("study", "s.yaml", "--sign-off", "feed", "--by", "Ann")
    cli("study", "s.yaml", "--sign-off", "refill", "--by", "Ben")
    write("s.yaml", Path("s.yaml").read_text().replace("stress: {state: high", "stress: {state: extreme"))
    page, keys = page_of(cfmnet.load_study("s.yaml")), cli("study", "s.yaml", "--samples", 2000)
    sections = page.all("section")
    assert [part.attributes.get("id") for part in sections[1:5]] == [
        "findings",
        "assumptions",
        "uncertainty",
        "sensitivity",
    ]
    assert f"c.csv, SHA-256 {hashlib.sha256(Path('c.csv').read_bytes()).hexdigest()}" in sections[0].text
    assert "not a signature" in sections[0].text and not re.search("conform|complian", page.text)
    rows = {row[0]: row[-3:] for row in body(page.one(id="events"))}
    assert list(rows) == [row["event"] for row in keys["cut_sets"]["importance"]]
    assert rows["bleed"] == ["post-initiator", "10 minutes", "unreviewed"] and rows["valve"][0] == "pre-initiator"
    assert rows["feed"][2].startswith("Ann, ") and rows["refill"][2] == "stale"

    findings = cfmnet.load_study("s.yaml").check(samples=2000).findings
    assert len({finding["topic"] for finding in findings}) > 4
    for finding in findings:
        said = " ".join(row.text for row in page.all("tr", data_topic=finding["topic"]))
        assert finding["subject"] in said and finding["text"] in said

    for words in ("One crew is on shift.", "feed: The alarm works.", "fill: Assumed, since unanswered"):
        assert words in page.one(id="assumptions").text
    for words in ("notice.hep", "Until the drill.", "(in_time) is a point value", "2,000 times, with seed 0"):
        assert words in page.one(id="uncertainty").text
    assert "which is not to say no uncertainty: valve." in page.one(id="uncertainty").text
    for words in ("One pump runs within ten minutes.", "The shift engineer checks.", "The alarm works.", "Review Ann"):
        assert words in page.one(data_event="feed").text
    assert "Low no justification" in page.one(data_task="check").text
    assert "moderate no justification" in page.one(data_combination="both").text


def test_a_justified_level_has_no_mark():
    text = TYPED.replace("[moderate]", "[moderate], justification: One crew.")
    page = page_of(typed_study(text.replace("level: low}", "level: low}, justification: Another person.")))
    assert not page.one(data_combination="both").all("span", "tag") + page.one(data_task="check").all("span", "tag")


def test_without_cut_sets_the_events_go_by_mean_and_a_long_opening_is_continued():
    names = [f"e{i}" for i in range(30)]
    tasks = ", ".join(f"t{name}: {{hep: {0.001 * (i + 1):.3f}}}" for i, name in enumerate(names))
    events = ", ".join(f"{name}: {{any: [t{name}], assumptions: [<b>{name}</b> holds.]}}" for name in names)
    page = page_of(cfmnet.load_study(small_study(tasks, events)))
    first, rest = page.all("table", "events")
    assert (len(body(first)), [row[0] for row in body(first) + body(rest)]) == (25, names[::-1])
    opening, continued = page.one(id="assumptions").text, page.one(id="continued").text
    assert "<b>e29</b> holds." in opening and "<b>e0</b> holds." not in opening and "<b>e0</b> holds." in continued
    assert "and 18 more" in page.one(id="findings").text and ", ".join(names[::-1]) in continued
    assert "nothing for them to change: no dependence between events;" in page.one(id="sensitivity").text


EDITS = {
    "no_minimum": ("No minimum", [("minimum_joint_hep: 1e-3\n", "")]),
    "no_recovery": (
        "No recovery",
        [(", recovery: 0.6", ""), (", non_recovery: 0.3", ""), ("{state: yes}", "{state: no}")],
    ),
    "no_task_dependence": ("No task dependence", [(", depends_on: {task: notice, level: low}", "")]),
    "no_floor": ("No floor", [(", floor: 1e-4", "")]),
}


@pytest.mark.slow
def test_each_case_is_what_the_edited_file_gives():
    page = page_of(typed_study())
    as_assessed = number(body(page.one(id="total-cases"))[0][1])
    for case, (column, edits) in EDITS.items():
        text = TYPED
        for old, new in edits:
            assert old in text
            text = text.replace(old, new)
        keys = typed_study(text).evaluate(samples=2000).to_dict()
        _, total, factor = (cell.text for cell in page.one(data_case=case).all("td"))
        assert number(total) == approx(keys["cut_sets"]["after"], rel=5e-3)
        assert number(factor) == approx(number(total) / as_assessed, rel=0.01)
        header, *rows = page.one(id="set-cases").rows
        assert number(rows[-1][header.index(column) - 1]) == approx(keys["cut_sets"]["after"], rel=5e-4)
        header, both = page.one("table", "combination-cases").rows
        assert number(both[header.index(column)]) == approx(keys["combinations"]["both"]["joint"], rel=5e-3)
        header, *rows = page.one("table", "event-cases").rows
        if case != "no_minimum":
            means = {name: event["mean"] for name, event in keys["events"].items()}
            assert {row[0]: number(row[header.index(column)]) for row in rows} == approx(means, rel=5e-4)


@pytest.mark.parametrize("case", ["p05", "p95"])
def test_the_percentile_cases_are_the_commands(case):
    study = typed_study()
    page, keys = page_of(study), study.evaluate(samples=2000).to_dict()
    assert number(page.one(data_case=case).all("td")[1].text) == approx(keys["cut_sets"][f"all_{case}"], rel=5e-3)


def test_a_case_that_has_no_figures_says_so():
    write(
        "m.yaml",
        "format: 1\nnodes:\n  recovery: {probabilities: {yes: 1}}\n  failed:\n    role: target\n    rows:\n"
        "      - {when: {recovery: yes}, probabilities: {yes: 0.1}}\n"
        "      - {when: {recovery: no}, probabilities: {yes: 0.5}}\n",
    )
    page = page_of(cfmnet.load_study(small_study("t: {model: m.yaml}", "e: {any: [t]}")))
    assert "No credit for recovery: not worked out." in page.one(id="sensitivity").text
