package org.fliess.evaluation.internal.kernel;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;
import org.fliess.evaluation.internal.expansion.Integrals;
import org.fliess.evaluation.internal.program.ChenProgram;
import org.fliess.evaluation.internal.program.RowLayout;
import org.fliess.evaluation.internal.program.RowProgram;
import org.fliess.internal.VectorWidth;

/**
 * The Vector API loops. A row is eight vectors, and each lane holds a run of eight consecutive
 * steps, so a running sum is vector additions and one scan across the lanes.
 *
 * <p>The eight are written out, because C2 keeps a vector in a register only while it is a local
 * variable of one small method.
 */
public final class VectorKernel implements RowKernel {
  private static final VectorSpecies<Double> SPECIES = VectorWidth.SPECIES;
  private static final int LANES = SPECIES.length();
  private static final int RUN = 8;
  private static final int WIDTH = RUN * LANES;

  // A scan rotates by 1, 2 and 4 lanes, and multiplies by 0 what has come round the end.
  private static final VectorShuffle<Double> UP_1 = rotation(-1);
  private static final VectorShuffle<Double> UP_2 = rotation(-2);
  private static final VectorShuffle<Double> UP_4 = rotation(-4);
  private static final VectorShuffle<Double> DOWN_1 = rotation(1);
  private static final VectorShuffle<Double> DOWN_2 = rotation(2);
  private static final VectorShuffle<Double> DOWN_4 = rotation(4);
  private static final DoubleVector FROM_BELOW_1 = inside(-1);
  private static final DoubleVector FROM_BELOW_2 = inside(-2);
  private static final DoubleVector FROM_BELOW_4 = inside(-4);
  private static final DoubleVector FROM_ABOVE_1 = inside(1);
  private static final DoubleVector FROM_ABOVE_2 = inside(2);
  private static final DoubleVector FROM_ABOVE_4 = inside(4);

  private static VectorShuffle<Double> rotation(int offset) {
    return VectorShuffle.fromOp(SPECIES, lane -> Math.floorMod(lane + offset, LANES));
  }

  private static DoubleVector inside(int offset) {
    double[] factors = new double[LANES];
    for (int lane = 0; lane < LANES; lane++) {
      factors[lane] = lane + offset >= 0 && lane + offset < LANES ? 1 : 0;
    }
    return fromArray(SPECIES, factors, 0);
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
      ChenProgram program,
      double[] rows,
      int base,
      int width,
      double[] state,
      boolean across,
      boolean keep) {
    int[] code = program.code;
    for (int op = 0; op < code.length; op = ChenProgram.next(code, op)) {
      update(code, op, rows, base, state, keep, across);
    }
  }

