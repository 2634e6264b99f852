"""The engine at its edges: evidence that underflows, and networks that are dense until evidence cuts them."""

from importlib.resources import files

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import cfmnet
from benchmarks.synthetic import sample
from cfmnet.inference.contraction import contract, contract_logs
from tests.support import FAULTS


def test_opposing_evidence_does_not_underflow():
    model = cfmnet.load(FAULTS / "models" / "opposing-evidence.yaml")
    evidence = {node: int(node[1:]) < 55 for node in model.graph if node[0] == "q"}
    assert model.hep(evidence) == approx(0.0505)
    assert model.heps(pd.DataFrame([evidence, evidence | {"q0": None, "q60": None}])).tolist() == approx([0.0505] * 2)
    cause = model.diagnose(evidence).iloc[0]
    assert (cause.prior, cause.posterior) == approx((0.5, 0.1 / 0.101))
    uncertain = model.with_node("c", probabilities={"a": {"alpha": 1e6, "beta": 1e6}})
    assert uncertain.uncertainty(evidence).mean == approx(0.0505, rel=1e-3)


@given(st.integers(0, 10**6))
def test_every_way_to_contract_agrees_with_einsum(seed):
    rng = np.random.default_rng(seed)
    sizes = dict(zip("abcdefg", rng.choice([1, 2, 3, 9, 20], 7), strict=True))
    first, second = ("".join(rng.permutation(list(sizes))[: rng.integers(0, 5)]) for _ in range(2))
    result = "".join(axis for axis in rng.permutation(sorted(set(first + second))) if rng.random() < 0.6)
    left, right = (np.asarray(rng.random([sizes[axis] for axis in letters])) for letters in (first, second))
    expected = np.einsum(formula := f"{first},{second}->{result}", left, right)
    np.testing.assert_allclose(contract(formula, left, right), expected, rtol=1e-12)
    np.testing.assert_allclose(np.exp(contract_logs(formula, np.log(left), np.log(right))), expected, rtol=1e-10)


def test_the_link_network():
    path = files("pgmpy") / "utils" / "example_models" / "link.bif.gz"
    if not path.is_file():
        pytest.skip("this pgmpy ships no example networks")
    network = cfmnet.load(path).network
    case = sample(network, 1).iloc[0].to_dict()
    leaves = [node for node in network if not network.out_degree(node)]
    target = max(network, key=network.out_degree)
    model = cfmnet.load(path, target=(target, case[target]))

    def weight(state):  # With all else known, only the tables that name the target matter.
        known = case | {target: state}
        cpds = [network.get_cpds(node) for node in (target, *network.successors(target))]
        return np.prod([cpd.get_value(**{node: known[node] for node in cpd.variables}) for cpd in cpds])

    others = {node: state for node, state in case.items() if node != target}
    expected = weight(case[target]) / sum(map(weight, network.states[target]))
    assert [model.hep(others), *model.heps(pd.DataFrame([others] * 2))] == approx([expected] * 3)
    some = {leaf: case[leaf] for leaf in leaves[:10]}
    cause = model.diagnose(some).iloc[0]
    assert cause.posterior == approx(model.posterior(cause.node, some | {target: case[target]})[cause.state])
    certain = next(leaf for leaf in leaves if network.get_cpds(leaf).values.min() == 0)
    wrong = next(state for state in network.states[certain] if state != case[certain])
    with pytest.raises(cfmnet.InputError, match=f"cannot hold together.*{certain}={wrong}"):
        model.hep(others | {certain: wrong})
