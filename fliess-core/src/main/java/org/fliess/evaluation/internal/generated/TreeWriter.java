package org.fliess.evaluation.internal.generated;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.fliess.evaluation.internal.program.ChenProgram;

/**
 * Writes a {@link ChenProgram} in its own order, depth first through the tree of suffixes, for
 * lanes that are trajectories. A step loads and stores each integral once, in place, and the
 * partial sums stay in registers. No integral's earlier values are kept.
 */
final class TreeWriter {
  private final int[] code;
  private final RowSpace workspace;
  private final List<RowPass> stages = new ArrayList<>();

  /** The rows that are in registers and not in memory. */
  private final Map<Integer, Integer> pending = new LinkedHashMap<>();

  private StraightLine line = new StraightLine();

  private TreeWriter(int[] code, RowSpace workspace) {
    this.code = code;
    this.workspace = workspace;
  }

  /** The stages that update the state at an offset, and fill the {@code held} rows. */
  static List<RowPass> write(
      ChenProgram program, Set<Integer> held, int stateOffset, RowSpace workspace) {
    TreeWriter writer = new TreeWriter(program.code, workspace);
    for (int op = 0; op < program.code.length; op = ChenProgram.next(program.code, op)) {
      if (writer.line.isFull()) {
        writer.flush(op);
      }
      writer.update(op, held, stateOffset);
    }
    writer.flush(program.code.length);
    return writer.stages;
  }

  private void update(int op, Set<Integer> held, int stateOffset) {
    int place = stateOffset + code[op + ChenProgram.STATE] * workspace.lanes;
    int integral = line.loadFixed(place);
    int input = read(code[op + ChenProgram.INPUT]);
    line.storeFixed(place, line.multiplyAdd(input, read(code[op + ChenProgram.SOURCE]), integral));
    for (int m = 1, at = op + ChenProgram.PARTIALS; m <= code[op + ChenProgram.HEIGHT]; m++) {
      int share = line.scale(input, ChenProgram.reciprocal(m + 1));
      int partial = line.multiplyAdd(share, read(code[at++]), integral);
      int target = code[at++];
      if (held.contains(target)) {
        line.store(workspace.offset(target), partial);
      } else {
        pending.put(target, partial);
      }
    }
  }

  private int read(int row) {
    Integer value = pending.get(row);
    return value != null ? value : line.load(workspace.offset(row));
  }

  /** Ends a method, and stores the partial sums that operations from {@code next} on will read. */
  private void flush(int next) {
    for (int op = next; op < code.length && !pending.isEmpty(); op = ChenProgram.next(code, op)) {
      keep(code[op + ChenProgram.SOURCE]);
      for (int at = op + ChenProgram.PARTIALS; at < ChenProgram.next(code, op); at += 2) {
        keep(code[at]);
        pending.remove(code[at + 1]);
      }
    }
    pending.clear();
    if (!line.isEmpty()) {
      stages.add(line.finish(workspace));
      line = new StraightLine();
    }
  }

  private void keep(int row) {
    Integer value = pending.remove(row);
    if (value != null) {
      line.store(workspace.offset(row), value);
    }
  }
}
