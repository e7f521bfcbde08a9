package org.fliess.model.internal.rank;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fliess.InputException;
import org.fliess.algebra.Real;
import org.fliess.model.internal.system.Equations;
import org.fliess.model.internal.system.Feature;
import org.fliess.model.internal.system.RootFinder;
import org.fliess.model.internal.tape.Derivatives;
import org.fliess.model.internal.tape.Formulas;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Span;
import org.fliess.model.internal.tape.Tape;
import org.fliess.model.internal.tape.Value;
import org.fliess.model.internal.taylor.TaylorProgram;
import org.jspecify.annotations.Nullable;

/**
 * State equations without switches: each is replaced by the piece that holds at the start, with the
 * inputs at 0. The free params and initial values are {@link Op#VARYING} leaves, whole powers are
 * products, and the time is a last state. Its tape may be added to, so it is for one thread.
 */
public final class SmoothModel {
  public final Tape tape = new Tape();

  /** The leaf of each state. */
  public final int[] states;

  public final int[] initial;
  public final int[] rates;
  public final int[] outputs;

  /** By input and state, the derivative of the rate, or {@link Derivatives#ZERO}. */
  public final int[][] gains;

  /** The number of states without the time. */
  public final int declared;

  /** The model's own value of each free name. */
  final double[] free;

  /** Makes the random choices repeatable, and different for each model. */
  final long seed;

  private final Tape source;
  private final double[] start;
  private @Nullable Span firstSwitch;

  /**
   * With these params and initial values free.
   *
   * @param consequence ends the refusal of a model with updates, delays or nonlinear unknowns
   */
  public SmoothModel(Equations model, List<String> freeNames, String consequence) {
    this(model, freeNames, model.outputNames(), consequence);
  }

  SmoothModel(Equations model, List<String> freeNames, List<String> measured, String consequence) {
    model.require(consequence, Feature.DIRECT_TERM);
    source = model.tape;
    start = RootFinder.atStart(model, 0);
    declared = model.rates().size();
    List<Integer> freeNodes = freeNames.stream().map(model::settable).toList();
    if (Set.copyOf(freeNodes).size() < freeNodes.size()) {
      throw new InputException(Span.list(freeNames) + " names a value twice. Give each once.");
    }
    free = freeNodes.stream().mapToDouble(node -> start[node]).toArray();
    int[] copies = copy(source.taken(start, Tape.array(model.roots())), freeNodes);
    states =
        IntStream.range(0, declared + (model.usesTime() ? 1 : 0))
            .map(i -> tape.leaf(Op.STATE, i, Span.NOWHERE))
            .toArray();
    initial = Arrays.copyOf(Tape.select(copies, model.initial()), states.length);
    rates = Arrays.copyOf(Tape.select(copies, model.rates()), states.length);
    outputs =
        measured.stream()
            .mapToInt(name -> copies[model.outputs().get(model.outputNames().indexOf(name))])
            .toArray();
    if (states.length > declared) {
      initial[declared] = tape.number(decimal(model.startTime), Span.NOWHERE);
      rates[declared] = tape.number(Real.ONE, Span.NOWHERE);
    }
    gains = new int[model.inputNames().size()][];
    Arrays.setAll(gains, this::gain);
    seed =
        IntStream.range(0, tape.size())
            .mapToLong(i -> tape.get(i).number().hashCode())
            .reduce(tape.size(), (hash, next) -> 31 * hash + next);
  }

  /** The first term that was replaced by one of its pieces. */
  public Optional<Span> firstSwitch() {
    return Optional.ofNullable(firstSwitch);
  }

  /** Whether the rates are affine in the inputs, as their form shows. */
  public boolean isAffine() {
    return Stream.of(gains)
        .flatMapToInt(IntStream::of)
        .noneMatch(node -> node != Derivatives.ZERO && tape.get(node).uses(Op.INPUT));
  }

  /** Whether a node is a function, and not one of the four operations, a sign or a leaf. */
  public static boolean isFunction(Op op) {
    return op == Op.POWER || (op.isUnary() && op != Op.NEGATE);
  }

  private int[] gain(int input) {
    int one = tape.number(Real.ONE, Span.NOWHERE);
    int[] driven = tape.under(IntStream.of(rates).boxed().toList(), node -> node.uses(Op.INPUT));
    IntUnaryOperator slopes =
        Derivatives.along(
            tape, driven, leaf -> tape.get(leaf).a() == input ? one : Derivatives.ZERO);
    return IntStream.of(rates).map(slopes).toArray();
  }

