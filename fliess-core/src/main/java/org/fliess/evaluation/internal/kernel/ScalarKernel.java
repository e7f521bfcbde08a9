package org.fliess.evaluation.internal.kernel;

import org.fliess.evaluation.internal.expansion.Integrals;
import org.fliess.evaluation.internal.program.ChenProgram;
import org.fliess.evaluation.internal.program.RowProgram;

/** Plain loops. A row is exactly as wide as its block, with the steps in order. */
public final class ScalarKernel implements RowKernel {
  public static final ScalarKernel INSTANCE = new ScalarKernel();

  private ScalarKernel() {}

  @Override
  public int lanes() {
    return 1;
  }

  @Override
  public int block() {
    return 32;
  }

  @Override
  public int width(int steps) {
    return steps;
  }

  @Override
  public int position(int step) {
    return step;
  }

  @Override
  public void integrate(
      ChenProgram program,
      double[] rows,
      int base,
      int width,
      double[] state,
      boolean across,
      boolean keep) {
    int[] code = program.code;
    for (int op = 0; op < code.length; op = ChenProgram.next(code, op)) {
      integrateOne(code, op, rows, base, width, state);
    }
  }

  private static void integrateOne(
      int[] code, int op, double[] rows, int base, int width, double[] state) {
    int input = base + code[op + ChenProgram.INPUT] * width;
    int source = base + code[op + ChenProgram.SOURCE] * width;
    int after = base + code[op + ChenProgram.KEPT] * width;
    int height = code[op + ChenProgram.HEIGHT];
    double start = state[code[op + ChenProgram.STATE]];
    double sum = start;
    for (int i = 0; i < width; i++) {
      sum += rows[input + i] * rows[source + i];
      rows[after + i] = sum;
    }
    state[code[op + ChenProgram.STATE]] = sum;
    for (int m = 1, at = op + ChenProgram.PARTIALS; m <= height; m++) {
      source = base + code[at++] * width;
      int target = base + code[at++] * width;
      double share = ChenProgram.reciprocal(m + 1);
      rows[target] = start + share * rows[input] * rows[source];
      for (int i = 1; i < width; i++) {
        rows[target + i] = rows[after + i - 1] + share * rows[input + i] * rows[source + i];
      }
    }
  }

  @Override
  public void combine(RowProgram program, double[] rows, int base, int width, double[] state) {
    int[] code = program.code;
    int number = 0;
    int op = 0;
    while (op < code.length) {
      int target = base + code[op + 1] * width;
      if (code[op] == RowProgram.SUM) {
        int i = 0;
        for (; i + 8 <= width; i += 8) {
          sumOfEight(code, op, program.numbers, number, rows, base + i, width);
        }
        for (; i < width; i++) {
          rows[target + i] = sum(code, op, program.numbers, number, rows, base + i, width);
        }
        number += 1 + code[op + 2];
      } else if (code[op] == RowProgram.ABSOLUTE) {
        for (int i = target; i < target + code[op + 2] * width; i++) {
          rows[i] = Math.abs(rows[i]);
        }
      } else {
        int before = base + code[op + 2] * width;
        int after = base + code[op + 3] * width;
        double sum = state[code[op + 4]];
        for (int i = width - 1; i >= 0; i--) {
          sum += rows[after + i];
          rows[target + i] = sum;
          sum += rows[before + i];
        }
        state[code[op + 4]] = sum;
      }
      op = program.next(op);
    }
  }

  private static double sum(
      int[] code, int op, double[] numbers, int number, double[] rows, int base, int width) {
    int at = op + RowProgram.TERMS;
    double even = numbers[number];
    double odd = 0;
    int terms = code[op + 2];
    int k = 0;
    for (; k + 1 < terms; k += 2) {
      even += numbers[number + 1 + k] * rows[base + code[at + k] * width];
      odd += numbers[number + 2 + k] * rows[base + code[at + k + 1] * width];
    }
    if (k < terms) {
      even += numbers[number + 1 + k] * rows[base + code[at + k] * width];
    }
    at += terms;
    for (int pairs = code[op + 3]; pairs > 0; pairs--, at += 2) {
      odd += rows[base + code[at] * width] * rows[base + code[at + 1] * width];
    }
    return even + odd;
  }

  /** Eight places at once, which share the decoding and the bounds checks. */
  private static void sumOfEight(
      int[] code, int op, double[] numbers, int number, double[] rows, int base, int width) {
    int at = op + RowProgram.TERMS;
    double s0 = numbers[number];
    double s1 = s0;
    double s2 = s0;
    double s3 = s0;
    double s4 = s0;
    double s5 = s0;
    double s6 = s0;
    double s7 = s0;

    for (int terms = code[op + 2]; terms > 0; terms--) {
      double factor = numbers[++number];
      int a = base + code[at++] * width;
      s0 += factor * rows[a];
      s1 += factor * rows[a + 1];
      s2 += factor * rows[a + 2];
      s3 += factor * rows[a + 3];
      s4 += factor * rows[a + 4];
      s5 += factor * rows[a + 5];
      s6 += factor * rows[a + 6];
      s7 += factor * rows[a + 7];
    }
    for (int pairs = code[op + 3]; pairs > 0; pairs--) {
      int a = base + code[at++] * width;
      int b = base + code[at++] * width;
      s0 += rows[a] * rows[b];
      s1 += rows[a + 1] * rows[b + 1];
      s2 += rows[a + 2] * rows[b + 2];
      s3 += rows[a + 3] * rows[b + 3];
      s4 += rows[a + 4] * rows[b + 4];
      s5 += rows[a + 5] * rows[b + 5];
      s6 += rows[a + 6] * rows[b + 6];
      s7 += rows[a + 7] * rows[b + 7];
    }
    int target = base + code[op + 1] * width;
    rows[target] = s0;
    rows[target + 1] = s1;
    rows[target + 2] = s2;
    rows[target + 3] = s3;
    rows[target + 4] = s4;
    rows[target + 5] = s5;
    rows[target + 6] = s6;
    rows[target + 7] = s7;
  }

  @Override
  public void collocate(Integrals integrals, double[] rows, int nodes, double[] matrices) {
    for (int node = 1; node < integrals.size(); node++) {
      int source = integrals.source[node] * nodes;
      int target = node * nodes;
      if (integrals.isProduct(node)) {
        int other = integrals.other[node] * nodes;
        for (int i = 0; i < nodes; i++) {
          rows[target + i] = rows[source + i] * rows[other + i];
        }
      } else {
        int matrix = integrals.letter[node] * nodes * nodes;
        double start = rows[target + nodes - 1];
        for (int i = 0; i < nodes; i += 4) {
          integrateFour(rows, source, target + i, start, matrices, matrix + i, nodes);
        }
      }
    }
  }

  private static void integrateFour(
      double[] rows, int source, int target, double start, double[] matrices, int at, int nodes) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    for (int j = 0; j < nodes; j++, at += nodes) {
      double value = rows[source + j];
      s0 += value * matrices[at];
      s1 += value * matrices[at + 1];
      s2 += value * matrices[at + 2];
      s3 += value * matrices[at + 3];
    }
    rows[target] = start + s0;
    rows[target + 1] = start + s1;
    rows[target + 2] = start + s2;
    rows[target + 3] = start + s3;
  }
}
