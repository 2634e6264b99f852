"""The strategies really draw all that the product has."""

from hypothesis import given, settings

from cfmnet.kinds import KINDS
from cfmnet.study.task_types import TASK_TYPES

from .models import FAMILIES, STATES, models
from .studies import HELD_FORMS, SHARING, studies


def drawn(strategy, count):
    cases = []

    @settings(max_examples=count)
    @given(strategy)
    def collect(case):
        cases.append(case)

    collect()
    return cases


def test_the_models_have_every_kind_of_table_every_family_and_every_way_to_learn():
    cases = drawn(models(), 250)
    keys = {key for case in cases for node in case.nodes.values() for key in node}
    if keys & set(STATES["workload"]):  # A rule stands under the name of its state.
        keys.add("rules")
    assert {kind.key() or kind.__name__.lower() for kind in KINDS} <= keys
    features = {"panel", "shared parameter", "complete records", "open records", "frequencies", "unsure answer"}
    features |= {"shared with a PIF", "figure common to a panel", "weight of 0", "plain weights", "experience"}
    assert features | set(FAMILIES) <= {feature for case in cases for feature in case.features}


def test_the_studies_have_every_type_of_task_and_every_way_to_join_them():
    cases = drawn(studies(), 80)
    keys = {key for case in cases for task in case.keys["tasks"].values() for key in task}
    assert {task_type.key for task_type in TASK_TYPES} <= keys
    features = {"recovery", "dependence", "floor", "combination", "derived level", "unsure answer", "link", *SHARING}
    features |= {"basic event", "pre-initiator", "derived dependence", "level as answers", "own minimum"}
    assert {case.held for case in cases} == set(HELD_FORMS)
    assert features <= {feature for case in cases for feature in case.features}
    assert {len(events) for case in cases for events in case.cut_sets} >= {1, 2, 3}
