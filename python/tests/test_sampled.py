"""Discrete systems and dead time, against python-control and SciPy."""

import control
import numpy as np
import pytest
import sympy
from numpy.testing import assert_allclose
from scipy import signal, special

import fliess

G = control.tf([2, -1, 0.1], [1, -0.5, 0.3], 0.1)
FORMS = [
    lambda: fliess.Model(G),
    lambda: fliess.Model(control.ss(G)),
    lambda: fliess.Model(signal.dlti([2, -1, 0.1], [1, -0.5, 0.3], dt=0.1)),
    lambda: fliess.Model(signal.dlti([2, -1, 0.1], [1, -0.5, 0.3], dt=0.1).to_zpk()),
    lambda: fliess.tf(signal.dlti([2, -1, 0.1], [1, -0.5, 0.3]), period=0.1),
    lambda: fliess.tf([2, -1, 0.1], [1, -0.5, 0.3], period=0.1),
    lambda: fliess.tf("(2 - 1/z + 0.1 z^-2)/(1 - 0.5/z + 0.3/z^2)", period=0.1),
    lambda: fliess.tf(sympy.sympify("(2*z**2 - z + 0.1)/(z**2 - z/2 + 0.3)"), period=0.1),
]


def assert_same_poles(found, expected):
    assert_allclose(np.poly(found), np.poly(expected), atol=1e-10)


@pytest.mark.parametrize("make", FORMS)
def test_each_form_of_a_discrete_system_closes_the_loop_as_python_control_does(make):
    plant = control.tf(0.4, [1, 1])
    exact = control.feedback(control.c2d(plant, 0.1) * G)
    loop = fliess.feedback(fliess.cascade(plant, make()), 1, negative=True)
    found = fliess.stability(loop, 2)
    assert (found.period, found.is_stable) == (0.1, True)
    assert_same_poles(found.poles, exact.poles())
    assert_allclose(found.output, 2 * exact.dcgain())


def test_discrete_matrices_with_several_inputs_are_connected_without_a_lost_tick():
    rng = np.random.default_rng(1)
    plant = control.ss(*rng.normal(size=(3, 2, 2)), np.zeros((2, 2)), 0.5)
    controller = control.ss(*rng.normal(size=(4, 2, 2)), 0.5)
    for c, d in ((plant, controller), (controller, plant)):
        loop = fliess.feedback(fliess.Model(c), d, negative=True)
        assert_same_poles(fliess.stability(loop).poles, control.feedback(c, d).poles())


@pytest.mark.parametrize("gain", [0.1, 0.4])
def test_the_poles_round_a_dead_time_are_lamberts(gain):
    found = fliess.stability(fliess.feedback(fliess.tf(f"{gain}*exp(-5*s)/s"), 1, negative=True))
    assert found.period is None
    assert found.is_stable == (gain < np.pi / 10)
    assert_allclose(found.poles[[0, 2]], special.lambertw(-5 * gain, [0, 1]) / 5)
