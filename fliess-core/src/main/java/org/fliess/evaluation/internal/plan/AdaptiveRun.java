package org.fliess.evaluation.internal.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fliess.evaluation.internal.collocation.Mesh;
import org.fliess.evaluation.internal.collocation.Panels;
import org.fliess.evaluation.internal.run.ErrorTracker;
import org.fliess.evaluation.internal.run.OutputRequest;
import org.fliess.evaluation.internal.run.OutputSink;
import org.fliess.evaluation.internal.value.ResponseData;
import org.fliess.evaluation.internal.value.SignalData;
import org.fliess.internal.Decimals;
import org.fliess.internal.numeric.RadauRule;

/**
 * Integrates a formula signal to a tolerance. Panels are first bisected where the input is rough.
 * Then all are halved until two runs agree at every wanted time, which measures the error of the
 * outputs themselves, whatever the method. The finer run is returned.
 */
final class AdaptiveRun {
  private final CompiledMethod compiled;
  private final OutputRequest request;
  private final SignalData signal;
  private final RadauRule rule = RadauRule.of(8);
  private final Panels panels;
  private final Mesh mesh;
  private final double[] inputs;

  private AdaptiveRun(CompiledMethod compiled, OutputRequest request) {
    this.compiled = compiled;
    this.request = request;
    signal = request.signal();
    panels = compiled.panels(rule);
    mesh = new Mesh(signal, request.lastSample(), rule);
    inputs = new double[compiled.letters() * rule.size];
  }

  static ResponseData evaluate(CompiledMethod compiled, OutputRequest request) {
    return new AdaptiveRun(compiled, request).refine(compiled.options.tolerance());
  }

  private ResponseData refine(double tolerance) {
    double allowed = tolerance / 1000;
    mesh.resolve(allowed);
    double[][] coarse = request.allocate(compiled.channels.outputs());
    run(new OutputSink(compiled.channels, null, signal.times(), request.wanted(), coarse));
    double previous = Double.POSITIVE_INFINITY;
    int stalls = 0;
    mesh.halve();
    for (int round = 1; ; round++) {
      ErrorTracker tracker = compiled.tracker(request.slots());
      double[][] fine = request.allocate(coarse.length);
      run(new OutputSink(compiled.channels, tracker, signal.times(), request.wanted(), fine));
      double error = 0;
      for (int output = 0; output < fine.length; output++) {
        for (int slot = 0; slot < request.slots(); slot++) {
          double value = fine[output][slot];
          double change = Math.max(Math.abs(value - coarse[output][slot]), Math.ulp(value) / 2);
          error = Math.max(error, change / Math.max(1, Math.abs(value)));
          if (tracker != null) {
            tracker.integrationError(output, slot, change);
          }
        }
      }
      // Once the runs differ only by rounding, halving gains nothing.
      stalls = error > previous / 2 && error < 1e-6 ? stalls + 1 : 0;
      if (error <= tolerance || stalls == 3 || !mesh.halve()) {
        compiled.options.progress().accept(signal.samples());
        List<String> warnings = new ArrayList<>(shortfall(tolerance, error));
        if (tracker != null) {
          tracker.judge(request, fine, true);
          warnings.addAll(tracker.warnings(false));
        }
        return compiled.response(request, fine, tracker, warnings);
      }
      if (round >= 3) {
        allowed /= 64;
        mesh.resolve(allowed);
      }
      previous = Math.min(previous, error);
      coarse = fine;
    }
  }

  private List<String> shortfall(double tolerance, double error) {
    String start = "the tolerance " + Decimals.brief(tolerance, 3) + " was not reached: ";
    if (!Double.isNaN(mesh.unresolved())) {
      return List.of(
          start
              + "the input is singular or varies too fast near t = %s. Keep the times away from there, or loosen the tolerance."
                  .formatted(Decimals.brief(mesh.unresolved(), 6)));
    }
    if (error > tolerance) {
      return List.of(
          start
              + "with %s panels the error is still about %s. Loosen the tolerance, or shorten the time."
                  .formatted(mesh.panels(), Decimals.brief(error, 1)));
    }
    return List.of();
  }

  private void run(OutputSink recorder) {
    panels.reset();
    int last = request.lastSample();
    for (int edge = 0; edge <= mesh.panels(); edge++) {
      if (edge > 0) {
        take(mesh.edge(edge - 1), mesh.edge(edge));
      }
      while (recorder.next() <= last && signal.times()[recorder.next()] <= mesh.edge(edge)) {
        panels.record(recorder);
      }
    }
  }

  private void take(double from, double to) {
    Arrays.fill(inputs, 0, rule.size, 1);
    for (int input = 0; input < signal.inputs(); input++) {
      mesh.sample(input, from, to, inputs, (input + 1) * rule.size);
    }
    for (int i = 0; i < inputs.length; i++) {
      inputs[i] *= to - from;
    }
    panels.take(inputs);
  }
}
