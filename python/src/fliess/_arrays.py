"""NumPy arrays to and from Java. They cross as views of native memory, in one call each."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, TypeAlias

import jpype.nio
import numpy as np
from numpy.typing import ArrayLike, NDArray

from fliess._convert import is_number, to_list
from fliess._jvm import Java, java_class

Array: TypeAlias = NDArray[np.float64]


def floats(values: object, name: str) -> Array:
    """The values as float64. Whatever that would misread is refused."""
    if type(values) is np.ndarray and values.dtype == np.float64:
        return values
    parts = values if isinstance(values, list | tuple) else [values]
    if any(isinstance(part, np.ma.MaskedArray) and np.ma.is_masked(part) for part in parts):
        raise ValueError(f"{name} has masked values. Fill them, or leave those samples out.")
    try:
        array = np.asarray(values)
    except ValueError:
        raise ValueError(f"the rows of {name} differ in length. Give a full table.") from None
    kind = array.dtype.kind
    if kind == "c":
        raise ValueError(f"{name} is complex. Give real numbers, such as its real part.")
    if kind in "mM":
        raise ValueError(f"{name} holds dates or durations. Convert them to seconds.")
    if kind not in "biuf" and not (kind == "O" and all(map(is_number, array.flat))):
        raise ValueError(f"{name} holds something other than real numbers. Give numbers only.")
    return array.astype(np.float64, copy=False)


def times(values: ArrayLike, name: str = "t") -> Array:
    array = floats(values, name)
    if array.ndim != 1:
        raise ValueError(f"{name} has shape {array.shape}. Give the times as a flat array.")
    return array


def chosen_times(at: ArrayLike, t: ArrayLike) -> Array:
    """The times ``at``. One that equals a sample's in the coarser of their two types is that."""
    chosen, grid = floats(at, "at"), times(t)
    coarse = max(precision(at), precision(t), key=lambda kind: kind.eps).dtype
    if coarse == np.float64 or grid.size == 0:
        return chosen
    after = np.searchsorted(grid, chosen).clip(max=grid.size - 1)
    before = (after - 1).clip(min=0)
    nearest = grid[np.where(chosen - grid[before] < grid[after] - chosen, before, after)]
    with np.errstate(over="ignore"):
        return np.where(nearest.astype(coarse) == chosen.astype(coarse), nearest, chosen)


def precision(values: ArrayLike) -> np.finfo[Any]:
    """That of the values' own type, if it is less than float64's."""
    kind = np.asarray(values).dtype
    return np.finfo(kind if kind.kind == "f" and kind.itemsize < 8 else np.float64)


def to_vector(values: Array) -> Java:
    return buffers().vector(view(values))


def to_matrix(values: Array) -> Java:
    return buffers().matrix(view(values), *values.shape)


def from_vector(values: Java) -> Array:
    return np.array(values, dtype=np.float64)


def from_columns(columns: Iterable[Java], samples: int) -> Array:
    """Java's [channel][sample] as (samples, channels)."""
    rows = list(columns)
    result = np.empty((len(rows), samples))
    buffers().write(jpype.JDouble[:, :](rows), view(result))
    return result.T


def from_responses(responses: Java, samples: int, outputs: int) -> tuple[Array, list[str]]:
    """The outputs as (responses, samples, outputs), and the warnings that they carry."""
    count = responses.size()
    y = np.empty((count, outputs, samples))
    warned = buffers().write(responses, view(y))
    messages = []
    if not warned.isEmpty():
        first = int(warned.get(0))
        place = f"{warned.size()} of {count} trajectories have warnings; number {first}: "
        messages = [place * (count > 1) + str(text) for text in responses.get(first).warnings()]
    return y.swapaxes(1, 2), messages


def from_response(response: Java) -> Array:
    y, _ = from_responses(to_list([response]), response.samples(), response.outputs())
    return y.reshape(y.shape[1:])


def view(values: Array) -> Java:
    """A Java buffer over the array's own memory, or over a copy if that is not in C order."""
    if values.size == 0:
        return java_class("java.nio.ByteBuffer").allocate(0)
    return jpype.nio.convertToDirectBuffer(np.ascontiguousarray(values).reshape(-1))


def buffers() -> Java:
    return java_class("evaluation.internal.Buffers")
