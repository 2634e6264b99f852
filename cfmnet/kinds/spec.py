"""The whole model format: the keys that all nodes have, and those of each kind of table."""

from functools import cache
from typing import Annotated, Any

from pydantic import Field, create_model

from ..core.errors import KeyedError
from ..core.limits import NODES
from ..core.names import key, suggestion
from ..core.schema import RULE_MARK, Name, Node, Rule, Spec
from ..core.validation import validate
from . import KINDS


def table_fields() -> dict[str, tuple[Any, str]]:
    """The keys of all kinds of table."""
    return {word: field for kind in KINDS for word, field in kind.fields.items()}


@cache
def model_format() -> type[Spec]:
    """The class that checks a model file."""
    fields: dict[str, Any] = {
        word: (form | None, Field(None, description=text)) for word, (form, text) in table_fields().items()
    }
    node: Any = create_model("Node", __base__=Node, __doc__=Node.__doc__, **fields)
    nodes = Annotated[dict[Name, node], Field(min_length=1, max_length=NODES)]
    return create_model("Spec", __base__=Spec, __doc__=Spec.__doc__, nodes=(nodes, ...))


def read_spec(data: Any) -> Spec:
    """Check the form of a model's data."""
    if isinstance(data, dict) and "format" in data and isinstance(data.get("nodes"), dict):
        keywords = dict.fromkeys([*Node.model_fields, *table_fields()])
        data = data | {
            "nodes": {name: _with_marked_rules(name, node, keywords) for name, node in data["nodes"].items()}
        }
    return validate(model_format(), data)


def _with_marked_rules(name: str, node: Any, keywords: dict[str, None]) -> Any:
    """A key that names a state and holds a rule is that rule, even if it is a keyword. Any other must be a keyword."""
    if not isinstance(node, dict) or not isinstance(states := node.get("states", ["yes", "no"]), list):
        return node
    marked = {}
    for word, value in node.items():
        if word not in keywords and key(word) not in map(key, states):
            raise KeyedError(
                f"'{word}' is neither a key of a node nor a state of {name}.",
                suggestion(word, [*keywords, *map(str, states)]),
                path=("nodes", name, word),
            )
        is_rule = word in keywords and _looks_like_rule(value) and key(word) in map(key, states)
        marked[RULE_MARK + word if is_rule else word] = value
    return marked


def _looks_like_rule(value: object) -> bool:
    if not isinstance(value, dict) or not value.keys() <= Rule.model_fields.keys():
        return False
    return any(isinstance(conditions, list) for conditions in value.values())
