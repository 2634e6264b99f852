"""Variable elimination as a plan of pairwise contractions, made once and run on many cases or draws."""

import math
import string
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property

import numpy as np

from ..core.errors import InputError
from ..core.limits import QUERY_CELLS
from .contraction import contract, contract_logs, from_logs, logarithm
from .ordering import least_fill_first, smallest_first

BATCH = "\0batch"
"""The axis of cases or draws. A factor that has it, has it last."""
Scope = tuple[str, ...]

_TYPICAL_BATCH = 1000
_CHUNK_CELLS, _MOST_CHUNK_CELLS = 2**17, 2**24
_FEWEST_IN_CHUNK = 32
_CELLS_A_VARIABLE = 8_000
"""Running so many cells takes about as long as looking for a better order does, for each variable."""
_TINY = 1e-200
"""All factors are at most 1. So above this total, whatever has underflowed on the way is too small to matter."""
_LETTERS = string.ascii_letters


class TooDenseError(InputError):
    """No order was found that keeps every step within the limit."""

    def __init__(self) -> None:
        super().__init__(
            "The network is too densely connected for an exact answer: it needs a table of more than "
            f"{QUERY_CELLS:,} cells.",
            "Give more evidence, remove some arcs, or split the model.",
        )


class EliminationPlan:
    """How to multiply factors with these scopes and sum out all but `keep`."""

    def __init__(self, scopes: Sequence[Scope], sizes: Mapping[str, int], keep: Scope, order: Sequence[str]) -> None:
        # The last input is the number 1, the partner of a factor that is alone in its step.
        self.scopes: list[Scope] = [*scopes, ()]
        self.steps: list[tuple[int, int]] = []
        self.cost = 0.0
        self.width = 1
        """The most cells that one case or draw takes in any factor."""
        self._sizes, self._keep, self._unit = sizes, keep, len(scopes)
        self._cells = [math.prod([sizes[v] for v in scope if v != BATCH]) for scope in self.scopes]
        # Each factor waits in the bucket of the first of its variables to go.
        turn = {variable: i for i, variable in enumerate(order)}
        buckets: list[list[int]] = [[] for _ in range(len(order) + 1)]

        def put(factor: int) -> None:
            buckets[min([turn.get(v, len(order)) for v in self.scopes[factor]], default=len(order))].append(factor)

        for i in range(len(scopes)):
            put(i)
        for variable, bucket in zip(order, buckets, strict=False):
            put(self._multiply(bucket, variable))
        last = self._multiply(buckets[-1] or [self._unit], None)
        self._add(last, self._unit, (*keep, BATCH) if BATCH in self.scopes[last] else keep)

    @classmethod
    def best(cls, scopes: Sequence[Scope], sizes: Mapping[str, int], keep: Scope) -> "EliminationPlan":
        """The cheapest plan of a few orders. The slower rules are tried only while they could pay."""
        best: EliminationPlan | None = None
        for order, worth_trying in _orders(scopes, sizes, keep):
            if best and best.cost < worth_trying:
                break
            try:
                plan = cls(scopes, sizes, keep, order())
            except TooDenseError:
                continue
            best = plan if best is None or plan.cost < best.cost else best
        if best is None:
            raise TooDenseError
        return best

    def run(self, factors: Sequence[np.ndarray]) -> np.ndarray:
        """The result, up to a factor for each case or draw. It is zero only where it truly is."""
        result = self._forward(factors, contract, keep_all=False)[-1]
        axes = tuple(i for i, variable in enumerate(self.scopes[-1]) if variable != BATCH)
        if result.sum(axis=axes).min() > _TINY or not _can_underflow(factors):
            return result
        return from_logs(self._forward(list(map(logarithm, factors)), contract_logs, keep_all=False)[-1], axes)

    def run_batch(self, factors: Callable[[slice], Sequence[np.ndarray]], count: int) -> np.ndarray:
        """The normalised result for each of `count` cases or draws, in chunks that fit the processor's cache."""
        result = np.empty((*(self._sizes[variable] for variable in self._keep), count))
        step = max(_CHUNK_CELLS // self.width, min(_FEWEST_IN_CHUNK, _MOST_CHUNK_CELLS // self.width), 1)
        for start in range(0, count, step):
            chunk = slice(start, start + step)
            joint = self.run(factors(chunk))
            joint = joint if joint.ndim > len(self._keep) else joint[..., None]
            total = joint.sum(axis=tuple(range(len(self._keep))))
            result[..., chunk] = joint / np.where(total > 0, total, 1)
        return result

    def beliefs(self, factors: Sequence[np.ndarray], wanted: Sequence[int]) -> list[np.ndarray] | None:
        """The normalised product of all factors on each wanted scope, in one pass back; None if it is all zero."""
        values = self._forward(factors, contract, keep_all=True)
        if values[-1] > _TINY:
            rest = self._backward(values, wanted, contract)
            return [rest[i] * values[i] / values[-1] for i in wanted]
        values = self._forward(list(map(logarithm, factors)), contract_logs, keep_all=True)
        if values[-1] == -np.inf:
            return None
        rest = self._backward(values, wanted, contract_logs)
        return [np.exp(rest[i] + values[i] - values[-1]) for i in wanted]

    @cached_property
    def homes(self) -> dict[str, int]:
        """For each variable, the smallest scope that holds it. Its marginal is cheapest there."""
        by_size = sorted(range(len(self.scopes)), key=self._cells.__getitem__, reverse=True)
        return {variable: i for i in by_size for variable in self.scopes[i]}

    @cached_property
    def _letters(self) -> list[tuple[str, str, str]]:
        """Each step's two inputs and its result, as einsum names their axes."""
        spelt = []
        for (left, right), scope in zip(self.steps, self.scopes[self._unit + 1 :], strict=True):
            first, second = self.scopes[left], self.scopes[right]
            letter = dict(zip(dict.fromkeys(first + second), _LETTERS, strict=False)).__getitem__
            spelt.append((_LETTERS[: len(first)], "".join(map(letter, second)), "".join(map(letter, scope))))
        return spelt

    @cached_property
    def _formulas(self) -> list[str]:
        return [f"{first},{second}->{result}" for first, second, result in self._letters]

    def _forward(
        self, factors: Sequence[np.ndarray], step: Callable[..., np.ndarray], keep_all: bool
    ) -> list[np.ndarray]:
        one = np.array(1.0 if step is contract else 0.0)
        values = [*factors, one]
        for (left, right), formula in zip(self.steps, self._formulas, strict=True):
            values.append(step(formula, values[left], values[right]))
            if not keep_all:
                values[left] = values[right] = one
        return values

    def _backward(
        self, values: list[np.ndarray], wanted: Sequence[int], step: Callable[..., np.ndarray]
    ) -> dict[int, np.ndarray]:
        """For each wanted scope, the product of all the factors that did not go into it."""
        needed = set(wanted)
        kept = frozenset(needed)
        for out, (left, right) in enumerate(self.steps, self._unit + 1):
            if left in needed or right in needed:
                needed.add(out)
        rest = {len(values) - 1: values[self._unit]}
        for out in range(len(values) - 1, self._unit, -1):
            if out not in needed:
                continue
            (left, right), (first, second, result) = (
                self.steps[out - self._unit - 1],
                self._letters[out - self._unit - 1],
            )
            above = rest[out] if out in kept else rest.pop(out)
            for factor, partner, axes, partner_axes in ((left, right, first, second), (right, left, second, first)):
                if factor not in needed:
                    continue
                if partner != self._unit:
                    rest[factor] = step(f"{result},{partner_axes}->{axes}", above, values[partner])
                else:  # An axis that was summed out alone comes back with the same value along it.
                    shape = [
                        size if axis in result else 1 for axis, size in zip(axes, values[factor].shape, strict=True)
                    ]
                    rest[factor] = np.broadcast_to(above.reshape(shape), values[factor].shape)
        return rest

    def _multiply(self, bucket: list[int], summed: str | None) -> int:
        """Multiply factors, small and unbatched ones first, and sum a variable out in the last step."""
        if len(bucket) > 2:
            bucket.sort(key=lambda i: (BATCH in self.scopes[i], self._cells[i]))
        elif len(bucket) == 1 and summed is not None:
            bucket.append(self._unit)
        result = bucket[0]
        for position, other in enumerate(bucket[1:], 2):
            both = dict.fromkeys(self.scopes[result] + self.scopes[other])
            if position == len(bucket) and summed is not None:
                del both[summed]
            if BATCH in both:
                both[BATCH] = both.pop(BATCH)
            summed_states = self._sizes[summed] if summed and summed not in both else 1
            result = self._add(result, other, tuple(both), summed_states)
        return result

    def _add(self, left: int, right: int, scope: Scope, summed: int = 1) -> int:
        batched = scope[-1:] == (BATCH,)
        cells = math.prod(map(self._sizes.__getitem__, scope[:-1] if batched else scope))
        if cells > QUERY_CELLS or len(scope) >= len(_LETTERS):
            raise TooDenseError
        # Moving the cells takes longer than the arithmetic, which matrix products do fast.
        inputs = [self._cells[i] * (_TYPICAL_BATCH if BATCH in self.scopes[i] else 1) for i in (left, right)]
        self.cost += sum(inputs) + cells * (1 + summed / 10) * (_TYPICAL_BATCH if batched else 1)
        if batched:
            self.width = max(self.width, cells, *(self._cells[i] for i in (left, right) if BATCH in self.scopes[i]))
        self.steps.append((left, right))
        self.scopes.append(scope)
        self._cells.append(cells)
        return len(self.scopes) - 1


def _orders(
    scopes: Sequence[Scope], sizes: Mapping[str, int], keep: Scope
) -> Iterator[tuple[Callable[[], list[str]], float]]:
    """Ways to an order, each with the cost of a plan from which it is worth trying."""
    variables = {variable for scope in scopes for variable in scope}
    weight = {variable: round(1000 * math.log(sizes[variable])) for variable in variables - {BATCH}}
    unbatched = [scope[:-1] if scope[-1:] == (BATCH,) else scope for scope in scopes] if BATCH in variables else scopes
    yield lambda: smallest_first(unbatched, weight, keep), 0
    if BATCH in variables:  # This one puts off the factors that have a batch axis.
        yield (
            lambda: smallest_first(scopes, weight | {BATCH: round(1000 * math.log(_TYPICAL_BATCH))}, (*keep, BATCH)),
            0,
        )
    yield lambda: least_fill_first(unbatched, sizes, keep, weighted=True), _CELLS_A_VARIABLE * len(variables)
    yield lambda: least_fill_first(unbatched, sizes, keep, weighted=False), 4 * _CELLS_A_VARIABLE * len(variables)


def _can_underflow(factors: Sequence[np.ndarray]) -> bool:
    """Whether any product of entries that are not zero could be too small to trust."""
    return sum(math.log(np.min(factor, where=factor > 0, initial=1)) for factor in factors) < math.log(_TINY)
