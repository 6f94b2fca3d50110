"""Shows each of torch's operations to core/record, whose rules write the tape."""

import functools
from collections.abc import Callable, Mapping
from typing import Any

import torch
from torch import Tensor
from torch.utils._python_dispatch import TorchDispatchMode

from pqqa._arrays import Reals
from pqqa._torch.functions import Functions
from pqqa._torch.views import View, content_of


def _serial_numbers(value: Any, first: int) -> Any:
    """In place of a tensor, a list of tensors or a number."""
    if isinstance(value, Tensor):
        numbers = torch.arange(first, first + value.numel(), dtype=torch.float64, device="cpu")
        return numbers.view(value.shape)
    if not isinstance(value, list | tuple):
        return float(first)
    numbered = []
    for tensor in value:
        numbered.append(_serial_numbers(tensor, first))
        first += tensor.numel()
    return numbered


@functools.cache
def _composite_key(operator: Any) -> Any:
    """The dispatch key of a kernel that is written in other operations, if there is one."""
    if any(result.alias_info is not None for result in operator._schema.returns):
        return None
    name = f"{operator._schema.name}.{operator._schema.overload_name}".rstrip(".")
    key = torch._C.DispatchKey.CompositeExplicitAutograd
    return key if torch._C._dispatch_has_kernel_for_dispatch_key(name, key) else None


class Operation:
    """See record::Operation."""

    def __init__(
        self, operator: Any, args: Any, kwargs: dict[str, Any], watch: Callable[[], Any]
    ) -> None:
        self._operator, self._args, self._kwargs, self._watch = operator, args, kwargs, watch
        self.name = operator._schema.name
        self.arguments = []
        self._given = {}
        for place, declared in enumerate(operator._schema.arguments):
            name = declared.name
            value = args[place] if place < len(args) else kwargs.get(name, declared.default_value)
            is_written = declared.alias_info is not None and declared.alias_info.is_write
            self._given[name] = value
            self.arguments.append((name, content_of(value), is_written))
        self.result: Any = None

    def _keep(self, result: Any) -> list[View]:
        self.result = result
        results = result if isinstance(result, tuple) else (result,)
        return [View(item) for item in results if isinstance(item, Tensor)]

    def run(self) -> list[View]:
        return self._keep(self._operator(*self._args, **self._kwargs))

    def run_watched(self) -> list[View]:
        key = _composite_key(self._operator)
        if key is None:
            return self.run()
        with self._watch():
            result = self._operator._op_dk(key, *self._args, **self._kwargs)
        return self._keep(result)

    def replay(self, firsts: Mapping[str, int]) -> Any:
        args, kwargs = [], {}
        for declared, (name, _, is_written) in zip(
            self._operator._schema.arguments, self.arguments, strict=True
        ):
            value = self._given[name]
            if name in firsts or is_written:
                value = _serial_numbers(value, firsts.get(name, 0))
            if declared.kwarg_only:
                kwargs[name] = value
            else:
                args.append(value)
        return self._operator(*args, **kwargs).long().contiguous().numpy()

    def places_read_by(self, reader: str) -> Any:
        names = ["indices"] if reader == "index" else ["dim", "index"]
        places = _serial_numbers(self._given["self"], 0)
        read = getattr(torch.ops.aten, reader)(places, *(self._given[name] for name in names))
        return read.long().contiguous().numpy()


class _Watch(TorchDispatchMode):  # type: ignore[misc]
    def __init__(self, handle: Callable[[Any, Any, dict[str, Any]], Any]) -> None:
        super().__init__()
        self._handle = handle

    @classmethod
    def _should_skip_dynamo(cls) -> bool:
        """Otherwise torch imports its compiler, which takes seconds."""
        return False

    def __torch_dispatch__(self, func: Any, types: Any, args: Any = (), kwargs: Any = None) -> Any:
        return self._handle(func, args, kwargs or {})


class Recorder:
    """Runs the functions at one replica. `intercept` says whether the recording still goes on."""

    def __init__(
        self, functions: Functions, cells: Reals, intercept: Callable[[Operation], bool]
    ) -> None:
        self._functions = functions
        self._x = functions.decode(functions.as_cells(cells))
        self._intercept = intercept
        self._goes_on = True

    def variables(self) -> list[View]:
        return [View(x) for x in (self._x.values() if isinstance(self._x, dict) else [self._x])]

    def energy(self) -> View:
        return self._watched(self._functions.unchecked_energy)

    def constraint(self, index: int) -> View:
        return self._watched(functools.partial(self._functions.unchecked_values, index))

    def _watched(self, function: Callable[[Any], Tensor]) -> View:
        with torch.no_grad(), _Watch(self._handle):
            result = function(self._x)
        return View(result)

    def _handle(self, operator: Any, args: Any, kwargs: dict[str, Any]) -> Any:
        if not self._goes_on:
            return operator(*args, **kwargs)
        operation = Operation(operator, args, kwargs, lambda: _Watch(self._handle))
        self._goes_on = self._intercept(operation)
        return operation.result
