package org.fliess.analysis.internal.frequency;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Truncated polynomials in a few variables. One is an array with the real and the imaginary part of
 * each monomial's coefficient in turn, the constant first.
 */
final class Truncation {
  final int order;

  /** By monomial, the power of each variable. */
  final List<int[]> powers = new ArrayList<>();

  /** Two monomials and their product. */
  private final List<int[]> products = new ArrayList<>();

  /** With at most these powers of the variables, and at most this degree. */
  Truncation(int[] highest, int order) {
    this.order = order;
    powers.add(new int[highest.length]);
    for (int v = 0; v < highest.length; v++) {
      for (int m = 0; m < powers.size(); m++) {
        int[] next = powers.get(m).clone();
        if (++next[v] <= highest[v] && degree(m) < order) {
          powers.add(next);
        }
      }
    }
    Map<String, Integer> numbers = new HashMap<>();
    IntStream.range(0, size()).forEach(m -> numbers.put(Arrays.toString(powers.get(m)), m));
    for (int a = 0; a < size(); a++) {
      for (int b = 0; b < size(); b++) {
        int[] sum = powers.get(a).clone();
        int[] other = powers.get(b);
        Arrays.setAll(sum, v -> sum[v] + other[v]);
        Integer product = numbers.get(Arrays.toString(sum));
        if (product != null) {
          products.add(new int[] {a, b, product});
        }
      }
    }
  }

  int size() {
    return powers.size();
  }

  int degree(int monomial) {
    return Arrays.stream(powers.get(monomial)).sum();
  }

  double[] constant(double value) {
    double[] constant = new double[2 * size()];
    constant[0] = value;
    return constant;
  }

  /** a + factor·b. */
  double[] plus(double[] a, double factor, double[] b) {
    double[] sum = new double[a.length];
    Arrays.setAll(sum, k -> a[k] + factor * b[k]);
    return sum;
  }

  double[] times(double[] a, double[] b) {
    double[] c = new double[a.length];
    for (int[] m : products) {
      c[2 * m[2]] += a[2 * m[0]] * b[2 * m[1]] - a[2 * m[0] + 1] * b[2 * m[1] + 1];
      c[2 * m[2] + 1] += a[2 * m[0]] * b[2 * m[1] + 1] + a[2 * m[0] + 1] * b[2 * m[1]];
    }
    return c;
  }

  /** φ(a), from the Taylor coefficients of φ at a's constant. */
  double[] composed(double[] taylor, double[] a) {
    double[] change = a.clone();
    change[0] = 0;
    double[] sum = constant(taylor[taylor.length - 1]);
    for (int k = taylor.length - 2; k >= 0; k--) {
      sum = times(sum, change);
      sum[0] += taylor[k];
    }
    return sum;
  }
}
