"""Series fitted to recorded inputs and outputs."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Iterable, Sequence
from typing import Any, Literal, TypedDict, Unpack

import numpy as np
from numpy.typing import ArrayLike

from fliess import _arrays, _signal
from fliess._arrays import Array
from fliess._convert import (
    File,
    Wrapper,
    check_keys,
    double,
    integer,
    optional,
    to_list,
    to_names,
)
from fliess._jvm import Java, guarded, java_class, patiently, warn
from fliess._series import Series
from fliess._signal import Hold, Input
from fliess._windowed import WindowedSeries


class Identification(TypedDict, total=False):
    """The keyword arguments of `identify`. Cross-validation chooses whatever is left out."""

    depth: int | None
    """The length of the longest words."""
    order: int | None
    """The most input letters in a word; 1 gives a linear model."""
    regularisation: float | None
    """The penalty on the coefficients, without units: 0 is none, and 1 is very strong."""
    tolerance: float | None
    """A series whose integrals follow the input within each step, rather than its mean."""
    window: float | Literal["auto", "none"] | None
    """A window of this length, a window of any length, or a series from the first time."""
    fading: float | Literal["none"] | None
    """The age at which a window's weight has fallen by a factor e, or "none" for an even weight."""
    offsets: ArrayLike | None
    """For a window, the level of each input before the first sample."""
    input_names: Sequence[str] | None
    output_names: Sequence[str] | None


@dataclasses.dataclass(frozen=True, eq=False, init=False)
class Experiment:
    """One recording: inputs, and the outputs measured at the same times.

    ``u`` and ``y`` have the shape (samples,) or (samples, channels), and are kept in the latter.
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
        vars(self).update(
            t=times.copy(),
            u=_signal.rows(times, u, None, "u").copy(),
            y=_signal.rows(times, y, None, "y").copy(),
            hold=hold,
            skip=integer(skip, "skip"),
            input_names=_names(input_names),
            output_names=_names(output_names),
        )

    def _to_java(self) -> Java:
        inputs, outputs = _signal.sampled(self.t, self.u, self.hold), _arrays.to_matrix(self.y.T)
        java = java_class("control.Experiment").of(inputs, outputs)
        return java.withSkip(self.skip) if self.skip else java


class Fit(Wrapper):
    """What `identify` found, and how far to trust it. Immutable.

    Errors are root mean squares in the units of the output, of shape (outputs,).
    """

    _tolerance: float | None = None

    @property
    @guarded
    def series(self) -> Series:
        """The series from the starting time. A windowed fit has none, and refuses."""
        return Series._wrap(self._java.series())

    @property
    def windowed(self) -> WindowedSeries | None:
        """The windowed model; None if the fit is a series."""
        java = self._java.windowed()
        return WindowedSeries._wrap(java.get()) if java.isPresent() else None

    @property
    def settings(self) -> Identification:
        """Every choice made, as keyword arguments for `identify` or `RecursiveFit`."""
        windowed, c = self.windowed, self._coefficients()
        settings = Identification(
            depth=int(self._java.depth()),
            order=int(self._java.order()),
            regularisation=float(self._java.regularisation()),
            window="none" if windowed is None else windowed.window,
            input_names=c.input_names,
            output_names=c.output_names,
        )
        if windowed is not None:
            settings.update({"fading": windowed.fading, "offsets": windowed.offsets})
        if self._tolerance is not None:
            settings["tolerance"] = self._tolerance
        return settings

    @property
    def unknowns(self) -> int:
        """The number of coefficients fitted for each output."""
        return int(self._java.unknowns())

    @property
    def rank(self) -> int:
        """How many combinations of the unknowns the training inputs determine."""
        return int(self._java.rank())

    @property
    def training_error(self) -> Array:
        """The error on the samples that were fitted. It flatters the model."""
        return np.array([float(self._java.trainingError(i)) for i in self._outputs()])

    @property
    def held_out_error(self) -> Array | None:
        """The error on samples that had no part in the fit; None if none were held out."""
        errors = [optional(self._java.heldOutError(i)) for i in self._outputs()]
        return None if None in errors else np.array(errors)

    @guarded
    def __call__(self, t: ArrayLike, u: Input = None, hold: Hold = "linear") -> Array:
        """The model's outputs from the inputs alone; arguments and shape as for a plan."""
        c = self._coefficients()
        return _signal.respond(self._java.evaluate, t, u, hold, c.inputs, c.outputs)

    @guarded
    def error(self, experiments: Experiment | Iterable[Experiment]) -> Array:
        """The error over the samples of these experiments that are not skipped."""
        java = _to_experiments(_listed(experiments), self.settings)
        return _arrays.from_vector(patiently(self._java.error, java))

    def save(self, file: File) -> None:
        """Saves the windowed model or the series, which the command line's simulate runs."""
        (self.windowed or self.series).save(file)

    def __repr__(self) -> str:
        chosen = ", ".join(f"{k}={v!r}" for k, v in self.settings.items() if "names" not in k)
        return f"<Fit: {chosen}>"

    def _coefficients(self) -> Series:
        windowed = self.windowed
        return self.series if windowed is None else windowed.coefficients

    def _outputs(self) -> range:
        return range(self._coefficients().outputs)


