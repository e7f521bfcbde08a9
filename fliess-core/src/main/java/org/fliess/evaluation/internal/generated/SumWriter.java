package org.fliess.evaluation.internal.generated;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.fliess.evaluation.internal.program.RowProgram;

/**
 * Writes the stages for a program of sums. Long sums of the same rows are done first, as a matrix
 * product. The rest is straight-line code, in which the inner sums of a Horner scheme stay in
 * registers. Each sum still adds its terms in the program's order.
 */
final class SumWriter {
  /** From this many terms on, a loop costs little beside the arithmetic. */
  private static final int LONG = 8;

  private final RowProgram program;
  private final int[] code;
  private final RowSpace workspace;
  private final Loops loops;
  private final List<RowPass> stages = new ArrayList<>();

  /** For each sum, where its constant is among the program's numbers. */
  private final Map<Integer, Integer> numbers = new HashMap<>();

  /** For each long sum, the offset at which it stands without its products of rows. */
  private final Map<Integer, Integer> linearParts = new HashMap<>();

  /** The rows that are in registers and not yet in memory. */
  private final Map<Integer, Integer> pending = new LinkedHashMap<>();

  private StraightLine line = new StraightLine();

  private SumWriter(RowProgram program, RowSpace workspace, Loops loops) {
    this.program = program;
    this.workspace = workspace;
    this.loops = loops;
    code = program.code;
  }

  /** The stages that fill the rows which are results. Any other row must be read just once. */
  static List<RowPass> write(
      RowProgram program, IntPredicate isResult, RowSpace workspace, Loops loops) {
    SumWriter writer = new SumWriter(program, workspace, loops);
    List<Integer> sums = new ArrayList<>();
    for (int op = 0, number = 0; op < program.code.length; op = program.next(op)) {
      if (program.code[op] == RowProgram.SUM) {
        sums.add(op);
        writer.numbers.put(op, number);
        number += 1 + program.code[op + 2];
      } else {
        writer.write(sums, isResult);
        sums.clear();
        writer.absolute(program.code[op + 1], program.code[op + 2]);
      }
    }
    writer.write(sums, isResult);
    return writer.stages;
  }

  private void absolute(int first, int count) {
    int[] offsets = IntStream.range(first, first + count).map(workspace::offset).toArray();
    Loops shared = loops;
    stages.add((rows, base) -> shared.absolute(offsets, rows, base));
  }

  private void write(List<Integer> sums, IntPredicate isResult) {
    Map<List<Integer>, List<Integer>> byRows = new LinkedHashMap<>();
    for (int op : sums) {
      if (code[op + 2] >= LONG) {
        byRows.computeIfAbsent(terms(op), key -> new ArrayList<>()).add(op);
      }
    }
    byRows.forEach(
        (terms, group) -> {
          for (int i = 0; i < group.size(); i += Loops.TILE) {
            List<Integer> tile = group.subList(i, Math.min(group.size(), i + Loops.TILE));
            if (tile.size() == Loops.TILE) {
              product(terms, tile, isResult);
            } else {
              tile.forEach(op -> product(terms, List.of(op), isResult));
            }
          }
        });
    for (int op : sums) {
      sum(op, isResult.test(code[op + 1]));
    }
    flush();
  }

  /** The offsets of the rows that a sum scales. */
  private List<Integer> terms(int op) {
    List<Integer> offsets = new ArrayList<>();
    for (int i = 0; i < code[op + 2]; i++) {
      offsets.add(workspace.offset(code[op + RowProgram.TERMS + i]));
    }
    return offsets;
  }

  private void product(List<Integer> terms, List<Integer> tile, IntPredicate isResult) {
    int count = tile.size();
    int[] offsets = new int[count + terms.size()];
    double[] table = new double[count * (1 + terms.size())];
    for (int k = 0; k < count; k++) {
      int target = code[tile.get(k) + 1];
      offsets[k] = isResult.test(target) ? workspace.offset(target) : workspace.take();
      linearParts.put(tile.get(k), offsets[k]);
      for (int i = 0; i <= terms.size(); i++) {
        table[i * count + k] = number(tile.get(k), i);
      }
    }
    for (int i = 0; i < terms.size(); i++) {
      offsets[count + i] = terms.get(i);
    }
    Loops shared = loops;
    stages.add(
        count == 1
            ? (rows, base) -> shared.dotProduct(offsets, table, rows, base)
            : (rows, base) -> shared.matrixProduct(offsets, table, rows, base));
  }

  private double number(int op, int index) {
    return program.numbers[numbers.getOrDefault(op, 0) + index];
  }

  private void sum(int op, boolean isResult) {
    int target = code[op + 1];
    int terms = code[op + 2];
    Integer linearPart = linearParts.get(op);
    if (isResult && linearPart != null && code[op + 3] == 0) {
      return; // The matrix product has put all of it in its row.
    }
    int sum = linearPart != null ? line.load(linearPart) : line.constant(number(op, 0));
    for (int i = 0; linearPart == null && i < terms; i++) {
      sum =
          line.multiplyAdd(
              line.constant(number(op, 1 + i)), read(code[op + RowProgram.TERMS + i]), sum);
    }
    for (int at = op + RowProgram.TERMS + terms; at < program.next(op); at += 2) {
      if (line.isFull()) {
        pending.put(target, sum);
        flush();
        sum = read(target);
      }
      sum = line.multiplyAdd(read(code[at]), read(code[at + 1]), sum);
    }
    if (isResult) {
      store(target, sum);
    } else {
      pending.put(target, sum);
    }
    if (line.isFull()) {
      flush();
    }
  }

  private void flush() {
    pending.forEach(this::store);
    pending.clear();
    if (!line.isEmpty()) {
      stages.add(line.finish(workspace));
      line = new StraightLine();
    }
  }

  private int read(int row) {
    Integer value = pending.remove(row);
    return value != null ? value : line.load(workspace.offset(row));
  }

  private void store(int row, int value) {
    line.store(workspace.offset(row), value);
  }
}
