package org.fliess.evaluation;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * The Vector API loops. A row is eight vectors, and each lane holds a run of eight consecutive
 * steps, so a running sum is vector additions and one scan across the lanes.
 *
 * <p>The eight are written out, because C2 keeps a vector in a register only while it is a local
 * variable of one small method. Loaded by name, in {@link Kernels}.
 */
final class VectorKernel implements RowKernel {
  /** The machine's widest vectors; the property {@code fliess.vector.bits} forces a width. */
  private static final VectorSpecies<Double> SPECIES =
      VectorSpecies.of(
          double.class,
          VectorShape.forBitSize(
              Integer.getInteger(
                  "fliess.vector.bits",
                  Math.min(512, DoubleVector.SPECIES_PREFERRED.vectorBitSize()))));

  private static final int LANES = SPECIES.length();
  private static final int RUN = 8;
  private static final int WIDTH = RUN * LANES;

  /** Vector j is 1 in the lanes after lane j, and 0 elsewhere. */
  private static final double[] LATER = new double[LANES * LANES];

  /** Vector j is 1 in the lanes before lane j, and 0 elsewhere. */
  private static final double[] EARLIER = new double[LANES * LANES];

  static {
    for (int j = 0; j < LANES; j++) {
      for (int lane = 0; lane < LANES; lane++) {
        LATER[j * LANES + lane] = lane > j ? 1 : 0;
        EARLIER[j * LANES + lane] = lane < j ? 1 : 0;
      }
    }
  }

  @Override
  public int lanes() {
    return LANES;
  }

  @Override
  public int block() {
    return WIDTH;
  }

  @Override
  public int width(int steps) {
    return WIDTH;
  }

  @Override
  public int position(int step) {
    return (step & (RUN - 1)) * LANES + step / RUN;
  }

  @Override
  public void integrate(
      StepProgram program, double[] rows, int base, int width, double[] state, boolean keep) {
    int[] code = program.code;
    for (int op = 0; op < code.length; op += StepProgram.SIZE) {
      integrateOne(code, op, rows, base, state, keep, false);
    }
  }

  @Override
  public void integrateAcross(
      StepProgram program, double[] rows, int base, double[] state, boolean keep) {
    int[] code = program.code;
    for (int op = 0; op < code.length; op += StepProgram.SIZE) {
      integrateOne(code, op, rows, base, state, keep, true);
    }
  }

  private static void integrateOne(
      int[] code, int op, double[] rows, int base, double[] state, boolean keep, boolean across) {
    int input = base + code[op + StepProgram.INPUT] * WIDTH;
    int source = base + code[op + StepProgram.SOURCE] * WIDTH;
    int slot = code[op + StepProgram.STATE];
    DoubleVector d0 = load(rows, input);
    DoubleVector d1 = load(rows, input + LANES);
    DoubleVector d2 = load(rows, input + 2 * LANES);
    DoubleVector d3 = load(rows, input + 3 * LANES);
    DoubleVector d4 = load(rows, input + 4 * LANES);
    DoubleVector d5 = load(rows, input + 5 * LANES);
    DoubleVector d6 = load(rows, input + 6 * LANES);
    DoubleVector d7 = load(rows, input + 7 * LANES);
    DoubleVector e1 = d0.mul(load(rows, source));
    DoubleVector e2 = d1.fma(load(rows, source + LANES), e1);
    DoubleVector e3 = d2.fma(load(rows, source + 2 * LANES), e2);
    DoubleVector e4 = d3.fma(load(rows, source + 3 * LANES), e3);
    DoubleVector e5 = d4.fma(load(rows, source + 4 * LANES), e4);
    DoubleVector e6 = d5.fma(load(rows, source + 5 * LANES), e5);
    DoubleVector e7 = d6.fma(load(rows, source + 6 * LANES), e6);
    DoubleVector e8 = d7.fma(load(rows, source + 7 * LANES), e7);
    DoubleVector e0;
    if (across) {
      e0 = load(state, slot * LANES);
      e0.add(e8).intoArray(state, slot * LANES);
    } else {
      int totals = base + Layout.SPARE * WIDTH;
      e8.intoArray(rows, totals);
      e0 = scan(rows, totals, LATER, state, slot);
    }
    e1 = e1.add(e0);
    e2 = e2.add(e0);
    e3 = e3.add(e0);
    e4 = e4.add(e0);
    e5 = e5.add(e0);
    e6 = e6.add(e0);
    e7 = e7.add(e0);
    int kept = code[op + StepProgram.KEPT];
    if (keep && kept >= 0) {
      int after = base + kept * WIDTH;
      e1.intoArray(rows, after);
      e2.intoArray(rows, after + LANES);
      e3.intoArray(rows, after + 2 * LANES);
      e4.intoArray(rows, after + 3 * LANES);
      e5.intoArray(rows, after + 4 * LANES);
      e6.intoArray(rows, after + 5 * LANES);
      e7.intoArray(rows, after + 6 * LANES);
      e8.add(e0).intoArray(rows, after + 7 * LANES);
    }
    int stride = code[op + StepProgram.STRIDE] * WIDTH;
    int target = base + code[op + StepProgram.TARGET] * WIDTH;
    for (int m = 1; m <= code[op + StepProgram.HEIGHT]; m++, target += WIDTH) {
      source += stride;
      DoubleVector share = DoubleVector.broadcast(SPECIES, StepProgram.RECIPROCALS[m + 1]);
      d0.mul(share).fma(load(rows, source), e0).intoArray(rows, target);
      d1.mul(share).fma(load(rows, source + LANES), e1).intoArray(rows, target + LANES);
      d2.mul(share).fma(load(rows, source + 2 * LANES), e2).intoArray(rows, target + 2 * LANES);
      d3.mul(share).fma(load(rows, source + 3 * LANES), e3).intoArray(rows, target + 3 * LANES);
      d4.mul(share).fma(load(rows, source + 4 * LANES), e4).intoArray(rows, target + 4 * LANES);
      d5.mul(share).fma(load(rows, source + 5 * LANES), e5).intoArray(rows, target + 5 * LANES);
      d6.mul(share).fma(load(rows, source + 6 * LANES), e6).intoArray(rows, target + 6 * LANES);
      d7.mul(share).fma(load(rows, source + 7 * LANES), e7).intoArray(rows, target + 7 * LANES);
    }
  }

