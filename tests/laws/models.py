"""The strategy for models. All its numbers are synthetic.

Every model has the same nodes, so that a law can name them. What varies is their tables, and what was learned:

    noisy -> workload -> failed        training -> workload, failed

A fitted model has no `noisy`. To add a feature, add a function to one of the dicts in capitals.
"""

import copy
from dataclasses import dataclass, field, replace

import pandas as pd
from hypothesis import strategies as st

import cfmnet

STATES = {"noisy": ["no", "yes"], "training": ["good", "fair", "poor"], "workload": ["low", "high"]}  # Best first.
CONTEXTS = [{"workload": w, "training": t} for w in STATES["workload"] for t in STATES["training"]]
EXPERTS = ["first", "second", "third"]
SMALL, LARGE = [0.002, 0.005, 0.01], [0.04, 0.08, 0.15]

FAMILIES = {
    "cni": lambda p: {"mean": p},
    "point": lambda p: p,
    "beta by sd": lambda p: {"mean": p, "sd": p / 2},
    "beta by median": lambda p: {"median": p, "error_factor": 2},
    "beta by shapes": lambda p: {"alpha": 2, "beta": round(2 / p)},
    "beta by quantiles": lambda p: {"quantiles": {0.05: p / 3, 0.95: 2 * p}},
    "lognormal": lambda p: {"median": p, "error_factor": 2, "family": "lognormal"},
    "pool": lambda p: {"experts": {"first": {"mean": p, "sd": p / 2}, "second": {"mean": 1.5 * p, "sd": p / 2}}},
    "population": lambda p: {"population": {"mean": 1.1 * p, "quantiles": {0.05: p / 3, 0.5: p, 0.95: 2.3 * p}}},
}


def drawing_with(draw):
    """Hypothesis's `draw`, as a function that picks one item of a list."""
    return lambda options: draw(st.sampled_from(options))


class Choices:
    """Draws the parts of one model or study, and keeps the parameters that its tables share."""

    def __init__(self, among, families=tuple(FAMILIES)):
        self._among, self._families = among, families
        self.on_the_target = set()
        """The parameters that the target names, once its table is drawn."""
        self.parameters, self.features, self.experts = {}, set(), []

    def among(self, options):
        return self._among(list(options))

    def maybe(self, feature):
        """Whether to use a feature. One that is used is listed in `features`."""
        if chosen := self.among([False, True]):
            self.features.add(feature)
        return chosen

    @property
    def has_point_values(self):
        return "point" in self._families

    def figure(self, sizes):
        family = self.among(self._families)
        self.features.add(family)
        return FAMILIES[family](self.among(sizes))

    def probability(self, sizes):
        """A figure in place, or the name of the parameter that this model has for figures of that size."""
        if self.among(["in place", "in place", "named"]) == "in place":
            return self.figure(sizes)
        name = "small" if sizes is SMALL else "large"
        if name in self.on_the_target:
            self.features.add("shared with a PIF")
        if name in self.parameters:
            self.features.add("shared parameter")
        else:
            figure = self.figure(sizes)
            self.parameters[name] = figure if isinstance(figure, dict) else {"value": figure}
        return name

    def panel(self, figures):
        """A table's figures, from one source or from each expert of a panel, who may leave the first to the table."""
        if not self.maybe("panel"):
            return figures()
        self.experts = self.experts or EXPERTS[: self.among([2, 3])]
        experts, common = {expert: figures() for expert in self.experts}, {}
        if self.maybe("figure common to a panel"):
            key, figure = next(iter(experts["first"].items()))
            common = {key: figure}
            for opinion in experts.values():
                if opinion[key] == figure or not isinstance(opinion[key], str):  # A named parameter stays in use.
                    del opinion[key]
        return common | {"experts": experts}


def _rows(choose, parent, bad):
    sizes = [SMALL, LARGE]
    return [
        {"when": {parent: state}, "probabilities": {bad: choose.probability(size)}}
        for state, size in zip(STATES[parent], sizes, strict=True)
    ]


def _plain_rows(choose):
    worth = {"experience": 10} if choose.maybe("experience") else {}
    chances = {"no": choose.among([0.1, 0.3]), "yes": choose.among([0.6, 0.8])}
    return [{"when": {"noisy": state}, "probabilities": {"high": p}} | worth for state, p in chances.items()]


def _noisy_max(choose, *causes):
    def figures():
        return {"leak": choose.probability(SMALL), "causes": {cause: choose.probability(LARGE) for cause in causes}}

    return {"noisy_max": choose.panel(figures)}


def _weights(choose, *parents):
    return {parent: choose.among([1, 2, 3]) for parent in parents}


