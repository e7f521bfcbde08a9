package org.fliess.evaluation.internal.kernel;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;
import org.fliess.evaluation.internal.expansion.Integrals;
import org.fliess.evaluation.internal.program.ChenProgram;
import org.fliess.evaluation.internal.program.RowLayout;
import org.fliess.evaluation.internal.program.RowProgram;
import org.fliess.evaluation.internal.program.RowProgram.Absolute;
import org.fliess.evaluation.internal.program.RowProgram.BackwardSum;
import org.fliess.evaluation.internal.program.RowProgram.Operation;
import org.fliess.evaluation.internal.program.RowProgram.Products;
import org.fliess.evaluation.internal.program.RowProgram.Total;
import org.fliess.evaluation.internal.program.RowProgram.Twins;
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

  /** For each lane, ones in the lanes above it and zeros in the others. */
  private static final double[] ABOVE =
      IntStream.range(0, LANES * LANES).mapToDouble(i -> i % LANES > i / LANES ? 1 : 0).toArray();

  // A backward scan rotates by 1, 2 and 4 lanes, and multiplies by 0 what has come round the end.
  private static final VectorShuffle<Double> DOWN_1 = rotation(1);
  private static final VectorShuffle<Double> DOWN_2 = rotation(2);
  private static final VectorShuffle<Double> DOWN_4 = rotation(4);
  private static final DoubleVector FROM_ABOVE_1 = inside(1);
  private static final DoubleVector FROM_ABOVE_2 = inside(2);
  private static final DoubleVector FROM_ABOVE_4 = inside(4);

  private static VectorShuffle<Double> rotation(int offset) {
    return VectorShuffle.fromOp(SPECIES, lane -> Math.floorMod(lane + offset, LANES));
  }

  private static DoubleVector inside(int offset) {
    double[] factors = new double[LANES];
    for (int lane = 0; lane < LANES; lane++) {
      factors[lane] = lane + offset < LANES ? 1 : 0;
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
    DoubleVector e0;
    DoubleVector e1 = fromArray(SPECIES, rows, source);
    DoubleVector e2 = fromArray(SPECIES, rows, source + LANES);
    DoubleVector e3 = fromArray(SPECIES, rows, source + 2 * LANES);
    DoubleVector e4 = fromArray(SPECIES, rows, source + 3 * LANES);
    DoubleVector e5 = fromArray(SPECIES, rows, source + 4 * LANES);
    DoubleVector e6 = fromArray(SPECIES, rows, source + 5 * LANES);
    DoubleVector e7 = fromArray(SPECIES, rows, source + 6 * LANES);
    DoubleVector e8 = fromArray(SPECIES, rows, source + 7 * LANES);
    if (across) {
      e0 = fromArray(SPECIES, state, slot * LANES);
      e1 = d0.fma(e1, e0);
      e2 = d1.fma(e2, e1);
      e3 = d2.fma(e3, e2);
      e4 = d3.fma(e4, e3);
      e5 = d4.fma(e5, e4);
      e6 = d5.fma(e6, e5);
      e7 = d6.fma(e7, e6);
      e8 = d7.fma(e8, e7);
      e8.intoArray(state, slot * LANES);
    } else {
      // The steps are added as a tree, since a chain would keep the processor waiting.
      e1 = d0.mul(e1);
      e2 = d1.mul(e2).add(e1);
      e3 = d2.mul(e3);
      e4 = d3.mul(e4).add(e3).add(e2);
      e5 = d4.mul(e5);
      e6 = d5.mul(e6).add(e5);
      e7 = d6.mul(e7);
      e8 = d7.mul(e8).add(e7).add(e6).add(e4);
      int totals = base + RowLayout.SPARE * WIDTH;
      e8.intoArray(rows, totals);
      startLanes(rows, totals, state, slot);
      e0 = fromArray(SPECIES, rows, totals);
      e1 = e1.add(e0);
      e2 = e2.add(e0);
      e3 = e3.add(e2);
      e4 = e4.add(e0);
      e5 = e5.add(e4);
      e6 = e6.add(e4);
      e7 = e7.add(e6);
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

  /**
   * Replaces each lane's total by its start, which is the state plus the totals below, and adds all
   * to the state. Going through memory is quicker than the API's rotations.
   */
  public static void startLanes(double[] rows, int at, double[] state, int slot) {
    DoubleVector below = broadcast(SPECIES, rows[at]).mul(fromArray(SPECIES, ABOVE, 0));
    double total = rows[at] + rows[at + 1];
    if (LANES > 2) {
      below = broadcast(SPECIES, rows[at + 1]).fma(fromArray(SPECIES, ABOVE, LANES), below);
      below = broadcast(SPECIES, rows[at + 2]).fma(fromArray(SPECIES, ABOVE, 2 * LANES), below);
      total = total + rows[at + 2] + rows[at + 3];
    }
    if (LANES > 4) {
      below = broadcast(SPECIES, rows[at + 3]).fma(fromArray(SPECIES, ABOVE, 3 * LANES), below);
      below = broadcast(SPECIES, rows[at + 4]).fma(fromArray(SPECIES, ABOVE, 4 * LANES), below);
      below = broadcast(SPECIES, rows[at + 5]).fma(fromArray(SPECIES, ABOVE, 5 * LANES), below);
      below = broadcast(SPECIES, rows[at + 6]).fma(fromArray(SPECIES, ABOVE, 6 * LANES), below);
      total = total + rows[at + 4] + rows[at + 5] + rows[at + 6] + rows[at + 7];
    }
    below.add(broadcast(SPECIES, state[slot])).intoArray(rows, at);
    state[slot] += total;
  }

  @Override
  public void combine(RowProgram program, double[] rows, int base, int width, double[] state) {
    for (Operation operation : program.operations) {
      if (operation instanceof Twins twins) {
        twins(twins.first(), twins.second(), rows, base, width);
      } else if (operation instanceof Total total) {
        sum(total, rows, base, width);
      } else if (operation instanceof Products products) {
        products(products.triples(), rows, base, width);
      } else if (operation instanceof Absolute absolute) {
        absolute(rows, base + absolute.first() * width, absolute.count() * width);
      } else {
        sumBackwards((BackwardSum) operation, rows, base, state);
      }
    }
  }

  private static void sum(Total total, double[] rows, int base, int width) {
    DoubleVector s0 = broadcast(SPECIES, total.constant());
    DoubleVector s1 = s0;
    DoubleVector s2 = s0;
    DoubleVector s3 = s0;
    DoubleVector s4 = s0;
    DoubleVector s5 = s0;
    DoubleVector s6 = s0;
    DoubleVector s7 = s0;
    int[] terms = total.rows();
    double[] factors = total.factors();
    for (int k = 0; k < terms.length; k++) {
      DoubleVector factor = broadcast(SPECIES, factors[k]);
      int a = base + terms[k] * width;
      s0 = factor.fma(fromArray(SPECIES, rows, a), s0);
      s1 = factor.fma(fromArray(SPECIES, rows, a + LANES), s1);
      s2 = factor.fma(fromArray(SPECIES, rows, a + 2 * LANES), s2);
      s3 = factor.fma(fromArray(SPECIES, rows, a + 3 * LANES), s3);
      s4 = factor.fma(fromArray(SPECIES, rows, a + 4 * LANES), s4);
      s5 = factor.fma(fromArray(SPECIES, rows, a + 5 * LANES), s5);
      s6 = factor.fma(fromArray(SPECIES, rows, a + 6 * LANES), s6);
      s7 = factor.fma(fromArray(SPECIES, rows, a + 7 * LANES), s7);
    }
    int[] pairs = total.pairs();
    for (int k = 0; k < pairs.length; k += 2) {
      int a = base + pairs[k] * width;
      int b = base + pairs[k + 1] * width;
      s0 = fromArray(SPECIES, rows, a).fma(fromArray(SPECIES, rows, b), s0);
      s1 = fromArray(SPECIES, rows, a + LANES).fma(fromArray(SPECIES, rows, b + LANES), s1);
      s2 = fromArray(SPECIES, rows, a + 2 * LANES).fma(fromArray(SPECIES, rows, b + 2 * LANES), s2);
      s3 = fromArray(SPECIES, rows, a + 3 * LANES).fma(fromArray(SPECIES, rows, b + 3 * LANES), s3);
      s4 = fromArray(SPECIES, rows, a + 4 * LANES).fma(fromArray(SPECIES, rows, b + 4 * LANES), s4);
      s5 = fromArray(SPECIES, rows, a + 5 * LANES).fma(fromArray(SPECIES, rows, b + 5 * LANES), s5);
      s6 = fromArray(SPECIES, rows, a + 6 * LANES).fma(fromArray(SPECIES, rows, b + 6 * LANES), s6);
      s7 = fromArray(SPECIES, rows, a + 7 * LANES).fma(fromArray(SPECIES, rows, b + 7 * LANES), s7);
    }
    int target = base + total.target() * width;
    s0.intoArray(rows, target);
    s1.intoArray(rows, target + LANES);
    s2.intoArray(rows, target + 2 * LANES);
    s3.intoArray(rows, target + 3 * LANES);
    s4.intoArray(rows, target + 4 * LANES);
    s5.intoArray(rows, target + 5 * LANES);
    s6.intoArray(rows, target + 6 * LANES);
    s7.intoArray(rows, target + 7 * LANES);
  }

  /** Half a row at a time, so that the sums and their operands fit in sixteen registers. */
  private static void twins(Total first, Total second, double[] rows, int base, int width) {
    int[] terms = first.rows();
    double[] factors = first.factors();
    double[] others = second.factors();
    for (int half = base; half < base + WIDTH; half += WIDTH / 2) {
      DoubleVector a0 = broadcast(SPECIES, first.constant());
      DoubleVector a1 = a0;
      DoubleVector a2 = a0;
      DoubleVector a3 = a0;
      DoubleVector b0 = broadcast(SPECIES, second.constant());
      DoubleVector b1 = b0;
      DoubleVector b2 = b0;
      DoubleVector b3 = b0;
      for (int k = 0; k < terms.length; k++) {
        DoubleVector a = broadcast(SPECIES, factors[k]);
        DoubleVector b = broadcast(SPECIES, others[k]);
        int row = half + terms[k] * width;
        DoubleVector x = fromArray(SPECIES, rows, row);
        a0 = a.fma(x, a0);
        b0 = b.fma(x, b0);
        x = fromArray(SPECIES, rows, row + LANES);
        a1 = a.fma(x, a1);
        b1 = b.fma(x, b1);
        x = fromArray(SPECIES, rows, row + 2 * LANES);
        a2 = a.fma(x, a2);
        b2 = b.fma(x, b2);
        x = fromArray(SPECIES, rows, row + 3 * LANES);
        a3 = a.fma(x, a3);
        b3 = b.fma(x, b3);
      }
      int target = half + first.target() * width;
      a0.intoArray(rows, target);
      a1.intoArray(rows, target + LANES);
      a2.intoArray(rows, target + 2 * LANES);
      a3.intoArray(rows, target + 3 * LANES);
      target = half + second.target() * width;
      b0.intoArray(rows, target);
      b1.intoArray(rows, target + LANES);
      b2.intoArray(rows, target + 2 * LANES);
      b3.intoArray(rows, target + 3 * LANES);
    }
  }

  private static void products(int[] triples, double[] rows, int base, int width) {
    for (int k = 0; k < triples.length; k += 3) {
      int target = base + triples[k] * width;
      int a = base + triples[k + 1] * width;
      int b = base + triples[k + 2] * width;
      fromArray(SPECIES, rows, a).mul(fromArray(SPECIES, rows, b)).intoArray(rows, target);
      fromArray(SPECIES, rows, a + LANES)
          .mul(fromArray(SPECIES, rows, b + LANES))
          .intoArray(rows, target + LANES);
      fromArray(SPECIES, rows, a + 2 * LANES)
          .mul(fromArray(SPECIES, rows, b + 2 * LANES))
          .intoArray(rows, target + 2 * LANES);
      fromArray(SPECIES, rows, a + 3 * LANES)
          .mul(fromArray(SPECIES, rows, b + 3 * LANES))
          .intoArray(rows, target + 3 * LANES);
      fromArray(SPECIES, rows, a + 4 * LANES)
          .mul(fromArray(SPECIES, rows, b + 4 * LANES))
          .intoArray(rows, target + 4 * LANES);
      fromArray(SPECIES, rows, a + 5 * LANES)
          .mul(fromArray(SPECIES, rows, b + 5 * LANES))
          .intoArray(rows, target + 5 * LANES);
      fromArray(SPECIES, rows, a + 6 * LANES)
          .mul(fromArray(SPECIES, rows, b + 6 * LANES))
          .intoArray(rows, target + 6 * LANES);
      fromArray(SPECIES, rows, a + 7 * LANES)
          .mul(fromArray(SPECIES, rows, b + 7 * LANES))
          .intoArray(rows, target + 7 * LANES);
    }
  }

  private static void absolute(double[] rows, int from, int length) {
    for (int i = from; i < from + length; i += LANES) {
      fromArray(SPECIES, rows, i).abs().intoArray(rows, i);
    }
  }

  private static void sumBackwards(BackwardSum back, double[] rows, int base, double[] state) {
    int target = base + back.target() * WIDTH;
    int before = base + back.before() * WIDTH;
    int after = base + back.after() * WIDTH;
    int slot = back.slot();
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
        for (int i = 0; i < nodes; i += LANES) {
          fromArray(SPECIES, rows, source + i)
              .mul(fromArray(SPECIES, rows, integrals.other[node] * nodes + i))
              .intoArray(rows, target + i);
        }
      } else {
        int matrix = integrals.letter[node] * nodes * nodes;
        double start = rows[target + nodes - 1];
        for (int i = 0; i < nodes; i += LANES) {
          integrateLanes(rows, source, target + i, start, matrices, matrix + i, nodes);
        }
      }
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
