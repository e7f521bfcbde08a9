package org.fliess.simulation.internal.recording;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import org.fliess.Limit;
import org.fliess.algebra.Word;
import org.fliess.model.internal.tape.Derivatives;
import org.fliess.model.internal.tape.Folding;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Span;
import org.fliess.model.internal.tape.Tape;
import org.fliess.simulation.internal.piece.Piece;
import org.jspecify.annotations.Nullable;

/**
 * A piece's rates as z' = g0(z, t) + Σ gi(z, t) ui, and Lie derivatives along those fields, on a
 * tape of their own. The time moves along g0.
 */
final class Fields {
  private final Folding folding = new Folding();
  final Tape tape = folding.tape;

  /** The input of each letter after x0. An input that no rate uses has no letter. */
  final List<Integer> inputs = new ArrayList<>();

  /** The node of each state. */
  final int[] states;

  /** By letter and state. */
  final List<int[]> components = new ArrayList<>();

  /** The nodes that are positive while the piece holds. */
  final int[] guards;

  /** A measure of the work done so far, in nodes. */
  int size;

  private final int[] rates;
  private final Span span;

  private Fields(Piece piece) {
    int[] copies =
        piece.tape.rewrite(piece.tape.needed(piece.rateNodes, piece.guardNodes), this::simplified);
    rates = Tape.select(copies, piece.rateNodes);
    span = tape.get(rates[0]).span();
    states = new int[rates.length];
    Arrays.setAll(states, i -> tape.leaf(Op.STATE, i, span));
    guards = Tape.select(copies, piece.guardNodes);
    for (int j = 0; j < guards.length; j++) {
      guards[j] = plus(number(0), piece.guards[j].sign(), guards[j]);
    }
  }

  /** Null if an input decides a switch, or the rates are not affine in a few inputs. */
  static @Nullable Fields of(Piece piece, int channels) {
    Fields fields = new Fields(piece);
    return !fields.usesInput(fields.guards) && fields.separate(channels) ? fields : null;
  }

  private boolean usesInput(int[] roots) {
    return Arrays.stream(roots).anyMatch(node -> tape.get(node).uses(Op.INPUT));
  }

  private boolean separate(int channels) {
    int zero = number(0);
    int[] unforced =
        tape.rewrite(
            tape.needed(rates),
            (node, a, b, c) -> node.op() == Op.INPUT ? zero : simplified(node, a, b, c));
    components.add(Tape.select(unforced, rates));
    int one = number(1);
    for (int input = 0; input < channels; input++) {
      int leaf = tape.leaf(Op.INPUT, input, span);
      int[] field = derivatives(rates, node -> node == leaf ? one : Derivatives.ZERO);
      if (usesInput(field)) {
        return false;
      } else if (!Arrays.stream(field).allMatch(this::isZero)) {
        inputs.add(input);
        components.add(field);
      }
    }
    return components.size() <= Limit.LETTERS.maximum();
  }

  /** The nodes that some roots need, without the constant ones. */
  List<Tape.Node> nodes(int[] roots) {
    boolean[] needed = tape.needed(roots);
    List<Tape.Node> nodes = new ArrayList<>();
    for (int i = 0; i < needed.length; i++) {
      if (needed[i] && !tape.get(i).isConstant()) {
        nodes.add(tape.get(i));
      }
    }
    return nodes;
  }

  /**
   * For each word up to a length, its coefficient in the series of each root. A word is left out if
   * all of those are identically zero. Null once the size is more than so many nodes.
   */
  @Nullable NavigableMap<Word, int[]> series(int[] roots, int length, int mostNodes) {
    NavigableMap<Word, int[]> all = new TreeMap<>(Map.of(Word.EMPTY, roots));
    for (int degree = 0; degree < length; degree++) {
      int shorter = degree;
      List<Word> words = all.keySet().stream().filter(w -> w.length() == shorter).toList();
      int[] nodes = words.stream().map(all::get).flatMapToInt(Arrays::stream).toArray();
      for (int letter = 0; letter < components.size(); letter++) {
        int[] longer = along(letter, nodes);
        for (int k = 0; k < words.size(); k++) {
          int[] own = Arrays.copyOfRange(longer, k * roots.length, (k + 1) * roots.length);
          if (!Arrays.stream(own).allMatch(this::isZero)) {
            all.put(words.get(k).concatenate(Word.of(letter)), own);
          }
        }
        size = Math.max(size, tape.size() + all.size() * roots.length);
        if (size > mostNodes) {
          return null;
        }
      }
    }
    return all;
  }

  boolean isZero(int node) {
    return folding.value(node) == 0;
  }

  int number(double value) {
    return folding.number(value, span);
  }

  /** The node of sum + factor × term. */
  int plus(int sum, double factor, int term) {
    int product = apply(Op.MULTIPLY, number(Math.abs(factor)), term, span);
    return apply(factor < 0 ? Op.SUBTRACT : Op.ADD, sum, product, span);
  }

  private int[] along(int letter, int[] roots) {
    int[] field = components.get(letter);
    int clock = number(letter == 0 ? 1 : 0);
    return derivatives(
        roots,
        index -> {
          Tape.Node leaf = tape.get(index);
          int rate = leaf.op() == Op.STATE ? field[leaf.a()] : clock;
          return leaf.isConstant() || isZero(rate) ? Derivatives.ZERO : rate;
        });
  }

  private int[] derivatives(int[] roots, IntUnaryOperator seeds) {
    int zero = number(0);
    int[] slopes = Tape.select(Derivatives.along(tape, tape.needed(roots), seeds), roots);
    Arrays.setAll(slopes, i -> slopes[i] == Derivatives.ZERO ? zero : slopes[i]);
    return Tape.select(tape.rewrite(tape.needed(slopes), this::simplified), slopes);
  }

  private int simplified(Tape.Node node, int a, int b, int c) {
    return node.op().isLeaf() || node.op() == Op.IF
        ? folding.copy(node, a, b, c)
        : apply(node.op(), a, b, node.span());
  }

  /** Moves signs outwards and puts operands in order, so that equal terms are found to be equal. */
  private int apply(Op op, int a, int b, Span place) {
    boolean commutes = op == Op.ADD || op == Op.MULTIPLY;
    if (isNegation(b) && (commutes || op == Op.SUBTRACT)) {
      int positive = tape.get(b).a();
      return op == Op.MULTIPLY
          ? folding.apply(Op.NEGATE, apply(op, a, positive, place), place)
          : apply(op == Op.ADD ? Op.SUBTRACT : Op.ADD, a, positive, place);
    }
    boolean swaps = commutes && (isNegation(a) || a > b);
    return swaps && isNegation(a)
        ? apply(op, b, a, place)
        : folding.apply(op, swaps ? b : a, swaps ? a : b, place);
  }

  private boolean isNegation(int node) {
    return tape.get(node).op() == Op.NEGATE;
  }
}
