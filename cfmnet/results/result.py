"""What all results have in common."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Self, TypeVar

from ..core.errors import InputError
from ..core.figures import figure
from ..core.notes import Note, as_texts
from ..formats.files import FilePath, write_whole
from ..formats.model_writer import Content
from ..inference.uncertainty import Uncertainty
from ..views.text import Block, Lines, as_html, as_text

if TYPE_CHECKING:
    from matplotlib.figure import Figure

T = TypeVar("T")


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result:
    """`print` gives the command's text, and `to_dict` its JSON."""

    files: list[str] = field(default_factory=list)
    """The paths of the files that were written."""
    _notes: Sequence[Note] = ()
    _warnings: Sequence[Note] = ()

    @property
    def notes(self) -> list[str]:
        """What the figures rest on. Read them."""
        return as_texts(self._notes)

    @property
    def warnings(self) -> list[str]:
        """What may make the figures wrong."""
        return as_texts(self._warnings)

    def to_dict(self) -> dict[str, Any]:
        """The result as plain data.

        Returns:
            What the command prints with --json.
        """
        return dict(json.loads(self._json()))

    def __repr__(self) -> str:
        return as_text(self._shown(self.warnings))

    def _repr_html_(self) -> str:
        return as_html(self._shown(self.warnings))

    def _keys(self) -> dict[str, Any]:
        """The JSON keys, apart from the notes and warnings."""
        return {"output": self._output}

    def _blocks(self) -> Iterable[Block]:
        """The paragraphs and tables."""
        return ()

    @property
    def _output(self) -> str | None:
        return self.files[0] if self.files else None

    def _json(self) -> str:
        keys = {**self._keys(), "notes": self.notes, "warnings": self.warnings}
        return json.dumps(keys, allow_nan=False, default=lambda value: value.item())

    def _shown(self, warnings: Iterable[str] = ()) -> Iterator[Block]:
        yield from self._blocks()
        yield self._wrote() if self.files else ""
        yield Lines([*(f"Note: {note}" for note in self.notes), *(f"Warning: {warning}" for warning in warnings)])

    def _wrote(self) -> str:
        return f"Wrote {(' and ' if len(self.files) == 2 else ', ').join(self.files)}."

    def _writing(self, files: Mapping[FilePath, Content]) -> Self:
        """Write all of these files or none. The result then also says what their formats could not hold."""
        write_whole(
            {path: file.content for path, file in files.items()},
            [file.made_from for file in files.values() if file.made_from],
        )
        return replace(
            self,
            files=list(map(str, files)),
            _notes=[*self._notes, *(note for file in files.values() for note in file.notes)],
            _warnings=[*self._warnings, *(warning for file in files.values() for warning in file.warnings)],
        )


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Written(Result):
    """A file was written."""


class Plotted:
    """For a result that has a picture."""

    def plot(self) -> "Figure":
        """Draw the picture of the command's --plot.

        Returns:
            A new matplotlib figure.
        """
        from matplotlib import pyplot

        return self._figure(pyplot.figure)

    def _figure(self, new_figure: Any) -> "Figure":
        raise NotImplementedError

    def _picture(self, path: FilePath | None) -> dict[FilePath, Content]:
        """The file for --plot, if one is wanted."""
        if not path:
            return {}
        from matplotlib.figure import Figure

        from ..views.drawing import picture_content

        return {path: picture_content(self._figure(Figure), path)}


def spread_header(ratio: str) -> list[str]:
    """For spreads whose error factor is shown as this ratio."""
    return ["5 %", "50 %", "95 %", f"Error factor, {ratio}"]


def spread_cells(spread: Uncertainty) -> list[str]:
    """The cells under `spread_header`."""
    return [figure(value) for value in (spread.p05, spread.p50, spread.p95, spread.shown_factor.value)]


def warnings_of(result: Result) -> Sequence[Note]:
    """Its warnings before they become text."""
    return result._warnings


def attempt(work: Callable[[], T]) -> tuple[T | None, Note | None]:
    """For a part that a page can do without: the part, or else the note that says why there is none."""
    try:
        return work(), None
    except InputError as error:
        return None, error.note
