"""The combinations and the cut sets."""

from functools import partial
from typing import Any

from ...results.result import attempt
from ...results.totals import importance_caption, total_rows
from ...risk.joint_heps import joint_hep
from .. import loaded_cut_sets
from .shown import Shown


def on_first_page(shown: Shown) -> dict[str, Any]:
    """What desk_combinations.html and desk_cut_sets.html need."""
    checked, (totals, problem) = shown.checked, shown.totals
    return {
        "joints": {name: attempt(partial(joint_hep, shown.evaluation, name))[0] for name in checked.combinations},
        "cut_set_boxes": loaded_cut_sets.BOXES,
        "cut_sets": totals,
        "cut_set_problem": problem,
        "total_rows": total_rows(totals) if totals else [],
        "importance_caption": importance_caption(totals) if totals else "",
    }
