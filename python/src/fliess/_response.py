"""What a simulation gives, and how far that is from other values."""

from __future__ import annotations

import dataclasses
import math
import textwrap
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fliess import _arrays, _frames
from fliess._arrays import Array
from fliess._convert import integer, optional, output_index
from fliess._jvm import guarded, java_class, quiet, warn
from fliess._table import Table


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Response:
    """Outputs with the likely size of their errors. Each error has the shape of ``y``."""

    t: Array
    y: Array
    output_names: tuple[str, ...]
    truncation_error: Array
    rounding_error: Array
    integration_error: Array
    trusted_until: float | None
    """When an error first spoils an output, of any trajectory; None if never."""
    warnings: tuple[str, ...]
    state_names: tuple[str, ...] = ()
    """This and what follows are for a long run of a model. A series has no states."""
    steps: int = 0
    """The steps that the simulator took, in all runs."""
    events: int = 0
    """The switches that it located, in all runs."""
    sweep: dict[str, Array] = dataclasses.field(default_factory=dict)
    """The value of each swept name in each run: a sweep's last name changes fastest."""
    failures: dict[int, str] = dataclasses.field(default_factory=dict)
    """Why runs of a sweep or a batch failed, by number. From there on their values are NaN."""
    _states: Array | Callable[[], Array] | None = dataclasses.field(default=None, repr=False)
    _summary: Callable[[], Table] | None = dataclasses.field(default=None, repr=False)

    @property
    def states(self) -> Array:
        """The states, laid out as ``y``. They are worked out when they are first read."""
        found = self._states() if callable(self._states) else self._states
        object.__setattr__(self, "_states", found)
        return np.empty((*self.y.shape[:-1], 0)) if found is None else found

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_states": self.states, "_summary": None}

    def summary(self) -> Table:
        """A row for each run and output, from the steps' polynomials. It makes the runs again.

        The columns are any swept names or ``run``, and ``output``, ``final``, ``min``, ``max``,
        ``rms``, ``overshoot`` (in percent of the change from the first value to the last),
        ``peak_time``, ``rise_time`` (10% to 90%) and ``settling_time`` (2%).
        """
        if self._summary is None:
            raise ValueError(
                "a summary needs the steps of a model's run, which a series or a pickled response"
                " does not have. Ask it of the response that Model.simulate gave."
            )
        return self._summary()

    def __getitem__(self, name: str) -> Array:
        """The output with this name, or else the state, the swept values or ``"t"``."""
        if name in self.output_names:
            return self.y[..., self.output_names.index(name)]
        if name in self.state_names:
            return self.states[..., self.state_names.index(name)]
        if name in (others := {**self.sweep, "t": self.t}):
            return others[name]
        known = ", ".join(dict.fromkeys([*self.output_names, *self.state_names, *others]))
        raise KeyError(f"there is no column {name!r}. Use one of {known}.")

    __iter__ = None  # Python would otherwise try response[0].

    def to_frame(self, *, with_states: bool = False) -> Any:
        """A pandas DataFrame of the outputs, indexed by the time.

        The index of a sweep starts with the swept values, and that of a batch with ``run``.
        """
        import pandas

        names = dict.fromkeys(self.output_names + self.state_names * with_states)
        times, runs = np.atleast_1d(self.t), self._runs
        index = pandas.Index(times, name="t")
        if runs is not None:
            levels = {
                name + "_initial" * (name in names): np.repeat(values, len(times))
                for name, values in (self.sweep or {"run": np.array(range(runs))}).items()
            }
            index = pandas.MultiIndex.from_arrays(
                [*levels.values(), np.tile(times, runs)], names=[*levels, "t"]
            )
        return pandas.DataFrame({name: self[name].reshape(-1) for name in names}, index=index)

    def __repr__(self) -> str:
        runs = "" if self._runs is None else f"{self._runs} runs of "
        span = f", t from {self.t.min():g} to {self.t.max():g}" if self.t.size else ""
        facts = {
            "outputs": ", ".join(self.output_names),
            "states": ", ".join(self.state_names),
            "swept": ", ".join(self.sweep),
            "failed runs": str(len(self.failures) or ""),
            "trusted until": "" if self.trusted_until is None else f"{self.trusted_until:g}",
        }
        lines = [f"\n  {key}: {textwrap.shorten(text, 80)}" for key, text in facts.items() if text]
        return f"<Response: {runs}{self.t.size} sample(s){span}{''.join(lines)}>"

    @property
    def _runs(self) -> int | None:
        """The length of the leading axis of a sweep or a batch."""
        return len(self.y) if self.y.ndim > self.t.ndim + 1 else None


