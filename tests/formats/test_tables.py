import csv
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

import cfmnet
from tests.support import CDM, write

CLEAN = "case,hsi,several_alarms\nZürich,poor,yes\nB,?,no\n"
SAVED_AS = {
    "tabs": CLEAN.replace(",", "\t").encode(),
    "semicolons, Windows-1252": CLEAN.replace(",", ";").replace("\n", "\r\n").encode("cp1252"),
    "UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "byte order mark and sep line": ("sep=;\n" + CLEAN.replace(",", ";")).encode("utf-8-sig"),
    "title and empty rows": ("Cases of May\n,,\n" + CLEAN.replace("\nB", "\n\n,,\nB") + "\n\n").encode(),
    "spaces and letter case": "case , HSI,Several Alarms ,\nZürich , Poor ,Y,\nB, ,FALSE,\n".encode(),
}


@pytest.mark.parametrize("content", SAVED_AS.values(), ids=SAVED_AS)
def test_a_table_as_people_save_it_gives_the_same_result(cli, content):
    Path("saved.csv").write_bytes(content)
    clean, saved = (cli("hep", CDM, "--cases", name)["cases"] for name in (write("clean.csv", CLEAN), "saved.csv"))
    assert [(one["case"], one["hep"]) for one in saved] == [(one["case"], one["hep"]) for one in clean]


def test_a_workbook_with_a_cover_sheet_a_title_and_merged_cells(cli):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("Cases")
    for row in (["Cases of May"], [], ["hsi", "several_alarms"], ["poor", True], [None, False]):
        sheet.append(row)
    sheet.merge_cells("A4:A5")
    book.save("cases.xlsx")
    expected = [cli("hep", CDM, "hsi=poor", f"several_alarms={state}")["hep"] for state in ("yes", "no")]
    assert [one["hep"] for one in cli("hep", CDM, "--cases", "cases.xlsx")["cases"]] == approx(expected)


def test_decimal_commas(cli):
    cli("convert", write("tree.csv", "hsi;hep\npoor;0,56\ngood;1,3E-05\n"), "tree.yaml")
    assert cli("hep", "tree.yaml", "hsi=good")["hep"] == 1.3e-5


def counts(rows):
    return write("counts.csv", "board,failures,trials\ndark,1,10\nbusy,2,20\n" + rows)


@pytest.mark.parametrize(
    ("rows", "trials", "note"),
    [
        ("Total,3,30\n", 30, "row 4, which is a total"),
        ("All,3,30\n", 30, "row 4, which is a total"),
        ("Total,,\n", 30, "row 4, which is a total"),
        ('full,1,"1,200"\nTotal,4,"1,230"\n', 1230, "row 5, which is a total"),
        ("Subtotal,3,30\nfull,1,15\nfull Total,1,15\nGrand Total,4,45\n", 45, "3 totals: rows 4, 6, 7"),
        ("total,5,12\nfull,1,15\nTotal,9,57\n", 57, "row 6, which is a total"),
        ("Total,3,30\n# Exported in May, by the centre\n", 30, "row 5, which is a remark"),
        ("Yhteensä,3,30\n", 30, "row 4, which is a total"),
        ("quiet,3,30\n", 60, "Row 4 counts as data, although"),
    ],
)
def test_a_total_is_left_out_and_named(cli, rows, trials, note):
    found = cli("fit", counts(rows), "-o", "m.yaml")
    assert found["trials"] == trials and note in " ".join(found["notes"])


@pytest.mark.parametrize(
    "rows",
    ["total,5,12\nfull,0,3\n", "total,2,5\ntotal,3,10\n", "Total loss of feedwater,5,15\n", "#3,5,15\n", ",5,15\n"],
)
def test_a_row_that_only_looks_like_a_total_or_a_remark_is_data(cli, rows):
    found = cli("fit", counts(rows), "-o", "m.yaml")
    assert (found["failures"], found["trials"], found["notes"]) == (8, 45, [])


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("total,5,12\n", "row 4: the row says 'total', but its numbers are not the sums"),
        ("Total,3,30\nfull,1,15\nTotal,2,15\n", "row 6: the row says 'Total', but"),
        ("Subtotal,2,25\nfull,1,15\nTotal,3,40\n", "row 6: the row says 'Total', but"),
        (",3,30\n", "row 4: the row's numbers are the sums of the rows above, and it has no label"),
    ],
)
def test_a_row_that_may_be_a_total_or_data_is_refused(cli, rows, words):
    assert words in cli.refuses("fit", counts(rows), "-o", "m.yaml")


