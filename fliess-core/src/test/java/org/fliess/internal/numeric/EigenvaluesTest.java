package org.fliess.internal.numeric;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.IntFunction;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Closed forms. The Python tests compare thousands of seeded matrices with NumPy. */
class EigenvaluesTest {
  private static void assertSpectrum(double[][] a, IntFunction<Complex> exact) {
    List<Complex> found = Eigenvalues.of(a);
    assertThat(found).hasSize(a.length);
    for (int k = 0; k < a.length; k++) {
      Complex wanted = exact.apply(k);
      assertThat(found).anyMatch(value -> value.subtract(wanted).norm() < 1e-12);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 4, 5, 7, 8, 9, 21})
  void aLosslessLadderRingsAtItsOwnFrequencies(int n) {
    double[][] a = new double[n][n];
    for (int i = 1; i < n; i++) {
      a[i - 1][i] = 1;
      a[i][i - 1] = -1;
    }
    assertSpectrum(a, k -> new Complex(0, 2 * Math.cos((k + 1) * Math.PI / (n + 1))));
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 4, 6, 8, 16})
  void aRingHasTheRootsOfUnity(int n) {
    double[][] a = new double[n][n];
    for (int i = 0; i < n; i++) {
      a[i][(i + 1) % n] = 1;
    }
    assertSpectrum(a, k -> new Complex(0, 2 * Math.PI * k / n).exp());
  }

  @Test
  void theCheckRefusesAWrongValueAndARepeatedOne() {
    double[][] a = {{0, 1, 0}, {-1, 0, -3}, {0, 3, 0}};
    Complex ringing = new Complex(0, Math.sqrt(10));
    assertThat(Eigenvalues.of(a).get(0).subtract(ringing).norm()).isLessThan(1e-14);
    assertThat(Eigenvalues.areEigenvalues(List.of(ringing, Complex.ZERO, ringing.conjugate()), a))
        .isTrue();
    assertThat(Eigenvalues.areEigenvalues(List.of(Complex.ZERO, Complex.ZERO, Complex.ZERO), a))
        .isFalse();
    // These have the right traces.
    Complex other = new Complex(1, Math.sqrt(13));
    assertThat(Eigenvalues.areEigenvalues(List.of(other, other.conjugate(), new Complex(-2)), a))
        .isFalse();
  }
}
