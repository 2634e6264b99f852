"""The commands that list, show, draw, reduce and convert models."""

from typing import Annotated, Any

from typer import Argument, Option

import cfmnet

from ..core.errors import InputError
from ..views.text import MOST_ROWS
from . import options as o
from .output import emit


def models(json: o.Json = False) -> None:
    """List the bundled models and studies."""
    emit(cfmnet.catalogue(), json)


def show(
    model: o.ModelOrStudy,
    everything: Annotated[bool, Option("--all", help=f"Print every row, and not the first {MOST_ROWS}.")] = False,
    find: Annotated[
        str | None, Option(metavar="WORDS", help="Only the questions with this code or these words.")
    ] = None,
    event: o.Event = None,
    target: o.Target = None,
    json: o.Json = False,
) -> None:
    """Check a model or an event, and print its questions, rules, numbers and sources."""
    emit(o.model_or_event(model, target, event).show(all=everything, find=find), json)


def draw(
    model: o.ModelOrStudy,
    output: o.Output,
    evidence: o.Evidence = None,
    reduced: Annotated[bool, Option("--reduced", help="Leave out the cognitive nodes without numbers.")] = False,
    bars: Annotated[bool, Option("--bars", help="Show the probabilities even without evidence.")] = False,
    event: o.Event = None,
    target: o.Target = None,
    json: o.Json = False,
) -> None:
    """Draw a model or an event as PNG, SVG or PDF; with evidence, with its probabilities."""
    opened = o.model_or_event(model, target, event)
    result: Any = opened.draw(o.pairs(evidence) or None, reduced=reduced, bars=bars, output=output)
    emit(result, json)


def reduce(
    model: o.ModelOrStudy,
    remove: Annotated[list[str] | None, Option(metavar="NODES", help="By default, the cognitive nodes.")] = None,
    keep_causes: Annotated[
        bool, Option("--keep-causes", help="Keep the cognitive nodes in the file, beside the reduced tables.")
    ] = False,
    output: o.MaybeOutput = None,
    event: o.Event = None,
    target: o.Target = None,
    json: o.Json = False,
) -> None:
    """Remove nodes by Shachter's arc reversal, and list the steps."""
    opened = o.model_or_event(model, target, event)
    emit(opened.reduce(o.names(remove) if remove else None, keep_causes=keep_causes, output=output).result, json)


def convert(
    source: Annotated[
        str,
        Argument(
            metavar="IN",
            help="A model, a table with one row a branch of a decision tree, a study, or basic events.",
        ),
    ],
    output: Annotated[str, Argument(metavar="OUT", help="A .yaml, .xdsl, .net, .dne or .bif file.")],
    evidence: o.Evidence = None,
    keep_open: Annotated[
        list[str] | None,
        Option("--open", metavar="NODES", help="Of a table that is too large to write out: the questions to keep."),
    ] = None,
    match: Annotated[
        list[str] | None,
        Option(
            metavar="PATTERN", help="Start a study from the basic events whose names fit, as '*-XHE-*'. Repeatable."
        ),
    ] = None,
    event: o.Event = None,
    target: o.Target = None,
    json: o.Json = False,
) -> None:
    """Convert between YAML and the files of GeNIe, HUGIN, Netica and BIF, or start a study from basic events."""
    from ..formats.basic_events import is_event_list
    from ..formats.files import protect
    from ..formats.model_file import FOREIGN, TABLES

    protect([source], output)
    if match and (evidence or keep_open or target or event):
        raise InputError("--match starts a study from basic events.", "Drop the answers, --open, --event and --target.")
    if match or is_event_list(source):
        from ..conversion import start_study

        _, written = start_study(source, match or [], output)
        return emit(written, json)
    opened: cfmnet.Model | cfmnet.Study
    if event:
        opened = o.model_or_event(source, target, event)
    elif source.lower().endswith(TABLES):
        opened = cfmnet.from_tree(source, target=o.target_pair(target))
    else:
        opened = o.model_or_study(source, target)
    if isinstance(opened, cfmnet.Model):
        return emit(opened.save(output, o.pairs(evidence), open=o.names(keep_open)), json)
    if evidence or keep_open or output.lower().endswith(tuple(FOREIGN)):
        raise InputError(
            "A study is copied whole, as YAML.",
            "Drop the answers and --open, or pick one event's network with --event.",
        )
    emit(opened.save(output), json)
