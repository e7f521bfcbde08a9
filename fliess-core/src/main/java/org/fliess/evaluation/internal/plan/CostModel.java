package org.fliess.evaluation.internal.plan;

import org.fliess.algebra.Series;
import org.fliess.evaluation.Method;
import org.fliess.evaluation.internal.expansion.CompactBasis;
import org.fliess.evaluation.internal.expansion.Expansion;
import org.fliess.evaluation.internal.kernel.RowKernel;
import org.fliess.evaluation.internal.kernel.RowKernels;
import org.fliess.evaluation.internal.kernel.ScalarKernel;
import org.fliess.evaluation.internal.value.Settings;
import org.fliess.lyndon.internal.BasisChange;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.fliess.model.internal.taylor.GeneratingSeries;
import org.fliess.model.internal.taylor.ScaledFlow;

/**
 * Expected times in nanoseconds, for the automatic choices. The constants are fitted to timings on
 * an AMD EPYC with AVX-512, planning in a new JVM; the benchmark's section "auto" checks them. They
 * are not timed on the spot, so that the same job always gives the same bits.
 */
final class CostModel {
  /** The samples that a plan is taken to evaluate when nobody says. */
  private static final double MUCH_REUSE = 1e8;

  /** When nobody says, no optional stage of planning may take longer than this. */
  private static final double PATIENCE = 3e9;

  /** Loading the Vector API and waiting for C2 to compile the kernel. */
  private static final double VECTOR_START = 8e8;

  // Evaluation on plain loops, and what the vector kernel divides it by.
  private static final double PER_INTEGRAL = 2;
  private static final double PER_PARTIAL_SUM = 0.8;
  private static final double PER_TERM = 0.5;
  private static final double STEP_SPEED_UP = 4.5;
  private static final double PER_COLLOCATION_PRODUCT = 0.42;
  private static final double COLLOCATION_SPEED_UP = 2.6;
  private static final double PER_TERM_AT_ONE_TIME = 2;
  private static final double PER_JET_PRODUCT = 0.38;
  private static final double PER_JET_PANEL = 600;

  // Planning.
  private static final double STAGE_START = 4e7;
  private static final double PER_LISTED_WORD = 1.3e4;
  private static final double PER_CHANGED_TERM = 3e4;
  private static final double PER_CHANGE_ENTRY = 60;
  private static final double PER_COMPACTION_ENTRY = 230;

  private static final int ADAPTIVE_NODES = 8;

  /** What one step takes: integrals, partial sums of Chen's identity, and terms of the outputs. */
  record Work(double integrals, double partials, double terms) {
    static Work of(Expansion expansion) {
      double partials = 0;
      int[] heights = expansion.integrals.heights();
      for (int node = 1; node < heights.length; node++) {
        partials += heights[node];
      }
      return new Work(expansion.integrals.count(), partials, expansion.terms());
    }

    /** The same terms over fewer integrals. */
    Work reduced(double factor) {
      return new Work(integrals / factor, partials / factor, terms);
    }
  }

  private final Settings options;
  private final double samples;
  private final boolean reused;

  CostModel(Settings options) {
    this.options = options;
    reused = options.expectedSamples() == Long.MAX_VALUE;
    samples = reused ? MUCH_REUSE : (double) options.expectedSamples();
  }

  RowKernel kernel(Expansion expansion) {
    return switch (options.kernel()) {
      case SCALAR -> ScalarKernel.INSTANCE;
      case VECTOR -> RowKernels.vector();
      case AUTO -> {
        Work work = Work.of(expansion);
        int nodes = nodes(expansion);
        yield reused || on(true, work, nodes) < on(false, work, nodes)
            ? RowKernels.fastest()
            : ScalarKernel.INSTANCE;
      }
    };
  }

  /** All the evaluations with an expansion, on the kernel that it would get. */
  double running(Expansion expansion) {
    return onBestKernel(Work.of(expansion), nodes(expansion));
  }

  /** The same for an expansion that is only hoped for. */
  double running(Work work) {
    return onBestKernel(work, options.tolerance() > 0 ? ADAPTIVE_NODES : 0);
  }

  /** All the evaluations by jets. */
  double jets(Model model, int depth) {
    double nodes = options.tolerance() > 0 ? ADAPTIVE_NODES : exactNodes(depth);
    double products =
        ScaledFlow.cost(Models.MODEL.open(model), depth)
            + nodes * ScaledFlow.integrals(Models.MODEL.open(model), depth);
    return passes() * samples * (PER_JET_PANEL + PER_JET_PRODUCT * nodes * products);
  }

  /** Listing a model's words and, at best, running them; infinite if they are past a limit. */
  double listing(Model model, int depth) {
    double words = GeneratingSeries.words(Models.MODEL.open(model), depth);
    return Double.isFinite(words)
        ? STAGE_START
            + PER_LISTED_WORD * words
            + running(new Work(words, words, words / 4).reduced(16))
        : words;
  }

  /** The change from words to the Lyndon or the PBW basis. */
  double change(Series series, Expansion words) {
    return patiently(
        STAGE_START
            + PER_CHANGED_TERM * words.terms()
            + PER_CHANGE_ENTRY * BasisChange.cost(series));
  }

  /** The change from the Lyndon basis to the compact one. */
  double compaction(CompactBasis basis) {
    return patiently(2 * STAGE_START + PER_COMPACTION_ENTRY * basis.entries());
  }

  private double patiently(double time) {
    return reused && time > PATIENCE ? Double.POSITIVE_INFINITY : time;
  }

  private int nodes(Expansion expansion) {
    return options.tolerance() > 0
        ? ADAPTIVE_NODES
        : expansion.method == Method.PBW ? exactNodes(expansion.integrals.degree) : 0;
  }

  private static int exactNodes(int degree) {
    return Math.max(1, (degree + 6) / 8) * 8;
  }

  /** An error estimate or a tolerance adds a run with half steps. */
  private double passes() {
    return options.errorEstimate() || options.tolerance() > 0 ? 3 : 1;
  }

  private double onBestKernel(Work work, int nodes) {
    return switch (options.kernel()) {
      case SCALAR -> on(false, work, nodes);
      case VECTOR -> on(true, work, nodes);
      case AUTO -> Math.min(on(false, work, nodes), on(true, work, nodes));
    };
  }

  /** By collocation at some nodes or, with none, by Chen's identity. */
  private double on(boolean vectors, Work work, int nodes) {
    // An estimate also sums the terms' absolute values.
    double polynomials = options.errorEstimate() ? 1 : 0;
    double time;
    if (nodes == 0) {
      time =
          passes() * (PER_INTEGRAL * work.integrals() + PER_PARTIAL_SUM * work.partials())
              + (passes() + polynomials) * PER_TERM * work.terms();
      time /= vectors ? STEP_SPEED_UP : 1;
    } else {
      time = passes() * PER_COLLOCATION_PRODUCT * work.integrals() * nodes * nodes;
      time /= vectors ? COLLOCATION_SPEED_UP : 1;
      time += (1 + polynomials) * Math.min(2, passes()) * PER_TERM_AT_ONE_TIME * work.terms();
    }
    return samples * time + (vectors && !reused ? VECTOR_START : 0);
  }
}
