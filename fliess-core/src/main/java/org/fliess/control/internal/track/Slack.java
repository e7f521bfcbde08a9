package org.fliess.control.internal.track;

import org.fliess.control.internal.track.Shooting.Kind;
import org.fliess.control.internal.track.Shooting.Row;

/**
 * One constraint g at one time, written as g + room − excess = 0 with both of those positive. An
 * excess has a price, and for a goal so has room. So the linearised constraints can always be met,
 * and a goal that is out of reach ends with the least excess. A bound has no excess.
 *
 * <p>The multiplier lies between two ends, which are the prices. At the solution for a barrier μ,
 * its distance from the lower end times the room is μ, and likewise at the other end.
 */
final class Slack {
  /**
   * A constraint gives way by this share of its size under a typical change of its multiplier. If
   * it were rigid, the recursion would lose the cost in rounding.
   */
  private static final double GIVE = 1e-9;

  /** Limits at neighbouring times are all but the same, and part only if they give less. */
  private static final double LIMIT_GIVE = 1e-12;

  /** The share of its size by which a search starts inside a limit. */
  private static final double MARGIN = 1e-2;

  /** An input within this share of its size of a bound is on it. */
  private static final double ON_BOUND = 1e-9;

  final Row row;
  final int time;
  double size = 1;
  double multiplier;

  private final boolean soft;
  private double price;
  private double room;
  private double excess;
  private double aboveLow;
  private double belowHigh;

  private double stiffness;
  private double pull;
  private double roomChange;
  private double excessChange;
  private double multiplierChange;

  Slack(Row row, int time) {
    this.row = row;
    this.time = time;
    soft = row.kind() != Kind.BOUND;
  }

  /** Starts for a barrier, at a price for an excess of the constraint's size. */
  void start(Trajectory path, double barrier, double cost, boolean cold) {
    price = cost / size;
    double value = row.value(path.values[time]);
    if (row.kind() == Kind.GOAL) {
      multiplier = cold ? 0 : Math.max(-price / 2, Math.min(price / 2, multiplier));
      aboveLow = price + multiplier;
      room = barrier / aboveLow;
    } else {
      double least = cold ? MARGIN * size : Math.min(MARGIN * size, barrier / multiplier);
      room =
          soft
              ? Math.max(cold ? Math.abs(value) : -value, Math.max(least, 2 * barrier / price))
              : -value;
      multiplier = barrier / room;
      aboveLow = multiplier;
    }
    belowHigh = price - multiplier;
    excess = soft ? barrier / belowHigh : 0;
  }

  /** Takes the slacks that meet the equation and are best for a barrier, with their multiplier. */
  void centre(Trajectory path, double barrier) {
    double value = row.value(path.values[time]);
    if (soft) {
      double between = row.kind() == Kind.GOAL ? 2 * price : price;
      double paid = between * Math.abs(value);
      double large = (2 * barrier + paid + Math.hypot(paid, 2 * barrier)) / (2 * between);
      double small = barrier / (between - barrier / large);
      room = value < 0 ? large : small;
      excess = value < 0 ? small : large;
      belowHigh = barrier / excess;
    }
    aboveLow = barrier / room;
    multiplier = row.kind() == Kind.GOAL ? (aboveLow - belowHigh) / 2 : aboveLow;
    roomChange = 0;
    excessChange = 0;
  }

  /** What the multiplier adds to the Lagrangian's slope by the term. */
  double slope() {
    return row.sign() * multiplier;
  }

  /** Moves an input off this bound, as far as a barrier would. */
  void keepOff(double[] point, double barrier) {
    if (!soft) {
      int input = row.term().columns()[0];
      double least = Math.min(MARGIN * size, barrier / multiplier) + 4 * Math.ulp(row.level());
      double within = row.sign() * (row.level() - point[input]);
      point[input] = within < least ? row.level() - row.sign() * least : point[input];
    }
  }

  /** Puts an input on this bound if it is all but there. */
  void snap(double[] point) {
    if (!soft && room < ON_BOUND * size) {
      point[row.term().columns()[0]] = row.level();
    }
  }

  /** Whether the constraint is broken because its price is too low. */
  boolean isPaid(double tolerance) {
    boolean over = soft && belowHigh < price / 10 && excess > tolerance * size;
    return over || (row.kind() == Kind.GOAL && aboveLow < price / 10 && room > tolerance * size);
  }

  void raisePrice(double factor) {
    belowHigh += (factor - 1) * price;
    aboveLow += row.kind() == Kind.GOAL ? (factor - 1) * price : 0;
    price *= factor;
  }

  /** What is left of the equation after a share of the step. */
  double residual(Trajectory path, double share) {
    double slack = (room + share * roomChange) - (excess + share * excessChange);
    return soft ? row.value(path.values[time]) + slack : 0;
  }

  /** What this adds to the cost after a share of the step. */
  double penalty(double barrier, double share) {
    double s = room + share * roomChange;
    double e = excess + share * excessChange;
    return soft
        ? price * (row.kind() == Kind.GOAL ? s + e : e) - barrier * Math.log(s * e / (size * size))
        : -barrier * Math.log(s / size);
  }

  /** The slope of that along the step. */
  double penaltySlope(double barrier) {
    double byRoom = ((row.kind() == Kind.GOAL ? price : 0) - barrier / room) * roomChange;
    return soft ? byRoom + (price - barrier / excess) * excessChange : byRoom;
  }

  /** How far the products of slacks and multipliers are from the barrier. */
  double offCentre(double barrier) {
    double low = Math.abs(room * aboveLow - barrier);
    return soft ? Math.max(low, Math.abs(excess * belowHigh - barrier)) : low;
  }

  /** Eliminates the slacks from Newton's equations, which leaves a square of the constraint. */
  void addTo(Lagrangian model, Trajectory path, double barrier, double unit) {
    double give = room / aboveLow;
    double offset = barrier / aboveLow - room;
    if (soft) {
      give +=
          excess / belowHigh + (row.kind() == Kind.GOAL ? GIVE : LIMIT_GIVE) * size * size / unit;
      offset = row.value(path.values[time]) + barrier / aboveLow - barrier / belowHigh;
    }
    stiffness = 1 / give;
    pull = stiffness * offset;
    model.addSquare(time, row.term(), path.values[time], row.sign() * pull, stiffness);
  }

  /** Finds its own part of the step, from the change of the point. */
  void follow(Trajectory path, double[] change, double barrier) {
    double rise = row.sign() * Lagrangian.along(row.term(), path.values[time], change);
    multiplierChange = pull + stiffness * rise;
    roomChange = soft ? (barrier - room * (aboveLow + multiplierChange)) / aboveLow : -rise;
    excessChange = soft ? (barrier - excess * (belowHigh - multiplierChange)) / belowHigh : 0;
  }

  /** The share of a slack that the whole step would use up. */
  double slackUse() {
    return soft ? Math.max(-roomChange / room, -excessChange / excess) : -roomChange / room;
  }

  double nextMultiplier() {
    return multiplier + multiplierChange;
  }

  double multiplierUse() {
    double low = -multiplierChange / aboveLow;
    return soft ? Math.max(low, multiplierChange / belowHigh) : low;
  }

  void move(double share, double multiplierShare) {
    room += share * roomChange;
    excess += share * excessChange;
    multiplier += multiplierShare * multiplierChange;
    aboveLow += multiplierShare * multiplierChange;
    belowHigh -= multiplierShare * multiplierChange;
    roomChange = 0;
    excessChange = 0;
  }
}
