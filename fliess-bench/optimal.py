"""Optimal control beside CasADi with IPOPT, and the time of a move of a receding horizon.

CasADi gets the same steps, as multiple shooting on scalar expressions with exact Hessians. Its
limits are bounds on variables, and it has the fewest Runge-Kutta steps that keep its cost right to
0.01%. It has one start: states that go straight to their goals, and small waves of the inputs.
The time of fliess includes its set-up, its several starts and the check of its result.
"""

import dataclasses
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import casadi as ca
import numpy as np
from measure import Array, best_times, brief, duration, table, warm

import fliess

MODELS = Path(__file__).with_name("models")

UNICYCLE = """input speed, turn
state px = 0, py = 0, heading = 0
px' = speed*cos(heading); py' = speed*sin(heading); heading' = turn
output px, py
"""

CHAIN = """input u
param n = {n}
state x[i] = 0 for i in 1:n
x[1]' = u - x[1]
x[i]' = n/5*(x[i-1] - x[i]) - 0.1*x[i]^3 for i in 2:n
output y = x[n]
"""


def _cart_pole(x: Any, u: Any) -> Any:
    sin, cos = ca.sin(x[1]), ca.cos(x[1])
    a = (u[0] + 0.1 * x[3] ** 2 * sin - 0.2 * 9.81 * sin * cos) / (1.2 - 0.2 * cos**2)
    return ca.vertcat(x[2], x[3], a, (9.81 * sin - cos * a) / 0.5)


def _unicycle(x: Any, u: Any) -> Any:
    return ca.vertcat(u[0] * ca.cos(x[2]), u[0] * ca.sin(x[2]), u[1])


def _reactor(x: Any, u: Any) -> Any:
    rate = 7.2e10 * ca.exp(-8750 / x[1]) * x[0]
    return ca.vertcat(1 - x[0] - rate, 350 - x[1] + 50000 / 239 * (rate + (u[0] - x[1]) / 100))


@dataclasses.dataclass
class _Case:
    """One problem, as the keywords of fliess.track and as formulas for CasADi."""

    name: str
    model: fliess.Model
    options: dict[str, Any]
    rates: Callable[[Any, Any], Any]
    state_bounds: list[tuple[float, float]]
    substeps: int


def _cases() -> list[_Case]:
    free = (-np.inf, np.inf)
    pole = fliess.Model((MODELS / "cart-pole.model").read_text()).with_values(angle=np.pi)
    reactor = fliess.Model((MODELS / "exothermic.model").read_text())
    upright = dict.fromkeys(("x", "angle", "v", "w"), 0)
    swing = {"bounds": (-15, 15), "until": 3, "steps": 60, "final": upright, "keep": "abs(x) <= 1"}
    park = {"until": 5, "steps": 50, "final": {"px": 0, "py": 1, "heading": 0}}
    heat = {"target": 345, "bounds": (290, 315), "until": 3, "steps": 30, "keep": "Ca >= 0.75"}
    return [
        _Case("swing-up", pole, swing, _cart_pole, [(-1, 1), free, free, free], 2),
        _Case("parking", fliess.Model(UNICYCLE), park, _unicycle, [free] * 3, 1),
        _Case("reactor", reactor, heat, _reactor, [(0.75, np.inf), free], 1),
    ]


