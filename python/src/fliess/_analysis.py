"""What the Lyndon basis saves, and where a series converges."""

from __future__ import annotations

import dataclasses
from fractions import Fraction

from fliess._convert import double, from_fraction, from_integer, integer
from fliess._jvm import guarded, java_class, patiently
from fliess._model import Model
from fliess._series import Series
from fliess._wrapper import Wrapper, repeatable, unwrap


@dataclasses.dataclass(frozen=True)
class Efficiency:
    """The worst-case counts at one depth n, exactly. A ``printed_`` field is the paper's formula
    where that holds for two letters only."""

    lyndon_words: int
    """L(n)."""
    lyndon_words_up_to: int
    """L_+(n)."""
    word_integrals: int
    """I_X(n)."""
    lyndon_integrals: int
    """I_L(n)."""
    value: Fraction
    """CE(n) = 1 − I_L(n) / I_X(n)."""
    lower_bound: Fraction
    upper_bound: Fraction
    lower_estimate: Fraction
    upper_estimate: Fraction
    printed_upper_estimate: Fraction
    lyndon_words_estimate: Fraction
    lyndon_words_up_to_estimate: Fraction
    printed_lyndon_words_up_to_estimate: Fraction


@guarded
def efficiency(letters: int, depth: int) -> Efficiency:
    """How many integrals the Lyndon basis saves at a depth. Nothing is listed, so it is quick."""
    sizes = integer(letters, "letters"), integer(depth, "depth")
    counts = patiently(java_class("lyndon.Efficiency").of, *sizes)
    return Efficiency(
        from_integer(counts.lyndonWords()),
        from_integer(counts.lyndonWordsUpTo()),
        from_integer(counts.wordIntegrals()),
        from_integer(counts.lyndonIntegrals()),
        from_fraction(counts.value()),
        from_fraction(counts.lowerBound()),
        from_fraction(counts.upperBound()),
        from_fraction(counts.lowerEstimate()),
        from_fraction(counts.upperEstimate()),
        from_fraction(counts.printedUpperEstimate()),
        from_fraction(counts.lyndonWordsEstimate()),
        from_fraction(counts.lyndonWordsUpToEstimate()),
        from_fraction(counts.printedLyndonWordsUpToEstimate()),
    )


class Convergence(Wrapper):
    """Growth constants K and M, for which |(c, w)| ≤ K M^|w| |w|!, and what follows from them.

    ``Convergence(c)`` fits them to the known coefficients of a series; see `is_proved`.
    ``Convergence(model, depth)`` also reads from the equations whether they are bilinear, and so
    converge for all time.
    """

    @guarded
    def __init__(self, series: Series | Model, depth: int | None = None) -> None:
        fit = java_class("evaluation.Convergence").of
        if isinstance(series, Model):
            self._java = patiently(fit, series._java, series._cut(depth).depth)
        else:
            cut = series if depth is None else series.truncate(depth)
            self._java = patiently(fit, unwrap(cut, Series))
        self._made_by = Convergence, (series, depth)

    @staticmethod
    @repeatable
    @guarded
    def from_bound(inputs: int, scale: float, rate: float, *, lyndon: bool = False) -> Convergence:
        """For a series known to have these constants; if ``lyndon``, |(c_L, l)| ≤ K M^|l|."""
        kind = java_class("evaluation.Convergence")
        make = kind.ofLyndonBound if lyndon else kind.ofBound
        return Convergence._wrap(
            make(integer(inputs, "inputs"), double(scale, "scale"), double(rate, "rate"))
        )

    @property
    def is_proved(self) -> bool:
        """If not, the results hold only if unknown coefficients grow no faster than known ones."""
        return bool(self._java.isProved())

    @property
    def scale(self) -> float:
        """K."""
        return float(self._java.scale())

    @property
    def rate(self) -> float:
        """M."""
        return float(self._java.rate())

    @property
    def radius(self) -> float:
        """The series converges while T + Σ ∫|ui| is below this."""
        return float(self._java.radius())

    @guarded
    def horizon(self, amplitude: float) -> float:
        """The time before which the series converges for all inputs with |ui(t)| ≤ amplitude."""
        return float(self._java.horizon(double(amplitude, "amplitude")))

    @guarded
    def amplitude(self, duration: float) -> float:
        """The bound on every |ui(t)| below which the series converges for a duration."""
        return float(self._java.amplitude(double(duration, "duration")))

    @guarded
    def tail_bound(self, depth: int, duration: float, amplitude: float) -> float:
        """A bound on what the terms beyond a depth add to any output; infinite past the horizon."""
        sizes = double(duration, "duration"), double(amplitude, "amplitude")
        return float(self._java.tailBound(integer(depth, "depth"), *sizes))

    def __repr__(self) -> str:
        status = "proved" if self.is_proved else "fitted"
        return f"<Convergence: K = {self.scale:.4g}, M = {self.rate:.4g}, {status}>"
