"""The model that a result is about."""

from typing import NamedTuple

from ..core.names import listed
from ..core.network import Network
from ..core.notes import Note
from ..core.schema import Spec
from ..inference.engine import Engine
from ..kinds.compiler import Compiled
from ..reduction.arc_reversal import Diagram

LIMITS_OF_ASSUMING = (
    "An unanswered attribute is taken as absent.",
    "No source says how often each level occurs, so an unanswered factor is taken as nominal.",
)
"""The limits of bundled models that hold only while no record gives frequencies. Users' saved models have them too."""


class Subject(NamedTuple):
    """Results are worked out with its `engine`. Views read the rest, and leave the engine alone."""

    title: str
    compiled: Compiled
    structure: Diagram
    """The expanded structure without its unquantified nodes, and the steps that lead there."""
    engine: Engine
    """On the network after learning."""
    notes: tuple[Note, ...]
    """What the reader said of the model's file."""

    @property
    def spec(self) -> Spec:
        """The model as written."""
        return self.compiled.spec

    @property
    def network(self) -> Network:
        """The tables, after learning."""
        return self.engine.network

    @property
    def limits(self) -> list[str]:
        """The file's limits. What they say of unanswered nodes stops holding once records give those frequencies."""
        assuming = [name for name, node in self.spec.nodes.items() if node.assume]
        freed = [name for name in assuming if name not in self.network.defaults]
        if not (freed and any(batch.frequencies for batch in self.spec.learned)):
            return self.spec.limits
        learned = f"Unanswered, these follow the frequencies in the records: {listed(freed)}."
        if rest := [name for name in assuming if name not in freed]:
            learned += f" These have none, and keep their assumed state: {listed(rest)}."
        return [*(limit for limit in self.spec.limits if limit not in LIMITS_OF_ASSUMING), learned]
