import ast

import pytest

from tests.support import ROOT

VIEWS = ROOT / "cfmnet" / "views"


@pytest.mark.parametrize("path", sorted(VIEWS.glob("*.py")), ids=lambda path: path.name)
def test_a_view_imports_nothing_that_computes_and_leaves_the_engine_alone(path):
    module = ast.parse(path.read_text(encoding="utf-8"))
    running = [part for part in module.body if not ast.unparse(part).startswith("if TYPE_CHECKING")]
    nodes = [node for part in running for node in ast.walk(part)]
    packages = {node.module.split(".")[0] for node in nodes if getattr(node, "level", 0) == 2 and node.module}
    assert packages <= {"core", "formats"}
    assert "engine" not in {node.attr for node in nodes if isinstance(node, ast.Attribute)}


def test_no_template_reaches_for_the_engine():
    templates = {path.name: path.read_text(encoding="utf-8") for path in (VIEWS / "templates").iterdir()}
    assert templates and [name for name, text in templates.items() if ".engine" in text] == []
