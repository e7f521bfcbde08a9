package org.fliess.control.internal.track;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.fliess.InputException;
import org.fliess.Limit;
import org.fliess.control.internal.track.SmoothFormulas.Term;
import org.fliess.internal.Cancellation;
import org.fliess.model.internal.linear.SymbolicModel;
import org.fliess.model.internal.system.Equations;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Tape;
import org.fliess.simulation.internal.sensitivity.HeldSteps;
import org.jspecify.annotations.Nullable;

/**
 * A task as a problem in finitely many numbers, by multiple shooting: the states at each time are
 * unknowns too, and each step must end at the next.
 *
 * <p>An output that uses an input takes the one that holds from its time on. Limits, goals and the
 * last outputs take that of the step before, which is then carried along as further states. For one
 * thread.
 */
final class Shooting {
  enum Kind {
    /** It is never broken, not even during the search. */
    BOUND,
    LIMIT,
    GOAL
  }

  /** At the times from first to last, weight·(term − target)². An input's output is −1. */
  record Square(Term term, double weight, int output, int first, int last) {}

  /** At the times from first to last, sign·(term − level) is at most 0, or for a goal is 0. */
  record Row(Term term, double sign, double level, Kind kind, int first, int last) {
    double value(double[] values) {
      return sign * (values[term.at()] - level);
    }
  }

  /** A formula is split into at most so many smooth ones. */
  private static final int MOST_PIECES = 1024;

  private static final List<Op> KINKS = List.of(Op.ABS, Op.MIN, Op.MAX);

  final Task task;

  /** The model, with the formulas of the constraints as further outputs. */
  final Equations shown;

  final int steps;
  final int ownStates;

  /** With the inputs that are carried along. */
  final int states;

  final int inputs;

  /** The length of a point. */
  final int width;

  /** The length of the terms' values and slopes. */
  final int places;

  final int terms;
  final List<Square> squares = new ArrayList<>();
  final List<Row> rows = new ArrayList<>();

  /** Whether there is only one minimum. */
  final boolean convex;

  /** Whether the rates or the outputs have a jump or a kink. */
  final boolean switches;

  /** Whether the model stands for one that has. */
  boolean rounded;

  final HeldSteps runs;

  /** The memory for Newton's steps, which all searches share. */
  final Riccati newton;

  /** By step, under its own input and under that of the step before; and the rates. */
  final SmoothFormulas present;

  final SmoothFormulas past;
  final SmoothFormulas rates;

  /** The plan's times, its first state, and its targets by output and time. */
  double[] times;

  double[] start;
  double[][] targets;

  /** The sizes of a point's entries, and whether a few digits will do, for the present search. */
  double[] typical = {};

  boolean rough;

  /** Why the last trajectory that could not be worked out could not. */
  @Nullable RuntimeException failure;

  /** Quicker ways than {@link #runs} to make a step, for the models that have one. */
  private final @Nullable LinearStep linear;

  private final @Nullable CheapSteps cheap;

