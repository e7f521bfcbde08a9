package org.fliess.evaluation.internal.plan;

import org.fliess.InputException;
import org.fliess.algebra.Series;
import org.fliess.evaluation.internal.expansion.CompactBasis;
import org.fliess.evaluation.internal.expansion.Expansion;
import org.fliess.evaluation.internal.plan.CostModel.Work;
import org.fliess.evaluation.internal.value.Settings;
import org.fliess.lyndon.LyndonSeries;

/**
 * Finds the expansion of a series that is expected to finish first. It builds a basis other than
 * the words only if the best-case saving exceeds the planning cost, and then judges it by its real
 * size.
 */
final class MethodSelector {
  // At best, what each method divides the integration by: the first two against words, and the
  // last against Lyndon words.
  private static final double LYNDON_GAIN = 4;
  private static final double PBW_GAIN = 10;
  private static final double COMPACT_GAIN = 2.5;

  /**
   * How much more another basis's terms may cancel than those of the words, which is half a
   * double's digits. It applies where no error estimate would tell the user of the loss.
   */
  private static final double MOST_CANCELLATION = 1e8;

  private final Series series;
  private final Settings options;
  private final CostModel costs;
  private final Expansion words;
  private Expansion best;
  private double toBeat;

  /** Only a basis that runs in less than {@code toBeat} nanoseconds is of use. */
  MethodSelector(Series series, Settings options, double toBeat) {
    this.series = series;
    this.options = options;
    costs = new CostModel(options);
    words = Expansion.words(series);
    best = words;
    this.toBeat = Math.min(toBeat, costs.running(words));
  }

  Expansion fastest() {
    Work work = Work.of(words);
    try {
      double change = costs.change(series, words);
      if (options.tolerance() > 0 && repays(change, work.reduced(PBW_GAIN))) {
        consider(Expansion.pbw(series));
      }
      if (repays(change, work.reduced(LYNDON_GAIN))) {
        Expansion lyndon = Expansion.lyndon(LyndonSeries.of(series));
        consider(lyndon);
        CompactBasis basis = new CompactBasis(series.letters(), lyndon.words);
        if (repays(costs.compaction(basis), Work.of(lyndon).reduced(COMPACT_GAIN))) {
          consider(lyndon.rewritten(basis));
        }
      }
    } catch (InputException | ArithmeticException e) {
      // The next basis is past a limit, or its coefficients are past floating point.
    }
    return best;
  }

  /** A Lyndon expansion in the compact basis, if what that saves in integrals repays the change. */
  static Expansion compactIfItPays(Expansion lyndon, int letters, Settings options) {
    CostModel costs = new CostModel(options);
    CompactBasis basis = new CompactBasis(letters, lyndon.words);
    double saving = costs.running(lyndon) - costs.running(Work.of(lyndon).reduced(COMPACT_GAIN));
    return costs.compaction(basis) < saving ? lyndon.rewritten(basis) : lyndon;
  }

  private boolean repays(double planning, Work hoped) {
    return planning + costs.running(hoped) < toBeat;
  }

  private void consider(Expansion candidate) {
    double time = costs.running(candidate);
    if (time < toBeat
        && (options.errorEstimate()
            || candidate.topDegreeSize() <= MOST_CANCELLATION * words.topDegreeSize())) {
      best = candidate;
      toBeat = time;
    }
  }
}
