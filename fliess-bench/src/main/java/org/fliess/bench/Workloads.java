package org.fliess.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.algebra.Word;
import org.fliess.evaluation.Options;
import org.fliess.evaluation.Signal;
import org.fliess.model.Formula;
import org.fliess.model.Model;

/** What the benchmarks work on. They run from the checkout's root. */
final class Workloads {
  static final Options ONE_THREAD = Options.defaults().withThreads(1);
  static final Formula ATTACK = Formula.parse("-(1+exp(-2*t))/2");

  private Workloads() {}

  /** Every word up to a depth, with a random exact integer coefficient. */
  static Series dense(int letters, int depth) {
    Random random = new Random(1);
    Map<Word, Real> terms = new HashMap<>();
    for (int length = 0; length <= depth; length++) {
      for (Word word : Word.all(letters, length)) {
        terms.put(word, Real.of(random.nextLong(1, 1000) * (random.nextBoolean() ? 1 : -1)));
      }
    }
    return Series.of(letters, terms);
  }

  /** Random samples of one input on [0, 1]. */
  static Signal noise(int samples) {
    double[] times = new double[samples];
    for (int k = 0; k < samples; k++) {
      times[k] = k / (samples - 1.0);
    }
    return Signal.sampled(times, new Random(2).doubles(samples, -1, 1).toArray());
  }

  static Model example(String name) {
    try {
      return Model.parse(Files.readString(Path.of("examples", name + ".model")));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
