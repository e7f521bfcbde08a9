package org.fliess.bench.trust;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.fliess.InputException;
import org.fliess.evaluation.Options;
import org.fliess.evaluation.Response;
import org.fliess.evaluation.Signal;
import org.fliess.model.Model;
import org.fliess.simulation.Simulator;
import org.jspecify.annotations.Nullable;

/**
 * Prints how often a default run of a {@link HardCase} is wrong while trusted, or refused.
 * Arguments: the number of models, and the first seed. The cases that fail go to standard error.
 */
public final class HardRunStudy {
  /** An error of this share of an output's range is gross. */
  private static final double GROSS = 0.05;

  /** The fixed steps judge the rows until their runs differ by this share of the range. */
  private static final double AGREED = 0.02;

  /**
   * Outputs are of the order of 1, and the chatter of the fixed steps moves them by less than this.
   */
  private static final double LEAST_RANGE = 0.2;

  /** Rough runs start so far off, since a start on a switch that repels has several solutions. */
  private static final double MOVED = 1e-3;

  /** The true run has so many times as many steps as they. */
  private static final int FINER = 3;

  /**
   * @param judged the rows that were trusted, and that the fixed steps could judge
   * @param error the greatest in those, as a share of the range
   */
  record Trial(long seed, @Nullable String refusal, boolean trusted, int judged, double error) {
    boolean isWrong() {
      return error > GROSS;
    }
  }

  private HardRunStudy() {}

  public static void main(String[] args) {
    List<Trial> trials =
        run(
            args.length > 1 ? Long.parseLong(args[1]) : 0,
            args.length > 0 ? Integer.parseInt(args[0]) : 1250);
    trials.stream()
        .filter(t -> t.isWrong() || t.refusal != null)
        .forEach(t -> System.err.println(t + "\n" + HardCases.of(t.seed).text()));
    System.out.println(
        "| Models | Cases | Grossly wrong while trusted | Refused | Trust ends early | Rows judged |");
    System.out.println("|---|---|---|---|---|---|");
    for (HardCases.Family family : HardCases.Family.values()) {
      List<Trial> own = trials.stream().filter(t -> HardCases.family(t.seed) == family).toList();
      System.out.printf(
          Locale.ROOT,
          "| %s | %d | %d | %d | %d | %.0f%% |%n",
          family.name().toLowerCase(Locale.ROOT).replace('_', ' '),
          own.size(),
          own.stream().filter(Trial::isWrong).count(),
          own.stream().filter(t -> t.refusal != null).count(),
          own.stream().filter(t -> t.refusal == null && !t.trusted).count(),
          100 * own.stream().mapToInt(Trial::judged).average().orElse(0) / (HardCase.ROWS + 1));
    }
  }

  static List<Trial> run(long first, int models) {
    return LongStream.range(first, first + models)
        .parallel()
        .mapToObj(HardRunStudy::trial)
        .toList();
  }

  static Trial trial(long seed) {
    HardCase hard = HardCases.of(seed);
    Response response;
    try {
      Options options = Options.defaults().withErrorEstimate(true).withThreads(1);
      response =
          Simulator.of(Model.parse(hard.text()), options)
              .simulate(Signal.of(0, hard.until(), HardCase.ROWS))
              .response();
    } catch (InputException | ArithmeticException refusal) {
      return new Trial(seed, refusal.getMessage(), false, 0, 0);
    }
    return judge(seed, response, solutions(hard));
  }

  /** The truth first, and then the rougher runs that tell how far it can be believed. */
  static double[][][] solutions(HardCase hard) {
    double moved = hard.smooth() ? 0 : MOVED;
    return new double[][][] {hard.solve(FINER, 0), hard.solve(1, moved), hard.solve(1, -moved)};
  }

  static Trial judge(long seed, Response response, double[][][] solutions) {
    double[][] fine = solutions[0];
    OptionalDouble until = response.errorEstimate().orElseThrow().trustedUntil();
    double[] times = response.times();
    double[] ranges =
        Arrays.stream(fine)
            .map(y -> Arrays.stream(y).summaryStatistics())
            .mapToDouble(s -> Math.max(LEAST_RANGE, s.getMax() - s.getMin()))
            .toArray();
    double error = 0;
    int row = 0;
    for (; row < times.length && times[row] <= until.orElse(Double.POSITIVE_INFINITY); row++) {
      int k = row;
      if (!Arrays.stream(solutions)
          .allMatch(
              rough ->
                  IntStream.range(0, fine.length)
                      .allMatch(c -> Math.abs(fine[c][k] - rough[c][k]) <= AGREED * ranges[c]))) {
        break;
      }
      for (int c = 0; c < fine.length; c++) {
        error = Math.max(error, Math.abs(response.value(c, row) - fine[c][row]) / ranges[c]);
      }
    }
    return new Trial(seed, null, until.isEmpty(), row, error);
  }
}
