package org.fliess.evaluation.internal.generated;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.fliess.evaluation.internal.kernel.RowKernel;
import org.fliess.evaluation.internal.program.ChenStep;

/**
 * Steps without outputs in generated code, with the bits of the vector kernel. The state moves into
 * the rows for the length of a call, because those are aligned to cache lines.
 */
final class GeneratedBatch implements BatchCode, Promotion.Nudged {
  private final RowPass[] stages;
  private final int width;
  private final int stateOffset;
  private final RowSpace workspace;

  GeneratedBatch(ChenStep step, RowKernel kernel) {
    width = kernel.block();
    workspace = new RowSpace(kernel.lanes(), width, step.rows);
    stateOffset = workspace.take(step.states);
    List<RowPass> all = new ArrayList<>();
    all.addAll(TreeWriter.write(step.steps, step.mixing.rowsRead(), stateOffset, workspace));
    all.addAll(SumWriter.write(step.mixing, row -> true, workspace, kernel));
    all.addAll(TreeWriter.write(step.mixSteps, Set.of(), stateOffset, workspace));
    stages = all.toArray(RowPass[]::new);
  }

  @Override
  public int size() {
    return workspace.size();
  }

  @Override
  public void nudge() {
    workspace.nudge();
  }

  @Override
  public void take(
      double[][] increments, int from, int to, double[] rows, int base, double[] state) {
    System.arraycopy(state, 0, rows, base + stateOffset, state.length);
    for (int at = from; at < to; at += width) {
      BatchCode.load(increments, at, rows, base, width);
      RowPass.runAll(stages, rows, base);
    }
    System.arraycopy(rows, base + stateOffset, state, 0, state.length);
  }
}