class RecursiveFit:
    """A fit that takes samples as they arrive, in constant memory. For one thread at a time.

    With no data to choose from, ``depth`` must be given, as must the length of a window if one is
    wanted. ``**fit.settings`` fixes everything as an earlier fit had it.
    """

    @guarded
    def __init__(
        self, inputs: int, outputs: int, hold: Hold = "linear", **settings: Unpack[Identification]
    ) -> None:
        self._sizes = integer(inputs, "inputs"), integer(outputs, "outputs")
        self._tolerance = settings.get("tolerance")
        self._java = _to_settings(settings).recursive(*self._sizes, _signal.to_hold(hold))

    @guarded
    def push(self, t: ArrayLike, u: ArrayLike, y: ArrayLike) -> None:
        """Takes one sample, or a chunk of them. Those before a refused sample stay taken."""
        times = _arrays.floats(t, "t")
        inputs, outputs = (
            _signal.rows(_arrays.times(times) if times.ndim else times, values, size, name)
            for values, size, name in zip((u, y), self._sizes, "uy", strict=True)
        )
        rows = times.reshape(-1).tolist(), _arrays.to_matrix(inputs), _arrays.to_matrix(outputs)
        for sample in zip(*rows, strict=True):
            self._java.push(*sample)

    @guarded
    def restart(self) -> None:
        """Ends an experiment: the integrals start again at the next sample."""
        self._java.restart()

    @guarded
    def forget(self, factor: float) -> None:
        """Multiplies the weight of all the samples so far by a factor above 0 and at most 1."""
        self._java.forget(double(factor, "factor"))

    @guarded
    def fit(self) -> Fit:
        """What `identify` gives with the same settings on the samples so far."""
        return _reported(self._java.fit(), self._tolerance)

    def __reduce__(self) -> tuple[Any, ...]:
        raise TypeError("a RecursiveFit cannot be copied or pickled. Save what fit() gives.")


@guarded
def identify(
    training: Experiment | Iterable[Experiment],
    validation: Experiment | Iterable[Experiment] | None = None,
    **settings: Unpack[Identification],
) -> Fit:
    """Fits a series, or a windowed model, by regularised least squares on the iterated integrals.

    ``validation`` only gives the held-out error. Without it, that is the error on the last fifth
    of the data, of a fit made without that fifth. `Identification` lists the keyword arguments.
    """
    fitted = _listed(training)
    names = Identification(
        input_names=next((e.input_names for e in fitted if e.input_names), None),
        output_names=next((e.output_names for e in fitted if e.output_names), None),
    )
    groups = [fitted] if validation is None else [fitted, _listed(validation)]
    experiments = [_to_experiments(group, names) for group in groups]
    found = patiently(_to_settings({**names, **settings}).fit, *experiments)
    return _reported(found, settings.get("tolerance"))


def _names(names: Sequence[str] | None) -> tuple[str, ...] | None:
    if names is None:
        return None
    return (names,) if isinstance(names, str) else tuple(names)


def _reported(java: Java, tolerance: float | None) -> Fit:
    warn(java.warnings())
    fit = Fit._wrap(java)
    fit._tolerance = tolerance
    return fit


def _listed(experiments: Experiment | Iterable[Experiment]) -> list[Experiment]:
    listed = list(experiments) if isinstance(experiments, Iterable) else [experiments]
    if not all(isinstance(experiment, Experiment) for experiment in listed):
        raise ValueError("experiments are needed here. Make each with Experiment(t, u, y).")
    return listed


def _to_experiments(experiments: list[Experiment], names: Identification) -> Java:
    """Channels go by position, so the same names in another order are refused."""
    for e in experiments:
        pairs = (e.input_names, names["input_names"]), (e.output_names, names["output_names"])
        for own, wanted in pairs:
            if own and wanted and set(own) == set(wanted) and list(own) != list(wanted):
                raise ValueError(f"an experiment has the columns {own}. Order them as {wanted}.")
    return to_list(experiment._to_java() for experiment in experiments)


def _to_settings(settings: Identification) -> Java:
    check_keys(settings, Identification)
    java = java_class("control.Identification").defaults()
    window = settings.get("window")
    if window == "none":
        if settings.get("fading") is not None or settings.get("offsets") is not None:
            raise ValueError('fading and offsets need a window. Leave them out with window="none".')
        java = java.withoutWindow()
    elif window == "auto":
        java = java.withWindow()
    elif isinstance(window, str | bool):
        raise ValueError(f'window cannot be {window!r}. Give a time, "auto" or "none".')
    elif window is not None:
        java = java.withWindow(double(window, "window"))
    if (depth := settings.get("depth")) is not None:
        java = java.withDepth(integer(depth, "depth"))
    if (order := settings.get("order")) is not None:
        java = java.withOrder(integer(order, "order"))
    if (penalty := settings.get("regularisation")) is not None:
        java = java.withRegularisation(double(penalty, "regularisation"))
    if (tolerance := settings.get("tolerance")) is not None:
        java = java.withTolerance(double(tolerance, "tolerance"))
    if (fading := settings.get("fading")) is not None:
        java = java.withFading(math.inf if fading == "none" else double(fading, "fading"))
    if (offsets := settings.get("offsets")) is not None:
        java = java.withOffsets(_arrays.to_vector(_arrays.floats(offsets, "offsets")))
    if (names := settings.get("input_names")) is not None:
        java = java.withInputNames(to_names(names))
    if (names := settings.get("output_names")) is not None:
        java = java.withOutputNames(to_names(names))
    return java
