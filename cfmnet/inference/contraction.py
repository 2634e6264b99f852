"""One step of variable elimination: multiply two arrays and sum some axes out, as `numpy.einsum` writes it."""

import math

import numpy as np

_SMALL = 4_000
"""Up to this product of the two sizes, einsum's short start-up matters more than its slow loops."""


def contract(formula: str, left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """Large steps are rearranged into matrix products, which are many times faster."""
    if left.size * right.size <= _SMALL or left.size + right.size <= 600:
        return np.asarray(np.einsum(formula, left, right))
    first, second, result = _letters(formula)
    left, first = _summed_alone(left, first, second + result)
    right, second = _summed_alone(right, second, first + result)
    size = dict(zip(first + second, left.shape + right.shape, strict=True))
    # The larger array decides the order of the shared axes, so that it is the less likely to be copied.
    shared = [axis for axis in (first if left.size >= right.size else second) if axis in first and axis in second]
    kept, summed = [axis for axis in shared if axis in result], [axis for axis in shared if axis not in result]
    rows, columns = [axis for axis in first if axis not in second], [axis for axis in second if axis not in first]

    def grouped(array: np.ndarray, letters: str, *groups: list[str]) -> np.ndarray:
        moved = array.transpose([letters.index(axis) for group in groups for axis in group])
        return moved.reshape([math.prod(size[axis] for axis in group) for group in groups])

    cells = [math.prod(size[axis] for axis in group) for group in (kept, rows, summed, columns)]
    if cells[0] == 1 or (cells[2] > 1 and math.prod(cells[1:]) >= 200):
        product = grouped(left, first, kept, rows, summed) @ grouped(right, second, kept, summed, columns)
        order = kept + rows + columns
    elif cells[0] >= max(cells[1:]):
        # Many tiny matrices: the long axis goes innermost.
        arrays = grouped(left, first, rows, summed, kept), grouped(right, second, summed, columns, kept)
        product, order = np.einsum("rsk,sck->rck", *arrays), rows + columns + kept
    else:
        arrays = grouped(left, first, kept, summed, rows), grouped(right, second, kept, summed, columns)
        wide = cells[3] >= cells[1]
        product = np.einsum("ksr,ksc->krc" if wide else "ksr,ksc->kcr", *arrays)
        order = kept + (rows + columns if wide else columns + rows)
    return np.asarray(product.reshape([size[axis] for axis in order]).transpose(list(map(order.index, result))))


def contract_logs(formula: str, left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """The same on logarithms, which cannot underflow."""
    first, second, result = _letters(formula)
    axes = "".join(dict.fromkeys(result + first + second))

    def spread(array: np.ndarray, letters: str) -> np.ndarray:
        moved = array.transpose([letters.index(axis) for axis in axes if axis in letters])
        return moved.reshape([array.shape[letters.index(axis)] if axis in letters else 1 for axis in axes])

    total, summed = spread(left, first) + spread(right, second), tuple(range(len(result), len(axes)))
    if not summed:
        return np.asarray(total)
    top = total.max(axis=summed, keepdims=True)
    top = np.where(np.isfinite(top), top, 0)
    return np.asarray(logarithm(np.exp(total - top).sum(axis=summed)) + top.squeeze(summed))


def logarithm(array: np.ndarray) -> np.ndarray:
    """Minus infinity for zero, without a warning."""
    with np.errstate(divide="ignore"):
        return np.asarray(np.log(np.maximum(array, 0)))


def from_logs(logs: np.ndarray, axes: tuple[int, ...] | None = None) -> np.ndarray:
    """Back from logarithms, up to a factor that makes the largest entry along these axes 1."""
    top = logs.max(axis=axes, keepdims=True)
    return np.asarray(np.exp(logs - np.where(np.isfinite(top), top, 0)))


def _letters(formula: str) -> list[str]:
    return formula.replace("->", ",").split(",")


def _summed_alone(array: np.ndarray, letters: str, needed: str) -> tuple[np.ndarray, str]:
    kept = "".join(axis for axis in letters if axis in needed)
    return (array, letters) if kept == letters else (np.asarray(np.einsum(f"{letters}->{kept}", array)), kept)
