import itertools
from pathlib import Path

import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch, PathPatch
from matplotlib.text import Text

import cfmnet
from cfmnet.views.axes import column_figure, probability_axis, tidy
from cfmnet.views.labels import in_words
from tests.support import BUNDLED, CDM, DATA, SHARED, needed_answers, needs_shared, random_network, write


def check_picture(axes, nodes):
    """Measured on the drawn figure: labels whole, apart and inside one box; boxes apart; no arc through a box."""
    axes.figure.canvas.draw()
    boxes = {
        p.get_label(): p.get_window_extent()
        for p in axes.patches
        if isinstance(p, FancyBboxPatch) and p.get_label() in nodes
    }
    texts = [text.get_window_extent().padded(-0.6) for text in axes.texts]
    assert boxes.keys() == set(nodes)
    for group in (texts, boxes.values()):
        assert not any(a.overlaps(b) for a, b in itertools.combinations(group, 2))
    for text in texts:
        for frame in [axes.figure.bbox, *(box for box in boxes.values() if box.overlaps(text))]:
            assert frame.count_contains(text.corners()) == 4
    for arcs in (patch for patch in axes.patches if isinstance(patch, PathPatch)):
        curves = [curve(np.linspace(0, 1, 25)) for curve, _ in arcs.get_path().iter_bezier() if curve.degree == 3]
        points = axes.transData.transform(np.vstack(curves))
        assert not any(box.padded(-1).count_contains(points) for box in boxes.values())
    pyplot.close(axes.figure)


@pytest.mark.parametrize("name", BUNDLED)
def test_bundled_models(name):
    model = cfmnet.load(name)
    groups = {node["group"] for node in model.to_dict()["nodes"].values() if "group" in node}
    for evidence in (None, dict(answer.split("=") for answer in needed_answers(name))):
        check_picture(model.draw(evidence), ["failed", *(f"#group {g}" for g in groups)] if groups else model.graph)


@pytest.mark.parametrize("seed", range(4))
def test_random_networks(seed):
    network = random_network(seed, 14)
    check_picture(cfmnet.from_pgmpy(network).draw({}), network)


@needs_shared
def test_a_network_of_37_nodes():
    model = cfmnet.load(SHARED / "networks" / "alarm.bif")
    check_picture(model.draw(), model.graph)


def test_long_labels_and_dollar_signs_stay_text():
    label = "$x^ {$ " + "W" * 70 + " and a long tail of further words"
    model = cfmnet.load(
        write("m.yaml", f"format: 1\nnodes:\n  a: {{label: '{label}', states: ['{label}', b]}}\n  c: {{parents: [a]}}")
    )
    check_picture(model.draw({}), model.graph)


def test_bars_show_the_posterior_and_reduced_leaves_out_the_cognitive_nodes():
    texts = [text.get_text() for text in cfmnet.load(CDM).draw({"misperceived": "yes"}, reduced=True).texts]
    assert {"0.489", "0.549", "given"} <= set(texts) and "Attention" not in texts
    pyplot.close()


@pytest.mark.parametrize(("kind", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")])
def test_each_format_is_reproducible(cli, kind, start):
    for name in "ab":
        assert "placeholder" in cli("draw", CDM, "hsi=poor", "-o", f"{name}.{kind}")["notes"][0]
    assert Path(f"a.{kind}").read_bytes().startswith(start)
    assert Path(f"a.{kind}").read_bytes() == Path(f"b.{kind}").read_bytes()


def boxes_of(axes):
    """Each node's outline, in points."""
    pyplot.close(axes.figure)
    return {p.get_label(): p for p in axes.patches if isinstance(p, FancyBboxPatch) and p.get_label()}


def check_columns(boxes, *groups):
    for left, right in itertools.pairwise(groups):
        assert max(boxes[n].get_x() + boxes[n].get_width() for n in left) < min(boxes[n].get_x() for n in right)


@pytest.mark.parametrize("evidence", [None, {}])
def test_roles_keep_to_their_columns_and_are_readable_at_seven_inches(evidence):
    model = cfmnet.load(CDM)
    axes = model.draw(evidence)
    roles = {name: node.get("role", "pif") for name, node in model.to_dict()["nodes"].items()}
    del roles["prioritization"]  # A question with a cognitive parent cannot stand first.
    groups = [[n for n in roles if roles[n] == role] for role in ("question", "pif", "cognitive", "target")]
    check_columns(boxes_of(axes), *groups)
    assert min(text.get_size() for text in axes.texts) * 7 / axes.figure.get_figwidth() > 6.5


def test_nodes_without_parents_stand_with_their_role():
    nodes = """
      asked: {role: question}
      direct: {role: question}
      measured: {parents: [asked]}
      bare: {}
      thought: {role: cognitive, parents: [measured]}
      hunch: {role: cognitive}
      failed: {role: target, parents: [direct, bare, thought, hunch]}
    """
    boxes = boxes_of(cfmnet.load(write("m.yaml", f"format: 1\nnodes:{nodes}")).draw())
    check_columns(boxes, ["asked", "direct"], ["measured", "bare"], ["thought", "hunch"], ["failed"])


@pytest.mark.parametrize("which", ["x", "y"])
@pytest.mark.parametrize(
    "values",
    [
        [0.99, 0.999],
        [1e-5, 1e-4, 0.5, 0.99, 0.999],
        [0, 0.001, 0.99, 0.999, 1],
        [0, 1e-6, 1e-5],
        [1e-12, 1e-11, 0.3],
        [0.2, 0.3, 0.7],
        [0.003],
        [0, 1],
        [1 - 1e-7, 1 - 1e-6],
    ],
)
def test_an_axis_shows_each_probability_apart_from_the_others(values, which):
    axes = column_figure(Figure, 2.5).add_subplot()
    probability_axis(axes, values, which)
    tidy(axes, which)
    axes.figure.draw_without_rendering()
    on_axes = (axes.transData + axes.transAxes.inverted()).transform(np.column_stack([values, values]))
    places = np.sort(on_axes[:, "xy".index(which)])
    assert places[0] > 0.02 and places[-1] < 0.98 and (np.diff(places) > 0.03).all()
    ticks = [label.get_window_extent() for label in getattr(axes, f"get_{which}ticklabels")()]
    assert len(ticks) >= 2 and not any(a.overlaps(b) for a, b in itertools.pairwise(ticks))


def test_the_far_end_of_an_interval_does_not_squeeze_the_means():
    axes = Figure().add_subplot()
    probability_axis(axes, [1e-3, 1e-2], ends=[1e-40, 0.05])
    low, high = axes.get_xlim()
    assert 1e-7 < low < 1e-5 and high > 0.05


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("hsi=very_poor, time_left=0.5", "Interface: very poor, Time left: 0.5"),
        ("read_level.stress", "Read level – Stress"),
        ("the panel (ann, de_vries)", "the panel (ann, de_vries)"),
        ("spar-h-action: hsi=poor", "spar-h-action: Interface: poor"),
        ("pH of the sump", "pH of the sump"),
    ],
)
def test_names_in_words(name, expected):
    assert in_words(name, {"hsi": "Interface"}) == expected


