package org.fliess.evaluation.internal.generated;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Where generated code keeps its rows: the kernel's stay in place, and its own come after them. */
final class RowSpace {
  private static final double[] NO_ROWS = {};

  final int lanes;
  final int width;

  /** The methods that were written for these rows. */
  final List<RowPass> generated = new ArrayList<>();

  private final Map<Integer, Integer> moved = new HashMap<>();
  private int end;

  RowSpace(int lanes, int width, int rows) {
    this.lanes = lanes;
    this.width = width;
    end = rows * width;
  }

  /** The offset of one of the programs' rows. */
  int offset(int row) {
    return moved.getOrDefault(row, row * width);
  }

  void move(int row, int offset) {
    moved.put(row, offset);
  }

  /**
   * The offset of new room for a row and one vector more, which also spreads rows over the cache.
   */
  int take() {
    return take(width / lanes + 1);
  }

  /** The offset of new room for this many vectors. */
  int take(int vectors) {
    end += vectors * lanes;
    return end - vectors * lanes;
  }

  void nudge() {
    for (RowPass pass : generated) {
      pass.run(NO_ROWS, -1);
    }
  }

  int size() {
    return end;
  }
}
