"""A model as the content of a file, in the format that the file's name calls for."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from ..core.errors import InputError, at
from ..core.graphs import causal_order
from ..core.limits import MODEL_BYTES
from ..core.network import Network
from ..core.notes import Note
from ..core.schema import Spec
from ..reduction.arc_reversal import Diagram
from ..reduction.structure import causal_tables
from .files import FilePath, Snapshot, suffix
from .model_file import FOREIGN, YAML, foreign_text

ENDINGS = (*YAML, *FOREIGN)


class Content(NamedTuple):
    """What goes into one file, and what its format cannot hold."""

    content: str | bytes | Iterator[bytes]
    notes: tuple[Note, ...] = ()
    warnings: tuple[Note, ...] = ()
    made_from: Snapshot | None = None


def model_content(
    path: FilePath, spec: Spec, structure: Diagram, yaml: Callable[[], str], posterior: Callable[[], Network]
) -> Content:
    """The YAML and the posterior can each take long, so only the one that the format needs is asked for."""
    ending = suffix(path, ENDINGS)
    network = None if ending in YAML else posterior()
    with at(str(path)):
        written = Content(yaml()) if network is None else _foreign(spec, network, structure, ending)
        if len(str(written.content).encode(errors="replace")) > MODEL_BYTES:
            raise InputError(
                f"The model would pass the limit of {MODEL_BYTES // 10**6} MB, and could not be opened again.",
                "Leave out columns or nodes that it does not need.",
            )
    return written


def _has_mean_cells(network: Network, node: str) -> bool:
    """Whether each cell of a table is its own posterior mean, which no compact form can hold."""
    link = network.tables[node].link if node in network.learned and node in network.tables else None
    return bool(link and network.parameters.uncertain[link.used()].any())


def _foreign(spec: Spec, network: Network, structure: Diagram, ending: str) -> Content:
    from .export_notes import losses, stand_in_warnings
    from .foreign_writer import from_model

    forms = {
        node: kind.equation.as_noisy_max(network.parameters.mean)
        for node, kind in network.kinds.items()
        if kind.equation and ending == ".xdsl" and not _has_mean_cells(network, node)
    }
    tables = causal_tables(network, structure, [node for node, form in forms.items() if form])
    compact = {node: form for node, form in forms.items() if form and tables[node].parents == network.parents[node]}
    order = causal_order({node: table.parents for node, table in tables.items()})
    text = foreign_text(from_model(spec, network, tables, order, compact), ending)
    return Content(text, tuple(losses(spec, network, ending)), tuple(stand_in_warnings(network)))