@dataclasses.dataclass(frozen=True, init=False)
class Comparison:
    """How far one output of a response is from reference values, such as measurements.

    ``reference`` is that output's values, or a table of all outputs. The first ``skip`` samples are
    left out. ``a & b`` is two stretches of a recording as one.
    """

    samples: int
    greatest: float
    """The greatest absolute difference."""
    root_mean_square: float
    departure: float | None
    """The first trusted time at which the difference is far beyond the estimated errors."""

    @guarded
    def __init__(
        self,
        response: Response,
        reference: ArrayLike,
        output: int | str | None = None,
        *,
        skip: int = 0,
    ) -> None:
        if not isinstance(response, Response) or response._runs is not None:
            raise ValueError("a comparison takes the Response of one run. Get it from simulate.")
        names, count = response.output_names, response.t.size
        if not 0 <= (index := output_index(output, names)) < len(names):
            raise ValueError(f"there is no output {index}. There are {len(names)}, counted from 0.")
        if (skipped := integer(skip, "skip")) < 0:
            raise ValueError(f"skip cannot be {skipped}. Give 0 or more.")
        columns = _frames.by_name(reference) if np.ndim(reference) != 1 else None
        wanted = names if columns and len(columns) == len(names) else names[index : index + 1]
        table = _arrays.floats(_frames.in_order(reference, wanted, "reference"), "reference")
        if table.shape == response.y.shape:
            table = table[..., index]
        errors = response.truncation_error, response.rounding_error, response.integration_error
        known = () if np.isnan(response.integration_error).any() else errors
        rows = np.array([response.t, *(part[..., index] for part in (response.y, *known))])
        until = math.inf if response.trusted_until is None else response.trusted_until
        buffers = java_class("simulation.internal.python.SolutionBuffers")
        own = buffers.response(_arrays.to_matrix(rows.reshape(len(rows), count)), until)
        java = java_class("evaluation.Comparison").of(own, 0, _arrays.to_vector(table), skipped)
        vars(self).update(
            samples=max(count - skipped, 0),
            greatest=float(java.greatest()),
            root_mean_square=float(java.rootMeanSquare()),
            departure=optional(java.departure()),
        )

    def __and__(self, other: Comparison) -> Comparison:
        if not isinstance(other, Comparison):
            return NotImplemented
        both, joined = (self, other), object.__new__(Comparison)
        samples = self.samples + other.samples
        squares = sum(part.samples * part.root_mean_square**2 for part in both)
        vars(joined).update(
            samples=samples,
            greatest=max(self.greatest, other.greatest),
            root_mean_square=math.sqrt(squares / max(samples, 1)),
            departure=min((c.departure for c in both if c.departure is not None), default=None),
        )
        return joined


def at_depths(simulate: Callable[[int], Response], depths: Iterable[int]) -> Response:
    """The responses at several depths as one, with the columns y_depth3, y_depth5 and so on."""
    rising = sorted({integer(depth, "depth") for depth in depths})
    if not rising:
        raise ValueError("depth is empty. Give a depth, or several.")
    token = quiet.set(True)
    try:
        runs = [simulate(depth) for depth in rising]
    finally:
        quiet.reset(token)
    warnings = tuple(
        f"at depth {d}, {w}" for d, run in zip(rising, runs, strict=True) for w in run.warnings
    )
    warn(warnings)

    def joined(field: str) -> Array:
        stacked = np.stack([getattr(run, field) for run in runs], axis=-1)
        return stacked.reshape(*stacked.shape[:-2], -1)

    return Response(
        runs[0].t,
        joined("y"),
        tuple(f"{name}_depth{depth}" for name in runs[0].output_names for depth in rising),
        joined("truncation_error"),
        joined("rounding_error"),
        joined("integration_error"),
        min((run.trusted_until for run in runs if run.trusted_until is not None), default=None),
        warnings,
    )
