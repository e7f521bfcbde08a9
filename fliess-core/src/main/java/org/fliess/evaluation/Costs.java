package org.fliess.evaluation;

import org.fliess.Limit;
import org.fliess.algebra.Series;
import org.fliess.lyndon.internal.BasisChange;
import org.fliess.model.Model;
import org.fliess.model.internal.ScaledFlow;

/**
 * Expected times in nanoseconds, for the automatic choices. The constants were measured with the
 * benchmarks. They are fixed, not timed on the spot, so that the same job always takes the same
 * path and gives the same bits.
 */
final class Costs {
  /** The samples that a plan is taken to evaluate when nobody says. */
  private static final double MUCH_REUSE = 1e8;

  /** Loading the Vector API and waiting for C2 to compile the kernel. */
  private static final double VECTOR_START = 5e8;

  private static final double VECTOR_SPEED_UP = 6;
  private static final double PER_STEP_OPERATION = 0.6;
  private static final double PER_TERM = 0.35;
  private static final double PER_COLLOCATION_PRODUCT = 0.25;
  private static final double PER_JET_PRODUCT = 0.5;
  private static final double PER_MATRIX_ENTRY = 20;
  private static final double PER_PLANNED_TERM = 1e4;

  private final Options options;
  private final double samples;
  private final boolean reused;

  Costs(Options options) {
    this.options = options;
    reused = options.expectedSamples == Long.MAX_VALUE;
    samples = reused ? MUCH_REUSE : (double) options.expectedSamples;
  }

  RowKernel kernel(Expansion expansion) {
    return switch (options.kernel) {
      case SCALAR -> ScalarKernel.INSTANCE;
      case VECTOR -> Kernels.vector();
      case AUTO ->
          reused || onVectors(scalar(expansion)) < scalar(expansion)
              ? Kernels.fastest()
              : ScalarKernel.INSTANCE;
    };
  }

  /** All the evaluations with an expansion, on the kernel that it would get. */
  double running(Expansion expansion) {
    return onBestKernel(scalar(expansion));
  }

  /** The method that may repay its change of basis; {@link Method#WORDS} if none can. */
  Method rival(Series series, Expansion words) {
    double change = PER_MATRIX_ENTRY * BasisChange.cost(series) + PER_PLANNED_TERM * words.terms();
    double saving = running(words) - onBestKernel(scalar(words) / 3);
    return change > saving ? Method.WORDS : Method.LYNDON;
  }

  /** Whether jets beat listing a model's words, all of which are taken to have a coefficient. */
  boolean favourJets(Model model, int depth) {
    double words = 0;
    for (int length = 0; length <= Math.min(depth, Limit.DEPTH.maximum() + 1); length++) {
      words += Math.pow(model.inputs() + 1, length);
    }
    double terms = words * model.outputs();
    if (depth < 0 || terms > (double) Limit.TERMS.maximum()) {
      return true;
    }
    double nodes = options.tolerance > 0 ? 8 : Math.max(8, depth - 1);
    double jets =
        passes()
            * samples
            * PER_JET_PRODUCT
            * nodes
            * (ScaledFlow.cost(model, depth) + nodes * ScaledFlow.integrals(model, depth));
    double listed = scalar(words / 3, words / 1.5, terms, options.tolerance > 0 ? 8 : 0);
    return jets < 3 * PER_PLANNED_TERM * terms + onBestKernel(listed);
  }

  private double scalar(Expansion expansion) {
    Integrals integrals = expansion.integrals;
    double operations = 0;
    for (int height : integrals.heights()) {
      operations += height + 1;
    }
    int nodes =
        options.tolerance > 0
            ? 8
            : expansion.method == Method.PBW ? Math.max(8, integrals.degree - 1) : 0;
    return scalar(integrals.count(), operations, expansion.terms(), nodes);
  }

  /** On plain loops: by collocation at some nodes or, with none, by Chen's identity. */
  private double scalar(double integrals, double operations, double terms, int nodes) {
    double step =
        nodes == 0
            ? PER_STEP_OPERATION * (integrals + operations)
            : PER_COLLOCATION_PRODUCT * integrals * nodes * nodes;
    return passes() * samples * (step + PER_TERM * terms * (options.errorEstimate ? 2 : 1));
  }

  /** An error estimate or a tolerance adds a run with half steps. */
  private double passes() {
    return options.errorEstimate || options.tolerance > 0 ? 3 : 1;
  }

  private double onBestKernel(double scalar) {
    return switch (options.kernel) {
      case SCALAR -> scalar;
      case VECTOR -> onVectors(scalar);
      case AUTO -> Math.min(scalar, onVectors(scalar));
    };
  }

  private double onVectors(double scalar) {
    return (reused ? 0 : VECTOR_START) + scalar / VECTOR_SPEED_UP;
  }
}
