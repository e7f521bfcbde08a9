"""Plans: series made ready to evaluate on arrays."""

from __future__ import annotations

import copy
import dataclasses
import functools
import os
from collections.abc import Iterable
from typing import Literal, Protocol, TypedDict, Unpack

import jpype
import numpy as np
from numpy.typing import ArrayLike

from fliess import _arrays, _frames, _signal
from fliess._arrays import Array
from fliess._convert import (
    Word,
    check_keys,
    choice,
    double,
    integer,
    optional,
    output_index,
    to_list,
    to_word,
)
from fliess._jvm import Java, guarded, java_class, patiently, warn
from fliess._response import Response
from fliess._signal import USUAL, Hold, Input, Signals
from fliess._stream import BRIEF, Stream
from fliess._wrapper import Recipe, System


class Options(TypedDict, total=False):
    """The keyword arguments of every ``plan`` and ``simulate`` method."""

    method: Literal["auto", "lyndon", "words", "pbw", "compact", "jets"]
    """How the output is computed. All give the same number, up to rounding."""
    kernel: Literal["auto", "vector", "scalar"]
    threads: int | None
    """The most threads for one call; all cores by default. No result depends on it."""
    tolerance: float | None
    """Integrate the input as it is, to this error, rather than its mean over each step.

    In a long run of a model it is the error of a step, relative to each state's size.
    """
    error_estimate: bool
    """Estimate the errors in every call, at about twice the work, and warn of large ones."""
    expected_samples: int | None
    """All the samples the plan will see, so that "auto" can weigh planning against running."""


class Source(Protocol):
    """What a plan is made from."""

    def _compile(self, options: Java) -> Java: ...


