"""The docs' examples run, in order, and print what the docs show."""

import doctest
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
import typer.main
from nbclient import NotebookClient

import cfmnet.constructors
import cfmnet.crews
import cfmnet.model
import cfmnet.reduction.on_pgmpy
import cfmnet.studies
from cfmnet.cli import app
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r'^```(\w+)(?: title="(.+?)")?\n(.*?)^```', re.MULTILINE | re.DOTALL)


def passes(text, names):
    runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE)
    return runner.run(doctest.DocTestParser().get_doctest(text, names, "example", None, 0)).failed == 0


def apply_change(path, diff):
    """The lines of the block that do not start with `+` stand once in the file, and give way to those without `-`."""
    old, new = ("".join(line[1:] for line in diff.splitlines(keepends=True) if line[0] != sign) for sign in "+-")
    text = path.read_text(encoding="utf-8")
    assert text.count(old) == 1, old
    path.write_text(text.replace(old, new), encoding="utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_a_pages_examples_and_links(cli, page):
    shutil.copytree(ROOT / "examples", "examples")
    text = page.read_text(encoding="utf-8")
    for kind, name, body in BLOCK.findall(text):
        if name and kind == "diff":
            apply_change(Path(name), body)
        elif name:
            Path(name).write_text(body, encoding="utf-8")
        elif kind == "pycon":
            assert passes(body, {})
        for session in body.split("$ cfmnet ")[1:] if kind == "console" else ():
            command, *shown = session.splitlines()
            printed = " ".join(cli.text(*shlex.split(command)).split())
            for line in shown:
                assert " ".join(line.removesuffix("...").split()) in printed
    for link, _, heading in re.findall(r"\]\(([^)#]+)(#([^)]+))?\)", text):
        assert (page.parent / link).exists()
        headings = re.findall(r"(?m)^#+ (.*)", (page.parent / link).read_text(encoding="utf-8")) if heading else []
        assert not heading or heading in (re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings)


@pytest.mark.parametrize(
    "module",
    [cfmnet.model, cfmnet.constructors, cfmnet.crews, cfmnet.studies, cfmnet.reduction.on_pgmpy, cfmnet.core.errors],
)
def test_docstrings(module):
    result = doctest.testmod(module)
    assert result.attempted and not result.failed


def test_the_kind_of_table_that_the_docs_add_works_everywhere():
    [code] = [body for _, name, body in BLOCK.findall((ROOT / "docs" / "development.md").read_text()) if name]
    code += """
import cfmnet, cfmnet.kinds
cfmnet.kinds.KINDS.append(Even)
model = cfmnet.load({"format": 1, "nodes": {"die": {"states": list("abcd"), "even": True}}}, target=("die", "a"))
model.report("r.html"), model.save("m.net"), model.save("m.yaml")
print(cfmnet.load("m.yaml").hep(), model.show())
"""
    printed = subprocess.check_output([sys.executable, "-c", code], text=True)
    assert printed.startswith("0.25") and "Every state alike." in printed


def test_every_public_name_is_documented():
    text = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    members = [name for kind in (cfmnet.Model, cfmnet.Study) for name in dir(kind) if name[0] != "_"]
    assert [name for name in [*cfmnet.__all__, *members] if not re.search(rf"[`.]{name}[`(]", text)] == []


def test_every_command_and_option_is_documented():
    text = (ROOT / "docs" / "commands.md").read_text(encoding="utf-8")
    for name, command in typer.main.get_command(app).commands.items():
        assert f"`{name}" in text
        assert [flag for option in command.params for flag in option.opts if flag[0] == "-" and flag not in text] == []


@pytest.mark.parametrize("path", sorted((ROOT / "notebooks").glob("*.ipynb")), ids=lambda path: path.stem)
@pytest.mark.slow
def test_a_notebook_runs_without_a_warning(path, monkeypatch):
    monkeypatch.delenv("MPLBACKEND")
    shutil.copytree(ROOT / "examples", "examples")
    Path("notebooks").mkdir()
    notebook = NotebookClient(nbformat.read(path, 4), resources={"metadata": {"path": "notebooks"}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any("image/png" in output.get("data", {}) for output in outputs)
    assert [
        output.text for output in outputs if output.get("name") == "stderr" and "font cache" not in output.text
    ] == []
