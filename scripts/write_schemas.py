"""Write the JSON Schemas under schemas/ from the classes that check the files."""

import json
from pathlib import Path

from cfmnet.formats.assessment import AssessmentSpec
from cfmnet.kinds.spec import model_format
from cfmnet.study.schema import StudySpec

FOLDER = Path(__file__).parents[1] / "schemas"
KINDS = {"model": model_format(), "study": StudySpec, "assessment": AssessmentSpec}


def schema(name: str) -> dict[str, object]:
    """The schema of one kind of file."""
    # A value may fit two forms, as a time and a list of steps do. The classes choose, so the schema must allow both.
    text = json.dumps(KINDS[name].model_json_schema()).replace('"oneOf":', '"anyOf":')
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **json.loads(text)}


if __name__ == "__main__":
    for kind in KINDS:
        (FOLDER / f"{kind}.schema.json").write_text(json.dumps(schema(kind), indent=1) + "\n", encoding="utf-8")
