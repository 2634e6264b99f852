"""Whatever the desk says, it says without the file's keys, and without flags or commands."""

import html
import re
from pathlib import Path

import pytest

import cfmnet
from cfmnet.desk.pages import PAGES
from cfmnet.desk.risk.set_views import set_view
from tests.desk.test_findings_page import TROUBLED, UNFINISHED, desk_with
from tests.desk.test_risk_loop import CUT_SETS, STUDY, Desk
from tests.support import write

OF_THE_FILE = re.compile(
    r"(?<!\w)'[a-z][a-z_0-9]*(?:: [^']*)?'|(?<!\w)--[a-z]\w+|the argument|\w+=True|\bcfmnet [a-z]+'|\b[a-z]+\(\)"
)
DOUBTFUL = """\
format: 1
tasks:
  guess:
    hep: {median: 0.003, error_factor: 10, placeholder: Until the drill}
    non_recovery: {median: 0.01, error_factor: 10}
  slow: {time: {available: 30, required: {mean: 10, sd: 8}}}
  first: {model: spar-h-action}
events: {a: {any: [guess, slow]}, b: {any: [first], at: 1}, c: {any: [first], at: 1}}
dependence: {close_within: 15}
risk_model: {cut_sets: c.csv, held: {a: 0.1, gone: 0.1}, sha256: {c.csv: "%s"}}
""" % ("0" * 64)


def on_every_page(desk):
    data = cfmnet.load_study("s.yaml").to_dict()
    views = [{}, *({"page": name} for name in PAGES), set_view("ab"), set_view("bc")]
    views += [{part[:-1]: name} for part in ("events", "tasks", "combinations") for name in data.get(part, ())]
    replies = [desk.get(**view) for view in views]
    return [html.unescape(re.sub(r"<[^>]*>", " ", reply["html"] + reply["total"])) for reply in replies]


def in_replies(*replies):
    return [text for reply in replies for text in [reply.get("refused", ""), *reply.get("said", [])]]


def of_troubled_studies():
    for text in (TROUBLED, UNFINISHED):
        yield from on_every_page(desk_with(text))


def of_doubtful_figures():
    write("c.csv", CUT_SETS + "1e-9,AFW-XHE-OPEN\n")
    desk = Desk(DOUBTFUL)
    yield from on_every_page(desk)
    yield from in_replies(*(desk.post("download", what=what) for what in ("report", "csv", "open_psa")))
    yield from in_replies(*(desk.post("risk/export", what=what) for what in ("bei", "adjusted_ftc", "ranking")))
    yield from on_every_page(Desk(STUDY + "combinations: {pair: {events: [a, b], levels: [{same_crew: yes}]}}\n"))


def of_loading_and_refusals():
    desk = Desk(STUDY)
    write("e.csv", "name,probability\nA-XHE-1,0.1\nB-XHE-1,0.1\n")
    for match in ("A*", "none"):
        yield html.unescape(re.sub(r"<[^>]*>", " ", desk.get(page="start", file="e.csv", match=match)["html"]))
    yield from in_replies(
        desk.load({"c.csv": "frequency,events\n2e-7,leak a X-b\n1e-9,AFW-XHE-OPEN\n"}),
        desk.set("events", "a", "floor", value="1"),
        desk.set("events", "a", "basic_event", value="b"),
        desk.set("minimum_joint_hep", value="1"),
        desk.set("dependence", "close_within", value="0"),
        desk.set("risk_model", "significant_raw", value="0"),
        desk.set("tasks", "do_a", "hep", value={"form": "beta", "mean": "0.1", "error_factor": "2000"}),
    )
    yield from on_every_page(desk)
    Path("c.csv").unlink()
    yield from on_every_page(desk)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("provoke", "expected"),
    [
        (of_troubled_studies, ["Clear the recovery", "least HEP (floor)", "share them on the page of shared PIFs"]),
        (
            of_doubtful_figures,
            ["Its HEP is", "its non-recovery is a beta", "choose a lognormal", "held values are also for gone"]
            + [
                "Load them again.",
                "a has no time",
                "under “Combinations”",
                "holds no figures",
                "yes or no for: close in time",
            ],
        ),
        (
            of_loading_and_refusals,
            [
                "as pre-initiators",
                "add a pattern",
                "no later edit moves that",
                "“Least HEP” must",
                "unload the cut sets",
            ],
        ),
    ],
)
def test_the_desk_names_no_key_flag_or_command(provoke, expected, recwarn):
    said = " ".join(" ".join(provoke()).split())
    assert {said[max(found.start() - 60, 0) : found.end()] for found in OF_THE_FILE.finditer(said)} == set()
    assert [words for words in expected if words not in said] == []
