"""State equations fitted to recorded inputs and outputs."""

from __future__ import annotations

import copy
import itertools
import threading
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal, TypeAlias

import jpype
import numpy as np

from fliess import _arrays
from fliess._arrays import Array
from fliess._convert import (
    File,
    double,
    from_names,
    from_numbers,
    integer,
    optional,
    text,
    to_list,
    to_names,
    to_path,
)
from fliess._experiment import Groups, to_groups
from fliess._jvm import Java, guarded, java_class, patiently, warn
from fliess._model import Model, _listed
from fliess._wrapper import unwrap

Free: TypeAlias = str | Iterable[Any] | Mapping[Any, tuple[float | None, float | None] | None]
"""Names of params and initial values, or a dict from each to None or its (low, high)."""

States: TypeAlias = int | Literal["auto"]

Progress: TypeAlias = Callable[[int], object]


class ModelFit:
    """The state equations that `identify` fitted, and how far to trust them. Immutable.

    Errors are root mean squares of simulations from the inputs alone, in the units of the output,
    of shape (outputs,). They are infinite if a run failed.
    """

    def __init__(self, java: Java, groups: Groups, names: Mapping[str, Any]) -> None:
        self._groups, self._names = copy.deepcopy((groups, names))
        self._warnings = from_names(java.warnings())
        warn(self._warnings)
        self._model, self._text = Model._wrap(java.model()), str(java.text())
        self._output_names = from_names(java.outputNames())
        self._values = from_numbers(java.values())
        self._standard_errors = from_numbers(java.standardErrors())
        self._covariance = _arrays.from_columns(java.covariance(), len(self._values))
        outputs = range(len(self._output_names))
        self._training_error = [float(java.trainingError(i)) for i in outputs]
        self._held_out_error = [optional(java.heldOutError(i)) for i in outputs]
        self._white = tuple(bool(java.residualsWhite(i)) for i in outputs)
        self._free_of_input = tuple(bool(java.residualsFreeOfInput(i)) for i in outputs)
        self._linear_error = [optional(java.linearHeldOutError(i)) for i in outputs]
        self._simulated = [
            _arrays.from_columns([java.simulated(n, i) for i in outputs], len(experiment.t))
            for n, experiment in enumerate(itertools.chain(*groups))
        ]

    @property
    def model(self) -> Model:
        """The fitted model, with the initial state of the first experiment."""
        return self._model

    @property
    def text(self) -> str:
        """Its file. For a model of your own, that is your text with only the numbers changed."""
        return self._text

    @property
    def output_names(self) -> tuple[str, ...]:
        """The outputs that were measured, in the order of the errors."""
        return self._output_names

    @property
    def values(self) -> dict[str, float]:
        """The free params and initial values; empty for equations that were found.

        An initial value of a later experiment has a name such as "level in recording 2".
        """
        return dict(self._values)

    @property
    def standard_errors(self) -> dict[str, float]:
        """The standard error of each of the `values`; infinite if the data leave it open."""
        return dict(self._standard_errors)

    @property
    def covariance(self) -> Array:
        """That of the `values`, in their order. Its diagonal is the squared `standard_errors`."""
        return self._covariance.copy()

    @property
    def training_error(self) -> Array:
        """The error on the samples that were fitted. It flatters the model."""
        return np.array(self._training_error)

    @property
    def held_out_error(self) -> Array | None:
        """The error on samples that had no part in the fit; None if none were held out.

        It is NaN for an output that was not measured among them.
        """
        errors = np.array(self._held_out_error, dtype=float)
        return None if np.isnan(errors).all() else errors

    @property
    def residuals_white(self) -> tuple[bool, ...]:
        """For each output, whether its errors pass for white noise, at a level of 1%."""
        return self._white

    @property
    def residuals_free_of_input(self) -> tuple[bool, ...]:
        """Whether they pass for uncorrelated with the inputs. If not, the model is lacking."""
        return self._free_of_input

    @property
    def linear_held_out_error(self) -> Array | None:
        """The `held_out_error` of the best linear model that a search for equations tried."""
        return None if None in self._linear_error else np.array(self._linear_error)

    @property
    def warnings(self) -> tuple[str, ...]:
        """What was issued as warnings: values that the data leave open, or poor predictions."""
        return self._warnings

    def simulated(self, experiment: int = 0) -> Array:
        """The model's outputs for an experiment, from its own initial state: (samples, outputs).

        The training experiments are counted from 0, and those for validation follow.
        """
        index, count = integer(experiment, "experiment"), len(self._simulated)
        if not 0 <= index < count:
            raise ValueError(f"there is no experiment {index}. There are {count}, counted from 0.")
        return self._simulated[index].copy()

    @guarded
    def plot(self, file: File) -> None:
        """Draws the data, the fit, its error and that error's correlations, as PNG or SVG."""
        java_class("java.lang.System").getProperties().putIfAbsent("java.awt.headless", "true")
        training, validation = to_groups([*self._groups, []][:2], self._names)
        channels = to_names(self._model.input_names), to_names(self._output_names)
        plot = java_class("cli.internal.run.FitPlot")(training, validation, *channels)
        simulated = to_list(_arrays.to_matrix(y.T) for y in self._simulated)
        patiently(plot.chart(bool(self._values), simulated).save, to_path(file))

    @guarded
    def save(self, file: File) -> None:
        """Writes `text` as a model file, which `Model.load` and the command line read."""
        patiently(java_class("io.internal.AtomicFile").write, to_path(file), self._text)

    def __repr__(self) -> str:
        parts = [f"{k} = {v:g} ± {self._standard_errors[k]:.2g}" for k, v in self._values.items()]
        return f"<ModelFit: {', '.join(parts) or f'{len(self._model.state_names)} state(s)'}>"


