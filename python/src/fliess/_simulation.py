"""Long runs of a model. A run may take under a millisecond, so little is done for each call."""

from __future__ import annotations

import functools
import math
import os
import threading
import types
from collections.abc import Mapping
from typing import Any, NamedTuple

import jpype
import numpy as np
from numpy.typing import ArrayLike

from fliess import _arrays, _frames, _signal
from fliess._arrays import Array
from fliess._convert import from_names, optional, to_path
from fliess._jvm import Java, guarded, java_class, patiently, warn
from fliess._plan import Options, to_options
from fliess._response import Response
from fliess._signal import Hold, Input, Signals
from fliess._table import Table

# The runs of a batch or a sweep that are named in warnings of each kind.
_MOST_NAMED = 5

# A model with more states takes long to compile, and Ctrl-C would not be seen meanwhile.
_MOST_DIRECT = 200

_NAN = np.array(np.nan).tobytes()

_FIGURES = "final", "min", "max", "rms", "overshoot", "peak_time", "rise_time", "settling_time"


class Names(NamedTuple):
    inputs: tuple[str, ...]
    outputs: tuple[str, ...]
    states: tuple[str, ...]


def names_of(model: Java) -> Names:
    return Names(*map(from_names, (model.inputNames(), model.outputNames(), model.stateNames())))


def simulate(
    model: Java,
    names: Names,
    t: ArrayLike,
    u: Input,
    hold: Hold,
    at: ArrayLike | None,
    sweep: Mapping[str, ArrayLike],
    options: Options,
    *,
    by_row: bool,
) -> Response:
    """The response of a Java model for the whole time. A sweep ``by_row`` is a table of cases."""
    estimated = bool(options.get("error_estimate", True))
    on_main = threading.current_thread() is threading.main_thread()
    try:
        settings = _settings(on_main, **options)
    except TypeError:  # A setting that cannot be hashed, such as an array of no dimensions.
        settings = _settings.__wrapped__(on_main, **options)
    signals = _signal.signals(t, u, names.inputs, hold, any_grid=True)
    chosen = signals.times if at is None else _arrays.chosen_times(at, t)
    values = {name: _swept(name, given) for name, given in sweep.items()}
    if values and signals.batched:
        raise ValueError("a sweep takes one input, and u is a batch. Loop over one of the two.")
    rows = None if at is None else _arrays.times(np.atleast_1d(chosen), "at").copy()
    times = chosen.copy()
    job = _Job(model, settings, names, signals, rows, values, by_row)

    # A function may not give the same values twice, so its states cannot wait until they are read.
    eager, outputs = signals.stop is not None, len(names.outputs)
    solved = job.run(with_states=eager)
    table, (steps, events, troubled) = job.read(solved, times.shape, eager, estimated)
    y = table[0, ..., :outputs]
    if estimated:
        rounding, error = table[1, ..., :outputs], table[2, ..., :outputs]
    else:
        rounding, error = np.zeros(y.shape), np.ndarray(y.shape, float, _NAN, 0, (0,) * y.ndim)
    trusted_until, messages, failures = _troubles(solved, job) if troubled else (None, (), {})
    warn(messages)
    return Response(
        times,
        y,
        names.outputs,
        np.zeros(y.shape),
        rounding,
        error,
        trusted_until,
        messages,
        names.states,
        int(steps),
        int(events),
        job.combinations(),
        failures,
        table[0, ..., outputs:] if eager else functools.partial(_states, job, times.shape),
        functools.partial(_summary, job, times.reshape(-1)[-1:].copy()),
    )


class _Job(NamedTuple):
    model: Java
    settings: Java
    names: Names
    signals: Signals
    at: Array | None
    sweep: Mapping[str, Array]
    by_row: bool

    @property
    def many(self) -> bool:
        return self.signals.batched or bool(self.sweep)

    def run(self, *, with_states: bool) -> Java:
        """The solutions. A small run stays on the calling thread, unless it calls back."""
        at = None if self.at is None else _arrays.to_vector(self.at)
        stop = self.signals.stop
        if not self.many:
            given = self.model, self.settings, with_states, self.signals.java, at
            single = buffers().run
            direct = stop is None and len(self.names.states) <= _MOST_DIRECT
            return single(*given) if direct else patiently(single, *given, stop=stop)
        simulator = java_class("simulation.Simulator").of(self.model, self.settings)
        args = [self.signals.java if self.signals.batched else self.signals.java.get(0)]
        if self.sweep:
            args.append(java_class("java.util.LinkedHashMap")())
            for name, values in self.sweep.items():
                args[1].put(name, _arrays.to_vector(values))
        kind = "cases" if self.by_row else "sweep" if self.sweep else "simulate"
        runner = simulator.withStates() if with_states else simulator
        method = getattr(runner, kind if at is None else kind + "At")
        return buffers()(patiently(method, *args, *[at] * (at is not None), stop=stop))

    def read(
        self, solved: Java, shape: tuple[int, ...], with_states: bool, with_errors: bool
    ) -> tuple[Array, list[float]]:
        """The values and perhaps their two errors, along the first axis; and the three counts."""
        columns = len(self.names.outputs) + len(self.names.states) * with_states
        runs = (solved.runs(),) if self.many else ()
        leading, rows = (1 + 2 * with_errors, *runs), math.prod(shape)
        flat = np.empty(math.prod(leading) * columns * rows + 3)
        solved.write(columns, rows, with_errors, _arrays.view(flat))
        table = flat[:-3].reshape(*leading, columns, rows).swapaxes(-1, -2)
        return table.reshape(*leading, *shape, columns), flat[-3:].tolist()

    def combinations(self) -> dict[str, Array]:
        if self.by_row or not self.sweep:
            return {name: column.copy() for name, column in self.sweep.items()}
        grids = np.meshgrid(*self.sweep.values(), indexing="ij")
        return {name: grid.ravel() for name, grid in zip(self.sweep, grids, strict=True)}


