"""Each row and column of a user's table gets its right role, or the table is refused with the way on."""

import io
import re
import shlex
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import cfmnet
from tests.support import CDM, FAULTS, write

TABLES = FAULTS / "tables"
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def counted(result):
    return result["failures"], result["trials"]


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("formula-stored-as-zero.xlsx", "cell B2 .* no stored result"),
        ("text-formula-without-result.xlsx", "cell A2 .* no stored result"),
        ("merged-counts.xlsx", "cell C3 .* merged over several rows"),
        ("merged-across.xlsx", "cell B2 .* merged with the one to its left"),
        ("error-cell.xlsx", "cell A4 .* holds an error"),
        ("blank-subtotals.csv", "row 4: .* --rows 2-3,5-6; if it is data, with --rows 2-7"),
        ("state-called-all.csv", "row 4: .* --rows 2-3; if it is data, with --rows 2-4"),
        ("outcome-in-words.csv", "--failure Error=Failure"),
    ],
)
def test_what_could_be_misread_is_refused(cli, name, words):
    assert re.search(words, cli.refuses("fit", TABLES / name, "-o", "m.yaml"))


@pytest.mark.parametrize(
    ("name", "options", "expected", "note"),
    [
        ("hidden-rows.xlsx", "", (61, 300), "row 4 and column 'old'"),
        ("error-cell.xlsx", "--rows 2-3", (11, 200), "not named as data: 4"),
        ("subtotals-called-all.csv", "", (5, 100), "2 totals: rows 4, 7"),
        ("blank-subtotals.csv", "--rows 2-3,5-6", (5, 100), "not named as data: 4,7"),
        ("total-first.csv", "--ignore scenario", (3, 50), "row 2, which is a total"),
        ("average-row.csv", "--ignore scenario", (4, 50), "row 5, which is a statistic"),
        ("state-called-all.csv", "--rows 2-4", (4, 40), ""),
        ("outcome-in-words.csv", "--failure Error=Failure", (2, 3), 'and "Success" as a success'),
    ],
)
def test_the_right_rows_count(cli, name, options, expected, note):
    result = cli("fit", TABLES / name, "-o", "m.yaml", *shlex.split(options))
    assert counted(result) == expected and note in " ".join(result["notes"])


ROWS = ["high,a,1,20", "high,b,2,30", "low,a,1,40", "low,b,0,10"]
SUMMED = {
    "unknown closing label": [*ROWS, "Plant,wide,4,100"],
    "unknown subtotals": [*ROWS[:2], "high,both kinds,3,50", *ROWS[2:], "low,both kinds,1,50"],
    "subtotals under other names": [*ROWS[:2], "Week 1,x,3,50", *ROWS[2:], "Week 2,x,1,50", "Month,x,4,100"],
    "subtotals above": ["high,,3,50", *ROWS[:2], "low,,1,50", *ROWS[2:]],
    "margins at the end": [*ROWS, "high,All,3,50", "low,All,1,50", "All,a,2,60", "All,b,2,40", "All,All,4,100"],
    "blank margins": [*ROWS, ",a,2,60", ",b,2,40"],
    "pivot table": [*ROWS[:2], "high Total,,3,50", *ROWS[2:], "low Total,,1,50", "Grand Total,,4,100"],
    "all crews first": ["All crews,,4,100", *ROWS],
    "a total that is off": ["Total,,4,101", *ROWS],
    "a mean": [*ROWS, "Mean,,1,25"],
    "statistics": [*ROWS, "Sum,,4,100", "Min,,0,10", "Max,,2,40"],
}


@pytest.mark.parametrize("frame", [False, True], ids=["file", "DataFrame"])
@pytest.mark.parametrize("rows", SUMMED.values(), ids=SUMMED)
def test_no_summary_is_counted_in_silence(rows, frame):
    path = write("counts.csv", "\n".join(["stress,kind,failures,trials", *rows]))
    try:
        result = cfmnet.fit(pd.read_csv(path) if frame else path).result
    except cfmnet.InputError as error:
        assert "If it is a summary, say so with rows=" in str(error)
    else:
        assert counted(result.to_dict()) == (4, 100) and "Left out" in result.notes[0]


@given(st.integers(0, 10**6))
@pytest.mark.slow
def test_plain_counts_are_read_whole(seed):
    rng = np.random.default_rng(seed)
    size = int(rng.integers(4, 40))
    states = {"stress": ["good", "average", "poor", None], "loss": ["none", "partial", "all"]}
    table = pd.DataFrame({name: rng.choice(own, size) for name, own in states.items()})
    table["trials"] = rng.integers(1, 60, size)
    table["failures"] = rng.binomial(table.trials, 0.1)
    assert counted(cfmnet.fit(table, prior="pooled").result.to_dict()) == (table.failures.sum(), table.trials.sum())