def fitted(
    settings: Java, groups: Groups, names: Mapping[str, Any], progress: Progress | None
) -> ModelFit:
    stop = None
    if progress is not None:
        if not callable(progress):
            raise ValueError(f"progress cannot be {progress!r}. Give a function, such as print.")
        stop = threading.Event()
        settings = settings.withProgress(_listener(progress, stop))
    experiments = to_groups(groups, names)
    warn(settings.warnings(experiments[0]))
    return ModelFit(patiently(settings.fit, *experiments, stop=stop), groups, names)


def _listener(progress: Progress, stop: threading.Event) -> Java:
    def accept(samples: int) -> None:
        if not stop.is_set():
            progress(int(samples))

    proxy = jpype.JProxy(java_class("java.util.function.LongConsumer"), dict={"accept": accept})
    return java_class("simulation.internal.python.SampleCount")(proxy)


def to_settings(
    model: Model | None, free: Free | None, states: States | None, degree: int | None, smooth: bool
) -> Java:
    kind = java_class("control.ModelIdentification")
    if model is None and free is not None:
        raise ValueError("free names values of a model. Give that too, as model=.")
    if model is None and states is None:
        if degree is None:
            raise ValueError('smooth is for state equations. Add states="auto".')
        raise ValueError('degree is for state equations. Add states="auto", or give an order.')
    java = kind.defaults() if model is None else kind.of(unwrap(model, Model))
    if isinstance(states, str) and states != "auto":
        raise ValueError(f'states cannot be {states!r}. Give a whole number, or "auto".')
    if states is not None and model is not None:
        raise ValueError("states finds equations from data alone. Leave it out, or the model.")
    if states not in (None, "auto"):
        java = java.withStates(integer(states, "states"))
    if smooth:
        java = java.withSmooth(True)
    if degree is not None:
        java = java.withDegree(integer(degree, "degree"))
    if model is not None and free is not None:
        bounded = free if isinstance(free, Mapping) else dict.fromkeys(_listed(free))
        for key, bounds in bounded.items():
            name = text(model._symbols.get(key, key), "a name")
            java = java.withFree(name, *_bounds(name, bounds))
    return java


def _bounds(name: str, given: Any) -> tuple[float, float]:
    pair = [None, None] if given is None else _listed(given)
    if len(pair) != 2:
        raise ValueError(f"{name} cannot have the bounds {given!r}. Give (low, high), or None.")
    low, high = (None if end is None else double(end, f"a bound of {name}") for end in pair)
    return -np.inf if low is None else low, np.inf if high is None else high
