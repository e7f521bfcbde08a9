package org.fliess.analysis.internal.frequency;

import java.util.function.DoubleFunction;
import org.fliess.InputException;
import org.fliess.model.internal.linear.LinearPart;
import org.fliess.model.internal.linear.RestingLoop;
import org.fliess.model.internal.linear.SampledLoop;
import org.hipparchus.complex.Complex;

/**
 * The loop gain L of a sampled loop at one of its signals. With that signal scaled by k, the
 * characteristic polynomial is that of the open loop times 1 + k L. So no input has to be injected
 * at the right instant, and the signal may be continuous.
 */
public final class ReturnRatio implements Transfer {
  /** The rounding in the logarithm of a determinant. */
  private static final double ROUNDING = 1e-13;

  private final Pencil open;
  private final Pencil closed;

  /** From the linear part for each k. Refuses a signal for which there is no such L. */
  public ReturnRatio(DoubleFunction<LinearPart> scaled, String signal) {
    SampledLoop loop = new SampledLoop(new RestingLoop(scaled.apply(1), false));
    DoubleFunction<Pencil> pencil =
        k ->
            Pencil.sampled(
                loop.mapOf(new RestingLoop(scaled.apply(k), false)).getData(), loop.period);
    closed = Pencil.sampled(loop.map.getData(), loop.period);
    open = pencil.apply(0);
    Pencil half = pencil.apply(0.5);
    for (double share : new double[] {0.013, 0.17, 0.71}) {
      double w = share * open.nyquist();
      Sample whole = at(w, 0);
      Complex halved = half.factor(new Complex(0, w)).subtract(whole.logDeterminant()).exp();
      if (halved.subtract(1).multiply(2).subtract(whole.value()).norm()
          > 1e-6 * whole.value().norm() + 100 * whole.error()) {
        throw new InputException(
            "the loop through '%s' closes more than once in a period, so it has no one gain in discrete time. Open it at a held state that changes once in each period."
                .formatted(signal));
      }
    }
  }

  @Override
  public Sample at(double w, double tilt) {
    Complex s = open.point(w, tilt);
    Complex logDeterminant = open.factor(s);
    Complex difference = closed.factor(s).subtract(logDeterminant).exp();
    return new Sample(difference.subtract(1), ROUNDING * difference.norm(), logDeterminant);
  }

  @Override
  public Pencil open() {
    return open;
  }

  @Override
  public Pencil closed() {
    return closed;
  }

  @Override
  public double atInfinity() {
    return 0;
  }
}
