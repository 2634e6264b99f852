"""Which reader or writer a file's name calls for."""

import re
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from ..core.errors import InputError
from ..core.limits import MODEL_BYTES
from ..core.wording import command, either
from .files import Snapshot, decode, read_bytes, unzipped
from .yaml_reader import Document, parse_yaml

if TYPE_CHECKING:
    from .foreign import ForeignNetwork

YAML = (".yaml", ".yml")
FOREIGN = {".xdsl": "genie", ".net": "hugin", ".dne": "netica", ".bif": "bif"}
"""The other tools' formats that are both read and written."""
TABLES = (".csv", ".tsv", ".xlsx", ".txt")
_READERS = FOREIGN | {".oobn": "hugin", ".dnet": "netica", ".xml": "xmlbif", ".xmlbif": "xmlbif", ".bifxml": "xmlbif"}
_UNREAD = {
    ".dsc": "Microsoft's DSC",
    ".xbn": "Microsoft's XBN",
    ".dsl": "GeNIe's old DSL",
    ".neta": "Netica's binary",
    ".hkb": "HUGIN's binary",
    ".erg": "Ergo's",
    ".uai": "the UAI",
    ".pgmx": "OpenMarkov's",
    ".cmpx": "AgenaRisk's",
    ".xbl": "BayesiaLab's",
    ".rds": "R's",
    ".rda": "R's",
}


def read_document(path: Path, origin: str) -> Document:
    """The data of a model, study or assessment, from any format that can hold one."""
    ending = Path(path.name.lower().removesuffix(".gz")).suffix
    if ending in TABLES:
        raise InputError(
            "this is a table, not a model.",
            f"Make a model of a decision tree with {either(command('convert'), 'from_tree()')}, or of counts with "
            f"{command('fit')}.",
            subject=origin,
        )
    if ending in _UNREAD:
        raise _not_read(origin, f"{_UNREAD[ending]} format ({ending})")
    content = read_bytes(path, MODEL_BYTES)
    snapshot, content = Snapshot(path, content), unzipped(content, MODEL_BYTES, origin)
    if ending in _READERS:
        document = _foreign(_READERS[ending], decode(content, origin), origin, path.name)
    elif ending in YAML or re.search(rb"format[\"']?\s*:", content.replace(b"\0", b"")):
        document = parse_yaml(decode(content, origin), origin)
    else:
        raise _not_read(origin, f"{ending} files" if ending else "this file")
    return replace(document, snapshot=snapshot)


def _foreign(module: str, text: str, origin: str, source: str) -> Document:
    from .foreign import LineError
    from .foreign_reader import to_document

    try:
        return to_document(import_module(f".{module}", __package__).read(text), origin, source)
    except LineError as error:
        raise InputError(error.note, subject=f"{origin}, line {error.line}") from None


def _not_read(origin: str, what: str) -> InputError:
    return InputError(
        f"cfmnet does not read {what}.",
        f"Save the network in one of the formats that it reads: {', '.join((*YAML, *_READERS))}, each also gzipped.",
        subject=origin,
    )


def foreign_text(network: "ForeignNetwork", kind: str) -> str:
    """A network in the format with this ending."""
    return str(import_module(f".{FOREIGN[kind]}", __package__).write(network))