class Plan(System):
    """A series made ready to evaluate: plan once, and call many times, from any thread.

    Get one from the ``plan`` method of a series or a model.
    """

    @guarded
    def __init__(self, source: Source, options: Options) -> None:
        if not hasattr(source, "_compile"):
            raise ValueError("get a plan from the plan method of a series or a model.")
        self._source = source
        self._options = copy.deepcopy(options)
        self._java = patiently(source._compile, to_options(options))
        self._input_names = self.input_names
        self._outputs = int(self._java.outputs())
        slow = options.get("tolerance") or options.get("error_estimate") or self.method == "jets"
        self._weight = self.integrals * (1000 if slow else 1)

    @staticmethod
    def of_integrals(words: Iterable[Word], letters: int = 2, **options: Unpack[Options]) -> Plan:
        """The plan whose outputs are the iterated integrals of these words."""
        listed = (words,) if isinstance(words, str) else copy.deepcopy(tuple(words))
        return Plan(_Integrals(listed, letters), options)

    @staticmethod
    def of_logarithm(letters: int, depth: int, **options: Unpack[Options]) -> Plan:
        """The plan whose outputs are the logarithm of Σ E_w w, the log-signature, to a depth.

        There is one for each Lyndon word's standard bracket, named as in "[x0,[x0,x1]]".
        """
        return Plan(_Logarithm(letters, depth), options)

    @guarded
    def __call__(
        self, t: ArrayLike, u: Input = None, hold: Hold = USUAL, *, at: ArrayLike | None = None
    ) -> Array:
        """The outputs, of shape (samples, outputs), with a leading batch axis if ``u`` has one.

        This is the value of the series as it stands. To learn how far a truncated series can be
        trusted, call `simulate`, or plan with ``error_estimate=True``.

        Args:
            t: The times, in order. A repeated time is a jump.
            u: Samples of shape (samples,) or (samples, inputs), or a batch of them, or a formula
                in t for each input.
            hold: What sampled inputs do between their samples; by default the plan's `hold`.
            at: Only these times, which is faster. A single time leaves out the samples axis.
        """
        return self._run(t, u, hold, at).y

    @guarded
    def simulate(
        self, t: ArrayLike, u: Input = None, hold: Hold = USUAL, *, at: ArrayLike | None = None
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
        hold: Hold = USUAL,
        *,
        output: int | str | None = None,
        weights: ArrayLike | None = None,
    ) -> Array:
        """The derivative by each sample of ``u``, in the shape of ``u``, by the adjoint method.

        It is that of one ``output``'s final value, by name or number, or that of
        ``(weights * y).sum()`` for ``weights`` in the shape of ``y``.
        """
        signals = _signal.signals(t, u, self._input_names, _signal.own_hold(hold, self.hold))
        count, samples = signals.java.size(), len(signals.times)
        if weights is None:
            targets = [jpype.JInt(output_index(output, self.output_names))] * count
        elif output is not None:
            raise ValueError("output and weights are two ways to say one thing. Give only one.")
        else:
            table = _arrays.floats(
                _frames.in_order(weights, self.output_names, "weights"), "weights"
            )
            shape = (count,) * signals.batched + (samples, self._outputs)
            if table.shape != shape and (*table.shape, 1) != shape:
                raise ValueError(f"weights has shape {table.shape}. It must be y's, {shape}.")
            rows = table.reshape(count, samples, self._outputs)
            targets = [_arrays.to_matrix(row.T) for row in rows]
        result = np.empty((count, len(self._input_names), samples))
        for signal, target, into in zip(signals.java, targets, result, strict=True):
            rates = self._invoke(self._java.gradient, signals, signal, target)
            _arrays.buffers().write(rates, _arrays.view(into))
        return _frames.laid_out_as(u, result.swapaxes(1, 2), self._input_names)

    @guarded
    def stream(self, hold: Hold = USUAL) -> Stream:
        """A new stream, for samples that are still to come."""
        warns = bool(self._options.get("error_estimate") or self._options.get("tolerance"))
        java = self._java.stream(_signal.to_hold(_signal.own_hold(hold, self.hold)))
        return Stream(java, self, weight=self._weight, warns=warns)

    @functools.cached_property
    def hold(self) -> Hold:
        """The default hold: "linear", unless the series was fitted with a zero hold."""
        return _signal.from_hold(self._java.hold())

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
        return int(self._java.integrals())

    @property
    def working_bytes(self) -> int:
        """The memory that holds the integrals of one run, whatever the signal's length."""
        return int(self._java.workingBytes())

    def __repr__(self) -> str:
        return (
            f"<Plan: {self.inputs} input(s), {self._outputs} output(s), method {self.method},"
            f" {self.integrals} integrals, {self.kernel} kernel>"
        )

    def _recipe(self) -> Recipe:
        return Plan, (self._source, self._options)

    @functools.cached_property
    def _twin(self) -> Plan:
        return Plan(self._source, {**self._options, "error_estimate": True})

    @property
    def _checked(self) -> Plan:
        return self if self._options.get("error_estimate") else self._twin

    def _run(self, t: ArrayLike, u: Input, hold: Hold, at: ArrayLike | None) -> _Run:
        threads = int(self._options.get("threads") or os.cpu_count() or 1)
        signals = _signal.signals(
            t, u, self._input_names, _signal.own_hold(hold, self.hold), threads
        )
        chosen = signals.times if at is None else _arrays.chosen_times(at, t)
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
        if signals.sampled and work < BRIEF:
            return method(*args)
        return patiently(method, *args, stop=signals.stop)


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


@dataclasses.dataclass(frozen=True)
class _Logarithm:
    letters: int
    depth: int

    def _compile(self, options: Java) -> Java:
        sizes = integer(self.letters, "letters"), integer(self.depth, "depth")
        return java_class("evaluation.Plan").ofLogarithm(*sizes, options)


def simulate_once(
    source: Source, t: ArrayLike, u: Input, hold: Hold, at: ArrayLike | None, options: Options
) -> Response:
    """Plans for this one signal, and simulates it."""
    once: Options = {
        "expected_samples": max(1, len(_arrays.times(t))),
        **options,
        "error_estimate": True,
    }
    return Plan(source, once).simulate(t, u, hold, at=at)


def to_options(options: Options) -> Java:
    check_keys(options, Options)
    java = (
        java_class("evaluation.Options")
        .defaults()
        .withMethod(choice("evaluation.Method", options.get("method", "auto"), "method"))
        .withKernel(choice("evaluation.Kernel", options.get("kernel", "auto"), "kernel"))
        .withErrorEstimate(bool(options.get("error_estimate")))
        .withProgress(java_class("internal.Cancellation")())
    )
    if (threads := options.get("threads")) is not None:
        java = java.withThreads(integer(threads, "threads"))
    if (tolerance := options.get("tolerance")) is not None:
        java = java.withTolerance(double(tolerance, "tolerance"))
    if (samples := options.get("expected_samples")) is not None:
        java = java.withExpectedSamples(integer(samples, "expected_samples", bits=64))
    return java
