"""Figures that come from data and distributions, worked out again from what a report prints."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, stats

import cfmnet
from tests.retracing import NUMBER, agrees, parse, retrace
from tests.support import DATA

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

COUNTS = pd.DataFrame(
    {"stress": list("aabbc"), "panel": list("pqpqp"), "failures": [1, 0, 3, 7, 2], "trials": [40, 30, 50, 45, 20]}
)
SEEN, OPEN, UNSEEN = {"stress": "a", "panel": "p"}, {"panel": "q"}, {"stress": "c", "panel": "q"}
UNSURE = {"stress": {"a": 0.3, "c": 0.7}}
LOGNORMAL = {"median": 0.1, "error_factor": 10, "family": "lognormal"}
FORMS = {
    "cni": {"mean": 0.01},
    "mean_sd": {"mean": 0.01, "sd": 0.02},
    "mean_factor": {"mean": 0.01, "error_factor": 5},
    "median_factor": {"median": 0.01, "error_factor": 5},
    "quantiles": {"quantiles": {0.05: 0.01, 0.95: 0.3}},
    "shapes": {"alpha": 2, "beta": 31},
    "cut": LOGNORMAL,
    "uncut": {"median": 1e-5, "error_factor": 3, "family": "lognormal"},
    "log_mean": {"mean": 0.1, "error_factor": 10, "family": "lognormal"},
    "log_sd": {"mean": 1e-4, "sd": 1e-4, "family": "lognormal"},
    "log_quantiles": {"quantiles": {0.05: 0.01, 0.95: 0.5}, "family": "lognormal"},
    "betas": {"experts": {"Ann": {"mean": 0.01}, "Bo": {"median": 0.1, "error_factor": 3, "weight": 2}}},
    "mixture": {"experts": {"Ann": LOGNORMAL, "Bo": {"value": 0.02}}},
    "population": {"population": {"mean": 0.1, "quantiles": {0.05: 0.01, 0.5: 0.07, 0.95: 0.3}}},
}


def report(subject, evidence=None, **options):
    subject.report("report.html", evidence, samples=200, **options)
    return parse(Path("report.html").read_text(encoding="utf-8"))


def headline(page):
    return page.all(data_figure="hep")[0].text


def table_with(element, column):
    """The rows, by their first cell and the header, of the one table that has this column."""
    [(header, *rows)] = [table.rows for table in element.all("table") if table.rows and column in table.rows[0]]
    return {row[0]: dict(zip(header, row, strict=True)) for row in rows}


def result(cell):
    """`1 / 4 = 0.25`, and `0.25, sampled`, give 0.25."""
    return float(re.match(NUMBER, cell.rpartition(" = ")[2])[0])


def numbers(text):
    return [float(number.replace(",", "")) for number in re.findall(NUMBER, text)]


def hep_from_counts(element):
    """Checks each step, and that each takes up the figures of the one before. Gives the sum."""
    retrace(element)
    rows = table_with(element, "Its HEP")
    total = 0
    for name, row in rows.items():
        if name.endswith(" others"):
            total += result(row["Product"])
        else:
            if " = " in row["Its HEP"]:
                failures, experience, _, trials, same_experience, _ = numbers(row["Its HEP"])
                assert [failures, trials] == numbers(row["Failures"])[:2] and experience == same_experience
            total += np.prod([result(row.get(key, "1")) for key in ("Weight", "Its HEP", "Share of its failures")])
    if len(rows) > 1:
        assert sum(result(row["Weight"]) for row in rows.values()) == pytest.approx(1, abs=5e-4)
    return total


def tree(figures):
    """A model with one branch for each figure."""
    branches = [{"when": {"case": name}, "hep": name} for name in figures]
    case = {"role": "pif", "states": [*figures, "other"], "probabilities": dict.fromkeys(figures, 0.05)}
    failed = {"role": "target", "branches": [*branches, {"when": {"case": "other"}, "hep": 0.5}]}
    return cfmnet.load(
        {"format": 1, "title": "Synthetic", "parameters": figures, "nodes": {"case": case, "failed": failed}}
    )


@pytest.mark.parametrize(
    "prior, independent, evidence",
    [
        *[("pooled", False, evidence) for evidence in (SEEN, OPEN, UNSEEN, UNSURE)],
        ("flat", True, {}),
        ("pooled", True, UNSURE),
    ],
)
def test_an_exact_fit_leads_from_its_counts_to_the_hep(prior, independent, evidence):
    page = report(cfmnet.fit(COUNTS, prior=prior, independent=independent), evidence)
    counts = page.one(css_class="counts")
    assert agrees(hep_from_counts(counts), headline(page))
    prior_hep, experience = re.search(rf"Prior HEP ({NUMBER}) and experience ({NUMBER})", counts.text).groups()
    assert counts.text.count(f"{experience} × {prior_hep})") == counts.text.count(") / (") - 1
    assert "and exact" in page.text and not page.all(css_class="sampled")
    retrace(page.one("table", "numbers"))


def test_the_chance_of_success_is_retraced_as_well():
    page = report(cfmnet.fit(COUNTS, prior="pooled").with_target("failed", "no"), OPEN)
    assert retrace(page.one(css_class="counts"))[-1] == headline(page)


def test_shares_of_open_records_are_named_beside_the_counts():
    later = pd.DataFrame({"stress": ["?"], "panel": ["q"], "failures": [3], "trials": [20]})
    page = report(cfmnet.fit(COUNTS, prior="pooled").learn(later, weights="prior"), {"stress": "a", "panel": "q"})
    assert agrees(float(retrace(page.one(css_class="learned"))[-1]), headline(page))
    assert "0 of 30, and its share of the records" in page.text


def test_only_the_rows_of_counts_that_were_used_are_listed():
    page = report(cfmnet.fit(COUNTS, prior="pooled"), OPEN)
    assert "7 of 45" in page.text and "0 of 30" in page.text
    assert not any(unused in page.text for unused in ("1 of 40", "3 of 50", "2 of 20"))


def test_contexts_without_a_row_can_be_added_up_from_their_counts():
    many = pd.DataFrame({"crew": [f"c{i}" for i in range(14)], "failures": np.arange(14) % 5, "trials": 30})
    counts = report(cfmnet.fit(many, prior="flat", prior_hep=0.05, experience=20)).one(css_class="counts")
    others = np.reshape(numbers(dict(counts.one("table", "arithmetic").rows)["The others"]), (-1, 3))
    total = sum(weight * (failures + 20 * 0.05) / (trials + 20) for failures, trials, weight in others)
    assert agrees(total, table_with(counts, "Its HEP")["6 others"]["Product"], rel=5e-4)


@pytest.mark.slow
@pytest.mark.parametrize("evidence", [SEEN, OPEN, UNSEEN, UNSURE])
def test_a_fit_with_effects_gives_its_steps_and_says_how_it_is_sampled(evidence):
    page = report(cfmnet.fit(COUNTS), evidence)
    counts = page.one(css_class="counts")
    assert agrees(hep_from_counts(counts), headline(page))
    assert "16,384 draws" in counts.text and "the prior HEP is 1 / (1 + exp(" in counts.text
    assert 0 < float(re.search(rf"standard error is ({NUMBER}) %", counts.text)[1]) < 2
    assert not re.search(r"(is|and) exact", page.all("section")[0].text)


@pytest.mark.slow
@pytest.mark.parametrize("prior", ["pooled", "effects"])
def test_records_with_an_open_factor_make_only_their_contexts_sampled(prior):
    later = pd.DataFrame({"stress": ["a", "?"], "panel": ["p", "q"], "failures": [2, 3], "trials": [10, 20]})
    page = report(cfmnet.fit(COUNTS, prior=prior).learn(later))
    learned = page.one(css_class="learned")
    assert agrees(hep_from_counts(learned), headline(page)) and learned.all(css_class="sampled")
    rows = table_with(learned, "Its HEP")
    assert rows["stress=a, panel=p"]["Its HEP"].startswith("(3 + ")
    assert "sampled" in rows["stress=b, panel=q"]["Its HEP"]


@pytest.mark.slow
def test_a_sacada_task_is_retraced_in_a_study():
    study = {"format": 1, "tasks": {"hear": {"model": "sacada-alarm", "evidence": {"workload": "concurrent"}}}}
    page = report(cfmnet.load_study(study | {"events": {"missed": {"any": ["hear"]}}}), seed=5)
    task = page.one(data_task="hear")
    assert agrees(hep_from_counts(task.one(css_class="counts")), task.one(css_class="value").text)
    assert "4,096 draws" in task.text and "The HEP is sampled" in task.text
    assert "200 draws of the parameters with the seed 5" in page.text
    assert "detection_mode=" not in page.text.replace(task.text, "")


@pytest.mark.slow
def test_an_error_mode_follows_from_the_debriefs():
    model = cfmnet.sacada(DATA / "synthetic-sacada.xlsx", prior="pooled")["communication"]
    page = report(model.with_target("error_mode", "not_sent"), {"direction": "incoming", "workload": "concurrent"})
    assert "Share of its failures" in page.text
    assert agrees(hep_from_counts(page.one(css_class="counts")), headline(page))


def test_each_form_of_a_parameter_leads_to_its_mean():
    page = report(tree(FORMS))
    rows = table_with(page, "Way to the mean")
    retrace(next(table for table in page.all("table") if table.rows and "Way to the mean" in table.rows[0]))
    assert set(FORMS) <= set(rows)
    for name, given in FORMS.items():
        way, mean = rows[name]["Way to the mean"], rows[name]["Mean"]
        stated = given.get("population", given).get("mean")
        assert agrees(stated or numbers(way.rpartition(" = ")[2])[0], mean), name
        if name in ("cni", "mean_sd", "mean_factor", "median_factor", "quantiles"):
            beta = stats.beta(*numbers(re.search(r"beta\(.*?\)", way)[0]))
            low, high = beta.ppf([0.05, 0.95])
            met = {"mean": beta.mean(), "sd": beta.std(), "median": beta.median(), "error_factor": (high / low) ** 0.5}
            met["quantiles"] = {0.05: low, 0.95: high}
            assert all(met[key] == pytest.approx(value, rel=1e-3) for key, value in given.items()), name
            assert all(map(agrees, (low, high), rows[name]["5 to 95 %"].split(" to "))), name
    line = re.search(rf"μ ({NUMBER}) and σ ({NUMBER})", rows["log_quantiles"]["Way to the mean"])
    assert np.exp(stats.norm(*map(float, line.groups())).ppf([0.05, 0.95])) == pytest.approx([0.01, 0.5], rel=1e-3)


def test_a_tasks_own_lognormals_say_that_they_are_cut_at_one():
    tasks = {"open": {"hep": LOGNORMAL, "recovery": FORMS["median_factor"]}}
    task = report(cfmnet.load_study({"format": 1, "tasks": tasks, "events": {"shut": {"any": ["open"]}}}))
    task = task.one(data_task="open")
    lognormal = stats.lognorm(np.log(10) / stats.norm.ppf(0.95), scale=0.1)
    assert "cut at 1" in task.text and "beta(" in task.text
    assert any(agrees(lognormal.expect(ub=1, conditional=True), printed) for printed in retrace(task))


def test_complete_records_update_each_prior_by_hand():
    figures = {"point": {"value": 0.01}, "shapes": FORMS["shapes"], "cut": LOGNORMAL}
    records = pd.DataFrame({"case": list(figures), "failures": [1, 4, 2], "trials": [20, 25, 30]})
    page = report(tree(figures).learn(records))
    learned = page.one(css_class="learned")
    retrace(learned)
    rows = table_with(learned, "Mean now")
    assert agrees((0.5 + 1) / (50 + 20), rows["point"]["Mean now"].rpartition(" = ")[2])
    assert "CNI" in rows["point"]["Mean now"] and "(2 + 4) / (2 + 31 + 25)" in rows["shapes"]["Mean now"]
    failures, successes = map(int, re.findall(r"\^(\d+)", rows["cut"]["Mean now"]))
    density = stats.lognorm(np.log(10) / stats.norm.ppf(0.95), scale=0.1).pdf
    top, bottom = (
        integrate.quad(lambda p, k=k: density(p) * p**k * (1 - p) ** successes, 0, 1, points=[0.1])[0]
        for k in (failures + 1, failures)
    )
    assert result(rows["cut"]["Mean now"]) == pytest.approx(top / bottom, rel=2e-4)
    assert agrees(0.05 * sum(result(row["Mean now"]) for row in rows.values()) + 0.85 * 0.5, headline(page))
    assert not page.all(css_class="sampled")


@pytest.mark.slow
def test_a_sampled_posterior_says_so_and_how():
    records = pd.DataFrame({"case": ["?", "cni"], "failures": [40, 1], "trials": [100, 20]})
    model = tree({"cni": FORMS["cni"], "shapes": FORMS["shapes"]}).learn(records)
    page = report(model, {"case": "shapes"})
    assert re.search(
        r"[\d,]+ draws that Markov chains take.*standard error is [\d.]+ %", page.one(css_class="sampled").text
    )
    assert "sampled" in table_with(page, "Way to the mean")["shapes"]["Way to the mean"]


@pytest.mark.slow
def test_learned_frequencies_are_retraced_too():
    model = cfmnet.load("spar-h-action").learn(DATA / "halden.csv", ignore=["scenario"], frequencies=True)
    learned = report(model, {"available_time": "extra", "procedures": "poor"}).one(css_class="learned")
    assert len(retrace(learned)) == len(table_with(learned, "Mean now")) > 1


def test_percentiles_name_their_draws_and_experts_their_weights():
    branches = [{"when": {"tired": "yes"}, "hep": {"mean": 0.1}}, {"when": {"tired": "no"}, "hep": 0}]
    tired = {"role": "pif", "experts": [0.2, 0.5], "weights": [1, 3]}
    model = cfmnet.load({"format": 1, "nodes": {"tired": tired, "failed": {"role": "target", "branches": branches}}})
    page = report(model, seed=7)
    assert "sampled, from 200 draws of the parameters with the seed 7" in page.text
    first, second, weight, other_weight, mean, _ = numbers(re.search(r"Experts: .*?no [\d.]+", page.text)[0])
    assert np.average([first, second], weights=[weight, other_weight]) == pytest.approx(mean)
