"""Bode plots, margins, trims and summaries, against python-control and closed forms."""

import pickle
import runpy

import control
import numpy as np
import pytest
import scipy.io
from numpy.testing import assert_allclose

import fliess

CONE = "input u\nstate x = 0, v = 0\nx' = v\nv' = u - 0.4*v - x - 0.3*x^2 - 0.5*x^3\noutput x"


def random_loop(seed, period):
    """Dense matrices, with poles on both sides of the border."""
    rng = np.random.default_rng(seed)
    n = rng.integers(1, 7)
    a = rng.normal(size=(n, n))
    a = a * 0.8 / np.sqrt(n) if period else a - 1.2 * np.eye(n)
    d = 0.3 * rng.normal() * (seed % 3 == 0)
    return control.ss(a, rng.normal(size=(n, 1)), rng.normal(size=(1, n)), d, period)


@pytest.mark.parametrize("period", [0, 0.1])
def test_responses_agree_with_python_control(period):
    for seed in range(12):
        loop = random_loop(seed, period)
        found = fliess.bode(loop)
        expected = loop(np.exp(1j * period * found.w) if period else 1j * found.w)
        assert_allclose(found.gain * np.exp(1j * np.radians(found.phase)), expected, rtol=1e-8)
        assert np.abs(np.diff(found.phase)).max() < 45
        assert_allclose(fliess.bode(loop, found.w[-1]).phase, found.phase[-1], atol=1e-6)


@pytest.mark.filterwarnings("ignore:.*:UserWarning:control", "ignore::RuntimeWarning")
@pytest.mark.parametrize("period", [0, 0.1])
def test_margins_agree_with_python_control(period):
    stable = 0
    for seed in range(21):
        loop = random_loop(seed, period)
        found, poles = fliess.margins(loop), control.feedback(loop).poles()
        assert found.stable == all(np.abs(poles) < 1 if period else poles.real < 0)
        stable += found.stable
        gains, phases, *_ = control.stability_margins(loop, returnall=True, method="poly")
        # python-control leaves out the ends of the curve.
        ends = np.real([loop(1), loop(-1)] if period else [loop(0), loop.D[0, 0]])
        gains = [*gains, *(-1 / ends[ends < 0]), np.inf]
        assert found.gain_margin == pytest.approx(min(gains, key=lambda g: abs(np.log(g))), 1e-6)
        assert found.phase_margin == pytest.approx(min([*phases, np.inf], key=abs), 1e-6)
        w = np.linspace(0, np.pi, 2000) if period else np.geomspace(1e-3, 1e3, 2000)
        sampled = np.abs(1 / (1 + loop(np.exp(1j * w) if period else 1j * w))).max()
        assert sampled * (1 - 1e-9) <= found.peak_sensitivity < 1.05 * sampled
    assert 2 < stable < 19


def test_several_pairs_and_amplitudes_are_leading_columns():
    model = fliess.Model("input a, b\nstate x = 0\nx' = a + 2*b - x\noutput x")
    both = fliess.bode(model, [0, 1])
    assert list(both) == ["output", "input", "w", "gain", "dB", "phase"]
    assert both.gain[both.input == "b"] == pytest.approx([2, np.sqrt(2)])
    assert both.to_frame().shape == (4, 6)
    assert pickle.loads(pickle.dumps(both)).warnings == ()
    assert fliess.bode(model, 1 / (2 * np.pi), input="a", hz=True).phase == pytest.approx(-45)
    assert list(fliess.bode(model, 1, input="a", amplitude=[1, 2]).amplitude) == [1, 2]
    with pytest.raises(ValueError, match="break_at"):
        fliess.margins(model)
    with pytest.raises(AttributeError, match="Use one of"):
        _ = both.thd


def test_the_third_harmonic_starts_with_the_third_kernel():
    cone = fliess.Model(CONE)
    kernel = fliess.bode(cone, 0.5, volterra=(1, 1, 1))
    third = np.hypot(kernel.real, kernel.imag) * 0.01**3 / 4
    assert fliess.bode(cone, 0.5, amplitude=0.01, order=3).h3 == pytest.approx(third, 1e-12)
    assert fliess.bode(cone, 0.5, amplitude=0.01).h3 == pytest.approx(third, 1e-2)
    with pytest.warns(fliess.FliessWarning, match="do not trust order 3 at w = 1:"):
        fliess.bode(cone, [1, 5], amplitude=0.5, order=3)


def test_a_loop_of_parts_is_opened_at_an_input():
    parts = {"plant": fliess.tf("4/(s + 1)^3")}
    loop = fliess.Model("part plant\nplant.u = -plant.y\noutput y = plant.y", parts=parts)
    assert fliess.margins(loop, break_at="plant.u").gain_margin == pytest.approx(2)


def test_a_trim_and_its_matrices_in_files(root, python, tmp_path):
    file = root / "examples/pendulum.model"
    linear = fliess.linearise(fliess.Model.load(file), trim={"angle": 2})
    assert linear.input == pytest.approx([np.sin(2)])
    assert linear.a[1, 0] == pytest.approx(-np.cos(2))
    assert not fliess.stability(fliess.Model.load(file), trim={"y": 2}).is_stable
    for name, load in ("m.mat", scipy.io.loadmat), ("m.npz", lambda path: dict(np.load(path))):
        done = python(["-m", "fliess", "analyze", str(file), "--trim=angle=2", f"--out={name}"])
        assert done.returncode == 0, done.stderr
        saved = load(tmp_path / name)
        for key, matrix in zip("ABCD", linear.matrices, strict=True):
            np.testing.assert_array_equal(saved[key], matrix, strict=True)
        assert saved["x0"].tolist() == [[2], [0]]


def test_a_summary_agrees_with_step_info_on_a_fine_grid():
    system = control.tf([1, 3], [1, 1.2, 3, 1.5])
    found = fliess.Model(system).simulate([0, 120], "1").summary()
    expected = control.step_info(system, np.linspace(0, 40, 20001))
    for ours, theirs in ("rise_time", "RiseTime"), ("settling_time", "SettlingTime"):
        assert found[ours] == pytest.approx(expected[theirs], abs=4e-3)
    assert found.overshoot == pytest.approx(expected["Overshoot"], abs=1e-4)


def test_a_summary_of_a_sweep_has_its_leading_columns():
    lag = fliess.Model("param k = 1\nstate x = 0\nx' = k*(1 - x)\noutput x, y = 2*x")
    response = lag.simulate([0, 40], sweep={"k": [1, 2]})
    summary = response.summary()
    assert list(summary.k) == [1, 1, 2, 2]
    assert list(summary.output) == ["x", "y"] * 2
    assert_allclose(summary.rise_time, np.log(9) / summary.k, rtol=1e-8)
    with pytest.raises(ValueError, match="pickled"):
        pickle.loads(pickle.dumps(response)).summary()


def test_the_levitated_ball_returns_to_its_gap_whatever_its_mass(root):
    names = runpy.run_path(str(root / "examples/levitation.py"))
    gaps = names["summary"].to_frame().query("output == 'gap'")
    assert_allclose(gaps["final"], 0.009, atol=1e-7)
    assert names["margins"].stable
