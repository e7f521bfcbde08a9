"""Inputs, as samples or formulas, made into the library's signals."""

import functools
import threading
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Literal, NamedTuple, TypeAlias, cast

import jpype
import numpy as np
from numpy.typing import ArrayLike

from fliess import _arrays, _frames, _symbolic
from fliess._arrays import Array
from fliess._convert import choice, double, is_number, text, to_list
from fliess._jvm import Java, java_class, patiently, warn
from fliess._wrapper import System

Hold: TypeAlias = Literal["linear", "zero"]


class _Unstated(str):
    """A hold that the caller left to the system."""


USUAL = cast(Hold, _Unstated("linear"))
"""The default where a system may have been fitted with a zero hold, which then applies."""

Formula: TypeAlias = str | Callable[[float], float]
"""Text in t, a function of the time, or a SymPy expression in t."""

Input: TypeAlias = ArrayLike | Formula | Sequence[Formula | float] | Mapping[str, Any] | None


class Signal(NamedTuple):
    """Sampled inputs, which ``plan(*signal)`` evaluates."""

    t: Array
    """The times, of shape (samples,)."""
    u: Array
    """The inputs, of shape (samples, inputs)."""


class Signals(NamedTuple):
    """A Java list of signals, and how they were given."""

    java: Java
    times: Array
    batched: bool
    sampled: bool
    on_times: bool
    """Whether the signals' grid is `times`. If not, the outputs have to be asked for there."""
    stop: threading.Event | None = None
    """Makes the inputs that are Python functions raise; None if there are none."""


def signals(
    t: ArrayLike,
    u: Input,
    names: Sequence[str],
    hold: Hold,
    threads: int = 1,
    *,
    any_grid: bool = False,
) -> Signals:
    """The signals that a caller's ``t`` and ``u`` stand for, for the inputs with these names.

    Formulas get a grid of equal steps, unless ``any_grid`` will do.
    """
    times, inputs = _arrays.times(t), len(names)
    if type(u) is not np.ndarray or u.dtype != np.float64:
        u = u if type(u) is str or _are_texts(u) else _in_order(u, names)
        parts = u if isinstance(u, list | tuple) else [u]
        # A list of samples may be long, and a list of formulas has one for each input.
        if any(map(_is_formula, parts[: inputs + 1])):
            return _from_formulas(times, parts, hold, any_grid)
        if u is None and inputs > 0:
            raise ValueError(
                f"u is missing. Give samples or a formula for each of {inputs} input(s)."
            )
        if is_number(u):
            raise ValueError(f'u is one number. For a constant input, give the formula "{u}".')
    values = _arrays.floats(np.empty((len(times), 0)) if u is None else u, "u")
    table, batched = by_trajectory(values, len(times), inputs)
    if batched:
        views = _arrays.view(times), _arrays.view(table)
        java = _arrays.buffers().signals(*views, len(table), inputs, to_hold(hold), threads)
    else:
        java = java_class("java.util.Collections").singletonList(sampled(times, table[0], hold))
    return Signals(java, times, batched, sampled=True, on_times=True)


def _in_order(u: Input, names: Sequence[str]) -> Any:
    """A table, or a dict of formulas or of samples, in the order of the names. Others stay."""
    cells = u.values() if isinstance(u, Mapping) else u if hasattr(u, "_fields") else ()
    if any(map(_is_formula, cast(Iterable[Any], cells))):
        u = _frames.picked(u, names, "u")
    return _frames.in_order(u, names, "u")


def sampled(times: Array, values: Array, hold: Hold) -> Java:
    """The signal of values by sample and input."""
    views = _arrays.view(times), _arrays.view(values)
    return _arrays.buffers().signal(*views, values.shape[1], to_hold(hold))


def from_signal(signal: Java) -> Signal:
    columns = map(signal.values, range(signal.inputs()))
    t = _arrays.from_vector(signal.times())
    return Signal(t, _arrays.from_columns(columns, len(t)))


def respond(
    run: Callable[[Java], Java], t: ArrayLike, u: Input, hold: Hold, system: System
) -> Array:
    """The outputs of a system that takes one signal at a time, in the shape that a plan gives."""
    given = signals(t, u, system.input_names, hold)
    if not given.on_times and not _is_even(given.times, _arrays.precision(t).eps):
        raise ValueError("formulas need evenly spaced times here. Use np.linspace, or samples.")
    responses = patiently(to_list, map(run, given.java), stop=given.stop)
    y, messages = _arrays.from_responses(responses, len(given.times), system.outputs)
    warn(messages)
    return y if given.batched else y[0]


