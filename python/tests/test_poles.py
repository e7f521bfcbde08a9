"""Poles against NumPy, on seeded matrices of the kinds that trouble an eigenvalue routine."""

import jpype
import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

import fliess
from fliess._jvm import java_class


def dense(rng, n):
    return rng.normal(size=(n, n))


def lossless(rng, n):
    a = rng.integers(-3, 4, (n, n)) * (rng.random((n, n)) < 0.5)
    return a - a.T


def ladder(rng, n):
    links = rng.integers(1, 5, n - 1)
    return np.diag(links, 1) - np.diag(links, -1)


def ring(rng, n):
    return np.roll(np.diag(rng.choice([-1, 1], n)), 1, axis=1) - rng.integers(0, 2) * np.eye(n)


def permutation(rng, n):
    return np.eye(n)[rng.permutation(n)]


def badly_scaled(rng, n):
    units = 10.0 ** rng.integers(-9, 10, n)
    return dense(rng, n) * units / units[:, None]


def sparse(rng, n):
    return dense(rng, n) * ((rng.random((n, n)) < 0.3) | np.eye(n, dtype=bool))


@pytest.mark.parametrize("kind", [dense, lossless, ladder, ring, permutation, badly_scaled, sparse])
def test_eigenvalues_are_those_of_numpy(kind):
    routine = java_class("internal.numeric.Eigenvalues")
    rng = np.random.default_rng(7)
    for _ in range(500):
        a = kind(rng, rng.integers(2, 14)).astype(float)
        found = routine.of(jpype.JArray.of(a))
        ours = np.array([complex(s.getReal(), s.getImaginary()) for s in found])
        theirs = np.linalg.eigvals(a)
        distances = np.abs(ours[:, None] - theirs)
        worst = distances[linear_sum_assignment(distances)].max()
        assert len(ours) == len(a)
        assert worst <= 1e-9 * max(1, np.abs(theirs).max()), a


def test_a_lossless_model_has_its_poles_on_the_axis():
    model = fliess.Model(
        "input u; state a = 0, b = 0, c = 0; a' = b + u; b' = -a - 3*c; c' = 3*b; output a"
    )
    poles = sorted(fliess.linearise(model).poles, key=np.imag)
    np.testing.assert_allclose(poles, np.sqrt(10) * np.array([-1j, 0, 1j]), atol=1e-14)
    assert not np.real(poles).any()
