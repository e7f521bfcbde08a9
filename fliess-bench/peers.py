"""Each peer's routes to the output of a dense series. Signatures reverse our words."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass

import CFS
import iisignature
import numpy as np
import pysiglib
from measure import Array

import fliess


@dataclass(frozen=True)
class Dense:
    """Every nonempty word to a depth, with a random coefficient."""

    letters: int
    depth: int

    def __str__(self) -> str:
        return f"({self.letters}, {self.depth})"

    def words(self) -> list[tuple[int, ...]]:
        alphabet = range(self.letters)
        lengths = range(1, self.depth + 1)
        return [word for k in lengths for word in itertools.product(alphabet, repeat=k)]

    def coefficients(self) -> Array:
        return np.random.default_rng(1).uniform(-1, 1, len(self.words()))

    def series(self) -> fliess.Series:
        terms = dict(zip(self.words(), self.coefficients().tolist(), strict=True))
        return fliess.Series(terms, letters=self.letters)

    def reversed_coefficients(self) -> Array:
        by_word = dict(zip(self.words(), self.coefficients(), strict=True))
        return np.array([by_word[word[::-1]] for word in self.words()])


def path(t: Array, u: Array) -> Array:
    """Time and the integrals of inputs that are held over each step. It is made before timing."""
    rates = np.concatenate([np.ones_like(u[..., :1]), u], axis=-1)
    points: Array = np.zeros_like(rates)
    np.cumsum(rates[..., :-1, :] * np.diff(t)[:, None], axis=-2, out=points[..., 1:, :])
    return points


def iisignature_whole(dense: Dense, points: Array) -> Callable[[], Array]:
    """The signatures of all prefixes, then a dot product. The first sample is left out."""
    c = dense.reversed_coefficients()
    return lambda: iisignature.sig(points, dense.depth, 2) @ c


def iisignature_chunked(dense: Dense, points: Array, steps: int) -> Callable[[], Array]:
    """The same in pieces that stay in cache: by Chen's identity, the past shifts the series."""
    ends = np.cumsum([dense.letters**k for k in range(1, dense.depth + 1)])
    c = dense.reversed_coefficients()

    def run() -> Array:
        present = c.copy()
        levels = np.split(present, ends[:-1])
        y = np.zeros(len(points))
        for first in range(0, len(points) - 1, steps):
            prefixes = iisignature.sig(points[first : first + steps + 1], dense.depth, 2)
            y[first + 1 : first + steps + 1] = y[first] + prefixes @ present
            past = np.split(prefixes[-1], ends[:-1])
            for k, level in enumerate(levels):
                for j, higher in enumerate(levels[k + 1 :]):
                    level += past[j] @ higher.reshape(-1, level.size)
        return y[1:]

    return run


def cfspy(dense: Dense, t: Array, u: Array) -> Callable[[], Array]:
    """Its table of integrals, by Euler sums on an even grid, then a dot product."""
    c, inputs, step = dense.coefficients(), np.ascontiguousarray(u.T), float(t[1])
    return lambda: c @ CFS.iter_int(inputs, 0, float(t[-1]) + step / 2, step, dense.depth)


def pysiglib_routes(dense: Dense, points: Array, threads: int) -> dict[str, Callable[[], Array]]:
    """Its ways to the final values of a batch."""
    c, words, depth = dense.reversed_coefficients(), dense.words(), dense.depth
    return {
        "sig": lambda: pysiglib.sig(points, depth, n_jobs=threads) @ c,
        "sig, horner=False": lambda: pysiglib.sig(points, depth, horner=False, n_jobs=threads) @ c,
        "sig_coef": lambda: pysiglib.sig_coef(points, words, n_jobs=threads) @ c,
    }