  Shooting(Task task, int steps, Equations shown) {
    this.task = task;
    this.steps = steps;
    this.shown = shown;
    SymbolicModel model = SymbolicModel.withUnknowns(shown);
    if (!task.hasTarget() && task.finals.isEmpty() && task.keeps.isEmpty()) {
      throw new InputException(
          "nothing is asked for. Give a target, a final value or a limit to keep.");
    }
    ownStates = model.rates.length;
    inputs = model.inputs;
    double size = ownStates + 2.0 * inputs + model.outputs.length + 8;
    Limit.VALUES.check(
        6 * size * size * steps, "planning %s steps of this model".formatted(steps), "Use fewer.");
    int[] tracked =
        IntStream.range(0, task.weights.length).filter(i -> task.weight(i) > 0).toArray();
    int[] outputs = Tape.select(model.outputs, tracked);
    int[] ends =
        Arrays.copyOfRange(
            model.outputs, task.weights.length, task.weights.length + task.finals.size());
    int[] limits = limits(model);
    int[] afterStep = joined(outputs, ends, limits);
    boolean carries = IntStream.of(afterStep).anyMatch(node -> model.tape.get(node).uses(Op.INPUT));
    states = ownStates + (carries ? inputs : 0);
    width = states + inputs;
    int[] own = new int[inputs];
    Arrays.setAll(own, j -> model.tape.leaf(Op.INPUT, j, model.tape.get(model.zero).span()));
    List<Op> variables = List.of(Op.STATE, Op.INPUT);
    boolean affine = model.nonlinearTerm(variables, model.rates).isEmpty();
    convex = affine && model.nonlinearTerm(variables, afterStep).isEmpty();
    boolean[] needed = model.tape.needed(model.rates, outputs);
    switches =
        IntStream.range(0, needed.length)
            .anyMatch(i -> needed[i] && Smoothing.isRounded(model.tape.get(i)));
    present = new SmoothFormulas(model, joined(outputs, own), states, 0, 0);
    past = new SmoothFormulas(model, afterStep, ownStates, present.terms.size(), present.end);
    rates = new SmoothFormulas(model, model.rates, states, 0, 0);
    places = past.end;
    terms = present.terms.size() + past.terms.size();
    addSquares(tracked);
    addRows(tracked.length);
    runs = new HeldSteps(shown);
    boolean timed = IntStream.of(model.rates).anyMatch(i -> model.tape.get(i).uses(Op.TIME));
    double length = (task.until - task.start) / task.steps;
    linear = affine && !timed ? new LinearStep(rates, width, length) : null;
    cheap = isContinuous(model) ? new CheapSteps(this) : null;
    newton = new Riccati(this);
    start = model.start();
    times = task.times(0, steps);
    targets = task.wanted(times);
  }

  /** Whether the rates are explicit, and cannot jump as the states or the time move. */
  private static boolean isContinuous(SymbolicModel model) {
    return IntStream.of(model.tape.under(IntStream.of(model.rates).boxed().toList(), node -> true))
        .mapToObj(model.tape::get)
        .filter(node -> node.uses(Op.STATE) || node.uses(Op.TIME) || node.uses(Op.UNKNOWN))
        .map(Tape.Node::op)
        .noneMatch(op -> op == Op.UNKNOWN || (op.switches() && !KINKS.contains(op)));
  }

  /** A model with kinks is always worked out in full, since a rough step could miss one. */
  void measureBy(double[] sizes, boolean roughly) {
    typical = sizes;
    rough = roughly && !switches && !rounded;
    runs.scale(sizes);
  }

  void aim(double[] times, double[] start, double[][] targets) {
    this.times = times;
    this.start = start;
    this.targets = targets;
    failure = null;
  }

  InputException noRun() {
    return new InputException(
        "no input within the bounds was found under which the model lasts to the end. "
            + (failure == null
                ? "Widen the bounds, shorten the time or use more steps."
                : "Under the last that was tried, " + failure.getMessage()));
  }

  /** The formulas that must not be positive. */
  private int[] limits(SymbolicModel model) {
    List<Integer> limits = new ArrayList<>();
    int side = task.weights.length + task.finals.size();
    for (Condition keep : task.keeps) {
      int excess = model.apply(Op.SUBTRACT, model.outputs[side], model.outputs[side + 1]);
      limits.addAll(pieces(model, excess, keep.atMost(), 0));
      side += 2;
    }
    return Tape.array(limits);
  }

  /**
   * Formulas of which a node, or else its negative, is the greatest. So a limit on abs or max
   * becomes several without a kink.
   */
  private static List<Integer> pieces(SymbolicModel model, int root, boolean plus, int depth) {
    Tape.Node node = model.tape.get(root);
    List<Integer> pieces = new ArrayList<>();
    Op op = depth < Limit.NESTING.maximum() ? node.op() : Op.NUMBER;
    if (op == Op.NEGATE) {
      return pieces(model, node.a(), !plus, depth + 1);
    } else if (op == (plus ? Op.MAX : Op.MIN) || (op == Op.ABS && plus)) {
      pieces.addAll(pieces(model, node.a(), plus, depth + 1));
      pieces.addAll(pieces(model, node.b(), op == Op.MAX, depth + 1));
    } else if (op == Op.ADD || op == Op.SUBTRACT) {
      List<Integer> others = pieces(model, node.b(), plus == (op == Op.ADD), depth + 1);
      for (int piece : pieces(model, node.a(), plus, depth + 1)) {
        others.forEach(other -> pieces.add(model.apply(Op.ADD, piece, other)));
      }
    }
    return pieces.size() > 1 && pieces.size() <= MOST_PIECES
        ? pieces
        : List.of(plus ? root : model.apply(Op.NEGATE, root, root));
  }

