"""A user's table of simulator runs, checked and turned into a batch of records for a model file."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..core.errors import InputError, first_true
from ..core.graphs import children_of, reach
from ..core.names import listed
from ..core.network import Network
from ..core.records import RecordError, Records
from ..core.sheet import Sheet
from ..core.wording import option
from ..inference.cases import Cases, node_columns
from ..inference.engine import Engine
from ..kinds.compiler import Compiled
from .branch_weights import weigh
from .figure_learning import Likelihood, learners
from .frequencies import with_frequencies
from .indicator_map import Indicator, apply_map
from .learning import as_priors
from .outcomes import HEADERS, read_outcomes


@dataclass(frozen=True)
class LearnOptions:
    """The options of `cfmnet learn`."""

    weights: str = "posterior"
    frequencies: bool = False
    indicators: list[Indicator] | None = None
    with_debrief: bool = False
    ignore: Sequence[str] = ()
    again: bool = False
    failure: object = None


class NewBatch(NamedTuple):
    """The entry for `learned`, and what the user should know about it."""

    data: dict[str, Any]
    notes: list[str]
    sheet: Sheet
    rows: Records
    """One record for each row of the sheet."""

    def check(self, model: Compiled) -> None:
        """Refuse the first row that the model, which holds this batch, finds impossible or cannot weigh."""
        counted = [part for part, batch in zip(model.records, model.spec.learned, strict=True) if batch.frequencies]
        rows = self.rows
        merged, first = rows.merged()
        order = np.argsort(first)
        merged = merged.take(order[merged.trials[order] > 0])
        network = with_frequencies(model.network, counted)
        try:
            if nodes := learners(network, model.records):
                likelihood = Likelihood(network, merged, nodes)
                likelihood.check(as_priors(network.parameters, likelihood.used))
            else:
                weigh(Engine(network), merged)
        except RecordError as error:
            same = (rows.codes == merged.codes[error.row]).all(axis=1)
            same &= (rows.factors == merged.factors[error.row]).all(axis=1)
            if error.failed is not None:
                same &= rows.failures > 0 if error.failed else rows.failures < rows.trials
            raise InputError(f"{self.sheet.place(int(same.argmax()))}: {error}") from None


def new_batch(model: Compiled, sheet: Sheet, options: LearnOptions) -> NewBatch:
    """Read every row, and add up equal contexts."""
    network = model.network
    target, failure = network.failure
    if options.weights not in ("posterior", "prior"):
        raise InputError(f"'{options.weights}' is not a way to weigh records. Use posterior or prior.")
    if target != network.outcome or failure != network.method.failure:
        raise InputError(f"Only the model's own target, {network.outcome}, can learn. Drop the other target.")
    sheet, times = sheet.distinct()
    digest = sheet.digest(times)
    earlier = [batch.source for batch in model.spec.learned if batch.digest == digest]
    if (earlier or digest in network.method.learned_tables()) and not options.again:
        raise InputError(
            f"{sheet.origin}: the model has already learned these records, from {listed(earlier) or 'its own fit'}, "
            f"so they were not counted twice. If they are new runs with the same results, add {option('again', True)}."
        )
    outcomes = read_outcomes(
        sheet.without(sheet.named(options.ignore)),
        options.failure,
        (target, network.vocabulary.states[target], failure),
    )
    rest, notes = outcomes.rest, [*sheet.notes, *outcomes.notes]
    products: dict[str, np.ndarray] = {}
    if options.indicators:
        products, rest, said = apply_map(options.indicators, rest, options.with_debrief)
        notes += said
    columns = node_columns(network, rest, HEADERS, mapped=bool(options.indicators))
    consequences = reach(children_of(network.parents), [target])
    columns = {node: column for node, column in columns.items() if node not in consequences}
    if unused := rest.without(columns.values()).columns:
        if not columns and not products:
            raise InputError(
                f"{sheet.origin}: no column is named after a question or PIF. Use some of: "
                f"{listed(node for node in network.visible if node not in consequences)}; or give {option('map')}."
            )
        notes.append(f"Columns that are no question or PIF, and were not used: {listed(c.name for c in unused)}.")
    codes, _, unsure = Cases.alike({}, len(sheet)).read(network, rest, columns)
    factors = _settle(network, sheet, codes, products)
    nodes = tuple(node for node in network.parents if node in codes)
    grid = np.array([codes[node] for node in nodes], dtype=np.int32).reshape(len(nodes), len(sheet)).T
    scale = np.array([factors.get(node, np.ones(len(sheet))) for node in nodes]).T if factors else 1.0
    records = Records(
        nodes, grid, np.broadcast_to(scale, grid.shape), outcomes.failures * times, outcomes.trials * times, unsure
    )
    network.method.check_learning(records, options.frequencies)
    if options.weights == "prior" and learners(network, [records]):
        raise InputError(
            "The paper's rule is for a HEP in each branch, and this model learns a few figures. Drop "
            f"{option('weights')}."
        )
    merged = records.merged()[0]
    entry: dict[str, Any] = {"source": sheet.name, "digest": digest}
    if options.weights == "prior":
        entry["weights"] = "prior"
    if options.frequencies:
        entry["frequencies"] = True
    entry |= merged.take(np.flatnonzero(merged.trials)).written(network.vocabulary)
    return NewBatch(entry, notes, sheet, records)


def _settle(
    network: Network, sheet: Sheet, codes: dict[str, np.ndarray], products: dict[str, np.ndarray]
) -> dict[str, np.ndarray]:
    """Turn factors of 0 and infinity into answers. An answer in the table itself outranks any other factor."""
    factors = {}
    for node, product in products.items():
        yes = network.vocabulary.states[node].index("yes")
        mapped = np.select([product == 0, np.isinf(product)], [1 - yes, yes], -1)
        given = codes.get(node, mapped)
        if (row := first_true((given >= 0) & (mapped >= 0) & (given != mapped))) is not None:
            raise InputError(f"{sheet.place(row)}: the map and the column {node} contradict each other. Correct one.")
        codes[node] = np.where(given != -1, given, mapped)
        factors[node] = np.where(codes[node] != -1, 1.0, product)
    return factors
