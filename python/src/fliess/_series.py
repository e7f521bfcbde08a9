"""Series in the word basis and in the Lyndon basis."""

from __future__ import annotations

import abc
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, Self, Unpack

from numpy.typing import ArrayLike

from fliess._convert import (
    Coefficient,
    File,
    Number,
    Word,
    double,
    from_real,
    from_terms,
    from_word,
    integer,
    is_number,
    optional,
    output_index,
    text,
    to_list,
    to_names,
    to_path,
    to_real,
    to_terms,
    to_word,
)
from fliess._jvm import Java, guarded, java_class, patiently
from fliess._plan import Options, Plan, simulate_once
from fliess._response import Response
from fliess._signal import USUAL, Hold, Input
from fliess._wrapper import Recipe, System, Value, unwrap

# A notebook is shown no more terms than this. str() and to_latex() give them all.
_SHOWN_TERMS = 64


class _Basis(Value, System):
    """What the two kinds of series share."""

    # NumPy's scalars then leave their operators to ours.
    __array_ufunc__ = None
    # Or else iter() would make do with __getitem__.
    __iter__ = None

    @property
    def letters(self) -> int:
        """The size of the alphabet: x0, and one letter for each input."""
        return int(self._java.letters())

    @property
    def depth(self) -> int | None:
        """The degree to which the series is known; None for a whole polynomial."""
        depth: int | None = optional(self._java.depth())
        return depth

    @property
    def start_time(self) -> float | None:
        """For the series of a model that uses t, the one time from which it holds."""
        time: float | None = optional(self._java.startTime())
        return time

    @property
    def zero_hold(self) -> bool:
        """Whether it was fitted with a zero hold, which is then the default for its inputs."""
        return bool(self._java.zeroHold())

    @property
    def degree(self) -> int:
        """The highest degree that has a nonzero term."""
        return int(self._java.degree())

    @property
    def integrals(self) -> int:
        """The integrals that the series needs in its basis: the paper's J_X or J_L."""
        return int(java_class("lyndon.Efficiency").integrals(self._java))

    @guarded
    def truncate(self, depth: int) -> Self:
        """The terms up to a degree. A polynomial that loses nothing stays whole."""
        return self._wrap(self._java.truncate(integer(depth, "depth")))

    @guarded
    def with_depth(self, depth: int) -> Self:
        """The terms up to a degree, marked as the start of a longer series."""
        return self._wrap(self._java.withDepth(integer(depth, "depth")))

    def plan(self, **options: Unpack[Options]) -> Plan:
        """Makes the series ready to evaluate. `Options` lists the keyword arguments."""
        return Plan(self, options)

    def simulate(
        self,
        t: ArrayLike,
        u: Input = None,
        hold: Hold = USUAL,
        *,
        at: ArrayLike | None = None,
        **options: Unpack[Options],
    ) -> Response:
        """Plans and evaluates once, with error estimates, and a warning if they are large."""
        return simulate_once(self, t, u, hold, at, options)

    @guarded
    def to_latex(self) -> str:
        """The whole series in LaTeX, without dollar signs."""
        return str(patiently(self._java.toLatex))

    @guarded
    def __str__(self) -> str:
        return str(patiently(self._java.toString))

    def __repr__(self) -> str:
        if self._size() > _SHOWN_TERMS:
            start = f"{type(self).__name__} of {self._size()} terms to degree {self.degree}"
            return f"<{start}: {self._start()}>"
        letters = f", letters={self.letters}" * (self.letters != 2)
        return f"{type(self).__name__}({str(self)!r}{letters})"

    @property
    def is_exact(self) -> bool:
        """Whether every coefficient is a Fraction."""
        return bool(self._java.isExact())

    def __getitem__(self, word: Word) -> Coefficient:
        return self.coefficient(word)

    @guarded
    def output(self, output: int | str) -> Self:
        """One output, by name or by number from 0, as a series of its own."""
        return self._wrap(self._java.output(self._output(output)))

    @guarded
    def shuffle(self, other: Self) -> Self:
        """The shuffle product, whose output is the product of the two outputs."""
        return self._wrap(patiently(self._java.shuffle, unwrap(other, type(self))))

    @guarded
    def __add__(self, other: Self | Coefficient) -> Self:
        term = self._constant(other) if is_number(other) else other
        if not isinstance(term, type(self)):
            return NotImplemented
        return self._wrap(patiently(self._java.add, term._java))

    __radd__ = __add__

    def __sub__(self, other: Self | Coefficient) -> Self:
        return (
            self + -other if is_number(other) or isinstance(other, type(self)) else NotImplemented
        )

    def __rsub__(self, other: Coefficient) -> Self:
        return -self + other if is_number(other) else NotImplemented

    @guarded
    def __neg__(self) -> Self:
        return self._wrap(self._java.negate())

    @guarded
    def __mul__(self, other: Self | Coefficient) -> Self:
        if isinstance(other, type(self)):
            return self.shuffle(other)
        return self._wrap(self._java.scale(to_real(other))) if is_number(other) else NotImplemented

    __rmul__ = __mul__

    @guarded
    def __truediv__(self, other: Coefficient) -> Self:
        if not is_number(other):
            return NotImplemented
        if not other:
            raise ValueError("a series cannot be divided by zero.")
        return self * (Fraction(1) / from_real(to_real(other)))

    @abc.abstractmethod
    def coefficient(self, word: Word, output: int | str | None = None) -> Coefficient: ...

    @abc.abstractmethod
    def _constant(self, value: Coefficient) -> Self:
        """A number in each output."""

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._start().to_latex()}$"

    def _size(self) -> int:
        return sum(self._java.terms(i).size() for i in range(self.outputs))

    def _start(self) -> Self:
        """The lowest degrees that fit on a screen, but never none of the terms."""
        if self._size() <= _SHOWN_TERMS:
            return self
        shown = self.with_depth(0)
        for depth in range(1, self.degree + 1):
            longer = self.with_depth(depth)
            if longer._size() > _SHOWN_TERMS and shown._size() > 0:
                break
            shown = longer
        return shown

    def _output(self, output: int | str | None) -> int:
        return output_index(output, self.output_names)

    def _compile(self, options: Java) -> Java:
        return java_class("evaluation.Plan").of(self._java, options)


