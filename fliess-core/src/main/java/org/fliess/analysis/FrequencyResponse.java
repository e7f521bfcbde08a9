package org.fliess.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import org.fliess.InputException;
import org.fliess.analysis.internal.frequency.Crossovers;
import org.fliess.analysis.internal.frequency.Curve;
import org.fliess.analysis.internal.frequency.Grid;
import org.fliess.analysis.internal.frequency.PeriodicResponse;
import org.fliess.analysis.internal.frequency.ReturnRatio;
import org.fliess.analysis.internal.frequency.Rows;
import org.fliess.analysis.internal.frequency.StateSpace;
import org.fliess.analysis.internal.frequency.Transfer;
import org.fliess.analysis.internal.frequency.Volterra;
import org.fliess.internal.Decimals;
import org.fliess.model.internal.Models;
import org.fliess.model.internal.linear.LinearPart;
import org.fliess.model.internal.linear.Rewiring;
import org.fliess.model.internal.syntax.Names;
import org.fliess.model.internal.system.Equations;
import org.fliess.model.internal.tape.Span;

/**
 * How one output answers a sinusoid in one input, about an operating point. It is computed from the
 * state equations, with dead times exact. A sampled model is taken in discrete time: the input is
 * held through each period, and the output is read at the ticks. Frequencies are in radians for
 * each unit of time. Immutable and thread-safe.
 *
 * <pre>{@code
 * FrequencyResponse loop = FrequencyResponse.of(OperatingPoint.of(model));
 * double[] phase = loop.bode(0.1, 1, 10).column("phase");
 * double margin = loop.margins().phaseMargin();
 * }</pre>
 */
public final class FrequencyResponse {
  /** The input and the output of a loop that was opened, which the model does not have. */
  private static final int OPENED = -1;

  private final OperatingPoint point;
  private final int input;
  private final int output;
  private final Supplier<Transfer> transfer;
  private final double unit;

  private FrequencyResponse(
      OperatingPoint point, int input, int output, Supplier<Transfer> transfer, double unit) {
    this.point = point;
    this.input = input;
    this.output = output;
    this.transfer = transfer;
    this.unit = unit;
  }

  /**
   * For a model with one input and one output.
   *
   * @throws InputException for any other model
   */
  public static FrequencyResponse of(OperatingPoint point) {
    List<String> inputs = point.equations.inputNames();
    List<String> outputs = point.equations.outputNames();
    if (inputs.size() != 1 || outputs.size() != 1) {
      throw new InputException(
          "%s has the input(s) %s and the output(s) %s. Name one of each, or a signal at which to open its loop."
              .formatted(point.equations.source, inputs, outputs));
    }
    return of(point, inputs.get(0), outputs.get(0));
  }

  /** From an input to an output, by their names. The other inputs stay constant. */
  public static FrequencyResponse of(OperatingPoint point, String input, String output) {
    int from = index(point.equations, "input", point.equations.inputNames(), input);
    int to = index(point.equations, "output", point.equations.outputNames(), output);
    return new FrequencyResponse(
        point, from, to, () -> StateSpace.of(linear(point), from, to, 1), 1);
  }

  /**
   * The open loop L of a model that is a closed one, with the sign of negative feedback.
   *
   * @param breakAt the let, part's input or held state at which it is opened. A held state's own
   *     updates still read it.
   */
  public static FrequencyResponse ofLoop(OperatingPoint point, String breakAt) {
    Equations model = point.equations;
    int inputs = model.inputNames().size();
    int outputs = model.outputs().size();
    double[] u = Arrays.copyOf(point.input(), inputs + 1);
    u[inputs] =
        new LinearPart(Rewiring.opened(model, breakAt, 1), point.state(), u.clone())
            .output[outputs];
    DoubleFunction<LinearPart> scaled =
        share -> new LinearPart(Rewiring.opened(model, breakAt, share), point.state(), u);
    Supplier<Transfer> loop =
        () ->
            model.updates().isEmpty()
                ? StateSpace.of(scaled.apply(0), inputs, outputs, -1)
                : new ReturnRatio(scaled, breakAt);
    return new FrequencyResponse(point, OPENED, OPENED, loop, 1);
  }

  /** The same, with every frequency in cycles for each unit of time. */
  public FrequencyResponse inHertz() {
    return new FrequencyResponse(point, input, output, transfer, 2 * Math.PI);
  }

  /**
   * The linear response: columns {@code w}, {@code gain}, {@code dB} and {@code phase}. The phase
   * is in degrees and continuous from w = 0, where it is −90 for each integrator, and 180 less if
   * the gain is negative.
   *
   * @param frequencies none stands for some that cover the dynamics and miss no resonance
   * @throws InputException if an equation has no finite derivative at the operating point
   */
  public Bode bode(double... frequencies) {
    return table(frequencies, cautions(), Rows::setLinear);
  }

