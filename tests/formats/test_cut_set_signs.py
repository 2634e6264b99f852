"""What a file or a name is taken for is decided in one place."""

import pytest

import cfmnet
from cfmnet.formats.basic_event import has_human_code
from cfmnet.formats.cut_set_names import CutSetNames
from tests.support import write


@pytest.mark.parametrize("name", ["c.ftc", "c.txt"])
def test_an_attached_ftc_keeps_its_file_of_values_whatever_it_is_called(cli, name):
    write("s.yaml", "format: 1\ntasks: {t: {hep: 0.01}}\nevents: {feed: {any: [t]}}\n")
    write(name, "PLANT, CD, 1 =\nPUMP * feed .\n^EOS\n")
    write("held.csv", "name,probability\nPUMP,0.004\nfeed,0.1\n")
    cli("study", "s.yaml", "--cut-sets", name, "--held", "held.csv", "--attach")
    assert cfmnet.load_study("s.yaml").evaluate().cut_sets["after"] == pytest.approx(0.004 * 0.01)


@pytest.mark.parametrize(
    ("name", "is_human"),
    [("AFW-XHE-XM", True), ("OPER-START", True), ("hfe12", True), ("CCW_HRA_3", True), ("PUMP-OPERATES", False)],
)
def test_a_list_of_events_and_a_cut_set_know_the_same_human_codes(name, is_human):
    warnings = CutSetNames(["feed"], []).warnings(["feed", name])
    assert has_human_code(name) == bool(warnings) == is_human