class Series(_Basis):
    """A generating series: for each output, a coefficient for each word over x0 … xm. Immutable.

    ``Series("1 + x0 - 3/2 x0^2 x1")`` has ``;`` between outputs. ``Series({"x0 x1": 2})`` takes
    a dict of terms, or a list of them for several outputs. The alphabet is x0 to the highest
    letter used, and at least x0 and x1, unless ``letters`` is given.

    ``c + d``, ``c - d``, ``2 * c`` and ``c / 2`` are as on paper. ``c * d`` is the shuffle
    product, whose output is the product of the outputs, and ``c @ d`` is concatenation.
    ``c["x0 x1"]`` is a coefficient.
    """

    @guarded
    def __init__(
        self,
        terms: str | Mapping[Any, Number] | Sequence[Mapping[Any, Number]],
        letters: int | None = None,
    ) -> None:
        kind = java_class("algebra.Series")
        if isinstance(terms, str):
            self._java = _parse(kind, terms, letters)
            return
        outputs = [to_terms(part) for part in (terms if isinstance(terms, Sequence) else [terms])]
        if letters is None:
            letters = max([2, *(word.alphabetSize() for part in outputs for word in part.keySet())])
        self._java = kind.of(integer(letters, "letters"), to_list(outputs))

    @staticmethod
    @guarded
    def characteristic(letters: int, length: int) -> Series:
        """char(X^length): the sum of all the words of one length."""
        sizes = integer(letters, "letters"), integer(length, "length")
        return Series._wrap(patiently(java_class("algebra.Series").characteristic, *sizes))

    @staticmethod
    @guarded
    def from_rule(rule: Callable[[tuple[int, ...]], Number], letters: int, depth: int) -> Series:
        """The start of the series whose coefficients a function gives, from each word's letters."""

        def coefficient(word: Java) -> Java:
            return to_real(rule(from_word(word)))

        series = java_class("algebra.SeriesRule").of(integer(letters, "letters"), coefficient)
        return Series._wrap(series.truncate(integer(depth, "depth")))

    @staticmethod
    @guarded
    def stack(parts: Iterable[Series]) -> Series:
        """The series whose outputs are those of the parts, in order."""
        listed = to_list(unwrap(part, Series) for part in parts)
        return Series._wrap(java_class("algebra.Series").stack(listed))

    @guarded
    def terms(self, output: int | str | None = None) -> dict[str, Coefficient]:
        """The nonzero terms of an output, shortest word first. The empty word is "1"."""
        return from_terms(self._java.terms(self._output(output)))

    @guarded
    def coefficient(self, word: Word, output: int | str | None = None) -> Coefficient:
        """(c, word). A word beyond the depth is refused, not taken as zero."""
        return from_real(self._java.coefficient(self._output(output), to_word(word)))

    @guarded
    def support(self) -> list[str]:
        """The words that have a nonzero coefficient in any output."""
        return [str(word) for word in self._java.support()]

    @guarded
    def with_names(
        self, inputs: Iterable[str] | None = None, outputs: Iterable[str] | None = None
    ) -> Series:
        """The same series with other names for its inputs, its outputs or both."""
        java = self._java if inputs is None else self._java.withInputNames(to_names(inputs))
        return self._wrap(java if outputs is None else java.withOutputNames(to_names(outputs)))

    @guarded
    def with_letters(self, letters: int) -> Series:
        """The same terms over another alphabet, which must hold them."""
        return self._wrap(self._java.withLetters(integer(letters, "letters")))

    @guarded
    def polynomial(self) -> Series:
        """The known terms, taken as a whole polynomial."""
        return self._wrap(self._java.polynomial())

    @guarded
    def concatenate(self, other: Series) -> Series:
        """The concatenation (Cauchy) product."""
        return self._wrap(patiently(self._java.concatenate, unwrap(other, Series)))

    @guarded
    def bracket(self, other: Series) -> Series:
        """The Lie bracket ``c @ d - d @ c``. A text may hold one too: "[x0,[x0,x1]]"."""
        return self._wrap(patiently(self._java.bracket, unwrap(other, Series)))

    @guarded
    def exp(self, depth: int | None = None) -> Series:
        """Σ c^k / k! under concatenation, for a constant term of 0. A polynomial needs a depth."""
        return self._wrap(patiently(self._java.exp, self._depth_or(depth)))

    @guarded
    def log(self, depth: int | None = None) -> Series:
        """The inverse of `exp`, for a constant term of 1."""
        return self._wrap(patiently(self._java.log, self._depth_or(depth)))

    @property
    def is_lie(self) -> bool:
        """Whether the known terms are a sum of letters and their brackets."""
        return bool(patiently(self._java.isLie))

    @guarded
    def lie_terms(self, output: int | str | None = None) -> dict[str, Coefficient]:
        """The nonzero terms of a Lie series, by the standard brackets of the Lyndon words."""
        lie = java_class("lyndon.LieSeries")
        terms = patiently(lie.terms, self._java, self._output(output)).entrySet()
        return {str(lie.bracket(term.getKey())): from_real(term.getValue()) for term in terms}

    def _depth_or(self, depth: int | None) -> int:
        if depth is None and self.depth is None:
            raise ValueError("the result has words of every length. Give a depth.")
        return integer(self.depth if depth is None else depth, "depth")

    def _constant(self, value: Coefficient) -> Self:
        return type(self)([{"1": value}] * self.outputs, self.letters)

    @guarded
    def left_shift(self, prefix: Word) -> Series:
        """The series whose coefficient of w is this one's of ``prefix`` w."""
        return self._wrap(self._java.leftShift(to_word(prefix)))

    @guarded
    def right_shift(self, suffix: Word) -> Series:
        """The series whose coefficient of w is this one's of w ``suffix``."""
        return self._wrap(self._java.rightShift(to_word(suffix)))

    @guarded
    def to_lyndon(self) -> LyndonSeries:
        """L(c): the same input–output map in the Lyndon basis."""
        return LyndonSeries._wrap(patiently(java_class("lyndon.LyndonSeries").of, self._java))

    @guarded
    def save(self, file: File) -> None:
        """Writes JSON that `load` and the command line read back without loss."""
        patiently(java_class("io.SeriesFile").write, self._java, to_path(file))

    def __matmul__(self, other: Series) -> Series:
        return self.concatenate(other) if isinstance(other, Series) else NotImplemented

    def _recipe(self) -> Recipe:
        terms = [self.terms(i) for i in range(self.outputs)]
        names, conditions = (self.input_names, self.output_names), (self.start_time, self.zero_hold)
        return _restore, (terms, self.letters, self.depth, *names, self.fit_errors, *conditions)

    @guarded
    def with_start_time(self, time: float) -> Series:
        """The same terms with this `start_time`."""
        return Series._wrap(self._java.withStartTime(double(time, "time")))

    def with_zero_hold(self, zero_hold: bool = True) -> Series:
        """The same terms with this `zero_hold`."""
        return Series._wrap(self._java.withZeroHold(bool(zero_hold)))

    @property
    def fit_errors(self) -> tuple[float, ...]:
        """For a series fitted to data, the likely error of each output; otherwise empty."""
        return tuple(map(float, self._java.fitErrors()))


