package org.fliess.evaluation.internal.collocation;

import java.util.Arrays;
import org.fliess.evaluation.internal.chen.CompiledExpansion;
import org.fliess.evaluation.internal.expansion.Integrals;
import org.fliess.evaluation.internal.kernel.ScalarKernel;
import org.fliess.evaluation.internal.run.OutputSink;
import org.fliess.internal.numeric.RadauRule;

/** Collocation of an expansion's integrals. */
public final class IntegralPanels implements Panels {
  private final CompiledExpansion programs;
  private final Integrals integrals;
  private final RadauRule rule;
  private final double[] atNodes;
  private final double[] matrices;
  private final double[] atEnd;

  public IntegralPanels(CompiledExpansion programs, RadauRule rule) {
    this.programs = programs;
    this.rule = rule;
    integrals = programs.expansion.integrals;
    atNodes = CompiledExpansion.allocate((double) integrals.size() * rule.size);
    matrices = new double[programs.layout.letters() * rule.matrix.length];
    atEnd = new double[programs.polynomial().end];
    Arrays.fill(atNodes, 0, rule.size, 1);
  }

  @Override
  public void reset() {
    Arrays.fill(atNodes, rule.size, atNodes.length, 0);
  }

  @Override
  public void take(double[] inputs) {
    int size = rule.size;
    for (int at = 0; at < inputs.length; at++) {
      int row = at % size * size;
      for (int i = 0; i < size; i++) {
        matrices[at * size + i] = inputs[at] * rule.matrix[row + i];
      }
    }
    programs.kernel.collocate(integrals, atNodes, size, matrices);
  }

  @Override
  public void record(OutputSink recorder) {
    int first = programs.layout.firstKept();
    for (int i = 0; i < integrals.wanted.length; i++) {
      atEnd[first + i] = atNodes[(integrals.wanted[i] + 1) * rule.size - 1];
    }
    ScalarKernel.INSTANCE.combine(programs.polynomial().program, atEnd, 0, 1, atEnd);
    recorder.accept(atEnd, programs.layout.firstChannel(), 1);
  }
}
