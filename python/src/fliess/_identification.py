"""Series and models fitted to recorded inputs and outputs."""

from __future__ import annotations

import copy
import math
from collections.abc import Iterable, Sequence
from typing import Any, Literal, TypedDict, Unpack, overload

import numpy as np
from numpy.typing import ArrayLike

from fliess import _arrays, _frames, _labels, _model_fit, _signal
from fliess._arrays import Array
from fliess._convert import File, check_keys, double, integer, optional, to_names
from fliess._experiment import Experiment, as_list, as_tuple, to_groups
from fliess._jvm import Java, guarded, java_class, patiently, warn
from fliess._model import Model
from fliess._model_fit import Free, ModelFit, Progress, States
from fliess._plan import Plan
from fliess._series import Series
from fliess._signal import USUAL, Hold, Input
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


class Fit:
    """What `identify` found, and how far to trust it. Immutable.

    Errors are root mean squares in the units of the output, of shape (outputs,).
    """

    def __init__(self, java: Java, tolerance: float | None) -> None:
        warn(java.warnings())
        found = java.windowed()
        windowed = self._windowed = WindowedSeries._wrap(found.get()) if found.isPresent() else None
        c = Series._wrap(java.series()) if windowed is None else windowed.coefficients
        self._coefficients = c
        self._settings = Identification(
            depth=int(java.depth()),
            order=int(java.order()),
            regularisation=float(java.regularisation()),
            window="none" if windowed is None else windowed.window,
            input_names=c.input_names,
            output_names=c.output_names,
        )
        if windowed is not None:
            self._settings.update({"fading": windowed.fading, "offsets": windowed.offsets})
        if tolerance is not None:
            self._settings["tolerance"] = float(tolerance)
        self._unknowns, self._rank = int(java.unknowns()), int(java.rank())
        self._training_error = [float(java.trainingError(i)) for i in range(c.outputs)]
        self._held_out_error = [optional(java.heldOutError(i)) for i in range(c.outputs)]

    @property
    def series(self) -> Series:
        """The series from the starting time. A windowed fit has none, and refuses."""
        if self._windowed is not None:
            raise ValueError(
                "this fit is a windowed model, and not a series from a starting time. Use its"
                ' windowed model, or fit with window="none".'
            )
        return self._coefficients

    @property
    def windowed(self) -> WindowedSeries | None:
        """The windowed model; None if the fit is a series."""
        return self._windowed

    @property
    def settings(self) -> Identification:
        """Every choice made, as keyword arguments for `identify` or `RecursiveFit`."""
        return self._settings.copy()

    @property
    def unknowns(self) -> int:
        """The number of coefficients fitted for each output."""
        return self._unknowns

    @property
    def rank(self) -> int:
        """How many combinations of the unknowns the training inputs determine."""
        return self._rank

    @property
    def training_error(self) -> Array:
        """The error on the samples that were fitted. It flatters the model."""
        return np.array(self._training_error)

    @property
    def held_out_error(self) -> Array | None:
        """The error on samples that had no part in the fit; None if none were held out."""
        return None if None in self._held_out_error else np.array(self._held_out_error)

    def __call__(self, t: ArrayLike, u: Input = None, hold: Hold = USUAL) -> Array:
        """The model's outputs from the inputs alone; arguments and shape as for a plan."""
        return self._system(len(_arrays.times(t)))(t, u, hold)

    @guarded
    def error(self, experiments: Experiment | Iterable[Experiment]) -> Array:
        """The error over the samples of these experiments that are not skipped."""
        listed, kind = as_list(experiments), java_class("evaluation.Comparison")
        if not listed:
            raise ValueError("there are no experiments. Give at least one.")
        totals: list[Java] = []
        for experiment in listed:
            u, y = experiment._in_order(self._settings)
            if y.shape[1] != (outputs := self._coefficients.outputs):
                raise ValueError(f"an experiment has {y.shape[1]} output(s). Give {outputs}.")
            signal = _signal.sampled(experiment.t, u, experiment.hold)
            response = patiently(self._system(len(u))._java.evaluate, signal)
            columns = enumerate(map(_arrays.to_vector, y.T))
            parts = [kind.of(response, i, column, experiment.skip) for i, column in columns]
            totals = [a.and_(b) for a, b in zip(totals, parts, strict=True)] if totals else parts
        return np.array([float(total.rootMeanSquare()) for total in totals])

    def save(self, file: File) -> None:
        """Saves the windowed model or the series, which the command line's simulate runs."""
        (self.windowed or self.series).save(file)

    def __repr__(self) -> str:
        chosen = ", ".join(f"{k}={v!r}" for k, v in self.settings.items() if "names" not in k)
        return f"<Fit: {chosen}>"

    def _system(self, samples: int) -> Plan | WindowedSeries:
        tolerance = self._settings.get("tolerance")
        return self._windowed or self.series.plan(tolerance=tolerance, expected_samples=samples)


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
        self._hold, self._settings, self._empty = hold, copy.deepcopy(settings), True
        self._java = self._start()

    @guarded
    def push(self, t: ArrayLike, u: ArrayLike, y: ArrayLike) -> None:
        """Takes one sample, or a chunk of them. Those before a refused sample stay taken."""
        times = _arrays.floats(t, "t")
        settings, one = self._settings, times.ndim == 0
        u, input_names = _frames.named(u, as_tuple(settings.get("input_names")), "u", one_row=one)
        y, output_names = _frames.named(y, as_tuple(settings.get("output_names")), "y", one_row=one)
        inputs, outputs = (
            _signal.rows(_arrays.times(times) if times.ndim else times, values, size, name)
            for values, size, name in zip((u, y), self._sizes, "uy", strict=True)
        )
        rows = times.reshape(-1).tolist(), _arrays.to_matrix(inputs), _arrays.to_matrix(outputs)
        settings.update({"input_names": input_names, "output_names": output_names})
        if self._empty and (input_names or output_names):
            self._java = self._start()  # The first frames may have named the channels.
        for sample in zip(*rows, strict=True):
            self._java.push(*sample)
            self._empty = False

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
        return Fit(patiently(self._java.fit), self._settings.get("tolerance"))

    def _start(self) -> Java:
        return _to_settings(self._settings).recursive(*self._sizes, _signal.to_hold(self._hold))

    def __reduce__(self) -> tuple[Any, ...]:
        raise TypeError("a RecursiveFit cannot be copied or pickled. Save what fit() gives.")


