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
        (i, batch.source, batch.digest, own)
        for i, (batch, own) in enumerate(zip(model.spec.learned, model.records, strict=True))
    ]
    if fitted := model.network.fitted:
        earlier.append((None, "its own fit", fitted.digest, fitted.records))
    words, found, ours = model.network.vocabulary, [], None
    for batch, source, own_digest, own in earlier:
        holds = own_digest == digest
        if not holds and 0 < own.trials.sum() <= records.trials.sum() and own.failures.sum() <= records.failures.sum():
            ours = ours or _outcomes(records, words)
            holds = _outcomes(own, words) <= ours
        if holds:
            found.append(Repeat(batch, source, int(own.trials.sum()), own_digest == digest))
    return found


def _outcomes(records: Records, words: Vocabulary) -> Counter[tuple[frozenset[tuple[str, str]], bool]]:
    """The failures and the successes of each context, whatever the order of the columns."""
    merged = records.merged()[0]
    counts: Counter[tuple[frozenset[tuple[str, str]], bool]] = Counter()
    for *states, failures, trials in merged.take(np.flatnonzero(merged.trials)).written(words)["rows"]:
        context = frozenset(pair for pair in zip(records.nodes, states, strict=True) if pair[1] != UNKNOWN)
        counts[context, True] += failures
        counts[context, False] += trials - failures
    return counts
