"""State equations fitted to measured records, beside sysidentpy; and the time that a fit takes.

The records do not come with fliess: docs/identifying.md says where they are from. An error is the
root mean square of a simulation from the inputs alone, without the first 50 validation samples
(but for the ball and beam).
"""

import dataclasses
import functools
import itertools
import time
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from measure import Array, brief, duration, table
from sysidentpy.basis_function import Polynomial
from sysidentpy.model_structure_selection import FROLS
from sysidentpy.parameter_estimation import LeastSquares

import fliess

SKIPPED = 50
TANKS = Path(__file__).parents[1] / "examples/cascaded-tanks.model"
TANKS_FREE = ("pump", "drain1", "fill", "drain2", "power", "caught", "offset", "upper", "lower")

SPRING = """input u
param stiffness = 1, damping = 0.2, hardening = 0.4
state x = 0, v = 0
x' = v
v' = u - stiffness*x - damping*v - hardening*x^3
output y = x
"""


@dataclasses.dataclass(frozen=True)
class Record:
    """A training part, and a test run that is scored from ``first`` on."""

    name: str
    training: fliess.Experiment
    test: fliess.Experiment
    first: int

    def error(self, simulated: Array) -> float:
        errors = (simulated - self.test.y)[self.first :]
        return float(np.sqrt(np.mean(errors**2)))


def records(folder: Path) -> Iterator[Record]:
    """Where the two parts are contiguous, the test runs through both."""

    def experiment(columns: Array, step: float) -> fliess.Experiment:
        return fliess.Experiment(step * np.arange(len(columns)), columns[:, 0], columns[:, 1])

    arm = np.loadtxt(folder / "robot-arm.csv", delimiter=",", skiprows=1)
    yield Record("robot arm", experiment(arm[:512], 1), experiment(arm, 1), 512 + SKIPPED)
    dryer = np.loadtxt(folder / "dryer.dat")
    yield Record("dryer", experiment(dryer[:500], 0.08), experiment(dryer, 0.08), 500 + SKIPPED)
    tanks = np.loadtxt(folder / "cascaded-tanks.csv", delimiter=",", skiprows=1, usecols=range(4))
    yield Record(
        "cascaded tanks", experiment(tanks[:, ::2], 4), experiment(tanks[:, 1::2], 4), SKIPPED
    )
    ball = np.loadtxt(folder / "ball-and-beam.csv", delimiter=",", skiprows=1)
    yield Record("ball and beam", experiment(ball[:700], 0.1), experiment(ball, 0.1), 700)


def measured(folder: Path) -> None:
    """Validation errors on the measured records in --data, beside sysidentpy."""

    def ours(record: Record, **settings: Any) -> list[object]:
        fit, seconds = _timed(lambda: fliess.identify(record.training, **settings))
        error = record.error(fit.model.simulate(record.test.t, record.test.u).y)
        return [f"{len(fit.model.state_names)} states", brief(error), duration(seconds)]

    def rows() -> Iterator[list[object]]:
        for record in records(folder):
            yield [record.name, "`--states auto`", *ours(record, states="auto")]
            if record.name == "cascaded tanks":
                model = fliess.Model.load(TANKS)
                yield [record.name, "`--free`", *ours(record, model=model, free=TANKS_FREE)]
            (chosen, simulated), seconds = _timed(functools.partial(_narx, record))
            yield [
                record.name,
                "sysidentpy",
                chosen,
                brief(record.error(simulated)),
                duration(seconds),
            ]

    table("Measured records", ["Record", "Method", "Model", "Validation RMSE", "Time"], rows())


def _narx(record: Record) -> tuple[str, Array]:
    """FROLS with AIC. Simulating the last fifth of the training part ranks lags and degrees.

    The best is fitted again to the whole part; if that blows up there, the next best is taken.
    """
    u, y = record.training.u, record.training.y
    level, spread = y.mean(), y.std()

    def simulate(lags: int, degree: int, rows: int, *runs: fliess.Experiment) -> list[Array]:
        narx = FROLS(
            ylag=lags,
            xlag=lags,
            order_selection=True,
            n_info_values=min(30, 2 * lags + 1 if degree == 1 else 6 * lags),
            info_criteria="aic",
            estimator=LeastSquares(),
            basis_function=Polynomial(degree=degree),
        )
        narx.fit(X=(u[:rows] - u.mean()) / u.std(), y=(y[:rows] - level) / spread)
        scaled = [((run.u - u.mean()) / u.std(), (run.y[:lags] - level) / spread) for run in runs]
        return [level + spread * narx.predict(X=inputs, y=start) for inputs, start in scaled]

    def score(choice: tuple[int, int]) -> float:
        kept = len(y) * 4 // 5
        error = float(np.mean((simulate(*choice, kept, record.training)[0] - y)[kept:] ** 2))
        return error if np.isfinite(error) else np.inf

    with warnings.catch_warnings(action="ignore"):
        for lags, degree in sorted(itertools.product((2, 3, 4, 6, 8), (1, 2, 3)), key=score):
            own, test = simulate(lags, degree, len(y), record.training, record.test)
            if np.isfinite(own).all():
                return f"{lags} lags, degree {degree}", test
    raise SystemExit(f"none of sysidentpy's models runs on the {record.name}.")


def fitting() -> None:
    """The time of each kind of fit to a hardening spring with 2% noise, by the samples."""
    truth = fliess.Model(SPRING)
    guess = truth.with_values(stiffness=3, damping=0.07, hardening=1.2)
    free = ("stiffness", "damping", "hardening")

    def row(samples: int) -> list[object]:
        random = np.random.default_rng(1)
        t, u = 0.4 * np.arange(samples), 0.4 * random.normal(size=samples)
        y = truth.simulate(t, u, error_estimate=False).y
        data = fliess.Experiment(t, u, y + 0.02 * y.std() * random.normal(size=y.shape))
        cells: list[object] = [samples]
        for settings in ({"model": guess, "free": free}, {"states": "auto"}):
            fit, seconds = _timed(functools.partial(fliess.identify, data, **settings))
            if not np.std(fit.simulated() - y) < 0.01 * y.std():
                raise SystemExit(f"the fit to {samples} samples missed the spring:\n{fit.text}")
            cells.append(duration(seconds))
        return cells

    header = ["Samples", "`--free`, three params", "`--states auto`"]
    table("The time of a fit", header, map(row, (5_000, 20_000, 80_000)))


def _timed(job: Callable[[], Any]) -> tuple[Any, float]:
    start = time.perf_counter()
    return job(), time.perf_counter() - start
