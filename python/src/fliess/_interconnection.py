"""Systems connected to each other, and the inverses beneath feedback.

Signals that meet are paired by name if both sides have the same names, and otherwise by position.
Two series give a series: without a ``depth``, all the terms that they fix. If either operand is a
model, or a linear system of python-control or SciPy, the result is a model, which holds for all
time; with a ``depth`` it is that model's series. In a cascade or a loop, a number is a gain.
A loop of a truncated series and a gain is a series.
"""

from typing import overload

from fliess._convert import integer, is_number
from fliess._jvm import Java, guarded, java_class, patiently, warn
from fliess._linear import Modelled, tf, to_model
from fliess._model import Model
from fliess._series import Series
from fliess._wrapper import unwrap


@overload
def sum(c: Series, d: Series, depth: int | None = None) -> Series: ...  # type: ignore[overload-overlap]
@overload
def sum(c: Modelled, d: Modelled, depth: None = None) -> Model: ...
@overload
def sum(c: Modelled, d: Modelled, depth: int) -> Series: ...
def sum(c: Modelled, d: Modelled, depth: int | None = None) -> Series | Model:
    """Both get the same inputs, and their outputs are added. ``c + d`` pairs by position only."""
    return _join("sum", depth, c, d)


@overload
def product(c: Series, d: Series, depth: int | None = None) -> Series: ...  # type: ignore[overload-overlap]
@overload
def product(c: Modelled, d: Modelled, depth: None = None) -> Model: ...
@overload
def product(c: Modelled, d: Modelled, depth: int) -> Series: ...
def product(c: Modelled, d: Modelled, depth: int | None = None) -> Series | Model:
    """Both get the same inputs, and their outputs are multiplied: the shuffle product."""
    return _join("product", depth, c, d)


@overload
def cascade(c: Series, d: Series, depth: int | None = None) -> Series: ...  # type: ignore[overload-overlap]
@overload
def cascade(c: Modelled, d: Modelled, depth: None = None) -> Model: ...
@overload
def cascade(c: Modelled, d: Modelled, depth: int) -> Series: ...
def cascade(c: Modelled, d: Modelled, depth: int | None = None) -> Series | Model:
    """The composition c∘d, in which d's outputs are c's inputs."""
    return _join("cascade", depth, c, d)


@overload
def feedback(  # type: ignore[overload-overlap]
    c: Series, d: Series | float, depth: int | None = None, *, negative: bool = False
) -> Series: ...
@overload
def feedback(c: Modelled, d: Modelled, depth: None = None, *, negative: bool = False) -> Model: ...
@overload
def feedback(c: Modelled, d: Modelled, depth: int, *, negative: bool = False) -> Series: ...
def feedback(
    c: Modelled, d: Modelled, depth: int | None = None, *, negative: bool = False
) -> Series | Model:
    """The loop y = F_c[v + F_d[y]] from v to y, or F_c[v − F_d[y]] if ``negative``."""
    return _join("negativeFeedback" if negative else "feedback", depth, c, d)


def modified_composition(c: Series, d: Series, depth: int | None = None) -> Series:
    """The series of F_c[v + F_d[v]]."""
    return _connect("modifiedComposition", depth, c, d)


def group_inverse(c: Series, depth: int | None = None) -> Series:
    """The e for which v ↦ v + F_e[v] undoes u ↦ u + F_c[u]."""
    return _connect("groupInverse", depth, c)


def shuffle_inverse(c: Series, depth: int | None = None) -> Series:
    """The series of 1 / F_c, output by output."""
    return _connect("shuffleInverse", depth, c)


@guarded
def _join(kind: str, depth: int | None, c: Modelled, d: Modelled) -> Series | Model:
    if isinstance(c, Series) and isinstance(d, Series):
        return _connect(kind, depth, c, d)
    if kind not in ("sum", "product"):  # There a number could as well be a constant output.
        c, d = (tf(operand) if is_number(operand) else operand for operand in (c, d))
    if kind.lower().endswith("feedback") and isinstance(c, Series) and c.depth is not None:
        gain = java_class("control.Systems").gain(to_model(d))
        if gain.isPresent():
            signed = gain.get() if kind == "feedback" else gain.get().negate()
            return _series(java_class("control.Interconnection").feedback(c._java, signed), depth)
    make = getattr(java_class("control.ModelConnection"), kind)
    connection = patiently(make, to_model(c), to_model(d))
    warn(connection.warnings())
    model = Model._wrap(connection.model())
    return model if depth is None else model.series(depth)


@guarded
def _connect(kind: str, depth: int | None, *operands: Series) -> Series:
    make = getattr(java_class("control.Interconnection"), kind)
    return _series(make(*(unwrap(operand, Series) for operand in operands)), depth)


def _series(connection: Java, depth: int | None) -> Series:
    series = patiently(connection.series, *([] if depth is None else [integer(depth, "depth")]))
    warn(connection.warnings())
    return Series._wrap(series)
