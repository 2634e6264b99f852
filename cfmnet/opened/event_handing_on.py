"""An event as a file or as a reduced model. Both start from its plain tables, and say what those have lost."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from ..core.wording import warn
from ..formats.files import FilePath
from ..results.result import Written
from . import changing
from .event_model import OpenEvent


def save(event: OpenEvent, path: FilePath, keep_open: Sequence[str]) -> Written:
    event.protect(path)
    written, losses = event.written(keep_open)
    content = written.content(path)
    result = Written(_warnings=losses)._writing({path: content})
    warn([*losses, *content.warnings, *content.notes])
    return result


def reduce(
    event: OpenEvent, remove: Iterable[str] | None, keep_causes: bool, output: FilePath | None
) -> changing.NewModel:
    event.protect(output)
    written, losses = event.written()
    model, result = changing.reduce(written, remove, keep_causes, output)
    warn(losses)
    return changing.NewModel(model, replace(result, _warnings=[*losses, *result._warnings]))
