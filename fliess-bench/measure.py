"""Timing, checking and printing, the same for fliess and for its peers."""

import time
from collections.abc import Callable, Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


def best_times(*jobs: Callable[[], object], rounds: int = 5, seconds: float = 0.3) -> list[float]:
    """Each job's least time. They take turns, so that a slow spell of the machine hits them all."""
    least = [float("inf")] * len(jobs)
    for _ in range(rounds):
        for index, job in enumerate(jobs):
            end = time.perf_counter() + seconds
            while (start := time.perf_counter()) < end:
                job()
                least[index] = min(least[index], time.perf_counter() - start)
    return least


def warm(job: Callable[[], object], seconds: float = 2) -> None:
    """Runs a job until the JVM has compiled it."""
    best_times(job, rounds=1, seconds=seconds)


def difference(ours: Array, theirs: Array, allowed: float, peer: str) -> float:
    """The greatest difference, relative to the greatest value. Too much ends the benchmark."""
    found = float(np.max(np.abs(ours - theirs)) / np.max(np.abs(theirs)))
    if ours.shape != theirs.shape or not found <= allowed:
        raise SystemExit(f"fliess and {peer} differ by {found:.1e}; {allowed:.1e} is allowed.")
    return found


def brief(value: float) -> str:
    """Three significant digits, without an exponent."""
    return np.format_float_positional(value, precision=3, fractional=False, trim="-")


def duration(seconds: float) -> str:
    for unit, size in (("s", 1.0), ("ms", 1e-3), ("µs", 1e-6)):
        if seconds >= size:
            return f"{brief(seconds / size)} {unit}"
    return f"{brief(seconds * 1e9)} ns"


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Prints Markdown, a row as soon as it is measured."""
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
