import itertools
from pathlib import Path

import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.patches import FancyBboxPatch, PathPatch

import cfmnet
from tests.support import BUNDLED, CDM, SHARED, needed_answers, needs_shared, random_network, write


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