@pytest.mark.parametrize("names", [["#1", "#2", "#3"], ["# A", "# B", "# C"]])
def test_runs_that_are_numbered_with_a_hash_sign_all_count(cli, names):
    runs = write("runs.csv", "run,stress,failed\n" + "".join(f"{name},high,yes\n" for name in names))
    assert cli("learn", "spar-h-action", runs, "-o", "m.yaml")["updated"][0]["trials"] == 3


def test_python_warns_of_a_row_that_it_leaves_out():
    cases = write("cases.csv", "case,hsi\nA,poor\nB,good\n# Draft of May\n")
    with pytest.warns(UserWarning, match="Left out row 4"):
        assert len(cfmnet.load(CDM).heps(cases, ignore="case")) == 2


def test_a_column_that_is_nearly_a_node_is_an_error(cli):
    table = write("cases.csv", "hsi,several_alarm\npoor,no\n")
    assert "'several_alarm' is nearly 'several_alarms'" in cli.refuses("hep", CDM, "--cases", table)
    assert len(cli("hep", CDM, "--cases", table, "--ignore", "several_alarm")["cases"]) == 1


@pytest.mark.parametrize(
    ("header", "state", "node"),
    [
        ("Time available", "barely adequate", "available_time"),
        ("Time", "extra", "available_time"),
        ("Fitness for duty", "degraded", "fitness"),
        ("Experience/Training", "low", "experience"),
    ],
)
def test_a_column_with_a_nodes_words_and_states_is_an_error(cli, header, state, node):
    table = write("runs.csv", f"stress,{header},failed\nhigh,{state},no\n")
    for arguments in (["hep", "spar-h-action", "--cases", table], ["learn", "spar-h-action", table, "-o", "m.yaml"]):
        assert f"'{header}' is nearly '{node}'" in cli.refuses(*arguments)


def test_a_column_that_only_shares_a_word_with_a_node_passes_through(cli):
    [case] = cli("hep", CDM, "--cases", write("cases.csv", "crew,hsi,workload remarks\n1,poor,two trips\n"))["cases"]
    assert (case["crew"], case["workload remarks"]) == ("1", "two trips")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (b"hsi\n", "no case"),
        (b"hsi,HSI\npoor,good\n", "two columns"),
        (b"hsi,note\npoor,a,b\n", "row 2"),
        (b'hsi,note\npoor,"open\ngood,b\n', "Check its quotes"),
        (b"hsi\npoor\npour\n", "row 3, column 'hsi': 'pour'"),
        (b"PK\x03\x04broken", "damaged"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x81", "not a text file"),
    ],
)
def test_bad_tables(cli, content, words):
    Path("cases.csv").write_bytes(content)
    message = cli.refuses("hep", CDM, "--cases", "cases.csv", "-o", "out.csv")
    assert "cases.csv" in message and words in message


def test_no_written_cell_is_a_formula(cli):
    table = write("cases.csv", "=note,hsi\n=1+1,poor\n@SUM(A1),good\n-2,good\n")
    cli("hep", CDM, "--cases", table, "-o", "out.csv")
    assert [row[0] for row in csv.reader(Path("out.csv").read_text().splitlines())] == [
        "'=note",
        "'=1+1",
        "'@SUM(A1)",
        "-2",
    ]
    cli("hep", CDM, "--cases", table, "-o", "out.xlsx")
    cells = [(row[0].value, row[0].data_type) for row in openpyxl.load_workbook("out.xlsx").active]
    assert cells == [("=note", "s"), ("=1+1", "s"), ("@SUM(A1)", "s"), (-2, "n")]


def test_an_old_hep_column_is_kept_apart_from_the_new_one(cli):
    [case] = cli("hep", CDM, "--cases", write("cases.csv", "hsi,hep\npoor,0.5\n"))["cases"]
    assert case["hep_given"] == "0.5" and case["hep"] == approx(cli("hep", CDM, "hsi=poor")["hep"])


def test_output_is_whole_or_not_at_all(cli):
    runs = write("runs.csv", "stress,failed\nhigh,no\n")
    write("out.yaml", "an earlier model")
    assert "cannot be written" in cli.refuses(
        "learn", "spar-h-action", runs, "-o", "out.yaml", "--plot", "absent/p.png"
    )
    assert "will not write over" in cli.refuses("hep", "spar-h-action", "--cases", runs, "-o", runs)
