"""A user's table of simulator runs, checked and turned into a batch of records for a model file."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ...core.errors import InputError, first_true
from ...core.graphs import children_of, reach
from ...core.names import counted, listed
from ...core.network import Network
from ...core.notes import Note, Topic
from ...core.records import RecordError, Records
from ...core.sheet import Sheet
from ...core.wording import option
from ...inference.cases import Cases, far_numbers, node_columns
from ...inference.engine import Engine
from ...kinds.compiler import Compiled
from ..outcomes import HEADERS, read_outcomes
from .branch_posterior import bears_on_branches_alone
from .branch_weights import has_branches, weigh
from .indicator_map import Indicator, apply_map
from .likelihood import Likelihood, Observed
from .posterior import check_papers_rule, prior_network
from .repeats import Repeat, repeats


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
    replace: bool = False


class NewBatch(NamedTuple):
    """The entry for `learned`, and what the user should know about it."""

    data: dict[str, Any]
    notes: list[Note]
    sheet: Sheet
    rows: Records
    """One record for each row of the sheet."""
    replaced: list[int]
    """The positions of the earlier batches that it takes the place of."""
    warnings: list[Note]

    def check(self, model: Compiled) -> None:
        """Refuse the first row that the model, which holds this batch, finds impossible or cannot weigh."""
        rows = self.rows
        merged, first = rows.merged()
        order = np.argsort(first)
        merged = merged.take(order[merged.trials[order] > 0])
        network = prior_network(model)[0]
        try:
            if network.fitted or has_branches(network, model.records):
                weigh(Engine(network), merged)
            if not bears_on_branches_alone(network, model.records):
                Likelihood(network, [Observed(merged, contexts=True)])
        except RecordError as error:
            same = (rows.codes == merged.codes[error.row]).all(axis=1)
            same &= (rows.factors == merged.factors[error.row]).all(axis=1)
            if error.failed is not None:
                same &= rows.failures > 0 if error.failed else rows.failures < rows.trials
            raise InputError(error.note, subject=self.sheet.place(int(same.argmax()))) from None


def new_batch(model: Compiled, sheet: Sheet, options: LearnOptions) -> NewBatch:
    """Read every row, and add up equal contexts."""
    network = model.network
    target, failure = network.failure
    if options.weights not in ("posterior", "prior"):
        raise InputError(f"'{options.weights}' is not a way to weigh records.", "Use posterior or prior.")
    if target != network.outcome or failure != network.method.failure:
        raise InputError(f"Only the model's own target, {network.outcome}, can learn.", "Drop the other target.")
    sheet, times = sheet.distinct()
    digest = sheet.digest(times)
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
                "no column is named after a question or PIF.",
                f"Use some of: {listed(node for node in network.visible if node not in consequences)}; or give "
                f"{option('map')}.",
                subject=sheet.origin,
            )
        names = listed(column.name for column in unused)
        notes.append(Note(Topic.INPUT, f"Columns that are no question or PIF, and were not used: {names}."))
    codes, _, unsure = Cases.alike({}, len(sheet)).read(network, rest, columns)
    notes += far_numbers(network, rest, columns)
    factors = _settle(network, sheet, codes, products)
    nodes = tuple(node for node in network.parents if node in codes)
    grid = np.array([codes[node] for node in nodes], dtype=np.int32).reshape(len(nodes), len(sheet)).T
    scale = np.array([factors.get(node, np.ones(len(sheet))) for node in nodes]).T if factors else 1.0
    records = Records(
        nodes, grid, np.broadcast_to(scale, grid.shape), outcomes.failures * times, outcomes.trials * times, unsure
    )
    if network.fitted:
        network.fitted.check_learning(records, options.frequencies)
    if options.weights == "prior":
        check_papers_rule(network, [records])
    merged = records.merged()[0]
    entry: dict[str, Any] = {"source": sheet.name, "digest": digest}
    if options.weights == "prior":
        entry["weights"] = "prior"
    if options.frequencies:
        entry |= {"frequencies": True, "all_contexts": True}
    if network.fitted and not merged.widened(network.fitted.records.nodes).complete.all():
        entry["unseen_contexts"] = True
    entry |= merged.take(np.flatnonzero(merged.trials)).written(network.vocabulary)
    earlier = repeats(model, merged, digest)
    if not options.replace:
        return NewBatch(entry, notes, sheet, records, [], _counted_twice(sheet, earlier, options))
    replaced = _to_replace(sheet, earlier, options)
    notes += [
        Note(Topic.DATA, f"These records take the place of the {counted(repeat.trials, 'trial')} from {repeat.source}.")
        for repeat in replaced
    ]
    return NewBatch(entry, notes, sheet, records, [repeat.batch or 0 for repeat in replaced], [])


def _counted_twice(sheet: Sheet, earlier: list[Repeat], options: LearnOptions) -> list[Note]:
    """The same table is refused. One that holds an earlier one may also be a larger campaign, and gets a warning."""
    if options.again:
        return []
    if same := [repeat.source for repeat in earlier if repeat.same]:
        raise InputError(
            f"the model has already learned these records, from {listed(dict.fromkeys(same))}, so they were not "
            "counted twice.",
            f"If they are new runs with the same results, add {option('again', True)}.",
            subject=sheet.origin,
        )
    return [
        Note(
            Topic.DATA,
            f"{sheet.origin} holds all {counted(repeat.trials, 'trial')} that the model has from {repeat.source}.",
            "If it is that log, grown, they now count twice: "
            + (
                "fit the whole log instead."
                if repeat.batch is None
                else f"learn it with {option('replace', True)} instead."
            ),
        )
        for repeat in earlier
    ]


def _to_replace(sheet: Sheet, earlier: list[Repeat], options: LearnOptions) -> list[Repeat]:
    """The batches from a file of this name; without any, the one batch that the table holds."""
    if options.again:
        raise InputError(
            f"{option('again', True)} adds the table, and {option('replace', True)} does not.", "Keep one."
        )
    if any(repeat.batch is None for repeat in earlier):
        raise InputError(
            "the model was fitted to a part of this table.", "Fit the whole table instead.", subject=sheet.origin
        )
    if not earlier:
        raise InputError(
            "the table holds no earlier batch whole, so it has none to replace. For new runs, drop "
            f"{option('replace', True)}.",
            "If old rows were corrected, remove their batch under 'learned' in the model.",
            subject=sheet.origin,
        )
    named = [repeat for repeat in earlier if repeat.source == sheet.name]
    if len(earlier) > 1 and not named:
        raise InputError(
            f"the table may have grown from any of {listed(repeat.source for repeat in earlier)}.",
            "Give it the name of that file, or remove the batches that it holds under 'learned' in the model.",
            subject=sheet.origin,
        )
    return named or earlier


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
            raise InputError(
                f"the map and the column {node} contradict each other.", "Correct one.", subject=sheet.place(row)
            )
        codes[node] = np.where(given != -1, given, mapped)
        factors[node] = np.where(codes[node] != -1, 1.0, product)
    return factors