  /** Where each lane's running sum starts, given the lanes' totals; adds them all to the state. */
  private static DoubleVector scan(
      double[] rows, int totals, double[] masks, double[] state, int slot) {
    DoubleVector starts = DoubleVector.broadcast(SPECIES, state[slot]);
    double sum = 0;
    for (int j = 0; j < LANES; j++) {
      double total = rows[totals + j];
      starts = DoubleVector.broadcast(SPECIES, total).fma(load(masks, j * LANES), starts);
      sum += total;
    }
    state[slot] += sum;
    return starts;
  }

  @Override
  public void combine(RowProgram program, double[] rows, int base, int width, double[] state) {
    int[] code = program.code;
    int number = 0;
    for (int op = 0; op < code.length; op = program.next(op)) {
      if (code[op] == RowProgram.SUM) {
        sum(code, op, program.numbers, number, rows, base);
        number += 1 + code[op + 2];
      } else if (code[op] == RowProgram.ABSOLUTE) {
        absolute(rows, base + code[op + 1] * WIDTH, code[op + 2] * WIDTH);
      } else {
        sumBackwards(code, op, rows, base, state);
      }
    }
  }

  private static void sum(
      int[] code, int op, double[] numbers, int number, double[] rows, int base) {
    int at = op + RowProgram.TERMS;
    DoubleVector s0 = DoubleVector.broadcast(SPECIES, numbers[number]);
    DoubleVector s1 = s0;
    DoubleVector s2 = s0;
    DoubleVector s3 = s0;
    DoubleVector s4 = s0;
    DoubleVector s5 = s0;
    DoubleVector s6 = s0;
    DoubleVector s7 = s0;
    for (int terms = code[op + 2]; terms > 0; terms--) {
      DoubleVector factor = DoubleVector.broadcast(SPECIES, numbers[++number]);
      int a = base + code[at++] * WIDTH;
      s0 = factor.fma(load(rows, a), s0);
      s1 = factor.fma(load(rows, a + LANES), s1);
      s2 = factor.fma(load(rows, a + 2 * LANES), s2);
      s3 = factor.fma(load(rows, a + 3 * LANES), s3);
      s4 = factor.fma(load(rows, a + 4 * LANES), s4);
      s5 = factor.fma(load(rows, a + 5 * LANES), s5);
      s6 = factor.fma(load(rows, a + 6 * LANES), s6);
      s7 = factor.fma(load(rows, a + 7 * LANES), s7);
    }
    for (int pairs = code[op + 3]; pairs > 0; pairs--) {
      int a = base + code[at++] * WIDTH;
      int b = base + code[at++] * WIDTH;
      s0 = load(rows, a).fma(load(rows, b), s0);
      s1 = load(rows, a + LANES).fma(load(rows, b + LANES), s1);
      s2 = load(rows, a + 2 * LANES).fma(load(rows, b + 2 * LANES), s2);
      s3 = load(rows, a + 3 * LANES).fma(load(rows, b + 3 * LANES), s3);
      s4 = load(rows, a + 4 * LANES).fma(load(rows, b + 4 * LANES), s4);
      s5 = load(rows, a + 5 * LANES).fma(load(rows, b + 5 * LANES), s5);
      s6 = load(rows, a + 6 * LANES).fma(load(rows, b + 6 * LANES), s6);
      s7 = load(rows, a + 7 * LANES).fma(load(rows, b + 7 * LANES), s7);
    }
    int target = base + code[op + 1] * WIDTH;
    s0.intoArray(rows, target);
    s1.intoArray(rows, target + LANES);
    s2.intoArray(rows, target + 2 * LANES);
    s3.intoArray(rows, target + 3 * LANES);
    s4.intoArray(rows, target + 4 * LANES);
    s5.intoArray(rows, target + 5 * LANES);
    s6.intoArray(rows, target + 6 * LANES);
    s7.intoArray(rows, target + 7 * LANES);
  }

