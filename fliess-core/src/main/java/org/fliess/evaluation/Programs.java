package org.fliess.evaluation;

import org.fliess.Limit;

/** An expansion compiled for a kernel. Immutable, and shared by all the runs of a plan. */
final class Programs {
  final Expansion expansion;
  final RowKernel kernel;
  final Layout layout;
  final RowProgram outputs;

  /** The rows that the output program needs. */
  final int outputRows;

  private final Lazy<StepProgram> steps;

  Programs(Expansion expansion, int letters, Channels channels, RowKernel kernel) {
    this.expansion = expansion;
    this.kernel = kernel;
    layout = new Layout(letters, expansion.integrals.wanted.length, channels);
    Horner horner = new Horner(expansion, layout, true);
    outputs = horner.program;
    outputRows = horner.end;
    steps =
        new Lazy<>(() -> new StepProgram(expansion.integrals, layout, layout.firstScratch(), true));
  }

  /** Whether Chen's identity applies. It does not to Sussmann's coordinates. */
  boolean hasSteps() {
    return expansion.method != Method.PBW;
  }

  StepProgram steps() {
    return steps.get();
  }

  /** The rows that a block of steps and its outputs need. */
  int rows() {
    return Math.max(outputRows, steps().end);
  }

  /** Memory for rows, refused if it is past the limit. */
  static double[] allocate(double size) {
    Limit.VALUES.check(size, "this plan", "Use a lower depth.");
    return new double[(int) size];
  }
}
