import itertools
import json
import random
import warnings
from pathlib import Path

import numpy as np
import pyagrum as gum
import pytest
from pgmpy.readwrite import XDSLReader
from pytest import approx

import cfmnet
from tests.support import BUNDLED, CDM, DATA, SHARED, edited, joint, marginal, needs_shared, random_network, write

KINDS = (".xdsl", ".net", ".dne", ".bif")
NETWORKS = SHARED / "networks"
REFUSED = {"Bunces_Farm.xdsl": "(decision node)", "CostOfTesting.dne": "(decision node)", "carpo.bif": "is a function"}
REAL = sorted(path.name for path in NETWORKS.glob("*") if path.suffix in KINDS) or ["absent"]
AWKWARD = """
    format: 1
    title: 'A <b>"plant"</b> & 100 % more'
    nodes:
      level in SG/2:
        role: question
        label: 'Level "A" <low> \\ ; { %'
        text: "Two\\nlines, // and é"
        states: ["< 12 %", ">= 12 %", node]
        probabilities: {"< 12 %": 0.1, ">= 12 %": 0.3}
      b: {probabilities: {yes: 0.25}}
      failed:
        role: target
        branches:
          - {when: {b: yes, level in SG/2: "< 12 %"}, hep: 1.4246123456789e-9}
          - {when: {b: no, level in SG/2: "< 12 %"}, hep: 0.5}
          - {when: {level in SG/2: [">= 12 %", node]}, hep: 0.125}
    """


@pytest.mark.parametrize(
    "command",
    [
        ["hep", "w.net", "--target", "failed=yes"],
        ["learn", "w.net", "runs.csv", "--target", "failed=yes", "-o", "m.yaml"],
        ["elicit", "w.net", "said.csv", "-o", "m.yaml"],
        ["study", "s.yaml"],
        ["diagnose", "s.yaml"],
    ],
    ids=lambda command: command[0],
)
def test_weights_are_never_scaled_in_silence(cli, command):
    write(
        "w.net",
        """
        net {}
        node stress { states = ("high" "low"); }
        node failed { states = ("yes" "no"); }
        potential (stress) { data = (1 3); }
        potential (failed | stress) { data = ((0.1 0.9) (0.01 0.99)); }
        """,
    )
    write("runs.csv", "stress,failures,trials\nhigh,1,10\n")
    write("said.csv", "node,expert_1\nstress,0.3\n")
    write("s.yaml", "format: 1\ntasks: {a: {model: w.net, target: failed=yes}}\nevents: {e: {any: [a]}}\n")
    assert any("The weights of stress were scaled" in note for note in cli(*command)["notes"])


@needs_shared
@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", REAL)
def test_real_files_give_their_marginals_or_are_refused_by_name(cli, name):
    if name in REFUSED:
        assert REFUSED[name] in cli.refuses("show", NETWORKS / name)
        return
    model = cfmnet.load(NETWORKS / name)
    if name == "test1.net":
        assert model.network.check_model() and "scaled to add up to 1" in cli("show", NETWORKS / name)["notes"][0]
        return
    expected = json.loads((NETWORKS / "expected.json").read_text())[name]["marginals"]
    assert expected
    for node, states in expected.items():
        assert model.posterior(node).to_dict() == approx(states, abs=2e-6)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(4))
def test_a_second_reader_gets_the_same_distribution(kind, seed):
    network = random_network(seed, 5)
    nodes = sorted(network)
    cfmnet.from_pgmpy(network).save(path := f"random{kind}")
    expected = joint(network, nodes)
    assert joint(cfmnet.load(path).network, nodes) == approx(expected, abs=1e-15)
    if kind == ".xdsl":
        assert joint(XDSLReader(path).get_model(), nodes) == approx(expected, abs=1e-15)
    elif kind != ".dne":
        theirs = gum.loadBN(path)
        for states, p in expected.items():
            case = theirs.completeInstantiation()
            case.fromdict(dict(zip(nodes, states, strict=True)))
            assert theirs.jointProbability(case) == approx(p, abs=1e-6)


@pytest.mark.parametrize("kind", KINDS)
def test_digits_order_labels_and_awkward_names_survive(cli, kind):
    cli("convert", write("m.yaml", AWKWARD), f"m{kind}")
    before, after = (cli("show", name)["nodes"] for name in ("m.yaml", f"m{kind}"))
    assert [node | {"source": None, "label": None} for node in after] == [node | {"label": None} for node in before]
    assert cli("hep", f"m{kind}", "b=yes", "level in SG/2=< 12 %")["hep"] == 1.4246123456789e-9
    label = cfmnet.load(f"m{kind}").to_dict()["nodes"]["level in SG/2"]["label"]
    assert label.replace("'", '"') == 'Level "A" <low> \\ ; { %'
    if kind in (".net", ".bif"):
        assert gum.loadBN(f"m{kind}").cpt("failed").min() == approx(1.4246123456789e-9, rel=1e-6)


