import pytest
from pytest import approx

import cfmnet
from tests.support import CDM, marginal


def test_questions_are_ranked_by_the_expected_change(cli):
    network, known = cfmnet.load(CDM).network, {"crew_trained": "no"}
    advice = cli("advise", CDM, "crew_trained=no")
    changes = []
    for question in advice["questions"]:
        chances = marginal(network, question["node"], known)
        heps = {s: marginal(network, "misperceived", {**known, question["node"]: s})["yes"] for s in chances}
        assert question["heps"] == approx(heps)
        changes.append(sum(chances[s] * abs(heps[s] - advice["hep"]) for s in chances))
    assert len(changes) == 9 and changes == sorted(changes, reverse=True)


def test_an_impossible_answer_is_not_offered(cli):
    questions = {entry["node"]: entry["heps"] for entry in cli("advise", CDM, "hsi=good")["questions"]}
    assert list(questions["range_shown"]) == ["yes"]


def test_improvements_come_best_first(cli):
    model, known = cfmnet.load(CDM), {"hsi": "poor", "crew_trained": "no", "prioritization": "no"}
    advice = cli("advise", CDM, *map("=".join, known.items()))["improvements"]
    assert [entry["node"] for entry in advice] == ["hsi", "prioritization", "crew_trained"]
    assert [entry["hep"] for entry in advice] == approx(
        [model.hep({**known, entry["node"]: entry["state"]}) for entry in advice]
    )


@pytest.mark.parametrize(
    ("name", "known", "worse"),
    [
        ("spar-h-action", {"procedures": "incomplete", "ergonomics": "missing_or_misleading"}, {"stress": "extreme"}),
        (CDM, {"training": "good", "crew_trained": "yes"}, {"crew_trained": "no"}),
    ],
)
def test_a_worse_level_is_never_advised_even_where_it_lowers_the_hep(cli, name, known, worse):
    model = cfmnet.load(name)
    assert model.hep(known | worse) < model.hep(known)
    assert not worse.keys() & {
        entry["node"] for entry in cli("advise", name, *map("=".join, known.items()))["improvements"]
    }


def test_a_fitted_model_gets_no_improvements(cli):
    advice = cli("advise", "sacada-action", "workload=multiple_concurrent")
    assert advice["improvements"] == [] and advice["questions"]
    assert any("not an effect" in note for note in advice["notes"])


def test_each_parameters_share_of_the_variance(cli):
    parts = {}
    for name, (_, alpha, beta) in cfmnet.load(f"{CDM}-tree").parameters.iterrows():
        hsi, workload, training = name.split("_")
        weight = (
            (0.16 if hsi == "good" else 0.84)
            * (0.84 if workload == "low" else 0.16)
            * (0.67 if training == "good" else 0.33)
        )
        parts[name] = weight**2 * alpha * beta / (alpha + beta) ** 2 / (alpha + beta + 1)
    advice = cli("advise", f"{CDM}-tree", "--samples", 100_000)["parameters"]
    assert advice[0]["name"] == "poor_high_poor"
    assert {entry["name"]: entry["share"] for entry in advice} == approx(
        {n: v / sum(parts.values()) for n, v in parts.items()}, abs=0.01
    )