def test_a_header_of_two_rows():
    model, path = cfmnet.load("spar-h-action"), TABLES / "two-header-rows.csv"
    for table in (path, pd.read_csv(path), pd.read_csv(path, header=[0, 1])):
        assert model.heps(table).iloc[0] == approx(0.125 / 1.124)


@pytest.mark.parametrize(
    ("words", "option", "outcome"),
    [
        ("SAT UNSAT sat", "Grade=unsat", 1),
        ("SAT SAT+ SAT", "Grade=UNSAT", 0),
        ("SAT UNSAT Delta", "Grade=UNSAT,Delta", 2),
        ("Satisfactory Unsatisfactory Excellent", "Grade=Unsatisfactory", 1),
        ("Success Failure Failur", "Grade=Failure", "may mean failure too"),
        ("Success Failure N/A", "Grade=Failure", "is not known"),
        ("Success Failure Success", "Grade=Faliure", "Did you mean 'Failure'"),
    ],
)
def test_an_outcome_in_words(cli, words, option, outcome):
    table = write("runs.csv", "stress,Grade\n" + "".join(f"high,{word}\n" for word in words.split()))
    arguments = ["learn", "spar-h-action", table, "--failure", option, "-o", "m.yaml"]
    if isinstance(outcome, str):
        assert outcome in cli.refuses(*arguments)
    else:
        assert counted(cli(*arguments)["updated"][0]) == (outcome, 3)


def test_identifiers(cli):
    rows = "".join(f"r{i},{'day' if i % 2 else 'night'},{i % 7 == 0}\n" for i in range(5000))
    table = write("runs.csv", f"record,shift,failed\n{rows}")
    assert "--ignore record" in cli.refuses("fit", table, "-o", "m.yaml")
    assert cli("fit", table, "--ignore", "record", "-o", "m.yaml")["warnings"] == []


def test_na_gets_a_note_before_it_becomes_a_state(cli):
    notes = cli("fit", write("c.csv", "stress,failures,trials\nhigh,1,10\nNA,1,20\n"), "-o", "m.yaml")["notes"]
    assert "'NA' in the column 'stress' became a state" in notes[0]


@pytest.mark.parametrize("ending", ["csv", "tsv", "xlsx"])
def test_every_table_that_we_write_reads_back(cli, ending):
    states = ["+", "-x", "=", "'=", "@a", "it's"]
    nodes = {"-sign": {"states": states}, "failed": {"role": "target", "probabilities": {"yes": 0.1}}}
    model = cfmnet.load({"format": 1, "nodes": nodes})
    first = model.assess_cases(pd.DataFrame({"-sign": states}), output=f"out.{ending}")
    assert model.assess_cases(f"out.{ending}").cases["-sign"].tolist() == first.cases["-sign"].tolist() == states
    model.survey(f"blank.{ending}")
    with pytest.raises(cfmnet.InputError, match="holds no answer"):
        model.elicit(f"blank.{ending}")


def test_a_bad_cell_matters_only_where_it_is_used(cli):
    book = openpyxl.Workbook()
    for row in (["Runs of May"], ["stress", "failures", "trials", "rate"], ["high", 1, 10, "=B3/C3"], ["Total", 1, 10]):
        book.active.append(row)
    book.active.merge_cells("A1:F1")
    book.save(content := io.BytesIO())
    Path("runs.xlsx").write_bytes(content.getvalue())
    assert counted(cli("learn", "spar-h-action", "runs.xlsx", "-o", "m.yaml")["updated"][0]) == (1, 10)


def survey(third, values=(0.1,)):
    nodes = ["several_alarms", "more_tasks", "crew_trained"]
    return write(
        "s.csv",
        f"node,first,second,{third}\n" + "".join(f"{n},0.8,0.9,{v}\n" for n, v in zip(nodes, values, strict=False)),
    )


@pytest.mark.parametrize("header", ["Consensus", "Prior", "Confidence", "Max", "Final value"])
def test_a_column_that_may_be_no_expert_is_refused_until_it_is_named(cli, header):
    assert "--expert-columns first,second" in cli.refuses("elicit", CDM, survey(header), "-o", "m.yaml")
    for experts, mean in (("first,second", 0.85), (f"first,second,{header}", 0.6)):
        assert cli("elicit", CDM, "s.csv", "--expert-columns", experts, "-o", "m.yaml")["elicited"][0][
            "mean"
        ] == approx(mean)


def test_derived_columns_and_thousands_in_a_survey(cli):
    result = cli("elicit", CDM, TABLES / "survey-derived-column.csv", "-o", "m.yaml")
    assert result["elicited"][0]["mean"] == approx(0.85) and "figures: first, second." in result["notes"][-1]
    assert "holds the mean of the other" in cli.refuses("elicit", CDM, survey("Team", [0.85] * 3), "-o", "m.yaml")
    assert cli("elicit", CDM, survey("Max Weber"), "-o", "m.yaml")["elicited"][0]["mean"] == approx(0.6)
    assert "two ways" in cli.refuses("elicit", CDM, TABLES / "survey-thousands.csv", "-o", "m.yaml")
