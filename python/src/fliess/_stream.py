"""Evaluation on samples as they arrive."""

import re
from typing import Any

import jpype
import numpy as np
from numpy.typing import ArrayLike

from fliess import _arrays, _signal
from fliess._arrays import Array
from fliess._convert import from_names
from fliess._jvm import Java, guarded, warn

_FIGURE = re.compile(r"(?<=about )\S+")


class Stream:
    """A system running on samples as they arrive, in constant memory. For one thread at a time.

    Get one from the ``stream`` method of a plan or a windowed series.
    """

    def __init__(self, java: Java, inputs: int, outputs: int, *, warns: bool) -> None:
        self._java = java
        self._inputs, self._outputs = inputs, outputs
        self._u, self._y = jpype.JDouble[inputs], jpype.JDouble[outputs]
        self._warns = warns
        self._warned: set[str] = set()

    @guarded
    def push(self, t: ArrayLike, u: ArrayLike | None = None) -> Array:
        """Takes one sample, or a chunk of them, and gives the outputs at their times.

        One time gives shape (outputs,), and an array of times gives (samples, outputs).
        """
        times = _arrays.floats(t, "t")
        if times.ndim == 0:
            self._u[:] = _signal.rows(times, u, self._inputs, "u")[0].tolist()
            self._java.push(float(times), self._u, self._y)
            y = _arrays.from_vector(self._y)
        elif times.size == 0 and np.size(() if u is None else u) == 0:
            y = np.empty((0, self._outputs))
        else:
            values = _signal.rows(_arrays.times(times), u, self._inputs, "u")
            y = _arrays.from_response(self._java.push(_signal.sampled(times, values, "linear")))
        if self._warns:
            # A warning's figures grow as samples come, and it is still the same warning.
            kinds = {_FIGURE.sub("", text): text for text in from_names(self._java.warnings())}
            fresh = [text for kind, text in kinds.items() if kind not in self._warned]
            self._warned.update(kinds)
            warn(fresh)
        return y

    def __reduce__(self) -> tuple[Any, ...]:
        raise TypeError("a Stream cannot be copied or pickled. Start another from its plan.")
