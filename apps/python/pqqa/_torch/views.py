"""Tensors as core/record sees them: strided views of a storage."""

from collections.abc import Callable
from typing import Any

import torch
from torch import Tensor
from torch.multiprocessing.reductions import StorageWeakRef

# In the order of record::Type.
_TYPES = {
    dtype: number
    for number, dtype in enumerate(
        [torch.bool, torch.uint8, torch.int8, torch.int16, torch.int32, torch.int64]
        + [torch.float16, torch.bfloat16, torch.float32, torch.float64]
    )
}


def _storage_of(tensor: Any) -> Any:
    if hasattr(tensor, "untyped_storage"):
        return tensor.untyped_storage()
    return tensor.storage().untyped()  # before torch 2


class View:
    """It keeps the tensor, and so its memory, alive. A sparse one has no identity."""

    def __init__(self, tensor: Tensor) -> None:
        self._tensor = tensor
        self.type = _TYPES.get(tensor.dtype, len(_TYPES))
        if tensor.device.type != "cpu":
            self.type = len(_TYPES)
        self.sizes = tuple(tensor.shape)
        self.identity, self.address, self.capacity = 0, 0, tensor.numel()
        if tensor.layout == torch.strided:
            storage = _storage_of(tensor)
            self.identity, self.address = storage._cdata, storage.data_ptr()
            self.capacity = storage.nbytes() // tensor.element_size()
            self.strides, self.offset = tensor.stride(), tensor.storage_offset()

    def watch(self) -> Callable[[], Any]:
        expired: Callable[[], Any] = StorageWeakRef(_storage_of(self._tensor)).expired
        return expired

    def entries(self) -> tuple[Any, Any]:
        sparse = self._tensor.detach()
        if not sparse.is_sparse:
            sparse = sparse.to_sparse()
        if sparse.dense_dim() > 0:
            sparse = sparse.to_dense().to_sparse()
        sparse = sparse.coalesce()
        places = 0
        for indices, length in zip(sparse.indices(), self.sizes, strict=True):
            places = places * length + indices
        return torch.as_tensor(places).numpy(), sparse.values().double().contiguous().numpy()


def content_of(value: Any) -> Any:
    """An argument as None, a float, a string, a tuple of sizes, a View or a list of them."""
    if isinstance(value, Tensor):
        return View(value)
    if isinstance(value, int | float):
        return float(value)
    if isinstance(value, list | tuple):
        if all(isinstance(item, int) for item in value):
            return tuple(map(int, value))
        return [View(item) for item in value if isinstance(item, Tensor)]
    return value if isinstance(value, str) else None
