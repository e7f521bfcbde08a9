"""Times a plan from NumPy arrays against the Java call inside it, on signals that Java holds.

PYTHONPATH=python/src python/.venv/bin/python python/overhead.py
"""

import statistics
import time
from collections.abc import Callable

import numpy as np

import fliess
from fliess import _arrays, _signal

ROUNDS = 60


def compare(work: str, java: Callable[[], object], python: Callable[[], object]) -> None:
    """Alternates the two, and takes the medians of the later half of the rounds."""
    rounds = [(seconds(java), seconds(python)) for _ in range(ROUNDS)][ROUNDS // 2 :]
    inner, outer = (1e3 * statistics.median(times) for times in zip(*rounds, strict=True))
    print(f"{work}: Java {inner:.1f} ms, Python {outer:.1f} ms, {outer / inner - 1:+.0%}")


def seconds(call: Callable[[], object]) -> float:
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def measure(letters: int, depth: int) -> None:
    random, inputs = np.random.default_rng(0), letters - 1
    terms = {word: random.normal() for word in fliess.words(letters, depth)}
    plan = fliess.Series(terms, letters).plan(threads=1)

    t, u = np.linspace(0, 1, 100_000), random.normal(size=(100_000, inputs))
    signal = _signal.sampled(t, u, "zero")
    compare(
        f"({letters}, {depth}), 100000 samples",
        lambda: plan._java.evaluate(signal),
        lambda: plan(t, u, "zero"),
    )

    grid, batch = np.linspace(0, 1, 1000), random.normal(size=(1024, 1000, inputs))
    signals, end = _signal.signals(grid, batch, inputs, "zero").java, _arrays.to_vector(grid[-1:])
    compare(
        f"({letters}, {depth}), final values of 1024 × 1000",
        lambda: plan._java.evaluateAt(signals, end),
        lambda: plan(grid, batch, "zero", at=[1]),
    )


if __name__ == "__main__":
    measure(2, 9)
    measure(4, 5)
