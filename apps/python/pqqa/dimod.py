"""pqqa as a dimod sampler."""

import operator
import time
from collections.abc import Callable, Sequence
from typing import Any

import dimod
import numpy as np
from numpy.typing import NDArray

from pqqa import _native
from pqqa._arrays import Reals, as_indices, as_reals
from pqqa._call import Call
from pqqa._cqm import Translation
from pqqa._options import Options
from pqqa._qubo import bits_of_labels, labels_of_bits
from pqqa._result import Result

__all__ = ["PQQASampler"]

_OF_ONE_RUN = {"report", "solutions", "min_distance", "checkpoint", "checkpoint_interval", "resume"}
_OPTIONS = Options.__optional_keys__ - _OF_ONE_RUN
_LEAST_STEPS = 100
_LEAST_SECONDS = 1e-6


class PQQASampler(dimod.Sampler):  # type: ignore[misc]
    """Samples binary quadratic models, and constrained ones with `sample_cqm`.

    Each read is a run of its own, and gives that run's best solution. For the best answer in a
    given time, ask for one read.
    """

    @property
    def parameters(self) -> dict[str, list[str]]:
        return {name: [] for name in ["num_reads", "initial_states", *sorted(_OPTIONS)]}

    @property
    def properties(self) -> dict[str, Any]:
        return {"version": _native.version}

    def sample(
        self,
        bqm: Any,
        *,
        num_reads: int | None = None,
        seed: int | None = None,
        time_limit: float | None = None,
        initial_states: Any = None,
        **options: Any,
    ) -> Any:
        """Minimises a binary quadratic model, and returns a SampleSet.

        num_reads: by default, one for each initial state, or else one.
        seed: by default, a new one each time.
        time_limit: seconds for all reads together, conversion included. Without it or `steps`,
            the reads share the steps of one default run.
        initial_states: samples for the first reads to start from. None of those ends worse.
        options: those of `pqqa.Options`, for each read.

        After Ctrl-C there are fewer samples, and info["stop_reason"] is "interrupted".
        """
        reads = _Reads(num_reads, seed, time_limit, self.remove_unknown_kwargs(**options))
        ising = bqm.vartype is dimod.SPIN
        linear, (rows, columns, values), offset, labels = bqm.to_numpy_vectors(
            sort_labels=False, return_labels=True
        )
        couplings = _native.graph(
            len(labels), as_indices(rows), as_indices(columns), as_reals(values, "the biases")
        )
        task = _native.reducible_qubo(
            couplings, as_reals(linear, "the biases"), ising, float(offset)
        )
        starts = []
        if initial_states is not None:
            # As in dimod's own samplers, states of the other vartype are converted.
            states = _ordered(initial_states, labels)
            if not np.isin(states, (-1, 1)).all():
                states = 2 * labels_of_bits(states, False, "initial_states") - 1
            starts = list(labels_of_bits(states, True, "initial_states"))
        found, info = reads.run(task, lambda own: bits_of_labels(own, ising), starts)
        samples = found.astype(np.int8), labels
        return dimod.SampleSet.from_samples_bqm(samples, bqm, info=info)

    def sample_cqm(
        self,
        cqm: Any,
        *,
        num_reads: int | None = None,
        seed: int | None = None,
        time_limit: float | None = None,
        initial_states: Any = None,
        **options: Any,
    ) -> Any:
        """Minimises a constrained quadratic model, with the arguments of `sample`.

        Variables may be binary, spin, integer or real, and constraints hard or soft. Check
        `is_feasible` in the SampleSet.
        """
        reads = _Reads(num_reads, seed, time_limit, self.remove_unknown_kwargs(**options))
        translation, labels = Translation(cqm), list(cqm.variables)
        starts = []
        if initial_states is not None:
            starts = [translation.values_of(state) for state in _ordered(initial_states, labels)]
        found, info = reads.run(translation.task, translation.sample_of, starts)
        return dimod.SampleSet.from_samples_cqm((found, labels), cqm, info=info)


def _ordered(samples_like: Any, labels: Sequence[Any]) -> Reals:
    states, own_labels = dimod.as_samples(samples_like)
    columns = {label: column for column, label in enumerate(own_labels)}
    if columns.keys() != set(labels):
        raise ValueError("initial_states must have the same variables as the model")
    return as_reals(states[:, [columns[label] for label in labels]], "initial_states")


class _Reads:
    """Shares the budget out among the reads, and gives each a seed."""

    def __init__(
        self, count: int | None, seed: int | None, time_limit: float | None, options: dict[str, Any]
    ) -> None:
        if count is not None and operator.index(count) < 1:
            raise ValueError(f"num_reads must be 1 or more, not {count}")
        if time_limit is not None and not time_limit > 0:
            raise ValueError(f"time_limit must be a positive number of seconds, not {time_limit}")
        self._count = count
        self._deadline = None if time_limit is None else time.perf_counter() + time_limit
        self._seeds = np.random.default_rng(seed)
        self._options = options | {"report": False}

    def run(
        self,
        task: _native.Task,
        decode: Callable[[NDArray[Any]], NDArray[Any]],
        starts: Sequence[Reals],
    ) -> tuple[NDArray[Any], dict[str, Any]]:
        count = self._count or len(starts) or 1
        options = dict(self._options)

        def read(start: Reals | None, **own: Any) -> Result[NDArray[Any]]:
            return Call("sample", options | own).run(task, "a model", decode, start)

        if count > 1 and self._deadline is None and options.get("steps") is None:
            # Only a run knows its default, so one is stopped at once.
            pilot = read(None, callbacks=[lambda _: True], progress=False, trace=None)
            if pilot.stop_reason == "interrupted":
                return np.array([pilot.solution]), {"stop_reason": pilot.stop_reason}
            options["steps"] = max(pilot.options["steps"] // count, _LEAST_STEPS)
        samples: list[NDArray[Any]] = []
        reason = ""
        try:
            while len(samples) < count and reason not in ("interrupted", "callback"):
                done = len(samples)
                result = read(
                    starts[done] if done < len(starts) else None,
                    seed=int(self._seeds.integers(2**63)),
                    time_limit=self._share_of_time(count - done),
                )
                samples.append(result.solution)
                reason = result.stop_reason
        except KeyboardInterrupt:  # between two reads
            if not samples:
                raise
            reason = "interrupted"
        return np.array(samples), {"stop_reason": reason}

    def _share_of_time(self, reads_left: int) -> float | None:
        if self._deadline is None:
            return None
        return max((self._deadline - time.perf_counter()) / reads_left, _LEAST_SECONDS)
