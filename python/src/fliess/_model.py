"""State equations: their response, and their generating series."""

from __future__ import annotations

import dataclasses
import functools
import math
from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypeAlias, Unpack, overload

import numpy as np
from numpy.typing import ArrayLike

from fliess import (
    _arrays,
    _export,
    _foreign,
    _frames,
    _sensitivity,
    _signal,
    _simulation,
    _symbolic,
)
from fliess._arrays import Array
from fliess._convert import (
    File,
    Number,
    from_names,
    from_numbers,
    integer,
    output_index,
    text,
    to_path,
    to_real,
)
from fliess._jvm import Java, guarded, java_class, patiently, warn
from fliess._plan import Options, Plan, simulate_once
from fliess._point import PointMaps, WithJacobian
from fliess._response import Response, at_depths
from fliess._series import Series
from fliess._signal import Hold, Input
from fliess._symbolic import Expression
from fliess._wrapper import Recipe, System

Values: TypeAlias = ArrayLike | Mapping[str, float] | None
"""One number for each state or input, in order or by name."""

Setting: TypeAlias = Number | ArrayLike | Expression
"""A number, a formula, or an array of them."""

_TIED_TO_ZERO = (
    "the model uses t, so this series holds only for inputs that start at t = 0. Choose the start"
    " with Model.starting_at, or call Model.simulate."
)


