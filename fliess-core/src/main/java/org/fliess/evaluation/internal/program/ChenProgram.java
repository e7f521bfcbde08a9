package org.fliess.evaluation.internal.program;

import java.util.Arrays;
import org.fliess.Limit;
import org.fliess.evaluation.internal.expansion.Integrals;
import org.fliess.evaluation.internal.expansion.TopDegreeSum;

/**
 * Chen's identity for one step, in Horner form, as a flat program.
 *
 * <p>With increments d, let H(1, m) = 1 and H(a s, m) = E_as + d_a / (m + 1) · H(s, m + 1). Then
 * E_w after the step is H(w, 0). H(s, m) serves every word that has m letters before the suffix s,
 * so each integral costs one running sum and one multiply-add for each m up to its height. The
 * suffix tree is walked depth first, so that the H rows form a short stack.
 */
public final class ChenProgram {
  // The fields of an operation, which updates one word a s.
  /** The row of d_a. */
  public static final int INPUT = 0;

  /** The row of H(s, 1). */
  public static final int SOURCE = 1;

  /** The row for E_as after each step, or the spare row if no output needs it. */
  public static final int KEPT = 2;

  /** The word's node, and so its place in the state. */
  public static final int STATE = 3;

  public static final int HEIGHT = 4;

  /**
   * For each m from 1 to the height, the rows of H(s, m + 1) and of H(a s, m). They are listed
   * although they are consecutive: on Java 17, C2 can fail on a loop that steps through rows.
   */
  public static final int PARTIALS = 5;

  private static final double[] RECIPROCALS = new double[(int) Limit.DEPTH.maximum() + 2];

  static {
    for (int m = 1; m < RECIPROCALS.length; m++) {
      RECIPROCALS[m] = 1.0 / m;
    }
  }

  /** 1/m from a table, which is faster than dividing. */
  public static double reciprocal(int m) {
    return RECIPROCALS[m];
  }

  public final int[] code;

  /** The first row that the program does not use. */
  public final int end;

  private ChenProgram(int[] code, int end) {
    this.code = code;
    this.end = end;
  }

  /** Every integral. With {@code reuse} off, each H row is still there after the block. */
  public static ChenProgram of(
      Integrals integrals, RowLayout layout, int firstScratch, boolean reuse) {
    int size = integrals.size();
    return walk(
        integrals, layout, integrals.wanted, new boolean[size], new int[size], firstScratch, reuse);
  }

  /**
   * The integrals that the top-degree sums leave. A node's H(s, 1) goes to its row in {@code held},
   * unless that is 0.
   */
  public static ChenProgram of(
      Integrals integrals, RowLayout layout, TopDegreeSum fold, int[] held, int firstScratch) {
    return walk(integrals, layout, fold.wanted, fold.folded, held, firstScratch, true);
  }

  /** Running sums of the first scratch rows, each times a letter's input, to the last kept rows. */
  public static ChenProgram ofMixes(int[] letters, RowLayout layout, int firstState) {
    int[] code = new int[letters.length * PARTIALS];
    for (int i = 0, op = 0; i < letters.length; i++, op += PARTIALS) {
      code[op + INPUT] = RowLayout.increments(letters[i]);
      code[op + SOURCE] = layout.firstScratch() + i;
      code[op + KEPT] = layout.firstChannel() - letters.length + i;
      code[op + STATE] = firstState + i;
    }
    return new ChenProgram(code, layout.firstScratch() + letters.length);
  }

  private static ChenProgram walk(
      Integrals integrals,
      RowLayout layout,
      int[] wanted,
      boolean[] omitted,
      int[] held,
      int firstScratch,
      boolean reuse) {
    int size = integrals.size();
    int[] heights = integrals.heights();
    int[] kept = new int[size];
    Arrays.fill(kept, RowLayout.SPARE);
    for (int i = 0; i < wanted.length && wanted[i] < size; i++) {
      kept[wanted[i]] = layout.firstKept() + i;
    }
    int[] firstChild = new int[size];
    int[] sibling = new int[size];
    int length = 0;
    for (int node = size - 1; node > 0; node--) {
      if (!omitted[node]) {
        sibling[node] = firstChild[integrals.source[node]];
        firstChild[integrals.source[node]] = node;
        length += PARTIALS + 2 * heights[node];
      }
    }
    int[] code = new int[length];
    int[] targets = new int[size];
    int top = firstScratch;
    int node = firstChild[0];
    for (int op = 0; op < code.length; op = next(code, op)) {
      int parent = integrals.source[node];
      if (!reuse) {
        targets[node] = top;
      } else if (parent == 0) {
        targets[node] = firstScratch;
      } else {
        // The last child may overwrite its parent: it writes each row after reading it.
        targets[node] = targets[parent] + (sibling[node] == 0 ? 0 : heights[parent]);
      }
      top = Math.max(top, targets[node] + heights[node]);
      code[op + INPUT] = RowLayout.increments(integrals.letter[node]);
      code[op + SOURCE] =
          parent == 0 ? RowLayout.ONES : held[parent] != 0 ? held[parent] : targets[parent];
      for (int m = 1, at = op + PARTIALS; m <= heights[node]; m++) {
        code[at++] = parent == 0 ? RowLayout.ONES : targets[parent] + m;
        code[at++] = m == 1 && held[node] != 0 ? held[node] : targets[node] + m - 1;
      }
      code[op + HEIGHT] = heights[node];
      code[op + KEPT] = kept[node];
      code[op + STATE] = node;
      if (firstChild[node] != 0) {
        node = firstChild[node];
      } else {
        while (node != 0 && sibling[node] == 0) {
          node = integrals.source[node];
        }
        node = sibling[node];
      }
    }
    return new ChenProgram(code, top);
  }

  /** Where the operation after the one at {@code op} starts. */
  public static int next(int[] code, int op) {
    return op + PARTIALS + 2 * code[op + HEIGHT];
  }
}
