package org.fliess.control;

import static org.fliess.control.RelativeDegree.brief;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.fliess.InputException;
import org.fliess.Limit;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.algebra.Word;
import org.fliess.control.internal.invert.DrivenSeries;
import org.fliess.control.internal.invert.InputSolver;
import org.fliess.control.internal.invert.OutputCheck;
import org.fliess.control.internal.invert.Targets;
import org.fliess.control.internal.invert.TrustedTime;
import org.fliess.model.Formula;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.fliess.model.internal.taylor.DrivenFlow;
import org.jspecify.annotations.Nullable;

/**
 * The left inverse of a system: it finds the input whose output follows a target from the initial
 * state. The system needs as many inputs as outputs, and a {@link RelativeDegree}. Immutable and
 * thread-safe.
 *
 * <pre>{@code
 * Feedforward attack = Inversion.of(reactor).follow(List.of(Formula.parse("0")), 20);
 * }</pre>
 *
 * <p>Derivative n + r<sub>i</sub> of output i holds derivative n of the inputs, times the
 * decoupling matrix, and otherwise only lower ones. So c∘c_u = c_y is solved order by order,
 * exactly where the data are exact.
 */
public final class Inversion {
  private static final int DEFAULT_DEPTH = 20;

  /** Terms are worked out this far beyond the depth and the default, to judge what was left out. */
  private static final int SPARE_TERMS = 4;

  private final @Nullable Model model;

  /** The system, or for a model the start of its series. */
  private final Series series;

  private final RelativeDegree relativeDegree;
  private final List<Integer> degrees;
  private final int lag;
  private final double threshold;

  private Inversion(
      @Nullable Model model, Series series, RelativeDegree relativeDegree, double threshold) {
    this.model = model;
    this.series = series;
    this.threshold = threshold;
    this.relativeDegree = relativeDegree;
    if (!relativeDegree.exists()) {
      throw new InputException(
          "the system cannot be inverted. %s Choose other outputs, or another initial state."
              .formatted(relativeDegree));
    }
    this.degrees = relativeDegree.degrees();
    this.lag = Collections.max(degrees);
  }

  /**
   * The inverse of a model. It works on the state equations and lists no long words, so its cost
   * grows only as a power of the depth.
   *
   * @throws InputException if the model is not square or has no relative degree
   */
  public static Inversion of(Model model) {
    Targets.requireSquare(model.inputNames(), model.outputNames());
    // No degree exceeds the number of states, of which the time may be one more.
    int states = model.stateNames().size() + 1;
    int depth = model.defaultDepth();
    Series start = model.series(depth);
    while (depth < states && RelativeDegree.of(start).isUndecided()) {
      start = model.series(++depth);
    }
    return new Inversion(model, start, RelativeDegree.of(start), RelativeDegree.ROUNDING);
  }

  /**
   * The inverse of a series. Floating-point coefficients may come from a fit, which leaves noise
   * where the system has zeros. If the relative degree changes when 1% counts as noise, the result
   * rests on that degree and warns of it. A series that has no {@link Series#fitErrors}, and zeros
   * where a fit would have left noise, is taken as it is.
   *
   * @throws InputException if the series is not square, has no relative degree, or has one only
   *     through coefficients that may be noise
   */
  public static Inversion of(Series series) {
    Targets.requireSquare(series.inputNames(), series.outputNames());
    RelativeDegree fine = RelativeDegree.of(series);
    RelativeDegree coarse =
        RelativeDegree.mayBeFitted(series)
            ? RelativeDegree.ofFit(series, RelativeDegree.FIT)
            : fine;
    if (fine.exists() && !coarse.exists() && looksFitted(series)) {
      throw new InputException(
          ("it is in doubt whether the system can be inverted. %s If the small coefficients are"
                  + " real, give the threshold 1e-9; if the noise is above 1%%, a greater one.")
              .formatted(fine));
    }
    // Without a trace of noise in the short words, the long ones are taken at their word.
    boolean noisy =
        coarse.exists()
            && !coarse.degrees().equals(fine.degrees())
            && !largestNeglected(series, coarse).isEmpty();
    return noisy
        ? new Inversion(null, series, coarse, RelativeDegree.FIT)
        : new Inversion(null, series, fine, RelativeDegree.ROUNDING);
  }

