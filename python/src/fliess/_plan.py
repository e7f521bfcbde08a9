"""Plans: series made ready to evaluate on arrays."""

from __future__ import annotations

import dataclasses
import functools
from collections.abc import Iterable
from typing import Any, Literal, Protocol, TypedDict, Unpack

import jpype
import numpy as np
from numpy.typing import ArrayLike

from fliess import _arrays, _signal
from fliess._arrays import Array
from fliess._convert import (
    Word,
    Wrapper,
    choice,
    double,
    from_names,
    integer,
    optional,
    to_list,
    to_word,
)
from fliess._jvm import Java, guarded, java_class, patiently, warn
from fliess._signal import Hold, Input, Signals

# Integrals times samples that take a few tenths of a second: too few to need interrupting.
_BRIEF = 5e8


class Options(TypedDict, total=False):
    """The keyword arguments of every ``plan`` method."""

    method: Literal["auto", "lyndon", "words", "pbw", "jets"]
    """How the output is computed. All give the same number, up to rounding."""
    kernel: Literal["auto", "vector", "scalar"]
    threads: int | None
    """The most threads for one call; all cores by default. No result depends on it."""
    tolerance: float | None
    """Integrate the input as it is, to this error, rather than its mean over each step."""
    check: bool
    """Estimate the errors in every call, at several times the work, and warn of large ones."""
    expected_samples: int | None
    """All the samples the plan will see, so that "auto" can weigh planning against running."""


class Source(Protocol):
    """What a plan is made from."""

    def _compile(self, options: Java) -> Java: ...


@dataclasses.dataclass(frozen=True, eq=False)
class Response:
    """Outputs with the likely size of their errors. Each error has the shape of ``y``."""

    t: Array
    y: Array
    output_names: tuple[str, ...]
    truncation_error: Array
    rounding_error: Array
    integration_error: Array
    trusted_until: float | None
    """When truncation or rounding first spoils an output, of any trajectory; None if never."""
    warnings: tuple[str, ...]


