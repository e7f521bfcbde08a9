package org.fliess.simulation.internal.program;

import java.util.ArrayList;
import java.util.List;

/**
 * A stretch of a list of instructions: a body that comes so many times, with each of its slots
 * moved on by the same amount each time. The cells of a rod give such stretches, and generated code
 * has one loop for each. Positions are those in the list's array.
 */
record Repeat(int from, int length, int times) {
  /** The instructions of the longest body that is looked for. */
  private static final int LONGEST = 200;

  /** A loop has at least so many rounds. */
  private static final int FEWEST = 8;

  /** What a stretch adds to the code besides its body, in instructions. */
  private static final int OVERHEAD = 30;

  /** A whole list without loops. */
  static List<Repeat> none(int[] list) {
    return List.of(new Repeat(0, list.length, 1));
  }

  /** A list as loops, and the stretches between them. */
  static List<Repeat> in(int[] list, int width) {
    List<Repeat> all = new ArrayList<>();
    int plain = 0;
    for (int at = 0; at < list.length; ) {
      Repeat best = new Repeat(at, width, 1);
      for (int length = width;
          length <= LONGEST * width && at + FEWEST * length <= list.length;
          length += width) {
        // A multiple of a body that has been found would only go over the same ground.
        int times =
            best.times > 1 && length % best.length == 0 && FEWEST * length < best.size()
                ? 0
                : times(list, width, at, length);
        best =
            times >= FEWEST && times * length > best.size() ? new Repeat(at, length, times) : best;
      }
      if (best.times > 1) {
        all.add(new Repeat(plain, at - plain, 1));
        all.add(best);
        plain = at + best.size();
      }
      at += best.size();
    }
    all.add(new Repeat(plain, list.length - plain, 1));
    return all.stream().filter(repeat -> repeat.length > 0).toList();
  }

  /** The multiplications and additions that are written for some stretches of a list. */
  static long work(List<Repeat> all, int[] list, int width) {
    long work = 0;
    for (Repeat repeat : all) {
      work += OVERHEAD;
      for (int i = repeat.from; i < repeat.from + repeat.length; i += width) {
        work += width == Code.STAGE_WIDTH ? Math.max(1, list[i + 4]) : 1;
      }
    }
    return work;
  }

  private int size() {
    return length * times;
  }

  private static int times(int[] list, int width, int at, int length) {
    int i = at;
    while (i + 2 * length < list.length && goesOn(list, width, i, length)) {
      i += width;
    }
    return i - at < length ? 1 : (i - at) / length + 2;
  }

  /** Whether an instruction comes twice more, with the same operation and count, and even steps. */
  private static boolean goesOn(int[] list, int width, int at, int length) {
    for (int i = at; i < at + width; i++) {
      int step = list[i + length] - list[i];
      boolean isSlot = i != at && i != at + 4;
      if (list[i + 2 * length] - list[i + length] != step || (!isSlot && step != 0)) {
        return false;
      }
    }
    return true;
  }
}
