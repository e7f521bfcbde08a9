package org.fliess.internal.numeric;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/** The groups of a directed graph in which each vertex leads to each other one (Tarjan, 1972). */
public final class StrongComponents {
  private StrongComponents() {}

  /** The vertices of each group. A group comes after those that it leads to. */
  public static List<int[]> of(int[][] next) {
    int n = next.length;
    List<int[]> groups = new ArrayList<>();
    boolean[] placed = new boolean[n];
    int[] found = new int[n];
    int[] low = new int[n];
    int[] tried = new int[n];
    Deque<Integer> path = new ArrayDeque<>();
    Deque<Integer> open = new ArrayDeque<>();
    int clock = 0;
    for (int root = 0; root < n; root++) {
      if (found[root] == 0) {
        path.push(root);
      }
      while (!path.isEmpty()) {
        int i = path.getFirst();
        if (found[i] == 0) {
          found[i] = ++clock;
          low[i] = clock;
          open.push(i);
        }
        if (tried[i] == next[i].length) {
          path.pop();
          if (low[i] == found[i]) {
            IntStream.Builder group = IntStream.builder();
            while (!placed[i]) {
              placed[open.getFirst()] = true;
              group.add(open.pop());
            }
            groups.add(group.build().sorted().toArray());
          }
        } else if (found[next[i][tried[i]]] == 0) {
          path.push(next[i][tried[i]]);
        } else {
          int j = next[i][tried[i]++];
          low[i] = placed[j] ? low[i] : Math.min(low[i], low[j]);
        }
      }
    }
    return groups;
  }
}
