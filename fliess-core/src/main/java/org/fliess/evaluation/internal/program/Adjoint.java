package org.fliess.evaluation.internal.program;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.fliess.evaluation.internal.expansion.Expansion;
import org.fliess.evaluation.internal.expansion.Integrals;
import org.fliess.evaluation.internal.program.RowProgram.Product;
import org.fliess.evaluation.internal.program.RowProgram.Scaled;
import org.fliess.evaluation.internal.program.RowProgram.Sum;

/**
 * The programs of the adjoint method for one block: those of {@link ChenProgram} and {@link Horner}
 * with every row kept, and their transposes. A row's adjoint is the derivative, with respect to
 * that row, of the weighted sum of outputs.
 */
public final class Adjoint {
  public final RowLayout layout;
  public final ChenProgram steps;

  /** The same steps in few rows, for the sweep that only saves states. */
  public final ChenProgram forward;

  public final RowProgram outputs;

  /** From the weights to the adjoints of the kept integrals. */
  public final RowProgram outputsBack;

  /** From those to the adjoints of the increments. */
  public final RowProgram stepsBack;

  /** Where rows start: one for each output, each kept integral and each letter. */
  public final int firstWeight;

  public final int firstKeptAdjoint;
  public final int firstIncrementAdjoint;
  public final int states;

  private final int zeros;
  private int end;

  public Adjoint(Expansion expansion, int letters) {
    Integrals integrals = expansion.integrals;
    states = integrals.size();
    layout =
        new RowLayout(
            letters, integrals.wanted.length, new Channels(expansion.outputs.size(), 1, false));
    Horner horner = new Horner(expansion.outputs, layout, false);
    outputs = horner.program;
    steps = ChenProgram.of(integrals, layout, horner.end, false);
    forward = ChenProgram.of(integrals, layout, layout.firstScratch(), true);
    end = steps.end;
    zeros = take(1);
    firstWeight = take(layout.channels().outputs());
    firstKeptAdjoint = take(layout.kept());
    firstIncrementAdjoint = take(letters);
    outputsBack = transposeOutputs(horner);
    stepsBack = transposeSteps(integrals.degree);
  }

  public int rows() {
    return end;
  }

  private int take(int count) {
    end += count;
    return end - count;
  }

  private RowProgram transposeOutputs(Horner horner) {
    RowProgram.Builder builder = new RowProgram.Builder();
    Map<Integer, Sum> adjoints = new HashMap<>();
    for (int i = horner.assignments.size() - 1; i >= 0; i--) {
      RowProgram.Assignment assignment = horner.assignments.get(i);
      int adjoint = firstWeight + assignment.target() - layout.firstChannel();
      if (assignment.target() >= layout.firstScratch()) {
        adjoint = take(1);
        builder.sum(adjoint, of(adjoints, assignment.target()));
      }
      for (Scaled term : assignment.sum().scaled) {
        of(adjoints, term.row()).plus(term.factor(), adjoint);
      }
      for (Product term : assignment.sum().products) {
        of(adjoints, term.left()).plusProduct(term.right(), adjoint);
        of(adjoints, term.right()).plusProduct(term.left(), adjoint);
      }
    }
    for (int i = 0; i < layout.kept(); i++) {
      builder.sum(firstKeptAdjoint + i, of(adjoints, layout.firstKept() + i));
    }
    return builder.build();
  }

  /** Transposes H(a s, m) = E_as + D(a, m) H(s, m + 1), where D(a, m) = d_a / (m + 1). */
  private RowProgram transposeSteps(int degree) {
    RowProgram.Builder builder = new RowProgram.Builder();
    int letters = layout.letters();
    int firstScaled = take(letters * degree);
    for (int i = 0; i < letters * degree; i++) {
      double share = ChenProgram.reciprocal(i % degree + 1);
      builder.sum(firstScaled + i, new Sum().plus(share, RowLayout.increments(i / degree)));
    }
    Map<Integer, Sum> adjoints = new HashMap<>();
    int[] code = steps.code;
    int scratch = take(1);
    Deque<Integer> backwards = new ArrayDeque<>();
    for (int op = 0; op < code.length; op = ChenProgram.next(code, op)) {
      backwards.push(op);
    }
    for (int op : backwards) {
      int partials = op + ChenProgram.PARTIALS;
      int height = code[op + ChenProgram.HEIGHT];
      int first = take(height + 1);
      Sum before = new Sum();
      for (int m = 1; m <= height; m++) {
        builder.sum(first + m, of(adjoints, code[partials + 2 * m - 1]));
        before.plus(1, first + m);
      }
      if (height > 1) {
        builder.sum(scratch, before);
      }
      int kept = code[op + ChenProgram.KEPT];
      builder.add(
          new RowProgram.BackwardSum(
              first,
              height == 0 ? zeros : height == 1 ? first + 1 : scratch,
              kept == RowLayout.SPARE ? zeros : firstKeptAdjoint + kept - layout.firstKept(),
              code[op + ChenProgram.STATE]));
      int scaled = firstScaled + (code[op + ChenProgram.INPUT] - RowLayout.increments(0)) * degree;
      for (int m = 0; m <= height; m++) {
        int source = code[m == 0 ? op + ChenProgram.SOURCE : partials + 2 * m - 2];
        of(adjoints, source).plusProduct(scaled + m, first + m);
        of(adjoints, scaled + m).plusProduct(source, first + m);
      }
    }
    for (int letter = 1; letter < letters; letter++) {
      Sum total = new Sum();
      for (int m = 0; m < degree; m++) {
        int row = firstScaled + letter * degree + m;
        builder.sum(row, of(adjoints, row));
        total.plus(ChenProgram.reciprocal(m + 1), row);
      }
      builder.sum(firstIncrementAdjoint + letter, total);
    }
    return builder.build();
  }

  private static Sum of(Map<Integer, Sum> adjoints, int row) {
    return adjoints.computeIfAbsent(row, key -> new Sum());
  }
}
