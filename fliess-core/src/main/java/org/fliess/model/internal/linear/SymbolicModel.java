package org.fliess.model.internal.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.fliess.Limit;
import org.fliess.algebra.Real;
import org.fliess.internal.Cancellation;
import org.fliess.internal.Decimals;
import org.fliess.model.internal.system.Delay;
import org.fliess.model.internal.system.Dynamics;
import org.fliess.model.internal.system.Equations;
import org.fliess.model.internal.system.Feature;
import org.fliess.model.internal.system.RootFinder;
import org.fliess.model.internal.system.Update;
import org.fliess.model.internal.tape.Derivatives;
import org.fliess.model.internal.tape.Folding;
import org.fliess.model.internal.tape.Implicit;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Span;
import org.fliess.model.internal.tape.Tape;

/**
 * A working copy of a model, with its params as numbers, to which derivatives and other formulas
 * can be added. Constants are folded, so a term with the factor 0 is gone. For one thread.
 */
public final class SymbolicModel {
  public final Folding folding = new Folding();
  public final Tape tape = folding.tape;
  public final int[] initial;
  public final int[] rates;
  public final int[] outputs;
  public final int inputs;
  public final double startTime;
  public final int zero;
  public final int one;

  /** By delay, the leaf that is delayed. */
  public final int[] signals;

  /** By node, that of φ'(a) if it is a smooth function φ(a). */
  private final List<Integer> functionSlopes = new ArrayList<>();

  /**
   * By unknown, what stands for it: a step of Newton's method from its leaf. With the leaf at the
   * root, that has the root's value and its first derivatives, but not its higher ones.
   */
  private final Map<Integer, Integer> unknowns = new HashMap<>();

  private final List<Implicit> implicit = new ArrayList<>();
  private final RootFinder finder;

  /** Refuses a model with updates, delays or nonlinear implicit equations. */
  public SymbolicModel(Equations model) {
    this(model, Feature.DIRECT_TERM);
  }

  /** The same, but with nonlinear implicit equations too, which only {@link #at} can solve. */
  public static SymbolicModel withUnknowns(Equations model) {
    return new SymbolicModel(model, Feature.DIRECT_TERM, Feature.UNKNOWNS);
  }

  /** For a model at rest, which may be sampled or delayed. */
  static SymbolicModel resting(Equations model) {
    model.require(
        "no equilibrium can be judged: the state may always be on its way to the next jump. Use simulate.",
        Feature.TICKS,
        Feature.DELAYS,
        Feature.UNKNOWNS,
        Feature.DIRECT_TERM);
    return new SymbolicModel(model, Feature.values());
  }

  private SymbolicModel(Equations model, Feature... taken) {
    model.require("its equations alone do not say how it moves. Use simulate.", taken);
    Dynamics.requireConstants(model);
    inputs = model.inputNames().size();
    Span span = model.declarations.get(0).span();
    zero = tape.number(Real.ZERO, span);
    one = tape.number(Real.ONE, span);
    for (Implicit written : model.implicit()) {
      Implicit block = written.map(nodes -> copy(model.tape, nodes));
      int[] improved = block.improved(folding);
      for (int k = 0; k < improved.length; k++) {
        unknowns.put(tape.get(block.leaves()[k]).a(), improved[k]);
      }
      implicit.add(block);
    }
    finder = new RootFinder(tape, implicit);
    initial = copy(model.tape, Tape.array(model.initial()));
    rates = copy(model.tape, Tape.array(model.rates()));
    outputs = copy(model.tape, Tape.array(model.outputs()));
    signals = copy(model.tape, model.delays().stream().mapToInt(Delay::signal).toArray());
    startTime = model.startTime.doubleValue();
  }

  /** The states after one of the model's updates, in terms of those before it. */
  int[] map(Equations model, Update update) {
    int[] states = IntStream.range(0, rates.length).map(this::state).toArray();
    for (Update.Assignment assignment : update.assignments()) {
      Tape.Rewriter now =
          (node, a, b, c) ->
              switch (node.op()) {
                case STATE -> states[node.a()];
                case PRE -> state(node.a());
                default -> copy(node, a, b, c);
              };
      int root = assignment.value();
      states[assignment.state()] = model.tape.rewrite(model.tape.needed(List.of(root)), now)[root];
    }
    return states;
  }

