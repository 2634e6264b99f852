"""Write the IDHEAS models: `python scripts/write_idheas_models.py FOLDER_OF_FIGURES models`.

The folder has `trees/*.csv`, `tree-factors.csv` and `eca-attributes.csv`, which are not in this repository.
"""

import csv
import itertools
import sys
from pathlib import Path
from typing import Any

from cfmnet.formats.yaml_writer import dump_yaml

TREE_SOURCE = "US NRC, IDHEAS tree {code}, as given in openpra-org/openpra-monorepo"
ECA_SOURCE = "US NRC, NUREG-2256, as given in the catalogue of lyullee/human-reliability-toolkit"
SECOND_HAND = "The figures are second-hand: we have not read the NRC's report. They are not approved for licensing."
LABELS = "The questions and labels are model-labelled paraphrases, not the NRC's definitions."
TREE_LIMITS = [
    SECOND_HAND,
    "The source cites no report. We take it for the at-power method (Xing et al. 2013; NUREG-2199), edition unknown.",
    LABELS,
    "We have no bounds, so each HEP is the mean of a constrained non-informative (CNI) prior, which is our choice.",
    "We have no frequencies, no guiding questions and no cognitive paths for this tree.",
]
ZERO = "A HEP of 0 means that the mode does not apply."
SINGLE_SOURCE = "Every figure has this single source."
OWN_LIMITS = {
    "data-misperceived": [
        "Seven figures without recovery agree with Zwirgmaier et al. (2017), Table 3. The rest have a single source."
    ],
    "data-collection-stopped": [
        SINGLE_SOURCE,
        "The source calls the states of hsi high and low. We read them as poor and good.",
    ],
}
ECA_LIMITS = [
    SECOND_HAND,
    "The NRC's FLEX study, as extracted in OpenPRA, is a second source for the lowest HEPs, for adding the weights, "
    "and for 13 of the catalogue's rows. The other figures have a single source.",
    LABELS,
    "An unanswered attribute is taken as absent.",
    "Weights of 1.1 and 1.2 are the NRC's own stand-ins for missing data, and are marked as placeholders.",
    "No source that we found says how two attributes of one base PIF combine. We take them as independent causes, "
    "which is on the safe side.",
    "The NRC's software also offers levels between the named ones, and perhaps an interaction factor. We do not.",
    "The method gives no uncertainty. Each context has a constrained non-informative (CNI) prior, which is our choice.",
]
MODES = {
    "detection": (1e-4, "The crew fails to detect the cue or the data."),
    "understanding": (1e-3, "The crew fails to understand the situation."),
    "decision": (1e-3, "The crew fails to make the right decision."),
    "action": (1e-4, "The crew fails to carry out the action."),
    "coordination": (1e-3, "The teams fail to coordinate with each other."),
}
Row = dict[str, str]


def read(path: Path) -> list[Row]:
    """The rows of a CSV file."""
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


WORDS = {(row["tree"], row["factor"]): row for row in read(Path(__file__).with_name("idheas-questions.csv"))}


