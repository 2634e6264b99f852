"""Which reader or writer a file's name calls for."""

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from ..core.errors import InputError
from ..core.limits import MODEL_BYTES
from ..core.wording import command, either
from .files import decode, read_bytes
from .yaml_reader import Document, parse_yaml

if TYPE_CHECKING:
    from .foreign import ForeignNetwork

YAML = (".yaml", ".yml")
FOREIGN = {".xdsl": "genie", ".net": "hugin", ".dne": "netica", ".bif": "bif"}
TABLES = (".csv", ".tsv", ".xlsx", ".txt")


def read_document(path: Path, origin: str) -> Document:
    """The data of a model, study or assessment, from any format that can hold one."""
    kind = path.suffix.lower()
    if kind in TABLES:
        raise InputError(
            f"{origin}: this is a table, not a model. Make a model of a decision tree with "
            f"{either(command('convert'), 'from_tree()')}, or of counts with {command('fit')}."
        )
    text = decode(read_bytes(path, MODEL_BYTES), origin)
    if kind not in FOREIGN:
        return parse_yaml(text, origin)
    from .foreign import LineError, to_document

    try:
        return to_document(import_module(f".{FOREIGN[kind]}", __package__).read(text), origin, path.name)
    except LineError as error:
        raise InputError(f"{origin}, line {error.line}: {error}") from None


def foreign_text(network: "ForeignNetwork", kind: str) -> str:
    """A network in the format with this ending."""
    return str(import_module(f".{FOREIGN[kind]}", __package__).write(network))
