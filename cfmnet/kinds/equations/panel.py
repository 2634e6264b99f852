"""Several experts, each with their own figures for one table.

The table is the weighted mean of their tables, and each draw follows one of them throughout the model.
"""

import itertools
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from pydantic import create_model

from ...core.distributions import Choice
from ...core.kind import ByQuestion, Site
from ...core.schema import Name, Part, Positive
from .slots import Slot


def with_experts(figures: type[Part], description: str) -> type[Part]:
    """A table's keys: these figures, and under `experts` each expert's own."""
    name = figures.__name__.removesuffix("Figures")
    about = "One expert's figures. Any that is left out is the table's own."
    opinion: Any = create_model(f"{name}Opinion", __base__=figures, __doc__=about, weight=(Positive, 1.0))
    experts: Any = dict[Name, opinion] | None
    return create_model(f"{name}Keys", __base__=figures, __doc__=description, experts=(experts, None))


def trust_positions(site: Site, node: str, weights: Mapping[str, float]) -> list[int]:
    """For each expert, the parameter that says whether a draw follows them. Tables with one panel share these."""
    if len(weights) < 2:
        return []
    panel = tuple(sorted((name, weight / sum(weights.values())) for name, weight in weights.items()))
    if panel not in site.choices:
        starts = [0.0, *itertools.accumulate(share for _, share in panel)]
        where = f" on {node}" if site.choices else ""
        site.choices[panel] = site.parameters.add_panel(
            {
                f"trust in {name}{where}": Choice(share, start, name, panel)
                for (name, share), start in zip(panel, starts, strict=False)
            }
        )
    return [site.choices[panel][sorted(weights).index(name)] for name in weights]


def write_answers(
    table: dict[str, Any],
    questions: Sequence[tuple[str, Slot]],
    answers: ByQuestion,
    weights: Mapping[str, float],
    put: Callable[..., None],
) -> None:
    """An expert who leaves a figure out gets the table's own, which is the others' pool if it had none."""
    experts = table["experts"] = table.get("experts") or {}
    for name in dict.fromkeys(itertools.chain(*answers.values())):
        experts.setdefault(name, {})
        if weights:
            experts[name]["weight"] = weights[name]
    for question, slot in questions:
        said = answers.get(question, {})
        for name, estimate in said.items():
            put(experts[name], slot, estimate.get("value", estimate))
        if said and all(slot.get(opinion) is not None for opinion in experts.values()):
            put(table, slot, None)
        elif said and slot.get(table) is None:
            pooled = {
                name: estimate | ({"weight": weights[name]} if weights else {}) for name, estimate in said.items()
            }
            put(table, slot, {"experts": pooled})
        elif all(slot.get(opinion) is None for opinion in (table, *experts.values())):
            put(table, slot, None, keep=True)
