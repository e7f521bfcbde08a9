"""Sampled, delayed and large models, Lie series and new values, each beside its quickest peer."""

import itertools
from collections.abc import Callable
from typing import TypeVar, cast

import iisignature
import jitcdde
import numba
import numpy as np
from measure import Array, best_times, brief, difference, duration, table
from scipy.integrate import odeint

import fliess

Race = tuple[Callable[[bool], Array], Callable[[], Array]]
"""Our run, with or without the estimate of its error, and the peer's."""


_F = TypeVar("_F", bound=Callable[..., object])


def _compiled(function: _F) -> _F:
    return cast(_F, numba.njit(fastmath=True)(function))


def loops() -> None:
    """A digital loop, a delay, 5,000 stiff states, Lie series, and a run with a new param."""
    races = {
        ("a motor under a digital PI, 10^5 ticks", "RK4 in Numba"): _servo,
        ("Mackey–Glass, delayed", "jitcdde"): _mackey_glass,
        ("a reaction front, 5,000 stiff states", "banded LSODA, with Numba"): _front,
        ("Lie series (3, 6) of 256 inputs", "iisignature"): _logarithm,
        ("a short run with a new param", "ours with the same param"): _new_value,
    }
    rows = ([job, peer, *_timed(race(), peer)] for (job, peer), race in races.items())
    table("Other models, on one thread", ["Job", "Peer", "fliess", "Ratio", "By default"], rows)


def _timed(race: Race, peer: str) -> list[str]:
    ours, theirs = race
    difference(ours(False), theirs(), 1e-6, peer)
    runs = (lambda: ours(False), lambda: ours(True), theirs)
    own, judged, other = best_times(*runs, rounds=5, seconds=0.6)
    return [duration(own), brief(other / own), brief(other / judged)]


def _run(text: str, t: Array, u: str | None, tolerance: float) -> Callable[[bool], Array]:
    model = fliess.Model(text)
    return lambda judged: model.simulate(
        t, u, threads=1, tolerance=tolerance, error_estimate=judged
    ).y[:, 0]


@_compiled
def _motor(z: tuple[float, float], volts: float) -> tuple[float, float]:
    return 5 * z[1] - 0.5 * z[0] - 0.2 * z[0] ** 3, 10 * (volts - z[1] - 0.3 * z[0])


@_compiled
def _servo_loop(ticks: int, h: float) -> Array:
    speeds, z, total = np.zeros(ticks // 100 + 1), (0.0, 0.0), 0.0
    for k in range(ticks):
        error = np.sin(k * h) - z[0]
        total += h * error
        volts = min(max(2 * error + 3 * total, -0.5), 0.5)
        a = _motor(z, volts)
        b = _motor((z[0] + h / 2 * a[0], z[1] + h / 2 * a[1]), volts)
        c = _motor((z[0] + h / 2 * b[0], z[1] + h / 2 * b[1]), volts)
        d = _motor((z[0] + h * c[0], z[1] + h * c[1]), volts)
        z = (
            z[0] + h / 6 * (a[0] + 2 * b[0] + 2 * c[0] + d[0]),
            z[1] + h / 6 * (a[1] + 2 * b[1] + 2 * c[1] + d[1]),
        )
        speeds[(k + 100) // 100] = z[0]
    return speeds


def _servo() -> Race:
    text = """input r; state w = 0, i = 0, total = 0, volts = 0
        w' = 5*i - 0.5*w - 0.2*w^3; i' = 10*(volts - i - 0.3*w)
        every 0.002: total = total + 0.002*(r - w), volts = clamp(2*(r - w) + 3*total, -0.5, 0.5)
        output w"""
    ours = _run(text, np.linspace(0, 200, 1001), "sin(t)", 1e-8)
    return ours, lambda: _servo_loop(100_000, 0.002)


def _mackey_glass() -> Race:
    t, earlier = np.linspace(0, 1000, 101), jitcdde.y(0, jitcdde.t - 10)
    solver = jitcdde.jitcdde(
        [0.2 * earlier / (1 + earlier**10) - 0.1 * jitcdde.y(0)], verbose=False
    )
    solver.compile_C()

    def theirs() -> Array:
        solver.purge_past()
        solver.constant_past([0.5], time=0.0)
        solver.set_integration_parameters(rtol=1e-9, atol=1e-11, first_step=1e-3, min_step=1e-14)
        solver.adjust_diff(1e-9)
        return np.array([0.5, *(solver.integrate(at)[0] for at in t[1:])])

    text = "state x = 0.5; x' = 0.2*x(t - 10)/(1 + x(t - 10)^10) - 0.1*x; output x"
    return _run(text, t, None, 1e-9), theirs


@_compiled
def _fisher(z: Array, t: float) -> Array:
    rates, k = np.empty_like(z), 0.01 * (len(z) + 1) ** 2
    for i in range(len(z)):
        left, right = z[i - 1] if i else 1.0, z[i + 1] if i + 1 < len(z) else 0.1
        rates[i] = k * (left - 2 * z[i] + right) + 3 * z[i] * (1 - z[i])
    return rates


def _front(n: int = 5000) -> Race:
    text = f"""param n = {n}; let c[0] = 1, c[n+1] = 0.1
        state c[i] = 0.1 + 0.9*(1 - i/(n + 1))^8 for i in 1:n
        c[i]' = 0.01*(n + 1)^2*(c[i-1] - 2*c[i] + c[i+1]) + 3*c[i]*(1 - c[i]) for i in 1:n
        output y = c[{n // 2}]"""
    t, start = np.linspace(0, 3, 21), 0.1 + 0.9 * (1 - np.arange(1, n + 1) / (n + 1)) ** 8
    options = {"ml": 1, "mu": 1, "rtol": 1e-8, "atol": 1e-8, "mxstep": 10**6}
    return _run(text, t, None, 1e-7), lambda: odeint(_fisher, start, t, **options)[:, n // 2 - 1]


def _logarithm(letters: int = 3, depth: int = 6) -> Race:
    """A plan makes no estimate unless it is asked. iisignature's words are ours reversed."""
    t, u = np.linspace(0, 1, 1001), np.random.default_rng(3).normal(size=(256, 1001, letters - 1))
    moves = np.insert(u[:, :-1], 0, 1, axis=2) * t[1]
    paths = np.insert(moves.cumsum(axis=1), 0, 0, axis=1)
    prepared = iisignature.prepare(letters, depth, "S")
    signs = (-1.0) ** np.array([name.count(",") for name in iisignature.basis(prepared)])
    plan = fliess.Plan.of_logarithm(letters, depth, threads=1)
    return lambda _: plan(t, u, "zero", at=1), lambda: signs * iisignature.logsig(paths, prepared)


def _new_value() -> Race:
    model, t = fliess.Model.load("examples/pendulum.model"), np.linspace(0, 10, 101)
    values = (0.1 + 1e-15 * k for k in itertools.count())

    def ours(judged: bool) -> Array:
        changed = model.with_values(damping=next(values))
        return changed.simulate(t, "sin(t)", error_estimate=judged).y

    return ours, lambda: model.simulate(t, "sin(t)").y
