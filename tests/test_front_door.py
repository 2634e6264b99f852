"""Python does what the commands do, and says the same."""

import contextlib
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import cfmnet
from cfmnet.sampling import ridge
from tests.support import CDM, DATA, write

HSI_POOR = 1 - 2.6 * 2.45 * 2.55 * 0.7 * 2.1 / 3**5
OPEN_RECORDS = pd.DataFrame({"hsi": ["poor"], "workload": ["high"], "failures": [66], "trials": [5000]})


@contextlib.contextmanager
def quiet():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        yield


def test_each_result_is_what_its_command_prints(cli):
    model, study, crews = cfmnet.load(CDM), cfmnet.load_study("shared-panel"), DATA / "crew-patterns.csv"
    cases, experts, runs = (DATA / f"{name}.csv" for name in ("misperceived-cases", "misperceived-experts", "halden"))
    with quiet():
        results = {
            ("models",): cfmnet.catalogue(),
            ("show", CDM): model.show(),
            ("hep", CDM, "hsi=poor"): model.assess({"hsi": "poor"}),
            ("hep", CDM, "--cases", cases): model.assess_cases(cases),
            ("diagnose", CDM): model.explain(),
            ("advise", CDM, "hsi=poor"): model.advise({"hsi": "poor"}),
            ("reduce", CDM): model.reduce().result,
            ("elicit", CDM, experts, "-o", "m.yaml"): model.elicit(experts, output="m.yaml").result,
            ("learn", "spar-h-action", runs, "-o", "m.yaml"): cfmnet.load("spar-h-action")
            .learn(runs, output="m.yaml")
            .result,
            ("fit", crews, "-o", "m.yaml"): cfmnet.fit(crews, output="m.yaml").result,
            ("sacada", DATA / "synthetic-sacada.xlsx", "-o", "d"): cfmnet.sacada(
                DATA / "synthetic-sacada.xlsx", output="d"
            ),
            ("variability", crews): cfmnet.variability(crews),
            ("study", "shared-panel", "hsi=poor"): study.evaluate({"hsi": "poor"}),
            ("diagnose", "shared-panel", "--event", "no_cooling"): study.explain("no_cooling"),
            ("diff", CDM, "spar-h-action"): cfmnet.diff(model, "spar-h-action"),
            ("diff", "shared-panel", "shared-panel"): cfmnet.diff(study, study),
            ("report", CDM, "-o", "r.html"): model.report("r.html"),
            ("convert", CDM, "m.net"): model.save("m.net"),
            ("draw", CDM, "-o", "d.svg"): model.draw(output="d.svg"),
        }
    for arguments, result in results.items():
        printed, own = cli(*arguments), result.to_dict()
        for said in ("notes", "warnings"):
            assert len(printed.pop(said)) == len(own.pop(said)), arguments
            assert not any("--" in line for line in getattr(result, said)), arguments
        assert printed == own, arguments
        assert repr(result).splitlines()[0] in cli.text(*arguments)
        assert getattr(cfmnet, type(result).__name__) is type(result) and result._repr_html_().startswith("<")


def test_a_notebook_shows_users_text_as_text():
    model = cfmnet.load(CDM).with_node("hsi", text="<script>alert(1)</script>")
    assert "&lt;script&gt;" in model._repr_html_() and "<script>" not in model._repr_html_()


def test_heps_and_learn_warn_of_ignored_columns_and_assumed_answers():
    model, table = cfmnet.load("spar-h-action"), pd.DataFrame({"stress": ["high"], "crew": ["A"]})
    for work in (lambda: model.heps(table), lambda: model.learn(table.assign(failed="no"))):
        with pytest.warns(UserWarning) as caught:
            work()
        said = " ".join(str(one.message) for one in caught)
        assert ": crew." in said and "complexity=nominal" in said and caught[0].filename == __file__


def test_messages_name_arguments_in_python_and_flags_in_a_command(cli):
    with pytest.raises(cfmnet.InputError, match=r"ignore=\['stres'\]"):
        cfmnet.load("spar-h-action").heps(pd.DataFrame({"stres": ["high"]}))
    assert "--ignore stres" in cli.refuses("hep", "spar-h-action", "--cases", write("c.csv", "stres\nhigh\n"))


@pytest.mark.parametrize("ending", ["yaml", "xdsl", "net", "dne", "bif"])
def test_another_target_survives_every_format(cli, ending):
    cli("convert", CDM, f"o.{ending}", "--target", "hsi=poor")
    assert cli("hep", f"o.{ending}")["hep"] == approx(HSI_POOR)
    assert cli("hep", f"o.{ending}", "--target", "misperceived=yes")["hep"] == approx(0.0119085570182)


