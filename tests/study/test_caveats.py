"""Figures that are worked out as the file says, and that a reviewer would still not accept without a word."""

import math
from pathlib import Path

import pytest
from pytest import approx
from scipy import stats

import cfmnet
from cfmnet.core.notes import Topic
from tests.retracing import agrees, parse, retrace
from tests.support import small_study as study

FAULTS = Path(__file__).parent.parent / "faults" / "studies"
BRANCHES = """
format: 1
nodes:
  access: {role: pif, states: [open, blocked, automatic], probabilities: {open: 0.8, blocked: 0.1, automatic: 0.1}}
  failed:
    role: target
    branches:
      - {when: {access: open}, hep: {median: 0.003, error_factor: 10}}
      - {when: {access: blocked}, hep: {value: 1}}
      - {when: {access: automatic}, hep: {value: 0}}
"""
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def evaluated(tasks, events="e: {any: [t]}", *more, **what_if):
    Path("branches.yaml").write_text(BRANCHES)
    return cfmnet.load_study(study(tasks, events, *more)).evaluate(what_if, samples=200)


def on(topic, notes):
    return [str(note) for note in notes if note.topic is topic]


def test_an_action_without_the_time_for_it_cannot_be_recovered(cli):
    found = cli("study", FAULTS / "no-time-but-recovered.yaml")
    (warning,) = found["warnings"]
    assert "available_time=inadequate" in warning and "without the time for it cannot be recovered" in warning
    assert found["events"]["X"]["mean"] == approx(0.01, rel=1e-4)


@pytest.mark.parametrize(
    ("task", "why"),
    [
        ("model: spar-h-diagnosis, evidence: {available_time: inadequate}", "available_time=inadequate"),
        ("model: spar-h-action, evidence: {available_time: 'inadequate:0.2'}", "inadequate (probability 0.200)"),
        ("model: spar-h-action, evidence: {fitness: unfit}", "fitness=unfit"),
        ("model: branches.yaml, evidence: {access: blocked}", "access=blocked"),
        ("model: branches.yaml", "access=blocked (probability 0.100)"),
        ("time: {available: 20, required: 25}", "the time has run out"),
        ("time: {available: 20, required: {mean: 15, sd: 3}}", "the time has run out"),
        ("hep: 1", "its HEP is 1"),
    ],
)
def test_a_recovery_from_certain_failure_gets_a_warning(task, why):
    def warnings(recovery):
        said = on(Topic.INFEASIBLE, evaluated(f"t: {{{task}, {recovery}}}")._warnings)
        return [warning for warning in said if "cannot be recovered" in warning]

    (warning,) = warnings("recovery: 0.9")
    assert why in warning and "by 0.1," in warning and "'recovery'" in warning
    assert not warnings("non_recovery: 1")


def test_a_recovery_is_doubted_by_the_answers_in_force():
    tasks = "t: {model: spar-h-action, evidence: {available_time: barely_adequate}, non_recovery: 0.1}"
    assert not evaluated(tasks).warnings
    assert on(Topic.INFEASIBLE, evaluated(tasks, **{"t.available_time": "inadequate"})._warnings)


@pytest.mark.parametrize(
    ("task", "why"),
    [
        ("time: {available: 30, required: {walk: 5, act: 10}}", "only fixed times"),
        ("time: {available: 3000, required: {mean: 5, sd: 1}}", "lost in rounding"),
        ("hep: 0.01, non_recovery: 0", "'non_recovery' of 0"),
        ("hep: 0.01, recovery: 1", "'recovery' of 1"),
        ("hep: 0", "a HEP of 0"),
        ("model: branches.yaml, evidence: {access: automatic}", "its model gives 0"),
    ],
)
def test_a_hep_of_exactly_0_gets_a_warning(task, why):
    events = "e: {any: [t]}, both: {all: [t, u]}, either: {any: [t, u]}, lifted: {any: [t], floor: 1e-5}"
    result = evaluated(f"t: {{{task}}}, u: {{hep: 0.1}}", events)
    warnings, notes = on(Topic.ZERO, result._warnings), on(Topic.ZERO, result._notes)
    assert [said.split(":")[0] for said in warnings + notes] == ["e", "both", "either", "lifted"]
    assert len(warnings) == 2 and all(why in said for said in warnings + notes)