  /** Whether it says so, or has what a fit leaves: a floating-point coefficient for every word. */
  private static boolean looksFitted(Series series) {
    double words =
        IntStream.rangeClosed(1, series.degree())
            .mapToDouble(k -> Math.pow(series.letters(), k))
            .sum();
    return series.fitErrors().length > 0
        || IntStream.range(0, series.outputs())
            .allMatch(
                i -> series.terms(i).values().stream().filter(c -> !c.isExact()).count() >= words);
  }

  /**
   * The inverse of a series whose noise is known. Only the words up to the relative degree's length
   * decide it; the longer ones all go into the input as they are.
   *
   * @param threshold what counts as zero: see {@link RelativeDegree#of(Series, double)}
   * @throws InputException if the series is not square or has no relative degree
   */
  public static Inversion of(Series series, double threshold) {
    Targets.requireSquare(series.inputNames(), series.outputNames());
    return new Inversion(null, series, RelativeDegree.ofFit(series, threshold), threshold);
  }

  /** The relative degree that the inverse rests on. */
  public RelativeDegree relativeDegree() {
    return relativeDegree;
  }

  /**
   * The greatest depth to which the system fixes an input's series: its own depth less its greatest
   * relative degree. Empty for a model or a whole polynomial.
   */
  public OptionalInt depth() {
    return model != null || series.depth().isEmpty()
        ? OptionalInt.empty()
        : OptionalInt.of(series.depth().getAsInt() - lag);
  }

  /** As {@link #follow(List, int)}, to {@link #depth} if there is one and otherwise to 20. */
  public Feedforward follow(List<Formula> targets) {
    return follow(targets, depth().orElse(Math.min(DEFAULT_DEPTH, deepest())));
  }

  /**
   * The input whose outputs follow the targets, with t = 0 at the initial state.
   *
   * <p>No input changes the derivatives of an output below its relative degree, so a target must
   * have the same. A floating-point coefficient of a series may come from a fit, so it may miss the
   * target's by 1%, or by the threshold if that is more, of the larger of the two and of the
   * input's factor (taken as 1 at most). The result then warns of the gap.
   *
   * @param targets one for each output; a single 0 stands for all
   * @param depth the highest derivative of the input to find
   * @throws InputException if a target cannot be followed, with the derivative that disagrees
   */
  public Feedforward follow(List<Formula> targets, int depth) {
    checkDepth(depth);
    List<Formula> each = Targets.forEachOutput(series.outputNames(), targets);
    int last = Math.min(deepest(), Math.max(depth, DEFAULT_DEPTH) + SPARE_TERMS);
    Feedforward input = follow(each, depth, last);
    // A run of zeros may end: under z' = u + z^10 the target t^3 needs 3 t^2 - t^30.
    return input.trustedUntil().isEmpty() && last < deepest()
        ? follow(each, depth, deepest())
        : input;
  }

  /** The input to a depth, judged by its terms to the order {@code last}. */
  private Feedforward follow(List<Formula> targets, int depth, int last) {
    List<String> warnings = new ArrayList<>(model == null ? doubts() : model.warnings());
    Real[][] wanted = new Real[targets.size()][];
    for (int i = 0; i < wanted.length; i++) {
      List<Real> derivatives = targets.get(i).derivatives(Real.ZERO, last + degrees.get(i));
      checkStart(i, targets.get(i), derivatives, warnings);
      wanted[i] = Feedforward.taylor(derivatives);
    }
    InputSolver.Driven system =
        model != null
            ? new DrivenFlow(Models.MODEL.open(model), last + lag)::outputs
            : new DrivenSeries(series, relativeDegree::neglects, last + lag)::outputs;
    Real[][] input = new InputSolver(series, degrees, lag, system).solve(wanted, depth, last);
    double trusted = TrustedTime.of(input, depth, depth().isPresent(), targets, wanted);
    if (depth().isPresent() && Double.isInfinite(trusted)) {
      warnings.add(
          ("the system is known only to depth %s, and its longer words may change the input. Use a"
                  + " deeper series to see for how long it holds.")
              .formatted(last + lag));
    }
    OutputCheck check = new OutputCheck(input, depth);
    OutputCheck.End end =
        (model == null
                ? check.ofSeries(series, trusted)
                : check.ofModel(
                    model, targets, degrees, relativeDegree.decouplingMatrix(), trusted))
            .orElse(new OutputCheck.End(trusted, "its estimated error reaches 0.1%"));
    return new Feedforward(input, depth, series.inputNames(), end, warnings);
  }