def test_another_target_survives_reduction_and_editing(cli):
    model = cfmnet.load(CDM, target=("hsi", "poor"))
    for kept in (model.reduce(), model.with_node("hsi", label="HSI"), cfmnet.load(model.to_dict())):
        assert (kept.target, kept.hep()) == (("hsi", "poor"), approx(HSI_POOR))
    assert model.with_target("misperceived", "yes").to_dict() == cfmnet.load(CDM).to_dict()
    assert "is the target" in cli.refuses("reduce", CDM, "--target", "hsi=poor", "--remove", "hsi")


def test_a_target_is_never_assumed(cli):
    cli("convert", "spar-h-action", "s.xdsl", "--target", "available_time=nominal")
    assert "lacks numbers for available_time" in cli.refuses(
        "hep", "spar-h-action", "--target", "available_time=nominal"
    )


def test_a_posterior_is_sampled_once_and_again_only_if_the_model_changes(monkeypatch):
    monkeypatch.setenv("CFMNET_CACHE", "cache")
    calls, sample = [], ridge.sample
    monkeypatch.setattr(ridge, "sample", lambda *given: calls.append(1) or sample(*given))
    learned = cfmnet.load(CDM).learn(OPEN_RECORDS, output="m.yaml")
    assert cfmnet.load("m.yaml").assess().to_dict() == learned.assess().to_dict()
    changed = cfmnet.load("m.yaml").with_parameter("poor_high_poor", mean=0.1)
    assert len(calls) == 1
    assert changed.hep() != learned.hep() and len(calls) == 2


def test_a_damaged_or_unusable_cache_changes_no_result(monkeypatch):
    monkeypatch.setenv("CFMNET_CACHE", "cache")
    expected = cfmnet.load(CDM).learn(OPEN_RECORDS, output="m.yaml").hep()
    [entry] = Path("cache").iterdir()
    entry.write_bytes(entry.read_bytes()[:5000] + b"xx" + entry.read_bytes()[5002:])
    assert cfmnet.load("m.yaml").hep() == expected
    monkeypatch.setenv("CFMNET_CACHE", "m.yaml/no-folder")
    assert cfmnet.load("m.yaml").hep() == expected


def test_more_samples_than_a_posterior_has_are_owned_up_to():
    learned = cfmnet.load(CDM).learn(OPEN_RECORDS)
    assert any("20,000 different draws" in note for note in learned.assess(samples=200_000).notes)
    with pytest.warns(UserWarning, match="20,000 different draws"):
        learned.uncertainty(samples=200_000)
    assert len(np.unique(cfmnet.load(CDM).uncertainty(samples=200_000).samples)) == 200_000


def test_a_study_from_a_dict_and_saved_in_another_folder():
    cfmnet.load(CDM).save("own.yaml")
    tasks = {"read": {"model": "own.yaml", "evidence": {"several_alarms": True}}, "act": {"hep": 0.1}}
    study = cfmnet.load_study({"format": 1, "tasks": tasks, "events": {"both": {"all": ("read", "act")}}})
    expected = 0.1 * cfmnet.load(CDM).hep({"several_alarms": "yes"})
    Path("elsewhere").mkdir()
    study.save("elsewhere/study.yaml")
    in_memory = cfmnet.load_study(study.to_dict(), models={"own.yaml": cfmnet.load(CDM)})
    for one in (study, in_memory, cfmnet.load_study("elsewhere/study.yaml")):
        assert one.evaluate().events.loc["both", "hep"] == approx(expected)
    assert study.diagnose("both").set_index(["node", "state"]).loc[("act", "yes"), "posterior"] == 1


def test_drawing_into_given_axes():
    from matplotlib.figure import Figure

    left, right = Figure().subplots(1, 2)
    assert cfmnet.load(CDM).draw(ax=right) is right and right.texts and not left.texts


@pytest.mark.parametrize("name", ["spar-h-action", "spar-h-diagnosis", "idheas-eca-action"])
def test_learned_frequencies_take_the_place_of_the_limit_on_unanswered_factors_alone(name):
    data = cfmnet.load(name).to_dict()
    mine = "At our plant an unanswered factor is taken as a finding."
    model = cfmnet.load(data | {"limits": [*data["limits"], mine]})
    node = next(node for node, keys in data["nodes"].items() if keys.get("assume"))
    records = pd.DataFrame({node: [data["nodes"][node]["assume"]], "failures": [0], "trials": [5]})
    with pytest.warns(UserWarning):
        limits = model.learn(records, frequencies=True).show().to_dict()["limits"]
    assert [limit for limit in limits if "is taken as" in limit] == [mine]
    assert limits[-1].startswith("Unanswered, these follow the frequencies in the records")
