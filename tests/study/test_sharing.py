"""A shared node is defined once. The references are the models alone, and joint networks built by hand."""

import itertools
from pathlib import Path

import pytest
from pytest import approx

import cfmnet
from tests.desk.test_desk_server import Desk
from tests.support import CDM, FAULTS, write

MODE = FAULTS / "studies" / "workload-mode.yaml"
WORKLOAD = "workload: {states: [low, high], probabilities: {high: 0.3}}"
LINK = "links: {stress: {node: workload, states: {low: nominal, high: high}}}"
READ, ACT = f"model: {CDM}", f"model: spar-h-action, {LINK}"


def text(shared, a=f"model: {MODE}", b=READ, more=""):
    return f"format: 1\nshared: {shared}\ntasks:\n  a: {{{a}}}\n  b: {{{b}}}\nevents:\n  both: {{all: [a, b]}}\n{more}"


def study(*parts, **named):
    return write("s.yaml", text(*parts, **named))


def both(cli, path, *more):
    return cli("study", path, "--samples", "200", *more)["events"]["both"]["hep"]


@pytest.mark.parametrize(
    ("shared", "b", "expected"),
    [(WORKLOAD, READ, 7.19444e-4), ("workload: {from: b}", READ, 0.00236729), (WORKLOAD, ACT, 1.2007e-4)],
)
def test_a_definition_replaces_the_table_in_every_task(cli, shared, b, expected):
    path = study(f"{{{shared}}}", b=b)
    assert both(cli, path, "--verify") == approx(expected, rel=3e-6)
    assert cfmnet.load_study(path).model("both").hep() == approx(expected, rel=3e-6)
    cli("advise", path, "--samples", "200")
    cli("diagnose", path)
    cli("report", path, "-o", "r.html", "--samples", "200")


def test_parents_links_and_answers_agree_with_brute_force(cli):
    shared = (
        "{night: {probabilities: {yes: {mean: 0.4, sd: 0.1}}}, workload: {states: [high, low], rows: "
        "[{when: {night: yes}, probabilities: {high: 0.7}}, {when: {night: no}, probabilities: {high: 0.1}}]}}"
    )

    def expected(night=0.4, loads=("low", "high")):
        failed = total = 0
        for (p, high), load in itertools.product([(night, 0.7), (1 - night, 0.1)], loads):
            chance = p * (high if load == "high" else 1 - high)
            total, failed = total + chance, failed + chance * (0.2 * 0.002 if load == "high" else 1e-4 * 0.001)
        return failed / total

    path = study(shared, b=ACT)
    assert both(cli, path) == approx(expected())
    assert both(cli, path, "night=yes") == approx(expected(1))
    assert both(cli, path, "night=yes:0.9") == approx(expected(0.9))
    for answer in ("b.stress=high", "workload=high"):
        assert both(cli, path, answer) == approx(expected(loads=["high"]))
    assert "probability of zero" in cli.refuses("study", path, "b.stress=extreme")
    assert both(cli, study(shared, b=f"{ACT}, evidence: {{night: no}}")) == approx(expected(0))


@pytest.mark.parametrize("name", ["spar-h-diagnosis", "idheas-eca-detection", "sacada-alarm"])
@pytest.mark.parametrize("is_linked", [False, True])
def test_a_factor_of_any_method_follows_the_definition(cli, name, is_linked):
    network = cfmnet.load(name).to_dict()["nodes"]
    node = "workload" if name == "sacada-alarm" else next(n for n in network if network[n].get("assume"))
    first, second = network[node].get("states", ["yes", "no"])[:2]
    task, shared = f"model: {name}", f"{node}: {{states: [{first}, {second}], probabilities: {{{second}: 0.3}}}}"
    if is_linked:
        task += f", links: {{{node}: {{node: {node}, states: {{calm: {first}, busy: {second}}}}}}}"
        shared = f"{node}: {{states: [calm, busy], probabilities: {{busy: 0.3}}}}"
    result = cli("study", study(f"{{{shared}}}", task, "hep: 0.1"), "--samples", "200")
    model = cfmnet.load(name)
    assert result["tasks"]["a"]["hep"] == approx(0.7 * model.hep({node: first}) + 0.3 * model.hep({node: second}), 0.02)
    assert not any(note.startswith("a: Assumed") and f"{node}=" in note for note in result["notes"])


def test_an_uncertain_definition_widens_the_interval(cli):
    path = study("{workload: {probabilities: {high: {alpha: 1, beta: 1}}}}", b=f"model: {MODE}")
    event = cli("study", path)["events"]["both"]
    assert (event["mean"], event["p05"], event["p95"]) == approx((0.02, 0.002, 0.038), rel=0.15)


def test_learning_in_one_model_has_a_way_on(cli):
    prior = MODE.read_text().replace("{high: 0.05}", "{high: {alpha: 1, beta: 19}}")
    write("runs.csv", "workload,failed\n" + "high,no\n" * 20)
    cli("learn", write("m.yaml", prior), "runs.csv", "--frequencies", "-o", "learned.yaml")
    tasks = "model: learned.yaml", "model: m.yaml"
    assert "shared: {workload: {from: a}}" in cli.refuses("study", study("[workload]", *tasks))
    result = cli("study", study("{workload: {from: a}}", *tasks))
    assert result["tasks"]["b"]["hep"] == approx(21 / 40 * 0.2 + 19 / 40 * 1e-4, rel=1e-3)