@pytest.mark.parametrize(
    ("name", "kind"),
    list(zip([name for name in BUNDLED if "spar" not in name and "idheas" not in name], itertools.cycle(KINDS))),
)
def test_bundled_models_keep_their_hep_and_say_what_is_lost(cli, name, kind):
    assert "cannot hold the uncertainty" in cli("convert", name, f"m{kind}")["notes"][0]
    found = cli("hep", f"m{kind}")
    assert found["hep"] == approx(cli("hep", name)["hep"], rel=1e-12)
    assert (found["p05"] is None) == (kind in (".xdsl", ".bif") or "sacada" in name)


def test_an_export_still_does_not_guess_missing_frequencies(cli):
    cli("convert", DATA / "misperceived-tree.csv", "tree.net")
    assert "does not guess" in cli.refuses("hep", "tree.net", "hsi=poor")


def test_nodes_in_a_genie_file_do_not_overlap(cli):
    from xml.etree import ElementTree

    cli("convert", CDM, "m.xdsl")
    boxes = [list(map(int, place.text.split())) for place in ElementTree.parse("m.xdsl").iter("position")]
    assert len(boxes) == 14 and min(map(min, boxes)) >= 0
    assert all(a[2] < b[0] or b[2] < a[0] or a[3] < b[1] or b[3] < a[1] for a, b in itertools.combinations(boxes, 2))
    assert marginal(XDSLReader("m.xdsl").get_model(), "misperceived")["yes"] == approx(0.0119085570182)


def test_noisy_max_and_deterministic_nodes_in_a_submodel():
    write(
        "m.xdsl",
        """
        <smile version="1.0" id="synthetic"><nodes>
        <cpt id="a"><state id="on"/><state id="off"/><probabilities>0.3 0.7</probabilities></cpt>
        <deterministic id="b"><state id="off"/><state id="on"/><parents>a</parents>
        <resultingstates>off on</resultingstates></deterministic>
        <!-- b is on where a is off -->
        <noisymax id="c"><state id="on"/><state id="off"/><parents>a b</parents><strengths>0 1 1 0</strengths>
        <parameters>0.8 0.2 0 1 0.5 0.5 0 1 0.1 0.9</parameters></noisymax>
        </nodes><extensions><genie name="N"><submodel id="s">
        <node id="c"><name>Sea</name></node></submodel></genie></extensions></smile>
        """,
    )
    assert cfmnet.load("m.xdsl", target=("c", "on")).hep() == approx(1 - 0.9 * (0.3 * 0.2 + 0.7 * 0.5))


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("m.net", "continuous node level {}", "level (continuous node)"),
        ("m.net", 'decision act {states = ("a");}\nutility cost {}', "act (decision node), cost (utility node)"),
        ("m.dne", "bnet n { node level { kind = NATURE; discrete = FALSE; }; };", "level (continuous node)"),
        ("m.xdsl", '<smile><nodes><equation id="level"/></nodes></smile>', "level (continuous node)"),
        ("m.xdsl", '<!DOCTYPE smile [<!ENTITY x SYSTEM "other.txt">]><smile id="&x;"/>', "never read"),
    ],
)
def test_what_is_refused(cli, name, text, words):
    message = cli.refuses("show", write(name, text))
    assert f"{name}, line 1:" in message and words in message


@pytest.mark.parametrize("kind", [*KINDS, ".yaml"])
def test_mutated_files_raise_nothing_but_input_errors(kind):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        cfmnet.load(write("m.yaml", AWKWARD) if kind != ".yaml" else edited(CDM, "title", "title")).save(f"seed{kind}")
        seed, rng, outcomes = Path(f"seed{kind}").read_bytes(), random.Random(0), set()
        pieces = [
            b"",
            b"(",
            b")",
            b"{",
            b"}",
            b'"',
            b";",
            b"-1",
            b"1e999",
            b"nan",
            b"\0",
            b"\xff",
            b"/*",
            b"<",
            b"&",
            b"0",
            b"*",
            b"~",
        ]
        for _ in range(400):
            content = seed
            for _ in range(rng.randint(1, 3)):
                at, other = rng.randrange(len(content)), rng.randrange(len(seed))
                piece = rng.choice([rng.choice(pieces), seed[other : other + rng.randrange(60)]])
                content = content[:at] + piece + content[at + rng.choice([0, 1, 3, 40]) :]
            Path(f"m{kind}").write_bytes(content)
            try:
                outcomes.add(bool(np.isfinite(cfmnet.load(f"m{kind}").hep())))
            except cfmnet.InputError:
                outcomes.add("refused")
    assert outcomes == {True, "refused"}


def test_a_decision_tree_table_becomes_a_model_that_asks(cli):
    cli("convert", DATA / "misperceived-tree.csv", "tree.yaml")
    assert cli("hep", "tree.yaml", "hsi=good", "workload=high", "training=poor")["hep"] == 0.0057
    assert "no frequencies for workload, training" in cli.refuses("hep", "tree.yaml", "hsi=poor")
    rows = (DATA / "misperceived-tree.csv").read_text().splitlines()
    assert "covers hsi=good, workload=low, training=good" in cli.refuses(
        "convert", write("t.csv", "\n".join(rows[:-1])), "t.yaml"
    )
    assert "t.csv, line 10" in cli.refuses("convert", write("t.csv", "\n".join([*rows, rows[1]])), "t.yaml")