  /**
   * The true periodic response to amplitude·sin(w t): the columns of {@link #bode} for its
   * fundamental, and then its {@code mean}, the amplitudes {@code h2} to {@code h5} of its
   * harmonics, and {@code thd}, the root of the sum of the squares of them all over the
   * fundamental. It is the one that a slowly rising amplitude leads to. A warning names the
   * frequencies at which it is unstable, or jumps to another branch.
   */
  public Bode periodic(double amplitude, double... frequencies) {
    requireSinusoid(amplitude, frequencies);
    PeriodicResponse response =
        new PeriodicResponse(
            Models.MODEL.open(point.model()), point.input(), input, output, amplitude);
    try {
      var unused = linear(point);
    } catch (InputException notSmooth) {
      // Only the choice of frequencies and of the phase's turn needs the linear response.
      if (frequencies.length == 0) {
        throw new InputException(notSmooth.getMessage() + " Or give the frequencies.", notSmooth);
      }
      Rows rows = new Rows(frequencies, unit);
      response.fill(rows, null);
      return new Bode(rows.columns, joined(point.warnings(), rows.warnings()));
    }
    return table(
        frequencies,
        LinearPart.isAffine(point.equations) ? cautions() : point.warnings(),
        response::fill);
  }

  /**
   * The columns of {@link #periodic} from the Volterra series, to an order in the amplitude. A
   * warning names the frequencies at which the next two orders change it by more than 1%, or at
   * which the amplitude reaches a switch.
   *
   * @throws InputException if the model is sampled, or not smooth at the operating point
   */
  public Bode series(double amplitude, int order, double... frequencies) {
    requireSinusoid(amplitude, frequencies);
    if (order < 1 || order > Volterra.HIGHEST_ORDER) {
      throw new InputException(
          "the order is %s. Use one from 1 to %s.".formatted(order, Volterra.HIGHEST_ORDER));
    }
    return table(
        frequencies,
        cautions(),
        (rows, curve) ->
            Volterra.truncated(linear(point), input, output, amplitude, order, rows, curve));
  }

  /**
   * A symmetric Volterra transfer function: columns {@code w}, {@code real} and {@code imag}.
   *
   * @param multiples of w, at which it is taken: {1, 1, −1} gives H₃(w, w, −w)
   * @throws InputException as {@link #series} does
   */
  public Bode volterra(double[] multiples, double... frequencies) {
    requireOwnSignals();
    if (multiples.length == 0
        || multiples.length > Volterra.MOST_FREQUENCIES
        || !Arrays.stream(multiples).allMatch(Double::isFinite)) {
      throw new InputException(
          "a Volterra transfer function is taken at 1 to %s finite multiples of w. Give some such as 1,1,-1."
              .formatted(Volterra.MOST_FREQUENCIES));
    }
    return table(
        frequencies,
        cautions(),
        (rows, curve) -> Volterra.kernel(linear(point), input, output, multiples, rows));
  }

  /** The margins of this response as an open loop. Stability holds with dead time too. */
  public Margins margins() {
    Crossovers found = new Crossovers(transfer.get());
    List<String> doubts = new ArrayList<>();
    if (!found.complete) {
      doubts.add(
          "the dead time turns the loop too often for all its crossings to be found. A margin at a higher frequency may be smaller.");
    }
    if (found.isEmpty) {
      doubts.add(
          "no signal comes back round this loop at the operating point. Check for a saturation, or open it elsewhere.");
    }
    return new Margins(found, unit, joined(cautions(), doubts));
  }

  private Bode table(double[] frequencies, List<String> cautions, BiConsumer<Rows, Curve> fill) {
    require(frequencies, false);
    Transfer function = transfer.get();
    Curve whole = frequencies.length == 0 ? Curve.whole(function, false) : null;
    Rows rows = new Rows(whole == null ? frequencies : Grid.of(whole, unit), unit);
    fill.accept(
        rows,
        whole != null && whole.reaches(rows.highest())
            ? whole
            : new Curve(function, rows.highest()));
    return new Bode(rows.columns, joined(cautions, rows.warnings()));
  }

  private List<String> cautions() {
    LinearPart linear = linear(point);
    List<String> cautions = joined(point.warnings(), linear.warnings);
    if (input != OPENED) {
      StateSpace.caution(linear, input).ifPresent(cautions::add);
    }
    return cautions;
  }

  private void requireSinusoid(double amplitude, double[] frequencies) {
    requireOwnSignals();
    require(frequencies, true);
    if (!(amplitude > 0 && Double.isFinite(amplitude))) {
      throw new InputException(
          "the amplitude is %s. Give a number more than 0.".formatted(Decimals.brief(amplitude)));
    }
  }

  private void requireOwnSignals() {
    if (input == OPENED) {
      throw new InputException(
          "a loop that was opened has only a linear response. For distortion, name an input and an output.");
    }
  }

  private static void require(double[] frequencies, boolean positive) {
    for (double w : frequencies) {
      if (!(w >= 0 && w < 1e250) || (positive && w == 0)) {
        throw new InputException(
            "a frequency is %s. Give finite ones of %s."
                .formatted(Decimals.brief(w), positive ? "more than 0" : "0 or more"));
      }
    }
  }

  private static LinearPart linear(OperatingPoint point) {
    return new LinearPart(point.equations, point.state(), point.input());
  }

  private static List<String> joined(List<String> first, List<String> second) {
    List<String> both = new ArrayList<>(first);
    both.addAll(second);
    return both;
  }

  private static int index(Equations model, String kind, List<String> names, String name) {
    String wanted = Names.typed(name);
    if (!names.contains(wanted)) {
      throw new InputException(
          "%s has no %s '%s'.%s Choose among: %s."
              .formatted(
                  model.source,
                  kind,
                  name,
                  Span.suggestion(wanted, names),
                  names.isEmpty() ? "none" : Span.list(names)));
    }
    return names.indexOf(wanted);
  }
}