  int state(int index) {
    return tape.leaf(Op.STATE, index, tape.get(zero).span());
  }

  /** The column of a leaf, among the states and then the inputs. A delay is passed over. */
  public int column(Tape.Node leaf) {
    if (leaf.op() == Op.UNKNOWN) {
      return -1;
    }
    Tape.Node signal = leaf.op() == Op.DELAYED ? tape.get(signals[leaf.a()]) : leaf;
    return signal.a() + (signal.op() == Op.INPUT ? rates.length : 0);
  }

  /** Adds the derivative of each function that is here now, but not those of the derivatives. */
  void addFunctionSlopes() {
    int size = tape.size();
    for (int i = functionSlopes.size(); i < tape.size(); i++) {
      Tape.Node node = tape.get(i);
      boolean plain = node.op() == Op.NEGATE || node.op() == Op.EXCESS || node.op().switches();
      boolean smooth = i < size && node.op().isUnary() && !plain && !node.isConstant();
      functionSlopes.add(smooth ? Derivatives.ofFunction(tape, i) : Derivatives.ZERO);
    }
  }

  int functionSlope(int node) {
    return functionSlopes.get(node);
  }

  /** Brings formulas here from any tape. */
  public int[] copy(Tape from, int... roots) {
    return Tape.select(from.rewrite(from.needed(roots), this::copy), roots);
  }

  private int copy(Tape.Node node, int a, int b, int c) {
    Integer root = node.op() == Op.UNKNOWN ? unknowns.get(node.a()) : null;
    return root != null ? root : folding.copy(node, a, b, c);
  }

  /** Formulas with other formulas in place of the inputs. */
  public int[] withInputs(int[] replacements, int... roots) {
    Tape.Rewriter rewriter =
        (node, a, b, c) ->
            node.op() == Op.INPUT ? replacements[node.a()] : folding.copy(node, a, b, c);
    return Tape.select(tape.rewrite(tape.needed(roots), rewriter), roots);
  }

  /** An operation on two formulas. */
  public int apply(Op op, int a, int b) {
    return folding.apply(op, a, b, tape.get(a).span());
  }

  /** The partial derivatives by one state or input. */
  public int[] partial(Op leaf, int index, int... roots) {
    return along(node -> node.op() == leaf && node.a() == index ? one : Derivatives.ZERO, roots);
  }

  /** The derivative in time along the motion, of a formula without inputs. */
  public int rate(int root) {
    return along(node -> node.op() == Op.STATE ? rates[node.a()] : one, root)[0];
  }

  /** The derivatives of formulas, by row, by each of the first states or inputs. */
  public int[][] jacobian(Op leaf, int count, int... roots) {
    int[][] matrix = new int[roots.length][count];
    for (int j = 0; j < count; j++) {
      Cancellation.check();
      int[] column = partial(leaf, j, roots);
      for (int i = 0; i < roots.length; i++) {
        matrix[i][j] = column[i];
      }
    }
    return matrix;
  }

  /** The first term that keeps formulas from being affine in some kinds of leaf, if one does. */
  public Optional<Span> nonlinearTerm(List<Op> leaves, int... roots) {
    IntPredicate varies = i -> leaves.stream().anyMatch(tape.get(i)::uses);
    boolean[] needed = tape.needed(roots);
    for (int i = 0; i < needed.length; i++) {
      Tape.Node node = tape.get(i);
      boolean affine =
          switch (node.op()) {
            case TIME, STATE, INPUT, DELAYED, ADD, SUBTRACT, NEGATE -> true;
            case UNKNOWN -> false;
            case MULTIPLY -> !varies.test(node.a()) || !varies.test(node.b());
            case DIVIDE -> !varies.test(node.b());
            case IF -> !varies.test(node.a());
            default -> !varies.test(i);
          };
      if (needed[i] && !affine) {
        return Optional.of(node.span());
      }
    }
    return Optional.empty();
  }

