package org.fliess.simulation.internal.sweep;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.fliess.simulation.internal.program.Code;

/**
 * A stage in which a product is worked out by the one instruction that uses it, so that it is not
 * stored and loaded again. The product is still rounded. Instructions of the kinds here are (kind,
 * result, a, b, c).
 */
final class FusedStage {
  static final int PRODUCT_TIMES = 5;
  static final int PRODUCT_PLUS = 6;
  static final int PRODUCT_MINUS = 7;

  /** c − a b. */
  static final int MINUS_PRODUCT = 8;

  private FusedStage() {}

  static int[][] all(Code code) {
    return IntStream.range(0, code.order())
        .mapToObj(k -> of(code.stage(k), code.firstScratch()))
        .toArray(int[][]::new);
  }

  private static int[] of(int[] stage, int firstScratch) {
    List<int[]> list = new ArrayList<>();
    for (int i = 0; i < stage.length; i += Code.STAGE_WIDTH) {
      list.add(Arrays.copyOfRange(stage, i, i + Code.STAGE_WIDTH));
    }
    for (int i = 0; i < list.size(); i++) {
      int[] product = list.get(i);
      int user = product[0] == Code.MULTIPLY ? onlyUser(list, i, firstScratch) : -1;
      if (user >= 0) {
        list.set(user, fuse(product, list.get(user)));
        list.remove(i--);
      }
    }
    return list.stream().flatMapToInt(Arrays::stream).toArray();
  }

  /** The plain instruction that alone needs a product, while its factors are unchanged; or -1. */
  private static int onlyUser(List<int[]> list, int index, int firstScratch) {
    int[] product = list.get(index);
    int slot = product[1];
    int user = -1;
    for (int i = index + 1; i < list.size(); i++) {
      int[] next = list.get(i);
      if (reads(next, slot)) {
        if (user >= 0 || next[0] > Code.MULTIPLY || next[2] == next[3]) {
          return -1;
        }
        user = i;
      }
      if (next[1] == slot) {
        return user;
      } else if (user < 0 && (next[1] == product[2] || next[1] == product[3])) {
        return -1;
      }
    }
    return slot >= firstScratch ? user : -1;
  }

  private static boolean reads(int[] instruction, int slot) {
    int a = instruction[2];
    int b = instruction[3];
    if (instruction[0] == Code.CONVOLVE || instruction[0] == Code.SQUARE) {
      int count = instruction[4];
      return (a <= slot && slot < a + count) || (b - count < slot && slot <= b);
    }
    return a == slot || b == slot || (instruction[0] > Code.SQUARE && instruction[4] == slot);
  }

  private static int[] fuse(int[] product, int[] user) {
    boolean first = user[2] == product[1];
    int kind =
        switch (user[0]) {
          case Code.MULTIPLY -> PRODUCT_TIMES;
          case Code.ADD -> PRODUCT_PLUS;
          default -> first ? PRODUCT_MINUS : MINUS_PRODUCT;
        };
    return new int[] {kind, user[1], product[2], product[3], user[first ? 3 : 2], 0};
  }
}
