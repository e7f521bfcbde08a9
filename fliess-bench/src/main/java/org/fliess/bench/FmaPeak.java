package org.fliess.bench;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** Prints the fused multiply-adds of doubles that one core does in a second, from registers. */
public final class FmaPeak {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;

  /** Enough independent chains to hide the latency, and few enough for sixteen registers. */
  private static final int CHAINS = 10;

  private static final int ROUNDS = 10_000;

  private FmaPeak() {}

  public static void main(String[] arguments) {
    double[] sink = new double[SPECIES.length()];
    long best = Long.MAX_VALUE;
    long end = System.nanoTime() + 3_000_000_000L;
    while (System.nanoTime() < end) {
      long start = System.nanoTime();
      for (int i = 0; i < 20; i++) {
        spin(sink);
      }
      best = Math.min(best, System.nanoTime() - start);
    }
    System.out.println(20e9 * ROUNDS * CHAINS * SPECIES.length() / best);
  }

  private static void spin(double[] sink) {
    DoubleVector a = DoubleVector.broadcast(SPECIES, 0.999999);
    DoubleVector b = DoubleVector.broadcast(SPECIES, 1e-3);
    DoubleVector s0 = DoubleVector.broadcast(SPECIES, 0.5);
    DoubleVector s1 = DoubleVector.broadcast(SPECIES, 1.5);
    DoubleVector s2 = DoubleVector.broadcast(SPECIES, 2.5);
    DoubleVector s3 = DoubleVector.broadcast(SPECIES, 3.5);
    DoubleVector s4 = DoubleVector.broadcast(SPECIES, 4.5);
    DoubleVector s5 = DoubleVector.broadcast(SPECIES, 5.5);
    DoubleVector s6 = DoubleVector.broadcast(SPECIES, 6.5);
    DoubleVector s7 = DoubleVector.broadcast(SPECIES, 7.5);
    DoubleVector s8 = DoubleVector.broadcast(SPECIES, 8.5);
    DoubleVector s9 = DoubleVector.broadcast(SPECIES, 9.5);
    for (int i = 0; i < ROUNDS; i++) {
      s0 = s0.fma(a, b);
      s1 = s1.fma(a, b);
      s2 = s2.fma(a, b);
      s3 = s3.fma(a, b);
      s4 = s4.fma(a, b);
      s5 = s5.fma(a, b);
      s6 = s6.fma(a, b);
      s7 = s7.fma(a, b);
      s8 = s8.fma(a, b);
      s9 = s9.fma(a, b);
    }
    s0.add(s1).add(s2).add(s3).add(s4).add(s5).add(s6).add(s7).add(s8).add(s9).intoArray(sink, 0);
  }
}