PLOTS = {
    "learn": lambda: cfmnet.load("spar-h-action").learn(DATA / "halden.csv").result,
    "elicit": lambda: cfmnet.load(CDM).elicit(DATA / "misperceived-experts.csv").result,
    "advise": lambda: cfmnet.load("spar-h-action").advise({"stress": "high"}),
    "score": lambda: cfmnet.load("spar-h-action").score(DATA / "halden.csv", by="scenario"),
    "variability": lambda: cfmnet.variability(DATA / "crew-patterns.csv"),
}


@pytest.mark.filterwarnings("ignore:Columns that are no question", "ignore:The experts disagree")
@pytest.mark.parametrize("command", PLOTS)
def test_a_plot_is_readable_in_one_column(command):
    figure = PLOTS[command]().plot()
    figure.draw_without_rendering()
    pyplot.close(figure)
    whole = figure.get_tightbbox()
    assert figure.get_figwidth() == 3.5
    assert whole.x0 >= 0 and whole.y0 >= 0 and whole.x1 <= 3.5 and whole.y1 <= figure.get_figheight()
    texts = [text for text in figure.findobj(Text) if text.get_visible() and text.get_text()]
    assert min(text.get_size() for text in texts) >= 7
    assert not [text.get_text() for text in texts if {"_", "="} & set(text.get_text())]
    for axes in figure.axes:
        assert axes.bbox.width / figure.dpi > 1.5
        for labels in (axes.get_xticklabels(), axes.get_yticklabels()):
            assert not any(a.get_window_extent().overlaps(b.get_window_extent()) for a, b in itertools.pairwise(labels))


def test_the_nodes_of_a_failure_mode_stay_together():
    modes = {"read": ["hsi", "workload"], "decide": ["workload", "training"], "act": ["hsi", "training"]}
    nodes = {pif: {} for pif in ("hsi", "workload", "training")}
    for side in (0, 1):
        for mode, pifs in modes.items():
            nodes[f"{mode}_pif_{side}"] = {}
            nodes[f"{mode}_step_{side}"] = {"role": "cognitive", "parents": [pifs[side], f"{mode}_pif_{side}"]}
    nodes |= {mode: {"role": "error_mode", "parents": [f"{mode}_step_0", f"{mode}_step_1"]} for mode in modes}
    nodes["event"] = {"role": "target", "parents": list(modes)}
    axes = cfmnet.load({"format": 1, "nodes": nodes}).draw()
    check_picture(axes, nodes)
    boxes = boxes_of(axes)
    order = sorted(modes, key=lambda mode: boxes[mode].get_y())
    for kind in ("_pif_", "_step_"):
        column = sorted((node for node in nodes if kind in node), key=lambda node: boxes[node].get_y())
        assert [node.split("_")[0] for node in column] == [mode for mode in order for _ in range(2)]


def test_an_event_of_three_modes_with_a_shared_pif():
    tasks = {task: {"model": CDM} for task in ("level", "pressure", "flow")}
    keys = {"format": 1, "shared": ["hsi", "workload"], "tasks": tasks, "events": {"misread": {"any": list(tasks)}}}
    model = cfmnet.load_study(keys).model("misread")
    axes = model.draw()
    check_picture(axes, model.graph)
    boxes = boxes_of(axes)
    check_columns(
        boxes, ["range_shown", "flow.crew_trained"], ["hsi", "level.training"], ["flow.attention"], ["misread"]
    )
    order = sorted(tasks, key=lambda task: boxes[f"{task}.misperceived"].get_y())
    for x in {box.get_x() for box in boxes.values()}:
        column = sorted((n for n in boxes if boxes[n].get_x() == x), key=lambda node: boxes[node].get_y())
        modes = [order.index(node.split(".")[0]) for node in column if "." in node]
        assert modes == sorted(modes)
