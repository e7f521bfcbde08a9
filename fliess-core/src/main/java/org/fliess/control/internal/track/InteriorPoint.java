package org.fliess.control.internal.track;

import java.util.Arrays;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.fliess.control.internal.track.Filter.Mark;
import org.fliess.control.internal.track.Shooting.Kind;
import org.jspecify.annotations.Nullable;

/**
 * A search for one local minimum, by Newton's method on a falling barrier. Constraints are {@link
 * Slack}s, whose prices rise until they are met or prove to be out of reach.
 */
final class InteriorPoint {

  /**
   * The first barrier, the last, and that of a plan that starts from another, over a step's cost.
   */
  static final double COLD = 1e-2;

  private static final double WARM = 1e-5;
  private static final double LAST = 1e-11;

  /** Down to this barrier, steps are worked out to a few digits only. */
  static final double ROUGH = 1e-4;

  /** The barrier falls once the errors are within so many times it. */
  private static final double CENTRED = 10;

  /** It then falls to this share, or faster once it is small. */
  private static final double FALL = 0.2;

  /** What is left of the Lagrangian's slope and of the gaps at the end, beside their sizes. */
  private static final double BALANCED = 1e-8;

  private static final double CLOSED = 1e-10;

  /** A constraint counts as met within this share of its size. */
  static final double FEASIBLE = 1e-7;

  /** A cost below this share of the typical one is known no better than if it were that. */
  private static final double NEGLIGIBLE_COST = 1e-8;

  /** A step of this share of the sizes is taken unseen, as the cost may not show its gain. */
  private static final double SMALL_STEP = 1e-6;

  private static final double NO_STEP = 1e-9;

  /** The first price of a constraint, over the typical cost; its rises; and how many there are. */
  private static final double PRICE = 30;

  private static final double RISE = 100;
  private static final int RISES = 3;

  /** The share of the way to a bound that a step may go. */
  private static final double TO_BOUNDARY = 0.99;

  /** The damping that is always there, the first that is tried, and the most. */
  private static final double LEAST_DAMPING = 1e-15;

  private static final double FIRST_DAMPING = 1e-4;
  private static final double MOST_DAMPING = 1e16;

  /** The factor between one damping that is tried and the next. */
  private static final double STIFFER = 8;

  /** A step is halved so often, before it is damped instead. */
  private static final int HALVINGS = 8;

  /** A gap's price is so many times its multiplier. */
  private static final double MARKUP = 1.5;

  /** A price keeps this share from one iteration to the next, so that no search goes round. */
  private static final double MEMORY = 0.8;

  /** A search that has wandered for so many iterations under one barrier becomes strict. */
  private static final int WANDERING = 60;

  enum Status {
    SEARCHING,
    CONVERGED,
    /** No step is accepted, but this is no smooth minimum. */
    STALLED
  }

  /** A search is jammed after so many steps in a row that go less than this share of their way. */
  private static final int JAMMED = 5;

  private static final double SHORT = 0.1;

  /** It is then centred again, at most so often. */
  private static final int FRESH_STARTS = 3;

  final Shooting problem;
  final Sizes sizes;
  Trajectory path;
  Status status = Status.SEARCHING;
  int iterations;

  private final Slack[] slacks;
  private final Riccati newton;
  private final Lagrangian model;
  private final double[][] costates;
  private final double[] diagonal;

  /** By step and state, the greatest size that a gap's multiplier has lately had. */
  private final double[][] tolls;

  private final Filter filter = new Filter();

  private Trajectory trial;
  private double barrier;
  private int rises;

  /** The last damping that made the model convex, and that which short steps have called for. */
  private double damping;

  private double caution;

  /** The length of the last undamped step over the sizes, and the share of it that was taken. */
  private double lastStep;

  private double lastShare;
  private int shortSteps;
  private int freshStarts;
  private int sinceFall;
  private boolean mending;
  private boolean rough;

  InteriorPoint(Shooting problem, Sizes first, double[][] points) {
    this.problem = problem;
    sizes = new Sizes(problem, first);
    newton = problem.newton;
    path = new Trajectory(problem);
    path.setPoints(points);
    trial = new Trajectory(problem);
    model = new Lagrangian(problem, newton);
    costates = new double[problem.steps + 1][problem.states];
    tolls = new double[problem.steps][problem.states];
    diagonal = new double[problem.width];
    slacks =
        problem.rows.stream()
            .flatMap(r -> IntStream.rangeClosed(r.first(), r.last()).mapToObj(k -> new Slack(r, k)))
            .toArray(Slack[]::new);
  }

