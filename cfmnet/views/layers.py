"""A graph in layers, ordered so that few arcs cross (Sugiyama et al. 1981)."""

import bisect
import itertools
from collections.abc import Collection, Mapping, Sequence
from graphlib import TopologicalSorter
from statistics import fmean
from typing import NamedTuple

from ..core.graphs import causal_order, children_of, depths

Slot = str | tuple[str, int]
"""A node, or the place where the arcs from a node pass through a layer."""
_SWEEPS = 12
_MOST_PERMUTED = 3


class Layers(NamedTuple):
    """The slots of each layer in order, and the slots in the layer before that lead to each."""

    slots: list[list[Slot]]
    before: dict[Slot, list[Slot]]
    after: dict[Slot, list[Slot]]
    mode_of: dict[Slot, Slot]
    """The failure mode of each slot that leads to only one, where there are several."""


def _columns(parents: Mapping[str, Sequence[str]], stages: Mapping[str, int]) -> dict[str, int]:
    """Each stage has layers of its own. A node with a parent in a later stage joins that stage, so no arc runs back."""
    stage: dict[str, int] = {}
    for node in causal_order(parents):
        stage[node] = max([stages[node], *(stage[parent] for parent in parents[node])])
    depth: dict[str, int] = {}
    for current in sorted(set(stage.values())):
        start = max(depth.values(), default=-1) + 1
        within = {node: [p for p in parents[node] if stage[p] == current] for node in parents if stage[node] == current}
        depth |= {node: start + layer for node, layer in depths(within).items()}
    return depth


def _folded(depth: dict[str, int], tallest: int) -> dict[str, int]:
    """A first layer that is too tall is dealt out over up to three. A wide picture may be taller."""
    first = [node for node in depth if not depth[node]]
    extra = min((len(first) - 1) // max(tallest, 5 * max(depth.values())), 2)
    return {node: layer + extra for node, layer in depth.items()} | {n: i % (extra + 1) for i, n in enumerate(first)}


def layered(
    parents: Mapping[str, Sequence[str]], stages: Mapping[str, int], modes: Collection[str], tallest: int
) -> Layers:
    """Long arcs from one node share a lane, which keeps dense networks readable."""
    columns = _columns(parents, stages)
    depth = _folded({node: columns[node] for node in parents}, tallest)
    slots: list[list[Slot]] = [[] for _ in range(max(depth.values()) + 1)]
    before: dict[Slot, list[Slot]] = {}
    for node, above in parents.items():
        slots[depth[node]].append(node)
        before[node] = []
        for parent in above:
            last: Slot = parent
            for layer in range(depth[parent] + 1, depth[node]):
                if (lane := (parent, layer)) not in before:
                    slots[layer].append(lane)
                    before[lane] = [last]
                last = lane
            before[node].append(last)
    after, position = children_of(before), {node: i for i, node in enumerate(parents)}
    for members in slots:
        members.sort(key=lambda slot: position[slot if isinstance(slot, str) else slot[0]])
    mode_of = _mode_of(before, after, modes) if len(modes) > 1 else {}
    best = _untangled(Layers(slots, before, after, mode_of), {})
    if mode_of:
        found = [slot for layer in best for slot in layer if slot in modes]
        orders = itertools.permutations(found) if len(found) <= _MOST_PERMUTED else [found]
        best = min(
            (
                _untangled(
                    Layers(best, before, after, mode_of), {slot: order.index(mode) for slot, mode in mode_of.items()}
                )
                for order in orders
            ),
            key=lambda candidate: _crossings(candidate, before),
        )
    return Layers(best, before, after, mode_of)


def _mode_of(
    before: Mapping[Slot, list[Slot]], after: Mapping[Slot, list[Slot]], modes: Collection[str]
) -> dict[Slot, Slot]:
    """The failure mode of each slot that leads to only one."""
    reached: dict[Slot, set[Slot]] = {}
    for slot in reversed(list(TopologicalSorter(before).static_order())):
        reached[slot] = {slot} if slot in modes else {mode for child in after[slot] for mode in reached[child]}
    return {slot: next(iter(found)) for slot, found in reached.items() if len(found) == 1}


def _untangled(layers: Layers, blocks: Mapping[Slot, int]) -> list[list[Slot]]:
    """The order with the fewest crossings that sweeps to and fro find. The slots of a block stay together."""
    slots = [_in_blocks(layer, blocks) for layer in layers.slots]
    best, fewest = [list(layer) for layer in slots], _crossings(slots, layers.before)
    for sweep in range(_SWEEPS if fewest else 0):
        sequence, neighbours = (slots, layers.before) if sweep % 2 else (slots[::-1], layers.after)
        for fixed, free in itertools.pairwise(sequence):
            rank = {slot: i for i, slot in enumerate(fixed)}
            pulled = [i for i, slot in enumerate(free) if neighbours[slot]]
            centre = {free[i]: fmean(rank[other] for other in neighbours[free[i]]) for i in pulled}
            for i, slot in zip(pulled, sorted(centre, key=centre.__getitem__), strict=True):
                free[i] = slot
            free[:] = _in_blocks(free, blocks)
        if (count := _crossings(slots, layers.before)) < fewest:
            best, fewest = [list(layer) for layer in slots], count
    return best


def _in_blocks(layer: Sequence[Slot], blocks: Mapping[Slot, int]) -> list[Slot]:
    """Nearly in the same order, but with each block in one piece, and the blocks in the order of their numbers."""
    position = {slot: i for i, slot in enumerate(layer)}
    members: dict[int, list[int]] = {}
    for slot in position.keys() & blocks.keys():
        members.setdefault(blocks[slot], []).append(position[slot])
    middle = dict(zip(sorted(members), sorted(map(fmean, members.values())), strict=True))
    return sorted(
        position,
        key=lambda slot: (
            (middle[blocks[slot]], blocks[slot], position[slot]) if slot in blocks else (position[slot], -1, 0)
        ),
    )


def _crossings(slots: list[list[Slot]], before: Mapping[Slot, list[Slot]]) -> int:
    count = 0
    for left, right in itertools.pairwise(slots):
        rank = {slot: i for i, slot in enumerate(left)}
        starts: list[int] = []
        for slot in right:
            for start in sorted(rank[other] for other in before[slot]):
                count += len(starts) - bisect.bisect_right(starts, start)
                bisect.insort(starts, start)
    return count
