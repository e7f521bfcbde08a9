package org.fliess.control.internal.track;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.fliess.model.internal.linear.SymbolicModel;
import org.fliess.model.internal.tape.Op;
import org.fliess.simulation.internal.program.FlatProgram;
import org.fliess.simulation.internal.program.Variables;

/**
 * Some formulas of a model at a point, with their sparse first derivatives, and the second ones of
 * a weighted sum of them. A point starts with the states. For one thread.
 */
final class SmoothFormulas {
  /** One formula. Its value is at a place in an array, and its slopes by some columns follow. */
  @SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
  record Term(int index, int at, int[] columns) {}

  private static final double[] NO_WEIGHTS = {};

  final List<Term> terms = new ArrayList<>();

  /** The place after the last slope. */
  final int end;

  /** The row and column of each second derivative that is not zero, with the row no less. */
  final int[][] pairs;

  private final SymbolicModel model;
  private final int firstInput;
  private final int firstIndex;
  private final int firstPlace;
  private final Program first;
  private final Program second;
  private final double[] curvatures;

  /**
   * @param firstInput the column of the first input
   * @param firstIndex the index of the first term, by which it is weighted
   * @param firstPlace the place of its value
   */
  SmoothFormulas(SymbolicModel model, int[] roots, int firstInput, int firstIndex, int firstPlace) {
    this.model = model;
    this.firstInput = firstInput;
    this.firstIndex = firstIndex;
    this.firstPlace = firstPlace;
    int[][] slopes = slopes(roots);
    List<Integer> nodes = new ArrayList<>();
    int[] gradient = new int[model.rates.length + model.inputs];
    Arrays.fill(gradient, model.zero);
    for (int f = 0; f < roots.length; f++) {
      int[] row = slopes[f];
      int[] used = IntStream.range(0, row.length).filter(j -> row[j] != model.zero).toArray();
      int[] columns = Arrays.stream(used).map(this::column).toArray();
      terms.add(new Term(firstIndex + f, firstPlace + nodes.size(), columns));
      nodes.add(roots[f]);
      // The weights enter as further inputs.
      int weight = model.tape.leaf(Op.INPUT, model.inputs + f, model.tape.get(roots[f]).span());
      for (int j : used) {
        nodes.add(row[j]);
        gradient[j] = model.apply(Op.ADD, gradient[j], model.apply(Op.MULTIPLY, weight, row[j]));
      }
    }
    end = firstPlace + nodes.size();
    first = new Program(nodes);
    List<int[]> places = new ArrayList<>();
    List<Integer> entries = new ArrayList<>();
    int[][] hessian = slopes(gradient);
    for (int i = 0; i < hessian.length; i++) {
      for (int j = 0; j <= i; j++) {
        if (hessian[i][j] != model.zero) {
          places.add(new int[] {column(i), column(j)});
          entries.add(hessian[i][j]);
        }
      }
    }
    pairs = places.toArray(int[][]::new);
    second = new Program(entries);
    curvatures = new double[pairs.length];
  }

  /** Writes the terms' values and slopes to their places. */
  void evaluate(double t, double[] point, double[] values) {
    first.run(t, point, NO_WEIGHTS, values, firstPlace);
  }

  /** The second derivatives by pair, or 0 where there is none, in an array that is used again. */
  double[] curvatures(double t, double[] point, double[] weights) {
    second.run(t, point, weights, curvatures, 0);
    for (int i = 0; i < curvatures.length; i++) {
      curvatures[i] = Double.isFinite(curvatures[i]) ? curvatures[i] : 0;
    }
    return curvatures;
  }

  private int[][] slopes(int[] roots) {
    int[][] rows = model.jacobian(Op.STATE, model.rates.length, roots);
    int[][] byInput = model.jacobian(Op.INPUT, model.inputs, roots);
    Arrays.setAll(
        rows, f -> IntStream.concat(IntStream.of(rows[f]), IntStream.of(byInput[f])).toArray());
    return rows;
  }

  private int column(int variable) {
    return variable < model.rates.length ? variable : variable - model.rates.length + firstInput;
  }

  private final class Program {
    private final int[] nodes;

    /** Whether it has an unknown or a choice, which only the model itself can work out. */
    private final boolean slow;

    private final FlatProgram flat;
    private final double[] w;

    Program(List<Integer> roots) {
      nodes = roots.stream().mapToInt(node -> node).toArray();
      slow =
          IntStream.of(model.tape.under(roots, node -> true))
              .mapToObj(node -> model.tape.get(node).op())
              .anyMatch(op -> op == Op.UNKNOWN || op == Op.IF);
      flat = FlatProgram.ofValues(model.tape, slow ? new int[0] : nodes, model.rates.length);
      w = flat.workspace(Variables.of());
    }

    void run(double t, double[] point, double[] weights, double[] into, int at) {
      if (slow) {
        // The tape may have the weights of other formulas too.
        double[] inputs = new double[model.inputs + model.tape.size()];
        System.arraycopy(point, firstInput, inputs, 0, model.inputs);
        if (weights.length > 0) {
          System.arraycopy(weights, firstIndex, inputs, model.inputs, terms.size());
        }
        System.arraycopy(model.at(t, point, inputs).of(nodes), 0, into, at, nodes.length);
      } else if (nodes.length > 0) {
        w[flat.time] = t;
        for (int i : flat.usedStates) {
          w[flat.row(i)] = point[i];
        }
        for (int[] input : flat.inputs) {
          int j = input[0];
          w[input[1]] =
              j < model.inputs ? point[firstInput + j] : weights[firstIndex + j - model.inputs];
        }
        flat.kernels().after(1).values(w);
        for (int i = 0; i < nodes.length; i++) {
          into[at + i] = w[flat.results[i]];
        }
      }
    }
  }
}
