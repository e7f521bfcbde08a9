package org.fliess.model.internal.linear;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Two systems [A B; C D] in series, each with one input and one output. The zeros of the whole are
 * theirs, and each gives its own far more precisely.
 */
@SuppressWarnings("ArrayRecordComponent") // never changed or compared
record Cascade(double[][] first, double[][] second) {
  private static final double ROUNDING = 1e-14;

  /** Finds states that the others do not affect, and that act on those through one signal only. */
  static Optional<Cascade> of(double[][] system) {
    int n = system.length - 1;
    BitSet[] uses = new BitSet[n];
    for (int i = 0; i < n; i++) {
      uses[i] = new BitSet();
      for (int j = 0; j < n; j++) {
        uses[i].set(j, system[i][j] != 0);
      }
    }
    return IntStream.range(0, n)
        .mapToObj(k -> upstream(uses, (k + n / 2) % n))
        .filter(states -> states.cardinality() < n)
        .flatMap(states -> cut(system, states).stream())
        .findFirst();
  }

  private static BitSet upstream(BitSet[] uses, int state) {
    BitSet found = new BitSet();
    BitSet open = new BitSet();
    for (int i = state; i >= 0; i = open.nextSetBit(0)) {
      found.set(i);
      open.or(uses[i]);
      open.andNot(found);
    }
    return found;
  }

  private static Optional<Cascade> cut(double[][] system, BitSet states) {
    int n = system.length - 1;
    int[] early = IntStream.rangeClosed(0, n).filter(i -> i == n || states.get(i)).toArray();
    int[] late = IntStream.rangeClosed(0, n).filter(i -> !states.get(i)).toArray();
    double[] signal = {};
    double[][] second = new double[late.length][];
    for (int i = 0; i < late.length; i++) {
      double[] row = pick(system[late[i]], early);
      int pivot = IntStream.range(0, row.length).filter(j -> row[j] != 0).findFirst().orElse(-1);
      signal = signal.length == 0 && pivot >= 0 ? row : signal;
      double share = pivot < 0 ? 0 : row[pivot] / signal[pivot];
      for (int j = 0; j < signal.length; j++) {
        if (!(Math.abs(row[j] - share * signal[j]) <= ROUNDING * Math.abs(row[j]))) {
          return Optional.empty();
        }
      }
      second[i] = pick(system[late[i]], late);
      second[i][late.length - 1] = share;
    }
    double[][] first =
        Arrays.stream(early).mapToObj(i -> pick(system[i], early)).toArray(double[][]::new);
    first[early.length - 1] = signal;
    return signal.length == 0 ? Optional.empty() : Optional.of(new Cascade(first, second));
  }

  private static double[] pick(double[] row, int[] columns) {
    return Arrays.stream(columns).mapToDouble(j -> row[j]).toArray();
  }
}
