"""Recordings of a system's inputs and outputs, to which series and models are fitted."""

import dataclasses
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

from numpy.typing import ArrayLike

from fliess import _arrays, _frames, _signal
from fliess._arrays import Array
from fliess._convert import integer, to_list
from fliess._jvm import Java, java_class
from fliess._signal import Hold


@dataclasses.dataclass(frozen=True, eq=False, init=False)
class Experiment:
    """One recording: inputs, and the outputs measured at the same times.

    ``u`` and ``y`` have the shape (samples,) or (samples, channels), and are kept in the latter.
    A DataFrame's columns give their names. For the fit of your own model, NaN in ``y`` stands for
    a value that was not measured.
    The first ``skip`` samples drive the model, but are neither fitted nor scored.
    """

    t: Array
    u: Array
    y: Array
    hold: Hold
    skip: int
    input_names: tuple[str, ...] | None
    output_names: tuple[str, ...] | None

    def __init__(
        self,
        t: ArrayLike,
        u: ArrayLike,
        y: ArrayLike,
        hold: Hold = "linear",
        *,
        skip: int = 0,
        input_names: Sequence[str] | None = None,
        output_names: Sequence[str] | None = None,
    ) -> None:
        times = _arrays.times(t)
        u, input_names = _frames.named(u, as_tuple(input_names), "u")
        y, output_names = _frames.named(y, as_tuple(output_names), "y")
        vars(self).update(
            t=times.copy(),
            u=_signal.rows(times, u, None, "u").copy(),
            y=_signal.rows(times, y, None, "y").copy(),
            hold=hold,
            skip=integer(skip, "skip"),
            input_names=input_names,
            output_names=output_names,
        )

    def _in_order(self, names: Mapping[str, Any]) -> tuple[Array, Array]:
        """The inputs and the outputs, each in the order of these names."""
        return (
            _frames.rearranged(self.u, self.input_names, names.get("input_names"), "an experiment"),
            _frames.rearranged(
                self.y, self.output_names, names.get("output_names"), "an experiment"
            ),
        )

    def _to_java(self, names: Mapping[str, Any]) -> Java:
        u, y = self._in_order(names)
        inputs, outputs = _signal.sampled(self.t, u, self.hold), _arrays.to_matrix(y.T)
        java = java_class("control.Experiment").of(inputs, outputs)
        return java.withSkip(self.skip) if self.skip else java


def as_tuple(names: Any) -> tuple[str, ...] | None:
    if names is None:
        return None
    return (names,) if isinstance(names, str) else tuple(names)


def as_list(experiments: Experiment | Iterable[Experiment]) -> list[Experiment]:
    listed = list(experiments) if isinstance(experiments, Iterable) else [experiments]
    if not all(isinstance(experiment, Experiment) for experiment in listed):
        raise ValueError("experiments are needed here. Make each with Experiment(t, u, y).")
    return listed


Groups: TypeAlias = Sequence[Sequence[Experiment]]
"""The training experiments, and perhaps those for validation."""


def to_groups(groups: Groups, names: Mapping[str, Any]) -> list[Java]:
    return [to_list(experiment._to_java(names) for experiment in group) for group in groups]
