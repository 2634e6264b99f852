from pathlib import Path

import pandas as pd
import pytest
from pytest import approx
from scipy import stats

import cfmnet
from tests.support import DATA, marginal, write

WORKBOOK = DATA / "synthetic-sacada.xlsx"
CHAR, DEBRIEF = "CharSATSummaryReport", "DebriefSATSummaryReport"
FUNCTIONS = {1: "detection", 2: "diagnosis", 3: "manipulation", 4: "communication"}
SHEETS = pd.read_excel(WORKBOOK, sheet_name=None, dtype=object)
KEY = ["Scenario", "Malfunction", "TOE"]


@pytest.fixture
def sheets():
    return {name: sheet.copy() for name, sheet in SHEETS.items()}


def saved(sheets, **options):
    with pd.ExcelWriter("book.xlsx") as book:
        for name, sheet in sheets.items():
            sheet.to_excel(book, sheet_name=name, index=False, **options)
    return "book.xlsx"


def test_counts_and_the_papers_tables_against_pandas(cli):
    found, char = cli("sacada", WORKBOOK, "-o", "out"), SHEETS[CHAR]
    assert found["warnings"] == [] and "134 rows of cognitive type 0" in found["notes"][0]
    factors = list(char.columns[7:19])
    for (kind, name), table_3 in zip(FUNCTIONS.items(), found["table_3"], strict=True):
        own = char[char["Cognitive Type"] == kind]
        by_context, without = (own.groupby(columns, dropna=False).Trials.sum() for columns in (factors, factors[:-3]))
        expected = {
            "trials": own.Trials.sum(),
            "unsat": own.UNSAT.sum(),
            "sat_delta": own["SAT Δ"].sum(),
            "contexts": len(by_context),
        }
        assert {key: found["functions"][name][key] for key in expected} == expected
        assert list(table_3.values())[2:] == [len(by_context), by_context.max(), len(without), without.max()]
        assert found["table_2"][kind]["rows_with_both"] == ((own.UNSAT > 0) & (own["SAT Δ"] > 0)).sum()
        assert found["table_4"][kind]["unsat_percent"] == approx(100 * own.UNSAT.sum() / own.Trials.sum())


@pytest.mark.parametrize("options", [[], ["--independent"]])
def test_the_layers_and_the_modes_agree_with_the_hep(cli, options):
    cli("sacada", WORKBOOK, "-o", "out", *options)
    model, known = cfmnet.load("out/detection.yaml"), {"workload": "normal", "noisy_background": "yes"}
    assert {("workload", "error_mode"), ("error_mode", "failed"), ("failed", "cause_rushing")} <= set(model.graph.edges)
    assert model.posterior("error_mode", known).drop("none").sum() == approx(model.hep(known))
    network = model.network
    assert network.has_edge("error_mode", "failed") and network.check_model()
    modes = model.diagnose(known).query("node == 'error_mode'").set_index("state").posterior
    assert modes.to_dict() == approx(marginal(network, "error_mode", known | {"failed": "yes"}), rel=1e-3)


def test_diagnose_finds_the_mode_and_cause_of_a_context(cli, sheets):
    joined = sheets[DEBRIEF].merge(sheets[CHAR], on=KEY)
    busy = joined["Alarm Board Status"] == "Busy"
    sheets[DEBRIEF]["Error Mode"] = busy.map({True: "Alarm issue", False: "Other"})
    sheets[DEBRIEF]["Error Cause"] = busy.map({True: "Rushing; Slow", False: "Slow"})
    cli("sacada", saved(sheets), "-o", "out", "--no-overarching")
    model = cfmnet.load("out/detection.yaml")
    busy, dark = (
        model.diagnose({"alarm_board_status": s}).set_index(["node", "state"]).posterior for s in ("busy", "dark")
    )
    assert (busy["error_mode"].idxmax(), dark["error_mode"].idxmax()) == ("alarm_issue", "other")
    assert busy["cause_rushing", "yes"] > 0.5 > 2 * dark["cause_rushing", "yes"]
    assert busy["cause_slow", "yes"] == approx(1)
    assert "workload" not in model.graph


def test_sat_delta_can_count_as_failure(cli):
    found = cli("sacada", WORKBOOK, "-o", "out", "--sat-delta", "--prior", "flat")["functions"]["detection"]
    assert cli("hep", "out/detection.yaml")["hep"] == approx(
        (found["unsat"] + found["sat_delta"]) / found["trials"], rel=1e-3
    )