  /** Sentences for users on what the derivatives of some formulas at a point leave out. */
  public List<String> cautions(Equations model, Point point, int... roots) {
    List<String> cautions = new ArrayList<>();
    boolean[] taken = tape.taken(point.values, roots);
    double[] values = point.values;
    for (int i = 0; i < taken.length && cautions.isEmpty(); i++) {
      Tape.Node node = tape.get(i);
      boolean on =
          taken[i]
              && (node.uses(Op.STATE) || node.uses(Op.INPUT) || node.uses(Op.DELAYED))
              && switch (node.op()) {
                case ABS, SIGN, STEP -> values[node.a()] == 0;
                case MIN, MAX -> values[node.a()] == values[node.b()];
                case FLOOR, CEIL -> values[node.a()] == values[i];
                case MOD -> values[i] == 0;
                default -> false;
              };
      if (on) {
        cautions.add(
            "%s: '%s' switches at this very point, so the linearisation may not hold on either side."
                .formatted(node.span().place(), node.span().excerpt()));
      }
    }
    if (Arrays.stream(roots).anyMatch(root -> tape.get(root).uses(Op.TIME))
        || model.delays().stream().anyMatch(delay -> model.tape.get(delay.lag()).uses(Op.TIME))) {
      cautions.add(
          "the model uses t, which is held at %s. Poles then need not decide its stability."
              .formatted(Decimals.brief(startTime)));
    }
    return cautions;
  }

  /** The initial state. */
  public double[] start() {
    return Arrays.stream(initial).mapToDouble(i -> tape.get(i).number().doubleValue()).toArray();
  }

  /** Evaluates every formula so far. An earlier value is taken to be the present one. */
  public Point at(double t, double[] z, double[] u) {
    double[] values = new double[tape.size()];
    if (!implicit.isEmpty()) {
      evaluate(t, z, u, values);
      finder.guess(values);
      Implicit unsolved = finder.solve(values);
      for (int leaf : unsolved == null ? new int[0] : unsolved.leaves()) {
        values[leaf] = Double.NaN;
      }
    }
    return evaluate(t, z, u, values);
  }

  private Point evaluate(double t, double[] z, double[] u, double[] values) {
    double[] sizes = new double[tape.size()];
    for (int i = 0; i < values.length; i++) {
      Tape.Node node = tape.get(i);
      int a = node.a();
      int b = node.b();
      values[i] =
          switch (node.op()) {
            case NUMBER -> node.number().doubleValue();
            case TIME -> t;
            case STATE -> z[a];
            case DELAYED ->
                tape.get(signals[a]).op() == Op.STATE
                    ? z[column(node)]
                    : u[column(node) - z.length];
            case INPUT -> u[a];
            case UNKNOWN -> values[i];
            default -> node.op().apply(values[a], values[b], values[node.c()]);
          };
      sizes[i] =
          switch (node.op()) {
            case ADD, SUBTRACT -> sizes[a] + sizes[b];
            case MULTIPLY -> sizes[a] * sizes[b];
            case DIVIDE -> sizes[a] / Math.abs(values[b]);
            case NEGATE -> sizes[a];
            case IF -> sizes[values[a] == 0 ? node.c() : b];
            case SIN, COS, TAN -> Math.abs(values[i]) + Math.min(1, sizes[a]);
            default -> Math.abs(values[i]);
          };
    }
    return new Point(values, sizes);
  }

  /**
   * The value of each node, and the size that it would have if nothing in it cancelled. Rounding is
   * relative to the size.
   */
  @SuppressWarnings("ArrayRecordComponent") // never changed or compared
  public record Point(double[] values, double[] sizes) {
    public double[] of(int[] nodes) {
      return Arrays.stream(nodes).mapToDouble(i -> values[i]).toArray();
    }

    /** A matrix of derivatives, in which what is only rounding is zero. */
    public double[][] of(int[][] nodes) {
      double[][] matrix = new double[nodes.length][];
      for (int i = 0; i < nodes.length; i++) {
        matrix[i] =
            Arrays.stream(nodes[i])
                .mapToDouble(k -> Math.abs(values[k]) < 1e-15 * sizes[k] ? 0 : values[k] + 0.0)
                .toArray();
      }
      return matrix;
    }
  }

  private int[] along(ToIntFunction<Tape.Node> seeds, int... roots) {
    Limit.TERMS.check(tape.size(), "differentiating this model", "Use a smaller one.");
    int[] slopes = Derivatives.along(tape, tape.needed(roots), i -> seeds.applyAsInt(tape.get(i)));
    int[] found = Tape.select(slopes, roots);
    return copy(tape, Arrays.stream(found).map(i -> i == Derivatives.ZERO ? zero : i).toArray());
  }
}