def buffers() -> Java:
    return java_class("simulation.internal.python.SolutionBuffers")


@functools.lru_cache(maxsize=16)
def _settings(on_main: bool, /, **options: Any) -> Java:
    chosen = {"error_estimate": True, **options, "expected_samples": None}
    settings = to_options(Options(**chosen))  # type: ignore[typeddict-item]
    return settings.withProgress(heartbeat()) if on_main else settings


def heartbeat() -> Java:
    """A listener to progress through which Ctrl-C reaches this thread while it is in Java."""
    # JPype looks up the methods of a dict in Python code, and loses a Ctrl-C raised there.
    methods = types.SimpleNamespace(run=lambda: None)
    idle = jpype.JProxy(java_class("java.lang.Runnable"), inst=methods)
    return java_class("simulation.internal.python.Heartbeat")(idle)


def case_columns(cases: Any) -> dict[Any, Any]:
    """The columns of a file, a table or a list of rows."""
    if isinstance(cases, str | os.PathLike):
        read = patiently(java_class("io.TableReader").read, to_path(cases))
        return {str(c.getKey()): _arrays.from_vector(c.getValue()) for c in read.entrySet()}
    if isinstance(cases, list) and cases and (first := _frames.by_name(cases[0])):
        rows = [_frames.by_name(row) or {} for row in cases]
        if all(row.keys() == first.keys() for row in rows):
            return {name: [row[name] for row in rows] for name in first}
    elif columns := _frames.by_name(cases):
        return columns
    raise ValueError(
        "cases is a table: a file, a DataFrame, a dict of columns, or a list of dicts that all have"
        " the same names."
    )


def _swept(name: str, given: ArrayLike) -> Array:
    values = np.atleast_1d(_arrays.floats(given, f"the sweep of {name}"))
    if values.ndim != 1 or values.size == 0:
        raise ValueError(f"the sweep of {name} has shape {values.shape}. Give a list of values.")
    return values.copy()


@guarded
def _states(job: _Job, shape: tuple[int, ...]) -> Array:
    table, _ = job.read(job.run(with_states=True), shape, True, False)
    return table[0, ..., len(job.names.outputs) :]


@guarded
def _summary(job: _Job, last: Array) -> Table:
    solved, outputs = job._replace(at=last).run(with_states=False), job.names.outputs
    values = patiently(solved.summaries, stop=job.signals.stop)
    figures = _arrays.from_vector(values).reshape(-1, len(_FIGURES))
    runs: dict[str, Any] = job.combinations() or {"run": range(solved.runs())}
    leading = {
        name + "_swept" * (name in ("output", *_FIGURES)): np.repeat(column, len(outputs))
        for name, column in (runs.items() if job.many else ())
    }
    named = dict(zip(_FIGURES, figures.T, strict=True))
    return Table({**leading, "output": np.tile(outputs, solved.runs()), **named})


def _troubles(solved: Java, job: _Job) -> tuple[float | None, tuple[str, ...], dict[int, str]]:
    """The earliest end of trust, the warnings, and why runs failed."""
    failures: dict[int, str] = {}
    doubts: dict[int, str] = {}
    ends = []
    for run in map(int, solved.troubled()):
        solution = solved.solution(run)
        response = solution.response()
        if (estimate := response.errorEstimate().orElse(None)) is not None:
            ends.append(optional(estimate.trustedUntil()))
        if (failure := solution.failure().orElse(None)) is not None:
            failures[run] = str(failure)
        else:
            doubts[run] = " ".join(from_names(response.warnings()))
    end = min((float(end) for end in ends if end is not None), default=None)
    if not job.many:
        return end, from_names(solved.solution(0).response().warnings()), {}
    swept, messages = job.combinations(), []
    for kind, found in ("failed, and the rest of its y is NaN", failures), ("is in doubt", doubts):
        for run in list(found)[:_MOST_NAMED]:
            values = "".join(f", {name} = {column[run]:g}" for name, column in swept.items())
            messages.append(f"run {run}{values}{',' * bool(values)} {kind}: {found[run]}")
        if len(found) > _MOST_NAMED:
            messages[-1] += f" So for {len(found) - _MOST_NAMED} more of the {solved.runs()} runs."
    return end, tuple(messages), failures
