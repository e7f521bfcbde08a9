"""Whole runs of a model, beside the ODE solvers that one would otherwise pick.

An error is the greatest difference from a reference, as a share of an output's range. The
reference is heyoka at the precision of doubles, or for a stiff job Radau at a tolerance of 1e-11.
"""

import functools
import json
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

import long_jobs as jobs
import long_peers as peers
import numpy as np
from long_jobs import Job, Run, Solver
from long_taylor import heyoka_run, heyoka_sweep, ours
from matplotlib.figure import Figure
from measure import Array, best_times, brief, duration, table, warm

ALLOWED = 1e-6
TIGHT = 1e-12
RK4 = "RK4 in Numba"
PLOT = "docs/images/work-precision.png"

SMOOTH = (jobs.OSCILLATOR, jobs.ARM, jobs.QUADROTOR, jobs.LORENZ, jobs.BUCK)
STIFF = (jobs.ROBERTSON, jobs.RELAXATION)

SOLVERS: dict[str, Solver] = {
    "fliess": ours,
    "heyoka": functools.partial(heyoka_run, fast_math=True),
    RK4: peers.runge_kutta,
    "SciPy DOP853": peers.scipy("DOP853"),
    "SciPy LSODA": peers.lsoda,
    "SciPy Radau": peers.scipy("Radau"),
    "python-control": peers.python_control,
}


def trajectory() -> None:
    """One long run beside heyoka, at the same tolerance."""

    def row(job: Job) -> list[str]:
        theirs = _quickest(heyoka_run(job, TIGHT, fast_math=fast) for fast in (False, True))
        mine = functools.partial(ours, job, TIGHT)
        return [job.name, *_side_by_side(mine, theirs, _reference(job), job.name)]

    table(f"One run at a tolerance of {TIGHT:g}", ["Job", *_columns("heyoka")], map(row, SMOOTH))


def recording() -> None:
    """Noisy samples, beside RK4 in Numba with one step for each."""

    def row(job: Job) -> list[str]:
        runs = functools.partial(ours, job, 1e-8), peers.runge_kutta(job, 1)
        return [job.name, *_side_by_side(*runs, _reference(job), job.name)]

    title = "Noisy samples that are held, over 100 s, at a tolerance of 1e-8"
    table(title, ["Job", *_columns("RK4")], map(row, jobs.recordings()))


def sweep() -> None:
    """1024 runs on one thread and on two, beside heyoka's batch mode at its best width."""

    def rows(job: Job, name: str, values: Array) -> Iterator[list[object]]:
        reference = heyoka_sweep(job, 1e-16, values, 4, 1)()
        mine = {threads: ours(job, TIGHT, threads, sweep={name: values}) for threads in (1, 2)}
        if not np.array_equal(mine[1](), mine[2]()):
            raise SystemExit(f"{job.name}: the digits depend on the number of threads.")
        for run in mine.values():
            warm(run)
        one, two = best_times(*mine.values(), rounds=25, seconds=0.2)
        for threads in mine:
            theirs = _quickest(
                heyoka_sweep(job, TIGHT, values, lanes, threads, fast_math=fast)
                for lanes in (4, 8, 16, 32)
                for fast in (False, True)
            )
            make = functools.partial(ours, job, TIGHT, threads, sweep={name: values})
            cells = _side_by_side(make, theirs, reference, job.name)
            yield [job.name, threads, *cells, brief(one / two) if threads == 2 else ""]

    header = ["Model and param", "Threads", *_columns("heyoka"), "Our gain"]
    title = f"Sweeps of 1024 runs, at a tolerance of {TIGHT:g}"
    table(title, header, (row for case in jobs.SWEEPS for row in rows(*case)))


def solvers() -> None:
    """Every solver at the loosest tolerance that gives six digits, on stiff models too."""

    def cell(job: Job, name: str) -> str:
        if name not in _suited(job):
            return "–"
        # RK4's work depends most on its setting, so it is given finer and more of them.
        for digits in np.arange(4, 18, 0.25) if name == RK4 else range(4, 14):
            run = SOLVERS[name](job, 10.0**-digits)
            y, seconds = _once(run)
            if _error(y, _reference(job)) <= ALLOWED:
                return duration(_least(run, seconds, name))
        return "not reached"

    rows = ([job.name, *(cell(job, name) for name in SOLVERS)] for job in SMOOTH + STIFF)
    table(f"Time to an error of {ALLOWED:g}", ["Job", *SOLVERS], rows)


