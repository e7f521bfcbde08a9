package org.fliess.evaluation;

import org.fliess.InputException;
import org.fliess.algebra.Series;
import org.fliess.evaluation.Costs.Work;
import org.fliess.lyndon.LyndonSeries;

/**
 * Finds the expansion of a series that is expected to finish first. A rival to the words is worked
 * out only if, at best, it repays that work; it is then judged by what it turns out to need.
 */
final class Contest {
  // At best, what each method divides the integration by: the first two against words, and the
  // last against Lyndon words.
  private static final double LYNDON_GAIN = 4;
  private static final double PBW_GAIN = 10;
  private static final double COMPACT_GAIN = 2.5;

  /**
   * How much more a rival's terms may cancel than those of the words, which is half a double's
   * digits. It applies where no error estimate would tell the user of the loss.
   */
  private static final double MOST_CANCELLATION = 1e8;

  private final Series series;
  private final Options options;
  private final Costs costs;
  private final Expansion words;
  private Expansion best;
  private double toBeat;

  /** A contest in which there is no gain from anything slower than {@code toBeat}. */
  Contest(Series series, Options options, double toBeat) {
    this.series = series;
    this.options = options;
    costs = new Costs(options);
    words = Expansion.words(series);
    best = words;
    this.toBeat = Math.min(toBeat, costs.running(words));
  }

  Expansion winner() {
    Work work = Work.of(words);
    try {
      double change = costs.change(series, words);
      if (options.tolerance > 0 && repays(change, work.reduced(PBW_GAIN))) {
        enter(Expansion.pbw(series));
      }
      if (repays(change, work.reduced(LYNDON_GAIN))) {
        Expansion lyndon = Expansion.lyndon(LyndonSeries.of(series));
        enter(lyndon);
        Generators generators = new Generators(series.letters(), lyndon.words);
        if (repays(costs.trade(generators), Work.of(lyndon).reduced(COMPACT_GAIN))) {
          enter(lyndon.rewritten(generators));
        }
      }
    } catch (InputException | ArithmeticException e) {
      // The next rival is past a limit, or its coefficients are past floating point.
    }
    return best;
  }

  private boolean repays(double planning, Work hoped) {
    return planning + costs.running(hoped) < toBeat;
  }

  private void enter(Expansion rival) {
    double time = costs.running(rival);
    if (time < toBeat
        && (options.errorEstimate || rival.bulk() <= MOST_CANCELLATION * words.bulk())) {
      best = rival;
      toBeat = time;
    }
  }
}
