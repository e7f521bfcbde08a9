package org.fliess.evaluation.internal.collocation;

import java.util.Arrays;
import org.fliess.evaluation.internal.program.Channels;
import org.fliess.evaluation.internal.run.OutputSink;
import org.fliess.internal.numeric.RadauRule;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.fliess.model.internal.taylor.ScaledFlow;

/** Collocation of a model's state in powers of ε, which gives the output degree by degree. */
public final class JetPanels implements Panels {
  private final ScaledFlow flow;
  private final RadauRule rule;
  private final Channels channels;
  private final int depth;
  private final double[] parts;
  private final double[] values;

  public JetPanels(Model model, int depth, Channels channels, RadauRule rule) {
    this.rule = rule;
    this.channels = channels;
    this.depth = depth;
    flow = ScaledFlow.of(Models.MODEL.open(model), depth, rule.size);
    parts = new double[channels.outputs() * (depth + 1)];
    values = new double[channels.count()];
  }

  @Override
  public void reset() {
    flow.reset();
  }

  @Override
  public void take(double[] inputs) {
    flow.step(inputs, rule.matrix, rule.weights);
  }

  @Override
  public void record(OutputSink recorder) {
    flow.parts(parts);
    Arrays.fill(values, 0);
    for (int output = 0; output < channels.outputs(); output++) {
      int first = output * channels.perOutput();
      for (int k = depth; k >= 0; k--) {
        double part = parts[output * (depth + 1) + k];
        values[first + (channels.parts() == 1 ? 0 : k)] += part;
        if (channels.estimated()) {
          values[first + channels.parts()] += Math.abs(part);
        }
      }
    }
    recorder.accept(values, 0, 1);
  }
}
