import itertools
import pickle
from pathlib import Path

import pytest
from pytest import approx

import cfmnet
from tests.support import BUNDLED, CDM, ROOT, edited, write

SMALL = """\
format: 1
nodes:
  noisy: {role: Question, probabilities: {yes: 0.25}}
  stress:
    states: [low, high]
    high: {any: [noisy]}
  failed:
    role: target
    branches:
      - {when: {stress: high}, hep: {mean: 1e-2}}
      - {when: {stress: low}, hep: 1e-5}
"""


def test_yes_no_and_exponents_mean_what_an_analyst_thinks():
    model = cfmnet.load(write("m.yaml", SMALL))
    assert model.hep() == approx(0.25 * 1e-2 + 0.75 * 1e-5, rel=1e-14)
    assert {model.hep({"NOISY": state}) for state in ("Y", "true", True, "Yes")} == {1e-2}
    assert model.hep({"noisy": "?"}) == model.hep({"noisy": None}) == model.hep()


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("any: [noisy]", "any: [noisey]", 6, "Did you mean 'noisy'"),
        ("stress: high}", "stress: hihg}", 10, "Did you mean 'high'"),
        ("any: [noisy]", "any: [failed]", 4, "cycle: stress -> failed -> stress"),
        ("    role: target\n", "    role: target\n    role: pif\n", 9, "'role' is repeated; it is first on line 8"),
        ("      - {when: {stress: low}, hep: 1e-5}\n", "", 9, "No branch of failed covers stress=low"),
        ("stress: low}", "stress: [low, high]}", 11, "overlaps branch 1: both cover stress=high"),
        ("yes: 0.25", "yes: 1.25", 3, "not a probability"),
        ("hep: 1e-5", "hep: -0.1", 11, "not a probability"),
        ("hep: 1e-5", "hep: .nan", 11, "number"),
        ("hep: 1e-5", "hep: rare", 11, "'rare' is not a number, or a name under 'parameters'"),
        ("yes: 0.25", "yes: 0.25, no: 0.5", 3, "add up to 0.75"),
        ("format: 1", "format: 2", 1, "Upgrade cfmnet"),
        ("probabilities", "probabilites", 3, "Did you mean 'probabilities'"),
        ("mean: 1e-2", "mean: 0.5, sd: 0.6", 10, "standard deviation"),
        ("mean: 1e-2", "quantiles: {0.05: 0.1, 0.95: 0.01}", 10, "out of order"),
        ("    states: [low, high]", "\tstates: [low, high]", 5, "tabs"),
        ("role: Question", "role: !!python/name:os.system x", 3, "not allowed"),
    ],
)
def test_a_fault_names_its_file_line_and_fix(cli, old, new, line, words):
    message = cli.refuses("show", write("m.yaml", SMALL.replace(old, new)))
    assert f"m.yaml, line {line}:" in message
    assert words in message


def test_numbers_that_do_not_fit_the_structure_are_refused(cli):
    message = cli.refuses(
        "show", edited(CDM, "parents: [hsi, workload, prioritization,", "parents: [hsi, prioritization,")
    )
    assert "The numbers of misperceived depend on" in message


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a0: &a0 [x, x]\n" + "".join(f"a{i}: &a{i} [*a{i - 1}, *a{i - 1}]\n" for i in range(1, 60)), "Aliases repeat"),
        ("a: " + "[" * 5000 + "]" * 5000, "nested more than 32"),
        ("#" * 16_000_001, "larger than the limit"),
        (
            "format: 1\nnodes:\n"
            + "".join(f"  q{i}: {{}}\n" for i in range(60))
            + f"  x: {{yes: {{any: {[f'q{i}' for i in range(60)]}}}}}",
            "too large",
        ),
        ("", "not a cfmnet file"),
    ],
    ids=["aliases", "nesting", "size", "table", "empty"],
)
def test_limits(cli, text, words):
    assert words in cli.refuses("show", write("m.yaml", text))


def test_nested_and_at_least_rules_against_counting():
    write(
        "m.yaml",
        """
        format: 1
        nodes:
          a: {probabilities: {yes: 0.1}}
          b: {probabilities: {yes: 0.2}}
          c: {states: [x, y, z], probabilities: {x: 0.3, y: 0.5}}
          load:
            states: [low, middle, high]
            high: {at_least: 2, of: [a, b, c=z]}
            middle: {any: [a, {all: [b=no, c=y]}]}
        """,
    )
    model = cfmnet.load("m.yaml")
    for a, b, c in itertools.product([True, False], [True, False], "xyz"):
        expected = "high" if a + b + (c == "z") >= 2 else "middle" if a or (not b and c == "y") else "low"
        assert model.posterior("load", {"a": a, "b": b, "c": c})[expected] == 1


@pytest.mark.parametrize("name", BUNDLED)
def test_saving_loses_nothing(name):
    cfmnet.load(name).save("copy.yaml")
    assert Path("copy.yaml").read_text() == (ROOT / "models" / f"{name}.yaml").read_text()


def test_a_changed_model_keeps_the_users_comments(cli):
    write("m.yaml", SMALL.replace("  stress:\n", "  # Agreed with operations.\n  stress:\n"))
    for i in (1, 2):
        cli("learn", "m.yaml", write("runs.csv", f"noisy,failures,trials\nyes,0,{i}\n"), "-o", "m.yaml")
    assert "  # Agreed with operations.\n  stress:\n" in Path("m.yaml").read_text()
    assert cli("hep", "m.yaml", "noisy=yes")["hep"] == approx(0.5 / 53)


def test_a_model_can_be_sent_to_another_process():
    model = cfmnet.load(CDM)
    assert pickle.loads(pickle.dumps(model)).hep({"hsi": "poor"}) == model.hep({"hsi": "poor"})


def test_every_number_in_a_bundled_model_names_its_source(cli):
    for name in BUNDLED:
        spec, _, network, _ = cfmnet.load(name)._opened.compiled
        assert all(node.source or spec.parameters for key, node in spec.nodes.items() if network.kinds[key].written)
        assert all(parameter.source for parameter in spec.parameters.values())
    assert sorted(one["name"] for one in cli("models")["models"]) == BUNDLED
