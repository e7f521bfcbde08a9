"""Every value and result comes through a pickle whole."""

import inspect
import pickle

import numpy as np
import pytest
from numpy.testing import assert_equal

import fliess
from fliess import Series

T = np.linspace(0, 1, 21)
U = np.sin(9 * T)
CLOCK = "input u\nstate z = 0\nz' = t*u\noutput y = z"


def fitted(**settings):
    return fliess.identify(fliess.Experiment(T, U, U.cumsum()), depth=1, **settings)


def c():
    return Series("x1 + 2 x0 x1 + O(5)").with_names("force", "speed")


# For each class: how to make one, and what to ask of it besides its properties.
CASES = {
    "Comparison": (lambda: fliess.Comparison(c().simulate(T, U), U), vars),
    "Convergence": (lambda: fliess.Convergence(c()), lambda v: v.horizon(1)),
    "Convergence, given": (lambda: fliess.Convergence.from_bound(1, 2, 3, lyndon=True), repr),
    "Efficiency": (lambda: fliess.efficiency(2, 3), vars),
    "Experiment": (lambda: fliess.Experiment(T, U, U, "zero", skip=1), vars),
    "Feedforward": (lambda: fliess.invert(c(), "t", depth=2), lambda v: v.signal(0.01, 4)),
    "Fit": (
        lambda: fitted(window="none", tolerance=1e-9),
        lambda v: (v(T, U), v.error(fliess.Experiment(T, U, T))),
    ),
    "Linearisation": (lambda: fliess.linearise(fliess.tf("s/(s + 1)")), vars),
    "LyndonMatrix": (lambda: fliess.LyndonMatrix(2, 3, inverse=True), lambda v: v.to_array()),
    "LyndonSeries": (lambda: c().to_lyndon(), str),
    "Margins": (lambda: fliess.margins(fliess.tf("4/(s + 1)^3")), vars),
    "Model": (lambda: fliess.Model(CLOCK).starting_at(2), lambda v: v.series(3)),
    "ModelFit": (
        lambda: fliess.identify(fliess.Experiment(T, U, T), model=fliess.Model(CLOCK), free="z"),
        lambda v: v.simulated(),
    ),
    "Plan": (lambda: c().plan(method="words"), lambda v: v(T, U)),
    "Reach": (lambda: fliess.reach(c(), (-1, 2), 0.1, 2), lambda v: v.max_input(sample=1)),
    "RelativeDegree": (lambda: fliess.RelativeDegree(Series("x1") * 1e-6, 1e-3), str),
    "Response": (
        lambda: c().simulate(T, U),
        lambda v: (v.y, v.rounding_error, v.trusted_until, v.warnings),
    ),
    "Series": (c, str),
    "Signal": (lambda: fliess.Signal(T, U), tuple),
    "Stability": (lambda: fliess.stability(fliess.tf("1/z", period=1), 2), vars),
    "Structure": (lambda: fliess.structure(c()), vars),
    "Tracking": (lambda: fliess.track(fliess.tf("1/s"), 1, (0, 1), 1, 2), vars),
    "Transduction": (
        lambda: fliess.Transduction(lambda w: Series({w[::-1]: 2}), 2, 2),
        lambda v: v,
    ),
    "WindowedSeries": (lambda: fitted(window=0.2).windowed, lambda v: v(T, U)),
}


def properties(value):
    members = inspect.getmembers(type(value), lambda member: isinstance(member, property))
    found = {name: getattr(value, name) for name, _ in members if name[0] != "_"}
    return {name: str(v) if isinstance(v, fliess.Model) else v for name, v in found.items()}


@pytest.mark.filterwarnings("ignore::fliess.FliessWarning")
@pytest.mark.parametrize("name", CASES)
def test_a_pickle_keeps_everything(name):
    make, ask = CASES[name]
    value = make()
    back = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(value))))
    assert type(back).__name__ == name.split(",")[0]
    assert_equal((properties(back), ask(back)), (properties(value), ask(value)))


def test_every_class_is_pickled_above_or_has_a_state_that_changes():
    kinds = [getattr(fliess, name) for name in fliess.__all__]
    values = {
        k.__name__ for k in kinds if inspect.isclass(k) and not issubclass(k, dict | Exception)
    }
    assert values - CASES.keys() == {"RecedingHorizon", "RecursiveFit", "Stream"}


def test_a_windowed_fit_still_knows_the_range_of_its_inputs():
    back = pickle.loads(pickle.dumps(fitted(window=0.2)))
    for run in (back, back.windowed.stream().push):
        with pytest.warns(fliess.FliessWarning, match="was fitted to values from"):
            run(T, 50 * U)
