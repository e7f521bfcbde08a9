"""Relative degree, and the input that gives a wanted output."""

from __future__ import annotations

from typing import overload

from fliess import _foreign, _signal, _tracking
from fliess._convert import Coefficient, double, from_real, integer, optional
from fliess._jvm import Java, guarded, java_class, patiently, warn
from fliess._linear import Modelled
from fliess._model import Model
from fliess._series import Series
from fliess._signal import Signal
from fliess._tracking import Target, Tracking
from fliess._wrapper import Wrapper, repeatable, unwrap


class RelativeDegree(Wrapper):
    """How often each output must be differentiated before an input appears in it.

    ``str`` gives the finding, with the reason if there is no such number. A floating-point
    coefficient counts as zero up to ``threshold``, 1e-9 by default, relative to its neighbours.
    """

    @guarded
    def __init__(self, series: Series, threshold: float | None = None) -> None:
        kind = java_class("control.RelativeDegree")
        self._java = patiently(kind.of, unwrap(series, Series), *_threshold(threshold))
        self._made_by = RelativeDegree, (series, *_threshold(threshold))

    @property
    def exists(self) -> bool:
        """Whether the known terms show a relative degree."""
        return bool(self._java.exists())

    @property
    def is_proved(self) -> bool:
        """Whether the coefficients are exact, and no unknown word could change the finding."""
        return bool(self._java.isProved())

    @property
    def degrees(self) -> tuple[int, ...]:
        """The degree of each output; empty if there is none."""
        return tuple(int(degree) for degree in self._java.degrees())

    @property
    def decoupling_matrix(self) -> list[list[Coefficient]]:
        """The factor of each input (column) in that derivative of each output (row)."""
        return [[from_real(entry) for entry in row] for row in self._java.decouplingMatrix()]

    def __str__(self) -> str:
        return str(self._java.toString())

    def __repr__(self) -> str:
        return f"<RelativeDegree: {self}>"


class Feedforward(Wrapper):
    """The input that `invert` found, and for how long it can be trusted. Immutable."""

    @property
    def series(self) -> Series:
        """Σ u⁽ᵏ⁾(0) x0^k, with one output for each input of the system."""
        return Series._wrap(self._java.series())

    @property
    def trusted_until(self) -> float | None:
        """When the input, or the output that it gives, stops being trusted; None if never."""
        time: float | None = optional(self._java.trustedUntil())
        return time

    @guarded
    def signal(self, until: float, steps: int) -> Signal:
        """The input on equal steps from t = 0, with a warning if it goes past its trusted time."""
        end = double(until, "until")
        signal: Signal = patiently(_sampled, self._java, end, integer(steps, "steps"))
        given = set(self._java.warnings())
        warn(message for message in self._java.warnings(end) if message not in given)
        return signal

    def __repr__(self) -> str:
        return f"<Feedforward: {self._java}>"


@overload
def invert(
    system: Modelled, target: Target, depth: int | None = None, *, threshold: float | None = None
) -> Feedforward: ...
@overload
def invert(system: Modelled, target: Target, *, until: float, steps: int = 1000) -> Tracking: ...
@guarded
def invert(
    system: Modelled,
    target: Target,
    depth: int | None = None,
    *,
    threshold: float | None = None,
    until: float | None = None,
    steps: int | None = None,
) -> Feedforward | Tracking:
    """The input under which the outputs follow a target from the initial state, at t = 0.

    With ``until`` it is samples that hold for the whole time. Otherwise it is a series.

    Args:
        system: It has as many inputs as outputs. A model is much faster than its series.
        target: A formula in t for each output. A single 0 gives the zero-dynamics attack.
        depth: The highest derivative of the input to find; by default all that a series fixes,
            or else 20.
        threshold: What counts as zero in a fitted series; see `RelativeDegree`.
        until: The last time, for a model.
        steps: The number of equal steps up to it; 1000 by default.
    """
    if not isinstance(system, Series | Model) and not _foreign.is_linear_system(system):
        raise ValueError(f"a Series or a Model is needed here, not {type(system).__name__}.")
    if until is None and steps is None:
        own = system if isinstance(system, Series | Model) else Model(system)
        return _as_series(own, target, depth, threshold)
    if until is None or depth is not None or threshold is not None:
        raise ValueError(
            "give until and steps for samples, or depth and threshold for a series, whose signal"
            " method samples it."
        )
    return _tracking.invert_until(system, target, until, 1000 if steps is None else steps)


@repeatable
@guarded
def _as_series(
    system: Series | Model, target: Target, depth: int | None, threshold: float | None
) -> Feedforward:
    if isinstance(system, Model) and threshold is not None:
        raise ValueError("a threshold is for the noise in a fitted series. Leave it out.")
    targets = _tracking.targets(target, system._java)
    inversion = patiently(java_class("control.Inversion").of, system._java, *_threshold(threshold))
    depths = [] if depth is None else [integer(depth, "depth")]
    feedforward = patiently(inversion.follow, targets, *depths)
    warn(feedforward.warnings())
    return Feedforward._wrap(feedforward)


def _sampled(feedforward: Java, until: float, steps: int) -> Signal:
    return _signal.from_signal(feedforward.signal(until, steps))


def _threshold(threshold: float | None) -> list[Java]:
    return [] if threshold is None else [double(threshold, "threshold")]
