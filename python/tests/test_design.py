"""Linear results against python-control and SciPy, and sensitivities against differences."""

import control
import numpy as np
import pytest
import sympy
from numpy.testing import assert_allclose
from scipy import optimize, signal

import fliess
from fliess import FliessWarning, Model

T = np.linspace(0, 6, 61)
PENDULUM = """
    input u; param b = 0.3; state a = 0.2, w = 0
    a' = w; w' = -sin(a) - b*w + clamp(u, -0.7, 0.7); output a; output power = u*w
"""


def random_system(seed, states, outputs, inputs, *, direct):
    random = np.random.default_rng(seed)
    a = random.normal(size=(states, states)) - 2 * np.eye(states)
    b, c = random.normal(size=(states, inputs)), random.normal(size=(outputs, states))
    return control.ss(a, b, c, direct * random.normal(size=(outputs, inputs)))


def assert_same_roots(ours, theirs):
    assert len(ours) == len(theirs)
    assert_allclose(np.poly(ours), np.poly(theirs), rtol=1e-7, atol=1e-9)


def assert_same_response(model, system):
    u = np.sin(np.outer(T, np.arange(1, system.ninputs + 1)))
    expected = control.forced_response(system, T, u.T, squeeze=False).outputs.T
    y = model.simulate(T, u, tolerance=1e-11).y
    assert_allclose(y, expected, atol=1e-8 * abs(expected).max())


@pytest.mark.parametrize("seed", range(12))
def test_poles_and_zeros(seed):
    size = 1 + seed % 3
    system = random_system(seed, 4 + seed, size, size, direct=seed % 2)
    linear = fliess.linearise(system)
    for ours, theirs in zip(linear.matrices, control.ssdata(system), strict=True):
        assert (ours == theirs).all()
    assert_same_roots(linear.poles, system.poles())
    assert_same_roots(linear.zeros, [z for z in system.zeros() if abs(z) < 1e6])


def test_connections():
    c, d = random_system(1, 3, 2, 2, direct=0), random_system(2, 2, 2, 2, direct=1)
    assert_same_response(fliess.sum(c, d), c + d)
    assert_same_response(fliess.cascade(c, d), c * d)
    assert_same_response(fliess.feedback(c, d, negative=True), control.feedback(c, d))


def test_a_number_is_a_gain():
    g = control.tf(1, [1, 3, 2])
    loop = fliess.feedback(fliess.cascade(g, 2.5), 1, negative=True)
    assert_same_response(loop, control.feedback(2.5 * g, 1))


def test_reach_takes_a_linear_system():
    bands = fliess.reach(control.tf(1, [1, 1]), (0, 1), until=1, steps=1)
    assert bands.max[-1, 0] == pytest.approx(1 - np.exp(-1), rel=1e-5)


def test_targets_and_bounds_go_by_name():
    model = Model("input a, b; state x = 0, z = 0; x' = a; z' = b; output x, z")
    found = fliess.track(model, {"z": "3*t", "x": "-2*t"}, {"b": (None, 1), "a": (-5, None)}, 1, 2)
    assert_allclose(found.u, [[-2, 1]] * 3, atol=1e-7)
    assert_allclose(fliess.invert(model, {"z": "3*t", "x": 0}, until=1, steps=1).u, [[0, 3]] * 2)


def test_every_kind_of_linear_system():
    g = control.tf([2, 1, 3], [1, 3, 2])
    lti = signal.lti([2, 1, 3], [1, 3, 2])
    for same in g, control.ss(g), lti, lti.to_ss(), lti.to_zpk():
        assert_same_response(Model(same), g)
    assert_same_response(fliess.tf("2 + (-5 s - 1)/((s + 1)(s + 2))"), g)
    assert_same_response(fliess.tf([2, 1, 3], [1, 3, 2]), g)
    assert_same_response(fliess.tf(sympy.sympify("(2*s**2 + s + 3)/(s**2 + 3*s + 2)")), g)
    row = Model(control.tf([[[1], [1, 0]]], [[[1, 1], [1, 2]]], inputs=["flow in", "heat"]))
    assert (row.input_names, row.output_names) == (("flow_in", "heat"), ("y",))
    assert_same_response(row, control.ss([[-1, 0], [0, -2]], np.eye(2), [[1, -2]], [[0, 1]]))


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: fliess.tf(control.tf(1, [1, 1], 0.1), period=1), "dt=0.1"),
        (lambda: Model(signal.dlti([1], [1, 1])), "no period"),
        (lambda: Model(control.frd([1, 2], [1, 2])), "no matrices"),
        (lambda: Model(control.tf([1, 0], 1)), "not proper"),
        (lambda: fliess.feedback(fliess.tf(2), fliess.tf("1/2")), "algebraic"),
        (lambda: fliess.linearise(Model(PENDULUM), [1, 2]), "each of"),
        (lambda: fliess.track(Model(PENDULUM), 0, (0, 1, 2), 1), "low, high"),
        (lambda: fliess.track(fliess.tf("1/s"), np.sin(T), None, 6, 60), "not samples"),
        (lambda: fliess.track(fliess.tf("1/s"), {"z": 1}, None, 1), "y are needed"),
        (lambda: fliess.tf(sympy.sympify("k/s")), "only symbol"),
        (lambda: fliess.product(fliess.tf("1/s"), 2), "not int"),
        (lambda: fliess.invert(fliess.tf("1/s"), "t", 3, until=1), "until and steps"),
    ],
)
def test_mistakes(mistake, message):
    with pytest.raises(ValueError, match=message):
        mistake()


