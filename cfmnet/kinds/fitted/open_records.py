"""Records that leave a factor open, in a fitted model: some of their trials were in contexts that nobody has seen."""

from collections.abc import Sequence

import numpy as np

from ...core.fitted import Entries
from ...core.records import Records, distinct_rows


class UnseenShares:
    """The unseen contexts beside those that open records match. Each stands for all that lie beside one seen context.

    Their share of a record is the chance that its open factors, at their frequencies, give no seen context, divided
    by the number of seen ones that match: the more were found, the less likely is a further one.
    """

    def __init__(self, records: Records, seen: Records, frequencies: Sequence[np.ndarray]) -> None:
        self._nodes, self._shares = seen.nodes, dict[bytes, tuple[tuple[int, ...], float]]()
        designs: dict[tuple[int, ...], list[np.ndarray]] = {}
        for record in records.codes[distinct_rows(list(records.codes.T), len(records.trials))[0]]:
            matches = seen.codes[((seen.codes == record) | (record < 0)).all(axis=1)]
            chance = np.prod([frequencies[j][matches[:, j]] for j in np.flatnonzero(record < 0).tolist()], axis=0).sum()
            if len(matches) and chance < 1 - 1e-9:
                beside = min(map(tuple, matches.tolist()))
                self._shares[record.tobytes()] = beside, float(1 - chance) / len(matches)
                designs.setdefault(beside, []).append(record)
        self.beside = sorted(designs)
        self.states = [
            [
                np.mean([chances if state < 0 else np.arange(len(chances)) == state for state in states], axis=0)
                for chances, states in zip(frequencies, np.transpose(designs[beside]), strict=True)
            ]
            for beside in self.beside
        ]
        """For each of them and each factor: the chances of its states."""

    def share_out(self, records: Records, entries: Entries, positions: np.ndarray, unseen: int | None) -> Entries:
        """Give their parameters a share: the one that the network gave to `unseen`, if it can give any."""
        record, parameter, weight = entries
        codes = records.widened(self._nodes).codes
        place = dict(zip(self.beside, positions.tolist(), strict=True))
        home, share = np.full(len(codes), -1), np.zeros(len(codes))
        for row in np.flatnonzero((codes < 0).any(axis=1)).tolist():
            if (record_key := codes[row].tobytes()) in self._shares:
                beside, share[row] = self._shares[record_key]
                home[row] = place[beside]
        if unseen is not None:
            return record, np.where((parameter == unseen) & (home[record] >= 0), home[record], parameter), weight
        rows = np.flatnonzero(share)
        record, parameter = np.append(record, rows), np.append(parameter, home[rows])
        order = np.lexsort((parameter, record))
        return record[order], parameter[order], np.append(weight * (1 - share[entries[0]]), share[rows])[order]
