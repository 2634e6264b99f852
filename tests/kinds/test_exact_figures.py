"""An interval's note names the point figures that the HEP moves with, and no others. All numbers are synthetic."""

import copy
import itertools
import re

import pytest

import cfmnet

HEP, FACTOR = {"mean": 0.01, "error_factor": 3}, {"median": 4, "error_factor": 2}


def named(nodes, evidence):
    """The lists of the one note, by heading."""
    notes = [note for note in cfmnet.load({"format": 1, "nodes": nodes}).assess(evidence).notes if "as exact" in note]
    assert len(notes) <= 1
    lists = re.findall(r"[:;] ([^;()]+) \(([^()]*)\)", "".join(notes))
    return {heading: set(names.split(", ")) for heading, names in lists}


def question(yes):
    return {"ranking": ["no", "yes"], "probabilities": {"yes": yes}}


TABLES = {
    "weighted": {"lowest": 0.002, "base": {"tired": 0.03}, "weights": {"rushed": FACTOR, "noisy": 2.0}},
    "multipliers": {
        "nominal": 0.002,
        "factors": {"tired": {"yes": 3.0, "no": 1}, "rushed": {"yes": FACTOR, "no": 1}, "noisy": {"yes": 2.0, "no": 1}},
    },
    "noisy_max": {"leak": 0.002, "causes": {"tired": 0.03, "rushed": HEP, "noisy": 0.1}},
    "interpolate": {"best": 0.002, "worst": HEP, "weights": {"tired": 3.0, "rushed": 1.0, "noisy": 2.0}},
    "ranked": {"variance": 0.02, "weights": {"tired": 3.0, "rushed": FACTOR, "noisy": 2.0}},
}
NAMES = {
    "weighted": {"lowest HEP": "lowest", "base HEP of tired": "base tired", "weight of noisy": "weights noisy"},
    "multipliers": {"nominal HEP": "nominal"}
    | {f"multiplier of {n}=yes": f"factors {n} yes" for n in ("tired", "noisy")},
    "noisy_max": {"leak": "leak", "tired=yes": "causes tired", "noisy=yes": "causes noisy"},
    "interpolate": {"best": "best"} | {f"weight of {n}": f"weights {n}" for n in ("tired", "rushed", "noisy")},
    "ranked": {"variance": "variance"} | {f"weight of {n}": f"weights {n}" for n in ("tired", "noisy")},
}


@pytest.mark.parametrize("kind", TABLES)
def test_a_figure_is_named_if_and_only_if_changing_it_in_the_file_moves_the_hep(kind):
    nodes = {
        "tired": question(0.2),
        "alarm": question(0.3),
        "call": question(0.4),
        "unrelated": question(0.5),
        "rushed": {"ranking": ["no", "yes"], "yes": {"any": ["alarm", "call"]}},
        "noisy": question(0.6),
        "failed": {"role": "target", kind: TABLES[kind]},
    }
    paths = {("figures of failed", name): ["failed", kind, *path.split()] for name, path in NAMES[kind].items()}
    paths |= {("frequencies", name): [name, "probabilities", "yes"] for name in nodes if "probabilities" in nodes[name]}
    changed = {}
    for figure, (*path, last) in paths.items():
        place = other = copy.deepcopy(nodes)
        for word in path:
            place = place[word]
        place[last] *= 0.9
        changed[figure] = cfmnet.load({"format": 1, "nodes": other})
    model = cfmnet.load({"format": 1, "nodes": nodes})
    cases = [{}, {"alarm": "yes"}, {"alarm": "no", "tired": "yes"}, {"rushed": {"yes": 0.3}, "noisy": {"yes": 0.5}}]
    cases += [dict.fromkeys(["tired", "rushed", "noisy"], state) for state in ("yes", "no")]
    for case in cases:
        moving = {figure for figure, other in changed.items() if abs(other.hep(case) / model.hep(case) - 1) > 1e-9}
        assert {(heading, name) for heading, names in named(nodes, case).items() for name in names} == moving, case


def test_plain_branches_and_the_mean_of_experts_are_named():
    branches = [{"when": {"rushed": "yes"}, "hep": HEP}, {"when": {"rushed": "no"}, "hep": 0.0025}]
    nodes = {"rushed": {"experts": [0.1, 0.3]}, "failed": {"role": "target", "branches": branches}}
    lists = named(nodes, {})
    assert lists.pop("frequencies") == {"rushed"}
    [(heading, names)] = lists.items()
    assert "50" in heading and names == {"'rushed=no'"}  # 0.8 * 0.0025 against 0.2 * 0.01
    assert named(nodes, {"rushed": "yes"}) == {}
    nodes["rushed"] = {"probabilities": {"yes": {"alpha": 2, "beta": 8}}}
    assert "frequencies" not in named(nodes, {})


@pytest.mark.parametrize("kind,uncertain,causes", [("noisy_max", "leak", "causes"), ("weighted", "lowest", "weights")])
def test_a_table_with_many_parents_has_a_short_note(kind, uncertain, causes):
    factors = [f"factor_{i}" for i in range(30 if kind == "noisy_max" else 8)]
    table = {uncertain: HEP, causes: dict.fromkeys(factors, 0.01 if kind == "noisy_max" else 2)}
    nodes = {name: question(0.1) for name in factors} | {"failed": {"role": "target", kind: table}}
    lists = named(nodes, dict(zip(factors[2:], itertools.repeat("no"))))
    assert lists["frequencies"] == set(factors[:2]) and len(lists["figures of failed"]) == 2
    assert len(str(named(nodes, {}))) < 600
