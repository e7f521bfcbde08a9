"""Long runs of a model. A run may take under a millisecond, so little is done for each call."""

from __future__ import annotations

import dataclasses
import functools
import os
import threading
import types
from collections.abc import Mapping
from typing import Any

import jpype
import numpy as np
from numpy.typing import ArrayLike

from fliess import _arrays, _frames, _signal
from fliess._arrays import Array
from fliess._convert import check_keys, from_names, optional, to_path
from fliess._jvm import Java, guarded, java_class, patiently, warn
from fliess._plan import Options, to_options
from fliess._response import Response
from fliess._signal import Hold, Input, Signals
from fliess._table import Table

# The runs of a batch or a sweep that are named in warnings of each kind.
_MOST_NAMED = 5

_FIGURES = "final", "min", "max", "rms", "overshoot", "peak_time", "rise_time", "settling_time"


def simulate(
    model: Java,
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
    check_keys(options, Options)
    estimated = bool(options.get("error_estimate", True))
    on_main = threading.current_thread() is threading.main_thread()
    settings = {**options, "error_estimate": estimated, "expected_samples": None}
    try:
        system = _prepared(model, on_main, **settings)
    except TypeError:  # A setting that cannot be hashed, such as an array of no dimensions.
        system = _prepared.__wrapped__(model, on_main, **settings)
    signals = _signal.signals(t, u, system.inputs, hold, any_grid=True)
    chosen = signals.times if at is None else _arrays.chosen_times(at, t)
    values = {name: _swept(name, given) for name, given in sweep.items()}
    if values and signals.batched:
        raise ValueError("a sweep takes one input, and u is a batch. Loop over one of the two.")
    alone = not estimated or options.get("threads") == 1
    rows = None if at is None else _arrays.times(np.atleast_1d(chosen), "at").copy()
    job = _Job(signals, rows, values, by_row)
    shape = (-1,) * job.many + chosen.shape
    outputs, width = len(system.outputs), len(system.outputs) + len(system.states)

    # A function may not give the same values twice, so its states cannot wait until they are read.
    eager = signals.stop is not None
    solved = job.run(system.with_states if eager else system.java, alone=alone)
    table = _table(solved, width if eager else outputs, chosen.size, shape)
    y = table[..., :outputs]
    if estimated:
        rounding = _table(solved, outputs, chosen.size, shape, "rounding")
        error = _table(solved, outputs, chosen.size, shape, "integration")
    else:
        rounding, error = np.zeros(y.shape), np.broadcast_to(np.nan, y.shape)
    trusted_until, messages, failures = _troubles(solved, job)
    warn(messages)

    @guarded
    def states() -> Array:
        again = job.run(system.with_states, alone=alone)
        return _table(again, width, chosen.size, shape)[..., outputs:]

    @guarded
    def summary() -> Table:
        ends = dataclasses.replace(job, at=np.atleast_1d(chosen)[-1:].copy())
        return _summary(ends, ends.run(system.java, alone=alone), system.outputs)

    return Response(
        chosen.copy(),
        y,
        system.outputs,
        np.zeros(y.shape),
        rounding,
        error,
        trusted_until,
        messages,
        state_names=system.states,
        steps=int(solved.steps()),
        events=int(solved.events()),
        sweep=job.combinations(),
        failures=failures,
        _states=table[..., outputs:] if eager else states,
        _summary=summary,
    )


@dataclasses.dataclass(frozen=True)
class _System:
    java: Java
    with_states: Java
    inputs: tuple[str, ...]
    outputs: tuple[str, ...]
    states: tuple[str, ...]


@dataclasses.dataclass(frozen=True)
class _Job:
    signals: Signals
    at: Array | None
    sweep: Mapping[str, Array]
    by_row: bool

    @property
    def many(self) -> bool:
        return self.signals.batched or bool(self.sweep)

    def run(self, simulator: Java, *, alone: bool) -> Java:
        """The solutions. A single run that is ``alone`` has all its work on the calling thread."""
        args = [self.signals.java if self.signals.batched else self.signals.java.get(0)]
        if self.sweep:
            args.append(java_class("java.util.LinkedHashMap")())
            for name, values in self.sweep.items():
                args[1].put(name, _arrays.to_vector(values))
        if self.at is None:
            several = simulator.cases if self.by_row else simulator.sweep
            method = several if self.sweep else simulator.simulate
        else:
            several = simulator.casesAt if self.by_row else simulator.sweepAt
            method = several if self.sweep else simulator.simulateAt
            args.append(_arrays.to_vector(self.at))
        direct = alone and not self.many and self.signals.stop is None
        found = method(*args) if direct else patiently(method, *args, stop=self.signals.stop)
        return java_class("simulation.internal.python.SolutionBuffers")(found)

    def combinations(self) -> dict[str, Array]:
        if self.by_row:
            return {name: column.copy() for name, column in self.sweep.items()}
        grids = np.meshgrid(*self.sweep.values(), indexing="ij") if self.sweep else ()
        return {name: grid.ravel() for name, grid in zip(self.sweep, grids, strict=True)}


@functools.lru_cache(maxsize=16)
def _prepared(model: Java, on_main: bool, **options: Any) -> _System:
    settings = to_options(Options(**options))  # type: ignore[typeddict-item]
    if on_main:
        settings = settings.withProgress(heartbeat())
    simulator = patiently(java_class("simulation.Simulator").of, model, settings)
    names = model.inputNames(), model.outputNames(), model.stateNames()
    return _System(simulator, simulator.withStates(), *map(from_names, names))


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


def _table(
    solved: Java, columns: int, rows: int, shape: tuple[int, ...], error: str | None = None
) -> Array:
    table = np.empty((solved.runs(), columns, rows))
    if error is None:
        solved.writeValues(columns, rows, _arrays.view(table))
    else:
        solved.writeErrors(error == "rounding", columns, rows, _arrays.view(table))
    return table.swapaxes(1, 2).reshape(*(len(table) if n < 0 else n for n in shape), columns)


def _summary(job: _Job, solved: Java, outputs: tuple[str, ...]) -> Table:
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
    troubled = solved.troubled()
    if troubled is None:
        return None, (), {}
    failures: dict[int, str] = {}
    doubts: dict[int, str] = {}
    ends = []
    for run in map(int, troubled):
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
