"""Reads the linear systems of python-control and SciPy. Neither package is imported."""

from typing import Any

import jpype
import numpy as np

from fliess import _arrays
from fliess._convert import Number, double, to_names, to_real
from fliess._jvm import Java, java_class, patiently
from fliess._labels import from_control


def is_linear_system(value: object) -> bool:
    """Whether it is a system of either package, though perhaps one that `to_model` refuses."""
    bases = {(kind.__module__.split(".")[0], kind.__name__) for kind in type(value).__mro__}
    return bool(bases & {("control", "InputOutputSystem"), ("scipy", "LinearTimeInvariant")})


def to_model(system: Any, period: Number | None = None) -> Java:
    """The Java model, at rest. The period is for a discrete system that leaves its own open."""
    if period is not None and system.dt is not True and system.dt != period:
        raise ValueError(f"this system has dt={system.dt}, not {period}. Leave out the period.")
    if period is None and system.dt is True:
        raise ValueError(
            "this discrete system has no period. Give it a dt, or use fliess.tf(system, period=…)."
        )
    return sampled(_equations(system), period if system.dt is True else system.dt or None)


def sampled(equations: Java, period: Number | None) -> Java:
    """With a period, the discrete system that has z in place of s."""
    if period is None:
        return equations
    return patiently(java_class("control.Systems").discrete, equations, to_real(period))


def _equations(system: Any) -> Java:
    if hasattr(system, "A"):
        matrices = [np.asarray(getattr(system, name)) for name in "ABCD"]
        names = _names(system, *matrices[3].shape)
        java = [jpype.JArray(java_class("algebra.Real"), 2)(_rows(m)) for m in matrices]
        return patiently(java_class("control.Systems").stateSpace, *java, *names)
    if hasattr(system, "gain") and np.ndim(system.zeros) == 1:
        return from_zeros_poles_gain(system.zeros, system.poles, system.gain)
    if hasattr(system, "to_zpk"):
        # SciPy's have one input, and a row of the numerator for each output.
        ratio = system.to_tf()
        rows = np.atleast_2d(ratio.num)
        return transfer_matrix([[row] for row in rows], [[ratio.den]] * len(rows))
    if hasattr(system, "num"):
        return transfer_matrix(system.num, system.den, system)
    raise ValueError(
        f"a {type(system).__name__} has no matrices or transfer function. Give a linear system, or"
        " write its equations as a fliess.Model."
    )


def is_zeros_poles_gain(value: object) -> bool:
    return isinstance(value, tuple) and [np.ndim(part) for part in value] == [1, 1, 0]


def from_zeros_poles_gain(zeros: Any, poles: Any, gain: Any) -> Java:
    """Multiplied out, the polynomials would not keep roots that lie close together."""
    real = double(np.real_if_close(gain).item(), "the gain")
    make = java_class("control.Systems").zerosPolesGain
    return patiently(make, _roots(zeros), _roots(poles), real)


def transfer_matrix(numerators: Any, denominators: Any, labelled: object = None) -> Java:
    """The Java model of coefficients by output, input and falling power."""
    table = jpype.JArray(java_class("algebra.Real"), 3)
    java = [table([_rows(row) for row in part]) for part in (numerators, denominators)]
    names = _names(labelled, len(numerators), len(numerators[0]))
    return patiently(java_class("control.Systems").transferFunction, *java, *names)


def _roots(roots: Any) -> Java:
    return _arrays.to_matrix(np.c_[np.real(roots), np.imag(roots)].astype(np.float64))


def _rows(rows: Any) -> list[list[Java]]:
    return [[to_real(x) for x in (row if np.ndim(row) else [row])] for row in rows]


def _names(system: object, outputs: int, inputs: int) -> tuple[Java, Java]:
    return (
        to_names(from_control(getattr(system, "input_labels", ()), "u", inputs)),
        to_names(from_control(getattr(system, "output_labels", ()), "y", outputs)),
    )
