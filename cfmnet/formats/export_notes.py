"""What to tell a user whose tables leave cfmnet, for another tool's file or for pgmpy."""

from ..core.names import counted, listed, spelled
from ..core.network import Network
from ..core.notes import Note, Topic
from ..core.schema import Spec
from ..core.wording import either

_WITH_EXPERIENCE = (".net", ".dne")


def losses(spec: Spec, network: Network, ending: str) -> list[Note]:
    """What a model has that another tool's format cannot hold."""
    kept = "the tables have posterior means" if network.learned else "the tables have the parameters' means"
    if ending in _WITH_EXPERIENCE:
        kept = (
            "apart from an experience count for each column with a beta distribution; columns that share a "
            "parameter become independent, which narrows intervals"
        )
    general = {
        f"the uncertainty ({kept})": network.parameters.uncertain.any(),
        "the sources and limits": spec.limits or any(node.source for node in spec.nodes.values()),
        "rules and shared parameters as such": spec.parameters,
        "the cut points of measured factors": any(node.cut_points for node in spec.nodes.values()),
        "the counts behind the numbers": spec.learned,
        "the cognitive nodes without numbers": network.unquantified,
    }
    of_kinds = {kind.lost_in_export for kind in network.kinds.values()} - {""}
    lost = [what for what in general if general[what] or what in of_kinds] + sorted(of_kinds - general.keys())
    notes = (
        [Note(Topic.EXPORT, f"A {ending} file cannot hold {'; '.join(lost)}.", "Keep the YAML file for those.")]
        if lost
        else []
    )
    if marked := [network.parameters.names[i] for i, _, _ in network.parameters.caveats]:
        notes.append(
            Note(
                Topic.EXPORT,
                "The file does not mark these placeholders or doubtful figures, but its numbers lean on them: "
                f"{listed(marked)}.",
            )
        )
    if network.helpers:
        notes.append(
            Note(
                Topic.EXPORT,
                "The file has nodes named context, which stand for the contexts seen.",
                "Leave them without evidence.",
            )
        )
    return notes


def stand_in_warnings(network: Network) -> list[Note]:
    """What must be said wherever the tables leave cfmnet."""
    warnings = list(network.notes)
    if network.fixed:
        chosen = network.spell({node: state for node, state in network.fixed.items() if state != network.usual(node)})
        how = f" ({spelled(chosen)}, and the rest as assumed)" if chosen else " as assumed"
        warnings.append(
            Note(
                Topic.EXPORT,
                f"The whole table is too large to write out, so {counted(len(network.fixed), 'question')} are "
                f"fixed{how} and left out.",
                f"Name those to keep open with {either('--open', 'open=, in network_for() or save()')}.",
            )
        )
    if missing := [node for node in network.parents if node in network.missing]:
        warnings.append(
            Note(
                Topic.UNFINISHED,
                f"The model has no frequencies or numbers for {listed(missing)}, so each carries a uniform "
                f"placeholder.",
                "Enter evidence on these nodes, or the results mean nothing.",
            )
        )
    return warnings