  private void addSquares(int[] tracked) {
    for (int i = 0; i < tracked.length; i++) {
      double weight = task.weight(tracked[i]);
      squares.add(new Square(present.terms.get(i), weight, tracked[i], 1, steps - 1));
      squares.add(new Square(past.terms.get(i), weight, tracked[i], steps, steps));
    }
    for (int j = 0; j < inputs && task.effort() > 0; j++) {
      squares.add(
          new Square(present.terms.get(tracked.length + j), task.effort(), -1, 0, steps - 1));
    }
  }

  private void addRows(int first) {
    for (int j = 0; j < inputs; j++) {
      for (double sign : new double[] {-1, 1}) {
        double level = sign < 0 ? task.low[j] : task.high[j];
        if (Double.isFinite(level) && !isFixed(j)) {
          rows.add(new Row(present.terms.get(first + j), sign, level, Kind.BOUND, 0, steps - 1));
        }
      }
    }
    int next = first;
    for (double value : task.finals.values()) {
      rows.add(new Row(past.terms.get(next++), 1, value, Kind.GOAL, steps, steps));
    }
    for (Term term : past.terms.subList(next, past.terms.size())) {
      rows.add(new Row(term, 1, 0, Kind.LIMIT, 1, steps));
    }
  }

  boolean isFixed(int input) {
    return task.low[input] == task.high[input];
  }

  double clamp(int input, double value) {
    return Math.max(task.low[input], Math.min(task.high[input], value));
  }

  double error(Square square, int k, double[] values) {
    return values[square.term.at()] - (square.output < 0 ? 0 : targets[square.output][k]);
  }

  /** Works out all that follows from a trajectory's points. False if the model has no value. */
  boolean evaluate(Trajectory path) {
    Cancellation.check();
    try {
      for (int k = 0; k < steps; k++) {
        step(k, path.points[k], path.ends[k], path.slopes[k]);
      }
    } catch (InputException | ArithmeticException e) {
      failure = e;
      return false;
    }
    for (int k = 0; k <= steps; k++) {
      look(k, path.points[k], path.values[k]);
    }
    path.cost = 0;
    for (Square square : squares) {
      for (int k = square.first; k <= square.last; k++) {
        double error = error(square, k, path.values[k]);
        path.cost += square.weight * error * error;
      }
    }
    double sum = path.cost;
    for (Row row : rows) {
      for (int k = row.first; k <= row.last; k++) {
        sum += row.value(path.values[k]);
      }
    }
    if (!Double.isFinite(sum)) {
      failure = new ArithmeticException("an output or a constraint has no finite value.");
    }
    return Double.isFinite(sum);
  }

  /** The terms at a point. A slope without a value, as at the tip of a cone, counts as 0. */
  void look(int k, double[] point, double[] values) {
    present.evaluate(times[k], point, values);
    past.evaluate(times[k], point, values);
    for (int i = 0; i < places; i++) {
      if (!Double.isFinite(values[i]) && isSlope(i)) {
        values[i] = 0;
      }
    }
  }

  private boolean isSlope(int place) {
    return (place < present.end ? present : past).terms.stream().noneMatch(t -> t.at() == place);
  }

  /** The end of a step from a point, with its derivatives. */
  void step(int k, double[] point, double[] end, double[][] slopes) {
    if (linear != null) {
      linear.step(point, end, slopes);
    } else if (cheap == null || !cheap.step(times[k], times[k + 1], point, end, slopes)) {
      runs.step(times[k], times[k + 1], point, end, slopes);
    }
    for (int i = ownStates; i < states; i++) {
      end[i] = point[i + inputs];
      slopes[i][i + inputs] = 1;
    }
  }

  private static int[] joined(int[]... parts) {
    return Arrays.stream(parts).flatMapToInt(IntStream::of).toArray();
  }
}
