"""Linear maps between series, and the matrices of the change to the Lyndon basis."""

from __future__ import annotations

import functools
from collections.abc import Callable
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from fliess._convert import (
    Coefficient,
    Word,
    from_fraction,
    from_real,
    from_terms,
    from_word,
    integer,
    to_word,
)
from fliess._jvm import Java, guarded, java_class, patiently
from fliess._series import Series
from fliess._words import words
from fliess._wrapper import Recipe, Value, Wrapper, unwrap


class Transduction(Value):
    """A linear map τ between series, held to a degree. Immutable.

    It is made from a function that takes a word, as a tuple of letters, to its image. ``tau(c)``
    applies it to a series or a word, and ``tau @ sigma`` is τ after σ.
    """

    @guarded
    def __init__(
        self,
        image: Callable[[tuple[int, ...]], Series],
        letters: int,
        degree: int,
        target_letters: int | None = None,
    ) -> None:
        def java_image(word: Java) -> Java:
            return unwrap(image(from_word(word)), Series)

        self._java = java_class("algebra.Transduction").of(
            integer(letters, "letters"),
            integer(letters if target_letters is None else target_letters, "target_letters"),
            integer(degree, "degree"),
            java_image,
        )

    @staticmethod
    @guarded
    def identity(letters: int, degree: int) -> Transduction:
        """The transduction that changes nothing."""
        make = java_class("algebra.Transduction").identity
        return Transduction._wrap(make(*_sizes(letters, degree)))

    @staticmethod
    @guarded
    def lyndon(letters: int, degree: int) -> Transduction:
        """L, with each monomial named by the word whose factorization it is."""
        make = java_class("lyndon.LyndonMatrix").transduction
        return Transduction._wrap(patiently(make, *_sizes(letters, degree)))

    @property
    def source_letters(self) -> int:
        """The size of the alphabet that it maps from."""
        return int(self._java.sourceLetters())

    @property
    def target_letters(self) -> int:
        """The size of the alphabet that it maps to."""
        return int(self._java.targetLetters())

    @property
    def degree(self) -> int:
        """The greatest length of a word on either side."""
        return int(self._java.degree())

    @guarded
    def __call__(self, argument: Series | Word) -> Series:
        java = argument._java if isinstance(argument, Series) else to_word(argument)
        return Series._wrap(patiently(self._java.apply, java))

    @guarded
    def __matmul__(self, first: Transduction) -> Transduction:
        return self._wrap(patiently(self._java.compose, unwrap(first, Transduction)))

    @guarded
    def adjoint(self) -> Transduction:
        """τ*, the transposed matrix."""
        return self._wrap(patiently(self._java.adjoint))

    @guarded
    def inverse(self) -> Transduction:
        """τ⁻¹."""
        return self._wrap(patiently(self._java.inverse))

    @guarded
    def dagger(self) -> Transduction:
        """τ†, the adjoint of the inverse."""
        return self._wrap(patiently(self._java.dagger))

    def __repr__(self) -> str:
        return f"<Transduction: {self._java}>"

    def _recipe(self) -> Recipe:
        sources = map(to_word, words(self.source_letters, self.degree))
        images = {from_word(word): Series._wrap(self._java.apply(word)) for word in sources}
        return Transduction, (images.get, self.source_letters, self.degree, self.target_letters)


class LyndonMatrix(Wrapper):
    """T_k, which is L on the words of length k, or its inverse. Exact, sparse and immutable.

    Rows and columns are both named by words; a monomial by the word whose factorization it is.
    """

    @guarded
    def __init__(self, letters: int, degree: int, *, inverse: bool = False) -> None:
        kind = java_class("lyndon.LyndonMatrix")
        self._java = patiently(kind.inverseOf if inverse else kind.of, *_sizes(letters, degree))
        self._made_by = (
            functools.partial(LyndonMatrix, inverse=bool(inverse)),
            (int(letters), int(degree)),
        )
        self._text = f"LyndonMatrix({letters}, {degree}{', inverse=True' * bool(inverse)})"

    @property
    def basis(self) -> list[str]:
        """The words that name the rows, and also the columns, in order."""
        return [str(word) for word in self._java.basis()]

    @guarded
    def row(self, word: Word) -> dict[str, Coefficient]:
        """The nonzero entries of a row, by column."""
        return from_terms(self._java.row(to_word(word)))

    @guarded
    def column(self, word: Word) -> dict[str, Coefficient]:
        """The nonzero entries of a column, by row."""
        return from_terms(self._java.column(to_word(word)))

    def to_array(self) -> NDArray[np.object_]:
        """The dense matrix of Fractions. ``.astype(float)`` rounds it."""
        position = {word: i for i, word in enumerate(self.basis)}
        dense = np.full((len(position), len(position)), Fraction(0), dtype=object)
        for word, i in position.items():
            for column, entry in self.row(word).items():
                dense[i, position[column]] = entry
        return dense

    @property
    def norm(self) -> Fraction:
        """The greatest sum of the sizes of a row's entries."""
        return from_fraction(self._java.norm())

    @property
    def seminorm(self) -> Fraction:
        """The greatest size of a row's sum."""
        return from_fraction(self._java.seminorm())

    @property
    def bounds(self) -> tuple[Coefficient, Coefficient]:
        """A lower and an upper bound on the seminorm."""
        return from_real(self._java.lowerBound()), from_real(self._java.upperBound())

    @property
    def printed_upper_bound(self) -> Coefficient:
        """The paper's upper bound, which for T_k holds for two letters only."""
        return from_real(self._java.printedUpperBound())

    def __repr__(self) -> str:
        return self._text


def _sizes(letters: int, degree: int) -> tuple[int, int]:
    return integer(letters, "letters"), integer(degree, "degree")