  /** Updates one word. If {@code across}, lanes are trajectories, and there is no scan. */
  private static void update(
      int[] code, int op, double[] rows, int base, double[] state, boolean keep, boolean across) {
    int input = base + code[op + ChenProgram.INPUT] * WIDTH;
    int source = base + code[op + ChenProgram.SOURCE] * WIDTH;
    int slot = code[op + ChenProgram.STATE];
    DoubleVector d0 = fromArray(SPECIES, rows, input);
    DoubleVector d1 = fromArray(SPECIES, rows, input + LANES);
    DoubleVector d2 = fromArray(SPECIES, rows, input + 2 * LANES);
    DoubleVector d3 = fromArray(SPECIES, rows, input + 3 * LANES);
    DoubleVector d4 = fromArray(SPECIES, rows, input + 4 * LANES);
    DoubleVector d5 = fromArray(SPECIES, rows, input + 5 * LANES);
    DoubleVector d6 = fromArray(SPECIES, rows, input + 6 * LANES);
    DoubleVector d7 = fromArray(SPECIES, rows, input + 7 * LANES);
    DoubleVector e0 = across ? fromArray(SPECIES, state, slot * LANES) : d0;
    DoubleVector e1 = fromArray(SPECIES, rows, source);
    e1 = across ? d0.fma(e1, e0) : d0.mul(e1);
    DoubleVector e2 = d1.fma(fromArray(SPECIES, rows, source + LANES), e1);
    DoubleVector e3 = d2.fma(fromArray(SPECIES, rows, source + 2 * LANES), e2);
    DoubleVector e4 = d3.fma(fromArray(SPECIES, rows, source + 3 * LANES), e3);
    DoubleVector e5 = d4.fma(fromArray(SPECIES, rows, source + 4 * LANES), e4);
    DoubleVector e6 = d5.fma(fromArray(SPECIES, rows, source + 5 * LANES), e5);
    DoubleVector e7 = d6.fma(fromArray(SPECIES, rows, source + 6 * LANES), e6);
    DoubleVector e8 = d7.fma(fromArray(SPECIES, rows, source + 7 * LANES), e7);
    if (across) {
      e8.intoArray(state, slot * LANES);
    } else {
      DoubleVector upTo = e8.rearrange(UP_1).fma(FROM_BELOW_1, e8);
      if (LANES > 2) {
        upTo = upTo.rearrange(UP_2).fma(FROM_BELOW_2, upTo);
      }
      if (LANES > 4) {
        upTo = upTo.rearrange(UP_4).fma(FROM_BELOW_4, upTo);
      }
      e0 = upTo.rearrange(UP_1).fma(FROM_BELOW_1, broadcast(SPECIES, state[slot]));
      state[slot] += upTo.lane(LANES - 1);
      e1 = e1.add(e0);
      e2 = e2.add(e0);
      e3 = e3.add(e0);
      e4 = e4.add(e0);
      e5 = e5.add(e0);
      e6 = e6.add(e0);
      e7 = e7.add(e0);
      e8 = e8.add(e0);
    }
    int kept = code[op + ChenProgram.KEPT];
    if (keep && kept != RowLayout.SPARE) {
      int after = base + kept * WIDTH;
      e1.intoArray(rows, after);
      e2.intoArray(rows, after + LANES);
      e3.intoArray(rows, after + 2 * LANES);
      e4.intoArray(rows, after + 3 * LANES);
      e5.intoArray(rows, after + 4 * LANES);
      e6.intoArray(rows, after + 5 * LANES);
      e7.intoArray(rows, after + 6 * LANES);
      e8.intoArray(rows, after + 7 * LANES);
    }
    for (int m = 1, at = op + ChenProgram.PARTIALS; m <= code[op + ChenProgram.HEIGHT]; m++) {
      source = base + code[at++] * WIDTH;
      int target = base + code[at++] * WIDTH;
      DoubleVector share = broadcast(SPECIES, ChenProgram.reciprocal(m + 1));
      d0.mul(share).fma(fromArray(SPECIES, rows, source), e0).intoArray(rows, target);
      d1.mul(share)
          .fma(fromArray(SPECIES, rows, source + LANES), e1)
          .intoArray(rows, target + LANES);
      d2.mul(share)
          .fma(fromArray(SPECIES, rows, source + 2 * LANES), e2)
          .intoArray(rows, target + 2 * LANES);
      d3.mul(share)
          .fma(fromArray(SPECIES, rows, source + 3 * LANES), e3)
          .intoArray(rows, target + 3 * LANES);
      d4.mul(share)
          .fma(fromArray(SPECIES, rows, source + 4 * LANES), e4)
          .intoArray(rows, target + 4 * LANES);
      d5.mul(share)
          .fma(fromArray(SPECIES, rows, source + 5 * LANES), e5)
          .intoArray(rows, target + 5 * LANES);
      d6.mul(share)
          .fma(fromArray(SPECIES, rows, source + 6 * LANES), e6)
          .intoArray(rows, target + 6 * LANES);
      d7.mul(share)
          .fma(fromArray(SPECIES, rows, source + 7 * LANES), e7)
          .intoArray(rows, target + 7 * LANES);
    }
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
    DoubleVector s0 = broadcast(SPECIES, numbers[number]);
    DoubleVector s1 = s0;
    DoubleVector s2 = s0;
    DoubleVector s3 = s0;
    DoubleVector s4 = s0;
    DoubleVector s5 = s0;
    DoubleVector s6 = s0;
    DoubleVector s7 = s0;
    for (int terms = code[op + 2]; terms > 0; terms--) {
      DoubleVector factor = broadcast(SPECIES, numbers[++number]);
      int a = base + code[at++] * WIDTH;
      s0 = factor.fma(fromArray(SPECIES, rows, a), s0);
      s1 = factor.fma(fromArray(SPECIES, rows, a + LANES), s1);
      s2 = factor.fma(fromArray(SPECIES, rows, a + 2 * LANES), s2);
      s3 = factor.fma(fromArray(SPECIES, rows, a + 3 * LANES), s3);
      s4 = factor.fma(fromArray(SPECIES, rows, a + 4 * LANES), s4);
      s5 = factor.fma(fromArray(SPECIES, rows, a + 5 * LANES), s5);
      s6 = factor.fma(fromArray(SPECIES, rows, a + 6 * LANES), s6);
      s7 = factor.fma(fromArray(SPECIES, rows, a + 7 * LANES), s7);
    }
    for (int pairs = code[op + 3]; pairs > 0; pairs--) {
      int a = base + code[at++] * WIDTH;
      int b = base + code[at++] * WIDTH;
      s0 = fromArray(SPECIES, rows, a).fma(fromArray(SPECIES, rows, b), s0);
      s1 = fromArray(SPECIES, rows, a + LANES).fma(fromArray(SPECIES, rows, b + LANES), s1);
      s2 = fromArray(SPECIES, rows, a + 2 * LANES).fma(fromArray(SPECIES, rows, b + 2 * LANES), s2);
      s3 = fromArray(SPECIES, rows, a + 3 * LANES).fma(fromArray(SPECIES, rows, b + 3 * LANES), s3);
      s4 = fromArray(SPECIES, rows, a + 4 * LANES).fma(fromArray(SPECIES, rows, b + 4 * LANES), s4);
      s5 = fromArray(SPECIES, rows, a + 5 * LANES).fma(fromArray(SPECIES, rows, b + 5 * LANES), s5);
      s6 = fromArray(SPECIES, rows, a + 6 * LANES).fma(fromArray(SPECIES, rows, b + 6 * LANES), s6);
      s7 = fromArray(SPECIES, rows, a + 7 * LANES).fma(fromArray(SPECIES, rows, b + 7 * LANES), s7);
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
      fromArray(SPECIES, rows, i).abs().intoArray(rows, i);
    }
  }