def rows(times: Array, values: ArrayLike | None, channels: int | None, name: str) -> Array:
    """One signal's values as (samples, channels), at an array of times or at a single time."""
    table = _arrays.floats(np.empty((*times.shape, 0)) if values is None else values, name)
    if table.shape == times.shape:
        table = table[..., np.newaxis]
    if table.shape[:-1] != times.shape or channels not in (None, table.shape[-1]):
        count = "a value for each channel" if channels is None else f"{channels} value(s)"
        raise ValueError(
            f"{name} has shape {np.shape(() if values is None else values)}. Give {count} at each"
            f" of {times.size} time(s), with time along the first axis."
        )
    return table.reshape(times.size, table.shape[-1])


def own_hold(hold: Hold, own: Hold) -> Hold:
    """The hold that was given, or else the system's own."""
    return cast(Hold, _Unstated(own)) if isinstance(hold, _Unstated) else hold


def from_hold(java: Java) -> Hold:
    return cast(Hold, str(java).lower())


def to_hold(hold: Hold) -> Java:
    return _named_hold(hold) if type(hold) is str else choice("evaluation.Hold", hold, "hold")


@functools.cache
def _named_hold(hold: str) -> Java:
    return choice("evaluation.Hold", hold, "hold")


def to_formula(formula: object) -> Java:
    """The library's Formula for text, a number or a SymPy expression."""
    if _symbolic.is_expression(formula):
        formula = _symbolic.formula_text(formula)
    elif is_number(formula):
        formula = str(int(formula) if isinstance(formula, bool | np.bool_) else formula)
    return _parsed(text(formula, "a formula"))


@functools.lru_cache(maxsize=64)
def _parsed(formula: str) -> Java:
    return java_class("model.Formula").parse(formula)


def by_trajectory(values: Array, samples: int, inputs: int) -> tuple[Array, bool]:
    """The values as (trajectories, samples, inputs), and whether they came with a batch axis."""
    shape = values.shape
    if shape == (samples, inputs) or (inputs == 1 and shape == (samples,)):
        return values.reshape(1, samples, inputs), False
    if shape[1:] == (samples, inputs) or (inputs == 1 and shape[1:] == (samples,)):
        return values.reshape(len(values), samples, inputs), True
    wanted = f"({samples},) or ({samples}, 1)" if inputs == 1 else f"({samples}, {inputs})"
    transposed = " Swap its last two axes." * (shape[-2:] == (inputs, samples))
    raise ValueError(
        f"u has shape {shape}, but there are {samples} times and {inputs} input(s). It must be"
        f" {wanted}, with a leading axis for a batch.{transposed}"
    )


def _are_texts(values: object) -> bool:
    plain = type(values) is list or type(values) is tuple
    return plain and all(type(value) is str for value in cast(Iterable[object], values))


def _is_formula(value: object) -> bool:
    if _symbolic.is_expression(value):
        return not is_number(value)
    return isinstance(value, str) or callable(value)


def _from_formulas(times: Array, formulas: Sequence[Any], hold: Hold, any_grid: bool) -> Signals:
    if not any_grid or hold != "linear":
        sampled(times, np.empty((len(times), 0)), hold)  # Checks the times and the hold.
    if hold == "zero" and not isinstance(hold, _Unstated):
        raise ValueError("a hold is for samples, and a formula is followed. Give samples of it.")
    texts = _are_texts(formulas)
    stop = threading.Event() if not texts and any(map(_is_function, formulas)) else None
    functions = _all_parsed(*formulas) if texts else _operators(formulas, stop)
    if any_grid:
        buffers = java_class("simulation.internal.python.SolutionBuffers")
        java = buffers.signal(_arrays.view(times), functions)
    else:
        grid = float(times[0]), float(times[-1]), len(times) - 1
        java = to_list([java_class("evaluation.Signal").of(*grid, functions)])
    on_times = any_grid or _is_even(times, np.finfo(float).eps)
    return Signals(java, times, batched=False, sampled=False, on_times=on_times, stop=stop)


@functools.lru_cache(maxsize=64)
def _all_parsed(*formulas: str) -> Java:
    return _operators(formulas, None)


def _operators(formulas: Sequence[Any], stop: threading.Event | None) -> Java:
    operator = java_class("java.util.function.DoubleUnaryOperator")
    return operator[:](
        [
            _to_callback(f, operator, stop) if stop and _is_function(f) else to_formula(f)
            for f in formulas
        ]
    )


def _is_even(times: Array, precision: float) -> bool:
    rounding = 4 * precision * max(abs(times[0]), abs(times[-1]))
    return bool(np.all(np.abs(times - np.linspace(times[0], times[-1], len(times))) <= rounding))


def _is_function(formula: object) -> bool:
    return callable(formula) and not _symbolic.is_expression(formula)


def _to_callback(function: Callable[[float], Any], operator: Java, stop: threading.Event) -> Java:
    def value(time: float) -> float:
        if stop.is_set():
            raise InterruptedError
        return double(function(float(time)), "an input's value")

    return jpype.JProxy(operator, dict={"applyAsDouble": value})
