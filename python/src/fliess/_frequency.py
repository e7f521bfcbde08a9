"""Bode plots, distortion and margins, about an operating point."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fliess import _arrays
from fliess._arrays import Array
from fliess._convert import from_names, integer, text
from fliess._jvm import Java, guarded, java_class, patiently, warn
from fliess._linear import Modelled, operating_point, to_model
from fliess._table import Table


@guarded
def bode(
    system: Modelled,
    w: ArrayLike | None = None,
    *,
    u: ArrayLike | None = None,
    trim: Mapping[str, float] | None = None,
    input: str | None = None,
    output: str | None = None,
    break_at: str | None = None,
    hz: bool = False,
    amplitude: ArrayLike | None = None,
    order: int | None = None,
    volterra: ArrayLike | None = None,
) -> Table:
    """The columns ``w``, ``gain``, ``dB`` and ``phase``, in degrees and continuous from w = 0.

    Several pairs add the leading columns ``output`` and ``input``, and several amplitudes one too.

    Args:
        system: A model, which may be sampled or delayed.
        w: The frequencies; by default some that cover the dynamics and miss no resonance.
        u: The constant value of each input; by default zeros. With ``trim``, a first guess.
        trim: For each input, the value of an output, state, let or input at the operating point.
        input: The input that is varied; by default each.
        output: The output that is read; by default each.
        break_at: The let, part's input or held state at which to open a closed loop.
        hz: Count frequencies in cycles, not radians, for each unit of time.
        amplitude: Give the true periodic response to a sinusoid of this size, with the further
            columns ``mean``, ``h2`` to ``h5`` and ``thd``.
        order: Take that from the Volterra series, to this order in the amplitude.
        volterra: Give ``real`` and ``imag`` of the symmetric Volterra transfer function at these
            multiples of w: (1, 1, -1) is H3(w, w, -w).
    """
    if order is not None and amplitude is None:
        raise ValueError("order is that of the response to a sinusoid. Give its amplitude.")
    if volterra is not None and amplitude is not None:
        raise ValueError("volterra does not depend on an amplitude. Leave out one of the two.")
    at = _arrays.to_vector(np.empty(0) if w is None else _values(w, "w"))
    sizes = [None] if amplitude is None else _values(amplitude, "amplitude").tolist()
    pairs = _responses(system, u, trim, input, output, break_at, hz)
    columns: dict[str, list[Any]] = {}
    messages: dict[str, None] = {}
    for names, response in pairs:
        for size in sizes:
            if volterra is not None:
                multiples = _arrays.to_vector(_values(volterra, "volterra"))
                rows = patiently(response.volterra, multiples, at)
            elif order is not None:
                rows = patiently(response.series, size, integer(order, "order"), at)
            elif size is not None:
                rows = patiently(response.periodic, size, at)
            else:
                rows = patiently(response.bode, at)
            keys: dict[str, Any] = dict(names) if len(pairs) > 1 else {}
            keys |= {"amplitude": size} if len(sizes) > 1 else {}
            found = {n: _arrays.from_vector(rows.column(n)) for n in from_names(rows.columnNames())}
            for name, column in (keys | found).items():
                columns.setdefault(name, []).append(np.broadcast_to(column, found["w"].shape))
            label = "".join(f"{name} {key}: " for name, key in keys.items())
            messages |= {label * ("w = " in m) + m: None for m in from_names(rows.warnings())}
    warn(messages)
    return Table({name: np.concatenate(parts) for name, parts in columns.items()}, tuple(messages))


@dataclasses.dataclass(frozen=True)
class Margins:
    """How far an open loop L is from -1, under negative feedback.

    Of several crossings, a margin is that of the one nearest to -1 in decibels or degrees. With
    none it is infinite, and its frequency is NaN.
    """

    gain_margin: float
    """A ratio, which is below 1 if the gain has to fall."""
    phase_crossover: float
    phase_margin: float
    """In degrees, between -180 and 180."""
    gain_crossover: float
    delay_margin: float
    """The further dead time that the loop can bear; 0 if it is not stable."""
    peak_sensitivity: float
    stable: bool
    """Whether the closed loop is."""
    warnings: tuple[str, ...]


@guarded
def margins(
    system: Modelled,
    *,
    u: ArrayLike | None = None,
    trim: Mapping[str, float] | None = None,
    input: str | None = None,
    output: str | None = None,
    break_at: str | None = None,
    hz: bool = False,
) -> Margins:
    """The margins of an open loop, or with ``break_at`` of a closed one. See `bode`."""
    pairs = _responses(system, u, trim, input, output, break_at, hz)
    if len(pairs) > 1:
        raise ValueError(
            "a loop has one input and one output. Choose them with input= and output=; or, if this"
            " is the closed loop, open it with break_at=."
        )
    java = patiently(pairs[0][1].margins)
    warn(java.warnings())
    return Margins(
        float(java.gainMargin()),
        float(java.phaseCrossover()),
        float(java.phaseMargin()),
        float(java.gainCrossover()),
        float(java.delayMargin()),
        float(java.peakSensitivity()),
        bool(java.isStable()),
        from_names(java.warnings()),
    )


def _responses(
    system: Modelled,
    u: ArrayLike | None,
    trim: Mapping[str, float] | None,
    input: str | None,
    output: str | None,
    break_at: str | None,
    hz: bool,
) -> list[tuple[dict[str, str], Java]]:
    """Each response that is asked for, after the names of its signals."""
    model, kind = to_model(system), java_class("analysis.FrequencyResponse")
    if break_at is not None and (input is not None or output is not None):
        raise ValueError("break_at takes the loop from that signal. Leave out input and output.")
    if break_at is None and model.inputs() == 0:
        raise ValueError("the model has no input. Declare one, or open a loop with break_at=.")
    point = operating_point(model, u, trim)
    pairs: list[tuple[dict[str, str], Java]]
    if break_at is not None:
        pairs = [({}, patiently(kind.ofLoop, point, text(break_at, "break_at")))]
    else:
        inputs = from_names(model.inputNames()) if input is None else (text(input, "input"),)
        outputs = from_names(model.outputNames()) if output is None else (text(output, "output"),)
        pairs = [({"output": y, "input": x}, kind.of(point, x, y)) for y in outputs for x in inputs]
    return [(names, response.inHertz() if hz else response) for names, response in pairs]


def _values(given: ArrayLike, name: str) -> Array:
    values = np.atleast_1d(_arrays.floats(given, name))
    if values.ndim != 1 or values.size == 0:
        raise ValueError(f"{name} has shape {values.shape}. Give a number or a list of them.")
    return values
