"""The way to get a `Study` from a risk model."""

import os
from collections.abc import Sequence
from pathlib import Path

from .core.errors import InputError
from .core.names import name_list
from .core.wording import warn
from .formats.basic_events import read_event_list
from .formats.files import FilePath, suffix
from .formats.model_file import YAML
from .formats.model_writer import Content
from .formats.started_study import started_study
from .formats.yaml_writer import dump_yaml
from .opened.arguments import UserTable
from .results.result import Written
from .studies import Study, load_study


def from_basic_events(events: UserTable, match: str | Sequence[str] = (), *, output: FilePath | None = None) -> Study:
    """Start a study from a risk model's basic events, as `cfmnet convert --match` does.

    Args:
        events: SAPHIRE's .bei file, with its .bed beside it; CAFTA's table; an Open-PSA file; or a DataFrame, CSV or
            xlsx file with the columns `name` and `probability`.
        match: A shell pattern for the names of the human events, such as "*-XHE-*", or several. Letter case does not
            count. Without one, the error says which patterns the names suggest.
        output: A new YAML file to save the study in.

    Returns:
        The `Study`. Each event keeps its name, also as `basic_event`, and has its text and one task with its figure.

    Example:
        >>> import cfmnet, pandas
        >>> events = pandas.DataFrame({"name": ["HPI-XHE-FAB", "HPI-MDP-FS"], "probability": [0.02, 0.001]})
        >>> cfmnet.from_basic_events(events, "*-XHE-*").evaluate().events["mean"].round(4).to_dict()
        {'HPI-XHE-FAB': 0.02}
    """
    study, written = start_study(events, match, output)
    warn(written._warnings)
    return study


def start_study(events: UserTable, match: str | Sequence[str], output: FilePath | None) -> tuple[Study, Written]:
    """The study, and what the command prints."""
    origin = Path(events).name if isinstance(events, str | os.PathLike) else "a DataFrame"
    started = started_study(read_event_list(events), name_list(match), origin)
    study, written = load_study(started.data), Written(_notes=started.notes, _warnings=started.warnings)
    if not output:
        return study, written
    suffix(output, YAML)
    if os.path.lexists(output):
        raise InputError("the file exists, and may hold your work.", "Choose another name.", subject=output)
    written = written._writing({output: Content(dump_yaml(started.data, block_depth=2))})
    return load_study(output), written