  private int[] copy(boolean[] needed, List<Integer> freeNodes) {
    int[] copies = new int[needed.length];
    // Null for a node that moves, or depends on a free value.
    @Nullable Value[] fixed = new Value[needed.length];
    for (int i = 0; i < needed.length; i++) {
      Tape.Node node = source.get(i);
      if (!needed[i]) {
        continue;
      } else if (node.op() == Op.PARAM && freeNodes.contains(i)) {
        copies[i] = tape.leaf(Op.VARYING, freeNodes.indexOf(i), node.span());
        continue;
      }
      Value value =
          node.op() == Op.NUMBER ? Value.of(decimal(node.number())) : Value.of(node, fixed);
      fixed[i] = value;
      Formulas w = new Formulas(tape, node.span());
      if (value != null && value.plain().isExact()) {
        copies[i] = exact(w, value);
      } else if (node.op().isLeaf()) {
        copies[i] =
            node.op() == Op.TIME
                ? tape.leaf(Op.STATE, declared, node.span())
                : tape.copy(node, 0, 0, 0);
      } else if (node.op().switches()) {
        firstSwitch = firstSwitch == null && value == null ? node.span() : firstSwitch;
        copies[i] = piece(w, i, copies[node.a()], copies[node.b()]);
      } else {
        copies[i] =
            switch (node.op()) {
              case PARAM -> copies[node.a()];
              case IF -> copies[start[node.a()] == 0 ? node.c() : node.b()];
              case POWER -> power(w, copies[node.a()], copies[node.b()], fixed[node.b()] != null);
              default -> w.op(node.op(), copies[node.a()], copies[node.b()]);
            };
      }
    }
    return copies;
  }

  /** A double stands for the short decimal that was typed, so that 0.1 + 0.2 is 0.3. */
  private static Real decimal(Real number) {
    return number.isExact() ? number : Real.parse(Double.toString(number.doubleValue()));
  }

  private int exact(Formulas w, Value value) {
    int plain = tape.number(value.plain(), w.span());
    if (value.pis().isZero()) {
      return plain;
    }
    int pis = w.op(Op.MULTIPLY, tape.number(value.pis(), w.span()), tape.leaf(Op.PI, 0, w.span()));
    return w.op(Op.ADD, plain, pis);
  }

  private int power(Formulas w, int base, int exponent, boolean fixed) {
    Real n = tape.get(exponent).number();
    if (!fixed) {
      return w.op(Op.EXP, w.op(Op.MULTIPLY, exponent, w.op(Op.LOG, base)));
    } else if (tape.get(exponent).op() != Op.NUMBER
        || !Value.isInteger(n)
        || n.numerator().bitLength() >= Integer.SIZE - 1) {
      return w.op(Op.POWER, base, exponent);
    }
    int one = w.number(1);
    int factor = n.signum() < 0 ? w.reciprocal(base) : base;
    return TaylorProgram.power(
        factor,
        n.abs().numerator().intValue(),
        one,
        (x, y) -> x == one ? y : w.op(Op.MULTIPLY, x, y));
  }

  /** On the switch itself, the piece above it. */
  private int piece(Formulas w, int index, int a, int b) {
    Tape.Node node = source.get(index);
    double x = start[node.a()];
    double y = start[node.b()];
    if (!Double.isFinite(start[index])) {
      throw Point.notAnalytic(node.span());
    }
    return switch (node.op()) {
      case ABS -> x < 0 ? w.op(Op.NEGATE, a) : a;
      case SIGN -> w.number(x < 0 ? -1 : 1);
      case STEP -> w.number(x < 0 ? 0 : 1);
      case MIN, MAX -> (x < y) == (node.op() == Op.MIN) ? a : b;
      case FLOOR -> whole(w, Math.floor(x));
      case CEIL -> whole(w, Math.floor(x) + 1);
      case MOD -> w.op(Op.SUBTRACT, a, w.op(Op.MULTIPLY, b, whole(w, Math.floor(x / y))));
      default -> {
        // atan2 is an arctangent, and some quarter turns.
        boolean steep = Math.abs(x) > Math.abs(y);
        int angle =
            w.op(Op.ATAN, steep ? w.op(Op.DIVIDE, w.op(Op.NEGATE, b), a) : w.op(Op.DIVIDE, a, b));
        long quarters =
            Math.round((start[index] - Math.atan(steep ? -y / x : x / y)) * 2 / Math.PI);
        yield w.op(Op.ADD, angle, exact(w, new Value(Real.ZERO, Real.of(quarters, 2))));
      }
    };
  }

  private int whole(Formulas w, double number) {
    return tape.number(decimal(Real.inexact(number)), w.span());
  }
}
