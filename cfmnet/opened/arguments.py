"""The types of what users pass to the front door, before it is checked."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

from ..formats.files import FilePath

if TYPE_CHECKING:
    import pandas as pd

GivenEvidence: TypeAlias = Mapping[Any, Any] | Iterable[tuple[Any, Any]] | None
UserTable: TypeAlias = "pd.DataFrame | FilePath"
Rows: TypeAlias = str | Iterable[Any] | None
"""The rows of a table that are data."""
Failure: TypeAlias = str | tuple[str, Any] | None
"""A table's column of outcomes, and its word for failure."""
Target: TypeAlias = tuple[Any, Any] | None
"""The node and the state whose probability is the HEP."""
