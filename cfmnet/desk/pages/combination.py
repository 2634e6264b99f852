"""The page of a combination."""

from typing import Any

from ...results.result import attempt
from ...risk.joint_heps import joint_hep
from ...study.tasks import DEPENDENCE
from .shown import Shown, View


def combination_page(shown: Shown, view: View) -> dict[str, Any]:
    """The values for desk_combination.html."""
    joint, problem = attempt(lambda: joint_hep(shown.evaluation, view["combination"]))
    return {"name": view["combination"], "joint": joint, "problem": problem, "levels": list(DEPENDENCE)}