@pytest.mark.parametrize("export", [("-o", "out.csv"), ("-o", "out.bei"), ("--open-psa", "out.xml")])
def test_every_export_warns_of_a_hep_of_0(cli, export):
    path = study("t: {hep: 0.01, non_recovery: 0}", "e: {any: [t]}")
    assert "e: The HEP is exactly 0" in cli("study", path, *export)["warnings"][0]


@pytest.mark.parametrize(("level", "success_kept"), [("complete", 1), ("high", (1 + 0.997) / 2)])
def test_dependence_in_series_says_what_therp_gives(level, success_kept):
    tasks = f"a: {{hep: 0.003}}, b: {{hep: 0.003, depends_on: {{task: a, level: {level}}}}}"
    result = evaluated(tasks, "series: {any: [a, {any: [b]}]}, parallel: {all: [a, b]}, later: {any: [b]}")
    (note,) = on(Topic.DEPENDENCE, result._notes)
    assert note.startswith("series: ") and "fail with 0.00599" in note
    assert float(note.split("and gives ")[1].split(". ")[0]) == approx(1 - 0.997 * success_kept, rel=2e-3)


def test_a_joint_hep_of_0_comes_with_its_event_s_warning():
    pair = "combinations: {both: {events: [e, f], levels: [high]}}"
    result = evaluated("t: {hep: 0}, u: {hep: 0.1}", "e: {any: [t]}, f: {any: [u]}", pair)
    assert result.combinations["joint"]["both"] == 0 and on(Topic.ZERO, result._warnings)


def test_a_median_without_a_family_says_what_the_lognormal_gives(cli):
    found = cli("study", FAULTS / "median-without-family.yaml")
    assert "omit: The family matters: its 'hep' is a beta with mean 0.00466, where the lognormal has 0.00797" in str(
        found["notes"]
    )


@pytest.mark.parametrize(
    ("task", "is_noted"),
    [
        ("hep: 0.1, non_recovery: {median: 0.003, error_factor: 10}", True),
        ("hep: 0.1, recovery: {median: 0.003, error_factor: 10}", True),
        ("hep: {experts: {ann: {median: 0.003, error_factor: 10}, bo: {mean: 0.01}}}", True),
        ("model: branches.yaml, evidence: {access: open}", True),
        ("model: branches.yaml, evidence: {access: blocked}", False),
        ("hep: {median: 0.003, error_factor: 10, family: beta}", False),
        ("hep: {median: 0.003, error_factor: 10, family: lognormal}", False),
    ],
)
def test_so_does_any_figure_on_which_the_hep_rests(task, is_noted):
    said = [note for note in evaluated(f"t: {{{task}}}").notes if "family matters" in note]
    assert ["where the lognormal has 0.00797" in note for note in said] == [True] * is_noted


def test_the_report_leads_from_given_figures_to_their_means(cli):
    cut = "{median: 0.1, error_factor: 10, family: lognormal}"
    path = study(f"t: {{hep: {cut}}}, u: {{hep: 0.5, non_recovery: {cut}}}", "e: {any: [t, u]}")
    cli("report", path, "-o", "r.html")
    rows = [row for row in parse(Path("r.html").read_text(encoding="utf-8")).all("tr") if "(lognormal)" in row.text]
    mean = stats.lognorm(math.log(10) / stats.norm.ppf(0.95), scale=0.1).expect(ub=1, conditional=True)
    assert len(rows) == 2 and all("cut at 1" in row.text and agrees(mean, retrace(row)[-1]) for row in rows)
