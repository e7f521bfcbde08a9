package org.fliess.internal.numeric;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * An order of the columns of a sparse matrix that keeps its factors sparse. It makes the matrix
 * block upper triangular, so that the sections of a cascade are solved one by one and each to its
 * own precision. Within a block, the column with the fewest neighbours comes next.
 */
public final class EliminationOrder {
  /** Once every column has this many neighbours, the rest is as good as dense. */
  private static final int DENSE = 100;

  private EliminationOrder() {}

  /** For a square matrix with entries at these rows and columns. */
  public static int[] of(int n, int[] rows, int[] columns) {
    List<Set<Integer>> rowsOf = sets(n);
    for (int k = 0; k < rows.length; k++) {
      rowsOf.get(columns[k]).add(rows[k]);
    }
    int[] block = blocks(rowsOf);
    List<Set<Integer>> neighbours = sets(n);
    for (int k = 0; k < rows.length; k++) {
      if (rows[k] != columns[k] && block[rows[k]] == block[columns[k]]) {
        neighbours.get(rows[k]).add(columns[k]);
        neighbours.get(columns[k]).add(rows[k]);
      }
    }
    int[] turn = turns(neighbours);
    return IntStream.range(0, n)
        .boxed()
        .sorted((i, j) -> block[i] != block[j] ? block[i] - block[j] : turn[i] - turn[j])
        .mapToInt(i -> i)
        .toArray();
  }

  /** By column, the number of its group, which is after those that it leads to. */
  private static int[] blocks(List<Set<Integer>> edges) {
    int[][] next = new int[edges.size()][];
    Arrays.setAll(next, i -> edges.get(i).stream().mapToInt(j -> j).toArray());
    List<int[]> groups = StrongComponents.of(next);
    int[] block = new int[next.length];
    for (int k = 0; k < groups.size(); k++) {
      for (int column : groups.get(k)) {
        block[column] = k;
      }
    }
    return block;
  }

  /** Minimum degree: eliminating a column makes all its neighbours each other's. */
  private static int[] turns(List<Set<Integer>> neighbours) {
    int n = neighbours.size();
    TreeSet<Long> waiting = new TreeSet<>();
    IntStream.range(0, n).forEach(i -> waiting.add((long) neighbours.get(i).size() * n + i));
    int[] turn = new int[n];
    boolean dense = false;
    for (int k = 0; k < n; k++) {
      int i = (int) (waiting.first() % n);
      waiting.remove(waiting.first());
      turn[i] = k;
      dense |= neighbours.get(i).size() > DENSE;
      for (int j : dense ? Set.<Integer>of() : neighbours.get(i)) {
        Set<Integer> others = neighbours.get(j);
        waiting.remove((long) others.size() * n + j);
        others.addAll(neighbours.get(i));
        others.remove(i);
        others.remove(j);
        waiting.add((long) others.size() * n + j);
      }
    }
    return turn;
  }

  private static List<Set<Integer>> sets(int n) {
    List<Set<Integer>> sets = new ArrayList<>();
    IntStream.range(0, n).forEach(i -> sets.add(new HashSet<>()));
    return sets;
  }
}
