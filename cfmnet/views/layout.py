"""Where the boxes and arcs of a network go. Layers run from left to right, and arcs bend only between them."""

import itertools
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from .layers import Layers, Slot, layered
from .scene import Point, Scene

MARGIN = 8.0
ARROW = 6.0
_GAP, _LANE_GAP, _MODE_GAP, _PORT = 9.0, 6.0, 12.0, 6.5
_TALLEST = 10
PAGE = 72 * 7.0
"""The width in points that a network should not exceed: two columns of a journal."""
_LEAST_GAP = 22.0


class Placement(NamedTuple):
    """The arcs, and each node's left, top and width."""

    scene: Scene
    places: dict[str, tuple[float, float, float]]


def lay_out(
    parents: Mapping[str, Sequence[str]],
    sizes: Mapping[str, tuple[float, float]],
    stages: Mapping[str, int],
    modes: Collection[str],
) -> Placement:
    """`sizes` has each node's least width, and its height. All boxes of a layer get the same width.

    Nodes of a lower stage stand further left, where the arcs allow. What leads to only one of the failure
    `modes` stays together.
    """
    layers = layered(parents, stages, modes, _TALLEST)
    height = {slot: sizes[slot][1] if isinstance(slot, str) else 0.0 for layer in layers.slots for slot in layer}
    y = _centres(layers, height)
    left: dict[Slot, float] = {}
    width: dict[Slot, float] = {}
    x = MARGIN
    widths = [max((sizes[slot][0] for slot in layer if isinstance(slot, str)), default=0) for layer in layers.slots]
    widest_gap = max((PAGE - 2 * MARGIN - sum(widths)) / max(len(widths) - 1, 1), _LEAST_GAP)
    for i, layer in enumerate(layers.slots):
        climb = max((abs(y[slot] - y[other]) for slot in layer for other in layers.before[slot]), default=0)
        x += min(24 + climb / 6, 80, widest_gap) if i else 0
        left, width = left | dict.fromkeys(layer, x), width | dict.fromkeys(layer, widths[i])
        x += widths[i]
    scene = Scene(x + MARGIN, max(y[slot] + height[slot] / 2 for slot in y) + MARGIN)
    for slot, sources in layers.before.items():
        is_node = isinstance(slot, str)
        step = _PORT if is_node and _PORT * (len(sources) + 0.5) < height[slot] else 0
        for i, source in enumerate(sorted(sources, key=y.__getitem__)):
            end = left[slot] - (ARROW if is_node else 0), y[slot] + step * (i - (len(sources) - 1) / 2)
            scene.curves.append(_curve((left[source] + width[source], y[source]), end))
            if not is_node:
                scene.curves.append(_curve(end, (end[0] + width[slot], end[1])))
            elif step or not i:
                scene.arrows.append((left[slot], end[1]))
    return Placement(scene, {node: (left[node], y[node] - height[node] / 2, width[node]) for node in parents})


def _curve(start: Point, end: Point) -> tuple[Point, Point, Point, Point]:
    middle = (start[0] + end[0]) / 2
    return start, (middle, start[1]), (middle, end[1]), end


def _centres(layers: Layers, height: Mapping[Slot, float]) -> dict[Slot, float]:
    """Each slot moves towards its neighbours, as far as the order and the gaps in its layer allow."""
    from scipy.optimize import isotonic_regression

    y: dict[Slot, float] = {}
    packed = []
    for layer in layers.slots:
        half = np.array([(height[slot] + (_GAP if isinstance(slot, str) else _LANE_GAP)) / 2 for slot in layer])
        modes = [layers.mode_of.get(slot) for slot in layer]
        apart = np.cumsum([0, *(_MODE_GAP if upper != lower else 0 for upper, lower in itertools.pairwise(modes))])
        packed.append(np.cumsum(2 * half) - half - half.sum() + apart - apart[-1] / 2)
        y |= dict(zip(layer, packed[-1].tolist(), strict=True))
    room = 1.05 * max(-tight[0] + height[layer[0]] / 2 for layer, tight in zip(layers.slots, packed, strict=True))
    for _ in range(30):
        for layer, tight in zip(layers.slots, packed, strict=True):
            wanted, pull = [], []
            for slot in layer:
                near = [*layers.before[slot], *layers.after[slot]] or [slot]
                # Lanes pull harder, which keeps long arcs straight.
                weights = [1 if isinstance(slot, str) else 3 if isinstance(other, str) else 5 for other in near]
                wanted.append(sum(w * y[other] for w, other in zip(weights, near, strict=True)) / sum(weights))
                pull.append(sum(weights))
            shift = isotonic_regression(np.array(wanted) - tight, weights=pull).x
            shift = np.clip(shift, -room - tight[0] + height[layer[0]] / 2, room - tight[-1] - height[layer[-1]] / 2)
            y |= dict(zip(layer, (tight + shift).tolist(), strict=True))
    top = min(y[slot] - height[slot] / 2 for slot in y)
    return {slot: centre - top + MARGIN for slot, centre in y.items()}
