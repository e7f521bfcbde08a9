package org.fliess.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fliess.InputException;
import org.fliess.algebra.Series;
import org.fliess.analysis.internal.structure.Bilinear;
import org.fliess.internal.Decimals;
import org.fliess.model.Model;
import org.fliess.model.internal.Models;
import org.fliess.model.internal.rank.Hankel;
import org.fliess.model.internal.transfer.Realisation;

/**
 * The smallest bilinear model that has a series: z' = (A0 + Σ ui Ai) z and y = C z. It can be run
 * for all time. Exact coefficients give an exact model. Immutable.
 */
public final class Realization {
  /** The ranks or singular values that a sentence shows. */
  private static final int SHOWN = 12;

  private final Model model;
  private final double[] singularValues;
  private final List<String> warnings = new ArrayList<>();

  private Realization(Hankel hankel, int order) {
    Series series = hankel.series;
    boolean exact = series.isExact() && hankel.settled && order == hankel.rank;
    singularValues = exact ? new double[0] : hankel.singularValues();
    long most =
        DoubleStream.of(singularValues)
            .filter(value -> value > Hankel.ROUNDING * singularValues[0])
            .count();
    if (!exact && (order < 1 || order > most)) {
      throw new InputException(
          "the Hankel matrix has rank %s, so it gives no model of order %s. Use an order from 1 to its rank, or a deeper series."
              .formatted(most, order));
    }
    Bilinear matrices = exact ? Bilinear.exact(hankel) : Bilinear.balanced(hankel, order);
    model =
        Models.MODEL.wrap(
            new Realisation("the realization", series.inputNames(), series.outputNames())
                .ofBilinear(matrices.initial(), matrices.rates(), matrices.outputs()));
    if (order < most) {
      warnings.add(
          "the model only approximates the series: the greatest singular value that it leaves out is %s of the first. Compare the two in a run."
              .formatted(Decimals.brief(singularValues[order] / singularValues[0], 2)));
    } else if (!hankel.settled) {
      warnings.add(
          "the Hankel rank has not settled, so the model matches only the shorter words. Compare the two in a run.");
    }
    series
        .startTime()
        .ifPresent(
            time ->
                warnings.add(
                    "the series holds from t = %s, so start the model there."
                        .formatted(Decimals.brief(time))));
  }

  /**
   * The model whose order is the Hankel rank. For floating-point coefficients that is the number of
   * singular values above the rounding, or above a gap by a factor of 100.
   *
   * @throws InputException with the ranks so far, if the rank has not settled
   */
  public static Realization of(Series series) {
    Hankel hankel = Hankel.of(series);
    if (!hankel.settled) {
      int depth = series.depth().orElseThrow();
      int first = Math.max(0, depth - SHOWN + 1);
      throw new InputException(
          "the Hankel rank has not settled: the words up to the lengths %s to %s give the ranks %s.%s Either no bilinear model has this series, or it takes a greater depth to show. Use a deeper series, or give an order for a model that approximates it."
              .formatted(
                  first,
                  depth,
                  IntStream.rangeClosed(first, depth)
                      .mapToObj(length -> "" + new Hankel(series.withDepth(length), false).rank)
                      .collect(Collectors.joining(", ")),
                  series.isExact() || depth == 0 ? "" : " " + listed(hankel.singularValues())));
    }
    return new Realization(hankel, hankel.rank);
  }

  /** The model with so many states, from the greatest singular values of the Hankel matrix. */
  public static Realization of(Series series, int order) {
    return new Realization(Hankel.of(series), order);
  }

  /** The model, with the series' names. */
  public Model model() {
    return model;
  }

  /** Those of a series' scaled Hankel matrix, from the greatest, by which to choose an order. */
  public static double[] singularValues(Series series) {
    return Hankel.of(series).singularValues();
  }

  /** Sentences for users on how the model differs from the series. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** The order and what it rests on, for people. */
  @Override
  public String toString() {
    return "The model has %s state(s). %s"
        .formatted(
            model.stateNames().size(),
            singularValues.length == 0
                ? "It has each known coefficient exactly. Longer words, if there are any, may differ."
                : listed(singularValues));
  }

  private static String listed(double[] values) {
    return DoubleStream.of(values)
        .limit(SHOWN)
        .mapToObj(value -> Decimals.brief(value, 3))
        .collect(
            Collectors.joining(
                ", ", "The singular values are ", values.length > SHOWN ? " and less." : "."));
  }
}
