package org.fliess.model.internal.system;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.fliess.InputException;
import org.fliess.model.internal.tape.Breakpoints;
import org.fliess.model.internal.tape.Implicit;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Rescaling;
import org.fliess.model.internal.tape.Span;
import org.fliess.model.internal.tape.Tape;
import org.jspecify.annotations.Nullable;

/** A model's equations as they were written, switches included, in doubles. For one thread. */
public final class Dynamics {
  /** About how many evaluations of its equations a root takes. */
  private static final int NEWTON_COST = 10;

  private final Tape tape;
  private final int[] initial;
  private final int[] rates;
  private final int[] outputs;
  private final double[] values;
  private final int[] rateNodes;
  private final int[] outputNodes;
  private final List<Implicit> implicit;
  private final RootFinder finder;
  private final int[] implicitNodes;

  /** The equations that had no root at the last point. */
  private @Nullable Implicit unsolved;

  /** The same equations with their exponentials rescaled, for points at which one overflows. */
  private @Nullable Dynamics rescaled;

  /** A workspace for a model. */
  public Dynamics(Equations model) {
    this(
        model.tape,
        Tape.array(model.initial()),
        Tape.array(model.rates()),
        Tape.array(model.outputs()),
        model.implicit());
    model.require(
        "its equations alone do not say how it moves. Use simulate.",
        Feature.UNKNOWNS,
        Feature.DIRECT_TERM);
    requireConstants();
  }

  /** Refuses a constant in any formula of a model that has no finite value. */
  public static void requireConstants(Equations model) {
    new Dynamics(model.tape, new int[0], new int[0], Tape.array(model.roots()), List.of())
        .requireConstants();
  }

  private void requireConstants() {
    Span term = undefinedConstant();
    if (term != null && rescaled().undefinedConstant() != null) {
      throw term.error(
          "'%s' has no finite real value. Change the numbers in it.".formatted(term.excerpt()));
    }
  }

  private Dynamics(Tape tape, int[] initial, int[] rates, int[] outputs, List<Implicit> implicit) {
    this.tape = tape;
    this.initial = initial;
    this.rates = rates;
    this.outputs = outputs;
    this.implicit = implicit;
    values = tape.constants();
    finder = new RootFinder(tape, implicit);
    finder.guess(values);
    implicitNodes =
        variable(implicit.stream().flatMapToInt(block -> IntStream.of(block.roots())).toArray());
    rateNodes = variable(rates);
    outputNodes = variable(outputs);
  }

  /** The initial state. */
  public double[] initial() {
    double[] z = Arrays.stream(initial).mapToDouble(node -> values[node]).toArray();
    return Arrays.stream(z).allMatch(Double::isFinite) ? z : rescaled().initial();
  }

  /** The operations in one evaluation of the rates. */
  public int cost() {
    return rateNodes.length + NEWTON_COST * implicitNodes.length;
  }

  /** The times strictly between two others at which a term in t alone jumps or has a kink. */
  public double[] breakpoints(double from, double until) {
    int[] switches =
        IntStream.concat(Arrays.stream(rateNodes), Arrays.stream(implicitNodes))
            .filter(
                i -> {
                  Tape.Node node = tape.get(i);
                  return node.op().switches()
                      && !node.uses(Op.STATE)
                      && !node.uses(Op.INPUT)
                      && !node.uses(Op.UNKNOWN);
                })
            .toArray();
    return Breakpoints.find(tape, switches, from, until);
  }

  /** Writes z', and tells whether all of it is finite. */
  public boolean rates(double t, double[] z, double[] u, double[] into) {
    return evaluate(rateNodes, t, z, u, rates, into)
        || rescaled().evaluate(rescaled().rateNodes, t, z, u, rescaled().rates, into);
  }

  /** Writes y, and tells whether all of it is finite. */
  public boolean outputs(double t, double[] z, double[] u, double[] into) {
    return evaluate(outputNodes, t, z, u, outputs, into)
        || rescaled().evaluate(rescaled().outputNodes, t, z, u, rescaled().outputs, into);
  }

  /**
   * After rates or outputs that were not finite: the error that names the term which was outside
   * its domain. Empty if something overflowed instead.
   */
  public Optional<InputException> domainError(boolean inOutputs, String when) {
    if (unsolved != null) {
      return Optional.of(unsolved.noRoot("at " + when));
    }
    boolean[] taken = tape.taken(values, inOutputs ? outputs : rates);
    for (int i : inOutputs ? outputNodes : rateNodes) {
      if (taken[i] && !Double.isFinite(values[i])) {
        Tape.Node node = tape.get(i);
        boolean pole = values[node.a()] == 0 || values[node.b()] == 0;
        if (node.op().isLeaf() || !(pole || Double.isNaN(values[i]))) {
          break;
        }
        return Optional.of(
            node.span()
                .error(
                    "the solution leaves the domain of '%s' at %s. End before then, or change the"
                            .formatted(node.span().excerpt(), when)
                        + " input or the initial state."));
      }
    }
    return Optional.empty();
  }

  private @Nullable Span undefinedConstant() {
    double[] known = new double[values.length];
    Arrays.setAll(known, i -> tape.get(i).isConstant() ? values[i] : Double.NaN);
    boolean[] needed = tape.taken(known, initial, rates, outputs);
    for (int i = 0; i < values.length; i++) {
      if (needed[i] && !Double.isFinite(values[i])) {
        return tape.get(i).span();
      }
    }
    return null;
  }

  private Dynamics rescaled() {
    if (rescaled == null) {
      Rescaling safe = new Rescaling(tape);
      rescaled =
          new Dynamics(
              safe.tape,
              safe.of(initial),
              safe.of(rates),
              safe.of(outputs),
              implicit.stream().map(block -> block.map(safe::of)).toList());
    }
    return rescaled;
  }

  private int[] variable(int[] roots) {
    boolean[] needed = tape.needed(roots);
    return IntStream.range(0, needed.length)
        .filter(i -> needed[i] && !tape.get(i).isConstant())
        .toArray();
  }

  private boolean evaluate(
      int[] nodes, double t, double[] z, double[] u, int[] roots, double[] into) {
    evaluate(implicitNodes, t, z, u);
    unsolved = finder.solve(values);
    evaluate(nodes, t, z, u);
    boolean finite = unsolved == null;
    for (int i = 0; i < roots.length; i++) {
      into[i] = unsolved == null ? values[roots[i]] : Double.NaN;
      finite &= Double.isFinite(into[i]);
    }
    return finite;
  }

  private void evaluate(int[] nodes, double t, double[] z, double[] u) {
    for (int i : nodes) {
      Tape.Node node = tape.get(i);
      values[i] =
          switch (node.op()) {
            case TIME -> t;
            case STATE -> z[node.a()];
            case INPUT -> u[node.a()];
            case UNKNOWN -> values[i];
            default -> node.op().apply(values[node.a()], values[node.b()], values[node.c()]);
          };
    }
  }
}
