import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

import cfmnet
from tests.support import CDM, DATA, SHARED, joint, marginal, needs_shared, networks, write


def test_the_exact_values_for_zwirgmaier(cli):
    result = cli("hep", CDM, "--samples", 200_000)
    assert result["hep"] == approx(0.0119085570182, rel=1e-11)
    assert [result[p] for p in ("p05", "p50", "p95")] == approx([0.0020, 0.0105, 0.0279], rel=0.025)
    assert "45 % of this HEP rests on a placeholder" in result["notes"][0]
    assert cli("hep", f"{CDM}-tree")["hep"] == approx(0.030471882304, rel=1e-11)
    causes = cli("diagnose", CDM)["causes"]
    posterior = {(row["node"], row["state"]): row["posterior"] for row in causes}
    expected = {("hsi", "poor"): 0.999265999685, ("workload", "high"): 0.993940576224}
    expected |= {("training", "poor"): 0.489239242379, ("prioritization", "no"): 0.548726205598}
    assert {cause: posterior[cause] for cause in expected} == approx(expected, abs=1e-12)
    changes = [round(row["posterior"] - row["prior"], 12) for row in causes]
    assert len(causes) == 26 and changes == sorted(changes, reverse=True)


def test_the_papers_cases_with_other_columns_passed_through(cli):
    cases = cli("hep", CDM, "--cases", DATA / "misperceived-cases.csv", "-o", "out.csv")["cases"]
    assert [row["hep"] for row in cases] == approx([float(row["exact"]) for row in cases], rel=1e-10)
    assert pd.read_csv("out.csv").case.tolist() == ["I", "II", "III", "IV", "V"]


def test_a_result_that_avoids_the_placeholder_does_not_name_it(cli):
    [note] = cli("hep", CDM, "hsi=good")["notes"]
    assert note.startswith("The interval takes as exact: frequencies") and "placeholder" not in note


@given(networks, st.data())
def test_queries_against_pgmpy_and_impossible_evidence_against_brute_force(network, data):
    target, other, *rest = data.draw(st.permutations(sorted(network)))
    model = cfmnet.from_pgmpy(network, target=(target, "s0"))
    possible = []
    for _ in range(3):
        evidence = data.draw(st.dictionaries(st.sampled_from(rest), st.sampled_from(["s0", "s1"])))
        if joint(network, list(evidence))[tuple(evidence.values())] == 0:
            with pytest.raises(cfmnet.InputError, match="cannot hold together|probability of zero"):
                model.hep(evidence)
            continue
        possible.append((evidence, hep := marginal(network, target, evidence)["s0"]))
        assert model.hep(evidence) == approx(hep, abs=1e-12)
        assert model.posterior(other, evidence).to_dict() == approx(marginal(network, other, evidence), abs=1e-12)
        if hep:
            causes = model.diagnose(evidence).query("node == @other").set_index("state").posterior
            assert causes.to_dict() == approx(marginal(network, other, {**evidence, target: "s0"}), abs=1e-12)
    cases = pd.DataFrame([evidence for evidence, _ in possible], columns=rest)
    assert model.heps(cases).tolist() == approx([hep for _, hep in possible], abs=1e-12)


def test_a_conflict_names_only_the_answers_in_it(cli):
    message = cli.refuses("hep", CDM, "more_tasks=no", "hsi=good", "crew_trained=yes", "range_shown=no")
    assert "together: hsi=good, range_shown=no." in message
    table = write("cases.csv", "hsi,range_shown\npoor,no\ngood,no\n")
    assert "cases.csv, row 3: These answers" in cli.refuses("hep", CDM, "--cases", table, "-o", "out.csv")


@needs_shared
def test_a_conflict_outside_the_part_that_the_query_needs(cli):
    asia = SHARED / "networks" / "asia.bif"
    assert "either=no, lung=yes" in cli.refuses("hep", asia, "either=no", "lung=yes", "--target", "xray=yes")


def test_a_shared_parameter_is_drawn_once():
    """With the workload low, four columns use one parameter; separate draws would average to a narrower spread."""
    spread = cfmnet.load(CDM).uncertainty({"hsi": "poor", "workload": "low", "training": "good"}, samples=100_000)
    assert stats.kstest(spread.samples, stats.beta(0.5, 0.5 * (1 - 0.0065) / 0.0065).cdf).statistic < 0.006