@overload
def identify(
    training: Experiment | Iterable[Experiment],
    validation: Experiment | Iterable[Experiment] | None = None,
    *,
    model: Model,
    free: Free,
    output_names: Sequence[str] | None = None,
    progress: Progress | None = None,
) -> ModelFit: ...
@overload
def identify(
    training: Experiment | Iterable[Experiment],
    validation: Experiment | Iterable[Experiment] | None = None,
    *,
    states: States,
    degree: int | None = None,
    smooth: bool = False,
    input_names: Sequence[str] | None = None,
    output_names: Sequence[str] | None = None,
    progress: Progress | None = None,
) -> ModelFit: ...
@overload
def identify(
    training: Experiment | Iterable[Experiment],
    validation: Experiment | Iterable[Experiment] | None = None,
    **settings: Unpack[Identification],
) -> Fit: ...
@guarded
def identify(
    training: Experiment | Iterable[Experiment],
    validation: Experiment | Iterable[Experiment] | None = None,
    *,
    model: Model | None = None,
    free: Free | None = None,
    states: States | None = None,
    degree: int | None = None,
    smooth: bool = False,
    progress: Progress | None = None,
    **settings: Unpack[Identification],
) -> Fit | ModelFit:
    """Fits state equations, or else a series or a windowed model, to recordings.

    Args:
        training: The experiments to fit.
        validation: Experiments that only give the held-out error. Without them, that is the error
            on the last fifth of the data, of a fit made without that fifth.
        model: A model of your own to fit, from its own values. The result is a `ModelFit`.
        free: Its params and initial values to fit: names, or a dict such as
            ``{"k": (0, 10), "c": (0, None), "angle": None}`` with bounds.
        states: A number or "auto", to find polynomial state equations from the data alone. The
            result is a `ModelFit`.
        degree: The highest degree of their terms; 1 is linear. By default 5.
        smooth: Rules out dead time, min, max and abs in them, so that the model has a series.
        progress: With ``model`` or ``states``, a function that is given the number of samples
            simulated so far, about five times a second and on another thread.
        settings: `Identification` lists them. All but the names are for a series or a windowed
            model, which is fitted by regularised least squares on the iterated integrals.
    """
    fitted = as_list(training)
    names = Identification(
        input_names=next((e.input_names for e in fitted if e.input_names), None),
        output_names=next((e.output_names for e in fitted if e.output_names), None),
    )
    # Names in the settings rename the channels, unless they are the same names in another order.
    for key in ("input_names", "output_names"):
        if (given := as_tuple(settings.get(key))) and set(given) == set(names[key] or ()):
            names[key] = given
    groups = [fitted] if validation is None else [fitted, as_list(validation)]
    if not smooth and all(value is None for value in (model, free, states, degree)):
        if progress is not None:
            raise ValueError("progress is for state equations. Leave it out for a series.")
        experiments = to_groups(groups, names)
        found = patiently(_to_settings({**names, **settings}).fit, *experiments)
        return Fit(found, settings.get("tolerance"))
    java = _model_fit.to_settings(model, free, states, degree, smooth)
    check_keys(settings, Identification)
    for name, value in settings.items():
        if value is not None and name not in names:
            raise ValueError(f"{name} is for a series, and not for state equations. Leave it out.")
    inputs = as_tuple(settings.get("input_names"))
    outputs = as_tuple(settings.get("output_names"))
    if model is None:
        inputs, outputs = (
            inputs or as_tuple(names["input_names"]),
            outputs or as_tuple(names["output_names"]),
        )
    else:
        # Columns that are named like some of the model's outputs say which were measured.
        outputs = outputs or _labels.named_by(names["output_names"] or (), model.output_names)
        names = {"input_names": model.input_names, "output_names": outputs or model.output_names}
    java = java.withInputNames(to_names(inputs)) if inputs else java
    java = java.withOutputNames(to_names(outputs)) if outputs else java
    return _model_fit.fitted(java, groups, names, progress)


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
        if names := as_tuple(settings.get("input_names")):
            offsets = _frames.in_order(offsets, names, "offsets", one_row=True)
        java = java.withOffsets(_arrays.to_vector(_arrays.floats(offsets, "offsets")))
    if (names := as_tuple(settings.get("input_names"))) is not None:
        java = java.withInputNames(to_names(names))
    if (names := as_tuple(settings.get("output_names"))) is not None:
        java = java.withOutputNames(to_names(names))
    return java
