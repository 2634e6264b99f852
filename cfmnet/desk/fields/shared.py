"""The study's own definition of a shared PIF, and the states of a task's link to one."""

import json
from functools import partial

from ...core.errors import InputError
from ...opened.study import OpenStudy
from ...study.links import NodeLink
from ..figures import parsed
from ..shared_forms import frequency_boxes, link_keys, read_frequencies
from ..shared_upkeep import entries_of, spelt
from ..study_data import Data, key_of, put
from .registry import Field, register


def _definition(data: Data, name: str) -> Data:
    entries = entries_of(data)
    keys: Data = entries[spelt(entries, name)]
    if not keys or "from" in keys:
        raise InputError(f"{name} is no longer defined by the study, but by a task's model.")
    return keys


def _boxes(study: OpenStudy, name: str) -> dict[str, str]:
    keys = _definition(study.document.data, name)
    if (boxes := frequency_boxes(keys, study.checked.definitions.by_name[name].states)) is None:
        raise InputError(f"{name} is no longer defined by plain frequencies.")
    return boxes


def _set_frequencies(study: OpenStudy, data: Data, text: str, name: str) -> None:
    typed, keys = parsed(text), _definition(data, name)
    put(keys, "probabilities", read_frequencies({state: typed.get(state, "") for state in _boxes(study, name)}))
    _keep_defined(study, keys, name)


def _prose(word: str, study: OpenStudy, name: str) -> str:
    return _definition(study.document.data, name).get(word) or ""


def _set_prose(word: str, study: OpenStudy, data: Data, text: str, name: str) -> None:
    put(keys := _definition(data, name), word, text)
    _keep_defined(study, keys, name)


def _keep_defined(study: OpenStudy, keys: Data, name: str) -> None:
    """A name without any keys would go back to the models' definition."""
    if not keys:
        keys["states"] = list(study.checked.definitions.by_name[name].states)


def _link_of(study: OpenStudy, task: str, node: str) -> NodeLink:
    if task not in study.checked.sharers or node not in study.checked.sharers[task].links:
        raise InputError(f"{node} in {task} is no longer linked to a shared PIF.")
    return study.checked.sharers[task].links[node]


def _link(study: OpenStudy, task: str, node: str) -> str:
    link, sharer = _link_of(study, task, node), study.checked.sharers[task]
    return json.dumps(link.by_state(sharer.definitions[link.shared].states, sharer.model.states[node]))


def _set_link(study: OpenStudy, data: Data, text: str, task: str, node: str) -> None:
    link, sharer, boxes = _link_of(study, task, node), study.checked.sharers[task], parsed(text)
    shared_states, links = sharer.definitions[link.shared].states, data["tasks"][task].setdefault("links", {})
    typed = key_of(node, links, sharer.model)
    links[typed] = link_keys(link.shared, shared_states, [boxes.get(state, "") for state in shared_states])


register(
    "shared/*/probabilities",
    Field(lambda study, name: json.dumps(_boxes(study, name)), _set_frequencies, "frequencies"),
)
for _word, _title in {"text": "meaning", "source": "source"}.items():
    register(f"shared/*/{_word}", Field(partial(_prose, _word), partial(_set_prose, _word), _title, is_prose=True))
register("tasks/*/links/*", Field(_link, _set_link, "link"))
