"""A model at one state. A filter calls this for each sample, so little is done for each call."""

import threading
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


class PointMaps(threading.local):
    """The rates, steps and outputs of a Java model. Each thread gets a buffer of its own."""

    def __init__(self, model: Java) -> None:
        self._states, self._inputs = from_names(model.stateNames()), from_names(model.inputNames())
        self._start = optional(model.startTime()) or 0.0
        n, m = len(self._states), len(self._inputs)
        sizes = np.cumsum([n, m, 2, n, n * n, n * m])
        shared = np.empty(sizes[-1])
        self._x, self._u, self._times, value, by_x, by_u = np.split(shared, sizes[:-1])
        self._value, self._by_x, self._by_u = value, by_x.reshape(n, n), by_u.reshape(n, m)
        kind = java_class("simulation.internal.python.PointBuffer")
        java = kind(model, heartbeat(), _arrays.view(shared))
        self._rates = java.rates, java.ratesWithJacobian
        self._step = java.step, java.stepWithJacobian
        self._outputs = java.outputs

    def rates(self, x: Any, u: Any, t: Any, jacobian: bool) -> Array | WithJacobian:
        self._put(x, u, t)
        self._rates[bool(jacobian)]()
        return self._result(jacobian)

    def step(self, x: Any, u: Any, dt: Any, t: Any, jacobian: bool) -> Array | WithJacobian:
        self._put(x, u, t)
        self._times[1] = dt if isinstance(dt, float) else double(dt, "dt")
        self._step[bool(jacobian)]()
        return self._result(jacobian)

    def outputs(self, x: Any, u: Any, t: Any) -> Array:
        self._put(x, u, t)
        return _arrays.from_vector(self._outputs())

    def _put(self, x: Any, u: Any, t: Any) -> None:
        self._x[:] = _vector(x, self._states, "x")
        self._u[:] = _vector(u, self._inputs, "u")
        self._times[0] = self._start if t is None else t if isinstance(t, float) else double(t, "t")

    def _result(self, jacobian: bool) -> Array | WithJacobian:
        value = self._value.copy()
        return (value, self._by_x.copy(), self._by_u.copy()) if jacobian else value


def _vector(values: Any, names: Sequence[str], what: str) -> Any:
    """One number for each name. The usual kinds are passed quickly."""
    if type(values) is np.ndarray and values.dtype is _FLOAT and values.ndim == 1:
        vector: Any = values
    elif isinstance(values, float | int):
        vector = (values,)
    elif type(values) in (list, tuple) and all(isinstance(v, float | int) for v in values):
        vector = values
    else:
        table = () if values is None else _frames.in_order(values, names, what, one_row=True)
        vector = _arrays.floats(table, what)
        if vector.size not in (1, *vector.shape):
            raise ValueError(f"{what} has shape {vector.shape}. Give a flat list of values.")
        vector = vector.ravel()
    if len(vector) != len(names):
        listed = ", ".join(names)
        raise ValueError(f"{what} has {len(vector)} value(s). Give one for each of [{listed}].")
    return vector
