"""Whether a table holds records that a model has already learned."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from ...core.names import UNKNOWN, Vocabulary
from ...core.records import Records
from ...kinds.compiler import Compiled


class Repeat(NamedTuple):
    """An earlier table that a new one holds whole."""

    batch: int | None
    """Its position under `learned`; None for the table that the model was fitted to."""
    source: str
    trials: int
    same: bool
    """Whether the two are one table. Otherwise the new one only has, in every context, all of its counts."""


def repeats(model: Compiled, records: Records, digest: str) -> list[Repeat]:
    """The earlier tables whose failures and successes are all among these records."""
    earlier: list[tuple[int | None, str, str | None, Records]] = [
        (i, batch.source, batch.digest, learned)
        for i, (batch, learned) in enumerate(zip(model.spec.learned, model.records, strict=True))
    ]
    if fitted := model.network.fitted:
        earlier.append((None, "its own fit", fitted.digest, fitted.records))
    words, held, ours = model.network.vocabulary, [], None
    for batch, source, learned_digest, learned in earlier:
        holds = learned_digest == digest
        if (
            not holds
            and 0 < learned.trials.sum() <= records.trials.sum()
            and learned.failures.sum() <= records.failures.sum()
        ):
            ours = ours or _outcomes(records, words)
            holds = _outcomes(learned, words) <= ours
        if holds:
            held.append(Repeat(batch, source, int(learned.trials.sum()), learned_digest == digest))
    return held


def _outcomes(records: Records, words: Vocabulary) -> Counter[tuple[frozenset[tuple[str, str]], bool]]:
    """The failures and the successes of each context, whatever the order of the columns."""
    merged = records.merged()[0]
    counts: Counter[tuple[frozenset[tuple[str, str]], bool]] = Counter()
    for *states, failures, trials in merged.take(np.flatnonzero(merged.trials)).written(words)["rows"]:
        context = frozenset(pair for pair in zip(records.nodes, states, strict=True) if pair[1] != UNKNOWN)
        counts[context, True] += failures
        counts[context, False] += trials - failures
    return counts
