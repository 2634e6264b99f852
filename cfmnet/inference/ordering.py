"""The order in which to sum variables out. Finding the best one is intractable, so two greedy rules serve."""

import heapq
from collections.abc import Collection, Iterable, Mapping, Sequence

MOST_NEIGHBOURS = 50


def smallest_first(scopes: Iterable[Sequence[str]], weight: Mapping[str, int], keep: Collection[str]) -> list[str]:
    """Next goes the variable whose step has the fewest cells. This is quick, and good enough for most networks.

    A variable's weight is the logarithm of its size, as a whole number so that sums do not depend on their order.
    """
    neighbours = _neighbours(scopes)
    score = {v: weight[v] + sum(map(weight.__getitem__, near)) for v, near in neighbours.items() if v not in keep}
    rank = {variable: i for i, variable in enumerate(neighbours)}
    heap = [(value, rank[variable], variable) for variable, value in score.items()]
    heapq.heapify(heap)
    order = []
    while heap:
        value, _, variable = heapq.heappop(heap)
        if score.get(variable) != value:
            continue
        del score[variable]
        order.append(variable)
        around = neighbours[variable]
        if len(around) > MOST_NEIGHBOURS:
            break  # The plan refuses this step, so the rest of the order is never used.
        for other in around:
            if other in score:
                new = around - neighbours[other] - {other}
                neighbours[other] |= new
                neighbours[other].discard(variable)
                score[other] += sum(map(weight.__getitem__, new)) - weight[variable]
                heapq.heappush(heap, (score[other], rank[other], other))
    return order


def least_fill_first(
    scopes: Iterable[Sequence[str]], sizes: Mapping[str, int], keep: Collection[str], weighted: bool
) -> list[str]:
    """Next goes the variable whose step joins the fewest pairs that were apart. Slower, but far better when dense.

    If `weighted`, a pair counts by the product of its sizes.
    """
    neighbours = _neighbours(scopes)
    rank = {variable: i for i, variable in enumerate(neighbours)}

    def score_of(variable: str) -> tuple[int, int, int]:
        around, fill, cells = neighbours[variable], 0, sizes[variable]
        for neighbour in around:
            apart = around - neighbours[neighbour]
            fill += (
                sizes[neighbour] * (sum(map(sizes.__getitem__, apart)) - sizes[neighbour])
                if weighted
                else len(apart) - 1
            )
            cells *= sizes[neighbour]
        return fill, cells, rank[variable]

    score = {variable: score_of(variable) for variable in neighbours if variable not in keep}
    heap = [(value, variable) for variable, value in score.items()]
    heapq.heapify(heap)
    order = []
    while heap:
        value, variable = heapq.heappop(heap)
        if score.get(variable) != value:
            continue
        del score[variable]
        order.append(variable)
        around = neighbours.pop(variable)
        if len(around) > MOST_NEIGHBOURS:
            break
        affected = set(around)
        for neighbour in around:
            neighbours[neighbour].discard(variable)
        for neighbour in around:
            for other in around - neighbours[neighbour] - {neighbour}:
                affected |= neighbours[neighbour] & neighbours[other]
                neighbours[neighbour].add(other)
                neighbours[other].add(neighbour)
        for other in affected & score.keys():
            score[other] = score_of(other)
            heapq.heappush(heap, (score[other], other))
    return order


def _neighbours(scopes: Iterable[Sequence[str]]) -> dict[str, set[str]]:
    neighbours: dict[str, set[str]] = {}
    for scope in scopes:
        for variable in scope:
            neighbours.setdefault(variable, set()).update(scope)
    for variable, around in neighbours.items():
        around.discard(variable)
    return neighbours
