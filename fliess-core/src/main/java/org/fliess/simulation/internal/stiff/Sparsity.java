package org.fliess.simulation.internal.stiff;

import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.stream.IntStream;
import org.fliess.internal.Lazy;
import org.fliess.internal.numeric.EliminationOrder;
import org.fliess.simulation.internal.program.FlatProgram;

/**
 * Where the Jacobian of a large model has entries, and how to find them in a few passes. Columns
 * that share no row have one colour, and one pass forward gives them all (Curtis, Powell and Reid).
 * A long row, such as that of a mean, would need a colour for each of its entries, and gets a pass
 * backward instead. Thread-safe.
 */
final class Sparsity {
  /** A Jacobian with more entries is not made. */
  static final int MOST_ENTRIES = 2_000_000;

  /** With this share of its entries, a matrix is quicker and smaller as a full one. */
  private static final double FULL = 0.25;

  private static final Map<FlatProgram, Sparsity> KNOWN =
      Collections.synchronizedMap(new WeakHashMap<>());

  final ChainRule chain;

  /** For each column its rows, rising, with the diagonal. None if there are too many. */
  final int[][] rows;

  final int entries;

  /** The columns of each colour. */
  final int[][] colours;

  final int[] longRows;
  final boolean[] isLong;
  final Lazy<int[]> order = new Lazy<>(this::eliminationOrder);

  static Sparsity of(FlatProgram program, int states) {
    return KNOWN.computeIfAbsent(program, unused -> new Sparsity(new ChainRule(program, states)));
  }

  private Sparsity(ChainRule chain) {
    this.chain = chain;
    int[][] columns = chain.dependences(MOST_ENTRIES);
    int n = columns.length;
    int count = Arrays.stream(columns).mapToInt(row -> row.length).sum();
    if (count > FULL * n * n) {
      Arrays.fill(columns, IntStream.range(0, n).toArray());
      rows = columns;
      entries = n * n;
    } else {
      rows = transposed(columns, n);
      entries = count;
    }
    longRows = IntStream.range(0, n).filter(i -> columns[i].length > 2 * Math.sqrt(n)).toArray();
    isLong = new boolean[n];
    for (int i : longRows) {
      isLong[i] = true;
    }
    colours = longRows.length == n ? new int[0][] : colours(columns);
  }

  boolean isTooLarge() {
    return rows.length == 0;
  }

  boolean isFull() {
    return entries == (long) rows.length * rows.length;
  }

  int passes() {
    return colours.length + longRows.length;
  }

  /** Each column takes the first colour that none beside it has. */
  private int[][] colours(int[][] columns) {
    int n = rows.length;
    int[][] colourOf = new int[n][1];
    int[] takenFor = new int[n];
    int count = 0;
    for (int j = 0; j < n; j++) {
      for (int i : rows[j]) {
        for (int k = isLong[i] ? -1 : columns[i].length - 1; k >= 0; k--) {
          if (columns[i][k] < j) {
            takenFor[colourOf[columns[i][k]][0]] = j + 1;
          }
        }
      }
      while (takenFor[colourOf[j][0]] == j + 1) {
        colourOf[j][0]++;
      }
      count = Math.max(count, colourOf[j][0] + 1);
    }
    return transposed(colourOf, count);
  }

  private int[] eliminationOrder() {
    int[] columns = new int[entries];
    for (int j = 0, from = 0; j < rows.length; from += rows[j++].length) {
      Arrays.fill(columns, from, from + rows[j].length, j);
    }
    return EliminationOrder.of(
        rows.length, Arrays.stream(rows).flatMapToInt(Arrays::stream).toArray(), columns);
  }

  /** For each number below a bound, the lists that hold it. */
  private static int[][] transposed(int[][] lists, int bound) {
    int[] left = new int[bound];
    Arrays.stream(lists).flatMapToInt(Arrays::stream).forEach(member -> left[member]++);
    int[][] holders = new int[bound][];
    Arrays.setAll(holders, member -> new int[left[member]]);
    for (int list = lists.length - 1; list >= 0; list--) {
      for (int member : lists[list]) {
        holders[member][--left[member]] = list;
      }
    }
    return holders;
  }
}