def test_an_answer_that_a_definition_cuts_off_gets_a_warning(cli):
    result = cli("study", study(f"{{{WORKLOAD}}}", b=f"{READ}, evidence: {{more_tasks: yes}}"), "--samples", "200")
    assert result["events"]["both"]["hep"] == approx(7.19444e-4, rel=1e-5)
    assert any("more_tasks have no effect" in warning for warning in result["warnings"])


def test_a_level_given_as_answers_reaches_a_linked_task(cli):
    more = (
        "  x: {any: [a]}\n  y: {any: [b]}\ncombinations: {c: {events: [x, y], levels: [{answers: {workload: high}}]}}"
    )
    joint = cli("study", study(f"{{{WORKLOAD}}}", b=ACT, more=more), "--samples", "200")["combinations"]["c"]
    assert joint["joint"] == approx((0.3 * 0.2 + 0.7e-4) * 0.002, rel=0.02)


def test_tasks_that_leave_a_node_open_and_unshared_get_the_figure_for_sharing(cli):
    (warning,) = cli("study", FAULTS / "studies" / "not-shared.yaml")["warnings"]
    assert "0.00200" in warning
    assert "shared: {workload: {from: a}}" in warning
    for shared, a in (("[workload]", f"model: {MODE}"), ("[]", f"model: {MODE}, evidence: {{workload: low}}")):
        assert not cli("study", study(shared, a, f"model: {MODE}"))["warnings"]


@pytest.mark.parametrize(
    ("shared", "b", "line", "words"),
    [
        (WORKLOAD, ACT.replace("low: nominal, ", ""), 5, "Add 'low:' under 'states'"),
        (WORKLOAD, ACT.replace("high: high", "high: hihg"), 5, "Did you mean 'high'"),
        (WORKLOAD, ACT.replace("node: workload", "node: worklaod"), 5, "Did you mean 'workload'"),
        (WORKLOAD, f"hep: 0.1, {LINK}", 5, "no 'model'"),
        ("hsi: {from: a}", READ, 2, "Take it from a task that has it: b"),
        ("hsi: {from: b, states: [x]}", READ, 2, "defined once"),
        ("worklaod: {probabilities: {yes: 0.1}}", READ, 2, "Did you mean 'workload'"),
        ("workload: {probabilities: {hihg: 0.1}}", READ, 2, "Did you mean 'high'"),
        ("workload: {probabilites: {high: 0.1}}", READ, 2, "Did you mean 'probabilities'"),
        ("workload: {states: [low, mid], probabilities: {mid: 0.1}}", READ, 4, "links: {workload: {node: workload"),
        ("workload: {from: b}, more_tasks: {yes: {all: [workload=high]}}", READ, 2, "form a circle"),
        ("workload: {high: {all: [x]}}, x: {yes: {all: [workload=high]}}", READ, 2, "form a cycle"),
        ("stress: {from: b}", "model: spar-h-action, links: {stress: {node: stress}}", 2, "form a circle"),
    ],
)
def test_bad_definitions_and_links_name_the_line_and_the_fix(cli, shared, b, line, words):
    message = cli.refuses("study", study(f"{{{shared}}}", b=b))
    assert f"line {line}" in message
    assert words in message


def test_the_desk_keeps_definitions_and_never_shows_a_stale_figure():
    desk = Desk(text(f"{{{WORKLOAD}, hsi: {{from: a}}}}", READ, ACT))
    assert "follows the shared workload" in str(desk.get(event="both", task="b"))
    desk.act("rename", "read", part="tasks", name="a")
    desk.set("shared", value="hsi, workload")
    desk.set("tasks", "b", "answers", "workload", "state", value="high")
    saved = cfmnet.load_study("s.yaml")
    assert "from: read" in Path("s.yaml").read_text()
    assert saved.model("both").hep() == approx(0.002 * cfmnet.load(CDM).hep({"workload": "high"}))


def test_kept_figures_follow_a_changed_definition_link_or_defining_model():
    from cfmnet.formats.yaml_reader import parse_yaml
    from cfmnet.opened.study import OpenStudy

    def hep(shared, b=ACT, earlier=None):
        opened = OpenStudy(parse_yaml(text(shared, "model: m.yaml", b), "s.yaml"), Path(), None, {}, earlier)
        return opened.evaluation().task("b").hep, opened

    write("m.yaml", MODE.read_text())
    opened = None
    for shared, b, high, expected in [
        (WORKLOAD, ACT, "0.05", 0.0013),
        (WORKLOAD.replace("0.3", "0.5"), ACT, "0.05", 0.0015),
        (WORKLOAD, ACT.replace("high: high", "high: extreme"), "0.05", 0.0022),
        ("workload: {from: a}", ACT, "0.05", 0.00105),
        ("workload: {from: a}", ACT, "0.9", 0.0019),
    ]:
        write("m.yaml", MODE.read_text().replace("0.05", high))
        figure, opened = hep(f"{{{shared}}}", b, opened)
        assert figure == approx(expected)