class Model(System):
    """State equations, with an initial state and outputs.

    ``Model(text)`` takes the text of a model file, which ``str`` gives back. It also takes a
    linear system of python-control or SciPy. ``parts`` gives a model, or whatever makes one, for
    each line ``part NAME`` of the text. Immutable.
    """

    _symbols: Mapping[Expression, str] = {}
    _start_is_chosen = False
    _names: _simulation.Names | None = None

    @guarded
    def __init__(self, source: str | Any, parts: Mapping[str, Any] | None = None) -> None:
        if not isinstance(parts, Mapping | None):
            raise ValueError('parts is a dict from names to models, such as {"plant": model}.')
        if not parts and _foreign.is_linear_system(source):
            self._java = _foreign.to_model(source)
            return
        given = java_class("java.util.LinkedHashMap")()
        for name, part in (parts or {}).items():
            model = part if isinstance(part, Model) else Model(part)
            given.put(text(name, "a part's name"), model._java)
        parse = java_class("model.Model").parse
        self._java = patiently(parse, text(source, "a model"), "the model", given)

    @staticmethod
    @guarded
    def load(file: File) -> Model:
        """Reads a model file."""
        return Model._wrap(patiently(java_class("io.ModelFile").read, to_path(file)))

    @staticmethod
    @guarded
    def from_sympy(
        equations: Mapping[Expression, Expression],
        initial: Mapping[Expression, Expression] | Iterable[Expression],
        inputs: Expression | Iterable[Expression],
        outputs: Expression | Iterable[Expression] | Mapping[str, Expression],
        parameters: Mapping[Expression, Expression] | None = None,
        time: Expression | None = None,
    ) -> Model:
        """The model with these SymPy expressions. Floats are inexact, and Rationals exact.

        Args:
            equations: The derivative of each state. A state is a symbol, or a function z(t).
            initial: The initial value of each state, or a list in the order of the equations.
            inputs: The symbols that become x1, x2, ….
            outputs: An expression, a list of them, or a dict of them by name.
            parameters: The value of each other symbol.
            time: The symbol for time; by default one named t that has no other role.
        """
        if not isinstance(equations, Mapping):
            raise ValueError("equations is a dict from each state to its derivative.")
        if not isinstance(outputs, Mapping):
            listed = _listed(outputs)
            outputs = {"y" + str(i) * (len(listed) > 1): h for i, h in enumerate(listed, 1)}
        start = initial if isinstance(initial, Mapping) else _listed(initial)
        lines, symbols = _symbolic.model_lines(
            equations, start, _listed(inputs), outputs, parameters or {}, time
        )
        assembly = java_class("simulation.internal.python.ModelAssembly")(list(symbols.values()))
        for line in lines:
            assembly.add(*line)
        model = Model._wrap(patiently(assembly.build))
        model._symbols = symbols
        return model

    @property
    def state_names(self) -> tuple[str, ...]:
        """The names of the states."""
        return from_names(self._java.stateNames())

    @property
    def parameters(self) -> dict[str, float]:
        """The value of each param, in the order declared."""
        return from_numbers(self._java.parameters())

    @property
    def initial(self) -> dict[str, float]:
        """The initial value of each state, in the order of `state_names`."""
        return from_numbers(self._java.initial())

    @guarded
    def with_values(
        self, values: Mapping[Any, Setting] | None = None, /, **named: Setting
    ) -> Model:
        """This model with other parameters or initial values: numbers, or formulas like "pi/4".

        An array sets a list.
        """
        java = self._java
        given = {} if values is None else _frames.by_name(values)
        if given is None:
            raise ValueError('values is a dict by name, such as {"k": 2}, or a row of a frame.')
        if isinstance(values, tuple):
            given.pop("Index", None)  # itertuples adds it.
        names = self._names
        for key, value in {**given, **named}.items():
            name, same = self._name(key), None
            if isinstance(value, float) and math.isfinite(value):
                same = _simulation.buffers().withNumber(java, name, value)
            if same is None:
                java, names = java.with_(name, self._formula(value)), None
            else:
                java = same
        model = self._changed(java)
        model._names = names
        return model

    @guarded
    def starting_at(self, time: Number) -> Model:
        """This model with its initial state at another time than 0, for equations that use t."""
        model = self._changed(self._java.startingAt(to_real(time)))
        model._start_is_chosen = True
        return model

    @guarded
    def series(self, depth: int | None = None) -> Series:
        """The generating series to a depth; by default one that is quick to compute."""
        series = Series._wrap(patiently(self._java.series, self._cut(depth).depth))
        warn(self._java.warnings())
        if self._java.startTime().isPresent() and not self._start_is_chosen:
            warn([_TIED_TO_ZERO])
        return series

    @guarded
    def symbolic_series(
        self,
        depth: int,
        names: Any | Iterable[Any],
        basis: Literal["words", "lyndon"] = "words",
        *,
        output: int | str | None = None,
    ) -> dict[str, Expression]:
        """The nonzero coefficients of one output, as expanded SymPy expressions, by term.

        The params and initial values in ``names`` are symbols, and all other numbers stay exact.
        """
        if basis not in ("words", "lyndon"):
            raise ValueError(f'basis is "words" or "lyndon", not {basis!r}.')
        wanted, index = (
            [self._name(key) for key in _listed(names)],
            output_index(output, self.output_names),
        )
        terms = _export.symbolic_series(
            self._java, integer(depth, "depth"), wanted, basis == "lyndon", index, self._symbols
        )
        warn(self._java.warnings())
        return terms

    def plan(self, depth: int | None = None, **options: Unpack[Options]) -> Plan:
        """A plan for the series cut at a depth, which may be too deep for its words to be listed.

        `Options` lists the keyword arguments. If the model uses t, the plan takes only signals that
        start at 0, or at the time of `starting_at`.
        """
        plan = Plan(self._cut(depth), options)
        warn(self._java.warnings())
        return plan

    @guarded
    def simulate(
        self,
        t: ArrayLike,
        u: Input = None,
        hold: Hold = "linear",
        *,
        at: ArrayLike | None = None,
        depth: int | Iterable[int] | None = None,
        sweep: Mapping[Any, ArrayLike] | None = None,
        cases: File | Mapping[Any, ArrayLike] | Any | None = None,
        **options: Unpack[Options],
    ) -> Response:
        """The response for the whole run, with the initial state at the first time.

        A warning says from when it is not to be trusted. ``error_estimate=False`` skips the
        estimate of the accumulated error, which is a quarter to a half of the work.

        Args:
            t: The times, in order. A repeated time is a jump.
            u: Samples, a batch of them, or a formula or function of t for each input.
            hold: What sampled inputs do between their samples.
            at: Only these times. A single time leaves out the samples axis.
            depth: Evaluate the series cut at this depth instead, as a named ``method`` does too.
                Several depths give columns such as ``y_depth3``.
            sweep: Values of params or initial values, by name. Each combination is one run, along
                a leading axis.
            cases: A table or a file whose columns name such values. Each row is one run.
        """
        if not isinstance(sweep, Mapping | None):
            raise ValueError('sweep is a dict from names to values, such as {"k": [1, 2]}.')
        if cases is not None:
            if sweep:
                raise ValueError("cases and sweep both say which runs to make. Give only one.")
            sweep = _simulation.case_columns(cases)
        if depth is None and str(options.get("method", "auto")).lower() == "auto":
            named = {self._name(key): values for key, values in (sweep or {}).items()}
            self._names = self._names or _simulation.names_of(self._java)
            return _simulation.simulate(
                self._java, self._names, t, u, hold, at, named, options, by_row=cases is not None
            )
        if sweep:
            raise ValueError("a sweep runs the state equations. Leave out depth and method.")
        warn(self._java.warnings())
        times = _arrays.times(t)
        model = self.starting_at(float(times[0])) if times.size else self

        def once(cut: int | None) -> Response:
            return simulate_once(model._cut(cut), t, u, hold, at, options)

        return at_depths(once, depth) if isinstance(depth, Iterable) else once(depth)

    @guarded
    def solve(self, t: ArrayLike, u: Input = None, hold: Hold = "linear") -> Array:
        """The outputs by an ODE solver, with no series; arguments and shape as for a plan."""
        solve = functools.partial(java_class("evaluation.StateEquations").solve, self._java)
        return _signal.respond(solve, t, u, hold, self)

    @guarded
    def sensitivities(
        self,
        t: ArrayLike,
        u: Input,
        names: Any | Iterable[Any],
        hold: Hold = "linear",
        *,
        tolerance: float | None = None,
    ) -> Array:
        """The outputs' derivatives by params and initial values: (samples, outputs, names).

        They are exact derivatives of the long run, not differences.
        """
        wanted = [text(self._symbols.get(key, key), "a name") for key in _listed(names)]
        return _sensitivity.by_values(self._java, t, u, hold, wanted, tolerance)

    @guarded
    def gradient(
        self,
        t: ArrayLike,
        u: ArrayLike,
        hold: Hold = "linear",
        *,
        output: int | str | None = None,
        weights: ArrayLike | None = None,
        tolerance: float | None = None,
    ) -> Array:
        """The long run's derivative by each sample of ``u``, as `Plan.gradient` gives a series'."""
        return _sensitivity.by_samples(self._java, t, u, hold, output, weights, tolerance)

    @overload
    def rates(
        self,
        x: Values,
        u: Values = None,
        t: float | None = None,
        *,
        jacobian: Literal[False] = False,
    ) -> Array: ...
    @overload
    def rates(
        self, x: Values, u: Values = None, t: float | None = None, *, jacobian: Literal[True]
    ) -> WithJacobian: ...
    @guarded
    def rates(
        self, x: Values, u: Values = None, t: float | None = None, *, jacobian: bool = False
    ) -> Array | WithJacobian:
        """The right-hand side x' at a state and an input, in order or by name.

        ``t`` is by default the model's start. With ``jacobian``, the result is a tuple of the rates
        and their derivatives by x and by u, of shapes (states, states) and (states, inputs).
        """
        return self._point.rates(x, u, t, jacobian)

    @overload
    def step(
        self,
        x: Values,
        u: Values,
        dt: float,
        t: float | None = None,
        *,
        jacobian: Literal[False] = False,
    ) -> Array: ...
    @overload
    def step(
        self, x: Values, u: Values, dt: float, t: float | None = None, *, jacobian: Literal[True]
    ) -> WithJacobian: ...
    @guarded
    def step(
        self, x: Values, u: Values, dt: float, t: float | None = None, *, jacobian: bool = False
    ) -> Array | WithJacobian:
        """The state after ``dt`` under a held input, by a long run; otherwise as `rates`."""
        return self._point.step(x, u, dt, t, jacobian)

    @guarded
    def to_sympy(self) -> dict[str, Any]:
        """The equations as SymPy expressions, in a dict of the arguments of `from_sympy`.

        The time of `starting_at` is not among them.
        """
        return _export.to_sympy(self._java, self._symbols)

    @guarded
    def to_control(self) -> Any:
        """A python-control ``nlsys`` with these names and params. It does not hold `initial`."""
        return _export.to_control(self)

    def __str__(self) -> str:
        return str(self._java.toString())

    def __repr__(self) -> str:
        return f"Model({str(self)!r})"

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in super().__getstate__().items() if key != "_point"}

    @functools.cached_property
    def _point(self) -> PointMaps:
        return PointMaps(self._java)

    @guarded
    def _outputs(self, x: Values, u: Values, t: float) -> Array:
        return self._point.outputs(x, u, t)

    def _recipe(self) -> Recipe:
        return _restore, (str(self), self._symbols)

    def _name(self, key: Any) -> str:
        return text(self._symbols.get(key, key), f"the name {key}")

    def _formula(self, value: Any) -> str:
        if _symbolic.is_expression(value) and not getattr(value, "is_Matrix", False):
            return _symbolic.constant_text(value, self._symbols)
        if isinstance(value, str):
            return value
        if not isinstance(value, list | tuple) and np.ndim(value) == 0:
            return str(to_real(value).toString())
        entries = value if isinstance(value, list | tuple) else np.asarray(value)
        if len(entries) == 0:
            raise ValueError("a list needs at least one entry.")
        return "[" + "".join(f"{self._formula(entry)}," for entry in entries) + "]"

    def _changed(self, java: Java) -> Model:
        model = self._wrap(java)
        model._symbols, model._start_is_chosen = self._symbols, self._start_is_chosen
        return model

    @guarded
    def _cut(self, depth: int | None) -> _Truncation:
        return _Truncation(
            self, integer(self._java.defaultDepth() if depth is None else depth, "depth")
        )


@dataclasses.dataclass(frozen=True)
class _Truncation:
    model: Model
    depth: int

    def _compile(self, options: Java) -> Java:
        return java_class("evaluation.Plan").of(self.model._java, self.depth, options)


@guarded
def load(file: File, depth: int | None = None) -> Series:
    """The series of a model file to a depth, or a saved series, cut at a depth if one is given.

    For a depth at which the words are too many to list, use ``Model.load(file).plan(depth)``.
    """
    path, saved = to_path(file), java_class("io.SeriesFile")
    if not saved.isSeriesFile(path):
        return Model.load(file).series(depth)
    if java_class("io.WindowedSeriesFile").isWindowedSeriesFile(path):
        raise ValueError(f"{file} holds a windowed model. Read it with WindowedSeries.load.")
    series = Series._wrap(patiently(saved.read, path))
    return series if depth is None else series.truncate(depth)


def _listed(items: Any) -> list[Any]:
    # A SymPy matrix can be iterated, though it does not say so.
    many = isinstance(items, Iterable) or getattr(items, "is_Matrix", False)
    return list(items) if many and not isinstance(items, str) else [items]


def _restore(source: str, symbols: Mapping[Expression, str]) -> Model:
    model = Model(source)
    model._symbols = symbols
    return model