def test_draws_through_evidence_below_an_uncertain_table():
    write(
        "m.yaml",
        """
        format: 1
        nodes:
          failed: {role: target, probabilities: {yes: {alpha: 2, beta: 8}}}
          seen:
            rows:
              - {when: {failed: yes}, probabilities: {yes: {alpha: 9, beta: 1}}}
              - {when: {failed: no}, probabilities: {yes: 0.1}}
        """,
    )
    rng = np.random.default_rng(1)
    p, hit = rng.beta(2, 8, 50_000), rng.beta(9, 1, 50_000)
    samples = cfmnet.load("m.yaml").uncertainty({"seen": "yes"}, samples=50_000).samples
    assert stats.ks_2samp(samples, p * hit / (p * hit + 0.1 * (1 - p))).statistic < 0.012


def test_sampling_is_seeded(cli):
    assert cli("hep", CDM) == cli("hep", CDM) != cli("hep", CDM, "--seed", 1)


def test_percentiles_are_null_without_uncertainty_and_the_error_factor_where_p05_underflows(cli):
    model = "format: 1\nnodes:\n  failed: {role: target, probabilities: {yes: %s}}\n"
    result = cli("hep", write("m.yaml", model % 0.1))
    assert [result[key] for key in ("hep", "p05", "p50", "p95", "error_factor")] == [0.1, None, None, None, None]
    result = cli("hep", write("m.yaml", model % "{alpha: 1e-4, beta: 4}"))
    assert (result["p05"], result["error_factor"]) == (0, None) and "too small" in result["error_factor_reason"]


def test_much_evidence_does_not_underflow():
    rows = "rows: [{when: {failed: yes}, probabilities: {yes: 0.001}}, "
    rows += "{when: {failed: no}, probabilities: {yes: 0.00101}}]"
    nodes = "".join(f"  n{i}: {{{rows}}}\n" for i in range(200))
    model = cfmnet.load(
        write("m.yaml", f"format: 1\nnodes:\n  failed: {{role: target, probabilities: {{yes: 0.5}}}}\n{nodes}")
    )
    evidence = {f"n{i}": "yes" for i in range(200)}
    assert [model.hep(evidence), *model.heps(pd.DataFrame([evidence]))] == approx([1 / (1 + 1.01**200)] * 2)


@pytest.mark.parametrize(
    ("evidence", "words"),
    [
        (["hsi=pour"], "Did you mean 'poor'"),
        (["workloda=high"], "Did you mean 'workload'"),
        (["hsi"], "node=state"),
        (["hsi=poor", "HSI=good"], "two different states"),
        (["attention=yes"], "cognitive node without numbers"),
        (["misperceived=yes"], "use diagnose"),
        (["--samples", "0"], "from 1 to"),
    ],
)
def test_bad_evidence(cli, evidence, words):
    assert words in cli.refuses("hep", CDM, *evidence)


@pytest.mark.parametrize(
    "call",
    [
        lambda model: model.hep("hsi=poor"),
        lambda model: model.hep(5),
        lambda model: model.heps([{"hsi": "poor"}]),
        lambda model: model.reduce(5),
        lambda model: model.save(None),
        lambda model: cfmnet.from_pgmpy(model),
        lambda model: cfmnet.fit(DATA / "halden.csv", prior_hep="low"),
        lambda model: cfmnet.variability(DATA / "crew-patterns.csv", spread_bounds=5),
    ],
)
def test_bad_arguments_in_python_raise_input_errors(call):
    with pytest.raises(cfmnet.InputError):
        call(cfmnet.load(CDM))


def test_missing_values_from_pandas_are_unknown():
    model = cfmnet.load(CDM)
    assert model.hep({"hsi": pd.NA, "workload": np.nan}) == model.hep()


def test_cases_get_percentiles_on_request_and_none_without_uncertainty(cli):
    table = write("cases.csv", "hsi\npoor\n")
    assert "p05" not in cli("hep", CDM, "--cases", table)["cases"][0]
    [case] = cli("hep", CDM, "--cases", table, "--intervals")["cases"]
    assert case["p05"] == approx(cli("hep", CDM, "hsi=poor")["p05"])
    cli("convert", CDM, "points.bif")
    [case] = cli("hep", "points.bif", "--cases", table, "--intervals", "-o", "out.csv")["cases"]
    assert case["p05"] is None and pd.read_csv("out.csv").p05.isna().all()
