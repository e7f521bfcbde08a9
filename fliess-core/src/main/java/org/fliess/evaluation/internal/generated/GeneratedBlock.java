package org.fliess.evaluation.internal.generated;

import java.util.Set;
import org.fliess.evaluation.internal.generated.LevelWriter.Level;
import org.fliess.evaluation.internal.kernel.RowKernel;
import org.fliess.evaluation.internal.program.ChenStep;
import org.fliess.internal.Simd;

/** A block of steps and its outputs in generated code, with the bits of the vector kernel. */
final class GeneratedBlock implements BlockCode, Promotion.Nudged {
  private final Loops loops = Simd.load(Loops.class, "VectorLoops");
  private final boolean across;
  private final Level[] levels;
  private final RowPass[] mixing;
  private final Level[] mixLevels;
  private final RowPass[] polynomial;
  private final RowSpace workspace;

  GeneratedBlock(ChenStep step, RowKernel kernel, boolean across) {
    this.across = across;
    workspace = new RowSpace(kernel.lanes(), kernel.block(), step.rows);
    levels =
        LevelWriter.write(step.steps, step.mixing.rowsRead(), workspace, across)
            .toArray(Level[]::new);
    mixing = SumWriter.write(step.mixing, row -> true, workspace, kernel).toArray(RowPass[]::new);
    mixLevels = LevelWriter.write(step.mixSteps, Set.of(), workspace, across).toArray(Level[]::new);
    polynomial =
        SumWriter.write(step.outputs, row -> row < step.layout.firstScratch(), workspace, kernel)
            .toArray(RowPass[]::new);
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
  public void take(double[] rows, int base, double[] state, boolean outputs) {
    integrate(levels, rows, base, state);
    RowPass.runAll(mixing, rows, base);
    integrate(mixLevels, rows, base, state);
    if (outputs) {
      RowPass.runAll(polynomial, rows, base);
    }
  }

  private void integrate(Level[] all, double[] rows, int base, double[] state) {
    for (Level level : all) {
      if (across) {
        loops.begin(level.sums(), rows, base, state);
        RowPass.runAll(level.stages(), rows, base);
        loops.save(level.sums(), rows, base, state);
      } else {
        RowPass.runAll(level.stages(), rows, base);
        loops.scan(level.sums(), rows, base, state);
      }
    }
  }
}