def _interpolate(choose, *parents):
    def figures():
        ends = {"best": choose.probability(SMALL), "worst": choose.probability(LARGE)}
        unused = {choose.among(parents): 0} if choose.maybe("weight of 0") else {}
        return ends | {"weights": _weights(choose, *parents) | unused}

    return {"interpolate": choose.panel(figures)}


def _ranked(choose, *parents):
    def figures():
        weights = _weights(choose, *parents)
        if not (choose.has_point_values and choose.maybe("plain weights")):
            weights[parents[0]] = {"median": choose.among([1, 2]), "error_factor": 2}
        return {"weights": weights, "variance": 0.05}

    return {"ranked": choose.panel(figures)}


def _branches(choose):
    cases = [
        ({"workload": "low"}, SMALL),
        ({"workload": "high", "training": ["good", "fair"]}, LARGE),
        ({"workload": "high", "training": "poor"}, LARGE),
    ]
    return {"branches": [{"when": when, "hep": choose.probability(sizes)} for when, sizes in cases]}


def _method_figures(choose):
    """The base HEP and the factor of high workload: plain, as in SPAR-H and IDHEAS-ECA, or uncertain."""
    if choose.maybe("uncertain method"):
        return FAMILIES[choose.among(["cni", "lognormal"])](choose.among(SMALL)), {
            "median": choose.among([2, 4]),
            "error_factor": 2,
        }
    return choose.among(SMALL), choose.among([2, 4])


def _multipliers(choose):
    nominal, high = _method_figures(choose)
    factors = {"workload": {"low": 1, "high": high}, "training": {"good": 1, "fair": 2, "poor": 5}}
    return {"multipliers": {"nominal": nominal, "factors": factors}}


def _weighted(choose):
    lowest, high = _method_figures(choose)
    base = {"training=fair": 0.02, "training=poor": 0.05}
    if "uncertain method" in choose.features:
        base = {attribute: {"mean": hep} for attribute, hep in base.items()}
    return {"weighted": {"lowest": lowest, "base": base, "weights": {"workload=high": high}}}


def _contexts(choose):
    seen = CONTEXTS[: choose.among([6, 5])]
    rows = [[*context.values(), choose.among([1, 3, 8]), choose.among([40, 100])] for context in seen]
    prior = choose.among(["pooled", "effects", "flat"])
    table = {"prior": prior, "independent": choose.maybe("independent factors"), "columns": list(seen[0]), "rows": rows}
    return {"contexts": table | ({} if prior == "effects" else {"prior_hep": 0.05, "experience": 10})}


NOISY_TABLES = {
    "probabilities": lambda choose: {"probabilities": {"yes": choose.among([0.2, 0.5])}},
    "uncertain probabilities": lambda choose: {"probabilities": {"yes": choose.figure(LARGE)}},
    "experts": lambda choose: {"experts": [0.1, 0.3, choose.among([0.2, 0.6])]},
}
WORKLOAD_TABLES = {
    "rows": lambda choose: {"rows": _rows(choose, "noisy", "high")},
    "plain rows": lambda choose: {"rows": _plain_rows(choose)},
    "rules": lambda choose: {"high": {"any": ["noisy"]}},
    "noisy_max": lambda choose: _noisy_max(choose, "noisy", "training=poor"),
    "interpolate": lambda choose: _interpolate(choose, "noisy", "training"),
    "ranked": lambda choose: _ranked(choose, "noisy", "training"),
}
TARGET_TABLES = {
    "branches": _branches,
    "noisy_max": lambda choose: _noisy_max(choose, "workload=high", "training=poor"),
    "interpolate": lambda choose: _interpolate(choose, "workload", "training"),
    "multipliers": _multipliers,
    "contexts": _contexts,
    "weighted": _weighted,
    "ranked": lambda choose: _ranked(choose, "workload", "training"),
    "rows": lambda choose: {"rows": _rows(choose, "workload", "yes")},
}


