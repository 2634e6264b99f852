"""Experts with one name are one expert in all the models of a study. All numbers are synthetic."""

from pathlib import Path

import numpy as np
import pytest
import yaml

import cfmnet
from cfmnet.core.distributions import Beta, Choice
from cfmnet.core.panels import expert_cases, with_joint_posterior
from cfmnet.core.parameters import ParameterList
from tests.support import write

STUDIES = Path(__file__).parents[1] / "faults" / "studies"


def model_text(weights):
    """The HEP is 0.5 if `gloomy` is right, and otherwise next to nothing."""
    experts = {
        name: {"best": 1e-9, "worst": 0.5 if name.startswith("gloomy") else 1e-8, "weight": weight}
        for name, weight in weights.items()
    }
    stress = {"states": ["low", "high"], "ranking": ["low", "high"], "probabilities": {"high": 0.5}}
    failed = {"role": "target", "interpolate": {"weights": {"stress": 1}, "experts": experts}}
    return yaml.safe_dump({"format": 1, "nodes": {"stress": stress, "failed": failed}}, sort_keys=False)


def evaluated(folder, first, second, exported=None, **keys):
    tasks = {
        name: {"model": str(write(folder / f"{name}.yaml", model_text(weights))), "evidence": {"stress": "high"}}
        for name, weights in (("a", first), ("b", second))
    }
    events = {"both": {"all": ["a", "b"]}} if not exported else {"only_a": {"any": ["a"]}, "only_b": {"any": ["b"]}}
    return (
        cfmnet.load_study({"format": 1, "tasks": tasks, "events": events, **keys}).evaluate(open_psa=exported).to_dict()
    )


def test_one_panel_in_two_models():
    result = cfmnet.load_study(STUDIES / "one-panel.yaml").evaluate({"stress": "high"}).to_dict()
    assert result["events"]["both"]["mean"] == pytest.approx((2 * 0.001**2 + 0.1**2) / 3, rel=0.04)


@pytest.mark.parametrize(
    ("first", "second", "both_gloomy"),
    [
        ({"gloomy": 1, "x": 2}, {"x": 2, "gloomy": 1}, 1 / 3),
        ({"gloomy": 1, "x": 3}, {"gloomy": 3, "x": 1}, 1 / 4),
        ({"gloomy": 1, "x": 1}, {"gloomy": 1, "a": 1}, 1 / 3),
        ({"gloomy": 1, "x": 1}, {"gloomy_too": 1, "y": 1}, 1 / 4),
    ],
)
def test_panels_agree_as_far_as_they_overlap(tmp_path, first, second, both_gloomy):
    assert evaluated(tmp_path, first, second)["events"]["both"]["mean"] == pytest.approx(both_gloomy / 4, rel=0.04)


def test_a_study_says_where_experts_tie_its_models(tmp_path):
    panel, others = {"gloomy": 1, "x": 1}, {"gloomy_too": 1, "y": 1}
    assert "same experts (gloomy, x)" in str(evaluated(tmp_path, panel, panel))
    with pytest.warns(UserWarning) as warned:
        for second in (panel, others):
            evaluated(tmp_path, panel, second, exported=tmp_path / f"{next(iter(second))}.xml")
    assert sum("only_a and only_b rest on the same experts" in str(warning.message) for warning in warned) == 1
    apart = evaluated(tmp_path, panel, panel, independent_tasks=True)
    assert apart["events"]["both"]["mean"] == pytest.approx(1 / 16, rel=0.04) and "same experts" not in str(apart)


def panels(*weights):
    parameters = ParameterList()
    for k, panel in enumerate(weights):
        pairs = tuple(panel.items())
        parameters.add_panel({f"{name} {k}": Choice(weight, 0, name, pairs) for name, weight in pairs})
    parameters.add("figure", Beta.of(1, 1))
    return parameters.finish()


def test_the_cases_are_those_that_the_draws_have():
    parameters = panels({"a": 0.3, "b": 0.7}, {"a": 0.5, "b": 0.2, "c": 0.3}, {"x": 1e-9, "y": 1 - 1e-9})
    probabilities, values = expert_cases(parameters, range(7))
    draws = parameters.draw(range(7), 50_000, 0)
    assert probabilities @ values == pytest.approx(parameters.mean[:7], rel=1e-9, abs=0)
    assert [(case == draws.T).all(axis=1).mean() for case in values] == pytest.approx(probabilities, abs=0.007)
    assert [part.shape for part in expert_cases(parameters, [])] == [(1,), (1, 0)]


def test_a_joint_posterior_keeps_its_shares_and_runs_in_the_race():
    prior = panels({"a": 0.5, "b": 0.5}, {"a": 0.5, "c": 0.5})
    cases = np.array([[1, 0, 1, 0, 0.1], [1, 0, 0, 1, 0.2], [0, 1, 1, 0, 0.3], [0, 1, 0, 1, 0.4]])
    columns = np.repeat(cases, [2000, 14_000, 3000, 1000], axis=0).T
    posterior = with_joint_posterior(prior, range(5), columns.mean(axis=1), columns, np.zeros((5, 8)))
    draws = posterior.draw(range(5), 50_000, 3)
    assert [(case == draws.T).all(axis=1).mean() for case in cases] == pytest.approx([0.1, 0.7, 0.15, 0.05], abs=0.007)
    # The records raised the trust in a, so every draw that followed a before still does.
    assert draws[0, prior.draw([0], 50_000, 3)[0] == 1].all()


def test_independent_models_have_their_own_experts():
    study = ParameterList()
    starts = [study.include(label, panels({"a": 0.5, "b": 0.5}), independent=True) for label in "xy"]
    assert study.finish().draw(starts, 20_000, 0).prod(axis=0).mean() == pytest.approx(0.25, abs=0.01)
