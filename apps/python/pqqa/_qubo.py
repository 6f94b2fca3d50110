"""Quadratic functions of binary variables or spins."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pqqa import _files, _native
from pqqa._arrays import (
    Indices,
    Reals,
    as_reals,
    in_order,
    number_pairs,
    require_pairs,
    square_entries_of,
)
from pqqa._call import Call
from pqqa._options import Options
from pqqa._result import Result

if TYPE_CHECKING:
    from typing_extensions import Unpack


class _Terms(NamedTuple):
    couplings: _native.Graph
    linear: Reals
    ising: bool
    offset: float = 0.0


def labels_of_bits(values: Reals, ising: bool, what: str) -> Reals:
    low = -1 if ising else 0
    if not np.isin(values, (low, 1)).all():
        raise ValueError(f"{what} must hold only {low} and 1")
    return np.asarray(values == 1, dtype=np.float64)


def bits_of_labels(labels: NDArray[Any], ising: bool) -> NDArray[Any]:
    return 2 * labels - 1 if ising else labels


def _split(size: int, rows: Indices, columns: Indices, values: Reals, ising: bool) -> _Terms:
    if not np.isfinite(values).all():
        raise ValueError("the coefficients must be finite")
    on_diagonal = rows == columns
    linear = np.bincount(rows[on_diagonal], values[on_diagonal], size).astype(np.float64)
    return _Terms(_native.graph(size, rows, columns, values), linear, ising)


def _read(path: Any, reading: _files.Reading, ising: bool) -> tuple[_Terms, Sequence[Hashable]]:
    table: dict[str, Any] = dict(reading)
    layout = table.pop("format", "auto"), table.pop("pairs", "auto")
    number = table.pop("problem", None)
    (problems,) = _files.read(_native.read_qubos, path, table, *layout, ising)
    if number is None and len(problems) == 1:
        number = 1
    if number not in range(1, len(problems) + 1):
        raise ValueError(
            f"{_files.name_of(path)}: pick one of its problems with reading={{'problem': N}}, "
            f"where N is from 1 to {len(problems)}"
        )
    *terms, names = problems[number - 1]
    return _Terms(*terms), _files.labels_of(names, terms[0].nodes)


def qubo(
    coefficients: Any,
    *,
    maximize: bool = False,
    ising: bool = False,
    offset: float = 0.0,
    initial: Any = None,
    reading: _files.Reading | None = None,
    **options: Unpack[Options],
) -> Result[Any]:
    """Minimises offset + the sum of Q[i, j] x[i] x[j] over all i and j, for x of 0 and 1.

    coefficients: Q as a NumPy or SciPy matrix, for which the solution is an array; or as a dict
        {(i, j): value} with any labels, or the path of a file, for which it is a dict.
    ising: x holds -1 and 1 instead, and Q[i, i] is the factor of x[i].
    initial: a solution to start from. The result is never worse.
    reading: what a file leaves open; see `Reading`.
    options: see `Options`.
    """
    call = Call("qubo", options)
    labels: Sequence[Hashable]
    is_matrix = False
    if _files.is_file(coefficients, reading):
        name = _files.name_of(coefficients)
        terms, labels = _read(coefficients, reading or {}, bool(ising))
    elif isinstance(coefficients, Mapping):
        name = "a dict"
        require_pairs(coefficients, "a QUBO")
        labels, rows, columns = number_pairs(list(coefficients))
        values = as_reals(list(coefficients.values()), "the coefficients")
        terms = _split(len(labels), rows, columns, values, bool(ising))
    else:
        name, is_matrix = "a matrix", True
        (size, _), rows, columns, values = square_entries_of(coefficients, "a QUBO's matrix")
        labels, terms = range(size), _split(size, rows, columns, values, bool(ising))

    def decode(found: NDArray[Any]) -> Any:
        bits = bits_of_labels(found, terms.ising)
        return bits if is_matrix else dict(zip(labels, bits.tolist(), strict=True))

    if initial is not None:
        initial = labels_of_bits(in_order(initial, labels, "initial"), terms.ising, "initial")
    constant = terms.offset + float(offset)
    if not np.isfinite(constant):
        raise ValueError(f"offset must be finite, not {offset}")
    task = _native.qubo(terms.couplings, terms.linear, terms.ising, constant, bool(maximize))
    return call.run(task, name, decode, initial, labels)
