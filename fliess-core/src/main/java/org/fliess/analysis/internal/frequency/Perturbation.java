package org.fliess.analysis.internal.frequency;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.fliess.internal.Cancellation;
import org.fliess.model.internal.linear.LinearPart;
import org.fliess.model.internal.linear.SymbolicModel;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Span;
import org.fliess.model.internal.tape.Tape;

/** A model's rates and one output near an equilibrium, with polynomials in place of numbers. */
final class Perturbation {
  private record Use(int node, Op function) {}

  private final Tape tape;
  private final Truncation ring;
  private final Expansions expansions;
  private final double[] values;
  private final boolean[] taken;
  private final double[][] jets;

  /** The Taylor coefficients of each function that a node uses. */
  private final Map<Use, double[]> taylors = new HashMap<>();

  Perturbation(LinearPart linear, int output, Truncation ring) {
    SymbolicModel model = linear.model;
    this.ring = ring;
    tape = model.tape;
    expansions = new Expansions(ring.order);
    values = model.at(model.startTime, linear.state, linear.input).values();
    taken = tape.taken(values, model.rates, new int[] {model.outputs[output]});
    jets = new double[values.length][];
    for (int i = 0; i < values.length; i++) {
      if (taken[i] && moves(i) && clearance(i) == 0) {
        throw noSeries(i);
      }
    }
  }

  /** Evaluates the formulas, from what each state, input and delayed value differs by. */
  void evaluate(Function<Tape.Node, double[]> leaves) {
    Cancellation.check();
    for (int i = 0; i < values.length; i++) {
      if (taken[i]) {
        Tape.Node node = tape.get(i);
        jets[i] =
            !moves(i) ? ring.constant(0) : node.op().isLeaf() ? leaves.apply(node) : apply(i, node);
        jets[i][0] = values[i];
      }
    }
  }

  double[] get(int node) {
    return jets[node];
  }

  /** A switch that the last evaluation reaches, given a bound on how far a polynomial swings. */
  Optional<Span> reachedSwitch(ToDoubleFunction<double[]> swing) {
    for (int i = 0; i < values.length; i++) {
      Tape.Node node = tape.get(i);
      if (taken[i] && moves(i) && Double.isFinite(clearance(i))) {
        boolean two = node.op() == Op.MIN || node.op() == Op.MAX;
        double[] argument = ring.plus(jets[node.a()], two ? -1 : 0, jets[node.b()]);
        if (swing.applyAsDouble(argument) > clearance(i)) {
          return Optional.of(node.span());
        }
      }
    }
    return Optional.empty();
  }

  private boolean moves(int i) {
    Tape.Node node = tape.get(i);
    return node.uses(Op.STATE) || node.uses(Op.INPUT) || node.uses(Op.DELAYED);
  }

  /** How far a node's argument is from making it switch. */
  private double clearance(int i) {
    Tape.Node node = tape.get(i);
    double a = node.op().isLeaf() ? 0 : values[node.a()];
    double b = node.op().isLeaf() ? 0 : values[node.b()];
    return switch (node.op()) {
      case ABS, SIGN, STEP -> Math.abs(a);
      case MIN, MAX -> Math.abs(a - b);
      case FLOOR, CEIL -> Math.abs(a - Math.rint(a));
      case MOD -> Math.abs(Math.IEEEremainder(a, b));
      default -> Double.POSITIVE_INFINITY;
    };
  }

  /** All but the constant. */
  private double[] apply(int i, Tape.Node node) {
    double[] a = jets[node.a()];
    double[] b = jets[node.b()];
    double x = values[node.a()];
    double y = values[node.b()];
    double[] zero = ring.constant(0);
    return switch (node.op()) {
      case ADD -> ring.plus(a, 1, b);
      case SUBTRACT -> ring.plus(a, -1, b);
      case NEGATE -> ring.plus(zero, -1, a);
      case MULTIPLY ->
          !moves(node.a())
              ? ring.plus(zero, x, b)
              : !moves(node.b()) ? ring.plus(zero, y, a) : ring.times(a, b);
      case DIVIDE -> moves(node.b()) ? ring.times(a, power(i, b, -1)) : ring.plus(zero, 1 / y, a);
      case POWER ->
          moves(node.b())
              ? function(i, Op.EXP, ring.times(b, function(i, Op.LOG, a)))
              : power(i, a, y);
      case ATAN2 -> {
        // The angle from the ray through the equilibrium.
        double[] across = ring.plus(ring.plus(zero, y, a), -x, b);
        double[] along = ring.plus(ring.plus(zero, x, a), y, b);
        yield function(i, Op.ATAN, ring.times(across, power(i, along, -1)));
      }
      case MIN, MAX -> (values[i] == x ? a : b).clone();
      case MOD -> ring.plus(a, -Math.floor(x / y), b);
      case IF -> jets[x == 0 ? node.c() : node.b()].clone();
      case ABS -> ring.plus(zero, Math.signum(x), a);
      case STEP, SIGN, FLOOR, CEIL -> zero;
      default -> function(i, node.op(), a);
    };
  }

  private double[] power(int i, double[] a, double exponent) {
    return composed(i, Op.POWER, a, x -> expansions.power(x, exponent));
  }

  private double[] function(int i, Op op, double[] a) {
    return composed(i, op, a, x -> expansions.of(op, x));
  }

  private double[] composed(int i, Op op, double[] a, Function<Double, double[]> expansion) {
    double[] taylor = taylors.computeIfAbsent(new Use(i, op), key -> expansion.apply(a[0]));
    if (!Arrays.stream(taylor).allMatch(Double::isFinite)) {
      throw noSeries(i);
    }
    return ring.composed(taylor, a);
  }

  private RuntimeException noSeries(int node) {
    Span term = tape.get(node).span();
    return term.error(
        "'%s' is not smooth at the operating point, so there is no Volterra series. Ask for the true response, with an amplitude and no order."
            .formatted(term.excerpt()));
  }
}
