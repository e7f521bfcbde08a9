package org.fliess.simulation.internal.recording;

import java.util.Arrays;
import java.util.List;
import org.fliess.algebra.Word;
import org.fliess.model.internal.tape.Folding;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Span;
import org.fliess.model.internal.tape.Tape;

/**
 * The iterated integrals at one sample from those at the last, as sums and products on a tape.
 * Between two samples each integral is a polynomial in time, so this is exact for the held input.
 *
 * <p>State j of the tape is integral j at the earlier sample. Inputs 2i and 2i + 1 are the earlier
 * and the later sample of letter i; for x0 they are the times.
 */
final class ChenUpdate {
  private final Folding folding = new Folding();
  final Tape tape = folding.tape;

  /** The node of each integral at the two samples. */
  final int[] before;

  final int[] after;

  private final Span span;

  /** Each word comes after its suffixes. */
  ChenUpdate(List<Word> words, boolean linear, Span span) {
    this.span = span;
    before = new int[words.size()];
    after = new int[words.size()];
    int zero = folding.number(0, span);
    int length = change(0);
    // By integral, the coefficients of the powers of the share of the interval that has passed.
    int[][] polynomials = new int[words.size()][];
    for (int j = 0; j < after.length; j++) {
      Word word = words.get(j);
      int letter = word.letter(0);
      int level = letter == 0 ? length : times(length, tape.leaf(Op.INPUT, 2 * letter, span));
      int slope = letter == 0 || !linear ? zero : times(length, change(letter));
      int[] inner =
          word.length() == 1
              ? new int[] {folding.number(1, span)}
              : polynomials[words.indexOf(word.subword(1, word.length()))];
      int[] outer = new int[inner.length + (slope == zero ? 1 : 2)];
      int increase = zero;
      for (int k = outer.length - 1; k > 0; k--) {
        int share = folding.number(1.0 / k, span);
        outer[k] =
            plus(
                k > inner.length ? zero : times(times(level, share), inner[k - 1]),
                k < 2 ? zero : times(times(slope, share), inner[k - 2]));
        increase = plus(increase, outer[k]);
      }
      outer[0] = tape.leaf(Op.STATE, j, span);
      polynomials[j] = outer;
      before[j] = outer[0];
      after[j] = plus(outer[0], increase);
    }
  }

  /** The nodes that the integrals from one up to, but without, another need. */
  int nodes(int from, int to) {
    int count = 0;
    for (boolean needed : tape.needed(Arrays.copyOfRange(after, from, to))) {
      count += needed ? 1 : 0;
    }
    return count;
  }

  private int change(int letter) {
    int later = tape.leaf(Op.INPUT, 2 * letter + 1, span);
    return folding.apply(Op.SUBTRACT, later, tape.leaf(Op.INPUT, 2 * letter, span), span);
  }

  private int plus(int a, int b) {
    return folding.apply(Op.ADD, a, b, span);
  }

  private int times(int a, int b) {
    return folding.apply(Op.MULTIPLY, a, b, span);
  }
}