class Plan(Wrapper):
    """A series made ready to evaluate: plan once, and call many times, from any thread.

    Get one from the ``plan`` method of a series or a model.
    """

    @guarded
    def __init__(self, source: Source, options: Options) -> None:
        if not hasattr(source, "_compile"):
            raise ValueError("get a plan from the plan method of a series or a model.")
        self._source = source
        self._options = options
        self._java = patiently(source._compile, _to_options(options))
        self._inputs = int(self._java.inputs())
        self._outputs = int(self._java.outputs())
        self._integrals = int(self._java.integrals())
        slow = options.get("tolerance") or options.get("check") or self.method == "jets"
        self._weight = self._integrals * (1000 if slow else 1)

    @staticmethod
    def of_integrals(words: Iterable[Word], letters: int = 2, **options: Unpack[Options]) -> Plan:
        """The plan whose outputs are the iterated integrals of these words."""
        listed = (words,) if isinstance(words, str) else tuple(words)
        return Plan(_Integrals(listed, letters), options)

    @guarded
    def __call__(
        self, t: ArrayLike, u: Input = None, hold: Hold = "linear", *, at: ArrayLike | None = None
    ) -> Array:
        """The outputs, of shape (samples, outputs), with a leading batch axis if ``u`` has one.

        This is the value of the series as it stands. To learn how far a truncated series can be
        trusted, call `simulate`, or plan with ``check=True``.

        Args:
            t: The times, in order. A repeated time is a jump.
            u: Samples of shape (samples,) or (samples, inputs), or a batch of them, or a formula
                in t for each input.
            hold: What sampled inputs do between their samples.
            at: Only these times, which is faster. A single time leaves out the samples axis.
        """
        return self._run(t, u, hold, at).y

    @guarded
    def simulate(
        self, t: ArrayLike, u: Input = None, hold: Hold = "linear", *, at: ArrayLike | None = None
    ) -> Response:
        """As calling the plan, with error estimates, and a warning if they are large."""
        run = self._checked._run(t, u, hold, at)
        estimates = [response.errorEstimate().get() for response in run.responses]

        def errors(kind: str) -> Array:
            rows = [getattr(e, kind)(i) for e in estimates for i in range(self._outputs)]
            by_row = _arrays.from_columns(rows, run.t.size).T
            table = by_row.reshape(len(estimates), self._outputs, run.t.size)
            return table.swapaxes(1, 2).reshape(run.y.shape)

        ends = [optional(estimate.trustedUntil()) for estimate in estimates]
        return Response(
            run.t.copy(),
            run.y,
            self.output_names,
            errors("truncation"),
            errors("rounding"),
            errors("integration"),
            min((end for end in ends if end is not None), default=None),
            tuple(run.warnings),
        )

    @guarded
    def gradient(
        self,
        t: ArrayLike,
        u: ArrayLike,
        hold: Hold = "linear",
        *,
        output: int | None = None,
        weights: ArrayLike | None = None,
    ) -> Array:
        """The derivative by each sample of ``u``, in the shape of ``u``, by the adjoint method.

        It is that of one ``output``'s final value, the first by default, or that of
        ``(weights * y).sum()`` for ``weights`` in the shape of ``y``.
        """
        signals = _signal.signals(t, u, self._inputs, hold)
        count, samples = signals.java.size(), len(signals.times)
        if weights is None:
            targets = [jpype.JInt(integer(0 if output is None else output, "output"))] * count
        elif output is not None:
            raise ValueError("output and weights are two ways to say one thing. Give only one.")
        else:
            table = _arrays.floats(weights, "weights")
            shape = (count,) * signals.batched + (samples, self._outputs)
            if table.shape != shape and (*table.shape, 1) != shape:
                raise ValueError(f"weights has shape {table.shape}. It must be y's, {shape}.")
            rows = table.reshape(count, samples, self._outputs)
            targets = [_arrays.to_matrix(row.T) for row in rows]
        result = np.empty((count, self._inputs, samples))
        for signal, target, into in zip(signals.java, targets, result, strict=True):
            rates = self._invoke(self._java.gradient, signals, signal, target)
            _arrays.buffers().write(rates, _arrays.view(into))
        return result.swapaxes(1, 2).reshape(np.shape(u))

    @guarded
    def stream(self, hold: Hold = "linear") -> Stream:
        """A new stream, for samples that are still to come."""
        return Stream(self, hold)

    @property
    def method(self) -> str:
        """The method in use; never "auto"."""
        return str(self._java.method()).lower()

    @property
    def kernel(self) -> str:
        """The kernel in use: "vector" or "scalar"."""
        return str(self._java.kernel()).lower()

    @property
    def integrals(self) -> int:
        """How many integrals the method computes: J_X for words, J_L for Lyndon."""
        return self._integrals

    @property
    def working_bytes(self) -> int:
        """The memory that holds the integrals of one run, whatever the signal's length."""
        return int(self._java.workingBytes())

    @property
    def input_names(self) -> tuple[str, ...]:
        """The names along the last axis of ``u``."""
        return from_names(self._java.inputNames())

    @property
    def output_names(self) -> tuple[str, ...]:
        """The names along the last axis of ``y``."""
        return from_names(self._java.outputNames())

    def __repr__(self) -> str:
        return (
            f"<Plan: {self._inputs} input(s), {self._outputs} output(s), method {self.method},"
            f" {self._integrals} integrals, {self.kernel} kernel>"
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return Plan, (self._source, self._options)

    @functools.cached_property
    def _twin(self) -> Plan:
        return Plan(self._source, {**self._options, "check": True})

    @property
    def _checked(self) -> Plan:
        return self if self._options.get("check") else self._twin

    def _run(self, t: ArrayLike, u: Input, hold: Hold, at: ArrayLike | None) -> _Run:
        signals = _signal.signals(t, u, self._inputs, hold)
        chosen = signals.times if at is None else _arrays.floats(at, "at")
        # One signal by itself can use several threads, and a list of them cannot.
        subject = signals.java if signals.batched else signals.java.get(0)
        if at is None and signals.on_times:
            result = self._invoke(self._java.evaluate, signals, subject)
        else:
            times = _arrays.to_vector(_arrays.times(np.atleast_1d(chosen), "at"))
            result = self._invoke(self._java.evaluateAt, signals, subject, times)
        responses = result if signals.batched else to_list([result])
        y, messages = _arrays.from_responses(responses, chosen.size, self._outputs)
        warn(messages)
        y = y if chosen.ndim else y[:, 0]
        return _Run(chosen, y if signals.batched else y[0], responses, messages)

    def _invoke(self, method: Java, signals: Signals, *args: object) -> Java:
        work = self._weight * len(signals.times) * signals.java.size()
        return method(*args) if signals.sampled and work < _BRIEF else patiently(method, *args)


class Stream:
    """A plan running on samples as they arrive, in constant memory. For one thread at a time."""

    def __init__(self, plan: Plan, hold: Hold) -> None:
        self._plan = plan
        self._java = plan._java.stream(_signal.to_hold(hold))
        self._u = jpype.JDouble[plan._inputs]
        self._y = jpype.JDouble[plan._outputs]
        self._can_warn = bool(plan._options.get("check") or plan._options.get("tolerance"))
        self._warned = 0

    @guarded
    def push(self, t: ArrayLike, u: ArrayLike | None = None) -> Array:
        """Takes one sample, or a chunk of them, and gives the outputs at their times.

        One time gives shape (outputs,), and an array of times gives (samples, outputs).
        """
        times, inputs = _arrays.floats(t, "t"), self._plan._inputs
        if times.ndim == 0:
            values = _arrays.floats(() if u is None else u, "u")
            if values.ndim > 1 or values.size != inputs:
                raise ValueError(f"u has shape {values.shape}. Give {inputs} value(s) at a time.")
            self._u[:] = values.reshape(-1).tolist()
            self._java.push(float(times), self._u, self._y)
            y = _arrays.from_vector(self._y)
        elif times.size == 0 and np.size(() if u is None else u) == 0:
            y = np.empty((0, self._plan._outputs))
        else:
            chunk = _signal.signals(times, u, inputs, "linear")
            if chunk.batched or not chunk.sampled:
                raise ValueError("a stream takes the samples of one signal. Give an array of them.")
            y, _ = _arrays.from_response(self._java.push(chunk.java.get(0)))
        if self._can_warn:
            messages = from_names(self._java.warnings())
            fresh, self._warned = messages[self._warned :], len(messages)
            warn(fresh)
        return y

    def __reduce__(self) -> tuple[Any, ...]:
        raise TypeError("a Stream cannot be copied or pickled. Start another from its plan.")


@dataclasses.dataclass(frozen=True)
class _Run:
    t: Array
    y: Array
    responses: Java
    warnings: list[str]


@dataclasses.dataclass(frozen=True)
class _Integrals:
    words: tuple[Word, ...]
    letters: int

    def _compile(self, options: Java) -> Java:
        words = to_list(map(to_word, self.words))
        letters = integer(self.letters, "letters")
        return java_class("evaluation.Plan").ofIntegrals(letters, words, options)


def simulate_once(source: Source, t: ArrayLike, u: Input, hold: Hold, options: Options) -> Response:
    """Plans for this one signal, and simulates it."""
    once: Options = {"expected_samples": max(1, len(_arrays.times(t))), **options, "check": True}
    return Plan(source, once).simulate(t, u, hold)


def _to_options(options: Options) -> Java:
    if unknown := options.keys() - Options.__annotations__.keys():
        known = ", ".join(Options.__annotations__)
        raise ValueError(f"a plan has no option {unknown.pop()}. It has {known}.")
    java = (
        java_class("evaluation.Options")
        .defaults()
        .withMethod(choice("evaluation.Method", options.get("method", "auto"), "method"))
        .withKernel(choice("evaluation.Kernel", options.get("kernel", "auto"), "kernel"))
        .withErrorEstimate(bool(options.get("check")))
        .withProgress(java_class("evaluation.internal.Cancellation")())
    )
    if (threads := options.get("threads")) is not None:
        java = java.withThreads(integer(threads, "threads"))
    if (tolerance := options.get("tolerance")) is not None:
        java = java.withTolerance(double(tolerance, "tolerance"))
    if (samples := options.get("expected_samples")) is not None:
        java = java.withExpectedSamples(integer(samples, "expected_samples", bits=64))
    return java