  private static void absolute(double[] rows, int from, int length) {
    for (int i = from; i < from + length; i += LANES) {
      load(rows, i).abs().intoArray(rows, i);
    }
  }

  private static void sumBackwards(int[] code, int op, double[] rows, int base, double[] state) {
    int target = base + code[op + 1] * WIDTH;
    int before = base + code[op + 2] * WIDTH;
    int after = base + code[op + 3] * WIDTH;
    DoubleVector s7 = load(rows, after + 7 * LANES);
    DoubleVector s6 = load(rows, after + 6 * LANES).add(load(rows, before + 7 * LANES)).add(s7);
    DoubleVector s5 = load(rows, after + 5 * LANES).add(load(rows, before + 6 * LANES)).add(s6);
    DoubleVector s4 = load(rows, after + 4 * LANES).add(load(rows, before + 5 * LANES)).add(s5);
    DoubleVector s3 = load(rows, after + 3 * LANES).add(load(rows, before + 4 * LANES)).add(s4);
    DoubleVector s2 = load(rows, after + 2 * LANES).add(load(rows, before + 3 * LANES)).add(s3);
    DoubleVector s1 = load(rows, after + LANES).add(load(rows, before + 2 * LANES)).add(s2);
    DoubleVector s0 = load(rows, after).add(load(rows, before + LANES)).add(s1);
    s0.add(load(rows, before)).intoArray(rows, target);
    DoubleVector start = scan(rows, target, EARLIER, state, code[op + 4]);
    s0.add(start).intoArray(rows, target);
    s1.add(start).intoArray(rows, target + LANES);
    s2.add(start).intoArray(rows, target + 2 * LANES);
    s3.add(start).intoArray(rows, target + 3 * LANES);
    s4.add(start).intoArray(rows, target + 4 * LANES);
    s5.add(start).intoArray(rows, target + 5 * LANES);
    s6.add(start).intoArray(rows, target + 6 * LANES);
    s7.add(start).intoArray(rows, target + 7 * LANES);
  }

  @Override
  public void collocate(Integrals integrals, double[] rows, int nodes, double[] matrices) {
    for (int node = 1; node < integrals.size(); node++) {
      int source = integrals.source[node] * nodes;
      int target = node * nodes;
      if (integrals.isProduct(node)) {
        multiply(rows, source, integrals.other[node] * nodes, target, nodes);
      } else {
        int matrix = integrals.letter[node] * nodes * nodes;
        double start = rows[target + nodes - 1];
        for (int i = 0; i < nodes; i += LANES) {
          integrateLanes(rows, source, target + i, start, matrices, matrix + i, nodes);
        }
      }
    }
  }

  private static void multiply(double[] rows, int a, int b, int target, int length) {
    for (int i = 0; i < length; i += LANES) {
      load(rows, a + i).mul(load(rows, b + i)).intoArray(rows, target + i);
    }
  }

  private static void integrateLanes(
      double[] rows, int source, int target, double start, double[] matrices, int at, int nodes) {
    DoubleVector even = DoubleVector.zero(SPECIES);
    DoubleVector odd = even;
    for (int j = 0; j < nodes; j += 2, at += 2 * nodes) {
      even = DoubleVector.broadcast(SPECIES, rows[source + j]).fma(load(matrices, at), even);
      odd =
          DoubleVector.broadcast(SPECIES, rows[source + j + 1])
              .fma(load(matrices, at + nodes), odd);
    }
    even.add(odd).add(DoubleVector.broadcast(SPECIES, start)).intoArray(rows, target);
  }

  private static DoubleVector load(double[] array, int index) {
    return DoubleVector.fromArray(SPECIES, array, index);
  }
}
