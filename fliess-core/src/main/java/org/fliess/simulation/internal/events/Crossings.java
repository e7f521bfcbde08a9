package org.fliess.simulation.internal.events;

import org.fliess.simulation.internal.piece.Guard;
import org.fliess.simulation.internal.piece.Trait;
import org.fliess.simulation.internal.program.Rounding;
import org.fliess.simulation.internal.step.PieceArrays;
import org.fliess.simulation.internal.step.Polynomials;
import org.fliess.simulation.internal.step.State;
import org.fliess.simulation.internal.step.Step;

/** Finds the first guard that ends within a step, as a root of the guard's own polynomial. */
final class Crossings {
  /** Evaluating a polynomial leaves up to so many units of rounding in the sum of its terms. */
  private static final double ROUNDINGS = 4;

  /** A crossing is shallow if its slope would cover only this share of the guard's way there. */
  private static final double SHALLOW = 0.01;

  /** The greatest share of a step by which its event is moved. Any more is no rounding. */
  private static final double MOST_POLISH = 1e-8;

  private final CurrentPiece current;
  private final Bands bands;
  private final Roots roots;
  private final boolean backwards;
  private final double[] q;
  private final double[] point;

  Crossings(State state, CurrentPiece current, Bands bands, boolean backwards) {
    this.backwards = backwards;
    point = new double[state.size()];
    this.current = current;
    this.bands = bands;
    int order = current.problem().setup.order();
    roots = new Roots(order);
    q = new double[order + 1];
  }

  /**
   * Ends the step at that guard, if there is one. Of several at once it takes the first, or the
   * last.
   */
  void endAtFirst(Step step) {
    Guard first = null;
    double earliest = Roots.NONE;
    Guard[] guards = current.guards();
    for (int j = 0; j < guards.length; j++) {
      Guard guard = guards[backwards ? guards.length - 1 - j : j];
      double x = guard.rule() == Guard.Rule.DRIFT ? Roots.NONE : end(guard, step);
      if (x < earliest || (x == earliest && first != null && first.rule() == Guard.Rule.DOMAIN)) {
        first = guard;
        earliest = x;
      }
      if (earliest == 0 && first != null && first.rule() != Guard.Rule.DOMAIN) {
        break;
      }
    }
    if (first != null) {
      step.endAt(first, polished(first, step, earliest * step.length()));
    }
  }

  /** Notes how far rounding has left each guard below zero at the end of a step that is taken. */
  void taken(Step step) {
    for (Guard guard : current.guards()) {
      current.mark(guard).slack = 0;
    }
    boolean held = current.space().piece.has(Trait.HELD_ON_A_SWITCH);
    for (Guard guard : current.guards()) {
      if (step.kind() != Step.Kind.EXPLICIT
          && guard.rule().crosses()
          && (held || guard.value(step.rows()) <= 0)) {
        Mark mark = current.mark(guard);
        double value = guard.sign() * step.value(guard.slot(), guard.degree(), step.length());
        mark.slack = Math.max(mark.slack, -2 * value);
      }
    }
  }

  /**
   * Where a polynomial cancels much more than the guard's formula does, that gives the last digits.
   */
  private double polished(Guard guard, Step step, double x) {
    double slope = Polynomials.slope(step.rows(), guard.slot(), step.degree(guard.degree()), x);
    if (!guard.rule().crosses()
        || !(Math.abs(slope * x) < SHALLOW * Math.abs(step.rows()[guard.slot()]))
        || x == 0) {
      return x;
    }
    PieceArrays space = current.space();
    step.evaluate(space.piece.program, x, point);
    space.probe.at(point, x * step.unit());
    double change = space.probe.w[guard.slot()] / slope;
    return Math.abs(change) < MOST_POLISH * x ? Math.min(x - change, step.length()) : x;
  }

  /** The share of the step after which a guard is broken by more than rounding. */
  private double end(Guard guard, Step step) {
    int degree = step.degree(guard.degree());
    boolean loose = guard.rule().isLoose();
    double start = guard.value(step.rows());
    q[0] = !loose && start <= (guard.rule().crosses() ? current.mark(guard).slack : 0) ? 0 : start;
    double lowest = q[0];
    double total = Math.abs(q[0]);
    double power = guard.sign();
    for (int k = 1; k <= degree; k++) {
      power *= step.length();
      q[k] = step.rows()[guard.slot() + k] * power;
      lowest += Math.min(0, q[k]);
      total += Math.abs(q[k]);
    }
    if (lowest >= 0 || roots.firstNegative(q, degree, 0) == Roots.NONE) {
      return Roots.NONE;
    }
    double band = bands.over(guard, step, q[0] == 0);
    double rounding = guard.rule() == Guard.Rule.REFILL ? 0 : ROUNDINGS * Rounding.UNIT * total;
    double broken = roots.firstNegative(q, degree, band + rounding);
    if (loose || broken == Roots.NONE) {
      return broken;
    }
    double x = roots.lastNotNegative(q, degree, broken);
    double moved = 0;
    for (int k = degree; k > 0; k--) {
      moved = (moved + Math.abs(q[k])) * x;
    }
    return moved <= band ? 0 : x;
  }
}
