"""Linear systems as models, and the linear part of a model."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias, cast

import jpype
import numpy as np
from numpy.typing import ArrayLike, NDArray

from fliess import _arrays, _foreign, _frames, _symbolic
from fliess._arrays import Array
from fliess._convert import Number, double, from_names, text, to_real
from fliess._jvm import Java, guarded, java_class, patiently, warn
from fliess._model import Model
from fliess._series import Series
from fliess._symbolic import Expression

Modelled: TypeAlias = Model | Series | Any
"""A model, a polynomial, or a linear system of python-control or SciPy."""


@guarded
def tf(
    numerator: str | Expression | Number | Sequence[Number] | ArrayLike,
    denominator: Sequence[Number] | ArrayLike | None = None,
    *,
    period: Number | None = None,
) -> Model:
    """The model of a transfer function, with input u and output y, at rest.

    Give a formula in s, as in ``tf("2 + 1/s")`` or from SymPy, or coefficients by falling powers,
    as in ``tf([2, 1], [1, 0])``. It must be proper. What ``ss2tf`` returns will do as well: a
    numerator with several rows gives the outputs y1, y2, …. So will SciPy's tuple of zeros, poles
    and gain, whose roots are kept.

    A factor ``exp(-2*s)`` is a dead time. With a period the function is in z, as in
    ``tf("0.5/(z - 0.5)", period=0.1)``: it samples its input and holds its output.
    """
    if denominator is None and _foreign.is_linear_system(numerator):
        return Model._wrap(_foreign.to_model(numerator, period))
    if denominator is None and _foreign.is_zeros_poles_gain(numerator):
        equations = _foreign.from_zeros_poles_gain(*cast(Any, numerator))
        return Model._wrap(_foreign.sampled(equations, period))
    parts: Any = numerator
    is_pair = isinstance(parts, tuple) and len(parts) == 2 and np.ndim(parts[1]) == 1
    if denominator is None and is_pair:
        numerator, denominator = parts
    if denominator is None and _symbolic.is_expression(numerator):
        numerator = _symbolic.transfer_text(numerator, "s" if period is None else "z")
    if denominator is None and isinstance(numerator, str):
        make = java_class("control.Systems").transferFunction
        formula = numerator if period is None else f"{numerator}, {to_real(period)}"
        return Model._wrap(patiently(make, text(formula, "a transfer function")))
    below = [1] if denominator is None else denominator
    rows: Any = numerator if np.ndim(np.array(numerator, dtype=object)) == 2 else [numerator]
    equations = _foreign.transfer_matrix([[row] for row in rows], [[below]] * len(rows))
    return Model._wrap(_foreign.sampled(equations, period))


def to_model(system: Modelled) -> Java:
    """The Java model of anything that is one, or that has state equations."""
    if isinstance(system, Model):
        return system._java
    if isinstance(system, Series):
        return patiently(java_class("control.Systems").polynomial, system._java)
    if _foreign.is_linear_system(system):
        return _foreign.to_model(system)
    raise ValueError(
        f"a Model, a linear system or a Series is needed here, not {type(system).__name__}. Make"
        " one with fliess.Model or fliess.tf."
    )


@dataclasses.dataclass(frozen=True, eq=False)
class Linearisation:
    """δz' = A δz + B δu and δy = C δz + D δu, about the point that `linearise` took."""

    a: Array
    b: Array
    c: Array
    d: Array
    state: Array
    input: Array
    output: Array
    is_equilibrium: bool
    poles: NDArray[np.complex128]
    """The eigenvalues of A, from the greatest real part down."""
    zeros: NDArray[np.complex128]
    """The invariant zeros, in the same order."""
    state_names: tuple[str, ...] = ()
    input_names: tuple[str, ...] = ()
    output_names: tuple[str, ...] = ()

    @property
    def matrices(self) -> tuple[Array, Array, Array, Array]:
        """A, B, C and D."""
        return self.a, self.b, self.c, self.d

    def to_control(self) -> Any:
        """A python-control ``StateSpace``, with the model's names."""
        import control

        return control.ss(
            *self.matrices,
            states=list(self.state_names),
            inputs=list(self.input_names),
            outputs=list(self.output_names),
        )


