"""From a structure with cognitive nodes to a report, with tables that are left empty. All numbers are synthetic."""

import csv
from pathlib import Path

import numpy as np
import pytest
import yaml
from pytest import approx

import cfmnet

STRUCTURE = """
format: 1
nodes:
  interrupted: {role: question}
  parallel: {role: question}
  workload: {role: pif, states: [low, high], ranking: [low, high], high: {any: [interrupted, parallel]}}
  placekeeping: {role: pif, states: [good, poor], ranking: [good, poor]}
  attention: {role: cognitive, parents: [workload]}
  memory: {role: cognitive, parents: [attention, placekeeping]}
  skipped: {role: target, parents: [memory]}
"""
KINDS = ["interpolate", "noisy_max", "ranked"]


def structure(**changes):
    data = yaml.safe_load(STRUCTURE)
    for name, keys in changes.items():
        data["nodes"][name] = data["nodes"].get(name, {}) | keys
    return data


def save(path, data):
    Path(path).write_text(yaml.safe_dump(data, sort_keys=False))


def fill(blank, filled, answers):
    """Three experts answer each row, as `answers(node, figure)` says. Returns the blank rows."""
    rows = list(csv.reader(Path(blank).read_text(encoding="utf-8-sig").splitlines()))
    with open(filled, "w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([rows[0], *([*row[:4], *answers(row[0], row[2])] for row in rows[1:-1])])
    return rows[1:-1]


def test_the_whole_road(cli):
    save("structure.yaml", structure())
    cli("reduce", "structure.yaml", "--keep-causes", "-o", "skeleton.yaml")
    skeleton = yaml.safe_load(Path("skeleton.yaml").read_text())
    del skeleton["nodes"]["skipped"]["branches"]
    skeleton["nodes"]["skipped"]["interpolate"] = {}
    save("skeleton.yaml", skeleton)
    cli("elicit", "skeleton.yaml", "-o", "blank.csv")

    plain = {"interrupted": [0.2, 0.3, 0.4], "parallel": [0.1, 0.2, 0.3], "placekeeping": [0.7, 0.8, 0.9]}
    plain |= {"skipped: weight of workload": [1, 2, 3], "skipped: weight of placekeeping": [1, 1, 1]}
    medians = {"skipped: best": np.array([1e-4, 2e-4, 5e-4]), "skipped: worst": np.array([0.02, 0.05, 0.04])}
    spread = {"p05": 1 / 3, "p50": 1, "p95": 3}
    rows = fill("blank.csv", "filled.csv", lambda node, figure: plain.get(node) or medians[node] * spread[figure])
    assert {row[0] for row in rows} == {*plain, *medians}
    cli("elicit", "skeleton.yaml", "filled.csv", "--family", "lognormal", "-o", "model.yaml")

    # By hand: each expert's equation at the means of their lognormals, and then the mean of the three.
    best, worst = (each * np.exp((np.log(3) / 1.644854) ** 2 / 2) for each in medians.values())
    weight = np.array([1, 2, 3])
    by_hand = sum(
        chance * np.mean(best * (worst / best) ** ((weight + poor) / (weight + 1)))
        for poor, chance in enumerate([0.8, 0.2])
    )
    result = cli("hep", "model.yaml", "interrupted=yes")
    assert result["hep"] == approx(by_hand, rel=1e-3)
    exact = "The interval takes as exact: frequencies (placekeeping); figures of skipped (weight of placekeeping)."
    assert exact in result["notes"]

    Path("runs.csv").write_text("workload,placekeeping,failures,trials\nhigh,poor,4,24\nhigh,good,1,60\nlow,?,0,45\n")
    cli("learn", "model.yaml", "runs.csv", "-o", "plant.yaml")
    learned = cli("hep", "plant.yaml", "workload=high", "placekeeping=poor")
    assert worst.mean() < learned["hep"] < 4 / 24
    cli("report", "plant.yaml", "interrupted=yes", "-o", "report.html")
    report = Path("report.html").read_text(encoding="utf-8")
    assert exact in report and "Reverse memory" in report


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("first", ["nothing", "reduce", "keep causes"])
def test_an_empty_table_asks_about_the_reduced_parents(kind, first):
    stress = {"role": "pif", "states": ["low", "high"], "ranking": ["low", "high"], "parents": ["arousal"], kind: {}}
    arousal = {"role": "cognitive", "parents": ["workload"]}
    data = structure(skipped={kind: {}}, stress=stress, arousal=arousal, attention={"parents": ["stress"]})
    model = cfmnet.load(data)
    if first != "nothing":
        model = model.reduce(keep_causes=first == "keep causes")
    model.survey("blank.csv")
    rows = fill(
        "blank.csv",
        "filled.csv",
        lambda node, figure: [{"p05": 0.5, "p95": 2}.get(figure, 1) * (0.01 if "best" in node else 0.1)] * 3,
    )
    assert not any(word in str(rows).lower() for word in ("memory", "attention", "arousal"))
    filled = model.elicit("filled.csv")
    assert set(filled.network.get_parents("skipped")) == {"stress", "placekeeping"}
    assert set(filled.network.get_parents("stress")) == {"workload"}
    assert filled.hep({"workload": "high"}) > filled.hep({"workload": "low"})
    assert ("memory" in filled.graph) == (first != "reduce")


@pytest.mark.parametrize("kind", KINDS)
def test_a_common_cognitive_cause_gives_the_arcs_of_the_bare_structure(kind):
    stress = {"role": "pif", "ranking": ["no", "yes"], "parents": ["attention"]}
    skipped = {"ranking": ["no", "yes"]}
    bare = cfmnet.load(structure(stress=stress, skipped=skipped)).reduce()
    empty = cfmnet.load(structure(stress=stress | {kind: {}}, skipped=skipped | {kind: {}})).reduce()
    assert set(empty.graph.edges) == set(bare.graph.edges)
    assert {"stress", "skipped"} in map(set, empty.graph.edges)


def test_a_cognitive_node_with_an_empty_table_stays():
    model = cfmnet.load(structure(memory={"noisy_max": {}}, skipped={"noisy_max": {}}))
    model.survey("blank.csv")
    asked = {row[0] for row in fill("blank.csv", "filled.csv", lambda *_: [])}
    assert {"memory: workload=high", "memory: placekeeping=poor", "skipped: memory=yes"} <= asked


def test_the_messages_name_a_node_that_is_left():
    with pytest.raises(cfmnet.InputError, match="Give placekeeping a 'ranking'"):
        cfmnet.load(structure(skipped={"interpolate": {}}, placekeeping={"ranking": None}))
    with pytest.raises(cfmnet.InputError, match="skipped has no parent to ask experts about"):
        cfmnet.load(structure(skipped={"interpolate": {}}, memory={"parents": []}))
