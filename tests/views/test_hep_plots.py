"""The figures of hep and diagnose: what they show, and that it fits a journal's column."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot
from matplotlib.text import Text

import cfmnet
from tests.support import CDM, DATA

CASES = DATA / "misperceived-cases.csv"


@pytest.fixture(autouse=True)
def _closing_figures():
    yield
    pyplot.close("all")


def drawn(result):
    """The axes, after checking the width, the size of the text, and that nothing is cut off."""
    figure = result.plot()
    figure.canvas.draw()
    box = figure.get_tightbbox()
    assert figure.get_figwidth() == 3.5 and box.x0 >= 0 and box.x1 <= 3.5 and box.y0 >= 0
    assert min(text.get_size() for text in figure.findobj(Text) if text.get_text()) >= 7
    return figure.axes[0]


def rows(axes):
    return [" ".join(label.get_text().split()) for label in axes.get_yticklabels()]


def test_a_diagnosis_shows_its_figures_under_labels_and_keeps_those_near_1_apart():
    result = cfmnet.load(CDM).explain(intervals=True, samples=500)
    axes, raised = drawn(result), result.causes.query("posterior > prior + 1e-9")
    [row] = np.flatnonzero(raised.node == "hsi")
    assert rows(axes)[row] == "HSI and environment: poor"
    assert list(axes.lines[1].get_xdata()) == list(raised.posterior)
    ends = axes.collections[0].get_segments()[row]
    assert list(ends[:, 0]) == [raised.p05.iloc[row], raised.p95.iloc[row]]
    assert ends[0, 0] > 0.99 and np.ptp(axes.transData.transform(ends)[:, 0]) > 0.1 * axes.bbox.width


def test_a_histogram_holds_the_draws():
    result = cfmnet.load(CDM).assess(samples=2000)
    shares, edges, _ = drawn(result).patches[0].get_data()
    assert shares.sum() > 98
    assert shares[:20].sum() == pytest.approx(
        100 * np.mean((edges[0] <= result.samples) & (result.samples < edges[20]))
    )


@pytest.mark.parametrize(("answers", "hep"), [({"a": "no"}, 0), ({}, 0.3), ({"a": "yes"}, 1)])
def test_a_point_value_with_long_words(answers, hep):
    cause = {"label": "$^ A long label " * 9 + "W" * 70, "probabilities": {"yes": 0.3, "no": 0.7}}
    nodes = {"a": cause, "error": {"role": "target", "yes": {"all": ["a"]}}}
    model = cfmnet.load({"format": 1, "title": "$^ A long title " * 20, "nodes": nodes})
    axes = drawn(model.assess(answers))
    assert axes.get_xlim()[0] < hep < axes.get_xlim()[1] and axes.lines[0].get_xdata()[0] == hep
    if not answers:
        assert rows(drawn(model.explain()))[0].endswith("yes")


def test_cases_go_by_name_or_by_answer_and_many_by_rank():
    assert rows(drawn(cfmnet.load(CDM).assess_cases(CASES))) == ["I", "II", "III", "IV", "V"]
    model, cases = cfmnet.load("spar-h-action"), pd.DataFrame({"stress": ["extreme", "high"], "procedures": "poor"})
    assert rows(drawn(model.assess_cases(cases))) == ["extreme", "high"]
    many = model.assess_cases(pd.concat([cases] * 100, ignore_index=True), intervals=True, samples=200)
    axes = drawn(many)
    assert list(axes.lines[0].get_ydata()) == sorted(many.cases.hep) and len(axes.collections[0].get_segments()) == 200


def test_the_commands_write_each_format(cli):
    result = cli("diagnose", CDM, "--intervals", "--samples", 200, "--plot", "d.svg", "-o", "d.csv")
    pd.testing.assert_frame_equal(pd.read_csv("d.csv"), pd.DataFrame(result["causes"]))
    assert "HSI and environment: poor" in Path("d.svg").read_text(encoding="utf-8")
    cli("hep", CDM, "--samples", 200, "--plot", "h.pdf")
    assert "p95" in cli.text("hep", CDM, "--cases", CASES, "--samples", 200, "--plot", "c.png")
    assert Path("h.pdf").read_bytes().startswith(b"%PDF") and Path("c.png").read_bytes().startswith(b"\x89PNG")


def test_a_wrong_ending_leaves_neither_file(cli):
    assert "d.jpg" in cli.refuses("diagnose", CDM, "--plot", "d.jpg", "-o", "d.csv")


def test_hep_and_report_take_a_second_opinion(cli):
    for subject in ([CDM], ["shared-panel", "--event", "no_cooling"]):
        result = cli("hep", *subject, "--verify", "--samples", 200)
        assert result["verified"]["hep"] == pytest.approx(result["hep"], rel=1e-9)
    table = cli("hep", CDM, "--cases", CASES, "--verify")
    assert table["verified"]["hep"] == pytest.approx([case["hep"] for case in table["cases"]], rel=1e-9)
    cli("report", CDM, "-o", "r.html", "--verify", "--samples", 200)
    assert "Verified: pgmpy" in Path("r.html").read_text(encoding="utf-8")
