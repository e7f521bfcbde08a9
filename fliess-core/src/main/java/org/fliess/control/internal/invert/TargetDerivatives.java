package org.fliess.control.internal.invert;

import org.fliess.InputException;
import org.fliess.internal.Cancellation;
import org.fliess.internal.Decimals;
import org.fliess.model.Formula;
import org.fliess.model.internal.Models;
import org.fliess.model.internal.linear.SymbolicModel;
import org.fliess.model.internal.system.CompiledFormula;

/**
 * The derivatives of one target, up to the relative degree of its output. Those below it cannot be
 * changed at once by a finite input, so they must start as the output's do, and never jump.
 */
final class TargetDerivatives {
  /** A gap this far below the terms that make it is rounding. */
  private static final double ROUNDING = 1e-9;

  /** The node of derivative r. */
  final int highest;

  /** Those of the derivatives from 0 to r. */
  final int[] chain;

  private final Formula target;
  private final String output;
  private final SymbolicModel model;

  TargetDerivatives(SymbolicModel model, Formula target, String output, int degree) {
    this.model = model;
    this.target = target;
    this.output = output;
    CompiledFormula compiled = Models.FORMULA.open(target);
    chain = new int[degree + 1];
    chain[0] = model.copy(compiled.tape, compiled.root)[0];
    for (int k = 1; k <= degree; k++) {
      chain[k] = model.rate(chain[k - 1]);
    }
    highest = chain[degree];
  }

  /** Refuses a target that no finite input can follow, given the output's own derivatives. */
  void check(int[] own, double until) {
    double from = model.startTime;
    double nudge = 1e-13 * Math.max(Math.abs(from), Math.abs(until));
    SymbolicModel.Point start = at(from);
    SymbolicModel.Point after = at(from + nudge);
    for (int k = 0; k + 1 < chain.length; k++) {
      double fixed = start.values()[own[k]];
      double wanted = after.values()[chain[k]];
      double allowed = ROUNDING * start.sizes()[own[k]] + slack(after, k, nudge);
      if (!(Math.abs(fixed - wanted) <= allowed)) {
        throw refusal(
            "at t = %s, %s of %s is %s whatever the input, but the target's is %s"
                .formatted(
                    Decimals.brief(from),
                    order(k),
                    output,
                    Decimals.brief(fixed, 10),
                    shown(after, k, nudge)),
            "Change the target or the initial state");
      }
    }
    for (double time : chain.length > 1 ? target.breakpoints(from, until) : new double[0]) {
      Cancellation.check();
      SymbolicModel.Point left = at(time - nudge);
      SymbolicModel.Point right = at(time + nudge);
      for (int k = 0; k + 1 < chain.length; k++) {
        double jump = Math.abs(right.values()[chain[k]] - left.values()[chain[k]]);
        if (!(jump <= slack(left, k, nudge) + slack(right, k, nudge))) {
          throw refusal(
              ("at t = %s, %s of the target jumps from %s to %s. The relative degree is %s, so that"
                      + " would take an infinite input")
                  .formatted(
                      Decimals.brief(time),
                      order(k),
                      shown(left, k, nudge),
                      shown(right, k, nudge),
                      chain.length - 1),
              "Smooth the target");
        }
      }
    }
  }

  /** What rounding, and looking a little to one side of a time, can do to a derivative. */
  private double slack(SymbolicModel.Point point, int k, double nudge) {
    return ROUNDING * point.sizes()[chain[k]] + 4 * nudge * Math.abs(point.values()[chain[k + 1]]);
  }

  private String shown(SymbolicModel.Point point, int k, double nudge) {
    double value = point.values()[chain[k]];
    return Decimals.brief(Math.abs(value) <= slack(point, k, nudge) ? 0 : value, 10);
  }

  private SymbolicModel.Point at(double time) {
    return model.at(time, model.start(), new double[model.inputs]);
  }

  private static String order(int k) {
    return k == 0 ? "the value" : "derivative " + k;
  }

  private InputException refusal(String cause, String remedy) {
    return new InputException(
        "%s cannot follow the target %s: %s. %s, or use track to come near it."
            .formatted(output, target, cause, remedy));
  }
}
