package org.fliess.model.internal.rank;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.fliess.InputException;
import org.fliess.model.internal.rank.Arithmetic.Scalar;
import org.fliess.model.internal.tape.Derivatives;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Span;
import org.fliess.model.internal.tape.Tape;
import org.jspecify.annotations.Nullable;

/**
 * The value of each node of a model at one state, with general inputs and free values. It keeps up
 * as the tape grows. For one thread.
 */
public final class Point {
  /** How far a general value lies from the model's own at first, as a share of that. */
  private static final double SPREAD = 0.5;

  final SmoothModel model;
  final Arithmetic arithmetic;

  /** How far each state is from its initial value. */
  private final Scalar[] offsets;

  private final int attempt;

  /** Tells general inputs from other general ones. */
  private final int inputChoice;

  /** Null for a node that has no value. */
  private final List<@Nullable Scalar> values = new ArrayList<>();

  /** The start. With each attempt its general values lie nearer to the model's own. */
  Point(SmoothModel model, Arithmetic arithmetic, int attempt) {
    this(
        model,
        arithmetic,
        Collections.nCopies(model.rates.length, Arithmetic.ZERO).toArray(Scalar[]::new),
        attempt,
        0);
  }

  private Point(
      SmoothModel model, Arithmetic arithmetic, Scalar[] offsets, int attempt, int inputChoice) {
    this.model = model;
    this.arithmetic = arithmetic;
    this.offsets = offsets;
    this.attempt = attempt;
    this.inputChoice = inputChoice;
  }

  static InputException notAnalytic(Span term) {
    return term.error(
        "'%s' is not analytic at the start, so there are no derivatives to go by. Start from another point, or if a param is its exponent, leave that out of the free values."
            .formatted(term.excerpt()));
  }

  /** The same inputs and free values, at a general state. */
  Point anywhere(int tries) {
    Scalar[] moves = new Scalar[offsets.length];
    for (int i = 0; i < moves.length; i++) {
      Scalar own = value(model.initial[i]);
      Scalar share = general(0, "state", i, tries);
      moves[i] = arithmetic.isZero(own) ? share : arithmetic.multiply(own, share);
    }
    return new Point(model, arithmetic, moves, attempt, inputChoice);
  }

  /** The same free values, at a general state among those that differ from the start by a span. */
  Point within(Echelon span, int choice, int tries) {
    Scalar[] moves = span.combination(row -> general(0, "move" + span.rank(), row, tries));
    return new Point(model, arithmetic, moves, attempt, choice);
  }

  public Scalar[] values(int[] nodes) {
    return IntStream.of(nodes).mapToObj(this::value).toArray(Scalar[]::new);
  }

  /**
   * The value of a node, or of {@link Derivatives#ZERO}.
   *
   * @throws InputException if it has none
   */
  public Scalar value(int node) {
    if (node >= values.size()) {
      extend();
    }
    Scalar value = node == Derivatives.ZERO ? Arithmetic.ZERO : values.get(node);
    if (value == null) {
      int first =
          IntStream.of(model.tape.under(List.of(node), any -> true))
              .filter(i -> values.get(i) == null)
              .findFirst()
              .orElseThrow();
      Tape.Node cause = model.tape.get(first);
      if (cause.op() == Op.STATE) {
        return value(model.initial[cause.a()]); // Refuses, with that formula's term.
      }
      throw notAnalytic(cause.span());
    }
    return value;
  }

  /** The coefficient of t^k in an input. */
  Scalar input(int input, int k) {
    return general(0, "input" + inputChoice, input + k * model.gains.length, k == 0 ? attempt : 0);
  }

  /** Constants go first, since the states start from them. */
  private void extend() {
    int first = values.size();
    values.addAll(Collections.nCopies(model.tape.size() - first, null));
    for (boolean constant : new boolean[] {true, false}) {
      for (int i = first; i < values.size(); i++) {
        Tape.Node node = model.tape.get(i);
        if (node.isConstant() == constant) {
          values.set(i, node.op().isLeaf() ? leaf(node) : operation(node));
        }
      }
    }
  }

  private @Nullable Scalar leaf(Tape.Node node) {
    int index = node.a();
    return switch (node.op()) {
      case NUMBER -> arithmetic.of(node.number());
      case PI -> arithmetic.pi();
      case INPUT -> input(index, 0);
      case VARYING -> general(model.free[index], "free", index, attempt);
      default -> {
        Scalar initial = values.get(model.initial[index]);
        yield initial == null ? null : arithmetic.add(initial, offsets[index]);
      }
    };
  }

  private @Nullable Scalar operation(Tape.Node node) {
    Scalar a = values.get(node.a());
    Scalar b = values.get(node.b());
    if (a == null || b == null) {
      return null;
    }
    try {
      return switch (node.op()) {
        case ADD -> arithmetic.add(a, b);
        case SUBTRACT -> arithmetic.subtract(a, b);
        case NEGATE -> arithmetic.negate(a);
        case MULTIPLY -> arithmetic.multiply(a, b);
        case DIVIDE -> arithmetic.divide(a, b);
        default -> arithmetic.function(node.op(), a, b);
      };
    } catch (ArithmeticException e) {
      return null;
    }
  }

  private Scalar general(double near, String kind, int index, int tries) {
    SplittableRandom random =
        new SplittableRandom(
            model.seed + ((long) (kind + " " + tries).hashCode() << Integer.SIZE) + index);
    double share = Math.scalb(SPREAD * random.nextDouble(0.1, 1), -2 * tries);
    double step = tries % 2 == 1 && random.nextBoolean() ? -share : share;
    return arithmetic.general(near == 0 || !Double.isFinite(near) ? step : near * (1 + step));
  }
}
