"""Paths, small files, and random networks with their brute-force joint distributions."""

import itertools
import shutil
import textwrap
from pathlib import Path

import numpy as np
import pytest
from hypothesis import strategies as st

ROOT = Path(__file__).parents[1]
DATA = ROOT / "examples"
FAULTS = ROOT / "tests" / "faults"
SHARED = ROOT.parent / "shared"
CDM = "critical-data-misperceived"
SACADA = ("alarm", "indicator", "understanding", "decision", "action")
BUNDLED = sorted(path.stem for path in (ROOT / "models").glob("*.yaml"))
READINGS = f"""\
format: 1
shared: [hsi]
tasks:
  level: {{model: {CDM}, evidence: {{several_alarms: yes}}}}
  pressure: {{model: {CDM}}}
events:
  both: {{all: [level, pressure]}}
"""

needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the third-party files in ../shared are absent")


def needed_answers(name):
    """The IDHEAS trees have no frequencies, so a HEP needs their answers. Each gets its first state."""
    import cfmnet

    nodes = cfmnet.load(name).graph.nodes if name.startswith("idheas") and "eca" not in name else {}
    return [f"{node}={nodes[node]['states'][0]}" for node in nodes if nodes[node]["role"] != "target"]


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is not installed")


def write(name, text):
    Path(name).write_text(textwrap.dedent(text).lstrip("\n"), encoding="utf-8")
    return name


def edited(name, old, new, to="edited.yaml"):
    """A copy of a bundled model with one change."""
    text = (ROOT / "models" / f"{name}.yaml").read_text()
    assert old in text
    return write(to, text.replace(old, new, 1))


def random_network(seed, most=7):
    """A pgmpy network with two to four states a node, and some zeros and deterministic tables."""
    from pgmpy.factors.discrete import TabularCPD
    from pgmpy.models import DiscreteBayesianNetwork

    rng = np.random.default_rng(seed)
    states = {f"n{i}": [f"s{j}" for j in range(rng.choice([2, 2, 3, 4]))] for i in range(rng.integers(3, most + 1))}
    network, names = DiscreteBayesianNetwork(), list(states)
    network.add_nodes_from(rng.permutation(names).tolist())
    for i, node in enumerate(names):
        parents = [parent for parent in rng.permutation(names[:i]).tolist() if rng.random() < 0.55][:3]
        sizes = [len(states[parent]) for parent in parents]
        values = rng.dirichlet(np.ones(len(states[node])), int(np.prod(sizes)))
        values *= values >= values.max(axis=1, keepdims=True) * rng.choice([0, 0, 0.4, 1])
        network.add_edges_from((parent, node) for parent in parents)
        columns = (values / values.sum(axis=1, keepdims=True)).T
        network.add_cpds(
            TabularCPD(
                node,
                len(states[node]),
                columns,
                parents or None,
                sizes or None,
                {n: states[n] for n in (node, *parents)},
            )
        )
    return network


networks = st.integers(0, 10**6).map(random_network)


def joint(network, nodes):
    """The distribution of these nodes, by adding up every combination of all states."""
    cpds = {cpd.variable: cpd for cpd in network.get_cpds()}
    found = {}
    for states in itertools.product(*(cpd.state_names[node] for node, cpd in cpds.items())):
        case = dict(zip(cpds, states, strict=True))
        p = np.prod(
            [cpd.values[tuple(cpd.state_names[v].index(case[v]) for v in cpd.variables)] for cpd in cpds.values()]
        )
        where = tuple(case[node] for node in nodes)
        found[where] = found.get(where, 0) + p
    return found


def marginal(network, node, evidence=None):
    """By pgmpy's variable elimination."""
    from pgmpy.inference import VariableElimination

    found = VariableElimination(network).query([node], evidence or None, show_progress=False)
    return dict(zip(found.state_names[node], found.values.tolist(), strict=True))


def small_study(tasks, events, more=""):
    return write("s.yaml", f"format: 1\ntasks: {{{tasks}}}\nevents: {{{events}}}\n{more}")
