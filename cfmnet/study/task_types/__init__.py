"""The ways in which a task gets its HEP. A new one is a file in this folder, and a line in `TASK_TYPES`."""

from .given_hep import GivenHep
from .task_type import TaskType
from .time_analysis import TimeAnalysis
from .with_model import WithModel

TASK_TYPES: tuple[type[TaskType], ...] = (
    WithModel,
    GivenHep,
    TimeAnalysis,
)
