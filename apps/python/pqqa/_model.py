"""Mathematical programs."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from pqqa import _files, _milp, _native
from pqqa._arrays import Reals, in_order
from pqqa._call import Call
from pqqa._messages import warn
from pqqa._options import Options
from pqqa._result import Result

if TYPE_CHECKING:
    from typing_extensions import Unpack

_RUNAWAY = 1e11


def _warn_of_runaway(values: Reals, names: Sequence[str], lows: Reals, highs: Reals) -> None:
    is_free = np.isinf(np.where(values > 0, highs[: len(values)], lows[: len(values)]))
    for variable in np.flatnonzero(is_free & (np.abs(values) >= _RUNAWAY))[:1]:
        warn(f"{names[variable]} is {values[variable]:.3g}; the model may be unbounded")


def model(
    c: Any,
    *,
    integrality: Any = None,
    bounds: Any = None,
    constraints: Any = None,
    maximize: bool | None = None,
    initial: Any = None,
    reading: _files.Reading | None = None,
    **options: Unpack[Options],
) -> Result[Any]:
    """Solves a program with binary, integer and real variables. Check `feasible` in the result.

    c: the costs, of which c @ x is minimised; the solution is then an array. Or the path of an LP,
        MPS or OPB file, for which it is a dict by the variables' names.
    integrality, bounds, constraints: as for scipy.optimize.milp, so variables are real and at least
        0 by default. Tuples (lb, ub) and (A, lb, ub) do without SciPy.
    maximize: by default False for arrays, and what a file says.
    initial: a solution to start from. The result is never worse.
    reading: the file's `format` and `encoding`.
    options: see `Options`.
    """
    call = Call("model", options)
    is_file = _files.is_file(c, reading)
    if is_file:
        if any(argument is not None for argument in (integrality, bounds, constraints)):
            raise TypeError("integrality, bounds and constraints apply only to arrays")
        text: dict[str, Any] = dict(reading or {})
        layout = text.pop("format", "auto")
        (program,) = _files.read(_native.read_model, c, text, layout)
        size, switched = None, np.zeros(0, dtype=int)
    else:
        program, size, switched = _milp.from_arrays(c, integrality, bounds, constraints)
    if maximize is not None:
        program.maximize = bool(maximize)
    names, lows, highs = program.variables()
    names = names[:size]

    def decode(values: Reals) -> Any:
        return dict(zip(names, values.tolist(), strict=True)) if is_file else values[:size]

    if initial is not None:
        initial = in_order(initial, names, "initial")
        initial = np.concatenate([initial, initial[switched] != 0])
    instance = _files.name_of(c) if is_file else "arrays"
    result = call.run(program.into_task(), instance, decode, initial)
    _warn_of_runaway(in_order(result.solution, names, "the solution"), names, lows, highs)
    return result
