"""What pages and pictures call a model's nodes and states."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..results.subject import Subject


def label(model: "Subject", node: str) -> str:
    """What pages and pictures call a node."""
    return model.network.kinds[node].label


def effect_of(model: "Subject", node: str, state: int) -> str:
    """A state's multiplier or weight, where the target's table has an equation."""
    network = model.network
    equation = network.kinds[network.failure[0]].equation
    return equation.effect_of(node, state, network.parameters.mean) if equation else ""


def by_group(model: "Subject", nodes: Iterable[str]) -> dict[str, list[str]]:
    """The nodes under each `group`. Those without one stand under an empty name."""
    groups: dict[str, list[str]] = {}
    for node in nodes:
        groups.setdefault(model.spec.nodes[node].group or "", []).append(node)
    return groups
