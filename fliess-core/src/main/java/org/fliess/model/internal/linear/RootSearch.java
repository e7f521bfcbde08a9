package org.fliess.model.internal.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fliess.internal.numeric.PivotedQr;
import org.fliess.internal.numeric.SparseRow;
import org.jspecify.annotations.Nullable;

/**
 * Finds the root of a {@link Balance} that is nearest to its start. Newton's method comes first,
 * with steps no longer than its linear model holds. Then the motion is followed by implicit Euler
 * steps, which pass a saturation. Last, Newton's method starts again from points as far away as the
 * best root so far. A conserved total stands in for each rate that follows from the others.
 */
final class RootSearch {
  private static final int NEWTON_STEPS = 100;
  private static final int EULER_STEPS = 400;

  /** The work after which the search is given up, and after which no nearer root is sought. */
  private static final double WORK = 1e9;

  private static final double SPARE_WORK = 2e7;

  /** A step grows from this share of Newton's, so that it cannot leap to another root. */
  private static final double FIRST_SHARE = 1.0 / 32;

  private static final double LEAST_SHARE = 1e-15;

  /** The share of a step by which the linear model may be wrong at its end. */
  private static final double NONLINEAR = 0.5;

  /** Roots that differ by less than this, beside their distance from the start, are one. */
  private static final double SAME = 1e-7;

  private final Balance balance;
  private final double[] start;
  private Map<Integer, SparseRow> totals = Map.of();
  private double @Nullable [] best;
  private double largest;

  RootSearch(Balance balance) {
    this.balance = balance;
    start = balance.start;
  }

  Optional<double[]> nearest() {
    if (balance.holds(start)) {
      return Optional.of(start);
    }
    NewtonStep first = step(start);
    totals = first == null || first.singular ? balance.totals() : totals;
    search();
    if (best == null && !totals.isEmpty()) {
      // Rates that are saturated at every point tried only seemed to conserve a total.
      totals = Map.of();
      search();
    }
    return Optional.ofNullable(best);
  }

  /** Whether there are other roots right beside one, with the same totals. */
  boolean isFree(double[] root) {
    NewtonStep step = step(root);
    double distance = distance(root, start);
    if (distance == 0 || step == null || !step.singular) {
      return false;
    }
    Random random = new Random(1);
    double[] beside = root.clone();
    Arrays.setAll(beside, i -> root[i] + 1e-3 * distance * (0.5 + random.nextDouble()));
    return newton(beside).filter(other -> distance(other, root) > SAME * distance).isPresent();
  }

  private void search() {
    newton(start).ifPresent(this::offer);
    if (best != null && balance.isAffine()) {
      return;
    } else if (goesOn()) {
      follow().ifPresent(this::offer);
    }
    for (boolean nearer = true; nearer && goesOn(); ) {
      nearer = false;
      for (double share : new double[] {0.5, 1, 0.1}) {
        for (int k = 0; k <= 2 * start.length && goesOn(); k++) {
          double[] x = around(k, share);
          if (balance.joins(balance.at(start), balance.at(x))) {
            nearer |= newton(x).map(this::offer).orElse(false);
          }
        }
      }
    }
  }

  private boolean goesOn() {
    return balance.work < (best == null ? 10 * SPARE_WORK : SPARE_WORK);
  }

  /** A start on the way to the best root, or to either side along one unknown. */
  private double[] around(int k, double share) {
    double[] root = best;
    double[] x = start.clone();
    if (k == 0) {
      Arrays.setAll(x, i -> x[i] + share * (root == null ? 1 : (root[i] - x[i]) / 2));
    } else {
      int i = (k - 1) / 2;
      double reach = root == null ? Math.max(1, 2 * Math.abs(x[i])) : distance(root, start);
      x[i] += (k % 2 == 1 ? share : -share) * reach;
    }
    return x;
  }

  /** Among roots that are not isolated, one that is only somewhat nearer is no better. */
  private boolean offer(double[] root) {
    double[] old = best;
    boolean nearer =
        old == null || (distance(root, start) < (1 - SAME) * distance(old, start) && !isFree(root));
    best = nearer ? root : old;
    return nearer;
  }

  private Optional<double[]> newton(double[] from) {
    double[] x = from;
    largest = length(start);
    for (int k = 0; k < NEWTON_STEPS && balance.work < WORK; k++) {
      Optional<double[]> found = accepted(x);
      NewtonStep step = found.isPresent() ? null : step(x);
      if (step == null) {
        return found.map(this::polished);
      }
      SymbolicModel.Point point = balance.at(x);
      double[] move = step.solve(residuals(x, point));
      double share = share(x, point, step, move);
      if (share == 0) {
        break;
      }
      x = moved(x, share, move);
    }
    return Optional.empty();
  }

