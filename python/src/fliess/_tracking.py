"""Inputs that make a model follow a target over a whole run."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias, TypedDict, Unpack

import numpy as np
from numpy.typing import ArrayLike

from fliess import _arrays, _frames, _labels, _signal
from fliess._arrays import Array
from fliess._convert import check_keys, double, from_names, integer, text, to_list, to_names
from fliess._jvm import Java, guarded, java_class, patiently, warn
from fliess._linear import Modelled, to_model
from fliess._signal import Hold
from fliess._symbolic import Expression, is_expression

_Formula: TypeAlias = str | float | Expression

Target: TypeAlias = _Formula | Sequence[_Formula] | Mapping[str, _Formula]
"""A formula in t for each output, in order or by name. A single 0 stands for all."""

Bounds: TypeAlias = ArrayLike | Mapping[str, ArrayLike] | None


@dataclasses.dataclass(frozen=True, eq=False)
class Tracking:
    """What `track`, or `invert` with ``until``, found. Arrays are by sample and channel.

    ``model.simulate(found.t, found.u, found.hold)`` applies the input.
    """

    t: Array
    u: Array
    hold: Hold
    y: Array
    target: Array
    input_names: tuple[str, ...]
    output_names: tuple[str, ...]
    cost: float
    """The sum that `track` minimised; 0 for `invert`."""
    warnings: tuple[str, ...]
    x: Array
    """The states, or those of the plant."""
    state_names: tuple[str, ...]
    violation: float
    """The most by which a goal or a limit is missed, between the steps too."""
    converged: bool
    move_times: Array
    """The seconds that each move of a receding horizon took."""

    def __repr__(self) -> str:
        return f"<Tracking: {len(self.t) - 1} steps until t = {self.t[-1]:g}, cost {self.cost:.6g}>"


class TrackingOptions(TypedDict, total=False):
    """The further keywords of `track` and of `RecedingHorizon`."""

    final: Mapping[str, float] | None
    """The values of states, outputs or lets at the last time, or at the end of each plan."""
    keep: str | Sequence[str] | None
    """Limits such as ``"abs(x) <= 1"``, which hold at the end of each step."""
    weights: ArrayLike | Mapping[str, float] | None
    """A factor for each output's squared error."""
    data: Any
    """The target as samples: a dict or a DataFrame with the column ``t`` and those of outputs."""
    guess: Any
    """Where the search starts: an earlier result, or such a table of inputs and states."""
    horizon: int | None
    """Plan so many steps ahead at each step, and apply the first."""


@guarded
def track(
    system: Modelled,
    target: Target | None = None,
    bounds: Bounds = None,
    until: float | None = None,
    steps: int = 100,
    effort: float = 0,
    *,
    plant: Modelled | None = None,
    **options: Unpack[TrackingOptions],
) -> Tracking:
    """The input, constant over each step, that follows a target best within bounds and limits.

    It minimises Σ weight (y(t_k+1) − r(t_k+1))² + effort Σ |u_k|², or with no target Σ |u_k|². For
    a nonlinear model that is the best of a few local minima. A goal that cannot be met is refused.

    Args:
        system: A model, which may have any numbers of inputs and outputs.
        target: A formula in t for each output.
        bounds: (low, high), or one such pair for each input. None stands for no bound, or for
            none at all.
        until: The last time, which must be given.
        steps: The number of equal steps.
        effort: The weight of the squared inputs.
        plant: With a horizon, the model that the moves drive. Its states are measured by name.
        options: See `TrackingOptions`.
    """
    if until is None:
        raise TypeError("track needs until, the last time.")
    model = to_model(system)
    problem = _problem(model, double(until, "until"), steps, target, bounds, effort, options)
    if plant is not None:
        problem = problem.withPlant(to_model(plant))
    return _result(patiently(java_class("control.Tracking").track, problem), model, "zero")


class RecedingHorizon:
    """A model predictive controller, whose plans have ``horizon`` steps of the length ``dt``.

    The other arguments are those of `track`. Each plan starts from the last. For one thread.
    """

    @guarded
    def __init__(
        self,
        system: Modelled,
        target: Target | None = None,
        bounds: Bounds = None,
        *,
        dt: float,
        effort: float = 0,
        **options: Unpack[TrackingOptions],
    ) -> None:
        if options.get("horizon") is None:
            raise TypeError("RecedingHorizon needs horizon, the number of steps in a plan.")
        model = to_model(system)
        end = model.startTime().orElse(0) + double(dt, "dt")
        problem = _problem(model, end, 1, target, bounds, effort, options)
        self._java = patiently(java_class("control.RecedingHorizon").of, problem)
        self._states = from_names(model.stateNames())
        self._outputs = from_names(model.outputNames())

    @guarded
    def move(self, t: float, x: ArrayLike | Mapping[str, float], set_point: Any = None) -> Array:
        """The inputs to hold for one step, from the state x that was measured at the time t.

        A set point has a constant for each output, in place of the target for this move.
        """
        given = [double(t, "t"), _vector(x, self._states, "x")]
        if set_point is not None:
            given.append(_vector(set_point, self._outputs, "set_point"))
        return _arrays.from_vector(self._java.move(*given))

    @property
    def converged(self) -> bool:
        """Whether the search for the last plan ended at a minimum."""
        return bool(self._java.converged())

    @property
    def violation(self) -> float:
        """The most by which the last plan misses a goal or a limit, if it could not meet them."""
        return float(self._java.violation())

    def __reduce__(self) -> tuple[Any, ...]:
        raise TypeError("a RecedingHorizon cannot be copied or pickled. Make another.")