@pytest.mark.slow
def test_other_headers_sheet_names_title_rows_and_a_column_map(cli, sheets):
    expected = cli("sacada", WORKBOOK, "-o", "clean")["functions"]
    names = {
        "TOE": "TOE Description",
        "Cognitive Type": "COG type",
        "SAT Δ": "Total SAT delta",
        "UNSAT": "# UNSAT",
        "Trials": "Runs",
    }
    book = saved({"Second": sheets[DEBRIEF], "First": sheets[CHAR].rename(columns=names)}, startrow=2)
    assert "no column for 'trials'" in cli.refuses("sacada", book, "-o", "out")
    found = cli("sacada", book, "-o", "out", "--columns", write("map.csv", "column,use\nRuns,trials\n"))
    assert found["functions"] == expected
    assert found["columns"]["contexts"]["Total SAT delta"] == "sat_delta"


@pytest.mark.slow
def test_a_scenario_in_several_cycles(cli, sheets):
    char, debrief = sheets[CHAR], sheets[DEBRIEF]
    again = char.merge(debrief[3:4][KEY]).assign(Cycle=99, SAT=10, Trials=10, UNSAT=0, **{"SAT+": 0, "SAT Δ": 0})
    assert cli("sacada", saved(sheets | {CHAR: pd.concat([char, again])}), "-o", "out")["warnings"] == []
    sheets[CHAR] = pd.concat([char, again.assign(Workload="Extreme")])
    found = cli("sacada", saved(sheets), "-o", "out")
    assert 5 in found["ambiguous_rows"] and "several contexts" in found["warnings"][0]
    sheets[DEBRIEF] = debrief.merge(char[[*KEY, "Cycle"]])
    assert cli("sacada", saved(sheets), "-o", "out", "--prior", "pooled")["warnings"] == []


@pytest.mark.slow
def test_unmatched_rows_and_totals_that_disagree_are_reported(cli, sheets):
    sheets[DEBRIEF].loc[1, "TOE"] = "Unknown task"
    sheets[DEBRIEF] = sheets[DEBRIEF].drop(index=3)
    found = cli("sacada", saved(sheets), "-o", "out")
    assert found["unmatched_rows"] == [3]
    assert "120 among the contexts and 119 in the debrief" in found["warnings"][1]


@pytest.mark.parametrize(
    ("sheet", "column", "value", "words"),
    [
        (CHAR, "UNSAT", "two", "cell X4"),
        (CHAR, "SAT", 40, "cell T4"),
        (CHAR, "Cognitive Type", 7, "cell G4"),
        (DEBRIEF, "Rating", "Poor", "cell E4"),
    ],
)
def test_a_bad_cell_is_named(cli, sheets, sheet, column, value, words):
    sheets[sheet].loc[2, column] = value
    assert f"sheet '{sheet}', {words}" in cli.refuses("sacada", saved(sheets), "-o", "out")
    assert not Path("out").exists()


def test_a_missing_sheet_is_named(cli, sheets):
    assert f"{DEBRIEF} is missing" in cli.refuses("sacada", saved({CHAR: sheets[CHAR]}), "-o", "out")


def test_a_modes_interval_and_counts_are_its_own(cli):
    cli("sacada", WORKBOOK, "-o", "out")
    mode, any_failure = (
        cli("hep", "out/detection.yaml", *more) for more in (["--target", "error_mode=alarm_issue"], [])
    )
    assert (mode["failures"], any_failure["failures"], mode["trials"]) == (10, 38, any_failure["trials"])
    assert mode["error_factor"] == approx((stats.gamma(10).ppf(0.95) / stats.gamma(10).ppf(0.05)) ** 0.5, rel=0.15)


def test_the_weakest_elements_scenarios_and_crews(cli, sheets):
    weakest, char, debrief = cli("sacada", WORKBOOK, "-o", "out")["weakest"], sheets[CHAR], sheets[DEBRIEF]
    totals, unsat = char.groupby("Scenario")[["UNSAT", "Trials"]].sum(), debrief[debrief.Rating == "UNSAT"]
    assert {one["name"]: [one["failures"], one["trials"]] for one in weakest["scenarios"]} == totals.T.to_dict("list")
    assert {
        one["name"]: one["failures"] for one in weakest["crews"] if one["failures"]
    } == unsat.Crew.value_counts().to_dict()
    worst = weakest["elements"][0]
    assert worst["failures"] == char.UNSAT.max() and worst["p05"] < worst["hep"] < worst["failures"] / worst["trials"]
    modes = unsat[unsat[KEY].agg(" / ".join, axis=1) == worst["name"]]["Error Mode"]
    assert worst["error_modes"] == modes.str.lower().str.replace(" ", "_").value_counts().to_dict()
