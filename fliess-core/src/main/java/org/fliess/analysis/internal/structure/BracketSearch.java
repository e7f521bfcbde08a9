package org.fliess.analysis.internal.structure;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.fliess.algebra.Word;
import org.fliess.lyndon.internal.Brackets;
import org.fliess.model.internal.rank.Arithmetic.Scalar;
import org.fliess.model.internal.rank.Echelon;
import org.fliess.model.internal.rank.SmoothModel;
import org.fliess.model.internal.rank.Spans;
import org.fliess.model.internal.tape.Derivatives;
import org.fliess.model.internal.tape.Formulas;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Tape;

/**
 * The brackets of a model's fields at its start, for the Lyndon words of one length after another.
 *
 * <p>A bracket is dropped if, at every state, it is a combination of earlier ones that are
 * independent at the start. Taken from the last word of a length to the first, whatever is built on
 * it is then a combination of brackets that are kept, so it need not be formed.
 */
public final class BracketSearch {
  /** The operations in the brackets at which the search gives up, after about a second. */
  private static final int MOST_NODES = 120_000;

  private final SmoothModel model;
  private final Spans spans;
  private final Map<Word, int[]> kept = new HashMap<>();

  /** The brackets that are independent at the start: there, and at a general state. */
  private final Echelon atStart;

  private final Echelon elsewhere;

  /** The same without the time. */
  private final Echelon declared;

  private int lastGain;
  private int longestKept;
  private boolean exhausted;

  /** Goes on until the brackets span the goal, or to the last length. */
  public BracketSearch(SmoothModel model, Spans spans, int goal, int lastLength) {
    this.model = model;
    this.spans = spans;
    atStart = new Echelon(spans.arithmetic, model.rates.length);
    elsewhere = new Echelon(spans.arithmetic, model.rates.length);
    declared = new Echelon(spans.arithmetic, model.declared);
    // The rates under a constant input stand for g0, since they span the same with g1 to gm.
    for (int letter = model.gains.length; letter >= 0; letter--) {
      consider(Word.of(letter), letter == 0 ? model.rates : model.gains[letter - 1]);
    }
    for (int length = 2; length <= 2 * longestKept && rank() < goal && !exhausted; length++) {
      exhausted = length > lastLength;
      for (Word word : exhausted ? List.<Word>of() : candidates(length)) {
        exhausted = rank() < goal && model.tape.size() > MOST_NODES;
        if (exhausted || rank() >= goal) {
          break;
        }
        int split = Brackets.split(word);
        consider(word, bracket(field(word.subword(0, split)), field(word.subword(split, length))));
      }
    }
  }

  public int rank() {
    return declared.rank();
  }

  /** The length at which that rank was reached. */
  public int length() {
    return lastGain;
  }

  /** Whether it stopped at the goal, or with no bracket left that could raise the rank. */
  public boolean isFinished() {
    return !exhausted;
  }

  public boolean ranOutOfRoom() {
    return exhausted && model.tape.size() > MOST_NODES;
  }

  /** The Lyndon words whose two factors were kept, from the last in dictionary order. */
  private List<Word> candidates(int length) {
    List<Word> words = new ArrayList<>();
    for (Word left : kept.keySet()) {
      for (Word right : kept.keySet()) {
        if (left.length() + right.length() == length
            && Word.LEXICOGRAPHIC.compare(left, right) < 0
            && Brackets.split(left.concatenate(right)) == left.length()) {
          words.add(left.concatenate(right));
        }
      }
    }
    words.sort(Word.LEXICOGRAPHIC.reversed());
    return words;
  }

  private void consider(Word word, int[] field) {
    Scalar[] here = spans.start().values(field);
    Scalar[] there = spans.onMotion().values(field);
    if (atStart.add(here)) {
      elsewhere.add(there);
      lastGain = declared.add(here) ? word.length() : lastGain;
    } else if (elsewhere.contains(there)) {
      return;
    }
    kept.put(word, field);
    longestKept = word.length();
  }

  private int[] field(Word word) {
    return Objects.requireNonNull(kept.get(word));
  }

  private int[] bracket(int[] x, int[] y) {
    int[] first = derivative(y, x);
    int[] second = derivative(x, y);
    int[] difference = new int[x.length];
    for (int i = 0; i < x.length; i++) {
      if (second[i] == Derivatives.ZERO) {
        difference[i] = first[i];
      } else {
        Formulas w = new Formulas(model.tape, model.tape.get(second[i]).span());
        difference[i] =
            first[i] == Derivatives.ZERO
                ? w.op(Op.NEGATE, second[i])
                : w.op(Op.SUBTRACT, first[i], second[i]);
      }
    }
    return difference;
  }

  private int[] derivative(int[] field, int[] direction) {
    Tape tape = model.tape;
    List<Integer> roots =
        IntStream.of(field).filter(node -> node != Derivatives.ZERO).boxed().toList();
    int[] nodes = tape.under(roots, node -> node.uses(Op.STATE));
    return IntStream.of(field)
        .map(Derivatives.along(tape, nodes, leaf -> direction[tape.get(leaf).a()]))
        .toArray();
  }
}
