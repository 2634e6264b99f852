import pytest
from pytest import approx

from cfmnet.core.distributions import Point
from cfmnet.core.schema import Part
from cfmnet.study import tasks
from cfmnet.study.checking import check_study
from cfmnet.study.evaluation import Evaluation
from cfmnet.study.kept import Kept
from cfmnet.study.schema import StudySpec, TaskSpec
from cfmnet.study.task_types import TASK_TYPES
from cfmnet.study.task_types.task_type import TaskType


class DemandKeys(Part):
    demands: int | None = None


class Repeated(TaskType):
    """A synthetic type that no source file knows: each demand fails with 0.1."""

    key, Keys, noun, asked_for = "demands", DemandKeys, "demands", "its 'demands'"

    def __init__(self, name, keys, model):
        super().__init__(name, keys, model)
        self.hep = Point(1 - 0.9**keys.demands)


class WiderTask(TaskSpec, DemandKeys):
    pass


class WiderStudy(StudySpec):
    tasks: dict[str, WiderTask]


def event_of(task, kept):
    spec = WiderStudy.model_validate({"format": 1, "tasks": {"t": task}, "events": {"e": {"any": ["t"]}}})
    return Evaluation(check_study(spec, {}), 100, 0, kept).event("e")


def test_a_new_key_cannot_give_a_stale_hep(monkeypatch):
    monkeypatch.setattr(tasks, "TASK_TYPES", (*TASK_TYPES, Repeated))
    kept = Kept()
    assert event_of({"demands": 1}, kept).hep == approx(0.1)
    assert event_of({"demands": 2}, kept).hep == approx(0.19)


def test_prose_does_not_work_an_event_out_again():
    kept = Kept()
    assert event_of({"hep": 0.1}, kept) is event_of({"hep": 0.1, "text": "Open the valve", "source": "Synthetic"}, kept)


@pytest.mark.parametrize("task_type", TASK_TYPES)
def test_a_type_has_its_keys_to_itself(task_type):
    keys = set(task_type.Keys.model_fields)
    assert task_type.key in keys <= set(TaskSpec.model_fields)
    assert all(keys.isdisjoint(other.Keys.model_fields) for other in TASK_TYPES if other is not task_type)