def _ipopt(case: _Case, substeps: int) -> Callable[[], float]:
    """Builds the solver. The result solves the problem, and gives its cost."""
    start = np.array(list(case.model.initial.values()))
    n, m, steps = len(start), len(case.model.input_names), case.options["steps"]
    h = case.options["until"] / steps / substeps
    x, u = ca.SX.sym("x", n, steps + 1), ca.SX.sym("u", m, steps)
    gaps = []
    for k in range(steps):
        z = x[:, k]
        for _ in range(substeps):
            a = case.rates(z, u[:, k])
            b = case.rates(z + h / 2 * a, u[:, k])
            c = case.rates(z + h / 2 * b, u[:, k])
            z = z + h / 6 * (a + 2 * b + 2 * c + case.rates(z + h * c, u[:, k]))
        gaps.append(z - x[:, k + 1])
    goals = case.options.get("final")
    end = start if goals is None else np.array(list(goals.values()), float)
    cost = ca.sumsqr(u) if goals else ca.sumsqr(x[-1, 1:] - case.options["target"])
    states = np.tile(np.array(case.state_bounds, float), (steps + 1, 1, 1))
    states[0] = start[:, None]
    if goals:
        states[-1] = end[:, None]
    low, high = case.options.get("bounds", (-np.inf, np.inf))
    box = np.vstack([states.reshape(-1, 2), np.tile([low, high], (m * steps, 1))])
    middle, size = ((low + high) / 2, (high - low) / 2) if np.isfinite(low) else (0, 1)
    waves = np.cos(np.pi * np.arange(steps)[:, None] / steps + np.arange(m))
    guess = np.r_[np.linspace(start, end, steps + 1).ravel(), (middle + 0.1 * size * waves).ravel()]
    problem = {"x": ca.vertcat(ca.vec(x), ca.vec(u)), "f": cost, "g": ca.vertcat(*gaps)}
    quiet = {"print_time": False, "ipopt": {"print_level": 0, "sb": "yes"}}
    solver = ca.nlpsol("solver", "ipopt", problem, quiet)
    given = {"x0": ca.DM(guess), "lbx": ca.DM(box[:, 0]), "ubx": ca.DM(box[:, 1])}

    def solve() -> float:
        found = solver(**given, lbg=0, ubg=0)
        if not solver.stats()["success"]:
            raise SystemExit(f"IPOPT does not solve the {case.name}.")
        return float(found["f"])

    return solve


def _row(case: _Case) -> list[str]:
    theirs = _ipopt(case, case.substeps)
    cost = theirs()
    if abs(cost - _ipopt(case, 4 * case.substeps)()) > 1e-4 * cost:
        raise SystemExit(f"CasADi needs more Runge-Kutta steps for the {case.name}.")

    def ours() -> fliess.Tracking:
        return fliess.track(case.model, **case.options)

    if not ours().converged:
        raise SystemExit(f"fliess does not solve the {case.name}.")
    warm(ours, seconds=8)
    times = best_times(ours, theirs, lambda: _ipopt(case, case.substeps)(), rounds=3)
    ratio = brief(times[0] / times[1])
    return [case.name, f"{ours().cost:.6g}", f"{cost:.6g}", *map(duration, times), ratio]


def _moves() -> Array:
    """The times of the moves that bring a leaning pole back, against limits on force and place."""
    pole = fliess.Model((MODELS / "cart-pole.model").read_text()).with_values(angle=0.3)
    options: dict[str, Any] = {"effort": 0.01, "keep": "abs(x) <= 0.5", "horizon": 20}
    return fliess.track(pole, 0, (-10, 10), 5, 100, **options).move_times


def _growth() -> Iterator[list[object]]:
    for states, steps in ((20, 50), (20, 500), (100, 50)):
        start = time.perf_counter()
        fliess.track(fliess.Model(CHAIN.format(n=states)), 0.5, (-2, 2), 10, steps, 0.01)
        yield [states, steps, duration(time.perf_counter() - start)]


def optimal() -> None:
    """Optimal control beside CasADi with IPOPT, a receding horizon, and long chains."""
    header = ["Problem", "Cost", "IPOPT's", "fliess", "IPOPT", "with its set-up", "Ratio"]
    table("Optimal control, warm", header, map(_row, _cases()))
    warm(_moves, seconds=8)
    moves = _moves()[1:]
    row = [duration(float(np.median(moves))), duration(float(moves.max()))]
    table("A move of the cart and pole, 20 steps ahead", ["Median", "Worst but the first"], [row])
    table("A nonlinear chain, first call", ["States", "Steps", "Time"], _growth())
