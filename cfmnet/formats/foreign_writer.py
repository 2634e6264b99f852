"""A model as a network that the formats of other tools can hold."""

from collections import Counter
from collections.abc import Mapping, Sequence
from urllib.parse import urlencode

import numpy as np

from ..core.distributions import Beta
from ..core.equation import NoisyMax
from ..core.graphs import depths
from ..core.network import Network
from ..core.schema import Node, Spec
from ..core.tables import Linear, Table
from .foreign import BOX, ForeignNetwork, ForeignNode, identifiers, noisy_reordered, reordered


def from_model(
    spec: Spec, network: Network, tables: Mapping[str, Table], order: Sequence[str], compact: Mapping[str, NoisyMax]
) -> ForeignNetwork:
    """A model's tables under names that other tools accept, laid out from top to bottom.

    A `compact` node lists its states from the worst to the best, as GeNIe's noisy-MAX must.
    """
    orders = {name: list(form.order) for name, form in compact.items() if list(form.order) != sorted(form.order)}
    names = dict(zip(order, identifiers(order), strict=True))
    depth = depths({name: tables[name].parents for name in order})
    widths, placed = Counter(depth.values()), Counter[int]()
    widest = max(widths.values())
    out = ForeignNetwork(spec.title or "")
    for name in order:
        node, states = spec.nodes.get(name) or Node(), list(network.states[name])
        states = [states[i] for i in orders[name]] if name in orders else states
        spelt = identifiers(states)
        is_target = network.target is not None and name == network.target[0]
        metadata = {
            "role": "target" if is_target else None if node.role in ("pif", "target") else node.role,
            "failure": network.states[name][network.failure[1]] if is_target else None,
            "stand_in": "yes" if name in network.missing else None,
            "assume": node.assume if name in network.assumed else None,
            "name": name if names[name] != name else None,
            "state": states if spelt != states else None,
            "order": orders.get(name),
        }
        column = placed[depth[name]] + (widest - widths[depth[name]]) / 2
        placed[depth[name]] += 1
        out.nodes[names[name]] = ForeignNode(
            names[name],
            states=spelt,
            parents=[names[parent] for parent in tables[name].parents],
            numbers=None
            if name in compact
            else np.minimum(reordered(tables[name].values, (*tables[name].parents, name), orders), 1),
            noisy=noisy_reordered(compact[name], tables[name].parents, orders) if name in compact else None,
            experience=None if name in compact else _experience(tables[name], network),
            label=node.label or name,
            text=node.text or "",
            metadata=urlencode({word: value for word, value in metadata.items() if value}, doseq=True),
            state_labels=states,
            centre=(round((column + 0.6) * (BOX[0] + 30)), (2 * depth[name] + 1) * (BOX[1] + 10)),
        )
    return out


def _experience(table: Table, network: Network) -> np.ndarray | None:
    """For each column with a beta or Dirichlet distribution of its own, the sum of its shapes; otherwise 0."""
    experience = table.experience
    if isinstance(table.link, Linear):
        positions, back = np.unique(table.link.parameter, return_inverse=True)
        distributions = [network.parameters.distributions[i] if i >= 0 else None for i in positions.tolist()]
        sums = np.array(
            [
                distribution.alpha + distribution.beta if isinstance(distribution, Beta) else 0
                for distribution in distributions
            ]
        )
        fixed = np.array([distribution is None or not distribution.uncertain for distribution in distributions])
        experience = np.where(fixed[back], 0 if experience is None else experience, sums[back]).reshape(
            table.link.parameter.shape
        )
    return experience if experience is not None and experience.any() else None