  /**
   * Begins at the points, with this share of the cost as barrier. Unless it is cold, it keeps its
   * multipliers. False if the model has no value there.
   */
  boolean begin(double share, boolean cold) {
    rough = cold && share > ROUGH;
    problem.measureBy(sizes.of, rough);
    for (int i = 0; i < slacks.length && !cold; i++) {
      slacks[i].keepOff(path.points[slacks[i].time], share * level());
    }
    if (!problem.evaluate(path)) {
      return false;
    }
    sizes.cost = 0;
    resize();
    barrier = share * (cold ? sizes.cost : level());
    rises = cold ? 0 : Math.min(rises, RISES - 1);
    for (Slack slack : slacks) {
      slack.start(path, barrier, PRICE * problem.steps * unit(), cold);
    }
    status = Status.SEARCHING;
    iterations = 0;
    sinceFall = 0;
    mending = false;
    freshStarts = 0;
    damping = 0;
    forget();
    return true;
  }

  private void forget() {
    caution = 0;
    lastStep = 1;
    lastShare = 1;
    shortSteps = 0;
    filter.begin(mark(path, 0).gaps());
  }

  /** Begins again from the problem's new start, perhaps a step later. False if that has no run. */
  boolean resume(boolean later) {
    if (later) {
      shift();
    }
    System.arraycopy(problem.start, 0, path.points[0], 0, problem.ownStates);
    return begin(WARM, false);
  }

  /**
   * A search that goes on from here on a like problem; null if that has no run. Its points are
   * moved on by a share of their change since an earlier search.
   */
  @Nullable InteriorPoint on(Shooting other, InteriorPoint earlier, double further, double share) {
    InteriorPoint next = new InteriorPoint(other, sizes, path.points);
    for (int k = 0; k <= problem.steps; k++) {
      for (int i = 0; i < problem.width; i++) {
        next.path.points[k][i] += further * (path.points[k][i] - earlier.path.points[k][i]);
      }
      next.costates[k] = costates[k].clone();
    }
    for (int i = 0; i < slacks.length; i++) {
      next.slacks[i].multiplier = slacks[i].multiplier;
      next.slacks[i].size = slacks[i].size;
    }
    next.path.cost = path.cost;
    next.rises = rises;
    return next.begin(share, false) ? next : null;
  }

  /** Moves the plan and its multipliers on by one step. The last step is repeated. */
  private void shift() {
    for (int k = 0; k < problem.steps; k++) {
      int kept = k + 1 < problem.steps ? problem.width : problem.states;
      System.arraycopy(path.points[k + 1], 0, path.points[k], 0, kept);
      System.arraycopy(costates[k + 1], 0, costates[k], 0, problem.states);
    }
    for (int i = 0; i + 1 < slacks.length; i++) {
      if (slacks[i + 1].time == slacks[i].time + 1) {
        slacks[i].multiplier = slacks[i + 1].multiplier;
      }
    }
  }

  /** Goes on, to at most so many iterations, until the barrier is below a share of the cost. */
  InteriorPoint improve(int most, double share, LongConsumer progress) {
    problem.measureBy(sizes.of, rough);
    while (status == Status.SEARCHING && iterations < most && barrier > share * level()) {
      iterate();
      progress.accept(1);
    }
    return this;
  }

  /** Closes the gaps and meets the constraints by the least change, and ends the search. */
  void mend(boolean optimal) {
    for (int round = 0; round < Planner.FEW && violation() > CLOSED; round++) {
      model.clear();
      for (Slack slack : slacks) {
        model.addSquare(slack.time, slack.row.term(), path.values[slack.time], slack.slope(), 0);
        slack.addTo(model, path, barrier, unit());
      }
      mending = true;
      caution = 1;
      if (!(findStep() && takeStep())) {
        break;
      }
    }
    status = optimal ? Status.CONVERGED : Status.STALLED;
  }

  double negligibleCost() {
    return NEGLIGIBLE_COST * sizes.cost * problem.steps;
  }

  boolean isSolved() {
    return status == Status.CONVERGED && isFeasible();
  }

  /** The points, with each input that only the barrier keeps off a bound put on it. */
  double[][] plan() {
    double[][] points = Arrays.stream(path.points).map(double[]::clone).toArray(double[][]::new);
    for (Slack slack : slacks) {
      slack.snap(points[slack.time]);
    }
    return points;
  }

  boolean isJoined() {
    return worstGap() <= FEASIBLE;
  }

  boolean isFeasible() {
    return violation() <= FEASIBLE;
  }

  /** The greatest violation of a constraint or a gap, over its size. */
  double violation() {
    return Math.max(worstGap(), violation(true));
  }

  /** That of a constraint, over its size or in its own units. */
  double violation(boolean relative) {
    double worst = 0;
    for (Slack slack : slacks) {
      double value = slack.row.value(path.values[slack.time]) / (relative ? slack.size : 1);
      worst = Math.max(worst, slack.row.kind() == Kind.GOAL ? Math.abs(value) : value);
    }
    return worst;
  }

