package org.fliess.evaluation.internal.generated;

import java.util.Set;
import org.fliess.evaluation.internal.generated.LevelWriter.Level;
import org.fliess.evaluation.internal.kernel.RowKernel;
import org.fliess.evaluation.internal.program.ChenStep;
import org.fliess.internal.Simd;

/** A block of steps and its outputs in generated code, with the bits of the vector kernel. */
final class GeneratedBlock implements BlockCode {
  private final Loops loops = Simd.load(Loops.class, "VectorLoops");
  private final Level[] levels;
  private final RowPass[] mixing;
  private final Level[] mixLevels;
  private final RowPass[] polynomial;
  private final int size;

  GeneratedBlock(ChenStep step, RowKernel kernel) {
    RowSpace workspace = new RowSpace(kernel.lanes(), kernel.block(), step.rows);
    levels = LevelWriter.write(step.steps, step.mixing.rowsRead(), workspace).toArray(Level[]::new);
    mixing = SumWriter.write(step.mixing, row -> true, workspace, loops).toArray(RowPass[]::new);
    mixLevels = LevelWriter.write(step.mixSteps, Set.of(), workspace).toArray(Level[]::new);
    polynomial =
        SumWriter.write(step.outputs, row -> row < step.layout.firstScratch(), workspace, loops)
            .toArray(RowPass[]::new);
    size = workspace.size();
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public void take(double[] rows, int base, double[] state, boolean across, boolean outputs) {
    integrate(levels, rows, base, state, across);
    RowPass.runAll(mixing, rows, base);
    integrate(mixLevels, rows, base, state, across);
    if (outputs) {
      RowPass.runAll(polynomial, rows, base);
    }
  }

  private void integrate(Level[] all, double[] rows, int base, double[] state, boolean across) {
    for (Level level : all) {
      loops.begin(level.sums(), rows, base, state, across);
      RowPass.runAll(level.stages(), rows, base);
      if (across) {
        loops.save(level.sums(), rows, base, state);
      } else {
        loops.scan(level.sums(), rows, base, state);
      }
    }
  }
}