@dataclass(frozen=True)
class ModelCase:
    """The keys of a model's file, the batches of records that it then learns from, and a question to ask of it."""

    keys: dict
    batches: tuple = ()
    frequencies: bool = False
    evidence: dict = field(default_factory=dict)
    features: frozenset = frozenset()
    experts: tuple = ()

    def prior(self):
        return cfmnet.load(copy.deepcopy(self.keys))

    def learn(self, model, records):
        """Learn a list of records with this case's options. Each is data, even if it equals the others' sum."""
        every_row = f"0-{len(records) - 1}"
        return model.learn(pd.DataFrame(records), frequencies=self.frequencies, again=True, rows=every_row)

    def model(self):
        model = self.prior()
        for batch in self.batches:
            model = self.learn(model, batch)
        return model

    def edited(self, edit):
        """The same case, after `edit` has changed a copy of its keys in place."""
        keys = copy.deepcopy(self.keys)
        edit(keys)
        return replace(self, keys=keys)

    @property
    def nodes(self):
        return self.keys["nodes"]

    @property
    def factors(self):
        return [node for node in STATES if node in self.nodes]

    @property
    def assumed(self):
        return {name: node["assume"] for name, node in self.nodes.items() if "assume" in node}

    @property
    def target_table(self):
        return next(kind for kind in TARGET_TABLES if kind in self.nodes["failed"])

    @property
    def has_open_records(self):
        return any(record.get(node) is None for batch in self.batches for record in batch for node in self.factors)

    @property
    def has_equation(self):
        """Whether some table is worked out from uncertain figures, so that its columns are tied together."""
        kinds = {kind for node in self.nodes.values() for kind in node}
        return bool(kinds & {"noisy_max", "interpolate", "ranked"}) or "uncertain method" in self.features

    @property
    def has_a_prior_for_each_context(self):
        """As SPAR-H and IDHEAS-ECA have, whose figures are plain."""
        return self.target_table in ("multipliers", "weighted") and "uncertain method" not in self.features

    @property
    def is_sampled(self):
        """Whether the posterior may come from a sampler, so that its means are only good to a few per cent."""
        if self.target_table == "contexts" and self.nodes["failed"]["contexts"]["prior"] == "effects":
            return True
        return bool(self.batches) and (self.has_open_records or self.has_equation)


def _node(name, **keys):
    return {"states": list(STATES[name]), "ranking": list(STATES[name]), **keys}


def _fitted_nodes(choose, target):
    nodes = {name: {"states": list(STATES[name])} for name in ("workload", "training")} | {"failed": target}
    if choose.maybe("debrief"):
        debrief = {"after_success": "none", "experience": 2, "counts": {1: {"slip": 1}, 2: {"lapse": 1}}}
        states = ["none", "slip", "lapse"]
        nodes["mode"] = {"role": "error_mode", "states": states, "parents": ["failed"], "debrief": debrief}
    return nodes


def _causal_nodes(choose, target):
    is_method = "multipliers" in target or "weighted" in target
    if is_method and choose.maybe("assumed answer"):
        training = {"assume": "good"}
    else:
        training = {"probabilities": {"good": choose.among([0.5, 0.2]), "fair": 0.25}}
    return {
        "noisy": _node("noisy", role="question", **choose.among(NOISY_TABLES.values())(choose)),
        "training": _node("training", **training),
        "workload": _node("workload", **choose.among(WORKLOAD_TABLES.values())(choose)),
        "failed": target,
    }


def _batch(choose, nodes):
    """Records that any of the models holds possible: workload is high just where the room is noisy."""
    left_open = choose.among(["workload", "training"]) if choose.maybe("open records") else None
    if left_open is None:
        choose.features.add("complete records")
    records = []
    for _ in range(choose.among([1, 2])):
        context = dict(choose.among(CONTEXTS))
        if "noisy" in nodes:
            context["noisy"] = "yes" if context["workload"] == "high" else "no"
        if left_open:
            context[left_open] = None
        records.append(context | {"failures": choose.among([1, 0, 4]), "trials": choose.among([20, 60])})
    return records


def _evidence(choose, unsure):
    node = choose.among([None, "training", "workload"])
    if node is None:
        return {}
    if unsure and choose.maybe("unsure answer"):
        return {node: {STATES[node][0]: 0.7, STATES[node][-1]: 0.3}}
    return {node: choose.among(STATES[node])}


def draw_model(
    among, targets=tuple(TARGET_TABLES), families=tuple(FAMILIES), batches=(0, 1, 0, 2), unsure=True, learns=False
):
    """A `ModelCase`, from a function that picks one item of a list.

    A law may narrow the target's tables, the families, the numbers of batches and the evidence.

    A law that gives the model records of its own says so with `learns`. `learn` refuses a population, so a model
    that learns has none.
    """
    batch_count = among(list(batches))
    learns = learns or batch_count > 0
    choose = Choices(among, [family for family in families if not (learns and family == "population")])
    target = {"role": "target", **TARGET_TABLES[choose.among(targets)](choose)}
    choose.on_the_target = set(choose.parameters)
    is_fitted = "contexts" in target
    nodes = (_fitted_nodes if is_fitted else _causal_nodes)(choose, target)
    keys = {"format": 1, "title": "Synthetic", "nodes": nodes}
    if choose.parameters:
        keys["parameters"] = choose.parameters
    records = tuple(_batch(choose, nodes) for _ in range(batch_count))
    frequencies = bool(records) and not is_fitted and choose.maybe("frequencies")
    return ModelCase(
        keys, records, frequencies, _evidence(choose, unsure), frozenset(choose.features), tuple(choose.experts)
    )


@st.composite
def models(draw, *arguments, **options):
    """The strategy for `draw_model`, with its arguments."""
    return draw_model(drawing_with(draw), *arguments, **options)