def test_an_equilibrium():
    linear = fliess.linearise(Model(PENDULUM), 0.5, equilibrium=True)
    assert linear.is_equilibrium
    assert_allclose(linear.state, [np.pi / 6, 0])
    assert_same_roots(linear.poles, np.roots([1, 0.3, np.sqrt(0.75)]))


def test_the_inverse_is_the_reciprocal():
    plant = control.tf([-1, 2], [1, 3, 2])
    with pytest.warns(FliessWarning, match="zero dynamics"):
        found = fliess.invert(plant, "t", until=6, steps=60)
    expected = control.step_response(1 / (plant * control.tf("s")), T).outputs
    assert_allclose(found.u[:, 0], expected, rtol=1e-8)
    assert_allclose(found.y, found.target, atol=1e-8)


@pytest.mark.parametrize("direct", [0, 1])
def test_tracking_is_bounded_least_squares(direct):
    plant, steps, effort = random_system(5, 4, 2, 2, direct=direct), 20, 0.02
    box = np.array([(-0.5, 0.8), (-np.inf, 0.3)])
    found = fliess.track(plant, ["step(t - 1.1)", "sin(t)"], box, 5, steps, effort)
    sampled = plant.sample(5 / steps)

    def outputs(u):
        held = np.vstack([u, u[-1]])
        return control.forced_response(sampled, inputs=held.T).outputs.T[1:].ravel()

    units = np.eye(2 * steps)
    matrix = np.vstack(
        [np.transpose([outputs(e.reshape(-1, 2)) for e in units]), effort**0.5 * units]
    )
    wanted = np.r_[found.target[1:].ravel(), np.zeros(2 * steps)]
    best = optimize.lsq_linear(matrix, wanted, tuple(np.tile(box.T, steps)), method="bvls")
    assert_allclose(found.u[:-1].ravel(), best.x, atol=1e-5)
    assert found.cost == pytest.approx(2 * best.cost, rel=1e-8)
    assert_allclose(Model(plant).simulate(found.t, found.u, found.hold).y, found.y, atol=1e-5)


@pytest.mark.parametrize("hold", ["linear", "zero"])
def test_sensitivities_are_the_limits_of_differences(hold):
    model, u, h = Model(PENDULUM), np.sin(2 * T), 1e-5

    def run(model, u):
        return model.simulate(T, u, hold, tolerance=1e-13, error_estimate=False).y

    slopes = model.sensitivities(T, u, ["b", "a"], hold, tolerance=1e-11)
    for j, (name, value) in enumerate({"b": 0.3, "a": 0.2}.items()):
        above, below = (run(model.with_values({name: value + e}), u) for e in (h, -h))
        assert_allclose(slopes[..., j], (above - below) / (2 * h), atol=1e-7)

    weights = np.column_stack([np.cos(T), T])
    gradient = model.gradient(T, u, hold, weights=weights, tolerance=1e-11)
    final = model.gradient(T, u, hold, output="a", tolerance=1e-11)
    assert gradient.shape == u.shape
    for k in 0, 4, 7, 30, 60:
        nudge = h * (np.arange(len(T)) == k)
        change = (run(model, u + nudge) - run(model, u - nudge)) / (2 * h)
        assert gradient[k] == pytest.approx((weights * change).sum(), abs=1e-6)
        assert final[k] == pytest.approx(change[-1, 0], abs=1e-7)


def test_tf_takes_what_ss2tf_returns():
    matrices = [[-2.0]], [[1.0]], [[1.0], [3.0]], [[0.0], [1.0]]
    lag = (1 - np.exp(-2)) / 2
    pair = signal.ss2tf(*matrices)
    for model in fliess.tf(pair), fliess.tf(*pair), fliess.tf(control.ss2tf(*matrices)):
        assert_allclose(model.simulate([0, 1], "1").y[-1], [lag, 3 * lag + 1])
    assert fliess.tf(*signal.ss2tf(-2, 1, 1, 0)).output_names == ("y",)


def test_zeros_poles_and_gain_keep_their_poles():
    parts = signal.cheby1(8, 1, [990, 1010], "bandpass", analog=True, output="zpk")
    for system in signal.ZerosPolesGain(*parts), fliess.tf(parts):
        poles = fliess.linearise(system).poles
        assert_allclose(poles[np.argsort(poles.imag)], sorted(parts[1], key=np.imag), rtol=1e-10)
    linear = fliess.linearise(system)
    gain = linear.c @ np.linalg.solve(1000j * np.eye(16) - linear.a, linear.b)
    assert_allclose(gain[0], signal.freqs_zpk(*parts, [1000])[1], rtol=1e-6)