def _problem(
    model: Java,
    until: float,
    steps: int,
    target: Target | None,
    bounds: Bounds,
    effort: float,
    options: TrackingOptions,
) -> Java:
    check_keys(options, TrackingOptions)
    inputs, outputs = from_names(model.inputNames()), from_names(model.outputNames())
    problem = java_class("control.TrackingProblem").of(model, until, integer(steps, "steps"))
    problem = problem.withBounds(*map(_arrays.to_vector, _box(bounds, inputs).T))
    problem = problem.withEffort(double(effort, "effort"))
    if (data := options.get("data")) is not None:
        if target is not None:
            raise ValueError("target and data both give the target. Leave one out.")
        problem = problem.withData(_samples(data, outputs, "data"))
    elif target is not None:
        problem = problem.withTargets(targets(target, model))
    if (weights := options.get("weights")) is not None:
        problem = problem.withWeights(_vector(weights, outputs, "weights"))
    if not isinstance(goals := options.get("final") or {}, Mapping):
        raise TypeError('final must give names their values, as in {"x": 1}.')
    for name, value in goals.items():
        problem = problem.withFinal(text(name, "a name in final"), double(value, name))
    limits = options.get("keep") or ()
    for limit in [limits] if isinstance(limits, str) else limits:
        problem = problem.withKeep(text(limit, "keep"))
    if (guess := options.get("guess")) is not None:
        names = inputs + from_names(model.stateNames())
        problem = problem.withGuess(_samples(guess, names, "guess"))
    horizon = options.get("horizon")
    return problem if horizon is None else problem.withHorizon(integer(horizon, "horizon"))


def _vector(values: Any, names: Sequence[str], what: str) -> Java:
    ordered = _frames.in_order(values, names, what, one_row=True)
    return _arrays.to_vector(_arrays.floats(ordered, what).ravel())


def _samples(table: Any, names: Sequence[str], what: str) -> Java:
    """The columns that have one of the names, as a Java response."""
    if isinstance(table, Tracking):
        labels = ("t", *table.input_names, *table.state_names, *table.output_names)
        table = dict(
            zip(labels, np.column_stack([table.t, table.u, table.x, table.y]).T, strict=True)
        )
    columns = _frames.columns(table)
    present = [name for name in names if name in columns]
    if "t" not in columns or not present:
        raise ValueError(
            f"{what} must be a dict or a DataFrame with a column t and one of {', '.join(names)}."
        )
    t = _arrays.times(columns["t"])
    values = [_arrays.floats(columns[name], name) for name in present]
    if any(column.shape != t.shape for column in values):
        raise ValueError(f"each column of {what} needs a value for each of the {len(t)} times.")
    given = _arrays.to_vector(t), _arrays.to_matrix(np.array(values)), to_names(present)
    return java_class("evaluation.Response").of(*given, to_list([]))


def invert_until(system: Modelled, target: Target, until: float, steps: int) -> Tracking:
    model = to_model(system)
    grid = double(until, "until"), integer(steps, "steps")
    found = patiently(java_class("control.Tracking").invert, model, targets(target, model), *grid)
    return _result(found, model, "linear")


def targets(target: Target, system: Java) -> Java:
    """The formulas for the outputs of a Java model or series."""
    target = _frames.picked(target, from_names(system.outputNames()), "target")
    parts = target if isinstance(target, list | tuple) else [target]
    if any(np.ndim(part) or (callable(part) and not is_expression(part)) for part in parts):
        raise ValueError(
            'a target is a formula in t, such as "min(t, 2)", not samples or a function.'
        )
    return to_list(map(_signal.to_formula, parts))


def _box(bounds: Any, names: Sequence[str]) -> Array:
    """The lower and the upper bound of each input, as rows."""
    if isinstance(bounds, Mapping):
        bounds = [bounds[key] for key in _labels.chosen(list(bounds), names, "bounds")]
    ends = np.array([(None, None)] * len(names) if bounds is None else bounds, dtype=object)
    if names and ends.shape != (len(names), 2) and (len(names), ends.shape) != (1, (2,)):
        raise ValueError(
            f"bounds has shape {ends.shape}. Give (low, high) for each of {len(names)} input(s)."
        )
    rows = [
        (-np.inf if low is None else low, np.inf if high is None else high)
        for low, high in ends.reshape(-1, 2)
    ]
    return _arrays.floats(rows, "bounds").reshape(-1, 2)


def _result(java: Java, model: Java, hold: Hold) -> Tracking:
    warn(java.warnings())
    t, u = _signal.from_signal(java.input())
    return Tracking(
        t,
        u,
        hold,
        _arrays.from_response(java.output()),
        _arrays.from_columns(map(java.target, range(java.output().outputs())), len(t)),
        from_names(model.inputNames()),
        from_names(java.output().outputNames()),
        float(java.cost()),
        from_names(java.warnings()),
        _arrays.from_response(java.states()),
        from_names(java.states().outputNames()),
        float(java.violation()),
        bool(java.converged()),
        _arrays.from_vector(java.moveTimes()),
    )