  private void iterate() {
    if (rough && (barrier <= ROUGH * level() || shortSteps >= JAMMED || sinceFall > WANDERING)) {
      rough = false;
      sinceFall = 0;
      boolean changes = problem.rough;
      problem.measureBy(sizes.of, false);
      filter.clear();
      lastStep = 1;
      if (changes && !problem.evaluate(path)) {
        status = Status.STALLED;
        return;
      }
    }
    resize();
    if (shortSteps >= JAMMED && freshStarts < FRESH_STARTS) {
      centre();
    }
    model.begin(path, slacks);
    if (lowerBarrier()) {
      status = Status.CONVERGED;
      return;
    }
    iterations++;
    sinceFall++;
    model.addCurvature(path, costates);
    for (Slack slack : slacks) {
      slack.addTo(model, path, barrier, unit());
    }
    while (!(findStep() && takeStep())) {
      caution = Math.max(FIRST_DAMPING, 100 * Math.max(caution, damping));
      if (caution > MOST_DAMPING) {
        status = freshStarts < FRESH_STARTS ? Status.SEARCHING : Status.STALLED;
        shortSteps = JAMMED;
        return;
      }
    }
  }

  /** Frees a search that is jammed against its constraints, by a higher barrier and new slacks. */
  private void centre() {
    freshStarts++;
    barrier = Math.max(barrier, Math.min(RISE * barrier, COLD * sizes.cost));
    for (Slack slack : slacks) {
      slack.centre(path, barrier);
    }
    Arrays.stream(costates).forEach(costate -> Arrays.fill(costate, 0));
    forget();
  }

  /** The cost against which constraints are priced. */
  private double unit() {
    return sizes.cost * Math.pow(RISE, rises);
  }

  private void resize() {
    if (sizes.follow(path)) {
      filter.clear();
      for (int i = 0; i < slacks.length; i++) {
        Shooting.Row row = slacks[i].row;
        slacks[i].size =
            slacks[i].time > row.first()
                ? slacks[i - 1].size
                : sizes.of(row.term(), path, row.first(), row.last());
      }
    }
  }

  /** The cost of a step, as far as it can be told from none. */
  private double level() {
    return Math.max(path.cost / problem.steps, NEGLIGIBLE_COST * sizes.cost);
  }

  /**
   * Goes on to a lower barrier or higher prices, if it is time. Tells whether the search is over.
   */
  private boolean lowerBarrier() {
    double force = Math.sqrt(level() * sizes.cost);
    double residual = worstGap();
    boolean paid = false;
    for (Slack slack : slacks) {
      residual = Math.max(residual, Math.abs(slack.residual(path, 0)) / slack.size);
      force = Math.max(force, Math.abs(slack.multiplier) * slack.size / CENTRED);
      paid |= slack.isPaid(CLOSED);
    }
    double imbalance = lastStep < NO_STEP ? 0 : model.imbalance(path, costates, sizes.of) / force;
    while (true) {
      double unit = paid ? Math.max(force, level()) : level();
      double share = barrier / unit;
      double offCentre = 0;
      for (Slack slack : slacks) {
        offCentre = Math.max(offCentre, slack.offCentre(barrier));
      }
      if (imbalance > Math.max(BALANCED, CENTRED * share * unit / force)
          || lastShare < 0.5
          || residual > Math.max(lastStep < NO_STEP ? NO_STEP : CLOSED, CENTRED * share)
          || offCentre > CENTRED * barrier) {
        return false;
      }
      filter.clear();
      sinceFall = 0;
      if (paid && rises < RISES) {
        rises++;
        Arrays.stream(slacks).forEach(slack -> slack.raisePrice(RISE));
        barrier *= RISE;
        lastStep = 1;
        return false;
      } else if (share <= 2 * LAST) {
        // Only exact steps can end a search.
        sinceFall = rough ? WANDERING + 1 : 0;
        return !rough;
      }
      barrier = unit * Math.max(LAST, share * Math.min(FALL, Math.sqrt(share)));
    }
  }

  /** Solves for Newton's step, with the least damping under which it leads to a minimum. */
  private boolean findStep() {
    double tried = caution;
    while (!solve(tried)) {
      double next = damping == 0 ? FIRST_DAMPING : damping / 3;
      tried = tried < next ? next : STIFFER * tried;
      if (tried > MOST_DAMPING) {
        return false;
      }
    }
    damping = tried > caution ? Math.max(tried, LEAST_DAMPING) : damping;
    for (Slack slack : slacks) {
      slack.follow(path, newton.changes[slack.time], barrier);
    }
    for (int k = 0; k < problem.steps; k++) {
      for (int i = 0; i < problem.states; i++) {
        tolls[k][i] = Math.max(MEMORY * tolls[k][i], Math.abs(newton.costates[k + 1][i]));
      }
    }
    return true;
  }