@guarded
def linearise(
    system: Modelled,
    u: ArrayLike | None = None,
    *,
    equilibrium: bool = False,
    trim: Mapping[str, float] | None = None,
) -> Linearisation:
    """The linear part of a model about its initial state, with its poles and zeros.

    Args:
        system: A model.
        u: The constant value of each input; by default zeros.
        equilibrium: Linearise about the equilibrium that is nearest to the initial state.
        trim: Find the inputs too, such that these outputs, states, lets or inputs have these
            values at the equilibrium. Give one for each input; ``u`` is then a first guess.
    """
    model, values = _trimmed(to_model(system), u, trim)
    kind = java_class("control.Linearisation")
    java = patiently(
        kind.atEquilibrium if equilibrium else kind.of, model, jpype.JDouble[:](values)
    )
    warn(java.warnings())
    z, y = _arrays.from_vector(java.state()), _arrays.from_vector(java.output())
    return Linearisation(
        _matrix(java.a(), len(z), len(z)),
        _matrix(java.b(), len(z), len(values)),
        _matrix(java.c(), len(y), len(z)),
        _matrix(java.d(), len(y), len(values)),
        z,
        values.copy(),
        y,
        bool(java.isEquilibrium()),
        _roots(patiently(java.poles)),
        _roots(patiently(java.zeros)),
        *map(from_names, (model.stateNames(), model.inputNames(), model.outputNames())),
    )


@dataclasses.dataclass(frozen=True, eq=False)
class Stability:
    """The equilibrium that `stability` found, and whether small deviations from it die out."""

    state: Array
    input: Array
    output: Array
    is_stable: bool
    period: float | None
    """For a sampled model, the time after which its ticks repeat."""
    poles: NDArray[np.complex128]
    """From the least stable on: in z if there is a period, and otherwise in s."""


@guarded
def stability(
    system: Modelled, u: ArrayLike | None = None, *, trim: Mapping[str, float] | None = None
) -> Stability:
    """An equilibrium of a model, which may be sampled or delayed, and whether it is stable.

    Args:
        system: A model. The search starts at its initial state.
        u: The constant value of each input; by default zeros.
        trim: As for `linearise`.
    """
    model, values = _trimmed(to_model(system), u, trim)
    java = patiently(java_class("control.Stability").of, model, jpype.JDouble[:](values))
    warn(java.warnings())
    return Stability(
        _arrays.from_vector(java.state()),
        values.copy(),
        _arrays.from_vector(java.output()),
        bool(java.isStable()),
        float(java.period().getAsDouble()) if java.period().isPresent() else None,
        _roots(java.poles()),
    )


def operating_point(model: Java, u: ArrayLike | None, trim: Mapping[str, float] | None) -> Java:
    kind, values = java_class("analysis.OperatingPoint"), _constant_inputs(model, u)
    if trim is None:
        return patiently(kind.of, model, jpype.JDouble[:](values))
    if not isinstance(trim, Mapping):
        raise ValueError("trim maps names to values. Give a dict, such as {'y': 1}.")
    targets = java_class("java.util.LinkedHashMap")()
    for name, value in trim.items():
        targets.put(text(name, "a name in trim"), jpype.JDouble(double(value, f"trim[{name!r}]")))
    return patiently(kind.trimmed, model, targets, jpype.JDouble[:](values))


def _trimmed(
    model: Java, u: ArrayLike | None, trim: Mapping[str, float] | None
) -> tuple[Java, Array]:
    """The model and its inputs: with a trim, the model that starts there."""
    if trim is None:
        return model, _constant_inputs(model, u)
    point = operating_point(model, u, trim)
    warn(point.warnings())
    return patiently(point.model), _arrays.from_vector(point.input())


def _constant_inputs(model: Java, u: ArrayLike | None) -> Array:
    names = [str(name) for name in model.inputNames()]
    given = [0] * len(names) if u is None else _frames.in_order(u, names, "u", one_row=True)
    values = _arrays.floats(given, "u").ravel()
    if len(values) != len(names):
        raise ValueError(f"u has {len(values)} value(s). Give one for each of {names}.")
    return values


def _matrix(rows: Java, height: int, width: int) -> Array:
    return np.array([_arrays.from_vector(row) for row in rows]).reshape(height, width)


def _roots(roots: Java) -> NDArray[np.complex128]:
    return np.array([complex(s.real(), s.imaginary()) for s in roots], dtype=np.complex128)
