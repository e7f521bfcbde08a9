package org.fliess.evaluation.internal.kernel;

import org.fliess.evaluation.internal.expansion.Integrals;
import org.fliess.evaluation.internal.program.ChenProgram;
import org.fliess.evaluation.internal.program.RowProgram;
import org.fliess.evaluation.internal.program.RowProgram.Absolute;
import org.fliess.evaluation.internal.program.RowProgram.BackwardSum;
import org.fliess.evaluation.internal.program.RowProgram.Operation;
import org.fliess.evaluation.internal.program.RowProgram.Products;
import org.fliess.evaluation.internal.program.RowProgram.Total;
import org.fliess.evaluation.internal.program.RowProgram.Twins;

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
    for (Operation operation : program.operations) {
      if (operation instanceof Total total) {
        fill(total, rows, base, width);
      } else if (operation instanceof Twins twins) {
        fill(twins.first(), rows, base, width);
        fill(twins.second(), rows, base, width);
      } else if (operation instanceof Products products) {
        multiply(products.triples(), rows, base, width);
      } else if (operation instanceof Absolute absolute) {
        int from = base + absolute.first() * width;
        for (int i = from; i < from + absolute.count() * width; i++) {
          rows[i] = Math.abs(rows[i]);
        }
      } else if (operation instanceof BackwardSum back) {
        double sum = state[back.slot()];
        for (int i = base + width - 1; i >= base; i--) {
          sum += rows[i + back.after() * width];
          rows[i + back.target() * width] = sum;
          sum += rows[i + back.before() * width];
        }
        state[back.slot()] = sum;
      }
    }
  }

  private static void multiply(int[] triples, double[] rows, int base, int width) {
    for (int k = 0; k < triples.length; k += 3) {
      int target = triples[k] * width;
      int a = triples[k + 1] * width;
      int b = triples[k + 2] * width;
      for (int i = base; i < base + width; i++) {
        rows[target + i] = rows[a + i] * rows[b + i];
      }
    }
  }

  private static void fill(Total total, double[] rows, int base, int width) {
    int i = 0;
    for (; i + 8 <= width; i += 8) {
      sumOfEight(total, rows, base + i, width);
    }
    for (; i < width; i++) {
      rows[base + i + total.target() * width] = sum(total, rows, base + i, width);
    }
  }

  private static double sum(Total total, double[] rows, int base, int width) {
    int[] terms = total.rows();
    double[] factors = total.factors();
    int[] pairs = total.pairs();
    double even = total.constant();
    double odd = 0;
    int k = 0;
    for (; k + 1 < terms.length; k += 2) {
      even += factors[k] * rows[base + terms[k] * width];
      odd += factors[k + 1] * rows[base + terms[k + 1] * width];
    }
    if (k < terms.length) {
      even += factors[k] * rows[base + terms[k] * width];
    }
    for (k = 0; k < pairs.length; k += 2) {
      odd += rows[base + pairs[k] * width] * rows[base + pairs[k + 1] * width];
    }
    return even + odd;
  }

  /** Eight places at once, which share the decoding and the bounds checks. */
  private static void sumOfEight(Total total, double[] rows, int base, int width) {
    double s0 = total.constant();
    double s1 = s0;
    double s2 = s0;
    double s3 = s0;
    double s4 = s0;
    double s5 = s0;
    double s6 = s0;
    double s7 = s0;
    int[] terms = total.rows();
    double[] factors = total.factors();
    for (int k = 0; k < terms.length; k++) {
      double factor = factors[k];
      int a = base + terms[k] * width;
      s0 += factor * rows[a];
      s1 += factor * rows[a + 1];
      s2 += factor * rows[a + 2];
      s3 += factor * rows[a + 3];
      s4 += factor * rows[a + 4];
      s5 += factor * rows[a + 5];
      s6 += factor * rows[a + 6];
      s7 += factor * rows[a + 7];
    }
    int[] pairs = total.pairs();
    for (int k = 0; k < pairs.length; k += 2) {
      int a = base + pairs[k] * width;
      int b = base + pairs[k + 1] * width;
      s0 += rows[a] * rows[b];
      s1 += rows[a + 1] * rows[b + 1];
      s2 += rows[a + 2] * rows[b + 2];
      s3 += rows[a + 3] * rows[b + 3];
      s4 += rows[a + 4] * rows[b + 4];
      s5 += rows[a + 5] * rows[b + 5];
      s6 += rows[a + 6] * rows[b + 6];
      s7 += rows[a + 7] * rows[b + 7];
    }
    int target = base + total.target() * width;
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