  private static void sumBackwards(int[] code, int op, double[] rows, int base, double[] state) {
    int target = base + code[op + 1] * WIDTH;
    int before = base + code[op + 2] * WIDTH;
    int after = base + code[op + 3] * WIDTH;
    int slot = code[op + 4];
    DoubleVector s7 = fromArray(SPECIES, rows, after + 7 * LANES);
    DoubleVector s6 =
        fromArray(SPECIES, rows, after + 6 * LANES)
            .add(fromArray(SPECIES, rows, before + 7 * LANES))
            .add(s7);
    DoubleVector s5 =
        fromArray(SPECIES, rows, after + 5 * LANES)
            .add(fromArray(SPECIES, rows, before + 6 * LANES))
            .add(s6);
    DoubleVector s4 =
        fromArray(SPECIES, rows, after + 4 * LANES)
            .add(fromArray(SPECIES, rows, before + 5 * LANES))
            .add(s5);
    DoubleVector s3 =
        fromArray(SPECIES, rows, after + 3 * LANES)
            .add(fromArray(SPECIES, rows, before + 4 * LANES))
            .add(s4);
    DoubleVector s2 =
        fromArray(SPECIES, rows, after + 2 * LANES)
            .add(fromArray(SPECIES, rows, before + 3 * LANES))
            .add(s3);
    DoubleVector s1 =
        fromArray(SPECIES, rows, after + LANES)
            .add(fromArray(SPECIES, rows, before + 2 * LANES))
            .add(s2);
    DoubleVector s0 =
        fromArray(SPECIES, rows, after).add(fromArray(SPECIES, rows, before + LANES)).add(s1);
    DoubleVector totals = s0.add(fromArray(SPECIES, rows, before));
    DoubleVector upTo = totals.rearrange(DOWN_1).fma(FROM_ABOVE_1, totals);
    if (LANES > 2) {
      upTo = upTo.rearrange(DOWN_2).fma(FROM_ABOVE_2, upTo);
    }
    if (LANES > 4) {
      upTo = upTo.rearrange(DOWN_4).fma(FROM_ABOVE_4, upTo);
    }
    DoubleVector start = upTo.rearrange(DOWN_1).fma(FROM_ABOVE_1, broadcast(SPECIES, state[slot]));
    state[slot] += upTo.lane(0);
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
      fromArray(SPECIES, rows, a + i)
          .mul(fromArray(SPECIES, rows, b + i))
          .intoArray(rows, target + i);
    }
  }

  private static void integrateLanes(
      double[] rows, int source, int target, double start, double[] matrices, int at, int nodes) {
    DoubleVector even = DoubleVector.zero(SPECIES);
    DoubleVector odd = even;
    for (int j = 0; j < nodes; j += 2, at += 2 * nodes) {
      even = broadcast(SPECIES, rows[source + j]).fma(fromArray(SPECIES, matrices, at), even);
      odd =
          broadcast(SPECIES, rows[source + j + 1])
              .fma(fromArray(SPECIES, matrices, at + nodes), odd);
    }
    even.add(odd).add(broadcast(SPECIES, start)).intoArray(rows, target);
  }
}