class LyndonSeries(_Basis):
    """A series in the Lyndon basis: a polynomial in l0, l1, … for each output. Immutable.

    Get one from `Series.to_lyndon`, or as ``LyndonSeries("l1 l2 - 2 l4")``. The numbering of the
    Lyndon words depends on the number of letters. Sums, multiples and ``c * d`` are as for a
    `Series`, and ``c["l1 l2"]`` is a coefficient.
    """

    @guarded
    def __init__(self, terms: str, letters: int | None = None) -> None:
        self._java = _parse(java_class("lyndon.LyndonSeries"), text(terms, "terms"), letters)

    @guarded
    def terms(self, output: int | str | None = None) -> dict[str, Coefficient]:
        """The nonzero terms of an output, by monomials such as "l1 l2 l0"."""
        monomial, letters = java_class("lyndon.LyndonSeries").monomial, self.letters
        return {
            str(monomial(term.getKey(), letters)): from_real(term.getValue())
            for term in self._java.terms(self._output(output)).entrySet()
        }

    @guarded
    def coefficient(self, word: Word, output: int | str | None = None) -> Coefficient:
        """That of a monomial, such as "l1 l2", or of the one that a word's Lyndon factors make."""
        if isinstance(word, str) and "l" in word:
            typed = LyndonSeries(word, self.letters)
            if list(typed.terms().values()) != [1]:
                raise ValueError(f"'{word}' is not one monomial. Write one as in l1 l2^2.")
            key = typed._java.terms(0).firstKey()
        else:
            key = to_word(word)
        return from_real(self._java.coefficient(self._output(output), key))

    def _constant(self, value: Coefficient) -> Self:
        return type(self)(";".join([str(to_real(value).toString())] * self.outputs), self.letters)

    @guarded
    def to_series(self) -> Series:
        """The inverse of L: each monomial becomes the shuffle product of its factors."""
        return Series._wrap(patiently(self._java.toSeries))

    def _recipe(self) -> Recipe:
        # Only the word basis can be given names, a start time and a hold.
        unnamed = LyndonSeries(";".join("0" * self.outputs), self.letters)
        names = (self.input_names, self.output_names) == (unnamed.input_names, unnamed.output_names)
        if names and self.start_time is None and not self.zero_hold:
            return LyndonSeries, (str(self), self.letters)
        return Series.to_lyndon, (self.to_series(),)


def _parse(kind: Java, terms: str, letters: int | None) -> Java:
    return patiently(kind.parse, terms, *([] if letters is None else [integer(letters, "letters")]))


def _restore(
    terms: list[dict[str, Number]],
    letters: int,
    depth: int | None,
    inputs: tuple[str, ...],
    outputs: tuple[str, ...],
    fit_errors: tuple[float, ...] = (),
    start_time: float | None = None,
    zero_hold: bool = False,
) -> Series:
    named = Series(terms, letters).with_names(inputs, outputs)
    series = Series._wrap(named._java.withFitErrors(*fit_errors)).with_zero_hold(zero_hold)
    series = series if start_time is None else series.with_start_time(start_time)
    return series if depth is None else series.with_depth(depth)