  /** What the user must know about a series in floating point. */
  private List<String> doubts() {
    List<String> doubts = new ArrayList<>();
    String neglected = largestNeglected(series, relativeDegree);
    if (!neglected.isEmpty() && threshold > RelativeDegree.ROUNDING) {
      doubts.add(
          ("the relative degree is taken as %s, so small terms such as %s are left out as noise. If"
                  + " they are real, give a threshold below %s.")
              .formatted(relativeDegree.numbers(), neglected, brief(threshold)));
    }
    if (!relativeDegree.doubt().isEmpty()) {
      doubts.add("the relative degree is in doubt. " + relativeDegree);
    }
    if (RelativeDegree.mayBeFitted(series)
        && depth().isPresent()
        && series.fitErrors().length == 0) {
      doubts.add(
          "the series records no error of a fit. If it comes from data, the trusted time leaves"
              + " that error out: fit it again, or compare with the input from another fit.");
    }
    return doubts;
  }

  /** The largest term that a relative degree takes as zero, for a sentence; empty if none. */
  private static String largestNeglected(Series series, RelativeDegree degree) {
    String largest = "";
    Real size = Real.ZERO;
    for (int i = 0; i < series.outputs(); i++) {
      for (Map.Entry<Word, Real> term : series.terms(i).entrySet()) {
        if (degree.neglects(i, term.getKey()) && term.getValue().abs().compareTo(size) > 0) {
          size = term.getValue().abs();
          largest =
              "%s %s in %s"
                  .formatted(brief(term.getValue()), term.getKey(), series.outputNames().get(i));
        }
      }
    }
    return largest;
  }

  private int deepest() {
    return depth().orElse((int) Limit.DEPTH.maximum() - lag);
  }

  private void checkDepth(int depth) {
    if (depth < 0) {
      throw new InputException("a depth cannot be " + depth + ". Use 0 or more.");
    }
    String remedy = "Use depth " + deepest() + " or less.";
    if (depth > deepest() && depth().isPresent()) {
      throw new InputException(
          "the input to depth %s needs the system to depth %s, but it is known only to depth %s. %s"
              .formatted(depth, (long) depth + lag, deepest() + lag, remedy));
    }
    Limit.DEPTH.check((double) depth + lag, "the input to depth " + depth, remedy);
  }

  /** Compares the derivatives that no input can change. */
  private void checkStart(int output, Formula target, List<Real> wanted, List<String> warnings) {
    String name = series.outputNames().get(output);
    double gain = 0;
    for (Real factor : relativeDegree.decouplingMatrix().get(output)) {
      gain = Math.max(gain, Math.min(1, factor.abs().doubleValue()));
    }
    for (int k = 0; k < degrees.get(output); k++) {
      Real fixed = series.coefficient(output, Word.of(new int[k]));
      Real gap = fixed.subtract(wanted.get(k)).abs();
      double size = Math.max(fixed.abs().doubleValue(), wanted.get(k).abs().doubleValue());
      double share = gap.doubleValue() / Math.max(size, gain);
      if (gap.isZero() || (!gap.isExact() && share <= RelativeDegree.ROUNDING)) {
        continue;
      }
      String disagreement =
          "at t = 0, derivative %s of %s%s is %s whatever the input, but the target's is %s"
              .formatted(k, name, k == 0 ? " (its value)" : "", brief(fixed), brief(wanted.get(k)));
      if (model != null || fixed.isExact() || share > Math.max(threshold, RelativeDegree.FIT)) {
        throw new InputException(
            "%s cannot follow the target %s: %s%s. Change the target, or the initial state.%s"
                .formatted(
                    name,
                    target,
                    disagreement,
                    share < 1e-4 ? ", a gap of " + brief(gap.doubleValue()) : "",
                    model == null && !series.isExact() ? " " + relativeDegree : ""));
      }
      warnings.add(
          disagreement + ". This is taken as an error of the fit, and stays in the output.");
    }
  }
}
