package org.fliess.evaluation.internal.collocation;

import java.util.Arrays;
import org.fliess.evaluation.internal.program.Channels;
import org.fliess.evaluation.internal.run.Increments;
import org.fliess.evaluation.internal.run.OutputSink;
import org.fliess.evaluation.internal.run.Run;
import org.fliess.evaluation.internal.value.SignalData;
import org.fliess.internal.numeric.RadauRule;

/**
 * A run with one collocation panel for each step. Over a step the input is constant or linear, so
 * every integral is a polynomial in time, and with enough nodes the panel is exact.
 */
public final class PanelRun implements Run {
  private final Panels panels;
  private final Channels channels;
  private final RadauRule rule;
  private final boolean linear;
  private final int split;
  private final Increments increments;
  private final double[] inputs;

  /** If {@code linear}, follows the line between samples; otherwise takes each piece's mean. */
  public PanelRun(
      Panels panels, Channels channels, RadauRule rule, int letters, boolean linear, int split) {
    this.panels = panels;
    this.channels = channels;
    this.rule = rule;
    this.linear = linear;
    this.split = split;
    increments = new Increments(split);
    inputs = new double[letters * rule.size];
  }

  @Override
  public Channels channels() {
    return channels;
  }

  @Override
  public void record(OutputSink recorder) {
    panels.record(recorder);
  }

  @Override
  public void advance(SignalData signal, int first, int last, OutputSink recorder) {
    int size = rule.size;
    for (int step = first; step < last; step++) {
      double length = signal.times()[step + 1] - signal.times()[step];
      for (int piece = step * split; piece < (step + 1) * split; piece++) {
        for (int letter = 0, at = 0; at < inputs.length; letter++, at += size) {
          if (linear && letter > 0) {
            for (int j = 0; j < size; j++) {
              inputs[at + j] = length * signal.between(letter - 1, step, rule.nodes[j]);
            }
          } else {
            Arrays.fill(inputs, at, at + size, increments.over(signal, letter, piece));
          }
        }
        panels.take(inputs);
      }
      while (recorder.next() == step + 1) {
        panels.record(recorder);
      }
    }
  }
}
