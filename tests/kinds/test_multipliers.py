import itertools
import math

import pandas as pd
import pytest
from pytest import approx
from scipy import stats

import cfmnet
from tests.support import DATA, edited


def spar_h(nominal, multipliers):
    """Eq. 7 and 8 of Groth et al. (2014)."""
    if "certain failure" in multipliers:
        return 1.0
    product = math.prod(map(float, multipliers))
    hep = nominal * product
    if sum(float(multiplier) > 1 for multiplier in multipliers) >= 3:
        hep /= nominal * (product - 1) + 1
    return min(max(hep, 1e-5), 1.0)


@pytest.mark.parametrize(("kind", "nominal", "count"), [("action", 0.001, 19_440), ("diagnosis", 0.01, 32_400)])
def test_every_context_against_the_equations(kind, nominal, count):
    levels = pd.read_csv(DATA / "spar-h.csv", dtype=str).dropna(subset=kind).groupby("node", sort=False)
    states = pd.DataFrame(itertools.product(*(own.state for _, own in levels)), columns=list(levels.groups))
    expected = [spar_h(nominal, one) for one in itertools.product(*(own[kind] for _, own in levels))]
    assert len(expected) == count
    assert cfmnet.load(f"spar-h-{kind}").heps(states).tolist() == approx(expected, rel=1e-12)


def test_an_unanswered_factor_is_nominal_and_listed(cli):
    found = cli("hep", "spar-h-action", "stress=high")
    assert found["hep"] == 0.002
    assert len(found["assumed"]) == 7
    assert "fitness=nominal" in cli.text("hep", "spar-h-action")


def test_the_default_is_no_prior(cli):
    assert "no frequencies for available_time" in cli.refuses("diagnose", "spar-h-action")
    with pytest.warns(UserWarning, match="uniform placeholder"):
        assert cfmnet.load("spar-h-action").network.check_model()
    assert "uniform placeholder" in cli("convert", "spar-h-action", "s.bif")["warnings"][0]


def test_frequencies_are_used_once_given(cli):
    states = "    states: [nominal, high, extreme]\n"
    model = edited("spar-h-action", states, f"{states}    probabilities: {{high: 0.3, extreme: 0.1}}\n")
    assert cli("hep", model)["hep"] == approx(0.001 * (0.6 + 0.6 + 0.5))
    assert cli("diagnose", model)["causes"][0] == approx(
        {"node": "stress", "state": "extreme", "prior": 0.1, "posterior": 0.5 / 1.7}
    )


def many_factors(count=20, **more):
    """A synthetic method with 3^20 contexts."""
    levels = {"good": 0.5, "nominal": 1, "poor": 2}
    nodes = {f"f{i}": {"states": list(levels), "assume": "nominal", **more} for i in range(count)}
    table = {"nominal": 0.001, "factors": dict.fromkeys(nodes, levels)}
    return cfmnet.load({"format": 1, "nodes": nodes | {"failed": {"role": "target", "multipliers": table}}})


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_method_of_twenty_factors_does_all_that_a_small_one_does(cli):
    evidence = {"f0": "poor", "f1": "poor", "f2": "good"}
    runs = pd.DataFrame({"f0": ["poor", "good"], "f1": ["poor", None], "failures": [1, 0], "trials": [20, 5]})
    large, small = (many_factors(n).with_node("f3", probabilities={"good": 0.1, "poor": 0.4}) for n in (20, 4))
    for one, other in ((large, small), (large.learn(runs), small.learn(runs))):
        assert one.hep(evidence) == approx(other.hep(evidence), rel=1e-2)
        assert one.heps(runs.assign(f3=["good", None])).tolist() == approx(
            other.heps(runs.assign(f3=["good", None])).tolist(), rel=1e-2
        )
        assert one.assess(evidence, samples=100_000).p95 == approx(
            other.assess(evidence, samples=100_000).p95, rel=0.03
        )
        assert one.diagnose(evidence).posterior.tolist() == approx(other.diagnose(evidence).posterior.tolist())
        assert one.advise(evidence).improvements.hep[0] == approx(other.advise(evidence).improvements.hep[0])
    assert large.hep(evidence) == approx(0.002 * (0.05 + 0.5 + 0.8))
    large.learn(runs).save("m.yaml")
    for command in (["show"], ["report", "-o", "r.html"], ["draw", "--bars", "-o", "d.svg"]):
        cli(command[0], "m.yaml", *command[1:])
    assert "fixed" in " ".join(cli("convert", "m.yaml", "m.xdsl")["warnings"])


def test_tasks_share_the_draws_of_a_context_that_is_built_on_demand():
    tasks = {name: {"model": "m", "evidence": {node: "poor"}} for name, node in (("a", "f0"), ("b", "f0"), ("c", "f1"))}
    events = {"same": {"all": ["a", "b"]}, "other": {"all": ["a", "c"]}}
    study = cfmnet.load_study({"format": 1, "tasks": tasks, "events": events}, models={"m": many_factors()})
    square = stats.beta(0.5, 0.5 * 0.998 / 0.002).moment(2)
    assert study.evaluate().events["mean"].tolist() == approx([square, 0.002**2], rel=0.05)