  /** How much of Newton's move to take. The move that is left, by the same matrix, judges it. */
  private double share(double[] x, SymbolicModel.Point point, NewtonStep step, double[] move) {
    double whole = length(move);
    double share = FIRST_SHARE;
    while (share * whole > length(x) / 8 && length(x) > 0 && share > 1e-9) {
      share /= 2;
    }
    double taken = 0;
    SymbolicModel.Point last = point;
    while (share <= 1 && share > LEAST_SHARE) {
      double[] y = moved(x, share, move);
      SymbolicModel.Point next = balance.at(y);
      double[] left = step.solve(residuals(y, next));
      boolean good =
          taken == 0
              ? length(left) < whole
              : length(moved(left, share - 1, move)) <= NONLINEAR * share * whole;
      if (good && balance.joins(last, next)) {
        taken = share;
        last = next;
        share *= 2;
      } else if (taken == 0) {
        share /= 2;
      } else {
        break;
      }
    }
    return taken;
  }

  /** Small rates need not mean a small error, as in a long rod. */
  private double[] polished(double[] root) {
    double[] x = root;
    for (int k = 0; k < 2; k++) {
      NewtonStep step = step(x);
      if (step != null && !step.singular) {
        x = accepted(moved(x, 1, step.solve(residuals(x, balance.at(x))))).orElse(x);
      }
    }
    return x;
  }

  /** The inputs stay as they are until Newton's method takes over. */
  private Optional<double[]> follow() {
    double[] x = start;
    double speed = rates(x).stream().mapToDouble(row -> length(row.values())).max().orElse(0);
    double time = speed > 0 && Double.isFinite(speed) ? 0.1 / speed : 1e-3;
    for (int k = 0; k < EULER_STEPS && goesOn(); k++) {
      List<SparseRow> jacobian = rates(x);
      SymbolicModel.Point point = balance.at(x);
      double[] rates = balance.state(balance.values(point));
      boolean smooth = jacobian.stream().allMatch(SparseRow::isFinite);
      double[] move = smooth ? new NewtonStep(jacobian, 1 / time).solve(rates) : rates;
      double[] next = moved(x, smooth ? 1 : time, Arrays.copyOf(move, x.length));
      SymbolicModel.Point reached = balance.at(next);
      double[] after = balance.state(balance.values(reached));
      boolean overshot = PivotedQr.dot(rates, after, 0) < 0;
      if (!(length(after) <= (overshot ? 0.5 : 3) * length(rates))
          || !balance.joins(point, reached)) {
        time /= 4;
        continue;
      }
      x = next;
      time *= 1.3;
      Optional<double[]> found = k % 20 == 19 ? newton(x) : Optional.empty();
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }

  private List<SparseRow> rates(double[] x) {
    return balance.jacobian(x).stream()
        .limit(balance.states)
        .map(row -> row.moved(j -> j < balance.states ? j : -1))
        .toList();
  }

  /** The point if it is a root, with what is only rounding set to zero if that is one too. */
  private Optional<double[]> accepted(double[] x) {
    largest = Math.max(largest, length(x));
    double[] clean = Arrays.stream(x).map(v -> Math.abs(v) < 1e-14 * largest ? 0 : v).toArray();
    double[] change = moved(x, -1, start);
    double[] sizes = new double[x.length];
    Arrays.setAll(sizes, i -> Math.abs(x[i]) + Math.abs(start[i]) + 1e-2 * largest);
    return (Arrays.equals(clean, x) ? Stream.of(clean) : Stream.of(clean, x))
        .filter(y -> totals.values().stream().allMatch(w -> Balance.cancels(w, change, sizes)))
        .filter(balance::holds)
        .findFirst();
  }

  /** Null where a derivative is not finite. */
  private @Nullable NewtonStep step(double[] x) {
    List<SparseRow> jacobian = new ArrayList<>(balance.jacobian(x));
    totals.forEach(jacobian::set);
    return jacobian.stream().allMatch(SparseRow::isFinite) ? new NewtonStep(jacobian, 0) : null;
  }

  private double[] residuals(double[] x, SymbolicModel.Point point) {
    double[] residuals = balance.values(point);
    double[] change = moved(x, -1, start);
    totals.forEach((row, weights) -> residuals[row] = weights.dot(change));
    return residuals;
  }

  private static double[] moved(double[] x, double share, double[] move) {
    return IntStream.range(0, x.length).mapToDouble(i -> x[i] + share * move[i]).toArray();
  }

  private static double distance(double[] x, double[] y) {
    return length(moved(x, -1, y));
  }

  static double length(double[] vector) {
    return Arrays.stream(vector).reduce(0, Math::hypot);
  }
}
