"""Matrices, labelled pairs and given solutions as the arrays that the library takes."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Indices = NDArray[np.int32]
Reals = NDArray[np.float64]


class Entries(NamedTuple):
    """The entries of a matrix. A position may come up more than once."""

    shape: tuple[int, int]
    rows: Indices
    columns: Indices
    values: Reals


def as_indices(values: Any) -> Indices:
    return np.ascontiguousarray(values, dtype=np.int32)


def as_reals(values: Any, what: str) -> Reals:
    try:
        array = np.asarray(values)
        if array.dtype.kind in "biufO":
            return np.asarray(array, dtype=np.float64, order="C")
    except (TypeError, ValueError) as error:
        raise TypeError(f"{what} must be real numbers: {error}") from None
    raise TypeError(f"{what} must be real numbers, not of type {array.dtype}")


def is_sparse(matrix: object) -> bool:
    return hasattr(matrix, "tocoo")


def entries_of(matrix: Any, what: str) -> Entries:
    """Those that are not 0, each position once. The matrix is SciPy's, or like a NumPy array."""
    if not is_sparse(matrix):
        matrix = as_reals(matrix, what)
    if len(matrix.shape) != 2:
        raise ValueError(f"{what} must have two axes, but has the shape {matrix.shape}")
    if is_sparse(matrix):
        matrix = matrix.tocsr(copy=True)
        matrix.sum_duplicates()
        matrix.eliminate_zeros()
        matrix = matrix.tocoo()
        rows, columns, values = matrix.row, matrix.col, as_reals(matrix.data, what)
    else:
        rows, columns = np.nonzero(matrix)
        values = matrix[rows, columns]
    return Entries(matrix.shape, as_indices(rows), as_indices(columns), values)


def square_entries_of(matrix: Any, what: str) -> Entries:
    entries = entries_of(matrix, what)
    if entries.shape[0] != entries.shape[1]:
        raise ValueError(f"{what} must be square, but has the shape {entries.shape}")
    return entries


def number_pairs(
    pairs: Sequence[Sequence[Hashable]], known: Iterable[Hashable] | None = None
) -> tuple[list[Hashable], Indices, Indices]:
    """The labels, by default in the order in which they come up, and each pair's two numbers."""
    ends = [pair[0] for pair in pairs], [pair[1] for pair in pairs]
    if known is None:
        known = dict.fromkeys(chain.from_iterable(zip(*ends, strict=True)))
    numbers = {label: number for number, label in enumerate(known)}
    firsts, seconds = (np.fromiter(map(numbers.__getitem__, end), np.int32) for end in ends)
    return list(numbers), firsts, seconds


def require_pairs(keys: Iterable[object], what: str) -> None:
    for key in keys:
        if not isinstance(key, tuple) or len(key) != 2:
            raise TypeError(f"the keys of {what} must be pairs, but one is {key!r}")


def in_order(given: Any, labels: Sequence[Hashable], what: str) -> Reals:
    """A number for each label, from a mapping or from a sequence in the labels' order."""
    if hasattr(given, "keys"):
        mapping: Mapping[Hashable, Any] = given
        try:
            given = [mapping[label] for label in labels]
        except KeyError as error:
            raise ValueError(f"{what} has no value for {error}") from None
    values = as_reals(given, what)
    if values.shape != (len(labels),):
        raise ValueError(f"{what} must have {len(labels)} values, but has the shape {values.shape}")
    return values


def as_labels(values: Reals, what: str) -> Reals:
    if not np.all((values == np.rint(values)) & (np.abs(values) < 2**31)):
        raise ValueError(f"{what} must hold whole numbers of 32 bits")
    return values
