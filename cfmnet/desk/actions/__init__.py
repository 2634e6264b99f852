"""What the desk's buttons do to a study's data."""

from collections.abc import Callable, Mapping
from typing import Any

from ...core.errors import InputError
from .combinations import CombinationActions
from .events import EventActions
from .naming import NamingActions
from .review import ReviewActions
from .risk import RiskActions
from .tasks import TaskActions


class Actions(NamingActions, EventActions, TaskActions, CombinationActions, RiskActions, ReviewActions):
    """All of them."""

    def run(self, action: str, arguments: Mapping[str, Any]) -> str:
        """One of the actions, by its name."""
        method: Callable[..., str] | None = (
            getattr(self, action, None) if action[:1] != "_" and action != "run" else None
        )
        if not callable(method):
            raise InputError("The desk has no such action.", "Load the page again.")
        return method(**arguments)