def cold() -> None:
    """The first result in a new process, beside heyoka's compiling with no cache."""

    def seconds(job: str, options: dict[str, object] | None) -> Array:
        command = [sys.executable, str(Path(__file__).with_name("long_cold.py")), job, str(TIGHT)]
        return np.array(subprocess.check_output([*command, json.dumps(options)]).split(), float)

    choices: dict[str, dict[str, object] | None] = {
        "fliess": None,
        "heyoka": {},
        "heyoka, compact and not optimised": {"compact_mode": True, "opt_level": 0},
    }

    def rows(job: str) -> Iterator[list[str]]:
        rounds = [[seconds(job, options) for options in choices.values()] for _ in range(7)]
        for name, (loading, result) in zip(choices, np.min(rounds, axis=0), strict=True):
            yield [
                getattr(jobs, job).name,
                name,
                *map(duration, (loading, result, loading + result)),
            ]

    header = ["Job", "Solver", "Loading", "First result", "Both"]
    title = f"A new process, at a tolerance of {TIGHT:g}"
    table(title, header, (row for job in ("ARM", "QUADROTOR") for row in rows(job)))


def precision() -> None:
    """Draws time against error, in docs/images."""
    figure = Figure(figsize=(10, 4.2), layout="constrained")
    lines = {}
    for axes, job in zip(figure.subplots(1, 2), (jobs.ARM, jobs.ROBERTSON), strict=True):
        for index, name in enumerate(SOLVERS):
            if name in _suited(job) and name != "python-control":
                style = {"color": f"C{index}", "marker": "osD^vP"[index], "markersize": 5}
                points = np.array(list(_work_and_precision(job, name))).T
                (lines[name],) = axes.loglog(*points, linewidth=2.5 if index == 0 else 1, **style)
        axes.set(title=job.name, xlabel="error, as a share of the range", ylabel="time (s)")
        axes.invert_xaxis()
        axes.grid(alpha=0.3)
    figure.legend(lines.values(), lines, loc="outside lower center", ncols=6, frameon=False)
    figure.savefig(PLOT, dpi=130)
    print(f"\nWork against precision is in {PLOT}.")


def _work_and_precision(job: Job, name: str) -> Iterator[tuple[float, float]]:
    for digits in range(4, 10) if job.stiff else range(4, 13, 2):
        run = SOLVERS[name](job, 10.0 ** -(digits + 3 * (name == RK4)))
        y, seconds = _once(run)
        yield _error(y, _reference(job)), _least(run, seconds, name)


def _suited(job: Job) -> list[str]:
    """Explicit methods crawl on a stiff job, and Radau on any other."""
    unsuited = ("heyoka", RK4, "SciPy DOP853") if job.stiff else ("SciPy Radau",)
    return [name for name in SOLVERS if name not in unsuited]


@functools.cache
def _reference(job: Job) -> Array:
    return (peers.scipy("Radau")(job, 1e-11) if job.stiff else heyoka_run(job, 1e-16))()


def _error(y: Array, reference: Array) -> float:
    if y.shape != reference.shape:
        return np.inf
    ranges = np.ptp(reference, axis=-2, keepdims=True)
    return float(np.max(np.abs(y - reference) / ranges))


def _once(run: Run) -> tuple[Array, float]:
    start = time.perf_counter()
    return run(), time.perf_counter() - start


def _least(run: Run, first: float, name: str) -> float:
    """fliess is warmed up. A peer that is slow has been timed well enough by its first run."""
    if name == "fliess":
        warm(run)
    elif first > 0.3:
        return first
    return best_times(run, rounds=1)[0]


def _quickest(choices: Iterable[Run]) -> Run:
    runs = list(choices)
    return runs[int(np.argmin(best_times(*runs, rounds=2, seconds=0.05)))]


def _columns(peer: str) -> list[str]:
    return ["fliess", peer, "Ratio", "By default", "Error of fliess", f"Error of {peer}"]


def _side_by_side(make: Callable[..., Run], theirs: Run, reference: Array, name: str) -> list[str]:
    """Our run without the estimate of its error, which no peer makes, and then with it."""
    mine, default = make(), make(error_estimate=True)
    errors = [_error(run(), reference) for run in (mine, theirs)]
    if not all(error <= ALLOWED for error in errors):
        raise SystemExit(f"{name}: the errors of fliess and its peer are {errors}.")
    own, judged, peer = best_times(mine, default, theirs, rounds=15, seconds=0.2)
    ratios = brief(peer / own), brief(peer / judged)
    return [duration(own), duration(peer), *ratios, *(f"{e:.0e}" for e in errors)]
