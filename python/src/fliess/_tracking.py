"""Inputs that make a model follow a target over a whole run."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from fliess import _arrays, _frames, _labels, _signal
from fliess._arrays import Array
from fliess._convert import double, from_names, integer, to_list
from fliess._jvm import Java, guarded, java_class, patiently, warn
from fliess._linear import Modelled, to_model
from fliess._signal import Hold
from fliess._symbolic import Expression, is_expression

_Formula: TypeAlias = str | float | Expression

Target: TypeAlias = _Formula | Sequence[_Formula] | Mapping[str, _Formula]
"""A formula in t for each output, in order or by name. A single 0 stands for all."""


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

    def __repr__(self) -> str:
        return f"<Tracking: {len(self.t) - 1} steps until t = {self.t[-1]:g}, cost {self.cost:.6g}>"


@guarded
def track(
    system: Modelled,
    target: Target,
    bounds: ArrayLike | Mapping[str, ArrayLike] | None,
    until: float,
    steps: int = 100,
    effort: float = 0,
) -> Tracking:
    """The input, constant over each step and within bounds, that follows a target best.

    It minimises Σ |y(t_k+1) − r(t_k+1)|² + effort Σ |u_k|². For a nonlinear model that is the best
    of a few local minima.

    Args:
        system: A model, which may have any numbers of inputs and outputs.
        target: A formula in t for each output.
        bounds: (low, high), or one such pair for each input. None stands for no bound, or for
            none at all.
        until: The last time.
        steps: The number of equal steps.
        effort: The weight of the squared inputs.
    """
    model = to_model(system)
    low, high = map(_arrays.to_vector, _box(bounds, from_names(model.inputNames())).T)
    rest = double(until, "until"), integer(steps, "steps"), double(effort, "effort")
    wanted = targets(target, model)
    found = patiently(java_class("control.Tracking").track, model, wanted, low, high, *rest)
    return _result(found, model, "zero")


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
        _arrays.from_columns(map(java.target, range(model.outputs())), len(t)),
        from_names(model.inputNames()),
        from_names(model.outputNames()),
        float(java.cost()),
        from_names(java.warnings()),
    )
