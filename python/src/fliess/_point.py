"""A model at one state. A filter calls this for each sample, so little is done for each call."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np

from fliess import _arrays, _frames
from fliess._arrays import Array
from fliess._convert import double, from_names, optional
from fliess._jvm import Java, java_class
from fliess._simulation import heartbeat

WithJacobian: TypeAlias = tuple[Array, Array, Array]
"""A value, and its derivatives by the state and by the input."""

_FLOAT = np.dtype(np.float64)


class PointMaps:
    """The rates, steps and outputs of a Java model."""

    def __init__(self, model: Java) -> None:
        java = java_class("simulation.internal.python.PointArrays")(model, heartbeat())
        self._rates, self._step, self._outputs = java.rates, java.step, java.outputs
        self._states, self._inputs = from_names(model.stateNames()), from_names(model.inputNames())
        self._start = optional(model.startTime()) or 0.0

    def rates(self, x: Any, u: Any, t: Any, jacobian: bool) -> Array | WithJacobian:
        x, u = _vector(x, self._states, "x"), _vector(u, self._inputs, "u")
        return self._parts(self._rates(x, u, self._time(t), bool(jacobian)), jacobian)

    def step(self, x: Any, u: Any, dt: Any, t: Any, jacobian: bool) -> Array | WithJacobian:
        x, u = _vector(x, self._states, "x"), _vector(u, self._inputs, "u")
        span = dt if type(dt) is float else double(dt, "dt")
        return self._parts(self._step(x, u, span, self._time(t), bool(jacobian)), jacobian)

    def outputs(self, x: Any, u: Any, t: Any) -> Array:
        x, u = _vector(x, self._states, "x"), _vector(u, self._inputs, "u")
        return _arrays.from_vector(self._outputs(x, u, self._time(t)))

    def _time(self, t: Any) -> float:
        return self._start if t is None else t if type(t) is float else double(t, "t")

    def _parts(self, java: Java, jacobian: bool) -> Array | WithJacobian:
        flat, n = _arrays.from_vector(java), len(self._states)
        if not jacobian:
            return flat
        by_input = flat[n + n * n :].reshape(n, len(self._inputs))
        return flat[:n], flat[n : n + n * n].reshape(n, n), by_input


def _vector(values: Any, names: Sequence[str], what: str) -> list[float]:
    if type(values) is np.ndarray and values.dtype is _FLOAT and values.ndim == 1:
        return values.tolist()  # type: ignore[no-any-return]
    if isinstance(values, float):
        return [values]
    if type(values) in (list, tuple) and all(type(v) in (float, int) for v in values):
        return list(map(float, values))
    if values is None:
        return []
    array = _arrays.floats(_frames.in_order(values, names, what, one_row=True), what)
    if array.size not in (1, *array.shape):
        raise ValueError(f"{what} has shape {array.shape}. Give one value for each of {names}.")
    return array.ravel().tolist()
