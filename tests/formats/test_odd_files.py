"""Workbooks, states and YAML in forms that are rare, but real."""

import re
import zipfile

import openpyxl
import pandas as pd
import pytest
from pytest import approx

import cfmnet
from cfmnet.core.names import Names, state_names
from cfmnet.formats.table_reader import as_sheet
from tests.support import FAULTS, write

MODEL = """\
format: 1
nodes:
  stress: {states: [high, low], probabilities: {high: 0.5}}
  failed:
    role: target
    branches:
      - when:
          stress: high
        hep: 0.1 # a guess
      - {when: {stress: low}, hep: 0.01}
"""


@pytest.mark.parametrize("name", ["strict.xlsx", "no-references.xlsx"])
def test_rare_workbooks_are_read(name):
    sheet = as_sheet(FAULTS / "tables" / name, ["probability", "events"])
    assert [sheet.cells(row)[:2] for row in range(len(sheet))] == [
        ["2e-05", "leak, open_valve, start_pump"],
        ["1e-05", "pump, open_valve"],
    ]


@pytest.mark.parametrize("unplaced", [rb' r="[A-Z]*\d+"', rb' r="[BC]\d+"', rb' r="\d+"'])
def test_faults_and_hidden_rows_are_found_without_references(cli, unplaced):
    book = openpyxl.Workbook()
    for row in [["stress", "failures", "trials"], ["high", 1, 10], ["low", 2, "=10*2"]]:
        book.active.append(row)
    book.active.row_dimensions[2].hidden = True
    book.save("usual.xlsx")
    with zipfile.ZipFile("usual.xlsx") as usual, zipfile.ZipFile("t.xlsx", "w") as bare:
        for name in usual.namelist():
            bare.writestr(name, re.sub(unplaced, b"", usual.read(name)))
    assert "row 2" in str(as_sheet("t.xlsx").notes[-1])
    assert re.search("cell C3.*no stored result", cli.refuses("fit", "t.xlsx", "-o", "m.yaml"))


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_states_that_are_floats_match_every_kind_of_table_and_evidence():
    model = cfmnet.load(FAULTS / "models" / "float-states.bif", target=("F", "yes"))
    frame = pd.DataFrame({"A": [0.0, 1.0]})
    frame.to_excel("cases.xlsx", index=False)
    texts = ["A\n0.0\n1.0\n", "A\n0\n1\n", "A;note\n0,0;a\n1,00;b\n"]
    for cases in [frame, frame.astype(int), "cases.xlsx", *(write(f"{i}.csv", text) for i, text in enumerate(texts))]:
        assert list(model.heps(cases)) == approx([0.01, 0.2])
    for answer in (1, 1.0, "1", "1.0", {1: 1}):
        assert float(model.hep({"A": answer})) == approx(0.2)


@pytest.mark.parametrize(
    ("states", "typed", "position"),
    [
        (["1", "2"], "2.0", 1),
        (["0.25", "0.50"], 0.5, 1),
        (["0.25", "0.5"], "0,5", 1),
        (["-1.0", "1.0"], -1, 0),
        (["yes", "no"], "0.0", 1),
        (["1.1", "1.2"], "1.10", None),
        (["1", "1000"], "1.000", None),
        (["1,000", "2,000"], 1, None),
        (["1.0", "1.00"], 1, None),
    ],
)
def test_a_number_finds_its_state_unless_it_could_be_another(states, typed, position):
    assert Names(states, "a state", "node").find(typed) == position


def test_a_column_that_mixes_spellings_of_a_number_has_one_state_for_it():
    assert list(state_names(["2", "2.0", "1.1", "1.10"]).values()) == ["2", "2", "1.1", "1.10"]


def test_counts_may_have_full_width_digits():
    sheet = as_sheet(pd.DataFrame({"trials": ["\uff14\uff10"]}))
    assert sheet.counts(sheet.columns[0]).tolist() == [40]


def test_a_dynamic_network_is_refused():
    from pgmpy.models import DynamicBayesianNetwork

    with pytest.raises(cfmnet.InputError, match=r"dynamic network.*Unroll"):
        cfmnet.from_pgmpy(DynamicBayesianNetwork([(("a", 0), ("a", 1))]))


@pytest.mark.parametrize("sign", ["\u00a0", "\u202f", "\u3000", "\u200b"])
def test_an_invisible_character_anywhere_is_harmless_or_named(sign):
    refused = 0
    for space in re.finditer(r"[ \n]", MODEL):
        before, after = MODEL[: space.start()], MODEL[space.end() - (space[0] == "\n") :]
        try:
            assert float(cfmnet.load(write("m.yaml", before + sign + after)).hep()) == approx(0.055)
        except cfmnet.InputError as error:
            refused += 1
            line = before.count("\n") + 1
            assert re.search(rf"Line {line} has an invisible .*U\+{ord(sign):04X}", str(error)), (before, str(error))
    assert refused


def test_no_break_spaces_in_prose_stay(cli):
    title = "Note\u00a0:\u00a05\u00a0min"
    assert title in cli("show", write("m.yaml", f"title: {title}\n{MODEL}")).values()
