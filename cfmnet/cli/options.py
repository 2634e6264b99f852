"""The arguments that several commands share, and their reading."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

import cfmnet

from ..core.errors import InputError
from ..core.names import answer_pair
from ..core.wording import option

if TYPE_CHECKING:
    from ..formats.yaml_reader import Document

Model = Annotated[str, Argument(metavar="MODEL", help="A bundled model's name, or a file.")]
TableFile = Annotated[str, Argument(metavar="TABLE", help="A CSV, TSV or xlsx file.")]
Evidence = Annotated[list[str] | None, Argument(metavar="[NODE=STATE]...", help="What is known.")]
Json = Annotated[bool, Option("--json", help="Print one JSON object.")]
Target = Annotated[str | None, Option(metavar="NODE=STATE", help="The failure, where the file names none.")]
Output = Annotated[str, Option("-o", "--output", metavar="FILE", help="The file to write.")]
MaybeOutput = Annotated[str | None, Option("-o", "--output", metavar="FILE", help="The file to write.")]
Plot = Annotated[str | None, Option(metavar="FILE", help="Draw the result as PNG, SVG or PDF.")]
Samples = Annotated[int, Option(metavar="N", help="Draws of the parameters, for the percentiles.")]
Seed = Annotated[int, Option(metavar="N", help="The seed of the draws.")]
Ignore = Annotated[list[str] | None, Option(metavar="COLS", help="Columns to leave out, with commas between.")]
Rows = Annotated[str | None, Option(metavar="2-7,9", help="The rows that are data, by their numbers in the file.")]
Failure = Annotated[str | None, Option(metavar="COLUMN=WORD", help="The outcome's column, and its word for failure.")]
ModelOrStudy = Annotated[str, Argument(metavar="MODEL|STUDY", help="A bundled name, or a file.")]
Event = Annotated[str | None, Option(metavar="NAME", help="In a study: the event that is asked about.")]
Verify = Annotated[bool, Option("--verify", help="Have pgmpy work each HEP out again; a difference is an error.")]
CutSets = Annotated[
    list[str] | None,
    Option(metavar="FILE", help="The risk model's cut sets: a report, an .FTC or a table. Repeat it to add up files."),
]
Held = Annotated[str | None, Option(metavar="FILE", help="Basic events, at the values that the cut sets hold.")]
Screening = Annotated[float | None, Option(metavar="P", help="The cut sets hold each event at P, not at its mean.")]
Hardware = Annotated[
    list[str] | None, Option(metavar="NAMES", help="Names in the cut sets that only look like events.")
]
Top = Annotated[
    list[str] | None, Option(metavar="NAMES", help="The top events to add up, where the report has several.")
]


def names(given: Iterable[str] | None) -> list[str]:
    """The names in options that may be repeated, and may each list several."""
    return [name.strip() for text in given or () for name in text.split(",") if name.strip()]


def pairs(evidence: Iterable[str] | None) -> list[tuple[str, str]]:
    """Each `node=state` as a pair."""
    return list(map(answer_pair, evidence or ()))


def target_pair(target: str | None) -> tuple[str, str] | None:
    """--target as a node and a state."""
    return answer_pair(target) if target else None


def open_model(name: str, target: str | None = None) -> "cfmnet.Model":
    """The model, with the user's target."""
    return cfmnet.load(name, target=target_pair(target))


def model_or_event(name: str, target: str | None, event: str | None) -> "cfmnet.Model":
    """The model; or of a study, the event that is named or else its only one."""
    opened = model_or_study(name, target, event=event)
    return opened if isinstance(opened, cfmnet.Model) else opened.model(event)


def read(name: str) -> tuple["Document", Path]:
    """The file behind an argument that may name a model, a study or an assessment, and its folder."""
    from ..formats.bundled import locate
    from ..formats.model_file import read_document

    path, origin = locate(name, "model", "study")
    return read_document(path, origin), path.parent


def model_or_study(
    name: str, target: str | None, already: tuple["Document", Path] | None = None, **for_a_study: object
) -> "cfmnet.Model | cfmnet.Study":
    """Whichever the file holds. It may have been read `already`. A model refuses the options that are `for_a_study`."""
    from ..opened.model import open_document

    document, folder = already or read(name)
    if not document.has("tasks"):
        if given := [word for word, value in for_a_study.items() if value not in (None, [])]:
            raise InputError(f"{option(given[0])} is for a study, and {name} is a model.", "Drop it.")
        return cfmnet.Model(open_document(document, name, target_pair(target)))
    if target:
        raise InputError("--target is for a model.", "In a study, give the task a 'target'.")
    return cfmnet.Study(document, folder, name, {})