def tree_model(name: str, factors: list[Row], rows: list[Row]) -> dict[str, Any]:
    """One parameter for each leaf. Rows that the tree does not tell apart share one, and so do those of HEP 0."""
    source, nodes = TREE_SOURCE.format(code=factors[0]["code"]), dict[str, Any]()
    for factor in factors:
        words, states = (
            WORDS.get((name, factor["factor"])) or WORDS["", factor["factor"]],
            [factor["better"], factor["worse"]],
        )
        nodes[factor["factor"]] = {
            "label": words["label"],
            "text": words["question"],
            "states": states,
            "ranking": list(states),
        }
    leaves: dict[int, list[Row]] = {}
    for number, row in enumerate(rows, 1):
        leaves.setdefault(int(row["same_as_row"] or number) if float(row["hep"]) else 0, []).append(row)
    branches, parameters = [], dict[str, Any]()
    for own in leaves.values():
        when = {node: own[0][node] for node in nodes if len({row[node] for row in own}) == 1}
        hep = float(own[0]["hep"])
        leaf = ("_".join(when.values()) if len(when) > 1 else "_".join(*when.items())) if hep else "does_not_apply"
        branches.append({"when": when, "hep": leaf})
        if len(own) != 2 ** (len(nodes) - len(when)):
            raise ValueError(f"{name}: the rows of {leaf} make no branch.")
        where = ", ".join(map("=".join, when.items()))
        parameters[leaf] = {"text": f"The HEP with {where}.", "mean": hep, "source": source}
        if own[0]["doubt"]:
            parameters[leaf]["doubt"] = f"{own[0]['doubt']}."
    about = WORDS[name, ""]
    nodes["failed"] = {"role": "target", "label": about["label"], "text": about["question"], "branches": branches}
    return {
        "format": 1,
        "title": f"{about['label']} (IDHEAS)",
        "text": f"An IDHEAS decision tree. {about['question']} An event fails if any mode that applies to it occurs.",
        "source": f"{source} (MIT licence)",
        "limits": [*TREE_LIMITS, *OWN_LIMITS.get(name, [SINGLE_SOURCE]), *([ZERO] if 0 in leaves else [])],
        "nodes": nodes,
        "parameters": parameters,
    }


def eca_model(mode: str, attributes: list[Row]) -> dict[str, Any]:
    """One node for each attribute that applies to the mode."""
    (lowest, text), nodes = MODES[mode], dict[str, Any]()
    table: dict[str, Any] = {"lowest": lowest, "base": {}, "weights": {}}
    for code, group in itertools.groupby((row for row in attributes if row[mode]), lambda row: row["code"]):
        rows = list(group)
        node: dict[str, Any] = {"role": "question", "group": rows[0]["pif"], "label": rows[0]["label"]}
        if rows[0]["level"]:
            node["label"] = WORDS["eca", code]["label"]
            levels = "; ".join(
                f"{row['level'].replace('_', ' ')}: {row['label'][0].lower()}{row['label'][1:]}" for row in rows
            )
            node |= {"text": f"{node['label']} ({levels})", "states": ["no", *(row["level"] for row in rows)]}
        nodes[code] = node | {"assume": "no", "source": "; ".join(dict.fromkeys(row["source"] for row in rows))}
        for row in rows:
            value: Any = float(row[mode])
            if row["kind"] == "weight" and value in (1.1, 1.2):
                value = {"value": value, "placeholder": "The NRC's stand-in for missing data."}
            table["base" if row["kind"] == "base" else "weights"][
                f"{code}={row['level']}" if row["level"] else code
            ] = value
    nodes["failed"] = {
        "role": "target",
        "label": f"Failure of {mode}",
        "text": text,
        "weighted": table,
        "source": ECA_SOURCE,
    }
    return {
        "format": 1,
        "title": f"Failure of {mode} (IDHEAS-ECA)",
        "text": f"{text} An event fails if any mode of any critical task does, or if time runs out.",
        "source": ECA_SOURCE,
        "limits": ECA_LIMITS,
        "nodes": nodes,
    }


def models(folder: Path) -> dict[str, str]:
    """The text of each file, by its name."""
    trees = itertools.groupby(read(folder / "tree-factors.csv"), lambda row: row["tree"])
    found = {name: tree_model(name, list(factors), read(folder / "trees" / f"{name}.csv")) for name, factors in trees}
    found |= {f"eca-{mode}": eca_model(mode, read(folder / "eca-attributes.csv")) for mode in MODES}
    return {f"idheas-{name}.yaml": dump_yaml(data) for name, data in found.items()}


if __name__ == "__main__":
    for file, content in models(Path(sys.argv[1])).items():
        Path(sys.argv[2], file).write_text(content, encoding="utf-8")