  private boolean solve(double share) {
    for (int i = 0; i < diagonal.length; i++) {
      double used = i < problem.states ? share : share + LEAST_DAMPING;
      diagonal[i] = used * sizes.cost / (sizes.of[i] * sizes.of[i]);
    }
    return newton.solve(path, diagonal);
  }

  /** Goes along the step as far as the filter allows. False if that is nowhere. */
  private boolean takeStep() {
    double slackUse = 0;
    double multiplierUse = 0;
    double slope = model.costSlope(path);
    for (Slack slack : slacks) {
      slackUse = Math.max(slackUse, slack.slackUse());
      multiplierUse = Math.max(multiplierUse, slack.multiplierUse());
      slope += slack.penaltySlope(barrier);
    }
    double reach = Math.max(TO_BOUNDARY, 1 - Math.sqrt(barrier / level()));
    double share = Math.min(1, reach / slackUse);
    double length = stepLength();
    Mark here = mark(path, 0);
    for (int halvings = 0; halvings <= HALVINGS; halvings++, share /= 2) {
      if (tryStep(share)
          && ((length < SMALL_STEP && caution == 0 && halvings == 0)
              || accepts(here, share, slope))) {
        Trajectory old = path;
        path = trial;
        trial = old;
        for (Slack slack : slacks) {
          slack.move(share, Math.min(1, reach / multiplierUse));
        }
        for (int k = 1; k <= problem.steps; k++) {
          for (int i = 0; i < problem.states; i++) {
            costates[k][i] += share * (newton.costates[k][i] - costates[k][i]);
          }
        }
        lastStep = caution == 0 ? length : 1;
        lastShare = share;
        shortSteps = share < SHORT ? shortSteps + 1 : 0;
        if (halvings > 1) {
          caution = Math.max(FIRST_DAMPING, 4 * Math.max(caution, damping));
        } else if (halvings == 0) {
          caution = caution > FIRST_DAMPING / 100 ? caution / 10 : 0;
        }
        return true;
      }
    }
    return false;
  }

  private double stepLength() {
    double length = 0;
    for (int i = 0; i < problem.width; i++) {
      double largest = 0;
      for (double[] change : newton.changes) {
        largest = Math.abs(change[i]) > largest ? Math.abs(change[i]) : largest;
      }
      length = Math.max(length, largest / sizes.of[i]);
    }
    return length;
  }

  private boolean tryStep(double share) {
    trial.setPoints(path.points);
    for (int k = 0; k <= problem.steps; k++) {
      double[] point = trial.points[k];
      Riccati.add(share, newton.changes[k], point, problem.width);
      for (int j = 0; j < problem.inputs; j++) {
        point[problem.states + j] = problem.clamp(j, point[problem.states + j]);
      }
    }
    return problem.evaluate(trial);
  }

  private boolean accepts(Mark here, double share, double slope) {
    Mark there = mark(trial, share);
    boolean strict = problem.rounded || problem.switches || sinceFall > WANDERING;
    return mending
        ? there.gaps() < here.gaps()
        : filter.accepts(here, there, share, slope, level() * problem.steps, strict);
  }

  /** That of a trajectory whose slacks have taken a share of the step. */
  private Mark mark(Trajectory at, double share) {
    double gaps = 0;
    double merit = at.cost;
    double closing = 0;
    double price = 0;
    for (int i = 0; i < problem.states; i++) {
      double sum = 0;
      double multipliers = 0;
      for (int k = 0; k < problem.steps; k++) {
        double gap = at.gap(k, i);
        sum += Math.abs(gap);
        multipliers += tolls[k][i];
        closing += newton.costates[k + 1][i] * gap;
        price += tolls[k][i] * Math.abs(gap);
      }
      gaps += sum / sizes.of[i];
      // A gap whose multiplier happens to be 0 must not be free.
      price += (MARKUP - 1) * sum * multipliers / problem.steps;
    }
    for (Slack slack : slacks) {
      double residual = slack.residual(at, share);
      gaps += Math.abs(residual) / slack.size;
      merit += slack.penalty(barrier, share);
      closing += slack.multiplier * residual;
      price += Math.abs(slack.nextMultiplier() * residual);
    }
    return new Mark(gaps, merit, closing, MARKUP * price);
  }

  /** A large state has large errors, even if it hardly changes. */
  private double worstGap() {
    double worst = 0;
    for (int k = 0; k < problem.steps; k++) {
      for (int i = 0; i < problem.states; i++) {
        double gap = Math.abs(path.gap(k, i)) / (sizes.of[i] + Math.abs(path.ends[k][i]));
        worst = gap > worst ? gap : worst;
      }
    }
    return worst;
  }
}
