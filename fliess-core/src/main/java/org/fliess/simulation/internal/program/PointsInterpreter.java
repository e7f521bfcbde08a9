package org.fliess.simulation.internal.program;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Works out a large program's results at five points side by side, to the same bits as {@link
 * Interpreter}. Each instruction is read once for all of them. It has an array of its own without
 * the Taylor coefficients, whose cells are used again, so that it stays in the processor's caches.
 * For one thread.
 */
public final class PointsInterpreter {
  public static final int POINTS = 5;

  /** The values' instructions, with cells for slots. The states have the first cells. */
  private final int[] list;

  private final int[] results;

  /** Pairs of a slot and its cell, for the constants, the time and the inputs. */
  private final int[] given;

  private final double[] cells;

  public PointsInterpreter(FlatProgram program) {
    list = program.code.values().clone();
    Cells layout = new Cells(program);
    for (int i = 0; i < list.length; i += Code.VALUE_WIDTH) {
      int a = list[i + 2];
      int b = list[i + 3];
      boolean pair = list[i] == Code.SINE_AND_COSINE;
      list[i + 2] = layout.read(a);
      list[i + 3] = pair ? layout.write(b) : layout.read(b);
      list[i + 1] = layout.write(list[i + 1]);
      layout.release(a, i);
      layout.release(b, i);
    }
    results = Arrays.stream(program.results).map(layout::read).toArray();
    given = layout.given.build().toArray();
    cells = new double[layout.size];
  }

  /** Whether a program is too large for bytecode, and reads no array, which the cells lack. */
  public static boolean suits(FlatProgram program) {
    int[] list = program.code.values();
    return program.kernels().isTooLarge()
        && IntStream.range(0, list.length / Code.VALUE_WIDTH)
            .noneMatch(i -> Code.readsArray(list[i * Code.VALUE_WIDTH]));
  }

  /** Takes all but the states of one point from an array of the program. */
  public void setGiven(int point, double[] w) {
    for (int i = 0; i < given.length; i += 2) {
      cells[given[i + 1] + point] = w[given[i]];
    }
  }

  /** The results by point, where the states are a start plus each point's changes. */
  public void evaluate(double[] start, double[][] changes, double[][] into) {
    for (int point = 0; point < POINTS; point++) {
      double[] change = changes[point];
      for (int i = 0; i < start.length; i++) {
        cells[POINTS * i + point] = start[i] + change[i];
      }
    }
    run(list, cells);
    for (int point = 0; point < POINTS; point++) {
      double[] row = into[point];
      for (int i = 0; i < results.length; i++) {
        row[i] = cells[results[i] + point];
      }
    }
  }

  private static void run(int[] list, double[] w) {
    for (int i = 0; i < list.length; i += Code.VALUE_WIDTH) {
      int f = list[i + 1];
      int a = list[i + 2];
      int b = list[i + 3];
      switch (list[i]) {
        case Code.ADD -> {
          for (int p = 0; p < POINTS; p++) {
            w[f + p] = w[a + p] + w[b + p];
          }
        }
        case Code.SUBTRACT -> {
          for (int p = 0; p < POINTS; p++) {
            w[f + p] = w[a + p] - w[b + p];
          }
        }
        case Code.MULTIPLY -> {
          for (int p = 0; p < POINTS; p++) {
            w[f + p] = w[a + p] * w[b + p];
          }
        }
        case Code.SINE_AND_COSINE -> {
          for (int p = 0; p < POINTS; p++) {
            Circular.sineAndCosine(w[a + p], w, f + p, b + p);
          }
        }
        default -> {
          for (int p = 0; p < POINTS; p++) {
            w[f + p] = Interpreter.apply(list[i], w[a + p], w[b + p]);
          }
        }
      }
    }
  }

  /** Gives each slot its cells, for as long as its value is needed. */
  private static final class Cells {
    private static final int NEVER = Integer.MAX_VALUE;

    final IntStream.Builder given = IntStream.builder();
    int size;

    /** By slot: its first cell or -1, and the instruction after which that is free. */
    private final int[] cellOf;

    private final int[] lastUse;
    private final int[] free;
    private int freeCount;

    Cells(FlatProgram program) {
      int[] list = program.code.values();
      cellOf = new int[program.slots()];
      Arrays.fill(cellOf, -1);
      lastUse = new int[program.slots()];
      free = new int[list.length / 2];
      for (int i = 0; i < list.length; i += Code.VALUE_WIDTH) {
        lastUse[list[i + 2]] = i;
        lastUse[list[i + 3]] = i;
      }
      for (int slot : program.results) {
        lastUse[slot] = NEVER;
      }
      for (int i = 0; i < program.states; i++) {
        keep(program.row(i));
      }
    }

    int read(int slot) {
      if (cellOf[slot] < 0) {
        keep(slot);
        given.add(slot).add(cellOf[slot]);
      }
      return cellOf[slot];
    }

    int write(int slot) {
      cellOf[slot] = freeCount > 0 ? free[--freeCount] : fresh();
      return cellOf[slot];
    }

    void release(int slot, int instruction) {
      if (lastUse[slot] == instruction) {
        lastUse[slot] = NEVER;
        free[freeCount++] = cellOf[slot];
      }
    }

    private void keep(int slot) {
      cellOf[slot] = fresh();
      lastUse[slot] = NEVER;
    }

    private int fresh() {
      size += POINTS;
      return size - POINTS;
    }
  }
}
