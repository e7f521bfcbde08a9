package org.fliess.model.internal.linear;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fliess.internal.numeric.Eigenvalues;
import org.hipparchus.complex.Complex;

/**
 * The invariant zeros of a linear system of any shape: the s at which [A − sI, B; C, D] loses rank.
 *
 * <p>Holding the outputs at zero, each output either fixes an input or fixes a state, and then its
 * derivative is a new output. What is left of A, once the same is done to the transposed system, is
 * the zero dynamics. This is Gaussian elimination in which a difference that cancels is zero, so
 * the decisions on rank do not depend on the units.
 */
public final class Zeros {
  private static final double CANCELLED = 1e-11;

  /** The rows of [A B], by the state whose rate they are; the other rows are outputs. */
  private final Map<Integer, double[]> rates = new TreeMap<>();

  private final Deque<double[]> outputs = new ArrayDeque<>();
  private final BitSet freeInputs = new BitSet();

  private Zeros(double[][] system, int states) {
    for (int i = 0; i < system.length; i++) {
      if (i < states) {
        rates.put(i, system[i].clone());
      } else {
        outputs.add(system[i].clone());
      }
    }
    freeInputs.set(states, system.length == 0 ? states : system[0].length);
  }

  /** The zeros of the system [A B; C D], in the order of {@link Eigenvalues}. */
  public static List<Complex> of(double[][] system, int states) {
    boolean single = system.length == states + 1 && system[0].length == states + 1;
    Cascade parts = single ? Cascade.of(system).orElse(null) : null;
    if (parts != null) {
      return Stream.of(parts.first(), parts.second())
          .flatMap(part -> of(part, part.length - 1).stream())
          .sorted(
              Comparator.comparingDouble(Complex::getReal)
                  .thenComparingDouble(Complex::getImaginary)
                  .reversed())
          .toList();
    }
    Zeros first = new Zeros(balanced(system, states), states);
    first.holdOutputs(true);
    // The free inputs move some of the states that are left. Only the other modes are zeros.
    int[] columns =
        IntStream.concat(first.rates.keySet().stream().mapToInt(i -> i), first.freeInputs.stream())
            .toArray();
    double[][] transposed = new double[columns.length][];
    Arrays.setAll(
        transposed, j -> first.rates.values().stream().mapToDouble(r -> r[columns[j]]).toArray());
    Zeros second = new Zeros(transposed, first.rates.size());
    second.holdOutputs(true);
    return second.modes();
  }

  /** The eigenvalues of z' = A z on the subspace C z = 0, which it must not leave, from [A; C]. */
  public static List<Complex> restricted(double[][] system, int states) {
    Zeros zeros = new Zeros(system, states);
    zeros.holdOutputs(false);
    return zeros.modes();
  }

  private List<Complex> modes() {
    return Eigenvalues.of(
        rates.values().stream()
            .map(row -> rates.keySet().stream().mapToDouble(j -> row[j]).toArray())
            .toArray(double[][]::new));
  }

  private void holdOutputs(boolean differentiate) {
    while (!outputs.isEmpty()) {
      double[] output = outputs.removeFirst();
      int input = largest(output, freeInputs.stream());
      int state = largest(output, rates.keySet().stream().mapToInt(i -> i));
      if (input >= 0) {
        freeInputs.clear(input);
        eliminate(input, output);
      } else if (state >= 0) {
        if (differentiate) {
          outputs.addLast(derivative(output));
        }
        rates.remove(state);
        eliminate(state, output);
      }
    }
  }

  private double[] derivative(double[] output) {
    double[] sum = new double[output.length];
    for (int j = 0; j < sum.length; j++) {
      double size = 0;
      for (Map.Entry<Integer, double[]> rate : rates.entrySet()) {
        double term = output[rate.getKey()] * rate.getValue()[j];
        sum[j] += term;
        size += Math.abs(term);
      }
      sum[j] = Math.abs(sum[j]) <= CANCELLED * size ? 0 : sum[j];
    }
    double largest = Arrays.stream(sum).map(Math::abs).max().orElse(0);
    return largest == 0 ? sum : Arrays.stream(sum).map(value -> value / largest).toArray();
  }

  /** Substitutes, in every row, what an output of zero makes of one state or input. */
  private void eliminate(int column, double[] output) {
    List<double[]> rows = new ArrayList<>(rates.values());
    rows.addAll(outputs);
    for (double[] row : rows) {
      double factor = row[column] / output[column];
      for (int j = 0; factor != 0 && j < row.length; j++) {
        double rest = row[j] - factor * output[j];
        row[j] = Math.abs(rest) <= CANCELLED * Math.abs(row[j]) ? 0 : rest;
      }
    }
  }

  private static int largest(double[] row, IntStream columns) {
    return columns
        .filter(j -> row[j] != 0)
        .reduce((i, j) -> Math.abs(row[j]) > Math.abs(row[i]) ? j : i)
        .orElse(-1);
  }

  /** Scaling the states, and each input against an output, changes no zero. */
  private static double[][] balanced(double[][] system, int states) {
    int columns = system.length == 0 ? states : system[0].length;
    int size = Math.max(system.length, columns);
    double[][] square = new double[size][];
    Arrays.setAll(square, i -> Arrays.copyOf(i < system.length ? system[i] : new double[0], size));
    Eigenvalues.balance(square);
    double[][] scaled = new double[system.length][];
    Arrays.setAll(scaled, i -> Arrays.copyOf(square[i], columns));
    return scaled;
  }
}
