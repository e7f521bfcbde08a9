package org.fliess.evaluation.internal.generated;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.fliess.evaluation.internal.program.ChenProgram;
import org.fliess.evaluation.internal.program.RowLayout;
import org.jspecify.annotations.Nullable;

/**
 * Writes a {@link ChenProgram} one word length at a time. The words of length k need H(s, k − |s|)
 * of their suffixes s and no other partial sums, so each of those is used at once, and stays in a
 * register. Only the integrals themselves are stored.
 */
final class LevelWriter {
  /**
   * The stages that update the words of one length, and those words as {@link Loops} lists them.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Level(RowPass[] stages, int[] sums) {}

  /** H(a s, m), from the offsets of E_as and of d_a, and from H(s, m + 1) unless that is 1. */
  private static final class Partial {
    final int integral;
    final int input;
    final int m;
    final int length;
    final @Nullable Partial inner;

    Partial(int integral, int input, int m, @Nullable Partial inner) {
      this.integral = integral;
      this.input = input;
      this.m = m;
      this.inner = inner;
      length = inner == null ? 1 : inner.length + 1;
    }
  }

  private final RowSpace workspace;
  private final boolean across;
  private final List<RowPass> stages = new ArrayList<>();
  private final List<Integer> sums = new ArrayList<>();
  private final Map<Partial, Integer> partials = new HashMap<>();
  private StraightLine line = new StraightLine();

  private LevelWriter(RowSpace workspace, boolean across) {
    this.across = across;
    this.workspace = workspace;
  }

  /** The levels in order. They also fill the {@code held} rows, and the kept rows are moved. */
  static List<Level> write(
      ChenProgram program, Set<Integer> held, RowSpace workspace, boolean across) {
    Map<Integer, LevelWriter> levels = new TreeMap<>();
    Map<Integer, Partial> inRow = new HashMap<>();
    int[] code = program.code;
    for (int op = 0; op < code.length; op = ChenProgram.next(code, op)) {
      int integral = workspace.take();
      int input = workspace.offset(code[op + ChenProgram.INPUT]);
      int source = code[op + ChenProgram.SOURCE];
      Partial word = new Partial(integral, input, 0, inRow.get(source));
      levels
          .computeIfAbsent(word.length, key -> new LevelWriter(workspace, across))
          .runningSum(word, source, code[op + ChenProgram.STATE]);
      if (code[op + ChenProgram.KEPT] != RowLayout.SPARE) {
        workspace.move(code[op + ChenProgram.KEPT], integral + workspace.lanes);
      }
      for (int m = 1, at = op + ChenProgram.PARTIALS; m <= code[op + ChenProgram.HEIGHT]; m++) {
        Partial partial = new Partial(integral, input, m, inRow.get(code[at++]));
        int target = code[at++];
        inRow.put(target, partial);
        if (held.contains(target)) {
          levels
              .computeIfAbsent(word.length + 1, key -> new LevelWriter(workspace, across))
              .hold(partial, target);
        }
      }
    }
    return levels.values().stream().map(LevelWriter::finish).toList();
  }

  private void runningSum(Partial word, int sourceRow, int slot) {
    int source = word.inner != null ? value(word.inner) : line.load(workspace.offset(sourceRow));
    int input = line.load(word.input);
    line.store(
        word.integral + workspace.lanes,
        across
            ? line.multiplyAdd(input, source, line.load(word.integral))
            : line.multiply(input, source));
    sums.add(word.integral);
    sums.add(slot);
    if (line.isFull()) {
      flush();
    }
  }

  private void hold(Partial partial, int row) {
    line.store(workspace.offset(row), value(partial));
    if (line.isFull()) {
      flush();
    }
  }

  private int value(@Nullable Partial partial) {
    if (partial == null) {
      return line.constant(1);
    }
    Integer value = partials.get(partial);
    if (value == null) {
      int inner = value(partial.inner);
      int share = line.scale(line.load(partial.input), ChenProgram.reciprocal(partial.m + 1));
      value = line.multiplyAdd(share, inner, line.load(partial.integral));
      partials.put(partial, value);
    }
    return value;
  }

  private void flush() {
    if (!line.isEmpty()) {
      stages.add(line.finish(workspace));
      line = new StraightLine();
      partials.clear();
    }
  }

  private Level finish() {
    flush();
    return new Level(
        stages.toArray(RowPass[]::new), sums.stream().mapToInt(Integer::intValue).toArray());
  }
}
