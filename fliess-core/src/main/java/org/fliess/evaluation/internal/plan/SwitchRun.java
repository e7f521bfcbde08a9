package org.fliess.evaluation.internal.plan;

import org.fliess.evaluation.internal.chen.ChenRun;
import org.fliess.evaluation.internal.chen.CompiledExpansion;
import org.fliess.evaluation.internal.run.OutputSink;
import org.fliess.evaluation.internal.run.Run;
import org.fliess.evaluation.internal.run.SwitchWatch;
import org.fliess.evaluation.internal.value.SignalData;

/** Evaluates the series of a model's switching functions, and looks for a negative value. */
final class SwitchRun implements SwitchWatch {
  private final Run run;

  SwitchRun(CompiledExpansion functions) {
    run = new ChenRun(functions, 1);
  }

  @Override
  public double advance(SignalData signal) {
    double[] times = signal.times();
    double[][] values = new double[run.channels().outputs()][times.length];
    OutputSink recorder =
        new OutputSink(run.channels(), null, times, null, values).slots(0, times.length);
    run.record(recorder);
    try {
      run.advance(signal, 0, times.length - 1, recorder);
    } catch (ArithmeticException overflow) {
      // The series are far past their range, and the values up to there still tell.
    }
    for (int k = 0; k < times.length; k++) {
      for (double[] function : values) {
        if (function[k] < 0) {
          return times[k];
        }
      }
    }
    return Double.POSITIVE_INFINITY;
  }
}
