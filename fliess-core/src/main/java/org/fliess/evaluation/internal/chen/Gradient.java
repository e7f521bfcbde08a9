package org.fliess.evaluation.internal.chen;

import java.util.Arrays;
import org.fliess.evaluation.Hold;
import org.fliess.evaluation.internal.kernel.RowKernel;
import org.fliess.evaluation.internal.program.Adjoint;
import org.fliess.evaluation.internal.run.OutputSink;
import org.fliess.evaluation.internal.value.SignalData;

/**
 * One sweep of the adjoint method over a sampled signal. Going forwards it keeps only the state at
 * the start of each block; going backwards it takes each block again, and then its transpose.
 */
public final class Gradient {
  private final Adjoint adjoint;
  private final RowKernel kernel;
  private final SignalData signal;
  private final double[][] weights;
  private final RowBuffer block;
  private final double[][] gradient;
  private boolean weighted;

  private Gradient(Adjoint adjoint, RowKernel kernel, SignalData signal, double[][] weights) {
    this.adjoint = adjoint;
    this.kernel = kernel;
    this.signal = signal;
    this.weights = weights;
    block = new RowBuffer(adjoint.rows(), kernel, adjoint.layout.letters(), 1);
    gradient = new double[signal.inputs()][signal.samples()];
  }

  /** The derivative of Σ weights[output][sample] · y by each sample of each input. */
  public static double[][] of(
      Adjoint adjoint, CompiledExpansion programs, SignalData signal, double[][] weights) {
    return new Gradient(adjoint, programs.kernel, signal, weights).sweep();
  }

  private double[][] sweep() {
    int size = kernel.block();
    int steps = signal.samples() - 1;
    int blocks = (steps + size - 1) / size;
    int states = adjoint.states;
    double[] saved = CompiledExpansion.allocate((double) blocks * states);
    double[] state = new double[states];
    block.align(kernel, (double) states * steps);
    for (int index = 1; index < blocks; index++) {
      block.load(kernel, signal, (index - 1) * size, size, size);
      kernel.integrate(adjoint.forward, block.rows, block.base, size, state, false, false);
      System.arraycopy(state, 0, saved, index * states, states);
    }
    // The forward program's stack has run over rows that must now start at zero.
    Arrays.fill(block.rows, 0);
    double[] costate = new double[states];
    for (int index = blocks - 1; index >= 0; index--) {
      System.arraycopy(saved, index * states, state, 0, states);
      back(index * size, Math.min(size, steps - index * size), state, costate);
    }
    return gradient;
  }

  private void back(int first, int count, double[] state, double[] costate) {
    int width = kernel.block();
    double[] rows = block.rows;
    block.load(kernel, signal, first, count, width);
    boolean wasWeighted = weighted;
    weighted = loadWeights(first, count, width);
    kernel.integrate(adjoint.steps, rows, block.base, width, state, false, weighted);
    if (weighted) {
      kernel.combine(adjoint.outputs, rows, block.base, width, state);
      kernel.combine(adjoint.outputsBack, rows, block.base, width, state);
    } else if (wasWeighted) {
      int from = block.start(adjoint.firstKeptAdjoint, width);
      Arrays.fill(rows, from, from + adjoint.layout.kept() * width, 0);
    }
    kernel.combine(adjoint.stepsBack, rows, block.base, width, costate);
    int next = signal.hold() == Hold.ZERO ? 0 : 1;
    for (int input = 0; input < gradient.length; input++) {
      int row = block.start(adjoint.firstIncrementAdjoint + input + 1, width);
      for (int i = 0, step = first; i < count; i++, step++) {
        double length = signal.times()[step + 1] - signal.times()[step];
        double half = 0.5 * length * rows[row + kernel.position(i)];
        if (!Double.isFinite(half)) {
          throw OutputSink.overflow(signal.times()[step + 1]);
        }
        gradient[input][step] += half;
        gradient[input][step + next] += half;
      }
    }
  }

  /** Loads the weights of the samples that end the steps, and says whether any is nonzero. */
  private boolean loadWeights(int first, int count, int width) {
    boolean any = false;
    for (int output = 0; output < weights.length; output++) {
      int row = block.start(adjoint.firstWeight + output, width);
      for (int i = 0; i < width; i++) {
        double weight = i < count ? weights[output][first + i + 1] : 0;
        block.rows[row + kernel.position(i)] = weight;
        any |= weight != 0;
      }
    }
    return any;
  }
}
